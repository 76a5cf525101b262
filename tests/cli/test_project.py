"""The hooks, and that the help, the manual, the completion and the README agree with the program."""
import concurrent.futures
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from support.case import LEVEL, NAMESPACE, Case, chart, state, unsanitized
from support.program import NATIVE, PROGRAM, ROOT, SAMPLES

LONG_OPTION = r"(?<![\w!-])--[a-z][a-z-]+"
WITH_PROGRAM = {**os.environ, "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"}


class Documents(Case):
    def complete(self, *words):
        script = 'source "$0"; COMP_WORDS=(x "$@"); COMP_CWORD=$#; _scxml_refactor; printf "%s\\n" "${COMPREPLY[@]}"'
        return subprocess.check_output(
            ["bash", "-c", script, ROOT / "tools/completion.bash", *words],
            text=True,
            cwd=self.folder,
            env=WITH_PROGRAM,
        ).splitlines()

    def test_all_have_the_same_options(self):
        options = set(re.findall(LONG_OPTION, self.call("--help").out))
        self.assertGreater(len(options), 25)
        self.assertEqual(
            set(re.findall(LONG_OPTION, (ROOT / "man/scxml-refactor.1").read_text().replace("\\-", "-"))),
            options,
        )
        self.assertEqual(set(re.findall(LONG_OPTION, (ROOT / "docs/usage.md").read_text())), options)
        self.assertEqual(set(self.complete("--")), options)

    def test_values_and_files_are_completed(self):
        self.write("a chart.scxml", "")
        self.assertEqual(self.complete("--view", "=", "b"), ["before", "basis"])
        self.assertEqual(self.complete("--engine", "w"), ["w3c"])
        self.assertEqual(self.complete("--report", "a"), ["a chart.scxml"])

    def test_state_ids_are_completed(self):
        self.write("a.scxml", chart().replace('"b"', "'busy one'").replace('"c"', '"busy_two"'))
        self.assertEqual(self.complete("a.scxml", "--ungroup", "bu"), ["busy one", "busy_two"])
        self.assertEqual(self.complete("a.scxml", "--group", "g", "=", "a,busy_"), ["a,busy_two"])
        self.assertEqual(self.complete("a.scxml", "--rename", "=", "a"), ["a"])

    def test_a_folder_includes_only_those_above_it(self):
        order = re.findall(r"(?m)^\| `src/(\w+)`", (ROOT / "docs/development.md").read_text())
        self.assertEqual(sorted(order), sorted(path.name for path in (ROOT / "src").iterdir()))
        for path in ROOT.glob("src/*/*.[ch]"):
            for folder in re.findall(r'#include "(\w+)/\w+\.h"', path.read_text()):
                self.assertLessEqual(order.index(folder), order.index(path.parent.name), (path, folder))

    def test_version(self):
        version = re.search(r"^VERSION := (.*)", (ROOT / "Makefile").read_text(), re.MULTILINE)[1]
        self.assertEqual(self.call("--version").out, f"scxml-refactor {version}\n")

    def test_the_examples_print_what_they_show(self):
        shutil.copytree(SAMPLES, self.folder / "samples")
        pages = "".join(path.read_text() for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))])
        examples = [
            e
            for block in re.findall(r"```console\n(.*?)```", pages, re.DOTALL)
            for e in re.split(r"(?m)^\$ ", block)[1:]
        ]
        self.assertGreater(len(examples), 5)
        for example in examples:
            command, _, shown = example.partition("\n")
            done = subprocess.run(
                command,
                shell=True,
                cwd=self.folder,
                env=WITH_PROGRAM,
                text=True,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                check=False,
            )
            self.assertLess(done.returncode, 2, done.stdout)
            self.assertRegex(
                done.stdout, "(?s)^" + ".*".join(map(re.escape, shown.split("...\n"))) + "$", command
            )

    def test_the_shell_examples_run(self):
        """Each finds the one chart that is changed and staged, and has a fault. CI runs the README's own."""
        scripts = [
            block
            for path in ROOT.glob("docs/*.md")
            for block in re.findall(r"```sh\n(.*?)```", path.read_text(), re.DOTALL)
            if "merge" not in block  # test_merge.py has the branches for those
        ]
        self.assertGreater(len(scripts), 3)
        self.write("charts/door.scxml", chart())
        subprocess.run(
            "git init -q && git add . && git -c user.name=a -c user.email=a@example.org commit -qm a",
            shell=True,
            cwd=self.folder,
            check=True,
        )
        self.write("charts/door.scxml", chart().replace('target="c"', 'target="a"'))
        subprocess.run(["git", "add", "."], cwd=self.folder, check=True)
        environment = {**WITH_PROGRAM, "BASE": "HEAD", "GITHUB_STEP_SUMMARY": "/dev/stdout"}
        for script in scripts:
            done = subprocess.run(
                script,
                shell=True,
                cwd=self.folder,
                env=environment,
                text=True,
                capture_output=True,
                check=False,
            )
            self.assertNotIn("error", done.stderr, script)
            self.assertIn("door.scxml", done.stdout, script)

    def test_the_short_help_fits_a_screen_and_both_fit_its_width(self):
        short, full = self.call("-h").out, self.call("--help").out
        self.assertLessEqual(len(short.splitlines()), 23)
        self.assertLessEqual(set(re.findall(LONG_OPTION, short)), set(re.findall(LONG_OPTION, full)))
        self.assertLessEqual(max(map(len, (short + full).splitlines())), 80)


