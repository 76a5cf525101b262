"""Runs every mode on a corpus of real charts, holds it to its promises, and prints the figures in the docs."""
import collections
import concurrent.futures
import json
import re
import subprocess
import sys
import tempfile
import xml.etree.ElementTree as ET
from pathlib import Path

from support import model
from support.geometry import drawing_faults
from support.program import MODES, all_rows, run


ALL_MODES = MODES + [
    ["--width", "8"],
    ["--engine=w3c"],
    ["--engine=w3c", "--factor", "--width", "8"],
    ["--engine=commons", "--factor"],
]


def keeps_ids(mode):
    return not {"--rebuild", "--flatten", "--prune"} & set(mode)


def judge(mode, data, output):
    """The figures, and the promises that are broken."""
    try:
        old, new = model.Model(data), model.Model(output)
    except ET.ParseError:
        return None, []
    before, after = old.figures(), new.figures()
    only_modules = keeps_ids(mode) and not {"--factor", "--width", "--readable"} & set(mode)
    broken = {
        "lost a comment": set(model.comments(data)) - set(model.comments(output)),
        "lost an id": keeps_ids(mode) and set(old.by_id) - set(new.by_id),
        "grew wider": "--flatten" not in mode and after.width > before.width,
        "gained transitions": keeps_ids(mode) and after.transitions > before.transitions,
        "gained crossings": only_modules and after.crossings > before.crossings,
        "changed for no gain": not mode and output != data and after[:2] == before[:2],
    }
    return after, [promise for promise, is_broken in broken.items() if is_broken]


def diff_applies(mode, data):
    with tempfile.TemporaryDirectory() as folder:
        patched, rewritten = Path(folder, "a chart.scxml"), Path(folder, "b.scxml")
        patched.write_bytes(data)
        rewritten.write_bytes(data)
        run("-i", "--drop-editor-copy", *mode, rewritten)
        patch = run("--diff", "--drop-editor-copy", *mode, patched.name, cwd=folder).stdout
        subprocess.run(["git", "apply", "--whitespace=nowarn"], input=patch, cwd=folder, check=False)
        return patched.read_bytes() == rewritten.read_bytes() != data


def check_drawing(row, data):
    if row["kind"] == "generated":
        return []
    done = run("-q", "--view=before", "--svg", "-", "-", stdin=data)
    if done.returncode:
        return [f"not drawn: {done.err}"]
    faults = drawing_faults(done.stdout, data, geometry=row["kind"] == "application")
    if row["kind"] == "application":
        after = run("-q", "--factor", "--width", "8", "-", stdin=data).stdout
        faults += drawing_faults(
            run("-q", "--factor", "--width", "8", "--svg", "-", "-", stdin=data).stdout, after
        )
    return faults


def floor_is_unsafe(row):
    """The manifest's prototype read no state in some dialects, and moved what cannot move or is pinned."""
    reason = json.loads(run("-q", "--report=json", row["file"]).out)["bottleneck"]["reason"]
    causes = ["guard twice", "cannot move", "only flat charts"]
    is_explained = any(
        cause in reason
        for cause in causes + ["a final state"] * (b'final="true"' in row["file"].read_bytes())
    )
    if is_explained and row["width"] != "0" and "only flat charts" not in reason:
        print(
            f"above the floor of {row['least_width']}: {row['repo']} {row['path']}: {reason.split('; ', 1)[-1]}"
        )
    return is_explained or row["width"] == "0" or b"inheritedModule" in row["file"].read_bytes()


def check_file(row):
    data = row["file"].read_bytes()
    has_figures = row.get("least_width", "-") != "-"
    figures, faults = {}, []
    for mode in ALL_MODES:
        done = run("-q", *mode, "-", stdin=data)
        if (
            done.returncode == 2
            and not has_figures
            and re.search(r"(?m)^<stdin>(:\d+:\d+)?: error: .+ \[", done.err)
        ):
            return {}, []
        if done.returncode:
            faults.append(f"{mode}: exit {done.returncode}: {done.err}")
            continue
        figures[" ".join(mode)], broken = judge(mode, data, done.stdout)
        if done.stdout != data and run("-q", *mode, "-", stdin=done.stdout).stdout != done.stdout:
            broken.append("not idempotent")
        if (
            done.stdout != data
            and mode in ([], ["--factor", "--width", "8"])
            and not diff_applies(mode, data)
        ):
            broken.append("the diff does not apply")
        faults += [f"{mode}: {promise}" for promise in broken]
    if has_figures and not faults:
        figures["input"] = model.Model(data).figures()
        if figures[""].width > int(row["least_width"]) and not floor_is_unsafe(row):
            faults.append(f"width {figures[''].width}, above the floor of {row['least_width']}")
        if figures["--rebuild"].width > figures[""].width:
            faults.append("--rebuild is wider than the default")
    return figures, faults + check_drawing(row, data)


def print_table(title, results):
    print(f"\n{title} ({len(results)} charts)\n")
    print(
        "| Mode | Changed | Width | Transitions | Crossings | Depth | At most 8 wide |\n|---|--:|--:|--:|--:|--:|--:|"
    )
    for mode in ["input"] + [" ".join(mode) for mode in ALL_MODES]:
        sums = " | ".join(f"{sum(figures[mode][i] for figures in results):,}" for i in range(4))
        changed = sum(figures[mode] != figures["input"] for figures in results)
        label = {"input": "The input", "": "Default"}.get(mode, f"`{mode}`")
        print(f"| {label} | {changed} | {sums} | {sum(figures[mode].width <= 8 for figures in results)} |")


def main():
    rows = all_rows()
    with concurrent.futures.ProcessPoolExecutor() as pool:
        results = list(pool.map(check_file, rows))
    failed = collections.Counter()
    for row, (_, faults) in zip(rows, results):
        for fault in faults[:4]:
            print(f"{row['file']}: {fault}")
        failed["files"] += bool(faults)
    judged = [(row, figures) for row, (figures, _) in zip(rows, results) if "input" in figures]
    print_table("All charts with figures in the manifest", [figures for _, figures in judged])
    print_table("Application charts", [figures for row, figures in judged if row["kind"] == "application"])
    judged = [
        (row, figures) for row, figures in judged if "[flat-engine]" not in run("--check", row["file"]).err
    ]
    print(
        f"\nWithout the charts for flat-only engines, the default has a summed width of {sum(f[''].width for _, f in judged)}."
    )
    transitions = sum(figures["--maximal --factor"].transitions for _, figures in judged)
    narrow = sum(figures["--factor --width 8"].width <= 8 for _, figures in judged)
    transitions_floor = sum(int(row["factor_transitions"]) for row, _ in judged)
    narrow_floor = sum(int(row["width_8"]) <= 8 for row, _ in judged)
    print(f"\n--maximal --factor: {transitions} transitions, against the manifest's {transitions_floor}")
    print(f"--factor --width 8: {narrow} charts at most 8 wide, against the manifest's {narrow_floor}")
    print(f"refused with a message: {sum(not figures and not faults for figures, faults in results)}")
    failed["floors"] = (transitions >= transitions_floor) + (narrow <= narrow_floor)
    print(f"corpus: {len(rows) + 2 - failed.total()} passed, {failed.total()} failed")
    return failed.total() > 0


if __name__ == "__main__":
    sys.exit(main())
