// @ts-check
// Draws the controls for playing. What has happened is shown by the page in the frame. Events go to play.js.
"use strict";

const [MOST_TIMERS, MOST_COMMENTS] = [5, 5];

/** @param {Outlook["events"]} events */
function eventButtons(events) {
  const firsts = events.filter(({ event }, i) => events.findIndex((each) => each.event === event) === i);
  return firsts.map(({ event, takes_anything }) => {
    const made = button(takes_anything === null ? `${event} ?` : event, () => sendEvent(event));
    made.classList.toggle("is-barred", takes_anything === false);
    if (takes_anything === null) made.title = "You will be asked about a guard";
    if (takes_anything === false) made.title = "Without data, no guard lets it through";
    if (!canBeSent(event))
      Object.assign(made, {
        disabled: true,
        title: "A scenario cannot name an event that has a space in it",
      });
    return made;
  });
}

function retryButton() {
  const made = button("Try the eventless transitions again", () => sendEvent(ANY_EVENT));
  made.title = `They are tried only after an event, so this sends '${ANY_EVENT}'`;
  return made;
}

/** @param {Outlook["timers"]} timers */
function timerButtons(timers) {
  return [
    ...timers
      .slice(0, MOST_TIMERS)
      .map(({ event, left }) => button(`Wait ${left} for ${event}`, () => playStep(`wait ${left}`))),
    ...(timers.length > MOST_TIMERS ? [make("p.faint", `and ${timers.length - MOST_TIMERS} more`)] : []),
  ];
}

/** @param {Outlook["assumptions"][number]} assumption */
function assumptionView({ guard, truth }) {
  const flip = button(`Make it ${!truth}`, () => flipGuard(guard, !truth));
  return make("div.row", make("span", make("code", guard), ` is ${truth}`), flip);
}

/**
 * The lines of standard input are not the user's, so their numbers would say nothing.
 * @param {Outcome | undefined} outcome @param {State} s
 */
function playMessages(outcome, s) {
  const files = s.project ? filesOf(s.project) : new Map();
  const isPlaced = (/** @type {Message} */ { file }) => files.has(file?.replace(/^\.\//, ""));
  return recordsOf(outcome, "message").map((message) =>
    messageView(isPlaced(message) ? message : remark(message.severity, message.text), s.chart),
  );
}

/** @param {Turn} setback that has passed, but not by the arrow that was clicked */
function detourView(setback) {
  const comments = lastMomentIn(setback)?.comments ?? [];
  return [
    make("h3.bad", "Nothing was sent"),
    make("p", make("code", setback.step ?? ""), " would not take that arrow. This would happen instead:"),
    ...comments.slice(0, MOST_COMMENTS).map((comment) => make("p", make("code", comment))),
    button("Send it anyway", () => attempt({ ...setback, transition: undefined })),
  ];
}

/** @param {Turn} setback @param {State} s */
function setbackView(setback, s) {
  const { step, outcome } = setback;
  if (outcome.status === 0) return detourView(setback);
  const occasion = step ? make("code", step) : "the start";
  const [question] = recordsOf(outcome, "question");
  if (!question) return [make("h3.bad", "Stopped at ", occasion), ...playMessages(outcome, s)];
  return [
    make("h3", "Does this guard hold?"),
    make("p", make("code", question.guard)),
    make("p.faint", "It comes up at ", occasion, ` (${question.cause}).`),
    ...[true, false].map((truth) =>
      button(truth ? "True" : "False", () => answerGuard(question.guard, truth)),
    ),
  ];
}

/**
 * A turn replaces the buttons. The keyboard then goes on at the question, or at the like of the button that it was on.
 * @param {Element | null} former
 */
function keepFocus(former) {
  const [answer] = element("setback").querySelectorAll("button");
  const events = [...element("event-buttons").querySelectorAll("button")];
  if (answer) answer.focus();
  else if (state.play?.setback) element("setback").scrollIntoView({ block: "nearest" });
  else if (!former?.isConnected)
    (events.find((each) => each.textContent === former?.textContent) ?? element("event-buttons")).focus({
      preventScroll: true,
    });
}

/** @param {State} s */
function drawPlaying(s) {
  const { play } = s;
  const outcome = play?.turns.at(-1)?.outcome;
  const outlook = outlookOf(s);
  const now = lastMomentOf(s);
  fill("event-buttons", [outlook], () => [
    ...(untriedOf(s).length ? [retryButton()] : []),
    ...eventButtons(outlook?.events ?? []),
  ]);
  element("no-event").textContent = !now
    ? "The chart has not started."
    : now.has_ended
      ? "The chart has ended."
      : "No active state takes an event.";
  element("no-event").hidden = element("event-buttons").children.length > 0;
  element("clock").textContent = now ? `: ${now.time}` : "";
  fill("timers", [outlook], () => timerButtons(outlook?.timers ?? []));
  fill("assumed", [outlook], () => outlook?.assumptions.map(assumptionView) ?? []);
  element("guards").hidden = !outlook?.assumptions.length;
  fill("play-messages", [outcome], () => playMessages(outcome, s));
  fill("setback", [play?.setback], () => (play?.setback ? setbackView(play.setback, s) : []));
  field("step-back").disabled = !play || play.isLookingBack || !canStepBack(play);
  element("looking-back").hidden = !play?.isLookingBack;
  for (const id of ["controls", "setback"])
    element(id).toggleAttribute("inert", play?.isLookingBack ?? false);
  field("get-scenario").disabled = !outcome;
  const isSetByFile = Boolean(outlook?.skips_code && play?.turns.at(-1)?.mayRunCode);
  field("no-code").checked = isSetByFile || !isCodeOn(s);
  field("no-code").disabled = isSetByFile;
  element("no-code-set").hidden = !isSetByFile;
}

/**
 * What the frame was last told.
 * @type {{outcome?: Outcome, hasData?: boolean}}
 */
let playedInFrame = {};

function returnToLastStep() {
  playedInFrame = {};
  draw(state);
  element("event-buttons").focus({ preventScroll: true });
}

/**
 * With data, an event may get past a guard that bars it without.
 * @param {State} s
 */
function tellFrameOfPlay(s) {
  const outcome = s.activity === "play" ? s.play?.turns.at(-1)?.outcome : undefined;
  const hasData = outcome && field("event-data").value.trim() !== "";
  if (outcome === playedInFrame.outcome && hasData === playedInFrame.hasData) return;
  playedInFrame = { outcome, hasData };
  const offered = (recordsOf(outcome, "outlook")[0]?.events ?? [])
    .filter((forecast) => canBeSent(forecast.event) && (hasData || forecast.is_taken !== false))
    .flatMap((forecast) => forecast.transition ?? [])
    .concat(outcome ? untriedOf(s) : []);
  tellFrame("play", { scenarios: recordsOf(outcome, "scenario"), offered });
}
