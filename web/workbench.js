// @ts-check
// What the user can do. Each action changes the state by `update`, and touches nothing else that is shown.
"use strict";

let state = NOTHING_OPEN;

/** @param {Partial<State>} changes */
function update(changes) {
  const wasBusy = isBusy(state);
  state = { ...state, ...changes };
  draw(state);
  if (wasBusy && !isBusy(state)) document.dispatchEvent(new Event("settled"));
}

/** @param {string} what @returns {Job} */
const newJob = (what) => ({ what, start: performance.now(), stopper: new AbortController() });

function stop() {
  (state.doing ?? state.looking)?.stopper.abort();
}

/**
 * For any change of what is in view. Whatever was known of the old chart, or under way for it, is dropped with it.
 * @param {Partial<State>} changes
 */
async function turnTo(changes) {
  for (const job of [state.doing, state.looking]) job?.stopper.abort();
  const looking = { ...state, ...changes }.chart ? newJob("Drawing") : null;
  const isOtherChart = "chart" in changes || "project" in changes;
  update({ notices: [], ...(isOtherChart && NOTHING_PLAYED), ...changes, look: {}, looking, doing: null });
  if (!looking) return;
  const { files, paths, assumed, drawing } = subjectOf(state);

  /** @param {"list" | "page" | "suggest"} part @param {string[]} words */
  const learn = async (part, words) => {
    const outcome = await run([...assumed, ...words, ...paths], files, looking.stopper.signal);
    if (state.looking !== looking) return;
    const look = { ...state.look, [part]: outcome };
    const ids = new Set(statesOf(look).map((each) => each.id));
    update({
      look,
      ...(part === "list" && ids.size > 0 && { selected: state.selected.filter((id) => ids.has(id)) }),
    });
  };
  const isEditing = !state.pair;
  if (isEditing) await learn("list", ["--list=json"]);
  await Promise.all([learn("page", ["--html=-", ...drawing]), isEditing && learn("suggest", ["--suggest"])]);
  if (state.looking === looking) update({ looking: null });
}

/** @param {Outcome} page */
function notePageLoaded(page) {
  if (pageInView(state) === page) update({ look: { ...state.look, isPageLoaded: true } });
}

/**
 * Does one thing, in place of any other that is under way. `finish` is not called if the user has turned elsewhere.
 * @template T
 * @param {string} what @param {(signal: AbortSignal) => Promise<T>} work @param {(result: T) => unknown} finish it has to end `doing`
 */
async function perform(what, work, finish) {
  state.doing?.stopper.abort();
  const doing = newJob(what);
  update({ doing });
  const result = await work(doing.stopper.signal);
  if (state.doing === doing) finish(result);
}

const select = (/** @type {string[]} */ selected) => update({ selected });
const toggle = (/** @type {string} */ id) =>
  select(
    state.selected.includes(id) ? state.selected.filter((other) => other !== id) : [...state.selected, id],
  );
const chooseChart = (/** @type {string} */ chart) =>
  mayEndPlay()
    ? turnTo({
        chart,
        focus: "",
        selected: [],
        answer: null,
        notices: state.pair ? lastingNotices(state) : [],
      })
    : draw(state);
const decline = (/** @type {string} */ title) => update({ answer: { isGood: false, title } });

/**
 * It becomes a step exactly if the program has written a file.
 * @param {StepCommand} command
 */
