/* Which strings and words of a file could be names. */
#include "host/host.h"

enum { LONGEST_NAME = 200 };

typedef struct {
    Host *host;
    Lexed lexed;
    uint32_t file;
} Indexer;

static void add_use(const Indexer *x, Span span, Call call) {
    Host *host = x->host;
    PUSH(host->arena, host->uses,
         (HostUse){
             .text = atom_intern(host->texts, (Slice){x->lexed.text.at + span.start, span.end - span.start}),
             .callee = call.callee.length ? atom_intern(host->texts, call.callee) : NO_ATOM,
             .file = x->file,
             .offset = span.start,
             .role = call.role});
}

/* With an escape or a placeholder, a string's value is not its text. */
static bool could_be_name(const Lexed *file, Span span) {
    const size_t length = span.end - span.start;
    if (length == 0 || length > LONGEST_NAME)
        return false;
    for (const char *c = file->text.at + span.start; c < file->text.at + span.end; c++)
        if (!is_word_byte(*c) && strchr("\\\"'`${}%\r\n", *c))
            return false;
    return true;
}

/* Only in a script can text look like a comment, as in `<a>http://example.org</a>`. */
static bool is_comment_or_character(const Lexed *file, uint32_t quote) {
    const char *text = file->text.at + quote;
    return (file->code[quote] == ' ' && file->language != LANGUAGE_JAVASCRIPT) ||
           (file->language & (LANGUAGE_CPP | LANGUAGE_JAVA) && text[0] == '\'' && text[1] && text[2] == '\'');
}

/* Each other name that follows a quote. It may be the start of an event, as in `"reply.%1"`; or stand in a
 * longer string, as in `onclick="door.gen('open')"`; or the lexer may have been misled. */
static void add_quoted_names(const Indexer *x, bool *is_added) {
    const char *text = x->lexed.text.at;
    for (uint32_t at = 0; (at += (uint32_t)strcspn(text + at, "\"'`")) < x->lexed.text.length; at++) {
        if (!is_word_byte(text[at + 1]) || is_added[at + 1] || is_comment_or_character(&x->lexed, at))
            continue;
        uint32_t end = at + 1;
        while (is_word_byte(text[end]) || (text[end] && strchr(".-:*", text[end])))
            end++;
        const bool is_whole = text[end + (text[end] == '\\')] == text[at];
        while (!is_whole && end > at + 1 && text[end - 1] != '.')
            end--;
        is_added[at + 1] = could_be_name(&x->lexed, (Span){at + 1, end});
        if (is_added[at + 1])
            add_use(x, (Span){at + 1, end}, (Call){HOST_STRING, {"", 0}});
    }
}

/* qscxmlc gives the state `Idle` a property `Idle`, a method `Idle()` and a signal `IdleChanged`, and other
 * generators write `State::Idle`. AbstractStateMachine of Commons calls the method `Idle()` by reflection. */
static bool may_be_derived(const Lexed *file, Span word) {
    if (file->language == LANGUAGE_JAVA)
        return word_in_list(word_before(file, word.start), "void fun def");
    if (slice_ends_with((Slice){file->code + word.start, word.end - word.start}, slice_of("Changed")))
        return true;
    return access_before(file, word.start) != NONE &&
           (file->language != LANGUAGE_CPP || sign_before(file, word.start) == ':' ||
            strncmp(file->code + word.end, "()", 2) == 0);
}

/* qscxmlc makes `door.h` of `door.scxml`. */
static bool includes_chart_header(const Indexer *x) {
    FOR_EACH (const Literal, literal, x->lexed.literals) {
        const Slice path = {x->lexed.text.at + literal->content.start,
                            literal->content.end - literal->content.start};
        const char *slash = slice_find_last(path, '/');
        const Slice name = slice_from(path, slash ? (size_t)(slash + 1 - path.at) : 0);
        if (slice_ends_with(name, slice_of(".h")) &&
            atom_find(x->host->chart_stems, slice_without_ending(name, ".h")))
            return true;
    }
    return false;
}

/* Elsewhere, a word that equals an id is nearly always a coincidence. */
static bool may_have_derived_words(const Indexer *x) {
    const char *code = x->lexed.code;
    switch (x->lexed.language) {
    case LANGUAGE_QML:
        return true;
    case LANGUAGE_JAVA:
        return strstr(code, "StateMachine");
    case LANGUAGE_CPP:
        return strstr(code, "Scxml") || strstr(code, "achine") || includes_chart_header(x);
    case LANGUAGE_JAVASCRIPT: /* QML can import a script */
        return strstr(code, "submitEvent") || strstr(code, "tateMachine");
    default:
        return false;
    }
}

static void add_derived_words(const Indexer *x, const bool *is_added) {
    for (uint32_t at = 0; at < x->lexed.text.length; at++) {
        const Span word = {at, on_over_word(&x->lexed, at)};
        if (word.end > word.start && !is_added[at] && may_be_derived(&x->lexed, word))
            add_use(x, word, (Call){HOST_WORD, {"", 0}});
        at = word.end;
    }
}

static int by_offset(const void *a, const void *b) {
    return compare_ids(((const HostUse *)a)->offset, ((const HostUse *)b)->offset);
}

void host_index(Host *host, Arena *scratch, uint32_t file, Slice text) {
    const Indexer x = {host, host_lex(scratch, text, language_of(host->files.at[file].path)), file};
    const uint32_t first = host->uses.count;
    bool *is_added = NEW(scratch, bool, text.length + 1); /* by offset */
    FOR_EACH (const Literal, literal, x.lexed.literals) {
        is_added[literal->content.start] = could_be_name(&x.lexed, literal->content);
        if (is_added[literal->content.start])
            add_use(&x, literal->content, call_around(&x.lexed, literal));
    }
    add_quoted_names(&x, is_added);
    if (may_have_derived_words(&x))
        add_derived_words(&x, is_added);
    host->files.at[file].first_use = first;
    host->files.at[file].uses_end = host->uses.count;
    if (host->uses.count > first)
        vec_sort(host->uses.at + first, host->uses.count - first, sizeof(HostUse), by_offset);
}
