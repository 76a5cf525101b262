// @ts-check
// The page's scripts are joined into one, and this comes first: what is known of the charts, and where each thing is drawn.
// facts.c writes the data, and page.h says what a key is. Users' text is only ever written as text nodes.
"use strict";

/** @typedef {HTMLElement | SVGElement} Thing */
/** @typedef {{offset: number, line: string}} Placed */
/** @typedef {[event: number, transition: number, turn: number, canBeTaken: boolean, note: string]} Reaction */
/** @typedef {Placed & {id: string, parent: string | null, start: string | null, remark: string, reactions: Reaction[]}} State */
/** @typedef {Placed & {source: string, triggers: number[], guard: string, targets: string[], actions: string[]}} Transition */
/** @typedef {Placed & {event: string | null, verb: string, isCertain: boolean, state: string, transition?: number}} Send */
/** @typedef {{name: string, takers: number[]}} ChartEvent */
/** @typedef {{keys: string[], parts: string[][], spokesmen: number[]}} Sheet */
/** @typedef {{states: State[], transitions: Transition[], events: ChartEvent[], sends: Send[], sheets: Sheet[]}} Version */
/** @typedef {{version: number, subjects: {keys: string[], offset?: number}[]}} Item */

/**
 * These two are as in schemas/messages.schema.json.
 * @typedef {{title: string, moments: Moment[]}} Scenario
 * @typedef {object} Moment
 * @property {string | null} step
 * @property {number} [line]
 * @property {string} time
 * @property {string[]} active
 * @property {number[]} taken
 * @property {string[]} comments
 * @property {Record<string, string> | null} data
 * @property {boolean} has_ended
 * @property {boolean} [is_skipped]
 * @property {string} [failure]
 */

const ARROWS = ".transition, .foreign";
const THINGS = `.state, ${ARROWS}`;
/** The first two events of each version. */
const [NO_EVENT, ANY_EVENT] = [0, 1];

/** @param {string} selector @param {ParentNode} [within] @returns {Thing[]} */
const all = (selector, within = document) => Array.from(within.querySelectorAll(selector));
/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {{opensOnItem: boolean, firstVersion: number, versions: Version[], scenarios: Scenario[], items: Item[]}} */
const facts = JSON.parse(byId("facts").textContent ?? "");
const statesById = facts.versions.map((version) => new Map(version.states.map((state) => [state.id, state])));
const sheets = all(".view");
let shown = sheets[0];

/** @param {Element} thing */
const sheetOf = (thing) => /** @type {HTMLElement} */ (thing.closest(".view"));
const versionShown = () => Number(shown.dataset.version);
const chart = () => facts.versions[versionShown()];
/** @param {number} version */
const sheetsOf = (version) => sheets.filter((sheet) => Number(sheet.dataset.version) === version);
/** @param {string | null | undefined} name */
const sheetNamed = (name, version = versionShown()) =>
  sheetsOf(version).find((sheet) => sheet.dataset.name === name);
/** @param {string | null | undefined} id */
const stateNamed = (id, version = versionShown()) => statesById[version].get(id ?? "");

/** @param {string} id */
const stateKey = (id) => `state ${id}`;
/** @param {number} number */
const transitionKey = (number) => `transition ${number}`;
/** @param {Thing} thing */
const keyOf = (thing) => thing.dataset.key ?? "";
/** @param {string[]} keys @param {string} kind @returns {string[]} what follows the kind, in the keys that have it */
const namesIn = (keys, kind) =>
  keys.filter((key) => key.startsWith(`${kind} `)).map((key) => key.slice(kind.length + 1));
/** @param {string} name */
const eventNamed = (name) => chart().events.find((event) => event.name === name);

/**
 * `door` also stands for `door.open`.
 * @param {ChartEvent} event @param {string} name
 */
const standsFor = (event, name) => `${name}.`.startsWith(`${event.name}.`);

/** @param {ChartEvent} event @returns {number[]} the transitions that take it, or a name that it stands for */
function takersOf(event) {
  const meant = chart().events.filter(({ name }) => standsFor(event, name));
  return [...new Set([event, ...meant].flatMap(({ takers }) => takers))];
}

/** @param {string[]} keys @param {Thing} sheet @returns {Thing[]} in the order of the keys */
function thingsOn(sheet, keys) {
  const places = new Map(keys.map((key, i) => [key, i]));
  const placeOf = (/** @type {Thing} */ thing) => places.get(keyOf(thing)) ?? -1;
  return all(THINGS, sheet)
    .filter((thing) => placeOf(thing) >= 0)
    .sort((a, b) => placeOf(a) - placeOf(b));
}

/**
 * The sheet that shows most of these things. A transition counts for less where it is inherited, or comes from elsewhere.
 * @param {string[]} keys @param {number} version @param {Thing} [preferred] among equals
 */
function sheetFor(keys, version, preferred, candidates = sheetsOf(version)) {
  let [best, most] = [/** @type {Thing | undefined} */ (undefined), 0];
  for (const sheet of candidates) {
    const ids = new Set(all(".state", sheet).map((state) => state.dataset.id));
    const isAtHome = (/** @type {Thing} */ thing) =>
      thing.matches(".state") || (ids.has(thing.dataset.source) && !thing.matches(".inherited"));
    const weight = thingsOn(sheet, keys).reduce((sum, thing) => sum + (isAtHome(thing) ? 2 : 1), 0);
    if (weight > most || (weight > 0 && weight === most && sheet === preferred))
      [best, most] = [sheet, weight];
  }
  return best;
}

/** @param {string} key @returns {string} the whole text that the pictures have for it */
function tooltipOf(key) {
  const [thing] = sheetsOf(versionShown()).flatMap((sheet) => thingsOn(sheet, [key]));
  return thing?.querySelector("title")?.textContent ?? "";
}

/** @type {Map<Thing, string[]>} */
const membersOfPart = new Map();
/**
 * By arrow: the one whose text stands for it, which is mostly itself.
 * @type {Map<Thing, Thing>}
 */
const spokesmen = new Map();

facts.versions
  .flatMap((version) => version.sheets)
  .forEach((sheet, number) => {
    const scene = all("svg > g", sheets[number])[0];
    all(":scope > g:not(.arc, .initial, .inclusion), :scope > a > g", scene).forEach(
      (thing, i) => (thing.dataset.key = sheet.keys[i]),
    );
    all(".part", scene).forEach((part, i) => membersOfPart.set(part, sheet.parts[i]));
    all(ARROWS, scene).forEach((arrow, i, arrows) => spokesmen.set(arrow, arrows[sheet.spokesmen[i]]));
  });
