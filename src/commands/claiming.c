/* Each command may use a name that an earlier one gave. But renaming reads the chart again, so renames of
 * states wait until a command has to do with one of their ids. */
#include "commands/command.h"
#include "verify/renaming.h"

typedef struct {
    Workpiece work;
    Claim *claim;
    uint32_t made;  /* how many of the claim's renames `work.chart` has */
    Atoms *waiting; /* the ids in the others */
} Claimer;

/* Where a chart cannot be renamed, the proof will say why. */
static void catch_up(Claimer *c) {
    Telltale refusal;
    const Renames rest = {c->claim->renames.at + c->made, c->claim->renames.count - c->made, 0};
    c->work.chart = chart_renamed(c->work.arena, c->work.chart, rest, c->work.engine, &refusal);
    c->made = c->claim->renames.count;
    c->waiting = atoms_new(c->work.arena);
}

static bool can_wait(const Claimer *c, const Command *command) {
    const Atoms *atoms = c->work.chart->atoms;
    Operands operands = {0};
    return command->spec == &rename_command && strchr(command->value, '=') == strrchr(command->value, '=') &&
           !command->spec->read(&c->work, slice_of(command->value), &operands) &&
           !atom_find(c->waiting, atom_slice(atoms, operands.old_name)) &&
           !atom_find(c->waiting, atom_slice(atoms, operands.new_name));
}

bool commands_claim(const Chart *older, const Commands *commands, Claim *claim, Diagnostics *diagnostics) {
    Arena *arena = diagnostics->arena;
    Claimer c = {
        {.arena = arena, .chart = older, .engine = chart_engine(older, claim->engine), .takes_any_id = true},
        claim,
        claim->renames.count,
        atoms_new(arena)};
    FOR_EACH (const Command, command, *commands) {
        if (c.made < claim->renames.count &&
            (LAST(claim->renames).kind != RENAME_STATE || !can_wait(&c, command)))
            catch_up(&c);
        if (!c.work.chart)
            break;
        Operands operands = {0};
        const char *fault = command->spec->read(&c.work, slice_of(command->value), &operands);
        if (fault) {
            diag_error(diagnostics, "refused", older->source, NONE, "--%s %s: %s", command->option,
                       command->value, fault);
            return false;
        }
        command->spec->claim(&c.work, &operands, claim);
        atom_intern(c.waiting, atom_slice(older->atoms, operands.old_name));
        atom_intern(c.waiting, atom_slice(older->atoms, operands.new_name));
    }
    return true;
}
