#include "play/recording.h"

#include "base/json.h"

/* Each once, since an endless loop takes a great many. */
static void add_taken(Text *out, const Moment *moment) {
    Ids seen = {0};
    json_raw(out, "taken", "[");
    FOR_EACH (const uint32_t, t, moment->taken) {
        if (ids_contain(&seen, *t))
            continue;
        PUSH(out->arena, seen, *t);
        json_number(out, NULL, *t);
    }
    text_char(out, ']');
}

/* It is JSON already, but its strings may have what could steer a terminal. */
static void add_data(Text *out, const char *variables) {
    json_raw(out, "data", variables ? "" : "null");
    for (Slice rest = slice_of(variables ? variables : ""); rest.length;) {
        const uint32_t c = utf8_next(&rest);
        if (steers_display(c))
            text_printf(out, "\\u%04x", c);
        else
            text_add_character(out, c);
    }
}

static void add_moment(Text *out, const Chart *chart, const Moment *moment) {
    Text time = {.arena = out->arena};
    text_add_duration(&time, moment->now);
    json_raw(out, NULL, "{");
    json_string(out, "step", moment->line);
    if (moment->line_number)
        json_number(out, "line", moment->line_number);
    json_string(out, "time", text_string(&time));
    json_raw(out, "active", "[");
    FOR_EACH (const uint32_t, s, moment->active)
        json_string(out, NULL, state_name(chart, *s));
    text_char(out, ']');
    add_taken(out, moment);
    json_raw(out, "comments", "[");
    FOR_EACH (const char *const, comment, moment->comments)
        json_string(out, NULL, *comment);
    text_char(out, ']');
    add_data(out, moment->variables);
    json_bool(out, "has_ended", moment->has_ended);
    if (moment->is_skipped)
        json_bool(out, "is_skipped", true);
    json_string_if_any(out, "failure", moment->failure);
    text_char(out, '}');
}

void take_add_json(Text *out, const Chart *chart, const Take *take) {
    json_string(out, "title", take->title);
    json_raw(out, "moments", "[");
    FOR_EACH (const Moment, moment, take->moments)
        add_moment(out, chart, moment);
    text_char(out, ']');
}

uint32_t recording_failures(const Recording *recording) {
    uint32_t count = 0;
    FOR_EACH (const Take, take, recording->takes)
        count += take->moments.count && LAST(take->moments).failure;
    return count;
}
