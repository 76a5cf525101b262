/* An element is cut as small as a person could change it:
 *
 *     <transition event="go" target="b">     one item for this tag, one for the <script>, and one for each
 *       <script>n++;                         of its two lines
 *         log(n)</script>
 *     </transition> */
#include "merge/inventory.h"

#include "chart/actions.h"
#include "chart/vocabulary.h"
#include "merge/contents.h"

enum { LONGEST_QUOTE = 60 };

typedef struct {
    Arena *arena;
    const Chart *chart;
    Atoms *keys;
    bool ignores_owners;
    Inventory inventory;
    Atom *labels; /* by transition */
} Clerk;

static Atom key_of(const Clerk *c, const char *text) {
    return atom_intern(c->keys, slice_of(text));
}

static Span start_tag(Extent extent) {
    return (Span){extent.start, extent.content};
}

static const char *quoted(const Clerk *c, const char *noun, Slice text) {
    return arena_printf(c->arena, "the %s '%s'", noun, text_excerpt(c->arena, text, LONGEST_QUOTE));
}

/* `item.key` and `item.label` need only tell it from others on its shelf. */
static void add(Clerk *c, uint32_t state, Item item) {
    item.owner = c->inventory.names[state];
    const bool is_about_state = item.kind == ITEM_ID || item.kind == ITEM_PLACE;
    const bool may_be_anywhere =
        c->ignores_owners || item.kind == ITEM_STATE || item.kind == ITEM_DATA || item.kind == ITEM_COMMENT;
    const Atom holder = may_be_anywhere && !is_about_state ? NO_ATOM : item.owner;
    item.has_order = !may_be_anywhere &&
                     (item.kind == ITEM_TRANSITION || item.kind == ITEM_ACTION || item.kind == ITEM_LINE);
    item.shelf = atom_of_numbers(c->keys, (uint32_t[]){item.kind, holder}, 2);
    item.key = atom_of_numbers(c->keys, (uint32_t[]){item.shelf, item.key}, 2);
    if (is_about_state || item.label)
        item.label =
            atom_of_numbers(c->keys, (uint32_t[]){item.shelf, item.label, item.owner, item.within}, 4);
    item.within = item.kind == ITEM_TRANSITION ? item.label : item.within;
    if (state != ROOT && item.kind >= ITEM_TRANSITION)
        item.description =
            arena_printf(c->arena, "%s in '%s'", item.description, state_name(c->chart, state));
    PUSH(c->arena, c->inventory.items, item);
}

/* A state without an id goes by its place among its parent's other such states. */
static void name_states(Clerk *c, const Chart *base, const uint32_t *successor) {
    const Chart *chart = c->chart;
    Atom *names = c->inventory.names = NEW(c->arena, Atom, chart->states.count);
    uint32_t *unnamed = NEW(c->arena, uint32_t, chart->states.count);
    for (uint32_t s = 1; base && s < base->states.count; s++)
        if (successor[s] != NONE)
            names[successor[s]] = atom_intern(c->keys, atom_slice(base->atoms, state_at(base, s)->id));
    for (uint32_t s = 1; s < chart->states.count; s++) {
        const State *state = state_at(chart, s);
        if (!names[s])
            names[s] = state->id
                           ? atom_intern(c->keys, atom_slice(chart->atoms, state->id))
                           : atom_of_numbers(c->keys,
                                             (uint32_t[]){names[state->parent], unnamed[state->parent]++}, 2);
    }
}

static void add_state(Clerk *c, uint32_t s) {
    const State *state = state_at(c->chart, s);
    const Atom *names = c->inventory.names;
    const char *name = state_name(c->chart, s);
    const Span tag = start_tag(state->extent);
    const Atom form =
        atom_of_numbers(c->keys, (uint32_t[]){names[s], state->kind, state->flags & STATE_DEEP}, 3);
    add(c, s,
        (Item){ITEM_STATE, form, .label = names[s], .target = names[state->parent], .span = tag,
               .description = quoted(c, is_compound(state) ? "group" : "state", slice_of(name))});
    add(c, s, (Item){ITEM_ID, state->id, .span = tag, .description = quoted(c, "id", slice_of(name))});
    add(c, s,
        (Item){ITEM_PLACE, names[state->parent], .target = names[state->parent], .span = tag,
               .description = state->parent == ROOT
                                  ? arena_printf(c->arena, "the place of '%s' at the top", name)
                                  : arena_printf(c->arena, "the place of '%s' in '%s'", name,
                                                 state_name(c->chart, state->parent))});
}

