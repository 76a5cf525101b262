// @ts-check
// Draws the page from the state. Users' text is shown only as text. Events go to the functions of workbench.js.
"use strict";

/** @template {HTMLElement} [T=HTMLElement] @param {string} id */
const element = (id) => /** @type {T} */ (document.getElementById(id));
const field = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (element(id));
const assumptionBoxes = () => Array.from(element("assumptions").querySelectorAll("input"));
const engineOptions = () =>
  Array.from(element("engine").querySelectorAll("option"), (option) => option.value);

/** @param {string} kind a tag, and perhaps a class, as in "p.faint" @param {(string | Node)[]} children */
function make(kind, ...children) {
  const [tag, className] = kind.split(".");
  const made = Object.assign(document.createElement(tag), className && { className });
  made.append(...children);
  return made;
}

/** @param {string} label @param {() => unknown} action */
function button(label, action) {
  const made = make("button", label);
  made.addEventListener("click", action);
  return made;
}

/** @type {Map<string, unknown[]>} */
const lastInputs = new Map();

/**
 * An element is filled anew only when its inputs change, so that it keeps its focus and its scrolling.
 * @param {string} id @param {unknown[]} inputs @param {() => (string | Node)[]} children
 */
function fill(id, inputs, children) {
  if (lastInputs.get(id)?.every((input, i) => input === inputs[i])) return false;
  lastInputs.set(id, inputs);
  element(id).replaceChildren(...children());
  return true;
}

/** @param {Message} message @param {string} chart it goes without saying */
function messageView({ severity, file, line, text, excerpt }, chart) {
  const place = [
    file && file !== asPath(chart) ? file.replace(SIDES[0], "the old ") : "",
    line ? `line ${line}` : "",
  ]
    .filter(Boolean)
    .join(", ");
  const label = make("strong", severity[0].toUpperCase() + severity.slice(1));
  return make(
    `div.${severity}`,
    make("p", label, place ? ` (${place}): ` : ": ", text),
    ...(excerpt ? [make("code", excerpt)] : []),
  );
}

/** @param {Summary} summary */
function summaryView({ before, after, text }) {
  if (!before || !after) return [make("p", text)];
  const names = /** @type {(keyof Figures)[]} */ (Object.keys(before)).filter(
    (name) => before[name] !== after[name],
  );
  return names.length
    ? [make("p", names.map((name) => `${name} ${before[name]} → ${after[name]}`).join(", "))]
    : [];
}

/** @param {Answer} answer @param {State} s */
function answerView({ isGood, title, text, outcome, command }, s) {
  const messages = recordsOf(outcome, "message");
  const written = recordsOf(outcome, "written").map((record) => record.file);
  const known = [...assumptionBoxes().map((box) => box.value), ...engineOptions()];
  const remedies = [...new Set(messages.flatMap((message) => message.options))].filter(
    (option) => known.includes(option) && !s.assumed.includes(option),
  );
  return [
    make(isGood ? "h3.good" : "h3.bad", title),
    ...(command
      ? remedies.map((option) => button(`Try again with ${option}`, () => retry(command, option)))
      : []),
    ...(text ? [make("p", text)] : []),
    ...recordsOf(outcome, "summary").flatMap(summaryView),
    ...(written.some((path) => path !== asPath(s.chart))
      ? [make("p", `Written: ${written.join(", ")}`)]
      : []),
    ...messages.map((message) => messageView(message, s.chart)),
    ...(outcome?.output.length ? [make("pre", decoded(outcome.output))] : []),
  ];
}

/** @param {Offer} offer */
function offerView({ command, name, members, reason, gain }) {
  const named =
    members.length > 4
      ? `${members.slice(0, 2).join(", ")} and ${members.length - 2} more`
      : members.join(", ");
  return make(
    "li",
    make("strong", members.length ? `Group ${name}` : `Fold the actions of ${name}`),
    make("p", `${named && `${named}: `}${reason}; ${gain}`),
    button("Show", () => select(members.length ? members : [name])),
    " ",
    button("Take", () => obey({ words: ["-i", ...command], selectedAfter: [name] })),
  );
}

