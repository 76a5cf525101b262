"""What a build that stands alone has to do beyond the tests of the command line. PROGRAM names it."""
import os
import shutil
import subprocess
import sys
import tarfile
import unittest

from support.case import LEVEL, Case, chart
from support.program import BUILD, IS_ON_NODE, NATIVE, PROGRAM, SAMPLES


class Portable(Case):
    def test_it_writes_the_same_bytes_as_the_usual_build(self):
        results = []
        for program in NATIVE, PROGRAM:
            folder = self.folder / str(len(results))
            shutil.copytree(SAMPLES, folder / "in")
            (folder / "in/latin.scxml").write_bytes(
                ('<?xml version="1.0" encoding="windows-1252"?><!-- \u20ac -->' + chart()).encode("cp1252")
            )
            (folder / "in/wide.scxml").write_bytes(chart(LEVEL + "<!-- \U0001f600 -->").encode("utf-16"))
            printed = []
            for options in [
                "-o %.out --svg %.svg --view=compare --report=json",
                "--readable -o %.readable --html %.html --sheets %.sheets --mermaid %.mmd",
                "--rebuild --factor --width 4 -o %.factored --dot %.dot",
                "--lint=sarif --enable=unused-data",
                "--suggest",
            ]:
                done = subprocess.run(
                    [program, *options.split(), "in"], cwd=folder, capture_output=True, check=False
                )
                self.assertLess(done.returncode, 2, done.stderr)
                printed += [done.stdout, done.stderr]
            results.append(
                {
                    **dict(enumerate(printed)),
                    **{str(p.relative_to(folder)): p.read_bytes() for p in folder.rglob("*") if p.is_file()},
                }
            )
        self.assertEqual(results[0].keys(), results[1].keys())
        self.assertEqual([name for name in results[0] if results[0][name] != results[1][name]], [])

    def test_a_layout_that_takes_too_long_is_given_up_and_the_next_chart_is_drawn(self):
        self.write("a.scxml", subprocess.check_output([BUILD / "tests/generate", "290", "prime"]))
        self.write("b.scxml", chart())
        done = self.call("--view=before", "--svg=%.svg", "--layout-timeout=1", "a.scxml", "b.scxml", status=2)
        self.assertIn("did not end within 1 second", done.err)
        self.assertEqual(
            (self.folder / "b.svg").read_bytes(), self.call("--view=before", "--svg=-", "b.scxml").stdout
        )

    def test_it_carries_the_notices(self):
        notices = PROGRAM.resolve().with_name("NOTICES.txt").read_text()
        for words in "==== libxml2", "Eclipse Public License", "==== expat", "==== duktape", "musl":
            self.assertIn(words, notices)
        for holder in "Luc Maisonobe", "Bjorn Reese", "Gary Pennington", "Christopher Swenson", "AT&T":
            self.assertRegex(notices, f"Copyright .*{holder}")

    @unittest.skipIf(IS_ON_NODE, "only for the static program")
    def test_it_refactors_and_draws_in_an_empty_root(self):
        shutil.copy(PROGRAM, self.folder)
        self.write("a.scxml", chart())
        as_root = [] if os.geteuid() == 0 else ["unshare", "--map-root-user"]
        chroot = shutil.which("chroot", path=f"{os.environ['PATH']}:/usr/sbin")
        subprocess.run(
            [
                *as_root,
                chroot,
                self.folder,
                "/scxml-refactor",
                "-q",
                "a.scxml",
                "-o",
                "b.scxml",
                "--svg",
                "b.svg",
            ],
            check=True,
        )
        self.assertEqual((self.folder / "b.scxml").read_bytes(), self.refactor(chart()))
        self.assertIn('data-id="b_group"', (self.folder / "b.svg").read_text())

    @unittest.skipUnless(IS_ON_NODE, "only for the package")
    def test_the_package_has_no_script_and_no_native_part_and_runs_through_npx(self):
        version = self.call("--version").out.split()[1]
        with tarfile.open(BUILD / f"scxml-refactor-{version}.tgz") as package:
            self.assertLessEqual(
                {name.rsplit(".", 1)[1] for name in package.getnames()}, {"js", "wasm", "json", "md", "txt"}
            )
            self.assertNotRegex(package.extractfile("package/package.json").read(), b"scripts|ependencies")
        done = subprocess.run(
            ["npx", "--offline", "scxml-refactor", "-"],
            cwd=PROGRAM.parents[2],
            input=chart().encode(),
            capture_output=True,
            check=True,
        )
        self.assertEqual(done.stdout, self.refactor(chart()))

    @unittest.skipUnless(IS_ON_NODE, "only for the package")
    def test_on_windows_it_expands_patterns_but_not_those_of_options(self):
        windows = self.write("windows.js", 'Object.defineProperty(process, "platform", {value: "win32"});')
        environment = {**os.environ, "NODE_OPTIONS": f"--require {windows}"}
        for name in (
            "b.scxml",
            "a (1).SCXML",
            ".hidden.scxml",
            "old.scxml",
            "x/c.scxml",
            "y/c.scxml",
            "y/d.txt",
        ):
            self.write(name, chart())
        done = self.call("--check", "--exclude", "o*", "*.scxml", "?\\c.*", env=environment, status=1)
        self.assertEqual(done.out.splitlines(), ["a (1).SCXML", "b.scxml", "x/c.scxml", "y/c.scxml"])
        self.assertIn("*.none: error: cannot read", self.call("*.none", env=environment, status=2).err)


if __name__ == "__main__":
    result = unittest.main(exit=False, verbosity=0).result
    failed = len(result.failures + result.errors)
    print(f"portable: {result.testsRun - len(result.skipped) - failed} passed, {failed} failed")
    sys.exit(failed > 0 or result.testsRun == 0)
