/* A script of SCION's test framework is one scenario. Its runner lets time pass only for an `after`.
 *
 *     {"initialConfiguration": ["a"],                  in a
 *      "events": [{"after": 100,                       wait 100ms
 *                  "event": {"name": "t", "data": 1},  send t 1
 *                  "nextConfiguration": ["b", "c"]}]}  in b c */
#include "base/guess.h"
#include "scenario/files.h"

typedef struct {
    Source *source;
    const JsonTree *json;
    Diagnostics *faults;
    Cues cues;
} Script;

/* NULL is nothing wrong, but is of no kind either. */
static bool is_of_kind(const Script *s, const JsonNode *node, JsonKind kind, const char *wanted) {
    if (node && node->kind != kind)
        diag_error(s->faults, "scenario", s->source, node->span.start, "expected %s", wanted);
    return node && node->kind == kind;
}

/* A mistyped key would silently drop a check. */
static void warn_of_other_keys(const Script *s, const JsonNode *object, const char *known) {
    Arena *arena = s->faults->arena;
    FOR_JSON_ITEMS (member, s->json, object) {
        if (word_in_list(member->key, known))
            continue;
        Guess guess = {.wrong = member->key};
        for (Slice rest = slice_of(known), key; (key = slice_next_token(&rest)).length;)
            guess_consider(&guess, arena_printf(arena, "%.*s", SHOW(key)));
        diag_warning(s->faults, "scenario", s->source, member->key_offset, "\"%.*s\" is ignored%s",
                     SHOW(member->key), guess_hint(arena, &guess, "\"", "\""));
    }
}

static bool is_name(const Script *s, const JsonNode *node, const char *wanted) {
    if (!is_of_kind(s, node, JSON_STRING, wanted))
        return false;
    Slice rest = node->string;
    const bool is_one_word = rest.length && slice_next_token(&rest).length == node->string.length;
    if (!is_one_word)
        diag_error(s->faults, "scenario", s->source, node->span.start, "expected %s, with no space in it",
                   wanted);
    return is_one_word;
}

static Cue *add_cue(Script *s, CueKind kind, const JsonNode *node, Slice text) {
    PUSH(s->source->arena, s->cues,
         (Cue){
             .kind = kind, .text = text, .data = {"", 0}, .offset = node->span.start, .end = node->span.end});
    return &LAST(s->cues);
}

static void read_configuration(Script *s, const JsonNode *ids) {
    if (!is_of_kind(s, ids, JSON_ARRAY, "a list of ids, such as [\"Idle\"]"))
        return;
    Text text = {.arena = s->source->arena};
    FOR_JSON_ITEMS (id, s->json, ids)
        if (is_name(s, id, "the id of a state as a string"))
            text_printf(&text, "%s%.*s", text.length ? " " : "", SHOW(id->string));
    add_cue(s, CUE_IN, ids, text_slice(&text))->is_exact = true;
}

static void read_delay(Script *s, const JsonNode *after) {
    if (!after)
        return;
    const Slice number = after->kind == JSON_STRING ? after->string : source_slice(s->source, after->span);
    const Slice text = slice_of(arena_printf(s->source->arena, "%.*sms", SHOW(number)));
    if (!duration_read(text, &add_cue(s, CUE_WAIT, after, text)->duration))
        diag_error(s->faults, "scenario", s->source, after->span.start, "expected a number of milliseconds");
}

static void read_event(Script *s, const JsonNode *event) {
    if (!is_of_kind(s, event, JSON_OBJECT, "an event, such as {\"name\": \"lift\"}"))
        return;
    warn_of_other_keys(s, event, "name data");
    const JsonNode *name = json_member(s->json, event, "name");
    const JsonNode *data = json_member(s->json, event, "data");
    if (!name)
        diag_error(s->faults, "scenario", s->source, event->span.start, "this event has no \"name\"");
    /* A script that only wants to wait has an empty name here. */
    if ((name && name->kind == JSON_STRING && !name->string.length) ||
        !is_name(s, name, "the name of an event as a string"))
        return;
    Text line = {.arena = s->source->arena};
    if (data)
        text_add_json_line(&line, source_slice(s->source, data->span));
    add_cue(s, CUE_SEND, name, name->string)->data = text_slice(&line);
}

static void read_steps(Script *s, const JsonNode *steps) {
    if (!is_of_kind(s, steps, JSON_ARRAY, "a list of steps"))
        return;
    FOR_JSON_ITEMS (step, s->json, steps) {
        if (!is_of_kind(s, step, JSON_OBJECT, "an object with \"event\" and \"nextConfiguration\""))
            continue;
        warn_of_other_keys(s, step, "after event nextConfiguration");
        read_delay(s, json_member(s->json, step, "after"));
        read_event(s, json_member(s->json, step, "event"));
        read_configuration(s, json_member(s->json, step, "nextConfiguration"));
    }
}

bool scion_script_read(ScenarioFile *file, Diagnostics *faults) {
    Source *source = file->source;
    if (!may_be_scion_script(source->text))
        return false;
    file->json = json_tree_read(source->arena, source, (Span){0, (uint32_t)source->text.length});
    if (file->json.fault) {
        diag_error(faults, "scenario", source, file->json.fault_offset,
                   "this script of SCION's is not JSON: %s", file->json.fault);
        return true;
    }
    Script s = {source, &file->json, faults, {0}};
    const JsonNode *top = file->json.nodes.at;
    const JsonNode *initial = json_member(s.json, top, "initialConfiguration");
    if (!initial)
        return false;
    warn_of_other_keys(&s, top, "initialConfiguration events legacySemantics");
    read_configuration(&s, initial);
    read_steps(&s, json_member(s.json, top, "events"));
    PUSH(source->arena, file->scenarios, (Scenario){source, {"", 0}, top->span.start, s.cues, true});
    return true;
}
