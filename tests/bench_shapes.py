"""Shapes on which comparisons, merges and commands across includes could take quadratic time."""
import re
import subprocess
from pathlib import Path

from support.program import PROGRAM

SIZES = [500, 5_000]
NAMESPACE = 'xmlns="http://www.w3.org/2005/07/scxml"'


def link(i, size, more=""):
    return f'id="s{i}"><transition event="e{i}" target="s{(i + 1) % size}"/>{more}</state>\n'


def ring(size, has_hub=False):
    """With a hub, each state inherits a transition to every other."""
    hub = "".join(f'<transition event="goto{i}" target="s{i}"/>\n' for i in range(size * has_hub))
    states = "".join(f"<state {link(i, size)}" for i in range(size))
    return f'<scxml {NAMESPACE} version="1.0"><state id="all">\n{hub}{states}</state></scxml>\n'


def write_parts(folder, size):
    """Each state has a file of its own."""
    includes = "".join(f'<xi:include href="p{i}.xml"/>\n' for i in range(size))
    (folder / "m.scxml").write_text(
        f'<scxml {NAMESPACE} xmlns:xi="http://www.w3.org/2001/XInclude" version="1.0">\n'
        f'<state id="home"><transition event="go" target="s0"/></state>\n{includes}</scxml>\n'
    )
    home = '<transition event="h" target="home"/>'
    for i in range(size):
        (folder / f"p{i}.xml").write_text(f"<state {NAMESPACE} {link(i, size, home)}")


def commands(folder, size):
    """By name; the files lie in `folder`."""
    plain, hub = ring(size), ring(size, has_hub=True)
    last = f'id="s{size - 1}">'
    versions = {
        "hub": hub,
        "hub-edited": hub.replace('"e3"', '"e3x"'),
        "hub-other": hub.replace(last, last + "<onexit><log/></onexit>"),
        "ring": plain,
        "ring-renamed": re.sub(r'"s(\d)', r'"r\1', plain),
        "ring-other": plain.replace(last, last + "<onexit><log/></onexit>"),
    }
    (folder / "parts").mkdir(parents=True)
    write_parts(folder / "parts", size)
    files = {name: folder / f"{name}.txt" for name in versions}
    for name, text in versions.items():
        files[name].write_text(text)
    renames = [f"--rename=s{i}=r{i}" for i in range(size)]
    whole = folder / "parts" / "m.scxml"
    return {
        "A hub, `--changes`": ["--changes", files["hub"], files["hub-edited"]],
        "A hub, `--verify`": ["--verify", files["hub"], files["hub-edited"]],
        "A hub, `--merge`": ["--merge", "-o", "-", files["hub"], files["hub-edited"], files["hub-other"]],
        "All renamed, `--changes`": ["--changes", files["ring"], files["ring-renamed"]],
        "All renamed, `--verify`": ["--verify", *renames, files["ring"], files["ring-renamed"]],
        "All renamed, `--merge`": [
            "--merge",
            "-o",
            "-",
            files["ring"],
            files["ring-renamed"],
            files["ring-other"],
        ],
        "A file for each state, `--rename`": ["--diff", "--rename=home=base", whole],
        "A file for each state, `--rename-event`": ["--diff", "--rename-event=h=back", whole],
        "A file for each state, `--extract`": ["--diff", "--extract=home=home.xml", whole],
        "A file for each state, `--group`": ["--diff", "--group=g=s1,s2", whole],
    }


def peak(arguments):
    """In KiB."""
    done = subprocess.run(
        ["/usr/bin/time", "-f", "%x %M", "prlimit", "--cpu=60", PROGRAM, *arguments],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        check=False,
    )
    status, memory = map(int, done.stderr.split()[-2:])
    assert status in (0, 1) and b"by signal" not in done.stderr, (arguments[:2], done.stderr[-300:])
    return memory


def rows(folder, race):
    """The name, the milliseconds at the larger size, and by how much time and memory have grown."""
    small, large = (commands(Path(folder, f"shapes-{size}"), size) for size in SIZES)
    for name in small:
        peaks = [peak(arguments[name]) for arguments in (small, large)]
        times = race([[PROGRAM, *small[name]], [PROGRAM, *large[name]]], 3)
        yield name, f"{times[1] * 1000:,.0f}", times[1] / times[0], peaks[1] / peaks[0]
