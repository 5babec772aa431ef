"""Tries an installed wheel where only numpy is at hand, and writes the command's JSON of an example to a file.

usage: smoke.py JSON
"""

import pickle
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import apelt
from _apelt_command import COMMAND

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
VALUES = np.sin(np.arange(500.0) ** 2) + 5 * np.isin(np.arange(500), range(200, 240))


def try_the_package(folder: Path) -> None:
    assert [(one.start, one.end) for one in apelt.detect(VALUES).episodes] == [(200, 240)]
    fit, file = apelt.fit(VALUES), folder / "größe 1.json.gz"
    for _ in range(2):
        fit.save(file)
    assert apelt.Fit.load(file) == fit
    watcher = pickle.loads(pickle.dumps(apelt.Watcher(fit)))
    assert [one.start for one in watcher.push(VALUES) + watcher.finish() if one.event == "close"] == [200]


def try_a_watch(folder: Path) -> None:
    """A file that is followed can be renamed, a state has one owner, and a killed owner leaves it free."""
    log = folder / "log.txt"
    np.savetxt(log, VALUES[:150])
    watch = [COMMAND, "watch", str(log), "--learn", "100", "--state", str(folder / "state")]
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(watch, **pipes) as first:
        try:
            assert any(b"Learned" in line for line in first.stderr)
            second = subprocess.run([*watch, "--no-follow"], **pipes, check=False)
            assert second.returncode != 0, second
            assert b"another" in second.stderr, second
            log.rename(folder / "log.txt.1")
            np.savetxt(log, VALUES[150:])
            assert b'"start":200' in first.stdout.readline()
        finally:
            first.kill()
    for _ in range(2):
        subprocess.run([*watch, "--no-follow"], **pipes, check=True)


with tempfile.TemporaryDirectory() as name:
    try_the_package(Path(name))
    try_a_watch(Path(name))
detect = [sys.executable, "-m", "apelt", "detect", "service.csv", "--column", "*", "--format", "json", "--quiet"]
Path(sys.argv[1]).write_bytes(subprocess.check_output(detect, cwd=EXAMPLES, stdin=subprocess.DEVNULL))
