/* A group pays for existing and for each way in which it is ragged, and earns for what its members have in
 * common. For `holding -> hold -> unholding`, entered at the first and left from the last, nothing is ragged,
 * and the stem "hold" fits it exactly; so it earns more than it pays. A level pays by its width. */
#include "fsm/readable_cost.h"

#include "fsm/overrides.h"

#include <assert.h>

/* In hundredths. docs/readable.md says how they were chosen. */
enum {
    COST_GROUP = 325,
    COST_LOPSIDED = 550,   /* for all of the level's atomic states, and by the cube for fewer */
    COST_INCOHERENT = 275, /* it is in pieces or has three entrances, and no word unites it */
    COST_ENTRANCE = 290,   /* these for each beyond the first */
    COST_PIECE = 110,
    COST_EXIT = 20,
    COST_GAP = 60,       /* between stretches of the text, as far as its order can be trusted */
    COST_INTRUDER = 100, /* a state that is drawn among its members */
    COST_TEAR = 60,
    COST_DEAD_END = 90,
    COST_LEVEL = 25,   /* times k log2 k, for k children */
    COST_EXCESS = 500, /* for each child above the width */

    CREDIT_HEADING = 425, /* for a theme of each ThemeKind that fits exactly */
    CREDIT_WORD = 175,
    CREDIT_EVENT = 50,
    CREDIT_SHARING = 300, /* for taking all copies of one arc */
    CREDIT_COHESION = 85, /* if all its other arcs stay inside */
    CREDIT_MODULE = 100,  /* for one piece with one entrance and one exit */
    CREDIT_TWIN = 80,
    PERCENT_FOR_DOUBLING = 40, /* how much more a credit is worth for twice the members */
};

enum {
    FEW_COPIES = 2,   /* an arc that more states have says little about any two of them */
    MOST_COUNTED = 4, /* a fifth flaw of one kind makes a group no worse */
    WHOLE_ARC = 840,  /* divisible by most numbers of copies */
};

/* 100 * log2(number), by repeated squaring. */
static int32_t log2_of(uint32_t number) {
    const uint32_t whole = bits_highest(number);
    uint64_t mantissa = ((uint64_t)number << 16U) >> whole;
    uint32_t bits = whole;
    for (uint32_t i = 0; i < 8; i++) {
        mantissa = mantissa * mantissa >> 16U;
        bits = bits << 1U | (uint32_t)(mantissa >> 17U);
        mantissa >>= mantissa >> 17U;
    }
    return (int32_t)(bits * 100 / 256);
}

/* `amount` times the cube of `part / whole`: a near miss earns far less than a fit. */
static int32_t by_fit(int32_t amount, uint32_t part, uint32_t whole) {
    assert(whole > 0);
    return (int32_t)((int64_t)amount * part * part * part / ((int64_t)whole * whole * whole));
}

/* What a coincidence is worth: that 8 states agree is less likely to be chance than that 2 do. */
static int32_t for_size(int32_t amount, uint32_t size) {
    return amount * (100 + (log2_of(size) - 100) * PERCENT_FOR_DOUBLING / 100) / 100;
}

static void index_arcs(Rater *r) {
    uint32_t own_arcs = 0;
    uint32_t short_arcs = 0;
    FOR_EACH (const Arc, arc, r->machine->arcs)
        r->copies[arc->label]++;
    FOR_EACH (const Arc, arc, r->machine->arcs) {
        if (arc->target == OUTSIDE || arc->target == arc->source)
            continue;
        set_add(&r->next[arc->source], arc->target);
        set_add(&r->previous[arc->target], arc->source);
        if (r->copies[arc->label] > FEW_COPIES)
            continue;
        set_add(&r->close[arc->source], arc->target);
        set_add(&r->close[arc->target], arc->source);
        own_arcs++;
        short_arcs += MAX(arc->source, arc->target) - MIN(arc->source, arc->target) <= 2;
    }
    for (uint32_t state = 0; state < r->machine->state_count; state++)
        r->neighbours[state] = set_union(r->next[state], r->previous[state]);

    /* By chance, four of a state's possible targets are that near. */
    const int32_t by_chance = (int32_t)(400 / MAX(r->machine->state_count, 5));
    const int32_t observed = (int32_t)(100 * short_arcs / MAX(own_arcs, 1));
    r->order_trust = MAX(0, 100 * (observed - by_chance) / (100 - by_chance));
}

