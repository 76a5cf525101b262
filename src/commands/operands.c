/* A backslash makes the next `,`, `=` or backslash part of an id. Without one, a separator is taken as part
 * of an id only where nothing else makes sense: `--rename a=b=c` renames `a=b` if there is no state `a`. */
#include "commands/operands.h"

#include "chart/names.h"

#include <libxml/tree.h>

void operand_add_id(Text *value, Slice id) {
    for (size_t i = 0; i < id.length; i++)
        text_printf(value, "%s%c", strchr(",=\\", id.at[i]) ? "\\" : "", id.at[i]);
}

static bool is_escape(Slice text, size_t i) {
    return text.at[i] == '\\' && i + 1 < text.length && strchr(",=\\", text.at[i + 1]);
}

static Slice unescaped(Arena *arena, Slice text) {
    Text plain = {.arena = arena};
    text = slice_trim(text);
    for (size_t i = 0; i < text.length; i++) {
        i += is_escape(text, i);
        text_char(&plain, text.at[i]);
    }
    text_string(&plain);
    return text_slice(&plain);
}

/* From `start` on; the length if there is none. */
static size_t next_separator(Slice text, size_t start, char separator) {
    while (start < text.length && text.at[start] != separator)
        start += is_escape(text, start) ? 2 : 1;
    return start;
}

uint32_t operand_find_equals(Slice value) {
    const size_t equals = next_separator(value, 0, '=');
    return equals + 1 < value.length ? (uint32_t)equals : NONE;
}

static uint32_t state_named(Arena *arena, const Chart *chart, Slice text) {
    return chart_find_state(chart, atom_find(chart->atoms, unescaped(arena, text)));
}

const char *operand_take_state(const Workpiece *work, Slice *rest, char separator, Operands *operands) {
    Arena *arena = work->arena;
    const Chart *chart = work->chart;
    const size_t first = next_separator(*rest, 0, separator);
    for (size_t end = first;; end = next_separator(*rest, end + 1, separator)) {
        const uint32_t state = state_named(arena, chart, (Slice){rest->at, end});
        if (state != NONE) {
            PUSH(arena, operands->states, state);
            *rest = slice_from(*rest, MIN(end + 1, rest->length));
            return NULL;
        }
        if (end == rest->length)
            break;
    }
    const Slice id = unescaped(arena, (Slice){rest->at, first});
    const Use *inner = names_find(chart_names(chart, NAME_STATE)->inner, id, USE_DECLARED);
    if (inner)
        return arena_printf(arena,
                            "'%.*s' on line %s belongs to an inline chart, whose states cannot be changed",
                            SHOW(id), source_line_name(chart->source, inner->offset));
    return arena_printf(arena, "no state has the id '%.*s'%s", SHOW(id), nearest_id_hint(chart, id));
}

static bool is_xml_name(const char *id) {
    return xmlValidateNCName(BAD_CAST id, 0) == 0;
}

static bool has_odd_id(const Chart *chart) {
    FOR_EACH (const State, state, chart->states)
        if (state->id && !is_xml_name(atom_string(chart->atoms, state->id)))
            return true;
    return false;
}

const char *operand_take_new_id(const Workpiece *work, Slice text, Operands *operands) {
    const Chart *chart = work->chart;
    const Slice id = unescaped(work->arena, text);
    if (id.length == 0)
        return "the new id is missing";
    operands->new_name = atom_intern(chart->atoms, id);
    if (chart_find_state(chart, operands->new_name) != NONE)
        return arena_printf(work->arena, "there is a state '%s' already", id.at);

    Text printable = {.arena = work->arena};
    text_add_printable(&printable, id);
    if (!slice_equal(text_slice(&printable), id))
        return "the new id has a control character, or is not UTF-8";
    if (!work->takes_any_id && !is_xml_name(id.at) && !has_odd_id(chart))
        return arena_printf(
            work->arena,
            "'%s' is not an XML name, which Qt and others demand of an id; --disable=invalid-id allows it",
            id.at);
    return operand_check_related(work, operands->new_name);
}

const char *operand_take_names(const Workpiece *work, Slice value, Operands *operands) {
    const uint32_t equals = operand_find_equals(value);
    const Slice older = unescaped(work->arena, (Slice){value.at, equals == NONE ? 0 : equals});
    if (older.length == 0)
        return "it needs OLD=NEW";
    operands->old_name = atom_intern(work->chart->atoms, older);
    operands->new_name =
        atom_intern(work->chart->atoms, unescaped(work->arena, slice_from(value, equals + 1)));
    return operands->old_name == operands->new_name ? "the new name is the old one" : NULL;
}

const char *operand_check_related(const Workpiece *work, Atom id) {
    const Slice spelling = atom_slice(work->chart->atoms, id);
    FOR_EACH (Source *const, relative, work->relatives) {
        uint32_t number = 1;
        for (Slice rest = (*relative)->text; rest.length; number++)
            if (code_mentions(slice_next_line(&rest), spelling))
                return arena_printf(
                    work->arena,
                    "'%.*s' occurs on line %u of %s, a chart that includes this one, or is included with it",
                    SHOW(spelling), number, (*relative)->path);
    }
    return NULL;
}

Attempted drafted(const Workpiece *work, Draft draft, Obstacle obstacle) {
    if (obstacle.reason)
        return refused(arena_printf(work->arena, "'%s' has to stay: %s",
                                    state_name(work->chart, obstacle.state), obstacle.reason),
                       obstacle.offset);
    Draft *kept = NEW(work->arena, Draft, 1);
    *kept = draft;
    return (Attempted){.draft = kept};
}
