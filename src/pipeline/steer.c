/* The author may ask for anything, so a failed proof is a refusal here, and no fault of the program. */
#include "pipeline/steer.h"

#include "commands/operands.h"

/* `offset` is in `chart`, which is the input or the present result. */
static uint32_t place_in_input(const Rewriter *r, const Chart *chart, uint32_t offset) {
    return offset == NONE || chart == r->result.before ? offset : rewrite_origin(&r->result, offset);
}

static void refuse(Rewriter *r, Command command, const Chart *chart, uint32_t offset, const char *reason) {
    const uint32_t place = place_in_input(r, chart, offset);
    diag_error(r->diagnostics, "refused", r->result.before->source, place, "--%s %s: %s", command.option,
               command.value, reason);
    r->result.status = REWRITE_REFUSED;
}

static void prove(Rewriter *r, Command command, const Chart *older, Claim claim) {
    const Proof proof = verify_charts(r->arena, older, r->result.after, claim);
    if (proof.verdict == VERDICT_ALIKE)
        return;
    const bool is_in_old = !proof.new_says;
    r->result.traces.count -= is_in_old && r->result.after != older;
    refuse(r, command, is_in_old ? older : r->result.after, is_in_old ? proof.old_offset : proof.new_offset,
           is_in_old ? proof.old_says
                     : arena_printf(r->arena, "this cannot be proved to keep the behaviour: afterwards, %s",
                                    proof.new_says));
}

static void obey(Rewriter *r, Command command) {
    const Chart *chart = r->result.after;
    const Workpiece work = {r->arena,
                            chart,
                            r->options.refactor.engine,
                            r->options.takes_any_id,
                            r->options.relatives,
                            r->options.assembly,
                            r->options.company,
                            r->options.only_follows};
    Operands operands = {0};
    const char *fault = command.spec->read(&work, slice_of(command.value), &operands);
    const Attempted attempted = fault ? refused(fault, NONE) : command.spec->attempt(&work, &operands);
    if (attempted.refusal) {
        refuse(r, command, chart, attempted.offset, attempted.refusal);
        return;
    }
    const uint32_t warned = place_in_input(r, chart, attempted.warns_at_offset ? attempted.offset : NONE);
    if (attempted.draft)
        rewriter_write(r, attempted.draft, NULL);
    else
        rewriter_edit(r, attempted.text);

    Claim claim = {.engine = work.engine, .takes_any_id = work.takes_any_id};
    if (command.spec->claim)
        command.spec->claim(&work, &operands, &claim);
    FOR_EACH (const Rename, rename, claim.renames)
        PUSH(r->arena, r->result.renames, *rename);
    if (r->result.status == REWRITE_DONE)
        prove(r, command, chart, claim);
    if (r->result.status == REWRITE_DONE && attempted.warning)
        diag_warning(r->diagnostics, attempted.warning_name, r->result.before->source, warned, "%s",
                     attempted.warning);
}

/* Code can stand in the way through a pin, an obstacle or the proof. Trying again tells of all three. */
static bool would_trust_help(Rewriter trial, Command command, const char *refusal) {
    Diagnostics said = {.arena = trial.arena};
    Chart trusted = *trial.result.after;
    trusted.trusts_code = true;
    trial.diagnostics = &said;
    trial.result = (Rewrite){.before = &trusted, .after = &trusted};
    obey(&trial, command);
    return trial.result.status == REWRITE_DONE || strcmp(LAST(said.items).message, refusal) != 0;
}

void rewriter_obey(Rewriter *r, Command command) {
    const Rewriter before = *r;
    obey(r, command);
    if (r->result.status != REWRITE_REFUSED || before.result.after->trusts_code)
        return;
    Diagnostic *refusal = &LAST(r->diagnostics->items);
    if (would_trust_help(before, command, refusal->message))
        refusal->message = arena_printf(r->diagnostics->arena, "%s" TRUST_ADVICE, refusal->message);
}
