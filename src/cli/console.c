/* Playing a chart at a terminal. A run is the same each time, so to step back is to play the rest again. */
#include "cli/console.h"

#include "cli/console_view.h"

/* A step that can be taken back, by its place among the cues. The answers that it needed come before it. */
typedef struct {
    uint32_t first, step;
} Mark;

typedef struct {
    Arena *arena;
    Library *library;
    Diagnostics *warnings; /* the library's */
    Playback *playback;
    Text transcript;
    Cues cues;
    VEC(Mark) marks;
    bool has_moved; /* since the choices were last shown */
    bool has_ended;
} Console;

LineKind console_read_cue(Arena *arena, InputLine line, Source **source, Cue *cue, Diagnostics *faults) {
    Text text = {.arena = arena};
    text_add(&text, line.text);
    text_char(&text, '\n');
    *source = source_named(arena, "<stdin>");
    source_set_text(*source, text_slice(&text));
    (*source)->lines_before = line.number - 1;
    if (slice_starts_with(slice_trim(line.text), slice_of(":"))) {
        diag_error(faults, "scenario", *source, 0, "only a terminal takes commands such as :back");
        return LINE_FAULTY;
    }
    return cue_read(*source, (Span){0, (uint32_t)line.text.length}, true, cue, faults);
}

static InputLine prompt(Console *console, const char *text) {
    fputs(text, stderr);
    const InputLine line = input_next_line();
    console->has_ended = !line.text.at;
    if (console->has_ended)
        fputc('\n', stderr);
    return line;
}

static Truth ask_guard(void *context, const Doubt *doubt) {
    Console *console = context;
    view_doubt(doubt);
    while (!console->has_ended) {
        const Slice answer = slice_trim(prompt(console, "Does it hold [y,n,:back]? ").text);
        const bool holds = word_in_list(answer, "y Y yes t true");
        if (word_in_list(answer, ":back :b back b"))
            break;
        if (holds || word_in_list(answer, "n N no f false")) {
            PUSH(console->arena, console->cues,
                 (Cue){.kind = CUE_ASSUME, .text = doubt->guard, .truth = holds, .offset = NONE});
            return holds ? TRUTH_TRUE : TRUTH_FALSE;
        }
    }
    return TRUTH_EITHER;
}

/* A question that was not answered needs no message. */
static bool tell_result(Console *console, PlayResult result, const Diagnostics *messages,
                        bool shows_comments) {
    const HaltKind halt = sim_halt(playback_sim(console->playback))->kind;
    diag_print_all(console->warnings, stderr);
    console->warnings->items.count = 0;
    if (halt != HALT_DOUBT)
        diag_print_all(messages, stderr);
    view_outcome(text_slice(&console->transcript), shows_comments);
    console->has_moved |= console->transcript.length > 0;
    console->transcript.length = 0;
    return result == PLAY_PASSED;
}

/* Shows the active states, and on request what the last step did. False if the chart cannot start. */
static bool replay(Console *console, bool shows_comments) {
    if (console->playback)
        playback_free(console->playback);
    console->playback = playback_new((PlaySetup){console->library, .transcript = &console->transcript,
                                                 .ask = ask_guard, .context = console});
    Source *source = source_named(console->arena, "<stdin>");
    Diagnostics messages = {.arena = console->arena};
    PlayResult result = PLAY_PASSED;
    for (uint32_t i = 0, count = console->cues.count; i < count && result == PLAY_PASSED; i++) {
        const Cue cue = console->cues.at[i];
        if (cue.kind == CUE_SEND || cue.kind == CUE_WAIT || cue.kind == CUE_SCENARIO) {
            result = i ? playback_start(console->playback, source, NONE, &messages) : result;
            console->transcript.length = 0;
        }
        messages.items.count = 0; /* its warnings have been shown before */
        result = result == PLAY_PASSED ? playback_take(console->playback, &cue, source, &messages) : result;
    }
    if (result == PLAY_PASSED) {
        messages.items.count = 0;
        result = playback_start(console->playback, source, NONE, &messages);
    }
    return tell_result(console, result, &messages, shows_comments);
}

static void step_back(Console *console) {
    Text line = {.arena = console->arena};
    if (console->marks.count)
        cue_write(&line, &console->cues.at[LAST(console->marks).step]);
    print_line(stderr, line.length ? "Took back: %s" : "This is the start.%s", text_string(&line));
    console->cues.count = console->marks.count ? POP(console->marks).first : 0;
    console->has_ended |= !replay(console, false);
}

