"""Builds a Qt program in C++ and QML, renames a state and an event, builds it again, and compares the runs."""
import concurrent.futures
import shutil
import subprocess
import tempfile
from pathlib import Path

from engines.compiled import output_of
from support.program import PROGRAM, ROOT

HERE = Path(__file__).with_name("door")
RENAMES = ["--rename", "Open=Ajar", "--rename-event", "push=shove"]


def trace_after(options: list[str]) -> str:
    tools = Path(output_of("qmake6", "-query", "QT_HOST_LIBEXECS").strip())
    flags = output_of(ROOT / "tools/setup", "--qt-flags").split()
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(HERE, folder, dirs_exist_ok=True)
        if options:
            output_of(PROGRAM, *options, "-i", "door.scxml", cwd=folder, stderr=subprocess.STDOUT)
        output_of(tools / "qscxmlc", "door.scxml", cwd=folder)
        Path(folder, "all.cpp").write_text('#include "door.cpp"\n#include "main.cpp"\n')
        output_of("g++", *flags, "all.cpp", "-lQt6Scxml", "-lQt6Qml", "-lQt6Core", cwd=folder)
        return output_of(Path(folder, "a.out"), cwd=folder, env={"LC_ALL": "C.UTF-8", "HOME": folder})


def check_hosted() -> list[str]:
    output_of(ROOT / "tools/setup", "hosts")
    with concurrent.futures.ThreadPoolExecutor() as pool:
        before, followed, alone = pool.map(
            trace_after, [[], [*RENAMES, "--host", "*.cpp", "--host", "*.qml"], RENAMES]
        )
    print(f"a Qt program: compared {len(before.splitlines())} lines of its run after a rename", flush=True)
    checks = {
        "the Qt program does not run as it was written to": "C++ sees 1; QML sees true, and has heard 2"
        in before,
        "the Qt program runs differently after a rename with --host": followed == before,
        "the Qt program shows no difference after a rename without --host": alone != before,
    }
    return [fault for fault, holds in checks.items() if not holds]
