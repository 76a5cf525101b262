// @ts-check
// Stepping through scenarios: those of the page itself, or the one that the workbench is playing.

/**
 * What a reader steps to: one moment, with the expectations after it. A failed one is a stop of its own.
 * @typedef {Moment & {expected: Moment[]}} Stop
 */

/** @type {Scenario[]} */
let scenarios = [];
/** @type {Stop[]} those of the scenario in view */
let stops = [];
let [scenarioNumber, stopNumber] = [0, 0];
/** @type {number[]} the transitions whose events the workbench would send after the last stop */
let offered = [];

const scenarioList = /** @type {HTMLSelectElement} */ (byId("scenario"));

/** @returns {Stop | undefined} */
const stopInView = () => stops[stopNumber];
/** @param {Scenario} scenario */
const hasFailed = (scenario) => scenario.moments.some((moment) => moment.failure);
/** @param {Moment} moment */
const wordsFor = (moment) => (moment.step ?? "(the start)") + (moment.is_skipped ? " (skipped)" : "");
/** @param {Moment} moment */
const isExpectation = (moment) => /^(in|sent|check) /.test(moment.step ?? "");
/** @param {Moment[]} moments @returns {string} a tick only if all of them were played, and have passed */
const signFor = (moments) =>
  moments.some((each) => each.failure) ? "✗" : moments.some((each) => each.is_skipped) ? "–" : "✓";

/** @param {Moment | undefined} moment @returns {string[]} the active states that have no active child */
function leavesOf(moment) {
  const parents = new Set(moment?.active.map((id) => stateNamed(id)?.parent));
  return moment?.active.filter((id) => !parents.has(id)) ?? [];
}

/** @param {Moment | undefined} moment @returns {string[]} the states that its `in` expects in vain */
function missedAt(moment) {
  const [verb, ...ids] = moment?.step?.split(" ") ?? [];
  return verb === "in" ? ids.filter((id) => !moment?.active.includes(id)) : [];
}

/** @param {Moment[]} moments */
function stopsOf(moments) {
  /** @type {Stop[]} */
  const found = [];
  for (const moment of moments) {
    const last = found.at(-1);
    if (!last || !isExpectation(moment)) {
      found.push({ ...moment, expected: [] });
      continue;
    }
    const comments = [...last.comments, ...moment.comments];
    if (moment.failure) found.push({ ...moment, taken: last.taken, comments, expected: [] });
    else Object.assign(last, { comments, expected: [...last.expected, moment] });
  }
  return found;
}

/**
 * A step that takes no transition leaves the camera with the last one that did.
 * @returns {string[]} the keys of what the camera should show: where that step has led, and by which arrow
 */
function newsOfStop() {
  const moves = stops.slice(0, stopNumber + 1).map((each) => each.taken.length > 0 && !isExpectation(each));
  const number = moves.lastIndexOf(true);
  const [now, before] = [stops[number] ?? stopInView(), stops[number - 1]];
  const entered = leavesOf(now).filter((id) => !before?.active.includes(id));
  const sources = now?.taken.map((each) => chart().transitions[each].source) ?? [];
  const moved = leavesOf(now).filter((id) => [id, ...ancestorsOf(id)].some((each) => sources.includes(each)));
  const states = [entered, moved, leavesOf(now)].find((ids) => ids.length) ?? [];
  const arrows = now?.taken.slice(-1).map(transitionKey) ?? [];
  return [...[...states, ...missedAt(stopInView())].map(stateKey), ...arrows];
}

/** The best has the last arrow and where it has led. The next best has that arrow, and then comes an expected state. */
function sheetOfStop() {
  const news = newsOfStop();
  const missed = missedAt(stopInView()).map(stateKey);
  const arrows = news.filter((key) => key.startsWith("transition "));
  const reached = news.filter((key) => ![...missed, ...arrows].includes(key));
  const fitting = [[arrows, reached], [arrows], [missed]]
    .map((needs) => sheets.filter((sheet) => needs.every((keys) => thingsOn(sheet, keys).length > 0)))
    .find((some) => some.length > 0);
  return sheetFor(news, 0, shown, fitting) ?? shown;
}

function markStop() {
  const now = stopInView();
  markStates(now?.active ?? [], "active");
  markStates(leavesOf(now), "innermost");
  markListed(now?.active ?? []);
  markStates(missedAt(now), "missed");
  markArrows(now?.taken ?? [], "taken");
  traceTaken();
  markArrows(stopNumber === stops.length - 1 ? offered : [], "offered");
}

/** @param {Record<string, string>} data @param {Record<string, string>} before */
function dataRows(data, before) {
  const former = new Map(Object.entries(before));
  return Object.entries(data).map(([name, value]) => {
    const was = former.get(name);
    const isChanged = was !== undefined && was !== value;
    return make(
      "li",
      "",
      make("pre", "", make(isChanged ? "strong" : "span", "", `${name} = ${value}`)),
      isChanged && make("pre", "former", `was ${was}`),
    );
  });
}