/* The place after the last `scenario`. */
static uint32_t first_of_scenario(const Console *console) {
    uint32_t i = console->cues.count;
    while (i > 0 && console->cues.at[i - 1].kind != CUE_SCENARIO)
        i--;
    return i;
}

/* Whether a `script` or an `assume` would now come before the start. */
static bool is_at_start(const Console *console) {
    for (uint32_t i = first_of_scenario(console); i < console->cues.count; i++)
        if (console->cues.at[i].kind != CUE_SCRIPT && console->cues.at[i].kind != CUE_ASSUME)
            return false;
    return true;
}

/* Keeps the cues that follow from moving in front of the start, as an `in` line does in a file. */
static void pin_start(Console *console) {
    Text active = {.arena = console->arena};
    text_add_active(&active, console->playback);
    if (is_at_start(console))
        PUSH(console->arena, console->cues,
             (Cue){.kind = active.length ? CUE_IN : CUE_WAIT, .text = text_slice(&active), .offset = NONE});
}

static bool take_after_start(Console *console, Cue cue, Source *source, bool is_expectation) {
    pin_start(console);
    Diagnostics messages = {.arena = console->arena};
    const PlayResult result = playback_take(console->playback, &cue, source, &messages);
    if (is_expectation)
        console->transcript.length = 0;
    cue.offset = NONE;
    PUSH(console->arena, console->cues, cue);
    return tell_result(console, result, &messages, true);
}

/* A first script comes before the start, unless it needs what the start makes. */
static bool goes_before_start(const Console *console, const Cue *cue, Source *source) {
    if (cue->kind != CUE_SCRIPT || !is_at_start(console))
        return cue->kind == CUE_SCENARIO;
    Playback *trial = playback_new((PlaySetup){.library = console->library});
    Diagnostics unheard = {.arena = console->arena};
    for (uint32_t i = first_of_scenario(console); i < console->cues.count; i++)
        playback_take(trial, &console->cues.at[i], source, &unheard);
    const bool passes = playback_take(trial, cue, source, &unheard) == PLAY_PASSED;
    playback_free(trial);
    return passes;
}

static bool take_before_start(Console *console, Cue cue) {
    cue.offset = NONE;
    PUSH(console->arena, console->cues, cue);
    return replay(console, true);
}

static void take_cue(Console *console, Cue cue, Source *source) {
    const uint32_t first = console->cues.count;
    const bool is_expectation = cue.kind == CUE_IN || cue.kind == CUE_SENT || cue.kind == CUE_CHECK;
    const bool is_early = goes_before_start(console, &cue, source);
    if (is_early ? take_before_start(console, cue) : take_after_start(console, cue, source, is_expectation)) {
        if (is_expectation)
            print_line(stderr, "That holds.");
        else
            PUSH(console->arena, console->marks, (Mark){first, is_early ? first : console->cues.count - 1});
        return;
    }
    console->cues.count = first;
    if (!is_expectation || cue.kind == CUE_CHECK) { /* code may have changed the data */
        print_line(stderr, "That step is taken back.");
        console->has_ended |= !replay(console, false);
    }
}

/* The colon may be left out, unless the chart has an event of that name. */
static bool is_command(const Console *console, Slice typed) {
    return slice_starts_with(typed, slice_of(":")) ||
           (word_in_list(typed, "back data help quit ?") &&
            chart_lacks_event(library_chart(console->library), typed));
}

static void obey(Console *console, Slice command) {
    if (word_in_list(command, "back b"))
        step_back(console);
    else if (word_in_list(command, "data d"))
        view_data(console->playback);
    else if (word_in_list(command, "quit q"))
        console->has_ended = true;
    else
        view_help();
}

Cues console_play(Arena *arena, Library *library, Diagnostics *warnings) {
    Console console = {arena, library, warnings, .transcript = {.arena = arena}};
    print_line(
        stderr,
        "Type an event or a step. :back takes one back, :help says more, and :quit prints the scenario.");
    input_end_on_interrupt();
    console.has_ended |= !replay(&console, true);
    while (!console.has_ended) {
        if (console.has_moved)
            view_choices(library, console.playback);
        console.has_moved = false;
        const InputLine line = prompt(&console, "> ");
        const Slice typed = slice_trim(line.text);
        Source *source = NULL;
        Cue cue;
        Diagnostics faults = {.arena = arena};
        if (is_command(&console, typed))
            obey(&console, slice_from(typed, typed.at[0] == ':'));
        else if (typed.length && console_read_cue(arena, line, &source, &cue, &faults) == LINE_CUE)
            take_cue(&console, cue, source);
        diag_print_all(&faults, stderr);
    }
    playback_free(console.playback);
    return console.cues;
}
