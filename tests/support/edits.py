"""Seeded edits of known kinds, each with the entry that --changes owes it: (kind, what, state)."""
import re
import xml.etree.ElementTree as ET

from support import model


def plain_chart(chance, size=9):
    """Flat, with exits that many states share, so that a refactoring has much to do."""
    root = ET.Element("scxml", xmlns="http://www.w3.org/2005/07/scxml", version="1.0", datamodel="ecmascript")
    ET.SubElement(ET.SubElement(root, "datamodel"), "data", id="x", expr="0")
    for i in range(size):
        state = ET.SubElement(root, "state", id=f"s{i}")
        ET.SubElement(ET.SubElement(state, "onentry"), "log", label=f"in{i}")
        ET.SubElement(state, "transition", event=f"next{i % 4}", target=f"s{(i + 1) % size}")
        if chance.random() < 0.5:
            ET.SubElement(
                state, "transition", event="jump", cond=f"x > {i}", target=f"s{chance.randrange(size)}"
            )
        if i and chance.random() < 0.8:
            ET.SubElement(state, "transition", event="quit", target="s0")
    return root


def first_transition(state):
    return state.find("transition")


def edit_guard(root, state, chance):
    first_transition(state).set("cond", "x == 7")
    return "changed", "transition", state.get("id")


def edit_target(root, state, chance):
    transition = first_transition(state)
    transition.set(
        "target",
        chance.choice([s.get("id") for s in root.iter("state") if s.get("id") != transition.get("target")]),
    )
    return "changed", "transition", state.get("id")


def edit_event(root, state, chance):
    first_transition(state).set("event", "other_" + state.get("id"))
    return "changed", "transition", state.get("id")


def add_transition(root, state, chance):
    ET.SubElement(state, "transition", event="fresh_" + state.get("id"), target="s0")
    return "added", "transition", state.get("id")


def remove_transition(root, state, chance):
    state.remove(first_transition(state))
    return "removed", "transition", state.get("id")


def edit_entry(root, state, chance):
    state.find("onentry/log").set("expr", "x")
    return "changed", "onentry", state.get("id")


def add_exit(root, state, chance):
    ET.SubElement(ET.SubElement(state, "onexit"), "raise", event="left")
    return "added", "onexit", state.get("id")


def rename(root, state, chance):
    old = state.get("id")
    for element in root.iter():
        element.attrib.update({key: "now_" + old for key in ("id", "target") if element.get(key) == old})
    return "renamed", "state", "now_" + old


EDITS = edit_guard, edit_target, edit_event, add_transition, remove_transition, edit_entry, add_exit, rename


def apply_edits(root, chance):
    states = chance.sample(model.children(root)[1:], chance.randint(1, 3))
    return sorted(chance.choice(EDITS)(root, state, chance) for state in states)


# Edits of a chart's text, for merging. Each takes a fresh word, which it writes unless it only deletes.


def worded_chart(size=5):
    data = "".join(f'    <data id="v{i}" expr="{i}"/>\n' for i in range(size))
    functions = "".join(f"    function f{i}() {{ return {i}; }}\n" for i in range(size))
    states = "".join(
        f'  <state id="s{i}">\n    <onentry>\n      <raise event="e{i}"/>\n    </onentry>\n'
        f'    <transition event="e{i}" cond="v{i} == f{i}()" target="s{(i + 1) % size}"/>\n  </state>\n'
        for i in range(size)
    )
    return (
        '<?xml version="1.0"?>\n<!-- head -->\n'
        '<scxml xmlns="http://www.w3.org/2005/07/scxml" version="1.0" datamodel="ecmascript" initial="s0">\n'
        f"  <datamodel>\n{data}  </datamodel>\n  <script>\n{functions}  </script>\n{states}</scxml>\n<!-- foot -->\n"
    )


def some_name(text, chance, letters):
    return chance.choice(sorted(set(re.findall(rf"\b[{letters}]\d\b", text))))


def inserting(after, line):
    """In `line`, {v} stands for a variable that the chart has, {f} for a function, and so on."""

    def insert(text, word, chance):
        place = chance.choice(list(re.finditer(f"(?:{after}).*\n", text))).end()
        names = {letter: some_name(text, chance, letter) for letter in "vfes"}
        return text[:place] + line.format(word=word, **names) + "\n" + text[place:]

    return insert


def rename_something(text, word, chance):
    return re.sub(rf"\b{some_name(text, chance, 'vvees')}\b", word, text)


def delete_something(text, word, chance):
    """With each line that names it."""
    name = chance.choice([some_name(text, chance, "vfe"), some_name(text, chance, "vfe"), "head", "foot"])
    return re.sub(rf".*\b{name}\b.*\n", "", text)


def add_doctype(text, word, chance):
    doctype = f'<!DOCTYPE scxml [<!ENTITY {word} "x">]>\n'
    return text.replace("<scxml", f"<!-- {word} -->\n<scxml" if "DOCTYPE" in text else doctype + "<scxml")


def indent_anew(text, word, chance):
    return re.sub(r"(?m)^ +(?=<)", lambda spaces: "\t" * (len(spaces[0]) // 2), text)


TEXT_EDITS = (
    inserting("<data", '    <data id="{word}" expr="0"/>'),
    inserting("<data", '    <data id="limit" expr="\'{word}\'"/>'),
    inserting("<script|function", "    function {word}() {{ return {v}; }}"),
    inserting("</datamodel>|</script>", "  <script>var {word} = {f}();</script>"),
    inserting("<onentry", '      <send event="{e}" id="{word}"/>'),
    inserting("</onentry", '    <transition event="{word}" cond="{v} &amp;&amp; In(\'{s}\')" target="{s}"/>'),
    inserting("</state", '  <state id="{word}"><transition event="{e}" cond="{f}()" target="{s}"/></state>'),
    inserting(r"<\?xml|</scxml|</state", "<!-- {word} -->"),
    inserting(r"<\?xml|</scxml", "<?note {word}?>"),
    add_doctype,
    indent_anew,
    *[rename_something] * 3,
    *[delete_something] * 3,
)
