/* A backslash makes the next `,`, `=` or backslash part of an id. Without one, a separator is taken as part
 * of an id only where nothing else makes sense: `--rename a=b=c` renames `a=b` if there is no state `a`. */
#include "pipeline/command.h"

#include <libxml/tree.h>

void command_add_id(Text *value, Slice id) {
    for (size_t i = 0; i < id.length; i++)
        text_printf(value, "%s%c", strchr(",=\\", id.at[i]) ? "\\" : "", id.at[i]);
}

const char *command_spelling(Arena *arena, Command command) {
    static const char *const options[] = {"group", "ungroup", "rename"};
    return arena_printf(arena, "--%s %s", options[command.kind], command.text);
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

static uint32_t state_named(Arena *arena, const Chart *chart, Slice text) {
    return chart_find_state(chart, atom_find(chart->atoms, unescaped(arena, text)));
}

/* Takes the shortest id that exists off `rest`, with the separator after it. */
static const char *take_state(Arena *arena, const Chart *chart, Slice *rest, char separator, Ids *states) {
    const size_t first = next_separator(*rest, 0, separator);
    for (size_t end = first;; end = next_separator(*rest, end + 1, separator)) {
        const uint32_t state = state_named(arena, chart, (Slice){rest->at, end});
        if (state != NONE) {
            PUSH(arena, *states, state);
            *rest = slice_from(*rest, MIN(end + 1, rest->length));
            return NULL;
        }
        if (end == rest->length)
            break;
    }
    const Slice id = unescaped(arena, (Slice){rest->at, first});
    return arena_printf(arena, "no state has the id '%.*s'%s", SHOW(id), nearest_id_hint(chart, id));
}

static bool is_xml_name(const char *id) {
    return xmlValidateNCName(BAD_CAST id, 0) == 0;
}

static const char *take_new_id(Arena *arena, const Chart *chart, Slice text, bool takes_any_id,
                               Atom *new_id) {
    const Slice id = unescaped(arena, text);
    if (id.length == 0)
        return "the new id is missing";
    *new_id = atom_intern(chart->atoms, id);
    const uint32_t holder = chart_find_state(chart, *new_id);
    if (holder != NONE)
        return arena_printf(arena, "there is a state '%s' already", id.at);

    Text printable = {.arena = arena};
    text_add_printable(&printable, id);
    if (!slice_equal(text_slice(&printable), id))
        return "the new id has a control character, or is not UTF-8";
    FOR_EACH (const State, state, chart->states)
        takes_any_id |= state->id && !is_xml_name(atom_string(chart->atoms, state->id));
    return takes_any_id || is_xml_name(id.at)
               ? NULL
               : arena_printf(arena,
                              "'%s' is not an XML name, which Qt and others demand of an id; "
                              "--disable=invalid-id allows it",
                              id.at);
}

const char *command_operands(Arena *arena, const Chart *chart, Command command, bool takes_any_id,
                             Operands *operands) {
    Slice rest = slice_of(command.text);
    const size_t equals = next_separator(rest, 0, '=');
    *operands = (Operands){{0}, NO_ATOM};
    if (command.kind == COMMAND_UNGROUP)
        return take_state(arena, chart, &rest, '\0', &operands->states);
    if (equals + 1 >= rest.length)
        return command.kind == COMMAND_GROUP ? "it needs NAME=ID,ID,..." : "it needs OLD=NEW";
    if (command.kind == COMMAND_RENAME) {
        const char *fault = take_state(arena, chart, &rest, '=', &operands->states);
        return fault ? fault : take_new_id(arena, chart, rest, takes_any_id, &operands->new_id);
    }

    const char *fault = take_new_id(arena, chart, (Slice){rest.at, equals}, takes_any_id, &operands->new_id);
    for (rest = slice_from(rest, equals + 1); !fault && rest.length;)
        fault = take_state(arena, chart, &rest, ',', &operands->states);
    ids_sort_unique(&operands->states);
    return fault;
}
