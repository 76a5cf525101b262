"""--readable: the groups that pay, those that narrow a level, and their names."""
import json
import random
import re

from support import families
from support.case import Case, chart, state
from support.model import Model, children
from support.program import SAMPLES, seeds


def hub(*branches, heading=lambda name: ""):
    """A state with a branch for each list of ids, which leads back to it."""
    body = state("idle", *(f"{branch[0].lower()}.begin {branch[0]}" for branch in branches))
    for branch in branches:
        body += heading(branch[0]) + "".join(
            state(a, f"step{i} {b}") for i, (a, b) in enumerate(zip(branch, [*branch[1:], "idle"]))
        )
    return chart(body + "\n")


PACKML = (
    ["Holding", "Hold", "Unholding"],
    ["Suspending", "Suspended", "Unsuspending"],
    ["Resetting", "Reset", "AfterReset"],
)


def wide(body, start="a", others=6):
    """`idle` leads to `start`, and to some more states that only make the level wide."""
    rest = [f"x{n}" for n in range(others)]
    idle = state("idle", f"go {start}", *(f"to_{x} {x}" for x in rest))
    return chart(idle + body + "".join(state(x, f"from_{x} idle") for x in rest) + "\n")


def sequence(names, *shared):
    """Each state leads to the next, and has the shared arcs."""
    return "".join(
        state(name, *([f"to_{n} {names[n + 1]}"] if n + 1 < len(names) else []), *shared)
        for n, name in enumerate(names)
    )


class Grouping(Case):
    OPTIONS = ()

    def named_groups(self, text, *options):
        before, after = Model(text), Model(self.refactor(text, "--readable", *(options or self.OPTIONS)))
        return {
            i: " ".join(c.get("id") for c in children(s))
            for i, s in after.by_id.items()
            if i not in before.by_id
        }