/* Its actions are items of their own. */
static void add_transition(Clerk *c, const Transition *transition) {
    const bool is_default = transition->role != ROLE_NORMAL;
    const uint32_t *targets = targets_of(c->chart, transition);
    const uint32_t rest[] = {transition->unknown, transition->flags & TRANSITION_INTERNAL,
                             transition->flags & TRANSITION_UNRESOLVED ? transition->target_text : NO_ATOM};
    const Atom trigger =
        atom_of_numbers(c->keys, (uint32_t[]){is_default, transition->event, transition->guard}, 3);
    Atom key =
        atom_of_numbers(c->keys, (uint32_t[]){trigger, atom_of_numbers(c->keys, rest, COUNT_OF(rest))}, 2);
    for (uint32_t i = 0; i < transition->target_count; i++)
        key = atom_of_numbers(c->keys, (uint32_t[]){key, c->inventory.names[targets[i]]}, 2);
    add(c, transition->source,
        (Item){ITEM_TRANSITION, key, .label = trigger,
               .target = transition->target_count ? c->inventory.names[targets[0]] : NO_ATOM,
               .span = start_tag(transition->extent),
               .description = is_default
                                  ? quoted(c, "default", atom_slice(c->chart->atoms, transition->target_text))
                                  : quoted(c, "transition",
                                           slice_of(transition_phrase(c->arena, c->chart, transition)))});
}

/* The text with only the white space that may have a meaning. That round a line break has none, nor has that
 * outside the strings of code. */
static const char *significant(const Clerk *c, Slice text, bool is_code) {
    Text kept = {.arena = c->arena};
    char quote = 0;
    for (text = slice_trim(text); text.length;) {
        const char first = text.at[0];
        const Slice piece = {text.at, is_space(first) ? (size_t)(slice_trim(text).at - text.at)
                                                      : MIN(text.length, first == '\\' ? 2U : 1U)};
        const bool has_break = slice_find_last(piece, '\n') || slice_find_last(piece, FOLDED_BREAK);
        text_add(&kept, is_space(first) && (has_break || (is_code && !quote)) ? slice_of(" ") : piece);
        if (quote ? first == quote : first == '"' || first == '\'' || first == '`')
            quote = (char)(quote ? 0 : first);
        text = slice_from(text, piece.length);
    }
    return text_string(&kept);
}

static const char *attribute_text(const Clerk *c, const Value *value) {
    return arena_printf(c->arena, "%s=\"%s\"", value->attribute,
                        significant(c, value->text, value_is_code(value)));
}

static bool names_its_element(const Value *value) {
    return value->role == VALUE_DECLARATION || value->role == VALUE_INVOCATION ||
           value->role == VALUE_PARAMETER;
}

static void add_action(Clerk *c, uint32_t number) {
    const Action *action = action_at(c->chart, number);
    if (action->kind == ACTION_ONENTRY || action->kind == ACTION_ONEXIT || action->kind == ACTION_DATAMODEL)
        return;
    Text tag = {.arena = c->arena};
    Ids parts = {0};
    Atom label = NO_ATOM;
    text_put(&tag, action->element);
    FOR_VALUES (value, c->chart, action) {
        if (value->action != number || !*value->attribute)
            break;
        const char *attribute = attribute_text(c, value);
        text_printf(&tag, " %s", attribute);
        PUSH(c->arena, parts, key_of(c, attribute));
        label = names_its_element(value) ? LAST(parts) : label;
    }
    ids_sort_unique(&parts);
    PUSH(c->arena, parts, key_of(c, action->element));
    PUSH(c->arena, parts, action->sink);
    add(c, action->sink == SINK_ACTION ? transition_at(c->chart, action->owner)->source : action->owner,
        (Item){action->kind == ACTION_DATA ? ITEM_DATA : ITEM_ACTION,
               atom_of_numbers(c->keys, parts.at, parts.count), .label = label,
               .within = action->sink == SINK_ACTION ? c->labels[action->owner] : NO_ATOM,
               .span = start_tag(action->extent),
               .description =
                   arena_printf(c->arena, "<%s>", text_excerpt(c->arena, text_slice(&tag), LONGEST_QUOTE))});
}

/* Of a line that is not blank. */
static uint32_t indentation_of(Slice line) {
    return (uint32_t)(slice_trim(line).at - line.at);
}

/* Where indentation has a meaning, it counts from the first line's, so that a whole script may be shifted. */
static void add_lines(Clerk *c, uint32_t state, Atom within, Slice text, Span span, bool is_code) {
    const bool is_indented = is_code && c->chart && indentation_has_meaning(c->chart);
    uint32_t margin = NONE;
    while (text.length) {
        const Slice line = slice_next_line(&text);
        if (!slice_trim(line).length)
            continue;
        margin = margin == NONE ? indentation_of(line) : margin;
        const uint32_t key[] = {key_of(c, significant(c, line, is_code)),
                                is_indented ? indentation_of(line) - margin : 0};
        add(c, state,
            (Item){ITEM_LINE, atom_of_numbers(c->keys, key, COUNT_OF(key)), .within = within, .span = span,
                   .description = quoted(c, "line", line)});
    }
}

