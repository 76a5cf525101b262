/* What no single step shows: how the two documents are spelt, and the order of their data. */
#pragma once

#include "verify/prover.h"

void compare_spelling(Prover *prover);
void compare_data_order(Prover *prover);
