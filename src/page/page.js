// @ts-check
// The review page: what is chosen, how the reader moves, and the URL of each place.
// The workbench shows it in a frame: it hears of the chosen states by the event `choice`, and sets them by `reveal`.
// It sends the scenario so far by `play`, and hears by `pick` that an arrow on offer was clicked,
// and by `step` whether the reader looks at an earlier step.

const items = all(".item");
const source = byId("source");

/**
 * The keys of what is chosen, on whichever sheet. Besides those of page.h, there is "event NAME".
 * @type {string[]}
 */
let chosen = [];
/** The entry of the list that was opened last, and whether the choice is still that entry's. */
let [itemNumber, isOnItem] = [-1, false];
let matchNumber = -1;

/** @param {Thing[]} things @param {string} name */
function giveClass(things, name) {
  all(`.${name}`, stage).forEach((thing) => thing.classList.remove(name));
  things.forEach((thing) => thing.classList.add(name));
}

/** @param {string} id @returns {string[]} */
function ancestorsOf(id) {
  const found = new Set();
  for (let above = stateNamed(id)?.parent; above && !found.has(above); above = stateNamed(above)?.parent)
    found.add(above);
  return [...found];
}

/** Lights what is chosen and what applies to it, and dims all but their neighbours. */
function light() {
  const ids = namesIn(chosen, "state");
  const things = thingsOn(shown, drawnKeys(chosen));
  const isOfStates = ids.length === chosen.length;
  const reactions = isOfStates ? ids.flatMap((id) => stateNamed(id)?.reactions ?? []) : [];
  const applying = thingsOn(
    shown,
    reactions.flatMap(([, number, , canBeTaken]) => (canBeTaken ? [transitionKey(number)] : [])),
  );
  const entering = isOfStates
    ? all(ARROWS, shown).filter((arrow) => ids.includes(arrow.dataset.target ?? ""))
    : [];
  const arrows = [...things.filter((thing) => thing.matches(ARROWS)), ...applying, ...entering];
  const ends = new Set(arrows.flatMap((arrow) => [arrow.dataset.source, arrow.dataset.target]));
  giveClass(things, "chosen");
  giveClass(ids.length === 1 ? applying : [], "applies");
  giveClass([...arrows, ...all(".state", shown).filter((state) => ends.has(state.dataset.id))], "near");
  giveClass(
    thingsOn(shown, ids.flatMap(ancestorsOf).map(stateKey)).filter((state) => state.matches(".folded")),
    "holds-chosen",
  );
  stage.classList.toggle("has-choice", things.length > 0);
}

/** @param {string[]} keys */
function choose(keys) {
  [chosen, isOnItem] = [[...new Set(keys)], false];
  const ids = namesIn(chosen, "state");
  document.dispatchEvent(new CustomEvent("choice", { detail: ids }));
  light();
  markStop();
  showDetails(chosen);
  markMatches(chosen);
  byId("caption").textContent = stops.length && !keys.length ? wordsFor(stops[stopNumber]) : "";
  for (const entry of all(".entry")) {
    const isChosen = ids.includes(entry.dataset.state ?? "");
    entry.setAttribute("aria-current", String(isChosen));
    for (
      let above = entry.closest("details");
      isChosen && above;
      above = above.parentElement?.closest("details") ?? null
    )
      above.open = true;
  }
}

const frameChoice = () => frameReadably(thingsOn(shown, chosen.length ? drawnKeys(chosen) : newsOfStop()));

/**
 * With Shift, Ctrl or Cmd, a click adds a state to the choice, or takes it out.
 * @param {Event} event @param {string | undefined} id @returns {boolean} whether it was such a click
 */
function extendChoice(event, id) {
  const { shiftKey, ctrlKey, metaKey } = /** @type {MouseEvent} */ (event);
  if (!id || !(shiftKey || ctrlKey || metaKey)) return false;
  const ids = namesIn(chosen, "state");
  choose((ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id]).map(stateKey));
  remember("replaceState");
  return true;
}

function showPath() {
  const buttons = [];
  for (
    let sheet = /** @type {Thing | undefined} */ (shown);
    sheet;
    sheet = sheetNamed(sheet.dataset.parent)
  ) {
    const [button, target] = [make("button", "", sheet.dataset.title), sheet];
    button.addEventListener("click", () => visit(target, []));
    buttons.unshift(button);
  }
  byId("path").replaceChildren(...buttons);
}

