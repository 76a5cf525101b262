/* Real charts have broken references of their own, and use names that only their host knows. So the broken
 * uses of each name are counted, and the result may have as many as both sides together.
 *
 *     ours deletes the state `stuck`: 0      theirs adds In('stuck'): 0      the result: 1, a clash */
#include "merge/references.h"

#include "chart/names.h"
#include "merge/loose_ends.h"

#define AS(role) (1U << (role))

typedef struct {
    NameKind kind;
    Certainty least_sure;
    uint32_t users;     /* the roles that need the name */
    uint32_t providers; /* those that provide it; with none, the fault is a second use */
    const char *before_name, *after_name;
    bool (*is_sound)(const Chart *, const Names *, Slice name); /* in another way; may be NULL */
} Breakage;

static bool has_taker(const Chart *chart, const Names *events, Slice event) {
    (void)chart;
    return names_descriptor_for(events, event) != NO_ATOM;
}

/* Any event may come from the host, but for the done event of a state that is not there. */
static bool can_come(const Chart *chart, const Names *events, Slice event) {
    const Slice done = slice_of("done.state.");
    const Names *states = chart_names(chart, NAME_STATE);
    return !slice_starts_with(event, done) ||
           names_find(events->inner ? states : states->inner, slice_from(event, done.length), USE_DECLARED);
}

static const Breakage breakages[] = {
    {NAME_STATE, USE_CERTAIN, AS(USE_DECLARED), 0, "two states would have the id", "", NULL},
    {NAME_STATE, USE_CERTAIN, AS(USE_TARGETED) | AS(USE_ASKED), AS(USE_DECLARED), "the state",
     " would be named, but gone", NULL},
    {NAME_DATA, USE_CERTAIN, AS(USE_DECLARED), 0, "the variable", " would be declared twice", NULL},
    /* A <data>, a script's declaration or a mere assignment may be what makes a variable. */
    {NAME_DATA, USE_DOUBTFUL, AS(USE_READ) | AS(USE_WRITTEN), AS(USE_DECLARED), "the variable",
     " would be used, but its <data> gone", NULL},
    {NAME_DATA, USE_DOUBTFUL, AS(USE_READ) | AS(USE_WRITTEN), AS(USE_DECLARED) | AS(USE_LOCAL), "the name",
     " would be used, but its declaration gone", NULL},
    {NAME_DATA, USE_DOUBTFUL, AS(USE_READ), AS(USE_DECLARED) | AS(USE_LOCAL) | AS(USE_WRITTEN),
     "the variable", " would be read, but no longer set", NULL},
    {NAME_EVENT, USE_CERTAIN, AS(USE_RAISED) | AS(USE_SENT_TO_ITSELF), AS(USE_TAKEN), "the event",
     " would be raised, but no longer taken", has_taker},
    {NAME_EVENT, USE_CERTAIN, AS(USE_TAKEN), AS(USE_RAISED), "the event",
     " would be awaited, but its state gone", can_come},
    {NAME_INVOCATION, USE_CERTAIN, AS(USE_TARGETED) | AS(USE_TAKEN), AS(USE_DECLARED), "the invocation",
     " would be named, but gone", NULL},
};

typedef struct {
    uint32_t count;
    const Use *last;
} Broken;

static const Names *names_of(const Chart *chart, NameKind kind, bool is_inner) {
    return is_inner ? chart_names(chart, kind)->inner : chart_names(chart, kind);
}

/* `a.b = 1` needs the variable `a`, whereas `a = 1` may make it. */
static UseRole role_of(const Use *use) {
    const bool is_of_member = use->role == USE_WRITTEN && (use->text.at[use->text.length] == '.' ||
                                                           use->text.at[use->text.length] == '[');
    return is_of_member ? USE_READ : use->role;
}

