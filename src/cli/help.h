/* -h and --help. */
#pragma once

#include "cli/help_topics.h"

void help_print_short(void);
void help_print_full(void);
void help_print_topic(const HelpTopic *topic);
