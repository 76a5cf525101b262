/* What the files that build a chart's scene share. */
#pragma once

#include "draw/caption.h"
#include "draw/draw.h"

/* A caption on an arrow, and how many transitions it stands for. */
typedef struct {
    uint32_t arrow, line, link, count; /* `line` is NONE for an empty caption */
    bool is_whole;
} Tally;

typedef struct {
    uint32_t shown, left_out, last_link; /* of the captions whose state is not in the picture itself */
} ArrowTally;

typedef struct {
    Scene *scene;
    Arena *arena;
    const Subject *subject;
    const Cut *cut;
    const Chart *chart;
    uint32_t *box_of; /* by state: its box, or the folded one that hides it; NONE outside the picture */
    bool *is_hidden;  /* by state */
    uint32_t
        *first_include; /* by state: the box of an include that comes before all its substates, or NONE */
    bool joins_stubs;   /* one stub stands for all that is in one branch of the tree */
    Atoms *stub_names, *captions;
    Ids stubs;          /* by name, less one */
    VEC(Tally) tallies; /* by caption, less one */
    VEC(ArrowTally) arrow_tallies;
} Builder;

/* chart_text.c */

/* For a line in a box, and for a label. */
Room room_in_box(const Builder *b, const Box *box);
Room room_on_arrow(const Builder *b);
/* With marks for what the cut's detail leaves out. `marks` are those of its link. */
Caption caption_shown(const Builder *b, Caption caption, uint32_t marks, bool is_indirect);
/* Adds the state's actions and other content to its box, and all their text to `tooltip`. */
void add_behaviour(const Builder *b, uint32_t s, Text *tooltip);
/* Lists the data and scripts of the whole chart among the omissions, since no box has them. */
void note_top_level(const Builder *b);
/* As in "2."; empty if the transition has no rival. */
const char *turn_of(const Builder *b, uint32_t t);
/* Lists a transition of `chart` among the omissions. `lead` is as in a caption. */
void note_omitted(const Builder *b, const Chart *chart, const Transition *transition, const char *lead);
/* Puts the omissions of each state together, in the order of the text. */
void group_omissions(const Builder *b);

/* chart_boxes.c */

const char *title_for(const Builder *b, const char *id);
Site site_of(const Builder *b, Extent extent);

void add_boxes(const Builder *b);
/* Tells the reader what lies inside a folded box. */
void mark_inside(const Builder *b, uint32_t index, uint32_t marks);
/* The state's box, or a stub for it. */
uint32_t box_or_stub(Builder *b, uint32_t state);
uint32_t stub_for_unknown(Builder *b, Slice id);

/* chart_scene.c */

/* Whether it is internal, and leads nowhere outside its source. */
bool is_drawn_internal(const Builder *b, const Transition *transition);
Link link_for(const Builder *b, uint32_t t, uint32_t box);
/* A link from `link.box`. `is_indirect` ones show only events, since another sheet has the rest. Returns
 * whether all of the caption is shown. */
bool add_link(Builder *b, Link link, ArrowKind kind, const Ids *targets, Caption caption, bool is_indirect);
const char *link_tooltip(Arena *arena, const Chart *chart, const Transition *transition, Site site);

/* chart_lines.c */

/* What the states above `nearest`, and it too, pass on to the sheet. */
void add_inherited(const Builder *b, uint32_t nearest, uint32_t frame);
/* Returns, by transition, whether it is now a line and needs no arrow. */
const bool *add_shared(const Builder *b);

/* chart_ghosts.c */

void add_ghosts(Builder *b);
