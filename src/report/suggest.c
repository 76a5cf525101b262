/* Each offer is taken before the next is made. So the commands work alone, and one after the other. */
#include "report/suggest.h"

#include "base/record.h"
#include "editors/editor.h"
#include "readable/readable.h"
#include "report/offers.h"

enum { MOST_SUGGESTIONS = 5 }; /* of each kind */

typedef struct {
    const Chart *chart;
    const char *path;
    Engine engine;
    Adviser *adviser;
    Text *out;
} Listing;

#define PLAIN_IN_SHELL "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=,./:@"

static bool is_printable(Arena *arena, const char *text) {
    Text printable = {.arena = arena};
    text_add_printable(&printable, slice_of(text));
    return strcmp(text_string(&printable), text) == 0;
}

/* What a terminal cannot show is spelt in octal, as in $'a\011b'. */
static void add_for_shell(Text *out, const char *word) {
    if (!is_printable(out->arena, word)) {
        text_put(out, " $'");
        for (; *word; word++)
            text_printf(out, strchr(PLAIN_IN_SHELL, *word) ? "%c" : "\\%03o", (unsigned char)*word);
        text_char(out, '\'');
        return;
    }
    const bool is_plain = word[strspn(word, PLAIN_IN_SHELL)] == '\0';
    text_put(out, is_plain ? " " : " '");
    for (; *word; word++)
        text_add(out, *word == '\'' ? slice_of("'\\''") : (Slice){word, 1});
    text_put(out, is_plain ? "" : "'");
}

static const char *command_line(Arena *arena, const Listing *l, Command command) {
    static const char *const engines[] = {"", " --engine=w3c", " --engine=commons"};
    const bool is_stdin = strcmp(l->path, "-") == 0;
    Text line = {.arena = arena};
    text_printf(&line, "scxml-refactor%s%s%s --%s", is_stdin ? "" : " -i", engines[l->engine],
                !is_stdin && scxml_editor_copy(l->chart).end ? " --drop-editor-copy" : "", command.option);
    add_for_shell(&line, command.value);
    add_for_shell(&line, l->path[0] == '-' && !is_stdin ? arena_printf(arena, "./%s", l->path) : l->path);
    return text_string(&line);
}

static void tell_offer(Arena *arena, const Listing *l, const Offer *offer) {
    const Command command = offer_command(arena, offer, offer->name);
    Text record = record_begin(arena, "offer");
    json_string(&record, "file", l->chart->source->path);
    json_number(&record, "line", offer_line(offer, l->chart));
    json_raw(&record, "command", "[");
    json_string(&record, NULL, arena_printf(arena, "--%s", command.option));
    json_string(&record, NULL, command.value);
    text_char(&record, ']');
    json_string(&record, "name", offer->name);
    json_raw(&record, "members", "[");
    FOR_EACH (const Atom, member, offer->members)
        json_string(&record, NULL, atom_string(l->chart->atoms, *member));
    text_char(&record, ']');
    json_string(&record, "reason", offer->reason);
    json_string(&record, "gain", offer->gain);
    record_end(&record);
}

static void add_offer(Arena *arena, const Listing *l, const Offer *offer) {
    tell_offer(arena, l, offer);
    text_add_line(l->out, "%s:%u: %s: %s; %s%s", l->chart->source->path, offer_line(offer, l->chart),
                  offer->name, offer->reason, offer->gain,
                  offer->is_made_unasked ? "; --readable makes it" : "");
    text_printf(l->out, "  %s\n", command_line(arena, l, offer_command(arena, offer, offer->name)));
}

/* A group inside an earlier one would be named and measured as if that had been taken. */
static bool overlaps(const Offer *offer, const Ids *used) {
    FOR_EACH (const Atom, member, offer->members)
        if (ids_contain(used, *member))
            return true;
    return false;
}

/* Returns how many it has listed. */
static uint32_t list_offers(Arena *arena, const Listing *l, OfferKind kind) {
    uint32_t count = 0;
    Ids used = {0};
    for (Offer offer; adviser_next(l->adviser, kind, &offer);) {
        if (overlaps(&offer, &used))
            continue;
        if (count == MOST_SUGGESTIONS) {
            text_add_line(l->out, "%s: there are more %s; --interactive offers them all",
                          l->chart->source->path, kind == OFFER_GROUP ? "groups" : "folds");
            break;
        }
        add_offer(arena, l, &offer);
        adviser_go_on(l->adviser, offer.after);
        FOR_EACH (const Atom, member, offer.members)
            PUSH(arena, used, *member);
        count++;
    }
    return count;
}

void report_suggestions(Arena *arena, const Chart *chart, const char *path, const RewriteOptions *options,
                        Text *out) {
    const Listing listing = {chart, path, options->refactor.engine, adviser_new(arena, chart, options), out};
    const uint32_t groups = list_offers(arena, &listing, OFFER_GROUP);
    const uint32_t folds = list_offers(arena, &listing, OFFER_FOLD);
    const uint32_t width = options->refactor.width ? MAX(options->refactor.width, 2) : READABLE_WIDTH;
    if (groups + folds == 0)
        text_add_line(
            out, "%s: nothing to suggest: %s", chart->source->path,
            chart->figures.width <= width
                ? "no level is too wide, and no group would clearly help"
                : "no group of its widest level has a reason; --readable --width 8 narrows it anyway");
}
