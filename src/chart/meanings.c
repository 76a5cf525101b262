/* Only what is listed here is known to be code, or known to be a name. */
#include "chart/meanings.h"

#include "base/text.h"

// clang-format off
#define OF_STATE {"id", VALUE_STATE}, {"initial", VALUE_TARGETS}, {"initialstate", VALUE_TARGETS}
#define OF_CALLBACK {"name", VALUE_CHANNEL_TAKEN}, {"cond", VALUE_CODE}, {"target", VALUE_TARGETS}

/* The first row that fits holds. */
static const Meaning meanings[] = {
    /* The standard, with the attributes of its drafts. */
    {"log", ACTION_LOG, false, {{"expr", VALUE_LOGGED}, {"label", VALUE_LABEL}}},
    {"onentry", ACTION_ONENTRY, false, {{0}}},
    {"onexit", ACTION_ONEXIT, false, {{0}}},
    {"transition", ACTION_TRANSITION, false, {{"cond", VALUE_CODE}, {"event", VALUE_DESCRIPTORS},
        {"target", VALUE_TARGETS}, {"next", VALUE_TARGETS}, {"type", VALUE_LABEL}}},
    {"raise", ACTION_RAISE, false, {{"event", VALUE_EVENT}, {"eventexpr", VALUE_EVENT_CODE}}},
    {"send", ACTION_SEND, false, {{"event", VALUE_EVENT}, {"eventexpr", VALUE_EVENT_CODE}, {"target", VALUE_ADDRESS},
        {"targetexpr", VALUE_CODE}, {"type", VALUE_LABEL}, {"typeexpr", VALUE_CODE}, {"id", VALUE_LABEL},
        {"idlocation", VALUE_LOCATION}, {"delay", VALUE_LABEL}, {"delayexpr", VALUE_CODE},
        {"namelist", VALUE_NAMELIST}, {"sendid", VALUE_LABEL}, {"targettype", VALUE_ADDRESS}}},
    {"assign", ACTION_ASSIGN, false, {{"location", VALUE_LOCATION}, {"expr", VALUE_CODE}, {"", VALUE_STORED},
        {"name", VALUE_LOCATION}}},
    {"script", ACTION_SCRIPT, false, {{"", VALUE_CODE}, {"src", VALUE_ADDRESS}}},
    {"if", ACTION_IF, false, {{"cond", VALUE_CODE}}},
    {"elseif", ACTION_ELSEIF, false, {{"cond", VALUE_CODE}}},
    {"else", ACTION_ELSE, false, {{0}}},
    {"foreach", ACTION_FOREACH, false, {{"array", VALUE_CODE}, {"item", VALUE_LOCAL}, {"index", VALUE_LOCAL}}},
    {"cancel", ACTION_CANCEL, false, {{"sendid", VALUE_LABEL}, {"sendidexpr", VALUE_CODE}}},
    {"datamodel", ACTION_DATAMODEL, false, {{0}}},
    {"data", ACTION_DATA, false, {{"id", VALUE_DECLARATION}, {"expr", VALUE_CODE}, {"src", VALUE_ADDRESS},
        {"", VALUE_STORED}, {"name", VALUE_DECLARATION}, {"type", VALUE_LABEL}}},
    {"invoke", ACTION_INVOKE, false, {{"id", VALUE_INVOCATION}, {"idlocation", VALUE_LOCATION}, {"src", VALUE_ADDRESS},
        {"srcexpr", VALUE_CODE}, {"type", VALUE_LABEL}, {"typeexpr", VALUE_CODE}, {"namelist", VALUE_NAMELIST},
        {"autoforward", VALUE_ADDRESS}, {"targettype", VALUE_ADDRESS}}},
    {"finalize", ACTION_FINALIZE, false, {{0}}},
    {"param", ACTION_PARAM, false, {{"name", VALUE_PARAMETER}, {"expr", VALUE_CODE}, {"location", VALUE_CODE}}},
    {"content", ACTION_CONTENT, false, {{"expr", VALUE_CODE}, {"", VALUE_PAYLOAD}}},
    {"donedata", ACTION_DONEDATA, false, {{0}}},
    {"scxml", ACTION_CHART, false, {{"initial", VALUE_TARGETS}, {"initialstate", VALUE_TARGETS}, {"name", VALUE_LABEL},
        {"version", VALUE_LABEL}, {"datamodel", VALUE_LABEL}, {"binding", VALUE_LABEL}}},
    {"state", ACTION_STATE, false, {OF_STATE}},
    {"parallel", ACTION_STATE, false, {OF_STATE}},
    {"final", ACTION_STATE, false, {OF_STATE}},
    {"history", ACTION_STATE, false, {{"id", VALUE_STATE}, {"type", VALUE_LABEL}}},
    {"initial", ACTION_STATE, false, {{0}}},

    /* Apache Commons SCXML */
    {"var", ACTION_CUSTOM, false, {{"name", VALUE_LOCAL}, {"expr", VALUE_CODE}}},

    /* AS2FM */
    {"target", ACTION_CUSTOM, false, {{"id", VALUE_TARGETS}}},
    {"field", ACTION_CUSTOM, false, {{"name", VALUE_PARAMETER}, {"expr", VALUE_CODE}}},
    {"expr", ACTION_CUSTOM, false, {{"", VALUE_CODE}}},
    {"ros_action_handle_goal_response", ACTION_CUSTOM, true, {{"name", VALUE_CHANNEL_TAKEN}, {"accept", VALUE_TARGETS},
        {"reject", VALUE_TARGETS}}},
    {"ros_*_callback", ACTION_CUSTOM, true, {OF_CALLBACK}},
    {"ros_*_handle_*", ACTION_CUSTOM, true, {OF_CALLBACK}},
    {"ros_action_thread_start", ACTION_CUSTOM, true, {OF_CALLBACK}},
    {"ros_*_send_*", ACTION_CUSTOM, false, {{"name", VALUE_CHANNEL_SENT}}},
    {"ros_topic_publish", ACTION_CUSTOM, false, {{"name", VALUE_CHANNEL_SENT}}},
    {"ros_*", ACTION_CUSTOM, false, {{"name", VALUE_CHANNEL}}},
    {"bt_tick", ACTION_CUSTOM, true, {OF_CALLBACK}},
    {"bt_halt", ACTION_CUSTOM, true, {OF_CALLBACK}},
    {"bt_child_status", ACTION_CUSTOM, true, {OF_CALLBACK}},
    {"bt_child_halted", ACTION_CUSTOM, true, {OF_CALLBACK}},
    {"bt_set_output", ACTION_CUSTOM, false, {{"key", VALUE_PARAMETER}, {"expr", VALUE_CODE}}},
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
