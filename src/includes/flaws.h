/* What is wrong with a chart's includes, though the assembled text does not show it. */
#pragma once

#include "includes/assembly.h"

/* Adds them as findings of the lint, with places in the whole text. */
void assembly_find_flaws(const Assembly *assembly, Diagnostics *findings);
