/* The comparison of a merge's result with two sides that both change behaviour, state by state. */
#pragma once

#include "merge/fork.h"
#include "merge/references.h"

/* It passes over states without an id. */
Clash answers_check(const Fork *fork, const Chart *result);
