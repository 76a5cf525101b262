"""Do the groups that are made unasked pay, and are they an author's?

On the flattened hierarchies of recovery.py, all new groups are pooled: `precision` is the share that match an author's.
On the real charts as they are, a change is `unpaid` if it saves fewer than two transitions for each new state.

usage: pays.py PROGRAM [OPTION]...
"""
from __future__ import annotations

import subprocess
import sys
import tempfile
import xml.etree.ElementTree as ET
from pathlib import Path

from recovery import MATCH, Case, cases, children, nest, overlap, tag
from support.program import applications_and_examples


def counts(chart: bytes) -> tuple[int, int]:
    """States, and their own transitions."""
    states = [e for e in ET.fromstring(chart).iter() if tag(e) in ("state", "parallel", "final")]
    return len(states), sum(len(children(state, "transition")) for state in states)


def measure(command: list[str], flattened: list[Case], files: list[Path]) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as scratch:
        hits = [
            any(overlap(group, own) >= MATCH for own in case.authors)
            for case in flattened
            for group in nest(case, command, True, Path(scratch))
        ]
    changed = unpaid = 0
    for file in files:
        old = file.read_bytes()
        done = subprocess.run([*command, "-q", "--no-config", "-"], input=old, capture_output=True)
        if done.returncode == 0 and done.stdout != old:
            (states, transitions), (new_states, new_transitions) = counts(old), counts(done.stdout)
            changed += 1
            unpaid += transitions - new_transitions < 2 * (new_states - states)
    return {
        "groups": len(hits),
        "precision": sum(hits) / max(len(hits), 1),
        "changed": changed,
        "unpaid": unpaid,
    }


if __name__ == "__main__":
    found = measure(sys.argv[1:], cases(applications_and_examples()), applications_and_examples())
    print(", ".join(f"{key} {value:.3g}" for key, value in found.items()))
