"""Runs charts on Qt and SCION.

A driver reads jobs (see harness.py) and prints for each {"trace": [...]}: the logs, and before each event the
active atomic states and a digest of the guards tried. The trace is null if the engine cannot run the chart.
A job that `waits` lets invocations and sent events run between its events. Its `path` is where `src` is sought.
"""
import concurrent.futures
import json
import os
import shutil
import subprocess
from pathlib import Path

from support.program import BUILD

FIRST_SEED = int(os.environ.get("FIRST_SEED", "0"))
DRIVERS = {
    "Qt": [BUILD / "tests" / "qt_driver"],
    "SCION": ["node", Path(__file__).with_name("scion_driver.js")],
}


def without_network():
    """What to put before a command so that it has no network; empty where the system allows no such thing."""
    for prefix in ["unshare", "--net"], ["unshare", "--map-root-user", "--net"]:
        if (
            shutil.which("unshare")
            and subprocess.run([*prefix, "true"], capture_output=True, check=False).returncode == 0
        ):
            return prefix
    return []


ISOLATION = without_network()


def traces(command, jobs):
    environment = {**os.environ, "NODE_PATH": str(BUILD / "scion" / "node_modules"), "LC_ALL": "C.UTF-8"}
    lines = [json.dumps(job) + "\n" for job in jobs]
    distinct = list(dict.fromkeys(lines))
    done = subprocess.run(
        [*ISOLATION, *command],
        input="".join(distinct),
        stdout=subprocess.PIPE,
        text=True,
        env=environment,
        check=True,
    )
    results = dict(zip(distinct, done.stdout.splitlines(), strict=True))
    return [json.loads(results[line])["trace"] for line in lines]


def traces_by_engine(jobs):
    with concurrent.futures.ThreadPoolExecutor() as pool:
        return dict(zip(DRIVERS, pool.map(lambda command: traces(command, jobs), DRIVERS.values())))
