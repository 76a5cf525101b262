/* Reading with libxml2's tree. An unknown element with a target counts as a guarded transition. */
#include "interpreter/document.h"

#include <ctype.h>
#include <libxml/parser.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_CODE = 4096 };

static void *own(Document *d, void *memory) {
    if ((d->allocation_count & (d->allocation_count - 1)) == 0) {
        void **more = realloc(d->allocations, (2 * d->allocation_count + 1) * sizeof(void *));
        if (!more)
            abort();
        d->allocations = more;
    }
    return d->allocations[d->allocation_count++] = memory;
}

void *document_alloc(Document *d, int count, size_t size) {
    return own(d, calloc(count + 1, size));
}

void document_free(Document *d) {
    if (!d)
        return;
    for (int i = 0; i < d->allocation_count; i++)
        free(d->allocations[i]);
    free(d->allocations);
    xmlFreeDoc(d->xml);
    free(d);
}

unsigned digest_add(unsigned digest, unsigned value) {
    digest = (digest ^ value) * 2654435761U;
    return (digest ^ digest >> 15U) + 1;
}

static unsigned digest_of(const Document *d, const char *text) {
    unsigned digest = 1;
    while (*text) {
        const bool is_renamed = d->new_name && strncmp(text, d->new_name, strlen(d->new_name)) == 0;
        const char *piece = is_renamed ? d->old_name : text;
        for (size_t i = 0; i < (is_renamed ? strlen(piece) : 1); i++)
            digest = isspace((unsigned char)piece[i]) ? digest : digest_add(digest, (unsigned char)piece[i]);
        text += is_renamed ? strlen(d->new_name) : 1;
    }
    return digest;
}

static bool is(const xmlNode *node, const char *name) {
    return node->type == XML_ELEMENT_NODE && strcmp((const char *)node->name, name) == 0;
}

static char *attribute(const xmlNode *node, const char *name) {
    for (const xmlAttr *a = node->type == XML_ELEMENT_NODE ? node->properties : NULL; a; a = a->next)
        if (strcmp((const char *)a->name, name) == 0)
            return a->children ? (char *)a->children->content : "";
    return NULL;
}

static bool is_node(const xmlNode *node) {
    return is(node, "state") || is(node, "parallel") || is(node, "final") || is(node, "history");
}

static bool is_edge(const xmlNode *node) {
    return is(node, "transition") || (attribute(node, "target") && !is(node, "send")) || is(node, "go");
}

static int find_node(const Document *d, const char *id, size_t length) {
    for (int n = 1; n < d->node_count; n++)
        if (d->nodes[n].id && strncmp(d->nodes[n].id, id, length) == 0 && !d->nodes[n].id[length])
            return n;
    return -1;
}

static void append(char *text, const xmlChar *more) {
    const size_t length = strlen(text);
    snprintf(text + length, LONGEST_CODE - length, " %s", (const char *)more);
}

static void spell_out(const xmlNode *node, char *text) {
    if (node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE)
        append(text, node->content);
    if (node->type != XML_ELEMENT_NODE)
        return;
    append(text, node->name);
    for (const xmlAttr *a = node->properties; a; a = a->next)
        if (a->children && !a->ns)
            append(text, a->children->content);
    for (const xmlNode *child = node->children; child; child = child->next)
        spell_out(child, text);
}

/* As `In('a')`, `inState("a")` and `In<state_a>()` do. */
static bool names(const char *text, const char *id) {
    for (const char *at = text; *id && (at = strstr(at, id)); at++)
        if (at > text && strchr("'\"_", at[-1]) && at[strlen(id)] && strchr("'\">", at[strlen(id)]))
            return strstr(text, "In") || strstr(text, "inState");
    return false;
}

static bool is_original(const Document *d, const DocumentNode *node) {
    for (int n = 1; n < d->original->node_count; n++)
        if (d->original->nodes[n].name == node->name)
            return true;
    return false;
}

/* Which variables and which base address it sees depends on the state that it stands on. */
static unsigned context_digest(const Document *d, int node, const char *text, bool is_action) {
    for (; node > 0; node = d->nodes[node].parent) {
        const xmlNode *element = d->nodes[node].element;
        if (is_action && attribute(element, "base") && strstr(text, ".js"))
            return digest_of(d, attribute(element, "base"));
        for (const xmlNode *model = element->children; model; model = model->next)
            for (const xmlNode *data = is(model, "datamodel") ? model->children : NULL; data;
                 data = data->next)
                if (attribute(data, "id") && strcmp(attribute(data, "id"), "own") == 0 &&
                    strstr(text, "own "))
                    return d->nodes[node].name;
    }
    return 0;
}

static Code code_of(Document *d, const char *text) {
    Code code = {.digest = digest_of(d, text)};
    if (!strstr(text, "In") && !strstr(text, "inState"))
        return code;
    const char *call = strstr(text, "In(");
    const bool is_computed = call && (!strchr("'\"", call[3]) || strchr(call, '+'));
    code.asked = document_alloc(d, d->node_count, sizeof(int));
    for (int n = 1; n < d->node_count; n++)
        if (d->nodes[n].id && (names(text, d->nodes[n].id) || (is_computed && is_original(d, &d->nodes[n]))))
            code.asked[code.asked_count++] = n;
    return code;
}

static void add_code(Document *d, Block *block, const xmlNode *element, int node) {
    char text[LONGEST_CODE];
    text[0] = '\0';
    spell_out(element, text);
    Code *more = document_alloc(d, block->count + 1, sizeof(Code));
    for (int i = 0; i < block->count; i++)
        more[i] = block->at[i];
    block->at = more;

    Code *code = &block->at[block->count++];
    *code = code_of(d, text);
    code->context = context_digest(d, node, text, true);
    code->raises = is(element, "raise") ? attribute(element, "event") : NULL;
}

