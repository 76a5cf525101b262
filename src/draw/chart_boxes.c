/* The boxes of a chart's scene: states, parts, includes and stubs. */
#include "draw/builder.h"
#include "draw/labels.h"

enum { TITLE_COLUMNS = 48, LIST_COLUMNS = 72, MOST_LISTED = 8 };
enum { WORTH_A_LIST = 8 }; /* states in a folded box */
enum { TOO_WIDE_MARKS = MARK_TOO_WIDE | MARK_STRESSED };

Site site_of(const Builder *b, Extent extent) {
    return b->subject->site_of(b->subject->context, extent.start);
}

const char *title_for(const Builder *b, const char *id) {
    return wrapped_name(b->arena, id, TITLE_COLUMNS);
}

static const char *describe_folded(const Builder *b, uint32_t s) {
    uint32_t states = 0;
    uint32_t transitions = 0;
    for (uint32_t inner = s + 1; inner <= state_at(b->chart, s)->last; inner++) {
        states += state_at(b->chart, inner)->kind != STATE_HISTORY;
        FOR_TRANSITIONS (t, b->chart, inner)
            transitions += is_in_figures(transition_at(b->chart, t));
    }
    return arena_printf(b->arena, "holds %u state%s, %u transition%s", states, plural(states), transitions,
                        plural(transitions));
}

static uint32_t add_state(const Builder *b, uint32_t s, uint32_t parent) {
    static const BoxKind kinds[] = {[STATE_PLAIN] = BOX_STATE,
                                    [STATE_PARALLEL] = BOX_PARALLEL,
                                    [STATE_FINAL] = BOX_FINAL,
                                    [STATE_HISTORY] = BOX_HISTORY};
    const State *state = state_at(b->chart, s);
    const char *id = atom_string(b->chart->atoms, state->id);
    const char *history = state->flags & STATE_DEEP ? "H*" : "H";
    b->box_of[s] = scene_add_box(b->scene, parent, kinds[state->kind],
                                 state->kind == STATE_HISTORY ? history : title_for(b, *id ? id : "(no id)"));
    box_at(b->scene, b->box_of[s])->id = id;
    box_at(b->scene, b->box_of[s])->state = state_name(b->chart, s);
    box_at(b->scene, b->box_of[s])->marks = b->subject->marks[s];
    return b->box_of[s];
}

/* After its children, which decide how much room there is. */
static void describe_state(const Builder *b, uint32_t s) {
    const State *state = state_at(b->chart, s);
    Box *box = box_at(b->scene, b->box_of[s]);
    Text tooltip = {.arena = b->arena};
    const Site site = site_of(b, state->extent);
    text_printf(&tooltip, b->subject->marks[s] & MARK_NEW ? "%s\nnew, at line %s" : "%s\nline %s",
                *box->id ? box->id : "(no id)", source_line_name(site.source, site.offset));
    if (box->marks & MARK_FOLDED)
        box->note = describe_folded(b, s);
    else if (box->marks & (MARK_ADDED | MARK_CHANGED) && state->kind != STATE_HISTORY)
        box->note = arena_printf(b->arena, "%s%s", box->marks & MARK_ADDED ? "added" : "changed",
                                 box->marks & MARK_FINDING ? ", has a finding" : "");
    else if (box->marks & MARK_STRESSED)
        box->note = arena_printf(b->arena, "bottleneck: %u wide", count_substates(b->chart, s));
    else if (box->marks & MARK_FINDING && state->kind != STATE_HISTORY)
        box->note = "has a finding";
    if (state->kind != STATE_HISTORY)
        add_behaviour(b, s, &tooltip);
    else if (b->cut->is_sheet) /* its circle has no room for the id */
        PUSH(b->arena, b->scene->omissions,
             (Omission){state_name(b->chart, s), "", "",
                        state->flags & STATE_DEEP ? "is a deep history" : "is a history", "", "", ""});
    box->tooltip = text_string(&tooltip);
}

