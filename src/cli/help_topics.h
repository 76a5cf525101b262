/* What --help shows beside an option that names a task. */
#pragma once

#include "cli/option_table.h"

typedef struct {
    const char *tasks;   /* the options that name it */
    const char *options; /* all that it shows, in order */
    const char *usage, *purpose;
    const char *examples[2];
} HelpTopic;

/* NULL unless the command line has both --help and such an option. */
const HelpTopic *help_topic_of(int count, char **arguments);
