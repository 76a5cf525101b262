/* Each line has to fit 80 columns, an example after "  scxml-refactor ". */
#include "cli/help_topics.h"

#define MODES "readable width factor maximal rebuild flatten prune"
#define WRITING "output in-place diff"
#define PROOF "engine trust-code"
#define FILES "include exclude no-config"
#define HOST "host host-call"
#define PICTURES "svg sheets mermaid html dot"

/* Where the options name several, the earliest here wins: `--readable --check` is a check. */
/* clang-format off */
static const HelpTopic topics[] = {
    {"merge check-merge", "merge check-merge marker-size label output " PROOF,
     "--merge BASE OURS THEIRS [NAME]",
     "Merges two branches of a chart by its meaning, or checks a merge that git made.",
     {"--merge -o merged.scxml base.scxml ours.scxml theirs.scxml", "--check-merge HEAD ."}},
    {"verify", "verify rename rename-event rename-data fold-actions unfold-actions " PROOF,
     "--verify OLD NEW",
     "Proves that two charts behave alike. Name the renames and folds between them.",
     {"--verify old.scxml new.scxml", "--verify --rename Idle=Ready old.scxml new.scxml"}},
    {"changes since", "changes since html svg rename rename-event rename-data " HOST " " PROOF " " FILES,
     "--changes OLD NEW | --since REV FILE...",
     "Lists every change between two versions, and says which affect behaviour.",
     {"--changes old.scxml new.scxml --html review.html", "--since main --changes=markdown ."}},
    {"run test reach cover no-code", "run test reach cover no-code html " FILES,
     "--run|--test|--cover|--reach ID FILE",
     "Runs a chart, tests it against its scenarios, or finds scenarios for it.",
     {"--run door.scxml >> door.scenario", "--test ."}},
    {"lint", "lint disable enable new-since width engine " HOST " " FILES,
     "--lint FILE...",
     "Prints likely mistakes, and exits 1 if there are any.",
     {"--lint door.scxml", "--lint=github --new-since origin/main ."}},
    {"check", "check new-since " MODES " " PROOF " " FILES,
     "--check FILE...",
     "Names each chart that a mode would change, and exits 1 if there is one.",
     {"--check --readable .", "--check --readable --new-since HEAD ."}},
    {"suggest interactive", "suggest interactive width output in-place " PROOF,
     "--suggest FILE | --interactive -i FILE",
     "Offers groups and folds of actions, for you to take or leave.",
     {"--suggest door.scxml", "--interactive -i door.scxml"}},
    {"rename rename-event rename-data", "rename rename-event rename-data " WRITING " " HOST " " PROOF " " FILES,
     "--rename OLD=NEW FILE...",
     "Renames a state, an event or a variable, and proves that nothing else changes.",
     {"--rename Idle=Ready --diff door.scxml", "--rename-event knock=ring -i ."}},
    {"group ungroup move fold-actions unfold-actions",
     "group ungroup move fold-actions unfold-actions " WRITING " " PROOF,
     "--group NAME=ID,... FILE",
     "Makes the changes that you name, in order, and proves each.",
     {"--group Shut=Closed,Locked -i door.scxml", "--move Locked= --diff door.scxml"}},
    {"extract inline", "extract inline " WRITING,
     "--extract ID=FILE FILE",
     "Splits a chart into included files, or joins them again.",
     {"--extract Shut=shut.xml -i door.scxml", "--inline shut.xml -i door.scxml"}},
    {"table", "table focus " FILES,
     "--table FILE...",
     "Shows what each event does in each state.",
     {"--table door.scxml", "--table=csv --focus Shut door.scxml"}},
    {"list", "list " HOST " " FILES,
     "--list FILE...",
     "Shows where each event and each variable is used.",
     {"--list door.scxml", "--list=json ."}},
    {"report basis", "report basis " MODES " engine",
     "--report FILE...",
     "Explains what a mode makes of a chart, and why it is no narrower.",
     {"--report --readable door.scxml", "--basis door.scxml"}},
    {HOST, HOST " rename rename-event lint list since interactive in-place diff exclude",
     "--host GLOB TASK FILE...",
     "Carries a rename into the program that runs the charts, or checks its calls.",
     {"--host '*.cpp' --rename Idle=Ready -i door.scxml", "--host src --host-call send --lint ."}},
    {PICTURES, PICTURES " view detail focus depth direction keep-current layout-timeout",
     "--svg OUT FILE",
     "Draws a chart, or what a mode makes of it. In OUT, % is the chart's name.",
     {"--view=before --svg %.svg .", "--view=before --sheets door.sheets door.scxml"}},
    {MODES, MODES " " WRITING " " PROOF " " FILES,
     "[MODE] FILE...",
     "Nests the states of a chart, and proves that it behaves as before.",
     {"--readable --diff door.scxml", "--width 8 door.scxml -o narrow.scxml"}},
};
/* clang-format on */

/* The words are read here, and not parsed, since `--group --help` lacks a value. */
static bool has_option(int count, char **arguments, const char *names) {
    for (int i = 1; i < count && strcmp(arguments[i], "--") != 0; i++) {
        const bool is_long = strncmp(arguments[i], "--", 2) == 0;
        const OptionSpec *spec =
            is_long ? option_find_long((Slice){arguments[i] + 2, strcspn(arguments[i] + 2, "=")}) : NULL;
        if (spec && word_in_list(slice_of(spec->name), names))
            return true;
    }
    return false;
}

const HelpTopic *help_topic_of(int count, char **arguments) {
    for (const HelpTopic *topic = topics;
         has_option(count, arguments, "help") && topic < topics + COUNT_OF(topics); topic++)
        if (has_option(count, arguments, topic->tasks))
            return topic;
    return NULL;
}
