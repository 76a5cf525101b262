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
  if (!state.play) update({ play: { turns: [], setback: null, downloaded: [], isLookingBack: false } });
  if (!state.play?.turns.length) startAgain(isCodeOn(state));
}

/**
 * It is a turn like any other, so it can be taken back. Earlier scenarios stay, unless they would now go another way.
 * @param {boolean} mayRunCode
 */
function startAgain(mayRunCode) {
  const last = state.play?.turns.at(-1);
  const lines = last?.mayRunCode === mayRunCode ? last.lines : [];
  attempt({ lines: lines.slice(0, lines.map(beginsScenario).lastIndexOf(true) + 1), mayRunCode });
}

const beginsScenario = (/** @type {string} */ line) => /^scenario(\s|$)/.test(line);

/** @param {Project} project @param {Attempt} attempt @param {string[]} words @param {AbortSignal} signal */
function runAttempt(project, { lines, mayRunCode }, words, signal) {
  const input = lines.map((line) => `${line}\n`).join("");
  return run(["--run", ...(mayRunCode ? [] : ["--no-code"]), ...words], filesOf(project), signal, input);
}

/**
 * A `script` or an `assume` comes before the start, unless another step has come first. The run's own last line will do.
 * @returns {string[]} those of the last turn, after which the chart has started
 */
function startedLines() {
  const last = state.play?.turns.at(-1);
  if (!last || lastMomentIn(last)?.step) return last?.lines ?? [];
  return [...last.lines, decoded(last.outcome.output).match(/(?:^|\n)(in .*)\n$/)?.[1] ?? "wait 0s"];
}

/** @param {Attempt} wish */
function attempt(wish) {
  const { project, chart } = state;
  if (!project) return;

  const work = async (/** @type {AbortSignal} */ signal) => {
    const tried = async (/** @type {Attempt} */ each) => ({
      ...each,
      outcome: await runAttempt(project, each, [asPath(chart)], signal),
    });
    const turn = await tried(wish);
    const { step = "" } = wish;
    // A first script may need the chart's data, which is not there before the start.
    const isTooEarly =
      /^script\s/.test(step) && turn.outcome.status !== 0 && lastMomentIn(turn)?.step?.startsWith("script");
    return isTooEarly && !lastMomentOf(state)?.step
      ? tried({ ...wish, lines: [...startedLines(), step] })
      : turn;
  };
  const finish = (/** @type {Turn} */ turn) => {
    const { play } = state;
    const { outcome, transition, fieldId } = turn;
    const focused = document.activeElement;
    const hasPassed =
      outcome.status === 0 && (transition === undefined || lastMomentIn(turn)?.taken.includes(transition));
    if (hasPassed && fieldId) field(fieldId).value = "";
    const changes = hasPassed ? { turns: [...(play?.turns ?? []), turn], setback: null } : { setback: turn };
    update({ doing: null, play: play && { ...play, ...changes } });
    keepFocus(focused);
  };
  perform("Playing", work, finish);
}

/**
 * A click during a turn was aimed at what that turn is about to replace.
 * @param {string} step @param {Partial<Attempt>} [details]
 */
function playStep(step, details) {
  const last = state.play?.turns.at(-1);
  const lines = [...(last?.lines ?? []), step];
  if (!state.doing) attempt({ lines, mayRunCode: last?.mayRunCode ?? isCodeOn(state), step, ...details });
}

/** @param {string} event @param {number} [transition] that it has to take */
const sendEvent = (event, transition) =>
  playStep(`send ${event} ${field("event-data").value}`.trim(), { fieldId: "event-data", transition });

/** After any event, the guards of eventless transitions are tried again. */
const ANY_EVENT = "anything";

/** @param {number} transition whose arrow was clicked */
function sendEventOf(transition) {
  const own =
    outlookOf(state)?.events.filter((each) => each.transition === transition && canBeSent(each.event)) ?? [];
  sendEvent((own.find((each) => each.is_taken !== false) ?? own[0])?.event ?? ANY_EVENT, transition);
}

/** @param {string} guard @param {boolean} truth */
function flipGuard(guard, truth) {
  const step = `assume ${truth} ${guard}`;
  playStep(step, { lines: [...startedLines(), step] });
}

/**
 * The answer goes just before what has raised the question: the start, or the step.
 * @param {string} guard @param {boolean} truth
 */