void mark_inside(const Builder *b, uint32_t index, uint32_t marks) {
    static const struct {
        uint32_t inner, shown;
        const char *text;
    } kinds[] = {{MARK_ADDED | MARK_CHANGED | MARK_REMOVED, MARK_CHANGED, "\u0394 changes inside"},
                 {MARK_NEW, 0, "+ new states inside"},
                 {MARK_FINDING, MARK_FINDING, "! findings inside"}};
    Box *box = box_at(b->scene, index);
    box->marks |= marks & (b->cut->is_sheet ? MARK_BOTTLENECK : MARK_BOTTLENECK | TOO_WIDE_MARKS);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (!(marks & kinds[i].inner))
            continue;
        bool is_said = false;
        FOR_EACH (const Line, line, box->lines)
            is_said |= line->text == kinds[i].text;
        if (!is_said)
            PUSH(b->arena, box->lines, (Line){kinds[i].text, NONE});
        box->marks |= kinds[i].shown;
    }
}

static void hide_below(const Builder *b, uint32_t node, uint32_t box) {
    FOR_EACH (const uint32_t, child, b->cut->tree->nodes.at[node].children) {
        if (!tree_is_part(b->cut->tree, *child)) {
            b->box_of[*child] = box;
            b->is_hidden[*child] = true;
            mark_inside(b, box, b->subject->marks[*child]);
        }
        hide_below(b, *child, box);
    }
}

/* The first few ids tell what a box that is not open is about. */
static void list_states(const Builder *b, Box *box, const Ids *states) {
    const uint32_t listed = states->count <= MOST_LISTED + 1 ? states->count : MOST_LISTED;
    for (uint32_t i = 0; i < listed; i++)
        lines_add_whole(b->scene, &box->lines, state_name(b->chart, states->at[i]), LIST_COLUMNS, NONE);
    if (listed < states->count)
        PUSH(b->arena, box->lines,
             (Line){arena_printf(b->arena, "and %u more", states->count - listed), NONE});
}

static void list_substates(const Builder *b, uint32_t s) {
    Ids substates = {0};
    FOR_CHILDREN (child, b->chart, s)
        if (state_at(b->chart, child)->kind != STATE_HISTORY)
            PUSH(b->arena, substates, child);
    list_states(b, box_at(b->scene, b->box_of[s]), &substates);
}

static uint32_t add_part(const Builder *b, uint32_t part, uint32_t parent) {
    Ids members = {0};
    tree_add_members(b->cut->tree, part, &members);
    const uint32_t index = scene_add_box(b->scene, parent, BOX_PART,
                                         arena_printf(b->arena, "%u of this level's states", members.count));
    Text tooltip = {.arena = b->arena};
    FOR_EACH (const uint32_t, member, members) {
        const char *name = state_name(b->chart, *member);
        text_printf(&tooltip, "%s%s", tooltip.length ? "\n" : "", name);
        PUSH(b->arena, box_at(b->scene, index)->members, name);
    }
    box_at(b->scene, index)->tooltip = text_string(&tooltip);
    list_states(b, box_at(b->scene, index), &members);
    return index;
}

/* A part that is open has no box. */
static void add_children(const Builder *b, uint32_t node, uint32_t parent) {
    const Tree *tree = b->cut->tree;
    FOR_EACH (const uint32_t, child, tree->nodes.at[node].children) {
        const bool is_part = tree_is_part(tree, *child);
        const bool is_folded = tree->nodes.at[*child].children.count && !b->cut->is_open[*child];
        const uint32_t box = !is_part    ? add_state(b, *child, parent)
                             : is_folded ? add_part(b, *child, parent)
                                         : parent;
        if (is_folded) {
            box_at(b->scene, box)->marks |= MARK_FOLDED;
            box_at(b->scene, box)->marks &= b->cut->is_sheet ? ~(uint32_t)TOO_WIDE_MARKS : UINT32_MAX;
            box_at(b->scene, box)->sheet = tree->nodes.at[*child].sheet;
        } else {
            add_children(b, *child, box);
        }
        if (!is_part)
            describe_state(b, *child);
        if (!is_part && is_folded && b->cut->is_sheet && tree->nodes.at[*child].states > WORTH_A_LIST)
            list_substates(b, *child);
        if (is_folded)
            hide_below(b, *child, box);
    }
}

