"""Prints the speed and memory of the program as ratios to a peer, each measured side by side in this run."""
import itertools
import random
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import bench_hosts
import bench_running
import bench_shapes
from bench_sheets import bench_sheets
from support import families
from support.program import BUILD, CORPUS, PROGRAM, SAMPLES, applications_and_examples
from support.workbench import Workbench

FAMILIES = ["path", "chain", "ring", "prime", "nested"]
SIZES = [1_000, 10_000, 100_000]
GROWTH_OPTIONS = [
    "",
    "--readable",
    "--maximal",
    "--rebuild",
    "--flatten",
    "--prune",
    "--factor",
    "--width 8",
    "--engine=commons",
    "--suggest",
    "--rename s1=fresh",
    "--diff",
    "--report",
    "--report=json",
    "--basis",
    "--dot -",
    "--lint",
    "--lint=sarif",
    "--verify",
    "--changes",
]


def seconds(command):
    """Processor time, which depends less on what else the host runs."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    status = subprocess.run(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False
    ).returncode
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, status


def race(commands, runs):
    """The best time of each command; they take turns, so that a busy moment hits all alike."""
    rounds = [[seconds(command)[0] for command in commands] for _ in range(runs)]
    return [min(times) for times in zip(*rounds)]


def peak(command):
    """In KiB; None if the command fails."""
    done = subprocess.run(
        ["/usr/bin/time", "-f", "%M", *command],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        check=False,
    )
    return None if done.returncode else int(done.stderr.split()[-1])


def generate(folder, family, size):
    """Each chart has a folder of its own, since the program looks at a chart's neighbours for includes."""
    path = Path(folder, f"{family}-{size}", "chart.scxml")
    path.parent.mkdir(exist_ok=True)
    if family in families.BODIES:
        path.write_text(families.chart(family, size))
        return path
    with path.open("wb") as file:
        subprocess.run([BUILD / "tests" / "generate", str(size), family], stdout=file, check=True)
    return path


def table(title, *columns):
    print(f"\n{title}\n\n| " + " | ".join(columns) + " |\n|---|" + "--:|" * (len(columns) - 1))


def row(*cells):
    print(
        "| " + " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells) + " |",
        flush=True,
    )


def quantiles(values):
    """The median, the value that nine in ten stay below, and the greatest."""
    return [sorted(values)[int(share * (len(values) - 1))] for share in (0.5, 0.9, 1)]


