/* Which states the code of a chart may ask about, as the proof sees it. */
#pragma once

#include "chart/chart.h"

typedef enum { QUESTION_IN_GUARD = 1, QUESTION_IN_ACTION = 2 } QuestionFlag;

/* Fills in QuestionFlags by state of each chart. Only the code of `newer` is read: code that only `older` has
 * is dead, or a difference in itself. */
void find_questions(const Chart *older, const Chart *newer, Engine engine, uint8_t *in_old, uint8_t *in_new);
