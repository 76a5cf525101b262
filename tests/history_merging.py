"""Merges three-way cases made from the histories of real charts, and compares with `git merge-file`.

    history_merging.py CLONES [KEPT]

CLONES holds clones of the corpus's repositories, each in or below a folder OWNER+NAME. Of three versions of a
chart in a row, the middle one is the base: ours undoes the first change, and theirs makes the second. Where git
can take the second change back to the first version, there is also a case that runs forward from there. Real
merges in which both sides changed a chart are cases too. Those that need reading are written to the folder KEPT.
"""
import collections
import concurrent.futures
import itertools
import re
import subprocess
import sys
import tempfile
import xml.parsers.expat
from pathlib import Path

from support.program import CORPUS, corpus_rows, run

MOST_VERSIONS = 40
BROKEN = (
    "unknown-target duplicate-id unknown-state undeclared-data unhandled-event unknown-invocation".split()
)
ROLES = "base", "ours", "theirs"


def git(clone, *arguments):
    return subprocess.run(["git", "-C", clone, *arguments], capture_output=True, check=False).stdout


def merged_by_git(base, ours, theirs):
    """None if there is a conflict."""
    with tempfile.TemporaryDirectory() as folder:
        for role, text in zip(ROLES, (base, ours, theirs)):
            Path(folder, role).write_bytes(text)
        command = "git", "merge-file", "-p", "ours", "base", "theirs"
        done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    return None if done.returncode else done.stdout


def versions_of(clone, path):
    """Oldest first, through renames of the file."""
    log = git(clone, "log", "--follow", "--raw", "--no-abbrev", "--format=", f"-{MOST_VERSIONS}", "--", path)
    blobs = [line.split()[3] for line in log.decode(errors="replace").splitlines() if line.startswith(":")]
    blobs = [blob for blob, _ in itertools.groupby(reversed(blobs)) if blob.strip("0")]
    return [git(clone, "cat-file", "blob", blob) for blob in blobs] if len(blobs) > 2 else []


def cases_of(clone, path):
    versions = versions_of(clone, path)
    for first, second, third in zip(versions, versions[1:], versions[2:]):
        yield second, first, third
        yield first, second, merged_by_git(second, first, third)
    for line in (
        git(clone, "log", "--merges", "--format=%P", "--", path).decode().splitlines() if versions else []
    ):
        parents = line.split()[:2]
        fork = git(clone, "merge-base", *parents).decode().strip()
        yield tuple(git(clone, "show", f"{commit}:{path}") for commit in (fork, *parents) if fork)


def all_cases(clones):
    folders = CORPUS, CORPUS.with_name("more-charts"), CORPUS.with_name("revisions")
    charts = sorted({(row["repo"], row["path"]) for folder in folders for row in corpus_rows(folder)})
    cases = {}
    for repository, path in charts:
        folder = clones / repository.replace("/", "+")
        places = [folder, *folder.glob("*")]
        clone = next(
            (place for place in places if (place / "HEAD").exists() or (place / ".git").exists()), None
        )
        for case in cases_of(clone, path) if clone else []:
            if all(case) and len(set(case)) == 3:
                cases.setdefault(case, repository)
    return cases


def broken_in(path):
    """The lint's findings on references, each as its rule and the first name that it quotes."""
    done = run("--lint", "--enable=undeclared-data", path)
    findings = re.findall(r"^\S+ (?:error|warning): .*?'(.*?)'.* \[([\w-]+)\]$", done.out + done.err, re.M)
    return {(rule, name) for name, rule in findings if rule in BROKEN}


def is_well_formed(text):
    try:
        return xml.parsers.expat.ParserCreate().Parse(text, True)
    except xml.parsers.expat.ExpatError:
        return False


def outcome_of(case):
    """In words, with the result."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{role}.scxml") for role in (*ROLES, "result")]
        for path, text in zip(paths, case):
            path.write_bytes(text)
        done = run("--merge", *paths[:3], "-o", paths[3])
        if done.returncode > 1:
            return "FAULT: trouble", done.stderr
        result, by_git = paths[3].read_bytes(), merged_by_git(*case)
        if done.returncode:
            return (
                "a conflict, as in git" if by_git is None else "READ: a conflict that git does not have",
                result,
            )
        if is_well_formed(case[1]) and is_well_formed(case[2]) and not is_well_formed(result):
            return "FAULT: clean, but no XML", result
        brought = broken_in(paths[3]) - broken_in(paths[1]) - broken_in(paths[2])
        # The lint looks for undeclared variables only in some data models, and a side may change that.
        if any(rule != "undeclared-data" or name.encode() in case[0] for rule, name in brought):
            return "FAULT: clean and broken", result
    if by_git is None:
        return "READ: clean, where git conflicts", result
    return "clean, as in git" if result == by_git else "READ: clean, but not as in git", result


def main(clones, kept=None):
    cases = all_cases(Path(clones))
    counts = collections.Counter()
    with concurrent.futures.ThreadPoolExecutor(2) as pool:
        for number, (case, (outcome, result)) in enumerate(zip(cases, pool.map(outcome_of, cases))):
            counts[outcome] += 1
            if kept and outcome[:4].isupper():
                print(f"{number} {cases[case]}: {outcome}")
                Path(kept).mkdir(exist_ok=True)
                for role, text in zip((*ROLES, "result"), (*case, result)):
                    Path(kept, f"{number}.{role}.scxml").write_bytes(text)
    print(f"{len(cases)} cases from {len(set(cases.values()))} repositories: {dict(counts)}")
    sys.exit(not cases or any(outcome.startswith("FAULT") for outcome in counts))


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) in (2, 3) else sys.exit(__doc__)
