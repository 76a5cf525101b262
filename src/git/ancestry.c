/* Several commits are joined one by one, as git does it:
 *
 *     join(A, B, C) = merge(join(the bases of C and the others), join(A, B), C) */
#include "git/ancestry.h"

/* Bases that cross again and again double the work each time. */
enum { MOST_MERGES = 64 };

typedef VEC(const char *) Commits;

typedef struct {
    Arena *arena;
    WorkTree tree;
    Ancestry ancestry;
    uint32_t merges;
    const char *fault;
} Search;

/* The hashes that git prints; none if it fails. */
static Commits ask(const Search *s, const char *const *arguments) {
    Commits commits = {0};
    Slice rest = {"", 0};
    if (git_run(s->arena, s->tree, arguments, &rest))
        return commits;
    for (Slice hash; (hash = slice_next_token(&rest)).length;)
        PUSH(s->arena, commits, arena_printf(s->arena, "%.*s", SHOW(hash)));
    return commits;
}

static bool is_shallow(const Search *s) {
    const Commits answer = ask(s, (const char *[]){"rev-parse", "--is-shallow-repository", NULL});
    return answer.count == 0 || strcmp(answer.at[0], "false") != 0;
}

/* Where the last of them parts from the merge of the others. */
static Commits bases_of(Search *s, Commits commits) {
    Commits words = {0};
    PUSH(s->arena, words, "merge-base");
    PUSH(s->arena, words, "--all");
    for (uint32_t i = commits.count; i-- > 0;)
        PUSH(s->arena, words, commits.at[i]);
    PUSH(s->arena, words, NULL);
    const Commits bases = ask(s, words.at);
    if (bases.count == 0 && is_shallow(s))
        s->fault = "this clone lacks the history back to where the branches part";
    return bases;
}

static uint32_t join(Search *s, Commits commits) {
    Ancestor joined = {.commit = commits.count == 1 ? commits.at[0] : NULL};
    if (commits.count > 1 && ++s->merges > MOST_MERGES)
        s->fault = "the merge cannot be checked, since it has too many parents and bases";
    if (commits.count > 1 && !s->fault) {
        joined.is_merge = true;
        joined.base = join(s, bases_of(s, commits));
        joined.ours = join(s, (Commits){commits.at, commits.count - 1, 0});
        joined.theirs = join(s, (Commits){&LAST(commits), 1, 0});
    }
    PUSH(s->arena, s->ancestry, joined);
    return s->ancestry.count - 1;
}

const char *ancestry_find(Arena *arena, WorkTree tree, const char *revision, Ancestry *ancestry) {
    Search s = {.arena = arena, .tree = tree};
    Slice hash = {"", 0};
    const char *fault = git_run(
        arena, tree, (const char *[]){"rev-parse", "--verify", "--end-of-options", revision, NULL}, &hash);
    if (fault)
        return arena_printf(arena, "there is no revision '%s'; %s", revision, fault);
    const Commits parents =
        ask(&s, (const char *[]){"rev-parse", arena_printf(arena, "%.*s^@", SHOW(slice_trim(hash))), NULL});
    if (parents.count < 2)
        return arena_printf(arena, "'%s' is no merge commit, or this clone lacks its history", revision);
    join(&s, parents);
    *ancestry = s.ancestry;
    return s.fault;
}
