/* A sheet that is too large gives up text first, then the arrows of widely shared transitions, then the
 * inside of compounds, which get sheets of their own. Only a very wide level is cut into parts. What fits is
 * first guessed from the area of the boxes and labels. If the layout then turns out too large, the guess is
 * made stricter. */
#include "views/sheets.h"

#include "draw/labels.h"
#include "draw/load.h"
#include "draw/svg.h"
#include "views/parts.h"

/* In pixels. The margins and the legend bring a sheet to 1600 by 2000. */
static const Point bound = {1570, 1915};

enum {
    CAPACITY = 1200000, /* square pixels, as scene_load counts them */
    MOST_OPENINGS_TRIED = 30,
    MOST_LAYOUTS = 7,
    TOO_FEW_FOR_A_SHEET = 3,
    MOST_SHOWN = 120,        /* states; more never fit */
    WIDEST_WHOLE = 50,       /* a level of no more states is never cut into parts */
    MOST_FRAMES = 2,         /* that open without room */
    MOST_FOR_ONE_SHEET = 20, /* states that usually fit */
    LONGEST_NAME = 40,
    PATH_COLUMNS = 130,
};

/* One way to word a sheet. */
typedef struct {
    Detail detail;
    uint32_t crowd; /* as in Cut */
    double share;   /* of the capacity. Code is worth a screen, but not a long page */
} Wording;

enum { MOST_WORDINGS = 7 };

/* By --detail, from the fullest to the tersest. */
static const struct {
    uint32_t count;
    Wording at[MOST_WORDINGS];
} wordings[] = {
    [TEXT_AUTO] = {7,
                   {{DETAIL_WHOLE, 0, 0.5},
                    {DETAIL_USUAL, 0, 0.6},
                    {DETAIL_GUARDS, 0, 0.7},
                    {DETAIL_TRIGGERS, 0, 0.7},
                    {DETAIL_TRIGGERS, 4, 1},
                    {DETAIL_TRIGGERS, 3, 1},
                    {DETAIL_EVENTS, 3, 1}}},
    [TEXT_EVENTS] = {3, {{DETAIL_EVENTS, 0, 0.7}, {DETAIL_EVENTS, 4, 1}, {DETAIL_EVENTS, 3, 1}}},
    [TEXT_GUARDS] = {3, {{DETAIL_GUARDS, 0, 0.7}, {DETAIL_GUARDS, 4, 1}, {DETAIL_GUARDS, 3, 1}}},
    [TEXT_ALL] = {2, {{DETAIL_WHOLE, 0, 0.7}, {DETAIL_USUAL, 0, 1}}},
};

typedef struct {
    Arena *arena;
    const SheetOrder *order;
    LayoutMemory *memory;
    Tree tree;
    Sheets *sheets;
    VEC(const char *) names; /* by node */
    Atoms *taken;            /* names, in lower case */
    bool *is_open;           /* by node, for the sheet in hand */
} Binder;

static const TreeNode *node_of(const Binder *b, uint32_t node) {
    return &b->tree.nodes.at[node];
}

/* From the id, so that it stays when other states come and go. */
static const char *name_of(Binder *b, uint32_t node) {
    while (b->names.count <= node)
        PUSH(b->arena, b->names, NULL);
    if (b->names.at[node])
        return b->names.at[node];
    Text stem = {.arena = b->arena};
    const char *title = node == b->order->subject.focus ? "top" : tree_title(&b->tree, node);
    for (; *title && stem.length < LONGEST_NAME; title++) {
        const bool is_plain = (unsigned char)*title < 0x80 && is_word_byte(*title);
        if (is_plain || (stem.length && stem.at[stem.length - 1] != '-'))
            text_char(&stem, (char)(is_plain ? to_lower(*title) : '-'));
    }
    const Slice plain = stem.length ? slice_without_ending(text_slice(&stem), "-") : slice_of("sheet");
    /* Windows has no files called `con` or `nul`. */
    const bool is_reserved = word_in_list(plain, "con prn aux nul com1 com2 com3 com4 lpt1 lpt2 lpt3");
    const char *name = arena_printf(b->arena, "%.*s", SHOW(plain));
    for (uint32_t number = 2; atom_find(b->taken, slice_of(name)) || (is_reserved && number == 2); number++)
        name = arena_printf(b->arena, "%.*s-%u", SHOW(plain), number);
    atom_intern(b->taken, slice_of(name));
    b->names.at[node] = name;
    return name;
}