static void add_attribute(Clerk *c, uint32_t state, const Value *value) {
    const char *text = attribute_text(c, value);
    add(c, state,
        (Item){ITEM_ATTRIBUTE, key_of(c, text), .label = key_of(c, value->attribute), .span = value->place,
               .description = quoted(c, "attribute", slice_of(text))});
}

/* The reader keeps these apart from the values. */
static void add_root_attribute(Clerk *c, const char *name, Atom text) {
    if (text)
        add_attribute(c, ROOT,
                      &(Value){.attribute = name,
                               .text = atom_slice(c->chart->atoms, text),
                               .place = start_tag(state_at(c->chart, ROOT)->extent)});
}

static void add_value(Clerk *c, const Value *value) {
    const uint32_t state = value_state(c->chart, value);
    if (!*value->attribute)
        add_lines(c, state, value->sink == SINK_ACTION ? c->labels[value->owner] : NO_ATOM, value->text,
                  value->place, value_is_code(value));
    else if (value->action == NONE && value->sink != SINK_ACTION)
        add_attribute(c, state, value);
}

static void add_comment(Clerk *c, Span span) {
    const Slice comment = source_slice(c->chart->source, span);
    if (!is_layout_comment(comment))
        add(c, chart_state_around(c->chart, span.start),
            (Item){ITEM_COMMENT, key_of(c, text_excerpt(c->arena, comment, NONE)), .span = span,
                   .description = quoted(c, "comment", comment)});
}

static void add_doctype(Clerk *c) {
    const Slice prolog = {c->chart->source->text.at, state_at(c->chart, ROOT)->extent.start};
    const char *start = slice_find(prolog, slice_of("<!DOCTYPE"));
    const uint32_t offset = start ? (uint32_t)(start - prolog.at) : 0;
    if (start)
        add_lines(c, ROOT, NO_ATOM, slice_from(prolog, offset), (Span){offset, (uint32_t)prolog.length},
                  true);
}

Inventory inventory_take(const Chart *chart, const Chart *base, const uint32_t *successor, Atoms *keys,
                         bool ignores_owners) {
    Clerk c = {keys->arena, chart, keys, ignores_owners, {.chart = chart}, NULL};
    if (!chart)
        return c.inventory;
    name_states(&c, base, successor);
    for (uint32_t s = 1; s < chart->states.count; s++)
        add_state(&c, s);
    c.labels = NEW(c.arena, Atom, chart->transitions.count);
    for (uint32_t t = 0; t < chart->transitions.count; t++) {
        add_transition(&c, transition_at(chart, t));
        c.labels[t] = LAST(c.inventory.items).label;
    }
    for (uint32_t a = 0; a < chart->actions.count; a++)
        add_action(&c, a);
    FOR_EACH (const Value, value, chart->values)
        add_value(&c, value);
    FOR_EACH (const Span, comment, chart->comments)
        add_comment(&c, *comment);
    add_root_attribute(&c, "xmlns", chart->namespace_uri);
    add_root_attribute(&c, "version", chart->version);
    add_doctype(&c);
    return c.inventory;
}

Inventory inventory_of_lines(Slice text, Atoms *keys) {
    Clerk c = {keys->arena, NULL, keys, true, {.names = NEW(keys->arena, Atom, 1)}, NULL};
    for (Slice rest = text; rest.length;) {
        const Slice line = slice_next_line(&rest);
        add_lines(&c, ROOT, NO_ATOM, line,
                  (Span){(uint32_t)(line.at - text.at), (uint32_t)(rest.at - text.at)}, true);
    }
    return c.inventory;
}

void inventory_mark_conflicts(Arena *arena, const Inventory *inventory, const Hunks *hunks, Role role) {
    VEC(Span) conflicts = {0};
    uint32_t start = 0;
    FOR_EACH (const Hunk, hunk, *hunks) {
        const uint32_t end = start + (uint32_t)hunk->texts[role].length;
        if (hunk->is_conflict)
            PUSH(arena, conflicts, (Span){start, end});
        start = end;
    }
    FOR_EACH (Item, item, inventory->items) {
        const uint32_t next = FIRST_FROM(conflicts, end, item->span.start + 1);
        item->is_in_conflict = next < conflicts.count && conflicts.at[next].start < item->span.end;
    }
}
