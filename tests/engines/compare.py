"""Checks the program's rewrites, proofs, findings and runs on Qt and SCION. Arguments name the checks to run."""
import collections
import functools
import itertools
import random
import re
import sys
import tempfile
import time
import xml.etree.ElementTree as ET
import zlib
from pathlib import Path

from engines.compiled import check_compiled
from engines.conformance import check_conformance
from engines.drivers import DRIVERS, FIRST_SEED, ISOLATION, traces, traces_by_engine
from engines.harness import jobs_for
from engines.hosted import check_hosted
from engines.invoking import check_invoking, check_unreachable
from engines.mutate import mutated
from engines.played import check_played
from engines.real import is_ecmascript, real_chart
from engines.renames import chart_with_names, jobs_as_they_are
from support import families
from support.load_faults import FAULTY, SOUND
from support.model import Model, children
from support.program import CORPUS, HAZARDS, MODES, corpus_rows, generated, run
from support.steering import random_group
from support.toolbox import EVENTS, chart_and_commands, renamed_event

GENERATED_CHARTS = 200
REAL_GENERATED_CHARTS = 100
STEERED_CHARTS = 50
RENAMED_CHARTS = 40
MUTANTS = 600
CORPUS_MODES = [["--flatten", "--prune"], ["--readable"], ["--factor", "--width", "3"]]
Pair = collections.namedtuple("Pair", "name before after")


def real_jobs_for(before, after, seed):
    return [
        {**job, "chart": real_chart(data)}
        for job, data in zip(jobs_for(before, after, seed), (before, after))
    ]


def outcomes(pairs, seeds=1, make_jobs=jobs_for):
    """By engine, for each pair: 'alike', 'different', or which side the engine cannot run."""
    jobs = [
        job
        for pair in pairs
        for i in range(seeds)
        for job in make_jobs(pair.before, pair.after, zlib.crc32(pair.before) % 1000 + i)
    ]
    results = traces_by_engine(jobs)

    # On a busy machine a run can time out by chance. Where only the new chart's did, it gets more time.
    for engine, runs in results.items():
        late = [i for i in range(1, len(runs), 2) if runs[i] is None and runs[i - 1] is not None]
        for i, trace in zip(
            late, traces(DRIVERS[engine], [{**jobs[i], "is_second_try": True} for i in late])
        ):
            runs[i] = trace

    def outcome(runs):
        if None in runs[::2]:
            return "no old"
        return "no new" if None in runs[1::2] else "alike" if runs[::2] == runs[1::2] else "different"

    size = 2 * seeds
    return {
        engine: [outcome(runs[i : i + size]) for i in range(0, len(runs), size)]
        for engine, runs in results.items()
    }


def rewrites(name, data, modes):
    outputs = {}
    for mode in modes:
        done = run("-q", *mode, "-", stdin=data)
        assert done.returncode in (0, 2), f"{name}: {done.err}"
        if done.returncode == 0 and done.stdout != data:
            outputs.setdefault(done.stdout, Pair(f"{name} {' '.join(mode)}", data, done.stdout))
    return list(outputs.values())


def check_rewrites(title, charts, least, make_jobs=jobs_for):
    """`charts` has a list of pairs for each chart."""
    pairs = [(number, pair) for number, own in enumerate(charts) for pair in own]
    faults = []
    for engine, results in outcomes([pair for _, pair in pairs], make_jobs=make_jobs).items():
        compared = [number for (number, _), result in zip(pairs, results) if result != "no old"]
        faults += [
            f"{engine}: {pair.name}: {result}"
            for (_, pair), result in zip(pairs, results)
            if result in ("different", "no new")
        ]
        faults += [f"{engine} ran too few {title}"] * (len(set(compared)) < least)
        print(
            f"{engine}: compared {len(compared)} rewrites of {len(set(compared))} of the {len(charts)} changed {title}",
            flush=True,
        )
    return faults


def check_generated():
    faults = []
    for parallel in False, True:
        wanted = GENERATED_CHARTS // 2
        modes = itertools.cycle(MODES)
        charts = (
            rewrites(f"seed {seed}", generated(seed, parallel), itertools.islice(modes, 2))
            for seed in itertools.count(FIRST_SEED)
        )
        title = f"generated charts {'with' if parallel else 'without'} parallel states"
        faults += check_rewrites(title, list(itertools.islice(filter(None, charts), wanted + 10)), wanted)
    return faults


@functools.cache
def changed_corpus_charts():
    charts = []
    for row in corpus_rows() if CORPUS.is_dir() else []:
        pairs = rewrites(row["path"], row["file"].read_bytes(), CORPUS_MODES)
        try:
            charts += [pairs] if pairs and jobs_for(pairs[0].before, pairs[0].after, 0) else []
        except ET.ParseError:
            continue
    return charts


