// @ts-check
// The review page. It reads all that it shows from the picture and the list, and writes only textContent.
// The workbench shows it in a frame: it hears of the chosen states by the event `choice`, and sets them by `reveal`.
"use strict";

/** @typedef {{x: number, y: number, width: number, height: number}} Frame */

const ARROWS = ".transition, .foreign";
const THINGS = `.state, ${ARROWS}`;

/** @param {string} selector @param {ParentNode} [within] @returns {(HTMLElement | SVGElement)[]} */
const all = (selector, within = document) => Array.from(within.querySelectorAll(selector));
/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

const stage = /** @type {HTMLElement} */ (all("main")[0]);
const sheets = all(".view");
const items = all(".item");
const search = /** @type {HTMLInputElement} */ (byId("search"));
const versions = all(".outline").length;

/** The smallest scale at which labels can still be read, in pixels of the picture to one of the screen. */
const READABLE = 1.45;

let shown = sheets[0];
/**
 * The chosen states, on whichever sheet.
 * @type {string[]}
 */
let chosenIds = [];
let itemNumber = -1;
let matchNumber = -1;
/**
 * What the stage shows of the picture.
 * @type {Frame}
 */
let frame = { x: 0, y: 0, width: 1, height: 1 };

/** @param {Element} thing */
const textOf = (thing) => thing.querySelector("title")?.textContent ?? "";
const picture = () => /** @type {SVGSVGElement} */ (shown.firstElementChild);
/** @param {Element} thing */
const sheetOf = (thing) => /** @type {HTMLElement} */ (thing.closest(".view"));
const versionShown = () => Number(shown.dataset.version);
/** @param {number} version */
const sheetsOf = (version) => sheets.filter((sheet) => Number(sheet.dataset.version) === version);
/** @param {string | null | undefined} name */
const sheetNamed = (name, version = versionShown()) => sheetsOf(version).find((sheet) => sheet.dataset.name === name);

/**
 * A state stands on the sheet that holds it, and perhaps again as the frame of its own. The first counts.
 * @param {string | null | undefined} id @param {number} version
 */
const stateNamed = (id, version) => sheetsOf(version).flatMap((sheet) => all(".state", sheet)).filter((state) => state.dataset.id === id).slice(0, 1);

/**
 * A transition may stand on several sheets. Those on which it starts from a box of its own come first.
 * @param {number} version @param {(arrow: HTMLElement | SVGElement) => unknown} isWanted
 */
function arrowsWhere(version, isWanted) {
  const arrows = sheetsOf(version).flatMap((sheet) => all(ARROWS, sheet)).filter(isWanted);
  const own = arrows.filter((arrow) => all(".state", sheetOf(arrow)).some((state) => state.dataset.id === arrow.dataset.source) && !arrow.matches(".inherited"));
  return own.length ? own : arrows;
}

/** @param {number} x @param {number} y @param {number} scale pixels of the picture in one of the screen */
function centreOn(x, y, scale) {
  const width = stage.clientWidth * scale;
  const height = stage.clientHeight * scale;
  frame = { x: x - width / 2, y: y - height / 2, width, height };
  picture().setAttribute("viewBox", `${frame.x} ${frame.y} ${width} ${height}`);
}

const scaleNow = () => frame.width / stage.clientWidth;

/** @param {Frame} box @param {number} margin */
function bringIntoView(box, margin) {
  const scale = Math.max((box.width + margin) / stage.clientWidth, (box.height + margin) / stage.clientHeight, 0.8);
  centreOn(box.x + box.width / 2, box.y + box.height / 2, scale);
}

const sizeOf = (/** @type {string} */ name) => Number(picture().getAttribute(name));

function fit() {
  bringIntoView({ x: 0, y: 0, width: sizeOf("width"), height: sizeOf("height") }, 0);
}

/**
 * Shows the whole sheet if that can be read, and else as much round the thing as can.
 * @param {Element | undefined} thing
 */
function frameReadably(thing) {
  fit();
  if (scaleNow() <= READABLE) return;
  const box = thing ? /** @type {SVGGraphicsElement} */ (thing).getBBox() : { x: 0, y: 0, width: 0, height: 0 };
  const within = (/** @type {number} */ at, /** @type {number} */ seen, /** @type {number} */ whole) => (seen >= whole ? whole / 2 : Math.min(Math.max(at, seen / 2), whole - seen / 2));
  const [width, height] = [stage.clientWidth * READABLE, stage.clientHeight * READABLE];
  centreOn(within(box.x + Math.min(box.width, width) / 2, width, sizeOf("width")), within(box.y + Math.min(box.height, height) / 2, height, sizeOf("height")), READABLE);
}