static Scene scene_for(const Binder *b, Arena *arena, const Sheet *sheet, Wording wording) {
    const Sheet *parent = sheet->parent == NONE ? NULL : &b->sheets->at[sheet->parent];
    Scene scene =
        scene_new(arena, wrapped_name(arena, sheet->path, PATH_COLUMNS),
                  parent ? arena_printf(arena, "\u2191 up to %s", shortened(arena, parent->title, NONE))
                         : b->order->note);
    draw_cut(&scene, &b->order->subject,
             &(Cut){&b->tree, sheet->node, b->is_open, wording.detail, true, wording.crowd});
    box_at(&scene, CANVAS)->sheet = parent ? parent->name : NULL;
    return scene;
}

static double load_with(const Binder *b, const Sheet *sheet, Wording wording) {
    Arena scratch = {0};
    const Scene scene = scene_for(b, &scratch, sheet, wording);
    const double load = scene_load(&scene);
    arena_free(&scratch);
    return load;
}

static void list_folded(const Binder *b, uint32_t node, Ids *folded) {
    FOR_EACH (const uint32_t, child, node_of(b, node)->children) {
        if (b->is_open[*child])
            list_folded(b, *child, folded);
        else if (node_of(b, *child)->children.count)
            PUSH(b->arena, *folded, *child);
    }
}

static void set_open(const Binder *b, uint32_t node, bool is_open) {
    b->is_open[node] = is_open && node_of(b, node)->children.count;
    FOR_EACH (const uint32_t, child, node_of(b, node)->children)
        set_open(b, *child, is_open);
}

static uint32_t depth_of(const Binder *b, uint32_t node) {
    return state_at(b->tree.chart, tree_owner(&b->tree, node))->depth;
}

static bool is_tiny(const Binder *b, uint32_t node) {
    return node_of(b, node)->states - !tree_is_part(&b->tree, node) <= TOO_FEW_FOR_A_SHEET;
}

static bool holds_most(const Binder *b, const Sheet *sheet, uint32_t node) {
    return 2 * node_of(b, node)->states > node_of(b, sheet->node)->states;
}

static bool is_small(const Binder *b, uint32_t node) {
    return node_of(b, node)->states <= MOST_FOR_ONE_SHEET;
}

/* The lowest opens first: what holds most of the sheet's states; what is too small for a sheet of its own;
 * what is too large for one, from the largest; and the rest from the smallest, which spares the most sheets.
 */
static uint64_t rank_of(const Binder *b, const Sheet *sheet, uint32_t node) {
    const uint32_t states = node_of(b, node)->states;
    const uint64_t tier = holds_most(b, sheet, node) ? 0 : is_tiny(b, node) ? 1 : !is_small(b, node) ? 2 : 3;
    return tier << 32U | (is_small(b, node) ? states : NONE - states);
}

static uint32_t next_to_open(const Binder *b, const Sheet *sheet, const Ids *folded, const Ids *refused) {
    uint32_t best = NONE;
    FOR_EACH (const uint32_t, node, *folded)
        if (!ids_contain(refused, *node) &&
            (best == NONE || rank_of(b, sheet, *node) < rank_of(b, sheet, best)))
            best = *node;
    return best;
}

static uint32_t count_open(const Binder *b, uint32_t node) {
    uint32_t count = 0;
    FOR_EACH (const uint32_t, child, node_of(b, node)->children)
        count += b->is_open[*child] ? 1 + count_open(b, *child) : 0;
    return count;
}

/* Then it opens even without room, since its own sheet would have no more. */
static bool holds_nearly_all(const Binder *b, const Sheet *sheet, uint32_t node) {
    return node_of(b, sheet->node)->states - node_of(b, node)->states <= TOO_FEW_FOR_A_SHEET &&
           holds_most(b, sheet, node) && !tree_is_part(&b->tree, node) &&
           node_of(b, node)->children.count <= WIDEST_WHOLE && count_open(b, sheet->node) < MOST_FRAMES;
}

/* A small node opens entirely, and another with its tiny children, so that no scraps need sheets. It opens
 * alone only if it holds most of the sheet's states. */
