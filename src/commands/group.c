/* --group NAME=ID,... */
#include "commands/operands.h"
#include "refactor/plan.h"
#include "refactor/unlifted.h"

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

static const char *tell_unlifted(const Workpiece *work, const AllUnlifted *all) {
    enum { MOST_TOLD = 3 };
    Text text = {.arena = work->arena};
    for (uint32_t i = 0; i < MIN(all->count, MOST_TOLD); i++)
        text_printf(
            &text, "%s'%s' does not move up, since %s", i ? "; " : "",
            transition_phrase(work->arena, work->chart, transition_at(work->chart, all->at[i].transition)),
            all->at[i].why);
    if (all->count > MOST_TOLD)
        text_printf(&text, "; %u more stay too", all->count - MOST_TOLD);
    return text_string(&text);
}

static Attempted attempt_group(const Workpiece *work, const Operands *operands) {
    const Draft before = refactor_begin(work->arena, work->chart, work->engine);
    Draft draft = draft_copy(work->arena, &before);
    const Obstacle obstacle = pass_group(&draft, &operands->states, operands->new_name);
    Attempted attempted = drafted(work, draft, obstacle);
    const AllUnlifted unlifted =
        obstacle.reason ? (AllUnlifted){0} : find_unlifted(work->arena, &before, &draft, &operands->states);
    if (unlifted.count) {
        attempted.warning_name = "not-lifted";
        attempted.warning = tell_unlifted(work, &unlifted);
        attempted.offset = transition_at(work->chart, unlifted.at[0].transition)->extent.start;
        attempted.warns_at_offset = true;
    }
    return attempted;
}

const CommandSpec group_command = {.read = read_group, .attempt = attempt_group};
