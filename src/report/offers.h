/* Groups and folds that a person may want, one at a time. Each has been carried out and proved. */
#pragma once

#include "pipeline/rewrite.h"

typedef enum { OFFER_GROUP, OFFER_FOLD } OfferKind;

typedef struct {
    OfferKind kind;
    const char *name; /* for the new group; or of the state whose actions would be folded */
    Ids members;      /* of a group, as atoms */
    const char *reason;
    const char *gain;
    bool is_made_unasked; /* by --readable */
    const Chart *after;
} Offer;

typedef struct Adviser Adviser;

/* Of the options it takes the engine, the width and the related text. */
Adviser *adviser_new(Arena *arena, const Chart *chart, const RewriteOptions *options);

/* The best offer of this kind that has not been made yet; false if there is none. */
bool adviser_next(Adviser *adviser, OfferKind kind, Offer *offer);
/* An offer has been taken, with this result. Those that are left now apply to it. */
void adviser_go_on(Adviser *adviser, const Chart *after);
/* Looks again for groups, which may now hold the new ones or lie inside them. */
void adviser_look_again(Adviser *adviser);

/* What takes the offer. A group gets `name`. */
Command offer_command(Arena *arena, const Offer *offer, const char *name);
/* The line of `chart` that the offer is about. That may be an earlier version than the offer was made for. */
uint32_t offer_line(const Offer *offer, const Chart *chart);
