/* --interactive: the offers for one chart, put to the person at the terminal. */
#pragma once

#include "cli/job_steps.h"

/* Adds a command to `wanted` for each offer that is taken. False, with an error, if nothing may be written.
 */
bool job_ask_about_offers(Job *job, RewriteOptions *wanted);
