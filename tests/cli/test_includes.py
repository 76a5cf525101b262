"""Charts of several files: reading them, changing them, --extract and --inline."""
import json
import os
import socket
import subprocess
import xml.etree.ElementTree as ET

from support.case import LEVEL, NAMESPACE, Case, chart, state
from support.program import SAMPLES, generated, seeds
from support.model import Model

XI = ' xmlns:xi="http://www.w3.org/2001/XInclude"'
CHILDREN = ' xpointer="xpointer(/*/*)"'

WHOLE = chart(
    """
  <state id="dock">
    <transition event="go" target="survey"/>
  </state>
  <state id="survey">
    <transition event="abort" target="dock"/>
    <state id="climb">
      <transition event="top" target="sweep"/>
    </state>
    <state id="sweep">
      <transition event="end" target="dock"/>
    </state>
  </state>
""",
    XI,
)
MAIN = WHOLE[: WHOLE.index('<state id="survey"')] + '<xi:include href="part.xml"/>\n</scxml>\n'
PART = f"""<state xmlns="{NAMESPACE}" id="survey">
  <transition event="abort" target="dock"/>
  <state id="climb">
    <transition event="top" target="sweep"/>
  </state>
  <state id="sweep">
    <transition event="end" target="dock"/>
  </state>
</state>
"""


def including(href, attributes="", before=""):
    return chart(f'{before}\n<xi:include href="{href}"{attributes}/>', XI)


class Files(Case):
    def split(self, part=PART, main=MAIN):
        self.write("whole.scxml", WHOLE)
        self.write("main.scxml", main)
        self.write("part.xml", part)

    def read(self, name):
        return (self.folder / name).read_bytes().decode()

    def contents(self):
        return {name: (self.folder / name).read_bytes() for name in self.files()}

    def refuse(self, *arguments):
        before = self.contents()
        done = self.call(*arguments, status=2)
        self.assertEqual(self.contents(), before)
        return done.err

    def git(self, *arguments):
        identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
        subprocess.run(["git", *identity, *arguments], cwd=self.folder, check=True, capture_output=True)


