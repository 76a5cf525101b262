/* The three forms of --table. */
#pragma once

#include "table/table.h"

void table_print_text(const Table *table, Text *out);
void table_print_markdown(const Table *table, Text *out);
/* The rows of several charts can follow one header. */
void table_print_csv(const Table *table, bool with_header, Text *out);