static bool try_opening(const Binder *b, const Sheet *sheet, uint32_t node, double capacity,
                        Wording wording) {
    const uint32_t levels = b->order->subject.depth;
    const uint32_t deepest = levels ? depth_of(b, sheet->node) + levels : NONE;
    if (node_of(b, node)->children.count > MOST_SHOWN || depth_of(b, node) >= deepest)
        return false;
    for (uint32_t is_alone = levels != 0; is_alone <= (holds_most(b, sheet, node) || levels); is_alone++) {
        b->is_open[node] = true;
        FOR_EACH (const uint32_t, child, node_of(b, node)->children)
            if (!is_alone && (is_small(b, node) || is_tiny(b, *child)))
                set_open(b, *child, true);
        if ((is_alone && holds_nearly_all(b, sheet, node)) || load_with(b, sheet, wording) <= capacity)
            return true;
        set_open(b, node, false);
    }
    return false;
}

static void open_what_fits(const Binder *b, const Sheet *sheet, double capacity, Wording wording) {
    Ids refused = {0};
    for (uint32_t tried = 0; tried < MOST_OPENINGS_TRIED; tried++) {
        Ids folded = {0};
        list_folded(b, sheet->node, &folded);
        const uint32_t node = next_to_open(b, sheet, &folded, &refused);
        if (node == NONE)
            return;
        if (!try_opening(b, sheet, node, capacity, wording))
            PUSH(b->arena, refused, node);
    }
}

static bool may_split(const Binder *b, const Sheet *sheet) {
    return count_substates(b->tree.chart, tree_owner(&b->tree, sheet->node)) > WIDEST_WHOLE;
}

/* With nothing open, the scene has the node's children in their order, inside the frame. */
static bool split(Binder *b, const Sheet *sheet, double capacity, Wording wording) {
    if (!may_split(b, sheet))
        return false;
    Arena scratch = {0};
    const Scene scene = scene_for(b, &scratch, sheet, wording);
    const Box *frame = box_at(&scene, tree_owner(&b->tree, sheet->node) == ROOT ? CANVAS : CANVAS + 1);
    const double *loads = scene_loads(&scene);
    const uint32_t count = node_of(b, sheet->node)->children.count;
    Member *members = NEW(&scratch, Member, count);
    uint32_t *member_of = ids_filled(&scratch, scene.boxes.count, NONE);
    for (uint32_t i = 0; i < count; i++) {
        members[i] = (Member){node_of(b, sheet->node)->children.at[i], loads[frame->children.at[i]], {0}};
        member_of[frame->children.at[i]] = i;
    }
    FOR_EACH (const Arrow, arrow, scene.arrows) {
        const uint32_t from = member_of[arrow->source];
        const uint32_t to = member_of[arrow->target];
        if (from == NONE || to == NONE || from == to)
            continue;
        PUSH(&scratch, members[from].neighbours, to);
        PUSH(&scratch, members[to].neighbours, from);
    }
    const bool has_split = split_into_parts(&b->tree, members, count, capacity);
    arena_free(&scratch);
    return has_split;
}

static Wording tersest_wording(const Binder *b) {
    const TextAmount detail = b->order->subject.detail;
    return wordings[detail].at[wordings[detail].count - 1];
}

/* Opens as much as fits in the tersest wording. */
static void choose_cut(Binder *b, const Sheet *sheet, double capacity) {
    const Wording tersest = tersest_wording(b);
    if (node_of(b, sheet->node)->states <= MOST_SHOWN && !b->order->subject.depth) {
        set_open(b, sheet->node, true);
        if (load_with(b, sheet, tersest) <= capacity)
            return;
    }
    for (bool may_fit = false; !may_fit;) {
        set_open(b, sheet->node, false);
        const bool is_narrow = node_of(b, sheet->node)->children.count <= MOST_SHOWN;
        may_fit =
            (is_narrow && load_with(b, sheet, tersest) <= capacity) || !split(b, sheet, capacity, tersest);
    }
    open_what_fits(b, sheet, capacity, tersest);
}

/* Chooses what is open, and then the fullest wording that still fits. */
static Wording plan_sheet(Binder *b, const Sheet *sheet, double capacity) {
    const Wording *wording = wordings[b->order->subject.detail].at;
    const Wording *tersest = wording + wordings[b->order->subject.detail].count - 1;
    choose_cut(b, sheet, capacity);
    while (wording < tersest && load_with(b, sheet, *wording) > MIN(capacity, wording->share * CAPACITY))
        wording++;
    return *wording;
}

/* Whether a stricter guess could make the sheet smaller than this load. */
static bool can_shrink(const Binder *b, const Sheet *sheet, double load) {
    Binder shut = *b;
    shut.is_open = NEW(b->arena, bool, b->tree.nodes.count);
    return may_split(b, sheet) || load_with(&shut, sheet, tersest_wording(b)) < load;
}

