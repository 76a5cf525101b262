/* Questions to the person at the terminal. They go to standard error, and each answer is a line of standard
 * input. What they are about is the caller's business. */
#pragma once

#include "base/text.h"

typedef enum {
    ANSWER_YES,
    ANSWER_NO,
    ANSWER_NAME, /* yes, under another name */
    ANSWER_QUIT, /* no, to this and to all that would follow; the end of the input counts as this */
    ANSWER_LOST, /* the input cannot be read, so nothing is to be written */
} AnswerKind;

typedef struct {
    AnswerKind kind;
    const char *name;
} Answer;

typedef struct {
    const char *text;     /* "Make this group" */
    const char *yes, *no; /* what `y` and `n` do, for the help */
    const char *naming;   /* what `r NAME` does; NULL if it is no answer here */
} Question;

/* Asks until it gets an answer that fits. */
Answer ask(Arena *arena, const Question *question);

/* Whether an earlier answer has ended all asking, also for the charts that follow. */
bool asking_is_over(void);