class Reading(Files):
    def test_the_proof_sees_the_whole_chart(self):
        self.split()
        self.call("--verify", "whole.scxml", "main.scxml")
        self.call("--verify", "--no-includes", "whole.scxml", "main.scxml", status=1)
        self.write("part.xml", PART.replace('"end" target="dock"', '"end" target="climb"'))
        self.assertIn(
            "part.xml:7:5: error: the charts differ",
            self.call("--verify", "whole.scxml", "main.scxml", status=1).err,
        )

    def test_it_agrees_with_libxml2(self):
        log = f'<?xml version="1.0" encoding="ISO-8859-1"?><!-- é --><log xmlns="{NAMESPACE}" label="é"/>'
        self.write("log.xml", log.encode("latin-1"))
        self.write(
            "a b/leaf.xml",
            f'\ufeff<state xmlns="{NAMESPACE}" id="leaf"><invoke src="child.scxml"/></state>'.encode(
                "utf-16-le"
            ),
        )
        self.write("bare.xml", '<state id="bare"/>')
        self.write("link.xml", f'<xi:include{XI} href="./bare.xml"/>')
        self.write(
            "level.scxml",
            chart(
                LEVEL + state("d", inside='<onentry><p:beep/><xi:include href="log.xml"/></onentry>'),
                XI + ' xmlns:p="urn:p"',
            ),
        )
        for href, pointer in [
            ("a%20b/leaf.xml", ""),
            ("bare.xml", ' xpointer="xpointer(/*)" parse="xml"'),
            ("bare.xml", ' xpointer="element(/1)"'),
            ("link.xml", ""),
            ("level.scxml", CHILDREN),
            ("level.scxml", ' xpointer="xpointer(/*/node())"'),
        ]:
            with self.subTest(href=href, pointer=pointer):
                self.write("main.scxml", including(href, pointer))
                expanded = subprocess.run(
                    ["xmllint", "--xinclude", "main.scxml"], cwd=self.folder, capture_output=True, check=True
                )
                self.write("expanded.scxml", expanded.stdout)
                self.assertNotIn("not opened", self.call("--verify", "expanded.scxml", "main.scxml").err)

    def test_findings_name_the_file_that_has_the_text(self):
        self.split(PART.replace('id="sweep"', 'id="dock"'))
        out = self.call("--lint", "main.scxml", status=1).out
        self.assertIn(
            "part.xml:6:10: error: the id 'dock' is already used on line 2 of main.scxml [duplicate-id]", out
        )
        self.assertIn("::error file=part.xml,line=6,", self.call("--lint=github", "main.scxml", status=1).out)
        self.assertIn(
            '"uri":"part.xml"', self.call("--lint=sarif", "main.scxml", status=1).out.replace(" ", "")
        )
        findings = json.loads(self.call("--lint", "--report=json", "main.scxml", status=1).out)["findings"]
        self.assertIn(("duplicate-id", "part.xml", 6), [(f["name"], f["file"], f["line"]) for f in findings])

    def test_the_lint_follows_the_whole_chart(self):
        self.split(PART.replace("</state>\n</state>", '</state>\n<state id="lost"/></state>'))
        self.assertRegex(
            self.call("--lint", "main.scxml", status=1).out, r"part.xml:9:1: .*unreachable-state"
        )
        self.assertIn("line 4 of part.xml: taken in climb", self.call("--list", "main.scxml").out)

    def test_a_missing_file_is_a_finding_unless_there_is_a_fallback(self):
        self.write("main.scxml", MAIN)
        self.assertIn(
            "'part.xml' does not exist [missing-include]", self.call("--lint", "main.scxml", status=1).out
        )
        self.write("main.scxml", MAIN.replace('.xml"/>', '.xml"><xi:fallback/></xi:include>'))
        self.assertIn("'part.xml' is not opened", self.call("--lint", "main.scxml").err)

    def test_pictures_show_the_included_states(self):
        self.split(main=MAIN.replace("<xi:", LEVEL + "<xi:"))
        for view in "before", "after":
            svg = self.call("--factor", "--svg=-", f"--view={view}", "main.scxml").out
            self.assertIn("climb\nline 3 of part.xml", svg.replace("&#10;", "\n"))
            self.assertNotIn('class="include"', svg)
        self.assertIn('class="include"', self.call("--svg=-", "--no-includes", "main.scxml").out)

    def test_since_reads_the_included_files_of_that_revision(self):
        self.split()
        self.git("init")
        self.git("add", ".")
        self.git("commit", "-m", "first")
        self.call("--since=HEAD", "main.scxml")
        self.write("part.xml", PART.replace('"top" target="sweep"', '"top" target="dock"'))
        change = json.loads(self.call("--since=HEAD", "--changes=json", "main.scxml", status=1).out)[
            "changes"
        ][0]
        self.assertEqual(
            (change["old_file"], change["new_file"], change["new_line"]), ("HEAD:part.xml", "part.xml", 4)
        )

    def test_a_copy_elsewhere_is_compared_without_includes(self):
        self.split()
        self.write("copy/main.scxml", MAIN)
        self.assertIn(
            "its includes are not opened", self.call("--verify", "copy/main.scxml", "main.scxml").err
        )

    def test_the_verdict_says_that_an_include_was_not_compared(self):
        self.split()
        self.write("copy/main.scxml", MAIN)
        for old, is_partial in ("copy/main.scxml", True), ("whole.scxml", False):
            proved = self.call("--verify", old, "main.scxml").err.splitlines()[-1]
            self.assertEqual("only if the includes" in proved, is_partial)
            self.assertEqual("may differ" in self.call("--changes", old, "main.scxml").out, is_partial)

    def test_a_mode_leaves_the_included_files_alone(self):
        self.split(PART.replace('<state id="climb">', LEVEL + '<state id="climb">'))
        self.call("--factor", "--check", "main.scxml")
        self.write("part.xml", "<state")
        self.assertIn("left out of the proof", self.call("--factor", "--check", "main.scxml").err)
        self.assertIn("part.xml:1:", self.call("--lint", "main.scxml", status=2).err)


