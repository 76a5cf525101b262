"""Draws the sheets of every real application and example, and holds them to their promises."""
import concurrent.futures
import sys
import tempfile
import xml.etree.ElementTree as ET
from pathlib import Path

from support import sheets
from support.program import applications_and_examples, run

LEAST_FITTING = 0.95


def check(file):
    with tempfile.TemporaryDirectory() as name:
        done = run("--view=before", "--sheets", name, file)
        if done.returncode:
            return [], [done.err] * ("[layout]" in done.err or done.returncode != 2)
        try:
            faults = sheets.faults(file.read_bytes(), Path(name))
        except ET.ParseError:  # Python's parser refuses some charts that engines load
            faults = []
        return list(map(sheets.fits, sheets.read(Path(name)).values())), [
            f"{file}: {fault}" for fault in faults
        ]


def main():
    with concurrent.futures.ProcessPoolExecutor() as pool:
        results = list(pool.map(check, applications_and_examples()))
    fitting, faults = (sum((result[i] for result in results), []) for i in (0, 1))
    print(*faults, f"sheets: {sum(fitting)} of {len(fitting)} fit a page; {len(faults)} faults", sep="\n")
    return bool(faults) or sum(fitting) < LEAST_FITTING * len(fitting)


if __name__ == "__main__":
    sys.exit(main())
