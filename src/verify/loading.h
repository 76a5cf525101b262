/* An engine that loads the old chart has to load the new one, even where no run ever comes. */
#pragma once

#include "verify/verify.h"

/* Alike if nothing speaks against that. `older` has the new ids already. */
/* `renamed` is the old chart with the new names, and may be `older` itself. */
Proof compare_loading(Arena *arena, const Chart *older, const Chart *renamed, const Chart *newer,
                      const Claim *claim);
