#include "merge/loose_ends.h"

#include "chart/names.h"
#include "chart/tokens.h"

typedef struct {
    Arena *arena;
    const Chart *chart;
    LooseEnds *ends;
} Finder;

static void add(const Finder *f, const Value *value, const char *noun, Slice name, const char *fault) {
    PUSH(f->arena, *f->ends,
         (Clash){arena_printf(f->arena, "the %s '%.*s' would be %s", noun, SHOW(name), fault),
                 value->place.start});
}

static bool is_of(const Chart *chart, const Value *value, ActionKind kind) {
    return value->action != NONE && action_at(chart, value->action)->kind == kind;
}

/* A second `const` is an error, and a second function replaces the first. */
static void find_repeated_declarations(const Finder *f, const Value *script, Atoms *declared) {
    Tokens tokens = {.language = LANGUAGE_ECMASCRIPT, .rest = script->text};
    int32_t depth = 0;
    bool declares = false;
    for (Token token; (token = tokens_next_but_comments(&tokens)).kind != TOKEN_END;) {
        if (declares && token.kind == TOKEN_WORD && !atom_add(declared, token.text))
            add(f, script, "name", token.text, "declared twice");
        if (token.kind == TOKEN_SIGN)
            depth += word_in_list(token.text, "( [ {") - word_in_list(token.text, ") ] }");
        declares =
            depth == 0 && token.kind == TOKEN_WORD && word_in_list(token.text, "const let class function");
    }
}

/* The scripts at the top of a chart count as one. */
static void find_in_scripts(const Finder *f) {
    Atoms *global = atoms_new(f->arena);
    FOR_EACH (const Value, value, f->chart->values) {
        if (!is_of(f->chart, value, ACTION_SCRIPT) || *value->attribute)
            continue;
        const bool is_global = value->scope == NONE && value_state(f->chart, value) == ROOT;
        find_repeated_declarations(f, value, is_global ? global : atoms_new(f->arena));
    }
}

static void find_in_ids(const Finder *f) {
    Atoms *sends = atoms_new(f->arena);
    Atoms *invocations = atoms_new(f->arena);
    FOR_EACH (const Value, value, f->chart->values) {
        if (is_of(f->chart, value, ACTION_SEND) && word_in_list(slice_of(value->attribute), "id sendid"))
            atom_intern(sends, value->text);
        if (value->role == VALUE_INVOCATION && value->scope == NONE && !atom_add(invocations, value->text))
            add(f, value, "invocation", value->text, "declared twice");
    }
    FOR_EACH (const Value, value, f->chart->values)
        if (is_of(f->chart, value, ACTION_CANCEL) && strcmp(value->attribute, "sendid") == 0 &&
            !atom_find(sends, value->text))
            add(f, value, "<send>", value->text, "cancelled, but gone");
}

static bool has_done_event(const Chart *chart, uint32_t state) {
    const bool needs_all = state_at(chart, state)->kind == STATE_PARALLEL;
    if (state_at(chart, state)->flags & STATE_OPAQUE)
        return true;
    FOR_CHILDREN (child, chart, state) {
        const StateKind kind = state_at(chart, child)->kind;
        if (needs_all ? kind != STATE_HISTORY && !has_done_event(chart, child) : kind == STATE_FINAL)
            return !needs_all;
    }
    return needs_all;
}

static void find_vain_waits(const Finder *f) {
    const Slice done = slice_of("done.state.");
    const Names *events = chart_names(f->chart, NAME_EVENT);
    FOR_EACH (const Use, use, events->uses) {
        const Slice event = use_name(events, use);
        if (use->role != USE_TAKEN || !slice_starts_with(event, done))
            continue;
        const uint32_t state =
            chart_find_state(f->chart, atom_find(f->chart->atoms, slice_from(event, done.length)));
        if (state != NONE && !has_done_event(f->chart, state) && !names_first(events, use->name, USE_RAISED))
            add(f, use->value, "event", event, "awaited, but its <final> gone");
    }
}

/* Within one state, the <data> are set in their order under any binding. */
static void find_early_reads(const Finder *f) {
    const Names *variables = chart_names(f->chart, NAME_DATA);
    for (Atom name = 1; name < atoms_count(variables->spellings); name++) {
        const Use *declaration = names_first(variables, name, USE_DECLARED);
        for (const Use *use = names_next(variables, name, NULL); declaration && use != declaration;
             use = names_next(variables, name, use))
            if (is_of(f->chart, use->value, ACTION_DATA) && use->value->owner == declaration->value->owner &&
                use->certainty == USE_CERTAIN)
                add(f, use->value, "variable", use_name(variables, use), "used before its <data> sets it");
    }
}

LooseEnds loose_ends_of(Arena *arena, const Chart *chart) {
    LooseEnds ends = {0};
    const Finder f = {arena, chart, &ends};
    if (chart_language(chart) == LANGUAGE_ECMASCRIPT)
        find_in_scripts(&f);
    find_in_ids(&f);
    find_vain_waits(&f);
    find_early_reads(&f);
    return ends;
}

/* Of the events that `sender` sends to `#_NAME`. `place` stands for a send that is in another file. */
static void find_unheard(const Finder *f, const Chart *sender, Slice name, const Chart *receiver,
                         const Value *place, const char *fault) {
    const char *address = arena_printf(f->arena, "#_%.*s", SHOW(name));
    const Names *sent = chart_names(sender, NAME_EVENT);
    FOR_EACH (const Use, use, sent->uses) {
        const Value *target = use->role == USE_SENT_OUT && use->certainty == USE_CERTAIN &&
                                      is_of(sender, use->value, ACTION_SEND)
                                  ? action_value(sender, use->value->action, "target")
                                  : NULL;
        if (target && slice_is(target->text, address) &&
            !names_descriptor_for(chart_names(receiver, NAME_EVENT), use_name(sent, use)))
            add(f, sender == f->chart ? use->value : place, "event", use_name(sent, use), fault);
    }
}

void loose_ends_of_invocation(Arena *arena, const Chart *chart, uint32_t invoke, const Chart *child,
                              LooseEnds *ends) {
    const Finder f = {arena, chart, ends};
    const Value *address = action_value(chart, invoke, "src");
    const Value *id = action_value(chart, invoke, "id");
    if (!child) {
        add(&f, address, "file", address->text, "invoked, but gone");
        return;
    }
    if (id)
        find_unheard(&f, chart, id->text, child, address, "sent to an invoked chart that no longer takes it");
    find_unheard(&f, child, slice_of("parent"), chart, address,
                 "sent by an invoked chart, but no longer taken");
}

Clash loose_ends_first_new(Arena *arena, const LooseEnds *found, const LooseEnds *excused) {
    Atoms *sentences = atoms_new(arena);
    uint32_t *allowed = NEW(arena, uint32_t, excused->count + 1);
    FOR_EACH (const Clash, end, *excused)
        allowed[atom_intern(sentences, slice_of(end->sentence))]++;
    FOR_EACH (const Clash, end, *found)
        if (allowed[atom_find(sentences, slice_of(end->sentence))]-- == 0)
            return *end;
    return (Clash){0};
}
