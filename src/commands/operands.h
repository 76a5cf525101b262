/* What the commands share: reading ids out of a value, and refusing. Those that return a string return NULL,
 * or what is wrong. */
#pragma once

#include "commands/command.h"
#include "refactor/passes.h"

/* Where the first `=` without a backslash is; NONE if there is none, or nothing follows it. */
uint32_t operand_find_equals(Slice value);

/* Takes the shortest id that exists off `rest`, with the separator after it, and adds its state. */
const char *operand_take_state(const Workpiece *work, Slice *rest, char separator, Operands *operands);
const char *operand_take_new_id(const Workpiece *work, Slice text, Operands *operands);
/* Reads OLD=NEW. */
const char *operand_take_names(const Workpiece *work, Slice value, Operands *operands);

/* Adds an id to a value so that it is read back, whatever it holds. */
void operand_add_id(Text *value, Slice id);

/* Charts that include each other share their ids. */
const char *operand_check_related(const Workpiece *work, Atom id);

static inline Attempted refused(const char *reason, uint32_t offset) {
    return (Attempted){.refusal = reason, .offset = offset};
}

/* The draft, unless there was an obstacle. */
Attempted drafted(const Workpiece *work, Draft draft, Obstacle obstacle);
