/* The reader's state, shared by its parts: the files read*.c and resolve.c. */
#pragma once

#include "chart/load_faults.h"

typedef enum { FRAME_STATE, FRAME_TRANSITION, FRAME_INITIAL, FRAME_CONTENT, FRAME_SKIPPED } FrameKind;

/* An open element. */
typedef struct {
    uint8_t kind;    /* a FrameKind */
    uint8_t element; /* an ElementKind */
    uint8_t sink;
    bool is_data;    /* its text, and that of all inside it, is the user's own */
    bool is_payload; /* it is, or is inside, a <data>, <assign> or <content> */
    bool is_inline;  /* it is, or is inside, an inline chart */
    bool has_child;
    uint32_t index;         /* of the state or transition that it is or belongs to */
    const char *uri;        /* of a state */
    const Meaning *meaning; /* or NULL */
    uint32_t action;        /* that it is, or NONE */
    uint32_t last_transition, last_action;
    uint32_t content_start;     /* in the source */
    uint32_t stray_text_end;    /* in the sink */
    uint32_t marks[SINK_COUNT]; /* how long each sink was when the element opened */
} Frame;

typedef struct {
    uint32_t state;
    Atom value;
} LooseName;

typedef struct {
    const char *prefix, *uri;
    uint32_t depth; /* how many elements are open around the one that declares it */
} Binding;

typedef struct {
    Arena scratch;
    Chart *chart;
    Diagnostics *diagnostics;
    const char *chart_uri;
    const Meaning *of_transition;
    VEC(Frame) frames;
    Text sinks[SINK_COUNT]; /* stacks: each open element owns what lies above its mark */
    Text pending_text;
    VEC(XmlAttribute) attributes;
    VEC(const char *) root_namespaces;
    VEC(Binding) bindings; /* of the open elements, the innermost last */
    LoadChecker *load_checker;
    VEC(LooseName) loose_names; /* what unknown attributes and elements hold, which may be ids */
    VEC(LooseName) initial_ids; /* ids of <initial> elements, which editors write */
    char *store;                /* room for the texts of values */
    size_t store_left;
    uint32_t last_tag_end;
    bool has_inner_namespaces;
    uint32_t keep_comment_end; /* of a keep comment that the next state may claim; else 0 */
    uint32_t keep_comment_owner;
} Reader;

Frame *reader_push(Reader *reader, FrameKind kind, uint32_t index);
bool reader_is_layout(const Reader *reader, const XmlAttribute *attribute);
void reader_note_layout(Reader *reader, uint32_t offset);
void reader_mark_opaque(Reader *reader, uint32_t state);

/* For a value that is not understood, and so may enter the state that it names. */
void reader_note_loose_name(Reader *reader, const Frame *frame, Slice value);

void reader_settle_keep_comment(Reader *reader, uint32_t next_state, uint32_t next_offset);

/* False stops the reading. */
bool structure_open_root(Reader *reader, const XmlElement *element);
bool structure_open(Reader *reader, const XmlElement *element, ElementKind kind);

/* Interns what lies above `mark` in the sink, and takes it off. */
Atom reader_take(Reader *reader, Sink sink, uint32_t mark);

/* Adds to the sink the attributes that are neither in `known` nor layout data. */
void content_write_attributes(Reader *reader, Sink sink, const XmlElement *element, const char *known);

void content_begin(Reader *reader, const XmlElement *element, ElementKind kind, Sink sink);
void content_end(Reader *reader, const Frame *frame, Span end_tag);
/* `is_last` if the frame's end tag follows, rather than a child. */
void content_flush_text(Reader *reader, Frame *frame, uint32_t end, bool is_last);
/* What the namespace prefixes in a guard are bound to. */
Atom content_bindings(Reader *reader, Slice guard);
/* For a tag of several lines: keeps its values from being indented anew, and returns the element with a
 * FOLDED_BREAK for each line break in them. */
XmlElement content_keep_attribute_lines(Reader *reader, const XmlElement *element);
/* Adds to the sink, as an attribute, that the element is in another namespace than the one around it. */
void content_write_namespace(Reader *reader, Sink sink, const XmlElement *element);

/* The first two are for the element whose frame is on top. */
void actions_open(Reader *reader, const XmlElement *element);
void actions_add_attribute(Reader *reader, const XmlAttribute *attribute, Span tag);
void actions_add_text(Reader *reader, const Frame *frame, Slice text, Span place);
void actions_close(Reader *reader, const Frame *frame, Span end_tag);

/* Turns ids into states once all are known. */
void reader_resolve(Reader *reader);