function obey(command) {
  const { project, chart, doing } = state;
  if (!project || doing) return;
  const words = [...state.assumed, ...command.words, asPath(chart)];

  const finish = (/** @type {Outcome} */ outcome) => {
    const [summary] = recordsOf(outcome, "summary");
    if (recordsOf(outcome, "written").length) {
      if (!mayEndPlay()) return update({ doing: null });
      const steps = [...project.steps.slice(0, project.present + 1), { files: outcome.files, words, chart }];
      const title = !summary?.changed
        ? "Done"
        : summary.trusts_code
          ? "Done, and proved, trusting the code"
          : "Done, and proved";
      field("new-id").value = field("new-name").value = "";
      turnTo({
        project: {
          ...project,
          saved: state.project?.saved ?? project.saved,
          steps,
          present: steps.length - 1,
        },
        selected: command.selectedAfter ?? state.selected,
        focus: "",
        answer: { isGood: true, title, outcome },
      });
    } else {
      const title = outcome.isCutShort ? "Stopped" : outcome.status > 1 ? "Refused" : "Nothing was changed";
      update({ doing: null, answer: { isGood: outcome.status === 0, title, outcome, command } });
    }
    element("answer").focus();
  };
  perform("Taking the step", (signal) => run(words, filesOf(project), signal), finish);
}

/** @param {StepCommand} command @param {string} option what the proof may now assume */
function retry(command, option) {
  const stays = (/** @type {string} */ other) => other.split("=")[0] !== option.split("=")[0];
  turnTo({ assumed: [...state.assumed.filter(stays), option] });
  obey(command);
}

/** @param {1 | -1} direction */
function walkSteps(direction) {
  const { project, pair } = state;
  if (!project || pair || !project.steps[project.present + direction] || !mayEndPlay()) return;
  const present = project.present + direction;
  const { words, chart } = project.steps[Math.max(present, project.present)];
  turnTo({
    project: { ...project, present },
    chart,
    focus: "",
    answer: { isGood: true, title: direction < 0 ? "Undone" : "Redone", text: commandLine(words) },
  });
}

function reviewSteps() {
  const { project } = state;
  if (!project) return;
  const pair = [
    { name: "As it was opened", files: project.steps[0].files, charts: project.charts },
    { name: "now", files: filesOf(project), charts: project.charts },
  ];
  turnTo({ pair });
}

/**
 * What was vouched for holds for one project, so all else starts afresh too.
 * @param {Version} version @param {string} chart the one to show, if the version has it @returns {State}
 */
function editing({ name, files, charts }, chart = "") {
  const tops = topCharts(charts);
  const shown = charts.find((each) => each.file === chart) ?? (tops.length === 1 ? tops[0] : null);
  return {
    ...NOTHING_OPEN,
    project: { name, charts, steps: [{ files, words: [], chart: "" }], present: 0, saved: files },
    chart: shown?.file ?? "",
  };
}

/**
 * Of several charts none is shown at first, since its "proved" could be taken for all.
 * @param {Version[]} pair @returns {State}
 */
function reviewing(pair) {
  const choices = choicesOf({ ...NOTHING_OPEN, pair });
  return { ...NOTHING_OPEN, pair, chart: choices.length === 1 ? choices[0].path : "" };
}

function swap() {
  if (!state.pair) return;
  const swapped = reviewing([state.pair[1], state.pair[0]]);
  turnTo({
    ...swapped,
    chart: swapped.chart || state.chart,
    notices: lastingNotices(state),
  });
}

/** @param {Promise<Unread[]> | Unread[]} given */
function openGiven(given) {
  const finish = (/** @type {Opening} */ { versions, messages, scenarios }) => {
    if (scenarios && state.project && state.chart && !state.pair)
      return adoptScenarios(state.project, scenarios);
    if (!versions.length) return update({ doing: null, notices: messages });
    if ((hasUnsavedSteps(state) && !confirm("Your steps are not downloaded. Discard them?")) || !mayEndPlay())
      return update({ doing: null });
    for (const id of ["add", "new-id", "new-name", "options"]) field(id).value = "";
    turnTo({ ...(versions.length === 1 ? editing(versions[0]) : reviewing(versions)), notices: messages });
    element("name").focus();
  };
  perform("Opening", (signal) => readOpening(given, signal), finish);
}

/** @param {string} name @param {BlobPart} content */
function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { download: name, href }).click();
  setTimeout(URL.revokeObjectURL, 60000, href);
}

