// @ts-check
// Finding states, events, and transitions by their guards and actions, on every sheet of the version shown.

const search = /** @type {HTMLInputElement} */ (byId("search"));

/** @returns {string[]} keys: first what has just that name, then what starts with it, then the rest */
function findMatches() {
  const typed = search.value.trim();
  const wanted = typed.toLowerCase();
  const { states, events, transitions } = chart();
  /** @param {string} name */
  const rank = (name) =>
    [
      name === typed,
      name.toLowerCase() === wanted,
      name.toLowerCase().startsWith(wanted),
      name.toLowerCase().includes(wanted),
    ].indexOf(true);
  const named = [
    ...states.map(({ id }) => ({ key: stateKey(id), rank: rank(id) })),
    ...events.slice(ANY_EVENT + 1).map(({ name }) => ({ key: `event ${name}`, rank: rank(name) })),
  ];
  const byName = named.filter((each) => each.rank >= 0).sort((a, b) => a.rank - b.rank);
  const byCode = transitions.flatMap(({ triggers, guard, actions }, i) =>
    triggers.length && rank([guard, ...actions].join(" ")) >= 0 ? [transitionKey(i)] : [],
  );
  return wanted ? [...byName.map((each) => each.key), ...byCode] : [];
}

/** @param {string[]} keys @returns {string[]} the same, with the transitions that take an event in its place */
const drawnKeys = (keys) =>
  keys.flatMap((key) => {
    const event = eventNamed(namesIn([key], "event")[0]);
    return event ? takersOf(event).map(transitionKey) : key;
  });

/** @param {string[]} chosen keys */
function markMatches(chosen) {
  const matches = findMatches();
  all(".match").forEach((thing) => thing.classList.remove("match"));
  thingsOn(shown, drawnKeys(matches)).forEach((thing) => thing.classList.add("match"));
  const place = chosen.length === 1 ? matches.indexOf(chosen[0]) + 1 : 0;
  byId("found").textContent = place
    ? `${place} of ${matches.length}`
    : search.value.trim() && `${matches.length} found`;
}
