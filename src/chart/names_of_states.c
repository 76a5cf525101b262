/* Where states are declared and targeted. The questions about them come from names_asked.c. */
#include "chart/indexer.h"

/* A target with a space is one id, if a state has that id. */
static void add_targets(Indexer *indexer, const Value *value) {
    const Chart *chart = indexer->chart;
    Slice rest = slice_trim(value->text);
    if (value->scope == NONE && chart_find_state(chart, atom_find(chart->atoms, rest)) != NONE &&
        rest.length) {
        index_add(indexer, value, rest, USE_TARGETED, USE_CERTAIN);
        return;
    }
    for (Slice id; (id = slice_next_token(&rest)).length;)
        index_add(indexer, value, id, USE_TARGETED, USE_CERTAIN);
}

/* The questions are in the order of the values too, so those of this value come next. */
static void copy_questions(Indexer *indexer, const Value *value) {
    const Names *questions = chart_questions(indexer->chart);
    for (; indexer->copied < questions->uses.count; indexer->copied++) {
        const Use *use = &questions->uses.at[indexer->copied];
        if (use->value != value)
            break;
        index_add_to(indexer, indexer->names, use_name(questions, use), *use);
    }
}

void index_states(Indexer *indexer, const Value *value) {
    const bool is_own = value->action == NONE || value->scope != NONE;
    if (value->role == VALUE_STATE && is_own && slice_trim(value->text).length)
        index_add(indexer, value, slice_trim(value->text), USE_DECLARED, USE_CERTAIN);
    else if (value->role == VALUE_TARGETS)
        add_targets(indexer, value);
    copy_questions(indexer, value);
}
