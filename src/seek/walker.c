#include "seek/walker.h"

#include <assert.h>

enum {
    /* An assumed guard does not change, so a loop that it controls would run up to the simulation's limit.
     * Such a move is given up after this many rounds. Where code is run, that may yet end the loop. */
    MOST_ROUNDS = 10,
    MOST_ROUNDS_WITH_CODE = 100,
    MOST_MEETINGS = 2000, /* for an invoked chart, whose rounds are not counted */
    BYTES_PER_WORK = 4096,
    WORK_OF_MOVE = 2,
    INSTRUCTIONS_PER_WORK = 4,
    /* To meet a limit takes more work than a whole search may. The first few times are not charged. */
    FREE_LIMITS = 4,
};

Assumption *assumptions_find(const Assumptions *assumptions, Slice guard) {
    FOR_EACH (Assumption, assumption, *assumptions)
        if (slice_equal(assumption->guard, guard))
            return assumption;
    return NULL;
}

void assumptions_copy(Arena *arena, const Assumptions *from, Assumptions *to) {
    to->count = 0;
    FOR_EACH (const Assumption, assumption, *from)
        PUSH(arena, *to, *assumption);
}

static uint32_t most_rounds(const Walker *w) {
    return library_runs_code(w->library) ? MOST_ROUNDS_WITH_CODE : MOST_ROUNDS;
}

static void observe(void *context, const Happening *happening) {
    Walker *w = context;
    w->work++;
    mishaps_observe(&w->mishaps, happening);
    if (happening->kind == HAPPENED_TRANSITION && !happening->venue.invocation) {
        if (w->times_taken[happening->index]++ == 0)
            PUSH(w->arena, w->taken, happening->index);
        w->goes_round |= w->times_taken[happening->index] > most_rounds(w);
    }
    const bool has_come =
        happening->kind == HAPPENED_TRANSITION || (happening->kind == HAPPENED_SENT && happening->index);
    if (has_come && !happening->venue.invocation && happening->name.length &&
        !slice_equal(happening->name, w->event))
        own_events_add(&w->own_events, happening->name);
    if (happening->kind == HAPPENED_ENTRY && happening->venue.invocation)
        own_events_add_child(&w->own_events, happening->venue);
    if (happening->kind == HAPPENED_ERROR && !w->has_started && !w->failure.chart &&
        library_runs_code(w->library))
        w->failure = (Venue){happening->venue.chart, happening->venue.offset, NULL};
}

static void hold(Walker *w, Assumption assumption) {
    Assumption *held = assumptions_find(&w->held, assumption.guard);
    if (held)
        *held = assumption;
    else
        PUSH(w->arena, w->held, assumption);
    PUSH(w->arena, w->assumed, assumption);
}

static Meeting *meeting_with(Walker *w, const Doubt *doubt) {
    FOR_EACH (Meeting, meeting, w->meetings)
        if (meeting->offset == doubt->venue.offset && meeting->chart == doubt->venue.chart)
            return meeting;
    const Assumption *held = assumptions_find(&w->held, doubt->guard);
    const Truth truth = !held ? TRUTH_EITHER : held->truth ? TRUTH_TRUE : TRUTH_FALSE;
    PUSH(w->arena, w->meetings,
         (Meeting){doubt->guard, doubt->venue.chart, doubt->venue.offset, .truth = truth});
    return &LAST(w->meetings);
}

/* The guards of other regions are met in each round too. */
static bool is_in_loop(const Walker *w, const Meeting *meeting) {
    if (meeting->times <= most_rounds(w) / 2 || meeting->chart != w->chart)
        return meeting->times > MOST_MEETINGS / 2;
    const uint32_t state = chart_state_around(w->chart, meeting->offset);
    FOR_EACH (const uint32_t, t, w->taken)
        if (w->times_taken[*t] > most_rounds(w) / 2 &&
            is_at_or_inside(w->chart, state, transition_at(w->chart, *t)->source))
            return true;
    return false;
}

static void give_up(Walker *w) {
    w->is_given_up = true;
    FOR_EACH (Meeting, meeting, w->meetings)
        meeting->is_in_loop = is_in_loop(w, meeting);
}

