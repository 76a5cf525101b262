/* A *piece* is a run of white space, a tag, a comment, a CDATA section, or the text up to the next `<`. */
#include "merge/markup.h"

#include "base/atoms.h"
#include "chart/names.h"
#include "chart/tag.h"
#include "chart/vocabulary.h"

/* For these, the judge can tell whether their order matters. */
#define JOINABLE_ELEMENTS                                                                                    \
    "state parallel final history transition onentry onexit datamodel data script invoke"

static bool starts_with(Slice text, const char *start) {
    return slice_starts_with(text, slice_of(start));
}

static size_t length_through(Slice text, const char *closer) {
    const char *found = slice_find(text, slice_of(closer));
    return found ? (size_t)(found - text.at) + strlen(closer) : text.length;
}

static size_t tag_length(Slice text) {
    char quote = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (!quote && text.at[i] == '>')
            return i + 1;
        if (quote ? text.at[i] == quote : text.at[i] == '"' || text.at[i] == '\'')
            quote = (char)(quote ? 0 : text.at[i]);
    }
    return text.length;
}

static size_t piece_length(Slice text) {
    if (text.at[0] == '<')
        return starts_with(text, "<!--")        ? length_through(text, "-->")
               : starts_with(text, "<![CDATA[") ? length_through(text, "]]>")
               : starts_with(text, "<?")        ? length_through(text, "?>")
                                                : tag_length(text);
    size_t length = 0;
    while (length < text.length &&
           (is_space(text.at[0]) ? is_space(text.at[length]) : text.at[length] != '<'))
        length++;
    return length;
}

static Slice take_piece(Slice *rest) {
    const Slice piece = {rest->at, piece_length(*rest)};
    *rest = slice_from(*rest, piece.length);
    return piece;
}

static bool is_looks(Slice piece) {
    return is_space(piece.at[0]) || is_layout_markup(piece);
}

/* Inside a piece only the indentation goes, since other spaces may be part of a string, and a line break may
 * end a comment in a script. */
static Slice without_looks(Arena *arena, Slice text) {
    Text plain = {.arena = arena};
    while (text.length) {
        Slice piece = take_piece(&text);
        if (is_looks(piece))
            continue;
        const char line_break = piece.at[0] == '<' && !starts_with(piece, "<![CDATA[") ? ' ' : '\n';
        for (piece = slice_trim(piece); piece.length;) {
            text_add(&plain, slice_trim(slice_next_line(&piece)));
            if (piece.length)
                text_char(&plain, line_break);
        }
    }
    return text_slice(&plain);
}

bool markup_differs_only_in_looks(Arena *arena, Slice one, Slice other) {
    return slice_equal(without_looks(arena, one), without_looks(arena, other));
}

static bool settle_looks(Arena *arena, Hunk *hunk) {
    Slice plain[ROLES];
    for (Role role = BASE; role < ROLES; role++)
        plain[role] = without_looks(arena, hunk->texts[role]);
    const bool takes_ours =
        slice_equal(plain[THEIRS], plain[BASE]) || slice_equal(plain[THEIRS], plain[OURS]);
    hunk->merged = hunk->texts[takes_ours ? OURS : THEIRS];
    return takes_ours || slice_equal(plain[OURS], plain[BASE]);
}

void markup_settle_looks(Arena *arena, const Hunks *hunks) {
    FOR_EACH (Hunk, hunk, *hunks)
        hunk->is_conflict = hunk->is_conflict && !settle_looks(arena, hunk);
}

/* The name without its prefix. */
static Slice element_name(Slice tag) {
    const Span name = tag_name(tag, 0);
    return slice_from((Slice){tag.at + name.start, name.end - name.start}, tag_prefix(tag, 0).length);
}

/* Takes a whole element that may be joined, a comment or some looks off `rest`; empty if none is next. */
static Slice take_joinable(Slice *rest) {
    const char *start = rest->at;
    int32_t depth = 0;
    do {
        const Slice piece = take_piece(rest);
        if (is_looks(piece) || starts_with(piece, "<!--"))
            continue;
        const bool is_tag = piece.length > 2 && piece.at[0] == '<' && !strchr("!?", piece.at[1]);
        if (depth == 0 &&
            !(is_tag && piece.at[1] != '/' && word_in_list(element_name(piece), JOINABLE_ELEMENTS)))
            return (Slice){start, 0};
        if (is_tag && !slice_ends_with(piece, slice_of("/>")))
            depth += piece.at[1] == '/' ? -1 : 1;
    } while (depth && rest->length);
    return (Slice){start, depth ? 0 : (size_t)(rest->at - start)};
}

/* What one side inserts. */
typedef struct {
    Atoms *data_ids;
    Text data_code; /* the values of its <data> */
    bool data_acts; /* setting one may do more than read variables */
    bool has_elements;
    bool ends_in_heading; /* a comment on a line of its own, which is about what follows */
} Insertion;

static bool may_act(Slice code) {
    static const char *const signs[] = {"(", "=", "++", "--", "`", "&#", "delete", "new "};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (slice_contains(code, signs[i]))
            return true;
    return false;
}

