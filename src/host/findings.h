/* What the lint, --changes and --list say of the files that --host names. */
#pragma once

#include "host/charts.h"

#define HOST_RULE "host-name"

/* Each call with a name that no chart has. With a `history`, those that its revision had too are left out;
 * returns their number. */
uint32_t host_lint(const HostView *view, History *history, Diagnostics *findings);

/* Each use of a name that only the older version has, and no other chart either. `newer` may be NULL. The
 * `paths` are those of the two. A call gets a warning, and any other use a note. */
void host_find_stranded(const HostView *view, const Chart *older, const Chart *newer,
                        const char *const paths[2], Diagnostics *findings);

/* The section of --list. */
void host_list(const HostView *view, const Chart *chart, bool as_json, Text *out);
