#include "chart/engines.h"

#include <assert.h>

/* Of the standard's appendix, Qt SCXML 6.4 and SCION 4.3. All three raise the done event of a <parallel> only
 * when a <final> directly in one of its regions is entered. */
static const EngineTraits all_traits[RUNNER_COUNT] = {
    [RUNNER_STANDARD] = {.name = "the standard"},
    [RUNNER_QT] = {.name = "Qt",
                   .conflict_order = ORDER_DEEPEST_SOURCE,
                   .action_order = ORDER_DEEPEST_SOURCE,
                   .in_support = IN_BY_DATA_MODEL},
    [RUNNER_SCION] = {.name = "SCION",
                      .action_order = ORDER_FIRST_SOURCE,
                      .in_support = IN_AS_ECMASCRIPT,
                      .parallel_is_domain = true,
                      .domain_by_first_target = true,
                      .goes_by_depth = true,
                      .raises_done_last = true,
                      .history_blocks_done = true,
                      .history_forgets_finals = true,
                      .stops_at_inner_finals = true,
                      .cancels_invocations_last = true},
};

const EngineTraits *engine_traits(Runner runner) {
    assert(runner < RUNNER_COUNT);
    return &all_traits[runner];
}

Runners engine_runners(Engine engine) {
    return engine == ENGINE_W3C ? 1U << RUNNER_STANDARD : (1U << RUNNER_COUNT) - 1;
}

const char *runners_description(Arena *arena, Runners runners) {
    Text text = {.arena = arena};
    for (Runner runner = 0; runner < RUNNER_COUNT; runner++) {
        const bool is_last = runners >> runner == 1;
        if (!runners_have(runners, runner))
            continue;
        if (text.length)
            text_put(&text, is_last ? " and " : ", ");
        text_put(&text, all_traits[runner].name);
    }
    return text_string(&text);
}
