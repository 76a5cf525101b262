/* What the regions of a parallel can tell about each other, once all steps are paired. */
#pragma once

#include "verify/prover.h"

/* Qt orders simultaneous transitions by depth, and SCION entries and exits. */
void compare_depth_order(Prover *prover);
/* By the standard, a transition that several regions select runs once. */
void compare_selections(Prover *prover);
