/* If one side is a refactoring, the proof decides. Otherwise the states are compared one by one. */
#include "merge/judge.h"

#include "merge/answers.h"

static Clash check_refactoring(const Fork *fork, Role side, const Chart *result) {
    const Chart *edited = fork->charts[other_side(side)];
    Proof proof = verify_charts(fork->arena, edited, result, (Claim){.engine = fork->engine});
    if (proof.verdict != VERDICT_ALIKE)
        proof = verify_charts(fork->arena, fork_with_new_ids(fork, edited), result,
                              (Claim){.engine = fork->engine});
    if (proof.verdict == VERDICT_ALIKE)
        return (Clash){0};
    return (Clash){
        arena_printf(fork->arena,
                     "one side only refactors, but the result is not proved to behave like the other: %s",
                     proof.new_says ? proof.new_says : proof.old_says),
        proof.new_says ? proof.new_offset : 0};
}

/* Such a state cannot be told from another in the other versions. */
static Clash check_unnamed(const Chart *result) {
    FOR_EACH (const State, state, result->states)
        if (!state->id && state->kind != STATE_ROOT)
            return (Clash){"both sides change the behaviour, and this state has no id by which to check it",
                           state->extent.start};
    return (Clash){0};
}

Clash judge_behaviour(const Fork *fork, const Chart *result) {
    for (Role side = OURS; side < ROLES; side++)
        if (fork_refactors(fork, side))
            return check_refactoring(fork, side, result);
    const Clash of_unnamed = check_unnamed(result);
    return of_unnamed.sentence ? of_unnamed : answers_check(fork, result);
}

Clash judge_overlap(const Fork *fork, const Chart *result) {
    return check_unnamed(result).sentence ? (Clash){0} : answers_check(fork, result);
}
