"""Included files that are odd, or lie in other folders. xmllint says what they amount to."""
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path
from urllib.parse import urljoin

from support.case import NAMESPACE, Case, chart, state

FAULTS = Path(__file__).resolve().parent.parent / "faults"
XI = ' xmlns:xi="http://www.w3.org/2001/XInclude"'
CHILDREN = ' xpointer="xpointer(/*/*)"'
XMLNS = f' xmlns="{NAMESPACE}"'


def include(href, attributes=""):
    return f'\n<xi:include{XI} href="{href}"{attributes}/>'


def sources(element, base="file:///chart/"):
    """Where each `src` leads."""
    base = urljoin(base, element.get("{http://www.w3.org/XML/1998/namespace}base", ""))
    own = [urljoin(base, element.get("src"))] if "src" in element.attrib else []
    return own + [source for child in element for source in sources(child, base)]


class Parts(Case):
    def lint(self, name, status=1):
        return self.call("--lint", FAULTS / "includes" / name, status=status)

    def lint_part(self, part, attributes="", status=1):
        self.write("part.xml", part)
        self.write("main.scxml", chart(state("a", "go b") + include("part.xml", attributes)))
        return self.call("--lint", "main.scxml", status=status).out

    def test_the_children_of_a_root_that_is_an_include_are_not_taken_for_missing(self):
        done = self.lint("rootinc2.scxml", status=0)
        self.assertEqual(done.out, "")
        self.assertIn("'rootinc2.xml' is not opened, since its root is itself an include", done.err)

    def test_a_part_inherits_no_namespace(self):
        self.assertRegex(self.lint("nons.scxml").out, r"nons.xml:1:1: .* no namespace.*\[namespace\]")
        self.assertIn("part.xml:2:1:", self.lint_part('<parts>\n<state id="b"/></parts>', CHILDREN))
        prefixed = f'<s:state xmlns:s="{NAMESPACE}" id="b">\n<onentry/></s:state>'
        self.assertIn("part.xml:2:1:", self.lint_part(prefixed))
        self.lint_part(f'<parts><state{XMLNS} id="b"/></parts>', CHILDREN, status=0)

    def test_a_part_inherits_no_prefix(self):
        self.write("part.xml", f'<state{XMLNS} id="b" my:note="x"/>')
        self.write("main.scxml", chart(include("part.xml"), ' xmlns:my="urn:my"'))
        self.assertIn("[undeclared-prefix]", self.call("--lint", "main.scxml", status=1).out)

    def test_included_data_needs_no_namespace(self):
        self.write("part.xml", "<limits><most/></limits>")
        data = f'<datamodel><data id="d">{include("part.xml")}</data></datamodel>'
        self.write("main.scxml", chart(data + state("a")))
        self.assertNotIn("does not inherit", self.call("--lint", "main.scxml", status=(0, 1)).out)

    def test_a_part_that_xmllint_refuses_is_a_finding(self):
        self.assertRegex(self.lint("late.scxml").out, "late.xml:3:1: .*declaration does not come first")
        part = f'<state{XMLNS} id="b"><!-- caf\xe9 --></state>'
        self.assertIn("is not UTF-8", self.lint_part(part.encode("latin-1")))
        self.lint_part('\ufeff<?xml version="1.0"?>' + part, status=0)

    def test_a_message_says_which_copy_of_a_part_it_means(self):
        first = self.lint("twice.scxml").out.splitlines()[0]
        self.assertRegex(
            first, r"included at \S*twice.scxml:2:15.*this copy is included at \S*twice.scxml:3:15"
        )

    def test_copies_are_told_apart_by_an_outer_include(self):
        self.write("inner.xml", f'<state{XMLNS} id="b"/>')
        self.write("outer.xml", f"<state{XMLNS}>{include('inner.xml')}</state>")
        self.write("main.scxml", chart(include("outer.xml") * 2))
        found = self.call("--lint", "main.scxml", status=1).out
        self.assertRegex(found, "outer.xml:2:1 by way of main.scxml:2:1.*by way of main.scxml:3:1")

    def assertLeadsWhereXmllintDoes(self, *parts):
        inlined = self.call(*(f"--inline={part}" for part in parts), "main.scxml").stdout
        expanded = subprocess.check_output(["xmllint", "--xinclude", "main.scxml"], cwd=self.folder)
        self.assertEqual(sources(ET.fromstring(inlined)), sources(ET.fromstring(expanded)))

    def test_a_base_of_its_own_is_joined_with_the_folder_of_the_part(self):
        inlined = self.call("--inline=sub/own.xml", FAULTS / "includes/ownbase.scxml").out
        self.assertIn('xml:base="sub/other/"', inlined)
        self.write("main.scxml", chart(state("a", "go b") + include("sub/part.xml")))
        for base in ("other/", "../up/", "/top/", "file:///top/", "a.xml"):
            part = f"<state{XMLNS} id='b' xml:base='{base}'><invoke src='k.scxml'/></state>"
            path = self.write("sub/part.xml", part)
            self.assertLeadsWhereXmllintDoes("sub/part.xml")
        self.call("-i", "--rename=b=c", "main.scxml")
        self.assertEqual(path.read_text(), part.replace("'b'", "'c'"))

    def test_a_base_leads_through_the_folders_of_all_parts_on_the_way(self):
        self.write("main.scxml", chart(include("one/outer.xml")))
        self.write("one/two/inner.xml", f'<state{XMLNS} id="b"><invoke src="k.scxml"/></state>')
        for own in ("", '<invoke src="j.scxml"/>'):
            self.write("one/outer.xml", f'<state{XMLNS} id="a">{own}{include("two/inner.xml")}</state>')
            self.assertLeadsWhereXmllintDoes("one/two/inner.xml", "one/outer.xml")

    def test_xmllint_is_not_recommended_where_it_would_join_lines_of_code(self):
        broken = (FAULTS / "names/xmllint-breaks.scxml").read_text()
        elsewhere = chart(state("a") + state("b", inside='<transition cond="x // why\n || y" target="a"/>'))
        harmless = chart(state("a", inside='<transition event="one\n two" target="a"/>'))
        for text in (broken, elsewhere, harmless):
            advice = self.call("--diff", "--extract=a=part.xml", self.write("main.scxml", text), status=1).err
            self.assertIn("--inline part.xml", advice)
            self.assertEqual("xmllint" in advice, text == harmless)