class Paying(Grouping):
    def assertOnlyOffered(self, text, members):
        self.assertUnchanged(text, "--readable")
        suggested = self.call("--suggest", "-", stdin=text).out
        self.assertIn(f"={members} -\n", suggested)
        self.assertNotIn("--readable makes it", suggested)

    def test_three_states_with_one_entrance_and_a_shared_transition(self):
        text = wide(sequence("abc", "quit idle"))
        self.assertEqual(self.named_groups(text), {"group_1": "a b c"})
        self.assertIn("saves 2 transitions; --readable makes it", self.call("--suggest", "-", stdin=text).out)

    def test_a_second_entrance_makes_an_offer_of_it(self):
        text = wide(sequence("abc", "quit idle")).replace('"from_x0" target="idle"', '"from_x0" target="b"')
        self.assertOnlyOffered(text, "a,b,c")

    def test_so_does_a_level_that_is_not_too_wide(self):
        text = wide(sequence("abc", "quit idle"), others=4)
        self.assertOnlyOffered(text, "a,b,c")
        self.assertUnchanged(text, "--readable", "--width=8")

    def test_so_does_being_a_pair(self):
        self.assertOnlyOffered(wide(sequence("ab", "quit idle", "fail idle")), "a,b")

    def test_a_word_or_a_copy_is_only_ever_an_offer(self):
        for branch in PACKML:
            self.assertOnlyOffered(hub(*PACKML), ",".join(branch))

    def test_no_copy_stays_behind(self):
        quit_ = '<transition event="quit" target="idle"/>'
        for name, stray in {
            "apart": f'<state id="x0">{quit_}',
            "pinned": f'<!-- scxml-refactor: keep --><state id="x0">{quit_}',
            "stuck": '<state id="x0"><transition event="quit" target="idle" odd="1"/>',
            "competing": f'<state id="x0">{quit_}<transition event="*" target="x1"/>',
        }.items():
            with self.subTest(name):
                text = wide(sequence("abc", "quit idle")).replace('<state id="x0">', stray)
                self.assertUnchanged(text, "--readable")

    def test_a_state_in_between_joins_if_it_would_never_use_the_transition(self):
        body = sequence("abcd", "quit idle")
        own = '<transition event="to_1" target="c"/><transition event="quit" target="idle"/>'
        for name, instead in {
            "overrides": own.replace('"idle"', '"a"'),
            "passes": '<transition target="c"/>',
        }.items():
            with self.subTest(name):
                text = wide(body.replace(own, instead))
                self.assertEqual(self.named_groups(text), {"group_1": "a b c d"})
                self.assertAlike(text, self.refactor(text, "--readable"))
        self.assertUnchanged(wide(body.replace(own, '<transition event="to_1" target="c"/>')), "--readable")

    def test_groups_lie_inside_each_other_if_each_pays(self):
        body = state("a", "next b", "off idle") + sequence("bcd", "off idle", "back a")
        self.assertEqual(self.named_groups(wide(body)), {"group_1": "a group_2", "group_2": "b c d"})

    def test_every_new_state_saves_two_transitions(self):
        changed = 0
        for seed in seeds(30):
            chance = random.Random(seed)
            arcs = [[f"to_{n} s{n + 1}"] for n in range(11)] + [[]]
            for event in "pqr":
                first, target = chance.randrange(10), chance.randrange(12)
                for own in arcs[first : first + chance.randint(2, 6)]:
                    own.append(f"{event} s{target}")
            text = chart("".join(state(f"s{n}", *own) for n, own in enumerate(arcs)))
            result = self.refactor(text, "--readable")
            new_states = result.count(b"<state") - text.count("<state")
            changed += new_states > 0
            self.assertGreaterEqual(
                text.count("<transition") - result.count(b"<transition"), 2 * new_states, seed
            )
        self.assertGreater(changed, len(seeds(30)) / 3)

    def test_a_name_is_true_of_all_members_or_else_a_number(self):
        for name, members, event in (
            ("door", ["door_open", "door_shut", "door_jam"], "quit"),
            ("group_1", ["door_open", "door_shut", "alarm"], "quit"),
            ("group1", ["isSelected", "notSelected", "wasSelected"], "quit"),
            ("cancellable", ["ask", "take", "use"], "user.cancel"),
            ("group_1", ["ask", "take", "use"], "exitCode"),
            ("group_1", ["ask", "take", "use"], "cannotStop"),
            ("GROUP_1", ["DIAL", "RING", "TALK"], "disconnect"),
        ):
            with self.subTest(name, members=members):
                text = wide(sequence(members, f"{event} idle"), members[0])
                self.assertEqual(self.named_groups(text), {name: " ".join(members)})

    def test_the_ways_in_and_out_agree_on_a_name(self):
        text = wide(sequence("abc", "exitService idle")).replace('"go"', '"enterService"')
        self.assertEqual(self.named_groups(text), {"service": "a b c"})

    def test_a_name_does_not_repeat_that_of_its_parent(self):
        inside = re.search(r"(?s)<scxml[^>]*>(.*)</scxml>", wide(sequence("abc", "quit idle")))[1]
        text = chart(state("size", inside=re.sub(r'"([abc])"', r'"size_\1"', inside)))
        self.assertEqual(list(self.named_groups(text)), ["group_1"])

    def test_equal_comments_of_merged_copies_stand_once(self):
        quit_ = '<transition event="quit" target="idle"/>'
        comments = iter(["<!-- give up -->", "<!-- give up -->", "<!-- - --><!-- rare --><!-- - -->"] * 2)
        text = re.sub(quit_, lambda _: f"\n{next(comments)}\n{quit_}\n", wide(sequence("abcde", "quit idle")))
        for mode in "--readable", "--factor":
            result = self.refactor(text, mode).decode()
            self.assertEqual([result.count(c) for c in ("give up", "rare", "<!-- - -->")], [1, 1, 2], mode)


