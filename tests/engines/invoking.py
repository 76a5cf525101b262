"""Runs the charts of invoking_charts.py: no proved command may show, and no state called unreachable may be entered."""
import collections
import concurrent.futures
import os
import random
import re
import tempfile
from pathlib import Path

from engines.drivers import FIRST_SEED, traces_by_engine
from engines.invoking_charts import HOST_EVENTS, MAIN, OWN_EVENTS, SCRIPT, log, project
from support.model import Model, children
from support.program import run
from support.steering import random_group
from support.toolbox import renamed_event

CHARTS = 55
LEAST_PROVED = 5
OPTIONS = "rename rename-event rename-data fold-actions unfold-actions group ungroup move".split()
Trial = collections.namedtuple("Trial", "seed file command trusts")


def write(folder, files):
    folder.mkdir()
    for name, text in files.items():
        (folder / name).write_text(text)
    return folder


def job(folder, seed, events=HOST_EVENTS):
    picks = random.Random(seed)
    return {
        "chart": (folder / MAIN).read_text(),
        "path": str(folder / MAIN),
        "handled": {},
        "events": events,
        "picks": [picks.randrange(1 << 24) for _ in range(40)],
        "limit": 600,
        "waits": True,
    }


def commands_for(files, picks):
    """Pairs of a file and a command."""
    chart = Model(files[MAIN].encode())
    tops = [f"s{i}" for i in range(5)]
    compounds = [name for name in tops if children(chart.by_id[name])]
    events = [event for event in ["key", "go", *OWN_EVENTS] if f'"{event}"' in files[MAIN]]
    commands = [
        f"--rename={picks.choice(tops)}=fresh",
        f"--rename-data={picks.choice(['n', 'kid', 'next'])}=fresh",
    ]
    commands += [f"--rename-event={event}=fresh" for event in picks.sample(events, min(3, len(events)))]
    commands += [f"--fold-actions={name}" for name in tops]
    commands += [f"--unfold-actions={name}" for name in tops]
    commands += [f"--group={random_group(chart, picks)}"]
    for name in compounds:
        commands += [f"--move=lost={name}", f"--ungroup={name}"]
    commands += [f"--ungroup={name}" for name in chart.by_id if name.startswith("far")]
    of_children = ["--rename-data=limit=fresh", "--rename-event=result=fresh", "--rename-event=ping=fresh"]
    invoked = [name for name in files if name.startswith("child")][:1]
    return [(MAIN, command) for command in commands] + [(name, c) for name in invoked for c in of_children]


def may_trust(files, is_trustworthy, command):
    """The author also vouches that no script file has a name that changes, or asks about a state that is ungrouped."""
    option, name = command.split("=")[:2]
    is_in_script = "helpers.js" in files and re.search(rf"\b{name}\b", SCRIPT)
    return is_trustworthy and not (is_in_script and option.startswith(("--rename", "--ungroup")))


def proved_trials(place, seed):
    """Each command is tried on a copy of the files; if it is refused, then again with --trust-code."""
    files, is_trustworthy = project(seed)
    original = write(place / str(seed), files)
    proved = []
    for number, (file, command) in enumerate(commands_for(files, random.Random(seed))):
        folder = write(place / f"{seed}-{number}", files)
        for trusts in [False, True][: 1 + may_trust(files, is_trustworthy, command)]:
            done = run("-i", *["--trust-code"] * trusts, command, file, cwd=folder)
            assert done.returncode == 0 or "[refused]" in done.err, f"seed {seed}, {command}: {done.err}"
            if done.returncode == 0:
                proved.append((Trial(seed, file, command, trusts), original, folder))
                break
    return proved


def expected_line(command, line):
    """Only the lines that list the active states and the host's event may change."""
    if " | " not in line:
        return line
    active, tried, event = line.split(" | ")
    old = command.split("=")[1] if command.startswith("--rename=") else None
    names = sorted("fresh" if name == old else name for name in active.split())
    return f"{' '.join(names)} | {tried} | {renamed_event(command, event)}"


def check_invoking():
    with tempfile.TemporaryDirectory() as place, concurrent.futures.ThreadPoolExecutor(
        os.cpu_count()
    ) as pool:
        seeds = range(FIRST_SEED, FIRST_SEED + CHARTS)
        proved = sum(pool.map(lambda seed: proved_trials(Path(place), seed), seeds), [])
        jobs = []
        for trial, original, folder in proved:
            events = [renamed_event(trial.command, event) for event in HOST_EVENTS]
            jobs += [job(original, trial.seed), job(folder, trial.seed, events)]
        results = traces_by_engine(jobs)
    faults = []
    for engine, runs in results.items():
        counts = collections.Counter()
        for (trial, _, _), before, after in zip(proved, runs[::2], runs[1::2]):
            if before:
                counts[trial.command[2:].split("=")[0]] += 1
            if before and after != [expected_line(trial.command, line) for line in before]:
                trust = " --trust-code" * trial.trusts
                faults.append(f"{engine}: seed {trial.seed}:{trust} {trial.command} {trial.file}: different")
        faults += [f"{engine} compared too few of --{o}" for o in OPTIONS if counts[o] < LEAST_PROVED]
        faults += [f"{engine} runs no invoked chart to its end"] * (
            not any("child ends" in (r or []) for r in runs)
        )
        print(f"{engine}: compared", ", ".join(f"{counts[o]} of --{o}" for o in OPTIONS), flush=True)
    return faults


def telling_entries(name, text):
    """The same file, in which each state logs its file and line when it is entered."""
    lines = text.split("\n")
    for number, line in enumerate(lines):
        told = "<onentry>" + log(f"'enters {name}:{number + 1}'") + "</onentry>"
        line = re.sub(r"^<(state|final) (id=\S+)/>", r"<\1 \2></\1>", line)
        lines[number] = re.sub(r"^<(state|final|parallel) [^>]*>", lambda tag: tag[0] + told, line)
    return "\n".join(lines)


def check_unreachable():
    """A finding that names engines is held against those alone."""
    findings, jobs = [], []
    with tempfile.TemporaryDirectory() as place:
        for seed in range(FIRST_SEED, FIRST_SEED + 2 * CHARTS):
            files, _ = project(seed)
            folder = write(Path(place, str(seed)), files)
            done = run("--lint", *[name for name in files if name.endswith(".scxml")], cwd=folder)
            assert done.returncode in (0, 1), done.err
            findings.append(
                re.findall(r"^(\S+:\d+):\d+: \w+: (.*) \[unreachable-state\]$", done.out + done.err, re.M)
            )
            told = write(
                Path(place, f"{seed}-told"),
                {name: telling_entries(name, text) for name, text in files.items()},
            )
            jobs.append(job(told, seed))
        results = traces_by_engine(jobs)
    faults = ["too few states are called unreachable"] * (sum(map(len, findings)) < CHARTS)
    for engine, runs in results.items():
        for seed, (found, trace) in enumerate(zip(findings, runs), FIRST_SEED):
            faults += [
                f"{engine}: seed {seed}: enters {where}, of which the lint says: {message}"
                for where, message in found
                if f"enters {where}" in (trace or [])
                and (engine in message or not re.search("Qt|SCION|standard", message))
            ]
        entered = sum(len({line for line in trace or [] if line.startswith("enters")}) for trace in runs)
        faults += [f"{engine} enters too few states"] * (entered < 4 * len(runs))
        print(
            f"{engine}: entered {entered} states of {len(runs)} charts; {sum(map(len, findings))} are called unreachable",
            flush=True,
        )
    return faults
