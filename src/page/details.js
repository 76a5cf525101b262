// @ts-check
// The panel that tells of what is chosen. Its links have a `data-key` or a `data-offset`, which page.js follows.

/** @typedef {Node | string | false | null | undefined} Part */

/** @param {string} tag @param {string} className @param {Part[]} parts */
function make(tag, className, ...parts) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...parts.flatMap((part) => part || []));
  return element;
}

/** @param {Part[]} parts @param {string} separator */
const joined = (parts, separator) =>
  parts.filter(Boolean).flatMap((part, i) => (i ? [separator, part] : [part]));

/** @param {number} version */
const versionName = (version) => (version === facts.versions.length - 1 ? "after" : "before");

/** @param {string} kind @param {string} name */
function linkTo(kind, name, text = name) {
  const link = make("a", kind, text);
  link.setAttribute(
    "href",
    `#${new URLSearchParams({ version: versionName(versionShown()), [kind]: name })}`,
  );
  link.dataset.key = `${kind} ${name}`;
  return link;
}

/** @param {string} id */
const stateLink = (id) => (stateNamed(id) ? linkTo("state", id) : id);
/** @param {number} number */
const eventLink = (number) =>
  number === NO_EVENT ? "(no event)" : linkTo("event", chart().events[number].name);

/** @param {Placed} placed */
function lineLink({ offset, line }) {
  const link = linkTo("source", String(offset), `line ${line}`);
  delete link.dataset.key;
  link.dataset.offset = String(offset);
  return link;
}

/**
 * As in "2. coin [paid] → open", above its actions and notes.
 * @param {number} number @param {Part[]} lead @param {Part[]} notes
 */
function transitionRow(number, lead, notes = []) {
  const transition = chart().transitions[number];
  const { guard, targets, actions } = transition;
  const row = make(
    "li",
    "",
    make(
      "div",
      "",
      ...lead,
      guard && " ",
      guard && make("code", "", `[${guard}]`),
      targets.length > 0 && " → ",
      ...joined(targets.map(stateLink), ", "),
    ),
    actions.length > 0 && make("pre", "", actions.join("\n")),
    make("small", "", ...joined([...notes, lineLink(transition)], "; ")),
  );
  row.dataset.transition = String(number);
  return row;
}

/** @param {number} number */
function rowWithSource(number) {
  const { source, triggers } = chart().transitions[number];
  return transitionRow(number, [stateLink(source), ": ", ...joined(triggers.map(eventLink), " ")]);
}

/** @param {State} state @param {Reaction} reaction */
function reactionRow(state, [event, number, turn, canBeTaken, note]) {
  const { source } = chart().transitions[number];
  const row = transitionRow(
    number,
    [turn > 0 && `${turn}. `, eventLink(event)],
    [source !== state.id && make("span", "", "from ", stateLink(source)), note],
  );
  row.classList.toggle("never", !canBeTaken);
  return row;
}

/** @param {State} state */
function describeState(state) {
  const behaviour = tooltipOf(stateKey(state.id)).split("\n").slice(2).join("\n");
  const where = [
    state.parent && make("span", "", "in ", stateLink(state.parent)),
    state.start && make("span", "", "starts in ", stateLink(state.start)),
    lineLink(state),
  ];
  return [
    make("h3", "", state.id),
    make("small", "", ...joined(where, "; ")),
    behaviour && make("pre", "", behaviour),
    state.remark && make("p", "", state.remark),
    make("ul", "reactions", ...state.reactions.map((reaction) => reactionRow(state, reaction))),
  ];
}

/** @param {ChartEvent} event */
function sendsOf(event) {
  const isAny = event === chart().events[ANY_EVENT];
  return chart().sends.filter((send) => send.event !== null && (isAny || standsFor(event, send.event)));
}

/** @param {Send} send */
function sendRow(send) {
  const sender =
    send.transition === undefined
      ? [stateLink(send.state)]
      : [linkTo("transition", String(send.transition), "a transition"), " of ", stateLink(send.state)];
  const what = send.event === null ? " an event whose name is computed" : ` ${send.event}`;
  return make(
    "li",
    "",
    make("div", "", ...sender, send.event !== null && !send.isCertain && " perhaps", ` ${send.verb}`, what),
    make("small", "", lineLink(send)),
  );
}

/** @param {string} heading @param {string} className @param {Part[]} rows @param {boolean} isOpen */
function foldOf(heading, className, rows, isOpen) {
  const fold = make(
    "details",
    className,
    make("summary", "", `${heading} (${rows.length})`),
    make("ul", "", ...rows),
  );
  fold.toggleAttribute("open", isOpen);
  return fold;
}

/** More senders than this are folded, so that the takers stay in view. */
const MOST_SENDERS = 4;

/** @param {ChartEvent} event */
function describeEvent(event) {
  const sends = sendsOf(event).map(sendRow);
  const computed = chart()
    .sends.filter((send) => send.event === null)
    .map(sendRow);
  const takers = takersOf(event).map(rowWithSource);
  return [
    make("h3", "", `The event ${event.name}`),
    sends.length
      ? foldOf("Sent by", "senders", sends, sends.length <= MOST_SENDERS)
      : make("h4", "", "Nothing in the chart sends it by name."),
    computed.length > 0 && foldOf("Perhaps sent under a computed name", "computed", computed, false),
    takers.length ? foldOf("Taken by", "takers", takers, true) : make("h4", "", "No state takes it."),
  ];
}

/** @param {string[]} keys @returns {Part[]} */
function describe(keys) {
  const [ids, numbers] = [namesIn(keys, "state"), namesIn(keys, "transition").map(Number)];
  const event = eventNamed(namesIn(keys, "event")[0]);
  const state = stateNamed(ids[0]);
  const now = stopInView();
  if (now && keys.length === 0) return describeStop(now);
  if (event) return describeEvent(event);
  if (state && keys.length === 1) return describeState(state);
  const here = new Set(namesIn(thingsOn(shown, keys).map(keyOf), "state"));
  const list = (/** @type {string} */ lead, /** @type {string[]} */ some) =>
    some.length > 0 && make("p", "", lead, ...joined(some.map(stateLink), ", "));
  const ghosts = keys
    .filter((key) => key.startsWith("old "))
    .map(tooltipOf)
    .filter(Boolean);
  return [
    list(
      "",
      ids.filter((id) => here.has(id)),
    ),
    list(
      "Not on this sheet: ",
      ids.filter((id) => !here.has(id)),
    ),
    numbers.length > 0 &&
      make("ul", "", ...numbers.filter((number) => chart().transitions[number]).map(rowWithSource)),
    ...ghosts.map((text) => make("div", "", make("h4", "", "In the old version"), make("pre", "", text))),
  ];
}

/** @param {string[]} keys */
function showDetails(keys) {
  const details = byId("details");
  const hadFocus = details.contains(document.activeElement);
  details.replaceChildren(...describe(keys).flatMap((part) => part || []));
  details.scrollTop = 0;
  if (hadFocus) details.focus();
}

function listEvents() {
  const named = chart().events.filter(
    (event, i) => i > ANY_EVENT || (i === ANY_EVENT && event.takers.length),
  );
  const names = named.map((event) => event.name).sort();
  byId("events").lastElementChild?.replaceChildren(...names.map((name) => linkTo("event", name)));
  byId("events").hidden = !names.length;
}
