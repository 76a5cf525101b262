/* Building the index, and looking names up. A state's id and a transition's event and targets are structure,
 * so values are made for them here, and then each kind reads all values in the order of the document. */
#include "chart/indexer.h"

#include "chart/spelling.h"

#include <assert.h>

typedef VEC(Value) Values;

static Names *names_new(Arena *arena, bool is_outer) {
    Names *names = NEW(arena, Names, 1);
    names->spellings = atoms_new(arena);
    names->inner = is_outer ? names_new(arena, false) : NULL;
    return names;
}

static void sort_by_name(Arena *arena, Names *names) {
    Arena scratch = {0};
    uint32_t *keys = NEW(&scratch, uint32_t, names->uses.count);
    for (uint32_t i = 0; i < names->uses.count; i++)
        keys[i] = names->uses.at[i].name;
    names->by_name = buckets_by_key(arena, keys, names->uses.count, atoms_count(names->spellings));
    arena_free(&scratch);
    if (names->inner)
        sort_by_name(arena, names->inner);
}

Use *index_add_to(const Indexer *indexer, Names *names, Slice name, Use use) {
    const Chart *chart = indexer->chart;
    const Value *value = use.value;
    use.name = use.certainty < USE_COMPUTED ? atom_intern(names->spellings, name) : NO_ATOM;
    use.offset = value->action == NONE ? value->place.start : action_at(chart, value->action)->extent.start;
    assert(use.name || use.certainty >= USE_COMPUTED);
    PUSH(chart->arena, names->uses, use);
    return &LAST(names->uses);
}

Use *index_add(Indexer *indexer, const Value *value, Slice text, UseRole role, Certainty certainty) {
    return index_add_to(
        indexer, value->scope == NONE ? indexer->names : indexer->names->inner, text,
        (Use){.value = value, .text = text, .role = (uint8_t)role, .certainty = (uint8_t)certainty});
}

bool stands_for_unseen_code(const Chart *chart, const Value *value) {
    const ActionKind kind = value->action == NONE ? ACTION_CUSTOM : action_at(chart, value->action)->kind;
    return (kind == ACTION_SCRIPT && strcmp(value->attribute, "src") == 0) ||
           (kind == ACTION_INCLUDE && strcmp(value->attribute, "href") == 0);
}

void index_add_unseen(Indexer *indexer, const Value *value, UseRole role) {
    if (stands_for_unseen_code(indexer->chart, value))
        index_add(indexer, value, (Slice){value->text.at, 0}, role, USE_UNSEEN);
}

static Value of_structure(const Chart *chart, const char *attribute, ValueRole role, Atom text,
                          uint32_t tag) {
    return (Value){.attribute = attribute,
                   .text = atom_slice(chart->atoms, text),
                   .place = {tag, (uint32_t)chart->source->text.length},
                   .action = NONE,
                   .scope = NONE,
                   .sink = SINK_ACTION,
                   .role = (uint8_t)role};
}

static int by_place(const void *one, const void *other) {
    const Value *a = one;
    const Value *b = other;
    return a->place.start != b->place.start ? compare_ids(a->place.start, b->place.start)
                                            : strcmp(a->attribute, b->attribute);
}

static Values structure_of(const Chart *chart, NameKind kind) {
    Values values = {0};
    for (uint32_t t = 0; kind != NAME_DATA && t < chart->transitions.count; t++) {
        const Transition *own = transition_at(chart, t);
        Value value = kind == NAME_STATE
                          ? of_structure(chart, spelling_name(own->spelling), VALUE_TARGETS, own->target_text,
                                         own->target_tag)
                          : of_structure(chart, "event", VALUE_DESCRIPTORS, own->event, own->extent.start);
        value.owner = t;
        if (value.text.length && (kind != NAME_INVOCATION || slice_contains(value.text, "invoke")))
            PUSH(chart->arena, values, value);
    }
    for (uint32_t s = 1; kind == NAME_STATE && s < chart->states.count; s++) {
        Value value =
            of_structure(chart, "id", VALUE_STATE, state_at(chart, s)->id, state_at(chart, s)->extent.start);
        value.owner = s;
        value.sink = SINK_OTHER;
        if (value.text.length)
            PUSH(chart->arena, values, value);
    }
    if (kind == NAME_STATE)
        SORT(values, by_place);
    return values;
}

