"""The merge driver and --check-merge, with the real git."""
import re

from support.case import unsanitized, with_injection
from support.program import BUILD, ROOT
from test_repository import Repository

DOOR = """<scxml xmlns="http://www.w3.org/2005/07/scxml" version="1.0" datamodel="ecmascript">
  <datamodel>
    <data id="tries" expr="0"/>
    <data id="limit" expr="1"/>
  </datamodel>
  <!-- It starts shut. -->
  <state id="shut">
    <transition event="push" target="open"/>
  </state>
  <state id="open">
    <onentry>
      <log label="one"/>
      <log label="two"/>
    </onentry>
    <transition event="pull" target="shut"/>
    <transition event="jam" target="stuck"/>
  </state>
  <state id="stuck">
    <transition event="kick" target="shut"/>
  </state>
  <state id="spare">
    <transition event="fit" target="shut"/>
  </state>
</scxml>
"""
SET_UP = re.search(r"```sh\n(echo '\*.scxml merge.*?)```", (ROOT / "docs/hooks.md").read_text(), re.S)[1]
EARLIER_SET_UP = """echo '*.scxml merge=scxml' >> .gitattributes
git config merge.scxml.driver 'scxml-refactor --merge -- %O %A %B %P'"""


def door(*edits, text=DOOR):
    for old, new in zip(edits[::2], edits[1::2]):
        assert old in text, old
        text = text.replace(old, new)
    return text


PRESSED, BOOTED = door("push", "press"), door("kick", "boot")
TO_STUCK, TO_SHUT = (door('"push" target="open"', f'"push" target="{to}"') for to in ("stuck", "shut"))
PUSH = '    <transition event="push" target="{}"/>\n'.format
SPARE = '  <state id="spare">\n    <transition event="fit" target="shut"/>\n  </state>\n'


class Branches(Repository):
    def save(self, files):
        """A text is the chart m.scxml. In a dictionary, None removes the file."""
        for name, text in (files if isinstance(files, dict) else {"m.scxml": files}).items():
            (self.folder / name).unlink(missing_ok=True)
            if text is not None:
                self.write(name, text)
        self.shell("git add -A && git commit -q --allow-empty -m c$(git rev-list --all --count)")

    def on(self, branch, files):
        self.shell(f"git checkout -q {branch}")
        self.save(files)

    def fork(self, ours, theirs, base=DOOR, set_up=":"):
        self.shell(f"rm -rf .git* .scxml-refactor * && git init -q -b main\n{set_up}")
        self.save(base)
        self.shell("git branch side && git branch third")
        self.on("side", theirs)
        self.on("main", ours)

    def chart(self):
        return (self.folder / "m.scxml").read_text()