/** @param {number} right @param {number} down in pixels of the screen */
function pan(right, down) {
  centreOn(frame.x + frame.width / 2 + right * scaleNow(), frame.y + frame.height / 2 + down * scaleNow(), scaleNow());
}

/**
 * The point that is this far from the stage's middle stays put.
 * @param {number} factor
 */
function zoom(factor, right = 0, down = 0) {
  pan(right, down);
  centreOn(frame.x + frame.width / 2, frame.y + frame.height / 2, Math.max(scaleNow() / factor, 0.1));
  pan(-right, -down);
}

/**
 * Shows the whole text of each, and dims all but their neighbours.
 * @param {(HTMLElement | SVGElement)[]} things @param {string[]} elsewhere further states, of other sheets
 */
function choose(things, elsewhere = []) {
  all(".chosen, .near").forEach((thing) => thing.classList.remove("chosen", "near"));
  chosenIds = [...new Set([...elsewhere, ...things.flatMap((thing) => thing.dataset.id || [])])];
  document.dispatchEvent(new CustomEvent("choice", { detail: chosenIds }));
  const ids = new Set(/** @type {(string | undefined)[]} */ (chosenIds));
  const arrows = all(ARROWS, shown).filter((a) => things.includes(a) || ids.has(a.dataset.source) || ids.has(a.dataset.target));
  const ends = new Set(arrows.flatMap((arrow) => [arrow.dataset.source, arrow.dataset.target]));
  [...arrows, ...all(".state", shown).filter((state) => ends.has(state.dataset.id))].forEach((thing) => thing.classList.add("near"));
  things.forEach((thing) => thing.classList.add("chosen"));
  stage.classList.toggle("has-choice", things.length > 0);
  byId("details").textContent = things.map(textOf).join("\n\n");
  for (const entry of all(".entry")) {
    const isChosen = ids.has(entry.dataset.state);
    entry.setAttribute("aria-current", String(isChosen));
    for (let above = entry.closest("details"); isChosen && above; above = above.parentElement?.closest("details") ?? null) above.open = true;
  }
}

/** @param {string[]} ids */
const chooseStates = (ids) => choose(all(".state", shown).filter((state) => ids.includes(state.dataset.id ?? "")), ids);

/**
 * With Shift, Ctrl or Cmd, a click adds a state to the choice, or takes it out.
 * @param {Event} event @param {string | undefined} id @returns {boolean} whether it was such a click
 */
function extendChoice(event, id) {
  const { shiftKey, ctrlKey, metaKey } = /** @type {MouseEvent} */ (event);
  if (!id || !(shiftKey || ctrlKey || metaKey)) return false;
  chooseStates(chosenIds.includes(id) ? chosenIds.filter((other) => other !== id) : [...chosenIds, id]);
  return true;
}

function showPath() {
  const buttons = [];
  for (let sheet = /** @type {typeof shown | undefined} */ (shown); sheet; sheet = sheetNamed(sheet.dataset.parent)) {
    const [button, target] = [document.createElement("button"), sheet];
    button.textContent = sheet.dataset.title ?? "";
    button.addEventListener("click", () => visit(target, []));
    buttons.unshift(button);
  }
  byId("path").replaceChildren(...buttons);
}

/** @param {boolean} isShown */
function showSource(isShown) {
  byId("source").hidden = !isShown;
  document.getElementById("show-source")?.setAttribute("aria-pressed", String(isShown));
}

/** @param {HTMLElement | SVGElement} sheet @param {(HTMLElement | SVGElement)[]} things those on it to choose */
function show(sheet, things) {
  shown = sheet;
  sheets.forEach((each) => each.toggleAttribute("hidden", each !== shown));
  all(".switch").forEach((button, i) => button.setAttribute("aria-pressed", String(i === versionShown())));
  all(".outline").forEach((outline, i) => outline.toggleAttribute("hidden", i !== versionShown()));
  all(".omitted").forEach((text, i) => text.toggleAttribute("hidden", sheets[i] !== shown));
  showSource(false);
  showPath();
  choose(things);
  frameReadably(things[0]);
}

