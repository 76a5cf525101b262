/* Fitting text into a picture. Widths are estimated, so that no font has a say. */
#include "draw/labels.h"

/* The quote of the string that is open after `code`, or 0. `quote` is the same for its start. */
static char open_quote(Slice code, char quote) {
    for (size_t i = 0; i < code.length; i++) {
        if (quote && code.at[i] == '\\')
            i++;
        else if (code.at[i] == quote)
            quote = 0;
        else if (!quote && strchr("'\"`", code.at[i]))
            quote = code.at[i];
    }
    return quote;
}

const char *shortened(Arena *arena, const char *text, uint32_t columns) {
    Text line = {.arena = arena};
    Slice rest = slice_of(text);
    char quote = 0;
    for (Slice word; line.length / 4 <= columns && (word = slice_next_token(&rest)).length;) {
        const Slice gap = {text, (size_t)(word.at - text)};
        if (memchr(gap.at, '\n', gap.length))
            quote = 0;
        if (line.length)
            text_printf(&line, "%*s", quote ? (int)gap.length : 1, "");
        text_add_printable(&line, word);
        quote = open_quote(word, quote);
        text = word.at + word.length;
    }
    uint32_t used = 0;
    for (rest = text_slice(&line); rest.length && used + 1 < columns;)
        used += character_columns(utf8_next(&rest));
    if (rest.length > 1) {
        line.length -= rest.length;
        text_put(&line, "\u2026");
    }
    return text_string(&line);
}

/* Best, a line ends with an action; else after a space, or else after punctuation. A name may run on by half
 * a line before it is broken, which is done between its words: `wait_for_` `card`, or `waitFor` `Card`. */
size_t line_length(Slice text, uint32_t columns) {
    Slice rest = text;
    size_t after_action = 0;
    size_t after_space = 0;
    size_t after_sign = 0;
    size_t inside_name = 0;
    for (uint32_t used = 0, previous = 0;
         rest.length && used < (after_space || after_sign ? columns : columns * 3 / 2);) {
        const uint32_t character = utf8_next(&rest);
        const size_t length = text.length - rest.length;
        used += character_columns(character);
        if (character == ' ' && used > columns / 3)
            *(previous == ';' ? &after_action : &after_space) = length;
        else if (character < 0x80 && !is_word_byte((char)character) && used > columns / 3 &&
                 !(rest.length && strchr("=&|", rest.at[0])))
            after_sign = character == '[' ? length - 1 : length;
        else if (used > columns / 3 && used <= columns && rest.length &&
                 (character == '_' || (is_lower(rest.at[-1]) && is_upper(rest.at[0]))))
            inside_name = length;
        previous = character;
    }
    const size_t most = text.length - rest.length;
    return rest.length < 3 ? text.length
           : after_action  ? after_action
           : after_space   ? after_space
           : after_sign    ? after_sign
           : inside_name   ? inside_name
                           : most;
}

const char *wrapped_name(Arena *arena, const char *name, uint32_t columns) {
    const char *whole = shortened(arena, name, NONE);
    if (strlen(whole) <= columns || strcmp(shortened(arena, whole, columns), whole) == 0)
        return whole;
    Text lines = {.arena = arena};
    for (Slice rest = slice_of(whole); rest.length;) {
        const Slice line = {rest.at, line_length(rest, strchr(whole, ' ') ? columns : columns * 2 / 3)};
        text_put(&lines, lines.length ? "\n" : "");
        text_add(&lines, slice_trim(line));
        rest = slice_from(rest, line.length);
    }
    return text_string(&lines);
}

static double character_width(uint32_t c) {
    static const struct {
        const char *characters;
        double width;
    } classes[] = {{"ilj'", 0.28},       {" .,:;|/\\IJ", 0.34}, {"ftr()[]!-", 0.41},
                   {"sczx_*?\"`", 0.55}, {"<>=+#~^&wM", 0.85},  {"mW@%", 1.0}};
    for (size_t i = 0; c < 0x80 && i < COUNT_OF(classes); i++)
        if (strchr(classes[i].characters, (int)c))
            return classes[i].width;
    if (c < 0x80)
        return is_upper((char)c) ? 0.73 : 0.635;
    if (character_columns(c) != 1)
        return character_columns(c) * (c > 0xFFFF ? 0.65 : 0.51);
    const bool is_small_cyrillic = c >= 0x430 && c <= 0x45F;
    const bool is_broad =
        c == 0x436 || c == 0x444 || c == 0x448 || c == 0x449 || c == 0x44B || c == 0x44E || c == 0x43C;
    return is_small_cyrillic && !is_broad                         ? 0.68
           : c >= 0xDF && c <= 0xFF && c != 0xE6                  ? 0.65
           : c == 0x416 || c == 0x428 || c == 0x429 || c == 0x42E ? 1.1
                                                                  : 0.95;
}

double text_width(const char *text, double size, bool is_bold) {
    double widest = 0;
    double width = 0;
    for (Slice rest = slice_of(text); rest.length;) {
        const uint32_t character = utf8_next(&rest);
        width = character == '\n' ? 0 : width + character_width(character);
        widest = MAX(widest, width);
    }
    return widest * size * (is_bold ? 1.15 : 1.0);
}