class Narrowing(Grouping):
    OPTIONS = ("--width=8",)

    def test_each_branch_of_a_hub_becomes_a_group(self):
        self.assertEqual(
            self.named_groups(hub(*PACKML)),
            {
                "HoldGroup": "Holding Hold Unholding",
                "SuspendingGroup": "Suspending Suspended Unsuspending",
                "ResetGroup": "Resetting Reset AfterReset",
            },
        )

    def test_the_wristwatch_gets_the_groups_of_harel(self):
        harel = Model((SAMPLES / "watch.scxml").read_bytes())
        flat = (SAMPLES / "watch-flat.scxml").read_bytes()
        wanted = {" ".join(sorted(harel.leaves(s))) for s in harel.states[1:] if children(s)}
        self.assertLessEqual(wanted, set(self.groups(flat, "--readable", "--width=5")))
        self.assertLessEqual(
            {"set", "alarm1", "alarm2", "update1", "update2", "chime", "lap"},
            set(self.named_groups(flat, "--width=5")),
        )

    def test_copies_become_like_groups_and_the_report_says_where_they_differ(self):
        text = hub(*([f"{step}_{n}" for step in ("lock", "read", "write", "release")] for n in (1, 2, 3)))
        text = text.replace(
            '<state id="read_1">', '<state id="read_1"><transition event="fail" target="idle"/>'
        )
        text = text.replace(
            '<state id="read_2">', '<state id="read_2"><transition event="fail" target="idle"/>'
        )
        self.assertEqual(
            sorted(self.named_groups(text).values()),
            [f"lock_{n} read_{n} write_{n} release_{n}" for n in (1, 2, 3)],
        )
        (copies,) = json.loads(self.call("--readable", "--width=8", "--report=json", "-", stdin=text).out)[
            "copies"
        ]
        self.assertEqual(
            (len(copies["states"]), [(d["id"], d["lacks"]["event"]) for d in copies["differences"]]),
            (3, [("read_3", "fail")]),
        )
        self.assertRegex(
            self.call("--readable", "--width=8", "--report", "-", stdin=text).out,
            r"'read_3' \(line \d+\) has nothing like 'fail -> idle'",
        )

    def test_a_section_comment_names_its_group_and_stays_above_it(self):
        titles = {"a": "Taking payment", "d": "Printing", "g": "Service"}
        output = self.refactor(
            hub("abc", "def", "ghi", heading=lambda name: f"\n<!-- == {titles[name]} == -->"),
            "--readable",
            "--width=8",
        ).decode()
        self.assertIn(
            '<!-- == Taking payment == -->\n<state id="taking_payment" initial="a">\n<state id="a">', output
        )

    def test_names_are_in_the_style_and_script_of_the_chart(self):
        for name, branch in {
            "doorLock": ["doorLockOn", "doorLockOff", "doorLockJam"],
            "DOOR": ["OPEN_DOOR", "SHUT_DOOR", "LOCK_DOOR"],
            "Дверь": ["ДверьОткрыта", "ДверьЗакрыта", "ДверьЗаперта"],
            "支付": ["支付开始", "支付确认", "支付完成"],
            "default_group": ["default_a", "default_b", "default_c"],
        }.items():
            with self.subTest(name):
                self.assertEqual(self.named_groups(hub(branch, *PACKML[:2])).get(name), " ".join(branch))

    def test_words_that_run_together_and_numbers_name_a_group(self):
        for name, branch in {
            "femur": ["femurmarkerpoint", "femurroughregistration", "femurprecisionregistration"],
            "S1": ["S11", "S12", "S13"],
        }.items():
            with self.subTest(name):
                self.assertEqual(self.named_groups(hub(branch, *PACKML[:2])).get(name), " ".join(branch))

    def test_the_branches_of_one_choice_are_a_group_without_their_hub(self):
        text = hub(
            *(
                [f"{verb}_{thing}"]
                for verb in ("draw", "erase")
                for thing in ("line", "box", "arc", "dot", "text")
            )
        )
        self.assertIn(
            b'event="draw_line.begin" target="draw_line"', self.refactor(text, "--readable", "--width=8")
        )
        self.assertEqual(
            {name: len(members.split()) for name, members in self.named_groups(text).items()},
            {"draw_group": 5, "erase_group": 5},
        )

    def test_a_transition_goes_to_the_group_that_it_fits_exactly(self):
        inner = state("blink_on", "tick blink_off", "toggle steady", "off dark") + state(
            "blink_off", "tick blink_on", "toggle steady", "off dark"
        )
        model = Model(
            self.refactor(
                chart(state("dark", "on steady") + state("steady", "toggle blink_on", "off dark") + inner),
                "--readable",
                "--width",
                "2",
            )
        )
        self.assertEqual([t.get("event") for t in model.by_id["blink"] if t.get("event")], ["toggle"])

    def test_a_group_starts_where_the_flow_first_reaches_it(self):
        """More transitions lead to `confirm`, but they come back from later steps."""
        self.assertEqual(
            self.named_groups((SAMPLES / "kiosk.scxml").read_bytes())["cancellable"],
            "choose_zone choose_fare confirm",
        )

    def test_a_member_may_override_the_transition_of_its_group(self):
        ring = "".join(
            state(f"run_{i}", f"next run_{(i + 1) % 5}", "stop off" if i else "stop run_1") for i in range(5)
        )
        text = chart(state("off", "go run_0", "test test") + state("test", "done off") + ring)
        output = self.refactor(text, "--readable", "--width=6")
        self.assertEqual(
            (output.count(b'"stop" target="off"'), output.count(b'"stop" target="run_1"')), (1, 1)
        )
        self.assertAlike(text, output)

    def test_a_level_that_fits_is_left(self):
        self.assertUnchanged(hub(*PACKML[:2]), "--readable")
        self.assertEqual(len(self.named_groups(hub(*PACKML[:2]), "--width", "4")), 2)

    def test_a_small_edit_rearranges_nothing(self):
        nested = self.refactor(
            (SAMPLES / "watch-flat.scxml").read_bytes(), "--readable", "--width=7"
        ).decode()
        edited = nested.replace(
            '<state id="date">',
            state("zone", "d time") + '<state id="date"><transition event="z" target="zone"/>',
        )
        self.assertNotEqual(edited, nested)
        self.assertUnchanged(edited, "--readable")

    def test_a_level_beyond_the_search_is_narrowed_in_few_levels(self):
        for size in 600, 2500:
            line = chart("".join(state(f"s{i}", f"e{i} s{i + 1}") for i in range(size)) + state(f"s{size}"))
            for name, text in (
                ("line", line),
                ("hub", families.chart("hub", size)),
                ("wildcard", families.chart("wildcard", size)),
            ):
                with self.subTest(name, size=size):
                    before, after = (
                        Model(text).figures(),
                        Model(self.refactor(text, "--readable", "--width=8")).figures(),
                    )
                    self.assertIn("too wide to search", self.call("--readable", "-", stdin=text).err)
                    self.assertLessEqual(after.width, 8)
                    self.assertLessEqual(after.depth - before.depth, 5)

    def test_a_pinned_state_stays_out_of_the_stretches(self):
        text = families.chart("hub", 300).replace('<state id="s150"', '<final id="end"/><state id="s150"')
        for width in "1", "8":
            model = Model(self.refactor(text, "--readable", "--width", width))
            self.assertIn(model.by_id["end"], children(model.states[0]))
            self.assertLessEqual(model.figures().width, max(int(width), 2))

    def test_it_excludes_the_other_modes_but_overrides_a_settings_file(self):
        self.assertIn(
            "cannot be used with", self.call("--readable", "--factor", "-", stdin=chart(), status=2).err
        )
        self.write(".scxml-refactor", "--factor --maximal")
        path = self.write("a.scxml", chart())
        self.call("--check", path, status=1)
        self.call("--readable", "--check", path)

    def test_factor_reaches_any_width_that_is_reached_without_it(self):
        """Grouped by their shared timeout, the branches' states would be one bag with many entrances."""
        body = state("idle", *(f"go{n} a{n}" for n in range(10))) + "".join(
            state(f"a{n}", f"ok{n} b{n}") + state(f"b{n}", "timeout idle") for n in range(10)
        )
        self.assertLessEqual(Model(self.refactor(chart(body), "--factor", "--width", "4")).figures().width, 4)


