/* Transitions can be simultaneous only if one event matches them all, so each descriptor is taken in turn. */
#include "chart/rivals.h"

#include "chart/entry.h"
#include "chart/events.h"
#include "chart/in_uses.h"

typedef struct {
    Arena *scratch;
    const Chart *chart;
    RivalVisitor *visit;
    void *context;
    const uint32_t *region;
    const uint8_t *asked;
    bool *entry_acts; /* by state */
    Entry entry;
    Ids acting, leaving, targeted; /* transitions */
    Ids entered, watched;          /* states that act, and others that an action may ask about */
} Survey;

uint32_t *chart_regions(Arena *arena, const Chart *chart) {
    uint32_t *region = ids_filled(arena, chart->states.count, NONE);
    for (uint32_t s = 1; s < chart->states.count; s++) {
        const State *state = state_at(chart, s);
        const bool is_region =
            state_at(chart, state->parent)->kind == STATE_PARALLEL && state->kind != STATE_HISTORY;
        region[s] = is_region ? s : region[state->parent];
    }
    return region;
}

static void visit_rivals(const Survey *survey, RivalKind kind, const Ids *some, const Ids *others) {
    if (some->count && others->count > (some == others))
        survey->visit(survey->context, kind, some, others);
}

static void note_entered(Survey *survey, uint32_t state) {
    if (survey->region[state] == NONE)
        return;
    if (survey->entry_acts[state])
        PUSH(survey->scratch, survey->entered, state);
    else if (survey->asked[state] & ASKED_IN_ACTION)
        PUSH(survey->scratch, survey->watched, state);
}

static void note_entry(Survey *survey, uint32_t domain, const uint32_t *targets, uint32_t count) {
    const Chart *chart = survey->chart;
    entry_compute(&survey->entry, domain, targets, count);
    FOR_EACH (const Entered, entered, survey->entry.entered) {
        const State *state = state_at(chart, entered->state);
        if (state->kind != STATE_HISTORY)
            note_entered(survey, entered->state);
        else
            for (uint32_t s = state->parent; s <= state_at(chart, state->parent)->last; s++)
                note_entered(survey, s);
    }
}

static void note_transition(Survey *survey, uint32_t t) {
    const Transition *transition = transition_at(survey->chart, t);
    const uint32_t domain = transition_domain(survey->chart, transition);
    const uint32_t region = survey->region[transition->source];
    if (domain != NONE)
        note_entry(survey, domain, targets_of(survey->chart, transition), transition->target_count);
    if (region == NONE)
        return;
    if (transition->action || transition->unknown)
        PUSH(survey->scratch, survey->acting, t);
    if (transition->target_text)
        PUSH(survey->scratch, survey->targeted, t);
    if (transition->flags & TRANSITION_UNRESOLVED ||
        (domain != NONE && !is_at_or_inside(survey->chart, domain, region)))
        PUSH(survey->scratch, survey->leaving, t);
}

static void end_step(Survey *survey) {
    ids_sort_unique(&survey->entered);
    visit_rivals(survey, RIVAL_TRANSITIONS, &survey->acting, &survey->acting);
    visit_rivals(survey, RIVAL_TRANSITIONS, &survey->leaving, &survey->targeted);
    visit_rivals(survey, RIVAL_STATES, &survey->entered, &survey->entered);
    visit_rivals(survey, RIVAL_STATES, &survey->entered, &survey->watched);
    survey->acting.count = survey->leaving.count = survey->targeted.count = 0;
    survey->entered.count = survey->watched.count = 0;
}

static void survey_steps(Survey *survey, const bool *can_fire) {
    const Chart *chart = survey->chart;
    Ids stems = {0};
    Ids keys = {0};
    Ids owners = {0};
    for (uint32_t t = 0; t < chart->transitions.count; t++) {
        if (transition_at(chart, t)->role != ROLE_NORMAL || (can_fire && !can_fire[t]))
            continue;
        transition_stems(survey->scratch, chart, transition_at(chart, t), DIALECT_ANY, &stems);
        FOR_EACH (const Atom, stem, stems) {
            PUSH(survey->scratch, keys, *stem);
            PUSH(survey->scratch, owners, t);
        }
    }
    const Buckets by_stem = buckets_by_key(survey->scratch, keys.at, keys.count, atoms_count(chart->atoms));
    for (Atom stem = 0; owners.count && stem < atoms_count(chart->atoms); stem++) {
        if (by_stem.start[stem] == by_stem.start[stem + 1])
            continue;
        for (Atom wider = stem; wider != NONE; wider = stem_parent(chart, wider, DIALECT_ANY))
            FOR_BUCKET (item, by_stem, wider)
                note_transition(survey, owners.at[*item]);
        end_step(survey);
    }
    note_entry(survey, ROOT, NULL, 0);
    end_step(survey);
}

/* Any two states of different regions can be exited together. */
static void survey_states(Survey *survey) {
    Ids exit_acts = {0};
    Ids watched = {0};
    Ids opaque = {0};
    Ids all = {0};
    for (uint32_t s = 0; s < survey->chart->states.count; s++) {
        const State *state = state_at(survey->chart, s);
        survey->entry_acts[s] |= state->behaviour.on_entry || state->kind == STATE_FINAL ||
                                 state->flags & (STATE_HAS_INVOKE | STATE_HAS_DATA);
        if (survey->region[s] == NONE)
            continue;
        PUSH(survey->scratch, all, s);
        if (state->behaviour.on_exit || state->flags & STATE_HAS_INVOKE)
            PUSH(survey->scratch, exit_acts, s);
        else if (survey->asked[s] & ASKED_IN_ACTION)
            PUSH(survey->scratch, watched, s);
        if (state->flags & STATE_OPAQUE)
            PUSH(survey->scratch, opaque, s);
    }
    visit_rivals(survey, RIVAL_STATES, &exit_acts, &exit_acts);
    visit_rivals(survey, RIVAL_STATES, &exit_acts, &watched);
    visit_rivals(survey, RIVAL_STATES, &opaque, &all);
}

void chart_visit_rivals(const Chart *chart, const uint8_t *asked, const bool *can_fire, RivalVisitor *visit,
                        void *context) {
    if (!chart->has_parallel)
        return;
    Arena scratch = {0};
    Survey survey = {.scratch = &scratch,
                     .chart = chart,
                     .visit = visit,
                     .context = context,
                     .region = chart_regions(&scratch, chart),
                     .asked = asked,
                     .entry_acts = NEW(&scratch, bool, chart->states.count),
                     .entry = entry_new(&scratch, chart)};
    FOR_EACH (const Transition, transition, chart->transitions)
        if (transition->role != ROLE_NORMAL && transition->action)
            survey.entry_acts[transition->role == ROLE_HISTORY ? state_at(chart, transition->source)->parent
                                                               : transition->source] = true;
    survey_states(&survey);
    survey_steps(&survey, can_fire);
    arena_free(&scratch);
}
