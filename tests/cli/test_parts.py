"""Included files that are odd, or lie in other folders. xmllint says what they amount to."""
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

from support.case import NAMESPACE, Case, chart, state

FAULTS = Path(__file__).resolve().parent.parent / "faults"
XI = ' xmlns:xi="http://www.w3.org/2001/XInclude"'
CHILDREN = ' xpointer="xpointer(/*/*)"'
XMLNS = f' xmlns="{NAMESPACE}"'


def include(href, attributes=""):
    return f'\n<xi:include{XI} href="{href}"{attributes}/>'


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
        self.assertRegex(first, r"included at \S*twice.scxml:2:15.*this copy is included at \S*twice.scxml:3:15")

    def test_copies_are_told_apart_by_an_outer_include(self):
        self.write("inner.xml", f'<state{XMLNS} id="b"/>')
        self.write("outer.xml", f"<state{XMLNS}>{include('inner.xml')}</state>")
        self.write("main.scxml", chart(include("outer.xml") * 2))
        found = self.call("--lint", "main.scxml", status=1).out
        self.assertRegex(found, "outer.xml:2:1 by way of main.scxml:2:1.*by way of main.scxml:3:1")
