/* In an atomic state an event tries a row of transitions, from the state outward, up to the first without a
 * guard. The rows of two charts must match one for one. Each descriptor stands for the events that it is the
 * longest to match. */
#include "verify/prover.h"

typedef struct {
    uint32_t transition, next; /* `next` has the same stem */
} Listing;

typedef struct {
    uint32_t stamp;
    uint32_t first[SIDES], last[SIDES]; /* listings */
} StemRows;

struct Candidates {
    const Chart *tokens; /* a chart that splits descriptors wherever either does */
    uint32_t dialect_count, stamp;
    Dialect dialect;
    StemRows *by_stem;
    VEC(Listing) listings;
    Ids stems, classes, rows[SIDES];
    uint32_t *last_match; /* by old transition */
};

Candidates *candidates_new(Prover *prover) {
    const Chart *old = prover->sides[OLD].chart;
    const Chart *new = prover->sides[NEW_SIDE].chart;
    Candidates *c = NEW(prover->scratch, Candidates, 1);
    c->tokens = old->has_dotted_events ? old : new;
    c->dialect_count =
        prover->engine == ENGINE_PORTABLE && (old->has_odd_events || new->has_odd_events) ? DIALECT_ANY : 1;
    c->by_stem = NEW(prover->scratch, StemRows, atoms_count(old->atoms));
    c->last_match = ids_filled(prover->scratch, old->transitions.count, NONE);
    return c;
}

static void list_under(Prover *prover, uint32_t side, Atom stem, uint32_t t) {
    Candidates *c = prover->candidates;
    StemRows *rows = &c->by_stem[stem];
    if (rows->stamp != c->stamp) {
        *rows = (StemRows){c->stamp, {NONE, NONE}, {NONE, NONE}};
        PUSH(prover->scratch, c->classes, stem);
    }
    const uint32_t last = rows->last[side];
    if (last != NONE &&
        !is_conditional(transition_at(prover->sides[side].chart, c->listings.at[last].transition)))
        return;
    *(last == NONE ? &rows->first[side] : &c->listings.at[last].next) = rows->last[side] = c->listings.count;
    PUSH(prover->scratch, c->listings, (Listing){t, NONE});
}

static void list_transitions(Prover *prover, uint32_t side, uint32_t state) {
    Candidates *c = prover->candidates;
    const Chart *chart = prover->sides[side].chart;
    for (; state != NONE; state = prover->sides[side].states[state].handler) {
        FOR_TRANSITIONS (t, chart, state) {
            transition_stems(prover->scratch, chart, transition_at(chart, t), c->dialect, &c->stems);
            FOR_EACH (const Atom, stem, c->stems)
                list_under(prover, side, *stem, t);
        }
    }
}

/* Listings are numbered in the order of trial, so sorting merges the rows of several stems. */
static void build_row(Prover *prover, uint32_t side, Atom class) {
    Candidates *c = prover->candidates;
    Ids *row = &c->rows[side];
    row->count = 0;
    for (Atom stem = class; stem != NONE; stem = stem_parent(c->tokens, stem, c->dialect))
        for (uint32_t i = c->by_stem[stem].stamp == c->stamp ? c->by_stem[stem].first[side] : NONE; i != NONE;
             i = c->listings.at[i].next)
            PUSH(prover->scratch, *row, i);
    if (row->count > 1)
        ids_sort(row->at, row->count);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < row->count; i++) {
        const uint32_t t = c->listings.at[row->at[i]].transition;
        if (kept == 0 || row->at[kept - 1] != t)
            row->at[kept++] = t;
        if (!is_conditional(transition_at(prover->sides[side].chart, t)))
            break;
    }
    row->count = kept;
}

static const char *describe_trial(const Prover *prover, const Side *side, const Transition *transition) {
    if (!transition)
        return "no further transition is tried";
    if (transition->guard)
        return arena_printf(prover->arena, "the guard '%.60s' is tried",
                            atom_string(side->chart->atoms, transition->guard));
    return "this transition is taken";
}

