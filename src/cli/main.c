/* The entry point. */
#include "cli/job.h"

#if defined __GLIBC__ && !defined PLAIN_C
#include <malloc.h>
#endif

int main(int count, char **arguments) {
#ifdef M_MMAP_THRESHOLD
    /* Each pass frees its tables just before the next needs new ones. Kept, they need not be paged in again.
     */
    mallopt(M_MMAP_THRESHOLD, 4 << 20);
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
#endif
    return (int)cli_run(count, arguments, NULL);
}
