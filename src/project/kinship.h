/* Charts that include each other, and so end up as one. */
#pragma once

#include "includes/assembly.h"
#include "project/project.h"

typedef VEC(Source *) Texts;

typedef struct {
    Inclusion inclusion;
    Texts *family; /* the text of each member, which its job replaces by what it has become; NULL if there are
                      none */
    uint32_t member; /* which of them it is */
} Kinship;

/* Of all members but the chart itself, and the files that are opened with it. */
Slice kinship_other_text(Arena *arena, const Kinship *kinship, const Assembly *assembly);
/* The same, file by file. */
Texts kinship_others(Arena *arena, const Kinship *kinship, const Assembly *assembly);
/* So that the charts after it get other new ids. */
void kinship_note_result(Arena *lasting, const Kinship *kinship, Slice text);

/* One for each of `project->charts`. */
const Kinship *kinships_find(const Project *project);
