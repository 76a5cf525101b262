/* Checking elements and attributes. libxml2 is given each element alone with its attributes, under its chain
 * of parents: its validator stops at the first fault, and slows down badly on long rows of siblings. */
#include "base/guess.h"
#include "chart/tag.h"
#include "chart/vocabulary.h"
#include "lint/constraints.h"
#include "lint/schema.h"

typedef struct {
    const ElementRule *rule; /* NULL where nothing is checked */
    uint32_t start;
    LintRules waived;
    bool is_inline_chart, has_stray_text;
    Seen seen; /* if it has a rule */
    /* Of the chart that it is in. */
    uint32_t root; /* its position among the open elements */
    bool has_null_model;
} Open;

typedef struct {
    Linter *linter;
    const Schema *schema;
    const char *chart_uri;
    VEC(Open) open;
    uint32_t root; /* where in `open` the current chart starts */
    Text profile;
    Span last_closed;
    uint32_t position;
    Waiver pending; /* from a comment that the next element may claim */
} Checker;

static const AttributeRule *attribute_rule(const ElementRule *rule, const char *name) {
    FOR_EACH (const AttributeRule, attribute, rule->attributes)
        if (attribute->name[0] == name[0] && strcmp(attribute->name, name) == 0)
            return attribute;
    return NULL;
}

static xmlNode *add_node(xmlDoc *document, xmlNode *parent, const char *name) {
    xmlNode *node = xmlNewDocNode(document, parent ? parent->ns : NULL, BAD_CAST name, NULL);
    if (!document || !node)
        die_out_of_memory();
    if (parent) {
        xmlAddChild(parent, node);
    } else {
        xmlSetNs(node, xmlNewNs(node, BAD_CAST SCXML_NAMESPACE, NULL));
        xmlDocSetRootElement(document, node);
    }
    return node;
}

/* The parents have been judged already, so they get just the attributes that they need. */
static bool libxml2_accepts(const Checker *checker, const XmlElement *element) {
    xmlDoc *document = xmlNewDoc(BAD_CAST "1.0");
    xmlNode *node = NULL;
    for (uint32_t i = checker->root; i < checker->open.count; i++) {
        const Open *open = &checker->open.at[i];
        node = add_node(document, node, open->rule->name);
        FOR_EACH (const AttributeRule, attribute, open->rule->attributes)
            if (attribute->is_required)
                xmlNewProp(node, BAD_CAST attribute->name, BAD_CAST attribute->values);
    }
    node = add_node(document, node, element->name);
    for (const XmlAttribute *attribute = element->attributes;
         attribute < element->attributes + element->attribute_count; attribute++)
        if (!attribute->uri)
            xmlNewProp(node, BAD_CAST attribute->name,
                       BAD_CAST arena_printf(checker->linter->scratch, "%.*s", SHOW(attribute->value)));
    const bool is_valid = schema_accepts(document);
    xmlFreeDoc(document);
    return is_valid;
}

/* A chart has few profiles: a parent, a name, attribute names, and those values that the schema restricts. */
static bool is_valid(Checker *checker, const XmlElement *element, const ElementRule *rule) {
    Text *profile = &checker->profile;
    profile->length = 0;
    text_put(profile, checker->open.count > checker->root ? LAST(checker->open).rule->name : "");
    text_char(profile, '<');
    text_put(profile, element->name);
    for (const XmlAttribute *attribute = element->attributes;
         attribute < element->attributes + element->attribute_count; attribute++) {
        const AttributeRule *known = rule && !attribute->uri ? attribute_rule(rule, attribute->name) : NULL;
        text_char(profile, '\1');
        text_put(profile, attribute->uri ? "" : attribute->name);
        text_char(profile, '=');
        text_add(profile, known && *known->values ? attribute->value : slice_of(""));
    }
    ProfileVerdict *verdict = schema_verdict_on(text_slice(profile));
    if (*verdict == PROFILE_UNSEEN)
        *verdict = libxml2_accepts(checker, element) ? PROFILE_ACCEPTED : PROFILE_REFUSED;
    return *verdict == PROFILE_ACCEPTED;
}

/* False if the element may stand here. */
static bool explain_place(const Checker *checker, const XmlElement *element, const ElementRule *rule) {
    if (checker->open.count == checker->root)
        return false;
    const ElementRule *parent = LAST(checker->open).rule;
    Guess guess = {slice_of(element->name), NULL, 0};
    FOR_EACH (const char *const, child, parent->children) {
        if (strcmp(*child, element->name) == 0)
            return false;
        guess_consider(&guess, *child);
    }
    if (rule)
        lint_error(checker->linter, "misplaced-element", element->tag.start, "<%s> cannot stand in <%s>",
                   element->name, parent->name);
    else
        lint_error(checker->linter, "unknown-element", element->tag.start, "SCXML has no element <%s>%s",
                   element->name, guess_hint(checker->linter->scratch, &guess, "<", ">"));
    return true;
}

