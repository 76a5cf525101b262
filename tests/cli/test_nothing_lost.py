"""In every build: exit 0 means that all was done, and several files are written all or none."""
import os
import resource
import shutil
import signal
import subprocess
import time
import unittest

from support.case import LEVEL, NAMESPACE, Case, chart, not_on_node, state, unsanitized, with_injection
from support.program import BUILD, IS_ON_NODE, PROGRAM, SAMPLES
from test_repository import Repository

INCLUDE = '<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="{}">{}</xi:include>'
RENAME = ["-q", "-i", "--rename", "home=base", "m.scxml"]
NOBODY = 65534
as_root = unittest.skipUnless(os.geteuid() == 0, "only root can act as another user")


class WithParts(Case):
    def split(self, count):
        """Each part names the state `home` of the chart."""
        for i in range(count):
            self.write(f"p/{i}.xml", state(f"s{i}", "h home").replace(" id", f' xmlns="{NAMESPACE}" id'))
        includes = "".join(INCLUDE.format(f"p/{i}.xml", "") for i in range(count))
        self.write("m.scxml", chart(state("home", "go s0") + includes))

    def contents(self):
        paths = {name: self.folder / name for name in self.files()}
        return {name: (path.read_bytes(), path.stat().st_mode) for name, path in paths.items()}

    def as_nobody(self, *words):
        """The program is copied, since its own folder may be closed to others."""
        home = self.folder.with_name(f"{self.folder.name}-program")
        self.addCleanup(shutil.rmtree, home)
        real = PROGRAM.resolve()
        if IS_ON_NODE:
            shutil.copytree(real.parent, home)
        else:
            home.mkdir()
            shutil.copy(real, home)
        done = subprocess.run(
            [home / real.name, *words],
            cwd=self.folder,
            user=NOBODY,
            capture_output=True,
            text=True,
            check=False,
        )
        self.assertEqual(done.returncode, 2, done.stderr)
        return done.stderr


class AllOrNone(WithParts):
    @as_root
    @unsanitized
    def test_a_file_that_may_be_written_but_not_replaced(self):
        self.split(2)
        for path in self.folder / "p", *(self.folder / "p").iterdir():
            os.chown(path, NOBODY, NOBODY)
        (self.folder / "p/0.xml").chmod(0o640)
        (self.folder / "m.scxml").chmod(0o666)
        self.folder.chmod(0o1777)
        before = self.contents()
        self.assertIn("m.scxml: error: cannot write", self.as_nobody(*RENAME, "--dot", "p/new.dot"))
        self.assertEqual(self.contents(), before)

    def inject(self, fault):
        self.split(3)
        before = self.contents()
        faulty = {"LD_PRELOAD": str(BUILD / "tests/faults.so"), "FAULT": fault}
        said = self.call(*RENAME, env=faulty, status=2).err
        self.assertEqual(self.files(), list(before))
        return said, [name for name, now in self.contents().items() if now != before[name]]

    @with_injection
    @unsanitized
    def test_a_failed_rename_takes_back_those_before_it(self):
        self.assertEqual(self.inject("third-rename")[1], [])

    @with_injection
    @unsanitized
    def test_a_file_that_cannot_be_put_back_is_named(self):
        said, (changed,) = self.inject("later-renames")
        self.assertIn(f"{changed}: error: this file is changed already", said)

    def interrupt(self, words, is_time, number):
        with subprocess.Popen([PROGRAM, *words], cwd=self.folder) as running:
            deadline = time.monotonic() + 60
            while not is_time() and running.poll() is None and time.monotonic() < deadline:
                pass
            running.send_signal(number)
            return running.wait(60)

    def has_temporary(self):
        return any(name.startswith(".") for name in os.listdir(self.folder / "p"))

    def test_an_interrupt_while_files_are_staged_or_renamed(self):
        def has_renamed():
            return any(b"base" in (self.folder / f"p/{i}.xml").read_bytes() for i in (0, 39))

        for is_time, number in (self.has_temporary, signal.SIGINT), (has_renamed, signal.SIGTERM):
            self.split(40)
            self.assertIn(self.interrupt(RENAME, is_time, number), (0, -number))
            self.assertEqual([b"base" in text for text, _ in self.contents().values()], [True] * 41)

    def test_an_interrupt_while_a_pipe_blocks(self):
        self.split(2)
        before = self.contents()
        os.mkfifo(self.folder / "pipe")
        status = self.interrupt([*RENAME, "--dot", "pipe"], self.has_temporary, signal.SIGTERM)
        os.unlink(self.folder / "pipe")
        self.assertEqual((status, self.contents()), (-signal.SIGTERM, before))


