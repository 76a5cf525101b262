#include "merge/judge.h"

static Clash check_two_ids(const Fork *fork, const Chart *result) {
    const Chart *base = fork->charts[BASE];
    for (uint32_t s = 1; s < base->states.count; s++) {
        Atom ids[ROLES] = {state_at(base, s)->id};
        for (Role side = OURS; side < ROLES; side++) {
            const uint32_t twin = fork->changes[side].successor[s];
            ids[side] = twin == NONE ? ids[BASE] : state_at(fork->charts[side], twin)->id;
        }
        if (ids[OURS] == ids[BASE] || ids[THEIRS] == ids[BASE] || ids[OURS] == ids[THEIRS])
            continue;
        const uint32_t kept = MIN(chart_find_state(result, ids[OURS]), chart_find_state(result, ids[THEIRS]));
        return (Clash){arena_printf(fork->arena, "the sides renamed '%s' to '%s' and to '%s'",
                                    state_name(base, s), atom_string(base->atoms, ids[OURS]),
                                    atom_string(base->atoms, ids[THEIRS])),
                       kept == NONE ? 0 : state_at(result, kept)->extent.start};
    }
    return (Clash){0};
}

static Clash check_new_ids(const Fork *fork, const Chart *result) {
    for (Role side = OURS; side < ROLES; side++)
        FOR_EACH (const State, state, fork->charts[side]->states)
            if (state->id && chart_find_state(fork->charts[BASE], state->id) == NONE &&
                chart_find_state(result, state->id) == NONE)
                return (Clash){arena_printf(fork->arena, "the new id '%s' would be lost",
                                            atom_string(result->atoms, state->id)),
                               state->extent.start};
    return (Clash){0};
}

/* For the renames that were too doubtful or too risky to be made again. */
static Clash check_old_names(const Fork *fork, const Chart *result) {
    for (Role side = OURS; side < ROLES; side++) {
        FOR_EACH (const SeemingRename, seeming, fork->renames[side]) {
            const Rename *rename = &seeming->rename;
            const Use *use = rename_old_use(result, rename);
            if (use)
                return (Clash){
                    arena_printf(fork->arena,
                                 "one side seems to rename the %s '%s' to '%s', but the other uses "
                                 "the old name",
                                 rename->kind == RENAME_EVENT ? "event" : "variable",
                                 atom_string(result->atoms, rename->older),
                                 atom_string(result->atoms, rename->newer)),
                    use->offset};
        }
    }
    return (Clash){0};
}

static Clash check_references(const Fork *fork, const Chart *result) {
    return references_check(fork->arena, fork->charts, result);
}

static bool has_load_fault(const Chart *chart, const char *kind) {
    return chart->load_fault_kinds && atom_find(chart->load_fault_kinds, slice_of(kind));
}

static Clash check_loading(const Fork *fork, const Chart *result) {
    FOR_EACH (const LoadFault, fault, result->load_faults)
        if (!has_load_fault(fork->charts[OURS], fault->kind) &&
            !has_load_fault(fork->charts[THEIRS], fault->kind))
            return (Clash){arena_printf(fork->arena, "an engine would refuse the result: %s", fault->kind),
                           fault->offset};
    return (Clash){0};
}

static void add_lines(Atoms *lines, Slice text) {
    while (text.length)
        atom_intern(lines, slice_trim(slice_next_line(&text)));
}

/* One side has put a comment round the place where the other wrote something. */
static Clash check_comments(const Fork *fork, const Chart *result) {
    Atoms *written = atoms_new(fork->arena);
    Atoms *commented = atoms_new(fork->arena);
    for (Role side = OURS; side < ROLES && result->comments.count; side++) {
        const Chart *chart = fork->charts[side];
        add_lines(written, chart->source->text);
        FOR_EACH (const Span, comment, chart->comments)
            add_lines(commented, source_slice(chart->source, *comment));
    }
    FOR_EACH (const Span, comment, result->comments) {
        for (Slice rest = source_slice(result->source, *comment); rest.length;) {
            const Slice line = slice_trim(slice_next_line(&rest));
            if (atom_find(written, line) && !atom_find(commented, line))
                return (Clash){"what one side wrote would end up inside the other's comment",
                               (uint32_t)(line.at - result->source->text.at)};
        }
    }
    return (Clash){0};
}

Clash judge_names(const Fork *fork, const Chart *result) {
    static Clash (*const checks[])(const Fork *, const Chart *) = {
        check_two_ids, check_references, check_old_names, check_new_ids, check_comments, check_loading};
    Clash clash = {0};
    for (size_t i = 0; i < COUNT_OF(checks) && !clash.sentence; i++)
        clash = checks[i](fork, result);
    return clash;
}