class OtherModes(Case):
    def test_their_names_say_what_the_events_mean(self):
        for name, entry, way_out in (
            ("live_sync", "startLiveSync", "quit"),
            ("loading", "module.load", "quit"),
            ("focused", "go", "defocus"),
            ("service", "go", "exitService"),
        ):
            with self.subTest(name):
                text = chart(state("idle", f"{entry} x") + sequence("xyz", f"{way_out} idle"))
                self.assertIn(name, Model(self.refactor(text, "--factor", "--width=3")).by_id)


class BySize(Case):
    def test_a_level_is_treated_alike_in_a_chart_of_any_size(self):
        kiosk = re.search(r"(?s)<scxml[^>]*>(.*)</scxml>", (SAMPLES / "kiosk.scxml").read_text())[1]
        results = []
        for size in 3, 3000:
            rest = families.chart("hub", size).partition(">")[2].replace("</scxml>", "")
            text = chart(
                f'<state id="kiosk">{kiosk}</state><state id="rest">{rest}</state>', ' datamodel="ecmascript"'
            )
            results.append(self.refactor(text, "--readable", "--width=8").partition(b'<state id="rest"')[0])
        self.assertEqual(results[0], results[1])
        self.assertGreater(results[0].count(b"<state"), kiosk.count("<state") + 1)


