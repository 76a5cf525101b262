"""--merge and --check-merge."""
import copy
import random
import re
import xml.etree.ElementTree as ET

from history_merging import broken_in, merged_by_git
from support import edits
from support.case import Case, chart, state
from support.program import FAULTS, ROOT, seeds
from test_repository import Repository

BASE = chart()
EDITED = BASE.replace(
    '<transition event="next" target="c"/>', '<transition event="next" cond="ok" target="c"/>'
)


def parent(*lines, own=""):
    return chart(f'\n<state id="p">{own}\n' + "\n\n".join(lines) + "\n</state>" + state("z", "back p") + "\n")


QUITTING = [state("a", "go b", "quit z"), state("b", "go a", "quit z"), "<!-- more to come -->"]
HOISTED = parent(
    state("a", "go b"), state("b", "go a"), QUITTING[2], own='<transition event="quit" target="z"/>'
)
WITH_CHILD = parent(*QUITTING, state("c", "go a")).replace('"back" target="p"', '"back" target="c"')


class Merging(Case):
    def merge(self, base, ours, theirs, status=0):
        paths = [
            self.write(name, text) for name, text in (("base", base), ("ours", ours), ("theirs", theirs))
        ]
        self.done = self.call("--merge", *paths, "a.scxml", status=status)
        return paths[1].read_bytes()


