#include "cli/asking.h"

#include "base/diag.h"
#include "cli/input_lines.h"

#include <unistd.h>

/* Like standard input itself, this belongs to the process. */
static bool is_over;

bool asking_is_over(void) {
    return is_over;
}

/* Without the white space round it. Its `at` is NULL at the end of the input, or after an error. */
static Slice read_line(Arena *arena, int *error) {
    const InputLine line = input_next_line();
    *error = line.error;
    Text text = {.arena = arena};
    for (size_t i = 0; i < line.text.length; i++)
        text_char(&text, (char)(line.text.at[i] ? line.text.at[i] : 0x7F)); /* a NUL would cut a name short */
    return line.text.at ? slice_trim(text_slice(&text)) : line.text;
}

static void print_help(const Question *question) {
    print_line(stderr, "  y       %s", question->yes);
    print_line(stderr, "  n       %s", question->no);
    if (question->naming)
        print_line(stderr, "  r NAME  %s", question->naming);
    print_line(stderr, "  q       leave this and all the rest, and write what you have taken");
    print_line(stderr, "  Ctrl-C  stop, and do not write this chart");
}

static Answer answer_at_end(int error) {
    fputc('\n', stderr);
    if (error)
        diag_say(SEVERITY_ERROR, "io", "cannot read an answer: %s", strerror(error));
    else
        diag_say(SEVERITY_NOTE, NULL, "the input has ended, so this and all the rest are left");
    return (Answer){error ? ANSWER_LOST : ANSWER_QUIT, NULL};
}

/* False if the line is no answer to this question. */
static bool understand(Arena *arena, const Question *question, Slice line, Answer *answer) {
    static const char *const spellings[] = {
        [ANSWER_YES] = "y Y yes", [ANSWER_NO] = "n N no", [ANSWER_NAME] = "r R", [ANSWER_QUIT] = "q Q quit"};
    const Slice key = slice_next_token(&line);
    const Slice rest = slice_trim(line);
    for (AnswerKind kind = ANSWER_YES; key.length && kind <= ANSWER_QUIT; kind++) {
        if (word_in_list(key, spellings[kind])) {
            *answer = (Answer){kind, arena_printf(arena, "%.*s", SHOW(rest))};
            return kind == ANSWER_NAME ? question->naming && rest.length : rest.length == 0;
        }
    }
    return false;
}

static Answer read_answer(Arena *arena, const Question *question) {
    for (;;) {
        fprintf(stderr, "%s [y,n,%sq,?]? ", question->text, question->naming ? "r NAME," : "");
        fflush(stderr);
        int error = 0;
        const Slice line = read_line(arena, &error);
        if (!line.at)
            return answer_at_end(error);
        if (!isatty(STDIN_FILENO)) /* a terminal has shown it already */
            print_line(stderr, "%.*s", SHOW(line));
        Answer answer;
        if (understand(arena, question, line, &answer))
            return answer;
        print_help(question);
    }
}

Answer ask(Arena *arena, const Question *question) {
    const Answer answer = is_over ? (Answer){ANSWER_QUIT, NULL} : read_answer(arena, question);
    is_over = answer.kind == ANSWER_QUIT || answer.kind == ANSWER_LOST;
    return answer;
}
