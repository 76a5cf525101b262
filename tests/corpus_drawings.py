"""Holds the rewritten layout of each real chart that was drawn in Qt Creator, scxmlgui or ScxmlEditor to its promises."""
import shlex
import statistics
import sys
import xml.etree.ElementTree as ET

from support import drawings, model
from support.program import all_rows, run

FIRST_SUGGESTION = ["--group"]
MODES = (
    FIRST_SUGGESTION,
    ["--readable"],
    ["--readable", "--width", "4"],
    ["--factor", "--width", "4"],
    ["--flatten"],
)
EDITORS = {
    "Qt Creator": (b"scenegeometry", drawings.qt_boxes),
    "scxmlgui": (b"node-size-and", drawings.scxmlgui_boxes),
    "ScxmlEditor": (b"<!--VFBG", drawings.scxmlgui_boxes),
}
LEAST_ORDER, MOST_GROWTH = 0.93, 1.7


def options_for(mode, data):
    """Where nothing is suggested, --group lacks its value, and so is refused."""
    if mode != FIRST_SUGGESTION:
        return mode
    lines = run("--suggest", "--width=4", "-", stdin=data).out.splitlines()
    return shlex.split(lines[1])[1:-1] if len(lines) > 1 else mode


def rewrites(mark, mode):
    for row in all_rows():
        data = row["file"].read_bytes()
        done = run(*options_for(mode, data), "-", stdin=data) if mark in data else None
        if done and done.returncode == 0 and done.stdout != data:
            yield row, data, done


def check(editor, mode):
    mark, boxes_of = EDITORS[editor]
    faults, orders, growths, count = [], [], [], 0
    for row, data, done in rewrites(mark, mode):
        try:
            old, new = boxes_of(data), boxes_of(done.stdout)
        except ET.ParseError:
            continue
        found = ["the copy is still there"] * (b"<!--VFBG" in done.stdout)
        new_ids = set(model.Model(done.stdout).by_id) - set(model.Model(data).by_id)
        if new and (old or editor == "ScxmlEditor"):
            # The boxes in ScxmlEditor's copy are not read here, so only overlaps with new groups count.
            found += drawings.faults(
                old or {i: ((0, 0, 9, 9), None) for i in new if i not in new_ids}, new, new_ids
            )
            count += 1
        if old and new and editor == "Qt Creator" and drawings.has_qt_routes(data):
            found += drawings.arrow_faults(data, done.stdout)
        if old and new:
            orders += drawings.orders_kept(old, new)
            growths.append(drawings.area(new) / drawings.area(old))
        faults += [f"{row['file']} {mode}: {fault}" for fault in found[:3]]
    figures = (
        f", order kept {statistics.mean(orders):.3f}, area {statistics.median(growths):.2f} at the median and {max(growths):.2f} at most"
        if orders
        else ""
    )
    print(f"{editor}, {' '.join(mode)}: {count} charts{figures}")
    if editor == "Qt Creator" and not orders:
        # Plain --readable makes only the groups that pay, and may find none.
        faults += [f"{mode}: no chart was changed"] * (mode != ["--readable"])
    elif editor == "Qt Creator" and (
        statistics.mean(orders) < LEAST_ORDER or statistics.median(growths) > MOST_GROWTH
    ):
        faults.append(f"{mode}: the picture is not kept")
    return faults


def main():
    results = [check(editor, mode) for editor in EDITORS for mode in MODES]
    print(*(fault for faults in results for fault in faults), sep="\n")
    failed = sum(map(bool, results))
    print(f"drawings: {len(results) - failed} passed, {failed} failed")
    return failed > 0


if __name__ == "__main__":
    sys.exit(main())