/** Each place has a URL, so that it can be sent to someone, and the browser's Back works. */
function remember(item = -1) {
  const place = new URLSearchParams({ version: versionShown() === versions - 1 ? "after" : "before", sheet: shown.dataset.name ?? "" });
  const state = all(".state.chosen")[0]?.dataset.id;
  if (item >= 0) place.set("item", String(item + 1));
  else if (state) place.set("state", state);
  if (location.protocol !== "about:" && location.hash !== `#${place}`) history[location.hash ? "pushState" : "replaceState"](null, "", `#${place}`);
}

/** @param {HTMLElement | SVGElement | undefined} sheet @param {(HTMLElement | SVGElement)[]} things */
function visit(sheet, things) {
  if (!sheet) return;
  show(sheet, things);
  remember();
}

/** @param {(HTMLElement | SVGElement)[]} things */
function goTo(things) {
  if (things.length) visit(sheetOf(things[0]), things.filter((thing) => sheetOf(thing) === sheetOf(things[0])));
}

/** On every sheet of this version. Each state and each transition counts once. */
function markMatches() {
  const wanted = search.value.trim().toLowerCase();
  all(".match").forEach((thing) => thing.classList.remove("match"));
  const has = (/** @type {string | undefined} */ text) => wanted && text?.toLowerCase().includes(wanted);
  const states = sheetsOf(versionShown()).flatMap((sheet) => all(".state", sheet)).filter((state) => has(state.dataset.id));
  const things = [...states, ...arrowsWhere(versionShown(), (arrow) => has(textOf(arrow).split("\n").slice(1, -1).join(" ")))];
  things.forEach((thing) => thing.classList.add("match"));
  const seen = new Set();
  const matches = things.filter((thing) => !seen.has(textOf(thing)) && seen.add(textOf(thing)));
  byId("found").textContent = wanted ? `${matches.length} found` : "";
  return matches;
}

const placesOnScreen = () => new Map(all(".state", shown).map((state) => [state.dataset.id, state.getBoundingClientRect()]));

/**
 * States that both versions show glide from where they were, and the rest fades in.
 * @param {Map<string | undefined, DOMRect>} before
 */
function glideFrom(before) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const timing = { duration: 700, easing: "ease-in-out" };
  const now = placesOnScreen();
  for (const thing of all(`${THINGS}, .initial, .initial-dot`, shown)) {
    const [was, is] = thing.matches(".state") ? [before.get(thing.dataset.id), now.get(thing.dataset.id)] : [];
    if (was && is) thing.animate({ transform: [`translate(${(was.x - is.x) * scaleNow()}px, ${(was.y - is.y) * scaleNow()}px)`, "none"] }, timing);
    else thing.animate([{ opacity: 0 }, { opacity: 0, offset: 0.6 }, {}], timing);
  }
}

/**
 * The chosen state stays chosen, if the other version has it. Else the sheet with most of the same states is shown.
 * @param {number} version
 */
function switchTo(version) {
  const before = placesOnScreen();
  const chosen = all(".chosen")[0]?.dataset;
  const same = chosen ? stateNamed(chosen.id ?? chosen.source, version) : [];
  const shared = (/** @type {Element} */ sheet) => all(".state", sheet).filter((state) => before.has(state.dataset.id)).length;
  visit(same.length ? sheetOf(same[0]) : sheetsOf(version).reduce((best, sheet) => (shared(sheet) > shared(best) ? sheet : best)), same);
  markMatches();
  glideFrom(before);
}

/** @param {number} number */
function openItem(number) {
  if (!items[number]) return;
  itemNumber = number;
  items.forEach((item, i) => item.setAttribute("aria-current", String(i === number)));
  items[number].focus();
  const { view, line, state, event } = items[number].dataset;
  const version = Number(view);
  const onLine = arrowsWhere(version, (arrow) => arrow.dataset.line === line && (!state || arrow.dataset.source === state));
  const taken = arrowsWhere(version, (arrow) => event && arrow.dataset.source === state && textOf(arrow).split("\n")[1].split(" ").includes(event));
  const things = onLine.length ? onLine : [...stateNamed(state, version), ...taken];
  const sheet = things.length ? sheetOf(things[0]) : sheetsOf(version)[0];
  show(sheet, things.filter((thing) => sheetOf(thing) === sheet));
  remember(number);
}

