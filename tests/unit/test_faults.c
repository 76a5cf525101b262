/* A fault between the writer and the proof must end in exit 3, with nothing written. */
#include "base/file.h"
#include "cli/job.h"
#include "unit/suites.h"

#include <stdlib.h>
#include <unistd.h>

static const struct {
    const char *right, *wrong, *message;
} faults[] = {
    {"target=\"s8\"", "target=\"s7\"", "the charts differ"},
    {"initial=\"s4\"", "initial=\"s5\"", "the charts differ"},
    {"</scxml>", "</scxm>", "not well-formed"},
    {"id=\"s8\"", "id=\"s9\"", "unknown target"},
    {"<!-- The machine Z of Biggar, Zamani and Shames, Figure 1. -->", "", "a comment is missing"},
};

static size_t fault;

static Slice damage(Arena *owner, Slice text) {
    const char *place = strstr(text.at, faults[fault].right);
    ck_assert_ptr_nonnull(place);
    return slice_of(arena_printf(owner, "%.*s%s%s", (int)(place - text.at), text.at, faults[fault].wrong,
                                 place + strlen(faults[fault].right)));
}

static Slice contents(const char *path) {
    Slice bytes;
    ck_assert_int_eq(file_read(&arena, path, INPUT_SIZE_LIMIT, &bytes), 0);
    return bytes;
}

START_TEST(a_failed_proof_writes_nothing) {
    char folder[] = "/tmp/scxml-refactor-XXXXXX";
    const Slice original = contents("samples/z.scxml");
    ck_assert(mkdtemp(folder) && chdir(folder) == 0 && freopen("log", "w", stderr));
    StagedFile chart;
    ck_assert(file_stage(&arena, "z.scxml", original, &chart) == 0 && file_commit(&chart) == 0);
    fault = (size_t)_i;
    char *arguments[] = {"scxml-refactor", "-i", "z.scxml", "--dot", "z.dot", NULL};
    ck_assert_int_eq(cli_run(COUNT_OF(arguments) - 1, arguments, damage), EXIT_UNPROVED);
    fflush(stderr);
    ck_assert(slice_equal(contents("z.scxml"), original));
    ck_assert(slice_contains(contents("log"), "failed its proof") &&
              slice_contains(contents("log"), faults[fault].message));
    ck_assert(unlink("z.scxml") == 0 && unlink("log") == 0);
    ck_assert_msg(rmdir(folder) == 0, "a file was left behind");
}
END_TEST

void add_fault_tests(Suite *suite) {
    tcase_add_loop_test(add_case(suite, "faults"), a_failed_proof_writes_nothing, 0, COUNT_OF(faults));
}