static Truth assume(void *context, const Doubt *doubt) {
    Walker *w = context;
    w->work++;
    if (w->is_given_up)
        return TRUTH_EITHER;
    Meeting *meeting = meeting_with(w, doubt);
    if (++meeting->times > (w->goes_round ? most_rounds(w) : MOST_MEETINGS) && meeting->truth != TRUTH_EITHER)
        give_up(w);
    return meeting->truth;
}

static Truth ask(void *context, const Doubt *doubt) {
    Walker *w = context;
    if (w->is_given_up)
        return TRUTH_EITHER;
    w->has_asked_late |= library_runs_code(w->library) || doubt->venue.invocation;
    hold(w, (Assumption){doubt->guard, false});
    return meeting_with(w, doubt)->truth = TRUTH_FALSE;
}

Walker *walker_new(Arena *arena, Library *library) {
    Walker *w = NEW(arena, Walker, 1);
    *w = (Walker){.arena = arena,
                  .library = library,
                  .chart = library_chart(library),
                  .sim = sim_new(library, (SimHooks){w, observe, assume, ask}),
                  .own_events = own_events_new(arena, library_chart(library)),
                  .times_taken = NEW(arena, uint32_t, library_chart(library)->transitions.count),
                  .has_led_to_unrest = NEW(arena, bool, library_chart(library)->transitions.count),
                  .endless = atoms_new(arena),
                  .name = {.arena = arena},
                  .origin = spot_new(arena)};
    walker_mark(w, &w->origin);
    return w;
}

void walker_free(Walker *w) {
    sim_free(w->sim);
}

Spot spot_new(Arena *arena) {
    return (Spot){.copy = {.arena = arena}};
}

void walker_mark(Walker *w, Spot *spot) {
    sim_save(w->sim, &spot->copy);
    assumptions_copy(spot->copy.arena, &w->held, &spot->held);
    spot->has_started = w->has_started;
    spot->active.count = 0;
    const Ids active = sim_active(w->sim);
    FOR_EACH (const uint32_t, state, active)
        PUSH(spot->copy.arena, spot->active, *state);
    w->work += (int64_t)(spot->copy.length / BYTES_PER_WORK);
}

void walker_go_to(Walker *w, const Spot *spot) {
    sim_restore(w->sim, &spot->copy);
    assumptions_copy(w->arena, &spot->held, &w->held);
    w->has_started = spot->has_started;
    w->work += (int64_t)(spot->copy.length / BYTES_PER_WORK);
}

void walker_charge_code(Walker *w) {
    w->work += sim_code_work(w->sim) / INSTRUCTIONS_PER_WORK;
}

static void note_halt(Walker *w) {
    if (w->halt.kind != HALT_NONE)
        return;
    w->halt = *sim_halt(w->sim);
    w->halt.message = arena_printf(w->arena, "%s", w->halt.message);
}

static bool make_move(Walker *w, const Move *move) {
    FOR_EACH (const uint32_t, t, w->taken)
        w->times_taken[*t] = 0;
    w->assumed.count = w->meetings.count = w->taken.count = 0;
    w->goes_round = w->is_given_up = w->has_asked_late = false;
    w->work += WORK_OF_MOVE;
    FOR_EACH (const Assumption, assumption, move->assumptions)
        hold(w, *assumption);
    const Cue *cue = &move->cue;
    w->event = cue->kind == CUE_SEND ? cue->text : slice_of("");
    const bool rests = cue->kind == CUE_SEND   ? sim_send(w->sim, cue->text, cue->data)
                       : cue->kind == CUE_WAIT ? sim_wait(w->sim, cue->duration)
                                               : sim_start(w->sim);
    if (!rests && !w->is_given_up)
        note_halt(w);
    walker_charge_code(w);
    w->has_started = true;
    w->has_ever_started |= rests && !w->is_given_up;
    return rests && !w->is_given_up;
}

void walker_repeat(Walker *w, const Move *move) {
    const bool rests = make_move(w, move);
    assert(rests);
    (void)rests;
}