class Options(Case):
    def test_an_option_with_no_effect_gets_a_warning_and_changes_nothing(self):
        path = SAMPLES / "kiosk.scxml"
        cases = {
            "--focus=idle": [],
            "--depth=1": ["--lint"],
            "--readable": ["--verify", path],
            "--factor": ["--suggest"],
            "--keep-current": ["--dot=-"],
            "--view=before": ["--check"],
            "--disable=dead-end": [],
            "--stdin-filename=a": [],
            "--drop-editor-copy": [],
            "--prune": ["--changes", path],
            "--maximal": ["--view=before", "--dot=-"],
            "--rename=idle=x": ["--basis"],
        }
        for option, company in cases.items():
            plain, done = (self.call(*words, *company, path, status=(0, 1)) for words in ([], [option]))
            self.assertEqual((done.returncode, done.out), (plain.returncode, plain.out))
            self.assertIn(option.split("=")[0] + " has no effect", done.err)
            self.assertNotIn("idle-option", plain.err)

    def test_width_is_not_idle_in_a_picture_of_the_input(self):
        path = self.write("a.scxml", chart())
        plain, narrow = (self.call(*words, "--view=before", "--dot=-", path) for words in ([], ["--width=2"]))
        self.assertNotEqual(narrow.out, plain.out)
        self.assertEqual(narrow.err, "")

    def test_settings_are_never_called_idle(self):
        self.write(".scxml-refactor", "--readable --depth 2")
        self.assertEqual(self.call("--lint", self.write("a.scxml", chart())).err, "")

    def test_slips_are_explained(self):
        slips = {
            "--report json": "--report=json",
            "--no": "short for more than one",
            "--widht=3": "did you mean '--width'",
        }
        for words, hint in slips.items():
            self.assertIn(hint, self.call(*words.split(), SAMPLES / "z.scxml", status=2).err)
        self.assertNotIn("did you mean '--width'", self.call("--no-width", status=2).err)


