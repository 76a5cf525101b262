/* The values of attributes: durations, event names, ids and locations. */
#include "chart/tag.h"
#include "lint/linter.h"

#include <libxml/tree.h>

typedef struct {
    Linter *linter;
    const XmlElement *element;
    const char *attribute;
    Slice value;
} Checked;

static uint32_t offset_of(const Checked *v) {
    return v->element->from_entity
               ? v->element->tag.start
               : tag_attribute_offset(v->linter->chart->source->text, v->element->tag.start, v->attribute);
}

/* As in CSS: `5s`, `.5s` or `200ms`. */
static void check_delay(const Checked *v) {
    Slice rest = v->value;
    bool has_point = false;
    bool ends_in_digit = false;
    for (; rest.length && (is_digit(*rest.at) || (*rest.at == '.' && !has_point));
         rest = slice_from(rest, 1)) {
        has_point |= *rest.at == '.';
        ends_in_digit = *rest.at != '.';
    }
    const Slice *target = xml_attribute(v->element, "target");
    if (v->linter->dialect)
        return;
    if (!ends_in_digit || !rest.length || !word_in_list(rest, "ms s m h d"))
        lint_error(v->linter, "invalid-value", offset_of(v),
                   "the delay '%.*s' is no duration: it needs a number and a unit, as in '500ms' or '1.5s'",
                   SHOW(v->value));
    else if (target && slice_is(*target, "#_internal"))
        lint_error(v->linter, "conflict", offset_of(v), "an event to '#_internal' cannot have a delay");
}

bool lint_is_event_name(Slice name) {
    for (size_t i = 0; i < name.length; i++) {
        const bool is_inner_dot = name.at[i] == '.' && i > 0 && i + 1 < name.length && name.at[i - 1] != '.';
        if (!is_word_byte(name.at[i]) && name.at[i] != '-' && name.at[i] != ':' && !is_inner_dot)
            return false;
    }
    return name.length > 0;
}

static void warn_of_event(const Checked *v, Slice name) {
    lint_warning(
        v->linter, "invalid-event", offset_of(v),
        "the event \"%.*s\" should have only letters, digits, '_', '-' and ':', with single dots between",
        SHOW(name));
}

static void check_event(const Checked *v) {
    /* Early SCXML has an expression there. */
    if (v->linter->dialect && strcmp(v->element->name, "send") == 0)
        return;
    Slice rest = v->value;
    slice_next_token(&rest);
    if (slice_trim(rest).length)
        lint_error(v->linter, "invalid-event", offset_of(v),
                   "the event '%.*s' has a space, so no transition can name it", SHOW(v->value));
    else if (!lint_is_event_name(slice_trim(v->value)))
        lint_warning(v->linter, "invalid-event", offset_of(v),
                     "'%.*s' is not a valid event name; use letters, digits, '_', '-' and ':', with single "
                     "dots between words",
                     SHOW(v->value));
}

/* Those on which engines differ have a rule of their own. */
static void check_descriptors(const Checked *v) {
    Slice rest = v->value;
    for (Slice descriptor; (descriptor = slice_next_token(&rest)).length;) {
        const Slice name = descriptor_stem(descriptor);
        if (lint_is_event_name(name) || slice_is(name, "*") || descriptor_is_odd(descriptor))
            continue;
        if (slice_contains(name, ",") || slice_contains(name, "*"))
            lint_error(v->linter, "invalid-event", offset_of(v), "in '%.*s', %s", SHOW(descriptor),
                       slice_contains(name, ",")
                           ? "the comma is part of the name; events are separated by spaces"
                           : "the '*' is not a wildcard; a wildcard stands alone, or last after a dot");
        else
            warn_of_event(v, descriptor);
    }
}

static void check_name(const Checked *v) {
    if (xmlValidateNCName(BAD_CAST arena_printf(v->linter->scratch, "%.*s", SHOW(slice_trim(v->value))), 0) !=
        0)
        lint_error(v->linter, "invalid-id", offset_of(v), "the id '%.*s' of <%s> is not an XML name",
                   SHOW(v->value), v->element->name);
}

