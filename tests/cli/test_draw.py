"""--svg and --dot."""
import os
import pty
import re
import shutil
import subprocess
import xml.etree.ElementTree as ET
from xml.sax.saxutils import quoteattr

from support import geometry, model
from support.case import Case, chart, state, unsanitized, with_injection
from support.program import BUILD, FAULTS, ROOT, SAMPLES, generated, seeds

WATCH = SAMPLES / "watch.scxml"
AWKWARD = [
    "a<b&c\"d'",
    "back\\slash\\N\\",
    "&lt;",
    "\u0416\u0434\u0451\u043c \u0448\u0438\u0444\u0440\u0430",
    "\u7b49\u5f85\u652f\u4ed8\u786e\u8ba4",
]


def texts(svg):
    return [element.text for element in svg.iter() if model.name(element) == "text"]


def ids(svg, kind="state"):
    return [group.get("data-id") for group in geometry.groups(svg, kind)]


class Draw(Case):
    def svg(self, *arguments, **options):
        return ET.fromstring(self.call("--svg", "-", *arguments, **options).stdout)

    def through_dot(self, *arguments, **options):
        done = subprocess.run(
            ["dot", "-Tsvg"],
            input=self.call("--dot", "-", *arguments, **options).stdout,
            capture_output=True,
            check=True,
        )
        self.assertEqual(done.stderr, b"")
        return ET.fromstring(done.stdout)

    def test_pictures_are_true_and_legible(self):
        charts = [path.read_bytes() for path in sorted(SAMPLES.glob("*.scxml"))] + [
            generated(seed, seed % 2) for seed in seeds(20)
        ]
        for number, data in enumerate(charts):
            with self.subTest(number):
                picture = self.call("--factor", "--svg", "-", "-", stdin=data).stdout
                self.assertEqual(geometry.drawing_faults(picture, self.refactor(data, "--factor")), [])

    def test_a_loop_on_a_region_has_room_for_its_label(self):
        actions = "".join(
            f'<assign location="a_long_name_{n}" expr="_event.data.field_{n}"/>' for n in range(5)
        )
        loop = lambda name: state(
            name, inside=f'<transition event="on_{name}" target="{name}">{actions}</transition>'
        )
        data = chart(state("p", tag="parallel", inside="".join(loop(f"region_{n}") for n in range(6))))
        picture = self.call("--view=before", "--svg", "-", "-", stdin=data).stdout
        self.assertEqual(geometry.drawing_faults(picture, data.encode()), [])

    def test_the_geometry_check_sees_faults(self):
        data = WATCH.read_bytes()
        svg = self.svg("--view=before", WATCH)
        model.children(geometry.groups(svg, "state")[0], ("rect",))[0].attrib.update(x="0", width="5000")
        self.assertRegex(
            str(geometry.drawing_faults(ET.tostring(svg), data)), "outside its parent.*misses a border"
        )

    def test_views_mark_what_is_new_and_the_bottleneck(self):
        before, after, both = (self.svg(f"--view={view}", WATCH) for view in ("before", "after", "compare"))
        self.assertEqual(ids(both), ids(before) + ids(after))
        self.assertEqual(set(ids(after, "new")) - {None}, set(ids(after)) - set(ids(before)))
        self.assertEqual(ids(after, "bottleneck"), ["stopwatch"])
        self.assertEqual((ids(after, "too-wide"), len(ids(before, "too-wide"))), ([], 1))
        self.assertIn("new state", texts(after))

    def test_only_a_picture_about_width_stresses_the_bottleneck(self):
        for options, is_stressed in ([], False), (["--width=8"], True), (["--view=compare"], True):
            svg = self.svg("--view=before", *options, WATCH)
            self.assertTrue(ids(svg, "too-wide"))
            self.assertEqual(bool(ids(svg, "stressed")), is_stressed)
            self.assertEqual("bottleneck" in " ".join(texts(svg)), is_stressed)

    def test_the_basis_view_has_each_module_with_its_contracted_form(self):
        svg = self.svg("--view=basis", SAMPLES / "z.scxml")
        self.assertEqual(
            [len(geometry.groups(svg, kind)) for kind in ("module", "block", "state")], [7, 14, 8]
        )

    def test_depth_folds_and_says_how_much(self):
        svg = self.svg("--view=before", "--depth", "1", WATCH)
        self.assertEqual(ids(svg), ["time", "date", "update", "out", "stopwatch"])
        self.assertIn("holds 9 states, 8 transitions", texts(svg))

    def test_focus_draws_one_state_with_stubs(self):
        svg = self.svg("--view=before", "--focus", "alarm1", WATCH)
        self.assertEqual(ids(svg), ["alarm1", "alarm1_off", "alarm1_on"])
        self.assertEqual(
            [texts(stub) for stub in geometry.groups(svg, "stub")][:2], [["alarm2"], ["update1"]]
        )
        self.assertIn("set_date_group", ids(self.svg("--view=compare", "--focus", "set_date_group", WATCH)))
        self.assertIn(
            "no state has the id 'nowhere'",
            self.call("--svg", "-", "--focus", "nowhere", WATCH, status=2).err,
        )

    def test_hovering_gives_the_full_text_and_line_without_script(self):
        picture = self.call("--svg", "-", SAMPLES / "player.scxml").out
        self.assertIn("ended [track + 1 &lt; tracks] / track = track + 1&#10;line 31</title>", picture)
        self.assertIn(":hover", picture)
        self.assertNotRegex(picture.replace("http://www.w3.org/2000/svg", ""), "<script|href|url\\(|http")

    def test_internal_and_external_differ_and_equal_ends_share_an_arrow(self):
        inside = '<transition event="in" target="a" type="internal"/>' + state("a", "x a", "y a")
        groups = geometry.groups(self.svg("-", stdin=chart(state("p", "out a", inside=inside))), "transition")
        lines = [model.children(group, ("path",))[0] for group in groups]
        self.assertEqual(
            [line.get("class") for line in lines], ["line", "line internal", "line", "line repeat"]
        )
        self.assertEqual(lines[2].get("d"), lines[3].get("d"))

    def test_users_text_stays_text(self):
        arcs = lambda name: f"<transition event={quoteattr(name)} target={quoteattr(name)}/>"
        data = chart(
            "".join(f"<state id={quoteattr(name)}>{arcs(name)}</state>" for name in AWKWARD)
            + '<state id="bell&#x9b;"/>'
        )
        picture = self.call("--view=before", "--svg", "-", "-", stdin=data).stdout
        self.assertEqual(geometry.drawing_faults(picture, data), [])
        for svg in ET.fromstring(picture), self.through_dot("--view=before", "-", stdin=data):
            self.assertEqual(
                [texts(svg).count(name) for name in AWKWARD + ["bell\\x9b"]], [2] * len(AWKWARD) + [1]
            )

    def test_stock_dot_takes_every_view(self):
        for view in "after", "before", "compare", "basis":
            for name, wanted in ("watch", "lap_running"), ("player", "menuSound"):
                self.assertIn(wanted, texts(self.through_dot(f"--view={view}", SAMPLES / f"{name}.scxml")))

    def test_fonts_and_place_do_not_change_the_bytes(self):
        no_fonts = {**os.environ, "FONTCONFIG_FILE": str(self.write("fonts.conf", "<fontconfig/>"))}
        self.write("watch.scxml", WATCH.read_bytes())
        self.assertEqual(
            self.call("--svg", "-", "watch.scxml", env=no_fonts).stdout, self.call("--svg", "-", WATCH).stdout
        )

    def test_the_pictures_of_the_manual_are_current(self):
        commands = re.findall(r"\$\(PROGRAM\) (.*--svg docs/[^|\n]*)", (ROOT / "Makefile").read_text())
        self.assertEqual(len(commands), len(list(ROOT.glob("docs/*.svg"))))
        shutil.copytree(SAMPLES, self.folder / "samples")
        (self.folder / "docs").mkdir()
        for command in commands:
            self.call(*command.split(), status=(0, 1))
        for path in self.folder.glob("docs/**/*.svg"):
            self.assertEqual(
                *(
                    ET.parse(p).getroot().get("data-fingerprint")
                    for p in (path, ROOT / path.relative_to(self.folder))
                ),
                "run `make pictures`",
            )

    def test_the_halves_of_a_comparison_keep_the_order_of_states(self):
        groups = geometry.groups(
            self.svg("--readable", "--view=compare", "--direction=down", SAMPLES / "kiosk.scxml"), "state"
        )
        for half in 0, 1:
            tops = [
                [geometry.shape(g).top for g in groups if g.get("data-id") == i][half]
                for i in ("idle", "choose_zone", "confirm")
            ]
            self.assertEqual(tops, sorted(tops))

    def test_a_huge_chart_is_refused_with_advice_that_works(self):
        data = chart(state("big", inside="".join(state(f"s{i}") for i in range(1500))))
        self.assertRegex(
            self.call("--svg", "-", "-", stdin=data, status=2).err, "too large to draw.*use --depth 1,"
        )
        flat = chart("".join(state(f"s{i}") for i in range(1500)))
        self.assertNotIn("--depth", self.call("--svg", "-", "-", stdin=flat, status=2).err)
        self.assertEqual(ids(self.svg("--depth", "1", "-", stdin=data)), ["big"])

    def test_rivals_are_numbered_and_a_guard_is_wrapped_before_it_is_cut(self):
        labels = [
            " ".join(texts(group))
            for group in geometry.groups(self.svg(FAULTS / "diagram/guard-cut.scxml"), "transition")
        ]
        self.assertEqual(
            labels,
            [f"{n}. reply [_event.data.response.status === {code}]" for n, code in ((1, 200), (2, 404))],
        )

    def test_detail_sets_the_amount_of_text(self):
        arc = '<transition event="go" cond="ready" target="a"><raise event="went"/></transition>'
        data = chart(state("a", inside='<onexit><raise event="left"/></onexit>' + arc))
        for detail, wanted in {
            "auto": {"go [ready] / raise went", "exit / raise left"},
            "all": {"go [ready] / raise went", "exit / raise left"},
            "guards": {"go [ready] / \u2026", "exit / \u2026"},
            "events": {"go [\u2026] / \u2026", "exit / \u2026"},
        }.items():
            for draw in self.svg, self.through_dot:
                self.assertLessEqual(wanted, set(texts(draw(f"--detail={detail}", "-", stdin=data))))

    def test_long_ids_and_events_are_wrapped_and_never_cut(self):
        names = [
            f"{word * 12}{n}{word * 12}"
            for n, word in enumerate(["[empty]", "some_words_", "someWords", "xxxxx"])
        ]
        data = chart("".join(state(name, f"{name} {names[0]}") for name in names))
        picture = self.call("--view=before", "--svg", "-", "-", stdin=data).stdout
        self.assertEqual(geometry.drawing_faults(picture, data), [])
        for kind in "state", "transition":
            groups = geometry.groups(ET.fromstring(picture), kind)
            self.assertEqual(["".join(texts(group)) for group in groups], names)
            self.assertTrue(all(len(texts(group)) > 1 for group in groups))

    def test_labels_that_differ_never_look_alike(self):
        arcs = "".join(
            f'<transition event="e{n}" target="a"><log label="{"x" * 90}{n}{"y" * 50}"/></transition>'
            for n in range(4)
        )
        groups = geometry.groups(self.svg("-", stdin=chart(state("a", inside=arcs))), "transition")
        self.assertEqual(len({texts(group)[-1] for group in groups}), 4)

    def test_several_targets_are_one_arrow_that_forks(self):
        (group,) = geometry.groups(self.svg(FAULTS / "diagram/multi-target.scxml"), "transition")
        starts = [
            path.get("d").split("L")[0]
            for path in model.children(group, ("path",))
            if path.get("class") == "line"
        ]
        self.assertEqual((texts(group), starts), (["off"], [starts[0]] * 2))

    def test_an_include_has_a_box_which_may_be_the_initial_one(self):
        svg = self.svg(FAULTS / "diagram/include-initial.scxml")
        (include,) = geometry.groups(svg, "include")
        tips = [
            map(float, model.children(g, ("polygon",))[0].get("points").split()[0].split(","))
            for g in geometry.groups(svg, "initial")
        ]
        self.assertEqual(min(geometry.distance_to_border(include, *tip) for tip in tips), 0)

    def test_an_unknown_target_is_drawn_and_marked(self):
        data = chart(state("a", "go nowhere"))
        self.assertEqual(
            texts(geometry.groups(self.svg("-", stdin=data), "fault")[0]), ["nowhere", "no such state"]
        )
        self.call("--svg", "a.svg", "-o", "a.scxml", "-", stdin=data, status=2)

    def test_in_dot_an_arrow_to_a_child_stays_inside_the_frame(self):
        dot = self.call("--dot", "-", FAULTS / "diagram/dot-parent-to-child.scxml").out
        self.assertIn("arrowtail=obox", dot)
        self.assertNotIn("_loop", dot)

    def test_a_loop_with_a_tall_label_has_room_in_a_low_compound(self):
        loops = "".join(
            f'<transition event="step{n}" cond="has_another_child_{n}" target="b"><raise event="show_child_{n}"/></transition>'
            for n in range(3)
        )
        data = chart(state("p", inside=state("a", "in b") + state("b", "out a", inside=loops)))
        for direction in "down", "right":
            self.assertEqual(
                geometry.drawing_faults(
                    self.call(
                        "--view=before", f"--direction={direction}", "--svg", "-", "-", stdin=data
                    ).stdout,
                    data,
                ),
                [],
            )

    def test_direction(self):
        for direction, axis in ("down", 1), ("right", 0):
            a, b = map(
                geometry.shape,
                geometry.groups(
                    self.svg(f"--direction={direction}", "-", stdin=chart(state("a", "x b") + state("b"))),
                    "state",
                ),
            )
            self.assertGreater(b[axis], a[axis + 2])

    def test_a_name_that_promises_another_format_is_refused(self):
        self.assertIn("makes no .png files", self.call("--svg", "a.PNG", WATCH, status=2).err)
        self.assertEqual(self.files(), [])

    def test_keep_current_redraws_only_for_another_chart_or_option(self):
        by_other_graphviz = self.call("--svg", "-", WATCH).out.replace("<style>", "<style> ")
        path = self.write("a.svg", by_other_graphviz)
        self.call("--svg", path, "--keep-current", WATCH)
        self.assertEqual(path.read_text(), by_other_graphviz)
        self.call("--svg", path, "--keep-current", "--direction=right", WATCH)
        self.assertNotEqual(path.read_text(), by_other_graphviz)

    def test_a_link_at_a_derived_name_is_not_followed(self):
        (self.folder / "a.svg").symlink_to(self.write("precious", "text"))
        self.assertIn(
            "symbolic link", self.call("--svg", "%.svg", self.write("a.scxml", chart()), status=2).err
        )

    def with_fault(self, fault, seconds=1, **options):
        environment = {**os.environ, "LD_PRELOAD": str(BUILD / "tests/faults.so"), "FAULT": f"layout-{fault}"}
        return self.call(
            WATCH,
            "-o",
            "out.scxml",
            "--svg",
            "out.svg",
            f"--layout-timeout={seconds}",
            env=environment,
            status=2,
            **options,
        )

    @unsanitized
    @with_injection
    def test_a_failure_in_graphviz_is_an_error_and_nothing_is_written(self):
        for fault, message in {
            "crash": "Graphviz failed: Killed",
            "exit": "Graphviz failed",
            "error": "none-such",
            "hang": "within 1 second",
        }.items():
            self.assertRegex(self.with_fault(fault).err, rf"error: .*{message}.*\[layout\]")
            self.assertEqual(self.files(), [])

    @unsanitized
    @with_injection
    def test_a_long_layout_shows_progress_on_a_terminal(self):
        screen, terminal = pty.openpty()
        self.with_fault("hang", 2, stderr=terminal)
        self.assertIn(b"laying out: ", os.read(screen, 4096))
        os.close(screen)
        os.close(terminal)
