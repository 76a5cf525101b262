// @ts-check
// All that the workbench knows, and what follows from it. The page, each run and each download are made from this alone.
"use strict";

/**
 * The first step is the project as it was opened. `saved` is what was last downloaded, or opened.
 * @typedef {{files: Folder, words: string[], chart: string}} Step
 * @typedef {{name: string, charts: ChartFacts[], steps: Step[], present: number, saved: Folder}} Project
 */

/**
 * What the program says of the chart in view. The parts arrive one by one, and all are dropped when that chart changes.
 * @typedef {{list?: Outcome, page?: Outcome, suggest?: Outcome, isPageLoaded?: boolean}} Look
 */

/** @typedef {{what: string, start: number, stopper: AbortController}} Job */

/**
 * The answer to the last thing that was asked. `command` can be tried again.
 * @typedef {{isGood: boolean, title: string, text?: string, outcome?: Outcome, command?: StepCommand}} Answer
 * @typedef {{words: string[], selectedAfter?: string[]}} StepCommand
 */

/**
 * An attempt has all the lines so far. `step` is the one that it adds, unless it starts the chart. `fieldId` says where that
 * was typed, and `transition` is that of the arrow that was clicked.
 * An attempt that passes is a turn. Any other, such as one that needs to know a guard, is a setback, and is forgotten at the next.
 * @typedef {{lines: string[], mayRunCode: boolean, step?: string, fieldId?: string, transition?: number}} Attempt
 * @typedef {Attempt & {outcome: Outcome}} Turn
 * @typedef {{turns: Turn[], setback: Turn | null, downloaded: Turn[], isLookingBack: boolean}} Play
 */

/**
 * @typedef {object} State
 * @property {Project | null} project
 * @property {Version[] | null} pair the old and the new version under review; beside a project, they are two of its steps
 * @property {string} chart the path of the chart in view; empty while there is a choice
 * @property {string[]} assumed options that say what the proof may assume
 * @property {string} focus the only state to draw, if any
 * @property {string[]} selected
 * @property {Look} look
 * @property {Job | null} looking the runs that fill the look
 * @property {Job | null} doing a step, an opening or a download
 * @property {Message[]} notices of the last opening or download
 * @property {Answer | null} answer
 * @property {"edit" | "play" | "test"} activity what is done with a project's chart
 * @property {Play | null} play it lasts until the chart changes
 * @property {Outcome | null} test only while that is the activity; its output is the page
 */

/** @type {Readonly<Pick<State, "activity" | "play" | "test">>} */
const NOTHING_PLAYED = { activity: "edit", play: null, test: null };

/** @type {Readonly<State>} */
const NOTHING_OPEN = {
  project: null,
  pair: null,
  chart: "",
  assumed: [],
  focus: "",
  selected: [],
  look: {},
  looking: null,
  doing: null,
  notices: [],
  answer: null,
  ...NOTHING_PLAYED,
};

/** What precedes the paths of two versions that are compared. Those of the new one are the user's own. */
const SIDES = ["../old version/", ""];

const decoded = (/** @type {Uint8Array} */ bytes) => new TextDecoder().decode(bytes);
const filesOf = (/** @type {Project} */ project) => project.steps[project.present].files;
const hasUnsavedSteps = (/** @type {State} */ { project }) =>
  project !== null && project.present > 0 && project.saved !== filesOf(project);
const statesOf = (/** @type {Look} */ look) =>
  recordsOf(look.list, "chart")[0]?.states.filter((state) => state.id !== null) ?? [];
const hasPage = (/** @type {Look} */ look) => look.page !== undefined && look.page.status < 2;
/** @param {State} s @returns {Outcome | undefined} the one whose output belongs in the frame */
const pageInView = ({ test, look }) =>
  test ? (test.output.length ? test : undefined) : hasPage(look) ? look.page : undefined;
const isBusy = (/** @type {State} */ s) =>
  Boolean(s.doing || s.looking || (pageInView(s) && !s.look.isPageLoaded));

const scenarioPathOf = (/** @type {string} */ chart) => `${chart.replace(/\.[^./]*$/, "")}.scenario`;
const canStepBack = (/** @type {Play} */ { turns, setback }) => turns.length > (setback ? 0 : 1);
/** @param {State} s @returns {Outlook | undefined} */
const outlookOf = (s) => recordsOf(s.play?.turns.at(-1)?.outcome, "outlook")[0];
const lastMomentIn = (/** @type {Turn | null | undefined} */ turn) =>
  recordsOf(turn?.outcome, "scenario").at(-1)?.moments.at(-1);
const lastMomentOf = (/** @type {State} */ s) => lastMomentIn(s.play?.turns.at(-1));
const isCodeOn = (/** @type {State} */ { play }) => (play?.setback ?? play?.turns.at(-1))?.mayRunCode ?? true;
const hasUnsavedPlay = (/** @type {State} */ { play }) =>
  play?.turns.some((turn) => turn.step && !play.downloaded.includes(turn)) ?? false;