class Merge(Merging):
    def test_a_refactoring_and_an_edit(self):
        for options in [], ["--group", "menu=b,c"], ["--rename", "c=last"]:
            ours = self.call(*options, "-", stdin=BASE).stdout
            wanted = self.call(*options, "-", stdin=EDITED).stdout
            self.assertEqual(self.merge(BASE, ours, EDITED), wanted)
            self.assertEqual(self.merge(BASE, EDITED, ours), wanted)

    def test_a_group_follows_the_other_sides_rename(self):
        ours = self.call("--group", "menu=b,c", "-", stdin=BASE).stdout
        theirs = EDITED.replace('"c"', '"last"')
        self.assertEqual(
            self.merge(BASE, ours, theirs), self.call("--group", "menu=b,last", "-", stdin=theirs).stdout
        )

    def test_a_conflict_is_marked_round_its_line(self):
        merged = self.merge(BASE, EDITED, EDITED.replace("ok", "fine"), status=1).decode()
        self.assertRegex(
            merged, r'<state id="b">\n<<<<<<< ours\n.*"ok".*\n=======\n.*"fine".*\n>>>>>>> theirs\n'
        )
        self.assertIn("a.scxml:6:1: error: both sides changed these lines", self.done.err)

    def test_two_names_for_one_state(self):
        self.merge(BASE, BASE.replace('"c"', '"one"'), BASE.replace('"c"', '"two"'), status=1)

    def test_lines_that_merge_into_another_meaning(self):
        merged = self.merge(parent(*QUITTING), HOISTED, WITH_CHILD, status=1).decode()
        self.assertRegex(merged, "<<<<<<< ours: .*in 'c', it enters 'z'")
        self.assertIn('<state id="c">', merged)

    def test_two_edits_that_shadow_each_other(self):
        ours = parent(*QUITTING, own='<transition event="help" target="z"/>')
        theirs = parent(QUITTING[0], state("b", "go a", "quit z", "* a"), QUITTING[2])
        self.merge(parent(*QUITTING), ours, theirs)
        self.assertRegex(self.done.err, "warning: .*what 'b' does on 'help' was changed by both sides")
        self.merge(parent(*QUITTING), HOISTED.replace('"quit"', '"help quit"'), theirs, status=1)

    def test_an_untouched_state_that_inherits_from_both_sides(self):
        nested = lambda inner, outer: parent(f'<state id="q">{inner}\n', *QUITTING, "</state>", own=outer)
        help_to = '<transition event="help" target="{}"/>'.format
        self.merge(nested("", "\n"), nested(help_to("a"), "\n"), nested("", help_to("z") + "\n"))
        self.assertIn("what 'a' does on 'help' was changed by both sides", self.done.err)

    def test_a_target_that_the_other_side_removed(self):
        base = parent(*QUITTING, state("c"))
        self.merge(base, parent(*QUITTING), base.replace('"back" target="p"', '"back" target="c"'), status=1)

    def test_layout_alone_is_no_conflict(self):
        placed = lambda x, text=BASE: text.replace(
            '<state id="b">', f'<state id="b"><!-- node-size-and-position x={x} y=0 w=9 h=9 -->'
        )
        self.assertEqual(self.merge(placed(1), placed(2), placed(3, EDITED)).decode(), placed(2, EDITED))

    def test_an_editors_copy_of_one_side_does_not_stand_for_both(self):
        base, ours, theirs = (
            f"{text}<!--VFBGM{letter}==-->\n"
            for text, letter in zip((BASE, EDITED, BASE.replace("go", "run")), "ABC")
        )
        self.assertRegex(self.merge(base, ours, theirs, status=1), b"<<<<<<< ours\n<!--VFBGMB")
        self.assertNotIn(b"VFBGM", self.merge(base, EDITED, theirs))

    def test_a_new_state_inherits_the_other_sides_edit(self):
        base = parent(*QUITTING, own='\n<transition event="help" target="z"/>')
        grouped = lambda text: text.replace(
            state("z", "back p"), f'\n<state id="g">{state("z", "back p")}</state>'
        )
        theirs = grouped(base.replace("-->", "-->" + state("c", "go a")))
        edited = lambda text: text.replace('"help"', '"help" cond="lost"')
        self.assertEqual(self.merge(base, edited(base), theirs).decode(), edited(theirs))

    def test_the_actions_of_the_start_do_not_run_twice(self):
        start, entry = '<initial><transition target="a">{}</transition></initial>', "<onentry>{}</onentry>"
        start, entry = (text.format('<log expr="1"/>') for text in (start, entry))
        base = chart(f'\n{start}\n<state id="a">\n</state>\n')
        ours = chart(f'\n<state id="a">\n{entry}\n</state>\n')
        self.merge(
            base,
            ours,
            chart(f'\n<state id="g">\n  {start}\n  <state id="a">\n  </state>\n</state>\n'),
            status=1,
        )

    def test_files_as_people_save_them(self):
        ours = self.refactor(BASE).decode()
        wanted = self.merge(BASE, ours, EDITED).decode()
        for save in lambda text: text.replace("\n", "\r\n").encode(), lambda text: text.encode("utf-16"):
            self.assertEqual(self.merge(save(BASE), save(ours), save(EDITED)), save(wanted))

    def test_a_side_that_is_no_chart_is_merged_by_lines(self):
        self.assertEqual(self.merge(BASE, BASE + "oops\n", EDITED).decode(), EDITED + "oops\n")
        self.assertIn("our version is no sound chart", self.done.err)
        self.assertEqual(self.merge("", "a", "b", status=1), b"<<<<<<< ours\na\n=======\nb\n>>>>>>> theirs\n")

    def test_trouble_leaves_ours_whole(self):
        self.assertEqual(self.merge(BASE, EDITED, "\0", status=2).decode(), EDITED)
        for arguments in (
            ["base", "ours", "missing"],
            ["base", "ours"],
            ["base", "ours", "base", "-o", "base"],
            ["base", "ours", "base", "--lint"],
        ):
            self.call("--merge", *arguments, status=2)
        self.assertEqual([(self.folder / name).read_text() for name in ("base", "ours")], [BASE, EDITED])


DOOR = (FAULTS / "merge/both-add-data.base.scxml").read_text()
PULL, KICK = (f'<transition event="{event}" target="shut"/>' for event in ("pull", "kick"))
JAMMING = DOOR.replace(PULL, PULL + '\n    <onexit><raise event="jam"/></onexit>')


def after(mark, addition, text=DOOR):
    assert mark in text
    return text.replace(mark, f"{mark}\n{addition}", 1)


def without(pattern, text=DOOR):
    return re.sub(f".*(?:{pattern}).*\n", "", text)


class EitherWay(Merging):
    def assertConflict(self, base, one, other, reason="both sides changed these lines"):
        for sides in (one, other), (other, one):
            merged = self.merge(base, *sides, status=1)
            self.assertIn(reason, self.done.err)
            self.assertIn(b"<<<<<<<", merged)
        return merged.decode()

    def assertMerges(self, base, one, other, wanted):
        for sides in (one, other), (other, one):
            self.assertEqual(self.merge(base, *sides).decode(), wanted)


