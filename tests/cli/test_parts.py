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
