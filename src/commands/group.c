/* --group NAME=ID,... */
#include "commands/operands.h"
#include "refactor/plan.h"

static const char *take_members(const Workpiece *work, Slice list, char separator, Operands *operands) {
    const char *fault = NULL;
    operands->states.count = 0;
    while (!fault && list.length)
        fault = operand_take_state(work, &list, separator, operands);
    return fault;
}

/* PowerShell hands `a,b` to a script, such as npm's, as a list, which then arrives as `a b`. */
static const char *read_members(const Workpiece *work, Slice list, Operands *operands) {
    const char *fault = take_members(work, list, ',', operands);
    return fault && !slice_contains(list, ",") ? take_members(work, slice_trim(list), ' ', operands) : fault;
}

static const char *read_group(const Workpiece *work, Slice value, Operands *operands) {
    const uint32_t equals = operand_find_equals(value);
    if (equals == NONE)
        return "it needs NAME=ID,ID,...";
    const char *fault = operand_take_new_id(work, (Slice){value.at, equals}, operands);
    fault = fault ? fault : read_members(work, slice_from(value, equals + 1), operands);
    ids_sort_unique(&operands->states);
    return fault;
}

static Attempted attempt_group(const Workpiece *work, const Operands *operands) {
    Draft draft = refactor_begin(work->arena, work->chart, work->engine);
    const Obstacle obstacle = pass_group(&draft, &operands->states, operands->new_name);
    return drafted(work, draft, obstacle);
}

const CommandSpec group_command = {.read = read_group, .attempt = attempt_group};