class References(EitherWay):
    def test_a_use_of_what_the_other_side_deleted(self):
        script = "<script>\nfunction ready() {}\nmade = 1;\n</script>"
        base = after(
            "</datamodel>", f'{script}\n<state id="spare"/>\n<state id="busy">\n<invoke id="job"/>\n</state>'
        )
        for deleted, use, reason in (
            ("spare", '<transition event="e" target="spare"/>', "the state 'spare'"),
            ("spare", "<transition cond=\"In('spare')\"/>", "the state 'spare'"),
            ("spare", '<transition event="done.state.spare"/>', "'done.state.spare' would be awaited"),
            ("tries", '<onexit><assign location="tries" expr="1"/></onexit>', "the variable 'tries'"),
            ("ready", '<transition event="e" cond="ready()"/>', "the name 'ready'"),
            ("made", '<transition event="e" cond="made"/>', "the variable 'made'"),
            ("jam", '<onexit><raise event="jam.hard"/></onexit>', "the event 'jam.hard'"),
            ("jam", '<onexit><send event="jam"/></onexit>', "the event 'jam'"),
            ("job", '<onexit><send event="e" target="#_job"/></onexit>', "the invocation 'job'"),
        ):
            with self.subTest(use):
                self.assertConflict(base, without(deleted, base), after(KICK, use, base), reason)

    def test_one_name_declared_by_both(self):
        data = '<datamodel><data id="limit"/></datamodel>'
        self.assertConflict(DOOR, after(PULL, data), after(KICK, data), "'limit' would be declared twice")
        child = '<state id="twin"/>'
        self.assertConflict(DOOR, after(PULL, child), after(KICK, child), "'twin' is already used")

    def test_a_script_or_an_invocation_declared_by_both(self):
        base = after("</datamodel>", "<script>\nf();\n\ng();\n</script>")
        sides = lambda one, other: (after(one, line, base), after(other, line, base))
        for line in "const k = 1;", "function k() {}":
            self.assertConflict(base, *sides("f();", "g();"), "'k' would be declared twice")
        for line in "var k = 1;", "{ const k = 1; }":
            self.merge(base, *sides("f();", "g();"))
        line = '<invoke id="k"/>'
        self.assertConflict(base, *sides(PULL, KICK), "'k' would be declared twice")

    def test_what_is_cancelled_or_awaited(self):
        base = after(PULL, '<onexit><send id="timer" event="jam"/></onexit>\n<state id="a"/><final id="b"/>')
        for ours, use, reason in (
            (
                base.replace("timer", "t"),
                '<onexit><cancel sendid="timer"/></onexit>',
                "'timer' would be cancelled",
            ),
            (base.replace("<final", "<state"), '<transition event="done.state.open"/>', "its <final> gone"),
        ):
            self.assertConflict(base, ours, after(KICK, use, base), reason)

    def test_data_that_moves_below_a_new_use(self):
        data = lambda *ids: after("<datamodel>", "\n".join(f"<data id={id}/>" for id in ids))
        a, b, c, d, use = '"a"', '"b"', '"c"', '"d"', '"e" expr="a"'
        self.assertConflict(data(a, b, c, d), data(b, c, d, a), data(a, b, use, c, d), "before its <data>")

    def test_a_line_that_would_be_commented_out(self):
        spare = '<state id="spare">\n<onexit/>\n\n</state>'
        base = after("</datamodel>", spare)
        theirs = after("<onexit/>", '<transition event="e"/>', base)
        self.assertConflict(
            base, base.replace(spare, f"<!--\n{spare}\n-->"), theirs, "inside the other's comment"
        )

    def test_what_a_side_has_broken_itself_is_carried_along(self):
        broken = '<transition event="e" cond="host" target="nowhere"><raise event="unheard"/></transition>'
        self.assertMerges(
            DOOR, after(PULL, broken), after(KICK, broken), after(KICK, broken, after(PULL, broken))
        )

    def test_a_write_to_a_member_makes_no_variable(self):
        base = after(PULL, '<transition event="e" cond="host.a = 1"/>')
        theirs = after(KICK, '<transition event="e" cond="host.b"/>', base)
        self.assertMerges(base, without("host", base), theirs, without("host.a", theirs))

    def test_versions_that_are_no_sound_charts(self):
        twins = after("</datamodel>", '<state id="twin"/><state id="twin"/>')
        asking = after(KICK, '<transition cond="tries"/>', twins)
        self.assertConflict(twins, without("tries", twins), asking, "the variable 'tries'")
        part = lambda text: text.replace("<scxml", "<state").replace("</scxml", "</state")
        self.assertConflict(*map(part, (twins, without("tries", twins), asking)), "the variable 'tries'")


