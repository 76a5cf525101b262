/* The legend lists only what the picture uses. */
#include "draw/labels.h"
#include "draw/metrics.h"
#include "draw/svg.h"

#define ROW_HEIGHT 26.0
#define SWATCH_WIDTH 28.0

typedef enum {
    KEY_NEW,
    KEY_MOVED,
    KEY_BOTTLENECK,
    KEY_FOLDED,
    KEY_PART,
    KEY_PARTIAL,
    KEY_REGION,
    KEY_INTERNAL,
    KEY_STUB,
    KEY_MODULE,
    KEY_INCLUSION,
    KEY_RIVALS,
    KEY_DROPPED,
    KEY_ADDED,
    KEY_CHANGED,
    KEY_REMOVED,
    KEY_COUNT
} Key;

static const struct {
    const char *class, *line_class, *meaning;
} keys[] = {
    [KEY_NEW] = {"new", NULL, "new state"},
    [KEY_MOVED] = {"moved", "", "transition moved up to a new state"},
    [KEY_BOTTLENECK] = {"too-wide stressed", NULL, "the widest level, which is too wide"},
    [KEY_FOLDED] = {"folded", NULL, "folded state"},
    [KEY_PART] = {"part", NULL, "not a state: siblings that are on another sheet"},
    [KEY_PARTIAL] = {"partial", "", "only from some states inside"},
    [KEY_REGION] = {"region", NULL, "parallel region"},
    [KEY_INTERNAL] = {"local", " internal", "internal transition"},
    [KEY_STUB] = {"stub", NULL, "state outside the picture"},
    [KEY_MODULE] = {"compound", NULL, "module; the modules inside it are single boxes"},
    [KEY_INCLUSION] = {"inclusion", "", "a module, and what it holds"},
    [KEY_RIVALS] = {"rivals", "", "1., 2.: tried in this order"},
    [KEY_DROPPED] = {"dropped", "", "[\u2026] a guard, / \u2026 actions: their text is left out"},
    [KEY_ADDED] = {"added", "", "+ added"},
    [KEY_CHANGED] = {"changed", "", "\u0394 changed"},
    [KEY_REMOVED] = {"removed", "", "\u2212 removed"},
};

static void find_used(const Scene *scene, bool *used) {
    used[KEY_DROPPED] |= scene->has_dropped_text;
    FOR_EACH (const Box, box, scene->boxes) {
        used[KEY_NEW] |= (box->marks & MARK_NEW) != 0;
        used[KEY_BOTTLENECK] |= (box->marks & MARK_STRESSED) != 0;
        used[KEY_PART] |= box->kind == BOX_PART;
        used[KEY_FOLDED] |= box->marks & MARK_FOLDED && box->kind != BOX_PART;
        used[KEY_REGION] |= box_is_region(scene, box);
        used[KEY_STUB] |= box->kind == BOX_STUB && !(box->marks & MARK_FAULT);
        used[KEY_MODULE] |= box->kind == BOX_MODULE;
    }
    FOR_EACH (const Arrow, arrow, scene->arrows) {
        used[KEY_PARTIAL] |= (arrow->marks & MARK_PARTIAL) != 0;
        used[KEY_INTERNAL] |= arrow->kind == ARROW_INTERNAL;
        used[KEY_INCLUSION] |= arrow->kind == ARROW_INCLUSION;
    }
    FOR_EACH (const Link, link, scene->links) {
        used[KEY_MOVED] |= (link->marks & MARK_NEW) != 0;
        used[KEY_RIVALS] |= link->has_rival;
        used[KEY_ADDED] |= (link->marks & MARK_ADDED) != 0;
        used[KEY_CHANGED] |= (link->marks & MARK_CHANGED) != 0;
        used[KEY_REMOVED] |= (link->marks & MARK_REMOVED) != 0;
    }
}

static void add_key(Text *out, Key key, Point at) {
    text_printf(out, "<g class=\"key %s\">", keys[key].class);
    if (keys[key].line_class) {
        Points path = {0};
        PUSH(out->arena, path, (Point){at.x, at.y + 7});
        PUSH(out->arena, path, (Point){at.x + SWATCH_WIDTH, at.y + 7});
        svg_add_arrow_shape(out, &path, keys[key].line_class, key != KEY_INCLUSION);
        if (key == KEY_PARTIAL)
            svg_add_origin(out, (Point){at.x + 3, at.y + 7});
    } else {
        text_printf(out,
                    "<rect class=\"shape\" x=\"%.1f\" y=\"%.1f\" width=\"%.0f\" height=\"14\" rx=\"4\"/>",
                    at.x, at.y, SWATCH_WIDTH);
    }
    svg_add_text(out, "meaning", (Point){at.x + SWATCH_WIDTH + 7, at.y + 11}, keys[key].meaning);
    text_put(out, "</g>\n");
}

double svg_add_legend(Text *out, const Figure *figure, Point corner, double width) {
    bool used[KEY_COUNT] = {0};
    for (uint32_t i = 0; i < figure->count; i++)
        find_used(&figure->scenes[i], used);
    Point next = {width, 0};
    text_put(out, "<g class=\"legend\">\n");
    for (Key key = 0; key < KEY_COUNT; key++) {
        const double needed = SWATCH_WIDTH + 7 + text_width(keys[key].meaning, TEXT_SIZE, false);
        if (!used[key])
            continue;
        if (next.x + needed > width)
            next = (Point){2, next.y + ROW_HEIGHT};
        add_key(out, key, (Point){corner.x + next.x, corner.y + next.y - 14});
        next.x += needed + 12;
    }
    text_put(out, "</g>\n");
    return next.y;
}
