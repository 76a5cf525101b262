// @ts-check
// Which part of the sheet is on the stage. A scale is in pixels of the picture to one of the screen.

/** @typedef {{x: number, y: number, width: number, height: number}} Frame */

/** Labels can still be made out at the first scale, and can be read across a room at the second. */
const [OVERVIEW, CLOSE] = [1.45, 1];
const [LARGEST_FIT, LARGEST_ZOOM] = [0.8, 0.1];
const ROOM_AROUND = 1.05;

const stage = /** @type {HTMLElement} */ (all("main")[0]);
/** @type {Frame} */
let frame = { x: 0, y: 0, width: 1, height: 1 };
/** The scale that the reader has zoomed to, which then holds for every step; or 0. */
let ownScale = 0;

const picture = (sheet = shown) => /** @type {SVGSVGElement} */ (sheet.firstElementChild);
/** @returns {Frame} */
const wholeOf = (sheet = shown) => ({
  x: 0,
  y: 0,
  width: Number(picture(sheet).getAttribute("width")),
  height: Number(picture(sheet).getAttribute("height")),
});
const scaleNow = () => frame.width / stage.clientWidth;
/** @param {Frame} box */
const scaleToFit = (box) =>
  Math.max(box.width / stage.clientWidth, box.height / stage.clientHeight, LARGEST_FIT);

/** @param {number} x @param {number} y @param {number} scale */
function centreOn(x, y, scale) {
  const width = stage.clientWidth * scale;
  const height = stage.clientHeight * scale;
  if (!width || !height) return;
  frame = { x: x - width / 2, y: y - height / 2, width, height };
  picture().setAttribute("viewBox", `${frame.x} ${frame.y} ${width} ${height}`);
}

function fit() {
  const whole = wholeOf();
  ownScale = 0;
  centreOn(whole.width / 2, whole.height / 2, scaleToFit(whole));
}

/** @param {Element[]} things @returns {Frame} */
function boxAround(things) {
  const boxes = things.map((thing) => /** @type {SVGGraphicsElement} */ (thing).getBBox());
  const [x, y] = [Math.min(...boxes.map((box) => box.x)), Math.min(...boxes.map((box) => box.y))];
  const right = Math.max(...boxes.map((box) => box.x + box.width));
  const bottom = Math.max(...boxes.map((box) => box.y + box.height));
  return { x, y, width: right - x, height: bottom - y };
}

/** In pixels of the screen: enough to see where a state's arrows start. */
const ELBOW_ROOM = 60;

/** @param {Thing[]} things */
function isWellInView(things) {
  const seen = stage.getBoundingClientRect();
  const roomAround = (/** @type {DOMRect} */ box) =>
    Math.min(box.left - seen.left, seen.right - box.right, box.top - seen.top, seen.bottom - box.bottom);
  return things.every((thing) => roomAround(thing.getBoundingClientRect()) >= ELBOW_ROOM);
}

/**
 * Shows the whole sheet if that can be read. Else it shows all the things, or the first, or at least the text of that.
 * @param {Thing[]} things
 */
function frameReadably(things) {
  const whole = wholeOf();
  const needed = things.length ? boxAround(things) : { ...whole, width: 0, height: 0 };
  // Several things may be worth a step back, but only if that brings them all into view.
  const forAll = scaleToFit(needed) * ROOM_AROUND;
  const wished = !things.length
    ? OVERVIEW
    : things.length > 2 && forAll <= OVERVIEW
      ? Math.max(forAll, CLOSE)
      : CLOSE;
  const scale = ownScale || Math.min(scaleToFit(whole), wished);
  const [width, height] = [stage.clientWidth * scale, stage.clientHeight * scale];
  const fits = (/** @type {Frame} */ box) => box.width <= width && box.height <= height;
  const box = fits(needed)
    ? needed
    : fits(boxAround([things[0]]))
      ? boxAround([things[0]])
      : boxAround([things[0].querySelector("text") ?? things[0]]);
  /** @param {number} start @param {number} length @param {number} seen @param {number} size */
  const middle = (start, length, seen, size) =>
    seen >= size
      ? size / 2
      : Math.min(Math.max(start + Math.min(length, seen) / 2, seen / 2), size - seen / 2);
  // The scene stands a margin away from the corner of its picture.
  const { e, f } = /** @type {SVGGElement} */ (picture().querySelector("g")).transform.baseVal.getItem(
    0,
  ).matrix;
  centreOn(
    middle(box.x + e, box.width, width, whole.width),
    middle(box.y + f, box.height, height, whole.height),
    scale,
  );
}

/** @param {number} right @param {number} down in pixels of the screen */
function pan(right, down) {
  centreOn(
    frame.x + frame.width / 2 + right * scaleNow(),
    frame.y + frame.height / 2 + down * scaleNow(),
    scaleNow(),
  );
}

/**
 * The point that is this far from the stage's middle stays put.
 * @param {number} factor
 */
function zoom(factor, right = 0, down = 0) {
  pan(right, down);
  ownScale = Math.max(scaleNow() / factor, LARGEST_ZOOM);
  centreOn(frame.x + frame.width / 2, frame.y + frame.height / 2, ownScale);
  pan(-right, -down);
}

const placesOnScreen = () =>
  new Map(all(".state", shown).map((state) => [state.dataset.id, state.getBoundingClientRect()]));

/**
 * States that both versions show glide from where they were, and the rest fades in.
 * @param {Map<string | undefined, DOMRect>} before
 */
function glideFrom(before) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const timing = { duration: 700, easing: "ease-in-out" };
  const now = placesOnScreen();
  for (const thing of all(`${THINGS}, .initial, .initial-dot`, shown)) {
    const [was, is] = thing.matches(".state")
      ? [before.get(thing.dataset.id), now.get(thing.dataset.id)]
      : [];
    if (was && is)
      thing.animate(
        {
          transform: [
            `translate(${(was.x - is.x) * scaleNow()}px, ${(was.y - is.y) * scaleNow()}px)`,
            "none",
          ],
        },
        timing,
      );
    else thing.animate([{ opacity: 0 }, { opacity: 0, offset: 0.6 }, {}], timing);
  }
}

// Paper gets every sheet whole, with what it leaves out, and nothing folded.
window.addEventListener("beforeprint", () => {
  const closed = all("#list .fold:not([open])");
  const notes = all("#list .omitted").map((text, i) =>
    sheets[i].appendChild(/** @type {HTMLElement} */ (text.cloneNode(true))),
  );
  for (const each of [...closed, ...all(".view details")]) each.toggleAttribute("open", true);
  for (const sheet of sheets) picture(sheet).setAttribute("viewBox", Object.values(wholeOf(sheet)).join(" "));
  const restore = () => {
    closed.forEach((each) => each.removeAttribute("open"));
    notes.forEach((each) => each.remove());
    picture().setAttribute("viewBox", Object.values(frame).join(" "));
  };
  window.addEventListener("afterprint", restore, { once: true });
});
