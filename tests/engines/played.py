"""Sends the same seeded events to --run and to Qt, on the real ECMAScript charts, and compares states and logs.

Qt's clock is the real one, so no delay is ever let pass. Both sides log as JSON, and log each assignment too.
"""
import itertools
import random
import re
import tempfile
import xml.etree.ElementTree as ET
from pathlib import Path

from engines.conformance import faults_of_list
from engines.drivers import DRIVERS, ISOLATION, traces
from engines.real import NAMESPACE
from support import model
from support.program import CORPUS, all_rows, run

LISTED = Path(__file__).with_name("unlike_qt.txt")
SEEDS, STEPS, TRACE_LIMIT = 3, 60, 700
UNREPEATABLE = re.compile(rb"Date|random|_sessionid|_ioprocessors|idlocation")


def as_log(code: str) -> ET.Element:
    expression = f"JSON.stringify([({code.strip().rstrip(';')})]).replace(/\\s+/g, ' ').slice(0, 300).trim()"
    return ET.Element(f"{{{NAMESPACE}}}log", expr=expression)


def watched(element: ET.Element) -> list[ET.Element]:
    name = model.name(element)
    element[:] = [new for child in element for new in watched(child)]
    if name == "send" and (element.attrib.pop("delayexpr", None) or element.get("delay")):
        element.set("delay", "1000s")
    if name == "log":
        return [as_log(element.get("expr") or "''")]
    return [element, as_log(element.get("location", "''"))] if name == "assign" else [element]


def stands_alone(data: bytes) -> bool:
    try:
        root = model.parse(data)
    except ET.ParseError:
        return False
    has_files = any({"src", "srcexpr", "href"} & set(element.attrib) for element in root.iter())
    return root.get("datamodel") == "ecmascript" and not has_files and not UNREPEATABLE.search(data)


def events_of(holders: list[ET.Element]) -> list[str]:
    transitions = [t for holder in holders for t in model.children(holder, ("transition",))]
    return sorted(
        {d.replace("*", "").strip(".") or "other" for t in transitions for d in t.get("event", "").split()}
    )


def job_for(data: bytes, seed: int) -> dict:
    chart, picks = model.Model(data), random.Random(seed)
    ET.register_namespace("", NAMESPACE)
    return {
        "handled": {name: events_of([state, *chart.ancestors(state)]) for name, state in chart.by_id.items()},
        "events": ["other", *events_of(chart.states)],
        "chart": ET.tostring(watched(chart.root)[0], encoding="unicode"),
        "picks": [picks.randrange(1 << 24) for _ in range(STEPS)],
        "limit": TRACE_LIMIT,
        "waits": True,
    }


def our_trace(chart: str, events: list[str]) -> list[str] | None:
    """In the form of Qt's. None if a guard needs the host."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "chart.scxml").write_text(chart)
        done = run("--run", "chart.scxml", cwd=folder, stdin="".join(f"send {e}\n" for e in events).encode())
    if "[guard]" in done.err:
        return None
    trace, active = [], ""
    for line in done.out.splitlines():
        if line.startswith("in "):
            active = " ".join(sorted(line.split()[1:]))
        elif line.startswith("send "):
            trace.append(f"{active} |  | {line.split()[1]}")
        elif log := re.match(r"# (?:\[.*?\] )?log: (.*)", line):
            trace.append(log[1])
    return (trace + [done.err] * (done.returncode != 0))[:TRACE_LIMIT]


def first_difference(ours: list[str], theirs: list[str]) -> str:
    for number, (own, other) in enumerate(itertools.zip_longest(ours, theirs)):
        if own != other:
            return f"after {ours[max(number - 2, 0):number]}, we have {own!r} and Qt has {other!r}"
    return ""


def check_played() -> list[str]:
    if not CORPUS.is_dir() or not ISOLATION:
        print(
            "--run is not compared with Qt: that takes the real charts, and a way to take the network from Qt."
        )
        return []
    charts = {f"{row['repo']}/{row['path']}": row["file"].read_bytes() for row in all_rows()}
    names = chosen = [name for name, data in charts.items() if stands_alone(data)]
    compared, differences, events = set(), {}, 0
    for seed in range(SEEDS):
        jobs = [job_for(charts[name], seed) for name in names]
        for name, job, theirs in zip(names, jobs, traces(DRIVERS["Qt"], jobs)):
            sent = [line.split()[-1] for line in theirs or [] if " |  | " in line]
            if theirs is None or (ours := our_trace(job["chart"], sent)) is None:
                continue
            compared.add(name)
            events += len(sent)
            # Qt logs an empty line for an expression that fails.
            if difference := first_difference(ours, list(filter(None, theirs))):
                differences.setdefault(name, difference)
        names = sorted(compared)  # Qt takes seconds to be given up on
    print(
        f"--run and Qt agree on {len(compared) - len(differences)} of {len(compared)} charts, with {events:,} events.",
        f"{len(chosen) - len(compared)} more need a host, or Qt cannot run them.",
        flush=True,
    )
    return faults_of_list(differences, LISTED) + ["too few charts are played"] * (len(compared) < 100)
