#include "merge/replay.h"

#include "commands/operands.h"
#include "pipeline/rewrite.h"

typedef struct {
    Arena *arena;
    const Chart **charts;
    Role side;
    Engine engine;
} Replay;

/* NULL if the command is refused. */
static const Chart *obey(const Replay *r, const Chart *chart, Command command) {
    RewriteOptions options = {.has_no_mode = true,
                              .takes_any_id = true,
                              .refactor = {.engine = r->engine},
                              .related_text = slice_of("")};
    PUSH(r->arena, options.commands, command);
    Diagnostics unheard = {.arena = r->arena};
    const Rewrite rewrite = rewrite_chart(r->arena, chart, &options, &unheard);
    return rewrite.status == REWRITE_DONE ? rewrite.after : NULL;
}

/* On both versions or on neither, or the other side would seem to have undone it. A NULL value is for a
 * version in which there is nothing to do. */
static void take_step(Replay *r, const CommandSpec *spec, const char *for_base, const char *for_other) {
    const Chart **other = &r->charts[other_side(r->side)];
    const Chart *new_base = obey(r, r->charts[BASE], (Command){spec, "", for_base});
    const Chart *new_other = new_base && for_other ? obey(r, *other, (Command){spec, "", for_other}) : *other;
    if (new_base && new_other) {
        r->charts[BASE] = new_base;
        *other = new_other;
    }
}

/* As in `first=second`. */
static Text value_of(const Replay *r, Atom first, Atom second) {
    Text value = {.arena = r->arena};
    operand_add_id(&value, atom_slice(r->charts[BASE]->atoms, first));
    text_put(&value, second ? "=" : "");
    operand_add_id(&value, atom_slice(r->charts[BASE]->atoms, second));
    return value;
}

static void take_step_on(Replay *r, const CommandSpec *spec, Atom id, Atom new_id) {
    Text value = value_of(r, id, new_id);
    const bool other_has_it = chart_find_state(r->charts[other_side(r->side)], id) != NONE;
    take_step(r, spec, text_string(&value), other_has_it ? text_string(&value) : NULL);
}

/* Whether the state is one that only `chart` has, round a state that `version` has too. */
static bool is_own_group(const Chart *chart, uint32_t state, const Chart *version) {
    const State *own = state_at(chart, state);
    if (!own->id || !is_compound(own) || chart_find_state(version, own->id) != NONE)
        return false;
    for (uint32_t inner = state + 1; inner <= own->last; inner++)
        if (state_at(chart, inner)->id && chart_find_state(version, state_at(chart, inner)->id) != NONE)
            return true;
    return false;
}

/* NULL if the version has the group, or none of its members. */
static const char *group_value(const Replay *r, uint32_t group, const Chart *version) {
    const Chart *chart = r->charts[r->side];
    Text value = value_of(r, state_at(chart, group)->id, NO_ATOM);
    uint32_t members = 0;
    FOR_CHILDREN (child, chart, group) {
        const Atom id = state_at(chart, child)->id;
        if (!id || chart_find_state(version, id) == NONE)
            continue;
        text_char(&value, members++ ? ',' : '=');
        operand_add_id(&value, atom_slice(chart->atoms, id));
    }
    return members && chart_find_state(version, state_at(chart, group)->id) == NONE ? text_string(&value)
                                                                                    : NULL;
}

static bool is_affordable(const Chart *const charts[ROLES], Role side) {
    uint64_t steps = 0;
    FOR_EACH (const State, state, charts[side]->states)
        steps += state->id && chart_find_state(charts[BASE], state->id) == NONE;
    FOR_EACH (const State, state, charts[BASE]->states)
        steps += state->id && chart_find_state(charts[side], state->id) == NONE;
    return steps * charts[BASE]->states.count <= MOST_STATES_REPLAYED;
}

/* False if either version could tell one of the renames. */
static bool rename_at_one_go(const Fork *fork, const Chart *charts[ROLES], Role side, Renames renames) {
    const Chart **other = &charts[other_side(side)];
    Renames for_other = {0};
    FOR_EACH (const Rename, rename, renames)
        if (chart_find_state(*other, rename->older) != NONE)
            PUSH(fork->arena, for_other, *rename);
    const Chart *new_other = fork_renamed(fork, *other, for_other);
    const Chart *new_base = new_other ? fork_renamed(fork, charts[BASE], renames) : NULL;
    if (new_base) {
        charts[BASE] = new_base;
        *other = new_other;
    }
    return new_base != NULL;
}

/* The command --rename reads the chart once for each id, but also brings an editor's layout up to date. */
static void replay_renames(const Fork *fork, const Chart *charts[ROLES], Role side) {
    const Renames renames = changes_between(fork->arena, charts[BASE], charts[side], fork->engine).renames;
    const bool can_go_singly = is_affordable(charts, side);
    const bool should_go_singly = can_go_singly && charts[other_side(side)]->layout_offset != NONE;
    if ((!should_go_singly && rename_at_one_go(fork, charts, side, renames)) || !can_go_singly)
        return;
    Replay r = {.arena = fork->arena, .charts = charts, .side = side, .engine = fork->engine};
    FOR_EACH (const Rename, rename, renames)
        take_step_on(&r, &rename_command, rename->older, rename->newer);
}

static void replay_groups(Arena *arena, const Chart *charts[ROLES], Role side, Engine engine) {
    if (!is_affordable(charts, side))
        return;
    Replay r = {.arena = arena, .charts = charts, .side = side, .engine = engine};
    const Chart *base = charts[BASE];
    for (uint32_t s = 1; s < base->states.count; s++)
        if (is_own_group(base, s, charts[side]))
            take_step_on(&r, &ungroup_command, state_at(base, s)->id, NO_ATOM);
    /* Inner groups first, since they are members of the outer ones. */
    for (uint32_t s = charts[side]->states.count; s-- > 1;) {
        const char *for_base = is_own_group(charts[side], s, base) ? group_value(&r, s, charts[BASE]) : NULL;
        if (for_base)
            take_step(&r, &group_command, for_base, group_value(&r, s, charts[other_side(side)]));
    }
}

Aligned replay_both_sides(const Fork *fork, Role first) {
    Aligned aligned = {{fork->charts[BASE], fork->charts[OURS], fork->charts[THEIRS]}};
    replay_renames(fork, aligned.charts, first);
    replay_renames(fork, aligned.charts, other_side(first));
    replay_groups(fork->arena, aligned.charts, first, fork->engine);
    replay_groups(fork->arena, aligned.charts, other_side(first), fork->engine);
    return aligned;
}
