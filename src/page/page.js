// @ts-check
// The review page. It reads all that it shows from the picture and the list, and writes only textContent.
"use strict";

/** @typedef {{x: number, y: number, width: number, height: number}} Frame */

const ARROWS = ".transition, .foreign";
const THINGS = `.state, ${ARROWS}`;

/** @param {string} selector @param {ParentNode} [within] @returns {(HTMLElement | SVGElement)[]} */
const all = (selector, within = document) => Array.from(within.querySelectorAll(selector));
/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

const stage = /** @type {HTMLElement} */ (all("main")[0]);
const pictures = /** @type {SVGSVGElement[]} */ (all(".view > svg"));
const items = all(".item");
const search = /** @type {HTMLInputElement} */ (byId("search"));

let shown = pictures.length - 1;
let itemNumber = -1;
let matchNumber = -1;
/** What the stage shows of the picture. @type {Frame} */
let frame = { x: 0, y: 0, width: 1, height: 1 };

/** @param {Element} thing */
const textOf = (thing) => thing.querySelector("title")?.textContent ?? "";
/** @param {string | undefined} id */
const statesNamed = (id) => all(".state", pictures[shown]).filter((state) => state.dataset.id === id);

/** @param {number} x @param {number} y @param {number} scale pixels of the picture in one of the screen */
function centreOn(x, y, scale) {
  const width = stage.clientWidth * scale;
  const height = stage.clientHeight * scale;
  frame = { x: x - width / 2, y: y - height / 2, width, height };
  pictures[shown].setAttribute("viewBox", `${frame.x} ${frame.y} ${width} ${height}`);
}

const scaleNow = () => frame.width / stage.clientWidth;

/** @param {Frame} box @param {number} margin */
function bringIntoView(box, margin) {
  const scale = Math.max((box.width + margin) / stage.clientWidth, (box.height + margin) / stage.clientHeight, 0.8);
  centreOn(box.x + box.width / 2, box.y + box.height / 2, scale);
}

function fit() {
  const size = (/** @type {string} */ name) => Number(pictures[shown].getAttribute(name));
  bringIntoView({ x: 0, y: 0, width: size("width"), height: size("height") }, 0);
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
 * @param {(HTMLElement | SVGElement)[]} things
 */
function choose(things) {
  all(".chosen, .near").forEach((thing) => thing.classList.remove("chosen", "near"));
  const ids = new Set(things.map((thing) => thing.dataset.id).filter(Boolean));
  const arrows = all(ARROWS, pictures[shown]).filter((a) => things.includes(a) || ids.has(a.dataset.source) || ids.has(a.dataset.target));
  const ends = new Set(arrows.flatMap((arrow) => [arrow.dataset.source, arrow.dataset.target]));
  [...arrows, ...all(".state", pictures[shown]).filter((state) => ends.has(state.dataset.id))].forEach((thing) => thing.classList.add("near"));
  things.forEach((thing) => thing.classList.add("chosen"));
  stage.classList.toggle("has-choice", things.length > 0);
  byId("details").textContent = things.map(textOf).join("\n\n");
}

/** @param {(HTMLElement | SVGElement)[]} things */
function goTo(things) {
  choose(things);
  if (things.length) bringIntoView(/** @type {SVGGraphicsElement} */ (things[0]).getBBox(), 240);
}

function markMatches() {
  const wanted = search.value.trim().toLowerCase();
  all(".match").forEach((thing) => thing.classList.remove("match"));
  const has = (/** @type {string | undefined} */ text) => wanted && text?.toLowerCase().includes(wanted);
  const matches = [
    ...all(".state", pictures[shown]).filter((state) => has(state.dataset.id)),
    ...all(ARROWS, pictures[shown]).filter((arrow) => has(textOf(arrow).split("\n").slice(1, -1).join(" "))),
  ];
  matches.forEach((thing) => thing.classList.add("match"));
  byId("found").textContent = wanted ? `${matches.length} found` : "";
  return matches;
}

/**
 * The chosen state stays chosen, if the other picture has it.
 * @param {number} number
 */
function show(number) {
  const chosen = all(".chosen")[0]?.dataset;
  shown = number;
  all(".view").forEach((view, i) => view.toggleAttribute("hidden", i !== shown));
  all(".switch").forEach((button, i) => button.setAttribute("aria-pressed", String(i === shown)));
  markMatches();
  fit();
  goTo(chosen ? statesNamed(chosen.id ?? chosen.source) : []);
}

/** @param {number} number */
function openItem(number) {
  if (!items[number]) return;
  itemNumber = number;
  items.forEach((item, i) => item.setAttribute("aria-current", String(i === number)));
  items[number].focus();
  const { view, line, state, event } = items[number].dataset;
  show(Number(view));
  const arrows = all(ARROWS, pictures[shown]);
  const onLine = arrows.filter((arrow) => arrow.dataset.line === line && (!state || arrow.dataset.source === state));
  const taken = arrows.filter((arrow) => event && arrow.dataset.source === state && textOf(arrow).split("\n")[1].split(" ").includes(event));
  goTo(onLine.length ? onLine : [...statesNamed(state), ...taken]);
}

/** @type {Record<string, () => void>} */
const keys = {
  "/": () => search.focus(),
  "+": () => zoom(1.3),
  "=": () => zoom(1.3),
  "-": () => zoom(1 / 1.3),
  0: fit,
  b: () => show((shown + 1) % pictures.length),
  n: () => openItem(itemNumber + 1),
  p: () => openItem(itemNumber - 1),
  ArrowLeft: () => pan(-80, 0),
  ArrowRight: () => pan(80, 0),
  ArrowUp: () => pan(0, -80),
  ArrowDown: () => pan(0, 80),
  Escape: () => choose([]),
};

document.addEventListener("keydown", (event) => {
  if (event.target === search || event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(keys, event.key)) return;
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
  const thing = /** @type {SVGElement | null} */ (/** @type {Element} */ (event.target).closest(THINGS));
  if (dragged < 5) choose(thing ? [thing] : []);
});
stage.addEventListener("wheel", (event) => {
  event.preventDefault();
  const box = stage.getBoundingClientRect();
  zoom(Math.exp(-event.deltaY / 400), event.clientX - box.x - box.width / 2, event.clientY - box.y - box.height / 2);
});

for (const thing of all(THINGS, stage)) {
  thing.setAttribute("tabindex", "0");
  thing.addEventListener("keyup", (event) => /** @type {KeyboardEvent} */ (event).key === "Tab" && goTo([thing]));
}
items.forEach((item, i) => item.addEventListener("click", () => openItem(i)));
all(".switch").forEach((button, i) => button.addEventListener("click", () => show(i)));
byId("larger").addEventListener("click", keys["+"]);
byId("smaller").addEventListener("click", keys["-"]);
byId("fit").addEventListener("click", fit);
window.addEventListener("resize", () => (all(".chosen").length ? goTo(all(".chosen")) : fit()));
show(shown);
