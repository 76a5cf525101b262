/* Prints a random chart (`generate SEED sequential|parallel [wild]`) or a family (`generate STATES FAMILY`).
 */
#include "base/file.h"
#include "support/charts.h"
#include "support/machines.h"

#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments) {
    if (count < 3) {
        fputs("usage: generate SEED sequential|parallel [wild]\n       generate STATES FAMILY\n", stderr);
        return 2;
    }
    Arena arena = {0};
    const uint32_t number = (uint32_t)strtoul(arguments[1], NULL, 10);
    const Machine family = machine_family(&arena, arguments[2], number);
    const ChartStyle style = {strcmp(arguments[2], "parallel") == 0, count > 3};
    const int error = write_all(1, family.state_count ? machine_as_scxml(&arena, &family)
                                                      : chart_generate(&arena, number, style));
    arena_free(&arena);
    return error != 0;
}