static void find_shared_arcs(Rater *r) {
    const Machine *machine = r->machine;
    const bool *is_open = labels_open_to_override(r->arena, machine);
    StateSet *holders = NEW(r->arena, StateSet, machine->arcs.count);
    StateSet *handlers = NEW(r->arena, StateSet, machine->arcs.count + 1);
    Atoms *symbols = atoms_new(r->arena);
    FOR_EACH (const Arc, arc, machine->arcs) {
        set_add(&holders[arc->label], arc->source);
        set_add(&handlers[atom_of_numbers(symbols, &arc->symbol, 1)], arc->source);
    }

    Atoms *kinds = atoms_new(r->arena);
    FOR_EACH (const Arc, arc, machine->arcs) {
        const uint32_t label = arc->label;
        if (r->copies[label] < 2 || !set_is_empty(r->coverage[label]))
            continue;
        r->coverage[label] =
            is_open[label] ? handlers[atom_of_numbers(symbols, &arc->symbol, 1)] : holders[label];
        const StateSet sets[] = {set_common(holders[label], r->free),
                                 set_common(r->coverage[label], r->free)};
        const uint32_t kind = atom_intern(kinds, (Slice){(const char *)sets, sizeof sets}) - 1;
        if (kind == r->shared.count)
            PUSH(r->arena, r->shared, (SharedArcs){sets[0], sets[1], 0});
        assert(kind < r->shared.count);
        r->shared.at[kind].arc_count++;
    }
}

static void rate_sharing(const Rater *r, Candidate *c) {
    for (uint32_t kind = 0; kind < r->shared.count; kind++) {
        const SharedArcs *shared = &r->shared.at[kind];
        const uint32_t copies =
            set_within(c->members, shared->covered) ? set_size(set_common(c->members, shared->holders)) : 0;
        if (2 * copies <= c->size)
            continue;
        const int32_t whole = for_size(CREDIT_SHARING, c->size) * log2_of(1 + shared->arc_count) / 100;
        PUSH(r->arena, c->sharing,
             (Credit){kind, by_fit(whole, 2 * copies, c->size + set_size(shared->holders))});
    }
}

/* True if all members have a theme that few others have. */
static bool rate_themes(const Rater *r, Candidate *c, bool is_module) {
    bool is_named = false;
    const int32_t credits[] = {for_size(CREDIT_HEADING, c->size),
                               for_size(is_module ? CREDIT_HEADING : CREDIT_WORD, c->size),
                               for_size(CREDIT_EVENT, c->size)};
    for (uint32_t i = 0; i < r->clues->themes.count; i++) {
        const StateSet theme = r->clues->themes.at[i].members;
        const ThemeKind kind = r->clues->themes.at[i].kind;
        if (!sets_meet(theme, c->members))
            continue;
        const uint32_t common = set_size(set_common(theme, c->members));
        const uint32_t either = set_size(set_union(theme, c->members));
        const int32_t amount = common < 2 ? 0 : by_fit(credits[kind], common, either);
        is_named |= kind != THEME_EVENT && common == c->size && either < 2 * c->size;
        if (common == either)
            c->signature = r->clues->themes.at[i].signature;
        if (amount > c->theme.amount)
            c->theme = (Credit){i, amount};
    }
    return is_named;
}

static uint32_t count_pieces(const StateSet *links, StateSet members) {
    uint32_t pieces = 0;
    for (; !set_is_empty(members) && pieces <= MOST_COUNTED; pieces++)
        members = set_minus(members, set_flood(links, set_of(set_next(&members, 0)), members));
    return pieces;
}

typedef struct {
    uint32_t entrances, exits; /* the targets of arcs that cross the border */
    uint32_t inner, crossing;  /* in parts of WHOLE_ARC; all copies of an arc together count as one */
} Border;

