"""What a folder of sheets promises."""
import collections
import re
import xml.etree.ElementTree as ET

from support import model

PAGE = 1600, 2000


def read(folder):
    return {path.name: ET.parse(path).getroot() for path in folder.glob("*.svg")}


def fits(svg):
    return int(svg.get("width")) <= PAGE[0] and int(svg.get("height")) <= PAGE[1]


def with_class(svg, *names):
    return [
        e
        for e in svg.iter()
        if set(names) <= set(e.get("class", "").split()) and "key" not in e.get("class").split()
    ]


def faults(data, folder):
    """States and transitions that are on no sheet, links that lead nowhere, and sheets that the index lacks."""
    sheets, chart = read(folder), model.Model(data)
    states = {e.get("data-id") for svg in sheets.values() for e in with_class(svg, "state")}
    drawn = collections.Counter()
    for svg in sheets.values():
        own = [e for e in with_class(svg, "transition") if "partial" not in e.get("class")]
        drawn |= collections.Counter((e.get("data-source"), e[0].text) for e in own)
    counts = collections.Counter(source for source, _ in drawn.elements())
    found = [f"{i} is on no sheet" for i in chart.by_id if i and i not in states]
    for i, state in chart.by_id.items():
        own = model.children(state, ("transition",)) if i and model.name(state) != "history" else []
        found += [f"a transition of {i} is on no sheet"] * (len(own) - counts[i])
    found += [
        f"{name} leads to {e.get('href')}"
        for name, svg in sheets.items()
        for e in svg.iter()
        if e.get("href") and e.get("href") not in sheets
    ]
    shown = re.findall(r"(?m)^!\[.*\]\((.*)\)$", (folder / "README.md").read_text())
    return found + ["the index does not show each sheet once"] * (sorted(shown) != sorted(sheets))
