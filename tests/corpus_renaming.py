"""Renames each event and each ECMAScript variable of the real applications, and back. Arguments are options.

A use that is missed both ways would come back too, so each result is also searched for the old name.
"""
import collections
import concurrent.futures
import json
import re
import sys
import xml.etree.ElementTree as ET

from support import model
from support.program import FAULTS, all_rows, run

SEARCHED = "there and back"
NOT_SEARCHED = "there and back, but the search would not see a missed use"
CODE_ATTRIBUTE = re.compile(r"cond|\w*expr|\w*location|array|item|index|namelist")
COMMENT_OR_STRING = re.compile(r"""//.*|/\*[\s\S]*?\*/|'((?:\\.|[^'\\\n])*)'|"((?:\\.|[^"\\\n])*)\"""")


def code_of(element):
    code = [value for name, value in element.attrib.items() if CODE_ATTRIBUTE.fullmatch(name)]
    return code + [element.text or ""] * (model.name(element) == "script")


def uses_event(element, name):
    """A descriptor or a whole string that is the event, or one below it. A string that is logged does no harm."""
    words = [word.strip("'") for word in element.get("event", "").split()]
    for code in code_of(element) if model.name(element) != "log" else []:
        words += [single or double for single, double in COMMENT_OR_STRING.findall(code)]
    return any(f"{word}.".startswith(f"{name}.") for word in words)


def uses_variable(element, name):
    """The word in code, unless it is a property or a key."""
    if model.name(element) == "data" and element.get("id") == name:
        return True
    word = re.escape(name)
    harmless = rf"(?<!\.\.)\.\s*{word}\b|[{{,]\s*{word}\s*:"
    bare = [re.sub(harmless, " ", COMMENT_OR_STRING.sub(" ", code)) for code in code_of(element)]
    return any(re.search(rf"(?<![\w$]){word}(?![\w$])", code) for code in bare)


def remainder(data, option, name):
    """The first element that still uses the name, as text; None if there is none."""
    uses = uses_event if option == "rename-event" else uses_variable
    try:
        found = [element for element in ET.fromstring(data).iter() if uses(element, name)]
    except ET.ParseError:
        return None
    return f"<{model.name(found[0])}> {found[0].attrib}" if found else None


def there_and_back(path, option, name):
    """SEARCHED or NOT_SEARCHED if the input comes back; else the reason for the refusal."""
    original = path.read_bytes()
    fresh = f"{name}Z9"
    there = run(*sys.argv[1:], f"--{option}={name}={fresh}", "-", stdin=original)
    if there.returncode == 2 and "[refused]" in there.err:
        return re.search(r"error: (?:--\S+ .*?Z9: )?(.*) \[refused\]", there.err).group(1)
    back = run(*sys.argv[1:], f"--{option}={fresh}={name}", "-", stdin=there.stdout)
    assert there.returncode == 0 and there.stdout != original, (path, name, there.err)
    assert back.returncode == 0 and back.stdout == original, (path, name, back.err)
    left = remainder(there.stdout, option, name)
    assert not left, f"{path}: --{option} leaves '{name}' in {left}"
    one_missed = name.encode().join(there.stdout.rsplit(fresh.encode(), 1))
    return SEARCHED if remainder(one_missed, option, name) else NOT_SEARCHED


def outcomes(path):
    listed = run("--list=json", "-", stdin=path.read_bytes())
    # An editor's copy of the chart is dropped by any change.
    if listed.returncode or b"VFBGM" in path.read_bytes():
        return []
    names = json.loads(listed.out)
    is_ecmascript = re.search(rb"datamodel\s*=\s*.ecmascript", path.read_bytes())
    wanted = [
        ("rename-event", event["name"])
        for event in names["events"]
        if re.fullmatch(r"[\w.:-]+", event["name"])
    ]
    wanted = [(option, name) for option, name in wanted if not re.match(r"(done|error)\b", name)]
    wanted += [("rename-data", data["name"]) for data in names["data"] if is_ecmascript]
    return [(option, there_and_back(path, option, name)) for option, name in wanted]


def main():
    for path in sorted(FAULTS.glob("names/*.scxml")):
        outcomes(path)
    paths = [row["file"] for row in all_rows() if row["kind"] == "application"]
    with concurrent.futures.ProcessPoolExecutor() as pool:
        counts = collections.Counter(outcome for chart in pool.map(outcomes, paths) for outcome in chart)
    for (option, reason), count in sorted(counts.items(), key=lambda item: (item[0][0], -item[1])):
        print(f"--{option}: {count:5} {reason}")
    searched, unsearched = (
        sum(n for (_, r), n in counts.items() if r == kind) for kind in (SEARCHED, NOT_SEARCHED)
    )
    done = searched + unsearched
    print(f"renames: {done} of {sum(counts.values())} gave the input back, and the others were refused")
    return done < 0.7 * sum(counts.values()) or searched < 0.9 * done


if __name__ == "__main__":
    sys.exit(main())
