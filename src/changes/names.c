/* Renamed events and variables. A name that is gone has become a new one if both are used in the same ways,
 * in the same states, and no other name is. One use alone says too little. */
#include "chart/names.h"
#include "changes/comparer.h"
#include "chart/events.h"
#include "verify/renaming.h"

#include <assert.h>

enum { MOST_GUESSES = 50 };

static const Names *names_of(const Chart *chart, RenameKind kind) {
    return chart_names(chart, kind == RENAME_EVENT ? NAME_EVENT : NAME_DATA);
}

static bool is_at_or_below(Slice name, Slice stem, RenameKind kind) {
    return kind == RENAME_EVENT ? event_is_at_or_below(name, stem) : slice_equal(name, stem);
}

static Spot first_use(const Chart *chart, Slice name, RenameKind kind) {
    const Names *names = names_of(chart, kind);
    FOR_EACH (const Use, use, names->uses)
        if (is_at_or_below(use_name(names, use), name, kind))
            return (Spot){NONE, NONE, use->offset};
    return (Spot){NONE, NONE, state_at(chart, ROOT)->extent.start};
}

void apply_rename(Comparer *c, Rename rename, bool is_guessed) {
    Telltale refusal;
    const Chart *renamed =
        chart_renamed(c->arena, c->older.chart, only_rename(&rename), c->changes->engine, &refusal);
    if (!renamed)
        return;
    const Chart *older = c->older.chart;
    c->older.chart = renamed;
    if (rename.kind == RENAME_STATE)
        return;
    const bool is_event = rename.kind == RENAME_EVENT;
    const char *old_name = atom_string(older->atoms, rename.older);
    const char *new_name = atom_string(older->atoms, rename.newer);
    const char *advice = is_guessed
                             ? arena_printf(c->arena, "; if host code follows, say so with --rename-%s %s=%s",
                                            is_event ? "event" : "data", old_name, new_name)
                             : "";
    add_change(c, (Change){CHANGE_RENAMED, is_event ? "event" : "data",
                           first_use(renamed, slice_of(new_name), rename.kind),
                           first_use(c->newer.chart, slice_of(new_name), rename.kind), is_guessed,
                           arena_printf(c->arena, "the %s '%s' is renamed to '%s'%s",
                                        is_event ? "event" : "variable", old_name, new_name, advice)});
}

/* Equal for names whose uses are alike, with those of the events below them. NO_ATOM for one that says too
 * little. */
static Atom pattern_of(const Comparer *c, Atoms *keys, const Chart *chart, const Names *index, Atom name,
                       RenameKind kind) {
    const Slice stem = atom_slice(index->spellings, name);
    Ids marks = {0};
    FOR_EACH (const Use, use, index->uses) {
        const Slice own = use_name(index, use);
        if (!is_at_or_below(own, stem, kind))
            continue;
        const uint32_t mark[] = {use->role, state_at(chart, chart_state_around(chart, use->offset))->id,
                                 atom_intern(keys, slice_from(own, stem.length))};
        PUSH(c->arena, marks, atom_of_numbers(keys, mark, COUNT_OF(mark)));
    }
    ids_sort(marks.at, marks.count);
    return marks.count > 1 ? atom_of_numbers(keys, marks.at, marks.count) : NO_ATOM;
}

/* The names that only `own` has, without those below another of them. */
static Ids names_only_in(Arena *arena, const Names *own, const Names *other, RenameKind kind) {
    Ids all = {0};
    for (Atom name = 1; name < atoms_count(own->spellings) && all.count < MOST_GUESSES; name++)
        if ((kind == RENAME_EVENT || names_first(own, name, USE_DECLARED)) &&
            !atom_find(other->spellings, atom_slice(own->spellings, name)))
            PUSH(arena, all, name);
    Ids topmost = {0};
    FOR_EACH (const Atom, name, all) {
        uint32_t above = 0;
        FOR_EACH (const Atom, stem, all)
            above +=
                is_at_or_below(atom_slice(own->spellings, *name), atom_slice(own->spellings, *stem), kind);
        if (above == 1)
            PUSH(arena, topmost, *name);
    }
    return topmost;
}

static void guess_kind(Comparer *c, RenameKind kind) {
    const Chart *charts[] = {c->older.chart, c->newer.chart};
    const Names *indexes[] = {names_of(charts[0], kind), names_of(charts[1], kind)};
    Atoms *keys = atoms_new(c->arena);
    Ids names[2];
    Ids patterns[2] = {{0}, {0}};
    for (uint32_t side = 0; side < 2; side++) {
        names[side] = names_only_in(c->arena, indexes[side], indexes[1 - side], kind);
        FOR_EACH (const Atom, name, names[side])
            PUSH(c->arena, patterns[side], pattern_of(c, keys, charts[side], indexes[side], *name, kind));
        assert(patterns[side].count == names[side].count);
    }
    for (uint32_t i = 0; i < names[0].count; i++) {
        uint32_t alike = 0;
        Atom match = NO_ATOM;
        for (uint32_t side = 0; side < 2; side++)
            for (uint32_t j = 0; j < names[side].count; j++) {
                alike += patterns[side].at[j] == patterns[0].at[i];
                match = side && patterns[side].at[j] == patterns[0].at[i] ? names[side].at[j] : match;
            }
        if (patterns[0].at[i] && match && alike == 2)
            apply_rename(
                c,
                (Rename){atom_intern(charts[0]->atoms, atom_slice(indexes[0]->spellings, names[0].at[i])),
                         atom_intern(charts[0]->atoms, atom_slice(indexes[1]->spellings, match)), kind, NULL},
                true);
    }
}

void guess_renames(Comparer *c) {
    guess_kind(c, RENAME_EVENT);
    guess_kind(c, RENAME_DATA);
}
