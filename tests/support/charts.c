/* The tree comes first; then each level gets its modules, its shared transitions and some noise. Random
 * numbers are drawn one a statement, since C does not fix the order of arguments. */
#include "support/charts_model.h"

#include <assert.h>

enum { MOST_STATES = 34, MOST_DEPTH = 4 };

static SketchState *at(const Sketch *sketch, uint32_t state) {
    return &sketch->states.at[state];
}

static uint32_t add_state(Sketch *sketch, uint32_t parent, SketchKind kind) {
    const uint32_t state = sketch->states.count;
    const bool is_region = at(sketch, parent)->kind == SKETCH_PARALLEL;
    const SketchState added = {.kind = kind,
                               .parent = parent,
                               .region = is_region ? state : at(sketch, parent)->region,
                               .start = NONE,
                               .is_loud = is_region ? chance(sketch, 45) : at(sketch, parent)->is_loud};
    PUSH(sketch->arena, at(sketch, parent)->children, state);
    PUSH(sketch->arena, sketch->states, added);
    return state;
}

static void grow(Sketch *sketch, uint32_t parent, uint32_t depth, bool needs_parallel) {
    const bool is_parallel = at(sketch, parent)->kind == SKETCH_PARALLEL;
    const uint32_t count = is_parallel      ? 2 + pick(sketch, 2)
                           : needs_parallel ? 1 + pick(sketch, 4)
                                            : 1 + (depth == 0 ? 3U : 0U) + pick(sketch, 6);
    const uint32_t chosen = needs_parallel ? pick(sketch, count) : NONE;
    for (uint32_t i = 0; i < count; i++) {
        const bool has_room = depth < MOST_DEPTH && sketch->states.count < MOST_STATES;
        if (i == chosen || (sketch->style.has_parallel && has_room && chance(sketch, 3)))
            grow(sketch, add_state(sketch, parent, SKETCH_PARALLEL), depth + 1, false);
        else if (has_room && chance(sketch, is_parallel ? 90 : 16))
            grow(sketch, add_state(sketch, parent, SKETCH_STATE), depth + 1, false);
        else
            add_state(sketch, parent, SKETCH_STATE);
    }
    if (!is_parallel && chance(sketch, 18))
        add_state(sketch, parent, SKETCH_FINAL);
    if (parent != 0 && chance(sketch, 14))
        add_state(sketch, parent, SKETCH_HISTORY);
}

static uint32_t any_state(Sketch *sketch) {
    return 1 + pick(sketch, sketch->states.count - 1);
}

const char *sketch_action(Sketch *sketch) {
    const uint32_t number = pick(sketch, 3);
    switch (pick(sketch, 16)) {
    case 0:
        return arena_printf(sketch->arena, "<raise event=\"e%u\"/>", number);
    case 1:
        return arena_printf(sketch->arena, "<if cond=\"In('s%u')\"><log expr=\"%u\"/></if>",
                            any_state(sketch), number);
    case 2:
        return arena_printf(sketch->arena, "<script><![CDATA[\n x = %u;\n   y = x < 2;\n]]></script>",
                            number);
    default:
        return arena_printf(sketch->arena, "<log expr=\"%u\"/>", number);
    }
}

static const char *any_event(Sketch *sketch, uint32_t state) {
    static const char *const overlapping[] = {"e0.x", "e0.x.y", "e1.*", "e0 e2", "*", "done.state", "error"};
    static const char *const odd[] = {".*", "e0.", "e1.*.x", "e0(x)"};
    if (wild_chance(sketch, 2))
        return odd[pick(sketch, COUNT_OF(odd))];
    if (chance(sketch, 2))
        return arena_printf(sketch->arena, "done.state.s%u", any_state(sketch));
    if (chance(sketch, at(sketch, state)->region ? 3 : 12))
        return overlapping[pick(sketch, COUNT_OF(overlapping))];
    if (at(sketch, state)->region && chance(sketch, 85))
        return arena_printf(sketch->arena, "r%u_%u", at(sketch, state)->region, pick(sketch, 5));
    return arena_printf(sketch->arena, "e%u", pick(sketch, 6));
}

