/* Each further core gets a child process and a share of the charts. What a child prints waits in a temporary
 * file until the shares before it are done. If a child cannot be started, or dies, its share is done here
 * instead. */
#include "cli/shares.h"

#include <errno.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_SHARES = 8, LEAST_SHARE = 16 };

typedef struct {
    pid_t child;                /* -1 if there is none */
    FILE *printed, *complained; /* the second is NULL if both streams go to one place */
} Share;

static uint32_t count_shares(uint32_t count) {
#ifdef _SC_NPROCESSORS_ONLN
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
#else
    const long cores = 1;
#endif
    /* A terminal gets colours, and each line as soon as it is known. */
    if (cores < 2 || isatty(STDOUT_FILENO) || isatty(STDERR_FILENO))
        return 1;
    return MAX(MIN(MIN((uint32_t)cores, MOST_SHARES), count / LEAST_SHARE), 1);
}

static bool streams_are_one(void) {
    struct stat out;
    struct stat error;
    return fstat(STDOUT_FILENO, &out) == 0 && fstat(STDERR_FILENO, &error) == 0 &&
           out.st_dev == error.st_dev && out.st_ino == error.st_ino;
}

static Share start_share(ShareWork *work, void *context, uint32_t first, uint32_t end) {
    const bool is_joint = streams_are_one();
    Share share = {-1, tmpfile(), is_joint ? NULL : tmpfile()};
    if (!share.printed || (!is_joint && !share.complained))
        return share;
    fflush(NULL);
    share.child = fork();
    if (share.child != 0)
        return share;
    dup2(fileno(share.printed), STDOUT_FILENO);
    dup2(fileno(is_joint ? share.printed : share.complained), STDERR_FILENO);
    const ExitStatus status = work(context, first, end);
    _exit(fflush(stdout) != 0 || ferror(stdout) || ferror(stderr) ? EXIT_UNPROVED + 1 : (int)status);
}

/* Copies the file to `stream`, unless that is NULL, and closes it. */
static void pass_on(FILE *file, FILE *stream) {
    if (!file)
        return;
    char block[BUFSIZ];
    for (size_t got = stream && fseek(file, 0, SEEK_SET) == 0; got > 0;) {
        got = fread(block, 1, sizeof block, file);
        fwrite(block, 1, got, stream);
    }
    fclose(file);
}

/* False if the share is still to be done. */
static bool finish_share(const Share *share, ExitStatus *result) {
    int status = -1;
    while (share->child > 0 && waitpid(share->child, &status, 0) < 0 && errno == EINTR)
        continue;
    const bool is_done = status != -1 && WIFEXITED(status) && WEXITSTATUS(status) <= EXIT_UNPROVED;
    pass_on(share->printed, is_done ? stdout : NULL);
    pass_on(share->complained, is_done ? stderr : NULL);
    *result = is_done ? (ExitStatus)WEXITSTATUS(status) : EXIT_DONE;
    return is_done;
}

/* The work for a chart is about its size, and as much again as for a small one. */
static uint64_t weight_of(const char *path) {
    enum { FOR_ANY_CHART = 4096 };
    struct stat status;
    return FOR_ANY_CHART + (stat(path, &status) == 0 ? (uint64_t)status.st_size : 0);
}

/* Fills in where each share starts, and after them where the last ends. */
static void divide(const Paths *paths, uint32_t share_count, uint32_t *starts) {
    Arena scratch = {0};
    uint64_t *before = NEW(&scratch, uint64_t, paths->count + 1);
    for (uint32_t i = 0; share_count > 1 && i < paths->count; i++)
        before[i + 1] = before[i] + weight_of(paths->at[i]);
    for (uint32_t share = 0, next = 0; share < share_count; share++) {
        while (before[next] < before[paths->count] / share_count * share)
            next++;
        starts[share] = next;
    }
    starts[share_count] = paths->count;
    arena_free(&scratch);
}

ExitStatus shares_run(ShareWork *work, void *context, const Paths *paths) {
    const uint32_t share_count = count_shares(paths->count);
    uint32_t starts[MOST_SHARES + 1] = {0};
    divide(paths, share_count, starts);
    Share shares[MOST_SHARES] = {{-1, NULL, NULL}};
    for (uint32_t i = 1; i < share_count; i++)
        shares[i] = start_share(work, context, starts[i], starts[i + 1]);
    ExitStatus worst = EXIT_DONE;
    for (uint32_t i = 0; i < share_count; i++) {
        ExitStatus status;
        if (!finish_share(&shares[i], &status))
            status = work(context, starts[i], starts[i + 1]);
        worst = MAX(worst, status);
    }
    return worst;
}