static void add_includes(const Builder *b) {
    FOR_EACH (const Include, include, b->chart->includes) {
        const uint32_t s = include->state;
        if (include->offset == NONE || b->box_of[s] == NONE || b->is_hidden[s] ||
            box_at(b->scene, b->box_of[s])->marks & MARK_FOLDED)
            continue;
        const char *address = atom_string(b->chart->atoms, include->address);
        const uint32_t box = scene_add_box(b->scene, b->box_of[s], BOX_INCLUDE, title_for(b, address));
        box_at(b->scene, box)->note = "included file";
        box_at(b->scene, box)->tooltip =
            arena_printf(b->arena, "%s\nan included file, which is not opened", address);
        const uint32_t first = first_substate(b->chart, s);
        if (b->first_include[s] == NONE &&
            (first == NONE || include->offset < state_at(b->chart, first)->extent.start))
            b->first_include[s] = box;
    }
}

void add_boxes(const Builder *b) {
    const uint32_t owner = tree_owner(b->cut->tree, b->cut->top);
    if (owner == ROOT) {
        b->box_of[ROOT] = CANVAS;
        box_at(b->scene, CANVAS)->marks = b->subject->marks[ROOT];
    } else {
        add_state(b, owner, CANVAS);
    }
    if (owner != b->cut->top)
        box_at(b->scene, b->box_of[owner])->marks &= ~(uint32_t)TOO_WIDE_MARKS;
    add_children(b, b->cut->top, b->box_of[owner]);
    if (owner != ROOT)
        describe_state(b, owner);
    add_includes(b);
}

/* A stub is made once for each name. */
static uint32_t stub_named(Builder *b, Slice name, const char *remark, const char *sheet) {
    const Atom key = atom_intern(b->stub_names, slice_of(arena_printf(b->arena, "=%.*s", SHOW(name))));
    if (key > b->stubs.count) {
        const char *title = arena_printf(b->arena, "%.*s", SHOW(name));
        PUSH(b->arena, b->stubs, scene_add_box(b->scene, CANVAS, BOX_STUB, title_for(b, title)));
        LAST(b->scene->boxes).tooltip = arena_printf(b->arena, "%s\n%s", title, remark);
        LAST(b->scene->boxes).sheet = sheet;
    }
    return b->stubs.at[key - 1];
}

uint32_t stub_for_unknown(Builder *b, Slice id) {
    const bool is_fault = !b->chart->has_opaque;
    const uint32_t stub = stub_named(b, id, is_fault ? "no state has this id" : "not in this file", NULL);
    box_at(b->scene, stub)->marks = is_fault ? MARK_FAULT : 0;
    box_at(b->scene, stub)->note = is_fault ? "no such state" : NULL;
    return stub;
}

static bool holds(const Tree *tree, uint32_t node, uint32_t inner) {
    while (inner != NONE && inner != node)
        inner = tree->nodes.at[inner].parent;
    return inner == node;
}

uint32_t box_or_stub(Builder *b, uint32_t state) {
    const Tree *tree = b->cut->tree;
    if (b->box_of[state] != NONE)
        return b->box_of[state];
    uint32_t node = state;
    while (b->joins_stubs && node != ROOT && !holds(tree, tree->nodes.at[node].parent, b->cut->top))
        node = tree->nodes.at[node].parent;
    uint32_t home = node == state && node != ROOT ? tree->nodes.at[node].parent : node;
    while (home != ROOT && !tree->nodes.at[home].sheet)
        home = tree->nodes.at[home].parent;
    const char *title = node == state || tree_is_part(tree, node)
                            ? tree_title(tree, node)
                            : arena_printf(b->arena, "inside %s", tree_title(tree, node));
    const uint32_t stub = stub_named(b, slice_of(title), "not in this picture", tree->nodes.at[home].sheet);
    box_at(b->scene, stub)->state = tree_is_part(tree, node) ? NULL : state_name(b->chart, node);
    return stub;
}