static const char *any_guard(Sketch *sketch) {
    if (wild_chance(sketch, 3))
        return " cond=\"In('s' + x)\"";
    if (wild_chance(sketch, 8))
        return arena_printf(sketch->arena,
                            chance(sketch, 50) ? " cond=\"In&lt;state_s%u>()\""
                                               : " cond=\"In /* it */ ('s%u')\"",
                            any_state(sketch));
    if (wild_chance(sketch, 25))
        return " cond=\"own > 1\"";
    if (chance(sketch, 12))
        return arena_printf(sketch->arena, " cond=\"In('s%u')\"", any_state(sketch));
    return arena_printf(sketch->arena, " cond=\"x &lt; %u\"", pick(sketch, 3));
}

/* One target, or now and then two in different regions. NONE for none. */
static const char *target_attribute(Sketch *sketch, uint32_t target) {
    if (target == NONE)
        return "";
    const Ids *regions = &at(sketch, target)->children;
    if (at(sketch, target)->kind != SKETCH_PARALLEL || !chance(sketch, 25))
        return arena_printf(sketch->arena, " target=\"s%u\"", target);
    uint32_t ends[2];
    for (uint32_t i = 0; i < 2; i++) {
        const Ids *below = &at(sketch, regions->at[i])->children;
        ends[i] = below->count ? below->at[pick(sketch, below->count)] : regions->at[i];
    }
    return arena_printf(sketch->arena, " target=\"s%u s%u\"", ends[0], ends[1]);
}

/* `event` may be NULL for any trigger. */
static const char *transition_to(Sketch *sketch, uint32_t state, const char *event, uint32_t target) {
    const bool is_eventless = !event && chance(sketch, 7);
    const char *guard =
        (is_eventless && !wild_chance(sketch, 30)) || (!event && chance(sketch, 15)) ? any_guard(sketch) : "";
    const char *trigger =
        is_eventless ? ""
                     : arena_printf(sketch->arena, " event=\"%s\"", event ? event : any_event(sketch, state));
    const char *type = chance(sketch, 6)        ? " type=\"internal\""
                       : wild_chance(sketch, 1) ? " delay=\"1s\""
                                                : "";
    const char *name = wild_chance(sketch, 1) ? "go" : "transition";
    const char *targets = target_attribute(sketch, target);
    const char *start = arena_printf(sketch->arena, "<%s%s%s%s%s", name, trigger, guard, targets, type);
    if (chance(sketch, target == NONE ? 70 : at(sketch, state)->is_loud ? 25 : 2))
        return arena_printf(sketch->arena, "%s>%s</%s>", start, sketch_action(sketch), name);
    return arena_printf(sketch->arena, "%s/>", start);
}

static void add_transition(Sketch *sketch, uint32_t state, const char *element) {
    SketchState *owner = at(sketch, state);
    PUSH(sketch->arena, owner->transitions, element);
    if (chance(sketch, 10)) {
        LAST(owner->transitions) = owner->transitions.at[0];
        owner->transitions.at[0] = element;
    }
}

static uint32_t near_target(Sketch *sketch, const Ids *entrances) {
    if (chance(sketch, 6))
        return NONE;
    return chance(sketch, sketch->style.has_parallel ? 4 : 10)
               ? any_state(sketch)
               : entrances->at[pick(sketch, entrances->count)];
}