const stemOf = (/** @type {string} */ path) => nameOf(path).replace(/\.[^.]*$/, "");

function downloadFiles() {
  const { project, chart } = state;
  if (!project) return;
  const files = filesToDownload(project);
  const [[path, bytes]] = files;
  if (files.size === 1) download(nameOf(path), bytes);
  else download(`${stemOf(chart) || "charts"}.zip`, zipOf(files));
  update({ project: { ...project, saved: filesOf(project) } });
}

/**
 * Whoever gets the page has to see, beside its verdict, what was not compared.
 * @param {Uint8Array} page @param {Message[]} notes
 */
function withNotes(page, notes) {
  const lines = notes.map(({ text }) => `<br>${make("strong", text).outerHTML}`).join("");
  return decoded(page).replace(/<p id="summary">[^<]*/, (verdict) => verdict + lines);
}

/** @param {"svg" | "html"} format */
function downloadPicture(format) {
  if (state.doing) return;
  if (state.activity === "play" && lastMomentOf(state) && format === "html") return downloadPlayedPage();
  if (state.test && format === "html") return download(`${stemOf(state.chart)}.html`, state.test.output);
  const { files, paths, assumed, drawing } = subjectOf(state);
  const notes =
    state.pair && format === "html"
      ? lastingNotices(state).filter(({ severity }) => severity !== "error")
      : [];
  const finish = (/** @type {Outcome} */ outcome) => {
    const { status, output } = outcome;
    if (status < 2)
      download(`${stemOf(state.chart)}.${format}`, notes.length ? withNotes(output, notes) : output);
    update({
      doing: null,
      notices: distinct([
        ...state.notices.filter((notice) => notice.severity !== "error"),
        ...recordsOf(outcome, "message"),
      ]),
    });
  };
  perform(
    "Drawing",
    (signal) => run([...assumed, `--${format}=-`, ...drawing, ...paths], files, signal),
    finish,
  );
}

/** @param {string} option @param {(id: string) => string} value @param {string[]} [selectedAfter] */
function obeyForEach(option, value = asOperand, selectedAfter) {
  obey({ words: ["-i", ...state.selected.flatMap((id) => [option, value(id)])], selectedAfter });
}

/** @param {"--group" | "--rename"} option */
function giveId(option) {
  const id = field("new-id").value.trim();
  if (!id) return decline("Type the new id first"), field("new-id").focus();
  const members = state.selected.map(asOperand);
  obey({
    words: [
      "-i",
      option,
      option === "--group" ? `${asOperand(id)}=${members}` : `${members[0]}=${asOperand(id)}`,
    ],
    selectedAfter: [id],
  });
}

function giveName() {
  const [option, ...older] = field("old-name").value.split(" ");
  const newer = field("new-name").value.trim();
  if (!option) return decline("There is no event or variable to rename");
  if (!newer) return decline("Type the new name first"), field("new-name").focus();
  obey({ words: ["-i", option, `${asOperand(older.join(" "))}=${asOperand(newer)}`] });
}

function addTypedState() {
  const id = field("add").value.trim();
  if (!id) return;
  const states = statesOf(state.look);
  if (!states.some((each) => each.id === id))
    return decline(states.length ? `No state has the id '${id}'` : "The chart has not been read");
  field("add").value = "";
  update({ selected: [...state.selected.filter((other) => other !== id), id], answer: null });
}

function obeyTypedOptions() {
  const words = wordsOf(field("options").value);
  if (words?.length) obey({ words });
  else decline(words ? "Type the options first" : "A quote is not closed");
}

/**
 * Keys and drops also arrive inside the frame.
 * @param {Document} page
 */
