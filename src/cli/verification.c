/* The steps for two charts that are said to be alike: read, state the claim, prove. */
#include "cli/verification.h"

#include "chart/events.h"
#include "chart/read.h"
#include "cli/results.h"
#include "lint/lint.h"
#include "project/included.h"

static bool has_error_in(const Diagnostics *diagnostics, const Chart *chart) {
    FOR_EACH (const Diagnostic, diagnostic, diagnostics->items)
        if (diagnostic->severity == SEVERITY_ERROR && diagnostic->source == chart->source)
            return true;
    return false;
}

ExitStatus verification_run(const Batch *batch, const char *old_path, const char *new_path,
                            const Options *options) {
    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    Atoms *atoms = chart_atoms_new(&arena);
    const Provisos how = {INCLUDED_NOWHERE, options->trust_code, true};
    const Chart *charts[2];
    const char *const paths[2] = {old_path, new_path};
    const Whereabouts where[2] = {batch_whereabouts(batch, old_path, options),
                                  batch_whereabouts(batch, new_path, options)};
    for (uint32_t i = 0; i < 2; i++)
        charts[i] =
            chart_load(&arena, atoms, paths[i], options_input_name(options, paths[i]), how, &diagnostics);
    const bool is_whole = included_read_pair(charts, where, &diagnostics);
    const Chart *older = charts[0];
    const Chart *newer = charts[1];
    /* That the change has lost a target is a finding on the change. */
    if (older && !has_error_in(&diagnostics, older))
        diag_forgive(&diagnostics, "unknown-target");
    Claim claim = {.engine = options->refactor.engine,
                   .takes_any_id = lint_rules_have(options->disabled_rules, "invalid-id")};
    ExitStatus status = EXIT_TROUBLE;
    if (older && newer && !diag_has_errors(&diagnostics) &&
        commands_claim(older, &options->commands, &claim, &diagnostics)) {
        const Proof proof = verify_charts(&arena, older, newer, claim);
        status = proof.verdict == VERDICT_ALIKE ? EXIT_DONE : EXIT_FINDING;
        if (status == EXIT_FINDING)
            proof_explain(&proof, older, newer, &diagnostics);
    }
    diag_print_all(&diagnostics, stderr);
    if (status == EXIT_DONE && !options->quiet)
        results_tell_summary(
            &arena, newer->source->path,
            arena_printf(&arena, "proved to behave like %s on %s%s%s", older->source->path,
                         engine_description(chart_engine(older, options->refactor.engine)),
                         options->trust_code ? ", trusting the code" : "",
                         is_whole ? "" : ", but only if the includes that were not opened are alike"));
    arena_free(&arena);
    return status;
}
