/* The faults that one element shows, with its attributes and its children. */
#include "chart/load_faults.h"

#include "chart/encoding.h"

#include <libxml/tree.h>

#define ACTIONS "log assign send raise script if foreach cancel"

typedef struct {
    const char *name;
    const char *attributes, *required, *children;
} Form;

/* Qt refuses any other element of SCXML's namespace, and any other attribute without a prefix. */
static const Form forms[] = {
    {"transition", "event target cond type", "", ACTIONS},
    {"state", "id initial", "",
     "transition state onentry onexit parallel final initial history datamodel invoke"},
    {"onentry", "", "", ACTIONS},
    {"onexit", "", "", ACTIONS},
    {"log", "label expr", "", ""},
    {"assign", "location expr", "location", ""},
    {"send", "event eventexpr id idlocation type typeexpr namelist delay delayexpr target targetexpr", "",
     "param content"},
    {"raise", "event", "event", ""},
    {"script", "src", "", ""},
    {"if", "cond", "cond", ACTIONS " elseif else"},
    {"elseif", "cond", "cond", ""},
    {"else", "", "", ""},
    {"foreach", "array item index", "array item", ACTIONS},
    {"cancel", "sendid sendidexpr", "", ""},
    {"parallel", "id", "", "transition state onentry onexit parallel history datamodel invoke"},
    {"final", "id", "", "onentry onexit donedata"},
    {"initial", "", "", "transition"},
    {"history", "id type", "", "transition"},
    {"datamodel", "", "", "data"},
    {"data", "id src expr", "id", ""},
    {"donedata", "", "", "param content"},
    {"content", "expr", "", "scxml " ACTIONS},
    {"param", "name expr location", "name", ""},
    {"invoke", "type typeexpr src srcexpr id idlocation namelist autoforward", "", "param content finalize"},
    {"finalize", "", "", ACTIONS},
    {"scxml", "version initial datamodel binding name", "version", "state parallel final datamodel script"},
};

/* What an element has, as far as some rule below asks. */
typedef enum {
    HAS_SUBSTATE = 1 << 0,
    HAS_TRANSITION = 1 << 1,
    HAS_INITIAL_ATTRIBUTE = 1 << 2,
    HAS_INITIAL_ELEMENT = 1 << 3,
    HAS_HISTORY = 1 << 4,
    HAS_INVOKE = 1 << 5,
    HAS_DONEDATA = 1 << 6,
    HAS_CONTENT = 1 << 7, /* text, or a <content> */
    HAS_SRC = 1 << 8,
    HAS_EXPR = 1 << 9,
} Has;

typedef struct {
    const Form *form; /* NULL if it is not SCXML's */
    uint32_t start;
    uint32_t has;
    bool holds_payload;
} Open;

struct LoadChecker {
    Arena *scratch;
    Chart *chart;
    VEC(Open) open;
};

void load_fault_add(Chart *chart, Engine engine, uint32_t offset, const char *kind) {
    if (!chart->load_fault_kinds)
        chart->load_fault_kinds = atoms_new(chart->arena);
    const Atom number = atom_intern(chart->load_fault_kinds, slice_of(kind));
    if (number > chart->load_faults.count)
        PUSH(chart->arena, chart->load_faults,
             (LoadFault){atom_string(chart->load_fault_kinds, number), offset, engine});
}

/* In the innermost open element. */
#define FAULT(checker, engine, ...)                                                                          \
    load_fault_add((checker)->chart, (engine), LAST((checker)->open).start,                                  \
                   arena_printf((checker)->scratch, __VA_ARGS__))

static bool is_named(const Open *open, const char *names) {
    return open->form && word_in_list(slice_of(open->form->name), names);
}

LoadChecker *load_checker_new(Arena *scratch, Chart *chart) {
    LoadChecker *checker = NEW(scratch, LoadChecker, 1);
    *checker = (LoadChecker){.scratch = scratch, .chart = chart};
    if (has_late_declaration(chart->source->text))
        load_fault_add(chart, ENGINE_W3C, find_declaration(chart->source->text).start,
                       "the XML declaration does not come first");
    return checker;
}

static void check_id(LoadChecker *checker, Slice id) {
    bool is_plain = id.length && !is_digit(id.at[0]);
    for (size_t i = 0; i < id.length; i++)
        is_plain &= is_word_byte(id.at[i]) && (unsigned char)id.at[i] < 0x80;
    if (is_plain)
        return;
    if (slice_trim(id).length != id.length)
        FAULT(checker, ENGINE_W3C, "an id starts or ends with white space");
    else if (xmlValidateNCName(BAD_CAST arena_printf(checker->scratch, "%.*s", SHOW(id)), 0) != 0)
        FAULT(checker, ENGINE_W3C, LOAD_FAULT_OF_ID);
}