/* Members reach each other on their own events, and all have the exits; or pass one along a line. */
static void plant_module(Sketch *sketch, const uint32_t *members, uint32_t count, const Ids *entrances,
                         uint32_t next) {
    const char *inner = arena_printf(sketch->arena, "m%u", members[0]);
    const bool is_line = chance(sketch, 30);
    for (uint32_t i = 0; i + 1 < count; i++)
        add_transition(sketch, members[i], transition_to(sketch, members[i], inner, members[i + 1]));
    if (is_line)
        add_transition(sketch, members[count - 1], transition_to(sketch, members[0], inner, next));
    for (uint32_t exits = pick(sketch, 2) + !is_line; exits-- > 0;) {
        const char *exit =
            transition_to(sketch, members[0], NULL, exits || is_line ? near_target(sketch, entrances) : next);
        for (uint32_t i = 0; i < count; i++)
            if (!chance(sketch, 3))
                add_transition(sketch, members[i], exit);
    }
}

static void plant_level(Sketch *sketch, uint32_t owner) {
    Ids members = {0};
    FOR_EACH (const uint32_t, child, at(sketch, owner)->children) {
        if (at(sketch, *child)->kind > SKETCH_PARALLEL)
            continue;
        PUSH(sketch->arena, members, *child);
        const uint32_t other = chance(sketch, 25) ? pick(sketch, members.count) : members.count - 1;
        LAST(members) = members.at[other];
        members.at[other] = *child;
    }
    assert(members.count > 0);
    Ids starts = {0};
    Ids entrances = {0};
    for (uint32_t i = 0; i < members.count; i += 1 + pick(sketch, 3)) {
        PUSH(sketch->arena, starts, i);
        PUSH(sketch->arena, entrances, members.at[i]);
    }
    PUSH(sketch->arena, starts, members.count);
    FOR_EACH (const uint32_t, child, at(sketch, owner)->children)
        if (at(sketch, *child)->kind == SKETCH_FINAL)
            PUSH(sketch->arena, entrances, *child);
    at(sketch, owner)->start = members.at[0];
    for (uint32_t i = 0; i + 1 < starts.count; i++)
        plant_module(sketch, &members.at[starts.at[i]], starts.at[i + 1] - starts.at[i], &entrances,
                     entrances.at[(i + 1) % entrances.count]);
    for (uint32_t shared = pick(sketch, 3); shared-- > 0;) {
        const char *element = transition_to(sketch, members.at[0], NULL, near_target(sketch, &entrances));
        const uint32_t percent = chance(sketch, 30) ? 100 : 60;
        FOR_EACH (const uint32_t, member, members)
            if (chance(sketch, percent))
                add_transition(sketch, *member, element);
    }
    FOR_EACH (const uint32_t, member, members)
        if (chance(sketch, 12))
            add_transition(sketch, *member,
                           transition_to(sketch, *member, NULL, near_target(sketch, &members)));
}

static void add_noise(Sketch *sketch, uint32_t state) {
    const SketchState *own = at(sketch, state);
    if (own->kind == SKETCH_HISTORY) {
        const uint32_t source = any_state(sketch);
        if (at(sketch, source)->kind <= SKETCH_PARALLEL)
            add_transition(sketch, source, transition_to(sketch, source, NULL, state));
    } else if (own->children.count && (state ? chance(sketch, 15) : wild_chance(sketch, 4))) {
        const uint32_t target =
            chance(sketch, 50) ? own->children.at[pick(sketch, own->children.count)] : any_state(sketch);
        add_transition(sketch, state, transition_to(sketch, state, NULL, target));
    }
}

Slice chart_generate(Arena *arena, uint64_t seed, ChartStyle style) {
    Sketch sketch = {.arena = arena, .random = {seed}, .style = style};
    PUSH(arena, sketch.states,
         (SketchState){.kind = SKETCH_ROOT, .parent = NONE, .is_loud = chance(&sketch, 60)});
    grow(&sketch, 0, 0, style.has_parallel);
    for (uint32_t state = 0; state < sketch.states.count; state++) {
        if (at(&sketch, state)->kind != SKETCH_PARALLEL && at(&sketch, state)->children.count)
            plant_level(&sketch, state);
        add_noise(&sketch, state);
    }
    return sketch_print(&sketch);
}
