/* Looking ahead: decisions are fixed one at a time, each judged by a greedy completion. If the greedy picks
 * are 0 0 0, then 1 0 0 and 2 0 0 are run as well. If 1 0 0 was cheapest, 1 1 0 and 1 2 0 come next. */
#include "fsm/lookahead.h"

#include <assert.h>

uint32_t choices_next(Choices *choices, uint32_t options) {
    if (choices->made == LOOKAHEAD_DECISIONS)
        return 0;
    assert(choices->picks[choices->made] < options); /* the search took the same way up to here */
    choices->options[choices->made] = (uint8_t)MIN(options, LOOKAHEAD_OPTIONS);
    return choices->picks[choices->made++];
}

Choices lookahead_search(LookaheadRun *run, const void *problem) {
    Choices best = {0};
    uint64_t least = run(problem, &best);
    for (uint32_t decision = 0; decision < best.made; decision++) {
        for (uint8_t pick = 1; pick < best.options[decision]; pick++) {
            Choices trial = best;
            trial.picks[decision] = pick;
            trial.made = 0;
            const uint64_t cost = run(problem, &trial);
            if (cost < least) {
                least = cost;
                best = trial;
            }
        }
    }
    best.made = 0;
    return best;
}