/* Qt takes letters, digits, `_`, `-` and `:` between single dots, and in a descriptor a `*` for a part. */
static bool qt_takes_event(Slice event, bool is_descriptor) {
    for (size_t i = 0; i < event.length; i++) {
        const bool starts_part = i == 0 || event.at[i - 1] == '.';
        const bool ends_part = i + 1 == event.length || event.at[i + 1] == '.';
        const bool is_taken = event.at[i] == '.'   ? !starts_part && !ends_part
                              : event.at[i] == '*' ? is_descriptor && starts_part && ends_part
                                                   : is_word_byte(event.at[i]) || strchr("-:", event.at[i]);
        if (!is_taken)
            return is_descriptor && slice_is(event, ".*");
    }
    return true;
}

static void check_list(LoadChecker *checker, const char *name, Slice list) {
    if (memchr(list.at, '\t', list.length) || memchr(list.at, '\n', list.length) ||
        memchr(list.at, '\r', list.length))
        FAULT(checker, ENGINE_PORTABLE, "the names in '%s' are not separated by plain spaces", name);
    if (strcmp(name, "event") != 0 && slice_trim(list).length == 0)
        FAULT(checker, ENGINE_W3C, "the attribute '%s' is empty", name);
    for (Slice event; strcmp(name, "event") == 0 && (event = slice_next_token(&list)).length;)
        if (!qt_takes_event(event, true))
            FAULT(checker, ENGINE_PORTABLE, "an event has a name that Qt does not take");
}

static void check_attribute(LoadChecker *checker, Open *open, const XmlAttribute *attribute) {
    const Slice name = slice_of(attribute->name);
    const Slice value = attribute->value;
    if (!word_in_list(name, open->form->attributes))
        FAULT(checker, ENGINE_W3C, "<%s> has the unknown attribute '%s'", open->form->name, attribute->name);

    if (slice_is(name, "id") && is_named(open, "state parallel final history")) {
        check_id(checker, value);
    } else if (slice_is(name, "initial") || slice_is(name, "initialstate")) {
        open->has |= HAS_INITIAL_ATTRIBUTE;
        check_list(checker, attribute->name, value);
    } else if (word_in_list(name, "event target") && is_named(open, "transition")) {
        check_list(checker, attribute->name, value);
    } else if (slice_is(name, "event") && is_named(open, "send") && !qt_takes_event(value, false)) {
        FAULT(checker, ENGINE_PORTABLE, "an event has a name that Qt does not take");
    } else if (slice_is(name, "type") && is_named(open, "transition history") &&
               !word_in_list(value, is_named(open, "history") ? "shallow deep" : "internal external")) {
        FAULT(checker, ENGINE_W3C, "<%s> has an unknown type", open->form->name);
    } else if (slice_ends_with(name, slice_of("expr")) && is_named(open, "send cancel") &&
               word_in_list(atom_slice(checker->chart->atoms, checker->chart->data_model), "null")) {
        FAULT(checker, ENGINE_W3C, "<%s> has an expression, but the data model is null", open->form->name);
    }
    open->has |= word_in_list(name, "src srcexpr") ? HAS_SRC : slice_is(name, "expr") ? HAS_EXPR : 0;
}

static void check_attributes(LoadChecker *checker, Open *open, const XmlElement *element) {
    for (uint32_t i = 0; i < element->attribute_count; i++)
        if (!element->attributes[i].uri)
            check_attribute(checker, open, &element->attributes[i]);
    Slice required = slice_of(open->form->required);
    for (Slice name; (name = slice_next_token(&required)).length;)
        if (!xml_attribute(element, arena_printf(checker->scratch, "%.*s", SHOW(name))))
            FAULT(checker, ENGINE_W3C, "<%s> lacks the attribute '%.*s'", element->name, SHOW(name));
    if (is_named(open, "cancel") && !xml_attribute(element, "sendid") &&
        !xml_attribute(element, "sendidexpr"))
        FAULT(checker, ENGINE_W3C, "<cancel> does not say what to cancel");
    if (is_named(open, "invoke") && !(xml_attribute(element, "targettype") && open->has & HAS_SRC))
        FAULT(checker, ENGINE_COMMONS, "<invoke> lacks 'targettype' or 'src'");
}

static Has child_flag(const Open *child) {
    static const struct {
        const char *names;
        Has flag;
    } flags[] = {{"transition", HAS_TRANSITION},   {"state parallel final", HAS_SUBSTATE},
                 {"initial", HAS_INITIAL_ELEMENT}, {"history", HAS_HISTORY},
                 {"invoke", HAS_INVOKE},           {"donedata", HAS_DONEDATA},
                 {"content", HAS_CONTENT}};
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        if (is_named(child, flags[i].names))
            return flags[i].flag;
    return 0;
}

