/* Printing findings for people, for GitHub, and as SARIF 2.1.0. */
#pragma once

#include "base/diag.h"

/* Findings that repeat are folded, so that one chart takes at most a hundred lines. */
void findings_print(const Diagnostics *findings, FILE *stream);

void findings_print_for_github(const Diagnostics *findings, FILE *stream);

/* A run has one SARIF log, so the results of all its charts are collected first. */
void findings_add_to_sarif(const Diagnostics *findings, Text *results);
void findings_print_sarif(const Text *results, FILE *stream);