/* Ids of all kinds share one space, but each inline chart has its own. */
static void check_unique(const Checked *v) {
    Linter *linter = v->linter;
    const uint32_t known = atoms_count(linter->ids);
    const bool is_of_state =
        linter->inline_start == 0 &&
        chart_find_state(linter->chart, atom_find(linter->chart->atoms, v->value)) != NONE;
    check_name(v);
    if (atom_intern(linter->ids, slice_of(arena_printf(linter->scratch, "%u %.*s", linter->inline_start,
                                                       SHOW(v->value)))) < known ||
        is_of_state)
        lint_warning(linter, "duplicate-id", offset_of(v), "the id '%.*s' is also that of %s", SHOW(v->value),
                     is_of_state ? "a state" : "an earlier <data> or <invoke>");
}

static void check_location(const Checked *v) {
    const Slice value = slice_trim(v->value);
    size_t length = 0;
    while (length < value.length && is_word_byte(value.at[length]))
        length++;
    if (word_in_list((Slice){value.at, length}, "_event _sessionid _name _ioprocessors _x"))
        lint_error(v->linter, "invalid-value", offset_of(v),
                   "'%.*s' is a system variable, which a chart cannot set", (int)length, value.at);
    else if (value.length == 0)
        lint_error(v->linter, "invalid-value", offset_of(v), "'%s' is empty, and has to name a variable",
                   v->attribute);
}

static void check_data_id(const Checked *v) {
    check_unique(v);
    if (word_in_list(v->value, "_event _sessionid _name _ioprocessors _x"))
        check_location(v);
    else if (slice_starts_with(v->value, slice_of("_")))
        lint_warning(v->linter, "invalid-id", offset_of(v),
                     "the id '%.*s' starts with '_', which is kept for system variables", SHOW(v->value));
}

static void check_token(const Checked *v) {
    if (xmlValidateNMToken(BAD_CAST arena_printf(v->linter->scratch, "%.*s", SHOW(v->value)), 0) != 0)
        lint_warning(v->linter, "invalid-value", offset_of(v),
                     "'%s' has to be one word of letters, digits, '_', '-', ':' and '.', not '%.*s'",
                     v->attribute, SHOW(v->value));
}

static void check_expression(const Checked *v) {
    if (slice_trim(v->value).length == 0)
        lint_warning(v->linter, "invalid-value", offset_of(v), "'%s' is empty, which is no expression",
                     v->attribute);
}

static void check_initial(const Checked *v) {
    if (slice_trim(v->value).length == 0)
        lint_error(v->linter, "faulty-initial", offset_of(v),
                   "'initial' is empty; name a substate, or leave the attribute out");
}

static void check_target(const Checked *v) {
    if (slice_trim(v->value).length == 0)
        lint_error(v->linter, "invalid-value", offset_of(v),
                   "'target' is empty, which SCION refuses; name a state, or leave the attribute out");
}

void lint_values(Linter *linter, const XmlElement *element) {
    static const struct {
        const char *element, *attribute;
        void (*check)(const Checked *value);
    } checks[] = {{"transition", "event", check_descriptors},
                  {"transition", "target", check_target},
                  {"state", "initial", check_initial},
                  {"scxml", "initial", check_initial},
                  {"raise", "event", check_event},
                  {"send", "event", check_event},
                  {"send", "delay", check_delay},
                  {"send", "id", check_name},
                  {"send", "idlocation", check_location},
                  {"invoke", "id", check_unique},
                  {"invoke", "idlocation", check_location},
                  {"data", "id", check_data_id},
                  {"assign", "location", check_location},
                  {"foreach", "item", check_location},
                  {"foreach", "index", check_location},
                  {"foreach", "array", check_expression},
                  {"if", "cond", check_expression},
                  {"elseif", "cond", check_expression},
                  {"scxml", "name", check_token},
                  {"param", "name", check_token}};
    for (size_t i = 0; i < COUNT_OF(checks); i++) {
        const Slice *value =
            checks[i].element[0] == element->name[0] && strcmp(checks[i].element, element->name) == 0
                ? xml_attribute(element, checks[i].attribute)
                : NULL;
        if (value)
            checks[i].check(&(Checked){linter, element, checks[i].attribute, *value});
    }
}