static void explain_attribute(const Checker *checker, const XmlElement *element, const ElementRule *rule,
                              const XmlAttribute *attribute) {
    const uint32_t offset = element->from_entity ? element->tag.start
                                                 : tag_attribute_offset(checker->linter->chart->source->text,
                                                                        element->tag.start, attribute->name);
    const AttributeRule *known = attribute_rule(rule, attribute->name);
    Guess guess = {slice_of(attribute->name), NULL, 0};
    FOR_EACH (const AttributeRule, other, rule->attributes)
        if (!xml_attribute(element, other->name))
            guess_consider(&guess, other->name);
    if (!known)
        lint_error(checker->linter, "unknown-attribute", offset, "<%s> has no attribute '%s'%s", rule->name,
                   attribute->name, guess_hint(checker->linter->scratch, &guess, "'", "'"));
    else if (*known->values && !word_in_list(slice_trim(attribute->value), known->values))
        lint_error(checker->linter, "invalid-value", offset, "'%s' cannot be '%.*s'; allowed: %s",
                   attribute->name, SHOW(attribute->value), known->values);
}

static bool is_of_dialect(const Checker *checker, const char *element, const char *attribute) {
    const LintDialect *dialect = checker->linter->dialect;
    return dialect && dialect_lists(checker->linter->scratch,
                                    attribute ? dialect->attributes : dialect->elements, element, attribute);
}

static bool is_excused(const Checker *checker, const char *element, const char *attribute) {
    const LintDialect *dialect = checker->linter->dialect;
    return dialect && dialect_lists(checker->linter->scratch, dialect->excused, element, attribute);
}

/* Returns the rule by which the element's content is to be checked. */
static const ElementRule *check_element(Checker *checker, const XmlElement *element) {
    const ElementRule *rule = schema_element(checker->schema, element->name);
    if ((!rule && is_of_dialect(checker, element->name, NULL)) || is_valid(checker, element, rule))
        return rule;
    if (explain_place(checker, element, rule) || !rule)
        return NULL;
    for (uint32_t i = 0; i < element->attribute_count; i++)
        if (!element->attributes[i].uri &&
            !is_of_dialect(checker, element->name, element->attributes[i].name))
            explain_attribute(checker, element, rule, &element->attributes[i]);
    FOR_EACH (const AttributeRule, attribute, rule->attributes)
        if (attribute->is_required && !xml_attribute(element, attribute->name) &&
            !is_excused(checker, element->name, attribute->name))
            lint_error(checker->linter, "missing-attribute", element->tag.start,
                       "<%s> needs the attribute '%s'", rule->name, attribute->name);
    return rule;
}

static bool only_space_between(const Checker *checker, uint32_t start, uint32_t end) {
    return start <= end &&
           slice_trim(source_slice(checker->linter->chart->source, (Span){start, end})).length == 0;
}

/* A comment that no element claims holds for the element that it is in; outside the root, for the file. */
static void settle_pending(Checker *checker) {
    if (checker->open.count)
        LAST(checker->open).waived |= checker->pending.rules;
    else if (checker->pending.rules)
        PUSH(checker->linter->scratch, checker->linter->waivers, (Waiver){{0, NONE}, checker->pending.rules});
    checker->pending.rules = 0;
}

static void check_prefixes(Linter *linter, const XmlElement *element) {
    if (element->uri && strcmp(element->uri, "?") == 0)
        lint_error(linter, "undeclared-prefix", element->tag.start,
                   "the prefix of <%s> is not declared by any xmlns", element->name);
    for (uint32_t i = 0; i < element->attribute_count; i++)
        if (element->attributes[i].uri && strcmp(element->attributes[i].uri, "?") == 0)
            lint_error(linter, "undeclared-prefix", element->tag.start,
                       "the prefix of the attribute '%s' is not declared by any xmlns",
                       element->attributes[i].name);
}

/* Whether the innermost open element is the <content> of an <invoke>. */
static bool is_in_invoked_content(const Checker *checker) {
    const Open *content = &LAST(checker->open);
    return content->rule && strcmp(content->rule->name, "content") == 0 &&
           strcmp(content[-1].rule->name, "invoke") == 0;
}

static void enter_chart_of(Checker *checker, const Open *open) {
    checker->root = open->root;
    checker->linter->has_null_model = open->has_null_model;
    checker->linter->inline_start = open->root == 0                    ? 0
                                    : open->root < checker->open.count ? checker->open.at[open->root].start
                                                                       : open->start;
}

