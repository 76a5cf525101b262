/* Each command may use a name that an earlier one gave. */
#include "commands/command.h"
#include "verify/renaming.h"

bool commands_claim(const Chart *older, const Commands *commands, Claim *claim, Diagnostics *diagnostics) {
    Workpiece work = {.arena = diagnostics->arena,
                      .chart = older,
                      .engine = chart_engine(older, claim->engine),
                      .takes_any_id = true};
    /* Where a chart cannot be renamed, the proof will say why. */
    for (uint32_t i = 0; i < commands->count && work.chart; i++) {
        const Command *command = &commands->at[i];
        Operands operands = {0};
        const char *fault = command->spec->read(&work, slice_of(command->value), &operands);
        if (fault) {
            diag_error(diagnostics, "refused", older->source, NONE, "--%s %s: %s", command->option,
                       command->value, fault);
            return false;
        }
        const uint32_t known = claim->renames.count;
        command->spec->claim(&work, &operands, claim);
        Telltale refusal;
        if (claim->renames.count > known)
            work.chart = chart_renamed(work.arena, work.chart, only_rename(&LAST(claim->renames)),
                                       work.engine, &refusal);
    }
    return true;
}
