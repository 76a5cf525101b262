/* `race STATES FAMILY` times the engine, and then the paper's algorithm until that has taken 1,000 times as
 * long. Prints both times, and whether the latter ended. */
#include "fsm/minimise.h"
#include "support/machines.h"
#include "support/reference.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { PATIENCE = 1000, RUNS = 5 };

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static bool is_before(void *deadline, const Ids *members) {
    (void)members;
    return now() < *(const double *)deadline;
}

int main(int count, char **arguments) {
    if (count != 3)
        return 2;
    Arena arena = {0};
    const Machine machine = machine_family(&arena, arguments[2], (uint32_t)strtoul(arguments[1], NULL, 10));
    double engine = 1e9;
    for (uint32_t run = 0; run < RUNS; run++) {
        const double start = now();
        minimise(&arena, &machine, (MinimiseOptions){2, false});
        const double taken = now() - start;
        engine = MIN(engine, taken);
    }
    const double start = now();
    double deadline = start + PATIENCE * engine;
    const bool has_ended = reference_modules(&machine, true, is_before, &deadline);
    printf("%f %f %d\n", engine, now() - start, has_ended);
    arena_free(&arena);
    return 0;
}