class Insertions(EitherWay):
    def test_those_whose_order_does_not_matter_are_joined(self):
        for mark, one, other in (
            (PULL, '<transition event="a" target="shut"/>', '<transition event="b" target="stuck"/>'),
            (PULL, '<transition event="a" target="shut"/>', '<onexit><log expr="1"/></onexit>'),
            ("</state>", '<!-- new -->\n<state id="a"/>', '<final id="b"/>'),
            ("<datamodel>", '<data id="a" expr="host + 1"/>', '<data id="b" expr="host"/>'),
        ):
            with self.subTest(one):
                merged = self.merge(DOOR, after(mark, one), after(mark, other))
                self.assertEqual(merged.decode(), after(mark, f"{one}\n{other}"))

    def test_all_others_conflict(self):
        regions = '<parallel id="p">\n<state id="r"/>\n</parallel>'
        base = after("</datamodel>", f"<script>\nf();\n</script>\n<!-- notes\n-->\n{regions}")
        base = after(KICK, "<onexit>\n</onexit>", base)
        for mark, one, other in (
            (PULL, '<transition event="a" target="shut"/>', '<transition event="a.b" target="stuck"/>'),
            (PULL, '<transition event="a"/>', '<transition event="a"/>\n<transition event="b"/>'),
            (PULL, '<onexit><log expr="1"/></onexit>', '<onexit><log expr="2"/></onexit>'),
            (PULL, '<state id="a"/>', '<state id="b"/>'),
            (PULL, "<own/>", "<other/>"),
            ('<state id="r"/>', '<state id="a"/>', '<state id="b"/>'),
            ("<onexit>", '<log expr="1"/>', '<log expr="2"/>'),
            ("f();", "a = 1;", "a = 2;"),
            ("</script>", "<script>a = 1</script>", "<script>a = 2</script>"),
            ("<datamodel>", '<data id="a" expr="f()"/>', '<data id="b" expr="f()"/>'),
            ("<datamodel>", '<data id="a" expr="f()"/>', '<data id="b"/>'),
            ("<datamodel>", '<data id="a" expr="host++"/>', '<data id="b" expr="host"/>'),
            ("<datamodel>", '<data id="a">host = 5</data>', '<data id="b" expr="host"/>'),
            ("<datamodel>", '<data id="a" expr="b + 1"/>', '<data id="b" expr="1"/>'),
            ("</state>", '<state id="a"/>\n<!-- one -->', '<state id="b"/>\n<!-- other -->'),
            ("<!-- notes", '<state id="a"/>', '<state id="b"/>'),
        ):
            with self.subTest(one):
                self.assertConflict(base, after(mark, one, base), after(mark, other, base))

    def test_a_comment_stays_above_its_state(self):
        comment, new = "<!-- scxml-refactor: keep -->", '<state id="a"/> <!-- new -->'
        self.assertMerges(DOOR, *(after("</state>", text) for text in (comment, new, f"{new}\n{comment}")))

    def test_one_after_a_deletion_is_apart_from_it(self):
        theirs = DOOR.replace('  <state id="stuck">', '  <state id="new">\n  </state>\n  <state id="stuck">')
        theirs = theirs.replace('id="x"', 'id="y"').replace("</scxml>", "<state/></scxml>")
        self.assertMerges(DOOR, without("jam"), theirs, without("jam", theirs))

    def test_another_conflict_hides_none(self):
        side = lambda n: after(KICK, f'<transition event="e" cond="{n}"/>', DOOR.replace('"1"', f'"{n}"'))
        self.assertEqual(self.assertConflict(DOOR, side(2), side(3)).count("<<<<<<<"), 2)
        self.assertIn("the rest of the merge is not checked", self.done.err)


