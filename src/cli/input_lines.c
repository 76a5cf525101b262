/* The build for WebAssembly has no `stdin`, only its descriptor. */
#include "cli/input_lines.h"

#include "chart/encoding.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

enum { BLOCK = 16384, LONGEST_LINE = 64 << 20 };

/* Like standard input itself, this belongs to the process. */
static struct {
    Arena arena;
    Text held;
    size_t taken; /* of what is held */
    uint32_t lines;
    bool has_ended, follows_return;
    int error;
} input;

static volatile sig_atomic_t is_interrupted;

static void note_interrupt(int number) {
    (void)number;
    is_interrupted = 1;
}

void input_end_on_interrupt(void) {
    sigaction(SIGINT, &(struct sigaction){.sa_handler = note_interrupt, .sa_flags = (int)SA_RESETHAND}, NULL);
}

static void read_block(void) {
    fflush(stdout);
    text_reserve(&input.held, BLOCK);
    const ssize_t got = is_interrupted ? 0 : read(STDIN_FILENO, input.held.at + input.held.length, BLOCK);
    input.error = got < 0 && errno != EINTR ? errno : input.held.length > LONGEST_LINE ? EFBIG : 0;
    input.has_ended = got == 0 || input.error;
    input.held.length += got > 0 ? (size_t)got : 0;
}

/* PowerShell writes files in UTF-16. Such a one is read at one go. */
static void decode_if_wide(void) {
    const Slice start = text_slice(&input.held);
    if (!slice_starts_with(start, slice_of("\xFF\xFE")) && !slice_starts_with(start, slice_of("\xFE\xFF")))
        return;
    while (!input.has_ended)
        read_block();
    Source *source = source_named(&input.arena, "-");
    source->bytes = text_slice(&input.held);
    input.held = (Text){.arena = &input.arena};
    if (source_decode(source, &(Diagnostics){.arena = &input.arena}))
        text_add(&input.held, source->text);
    else
        input.error = EILSEQ;
}

static void read_more(void) {
    input.held.arena = &input.arena;
    if (input.taken)
        memmove(input.held.at, input.held.at + input.taken, input.held.length -= input.taken);
    input.taken = 0;
    read_block();
    if (input.lines == 0)
        decode_if_wide();
}

/* How much of what is held and not taken comes before a line break; the first `known` bytes have none. */
static size_t line_length(size_t known) {
    const Slice rest = slice_from(text_slice(&input.held), input.taken);
    while (known < rest.length && rest.at[known] != '\n' && rest.at[known] != '\r')
        known++;
    return known;
}

static Slice next_piece(void) {
    size_t length = line_length(0);
    while (input.taken + length == input.held.length && !input.has_ended) {
        read_more();
        length = line_length(input.lines ? length : 0);
    }
    if (input.taken == input.held.length || input.error)
        return (Slice){NULL, 0};
    const Slice piece = {input.held.at + input.taken, length};
    input.taken = MIN(input.taken + length + 1, input.held.length);
    return piece;
}

InputLine input_next_line(void) {
    Slice line = next_piece();
    if (line.at && line.length == 0 && input.follows_return && line.at[0] == '\n')
        line = next_piece();
    if (!line.at)
        return (InputLine){line, input.lines, input.error};
    input.follows_return =
        line.at + line.length < input.held.at + input.held.length && line.at[line.length] == '\r';
    return (InputLine){slice_from(line, utf8_mark_length(line)), ++input.lines, 0};
}