def check_corpus():
    return check_rewrites("corpus charts", changed_corpus_charts(), len(changed_corpus_charts()) // 2)


def check_real_code():
    """Other people's scripts run only where they can reach no network, and only if no clock or dice are in them."""
    charts = [
        rewrites(f"seed {seed}", generated(seed, seed % 2), [MODES[seed % len(MODES)]])
        for seed in range(FIRST_SEED, FIRST_SEED + REAL_GENERATED_CHARTS)
    ]
    faults = check_rewrites(
        "generated charts with their own code",
        list(filter(None, charts)),
        REAL_GENERATED_CHARTS // 3,
        real_jobs_for,
    )
    if not ISOLATION:
        print("The network cannot be taken away here, so the corpus is not run with its own code.")
        return faults
    is_repeatable = lambda data: not re.search(
        rb"Date|random|_sessionid|sendid|idlocation|require|process", data
    )
    charts = [
        pairs[-1:]
        for pairs in changed_corpus_charts()
        if is_ecmascript(pairs[0].before) and is_repeatable(pairs[0].before)
    ]
    return faults + check_rewrites(
        "corpus charts with their own code", charts, len(charts) // 2, real_jobs_for
    )


def check_commands():
    """The harness goes by ids, so a renamed state is a compound, which no trace names."""
    charts = []
    for seed in range(FIRST_SEED, FIRST_SEED + STEERED_CHARTS):
        data, picks = generated(seed, seed % 2), random.Random(seed)
        chart = Model(data)
        compounds = [
            i
            for i, s in chart.by_id.items()
            if children(s) and f"'{i}'".encode() not in data and f"state.{i}".encode() not in data
        ]
        commands = [
            ["--group", random_group(chart, picks) or "x=x"],
            ["--ungroup", picks.choice(compounds or ["x"])],
            ["--rename", picks.choice(compounds or ["x"]) + "=renamed"],
        ]
        charts.append(rewrites(f"seed {seed}", data, commands))
    return check_rewrites(
        "charts that were grouped, ungrouped or renamed", list(filter(None, charts)), STEERED_CHARTS // 2
    )


def check_passing():
    modes = [["--readable"], ["--group", "g=s2,s3,s4,s5,s6"]]
    charts = [
        rewrites(f"seed {seed}", families.with_passing_states(random.Random(seed)).encode(), modes)
        for seed in range(40)
    ]
    return check_rewrites("charts with states that are left at once", list(filter(None, charts)), 20)


def check_renames():
    """A trace starts each step with the active state, which is all that may change. Renames that change nothing but
    the id and the targets show that the comparison can see a fault."""
    jobs, names = [], []
    for seed in range(FIRST_SEED, FIRST_SEED + RENAMED_CHARTS):
        data, ids = chart_with_names(seed)
        for old in random.Random(seed).sample(ids, 2):
            done = run("-q", "--rename", f"{old}=renamed", "-", stdin=data)
            assert done.returncode in (0, 2), done.err
            if done.returncode == 0:
                careless = re.sub(rf'(id|target)="{old}"'.encode(), rb'\1="renamed"', data)
                jobs += jobs_as_they_are(data, done.stdout, seed) + jobs_as_they_are(data, careless, seed)[1:]
                names.append((seed, old))
    faults = ["too few renames are proved"] * (len(names) < RENAMED_CHARTS)
    results = traces_by_engine(jobs)
    for engine, runs in results.items():
        seen = 0
        for i, (seed, old) in enumerate(names):
            before, after, careless = (
                [re.sub(r"^renamed \|", f"{old} |", line) for line in trace or []]
                for trace in runs[3 * i : 3 * i + 3]
            )
            faults += [f"{engine}: seed {seed}, {old} renamed: different"] * (before != after or not before)
            seen += before != careless
        invoked = sum("invoked" in (trace or []) for trace in runs[::3])
        faults += [f"{engine} shows too little of the renames"] * (min(seen, invoked) < len(names) // 5)
        print(
            f"{engine}: compared {len(names)} renames, {invoked} with an invocation that ends; it tells apart {seen} careless ones",
            flush=True,
        )
    return faults


def check_toolbox():
    """The charts run with their own code. A trace has each event that was sent, which is all that may change."""
    jobs, cases = [], []
    for seed in range(FIRST_SEED, FIRST_SEED + STEERED_CHARTS):
        data, commands = chart_and_commands(seed)
        picks = random.Random(seed)
        shared = {"handled": {}, "picks": [picks.randrange(1 << 24) for _ in range(40)], "limit": 400}
        for command in commands:
            for pair in rewrites(f"seed {seed}", data, [[command]]):
                events = [renamed_event(command, event) for event in EVENTS]
                jobs += [
                    {"chart": data.decode(), "events": EVENTS, **shared},
                    {"chart": pair.after.decode(), "events": events, **shared},
                ]
                cases.append((pair.name, command))
    counts = collections.Counter(command.split("=")[0] for _, command in cases)
    faults = [f"too few commands are proved: {counts}"] * (len(counts) < 5 or min(counts.values()) < 10)
    results = traces_by_engine(jobs)
    for engine, runs in results.items():
        for (name, command), before, after in zip(cases, runs[::2], runs[1::2]):
            expected = [
                re.sub(r"(?<=\| )[a-z.]+$", lambda sent: renamed_event(command, sent[0]), line)
                for line in before or []
            ]
            faults += [f"{engine}: {name}: different"] * (not before or expected != after)
        print(
            f"{engine}: compared",
            ", ".join(f"{count} of {option}" for option, count in counts.items()),
            flush=True,
        )
    return faults


def check_loading():
    """The faults that the tests expect the proof to know are real ones."""
    jobs = [
        jobs_as_they_are(text.encode(), b"", 0)[0] | {"waits": False} for text in [SOUND, *FAULTY.values()]
    ]
    loads = [all(runs) for runs in zip(*(traces(command, jobs) for command in DRIVERS.values()))]
    print(f"Qt or SCION refuses {loads.count(False)} of {len(FAULTY)} charts with a fault.", flush=True)
    return ["the sound chart is refused"] * (not loads[0]) + [
        f"both engines load a chart with: {name}" for name, does in zip(FAULTY, loads[1:]) if does
    ]


def check_hazards():
    """The comparison has to see what is known to be there. But it replaces data, and computed ids."""
    names = sorted(path.name.removesuffix(".wrong.scxml") for path in HAZARDS.glob("*.wrong.scxml"))
    names = [name for name in names if not name.startswith("data-") and name != "in-computed"]
    pairs = [
        Pair(n, (HAZARDS / f"{n}.scxml").read_bytes(), (HAZARDS / f"{n}.wrong.scxml").read_bytes())
        for n in names
    ]
    seen = [
        "different" in results or "no new" in results for results in zip(*outcomes(pairs, seeds=4).values())
    ]
    print(f"The engines tell apart {sum(seen)} of {len(pairs)} hazards.", flush=True)
    return [f"hazard {name} is not seen" for name, is_seen in zip(names, seen) if not is_seen]


def check_mutants():
    pairs, accepted = [], []
    with tempfile.NamedTemporaryFile() as old:
        for seed in range(FIRST_SEED, FIRST_SEED + MUTANTS):
            data = generated(seed, seed % 2)
            Path(old.name).write_bytes(data)
            pairs.append(Pair(f"mutant {seed}", data, mutated(data, random.Random(seed))))
            accepted.append(run("--verify", old.name, "-", stdin=pairs[-1].after).returncode == 0)
    apart = ["different" in results for results in zip(*outcomes(pairs).values())]
    print(
        f"Of {len(pairs)} random edits the engines tell apart {sum(apart)}, and --verify accepts {sum(accepted)}."
    )
    faults = [
        f"{pair.name} is accepted, but differs" for pair, a, b in zip(pairs, accepted, apart) if a and b
    ]
    return faults + ["the edits are too one-sided to test anything"] * (
        min(sum(apart), sum(accepted)) < MUTANTS // 10
    )


def main():
    checks = {
        "hazards": check_hazards,
        "generated": check_generated,
        "corpus": check_corpus,
        "commands": check_commands,
        "passing": check_passing,
        "renames": check_renames,
        "toolbox": check_toolbox,
        "invoking": check_invoking,
        "unreachable": check_unreachable,
        "loading": check_loading,
        "real": check_real_code,
        "compiled": check_compiled,
        "hosted": check_hosted,
        "conformance": check_conformance,
        "played": check_played,
        "mutants": check_mutants,
    }
    results = []
    for name in sys.argv[1:] or checks:
        started = time.monotonic()
        results.append(checks[name]())
        print(f"({name}: {time.monotonic() - started:.0f} s)", flush=True)
    for fault in itertools.chain(*results):
        print(fault)
    failed = sum(map(bool, results))
    print(f"engines: {len(results) - failed} passed, {failed} failed")
    return failed > 0


if __name__ == "__main__":
    sys.exit(main())
