"""Tries each command but the renames of events and data, and every suggestion, on each real chart."""
import collections
import concurrent.futures
import os
import random
import subprocess
import sys
import tempfile
import xml.etree.ElementTree as ET
from pathlib import Path

from support import drawings, model
from support.program import PROGRAM, ROOT, all_rows, judged_difference, run
from support.steering import escaped, random_group, random_id

TRIES = 1


def obey(tally, data, *command):
    """The result, or None if the command is refused with a reason."""
    done = run("-q", "--disable=invalid-id", "--drop-editor-copy", *command, "-", stdin=data)
    is_refused = done.returncode == 2 and "[refused]" in done.err
    assert done.returncode == 0 or is_refused, f"{command}: exit {done.returncode}: {done.err}"
    tally[f"{command[0]} {'refused' if is_refused else 'done'}"] += 1
    return None if is_refused else done.stdout


def check_group(tally, path, data, value):
    grouped = obey(tally, data, "--group", value)
    assert not grouped or not judged_difference(data, grouped), f"the interpreter tells --group {value} apart"
    if grouped and (back := obey(tally, grouped, "--ungroup", "zzGroup")):
        assert set(model.Model(back).by_id) == set(
            model.Model(data).by_id
        ), f"--group {value} and back: other ids"
        assert run("--verify", path, "-", stdin=back).returncode == 0, f"--group {value} and back: not proved"


def check_trusted_group(tally, data, value):
    """The author's word has to free every group that the program could make."""
    grouped = obey(tally, data, "--group", value, "--trust-code")
    assert not grouped or obey(
        tally, grouped, "--ungroup", "zzGroup", "--trust-code"
    ), f"--group {value} cannot be undone with --trust-code"


def check_rename(tally, path, data, old):
    if renamed := obey(tally, data, "--rename", f"{escaped(old)}=zzRenamed"):
        assert (
            run("--verify", "--rename", f"{escaped(old)}=zzRenamed", path, "-", stdin=renamed).returncode == 0
        ), f"{old}: not proved"
        assert not judged_difference(
            data, renamed, "portable", old.strip(), "zzRenamed"
        ), f"the interpreter tells the renamed {old} apart"
        back = obey(tally, renamed, "--rename", f"zzRenamed={escaped(old)}")
        assert back == data or b"<!--VFBG" in data or b"&#" in data, f"{old} renamed and back: other bytes"


def check_move(tally, data, chart, picks):
    nested = [i for i, s in chart.by_id.items() if i.strip() and len(list(chart.ancestors(s))) > 1]
    name = picks.choice(sorted(nested) or [None])
    if name and (moved := obey(tally, data, "--move", f"{escaped(name)}=")):
        assert not judged_difference(data, moved), f"the interpreter tells the moved {name} apart"
        for boxes_of in drawings.qt_boxes, drawings.scxmlgui_boxes:
            if boxes_of(data):
                faults = drawings.faults(boxes_of(data), boxes_of(moved), {name})
                assert not faults, f"--move {name}=: {faults[0]}"


def check_folds(tally, data, name):
    """The interpreter stops the chart, which shows a fold of exit actions."""
    for command in "--fold-actions", "--unfold-actions":
        folded = obey(tally, data, command, escaped(name))
        if folded and folded.count(b"onexit") == data.count(b"onexit"):
            assert not judged_difference(data, folded), f"the interpreter tells {command} {name} apart"


def check_extract(tally, data, name):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "chart.scxml")
        path.write_bytes(data)
        done = run("-i", f"--extract={escaped(name)}=part.xml", path)
        assert done.returncode == 0 or "[refused]" in done.err, done.err
        tally[f"--extract {'refused' if done.returncode else 'done'}"] += 1
        assert (
            done.returncode or run("--inline=part.xml", path).stdout == data
        ), f"{name} extracted and inlined: other bytes"


def check_suggestions(tally, data):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a chart's.scxml").write_bytes(data)
        for line in run("--suggest", "a chart's.scxml", cwd=folder).out.splitlines():
            if line.startswith("  scxml-refactor "):
                done = subprocess.run(
                    line,
                    shell=True,
                    cwd=folder,
                    env={**os.environ, "PATH": str(PROGRAM.parent)},
                    capture_output=True,
                    check=False,
                )
                assert done.returncode == 0 and b", proved" in done.stderr, f"{line}: {done.stderr}"
                tally["suggestions run"] += 1


def check_file(row):
    tally, data, picks = collections.Counter(), row["file"].read_bytes(), random.Random(row["path"])
    if run("--check", row["file"]).returncode == 2:
        return tally, None
    try:
        check_suggestions(tally, data)
        chart = model.Model(data)
        for _ in range(TRIES):
            if value := random_group(chart, picks):
                check_group(tally, row["file"], data, value)
                check_trusted_group(tally, data, value)
            if old := random_id(chart, picks):
                check_rename(tally, row["file"], data, old)
                check_folds(tally, data, old)
                check_extract(tally, data, old)
            check_move(tally, data, chart, picks)
    except ET.ParseError:
        tally["not read by Python"] += 1
    except AssertionError as fault:
        return tally, f"{row['file']}: {fault}"
    return tally, None


def sampled_rows():
    """Every STEER_EVERY-th chart. The commit decides which comes first, unless STEER_FIRST does."""
    every = int(os.environ.get("STEER_EVERY", "1"))
    if every == 1:
        return all_rows()
    if "STEER_FIRST" in os.environ:
        first = int(os.environ["STEER_FIRST"])
    else:
        head = subprocess.run(["git", "rev-parse", "HEAD"], cwd=ROOT, stdout=subprocess.PIPE, check=False)
        first = int(head.stdout, 16) % every if head.returncode == 0 else random.randrange(every)
    print(f"steering: the charts of STEER_EVERY={every} STEER_FIRST={first}", flush=True)
    return all_rows()[first::every]


def main():
    with concurrent.futures.ProcessPoolExecutor() as pool:
        results = list(pool.map(check_file, sampled_rows(), chunksize=8))
    faults = [fault for _, fault in results if fault]
    print(
        *faults, dict(sorted(sum((tally for tally, _ in results), collections.Counter()).items())), sep="\n"
    )
    print(f"steering: {len(results) - len(faults)} passed, {len(faults)} failed")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
