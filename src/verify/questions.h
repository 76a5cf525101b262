/* Which states the code of a chart may ask about, as the proof sees it. */
#pragma once

#include "chart/chart.h"

typedef enum { QUESTION_IN_GUARD = 1, QUESTION_IN_ACTION = 2 } QuestionFlag;

/* Fills in QuestionFlags by state of each chart. Only the code of `new` is read: code that only `old` has is
 * dead, or a difference in itself. */
void find_questions(const Chart *old, const Chart *new, Engine engine, uint8_t *in_old, uint8_t *in_new);
/* Where the chart has code that may ask about a state with this id, whether or not it has one; or NONE. */
uint32_t find_question_about(const Chart *chart, Atom id);