/** @param {boolean} isShown @param {number} [offset] in the version shown, of the line to mark */
function showSource(isShown, offset) {
  source.hidden = !isShown;
  byId("show-source").setAttribute("aria-pressed", String(isShown));
  all(".marked", source).forEach((row) => row.classList.remove("marked"));
  source.dataset.offset = String(offset ?? "");
  if (!isShown) return;
  const start = `data-at${versionShown()}`;
  const row = all(`[${start}]`, source)
    .filter((each) => Number(each.getAttribute(start)) <= (offset ?? -1))
    .at(-1);
  row?.classList.add("marked");
  row?.closest("details")?.toggleAttribute("open", true);
  row?.scrollIntoView({ block: "center" });
  source.focus();
}

function toggleSource() {
  const placed =
    chart().transitions[Number(namesIn(chosen, "transition")[0])] ?? stateNamed(namesIn(chosen, "state")[0]);
  showSource(
    source.hidden,
    isOnItem ? facts.items[itemNumber].subjects[versionShown()].offset : placed?.offset,
  );
  remember("replaceState");
}

function togglePanel() {
  byId("show-panel").setAttribute("aria-pressed", String(!document.body.classList.toggle("has-no-panel")));
  frameChoice();
}

/** @param {Thing} sheet @param {string[]} keys */
function show(sheet, keys) {
  shown = sheet;
  sheets.forEach((each) => each.toggleAttribute("hidden", each !== shown));
  all(".switch").forEach((button, i) => button.setAttribute("aria-pressed", String(i === versionShown())));
  all(".outline").forEach((outline, i) => outline.toggleAttribute("hidden", i !== versionShown()));
  all(".omitted").forEach((text, i) => text.toggleAttribute("hidden", sheets[i] !== shown));
  if (byId("events").dataset.version !== shown.dataset.version) listEvents();
  byId("events").dataset.version = shown.dataset.version;
  showSource(false);
  showPath();
  choose(!keys.length && document.body.matches(".is-framed") ? namesIn(chosen, "state").map(stateKey) : keys);
  frameChoice();
}

const KINDS = ["state", "transition", "event", "old state", "old transition"];

/**
 * Each place has a URL, so that it can be sent to someone, and the browser's Back works.
 * @param {"pushState" | "replaceState"} how
 */
function remember(how = "pushState") {
  const place = new URLSearchParams({
    version: versionName(versionShown()),
    sheet: shown.dataset.name ?? "",
  });
  if (stops.length) place.set("scenario", String(scenarioNumber + 1));
  if (stops.length) place.set("step", String(stopNumber + 1));
  if (isOnItem) place.set("item", String(itemNumber + 1));
  else for (const kind of KINDS) namesIn(chosen, kind).forEach((name) => place.append(kind, name));
  if (search.value) place.set("find", search.value);
  if (!source.hidden) place.set("source", source.dataset.offset ?? "");
  if (location.protocol !== "about:" && location.hash !== `#${place}`) history[how](null, "", `#${place}`);
}

/** @param {Thing | undefined} sheet @param {string[]} keys */
function visit(sheet, keys) {
  if (!sheet) return;
  show(sheet, keys);
  remember();
}

/** @param {string} key */
const goTo = (key) => visit(sheetFor(drawnKeys([key]), versionShown(), shown) ?? shown, [key]);

/**
 * Shows the entry's subject in a picture of the first of these versions that has one, or else in the source.
 * @param {number} number @param {number[]} versions
 */
function showItem(number, versions) {
  const { subjects } = facts.items[number];
  const sheet = versions.map((version) => sheetFor(subjects[version].keys, version)).find(Boolean);
  const version = sheet
    ? Number(sheet.dataset.version)
    : (versions.find((each) => subjects[each].offset !== undefined) ?? versions[0]);
  const { keys, offset } = subjects[version];
  items.forEach((item, i) => item.setAttribute("aria-current", String(i === number)));
  items[number].closest("details")?.toggleAttribute("open", true);
  show(sheet ?? sheetsOf(version)[0], keys);
  [itemNumber, isOnItem] = [number, true];
  byId("caption").textContent = items[number].textContent;
  items[number].focus();
  items[number].scrollIntoView({ block: "nearest" });
  if (!sheet && (offset !== undefined || facts.versions.length > 1)) showSource(true, offset);
}