static void add_actions(Document *d, Block *block, const xmlNode *parent, int node) {
    for (const xmlNode *child = parent->children; child; child = child->next)
        if (child->type == XML_ELEMENT_NODE && !is(child, "editorinfo") && !is(child, "target"))
            add_code(d, block, child, node);
}

static void set_targets(Document *d, Edge *edge, const char *ids) {
    edge->targets = document_alloc(d, ids ? (int)strlen(ids) : 0, sizeof(int));
    const bool is_one_id = ids && find_node(d, ids, strlen(ids)) > 0;
    for (size_t length = 0; ids && *(ids += strspn(ids, " ")); ids += length) {
        length = is_one_id ? strlen(ids) : strcspn(ids, " ");
        if (find_node(d, ids, length) > 0)
            edge->targets[edge->target_count++] = find_node(d, ids, length);
    }
}

static Edge edge_of(Document *d, const xmlNode *element, int source) {
    const char *type = attribute(element, "type");
    Edge edge = {.source = source,
                 .events = attribute(element, "event"),
                 .is_internal = type && strcmp(type, "internal") == 0};
    const char *targets = attribute(element, attribute(element, "target") ? "target" : "next");
    for (const xmlNode *child = element->children; child; child = child->next)
        targets = is(child, "target") ? attribute(child, "next") : targets;
    set_targets(d, &edge, targets);

    const char *guard = attribute(element, "cond");
    if (!guard && (!is(element, "transition") || attribute(element, "delay")))
        guard = "unknown";
    if (guard) {
        edge.guard = code_of(d, guard);
        edge.guard.context = context_digest(d, source, guard, false);
    }
    add_actions(d, &edge.actions, element, source);
    return edge;
}

static void read_parts(Document *d, int n) {
    DocumentNode *node = &d->nodes[n];
    node->first_edge = d->edge_count;
    node->initial.source = n;
    set_targets(d, &node->initial,
                attribute(node->element, attribute(node->element, "initial") ? "initial" : "initialstate"));
    for (const xmlNode *child = node->element->children; child; child = child->next) {
        if (is(child, "onentry") || is(child, "onexit"))
            add_actions(d, is(child, "onentry") ? &node->on_entry : &node->on_exit, child, n);
        else if (is(child, "invoke"))
            add_code(d, &node->invokes, child, n);
        else if (is_edge(child) && !is_node(child))
            d->edges[d->edge_count++] = edge_of(d, child, n);
        for (const xmlNode *inner = is(child, "initial") ? child->children : NULL; inner; inner = inner->next)
            if (is(inner, "transition"))
                node->initial = edge_of(d, inner, n);
    }
    node->edge_count = d->edge_count - node->first_edge;
}

static void read_data(Document *d, const xmlNode *parent) {
    for (const xmlNode *child = parent->children; child; child = child->next) {
        if (is_node(child) || is(child, "datamodel"))
            read_data(d, child);
        if (!is(child, "data"))
            continue;
        const char *value = attribute(child, "expr");
        if (value && value[strspn(value, "0123456789")]) {
            add_code(d, &d->data, child, 0);
            d->data.at[d->data.count - 1].digest += d->data_seen;
        }
        d->data_seen++;
    }
}

static int count_elements(const xmlNode *parent) {
    int count = 1;
    for (const xmlNode *child = parent->children; child; child = child->next)
        count += child->type == XML_ELEMENT_NODE ? count_elements(child) : 0;
    return count;
}

static void read_nodes(Document *d, const xmlNode *element, int parent) {
    const int n = d->node_count++;
    const char *type = attribute(element, "type");
    char *id = parent < 0 ? NULL : attribute(element, "id");
    d->nodes[n] = (DocumentNode){.id = id,
                                 .name = digest_of(d, id ? id : ""),
                                 .kind = is(element, "parallel")  ? NODE_PARALLEL
                                         : is(element, "final")   ? NODE_FINAL
                                         : is(element, "history") ? NODE_HISTORY
                                                                  : NODE_STATE,
                                 .is_deep = type && strcmp(type, "deep") == 0,
                                 .parent = parent,
                                 .depth = parent < 0 ? 0 : d->nodes[parent].depth + 1,
                                 .element = element};
    for (const xmlNode *child = element->children; child; child = child->next) {
        d->nodes[n].has_substates |= is_node(child) && !is(child, "history");
        if (is_node(child))
            read_nodes(d, child, n);
    }
    d->nodes[n].last = d->node_count - 1;
}

Document *document_read(const char *bytes, int length, const Document *original, const char *old_name,
                        const char *new_name) {
    xmlDoc *xml = xmlReadMemory(bytes, length, NULL, NULL,
                                XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING |
                                    XML_PARSE_NOBLANKS | XML_PARSE_HUGE);
    Document *d = xml ? calloc(1, sizeof *d) : NULL;
    if (!d)
        return NULL;
    *d = (Document){
        .xml = xml, .original = original ? original : d, .old_name = old_name, .new_name = new_name};
    const int count = count_elements(xmlDocGetRootElement(xml));
    d->nodes = document_alloc(d, count, sizeof(DocumentNode));
    d->edges = document_alloc(d, count, sizeof(Edge));
    read_nodes(d, xmlDocGetRootElement(xml), -1);
    for (int n = 0; n < d->node_count; n++)
        read_parts(d, n);
    read_data(d, xmlDocGetRootElement(xml));
    return d;
}