class Unreached(EitherWay):
    def test_an_edit_of_a_state_that_only_the_other_side_enters(self):
        base = DOOR.replace("</scxml>", '<state id="spare">\n</state>\n</scxml>')
        theirs = after(PULL, '<transition event="e" target="spare"/>', base)
        for edit in '<transition event="back" target="shut"/>', '<onentry><log expr="1"/></onentry>':
            edited = lambda text: after('<state id="spare">', edit, text)
            self.assertMerges(base, edited(base), theirs, edited(theirs))


class Renames(EitherWay):
    USING = after(
        KICK, '<transition event="jam.hard" cond="tries &lt; x"><raise event="jam"/></transition>', JAMMING
    )

    def test_they_are_made_again(self):
        for options in (
            ["--rename-event=jam=block"],
            ["--rename-data=tries=n", "--rename-data=x=y"],
            ["--rename-event=jam=block", "--rename=shut=closed", "--group=g=closed,open"],
        ):
            with self.subTest(options):
                renamed = [self.call(*options, "-", stdin=text).out for text in (JAMMING, self.USING)]
                self.assertMerges(JAMMING, renamed[0], self.USING, renamed[1])

    def test_hundreds_of_states_at_once(self):
        base = chart("".join(state(f"s{i}", f"e{i} s{(i + 1) % 600}") for i in range(600)))
        edited, renamed = base.replace('"e7"', '"e7" cond="ok"'), lambda text: re.sub(
            r'"s(\d)', r'"r\1', text
        )
        self.assertMerges(base, renamed(base), edited, renamed(edited))

    def test_also_where_the_renaming_side_adds_uses(self):
        more = lambda text: after("</onexit>", '<transition cond="n"/>', text.replace("tries", "n"))
        self.assertMerges(JAMMING, more(JAMMING), self.USING, more(self.USING))

    def test_an_event_with_one_use_may_not_have_been_renamed(self):
        self.assertConflict(
            DOOR, DOOR.replace("push", "shove"), after(KICK, '<transition event="push"/>'), "seems"
        )

    def test_one_that_cannot_be_made_again(self):
        computed = after(KICK, '<transition event="jam" cond="eval(code)"/>', JAMMING)
        self.assertConflict(JAMMING, JAMMING.replace("jam", "block"), computed, "seems to rename the event")

    def test_the_other_side_is_in_the_way(self):
        for old, new, addition, reason in (
            ("jam", "block", '<transition event="block.hard"/>', "has its own 'block'"),
            ("jam", "block", '<onexit><raise event="block"/></onexit>', "has its own 'block'"),
            ("tries", "n", "<onexit><script>var n = 5;</script></onexit>", "has its own 'n'"),
            (
                "jam",
                "block",
                """<transition event="*" cond="['jam'].includes(_event.name)"/>""",
                "cannot follow",
            ),
            ("open", "ajar", "<onexit><script>s = 'open'; In(s)</script></onexit>", "cannot follow"),
        ):
            with self.subTest(addition):
                self.assertConflict(
                    JAMMING, JAMMING.replace(old, new), after(KICK, addition, JAMMING), reason
                )

    def test_code_that_only_might_be_is_not(self):
        for old, new in ("jam", "block"), ("tries", "n"), ("open", "ajar"):
            theirs = after(KICK, '<transition event="*" cond="In(eval(_event.name))"/>', JAMMING)
            self.assertMerges(JAMMING, JAMMING.replace(old, new), theirs, theirs.replace(old, new))

    def test_it_does_not_give_way(self):
        self.assertConflict(DOOR, DOOR.replace("tries", "n"), DOOR.replace("tries", "m"))
        self.assertConflict(DOOR, DOOR.replace("tries", "n"), without("tries"))
        base = after("</state>", '<state id="spare"><onexit><log/></onexit></state>')
        self.assertConflict(base, base.replace("spare", "extra"), without("spare", base), "[conflict]")