static void index_all(Indexer *indexer, NameKind kind) {
    static IndexValue *const readers[] = {[NAME_STATE] = index_states,
                                          [NAME_EVENT] = index_events,
                                          [NAME_DATA] = index_data,
                                          [NAME_INVOCATION] = index_invocations};
    const Chart *chart = indexer->chart;
    const Values structure = structure_of(chart, kind);
    for (uint32_t s = 0, v = 0; s < structure.count || v < chart->values.count;) {
        const bool is_structure =
            v == chart->values.count ||
            (s < structure.count && structure.at[s].place.start <= chart->values.at[v].place.start);
        readers[kind](indexer, is_structure ? &structure.at[s++] : &chart->values.at[v++]);
        arena_free(indexer->scratch);
    }
}

/* NAME_KINDS stands for the questions. */
static const Names *built(const Chart *chart, NameKind kind) {
    if (chart->names[kind])
        return chart->names[kind];
    Arena scratch = {0};
    Indexer indexer = {chart, names_new(chart->arena, true), &scratch,
                       kind == NAME_DATA && slice_contains(chart->source->text, "${"), 0};
    if (kind == NAME_KINDS)
        index_questions(&indexer);
    else
        index_all(&indexer, kind);
    arena_free(&scratch);
    sort_by_name(chart->arena, indexer.names);
    return chart->names[kind] = indexer.names;
}

const Names *chart_names(const Chart *chart, NameKind kind) {
    assert(kind < NAME_KINDS);
    return built(chart, kind);
}

const Names *chart_questions(const Chart *chart) {
    return built(chart, NAME_KINDS);
}

const Use *names_next(const Names *names, Atom name, const Use *use) {
    const uint32_t *numbers = names->by_name.items + names->by_name.start[name];
    const uint32_t count = bucket_size(names->by_name, name);
    const uint32_t next =
        use ? keys_first_from(numbers, count, sizeof *numbers, (uint32_t)(use - names->uses.at) + 1) : 0;
    return next < count ? &names->uses.at[numbers[next]] : NULL;
}

const Use *names_first(const Names *names, Atom name, UseRole role) {
    FOR_BUCKET (number, names->by_name, name)
        if (names->uses.at[*number].role == role)
            return &names->uses.at[*number];
    return NULL;
}

const Use *names_find(const Names *names, Slice name, UseRole role) {
    const Atom atom = atom_find(names->spellings, name);
    return atom ? names_first(names, atom, role) : NULL;
}

const Use *names_certain_at(const Names *names, const Value *value, const char *byte) {
    if (value->scope != NONE && names->inner)
        return names_certain_at(names->inner, value, byte);
    uint32_t first = 0; /* of the uses in this value */
    for (uint32_t end = names->uses.count; first < end;) {
        const uint32_t middle = first + (end - first) / 2;
        if (names->uses.at[middle].value->place.start < value->place.start)
            first = middle + 1;
        else
            end = middle;
    }
    for (; first < names->uses.count && names->uses.at[first].value->place.start == value->place.start;
         first++) {
        const Use *use = &names->uses.at[first];
        if (use->value == value && use->certainty == USE_CERTAIN && byte >= use->text.at &&
            byte < use->text.at + use->text.length)
            return use;
    }
    return NULL;
}

Atom names_descriptor_for(const Names *events, Slice event) {
    for (const char *dot = event.at + event.length; dot;
         dot = slice_find_last((Slice){event.at, (size_t)(dot - event.at)}, '.')) {
        const Use *taken = names_find(events, (Slice){event.at, (size_t)(dot - event.at)}, USE_TAKEN);
        if (taken)
            return taken->name;
    }
    const Use *wildcard = names_find(events, slice_of("*"), USE_TAKEN);
    return wildcard ? wildcard->name : NO_ATOM;
}

Span use_span(const Chart *chart, const Use *use) {
    return value_span(chart, use->value, use->text);
}
