/* Whether a chart is a right merge of a fork. The result shares the fork's atoms. */
#pragma once

#include "merge/fork.h"
#include "merge/references.h"

/* Whether it keeps the sides' new names, breaks no reference, and loads wherever both sides do. */
Clash judge_names(const Fork *fork, const Chart *result);

/* Whether what one side wrote gets in the way of a rename by the other. It takes a new name on the other side
 * for that side's own, so the fork must not have a person's resolutions in it. */
Clash judge_renames(const Fork *fork, const Chart *result);

/* Whether in every state, for every event, it does what the side that changed that does. */
Clash judge_behaviour(const Fork *fork, const Chart *result);

/* The same without the proof, which passes over states that cannot be reached. What cannot be checked
 * passes. */
Clash judge_overlap(const Fork *fork, const Chart *result);

static inline Clash judge_result(const Fork *fork, const Chart *result) {
    const Clash of_names = judge_names(fork, result);
    return of_names.sentence ? of_names : judge_behaviour(fork, result);
}