static Border border_of(const Rater *r, StateSet members) {
    const Arc *arcs = r->machine->arcs.at;
    Border border = {0};
    StateSet exits = {{0}};
    bool leaves_machine = false;
    FOR_MEMBERS (state, &members) {
        border.entrances += set_has(&r->entered, state) || !set_within(r->previous[state], members);
        FOR_BUCKET (a, r->out, state) {
            const Arc *arc = &arcs[*a];
            if (arc->target == state ||
                (r->copies[arc->label] > 1 && set_within(members, r->coverage[arc->label])))
                continue;
            const bool is_inner = set_has(&members, arc->target);
            border.inner += is_inner ? WHOLE_ARC / r->copies[arc->label] : 0;
            border.crossing += is_inner ? 0 : WHOLE_ARC / r->copies[arc->label];
            leaves_machine |= arc->target == OUTSIDE;
            if (!is_inner && arc->target != OUTSIDE)
                set_add(&exits, arc->target);
        }
        FOR_BUCKET (a, r->in, state)
            border.crossing += set_has(&members, arcs[*a].source) ? 0 : WHOLE_ARC / r->copies[arcs[*a].label];
    }
    border.exits = set_size(exits) + leaves_machine;
    return border;
}

static int32_t for_each_further(int32_t amount, uint32_t count) {
    return amount * (int32_t)MIN(MAX(count, 1) - 1, MOST_COUNTED);
}

static uint32_t signature_of(const Rater *r, const Candidate *c) {
    uint32_t signature = 0;
    FOR_MEMBERS (state, &c->members) {
        for (uint32_t other = set_next(&c->members, state + 1); other != NONE;
             other = set_next(&c->members, other + 1))
            if (r->clues->roles[other] == r->clues->roles[state])
                return 0;
        const uint32_t mixed = (r->clues->roles[state] + 1) * 0x9E3779B1U;
        signature += (mixed ^ mixed >> 15U) * 0x85EBCA6BU;
    }
    return signature;
}

/* The arcs of which the group would take every copy. */
static uint32_t count_own_arcs(const Rater *r, const Candidate *c) {
    uint32_t count = 0;
    assert(c->sharing.count == 0 || r->shared.at);
    FOR_EACH (const Credit, sharing, c->sharing)
        if (set_within(r->shared.at[sharing->trait].holders, c->members))
            count += r->shared.at[sharing->trait].arc_count;
    return count;
}

/* Neighbours whose ids start alike, as `save` and `saveResult`, belong on one side of any border. */
static uint32_t count_tears(const Rater *r, StateSet members) {
    uint32_t tears = 0;
    FOR_EACH (const StateSet, bond, r->bonds)
        tears += sets_meet(*bond, members) && !set_within(*bond, members) && !set_within(members, *bond);
    return tears;
}

static uint32_t count_intruders(const Rater *r, StateSet members) {
    const Rect *boxes = r->clues->boxes;
    if (!boxes)
        return 0;
    Rect hull = boxes[set_next(&members, 0)];
    FOR_MEMBERS (state, &members)
        hull = rect_union(hull, boxes[state]);
    const StateSet others = set_minus(r->all, members);
    uint32_t count = 0;
    FOR_MEMBERS (state, &others)
        count += rects_overlap(hull, boxes[state]);
    return count;
}

/* Several transitions that just these states share excuse much. */
static int32_t cost_of_raggedness(const Rater *r, const Candidate *c, Border border, uint32_t pieces,
                                  bool is_named) {
    int32_t cost = for_each_further(COST_PIECE, pieces) + for_each_further(COST_ENTRANCE, border.entrances) +
                   for_each_further(COST_EXIT, border.exits);
    cost += (pieces > 1 || border.entrances > 2) && !is_named ? COST_INCOHERENT : 0;
    cost += for_each_further(COST_TEAR, count_tears(r, c->members) + 1);
    const int32_t own_arcs = (int32_t)count_own_arcs(r, c);
    return own_arcs > 1 ? cost / own_arcs : cost;
}