class Driver(Branches):
    def stop(self, command="git merge side"):
        done = self.shell(command, status=1)
        self.assertEqual(self.shell("git status --porcelain").stdout, "UU m.scxml\n")
        return done.stderr

    def test_both_set_ups_merge_a_rename_with_a_new_use(self):
        theirs = door('"fit" target="shut"', '"fit" target="stuck"')
        for set_up in SET_UP, EARLIER_SET_UP:
            self.fork(door("stuck", "jammed"), theirs, set_up=set_up)
            self.shell("git merge side && git diff --exit-code && scxml-refactor --check-merge HEAD .")
            self.assertEqual(self.chart(), door("stuck", "jammed", text=theirs))

    def test_faulty_settings_leave_both_changes(self):
        for set_up in SET_UP, EARLIER_SET_UP:
            self.fork(PRESSED, BOOTED, set_up=set_up + "\necho --no-such-option > .scxml-refactor")
            self.assertRegex(self.stop(), r"(?s)\[config\].*\[not-merged\]")
            self.assertEqual(self.chart(), door("kick", "boot", text=PRESSED))

    def test_so_does_a_program_that_is_missing_or_dies(self):
        self.fork(PRESSED, BOOTED, set_up=SET_UP)
        driver = self.shell("git config merge.scxml.driver").stdout
        endings = "exit 1", "exit 2", "kill -SEGV $$", "kill -KILL $$"
        for program in "./not-installed", *(f"sh -c '{ending}' -" for ending in endings):
            with self.subTest(program):
                self.environment["DRIVER"] = driver.replace("scxml-refactor", program)
                self.stop('git -c merge.scxml.driver="$DRIVER" merge side')
                self.assertEqual(self.chart(), door("kick", "boot", text=PRESSED))
                self.shell("git merge --abort")

    @unsanitized
    @with_injection
    def test_the_earlier_set_up_leaves_both_if_the_result_cannot_be_written(self):
        new_use = '"fit" target="shut"', '"fit" target="stuck"'
        self.fork(door("stuck", "jammed"), door(*new_use), set_up=EARLIER_SET_UP)
        faulty = f"LD_PRELOAD={BUILD / 'tests/faults.so'} FAULT=later-renames scxml-refactor"
        self.shell(f"sed -i 's|scxml-refactor|{faulty}|' .git/config")
        self.assertIn("cannot write", self.stop())
        self.assertEqual(self.chart(), door("stuck", "jammed", *new_use))

    def test_a_broken_chart_in_utf16_keeps_both_changes(self):
        base, ours, theirs = ((text + "<").encode("utf-16") for text in (DOOR, PRESSED, BOOTED))
        self.fork(ours, theirs, base, SET_UP)
        self.shell("git merge side || :")
        merged = (self.folder / "m.scxml").read_text("utf-16")
        self.assertEqual(merged, door("kick", "boot", text=PRESSED) + "<")

    def test_the_markers_are_those_of_git(self):
        ours, theirs = (door(PUSH("open"), "    <!-- Alike. -->\n" + PUSH(to)) for to in ("shut", "stuck"))
        for set_up in SET_UP, EARLIER_SET_UP:
            self.fork(ours, theirs, set_up=set_up + "\necho '* conflict-marker-size=12' >> .gitattributes")
            for style in "merge", "diff3", "zdiff3":
                merged = []
                for attribute in "merge=text", "":
                    self.write(".git/info/attributes", f"* {attribute}\n")
                    self.stop(f"git -c merge.conflictStyle={style} merge side")
                    self.assertIn("conflict marker", self.shell("git diff --check", status=2).stdout)
                    # Before 2.44, git has no way to tell a driver what it calls the base.
                    merged.append(re.sub(r"(?m)^(\|{12}) .*", r"\1", self.chart()))
                    self.shell("git merge --abort")
                self.assertEqual(*merged)

    def test_labels_stay_text(self):
        paths = [self.write(name, text) for name, text in (("b", DOOR), ("o", TO_SHUT), ("t", TO_STUCK))]
        labels = "--label=mine", "--label=old", "--label=a\nb"
        merged = self.call("--merge", "--marker-size=3", *labels, "-o-", *paths, status=1).stdout.decode()
        self.assertRegex(merged, r"\n<<< mine\n.*\n===\n.*\n>>> a.+b\n")
        self.call("--merge", *labels, "--label=more", *paths, status=2)


