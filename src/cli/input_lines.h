/* Standard input, line by line. Memory does not grow with the number of lines. */
#pragma once

#include "base/text.h"

typedef struct {
    Slice text; /* UTF-8, without its line break; it lasts until the next call. `at` is NULL at the end */
    uint32_t number; /* from 1 */
    int error;       /* an errno value, if that is why the input has ended */
} InputLine;

/* Before it waits for input, it flushes standard output. */
InputLine input_next_line(void);
/* From now on the first Ctrl-C ends the input, and not the program. */
void input_end_on_interrupt(void);