class Bounds(Files):
    def reason(self, href, attributes="", folder="project/"):
        self.write(f"{folder}main.scxml", including(href, attributes, state("a")))
        done = self.call("--list", f"{folder}main.scxml")
        self.assertNotIn("abort", done.out + done.err)
        return done.err

    def test_nothing_outside_the_project_is_opened(self):
        outside = self.write("part.xml", PART)
        self.write("project/.git/part.xml", PART)
        self.write("project-2/part.xml", PART)
        os.symlink("../part.xml", self.folder / "project/link.xml")
        os.symlink("..", self.folder / "project/up")
        for href in (
            "../part.xml",
            "%2e%2e/part.xml",
            outside,
            "link.xml",
            "up/part.xml",
            ".git/part.xml",
            "../project-2/part.xml",
        ):
            self.assertIn("outside the chart's project", self.reason(href))

    def test_the_settings_file_marks_the_project(self):
        self.write("part.xml", PART)
        self.write("charts/main.scxml", MAIN.replace("part.xml", "../part.xml"))
        self.assertNotIn("abort", self.call("--list", "charts/main.scxml").out)
        self.write(".scxml-refactor", "")
        self.assertIn("abort", self.call("--list", "charts/main.scxml").out)

    def test_a_link_of_an_old_revision_does_not_lead_outside(self):
        self.write("part.xml", PART)
        self.write("project/main.scxml", MAIN)
        os.symlink("../part.xml", self.folder / "project/part.xml")
        for command in ["init"], ["add", "."], ["commit", "-m", "first"]:
            self.git("-C", "project", *command)
        os.unlink(self.folder / "project/part.xml")
        self.write("project/part.xml", PART)
        self.assertIn(
            "outside the chart's project", self.call("--since=HEAD", "project/main.scxml", status=1).err
        )

    def test_no_url_is_opened(self):
        with socket.create_server(("127.0.0.1", 0)) as server:
            server.setblocking(False)
            self.assertIn("it is a URL", self.reason(f"http://127.0.0.1:{server.getsockname()[1]}/part.xml"))
            self.assertRaises(BlockingIOError, server.accept)

    def test_what_is_not_understood_stays_opaque_with_the_reason(self):
        self.write("part.xml", PART)
        self.write("typed.xml", "<!DOCTYPE state []>" + PART)
        self.write("secret", "abort=1")
        self.write("other.scxml", WHOLE)
        os.mkfifo(self.folder / "pipe")
        for href, attributes, words in [
            ("part.xml", ' parse="text"', "as text"),
            ("part.xml", ' xpointer="xpointer(//*[@id])"', "its xpointer"),
            ("part.xml", ' xml:base="x/"', "xml:base"),
            ("typed.xml", "", "DOCTYPE"),
            ("secret", "", "not XML"),
            ("other.scxml", "", "an <scxml> inside"),
            ("pipe", "", "not a regular file"),
        ]:
            self.assertIn(words, self.reason(href, attributes, folder=""))

    def test_a_cycle_and_a_bomb_are_refused(self):
        self.write("main.scxml", including("0.xml"))
        self.write("0.xml", f'<state{XI}><xi:include href="./0.xml"/></state>')
        self.assertIn("includes itself", self.refuse("--lint", "main.scxml"))
        for level in range(12):
            self.write(
                f"{level}.xml", f"<state{XI}>" + f'<xi:include href="{level + 1}.xml"/>' * 10 + "</state>"
            )
        self.write("12.xml", "<state/>")
        self.assertIn("[limit]", self.refuse("--lint", "main.scxml"))