static void check_place(LoadChecker *checker, Open *parent, const Open *open) {
    const Has flag = child_flag(open);
    const bool must_be_single = flag & (HAS_INITIAL_ELEMENT | HAS_DONEDATA | HAS_CONTENT) ||
                                (flag == HAS_TRANSITION && is_named(parent, "initial history"));
    if (!word_in_list(slice_of(open->form->name), parent->form->children))
        FAULT(checker, parent->holds_payload ? ENGINE_PORTABLE : ENGINE_W3C, "<%s> stands in <%s>",
              open->form->name, parent->form->name);
    else if (must_be_single && parent->has & flag)
        FAULT(checker, ENGINE_W3C, "<%s> has more than one <%s>", parent->form->name, open->form->name);
    else if (is_named(parent, "parallel") && is_named(open, "parallel"))
        FAULT(checker, ENGINE_COMMONS, "a region is itself a <parallel>");
    parent->has |= flag;
}

static const Form *form_named(const char *name) {
    for (const Form *form = forms; form < forms + COUNT_OF(forms); form++)
        if (form->name[0] == name[0] && strcmp(form->name, name) == 0)
            return form;
    return NULL;
}

/* SCION looks at no namespace, and has to know each action. */
static void check_foreign(LoadChecker *checker, const Open *parent, const XmlElement *element) {
    if (parent->holds_payload)
        return;
    if (form_named(element->name) || is_named(parent, "transition onentry onexit if foreach finalize"))
        FAULT(checker, ENGINE_PORTABLE,
              "SCION would take the foreign element <%s> for one that it has to run", element->name);
}

static bool has_undeclared_prefix(const XmlElement *element) {
    bool has = element->uri && strcmp(element->uri, "?") == 0;
    for (uint32_t i = 0; i < element->attribute_count; i++)
        has |= element->attributes[i].uri && strcmp(element->attributes[i].uri, "?") == 0;
    return has;
}

void load_check_open(LoadChecker *checker, const XmlElement *element, ElementKind kind) {
    PUSH(checker->scratch, checker->open, (Open){.start = element->tag.start});
    Open *open = &LAST(checker->open);
    Open *parent = checker->open.count > 1 ? open - 1 : NULL;
    if (has_undeclared_prefix(element))
        FAULT(checker, ENGINE_W3C, "a prefix is not declared by any xmlns");

    if (parent && (!parent->form || kind >= ELEMENT_FOREIGN || (parent->holds_payload && !element->uri))) {
        open->holds_payload = parent->holds_payload;
        check_foreign(checker, parent, element);
        return;
    }
    open->form = form_named(element->name);
    open->holds_payload = kind == ELEMENT_DATA || (parent && parent->holds_payload && !open->form);
    if (!open->form) {
        FAULT(checker, open->holds_payload ? ENGINE_PORTABLE : ENGINE_W3C, "SCXML has no element <%s>",
              element->name);
        check_foreign(checker, parent, element);
        return;
    }
    if (parent)
        check_place(checker, parent, open);
    check_attributes(checker, open, element);
}

void load_check_text(LoadChecker *checker) {
    if (checker->open.count)
        LAST(checker->open).has |= HAS_CONTENT;
}

/* Commons has two parsers, of which the older reads no `initial` attribute but the root's. */
static void check_compound(LoadChecker *checker, const Open *open) {
    const uint32_t initials = open->has & (HAS_INITIAL_ATTRIBUTE | HAS_INITIAL_ELEMENT);
    if (!initials)
        FAULT(checker, ENGINE_COMMONS,
              "a state with substates, or the root, does not name its initial state");
    if (!(initials & HAS_INITIAL_ELEMENT) && is_named(open, "state"))
        FAULT(checker, ENGINE_COMMONS, "a state with substates has no <initial>, which SCXMLDigester needs");
    if (open->has & HAS_INVOKE)
        FAULT(checker, ENGINE_COMMONS, "a state has both substates and an <invoke>");
}

void load_check_close(LoadChecker *checker) {
    const Open *open = &LAST(checker->open);
    const uint32_t sources = bits_count(open->has & (HAS_SRC | HAS_EXPR | HAS_CONTENT));
    if (open->has & HAS_SUBSTATE && is_named(open, "state scxml"))
        check_compound(checker, open);
    if (open->has & HAS_INITIAL_ATTRIBUTE && open->has & HAS_INITIAL_ELEMENT)
        FAULT(checker, ENGINE_W3C, "a state names its initial state twice");
    if (open->has & HAS_HISTORY && !(open->has & HAS_SUBSTATE))
        FAULT(checker, ENGINE_COMMONS, "a <history> has no states to remember");
    if (sources > 1 && is_named(open, "data script invoke content"))
        FAULT(checker, ENGINE_W3C, "<%s> gives its content in two ways", open->form->name);
    if (sources == 0 && is_named(open, "invoke"))
        FAULT(checker, ENGINE_PORTABLE, "<invoke> has nothing to invoke");
    if (open->has & HAS_EXPR && is_named(open, "content") && is_named(open - 1, "invoke"))
        FAULT(checker, ENGINE_PORTABLE, "the <content> of an <invoke> is an expression");
    checker->open.count--;
}