/** More than this are folded, so that the data stays within reach. */
const MOST_COMMENTS = 30;

/** @param {Stop} now @returns {Part[]} */
function describeStop(now) {
  const leaves = leavesOf(now).map(stateLink);
  const comments = now.comments.map((comment) => make("li", "", comment));
  const rows = dataRows(now.data ?? {}, stops[stopNumber - 1]?.data ?? {});
  const where = [
    `at ${now.time}`,
    now.line !== undefined && facts.scenarios.length > 0 && `line ${now.line}`,
  ];
  return [
    make("h3", "", wordsFor(now)),
    make("small", "", ...joined(where, "; ")),
    now.failure && make("p", "failure", `✗ ${now.failure}`),
    leaves.length
      ? make("p", "leaves", now.has_ended ? "Ended in " : "Active: ", ...joined(leaves, ", "))
      : !now.failure && make("p", "leaves", "The chart has not started."),
    comments.length > 0 && foldOf("What happened", "comments", comments, comments.length <= MOST_COMMENTS),
    rows.length > 0 && make("h4", "", "Data"),
    make("ul", "data", ...rows),
  ];
}

/** @param {Stop} each @param {number} number */
function stopButton(each, number) {
  const button = make(
    "button",
    each.failure ? "step failed" : "step",
    each.failure && "✗ ",
    wordsFor(each),
    ...each.expected.map((moment) => make("small", "", `${signFor([moment])} ${wordsFor(moment)}`)),
  );
  button.addEventListener("click", () => openStop(number));
  return button;
}

/** @param {number} number */
function listStops(number) {
  [scenarioNumber, scenarioList.selectedIndex] = [number, number];
  stops = stopsOf(scenarios[number]?.moments ?? []);
  const list = /** @type {Element} */ (byId("steps").lastElementChild);
  list.replaceChildren();
  stops.forEach((each, i) => list.append(stopButton(each, i)));
}

/** @param {Scenario[]} some none ends the replay */
function loadScenarios(some) {
  scenarios = some;
  scenarioList.replaceChildren(
    ...some.map((each, i) => new Option(`${signFor(each.moments)} ${each.title || `Scenario ${i + 1}`}`)),
  );
  for (const id of ["steps", "legend"]) byId(id).hidden = some.length === 0;
  document.body.classList.toggle("is-replaying", some.length > 0);
}

/**
 * It changes only the panel's list and buttons.
 * @param {number} number the nearest that there is will do
 */
function selectStop(number) {
  stopNumber = Math.max(Math.min(number, stops.length - 1), 0);
  all(".step[aria-current]").forEach((button) => button.removeAttribute("aria-current"));
  const button = byId("steps").lastElementChild?.children[stopNumber];
  button?.setAttribute("aria-current", "true");
  button?.scrollIntoView({ block: "nearest" });
  byId("count").textContent = `${stopNumber + 1} of ${stops.length}`;
  byId("earlier").setAttribute("aria-disabled", String(stopNumber === 0));
  byId("later").setAttribute("aria-disabled", String(stopNumber >= stops.length - 1));
}

/**
 * The camera moves only if the news is out of view, or nearly.
 * @param {number} number
 */
function openStop(number) {
  selectStop(number);
  const sheet = sheetOfStop();
  choose([]);
  if (sheet !== shown || !source.hidden || !isWellInView(thingsOn(shown, newsOfStop()))) show(sheet, []);
  remember("replaceState");
  document.dispatchEvent(new CustomEvent("step", { detail: { isEarlier: stopNumber < stops.length - 1 } }));
}

/**
 * A scenario that fails opens at its failure.
 * @param {number} number
 */
const firstStopFor = (number) => (scenarios[number] && hasFailed(scenarios[number]) ? Infinity : 0);

/** @param {URLSearchParams} place without a scenario, it means the first that fails */
function selectPlace(place) {
  const named = Number(place.get("scenario")) - 1;
  const number = scenarios[named] ? named : Math.max(scenarios.findIndex(hasFailed), 0);
  listStops(number);
  selectStop(Number(place.get("step")) ? Number(place.get("step")) - 1 : firstStopFor(number));
}

function setUpReplay() {
  loadScenarios(facts.scenarios);
  byId("player").hidden = scenarios.length === 0;
  if (scenarios.length) shade(facts.items.flatMap((item) => item.subjects[0].keys));
  byId("earlier").addEventListener("click", () => openStop(stopNumber - 1));
  byId("later").addEventListener("click", () => openStop(stopNumber + 1));
  scenarioList.addEventListener("change", () => {
    listStops(scenarioList.selectedIndex);
    openStop(firstStopFor(scenarioNumber));
  });
  document.addEventListener("play", (event) => {
    const { detail } = /** @type {CustomEvent<{scenarios: Scenario[], offered: number[]}>} */ (event);
    const isBeginning = stops.length === 0;
    offered = detail.offered;
    byId("offers").hidden = false;
    loadScenarios(detail.scenarios);
    listStops(scenarios.length - 1);
    openStop(Infinity);
    if (isBeginning) frameChoice();
  });
}
