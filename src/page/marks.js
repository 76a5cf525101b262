// @ts-check
// What scenarios put on the sheets: the active states, the arrows taken or on offer, and the shade on what is not covered.
// One line or one text may stand for several transitions, and one box for many states.

/** @param {Thing} arrow */
const numberOf = (arrow) => Number(namesIn([keyOf(arrow)], "transition")[0]);
/** @param {Thing} arrow @returns {string | Thing} the same for all that share a line */
const lineOf = (arrow) => arrow.querySelector(".line")?.getAttribute("d") ?? arrow;
/** @param {Thing} arrow */
const textOf = (arrow) => spokesmen.get(arrow) ?? arrow;

/** @param {string} tag @param {Record<string, string | number>} attributes */
function makeShape(tag, attributes) {
  const shape = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, String(value));
  return shape;
}

/** @param {Thing} box folded @param {string[]} ids @returns {number} how many of them it hides */
function countInside(box, ids) {
  const members = membersOfPart.get(box);
  const isInside = (/** @type {string} */ id) =>
    members
      ? [id, ...ancestorsOf(id)].some((each) => members.includes(each))
      : ancestorsOf(id).some((each) => stateKey(each) === keyOf(box));
  return ids.filter(isInside).length;
}

/**
 * Gives a class to arrows of the sheet in view, and one that ends in `-text` to those that have their texts.
 * @param {number[]} numbers @param {string} name
 */
function markArrows(numbers, name) {
  const arrows = thingsOn(shown, numbers.map(transitionKey));
  giveClass(arrows, name);
  giveClass(arrows.map(textOf), `${name}-text`);
}

/** Arrows that join would hide each other's marks, so those that are taken are drawn once more, above all. */
function traceTaken() {
  all(".trace", stage).forEach((trace) => trace.remove());
  const trace = makeShape("g", { class: "trace" });
  trace.append(...all(".taken > :is(.line, .head)", shown).map((shape) => shape.cloneNode()));
  all("svg > g", shown)[0].append(trace);
}

/** @param {string[]} ids @param {string} name */
function markStates(ids, name) {
  const keys = new Set(ids.map(stateKey));
  const boxes = all(".state, .stub, .part", shown).filter((box) =>
    box.matches(".part") ? countInside(box, ids) : keys.has(keyOf(box)),
  );
  giveClass(boxes, name);
}

/** @param {string[]} ids of the active states, which a folded box may list */
function markListed(ids) {
  const lines = all(".active.folded > text:not(.title)", shown);
  giveClass(
    lines.filter((line) => ids.includes(line.textContent ?? "")),
    "active-child",
  );
}

/**
 * A click on a line or a text that several transitions share means the one that is on offer.
 * @param {Thing} arrow @param {Element} clicked the part of it @returns {number | undefined}
 */
function offerAt(arrow, clicked) {
  const shareOf = clicked.closest("text") ? textOf : lineOf;
  const meant = [arrow, ...all(".offered", shown)].find(
    (each) => each.matches(".offered") && shareOf(each) === shareOf(arrow),
  );
  return meant && numberOf(meant);
}

/** @param {Thing} box @param {string} words to stand above its right corner */
function addBadge(box, words) {
  const [x, y, width] = ["x", "y", "width"].map((name) => Number(all(".shape", box)[0].getAttribute(name)));
  const badge = makeShape("text", { class: "badge ended", x: x + width - 4, y: y - 5 });
  badge.textContent = words;
  box.append(badge);
}

/**
 * A shared line is shaded if none of its transitions is covered. A shared text also shows if only some are.
 * @param {Thing} sheet @param {Set<string>} keys of what is not covered
 */
function shadeArrows(sheet, keys) {
  const covered = all(ARROWS, sheet).filter((arrow) => !keys.has(keyOf(arrow)));
  const [coveredLines, coveredTexts] = [new Set(covered.map(lineOf)), new Set(covered.map(textOf))];
  for (const arrow of all(ARROWS, sheet).filter((each) => keys.has(keyOf(each)))) {
    arrow.classList.toggle("shaded", !coveredLines.has(lineOf(arrow)));
    textOf(arrow).classList.add(coveredTexts.has(textOf(arrow)) ? "half-shaded-text" : "shaded-text");
  }
  // Where a shaded arrow joins a covered one, that lies above.
  covered[0]?.before(...all(`.shaded:is(${ARROWS})`, sheet));
}

/**
 * A folded box that has been entered says how much inside it is not covered.
 * @param {Thing} sheet @param {string[]} keys of what is not covered
 */
function shadeBoxes(sheet, keys) {
  const ids = namesIn(keys, "state");
  const drawn = new Set(all(ARROWS, sheet).map(keyOf));
  const sources = namesIn(keys, "transition").map((number) => chart().transitions[Number(number)].source);
  const unseen = namesIn(
    keys.filter((key) => !drawn.has(key)),
    "transition",
  ).map((number) => stateKey(chart().transitions[Number(number)].source));
  thingsOn(sheet, ids.map(stateKey)).forEach((box) => box.classList.add("shaded"));
  for (const box of all(".folded:not(.shaded)", sheet)) {
    // A folded state's own transitions without a target are drawn on its sheet.
    const count = countInside(box, [...ids, ...sources]) + unseen.filter((key) => key === keyOf(box)).length;
    if (membersOfPart.get(box)?.every((id) => ids.includes(id))) box.classList.add("shaded");
    else if (count) addBadge(box, `${count} not covered`);
  }
}

/** @param {string[]} keys of what is not covered */
function shade(keys) {
  for (const sheet of sheets) {
    shadeArrows(sheet, new Set(keys));
    shadeBoxes(sheet, keys);
  }
  const box = /** @type {HTMLInputElement} */ (all("#shading input")[0]);
  const follow = () => stage.classList.toggle("is-shading", box.checked);
  box.addEventListener("change", follow);
  follow();
  byId("shading").hidden = keys.length === 0;
}