/** Where the URL says; else on the first change, or the top sheet. */
function openPlace() {
  const place = new URLSearchParams(location.hash.slice(1));
  const version = place.get("version") === "before" ? 0 : versions - 1;
  const sheet = sheetNamed(place.get("sheet"), version);
  const state = all(".state", sheet ?? stage).filter((each) => each.dataset.id === place.get("state") && Number(sheetOf(each).dataset.version) === version).slice(0, 1);
  const item = place.has("item") ? Number(place.get("item")) - 1 : !location.hash && "opensOnItem" in document.body.dataset ? 0 : -1;
  if (items[item]) openItem(item);
  else show(sheet ?? (state.length ? sheetOf(state[0]) : sheetsOf(version)[0]), state);
}

/** @type {Record<string, () => void>} */
const keys = {
  "/": () => search.focus(),
  "+": () => zoom(1.3),
  "=": () => zoom(1.3),
  "-": () => zoom(1 / 1.3),
  0: fit,
  b: () => switchTo((versionShown() + 1) % versions),
  u: () => visit(sheetNamed(shown.dataset.parent), []),
  s: () => showSource(byId("source").hidden && byId("source").hasChildNodes()),
  n: () => openItem(itemNumber + 1),
  p: () => openItem(itemNumber - 1),
  ArrowLeft: () => pan(-80, 0),
  ArrowRight: () => pan(80, 0),
  ArrowUp: () => pan(0, -80),
  ArrowDown: () => pan(0, 80),
  Escape: () => choose([]),
};

document.addEventListener("keydown", (event) => {
  if (event.target === search || (event.target === byId("source") && event.key !== "s") || event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(keys, event.key)) return;
  event.preventDefault();
  keys[event.key]();
});

search.addEventListener("input", () => {
  matchNumber = -1;
  markMatches();
});
search.addEventListener("keydown", (event) => {
  const matches = event.key === "Enter" ? markMatches() : [];
  if (matches.length) goTo([matches[++matchNumber % matches.length]]);
  if (event.key === "Escape") search.blur();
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
  const thing = /** @type {SVGElement | null} */ (target.closest(THINGS));
  if (extendChoice(event, thing?.dataset.id)) return;
  if (link) return visit(sheetNamed(link.getAttribute("data-sheet")), []);
  choose(thing ? [thing] : []);
  remember();
});
stage.addEventListener("wheel", (event) => {
  event.preventDefault();
  const box = stage.getBoundingClientRect();
  zoom(Math.exp(-event.deltaY / 400), event.clientX - box.x - box.width / 2, event.clientY - box.y - box.height / 2);
});

for (const thing of all(THINGS, stage).filter((each) => !each.closest("a"))) {
  thing.setAttribute("tabindex", "0");
  thing.addEventListener("keyup", (event) => /** @type {KeyboardEvent} */ (event).key === "Tab" && show(shown, [thing]));
}
for (const link of all("a", stage)) {
  const version = Number(sheetOf(link).dataset.version) === versions - 1 ? "after" : "before";
  link.setAttribute("href", `#${new URLSearchParams({ version, sheet: link.dataset.sheet ?? "" })}`);
}
items.forEach((item, i) => item.addEventListener("click", () => openItem(i)));
all(".entry").forEach((entry) => entry.addEventListener("click", (event) => extendChoice(event, entry.dataset.state) || goTo(stateNamed(entry.dataset.state, versionShown()))));
all(".switch").forEach((button, i) => button.addEventListener("click", () => switchTo(i)));
document.getElementById("show-source")?.addEventListener("click", keys.s);
byId("larger").addEventListener("click", keys["+"]);
byId("smaller").addEventListener("click", keys["-"]);
byId("fit").addEventListener("click", fit);
document.addEventListener("reveal", (event) => {
  const ids = /** @type {CustomEvent<string[]>} */ (event).detail;
  const last = stateNamed(ids.at(-1), versionShown());
  if (last.length && sheetOf(last[0]) !== shown) goTo(last);
  chooseStates(ids);
});
window.addEventListener("resize", () => frameReadably(all(".chosen")[0]));
window.addEventListener("popstate", openPlace);
openPlace();
