"""A work tree of many source files, in which the search for a name is timed against git grep."""
import random
import subprocess
from pathlib import Path

from support.case import chart, state

FILES = 10_000
LINES = [
    "// Keeps the {word} in step with the {other}, as its owner's settings ask.",
    "void Panel{n}::update_{word}(const Model &model, int count) {{",
    "    const auto {word}_{n} = model.{other}().value(count + {n});",
    "    if ({word} && !{other}->isEmpty())",
    '        log("cannot read the {word} of %s", {other}.name());',
    '    settings.insert("{word}.{other}", {n});',
    "    for (int i = 0; i < count; i++) total += {word}[i] * {other}[i] / 2;",
    "    return {word}_{n};",
    "}}",
]
WORDS = "width colour title margin cursor layout buffer socket filter header period volume".split()


def source(number: int, chance: random.Random) -> str:
    lines = [
        chance.choice(LINES).format(
            word=chance.choice(WORDS), other=chance.choice(WORDS), n=chance.randrange(99)
        )
        for _ in range(chance.randrange(20, 300))
    ]
    if number % 100 == 0:
        lines.append('machine->submitEvent("knock");')
    return "\n".join(lines) + "\n"


def make_work_tree(top: Path) -> Path:
    """Returns the chart. One file in a hundred sends its event."""
    chance = random.Random(1)
    for number in range(FILES):
        path = top / f"src/part{number // 50}/file{number}.cpp"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(source(number, chance))
    door = top / "door.scxml"
    door.write_text(chart(state("Shut", "knock Open") + state("Open", "pull Shut")))
    for command in "init -q", "add .":
        subprocess.run(["git", "-C", top, *command.split()], check=True)
    return door
