/* The reader's state, shared by its parts: the files read*.c and resolve.c. */
#pragma once

#include "chart/chart.h"
#include "chart/vocabulary.h"

typedef enum { FRAME_STATE, FRAME_TRANSITION, FRAME_INITIAL, FRAME_CONTENT, FRAME_SKIPPED } FrameKind;

/* An open element. */
typedef struct {
    uint8_t kind;    /* a FrameKind */
    uint8_t element; /* an ElementKind */
    uint8_t sink;
    bool is_data;    /* its text, and that of all inside it, is the user's own */
    uint32_t index;  /* of the state or transition that it is or belongs to */
    const char *uri; /* of a state */
    uint32_t last_transition;
    uint32_t content_start;     /* in the source */
    uint32_t stray_text_end;    /* in the sink */
    uint32_t marks[SINK_COUNT]; /* how long each sink was when the element opened */
} Frame;

typedef struct {
    uint32_t state;
    Atom value;
} LooseName;

typedef struct {
    Arena scratch;
    Chart *chart;
    Diagnostics *diagnostics;
    const char *chart_uri;
    VEC(Frame) frames;
    Text sinks[SINK_COUNT]; /* stacks: each open element owns what lies above its mark */
    Text pending_text;
    VEC(XmlAttribute) attributes;
    VEC(const char *) root_namespaces;
    VEC(LooseName) loose_names; /* values of unknown attributes, which may be ids */
    VEC(LooseName) initial_ids; /* ids of <initial> elements, which editors write */
    uint32_t last_tag_end;
    bool has_variables, has_inner_namespaces;
    uint32_t keep_comment_end; /* of a keep comment that the next state may claim; else 0 */
    uint32_t keep_comment_owner;
} Reader;

Frame *reader_push(Reader *reader, FrameKind kind, uint32_t index);
void reader_note_layout(Reader *reader, uint32_t offset);
void reader_mark_opaque(Reader *reader, uint32_t state);

void reader_settle_keep_comment(Reader *reader, uint32_t next_state, uint32_t next_offset);

/* False stops the reading. */
bool structure_open_root(Reader *reader, const XmlElement *element);
bool structure_open(Reader *reader, const XmlElement *element);

/* Interns what lies above `mark` in the sink, and takes it off. */
Atom reader_take(Reader *reader, Sink sink, uint32_t mark);

/* Adds to the sink the attributes that are neither in `known` nor layout data. */
void content_write_attributes(Reader *reader, Sink sink, const XmlElement *element, const char *known);

void content_begin(Reader *reader, const XmlElement *element, ElementKind kind, Sink sink);
void content_end(Reader *reader, const Frame *frame, Span end_tag);
void content_flush_text(Reader *reader, Frame *frame, uint32_t end);
/* For a tag of several lines: keeps its values from being indented anew, and returns the element with a
 * FOLDED_BREAK for each line break in them. */
XmlElement content_keep_attribute_lines(Reader *reader, const XmlElement *element);
/* Adds to the sink, as an attribute, that the element is in another namespace than the one around it. */
void content_write_namespace(Reader *reader, Sink sink, const XmlElement *element);

/* Turns ids into states once all are known. */
void reader_resolve(Reader *reader);