class Commands(Files):
    def test_a_rename_reaches_every_file(self):
        self.split()
        self.call("-i", "--rename=dock=home", "--rename=survey=scan", "main.scxml")
        self.assertEqual(self.read("main.scxml"), MAIN.replace("dock", "home").replace("survey", "scan"))
        self.assertEqual(self.read("part.xml"), PART.replace("dock", "home").replace("survey", "scan"))

    def test_a_group_inside_a_file_changes_only_that_file(self):
        self.split(PART.replace("\n", "\r\n"))
        self.call("-i", "--group=air=climb,sweep", "main.scxml")
        self.assertEqual(self.read("main.scxml"), MAIN)
        self.assertIn(
            '\r\n  <state id="air" initial="climb">\r\n    <state id="climb">\r\n', self.read("part.xml")
        )
        self.call("-i", "--ungroup=air", "main.scxml")
        self.assertEqual(self.read("part.xml"), PART.replace("\n", "\r\n"))

    def test_an_include_goes_where_its_state_goes(self):
        self.split("<!-- A licence -->\n\n" + PART)
        self.call("-i", "--group=all=dock,survey", "main.scxml")
        self.assertIn('    </state>\n    <xi:include href="part.xml"/>\n  </state>', self.read("main.scxml"))
        self.assertEqual(self.read("part.xml"), "<!-- A licence -->\n\n" + PART)
        self.call("-i", "--ungroup=all", "main.scxml")
        self.assertEqual(self.read("main.scxml"), MAIN)

    def test_included_children_can_be_grouped(self):
        level = chart(LEVEL, ' xmlns:p="urn:p"')
        self.write("level.scxml", level)
        self.write(
            "main.scxml",
            chart(f'\n  <state id="top">\n    <xi:include href="level.scxml"{CHILDREN}/>\n  </state>\n', XI),
        )
        self.call("-i", "--rename=b=x", "main.scxml")
        self.assertEqual(self.read("level.scxml"), level.replace('"b"', '"x"'))
        self.write("level.scxml", chart())
        self.call("-i", "--group=g=b,c", "main.scxml")
        self.assertEqual(self.read("level.scxml"), self.call("--group=g=b,c", "-", stdin=chart()).out)

    def test_the_root_of_a_file_is_not_dissolved(self):
        self.split()
        self.assertIn("--inline", self.refuse("-i", "--ungroup=survey", "main.scxml"))
        self.call("-i", "--inline=part.xml", "--ungroup=survey", "main.scxml")

    def test_all_files_are_written_or_none(self):
        self.split()
        self.assertIn("use -i", self.refuse("-o", "out.scxml", "--rename=dock=home", "main.scxml"))
        self.refuse("-i", "--rename=dock=home", "--svg=absent/main.svg", "main.scxml")
        self.assertIn("would replace the input", self.refuse("-o", "part.xml", "main.scxml"))
        self.write("other.scxml", MAIN)
        self.assertIn("also part of 'other.scxml'", self.refuse("-i", "--rename=dock=home", "main.scxml"))

    def test_a_diff_has_all_files(self):
        self.split()
        self.git("init")
        self.write(
            "change.diff",
            self.call(
                "--diff", "--rename=dock=home", "--extract=climb=climb.xml", "main.scxml", status=1
            ).stdout,
        )
        self.assertEqual(self.read("part.xml"), PART)
        self.git("apply", "change.diff")
        self.call("--verify", "--rename=dock=home", "whole.scxml", "main.scxml")

    def test_a_refusal_points_into_the_file(self):
        self.split(PART.replace('<state id="sweep">', '<final id="over"/>\n  <state id="sweep">'))
        self.assertIn("part.xml:6:3: error: --group", self.refuse("-i", "--group=g=over,sweep", "main.scxml"))

    def test_a_mode_may_follow(self):
        self.split(main=MAIN.replace("<xi:", state("hall", inside=LEVEL) + "<xi:"))
        self.call("-i", "--rename=climb=rise", "--factor", "--html=page.html", "main.scxml")
        self.assertIn("rise", self.read("part.xml"))
        self.assertEqual(self.read("main.scxml").count("quit"), 1)


