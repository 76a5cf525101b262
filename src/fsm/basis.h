/* The modular decomposition: the basis modules, ordered by inclusion, with their contracted forms. */
#pragma once

#include "fsm/machine.h"

/* Nodes below `state_count` are the states. The rest are the basis modules, smaller ones first. */
typedef struct {
    uint32_t entrance, size;
    Ids children; /* the largest nodes inside it; they may overlap */
    Ids parents;
} BasisNode;

typedef struct {
    uint32_t state_count;
    VEC(BasisNode) nodes;
} Decomposition;

/* The machine must be accessible. False if that took more than `work_limit` steps, a step per member tried.
 */
bool decompose_machine(Arena *arena, const Machine *machine, uint64_t work_limit, Decomposition *result);

/* A node's states, in rising order. */
Ids basis_members(Arena *arena, const Decomposition *decomposition, uint32_t node);

/* A module with its largest proper thin modules contracted to blocks. */
typedef struct {
    VEC(Ids) blocks; /* states in rising order; the entrance's block is first */
    VEC(Arc) arcs;   /* between blocks; `label` is the index of one of the machine's arcs behind it */
} ContractedForm;

ContractedForm contracted_form(Arena *arena, const Machine *machine, const Decomposition *decomposition,
                               uint32_t node);