/**
 * The other version comes in only for a subject that the entry's own version has no place for.
 * @param {number} number
 */
function versionsFor(number) {
  const { version, subjects } = facts.items[number];
  return subjects[version].offset === undefined && facts.versions.length > 1
    ? [version, 1 - version]
    : [version];
}

/** @param {number} number */
function openItem(number) {
  showItem(number, versionsFor(number));
  remember();
}

/**
 * It passes over the entries that are folded away.
 * @param {1 | -1} direction
 */
function stepItems(direction) {
  let number = itemNumber + direction;
  while (items[number]?.closest("details:not([open])")) number += direction;
  if (items[number]) openItem(number);
}

/**
 * An entry shows its subject there. Else the chosen states stay chosen, or the sheet with most of the same states is shown.
 * @param {number} version
 */
function switchTo(version) {
  if (version === versionShown()) return;
  const before = placesOnScreen();
  const subject = isOnItem ? facts.items[itemNumber].subjects[version] : undefined;
  if (subject && (sheetFor(subject.keys, version) || subject.offset !== undefined)) {
    showItem(itemNumber, [version]);
  } else {
    const sources = namesIn(chosen, "transition").map(
      (number) => chart().transitions[Number(number)]?.source,
    );
    const same = [...namesIn(chosen, "state"), ...sources]
      .filter((id) => stateNamed(id, version))
      .map(stateKey);
    const events = chosen.filter((key) =>
      facts.versions[version].events.some(({ name }) => key === `event ${name}`),
    );
    show(
      sheetFor(same, version) ?? sheetFor(all(".state", shown).map(keyOf), version) ?? sheetsOf(version)[0],
      [...same, ...events],
    );
  }
  remember();
  glideFrom(before);
}

/** Where the URL says; else on the first change, the first failure, or the top sheet. */
function openPlace() {
  const place = new URLSearchParams(location.hash.slice(1));
  const named = place.get("version");
  const version = !named ? facts.firstVersion : named === "before" ? 0 : facts.versions.length - 1;
  const keys = KINDS.flatMap((kind) => place.getAll(kind).map((name) => `${kind} ${name}`));
  const item = place.has("item")
    ? Number(place.get("item")) - 1
    : !location.hash && facts.opensOnItem
      ? 0
      : -1;
  search.value = place.get("find") ?? "";
  shown = sheetsOf(version)[0];
  selectPlace(place);
  const fitting = keys.length || !stops.length ? sheetFor(drawnKeys(keys), version) : sheetOfStop();
  if (items[item]) showItem(item, named ? [version] : versionsFor(item));
  else show(sheetNamed(place.get("sheet")) ?? fitting ?? shown, keys);
  if (place.has("source")) showSource(true, place.get("source") ? Number(place.get("source")) : undefined);
  matchNumber = findMatches().indexOf(chosen[0]);
  remember("replaceState");
}

/** @type {Record<string, () => void>} */
const keys = {
  "/": () => (search.focus(), search.select()),
  "+": () => zoom(1.3),
  "=": () => zoom(1.3),
  "-": () => zoom(1 / 1.3),
  0: fit,
  b: () => switchTo((versionShown() + 1) % facts.versions.length),
  u: () => visit(sheetNamed(shown.dataset.parent), []),
  s: toggleSource,
  h: togglePanel,
  d: () => byId("details").focus(),
  n: () => stepItems(1),
  p: () => stepItems(-1),
  ArrowLeft: () => pan(-80, 0),
  ArrowRight: () => pan(80, 0),
  ArrowUp: () => pan(0, -80),
  ArrowDown: () => pan(0, 80),
  Escape: () => (choose([]), showSource(false), remember()),
};

/** @type {Record<string, number>} */
const STEPPING_KEYS = { ArrowLeft: -1, ArrowRight: 1 };

document.addEventListener("keydown", (event) => {
  const direction = stops.length && !event.shiftKey ? STEPPING_KEYS[event.key] : 0;
  const scrolls =
    event.key.startsWith("Arrow") &&
    !direction &&
    (!source.hidden || event.target === scenarioList || byId("details").contains(document.activeElement));
  if (
    event.target === search ||
    scrolls ||
    event.ctrlKey ||
    event.metaKey ||
    event.altKey ||
    !Object.hasOwn(keys, event.key)
  )
    return;
  event.preventDefault();
  if (direction) openStop(stopNumber + direction);
  else keys[event.key]();
});

