#include "base/duration.h"

#include <inttypes.h>

#define SECOND UINT64_C(1000000)
#define CENTURY (SECOND * 86400 * 36525)

static const struct {
    const char *name;
    Micros size;
} units[] = {{"d", SECOND * 86400}, {"h", SECOND * 3600}, {"min", SECOND * 60},
             {"m", SECOND * 60},    {"s", SECOND},        {"ms", SECOND / 1000}};

/* What is finer than a microsecond is dropped. */
static bool read_amount(Slice number, Micros unit, Micros *duration) {
    size_t i = 0;
    for (*duration = 0; i < number.length && is_digit(number.at[i]) && *duration <= CENTURY; i++)
        *duration = *duration * 10 + (Micros)(number.at[i] - '0') * unit;
    if (i < number.length && number.at[i] == '.')
        i++;
    for (; i < number.length && is_digit(number.at[i]); i++)
        *duration += (Micros)(number.at[i] - '0') * (unit /= 10);
    return i == number.length && i && is_digit(number.at[i - 1]) && *duration <= CENTURY;
}

bool duration_read(Slice text, Micros *duration) {
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        const Slice number = slice_without_ending(text, units[i].name);
        if (number.length < text.length && read_amount(slice_trim(number), units[i].size, duration))
            return true;
    }
    return false;
}

void text_add_duration(Text *out, Micros duration) {
    if (duration == 0) {
        text_put(out, "0s");
        return;
    }
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (duration % units[i].size == 0) {
            text_printf(out, "%" PRIu64 "%s", duration / units[i].size, units[i].name);
            return;
        }
    }
    text_printf(out, "%" PRIu64 ".%03" PRIu64 "ms", duration / 1000, duration % 1000);
}
