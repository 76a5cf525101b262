/* Every mode, on generated charts and on plain machines. */
#include "support/charts.h"
#include "support/machines.h"
#include "support/oracle.h"
#include "support/promises.h"
#include "unit/suites.h"

#include <stdlib.h>

enum { CHARTS = 2000, MACHINES = 3000 };

/* The sanitizers run a share of the seeds. */
static uint32_t seeds(uint32_t all) {
    const char *percent = getenv("SEED_PERCENT");
    return percent ? all / 100 * (uint32_t)strtoul(percent, NULL, 10) : all;
}

START_TEST(generated_charts_keep_every_promise) {
    uint32_t changed = 0;
    for (uint32_t seed = 0; seed < seeds(CHARTS); seed++, arena_free(&arena)) {
        const ChartStyle style = {seed & 1U, seed & 2U};
        const Chart *chart = chart_of_text(&arena, NULL, chart_generate(&arena, seed, style));
        Rewrite rewrite;
        const char *broken =
            chart ? broken_promise(&arena, chart, mode_number((uint32_t)_i), &rewrite) : "unreadable";
        if (!broken && rewrite.after != chart)
            broken = judged_difference(chart, rewrite.after, mode_number((uint32_t)_i).engine);
        if (broken)
            ck_abort_msg("generate %u %s%s: %s", seed, style.has_parallel ? "parallel" : "sequential",
                         style.is_wild ? " wild" : "", broken);
        changed += rewrite.after != chart;
    }
    ck_assert_uint_gt(changed, seeds(CHARTS) / 5);
}
END_TEST

static uint32_t state_number(const Chart *chart, uint32_t state) {
    return (uint32_t)strtoul(state_name(chart, state) + 1, NULL, 10);
}

static bool is_the_machine(const Chart *flat, const Machine *machine) {
    const Figures figures = flat->figures;
    uint32_t found = 0;
    FOR_EACH (const Transition, transition, flat->transitions) {
        if (transition->role != ROLE_NORMAL)
            continue;
        const uint32_t symbol = (uint32_t)strtoul(atom_string(flat->atoms, transition->event) + 1, NULL, 10);
        FOR_EACH (const Arc, arc, machine->arcs)
            found += arc->source == state_number(flat, transition->source) && arc->symbol == symbol &&
                     arc->target == state_number(flat, targets_of(flat, transition)[0]);
    }
    const uint32_t start = targets_of(flat, transition_at(flat, state_at(flat, ROOT)->initial))[0];
    return figures.states == machine->state_count && figures.depth == 1 && figures.transitions == found &&
           found == machine->arcs.count && state_number(flat, start) == 0;
}

static const Chart *rewritten(const Chart *chart, RefactorOptions options, uint32_t seed) {
    Rewrite rewrite;
    const char *broken = broken_promise(&arena, chart, options, &rewrite);
    if (broken)
        ck_abort_msg("seed %u: %s", seed, broken);
    return rewrite.after;
}

START_TEST(flattening_any_output_gives_the_input) {
    for (uint32_t seed = 0; seed < seeds(MACHINES); seed++, arena_free(&arena)) {
        Random random = {seed};
        const uint32_t states = random_between(&random, 2, 40);
        const Machine machine =
            machine_nested(&arena, &random, states, random_between(&random, 1, 5), seed & 1U);
        const Chart *chart = chart_of_text(&arena, NULL, machine_as_scxml(&arena, &machine));
        const Chart *nested = rewritten(chart, mode_number(seed / 2), seed);
        if (!is_the_machine(rewritten(nested, (RefactorOptions){.flatten = true}, seed), &machine))
            ck_abort_msg("seed %u", seed);
    }
}
END_TEST

static bool handles(const Chart *chart, uint32_t state, Atom event) {
    FOR_TRANSITIONS (t, chart, state)
        if (transition_at(chart, t)->event == event)
            return true;
    return false;
}

static bool earns_its_place(const Chart *chart, uint32_t group, uint32_t width) {
    FOR_TRANSITIONS (t, chart, group) {
        uint32_t heirs = 0;
        FOR_CHILDREN (child, chart, group)
            heirs += !handles(chart, child, transition_at(chart, t)->event);
        if (heirs > 1)
            return true;
    }
    return count_substates(chart, state_at(chart, group)->parent) + count_substates(chart, group) - 1 > width;
}

START_TEST(default_has_the_least_width_and_no_idle_group) {
    for (uint32_t seed = 0; seed < seeds(MACHINES); seed++, arena_free(&arena)) {
        Random random = {seed};
        const uint32_t states = random_between(&random, 2, seed & 2U ? 8 : 60);
        const Machine machine =
            machine_nested(&arena, &random, states, random_between(&random, 1, 5), seed & 1U);
        const Chart *chart =
            rewritten(chart_of_text(&arena, NULL, machine_as_scxml(&arena, &machine)), mode_number(0), seed);
        const uint32_t width = chart->figures.width;
        if (machine.state_count <= 10 && width != oracle_least_width(&arena, &machine))
            ck_abort_msg("seed %u: width %u", seed, width);
        for (uint32_t s = 1; s < chart->states.count; s++)
            if (is_compound(state_at(chart, s)) && !earns_its_place(chart, s, width))
                ck_abort_msg("seed %u: %s is idle", seed, state_name(chart, s));
    }
}
END_TEST

void add_rewrite_tests(Suite *suite) {
    TCase *rewrite = add_case(suite, "rewrite");
    tcase_add_test(rewrite, flattening_any_output_gives_the_input);
    tcase_add_test(rewrite, default_has_the_least_width_and_no_idle_group);
    tcase_add_loop_test(rewrite, generated_charts_keep_every_promise, 0, MODE_COUNT);
}