/** @param {State} s */
function drawHeader(s) {
  const { project, pair } = s;
  fill("charts", [project?.charts, pair], () => [
    Object.assign(new Option("Choose a chart", ""), { disabled: true }),
    ...choicesOf(s).map(({ path }) => new Option(path, path)),
  ]);
  const hasChoice = element("charts").children.length > 2;
  field("charts").value = s.chart;
  element("charts").hidden = !hasChoice;
  element("name").textContent = pair
    ? `${pair[0].name} → ${pair[1].name}`
    : hasChoice
      ? (project?.name ?? "")
      : s.chart;
  field("undo").disabled = field("review").disabled = !project?.present;
  field("redo").disabled = !project || project.present === project.steps.length - 1;
  element("swap").hidden = project !== null;
  element("back").textContent = project ? "Back to editing" : "Edit the new version";
  element("get-chart").textContent =
    project && filesToDownload(project).size > 1 ? "All files (ZIP)" : "Chart";
  element("get-chart").hidden = s.activity === "play";
  element("get-scenario").hidden = s.activity !== "play";
  field("get-svg").disabled = !s.chart;
  field("get-html").disabled = !s.chart || s.test?.output.length === 0;
  element("activities").hidden = !s.chart;
  element("do-test").hidden = !project || !filesOf(project).has(scenarioPathOf(s.chart));
  for (const each of element("activities").children)
    each.setAttribute("aria-pressed", String(each.id === `do-${s.activity}`));
  element("undoing").hidden = s.activity !== "edit";
}

/** @param {State} s */
function drawProgress(s) {
  const job = s.doing ?? s.looking;
  const seconds = job ? Math.floor((performance.now() - job.start) / 1000) : 0;
  const what =
    s.doing?.what ??
    (!s.pair && !s.look.list ? "Reading the chart" : s.look.page ? "Looking for suggestions" : job?.what);
  element("progress").textContent = job ? `${what}…` : "";
  element("seconds").textContent = seconds ? `${seconds} s` : "";
  element("working").classList.toggle("is-on", job !== null);
  document.body.setAttribute("aria-busy", String(isBusy(s)));
}

/** @param {State} s */
function drawSelection({ selected, look }) {
  const states = statesOf(look);
  const compounds = states.filter((each) => each.has_children).map((each) => each.id ?? "");
  fill("selected", [selected], () =>
    selected.map((id) =>
      Object.assign(
        button(`${id} ×`, () => (toggle(id), field("add").focus())),
        { ariaLabel: `Deselect ${id}` },
      ),
    ),
  );
  fill("ids", [look.list], () => states.map((each) => new Option(each.id ?? "")));
  fill("parent", [look.list, selected], () => [
    new Option("the top level", ""),
    ...compounds.filter((id) => !selected.includes(id)).map((id) => new Option(id, id)),
  ]);
  element("select-hint").hidden = selected.length > 0;
  element("for-some").hidden = selected.length === 0;
  for (const control of element("for-some").querySelectorAll(".for-one"))
    control.toggleAttribute("hidden", selected.length !== 1);
  element("ungroup").hidden = !compounds.includes(selected[0]);
}

/**
 * The events and variables, each with the option that renames it.
 * @param {Outcome | undefined} list
 */
function namesView(list) {
  /** @type {Record<"events" | "data", {name: string}[]>} */
  const { events, data } = list?.output.length ? JSON.parse(decoded(list.output)) : { events: [], data: [] };
  const group = (
    /** @type {string} */ label,
    /** @type {string} */ option,
    /** @type {{name: string}[]} */ names,
  ) => {
    const choices = names
      .filter(({ name }) => name !== "*")
      .map(({ name }) => new Option(name, `${option} ${name}`));
    return choices.length ? [Object.assign(make("optgroup", ...choices), { label })] : [];
  };
  return [...group("Events", "--rename-event", events), ...group("Variables", "--rename-data", data)];
}

/** @param {State} s */
function drawPanel(s) {
  const { project, look, answer } = s;
  drawSelection(s);
  fill("old-name", [look.list], () => namesView(look.list));
  const offers = recordsOf(look.suggest, "offer");
  fill("suggestions", [look.suggest], () => offers.map(offerView));
  element("no-suggestion").textContent = !look.suggest
    ? "Looking…"
    : look.suggest.status
      ? "There are none, for the reason above the chart."
      : "No group or fold would clearly help.";
  element("no-suggestion").hidden = offers.length > 0;
  field("engine").value = s.assumed.find((option) => engineOptions().includes(option)) ?? "";
  for (const box of assumptionBoxes()) box.checked = s.assumed.includes(box.value);
  fill("answer", [answer], () => (answer ? answerView(answer, s) : []));
  const [steps, present] = [project?.steps.slice(1) ?? [], project?.present ?? 0];
  element("history").hidden = steps.length === 0;
  if (
    fill("steps", [project?.steps, present], () =>
      steps.map((step, i) => make(i < present ? "li" : "li.undone", make("code", commandLine(step.words)))),
    )
  )
    element("steps").children[Math.max(present - 1, 0)]?.scrollIntoView({ block: "nearest" });
}