def text_of(root):
    root = copy.deepcopy(root)
    ET.indent(root)
    return ET.tostring(root) + b"\n"


def edit(root, seed, numbers):
    chance = random.Random(seed)
    for number in numbers:
        edited = root.findall("state")[number]
        chance.choice(edits.EDITS)(root, edited, chance)
        edited.append(ET.Comment(f"note {seed} on {number}"))
    return root


class RandomEdits(Merging):
    def test_a_clean_merge_does_what_both_sides_did(self):
        clean = 0
        for seed in range(0, 80, 2):
            chance = random.Random(seed)
            base = edits.plain_chart(chance)
            numbers = chance.sample(range(1, 9), 4)
            mine, yours = numbers[: seed % 3], numbers[2:]
            ours, theirs = text_of(edit(copy.deepcopy(base), seed, mine)), text_of(
                edit(copy.deepcopy(base), seed + 1, yours)
            )
            both = text_of(edit(edit(copy.deepcopy(base), seed, mine), seed + 1, yours))
            ours = self.call(*chance.choice([[], ["--flatten"], ["--factor"]]), "-", stdin=ours).stdout
            with self.subTest(seed):
                self.assertEqual(self.merge(text_of(base), text_of(base), ours), ours)
                merged = self.merge(text_of(base), ours, theirs, status=(0, 1))
                swapped = self.merge(text_of(base), theirs, ours, status=self.done.returncode)
                for result in merged, swapped:
                    self.assertEqual(
                        set(re.findall(b"<!--.*?-->", result)), set(re.findall(b"<!--.*?-->", both))
                    )
                    if self.done.returncode == 0:
                        self.assertAlike(both, result)
                clean += self.done.returncode == 0
        self.assertGreater(clean, 35)

    def test_nothing_is_lost_or_broken(self):
        base, better_than_git = edits.worded_chart(), 0
        words = lambda text: set(re.findall(r"\w+", text))
        lines = lambda text: {line.strip() for line in text.splitlines()}
        broken = lambda text: broken_in(self.write("linted.scxml", text))
        for seed in seeds(100):
            chance, sides = random.Random(seed), [base, base]
            for side in 0, 1:
                for step in range(chance.randint(1, 3)):
                    sides[side] = chance.choice(edits.TEXT_EDITS)(sides[side], f"w{side}_{step}", chance)
            with self.subTest(seed):
                merged = self.merge(base, *sides, status=(0, 1)).decode()
                self.assertLessEqual(words(sides[0] + sides[1]) - words(base), words(merged))
                is_clean = self.done.returncode == 0
                self.merge(base, *reversed(sides), status=self.done.returncode)
                by_git = merged_by_git(*(text.encode() for text in (base, *sides)))
                excused = broken(sides[0]) | broken(sides[1])
                if is_clean:
                    for rule, name in broken(merged) - excused:
                        self.assertTrue(name not in base and rule in dict(excused), "only a renamed fault")
                    self.assertLessEqual(lines(merged) & lines(base), lines(sides[0]) & lines(sides[1]))
                    better_than_git += by_git is None
                elif by_git:
                    self.assertRegex(self.done.err, "gone|twice|no longer|seems to rename")
        self.assertGreaterEqual(better_than_git, len(seeds(100)) // 10)


class Branches(Repository):
    def branch(self, base, ours, theirs):
        self.commit({"a.scxml": base})
        self.shell("git branch -M ours && git checkout -qb theirs")
        self.commit({"a.scxml": theirs})
        self.shell("git checkout -q ours")
        self.commit({"a.scxml": ours})


class Faults(Branches):
    def merge(self, status):
        self.write(".git/info/attributes", "*.scxml merge=scxml\n")
        self.shell("git config merge.scxml.driver 'scxml-refactor --merge -- %O %A %B %P'")
        self.shell("git merge --no-edit theirs", status=status)
        return (self.folder / "a.scxml").read_bytes()

    def merge_row(self, name, status):
        self.versions = [
            (FAULTS / f"merge/{name}.{role}.scxml").read_bytes() for role in ("base", "ours", "theirs")
        ]
        self.branch(*self.versions)
        return self.merge(status)

    def test_both_add_data(self):
        self.assertRegex(
            self.merge_row("both-add-data", 1), b'<<<<<<< .*\n.*"3".*\n=======\n.*"5".*\n>>>>>>>'
        )

    def test_rename_data_new_use(self):
        self.assertEqual(
            self.merge_row("rename-data-new-use", 0), self.versions[2].replace(b"tries", b"attempts")
        )

    def test_delete_state_new_in(self):
        self.assertRegex(self.merge_row("delete-state-new-in", 1), b"<<<<<<< .*the state 'stuck'")

    def test_dropped_doctype(self):
        self.assertIn(b"<!DOCTYPE", self.merge_row("dropped-doctype", 1))

    def test_encoding_comment(self):
        merged = self.merge_row("encoding-comment", 1).decode()
        self.assertIn("<!-- 日本 -->", merged)
        self.assertIn('encoding="UTF-8"', merged.splitlines()[0])

    def test_false_conflict_two_lines(self):
        self.assertEqual(self.merge_row("false-conflict-two-lines", 0), merged_by_git(*self.versions))

    def test_eol_ours_crlf(self):
        merged = self.merge_row("eol-ours-crlf", 0)
        wanted = self.versions[2].replace(b'"push" target="open"', b'"push" target="stuck"')
        self.assertEqual(merged, wanted.replace(b"\n", b"\r\n"))

    def test_marked_base(self):
        """The two merge bases conflict, so git hands the driver a base that has markers."""
        agreed = DOOR.replace("push", "push1")
        self.branch(DOOR, agreed, DOOR.replace("push", "push2"))
        self.shell("git branch first && git merge -qs ours --no-edit theirs && git checkout -q theirs")
        self.commit({"a.scxml": agreed}, before="git merge -qs ours --no-commit first")
        self.commit({"a.scxml": after("</datamodel>", state("new", "x stuck"), agreed)})
        self.shell("git checkout -q ours")
        self.commit({"a.scxml": agreed.replace("stuck", "jammed")})
        self.assertRegex(self.merge(1), b"<<<<<<< .*the state 'stuck'")

    def test_include_rename_in_part(self):
        self.write("a.scxml", DOOR)
        self.shell("scxml-refactor -i --extract stuck=s.xml a.scxml")
        base = (self.folder / "a.scxml").read_text()
        self.commit({}, before="git checkout -qb theirs")
        self.commit({"a.scxml": after('<state id="shut">', '<transition event="ram" target="stuck"/>', base)})
        self.commit(
            {}, before="git checkout -qb ours HEAD^ && scxml-refactor -i --rename stuck=jammed a.scxml"
        )
        self.assertRegex(self.merge(1), b"<<<<<<< .*'stuck' is no state of this file")


class WithGit(Branches):
    def test_the_documented_driver(self):
        self.branch(BASE, self.refactor(BASE), EDITED)
        self.shell("git merge theirs; status=$?; git merge --abort; exit $status", status=1)
        self.shell(
            re.search(r"```sh\n(echo '\*.scxml merge.*?)```", (ROOT / "docs/hooks.md").read_text(), re.S)[1]
        )
        for command in "merge --no-edit", "rebase", "cherry-pick":
            self.shell(f"git checkout -q --detach ours && git {command} theirs")
            self.assertEqual((self.folder / "a.scxml").read_bytes(), self.refactor(EDITED))

    def test_a_right_merge_that_was_made_elsewhere(self):
        self.branch(BASE, BASE.replace('"go"', '"start"'), EDITED)
        self.assertIn("no merge commit", self.shell("scxml-refactor --check-merge HEAD .", status=2).stderr)
        self.shell("git merge --no-edit theirs && scxml-refactor --check-merge HEAD .")
        self.shell("git checkout theirs a.scxml && git commit -q --amend --no-edit")
        self.assertIn("'go'", self.shell("scxml-refactor --check-merge HEAD .", status=1).stderr)

    def test_a_wrong_merge_that_git_calls_clean(self):
        self.branch(parent(*QUITTING), HOISTED, WITH_CHILD)
        self.shell("git merge --no-edit theirs")
        self.assertIn("[conflict]", self.shell("scxml-refactor --check-merge HEAD .", status=1).stderr)