/** @param {State} s @returns {number[]} the eventless transitions whose guards may have changed since they were tried */
function untriedOf(s) {
  const lines = s.play?.turns.at(-1)?.lines ?? [];
  const last = lines.filter((line) => !/^(in|sent|check)\s/.test(line)).at(-1) ?? "";
  return lastMomentOf(s)?.step && /^(assume|script)\s/.test(last) ? (outlookOf(s)?.eventless ?? []) : [];
}

/** A scenario takes any kind of space for the end of an event. */
const canBeSent = (/** @type {string} */ event) => !/[\s\u180e\u200b]/.test(event);

/** What is said of no one file holds for each chart of two versions, and either way round. */
const lastingNotices = (/** @type {State} */ s) => s.notices.filter((notice) => !notice.file);

/** @param {Project} project @returns {Folder} */
const filesToDownload = (project) => new Map([...filesOf(project)].filter(([path]) => !isGitMark(path)));

/**
 * The chart's file in each version. Single charts correspond whatever their names are.
 * @param {Version[]} pair @param {string} chart
 */
function counterparts(pair, chart) {
  const areSingle = pair.every((version) => version.charts.length === 1);
  return pair.map((version) => version.charts.find((each) => areSingle || each.file === chart));
}

/**
 * The charts to choose from, each with what sets it apart.
 * @param {State} s @returns {{path: string, hint: string}[]}
 */
function choicesOf({ project, pair }) {
  if (!pair) {
    const tops = new Set(topCharts(project?.charts ?? []));
    return (
      project?.charts.map((chart) => ({
        path: chart.file,
        hint: tops.has(chart) ? "" : "used by another chart",
      })) ?? []
    );
  }
  const paths = new Set(pair.flatMap((version) => version.charts.map((chart) => chart.file)));
  return [...(pair.every((version) => version.charts.length === 1) ? [pair[1].charts[0].file] : paths)].map(
    (path) => {
      const [older, newer] = counterparts(pair, path);
      return {
        path,
        hint: !older
          ? "added"
          : !newer
            ? "removed"
            : [path, ...newer.includes].every((file) => isSameIn(pair, file))
              ? "the same text"
              : "changed",
      };
    },
  );
}

/**
 * The renames of the steps so far, as a review of this chart has to be told them. It would refuse that of a state
 * which the chart did not have when it was opened, such as a new group.
 * @param {Project} project @param {string} path
 */
function renamesOf({ charts, steps, present }, path) {
  const facts = charts.find((each) => each.file === path);
  const ids = new Set(facts?.states.map((state) => state.id));
  const told = [];
  for (let i = 1; i <= present; i++) {
    const ownFiles = [path, ...(facts?.includes ?? [])];
    if (steps[i].chart !== path && ownFiles.every((file) => isSameIn(steps.slice(i - 1, i + 1), file)))
      continue;
    for (const { option, value } of renamesIn(steps[i].words)) {
      if (option === "--rename") {
        const [older, newer] = operandsOf(value);
        if (ids.has(newer) || !ids.delete(older)) continue;
        ids.add(newer);
      }
      told.push(`${option}=${value}`);
    }
  }
  return told;
}

/**
 * The files and the last words of any run that shows the chart in view.
 * @param {State} s @returns {{files: Folder, paths: string[], assumed: string[], drawing: string[]}}
 */
function subjectOf(s) {
  const assumed = s.assumed.filter((option) => option.startsWith("--engine=") || option === "--trust-code");
  if (!s.pair) {
    const files = s.project ? filesOf(s.project) : new Map();
    return {
      files,
      paths: [asPath(s.chart)],
      assumed,
      drawing: ["--view=before", ...(s.focus ? [`--focus=${s.focus}`] : [])],
    };
  }
  return {
    files: new Map(
      s.pair.flatMap((version, i) =>
        inside(SIDES[i], s.project ? version.files : withTopMarked(version.files)),
      ),
    ),
    paths: counterparts(s.pair, s.chart).map((chart, i) =>
      chart ? asPath(SIDES[i] + chart.file) : "/dev/null",
    ),
    assumed,
    drawing: ["--changes", ...(s.project ? renamesOf(s.project, s.chart) : [])],
  };
}

/**
 * Several runs read the same chart, so each message is kept once, at its gravest. The gravest come first.
 * @param {Message[]} messages
 */
function distinct(messages) {
  const rank = (/** @type {Message} */ message) => ["error", "warning", "note"].indexOf(message.severity);
  const seen = new Set();
  return [...messages]
    .sort((a, b) => rank(a) - rank(b))
    .filter(({ file, line, column, text }) => {
      const key = JSON.stringify([file?.replace(/^\.\//, ""), line, column, text]);
      return !seen.has(key) && seen.add(key);
    });
}