/**
 * What the frame was last told, or has last told.
 * @type {string[] | null}
 */
let selectedInFrame = null;
let isTellingFrame = false;

/**
 * Each page gets a frame of its own, so that nothing of an earlier one can be seen or heard.
 * @param {Outcome} page @param {boolean} isEditing
 */
function frameFor(page, isEditing) {
  const frame = Object.assign(document.createElement("iframe"), {
    id: "viewer",
    title: "The chart",
    srcdoc: decoded(page.output),
  });
  frame.addEventListener("load", () => {
    const inner = frame.contentDocument;
    if (!inner) return;
    listenOn(inner);
    inner.body.classList.toggle("is-framed", isEditing);
    if (isEditing) frame.contentWindow?.dispatchEvent(new Event("resize"));
    inner.addEventListener("choice", (event) => {
      if (isEditing && !isTellingFrame)
        select((selectedInFrame = /** @type {CustomEvent<string[]>} */ (event).detail));
    });
    inner.addEventListener("pick", (event) => sendEventOf(/** @type {CustomEvent<number>} */ (event).detail));
    inner.addEventListener("step", (event) =>
      noteLookingBack(isEditing && /** @type {CustomEvent} */ (event).detail.isEarlier),
    );
    [selectedInFrame, playedInFrame] = [null, {}];
    notePageLoaded(page);
  });
  return frame;
}

/** @param {"reveal" | "play"} name of an event that src/page listens for @param {unknown} detail */
function tellFrame(name, detail) {
  isTellingFrame = true;
  /** @type {HTMLIFrameElement} */ (element("viewer")).contentDocument?.dispatchEvent(
    new CustomEvent(name, { detail }),
  );
  isTellingFrame = false;
}

/**
 * It stands in for the picture until that is there.
 * @param {State} s
 */
function drawOutline(s) {
  const { chart, look, selected } = s;
  const active = (s.activity === "play" && lastMomentOf(s)?.active) || [];
  const states = statesOf(look);
  element("stand-in").hidden = !chart || hasPage(look) || s.test !== null;
  element("no-picture").hidden = !look.page;
  element("outline-hint").hidden = states.length === 0;
  element("draw-one").hidden = selected.length !== 1 || states.length === 0;
  fill("outline", [look.list], () =>
    states.map(({ id, depth }) => {
      const entry = button(id ?? "", () => toggle(id ?? ""));
      entry.style.marginLeft = `${depth - 1}em`;
      return entry;
    }),
  );
  for (const entry of element("outline").children) {
    entry.setAttribute("aria-pressed", String(selected.includes(entry.textContent ?? "")));
    entry.setAttribute("aria-current", String(active.includes(entry.textContent ?? "")));
  }
}

/** @param {State} s */
function drawMain(s) {
  const { look, pair } = s;
  const page = pageInView(s);
  // The page of the tests has their failures.
  const runs = [look.list, look.page, look.suggest, s.test && s.test.status > 1 ? s.test : undefined];
  fill("messages", [s.notices, ...runs], () =>
    distinct([...s.notices, ...runs.flatMap((outcome) => recordsOf(outcome, "message"))]).map((message) =>
      messageView(message, pair ? "" : s.chart),
    ),
  );
  element("choice").hidden = Boolean(s.chart) || !(s.project || pair);
  fill("choices", [s.project?.charts, pair], () =>
    choicesOf(s).map(({ path, hint }) =>
      make(
        "li",
        button(path, () => (chooseChart(path), field("charts").focus())),
        " ",
        make("span.faint", hint),
      ),
    ),
  );
  element("focused").hidden = !s.focus || pair !== null;
  element("focus").textContent = s.focus;
  drawOutline(s);
  const isEditable = !pair && !s.test;
  fill("picture", [page], () => (page ? [frameFor(page, isEditable)] : []));
  if (!look.isPageLoaded || !isEditable) return;
  tellFrameOfPlay(s);
  if (selectedInFrame !== s.selected) tellFrame("reveal", (selectedInFrame = s.selected));
}

/** @param {State} s */
function draw(s) {
  document.body.dataset.mode = s.pair ? "review" : s.project ? "edit" : "start";
  element("panel").hidden = !s.chart || s.activity !== "edit";
  element("playing").hidden = s.activity !== "play";
  drawHeader(s);
  drawProgress(s);
  drawPanel(s);
  drawPlaying(s);
  drawMain(s);
}
