/* Writing a sketch as SCXML, adding what needs no planning: actions, data, comments and layout. */
#include "support/charts_model.h"

typedef struct {
    Sketch *sketch;
    Text out;
    const char *newline, *unit;
    uint32_t comments;
} Printer;

static void line(Printer *p, uint32_t depth, const char *text) {
    text_put(&p->out, p->newline);
    while (depth--)
        text_put(&p->out, p->unit);
    text_put(&p->out, text);
}

static void maybe_comment(Printer *p, uint32_t depth, bool on_own_line) {
    if (!chance(p->sketch, 8))
        return;
    const char *comment = arena_printf(
        p->out.arena, chance(p->sketch, 20) ? "<!-- note %u,\n   continued -->" : "<!-- note %u -->",
        p->comments++);
    if (on_own_line)
        line(p, depth, comment);
    else
        text_printf(&p->out, " %s", comment);
}

static void print_oddities(Printer *p, uint32_t depth) {
    static const char *const oddities[] = {"<qt:editorinfo geometry=\"1;2\"/>",
                                           "<?editor folded?>",
                                           "<qt:metadata a=\"b\"/>",
                                           "<!-- scxml-refactor: keep -->",
                                           "<onentry/>",
                                           "<!-- node-size-and-position x=1 -->",
                                           "stray"};
    if (wild_chance(p->sketch, 5))
        line(p, depth, oddities[pick(p->sketch, COUNT_OF(oddities))]);
}

static void print_behaviour(Printer *p, uint32_t state, uint32_t depth) {
    Sketch *sketch = p->sketch;
    const SketchState *own = &sketch->states.at[state];
    const uint32_t percent = state == 0 ? 0 : own->is_loud ? 25 : 1;
    if (chance(sketch, percent))
        line(p, depth, arena_printf(p->out.arena, "<onentry>%s</onentry>", sketch_action(sketch)));
    if (chance(sketch, percent / 2))
        line(p, depth, arena_printf(p->out.arena, "<onexit>%s</onexit>", sketch_action(sketch)));
    if (own->kind != SKETCH_FINAL && chance(sketch, percent / 10))
        line(p, depth,
             "<invoke type=\"scxml\"><content><scxml version=\"1.0\"><final "
             "id=\"s1\"/></scxml></content></invoke>");
    if (own->kind != SKETCH_FINAL && wild_chance(sketch, 4))
        line(p, depth, "<datamodel><data id=\"own\" expr=\"1\"/></datamodel>");
    else if (own->kind != SKETCH_FINAL && chance(sketch, 5))
        line(p, depth,
             arena_printf(p->out.arena, "<datamodel><data id=\"d%u\" expr=\"%s\"/></datamodel>", state,
                          chance(sketch, 30) ? "1" : "next()"));
}

static void print_transitions(Printer *p, uint32_t state, uint32_t depth) {
    FOR_EACH (const char *const, element, p->sketch->states.at[state].transitions) {
        maybe_comment(p, depth, true);
        line(p, depth, *element);
        maybe_comment(p, depth, false);
    }
}

static uint32_t default_of(Sketch *sketch, uint32_t state, bool may_be_deep) {
    const SketchState *own = &sketch->states.at[state];
    const uint32_t start = own->start == NONE ? own->children.at[0] : own->start;
    const Ids *below = &sketch->states.at[start].children;
    return may_be_deep && below->count && chance(sketch, 20) ? below->at[0] : start;
}

static void print_history(Printer *p, uint32_t state, uint32_t depth) {
    const bool is_deep = chance(p->sketch, 60);
    const uint32_t target = default_of(p->sketch, p->sketch->states.at[state].parent, is_deep);
    const char *action = chance(p->sketch, 15) ? sketch_action(p->sketch) : "";
    line(p, depth,
         arena_printf(p->out.arena,
                      "<history id=\"s%u\" type=\"%s\"><transition target=\"s%u\">%s</transition></history>",
                      state, is_deep ? "deep" : "shallow", target, action));
}

static void print_state(Printer *p, uint32_t state, uint32_t depth);

/* From inside the start tag up to the end tag. */
static void print_body(Printer *p, uint32_t state, uint32_t depth) {
    Sketch *sketch = p->sketch;
    const SketchState *own = &sketch->states.at[state];
    const uint32_t start = own->start == NONE ? NONE : default_of(sketch, state, true);
    const bool as_element = start != NONE && state != 0 && chance(sketch, 25);
    if (start != NONE && !as_element && (start != own->children.at[0] || chance(sketch, 50)))
        text_printf(&p->out, " %s=\"s%u\"", wild_chance(sketch, 2) ? "initialstate" : "initial", start);
    text_char(&p->out, '>');
    print_oddities(p, depth);
    if (as_element)
        line(p, depth,
             arena_printf(p->out.arena, "<initial><transition target=\"s%u\">%s</transition></initial>",
                          start, chance(sketch, 30) ? sketch_action(sketch) : ""));
    const bool is_late = wild_chance(sketch, 10);
    const bool transitions_first = chance(sketch, 70);
    if (!is_late)
        print_behaviour(p, state, depth);
    if (transitions_first)
        print_transitions(p, state, depth);
    const uint32_t count = own->children.count;
    const bool history_first =
        count && sketch->states.at[LAST(own->children)].kind == SKETCH_HISTORY && wild_chance(sketch, 40);
    for (uint32_t i = 0; i < count; i++)
        print_state(p, own->children.at[(i + count - history_first) % count], depth);
    if (!transitions_first)
        print_transitions(p, state, depth);
    if (is_late)
        print_behaviour(p, state, depth);
    maybe_comment(p, depth, true);
}

static void print_state(Printer *p, uint32_t state, uint32_t depth) {
    static const char *const names[] = {"scxml", "state", "parallel", "final"};
    static const char *const extras[] = {" src=\"other.scxml\"", " xmlns:own=\"urn:own\"", " colour=\"red\"",
                                         " fallback=\"s2\"", " xml:base=\"sub/\""};
    const SketchKind kind = p->sketch->states.at[state].kind;
    maybe_comment(p, depth, true);
    if (kind == SKETCH_HISTORY) {
        print_history(p, state, depth);
        return;
    }
    line(p, depth,
         arena_printf(p->out.arena, "<%s id=\"s%u\"%s", names[kind], state,
                      wild_chance(p->sketch, 2) ? extras[pick(p->sketch, COUNT_OF(extras))] : ""));
    print_body(p, state, depth + 1);
    line(p, depth, arena_printf(p->out.arena, "</%s>", names[kind]));
    maybe_comment(p, depth, false);
}

Slice sketch_print(Sketch *sketch) {
    Printer p = {sketch, {.arena = sketch->arena}, "\n", "  ", 0};
    if (wild_chance(sketch, 30))
        p.newline = chance(sketch, 50) ? "\r\n" : "";
    if (wild_chance(sketch, 30))
        p.unit = chance(sketch, 70) ? "\t" : "";
    text_put(&p.out, wild_chance(sketch, 10) ? "\uFEFF" : "");
    text_put(&p.out,
             "<scxml xmlns=\"http://www.w3.org/2005/07/scxml\" "
             "xmlns:qt=\"http://www.qt.io/2015/02/scxml-ext\" version=\"1.0\" datamodel=\"ecmascript\"");
    print_body(&p, 0, 1);
    line(&p, 0, "</scxml>");
    return slice_of(text_string(&p.out));
}