/* `rest` is what follows the tag. */
static void note_data(Insertion *insertion, Slice tag, Slice rest) {
    Span attributes = {tag_name(tag, 0).end, (uint32_t)tag.length};
    for (TagAttribute attribute; tag_next_attribute(tag, &attributes, &attribute);) {
        const Slice name = {tag.at + attribute.name.start, attribute.name.end - attribute.name.start};
        const Slice value = {tag.at + attribute.value.start, attribute.value.end - attribute.value.start};
        if (word_in_list(name, "id name"))
            atom_intern(insertion->data_ids, value);
        else
            text_printf(&insertion->data_code, "%.*s\n", SHOW(value));
        insertion->data_acts |= slice_is(name, "src");
    }
    if (!slice_ends_with(tag, slice_of("/>")))
        text_add(&insertion->data_code, (Slice){rest.at, length_through(rest, "</")});
}

static Insertion insertion_of(Arena *arena, Slice text) {
    Insertion insertion = {.data_ids = atoms_new(arena), .data_code = {.arena = arena}};
    for (bool starts_line = true; text.length;) {
        const Slice piece = take_piece(&text);
        if (is_looks(piece)) {
            starts_line |= slice_contains(piece, "\n");
            continue;
        }
        const bool is_comment = starts_with(piece, "<!--");
        insertion.ends_in_heading = is_comment && starts_line;
        insertion.has_elements |= !is_comment;
        starts_line &= is_comment;
        if (piece.length > 2 && piece.at[0] == '<' && !strchr("/!?", piece.at[1]) &&
            slice_is(element_name(piece), "data"))
            note_data(&insertion, piece, text);
    }
    insertion.data_acts |= may_act(text_slice(&insertion.data_code));
    return insertion;
}

static bool data_may_depend(const Insertion *one, const Insertion *other) {
    for (Atom id = 1; id < atoms_count(other->data_ids); id++)
        if (one->data_acts || code_mentions(text_slice(&one->data_code), atom_slice(other->data_ids, id)))
            return true;
    return false;
}

/* Whether both are made of joinable things, and share none. */
static bool are_joinable(Arena *arena, const Hunk *hunk) {
    Atoms *ours = atoms_new(arena);
    for (Role side = OURS; side < ROLES; side++) {
        for (Slice rest = hunk->texts[side]; rest.length;) {
            const Slice item = take_joinable(&rest);
            const Slice plain = without_looks(arena, item);
            if (!item.length || (side == THEIRS && atom_find(ours, plain)))
                return false;
            if (side == OURS)
                atom_intern(ours, plain);
        }
    }
    return true;
}

/* Keeps both of two insertions at one place, if that parts no comment from what it stands above, and if the
 * order of their data cannot matter. */
static bool join(Arena *arena, Hunk *hunk) {
    const Insertion ours = insertion_of(arena, hunk->texts[OURS]);
    const Insertion theirs = insertion_of(arena, hunk->texts[THEIRS]);
    const bool ours_goes_last = ours.ends_in_heading && theirs.has_elements;
    const bool theirs_goes_last = theirs.ends_in_heading && ours.has_elements;
    if (!are_joinable(arena, hunk) || (ours_goes_last && theirs_goes_last) ||
        data_may_depend(&ours, &theirs) || data_may_depend(&theirs, &ours))
        return false;
    Text merged = {.arena = arena};
    text_add(&merged, hunk->texts[ours_goes_last ? THEIRS : OURS]);
    text_add(&merged, hunk->texts[ours_goes_last ? OURS : THEIRS]);
    hunk->merged = text_slice(&merged);
    return true;
}

static bool settle_by_pieces(Arena *arena, Hunk *hunk) {
    Text merged = {.arena = arena};
    const Hunks parts = hunks_merge_pieces(arena, hunk->texts, take_piece);
    FOR_EACH (Hunk, part, parts) {
        if (part->is_conflict && !settle_looks(arena, part))
            return false;
        text_add(&merged, part->merged);
    }
    hunk->merged = text_slice(&merged);
    return true;
}

/* Goes through a text from its start, to tell which places lie between its pieces. */
typedef struct {
    Slice rest, piece;
} Scanner;

static bool is_between_pieces(Scanner *scanner, const char *place) {
    while (scanner->rest.at < place)
        scanner->piece = take_piece(&scanner->rest);
    return scanner->rest.at == place || is_space(scanner->piece.at[0]);
}

/* Lines inside a script, a comment or a tag are not markup, whatever they look like. */
static bool has_whole_pieces(Scanner scanners[ROLES], const Hunk *hunk) {
    for (Role role = BASE; role < ROLES; role++)
        if (!is_between_pieces(&scanners[role], hunk->texts[role].at) ||
            !is_between_pieces(&scanners[role], hunk->texts[role].at + hunk->texts[role].length))
            return false;
    return true;
}

bool markup_settle(Arena *arena, const Slice texts[ROLES], const Hunks *hunks) {
    Scanner scanners[ROLES];
    for (Role role = BASE; role < ROLES; role++)
        scanners[role] = (Scanner){texts[role], texts[role]};
    bool has_joined = false;
    FOR_EACH (Hunk, hunk, *hunks) {
        if (!hunk->is_conflict)
            continue;
        const bool is_markup = has_whole_pieces(scanners, hunk);
        const bool is_insertion = slice_trim(hunk->texts[BASE]).length == 0;
        if ((is_markup && !is_insertion && settle_by_pieces(arena, hunk)) || settle_looks(arena, hunk)) {
            hunk->is_conflict = false;
        } else if (is_markup && is_insertion && join(arena, hunk)) {
            hunk->is_conflict = false;
            has_joined = true;
        }
    }
    return has_joined;
}
