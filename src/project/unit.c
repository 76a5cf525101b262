/* A search from one chart along the project's invocations, in both directions. */
#include "project/unit.h"

#include "chart/actions.h"
#include "chart/events.h"
#include "project/invocations.h"

typedef struct {
    Arena *arena;
    Project *project;
    Whereabouts where;
    Unit unit;
} Gatherer;

static Member *member_at(const Unit *unit, const char *real) {
    FOR_EACH (Member, member, unit->members)
        if (real && strcmp(member->real, real) == 0)
            return member;
    return NULL;
}

/* An included chart is renamed with its host. */
static bool is_known(const Gatherer *g, const char *real) {
    bool known = member_at(&g->unit, real);
    FOR_EACH (const Member, member, g->unit.members)
        FOR_EACH (const Inset, inset, member->assembly.insets)
            known |= strcmp(path_real(g->arena, inset->path), real) == 0;
    FOR_EACH (const char *const, path, g->unit.unsound)
        known |= strcmp(path_real(g->arena, *path), real) == 0;
    return known;
}

/* Without `alone` if it has faults. */
static Member opened(const Gatherer *g, const char *real) {
    const Member *first = &g->unit.members.at[0];
    const char *path = path_beside(g->arena, first->path, path_from(g->arena, first->real, real));
    Member member = {.path = strcmp(path_real(g->arena, path), real) == 0 ? path : real, .real = real};
    Diagnostics faults = {.arena = g->arena};
    const Provisos provisos = {.trusts_code = first->alone->trusts_code};
    const Chart *alone =
        chart_load(g->arena, chart_atoms_new(g->arena), real, member.path, provisos, &faults);
    Whereabouts where = g->where;
    where.place = member.path;
    if (alone)
        member.assembly = included_read(alone, where, &faults);
    member.alone = member.assembly.whole && !diag_has_errors(&faults) ? alone : NULL;
    return member;
}

/* The file that the action invokes; NULL if that cannot be told, or it is no <invoke> with a `src`. */
static const char *invoked_file(const Gatherer *g, const Member *member, uint32_t action) {
    const Chart *chart = member->assembly.whole;
    const Value *address =
        action_at(chart, action)->kind == ACTION_INVOKE ? action_value(chart, action, "src") : NULL;
    return address ? invocation_resolve(g->project, member->real,
                                        source_site(chart->source, address->place.start), address->text)
                   : NULL;
}

static bool surely_invokes(const Gatherer *g, const Member *parent, const char *child) {
    for (uint32_t a = 0; a < parent->assembly.whole->actions.count; a++) {
        const char *file = invoked_file(g, parent, a);
        if (file && strcmp(file, child) == 0)
            return true;
    }
    return false;
}

static void add_suspect(Gatherer *g, Member suspect) {
    FOR_EACH (const Member, other, g->unit.suspects)
        if (strcmp(other->real, suspect.real) == 0)
            return;
    PUSH(g->arena, g->unit.suspects, suspect);
}

/* `child` is the member that the file may invoke; NULL if a member surely invokes the file. */
static void meet(Gatherer *g, const char *real, const char *child) {
    if (!real || is_known(g, real))
        return;
    const Member met = opened(g, real);
    if (!met.alone)
        PUSH(g->arena, g->unit.unsound, met.path);
    else if (!child || surely_invokes(g, &met, child))
        PUSH(g->arena, g->unit.members, met);
    else
        add_suspect(g, met);
}

static void link_children(const Gatherer *g, Member *parent) {
    const Chart *chart = parent->assembly.whole;
    parent->children = atoms_new(g->arena);
    for (uint32_t a = 0; a < chart->actions.count; a++) {
        Member *child = member_at(&g->unit, invoked_file(g, parent, a));
        if (!child)
            continue;
        child->has_parent = true;
        atom_intern(parent->children, action_value(chart, a, "src")->text);
    }
}

Unit unit_of(Arena *arena, Project *project, Member first, Whereabouts where) {
    Gatherer g = {.arena = arena, .project = project, .where = where};
    first.real = path_real(arena, first.path);
    PUSH(arena, g.unit.members, first);
    for (uint32_t m = 0; m < g.unit.members.count; m++) {
        const Member member = g.unit.members.at[m];
        for (uint32_t a = 0; a < member.assembly.whole->actions.count; a++)
            meet(&g, invoked_file(&g, &member, a), NULL);
        const Invocations invocations = invocations_of(arena, project, member.real);
        FOR_EACH (const char *const, parent, invocations.invokers)
            meet(&g, *parent, member.real);
        for (uint32_t i = 0; m == 0 && i < invocations.untold.count; i++)
            meet(&g, invocations.untold.at[i], member.real);
    }
    FOR_EACH (Member, member, g.unit.members)
        link_children(&g, member);
    uint32_t kept = 0;
    FOR_EACH (const Member, suspect, g.unit.suspects)
        if (!member_at(&g.unit, suspect->real))
            g.unit.suspects.at[kept++] = *suspect;
    g.unit.suspects.count = kept;
    return g.unit;
}
