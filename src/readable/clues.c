/* The ids `menu_sound_on` and `menu_sound_off` share the themes "menu", "sound", "menu sound" and "starts
 * with menu". Themes with the same states are one. */
#include "readable/clues.h"

#include "naming/sections.h"
#include "naming/words.h"

#include <assert.h>

enum { MOST_WORDS = 12, TELLING_LETTERS = 5, LONGEST_TITLE = 40 };

typedef struct {
    Arena *arena;
    const Outline *outline;
    const Level *level;
    Atoms *keys;
    VEC(Theme) by_key;
    Atoms *word_keys;
    Clues *clues;
} Gatherer;

static Theme *add_to_theme(Gatherer *g, ThemeKind kind, const char *key, uint32_t member) {
    const Atom theme = atom_intern(g->keys, slice_of(key));
    while (g->by_key.count <= theme)
        PUSH(g->arena, g->by_key, (Theme){.kind = kind});
    set_add(&g->by_key.at[theme].members, member);
    return &g->by_key.at[theme];
}

/* Words are the same to a reader if they start alike, as `connecting` and `ConnectError` do. */
static Slice key_of_word(const Gatherer *g, Slice word) {
    const Slice lower = word_in_lower_case(g->arena, word);
    Slice rest = lower;
    for (uint32_t letters = 0; letters < TELLING_LETTERS && rest.length; letters++)
        utf8_next(&rest);
    return (Slice){lower.at, lower.length - rest.length};
}

static Slice common_beginning(Slice one, Slice other) {
    size_t length = 0;
    for (Slice rest = one;
         rest.length && other.length && lower_case(utf8_next(&rest)) == lower_case(utf8_next(&other));)
        length = one.length - rest.length;
    return (Slice){one.at, length};
}

static void add_to_word(Gatherer *g, Slice key, Word own, uint32_t member) {
    const uint32_t word = atom_intern(g->word_keys, key) - 1;
    if (word == g->clues->words.count)
        PUSH(g->arena, g->clues->words, own);
    assert(word < g->clues->words.count);
    Word *known = &g->clues->words.at[word];
    known->holders += set_has(&known->members, member) ? 0 : g->clues->weights[member];
    known->spelling = common_beginning(known->spelling, own.spelling);
    set_add(&known->members, member);
}

/* Of an id without one of its words. */
static uint32_t digest_around(const Words *words, uint32_t left_out) {
    uint32_t digest = 2166136261U;
    for (uint32_t i = 0; i < words->count; i++)
        for (size_t n = 0; n < (i == left_out ? 1 : words->at[i].length); n++)
            digest = (digest ^ (i == left_out ? 0 : (unsigned char)words->at[i].at[n])) * 16777619U;
    return digest;
}

static Slice id_of(const Gatherer *g, uint32_t member) {
    const Draft *draft = g->outline->draft;
    return atom_slice(draft->chart->atoms, node_at(draft, g->level->members.at[member])->id);
}

/* Single words, pairs of neighbouring words, and each beginning of the id. */
static void add_words(Gatherer *g, uint32_t member) {
    const Words words = words_of(g->arena, id_of(g, member));
    const char *beginning = "^";
    Slice previous = slice_of("");
    for (uint32_t i = 0; i < MIN(words.count, MOST_WORDS); i++) {
        const Slice stem = word_stem(g->arena, words.at[i]);
        if (!word_is_filler(stem) && (words.at[i].length >= SHORTEST_TOPIC || is_digit(stem.at[0])))
            add_to_word(g, key_of_word(g, words.at[i]), (Word){.spelling = words.at[i]}, member);
        /* `WaitForFocus` belongs with `FocusGate`, not with `WaitForGuide`. */
        if (previous.length == 0 && i + 1 < words.count && word_in_list(stem, "wait for"))
            continue;
        /* Authors number the states of S1 as S11 and S12. */
        if (stem.length > 1 && is_digit(stem.at[0]))
            add_to_theme(g, THEME_HEADING,
                         arena_printf(g->arena, "%s %.*s*", beginning, (int)stem.length - 1, stem.at),
                         member);
        beginning = arena_printf(g->arena, "%s %.*s", beginning, SHOW(stem));
        if (word_is_filler(stem))
            continue;
        if (!word_is_ideograph(stem))
            add_to_theme(g, THEME_WORD, arena_printf(g->arena, "%.*s", SHOW(stem)), member)->signature +=
                digest_around(&words, i);
        if (previous.length)
            add_to_theme(g, THEME_WORD, arena_printf(g->arena, "%.*s %.*s", SHOW(previous), SHOW(stem)),
                         member);
        add_to_theme(g, THEME_HEADING, beginning, member);
        previous = stem;
    }
}

static Slice heading_of(const Gatherer *g, uint32_t member) {
    return heading_above(g->outline->draft->chart, g->outline->places[g->level->members.at[member]].anchor);
}

/* Where most states have a comment, those describe single states and head nothing. */
static void add_sections(Gatherer *g) {
    const uint32_t count = g->level->members.count;
    uint32_t *section = NEW(g->arena, uint32_t, count);
    uint32_t headings = 0;
    for (uint32_t member = 0; member < count; member++) {
        headings += heading_of(g, member).length > 0;
        section[member] = headings;
    }
    Slice heading = slice_of("");
    for (uint32_t member = 0; headings > 1 && 2 * headings <= count && member < count; member++) {
        heading = heading_of(g, member).length ? heading_of(g, member) : heading;
        if (!section[member])
            continue;
        const char *key = arena_printf(g->arena, "# %u", section[member]);
        add_to_theme(g, THEME_HEADING, key, member);
        if (heading.length <= LONGEST_TITLE)
            add_to_word(g, slice_of(key), (Word){.spelling = heading, .is_comment = true}, member);
    }
}

