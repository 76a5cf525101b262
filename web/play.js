// @ts-check
// Playing the chart in view, and running its tests. A run always goes the same way, so each turn runs all steps so far.
"use strict";

/** @param {State["activity"]} activity @param {Outcome | null} [test] */
function takeUp(activity, test = null) {
  state.doing?.stopper.abort();
  const isPageLoaded = state.look.isPageLoaded && state.test === test;
  update({ activity, test, selected: [], doing: null, look: { ...state.look, isPageLoaded } });
}

function startPlaying() {
  takeUp("play");
  if (!state.play?.turns.length) startAgain(state.play?.mayRunCode ?? true);
}

/** @param {boolean} mayRunCode */
function startAgain(mayRunCode) {
  update({ play: { mayRunCode, turns: [], setback: null } });
  takeTurn([]);
}

/**
 * Plays these lines after those of the last turn. They count only if all of them pass.
 * @param {string[]} added @param {() => void} [afterSuccess]
 */
function takeTurn(added, afterSuccess) {
  const { project, chart, play } = state;
  if (!project || !play) return;
  const lines = [...(play.turns.at(-1)?.lines ?? []), ...added];
  const words = ["--run", ...(play.mayRunCode ? [] : ["--no-code"]), asPath(chart)];
  const input = lines.map((line) => `${line}\n`).join("");

  const finish = (/** @type {Outcome} */ outcome) => {
    const focused = document.activeElement;
    if (outcome.status === 0) afterSuccess?.();
    update({
      doing: null,
      play:
        outcome.status === 0
          ? { ...play, turns: [...play.turns, { lines, outcome }], setback: null }
          : { ...play, setback: { added, outcome, afterSuccess } },
    });
    keepFocus(focused);
  };
  perform("Playing", (signal) => run(words, filesOf(project), signal, input), finish);
}

/**
 * A click during a turn was aimed at what that turn is about to replace.
 * @param {string} line @param {string} [id] of the field that it came from, which is emptied if it passes
 */
function playStep(line, id) {
  if (!state.doing) takeTurn([line], () => id && (field(id).value = ""));
}

/** @param {string} event */
const sendEvent = (event) => playStep(`send ${event} ${field("event-data").value}`.trim(), "event-data");
/** @param {string} guard @param {boolean} truth */
const assumeLine = (guard, truth) => `assume ${truth} ${guard}`;

/** @param {number} transition whose arrow was clicked */
function sendEventOf(transition) {
  const opening = outlookOf(state)?.events.find((each) => each.transition === transition);
  if (opening) sendEvent(opening.event);
}

/** @param {string} guard @param {boolean} truth */
function answerGuard(guard, truth) {
  const setback = state.play?.setback;
  if (setback && !state.doing) takeTurn([assumeLine(guard, truth), ...setback.added], setback.afterSuccess);
}

function stepBack() {
  const { play, doing } = state;
  if (!play || !(doing || canStepBack(play))) return;
  doing?.stopper.abort();
  const turns = doing || play.setback ? play.turns : play.turns.slice(0, -1);
  update({ doing: null, play: { ...play, turns, setback: null } });
}

/** @param {string} id of a field @param {string} lead */
function playTyped(id, lead) {
  const typed = field(id).value.trim();
  if (typed) playStep(lead + typed, id);
}

function downloadScenario() {
  const turn = state.play?.turns.at(-1);
  if (turn) download(nameOf(scenarioPathOf(state.chart)), turn.outcome.output);
}

/** The page cannot go to standard output, which has the results. */
const TEST_PAGE = "scxml-refactor tests.html";

function runTests() {
  const { project, chart } = state;
  if (!project) return;
  const words = ["--test", `--html=${TEST_PAGE}`, asPath(chart)];
  const finish = (/** @type {Outcome} */ outcome) =>
    takeUp("test", { ...outcome, output: outcome.files.get(TEST_PAGE) ?? new Uint8Array() });
  perform("Running the tests", (signal) => run(words, filesOf(project), signal), finish);
}
