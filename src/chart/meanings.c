/* Only what is listed here is known to be code, or known to be a name. */
#include "chart/meanings.h"

#include "base/text.h"

// clang-format off
#define OF_STATE {"id", VALUE_STATE}, {"initial", VALUE_TARGETS}, {"initialstate", VALUE_TARGETS}
#define OF_CALLBACK {"name", VALUE_CHANNEL_TAKEN}, {"cond", VALUE_CODE}, {"target", VALUE_TARGETS}

/* The first row that fits holds. */
static const Meaning meanings[] = {
    /* The standard, with the attributes of its drafts. */
    {"log", ACTION_LOG, {{"expr", VALUE_LOGGED}, {"label", VALUE_LABEL}}, false},
    {"onentry", ACTION_ONENTRY, {{0}}, false},
    {"onexit", ACTION_ONEXIT, {{0}}, false},
    {"transition", ACTION_TRANSITION, {{"cond", VALUE_CODE}, {"event", VALUE_DESCRIPTORS},
        {"target", VALUE_TARGETS}, {"next", VALUE_TARGETS}, {"type", VALUE_LABEL}}, false},
    {"raise", ACTION_RAISE, {{"event", VALUE_EVENT}, {"eventexpr", VALUE_EVENT_CODE}}, false},
    {"send", ACTION_SEND, {{"event", VALUE_EVENT}, {"eventexpr", VALUE_EVENT_CODE}, {"target", VALUE_ADDRESS},
        {"targetexpr", VALUE_CODE}, {"type", VALUE_LABEL}, {"typeexpr", VALUE_CODE}, {"id", VALUE_LABEL},
        {"idlocation", VALUE_LOCATION}, {"delay", VALUE_LABEL}, {"delayexpr", VALUE_CODE},
        {"namelist", VALUE_NAMELIST}, {"sendid", VALUE_LABEL}, {"targettype", VALUE_ADDRESS}}, false},
    {"assign", ACTION_ASSIGN, {{"location", VALUE_LOCATION}, {"expr", VALUE_CODE}, {"", VALUE_STORED},
        {"name", VALUE_LOCATION}}, false},
    {"script", ACTION_SCRIPT, {{"", VALUE_CODE}, {"src", VALUE_ADDRESS}}, false},
    {"if", ACTION_IF, {{"cond", VALUE_CODE}}, false},
    {"elseif", ACTION_ELSEIF, {{"cond", VALUE_CODE}}, false},
    {"else", ACTION_ELSE, {{0}}, false},
    {"foreach", ACTION_FOREACH, {{"array", VALUE_CODE}, {"item", VALUE_LOCAL}, {"index", VALUE_LOCAL}}, false},
    {"cancel", ACTION_CANCEL, {{"sendid", VALUE_LABEL}, {"sendidexpr", VALUE_CODE}}, false},
    {"datamodel", ACTION_DATAMODEL, {{0}}, false},
    {"data", ACTION_DATA, {{"id", VALUE_DECLARATION}, {"expr", VALUE_CODE}, {"src", VALUE_ADDRESS},
        {"", VALUE_STORED}, {"name", VALUE_DECLARATION}, {"type", VALUE_LABEL}}, false},
    {"invoke", ACTION_INVOKE, {{"id", VALUE_INVOCATION}, {"idlocation", VALUE_LOCATION}, {"src", VALUE_ADDRESS},
        {"srcexpr", VALUE_CODE}, {"type", VALUE_LABEL}, {"typeexpr", VALUE_CODE}, {"namelist", VALUE_NAMELIST},
        {"autoforward", VALUE_ADDRESS}, {"targettype", VALUE_ADDRESS}}, false},
    {"finalize", ACTION_FINALIZE, {{0}}, false},
    {"param", ACTION_PARAM, {{"name", VALUE_PARAMETER}, {"expr", VALUE_CODE}, {"location", VALUE_CODE}}, false},
    {"content", ACTION_CONTENT, {{"expr", VALUE_CODE}, {"", VALUE_PAYLOAD}}, false},
    {"donedata", ACTION_DONEDATA, {{0}}, false},
    {"scxml", ACTION_CHART, {{"initial", VALUE_TARGETS}, {"initialstate", VALUE_TARGETS}, {"name", VALUE_LABEL},
        {"version", VALUE_LABEL}, {"datamodel", VALUE_LABEL}, {"binding", VALUE_LABEL}}, false},
    {"state", ACTION_STATE, {OF_STATE}, false},
    {"parallel", ACTION_STATE, {OF_STATE}, false},
    {"final", ACTION_STATE, {OF_STATE}, false},
    {"history", ACTION_STATE, {{"id", VALUE_STATE}, {"type", VALUE_LABEL}}, false},
    {"initial", ACTION_STATE, {{0}}, false},

    /* Apache Commons SCXML */
    {"var", ACTION_CUSTOM, {{"name", VALUE_LOCAL}, {"expr", VALUE_CODE}}, false},

    /* AS2FM */
    {"target", ACTION_CUSTOM, {{"id", VALUE_TARGETS}}, false},
    {"field", ACTION_CUSTOM, {{"name", VALUE_PARAMETER}, {"expr", VALUE_CODE}}, false},
    {"expr", ACTION_CUSTOM, {{"", VALUE_CODE}}, false},
    {"ros_action_handle_goal_response", ACTION_CUSTOM, {{"name", VALUE_CHANNEL_TAKEN}, {"accept", VALUE_TARGETS},
        {"reject", VALUE_TARGETS}}, true},
    {"ros_*_callback", ACTION_CUSTOM, {OF_CALLBACK}, true},
    {"ros_*_handle_*", ACTION_CUSTOM, {OF_CALLBACK}, true},
    {"ros_action_thread_start", ACTION_CUSTOM, {OF_CALLBACK}, true},
    {"ros_*_send_*", ACTION_CUSTOM, {{"name", VALUE_CHANNEL_SENT}}, false},
    {"ros_topic_publish", ACTION_CUSTOM, {{"name", VALUE_CHANNEL_SENT}}, false},
    {"ros_*", ACTION_CUSTOM, {{"name", VALUE_CHANNEL}}, false},
    {"bt_tick", ACTION_CUSTOM, {OF_CALLBACK}, true},
    {"bt_halt", ACTION_CUSTOM, {OF_CALLBACK}, true},
    {"bt_child_status", ACTION_CUSTOM, {OF_CALLBACK}, true},
    {"bt_child_halted", ACTION_CUSTOM, {OF_CALLBACK}, true},
    {"bt_set_output", ACTION_CUSTOM, {{"key", VALUE_PARAMETER}, {"expr", VALUE_CODE}}, false},
};
// clang-format on

static bool fits(const char *pattern, const char *name) {
    for (; *pattern && *pattern != '*'; pattern++, name++)
        if (*pattern != *name)
            return false;
    if (!*pattern)
        return !*name;
    while (*name && !fits(pattern + 1, name))
        name++;
    return *name || fits(pattern + 1, name);
}

const Meaning *meaning_of(const char *element) {
    for (const Meaning *meaning = meanings; meaning < meanings + COUNT_OF(meanings); meaning++)
        if (meaning->element[0] == element[0] && fits(meaning->element, element))
            return meaning;
    return NULL;
}

const AttributeMeaning *meaning_of_attribute(const Meaning *meaning, const char *attribute) {
    for (size_t i = 0; meaning && i < MOST_ATTRIBUTE_MEANINGS && meaning->attributes[i].attribute; i++)
        if (strcmp(meaning->attributes[i].attribute, attribute) == 0)
            return &meaning->attributes[i];
    return NULL;
}