function answerGuard(guard, truth) {
  const setback = state.play?.setback;
  if (!setback || state.doing) return;
  const { lines, step } = setback;
  const answer = `assume ${truth} ${guard}`;
  if (!step || !lastMomentIn(setback)?.step) return attempt({ ...setback, lines: [...lines, answer] });
  const earlier = lines.slice(0, -1);
  const started = startedLines();
  attempt({ ...setback, lines: [...(earlier.length < started.length ? started : earlier), answer, step] });
}

function stepBack() {
  const { play, doing } = state;
  if (!play || play.isLookingBack || !(doing || canStepBack(play))) return;
  doing?.stopper.abort();
  const turns = doing || play.setback ? play.turns : play.turns.slice(0, -1);
  update({ doing: null, play: { ...play, turns, setback: null } });
}

/** @param {boolean} isLookingBack whether the frame shows an earlier step */
function noteLookingBack(isLookingBack) {
  if (state.play && state.play.isLookingBack !== isLookingBack)
    update({ play: { ...state.play, isLookingBack } });
}

const mayEndPlay = () =>
  !hasUnsavedPlay(state) || confirm("What you have played is not downloaded. Discard it?");

/** @param {string} id of a field @param {string} lead */
function playTyped(id, lead) {
  const typed = field(id).value.trim();
  if (typed) playStep(lead + typed, { fieldId: id });
}

/**
 * The file's bytes, and then the text in their encoding and with their line ends. UTF-16 shows in the first two.
 * @param {Uint8Array} file @param {string} text
 */
function appended(file, text) {
  const [isBigEndian, isLittleEndian] = [[0, 0xfe].includes(file[0]), file[0] === 0xff || file[1] === 0];
  const before = new TextDecoder(isBigEndian ? "utf-16be" : isLittleEndian ? "utf-16le" : "utf-8").decode(
    file,
  );
  const added = `${before.endsWith("\n") ? "" : "\n"}\n${text}`.replaceAll(
    "\n",
    before.includes("\r\n") ? "\r\n" : "\n",
  );
  if (!isBigEndian && !isLittleEndian) return new Blob([file, added]);
  const units = new DataView(new ArrayBuffer(2 * added.length));
  for (let i = 0; i < added.length; i++) units.setUint16(2 * i, added.charCodeAt(i), isLittleEndian);
  return new Blob([file, units]);
}

/** It has the name of the project's file, so it has to be able to take its place. */
function downloadScenario() {
  const { project, chart, play } = state;
  const turn = play?.turns.at(-1);
  if (!project || !play || !turn) return;
  const path = scenarioPathOf(chart);
  const [file, played] = [filesOf(project).get(path), decoded(turn.outcome.output)];
  const title = file?.length && !beginsScenario(played.replace(/^#.*\n/, "")) ? "scenario\n" : "";
  download(nameOf(path), file?.length ? appended(file, title + played) : played);
  update({ play: { ...play, downloaded: play.turns } });
}

function downloadPlayedPage() {
  const { project, chart, play } = state;
  const turn = play?.turns.at(-1);
  if (!project || !turn) return;
  const finish = (/** @type {Outcome} */ outcome) => {
    const page = outcome.files.get(TEST_PAGE);
    if (page) download(`${stemOf(chart)}.html`, page);
    update({ doing: null, notices: page ? state.notices : recordsOf(outcome, "message") });
  };
  perform(
    "Drawing",
    (signal) => runAttempt(project, turn, [`--html=${TEST_PAGE}`, asPath(chart)], signal),
    finish,
  );
}

/**
 * Scenarios that are opened alone are those of the chart in view.
 * @param {Project} project @param {Item} item
 */
function adoptScenarios(project, { name, files }) {
  const path = scenarioPathOf(state.chart);
  const adopted = new Map([...filesOf(project), [path, files.get(name) ?? new Uint8Array()]]);
  const steps = project.steps.map((step, i) => (i === project.present ? { ...step, files: adopted } : step));
  const saved = project.saved === filesOf(project) ? adopted : project.saved;
  const notices = [
    remark("note", `'${name}' now holds the scenarios of '${state.chart}'. "Test" runs them.`),
  ];
  update({ doing: null, project: { ...project, steps, saved }, notices });
  if (state.activity === "test") runTests();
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
