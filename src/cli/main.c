/* The entry point. */
#include "cli/job.h"

int main(int count, char **arguments) {
    return (int)cli_run(count, arguments, NULL);
}
