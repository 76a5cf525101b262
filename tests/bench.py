"""Prints the speed and memory of the program as ratios to a peer, each measured side by side in this run."""
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from support.program import BUILD, CORPUS, PROGRAM, SAMPLES, corpus_rows

FAMILIES = ["path", "chain", "ring", "prime", "nested"]
SIZES = [10_000, 100_000, 1_000_000]
SIZE_LIMIT = 256 << 20


def seconds(command):
    with open(os.devnull, "wb") as nowhere:
        start = time.perf_counter()
        status = subprocess.run(command, stdout=nowhere, stderr=nowhere, check=False).returncode
        return time.perf_counter() - start, status


def race(commands, runs):
    """The best time of each command; they take turns, so that a busy moment hits all alike."""
    rounds = [[seconds(command)[0] for command in commands] for _ in range(runs)]
    return [min(times) for times in zip(*rounds)]


def peak(command):
    """In KiB; None if the command fails."""
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False)
    return None if done.returncode else int(done.stderr.split()[-1])


def generate(folder, family, size):
    path = Path(folder, f"{family}-{size}.scxml")
    with path.open("wb") as file:
        subprocess.run([BUILD / "tests" / "generate", str(size), family], stdout=file, check=True)
    return path


def table(title, *columns):
    print(f"\n{title}\n\n| " + " | ".join(columns) + " |\n|---|" + "--:|" * (len(columns) - 1))


def row(*cells):
    print("| " + " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells) + " |", flush=True)


def bench_family(folder, family, sizes):
    smaller = None
    for size in sizes:
        path = generate(folder, family, size)
        ours = [PROGRAM, path]
        memory = peak(ours) if path.stat().st_size <= SIZE_LIMIT else None
        if memory is None:
            row(family, f"{size:,}", "past the size limit", *[""] * 6)
            continue
        others = [ours + ["--factor"], ours + ["--width", "8"]] if size <= 100_000 else []
        taken, xmllint, *more = race([ours, ["xmllint", path], *others], 2 if size > 100_000 else 7)
        growth = (taken / smaller[0], memory / smaller[1]) if smaller else ("", "")
        row(family, f"{size:,}", f"{taken * 1000:,.0f}", taken / xmllint, memory / peak(["xmllint", path]), *growth,
            *([other / taken for other in more] or ["", ""]))
        smaller = taken, memory
        path.unlink()


def bench_families(folder):
    table("Default mode with the proof; time and memory against xmllint's, growth against a tenth of the states, "
          "options against the default",
          "Family", "States", "ms", "Time", "Memory", "Time growth", "Memory growth", "`--factor`", "`--width 8`")
    for family in FAMILIES:
        bench_family(folder, family, SIZES)
    bench_family(folder, "scattered", SIZES[:2])
    bench_family(folder, "halves", [1_000, 10_000])


def bench_reference(_):
    table("The engine against the paper's algorithm, at 10,000 states", "Family", "Engine, ms", "Times faster")
    for family in FAMILIES:
        engine, paper, has_ended = subprocess.check_output([BUILD / "tests" / "race", "10000", family]).split()
        row(family, float(engine) * 1000, f"{'' if int(has_ended) else 'over '}{float(paper) / float(engine):,.0f}")


def bench_small(_):
    table("`--check` against xmllint", "Input", "ms", "Time")
    inputs = {"The wristwatch": [SAMPLES / "watch.scxml"]}
    if CORPUS.is_dir():
        inputs["The whole corpus in one call"] = [row["file"] for row in corpus_rows()]
    for name, files in inputs.items():
        ours, xmllint = race([[PROGRAM, "--check", *files], ["xmllint", "--nonet", *files]], 200 if len(files) == 1 else 15)
        row(name, ours * 1000, ours / xmllint)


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
    path.write_text(f'<scxml xmlns="http://www.w3.org/2005/07/scxml" version="1.0">\n{level(0, [])}</scxml>\n')
    return path


def bench_drawing(folder):
    table("`--svg` against `dot -Tsvg` on our DOT output", "Chart", "ms", "Time")
    for name, path in ("The wristwatch, 28 states", SAMPLES / "watch-flat.scxml"), *((f"{size:,} nested states", hierarchy(folder, size)) for size in (50, 1000)):
        graph = Path(folder, "graph.dot")
        subprocess.run([PROGRAM, "-q", path, "--dot", graph], check=True)
        ours = race([[PROGRAM, path, "--svg", "-"]], 5)[0]
        theirs, status = seconds(["timeout", "60", "dot", "-Tsvg", graph])
        theirs = min(theirs, *race([["dot", "-Tsvg", graph]], 5)) if theirs < 2 else theirs
        row(name, f"{ours * 1000:,.0f}", f"{'under ' if status == 124 else ''}{ours / theirs:.3f}")


def main():
    parts = {"families": bench_families, "reference": bench_reference, "small": bench_small, "drawing": bench_drawing}
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or parts:
            parts[name](folder)


if __name__ == "__main__":
    main()
