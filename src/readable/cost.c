/* A group pays for existing and for each way in which it is ragged, and earns for what its members have in
 * common. For `holding -> hold -> unholding`, entered at the first and left from the last, nothing is ragged,
 * and the stem "hold" fits it exactly; so it earns more than it pays. A level pays by its width. */
#include "readable/cost.h"

#include <assert.h>

/* In hundredths. They were fitted to the real charts of `make figures`, and are no better than that on
 * others. So they decide only what --width demands and what is offered, never what is made unasked. */
enum {
    COST_GROUP = 300,
    COST_LOPSIDED = 150,  /* for all of the level's atomic states, and by the cube for fewer */
    COST_ENTRANCES = 300, /* these for each doubling */
    COST_APPROACHES = 150,
    COST_SPOKE = 150,
    COST_GAP = 100,     /* between stretches of the text, as far as its order can be trusted */
    COST_LEVEL = 10,    /* times k log2 k, for k children */
    COST_EXCESS = 1000, /* for each child above the width, where that is a must */
    COST_WISH = 400,    /* and where it is a wish */

    CREDIT_HEADING = 425, /* for a theme of each ThemeKind that fits exactly */
    CREDIT_WORD = 125,
    CREDIT_ARC = 350, /* for taking all copies of an arc that every member has */
    CREDIT_TWIN = 150,

    PERCENT_FOR_DOUBLING = 50, /* how much more a credit is worth for twice the members */
    FREE_SPOKES = 2,           /* a step of a sequence has one neighbour before it, and one after */
    MOST_SPOKES = 8,
    MOST_COUNTED = 4, /* a fifth flaw of one kind makes a group no worse */
};