def bench_family(folder, family, sizes):
    for size in sizes:
        path = generate(folder, family, size)
        ours, theirs = [PROGRAM, path], ["xmllint", path]
        subprocess.run(
            [*ours, "--readable"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True
        )
        taken, xmllint, *others = race([ours, theirs, [*ours, "--readable"], [*ours, "--lint"]], 3)
        row(
            family,
            f"{taken * 1000:,.0f}",
            taken / xmllint,
            peak(ours) / peak(theirs),
            *(other / xmllint for other in others),
        )
        path.unlink()


def bench_families(folder):
    table(
        "The default, with the proof, `--readable` and `--lint`, at 100,000 states against xmllint",
        "Family",
        "ms",
        "Time",
        "Memory",
        "`--readable`",
        "`--lint`",
    )
    for family in FAMILIES + ["scattered", "halves", *families.BODIES]:
        bench_family(folder, family, SIZES[-1:])


def growth(paths, words):
    """By how much the time grows at each tenfold size; "limit" if the program refuses."""
    times = []
    for path in paths:
        command = [
            "prlimit",
            "--cpu=20",
            PROGRAM,
            *words.split(),
            *[path] * (2 if words in ("--verify", "--changes") else 1),
        ]
        taken, status = seconds(command)
        if status not in (0, 1):
            return "limit" if status == 2 else "**over 20 s**"
        times.append(min(taken, *race([command], 2)) if taken < 0.3 else taken)
    return ", ".join(f"{large / small:.0f}" for small, large in zip(times, times[1:]))


def bench_growth(folder):
    names = FAMILIES + ["scattered", "halves", *families.BODIES]
    paths = [[generate(folder, name, size) for size in SIZES] for name in names]
    table("Growth of time from 1,000 to 10,000 states, and from there to 100,000", "Options", *names)
    for words in GROWTH_OPTIONS:
        row(f"`{words}`" if words else "(none)", *(growth(charts, words) for charts in paths))


def bench_changes(folder):
    table(
        "`--changes` for a refactoring with one edit, against `--verify` without the edit, at 10,000 states",
        "Family",
        "ms",
        "Time",
    )
    for family in FAMILIES + ["guards"]:
        old, alike, edited = (
            generate(folder, family, 10_000),
            Path(folder, "alike.scxml"),
            Path(folder, "edited.scxml"),
        )
        alike.write_bytes(subprocess.check_output([PROGRAM, "-q", old], stderr=subprocess.DEVNULL))
        edited.write_text(
            '<transition cond="x" '.join(alike.read_text().rsplit("<transition ", 1)).replace(
                'cond="x" event="stop"', 'event="halt"'
            )
        )
        ours, verify = race([[PROGRAM, "--changes", old, edited], [PROGRAM, "--verify", old, alike]], 5)
        row(family, f"{ours * 1000:,.0f}", ours / verify)


def bench_merge(folder):
    table(
        "`--merge` against `--changes` from the base to ours, at 10,000 states",
        "Family",
        "Two edits",
        "An edit and a refactoring",
    )
    for family in FAMILIES + ["guards"]:
        base = generate(folder, family, 10_000)
        ours, theirs, refactored = (
            Path(folder, f"{name}.scxml") for name in ("ours", "theirs", "refactored")
        )
        add = lambda name: f'<onexit><log label="{name}"/></onexit></state>'
        ours.write_text(base.read_text().replace("</state>", add("ours"), 1))
        theirs.write_text(add("theirs").join(base.read_text().rsplit("</state>", 1)))
        refactored.write_bytes(subprocess.check_output([PROGRAM, "-q", base], stderr=subprocess.DEVNULL))
        cells = []
        for side in ours, refactored:
            merge = [PROGRAM, "--merge", base, side, theirs, "-o", "-"]
            merging, listing = race([merge, [PROGRAM, "--changes", base, side]], 2)
            cells.append(f"{merging / listing:.1f}" + (", conflict" if seconds(merge)[1] else ""))
        row(family, *cells)


def bench_hard_shapes(folder):
    table("Growth from 500 to 5,000 states, on hard shapes", "Run", "ms at 5,000", "Time", "Memory")
    for cells in bench_shapes.rows(folder, race):
        row(*cells)


def bench_reference(_):
    table(
        "The engine against the paper's algorithm, at 10,000 states", "Family", "Engine, ms", "Times faster"
    )
    for family in FAMILIES:
        engine, paper, has_ended = subprocess.check_output(
            [BUILD / "tests" / "race", "10000", family]
        ).split()
        row(
            family,
            float(engine) * 1000,
            f"{'' if int(has_ended) else 'over '}{float(paper) / float(engine):,.0f}",
        )


def bench_small(_):
    table("Everyday runs", "Run", "ms")
    watch = SAMPLES / "watch-flat.scxml"
    runs = {
        f"The flat wristwatch, `{words}`": [*words.split(), watch]
        for words in ("--lint --check", "--readable", "--svg -")
    }
    if CORPUS.is_dir():
        runs["The whole corpus in one call, `--lint --check`"] = ["--lint", "--check", CORPUS]
    for name, arguments in runs.items():
        row(name, f"{race([[PROGRAM, *arguments]], 15)[0] * 1000:,.0f}")


def bench_real(_):
    """One run for each chart, with whatever the program reads of its neighbours."""
    table("Real charts, one at a time, against xmllint", "Options", "Median", "Nine in ten", "Most")
    ratios = {"": [], "--lint": [], "--readable": []}
    for path in applications_and_examples() if CORPUS.is_dir() else SAMPLES.glob("*.scxml"):
        xmllint, *ours = race([["xmllint", path], *([PROGRAM, *words.split(), path] for words in ratios)], 3)
        for values, taken in zip(ratios.values(), ours):
            values.append(taken / xmllint)
    for words, values in ratios.items():
        row(f"`{words}`" if words else "(none)", *quantiles(values))


def bench_workbench(folder):
    """A step is the command, the page and the suggestions. In the browser it lasts from the click until all is shown."""
    table(
        "A step in the workbench, on the 57 states of the coffee machine", "Step", "ms", "Native ms", "Ratio"
    )
    path = Path(shutil.copy(SAMPLES / "coffee.scxml", folder))
    page = Workbench(Path(folder))
    page.open(path)
    page.click("#add")
    page.type("Paying")
    page.press("Enter")
    for number, (old, new) in enumerate(itertools.pairwise(["Paying", "A", "B", "C"]), 1):
        page.click("#new-id")
        page.type(new)
        page.step("#rename")
        start = time.perf_counter()
        for words in ["-i", f"--rename={old}={new}"], ["--view=before", "--html=-"], ["--suggest"]:
            subprocess.run([PROGRAM, *words, path], capture_output=True, check=True)
        native = (time.perf_counter() - start) * 1000
        row(
            f"Rename {number}",
            f"{page.milliseconds:.0f}",
            f"{native:.0f}",
            f"{page.milliseconds / native:.1f}",
        )
    page.close()


def hierarchy(folder, size):
    """Random compounds of up to six; each state leads to the next sibling, and one in ten to a cousin too."""
    chance = random.Random(size)
    children = {0: []}
    for parent in range(size):
        for _ in range(min(chance.randint(3, 6), size + 1 - len(children))):
            children[parent].append(len(children))
            children[len(children)] = []

    def level(parent, uncles):
        text = ""
        for state, sibling in zip(children[parent], children[parent][1:] + children[parent][:1]):
            cousins = [cousin for uncle in uncles for cousin in children[uncle]]
            targets = [sibling] + ([chance.choice(cousins)] if cousins and chance.random() < 0.1 else [])
            arcs = "".join(f'<transition event="e{target}" target="s{target}"/>' for target in targets)
            text += f'<state id="s{state}">{arcs}{level(state, children[parent])}</state>\n'
        return text

    path = Path(folder, f"hierarchy-{size}.scxml")
    path.write_text(
        f'<scxml xmlns="http://www.w3.org/2005/07/scxml" version="1.0">\n{level(0, [])}</scxml>\n'
    )
    return path


def bench_drawing(folder):
    table("`--svg` against `dot -Tsvg` on our DOT output", "Chart", "ms", "Time")
    for name, path in ("The wristwatch, 28 states", SAMPLES / "watch-flat.scxml"), *(
        (f"{size:,} nested states", hierarchy(folder, size)) for size in (50, 1000)
    ):
        graph = Path(folder, "graph.dot")
        subprocess.run([PROGRAM, "-q", path, "--dot", graph], check=True)
        ours = race([[PROGRAM, path, "--svg", "-"]], 5)[0]
        theirs, status = seconds(["timeout", "60", "dot", "-Tsvg", graph])
        theirs = min(theirs, *race([["dot", "-Tsvg", graph]], 5)) if theirs < 2 else theirs
        row(name, f"{ours * 1000:,.0f}", f"{'under ' if status == 124 else ''}{ours / theirs:.3f}")


def bench_pictures(folder):
    """Each is run once, since there are hundreds."""
    table("Pictures of the real charts", "Ratio", "Median", "Nine in ten", "Most")
    ratios, graph = [], Path(folder, "graph.dot")
    for path in applications_and_examples() if CORPUS.is_dir() else SAMPLES.glob("*.scxml"):
        if seconds([PROGRAM, path, "--dot", graph])[1] == 0:
            ratios.append(seconds([PROGRAM, path, "--svg=-"])[0] / seconds(["dot", "-Tsvg", graph])[0])
    row("`--svg` to `dot -Tsvg`", *quantiles(ratios))


def bench_host_search(folder):
    door = bench_hosts.make_work_tree(Path(folder, "host"))
    rename = [PROGRAM, "--rename-event", "knock=ring", "--diff", door]
    runs = {
        "A rename": rename,
        "A rename with `--host`": [*rename, "--host=*.cpp"],
        "`--lint --host`": [PROGRAM, "--lint", "--host=*.cpp", door],
    }
    grep, *times = race([["git", "-C", door.parent, "grep", "-n", "knock"], *runs.values()], 5)
    print(f"\nThe search of {bench_hosts.FILES:,} source files, as a ratio to `git grep`")
    for name, taken in zip(runs, times):
        row(name, taken / grep)


def bench_long_run(folder):
    table("100,000 events against Qt's interpreter", "Run", "ms", "Time", "KiB at 10,000", "KiB at 100,000")
    short, long = (bench_running.commands(folder, events) for events in (10_000, 100_000))
    times = race(long, 3)
    for name, taken, *commands in zip(["`--test`", "`--run`", "Qt"], times, short, long):
        row(name, f"{taken * 1000:,.0f}", taken / times[-1], *map(peak, commands))


def main():
    parts = {
        "families": bench_families,
        "growth": bench_growth,
        "changes": bench_changes,
        "merge": bench_merge,
        "shapes": bench_hard_shapes,
        "reference": bench_reference,
        "real": bench_real,
        "small": bench_small,
        "hosts": bench_host_search,
        "running": bench_long_run,
        "workbench": bench_workbench,
        "drawing": bench_drawing,
        "pictures": bench_pictures,
        "sheets": lambda folder: bench_sheets(folder, race, table, row, quantiles),
    }
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or parts:
            parts[name](folder)


if __name__ == "__main__":
    main()
