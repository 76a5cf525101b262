/* Looking ahead: decisions are fixed one at a time, each judged by a greedy completion. */
#include "fsm/lookahead.h"

uint32_t choices_next(Choices *choices, uint32_t options) {
    if (choices->made == LOOKAHEAD_DECISIONS)
        return 0;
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
