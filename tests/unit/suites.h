/* Each file adds its cases to the one suite. */
#pragma once

#include "base/arena.h"

#include <check.h>

/* Emptied after each test. */
extern Arena arena;

TCase *add_case(Suite *suite, const char *name);

void add_engine_tests(Suite *suite);
void add_rewrite_tests(Suite *suite);
void add_script_tests(Suite *suite);
void add_fault_tests(Suite *suite);
void add_text_tests(Suite *suite);
void add_project_tests(Suite *suite);
void add_scenario_tests(Suite *suite);
