"""Covers each real application with scenarios, and plays them again after each mode that keeps the ids."""
import collections
import concurrent.futures
import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

from corpus import keeps_ids
from corpus_steering import sampled_rows
from support.program import CORPUS, MODES, run

LEAST_TAKEN = 0.97
SUMMARY = re.compile(r"(\d+) scenarios? takes? (\d+) of (\d+) transition")
LEFT = re.compile(r"(?m)^# line .* \((dead|not found): ")


def seconds_of_children():
    return os.times().children_user + os.times().children_system


def faults_after_modes(file, scenarios, options):
    """Each version lies beside the chart, so that it finds the same files."""
    version = file.with_name(f"{file.name}.version.scxml")
    version.with_suffix(".scenario").write_bytes(scenarios)
    versions = {file.read_bytes(): "as it is"}
    for mode in filter(keeps_ids, MODES):
        done = run("-q", "--drop-editor-copy", *mode, file)
        if done.returncode == 0:
            versions.setdefault(done.stdout, f"after {mode}")
    faults = []
    for text, name in versions.items():
        version.write_bytes(text)
        done = run("--test", *options, version)
        faults += [f"{name}: {done.out}{done.err}"] * (done.returncode != 0)
    return faults, len(versions) - 1


def cover(file, *options):
    """The counts, the seconds that --cover took, and the faults."""
    start = seconds_of_children()
    done = run("--cover", *options, file)
    seconds = seconds_of_children() - start
    if not options and "--no-code" in done.err:  # its code cannot run without its host
        counts, more, faults = cover(file, "--no-code")
        return counts + collections.Counter(without_code=1), max(seconds, more), faults
    if done.returncode:
        is_explained = done.returncode == 2 and re.search(r": error: .+ \[", done.err)
        faults = [] if is_explained else [f"exit {done.returncode}: {done.err}"]
        return collections.Counter(refused=1), seconds, faults
    scenarios, taken, total = map(int, SUMMARY.search(done.err).groups())
    left = collections.Counter(LEFT.findall(done.out))
    faults, versions = faults_after_modes(file, done.stdout, options)
    faults += ["the list of the rest is not complete"] * (taken + left.total() != total)
    counts = {"charts": 1, "complete": not left["not found"], "scenarios": scenarios, "versions": versions}
    return collections.Counter(counts, taken=taken, live=total - left["dead"]), seconds, faults


def main():
    rows = [row for row in sampled_rows() if row["kind"] == "application"]
    with tempfile.TemporaryDirectory() as name, concurrent.futures.ProcessPoolExecutor() as pool:
        files = [Path(name) / row["file"].relative_to(CORPUS.parent) for row in rows]
        for folder in {Path(*file.relative_to(name).parts[:2]) for file in files}:
            shutil.copytree(CORPUS.parent / folder, name / folder, copy_function=shutil.copyfile)
        results = list(pool.map(cover, files))
    faults = [f"{row['file']}: {fault}" for row, result in zip(rows, results) for fault in result[2]]
    sums = sum((counts for counts, _, _ in results), collections.Counter())
    seconds = sorted(seconds for _, seconds, _ in results)
    print(
        *faults,
        f"--cover: {sums['scenarios']} scenarios take {sums['taken']} of {sums['live']} live transitions",
        f"{sums['complete']} of {sums['charts']} charts are complete; {sums['refused']} more were refused",
        f"{sums['without_code']} were covered with --no-code, as their messages advised",
        f"seconds: {seconds[len(seconds) // 2]:.2f} in the median, {seconds[-1]:.2f} at most, {sum(seconds):.1f} in all",
        f"the scenarios were played on {sums['versions']} refactored versions; {len(faults)} faults",
        sep="\n",
    )
    return bool(faults) or sums["taken"] < LEAST_TAKEN * sums["live"] or not sums["versions"]


if __name__ == "__main__":
    sys.exit(main())