static Atom without_first_number(const Gatherer *g, Atoms *names, const char *text) {
    const size_t before = strcspn(text, "0123456789");
    const char *after = text + before + strspn(text + before, "0123456789");
    return atom_intern(names, slice_of(arena_printf(g->arena, "%.*s%s", (int)before, text, after)));
}

/* A state's role is its id and its events, less the first number in each; or the events alone, if no other
 * has that id. */
static const uint32_t *roles_of(const Gatherer *g) {
    const Draft *draft = g->outline->draft;
    const uint32_t count = g->level->members.count;
    Atoms *names = atoms_new(g->arena);
    uint32_t *roles = NEW(g->arena, uint32_t, count);
    uint32_t *uses = NEW(g->arena, uint32_t, count + 1);
    for (uint32_t member = 0; member < count; member++) {
        roles[member] = without_first_number(g, names, id_of(g, member).at);
        uses[roles[member]]++;
    }
    for (uint32_t member = 0; member < count; member++) {
        Ids parts = {0};
        FOR_BUCKET (move, g->outline->moves, g->level->members.at[member])
            PUSH(g->arena, parts,
                 without_first_number(g, names,
                                      atom_string(draft->chart->atoms, move_origin(draft, *move)->event)));
        ids_sort_unique(&parts);
        PUSH(g->arena, parts, uses[roles[member]] > 1 ? roles[member] : NONE);
        roles[member] = atom_of_numbers(names, parts.at, parts.count);
    }
    return roles;
}

static const uint32_t *weights_of(const Gatherer *g) {
    uint32_t *weights = NEW(g->arena, uint32_t, g->level->members.count);
    for (uint32_t member = 0; member < g->level->members.count; member++) {
        const NodePlace *place = &g->outline->places[g->level->members.at[member]];
        for (uint32_t i = place->number; i < place->number + place->size; i++)
            weights[member] += g->outline->places[g->outline->order.at[i]].members == 0;
    }
    return weights;
}

/* A word is no longer rare if the states inside other members have it. */
static void count_inner_words(const Gatherer *g, uint32_t member) {
    const Draft *draft = g->outline->draft;
    const NodePlace *place = &g->outline->places[g->level->members.at[member]];
    for (uint32_t i = place->number + 1; i < place->number + MIN(place->size, SET_CAPACITY); i++) {
        const Words words =
            words_of(g->arena, atom_slice(draft->chart->atoms, node_at(draft, g->outline->order.at[i])->id));
        FOR_EACH (const Slice, word, words) {
            const Atom known = atom_find(g->word_keys, key_of_word(g, *word));
            assert(!known || g->clues->words.at);
            if (known && !set_has(&g->clues->words.at[known - 1].members, member))
                g->clues->words.at[known - 1].holders++;
        }
    }
}

static bool inherits_exit(const Outline *outline, uint32_t owner) {
    for (; owner != ROOT; owner = node_at(outline->draft, owner)->parent)
        FOR_BUCKET (move, outline->moves, owner)
            if (move_origin(outline->draft, *move)->role == ROLE_NORMAL &&
                move_origin(outline->draft, *move)->target_count)
                return true;
    return false;
}

static void drop_lone_signatures(Arena *arena, const Clues *clues) {
    Atoms *signatures = atoms_new(arena);
    uint32_t *uses = NEW(arena, uint32_t, clues->themes.count + 1);
    FOR_EACH (const Theme, theme, clues->themes)
        uses[atom_of_numbers(signatures, &theme->signature, 1)]++;
    FOR_EACH (Theme, theme, clues->themes)
        theme->signature = uses[atom_of_numbers(signatures, &theme->signature, 1)] > 1 ? theme->signature : 0;
}

Clues clues_of_level(Arena *arena, const Outline *outline, const Level *level) {
    Clues clues = {0};
    Gatherer g = {arena, outline, level, atoms_new(arena), {0}, atoms_new(arena), &clues};
    clues.weights = weights_of(&g);
    for (uint32_t member = 0; member < level->members.count; member++)
        add_words(&g, member);
    for (uint32_t member = 0; member < level->members.count; member++)
        count_inner_words(&g, member);
    add_sections(&g);

    clues.inherits_exit = inherits_exit(outline, level->owner);
    clues.roles = roles_of(&g);
    Atoms *seen = atoms_new(arena);
    for (ThemeKind kind = THEME_HEADING; kind <= THEME_WORD; kind++) {
        FOR_EACH (const Theme, theme, g.by_key) {
            const uint32_t size = theme->kind == kind ? set_size(theme->members) : 0;
            if (size < 2 || size == level->members.count)
                continue;
            const uint32_t number =
                atom_intern(seen, (Slice){(const char *)&theme->members, sizeof theme->members}) - 1;
            if (number == clues.themes.count)
                PUSH(arena, clues.themes, *theme);
            assert(number < clues.themes.count);
            clues.themes.at[number].signature = MAX(clues.themes.at[number].signature, theme->signature);
        }
    }
    drop_lone_signatures(arena, &clues);
    return clues;
}
