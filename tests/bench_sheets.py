"""What sheets and the page cost beside one picture, and what a hub costs beside dot. tests/bench.py calls it."""
import subprocess
from pathlib import Path

from support import families
from support.program import CORPUS, PROGRAM, SAMPLES, applications_and_examples

HUB_STATES = 50
DOUBTFUL_RATIO = 1.5


def ratios_of(path, folder, race):
    """Of the sheets and the page to `--svg`. One run of each will do, unless chance may have made a ratio high."""
    outputs = ["--svg=-"], ["--sheets", Path(folder, "sheets")], ["--html=-"]
    commands = [[PROGRAM, path, *words] for words in outputs]
    svg, *others = race(commands, 1)
    if max(others) > DOUBTFUL_RATIO * svg:
        svg, *others = race(commands, 5)
    return [taken / svg for taken in others]


def bench_sheets(folder, race, table, row, quantiles):
    """The other arguments are the functions of tests/bench.py."""
    charts = applications_and_examples() if CORPUS.is_dir() else SAMPLES.glob("*.scxml")
    can_be_drawn = (
        lambda path: subprocess.run([PROGRAM, path, "--dot=-"], capture_output=True).returncode == 0
    )
    ratios = {path: ratios_of(path, folder, race) for path in filter(can_be_drawn, charts)}
    table(
        "Sheets and the page of the real charts, against `--svg`",
        "Option",
        "Median",
        "Nine in ten",
        "Most",
        "Slowest chart",
    )
    for i, option in enumerate(("`--sheets`", "`--html`")):
        slowest = max(ratios, key=lambda path: ratios[path][i])
        row(option, *quantiles([both[i] for both in ratios.values()]), slowest.name)

    hub, graph = Path(folder, "hub.scxml"), Path(folder, "hub.dot")
    hub.write_text(families.chart("hub", HUB_STATES))
    subprocess.run([PROGRAM, "-q", hub, "--dot", graph], check=True)
    ours, dot = race([[PROGRAM, hub, "--svg=-"], ["dot", "-Tsvg", graph]], 15)
    table("`--svg` against `dot -Tsvg` on our DOT output", "Chart", "ms", "Time")
    row(f"A hub of {HUB_STATES} states", f"{ours * 1000:,.0f}", ours / dot)