/* Fills in the rule, and what goes with it. */
static void check_open(Checker *checker, const XmlElement *element, Open *open) {
    Open *parent = checker->open.count ? &LAST(checker->open) : NULL;
    const ElementKind kind = element_kind(element, checker->chart_uri);
    const bool is_root =
        !parent || (open->is_inline_chart && kind < ELEMENT_FOREIGN && is_in_invoked_content(checker));
    const Slice *model = is_root ? xml_attribute(element, "datamodel") : NULL;
    open->root = is_root ? checker->open.count : parent->root;
    open->has_null_model = is_root ? model && slice_is(*model, "null") : parent->has_null_model;
    enter_chart_of(checker, open);
    if (parent)
        parent->seen.has_content |= kind != ELEMENT_LAYOUT;

    const bool is_foreign = kind >= ELEMENT_FOREIGN || (checker->chart_uri && !element->uri);
    if (is_foreign && kind < ELEMENT_UNKNOWN && parent && parent->rule && !parent->rule->takes_anything)
        lint_error(checker->linter, "namespace", element->tag.start,
                   "this <%s> is in no namespace, so Qt ignores it, while SCION does not", element->name);
    if (is_root || (parent->rule && !parent->rule->takes_anything && !is_foreign))
        open->rule = check_element(checker, element);
    if (open->rule)
        open->seen = constraints_open(checker->linter, element, is_root ? NULL : &parent->seen);
}

static bool on_open(void *context, const XmlElement *element) {
    Checker *checker = context;
    Open open = {.start = element->tag.start,
                 .is_inline_chart = checker->open.count && strcmp(element->name, "scxml") == 0};
    if (checker->open.count && only_space_between(checker, checker->pending.span.end, open.start)) {
        open.waived = checker->pending.rules;
        checker->pending.rules = 0;
    }
    settle_pending(checker);
    if (checker->open.count == 0 && !checker->linter->chart->is_prestandard &&
        !(element->uri && strcmp(element->uri, SCXML_NAMESPACE) == 0))
        lint_error(checker->linter, "namespace", open.start,
                   "the root is not in the namespace " SCXML_NAMESPACE);
    if (checker->open.count == 0)
        checker->chart_uri = element->uri;
    check_prefixes(checker->linter, element);
    check_open(checker, element, &open);
    checker->position = element->tag.end;
    PUSH(checker->linter->scratch, checker->open, open);
    return true;
}

static void on_close(void *context, Span end_tag) {
    Checker *checker = context;
    Linter *linter = checker->linter;
    settle_pending(checker);
    const Open open = POP(checker->open);
    checker->last_closed = (Span){open.start, end_tag.end};
    checker->position = end_tag.end;
    if (open.rule)
        constraints_close(linter, &open.seen);
    if (open.waived)
        PUSH(linter->scratch, linter->waivers, (Waiver){checker->last_closed, open.waived});
    if (open.is_inline_chart)
        PUSH(linter->scratch, linter->inline_charts, checker->last_closed);
}

static void on_text(void *context, Slice text) {
    Checker *checker = context;
    Open *open = checker->open.count ? &LAST(checker->open) : NULL;
    if (open)
        open->seen.has_content |= slice_trim(text).length > 0;
    if (!open || !open->rule || open->rule->takes_text || open->has_stray_text ||
        slice_trim(text).length == 0)
        return;
    open->has_stray_text = true;
    const Slice source = checker->linter->chart->source->text;
    lint_error(checker->linter, "stray-text",
               (uint32_t)(slice_trim(slice_from(source, checker->position)).at - source.at),
               "<%s> cannot hold text", open->rule->name);
}

static void on_remark(void *context, Span span, bool is_comment) {
    Checker *checker = context;
    Linter *linter = checker->linter;
    Source *source = linter->chart->source;
    Slice directive = is_comment ? comment_directive(source_slice(source, span)) : slice_of("");
    const bool follows_pending = only_space_between(checker, checker->pending.span.end, span.start);
    checker->position = span.end;
    if (!follows_pending)
        settle_pending(checker);
    checker->pending.span = span;
    if (directive.length == 0 || slice_is(directive, "keep"))
        return;
    LintRules rules = 0;
    const char *fault = "after 'scxml-refactor:', write 'keep' or 'disable=RULE,...'";
    if (slice_starts_with(directive, slice_of("disable=")) ||
        slice_starts_with(directive, slice_of("disable ")))
        fault = lint_parse_rules(linter->scratch, slice_from(directive, strlen("disable=")), &rules);
    if (fault)
        lint_warning(linter, "bad-directive", span.start, "%s", fault);
    if (checker->last_closed.end > source_line(source, span.start).start &&
        only_space_between(checker, checker->last_closed.end, span.start))
        PUSH(linter->scratch, linter->waivers, (Waiver){checker->last_closed, rules});
    else
        checker->pending.rules |= rules;
}

void lint_structure(Linter *linter) {
    static const XmlHandlers handlers = {on_open, on_close, on_text, on_remark};
    Checker checker = {.linter = linter, .schema = schema_get(), .profile = {.arena = linter->scratch}};
    xml_scan_again(linter->chart->source, &handlers, &checker);
    settle_pending(&checker);
}