class CheckMerge(Branches):
    def check(self, result=None, status=0):
        """`result` is what the merge has, where that is not our side."""
        if result is not None:
            self.shell("git merge -q -s ours --no-commit side")
            self.save(result)
        return self.shell("scxml-refactor --check-merge HEAD .", status=status).stderr

    CHANGES = {
        '<data id="tries" expr="9">': ('expr="0"', 'expr="9"'),
        '<data id="more">': ("</datamodel>", '  <data id="more"/>\n  </datamodel>'),
        "keeps <data": ('    <data id="tries" expr="0"/>\n', ""),
        "Mind the gap": ("</scxml>", "<!-- Mind the gap. -->\n</scxml>"),
        "It starts shut": ("  <!-- It starts shut. -->\n", ""),
        "the group 'store'": (SPARE, f'<state id="store">\n{SPARE}</state>\n'),
        "the id 'extra'": ("spare", "extra"),
        "keeps the state 'spare'": (SPARE, ""),
        "boot": ("kick", "boot"),
        "n = 1": ("</datamodel>\n", "</datamodel>\n<script>n = 1</script>\n"),
        "DOCTYPE": ("<scxml", "<!DOCTYPE scxml>\n<scxml"),
        'version="0.9"': ('"1.0"', '"0.9"'),
        "binding": ("version", 'binding="late" version'),
        "moved <log": ('"one"', "@", '"two"', '"one"', "@", '"two"'),
    }

    def test_any_change_that_is_lost(self):
        for said, change in self.CHANGES.items():
            ours = door('expr="1"', 'expr="7"')
            with self.subTest(said):
                self.fork(ours, door(*change))
                self.assertRegex(self.check(ours, 1), re.escape(said) + r".*\[lost\]")
                self.shell("git reset -q --hard HEAD^")
                self.check(door(*change, text=ours))

    def test_a_resolved_conflict_does_not_hide_one(self):
        for said, change in self.CHANGES.items():
            with self.subTest(said):
                self.fork(door(*change, text=TO_SHUT), TO_STUCK)
                self.assertRegex(self.check(TO_STUCK, 1), re.escape(said) + r".*\[lost\]")

    def test_nor_one_of_order_or_white_space(self):
        a, b = '<state id="a"/>\n', '<state id="b"/>\n'
        script = '<script>\nif x:\n  y = 1\n  z = 2\n</script>\n<datamodel><data id="text">p  q</data></datamodel>\n'
        extras = f'{script}<parallel id="p">\n{a}{b}</parallel>\n</scxml>'
        base = door("ecmascript", "python", '"one"', '"o n e"', "</scxml>", extras)
        for said, change in {
            "starts": (SPARE, "", "  <!-- It", SPARE + "  <!-- It"),
            "regions of 'p'": (a + b, b + a),
            "z = 2": ("  z = 2", "z = 2"),
            "<log": ("o n e", "o  n e"),
            "p q": ("p  q", "p q"),
        }.items():
            with self.subTest(said):
                ours = door('expr="1"', 'expr="2"', text=base)
                self.fork(ours, door('expr="1"', 'expr="3"', *change, text=base), base)
                self.assertRegex(self.check(ours, 1), re.escape(said) + r".*\[lost\]")
                self.shell("git reset -q --hard HEAD^")
                self.check(door(*change, text=ours))

    def test_a_change_that_the_other_sides_refactoring_hides(self):
        leave = '<transition event="quit" target="shut"/>\n'
        base = door(
            '<transition event="jam"', leave + '<transition event="jam"', '"stuck">\n', '"stuck">\n' + leave
        )
        grouped = self.call("--group=g=open,stuck", "-", stdin=base).out
        self.assertEqual(grouped.count("quit"), 1)
        for changed in "", leave.replace("shut", "open"):
            for limit in "1", "2":
                ours = door('expr="1"', f'expr="{limit}"', text=grouped)
                theirs = door('"stuck">\n' + leave, '"stuck">\n' + changed, 'expr="1"', 'expr="3"', text=base)
                self.fork(ours, theirs if limit == "2" else theirs.replace('"3"', '"1"'), base)
                self.assertRegex(self.check(ours, 1), r"'stuck'.*\[lost\]")
        base = door('label="one"', 'expr="tries + 1"')
        self.fork(door("tries", "n", text=base), door("+ 1", "+ 2", text=base), base)
        self.assertRegex(self.check({}, 1), r"<onentry> of 'open'.*\[lost\]")

    def test_a_name_that_a_rename_captures(self):
        base = door('label="one"', 'expr="tries"')
        script = '"stuck">\n', '"stuck">\n<onexit><script>var n = 1</script></onexit>\n'
        ours = door("tries", "n", text=base)
        self.fork(ours, door(*script, text=base), base)
        self.assertIn("has its own 'n'", self.check(door(*script, text=ours), 1))
        self.shell("git reset -q --hard HEAD^")
        self.check(door(*script, "var n", "var m", text=ours))

    def test_across_invocations(self):
        main = door('"open">\n', '"open">\n<invoke id="kid" src="k.scxml"/>\n')
        child = door("</onentry>", '<send event="pull" target="#_parent"/></onentry>')
        adding = lambda text, to=main: door('"spare">\n', f'"spare">\n{text}\n', text=to)
        send = '<onexit><send event="{}" target="#_{}"/></onexit>'.format
        moved = {"k.scxml": None, "kid.scxml": child, "m.scxml": main.replace("k.scxml", "kid.scxml")}
        for ours, theirs, said in (
            (
                {"k.scxml": child.replace("kick", "boot")},
                adding(send("kick", "kid")),
                "'kick' would be sent to",
            ),
            (
                main.replace("kick", "boot"),
                {"k.scxml": adding(send("kick", "parent"), child)},
                "'kick' would be sent by",
            ),
            (moved, adding('<invoke src="k.scxml"/>'), "'k.scxml' would be invoked"),
            (moved, adding('<invoke src="file:%6B.scxml#top"/>'), "would be invoked"),
            (main.replace("kick", "boot"), adding('<invoke src="%6B.scxml#top"/>'), None),
            (main.replace("kick", "boot"), adding('<invoke src="made.scxml"/>' + send("odd", "kid")), None),
        ):
            with self.subTest(said):
                self.fork(ours, theirs, {"m.scxml": main, "k.scxml": child})
                self.shell("git merge side")
                self.assertIn(said or "both sides", self.check(status=int(bool(said))))

    def test_a_conflict_that_a_person_resolved(self):
        for old, *forms in (
            (
                '"push" target="open"',
                '"push" target="shut"',
                '"push" target="stuck"',
                '"push" target="spare"',
            ),
            ('expr="0"', 'expr="2"', 'expr="3"', 'expr="4"'),
            ("starts shut", "is shut", "begins shut", "is closed"),
            ("spare", "extra", "other", "reserve"),
            ('"one"', '"1"', '"first"', '"1st"'),
            (PUSH("open"), "", PUSH("open").replace("/>", '><raise event="pull"/></transition>')),
            (SPARE, "", SPARE.replace("fit", "mount")),
        ):
            self.fork(door(old, forms[0], "kick", "boot"), door(old, forms[1]))
            for form in forms:
                self.assertIn("[resolved]", self.check(door(old, form, "kick", "boot")), form)
                self.shell("git reset -q --hard HEAD^")

    def test_a_resolved_conflict_does_not_hide_a_clash_of_meaning(self):
        leave = '<transition event="quit" target="shut"/>'
        store = '<state id="store">{}\n<state id="a">{}</state>\n\n{}\n</state>\n'.format
        new_child = '<state id="b"/>'
        reach = '"kick" target="shut"', '"kick" target="b"'
        ours = door(SPARE, store(leave, "", ""), '"0"', '"2"')
        theirs = door(SPARE, store("", leave, new_child), *reach, '"0"', '"3"')
        self.fork(ours, theirs, door(SPARE, store("", leave, "")))
        merged = door(SPARE, store(leave, "", new_child), *reach, '"0"', '"2"')
        self.assertRegex(self.check(merged, 1), r"(?s)\[resolved\].*'b'.*\[conflict\]")

    def test_a_chart_that_is_lost_or_comes_back(self):
        other = '<scxml xmlns="http://www.w3.org/2005/07/scxml" version="1.0"><final id="a"/></scxml>'
        self.fork(PRESSED, {"deep/new.scxml": other})
        self.assertIn("deep/new.scxml: error: the merge lacks this chart", self.check({}, 1))
        self.fork(PRESSED, BOOTED)
        self.assertIn("m.scxml: error: the merge lacks this chart", self.check({"m.scxml": None}, 1))
        self.fork({}, {"m.scxml": None})
        self.assertIn("the merge keeps this chart", self.check({}, 1))
        self.fork(PRESSED, {"m.scxml": None})
        self.assertIn("[resolved]", self.check({}))

    def test_a_chart_that_one_side_moved(self):
        self.fork({"m.scxml": None, "moved.scxml": DOOR}, BOOTED)
        self.shell("git merge side")
        self.assertEqual(self.check(), "moved.scxml: the merge has the changes of both sides\n")
        self.shell("git reset -q --hard HEAD^")
        self.assertIn("boot", self.check({}, 1))
        self.fork(BOOTED, {"m.scxml": None, "moved.scxml": DOOR})
        self.assertIn("moved it to 'moved.scxml'", self.check({}, 1))

    def test_the_lines_of_a_chart_that_is_not_sound(self):
        self.fork(TO_SHUT, door("kick", "boot", text=TO_STUCK), DOOR + "<")
        self.assertRegex(self.check(TO_SHUT, 1), r"boot.*\[lost\]")
        self.shell("git reset -q --hard HEAD^")
        self.assertIn("only the lines are compared", self.check(door("kick", "boot", text=TO_SHUT)))

    def test_across_includes(self):
        include = '<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="part.xml"/>\n'
        main, part = door(SPARE, include), SPARE.replace(
            "<state", '<state xmlns="http://www.w3.org/2005/07/scxml"'
        )
        base = {"m.scxml": main, "part.xml": part}
        self.fork(
            {"part.xml": part.replace("spare", "extra")}, door('"stuck"/>', '"spare"/>', text=main), base
        )
        self.shell("git merge side")
        self.assertRegex(self.check(status=1), r"m.scxml:16:.*'spare'")
        self.fork(door("push", "press", text=main), {"part.xml": part.replace("fit", "mount")}, base)
        self.assertRegex(self.check({}, 1), r"part.xml:1:.*mount.*\[lost\]")

    def test_three_parents(self):
        self.fork(PRESSED, BOOTED)
        self.on("third", door("fit", "mount"))
        self.shell("git checkout -q main && git merge side third")
        self.check()
        for lost, kept in ("boot", "kick"), ("mount", "fit"), ("press", "push"):
            self.shell(f"sed -i s/{lost}/{kept}/ m.scxml && git commit -qa --amend -m c")
            self.assertIn(lost, self.check(status=1))
        self.fork(TO_SHUT, TO_STUCK)
        self.on("third", BOOTED)
        self.shell("git checkout -q main && git merge -s ours side third")
        self.assertIn("cannot be checked", self.check(status=1))

    def test_two_bases(self):
        both = door("kick", "boot", text=PRESSED)
        ours, theirs = door('"press"', '"shove"', text=both), door('"boot"', '"stamp"', text=both)
        self.fork(PRESSED, BOOTED, set_up=SET_UP)
        self.shell("git branch first && git merge side && git checkout -q side && git merge first")
        self.on("side", theirs)
        self.on("main", ours)
        self.shell("git merge side")
        self.assertEqual(self.check(), "m.scxml: the merge has the changes of both sides\n")
        self.shell("git reset -q --hard HEAD^")
        self.assertIn("stamp", self.check({}, 1))

    def test_a_shallow_clone_is_trouble(self):
        self.fork(PRESSED, BOOTED)
        self.shell('git merge side && git clone -q --depth=2 "file://$PWD" clone')
        done = self.shell("cd clone && scxml-refactor --check-merge HEAD .", status=2)
        self.assertIn("lacks the history", done.stderr)