static bool fail_on_row(Prover *prover, Pair atomics, uint32_t position) {
    const Transition *tried[SIDES];
    uint32_t offsets[SIDES];
    bool is_certain = true;
    for (uint32_t side = 0; side < SIDES; side++) {
        const Side *own = &prover->sides[side];
        const Ids *row = &prover->candidates->rows[side];
        const uint32_t atomic = side == OLD ? atomics.old : atomics.new;
        tried[side] = position < row->count ? transition_at(own->chart, row->at[position]) : NULL;
        offsets[side] = tried[side] ? tried[side]->extent.start : state_at(own->chart, atomic)->extent.start;
        if (tried[side])
            is_certain &= (tried[side]->target_text || tried[side]->action || tried[side]->guard) &&
                          (!own->regions || own->regions[tried[side]->source] == own->regions[atomic]);
    }
    const char *new_says = describe_trial(prover, &prover->sides[NEW_SIDE], tried[NEW_SIDE]);
    if (!is_certain)
        new_says = arena_printf(
            prover->arena,
            "%s; that is harmless only if the transition does nothing, or another region makes up for it",
            new_says);
    return prover_fail(prover, is_certain ? VERDICT_DIFFERENT : VERDICT_UNPROVED,
                       (Pair){offsets[OLD], offsets[NEW_SIDE]},
                       describe_trial(prover, &prover->sides[OLD], tried[OLD]), new_says);
}

/* Above a parallel, regions can pick different transitions, and it matters whether those share a state. */
static bool shares_source_above_parallel(const Prover *prover, uint32_t side, uint32_t atomic,
                                         uint32_t position) {
    const Side *own = &prover->sides[side];
    const uint32_t *row = prover->candidates->rows[side].at;
    const uint32_t source = transition_at(own->chart, row[position])->source;
    return position > 0 && own->regions && own->regions[source] != own->regions[atomic] &&
           source == transition_at(own->chart, row[position - 1])->source;
}

static bool compare_row(Prover *prover, Pair atomics) {
    Candidates *c = prover->candidates;
    for (uint32_t i = 0; i < MAX(c->rows[OLD].count, c->rows[NEW_SIDE].count); i++) {
        if (i >= c->rows[OLD].count || i >= c->rows[NEW_SIDE].count)
            return fail_on_row(prover, atomics, i);
        const Pair pair = {c->rows[OLD].at[i], c->rows[NEW_SIDE].at[i]};
        const Transition *old = transition_at(prover->sides[OLD].chart, pair.old);
        const Transition *new = transition_at(prover->sides[NEW_SIDE].chart, pair.new);
        if (old->guard != new->guard)
            return fail_on_row(prover, atomics, i);
        if (shares_source_above_parallel(prover, OLD, atomics.old, i) !=
            shares_source_above_parallel(prover, NEW_SIDE, atomics.new, i))
            return prover_fail(
                prover, VERDICT_UNPROVED, (Pair){old->extent.start, new->extent.start},
                "it follows a guarded transition",
                "only one of the two stands on the same state as that one, which regions can tell");
        const uint32_t *regions = prover->sides[OLD].regions;
        if (prover->engine == ENGINE_W3C && regions && regions[atomics.old] != NONE && !old->target_text)
            PUSH(prover->scratch, prover->selections, (Selection){pair, regions[atomics.old]});
        if (c->last_match[pair.old] == pair.new && prover->now.stem != STEM_EVENTLESS)
            continue;
        if (!compare_steps(prover, pair, atomics))
            return false;
        c->last_match[pair.old] = pair.new;
    }
    return true;
}

void compare_candidates(Prover *prover, uint32_t atomic) {
    Candidates *c = prover->candidates;
    const Pair atomics = {atomic, prover->sides[OLD].states[atomic].partner};
    const uint32_t events = prover->arrivals[atomic].events;
    for (c->dialect = DIALECT_STANDARD; c->dialect < c->dialect_count; c->dialect++) {
        c->stamp++;
        c->listings.count = c->classes.count = 0;
        list_transitions(prover, OLD, atomics.old);
        list_transitions(prover, NEW_SIDE, atomics.new);
        FOR_EACH (const Atom, class, c->classes) {
            prover->now = (Arrival){atomic, *class, events + (*class != STEM_EVENTLESS)};
            if (prover->proof.verdict && prover->failure.events <= prover->now.events)
                continue;
            build_row(prover, OLD, *class);
            build_row(prover, NEW_SIDE, *class);
            if (!compare_row(prover, atomics) && c->dialect != DIALECT_STANDARD)
                prover->proof.new_says = arena_printf(
                    prover->arena, "%s, as Qt or SCION reads the descriptors", prover->proof.new_says);
        }
    }
}
