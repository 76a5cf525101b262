/* The paper's plain machines, for tests and benchmarks. State 0 is the start, and every state is reachable.
 */
#pragma once

#include "base/text.h"
#include "fsm/machine.h"
#include "support/random.h"

Machine machine_random(Arena *arena, Random *random, uint32_t states, uint32_t symbols, bool self_loops);

/* Small random machines, nested at random and flattened. It has `states` or a few more. */
Machine machine_nested(Arena *arena, Random *random, uint32_t states, uint32_t symbols, bool self_loops);

/* One of the benchmark's families, which docs/performance.md describes. No states for an unknown name. */
Machine machine_family(Arena *arena, const char *name, uint32_t states);

Slice machine_as_scxml(Arena *arena, const Machine *machine);
