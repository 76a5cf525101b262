/* The assembly splices texts, so a part gains its host's namespaces and loses its own declaration and
 * encoding. Other tools parse each file by itself. */
#include "includes/flaws.h"

#include "base/montage.h"
#include "chart/encoding.h"

#include <assert.h>

/* NULL, or why a strict parser refuses the file. */
static const char *why_refused(Arena *arena, const Source *file) {
    if (has_late_declaration(file->text))
        return "its XML declaration does not come first";
    Source *again = source_named(arena, file->path);
    Diagnostics guesses = {.arena = arena};
    again->bytes = file->bytes;
    source_decode(again, &guesses);
    return guesses.items.count ? "it is not UTF-8, and declares no other encoding" : NULL;
}

/* The first element that the inset takes, of the root if `is_root` and of the one at `first_below`; or NONE.
 */
static uint32_t first_taken(const Inset *inset, bool is_root, uint32_t first_below) {
    return is_root && !inset->takes_children ? inset->shell->root.start : first_below;
}

static void find_in_inset(Source *whole, const Inset *inset, Diagnostics *findings) {
    const Shell *shell = inset->shell;
    const char *path = inset->file->path;
    const char *cause = why_refused(findings->arena, inset->file);
    const uint32_t first =
        first_taken(inset, true, shell->children.count ? shell->children.at[0].start : NONE);
    if (cause)
        diag_warning(findings, "missing-include", whole, montage_find(whole, path, first),
                     "xmllint cannot include '%s', since %s", path, cause);

    const uint32_t bare = first_taken(inset, shell->is_root_bare, shell->first_bare);
    if (bare != NONE && inset->gains_namespace && !inset->is_in_data)
        diag_warning(
            findings, "namespace", whole, montage_find(whole, path, bare),
            "this is in no namespace, since an included file does not inherit the xmlns of the chart");

    const uint32_t unbound = first_taken(inset, shell->is_root_unbound, shell->first_unbound);
    if (unbound != NONE)
        diag_warning(findings, "undeclared-prefix", whole, montage_find(whole, path, unbound),
                     "this uses a prefix that its file does not declare, and an included file inherits none");
}

void assembly_find_flaws(const Assembly *assembly, Diagnostics *findings) {
    assert(assembly->whole);
    Source *whole = assembly->whole->source;
    FOR_EACH (const LeftInclude, left, assembly->left)
        if (left->is_missing)
            diag_warning(findings, "missing-include", whole, left->offset,
                         "the included file '%s' does not exist", left->address);
    Atoms *seen = atoms_new(findings->arena);
    FOR_EACH (const Inset, inset, assembly->insets) {
        if (atom_add(seen, slice_of(inset->path)))
            find_in_inset(whole, inset, findings);
    }
}
