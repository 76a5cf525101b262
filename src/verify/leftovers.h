/* The check of a rename that does not rest on the index being complete: a plain search for the names. */
#pragma once

#include "verify/renamer.h"

/* Where the renamed chart still has an old name, other than in a way that is known to be harmless. */
Telltale find_old_name(const Renamer *r, const Chart *after);
/* The same for a new name, in the chart as it was. */
Telltale find_new_name(const Renamer *r);