@unsanitized
class Hooks(Case):
    """The hooks' repository is a copy of this tree, so that the test needs no history and sees uncommitted work.

    All run under core.autocrlf, and all but the last with the program installed.
    """

    @classmethod
    def setUpClass(cls):
        home = tempfile.TemporaryDirectory(prefix="with space ")
        cls.addClassCleanup(home.cleanup)
        cls.hooks = Path(home.name, "hooks")
        for folder in "src", "schemas", "tools", "tests":
            shutil.copytree(ROOT / folder, cls.hooks / folder)
        for file in "Makefile", ".gitattributes", ".pre-commit-hooks.yaml":
            shutil.copy(ROOT / file, cls.hooks)
        identity = {
            f"GIT_{role}_{part}": "test" for role in ("AUTHOR", "COMMITTER") for part in ("NAME", "EMAIL")
        }
        cls.installed = Path(home.name, "bin")
        cls.installed.mkdir()
        (cls.installed / PROGRAM.name).symlink_to(PROGRAM)
        Path(home.name, ".gitconfig").write_text("[core]\nautocrlf = true\nsafecrlf = false\n")
        cls.environment = {
            "PATH": f"{cls.installed}:{os.environ['PATH']}",
            "HOME": home.name,
            "CFLAGS": "-O0",
            **identity,
        }
        subprocess.run(
            "git init -q && git add . && git commit -qm hooks && git tag v",
            shell=True,
            cwd=cls.hooks,
            env=cls.environment,
            check=True,
        )

    def shell(self, command, status=0):
        done = subprocess.run(
            command,
            shell=True,
            cwd=self.folder,
            env=self.environment,
            text=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            check=False,
        )
        self.assertEqual(done.returncode, status, done.stdout)
        return done.stdout

    def install(self, hook):
        self.write(
            ".pre-commit-config.yaml", f"repos:\n- repo: {self.hooks}\n  rev: v\n  hooks:\n  - {hook}\n"
        )
        self.shell("git init -q && pre-commit install")
        return self.write("my models/a chart.scxml", chart())

    def commit(self, status):
        return self.shell("git add . && git commit -m charts", status)

    def test_an_included_file_that_is_not_added(self):
        self.install("id: scxml-lint")
        self.commit(0)
        self.shell("scxml-refactor -i --extract c=c.xml 'my models/a chart.scxml'")
        self.assertIn("c.xml, which is not committed", self.shell("git commit -am part", 1))
        self.commit(0)

    def test_included_charts_and_old_findings(self):
        self.install("id: scxml-lint").unlink()
        faulty = lambda *names: chart(LEVEL + "".join(state(name) for name in names))
        self.write("my models/old.xml", faulty("lost"))
        self.write("pom.xml", "<project/>")
        self.commit(0)
        self.write(".scxml-refactor", "include = '*.xml'\r\nnew-since HEAD\r\n")
        self.write("my models/old.xml", faulty("lost") + "<!-- edited -->")
        self.write("pom.xml", "<project></project>")
        self.commit(0)
        self.write("my models/old.xml", faulty("lost", "astray"))
        said = self.commit(1)
        self.assertIn("'astray' can never", said)
        self.assertNotIn("'lost' can never", said)
        self.write("my models/old.xml", "<<<<<<< HEAD\n" + faulty("lost"))
        self.assertIn("conflict marker", self.commit(1))

    def test_the_commit_is_stopped_the_chart_rewritten_and_the_second_passes(self):
        path = self.install("id: scxml-refactor")
        self.assertIn("a chart.scxml: width 3 -> 2", self.commit(1))
        self.assertEqual(path.read_bytes(), self.refactor(chart()))
        self.commit(0)

    def test_a_chart_that_another_includes_is_left_when_it_is_staged_alone(self):
        part = self.install("id: scxml-refactor")
        self.write(
            "main.scxml",
            chart('<parallel id="p"><state id="r" src="my%20models/a%20chart.scxml"/></parallel>'),
        )
        self.commit(0)
        part.write_text(chart() + "\n")
        self.commit(0)
        self.shell("pre-commit run --all-files")
        self.assertEqual(part.read_text(), chart() + "\n")

    def test_an_excluded_chart_does_not_stop_the_commit(self):
        self.install("id: scxml-refactor-check")
        self.write(".scxml-refactor", "exclude 'my models'")
        self.commit(0)

    def test_check_changes_nothing(self):
        path = self.install("{id: scxml-refactor-check, args: [--width, '8']}")
        self.assertIn("my models/a chart.scxml\n", self.commit(1))
        self.assertEqual(path.read_text(), chart())

    def test_lint(self):
        self.install("id: scxml-lint")
        self.commit(0)
        self.write("b.scxml", chart("<onenter/>"))
        self.assertIn("[unknown-element]", self.commit(1))

    def split_chart(self, hook):
        """The chart includes `outer`, which includes the file that is returned."""
        self.install(hook)
        include = '<xi:include xmlns:xi="http://www.w3.org/2001/XInclude"\n href="{}"/>'.format
        part = f'<state xmlns="{NAMESPACE}" id="{{}}">{{}}</state>'.format
        self.write("m/it's.scxml", chart(include("../parts/o%20uter.xml")).encode("utf-16"))
        self.write("parts/o uter.xml", part("outer", include("./inner&amp;.part")))
        inner = self.write("parts/inner&.part", part("inner", ""))
        self.shell("git add . && git commit -qnm start")
        return inner

    def test_a_commit_of_an_included_file_alone_checks_the_charts_that_include_it(self):
        inner = self.split_chart("id: scxml-lint")
        inner.write_text(inner.read_text().replace("></", '><transition event="e" target="gone"/></'))
        self.assertRegex(self.commit(1), r"parts/inner&.part:1:.*\[unknown-target\]")
        self.shell("git commit -qnm broken")
        self.assertIn("[unknown-target]", self.shell("pre-commit run --from-ref HEAD~ --to-ref HEAD", 1))
        inner.unlink()
        self.assertIn("does not exist", self.commit(1))

    def test_a_commit_of_an_included_file_alone_redraws_the_chart(self):
        inner = self.split_chart("id: scxml-diagram")
        inner.write_text(inner.read_text().replace('"inner"', '"renamed"'))
        self.assertIn("it's.svg is new", self.commit(1))
        self.assertIn('data-id="renamed"', (self.folder / "m/it's.svg").read_text())

    def test_a_commit_of_other_xml_does_not_even_start_the_program(self):
        self.split_chart("{id: scxml-lint, verbose: true, args: [--no-such-option, --exclude, pom.xml]}")
        self.write("pom.xml", "<project>")
        self.write("inner&.part", "<state/>")
        self.write("chart.xml", chart("<onenter/>"))
        self.assertNotIn("scxml-refactor:", self.commit(0))

    def test_scenarios_are_run_when_anything_that_they_rest_on_changes(self):
        self.install("{id: scxml-test, verbose: true}")
        self.write("my models/a chart.scenario", "\ufeff# none yet\r\n")
        self.write("my models/a chart.json", "{}")
        self.assertNotIn("scenario", self.commit(0).partition("\n[")[0])
        main = state("a", "ready b", inside='<invoke src="file:../lib/child.scxml"/>') + state("b")
        child = '<script src="name.js"/><state><onentry><send eventexpr="name" target="#_parent"/></onentry></state>'
        sound = {
            "m/main.scxml": chart(main),
            "m/main.scenario": "in b\n",
            "m/main.json": '{"initialConfiguration": ["b"]}',
            "lib/child.scxml": chart(child, ' datamodel="ecmascript"'),
            "lib/name.js": "var name = 'ready'",
        }
        for name, text in sound.items():
            self.write(name, text)
        self.commit(0)
        for name, old, new in zip(
            sound, ["ready", "b", '"b"', "#_parent", "ready"], ["x", "a", '"a", "b"', "", "x"]
        ):
            self.write(name, sound[name].replace(old, new))
            self.assertRegex(self.commit(1), r"m/main\.(scenario|json):1:", name)
            self.write(name, sound[name])
        self.write("lib/name.js", "")
        self.shell("git commit -qanm broken")
        self.shell("pre-commit run --all-files", 1)
        self.write("m/main.txt", "unrelated")
        self.write("app.js", "unrelated")
        self.assertNotIn("m/main.s", self.commit(0))
        (self.folder / "lib/name.js").unlink()
        self.assertIn("name.js", self.commit(1))
        (self.folder / "m/main.scxml").unlink()
        self.assertIn("no chart of this name is beside them", self.commit(1))
        self.write(".scxml-refactor", "exclude m")
        self.commit(0)

    def test_scenarios_are_not_broken_by_way_of_other_files(self):
        self.install("id: scxml-test")
        code = ' datamodel="ecmascript"'
        invoke = """<invoke srcexpr="'k' + '.xml'"/>"""
        child = '<script src="link.js"/><state><onentry><send eventexpr="name" target="#_parent"/></onentry></state>'
        self.write("e.scxml", chart(state("a", "hi b", inside=invoke) + state("b"), code))
        self.write("e.scenario", "in b\n")
        self.write("k.xml", chart(child, code))
        self.write("real.js", "var name = 'hi'")
        (self.folder / "link.js").symlink_to("real.js")
        self.write("s.scxml", chart(state("a")))
        self.write("s.json", '{"initialConfiguration": ["a"]}')
        self.write("config.json", '{"initialConfiguration": 1}')
        said = self.shell("git add . && git rm -q --cached link.js && git commit -m part", 1)
        self.assertIn("link.js is not committed", said)
        self.commit(0)
        for change, words in [
            ("echo 'var name = 1' > real.js", "e.scenario:1:"),
            ("echo no-code > .scxml-refactor", "e.scenario:1:"),
            ("echo real.js > .gitignore && git rm -q --cached real.js", "real.js is not committed"),
            ("git mv s.scxml t.scxml", "s.json: error"),
            (": > e.scenario", "e.scenario has lost all"),
        ]:
            self.shell(change)
            self.assertIn(words, self.commit(1), change)
            self.shell("git reset -q --hard")

    def test_a_diagram_is_kept_beside_the_chart(self):
        path = self.install("id: scxml-diagram")
        self.assertIn("a chart.svg is new", self.commit(1))
        self.commit(0)
        path.write_text(chart().replace('"c"', '"renamed"'))
        self.commit(1)
        self.assertIn('data-id="renamed"', path.with_suffix(".svg").read_text())

    def test_sheets_are_kept_beside_the_chart(self):
        path = self.install("id: scxml-sheets")
        self.assertIn("a chart.sheets is new", self.commit(1))
        self.commit(0)
        path.write_text(chart().replace('"c"', '"renamed"'))
        self.commit(1)
        self.assertIn('data-id="renamed"', (path.with_suffix(".sheets") / "top.svg").read_text())

    def test_a_picture_from_another_graphviz_is_left_alone(self):
        picture = self.install("id: scxml-diagram").with_suffix(".svg")
        self.commit(1)
        picture.write_text(picture.read_text().replace('rx="7"', 'rx="7.0"'))
        self.commit(0)

    def test_another_folder_another_extension_and_a_leading_dash(self):
        self.install("{id: scxml-diagram, args: ['--svg=docs/%.svg'], files: '\\.xml$'}")
        self.write("-k.xml", chart())
        self.assertIn("-k.svg is new", self.commit(1))
        self.commit(0)
        self.assertIn("docs/-k.svg", self.shell("git ls-files"))

    def test_the_program_may_be_one_of_the_repositorys_npm_packages(self):
        (self.folder / "node_modules/.bin").mkdir(parents=True)
        (self.folder / "node_modules/.bin/scxml-refactor").symlink_to(PROGRAM)
        hook = f"CC=none PATH='{os.environ['PATH']}' '{self.hooks}/tools/hook' --version"
        self.assertEqual(self.shell(hook), self.call("--version").out)

    def test_the_wrapper_names_missing_packages_and_replaces_a_dead_program_once_under_parallel_calls(self):
        hook = f"PATH='{os.environ['PATH']}' '{self.hooks}/tools/hook' --version"
        dead = self.hooks / "build/hook/ready"
        dead.parent.mkdir(parents=True)
        dead.write_text("#!/bin/sh\nexit 127\n")
        dead.chmod(0o755)
        advice = self.shell(f"PKG_CONFIG_LIBDIR=/nowhere {hook}", 2)
        self.assertRegex(
            advice, r"(?s)apt-get install libxml2-dev libgraphviz-dev.*static program.*Windows.*npm install"
        )
        # A true build would take a third of the time of all these tests, so that is left to `make check-hook`.
        pretend = f"""while [ $# -gt 1 ] && [ "$1" != -o ]; do shift; done
case ${{2-}} in "") ;; *.o) : >"$2" ;; *) cp '{NATIVE}' "$2" ;; esac"""
        work = 'exec cc "$@"' if os.environ.get("TRUE_BUILD") else pretend
        compiler = self.write("cc", f'#!/bin/sh\necho "$@" >>"$0.log"\n{work}\n')
        compiler.chmod(0o755)
        with concurrent.futures.ThreadPoolExecutor() as pool:
            self.assertEqual(
                set(pool.map(self.shell, [f"CC={compiler} {hook}"] * 4)), {self.call("--version").out}
            )
        self.assertEqual((self.folder / "cc.log").read_text().count("src/cli/main.c"), 1)
