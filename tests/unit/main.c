#include "unit/suites.h"

Arena arena;

static void empty_arena(void) {
    arena_free(&arena);
}

TCase *add_case(Suite *suite, const char *name) {
    TCase *added = tcase_create(name);
    tcase_add_checked_fixture(added, NULL, empty_arena);
    tcase_set_timeout(added, 120);
    suite_add_tcase(suite, added);
    return added;
}

int main(void) {
    Suite *suite = suite_create("scxml-refactor");
    add_text_tests(suite);
    add_engine_tests(suite);
    add_rewrite_tests(suite);
    add_fault_tests(suite);
    add_project_tests(suite);
    add_scenario_tests(suite);
    add_script_tests(suite);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed != 0;
}