function listenOn(page) {
  page.addEventListener("dragover", (event) => event.preventDefault());
  page.addEventListener("drop", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    openGiven(unreadOfDrop(event.dataTransfer));
  });
  page.addEventListener("keydown", (event) => {
    const key = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
    const target = /** @type {HTMLInputElement} */ (event.target);
    if (!["z", "y"].includes(key) || (target.matches("input") && target.value && target.type !== "checkbox"))
      return;
    event.preventDefault();
    const direction = key === "y" || event.shiftKey ? 1 : -1;
    if (state.activity === "edit") walkSteps(direction);
    else if (state.activity === "play" && direction < 0) stepBack();
  });
}

/** @type {Record<string, () => unknown>} */
const clicks = {
  undo: () => walkSteps(-1),
  redo: () => walkSteps(1),
  review: reviewSteps,
  swap,
  back: () => turnTo(state.project || !state.pair ? { pair: null } : editing(state.pair[1], state.chart)),
  stop,
  "draw-again": () => turnTo({}),
  "draw-one": () => turnTo({ focus: state.selected[0] }),
  "draw-all": () => turnTo({ focus: "" }),
  "get-chart": downloadFiles,
  "get-svg": () => downloadPicture("svg"),
  "get-html": () => downloadPicture("html"),
  group: () => giveId("--group"),
  rename: () => giveId("--rename"),
  ungroup: () => obeyForEach("--ungroup", asOperand, []),
  move: () => obeyForEach("--move", (id) => `${asOperand(id)}=${asOperand(field("parent").value)}`),
  fold: () => obeyForEach("--fold-actions"),
  unfold: () => obeyForEach("--unfold-actions"),
  readable: () => obey({ words: ["-i", "--readable"], selectedAfter: [] }),
  "do-edit": () => takeUp("edit"),
  "do-play": startPlaying,
  "do-test": runTests,
  "step-back": stepBack,
  "last-step": returnToLastStep,
  "start-again": () => startAgain(isCodeOn(state)),
  "no-code": () => startAgain(!field("no-code").checked),
  "get-scenario": downloadScenario,
};
for (const [id, action] of Object.entries(clicks)) element(id).addEventListener("click", action);
for (const [id, action] of Object.entries({
  adding: addTypedState,
  naming: giveName,
  typing: obeyTypedOptions,
  waiting: () => playTyped("duration", "wait "),
  stepping: () => playTyped("typed-step", ""),
}))
  element(id).addEventListener("submit", (event) => (event.preventDefault(), action()));

for (const dialogue of [field("files"), field("folder")]) {
  for (const opener of document.querySelectorAll(`.open-${dialogue.id}`))
    opener.addEventListener("click", () => dialogue.click());
  dialogue.addEventListener("change", () => {
    if (dialogue.files?.length) openGiven(unreadOfDialogue([...dialogue.files]));
    dialogue.value = "";
  });
}
for (const { id: chart } of document.querySelectorAll('script[data-sample][id$=".scxml"]')) {
  const names = Array.from(document.querySelectorAll(`script[data-sample="${chart}"]`), (each) => each.id);
  element("samples").append(
    button(chart, () => openGiven(names.map((name) => unreadFile(new File([embedded(name)], name))))),
  );
}
field("charts").addEventListener("change", () => chooseChart(field("charts").value));
field("add").addEventListener("input", (event) => {
  const isPicked = !(event instanceof InputEvent) || event.inputType === "insertReplacementText";
  if (isPicked) addTypedState();
});
field("event-data").addEventListener("input", () => draw(state));
field("new-id").addEventListener(
  "keydown",
  (event) => event.key === "Enter" && giveId(state.selected.length > 1 ? "--group" : "--rename"),
);
element("assumptions").addEventListener("change", () => {
  const ticked = assumptionBoxes().filter((box) => box.checked);
  turnTo({ assumed: [field("engine"), ...ticked].map((control) => control.value).filter(Boolean) });
});
window.addEventListener(
  "beforeunload",
  (event) => (hasUnsavedSteps(state) || hasUnsavedPlay(state)) && event.preventDefault(),
);
setInterval(() => isBusy(state) && drawProgress(state), 1000);
listenOn(document);
draw(state);