/* Sets `folded` to what the sheet leaves to others. */
static const char *draw_sheet(Binder *b, Sheet *sheet, Ids *folded) {
    Figure figure = {.count = 1,
                     .direction = b->order->direction,
                     .fingerprint = b->order->fingerprint,
                     .sheet = sheet->name};
    Scene *scene = figure.scenes;
    double capacity = CAPACITY;
    double last_load = INFINITY;
    for (uint32_t layouts = 0; layouts < MOST_LAYOUTS; layouts++) {
        const Wording wording = plan_sheet(b, sheet, capacity);
        FOR_EACH (const uint32_t, node, *folded)
            b->tree.nodes.at[*node].sheet = NULL;
        folded->count = 0;
        list_folded(b, sheet->node, folded);
        FOR_EACH (const uint32_t, node, *folded)
            b->tree.nodes.at[*node].sheet = name_of(b, *node);
        *scene = scene_for(b, b->arena, sheet, wording);
        const double load = scene_load(scene);
        scene->bound = bound;
        scene->may_give_up = load < last_load && layouts + 1 < MOST_LAYOUTS && can_shrink(b, sheet, load);
        /* Several sheets, or several layouts of one, should not take much longer than one picture. */
        const bool is_alone = layouts == 0 && sheet->parent == NONE && folded->count == 0;
        scene->effort = is_alone ? b->order->effort : b->order->effort / 2;
        const char *fault = layout_remembered(b->memory, scene, figure.direction);
        if (fault)
            return fault;
        if (scene_fits(scene) || !scene->may_give_up)
            break;
        const Rect size = box_at(scene, CANVAS)->rect;
        capacity = load * MAX(0.6, 0.95 * MIN(bound.x / size.width, bound.y / size.height));
        last_load = load;
    }
    Text svg = {.arena = b->arena};
    svg_write(&svg, &figure);
    sheet->svg = text_slice(&svg);
    sheet->scene = *scene;
    return NULL;
}

/* The path also names the states between the two sheets. */
static Sheet sheet_below(const Binder *b, uint32_t parent, uint32_t node) {
    const char *title = tree_title(&b->tree, node);
    const char *path = title;
    for (uint32_t above = node_of(b, node)->parent; above != b->order->subject.focus;
         above = node_of(b, above)->parent)
        if (!tree_is_part(&b->tree, above))
            path = arena_printf(b->arena, "%s \u203A %s", tree_title(&b->tree, above), path);
    return (Sheet){node_of(b, node)->sheet,
                   title,
                   arena_printf(b->arena, "%s \u203A %s", b->order->title, path),
                   parent,
                   node,
                   {"", 0},
                   {0}};
}

static const char *add_sheets(Binder *b, Sheet sheet, LayoutProgress *progress) {
    const uint32_t number = b->sheets->count;
    Ids folded = {0};
    const char *fault = draw_sheet(b, &sheet, &folded);
    PUSH(b->arena, *b->sheets, sheet);
    progress(tree_owner(&b->tree, sheet.node), b->tree.chart->states.count);
    for (uint32_t i = 0; i < folded.count && !fault; i++)
        fault = add_sheets(b, sheet_below(b, number, folded.at[i]), progress);
    return fault;
}

bool sheets_are_possible(const SheetOrder *order, Diagnostics *diagnostics) {
    const Chart *chart = order->subject.chart;
    const uint32_t states = state_at(chart, order->subject.focus)->last - order->subject.focus;
    if (states > MOST_BOXES)
        diag_error(
            diagnostics, "limit", chart->source, NONE,
            "too large to draw: the chart has %u states, and the limit is %d; use --focus on a smaller state",
            states, MOST_BOXES);
    return states <= MOST_BOXES;
}

const char *sheets_draw(Arena *arena, const SheetOrder *order, LayoutMemory *memory, LayoutProgress *progress,
                        Sheets *sheets) {
    const Chart *chart = order->subject.chart;
    const uint32_t top = order->subject.focus;
    /* Each part holds two nodes or more, so there are fewer parts than states. */
    Binder b = {.arena = arena,
                .order = order,
                .memory = memory,
                .tree = tree_new(arena, chart),
                .sheets = sheets,
                .taken = atoms_new(arena),
                .is_open = NEW(arena, bool, 2 * chart->states.count)};
    b.tree.nodes.at[top].sheet = name_of(&b, top);
    return add_sheets(&b, (Sheet){name_of(&b, top), order->title, order->title, NONE, top, {"", 0}, {0}},
                      progress);
}
