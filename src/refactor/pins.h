/* What has to stay where it is, and why. */
#pragma once

#include "refactor/outline.h"

/* Sets the pins that do not depend on which states are siblings. */
void pins_assign(Draft *draft, Engine engine);

/* Once nothing more is to be dissolved: pins the states whose <data> could be put out of order. */
void pins_assign_data_order(Draft *draft);

/* Pins the states whose depth another region could tell, on Qt or SCION. */
void pins_assign_depth(Draft *draft);

/* Why a move can be written on no other state than its owner; NULL if it can. */
const char *move_stuck_reason(const Draft *draft, uint32_t move);

const char *pin_name(Pin pin);
const char *pin_reason(Pin pin);