static void add_assumptions(Text *out, const Assumptions *assumptions) {
    FOR_EACH (const Assumption, assumption, *assumptions)
        text_printf(out, "\n%d %.*s", assumption->truth, SHOW(assumption->guard));
}

/* Tells a move from others, as far as is needed to keep from running into one endless loop again and again.
 */
static Slice name_of_try(Walker *w, const Spot *from, const Move *move) {
    Text *name = &w->name;
    name->length = 0;
    text_add(name, (Slice){(const char *)from->active.at, from->active.count * sizeof(uint32_t)});
    text_printf(name, "%u ", move->cue.kind);
    text_add(name, move->cue.text);
    text_add(name, move->cue.data);
    add_assumptions(name, &from->held);
    add_assumptions(name, &move->assumptions);
    return text_slice(name);
}

static void copy_meetings(Arena *arena, const Meetings *from, Meetings *to) {
    to->count = 0;
    FOR_EACH (const Meeting, meeting, *from)
        PUSH(arena, *to, *meeting);
}

/* Its guards are kept, since one of them may show a way round the loop. */
static void note_endless(Walker *w, Slice name, int64_t work_before) {
    atom_intern(w->endless, name);
    PUSH(w->arena, w->endless_meetings, (Meetings){0});
    copy_meetings(w->arena, &w->meetings, &LAST(w->endless_meetings));
    if (w->endless_meetings.count <= FREE_LIMITS)
        w->work = work_before;
}

bool walker_try(Walker *w, const Spot *from, const Move *move) {
    const int64_t work_before = w->work;
    const Atom known =
        w->endless_meetings.count ? atom_find(w->endless, name_of_try(w, from, move)) : NO_ATOM;
    if (known) {
        copy_meetings(w->arena, &w->endless_meetings.at[known - 1], &w->meetings);
        return false;
    }
    walker_go_to(w, from);
    bool rests = make_move(w, move);
    for (Move again = *move; w->has_asked_late; rests = make_move(w, &again)) {
        assumptions_copy(w->arena, &w->assumed, &w->repeated);
        again.assumptions = w->repeated;
        walker_go_to(w, from);
    }
    FOR_EACH (const uint32_t, t, w->taken)
        w->has_led_to_unrest[*t] |= !rests;
    if (sim_halt(w->sim)->kind == HALT_LIMIT)
        note_endless(w, name_of_try(w, from, move), work_before);
    return rests;
}

Assumptions walker_needed(Arena *arena, const Walker *w) {
    Assumptions needed = {0};
    FOR_EACH (const Meeting, meeting, w->meetings) {
        const Assumption *assumption = assumptions_find(&w->assumed, meeting->guard);
        if (assumption && !assumptions_find(&needed, meeting->guard))
            PUSH(arena, needed, *assumption);
    }
    return needed;
}

bool walker_has_met(const Walker *w, Slice guard) {
    FOR_EACH (const Meeting, meeting, w->meetings)
        if (slice_equal(meeting->guard, guard))
            return true;
    return false;
}

bool walker_is_in(const Walker *w, uint32_t state) {
    const Ids active = sim_active(w->sim);
    return ids_contain(&active, state);
}

void walker_blame_code(const Walker *w, Diagnostics *diagnostics) {
    if (w->failure.chart)
        diag_note(diagnostics, w->failure.chart->source, w->failure.offset,
                  "this fails as the chart starts; if the code needs its host, try --no-code");
}

bool walker_report(const Walker *w, Diagnostics *diagnostics) {
    const Halt *halt = &w->halt;
    const char *name = halt_name(halt->kind);
    if (halt->kind != HALT_NONE && w->has_ever_started)
        diag_warning(diagnostics, name, halt->venue.chart->source, halt->venue.offset,
                     "%s; the search has left out each step that ends so", halt->message);
    else if (halt->kind != HALT_NONE)
        diag_error(diagnostics, name, halt->venue.chart->source, halt->venue.offset, "%s", halt->message);
    else if (!w->has_ever_started)
        diag_error(diagnostics, name, w->chart->source, NONE,
                   "the chart does not come to rest after its start, whatever is assumed of its guards");
    if (!w->has_ever_started)
        walker_blame_code(w, diagnostics);
    return w->has_ever_started;
}
