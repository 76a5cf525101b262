/* The options in a `.scxml-refactor` file. */
#pragma once

#include "cli/options.h"
#include "project/configs.h"

/* Sets `config->settings` to a `Settings`, and adds to its faults. */
void config_parse(Config *config, Source *source);