search.addEventListener("input", () => {
  matchNumber = -1;
  markMatches([]);
});
search.addEventListener("keydown", (event) => {
  const matches = event.key === "Enter" ? findMatches() : [];
  if (matches.length) {
    matchNumber = event.shiftKey ? (matchNumber < 1 ? matches.length : matchNumber) - 1 : matchNumber + 1;
    matchNumber %= matches.length;
    goTo(matches[matchNumber]);
  }
  if (event.key !== "Escape") return;
  event.preventDefault(); // or the browser would empty the field
  search.blur();
});

let dragged = 0;
stage.addEventListener("pointerdown", () => (dragged = 0));
stage.addEventListener("pointermove", (event) => {
  if (!event.buttons) return;
  dragged += Math.hypot(event.movementX, event.movementY);
  pan(-event.movementX, -event.movementY);
});
stage.addEventListener("click", (event) => {
  event.preventDefault();
  if (dragged >= 5 && event.detail > 0) return;
  const target = /** @type {Element} */ (event.target);
  const link = target.closest("a");
  const stub = /** @type {Thing | null} */ (link?.querySelector(".stub"));
  const thing = /** @type {Thing | null} */ (target.closest(THINGS));
  if (extendChoice(event, thing?.dataset.id)) return;
  const offer = thing ? offerAt(thing, target) : undefined;
  if (offer !== undefined) return document.dispatchEvent(new CustomEvent("pick", { detail: offer }));
  if (link) {
    const sheet = sheetNamed(link.getAttribute("data-sheet"));
    const wanted = stub?.dataset.key ? [keyOf(stub)] : [];
    return visit(sheetFor(wanted, versionShown(), sheet) ?? sheet, wanted);
  }
  choose(thing ? [keyOf(thing)] : []);
  remember();
});
stage.addEventListener("wheel", (event) => {
  event.preventDefault();
  const box = stage.getBoundingClientRect();
  zoom(
    Math.exp(-event.deltaY / 400),
    event.clientX - box.x - box.width / 2,
    event.clientY - box.y - box.height / 2,
  );
});

all("aside")[0].addEventListener("click", (event) => {
  const link = /** @type {Element} */ (event.target).closest("a");
  if (!link) return;
  event.preventDefault();
  if (link.dataset.key) return goTo(link.dataset.key);
  showSource(true, Number(link.dataset.offset));
  remember();
});

for (const thing of all(THINGS, stage).filter((each) => !each.closest("a"))) {
  thing.setAttribute("tabindex", "0");
  thing.addEventListener("keyup", (event) => {
    if (/** @type {KeyboardEvent} */ (event).key !== "Tab") return;
    show(shown, [keyOf(thing)]);
    remember("replaceState");
  });
}
for (const link of all("a", stage)) {
  const version = versionName(Number(sheetOf(link).dataset.version));
  link.setAttribute("href", `#${new URLSearchParams({ version, sheet: link.dataset.sheet ?? "" })}`);
}
for (const sheet of sheets) {
  const version = Number(sheet.dataset.version);
  sheet.dataset.heading = `${facts.versions.length === 1 ? "" : version ? "After: " : "Before: "}${sheet.dataset.title}`;
}
items.forEach((item, i) => item.addEventListener("click", () => openItem(i)));
all(".entry").forEach((entry) =>
  entry.addEventListener(
    "click",
    (event) => extendChoice(event, entry.dataset.state) || goTo(stateKey(entry.dataset.state ?? "")),
  ),
);
all(".switch").forEach((button, i) => button.addEventListener("click", () => switchTo(i)));
byId("show-source").addEventListener("click", toggleSource);
byId("show-panel").addEventListener("click", togglePanel);
byId("larger").addEventListener("click", keys["+"]);
byId("smaller").addEventListener("click", keys["-"]);
byId("fit").addEventListener("click", fit);
document.addEventListener("reveal", (event) => {
  const wanted = /** @type {CustomEvent<string[]>} */ (event).detail.map(stateKey);
  const sheet = sheetFor(wanted.slice(-1), versionShown(), shown);
  if (sheet && sheet !== shown) visit(sheet, wanted);
  else choose(wanted);
});
window.addEventListener("resize", frameChoice);
window.addEventListener("popstate", openPlace);
setUpReplay();
openPlace();