static Broken broken_uses(const Chart *chart, bool is_inner, Slice name, const Breakage *breakage) {
    const Names *names = names_of(chart, breakage->kind, is_inner);
    const Atom atom = atom_find(names->spellings, name);
    if (!atom || (breakage->is_sound && breakage->is_sound(chart, names, name)))
        return (Broken){0};
    Broken broken = {0};
    FOR_USES (use, names, atom) {
        if (AS(role_of(use)) & breakage->providers)
            return (Broken){0};
        if (AS(role_of(use)) & breakage->users && use->certainty <= breakage->least_sure && !use->is_inert)
            broken = (Broken){broken.count + 1, use};
    }
    broken.count -= broken.count && !breakage->providers;
    return broken;
}

/* Whoever merges by hand may bring in a variable that a script declares. Other rows see to that one. */
static bool never_had_data(const Chart *const charts[ROLES], bool is_inner, Slice name,
                           const Breakage *breakage) {
    if (breakage->kind != NAME_DATA || breakage->providers != AS(USE_DECLARED))
        return false;
    for (Role role = BASE; role < ROLES; role++)
        if (charts[role] && names_find(names_of(charts[role], NAME_DATA, is_inner), name, USE_DECLARED))
            return false;
    return true;
}

static Clash find_breakage(Arena *arena, const Chart *const charts[ROLES], const Chart *result,
                           const Breakage *breakage, bool is_inner) {
    const Names *names = names_of(result, breakage->kind, is_inner);
    for (Atom atom = 1; atom < atoms_count(names->spellings); atom++) {
        const Slice name = atom_slice(names->spellings, atom);
        const Broken broken = broken_uses(result, is_inner, name, breakage);
        uint32_t excused = 0;
        for (Role side = OURS; side < ROLES && broken.count; side++)
            excused += broken_uses(charts[side], is_inner, name, breakage).count;
        if (broken.count > excused && !never_had_data(charts, is_inner, name, breakage))
            return (Clash){
                arena_printf(arena, "%s '%.*s'%s", breakage->before_name, SHOW(name), breakage->after_name),
                broken.last->offset};
    }
    return (Clash){0};
}

static bool has_name(const Chart *chart, Slice id) {
    return atom_find(chart_names(chart, NAME_STATE)->spellings, id) != NO_ATOM;
}

/* A side that renames or deletes a state of another file shows it here only by no longer naming it. */
static Clash find_abandoned_state(Arena *arena, const Chart *const charts[ROLES], const Chart *result) {
    const Names *names = chart_names(result, NAME_STATE);
    for (Atom atom = 1; atom < atoms_count(names->spellings); atom++) {
        const Slice id = atom_slice(names->spellings, atom);
        const Use *use = names_first(names, atom, USE_TARGETED);
        if (use && !names_first(names, atom, USE_DECLARED) && has_name(charts[BASE], id) &&
            has_name(charts[OURS], id) != has_name(charts[THEIRS], id))
            return (Clash){arena_printf(arena,
                                        "'%.*s' is no state of this file, and one side no longer names it",
                                        SHOW(id)),
                           use->offset};
    }
    return (Clash){0};
}

static Clash find_loose_end(Arena *arena, const Chart *const charts[ROLES], const Chart *result) {
    const LooseEnds found = loose_ends_of(arena, result);
    LooseEnds excused = {0};
    for (Role side = OURS; side < ROLES && found.count; side++) {
        const LooseEnds own = loose_ends_of(arena, charts[side]);
        FOR_EACH (const Clash, end, own)
            PUSH(arena, excused, *end);
    }
    return loose_ends_first_new(arena, &found, &excused);
}

Clash references_check(Arena *arena, const Chart *const charts[ROLES], const Chart *result) {
    for (const Breakage *breakage = breakages; breakage < breakages + COUNT_OF(breakages); breakage++) {
        Clash clash = find_breakage(arena, charts, result, breakage, false);
        /* Inline charts share one index, and two of them may well declare the same name. */
        if (!clash.sentence && breakage->providers)
            clash = find_breakage(arena, charts, result, breakage, true);
        if (clash.sentence)
            return clash;
    }
    const Clash loose = find_loose_end(arena, charts, result);
    return charts[BASE] && !loose.sentence ? find_abandoned_state(arena, charts, result) : loose;
}
