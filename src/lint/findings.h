/* Printing findings for people, and for GitHub. */
#pragma once

#include "base/diag.h"

/* By finding: whether it is shown in full, or else only counted among those of its rule. */
bool *findings_shown(Arena *arena, const Diagnostics *findings);

/* Findings that repeat are folded, so that one chart takes at most a hundred lines. */
void findings_print(const Diagnostics *findings, FILE *stream);

void findings_print_for_github(const Diagnostics *findings, FILE *stream);
