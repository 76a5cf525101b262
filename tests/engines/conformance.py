"""Plays the W3C's tests and SCION's scripts with --test, and holds the results to nonconforming.txt."""
import shutil
import tempfile
from pathlib import Path

from support.program import BUILD, run

SUITE = BUILD / "scion/node_modules/@scion-scxml/test-framework/test"
LISTED = Path(__file__).with_name("nonconforming.txt")
# The W3C asks only that a test ends in `pass`. The scripts that SCION adds also say where its own engine pauses.
W3C_SCENARIO = "wait 1min\nin pass\n"
# Each suite's title, its size, and how many have to pass.
SUITES = {True: ("W3C tests", 189, 164), False: ("scripts of SCION", 127, 120)}


def listed_reasons(path: Path) -> dict[str, str]:
    """A name and its reason are on one line, with a tab between them."""
    lines = [line for line in path.read_text().splitlines() if line and not line.startswith("#")]
    return dict(line.split("\t") for line in lines)


def faults_of_list(failures: dict[str, str], path: Path) -> list[str]:
    listed = listed_reasons(path)
    return [
        f"{name} is not in {path.name}: {how}" for name, how in failures.items() if name not in listed
    ] + [f"{name} no longer belongs in {path.name}" for name in listed if name not in failures]


def failure_of(script: Path) -> str:
    """Empty if it passes."""
    if script.parent.name == "w3c-ecma":
        script.unlink()
        script.with_suffix(".scenario").write_text(W3C_SCENARIO)
    done = run("--test", "-q", script.with_suffix(".scxml").name, cwd=script.parent)
    assert done.returncode in (0, 1, 2), f"{script.name}: {done.err}"
    return f"exit {done.returncode}\n{done.err}{done.out}" if done.returncode else ""


def check_conformance() -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        top = Path(shutil.copytree(SUITE, Path(folder, "test")))
        results = {
            str(script.relative_to(top).with_suffix("")): failure_of(script)
            for script in sorted(top.rglob("*.json"))
        }
    faults = faults_of_list({name: how for name, how in results.items() if how}, LISTED)
    for is_w3c, (title, size, least) in SUITES.items():
        passes = [not how for name, how in results.items() if name.startswith("w3c-ecma/") == is_w3c]
        print(f"--test passes {sum(passes)} of {len(passes)} {title}.", flush=True)
        faults += [f"{least} of {size} {title} have to pass"] * (len(passes) != size or sum(passes) < least)
    return faults