/* 100 * log2(number), by repeated squaring in fixed point; each squaring gives one bit of the fraction. */
static int32_t log2_of(uint32_t number) {
    enum { POINT = 16, FRACTION_BITS = 8 };
    assert(number > 0);
    const uint32_t whole = bits_highest(number);
    uint64_t mantissa = ((uint64_t)number << POINT) >> whole;
    uint32_t bits = whole;
    for (uint32_t i = 0; i < FRACTION_BITS; i++) {
        mantissa = mantissa * mantissa >> POINT;
        const uint32_t has_doubled = (uint32_t)(mantissa >> (POINT + 1U));
        bits = bits << 1U | has_doubled;
        mantissa >>= has_doubled;
    }
    return (int32_t)(bits * 100 >> FRACTION_BITS);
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

static int32_t for_each_doubling(int32_t amount, uint32_t count) {
    return amount * log2_of(MAX(count, 1)) / 100;
}

static int32_t for_each_further(int32_t amount, uint32_t count) {
    return amount * (int32_t)MIN(MAX(count, 1) - 1, MOST_COUNTED);
}

/* Whether few states outside have what the members have. */
static bool is_rare(uint32_t holders, uint32_t members) {
    return 3 * holders <= 4 * members;
}

/* Returns the number of its own arcs: those of which it would take every copy. */
static uint32_t rate_sharing(const Rater *r, Candidate *c) {
    uint32_t own_arcs = 0;
    const uint32_t waiting = set_size(set_minus(c->members, r->index.passing));
    for (uint32_t kind = 0; kind < r->index.shared.count; kind++) {
        const SharedArcs *shared = &r->index.shared.at[kind];
        const uint32_t copies =
            set_within(c->members, shared->covered) ? set_size(set_common(c->members, shared->holders)) : 0;
        if (copies < 2 || 2 * copies <= waiting)
            continue;
        const uint32_t holders = set_size(shared->holders);
        const bool is_exact = copies == waiting && copies == holders;
        const int32_t whole = for_each_doubling(for_size(CREDIT_ARC, waiting), 1 + shared->arc_count);
        /* The fit counts twice: against the members without a copy, and against the copies that stay outside.
         */
        PUSH(r->arena, c->sharing,
             (Credit){kind, by_fit(by_fit(whole, copies, waiting), copies, holders), is_exact});
        if (c->reason != REASON_SHARED && copies == waiting && is_rare(holders, copies)) {
            c->reason = REASON_SHARED;
            c->about = shared->example;
        }
        own_arcs += copies == holders ? shared->arc_count : 0;
    }
    return own_arcs;
}

static void rate_themes(const Rater *r, Candidate *c, bool is_module) {
    /* Where the arcs and a word agree, it does not matter where in the ids the word stands. */
    const int32_t credits[] = {
        [THEME_HEADING] = for_size(CREDIT_HEADING, c->size),
        [THEME_WORD] = for_size(is_module && c->size > 2 ? CREDIT_HEADING : CREDIT_WORD, c->size)};
    for (uint32_t i = 0; i < r->clues->themes.count; i++) {
        const Theme *theme = &r->clues->themes.at[i];
        if (!sets_meet(theme->members, c->members))
            continue;
        const uint32_t common = set_size(set_common(theme->members, c->members));
        const uint32_t either = set_size(set_union(theme->members, c->members));
        /* To leave some of a family outside looks more arbitrary than to take a stranger in. */
        const uint32_t left_out = theme->kind == THEME_HEADING ? either - c->size : 0;
        const int32_t amount =
            common < 2 ? 0 : by_fit(credits[theme->kind], 2 * common, 2 * either + left_out);
        if (common == either)
            c->signature = theme->signature;
        if (amount > c->theme.amount)
            c->theme = (Credit){i, amount, common == either};
    }
}

/* A digest of the members' roles, in any order; 0 if two have the same. */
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

/* How much it would upset the author's order of the text. */
static int32_t cost_of_moving(const Rater *r, StateSet members) {
    uint32_t stretches = 0;
    FOR_MEMBERS (state, &members)
        stretches += !set_has(&members, state - 1);
    return for_each_further(COST_GAP, stretches) * r->index.order_trust / 100;
}

/* Several arcs of its own excuse the ways in and out, but not that it swallows the hub of other states. */
static int32_t cost_of_raggedness(Border border, uint32_t own_arcs) {
    const int32_t ways = for_each_doubling(COST_ENTRANCES, border.entrances) +
                         for_each_doubling(COST_APPROACHES, border.approaches);
    const uint32_t spokes = MIN(border.spokes - MIN(border.spokes, FREE_SPOKES), MOST_SPOKES);
    return ways / (int32_t)MAX(own_arcs, 1) + COST_SPOKE * (int32_t)spokes;
}

/* The rarest word that all members have, if few other states have it and many do not; or NONE. */
static uint32_t rare_word_of(const Rater *r, const Candidate *c, uint32_t weight) {
    uint32_t best = NONE;
    uint32_t least = NONE;
    for (uint32_t i = 0; i < r->clues->words.count; i++) {
        const Word *word = &r->clues->words.at[i];
        if (word->holders < least && set_within(c->members, word->members)) {
            best = i;
            least = word->holders;
        }
    }
    return best != NONE && is_rare(least, weight) && !is_rare(r->total_weight, least) ? best : NONE;
}

/* Only a shared transition excuses a group that buries a hub, or that parts a state from its sequel at its
 * two ends. Copies of a sequence may be cut apart too. */
static void find_reason(const Rater *r, Candidate *c, Border border, uint32_t weight) {
    if (c->reason == REASON_SHARED && border.parted <= 2)
        return;
    c->reason = REASON_WIDTH;
    /* Nearly all of any level has one entrance and one exit. */
    const bool is_one_way = c->size >= 3 && 3 * c->size <= 2 * r->index.machine->state_count &&
                            border.is_in_one_piece && border.entrances <= 1 &&
                            border.all_exits + r->clues->inherits_exit <= 1;
    c->would_do_as_copy = is_one_way && !border.buries_hub;
    if (border.buries_hub || border.parted)
        return;
    c->about = rare_word_of(r, c, weight);
    if (c->about != NONE)
        c->reason = REASON_NAME;
    else if (is_one_way)
        c->reason = REASON_ONE_WAY;
}

static void rate(const Rater *r, Candidate *c) {
    uint32_t weight = 0;
    c->room = NONE;
    FOR_MEMBERS (state, &c->members) {
        weight += r->clues->weights[state];
        c->room = MIN(c->room, r->clues->room[state]);
    }
    const uint32_t own_arcs = rate_sharing(r, c);
    const Border border = border_of(&r->index, c->members);
    const bool is_module = border.is_in_one_piece && border.entrances == 1 && border.exits <= 1;
    rate_themes(r, c, is_module);
    find_reason(r, c, border, weight);
    if (!c->signature && border.is_in_one_piece)
        c->signature = signature_of(r, c);
    c->cost = COST_GROUP + cost_of_raggedness(border, own_arcs) + cost_of_moving(r, c->members) +
              by_fit(COST_LOPSIDED, weight, r->total_weight);
}

static uint32_t find_or_add(Rater *r, StateSet members) {
    const uint32_t number = atom_intern(r->known, (Slice){(const char *)&members, sizeof members}) - 1;
    if (number == r->candidates.count) {
        Candidate candidate = {.members = members, .size = set_size(members), .theme = {.trait = NONE}};
        rate(r, &candidate);
        PUSH(r->arena, r->candidates, candidate);
    }
    return number;
}

uint32_t rater_candidate(Rater *r, StateSet members) {
    members = set_common(members, r->index.free);
    return set_size(members) < 2 || set_within(r->index.all, members) ? NONE : find_or_add(r, members);
}

void rater_note_twin(Rater *r, uint32_t candidate, uint32_t twin) {
    Candidate *c = &r->candidates.at[candidate];
    c->cost -= CREDIT_TWIN;
    if (c->would_do_as_copy && c->reason != REASON_NAME) {
        c->reason = REASON_COPY;
        c->about = set_next(&r->candidates.at[twin].members, 0);
    }
}

Rater rater_new(Arena *arena, const Machine *machine, const Clues *clues) {
    Rater r = {.arena = arena,
               .index = set_index_new(arena, machine, clues->room),
               .clues = clues,
               .known = atoms_new(arena)};
    for (uint32_t state = 0; state < machine->state_count; state++)
        r.total_weight += clues->weights[state];
    find_or_add(&r, r.index.all);
    return r;
}

/* `above` is NULL at the top of the machine, which has no name and nowhere to write an arc. */
static int32_t credit_for_theme(const Candidate *own, const Candidate *above) {
    if (above && own->size + 1 == above->size)
        return 0; /* a word is no reason for a box round all but one */
    const bool is_claimed = above && own->theme.trait == above->theme.trait;
    return MAX(own->theme.amount - (is_claimed ? above->theme.amount : 0), 0);
}

/* An arc goes to the outermost group that can take it, unless an inner one fits it exactly. */
static int32_t credit_for_sharing(const Candidate *own, const Candidate *above) {
    int32_t credit = 0;
    const uint32_t claims = above ? above->sharing.count : 0;
    uint32_t next = 0;
    FOR_EACH (const Credit, sharing, own->sharing) {
        while (next < claims && above->sharing.at[next].trait < sharing->trait)
            next++;
        if (next == claims || above->sharing.at[next].trait != sharing->trait)
            credit += sharing->amount;
        else if (sharing->is_exact)
            credit += sharing->amount - above->sharing.at[next].amount;
    }
    return credit;
}

int32_t cost_of_group(const Rater *r, uint32_t candidate, uint32_t parent) {
    const Candidate *own = &r->candidates.at[candidate];
    const Candidate *above = parent ? &r->candidates.at[parent] : NULL;
    assert(!above || set_within(own->members, above->members));
    const bool strands_one = own->size + 1 == r->candidates.at[parent].size && own->reason != REASON_SHARED;
    if (r->clues->needs_reasons && (own->reason == REASON_WIDTH || strands_one))
        return COST_FORBIDDEN;
    return own->cost - credit_for_theme(own, above) - credit_for_sharing(own, above);
}

int32_t cost_of_level(const Rater *r, uint32_t children) {
    const uint32_t excess = children - MIN(children, r->clues->width);
    return COST_LEVEL * (int32_t)children * log2_of(children) / 100 +
           (r->clues->needs_reasons ? COST_WISH : COST_EXCESS) * (int32_t)excess;
}
