/* A name that is gone has become a new one if that now stands at most of its *sites*, and no other does.
 *
 *     base:  <data id="tries" expr="0"/>       cond="tries < 3" on `kick` in `stuck`
 *     side:  <data id="attempts" expr="0"/>    cond="attempts < 5" on `kick` in `stuck`, and anywhere else */
#include "merge/renames.h"

#define SEVERAL_NAMES NONE

typedef struct {
    const Chart *chart;
    const Names *names, *other_names;
    const uint32_t *new_states; /* by state: its number in the side; NULL in the side itself */
} Version;

static NameKind name_kind(RenameKind kind) {
    return kind == RENAME_EVENT ? NAME_EVENT : NAME_DATA;
}

const Use *rename_old_use(const Chart *chart, const Rename *rename) {
    const Names *names = chart_names(chart, name_kind(rename->kind));
    const Atom name = atom_find(names->spellings, atom_slice(chart->atoms, rename->older));
    return name ? names_next(names, name, NULL) : NULL;
}

static bool is_own_name(const Version *v, Atom name) {
    return name && !atom_find(v->other_names->spellings, atom_slice(v->names->spellings, name));
}

static uint32_t state_number(const Version *v, uint32_t state) {
    return v->new_states ? v->new_states[state] : state;
}

/* What tells a use from others in its state: for a <data> its value, and else the rest of its transition. */
static uint32_t setting_of(const Version *v, Atoms *sites, const Use *use) {
    const Value *initial =
        use->role == USE_DECLARED ? action_value(v->chart, use->value->action, "expr") : NULL;
    const Transition *transition = value_transition(v->chart, use->value);
    if (!transition)
        return initial ? atom_intern(sites, initial->text) : NONE;
    return transition->target_count ? state_number(v, *targets_of(v->chart, transition)) : NONE;
}

/* By use: its site, which is equal in both versions; NO_ATOM if the other version has the name too. */
static const Atom *sites_of(Arena *arena, const Version *v, Atoms *sites) {
    Atom *found = NEW(arena, Atom, v->names->uses.count);
    Atom kept_declaration = NO_ATOM; /* the latest of a name that both versions have */
    uint32_t position = 0;           /* among the uses in one value */
    for (uint32_t i = 0; i < v->names->uses.count; i++) {
        const Use *use = &v->names->uses.at[i];
        position = i && use[-1].value == use->value ? position + 1 : 0;
        if (!is_own_name(v, use->name)) {
            if (use->role == USE_DECLARED)
                kept_declaration = atom_intern(sites, use_name(v->names, use));
            continue;
        }
        const uint32_t site[] = {use->role,
                                 state_number(v, value_state(v->chart, use->value)),
                                 setting_of(v, sites, use),
                                 atom_intern(sites, slice_of(use->value->attribute)),
                                 position,
                                 use->role == USE_DECLARED ? kept_declaration : NO_ATOM};
        found[i] = atom_of_numbers(sites, site, COUNT_OF(site));
    }
    return found;
}

/* `heirs` has for each of the base's uses the new name at its site. NO_ATOM if the name has no successor. */
static Atom successor_of(const Names *names, Atom name, const Atom *heirs) {
    Atom successor = NO_ATOM;
    uint32_t inherited = 0;
    FOR_BUCKET (use, names->by_name, name) {
        const Atom heir = heirs[*use];
        inherited += heir != NO_ATOM;
        if (!heir || heir == SEVERAL_NAMES)
            continue;
        if (successor && heir != successor)
            return NO_ATOM;
        successor = heir;
    }
    return 2 * inherited > bucket_size(names->by_name, name) ? successor : NO_ATOM;
}

static const Atom *heirs_of(Arena *arena, const Version *base, const Version *side) {
    Atoms *sites = atoms_new(arena);
    const Atom *old_sites = sites_of(arena, base, sites);
    const Atom *new_sites = sites_of(arena, side, sites);
    Atom *name_at = NEW(arena, Atom, atoms_count(sites));
    for (uint32_t i = 0; i < side->names->uses.count; i++) {
        const Atom name = side->names->uses.at[i].name;
        Atom *known = &name_at[new_sites[i]];
        if (new_sites[i])
            *known = *known && *known != name ? SEVERAL_NAMES : name;
    }
    Atom *heirs = NEW(arena, Atom, base->names->uses.count);
    for (uint32_t i = 0; i < base->names->uses.count; i++)
        heirs[i] = name_at[old_sites[i]];
    return heirs;
}

/* The done event of a state follows its id. */
static bool can_be_renamed(const Names *names, Atom name, RenameKind kind) {
    return kind == RENAME_DATA
               ? names_first(names, name, USE_DECLARED) != NULL
               : !slice_starts_with(atom_slice(names->spellings, name), slice_of("done.state."));
}

typedef struct {
    uint32_t length, number;
    SeemingRename seeming;
} Found;

typedef VEC(Found) Founds;

static void guess_kind(const Changes *changes, RenameKind kind, Founds *found) {
    const Names *older = chart_names(changes->older, name_kind(kind));
    const Names *newer = chart_names(changes->newer, name_kind(kind));
    const Version base = {changes->older, older, newer, changes->successor};
    const Atom *heirs = heirs_of(changes->arena, &base, &(Version){changes->newer, newer, older, NULL});
    Atoms *atoms = changes->older->atoms;
    for (Atom name = 1; name < atoms_count(older->spellings); name++) {
        const Atom successor = successor_of(older, name, heirs);
        if (!successor || !can_be_renamed(older, name, kind))
            continue;
        const Slice spelling = atom_slice(older->spellings, name);
        const Rename rename = {atom_intern(atoms, spelling),
                               atom_intern(atoms, atom_slice(newer->spellings, successor)), kind, NULL};
        const bool is_sure = kind == RENAME_DATA || bucket_size(older->by_name, name) > 1;
        PUSH(changes->arena, *found, (Found){(uint32_t)spelling.length, found->count, {rename, is_sure}});
    }
}

static int by_length(const void *one, const void *other) {
    const Found *a = one;
    const Found *b = other;
    return a->length != b->length ? compare_ids(a->length, b->length) : compare_ids(a->number, b->number);
}

SeemingRenames renames_guess(const Changes *changes) {
    Founds found = {0};
    guess_kind(changes, RENAME_EVENT, &found);
    guess_kind(changes, RENAME_DATA, &found);
    SORT(found, by_length);
    SeemingRenames renames = {0};
    FOR_EACH (const Found, one, found)
        PUSH(changes->arena, renames, one->seeming);
    return renames;
}
