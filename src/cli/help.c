/* Both fit 80 columns. tools/completion.bash reads the options from the full help. */
#include "cli/help.h"

#include <stdio.h>

enum { HELP_COLUMN = 26 };

void help_print_short(void) {
    fputs("Usage: scxml-refactor [OPTION]... FILE...\n"
          "Finds the hierarchy in SCXML statecharts, and proves that they behave as before.\n"
          "\n"
          "  --readable -i FILE...     make the groups that pay, in place\n"
          "  --readable --diff FILE    only show what that would change\n"
          "  FILE -o OUT               nest a chart to the least width, into OUT\n"
          "\n"
          "  --interactive -i FILE     offer good groups and folds, to take or leave\n"
          "  --group NEW=ID,ID -i FILE put siblings into a new state\n"
          "  --rename ID=NEW -i FILE   rename a state, and every reference to it\n"
          "\n"
          "  --lint FILE...            print likely mistakes\n"
          "  --check FILE...           name each chart that would change\n"
          "  --run FILE, --test FILE   play a chart, or run its scenarios\n"
          "  --verify OLD NEW          prove that two charts behave alike\n"
          "  --since REV FILE...       list the changes since a git revision\n"
          "\n"
          "  --view=before --svg OUT FILE\n"
          "                            draw a chart as it is\n"
          "  --sheets FOLDER FILE      draw it as linked diagrams that each fit a page\n"
          "  --html OUT FILE           write a page on which to review the result\n"
          "\n"
          "--help lists every option.\n",
          stdout);
}

static void print_option(const OptionSpec *spec) {
    int used =
        spec->letter ? printf("  -%c, --%s", spec->letter, spec->name) : printf("      --%s", spec->name);
    if (spec->argument)
        used += printf(spec->kind == KIND_FORMAT ? "[=%s]" : "=%s", spec->argument);
    if (used + 2 > HELP_COLUMN) {
        putchar('\n');
        used = 0;
    }
    for (const char *line = spec->help; *line; used = 0) {
        const size_t length = strcspn(line, "\n");
        printf("%*s%.*s\n", HELP_COLUMN - used, "", (int)length, line);
        line += length + (line[length] == '\n');
    }
}

void help_print_full(void) {
    fputs("Usage: scxml-refactor [OPTION]... FILE...\n"
          "  or:  scxml-refactor --verify|--changes OLD NEW\n"
          "Finds the hierarchy in SCXML statecharts, and proves that they behave as before.\n"
          "FILE - is standard input, and a folder stands for every *.scxml below it.\n"
          "A chart's width is the most states that it has side by side in one parent.\n"
          "A module is a set of siblings with one entrance and the same ways out.\n",
          stdout);
    FOR_EACH (const OptionSpec, spec, option_table()) {
        if (spec->heading)
            printf("\n%s:\n", spec->heading);
        else
            print_option(spec);
    }
    fputs("\nIn the name of an output, % stands for the input's path without its extension.\n"
          "\nExit status:\n"
          "  0  all is done\n"
          "  1  a check found something, or two charts are not proved alike\n"
          "  2  the command line or a chart is faulty, a change was refused, or a file\n"
          "     could not be read or written\n"
          "  3  a result failed its proof, which is a fault in this program\n"
          "With 2 or 3, nothing is written for that chart.\n",
          stdout);
}

void help_print_topic(const HelpTopic *topic) {
    printf("Usage: scxml-refactor %s\n%s\n\n", topic->usage, topic->purpose);
    for (Slice names = slice_of(topic->options); names.length;)
        print_option(option_find(slice_next_token(&names)));
    printf("\nExamples:\n  scxml-refactor %s\n  scxml-refactor %s\n\n--help by itself lists every option.\n",
           topic->examples[0], topic->examples[1]);
}
