/* The tree of a chart, as pictures see it. */
#include "draw/cut.h"

#include "draw/caption.h"

Tree tree_new(Arena *arena, const Chart *chart) {
    Tree tree = {.arena = arena, .chart = chart, .rivals = rival_numbers(arena, chart)};
    for (uint32_t s = 0; s < chart->states.count; s++) {
        const State *state = state_at(chart, s);
        PUSH(arena, tree.nodes,
             (TreeNode){.parent = s == ROOT ? NONE : state->parent, .states = state->last - s + (s != ROOT)});
        if (s != ROOT)
            PUSH(arena, tree.nodes.at[state->parent].children, s);
    }
    return tree;
}

/* The part stands where its first member did. */
uint32_t tree_add_part(Tree *tree, const Ids *members) {
    const uint32_t part = tree->nodes.count;
    TreeNode added = {.parent = tree->nodes.at[members->at[0]].parent};
    FOR_EACH (const uint32_t, member, *members)
        tree->nodes.at[*member].parent = part;
    Ids *siblings = &tree->nodes.at[added.parent].children;
    uint32_t kept = 0;
    FOR_EACH (const uint32_t, sibling, *siblings) {
        const uint32_t node = *sibling;
        const bool is_member = tree->nodes.at[node].parent == part;
        if (!is_member || added.children.count == 0)
            siblings->at[kept++] = is_member ? part : node;
        if (is_member) {
            PUSH(tree->arena, added.children, node);
            added.states += tree->nodes.at[node].states;
        }
    }
    siblings->count = kept;
    PUSH(tree->arena, tree->nodes, added);
    return part;
}

uint32_t tree_owner(const Tree *tree, uint32_t node) {
    while (tree_is_part(tree, node))
        node = tree->nodes.at[node].parent;
    return node;
}

void tree_add_members(const Tree *tree, uint32_t node, Ids *members) {
    if (!tree_is_part(tree, node)) {
        PUSH(tree->arena, *members, node);
        return;
    }
    FOR_EACH (const uint32_t, child, tree->nodes.at[node].children)
        tree_add_members(tree, *child, members);
}

const char *tree_title(const Tree *tree, uint32_t node) {
    Ids members = {0};
    tree_add_members(tree, node, &members);
    const char *first = state_name(tree->chart, members.count ? members.at[0] : node);
    return members.count > 1 ? arena_printf(tree->arena, "%s and %u more", first, members.count - 1) : first;
}

Cut cut_at_depth(Arena *arena, const Chart *chart, uint32_t focus, uint32_t depth) {
    Tree *tree = NEW(arena, Tree, 1);
    *tree = tree_new(arena, chart);
    bool *is_open = NEW(arena, bool, chart->states.count);
    for (uint32_t s = 0; s < chart->states.count; s++)
        is_open[s] = depth == 0 || state_at(chart, s)->depth < state_at(chart, focus)->depth + depth;
    enum { FITS_A_SCREEN = 16 }; /* states; a larger picture has no room to spare */
    uint32_t shown = 0;
    for (uint32_t s = focus + 1; s <= state_at(chart, focus)->last; s++)
        shown += is_open[state_at(chart, s)->parent];
    return (Cut){tree, focus, is_open, shown <= FITS_A_SCREEN ? DETAIL_USUAL : DETAIL_BRIEF, false, 0};
}
