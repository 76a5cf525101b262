/* The entry point. */
#include "cli/job.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* The next file to be opened would take the number of a closed stream, and get what is printed. So the number
 * is taken here, the wrong way round, and any use of the stream still fails. */
static void occupy_closed_streams(void) {
    struct stat status;
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fstat(stream, &status) != 0)
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

int main(int count, char **arguments) {
    occupy_closed_streams();
    return (int)cli_run(count, arguments, NULL);
}
