/* Which charts of a folder invoke which. */
#include "project/invocations.h"
#include "unit/suites.h"

#include <ftw.h>
#include <stdlib.h>

#define XMLNS "xmlns='http://www.w3.org/2005/07/scxml' xmlns:xi='http://www.w3.org/2001/XInclude'"

static const char *folder; /* with its final slash */

static void make_folder(void) {
    char name[] = "/tmp/scxml-refactor-test-XXXXXX";
    ck_assert_ptr_nonnull(mkdtemp(name));
    folder = path_absolute(&arena, arena_printf(&arena, "%s/", name));
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static void remove_folder(void) {
    nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static const char *path_of(const char *name) {
    return arena_printf(&arena, "%s%s", folder, name);
}

static void write_file(const char *name, const char *text) {
    const char *path = path_of(name);
    StagedFile staged;
    ck_assert_int_eq(folder_make(&arena, arena_printf(&arena, "%.*s", SHOW(path_folder(path)))), 0);
    ck_assert_int_eq(file_stage(&arena, path, slice_of(text), &staged), 0);
    ck_assert_int_eq(file_commit(&staged), 0);
}

static void write_chart(const char *name, const char *content) {
    write_file(name, arena_printf(&arena, "<scxml " XMLNS "><state id='a'>%s</state></scxml>", content));
}

static Project *project_of(const char *name) {
    static const Paths none = {0};
    Configs *configs = NEW(&arena, Configs, 1);
    Excludes *excludes = NEW(&arena, Excludes, 1);
    *configs = (Configs){.arena = &arena};
    *excludes = (Excludes){&arena, &none, &none, &none, configs};
    Paths charts = {0};
    PUSH(&arena, charts, path_of(name));
    return project_find(&arena, &charts, excludes);
}

static const char *names(Paths paths) {
    Text text = {.arena = &arena};
    FOR_EACH (const char *const, path, paths)
        text_printf(&text, "%s%s", text.length ? " " : "", *path + strlen(folder));
    return text_string(&text);
}

START_TEST(each_way_to_name_a_chart_makes_an_invoker) {
    write_chart("child.scxml", "");
    write_chart("a.scxml", "<invoke src='child.scxml'/><invoke src='./child.scxml'/>");
    write_chart("b.scxml", "<invoke src='file:ch%69ld.scxml'/>");
    write_chart("c.scxml", "<invoke src='qrc:child.scxml'/>");
    write_chart("d.scxml", "<invoke><content><scxml><state><invoke src='child.scxml'/></state></scxml>"
                           "</content></invoke>");
    write_chart("e.scxml", "<xi:include href='sub/part.xml'/>");
    write_file("sub/part.xml", "<state " XMLNS "><invoke src='../child.scxml'/></state>");
    write_chart("f.scxml", "<invoke><content><xi:include href='child.scxml'/></content></invoke>");
    write_chart("sub/child.scxml", "");
    write_chart("sub/other.scxml", "<invoke src='child.scxml'/><!-- <invoke src='../child.scxml'/> -->");
    Project *project = project_of("child.scxml");
    ck_assert_ptr_null(project->invocations);
    const Invocations found = invocations_of(&arena, project, path_of("child.scxml"));
    ck_assert_str_eq(names(found.invokers), "a.scxml b.scxml c.scxml d.scxml e.scxml f.scxml");
    ck_assert_str_eq(names(found.invoked), "");
    ck_assert_str_eq(names(found.untold), "");
    ck_assert_str_eq(names(invocations_of(&arena, project, path_of("sub/../c.scxml")).invoked),
                     "child.scxml sub/child.scxml");
}
END_TEST

START_TEST(a_computed_chart_cannot_be_told) {
    write_chart("a.scxml", "<invoke srcexpr='x'/><invoke srcexpr='y'/>");
    write_chart("b.scxml", "<invoke><content expr='x'/></invoke>");
    write_chart("c.scxml", "<invoke src='a.scxml'/><onentry><send><content expr='x'/></send></onentry>");
    ck_assert_str_eq(names(invocations_of(&arena, project_of("c.scxml"), path_of("c.scxml")).untold),
                     "a.scxml b.scxml");
}
END_TEST

START_TEST(an_address_resolves_to_one_file_or_to_none) {
    write_chart("a.scxml", "");
    write_chart("twice.scxml", "");
    write_chart("sub/twice.scxml", "");
    write_chart("sub/once.scxml", "");
    const Project *project = project_of("a.scxml");
    const char *chart = path_of("a.scxml");
    const Site site = {source_named(&arena, chart), 0};
    source_set_text(site.source, slice_of(""));
    ck_assert_str_eq(invocation_resolve(project, chart, site, slice_of("twice.scxml")),
                     path_of("twice.scxml"));
    ck_assert_str_eq(invocation_resolve(project, chart, site, slice_of("qrc:/x/once.scxml")),
                     path_of("sub/once.scxml"));
    ck_assert_ptr_null(invocation_resolve(project, chart, site, slice_of("qrc:/twice.scxml")));
    ck_assert_ptr_null(invocation_resolve(project, chart, site, slice_of("missing.scxml")));
}
END_TEST

void add_project_tests(Suite *suite) {
    TCase *project = add_case(suite, "project");
    tcase_add_checked_fixture(project, make_folder, remove_folder);
    tcase_add_test(project, each_way_to_name_a_chart_makes_an_invoker);
    tcase_add_test(project, a_computed_chart_cannot_be_told);
    tcase_add_test(project, an_address_resolves_to_one_file_or_to_none);
}
