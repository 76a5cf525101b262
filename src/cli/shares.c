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

ExitStatus shares_run(ShareWork *work, void *context, uint32_t count) {
    const uint32_t share_count = count_shares(count);
    const uint32_t size = (count + share_count - 1) / share_count;
    Share shares[MOST_SHARES] = {{-1, NULL, NULL}};
    for (uint32_t i = 1; i < share_count; i++)
        shares[i] = start_share(work, context, i * size, MIN((i + 1) * size, count));
    ExitStatus worst = EXIT_DONE;
    for (uint32_t i = 0; i < share_count; i++) {
        ExitStatus status;
        if (!finish_share(&shares[i], &status))
            status = work(context, i * size, MIN((i + 1) * size, count));
        worst = MAX(worst, status);
    }
    return worst;
}
