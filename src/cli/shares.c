/* The jobs are cut into shares, and each core gets a child process. A child takes the number of its next
 * share from a pipe, prints into temporary files, and says through another pipe which part of those the share
 * has. The parent then passes the parts on in order. A share that no child finished is done by the parent. */
#include "cli/shares.h"

#include "base/file.h"
#include "base/memory.h"

#include <errno.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MOST_CHILDREN = 8,
    JOBS_FOR_A_CHILD = 16, /* fewer take less time than starting it */
    LEAST_SHARE = 4,
    MOST_SHARES = 128, /* their numbers, a byte each, fit in any pipe */
    STREAMS = 2,       /* standard output, and standard error */
};

typedef struct {
    bool is_done;
    uint8_t number, child, status;
    off_t start[STREAMS], end[STREAMS];
} Receipt;

typedef struct {
    ShareWork *work;
    void *context;
    uint32_t count, share_size;
    bool has_one_stream; /* both go to one place, and must keep their order */
    FILE *files[MOST_CHILDREN][STREAMS];
    Receipt receipts[MOST_SHARES];
} Crew;

static uint32_t count_children(uint32_t count) {
#ifdef _SC_NPROCESSORS_ONLN
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
#else
    const long cores = 1;
#endif
    /* A terminal gets colours, and each line as soon as it is known. */
    if (cores < 2 || isatty(STDOUT_FILENO) || isatty(STDERR_FILENO))
        return 0;
    return MIN(MIN((uint32_t)cores, MOST_CHILDREN), count / JOBS_FOR_A_CHILD);
}

static bool streams_are_one(void) {
    struct stat out;
    struct stat error;
    return fstat(STDOUT_FILENO, &out) == 0 && fstat(STDERR_FILENO, &error) == 0 &&
           out.st_dev == error.st_dev && out.st_ino == error.st_ino;
}

static ExitStatus do_share(const Crew *crew, uint32_t number) {
    return crew->work(crew->context, number * crew->share_size,
                      MIN((number + 1) * crew->share_size, crew->count));
}

_Noreturn static void serve(const Crew *crew, uint8_t child, int orders, int receipts) {
    if (dup2(fileno(crew->files[child][0]), STDOUT_FILENO) < 0 ||
        dup2(fileno(crew->files[child][!crew->has_one_stream]), STDERR_FILENO) < 0)
        _exit(EXIT_TROUBLE);
    memory_expect_many();
    Receipt receipt = {.is_done = true, .child = child};
    while (read(orders, &receipt.number, 1) == 1) {
        receipt.status = (uint8_t)do_share(crew, receipt.number);
        if (fflush(stdout) != 0 || ferror(stdout) || ferror(stderr))
            break;
        memcpy(receipt.start, receipt.end, sizeof receipt.start);
        receipt.end[0] = lseek(STDOUT_FILENO, 0, SEEK_CUR);
        receipt.end[1] = crew->has_one_stream ? 0 : lseek(STDERR_FILENO, 0, SEEK_CUR);
        if (write_all(receipts, (Slice){(const char *)&receipt, sizeof receipt}) != 0)
            break;
    }
    _exit(EXIT_DONE);
}

static void gather_receipts(Crew *crew, int receipts) {
    Receipt receipt;
    for (ssize_t got;
         (got = read(receipts, &receipt, sizeof receipt)) == sizeof receipt || (got < 0 && errno == EINTR);)
        if (got > 0)
            crew->receipts[receipt.number] = receipt;
}

/* Returns when they have all ended. */
static void run_children(Crew *crew, uint32_t children, int orders) {
    int receipts[2];
    if (pipe(receipts) != 0)
        return;
    fflush(NULL);
    pid_t started[MOST_CHILDREN];
    for (uint32_t child = 0; child < children; child++) {
        crew->files[child][0] = tmpfile();
        crew->files[child][1] = tmpfile();
        started[child] = crew->files[child][0] && crew->files[child][1] ? fork() : -1;
        if (started[child] == 0) {
            close(receipts[0]); /* so that it learns of the parent's death */
            serve(crew, (uint8_t)child, orders, receipts[1]);
        }
    }
    close(receipts[1]);
    gather_receipts(crew, receipts[0]);
    close(receipts[0]);
    for (uint32_t child = 0; child < children; child++)
        while (started[child] > 0 && waitpid(started[child], NULL, 0) < 0 && errno == EINTR)
            continue;
}

static void hand_out(Crew *crew, uint32_t children, uint32_t shares) {
    char numbers[MOST_SHARES];
    for (uint32_t share = 0; share < shares; share++)
        numbers[share] = (char)share;
    int orders[2];
    if (pipe(orders) != 0)
        return;
    const bool is_written = write_all(orders[1], (Slice){numbers, shares}) == 0;
    close(orders[1]);
    if (is_written)
        run_children(crew, children, orders[0]);
    close(orders[0]);
}

/* False if it cannot be read. */
static bool pass_on(const Crew *crew, const Receipt *receipt) {
    char block[BUFSIZ];
    for (uint32_t stream = 0; stream < STREAMS; stream++) {
        for (off_t at = receipt->start[stream]; at < receipt->end[stream];) {
            const ssize_t got = pread(fileno(crew->files[receipt->child][stream]), block,
                                      MIN(sizeof block, (size_t)(receipt->end[stream] - at)), at);
            if (got <= 0)
                return false;
            fwrite(block, 1, (size_t)got, stream ? stderr : stdout);
            at += got;
        }
    }
    return true;
}

ExitStatus shares_run(ShareWork *work, void *context, uint32_t count) {
    const uint32_t children = count_children(count);
    if (children < 2)
        return work(context, 0, count);
    Crew crew = {.work = work,
                 .context = context,
                 .count = count,
                 .share_size = MAX(count / MOST_SHARES + 1, LEAST_SHARE),
                 .has_one_stream = streams_are_one()};
    const uint32_t shares = (count + crew.share_size - 1) / crew.share_size;
    hand_out(&crew, children, shares);

    ExitStatus worst = EXIT_DONE;
    for (uint32_t share = 0; share < shares; share++) {
        const Receipt *receipt = &crew.receipts[share];
        const ExitStatus status = receipt->is_done && pass_on(&crew, receipt) ? (ExitStatus)receipt->status
                                                                              : do_share(&crew, share);
        worst = MAX(worst, status);
    }
    for (uint32_t child = 0; child < children; child++)
        for (uint32_t stream = 0; stream < STREAMS; stream++)
            if (crew.files[child][stream])
                fclose(crew.files[child][stream]);
    return worst;
}