class Reasons(Case):
    WORDS = "idle warm load spin rinse drain dry cool fold park rest".split()
    RING = chart("".join(state(a, f"to_{b} {b}") for a, b in zip(WORDS, WORDS[1:] + WORDS[:1])))

    def reasons(self, text, *options):
        report = json.loads(self.call("--readable", "--report=json", *options, "-", stdin=text).out)
        return {" ".join(new["members"]): (new["reason_kind"], new["reason"]) for new in report["new_states"]}

    def test_a_level_with_no_seam_is_left_wide_and_passes_the_check(self):
        done = self.call("--readable", "--check", "-", stdin=self.RING)
        self.assertIn("the root is left 11 wide", done.err)
        self.assertIn(
            "no group of its widest level has a reason", self.call("--suggest", "-", stdin=self.RING).out
        )

    def test_a_width_is_a_must_and_its_groups_are_marked(self):
        self.assertEqual({kind for kind, _ in self.reasons(self.RING, "--width=8").values()}, {"width"})
        self.assertIn("serves only the width", self.call("--suggest", "--width=8", "-", stdin=self.RING).out)

    def test_each_kind_of_reason_has_its_sentence(self):
        self.assertEqual(
            self.reasons(hub(*PACKML), "--width=8")["Suspending Suspended Unsuspending"][0], "copy"
        )
        self.assertEqual(
            self.reasons((SAMPLES / "robot.scxml").read_text()),
            {"Reach Grip Lift": ("shared-transition", "its states share 'arm.fault -> Fault'")},
        )
        found = self.reasons(hub(["Pick", "Weigh", "Pack", "Seal"], self.WORDS[1:6]), "--width=8")
        self.assertEqual({kind for kind, _ in found.values()}, {"one-entrance"})
        found = self.reasons(
            hub(["PayCash", "PayChange", "PayDone"], *([name] for name in self.WORDS[1:7])).replace(
                '"step0" target="idle"', '"step0"'
            ),
            "--width=8",
        )
        self.assertEqual(found["PayCash PayChange PayDone"], ("name", "its states have 'Pay' in their ids"))

    def test_a_word_does_not_bury_a_hub_or_part_a_state_from_its_sequel(self):
        text = hub(["MenuList", "Result"], *([name] for name in self.WORDS[1:9])).replace(
            '"idle"', '"MenuMain"'
        )
        self.assertNotRegex(self.call("--suggest", "-", stdin=text).out, "--group .*Menu")

    def test_no_sibling_is_stranded_beside_all_the_rest(self):
        names = [f"job_{word}" for word in self.WORDS]
        text = chart(
            state("off", f"on {names[0]}")
            + "".join(
                state(a, f"to_{a} {b}", f"back_{a} {c}")
                for a, b, c in zip(names, names[1:] + ["off"], ["off"] + names)
            )
        )
        self.assertIn("nothing to suggest", self.call("--suggest", "-", stdin=text).out)

    def test_copies_are_reported_in_a_flat_chart_with_what_one_lacks(self):
        sides = [[f"{side}{step}" for step in ("Ask", "Take", "Use", "Put")] for side in ("Left", "Right")]
        text = hub(*sides).replace(
            '<state id="LeftUse">', '<state id="LeftUse"><transition event="drop" target="idle"/>'
        )
        (copies,) = json.loads(self.call("--flatten", "--report=json", "-", stdin=text).out)["copies"]
        self.assertEqual(copies["members"], sides)
        self.assertIn("RightUse", [difference["id"] for difference in copies["differences"]])

    def test_an_eventless_transition_stays_on_its_state(self):
        leave = '<transition cond="x" target="a"/>'
        text = chart(
            state("a", "go p")
            + state("p", inside=state("b", "next c", inside=leave) + state("c", inside=leave))
        )
        self.assertUnchanged(text, "--readable")
        self.assertEqual(self.refactor(text, "--factor").count(b'cond="x"'), 1)

    def test_a_state_that_is_left_at_once_need_not_share(self):
        saved = {"--engine=portable": 0, "--engine=commons": 0}
        for seed in seeds(20):
            text = families.with_passing_states(random.Random(seed)).replace(
                ' datamodel="', ' initial="p" datamodel="'
            )
            for engine in saved:
                result = self.refactor(text, "--readable", "--width=4", engine)
                saved[engine] += text.count('"halt"') - result.count(b'"halt"')
                self.assertAlike(text, result)
        self.assertGreater(saved["--engine=portable"], saved["--engine=commons"])

    def test_a_name_says_no_word_twice(self):
        branches = [
            [f"{kind}_empty_empty_{step}" for step in ("one", "two", "six")]
            for kind in ("buy", "sell", "swap")
        ]
        result = Model(self.refactor(hub(*branches), "--readable", "--width=8"))
        self.assertEqual(
            sorted(i for i, s in result.by_id.items() if children(s)),
            ["buy_empty_group", "sell_empty_group", "swap_empty_group"],
        )