class NothingUnseen(WithParts):
    def test_a_name_that_is_not_utf8(self):
        name = os.fsdecode(b"d\xe9/caf\xe9.scxml")
        path = self.write(name, "<scxml")
        self.assertIn(".scxml:1:", self.call("--lint", ".", status=2).err)
        path.write_text(chart())
        self.call("-i", name, "--dot", f"{name}.dot")
        self.assertEqual((self.files(), path.read_bytes()), ([name, f"{name}.dot"], self.refactor(chart())))

    @as_root
    @unsanitized
    def test_a_folder_that_can_be_listed_but_not_entered(self):
        self.write("a.scxml", chart())
        self.write("shut/b.scxml", chart()).parent.chmod(0o744)
        self.folder.chmod(0o755)
        self.assertIn("shut/b.scxml: error: cannot read", self.as_nobody("--lint", "."))

    @not_on_node
    def test_a_closed_standard_output(self):
        self.write("a.scxml", chart())
        for words in [], ["--svg=-"], ["-i", "--report"], ["--version"]:
            done = self.call("a.scxml", *words, preexec_fn=lambda: os.close(1), status=2)
            self.assertIn("<stdout>: error: cannot write", done.err)
        self.call("a.scxml", "--svg=a.svg", preexec_fn=lambda: (os.close(0), os.close(1)))
        self.assertEqual(self.files(), ["a.scxml", "a.svg"])

    def test_inline_says_that_it_drops_a_fallback(self):
        self.write("p.xml", f'<state xmlns="{NAMESPACE}" id="p"/>')
        fallback = '<xi:fallback><state id="spare"/></xi:fallback>'
        for inside, warns in (
            (fallback, True),
            (f"<!-- a -->{fallback}", True),
            (f"<!-- {fallback} -->", False),
        ):
            self.write("m.scxml", chart(INCLUDE.format("p.xml", inside)))
            self.assertEqual(
                "[fallback-dropped]" in self.call("--inline", "p.xml", "m.scxml").err, warns, inside
            )

    def test_a_suggestion_for_a_name_that_cannot_be_shown_runs_as_printed(self):
        text = (SAMPLES / "kiosk.scxml").read_bytes()
        for name in "a\tb's.scxml", "-\x1b[0m\n.scxml", os.fsdecode(b"caf\xe9 1.scxml"):
            path = self.write(name, text)
            line = self.call("--suggest", "--", name).out.splitlines()[1]
            self.assertTrue(line.isprintable(), line)
            environment = {"PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"}
            subprocess.run(
                ["bash", "-c", line], cwd=self.folder, env=environment, capture_output=True, check=True
            )
            self.assertNotEqual(path.read_bytes(), text)

    def test_powershell_may_turn_the_commas_of_a_list_into_spaces(self):
        with_commas = self.call("--group", "g=b,c", "-", stdin=chart()).out
        self.assertEqual(self.call("--group", "g=b c", "-", stdin=chart()).out, with_commas)
        self.assertIn("the id 'x'", self.call("--group", "g=b x", "-", stdin=chart(), status=2).err)


@unsanitized
class UnderGit(Repository):
    def test_a_driver_that_cannot_start_never_gives_a_merge_without_their_edit(self):
        """WebAssembly reserves more addresses than this, though the other builds need far fewer."""
        self.commit({"m.scxml": chart(), ".gitattributes": "*.scxml merge=scxml"})
        self.shell("git config merge.scxml.driver 'scxml-refactor --merge -- %O %A %B %P' && git branch side")
        self.commit({"m.scxml": chart(LEVEL.replace('"go"', '"ours"'))})
        self.shell("git checkout -q side")
        self.commit({"m.scxml": chart(LEVEL.replace('"next"', '"theirs"'))})
        self.shell("git checkout -q -")
        done = subprocess.run(
            ["git", "merge", "--no-edit", "side"],
            cwd=self.folder,
            env=self.environment,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30)),
            capture_output=True,
            text=True,
            check=False,
        )
        if done.returncode == 0:
            self.assertRegex(self.shell("git show HEAD:m.scxml").stdout, "(?s)ours.*theirs")
        else:
            self.assertTrue(IS_ON_NODE, done.stderr)
            self.assertIn("the program has stopped", done.stderr)