static void rate(const Rater *r, Candidate *c) {
    uint32_t weight = 0;
    uint32_t dead_ends = 0;
    uint32_t stretches = 0; /* of the text */
    c->room = NONE;
    FOR_MEMBERS (state, &c->members) {
        weight += r->clues->weights[state];
        dead_ends += bucket_size(r->out, state) == 0;
        stretches += !set_has(&c->members, state - 1);
        c->room = MIN(c->room, r->clues->room[state]);
    }
    rate_sharing(r, c);

    const Border border = border_of(r, c->members);
    const uint32_t pieces = count_pieces(r->neighbours, c->members);
    const bool is_module = pieces == 1 && border.entrances == 1 && border.exits <= 1;
    const bool is_named = rate_themes(r, c, is_module && c->size > 2);
    if (!c->signature && pieces == 1)
        c->signature = signature_of(r, c);

    /* People do wrap most of a chart, if it is left only by the transitions that they then write once. */
    const bool is_left_as_one = is_module && border.exits == 0 && count_own_arcs(r, c) > 0;
    c->cost = COST_GROUP + (is_left_as_one ? 0 : by_fit(COST_LOPSIDED, weight, r->total_weight));
    c->cost += cost_of_raggedness(r, c, border, pieces, is_named);
    c->cost += for_each_further(COST_INTRUDER, count_intruders(r, c->members) + 1);
    c->cost += for_each_further(COST_DEAD_END, dead_ends + 1);
    c->cost += for_each_further(COST_GAP, stretches) * r->order_trust / 100;
    c->cost -= (int32_t)((int64_t)CREDIT_COHESION * border.inner / MAX(border.inner + border.crossing, 1));
    c->cost -= is_module ? CREDIT_MODULE : 0;
}

static void find_bonds(Rater *r) {
    FOR_EACH (const Theme, theme, r->clues->themes)
        if (theme->kind == THEME_HEADING && count_pieces(r->neighbours, theme->members) == 1)
            PUSH(r->arena, r->bonds, theme->members);
}

static uint32_t find_or_add(Rater *r, StateSet members) {
    const uint32_t number = atom_intern(r->known, (Slice){(const char *)&members, sizeof members}) - 1;
    if (number == r->candidates.count) {
        Candidate candidate = {.members = members, .size = set_size(members), .theme = {NONE, 0}};
        rate(r, &candidate);
        PUSH(r->arena, r->candidates, candidate);
    }
    return number;
}

uint32_t rater_candidate(Rater *r, StateSet members) {
    members = set_common(members, r->free);
    return set_size(members) < 2 || set_within(r->all, members) ? NONE : find_or_add(r, members);
}

void rater_note_twin(Rater *r, uint32_t candidate) {
    r->candidates.at[candidate].cost -= CREDIT_TWIN;
}

Rater rater_new(Arena *arena, const Machine *machine, const Clues *clues) {
    const uint32_t count = machine->state_count;
    Rater r = {.arena = arena,
               .machine = machine,
               .clues = clues,
               .next = NEW(arena, StateSet, count),
               .previous = NEW(arena, StateSet, count),
               .neighbours = NEW(arena, StateSet, count),
               .close = NEW(arena, StateSet, count),
               .out = machine_arcs_by_source(arena, machine),
               .in = machine_arcs_by_target(arena, machine),
               .copies = NEW(arena, uint32_t, machine->arcs.count),
               .coverage = NEW(arena, StateSet, machine->arcs.count),
               .known = atoms_new(arena)};
    for (uint32_t state = 0; state < count; state++) {
        set_add(&r.all, state);
        if (!(machine->flags[state] & FSM_PINNED) && clues->room[state] > 0)
            set_add(&r.free, state);
        if (machine->flags[state] & FSM_ENTERED)
            set_add(&r.entered, state);
        r.total_weight += clues->weights[state];
    }
    index_arcs(&r);
    find_shared_arcs(&r);
    find_bonds(&r);
    find_or_add(&r, r.all);
    return r;
}

int32_t cost_of_group(const Rater *r, uint32_t candidate, uint32_t parent) {
    const Candidate *own = &r->candidates.at[candidate];
    const Candidate *above = &r->candidates.at[parent];
    int32_t credit = own->theme.amount;
    if (parent && own->size + 1 == above->size)
        credit = 0; /* a word is no reason for a box round all but one */
    else if (parent && own->theme.trait == above->theme.trait)
        credit = MAX(credit - above->theme.amount, 0);

    /* The top of the machine has nowhere to write an arc. */
    uint32_t next = parent ? 0 : above->sharing.count;

    FOR_EACH (const Credit, sharing, own->sharing) {
        while (next < above->sharing.count && above->sharing.at[next].trait < sharing->trait)
            next++;
        credit += next < above->sharing.count && above->sharing.at[next].trait == sharing->trait
                      ? 0
                      : sharing->amount;
    }
    return own->cost - credit;
}

int32_t cost_of_level(const Rater *r, uint32_t children) {
    const uint32_t excess = children - MIN(children, r->clues->width);
    return COST_LEVEL * (int32_t)children * log2_of(children) / 100 + COST_EXCESS * (int32_t)excess;
}
