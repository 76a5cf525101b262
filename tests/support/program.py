"""Running the program under test."""
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("BUILD", "build")
PROGRAM = BUILD / "scxml-refactor"
SAMPLES = ROOT / "samples"
HAZARDS = ROOT / "tests" / "hazards"
CORPUS = Path(os.environ.get("CORPUS", ROOT.parent / "shared" / "corpus"))

MODES = [
    [],
    ["--maximal"],
    ["--rebuild"],
    ["--flatten"],
    ["--prune"],
    ["--factor"],
    ["--maximal", "--factor"],
    ["--width", "3"],
    ["--factor", "--width", "8"],
    ["--rebuild", "--prune", "--factor", "--width", "4"],
]


def run(*arguments, stdin=b"", **options):
    """The finished process, with `out` and `err` as text beside the bytes."""
    options.setdefault("stdout", subprocess.PIPE)
    options.setdefault("stderr", subprocess.PIPE)
    done = subprocess.run([PROGRAM, *map(str, arguments)], input=stdin, timeout=300, check=False, **options)
    done.out = (done.stdout or b"").decode(errors="replace")
    done.err = (done.stderr or b"").decode(errors="replace")
    return done


def generated(seed, parallel):
    command = [BUILD / "tests" / "generate", str(seed), "parallel" if parallel else "sequential"]
    return subprocess.run(command, capture_output=True, check=True).stdout


def corpus_rows():
    """The manifest's rows, each with the path of its `file`."""
    lines = [line.split("\t") for line in (CORPUS / "MANIFEST.tsv").read_text().splitlines()]
    rows = [dict(zip(lines[0], line)) for line in lines[1:]]
    for row in rows:
        row["file"] = CORPUS / row["repo"].replace("/", "+") / row["path"]
    return rows