class Extracting(Files):
    def there_and_back(self, text, name, file="part.xml"):
        path = self.write("main.scxml", text)
        original = path.read_bytes()
        self.call("-i", f"--extract={name}={file}", "main.scxml")
        part = (self.folder / file).read_bytes()
        self.assertNotEqual(path.read_bytes(), original)
        self.call("-i", f"--inline={file}", "main.scxml")
        self.assertEqual(path.read_bytes(), original)
        (self.folder / file).unlink()
        return part

    def test_each_undoes_the_other(self):
        self.write("main.scxml", WHOLE)
        self.assertIn("xmllint --xinclude", self.call("-i", "--extract=survey=part.xml", "main.scxml").err)
        self.assertEqual((self.read("main.scxml"), self.read("part.xml")), (MAIN, PART))
        self.call("-i", "--inline=part.xml", "main.scxml")
        self.assertEqual((self.read("main.scxml"), self.read("part.xml")), (WHOLE, PART))

    def test_comments_namespaces_and_the_encoding_come_along(self):
        body = """
\t<!-- Über -->
\t<state id="a">
\t\t<qt:editorinfo geometry="0;0;-60;-50;120;100"/>
\t\t<onentry><script>if (x)
  y()</script></onentry>
\t</state> <!-- after -->
"""
        text = chart(body, ' xmlns:qt="http://www.qt.io/2015/02/scxml-ext" xmlns:unused="urn:x"')
        for encoding, newline in ("ISO-8859-1", "\n"), ("UTF-16", "\r\n"):
            declared = f'<?xml version="1.0" encoding="{encoding}"?>\n{text}'.replace("\n", newline)
            part = self.there_and_back(declared.encode(encoding), "a")
            self.assertEqual(ET.fromstring(part)[0].tag, "{http://www.qt.io/2015/02/scxml-ext}editorinfo")
            for words in "<!-- Über -->", "<!-- after -->", f"if (x){newline}  y()":
                self.assertIn(words, part.decode(encoding))
            self.assertNotIn("unused", part.decode(encoding))

    def test_lines_that_stand_left_of_the_state_survive(self):
        self.there_and_back(WHOLE.replace('    <state id="sweep">', '<state id="sweep">'), "survey")

    def test_any_state_of_the_samples_and_of_generated_charts(self):
        texts = [
            path.read_bytes() for path in sorted(SAMPLES.glob("*.scxml")) if b"VFBGM" not in path.read_bytes()
        ]
        for number, text in enumerate(texts + [generated(seed, seed % 2) for seed in seeds(20)]):
            names = sorted(Model(text).by_id)
            with self.subTest(number=number):
                self.there_and_back(text, names[number % len(names)], "parts/a b.xml")

    def test_the_file_lies_beside_the_chart_that_is_written(self):
        self.write("main.scxml", WHOLE)
        (self.folder / "out").mkdir()
        self.call(
            "-o", "out/new.scxml", "--extract=survey=part.xml", "--extract=climb=deep/climb.xml", "main.scxml"
        )
        self.assertEqual(self.files(), ["main.scxml", "out/deep/climb.xml", "out/new.scxml", "out/part.xml"])
        self.call("--verify", "main.scxml", "out/new.scxml")

    def test_refusals(self):
        self.split()
        for arguments, words in [
            (["--extract=survey=part.xml", "whole.scxml"], "overwrites nothing"),
            (["--extract=survey=../part.xml", "whole.scxml"], "outside"),
            (["--extract=survey=again.xml", "main.scxml"], "a file of its own"),
            (["--inline=other.xml", "main.scxml"], "does not include"),
        ]:
            self.assertIn(words, self.refuse("-i", *arguments))
        self.write("src.scxml", chart(state("a", inside='<invoke src="child.scxml"/>')))
        self.assertIn("another folder", self.refuse("-i", "--extract=a=parts/a.xml", "src.scxml"))
        self.write("entity.scxml", '<!DOCTYPE scxml [<!ENTITY e "go">]>' + chart(state("a", "&e; a")))
        self.assertIn("entity", self.refuse("-i", "--extract=a=a.xml", "entity.scxml"))

    def test_inline_keeps_a_comment_of_the_include(self):
        self.split(main=MAIN.replace('.xml"/>', '.xml"><!-- why --></xi:include>'))
        self.assertIn(
            '  <!-- why -->\n  <state id="survey">', self.call("--inline=part.xml", "main.scxml").out
        )
