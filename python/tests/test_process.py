"""Threads, forks, interrupts and memory. Whatever could hang runs in a process with a time limit."""

import os
import signal
import subprocess
import sys
import sysconfig
import textwrap
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pytest

import apelt

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs forks and /proc")

PRELUDE = """
import multiprocessing, os, signal, threading, time
import numpy as np
import apelt
from apelt import _worker

noise = np.random.default_rng(1).normal(size=400_000)
noise[200:240] += 6

def start(_=None):
    return apelt.detect(noise, threads=4).episodes[0].start

def workers():
    return [worker._process.pid for worker in _worker._all if worker.is_alive]

def endless():
    apelt.detect(np.tile(noise, 5), preset="paper", baseline=0, sigma=1, search="full")
"""


def run(script: str, **variables: str) -> str:
    program = [sys.executable, "-c", PRELUDE + textwrap.dedent(script)]
    return subprocess.check_output(program, text=True, timeout=120, env={**os.environ, **variables}).strip()


def test_threads_share_the_library(values: np.ndarray) -> None:
    shifts = range(0, 200, 5)
    with ThreadPoolExecutor(8) as pool:
        starts = pool.map(lambda shift: apelt.detect(np.roll(values, shift)).episodes[0].start - shift, shifts)
    assert set(starts) == {200}


def test_another_thread_runs_meanwhile_and_can_interrupt() -> None:
    said = run("""
        start()
        threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            endless()
        except KeyboardInterrupt:
            print("interrupted", start())
    """)
    assert said == "interrupted 200"


def test_forked_children_work_before_during_and_after_calls() -> None:
    said = run("""
        def in_children():
            with multiprocessing.get_context("fork").Pool(2) as pool:
                return pool.map(start, range(2))

        before = in_children()
        start()
        after = in_children()
        threading.Thread(target=endless, daemon=True).start()
        time.sleep(0.1)
        print(*before, *after, *in_children())
    """)
    assert said.split() == ["200"] * 6


def test_a_grandchild_works_and_a_parents_watcher_is_refused() -> None:
    said = run("""
        watcher = apelt.Watcher()
        for generation in range(3):
            if os.fork() != 0:
                raise SystemExit(os.waitstatus_to_exitcode(os.wait()[1]))
            print(start(), flush=True)
        try:
            watcher.push(1.0)
        except apelt.ApeltError as error:
            print(error)
    """)
    assert said.startswith("200\n200\n200\nthis watcher is closed, or belongs to another process")


def test_a_worker_that_dies_is_an_exception_and_is_started_anew() -> None:
    said = run("""
        start()
        threading.Timer(0.5, os.kill, [*workers(), signal.SIGKILL]).start()
        try:
            endless()
        except apelt.ApeltError as error:
            print(start(), error)
    """)
    assert said.startswith("200 Apelt's worker process ended with code -9")


def test_no_worker_outlives_a_parent_that_is_killed() -> None:
    # The workers share this pipe, so it ends only once they have.
    script = PRELUDE + "apelt.Watcher()\nthreading.Timer(0.5, os.kill, [os.getpid(), 9]).start()\nendless()"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60, check=False)
    assert (done.returncode, done.stderr) == (-9, b"")


def test_nothing_leaks() -> None:
    # A watcher or a reply of rows that stayed would add 50 kB or more each time. The limit keeps garbage out of it.
    said = run(
        """
        from apelt._native import call
        from apelt._table import request

        fit, given = apelt.fit(noise[:500]), request(noise[:2000], {})
        def use(times):
            for _ in range(times):
                call("rows", (), given.columns)
                apelt.Watcher(fit).push(noise[1000:3000])
                try:
                    apelt.detect(noise[:500], model="x" * 50_000)
                except apelt.OptionError:
                    pass
            pages = [int(open(f"/proc/{pid}/statm").read().split()[1]) for pid in ("self", *workers())]
            return sum(pages) * os.sysconf("SC_PAGESIZE")

        before = use(50)
        print(use(200) - before, len(os.listdir("/proc/self/task")), len(os.listdir("/proc/self/fd")))
        """,
        DOTNET_GCHeapHardLimit="1000000",
        DOTNET_GCgen0size="400000",
        OPENBLAS_NUM_THREADS="1",
    )
    growth, threads, files = map(int, said.split())
    assert growth < 5_000_000
    assert max(threads, files) < 20


def test_a_lack_of_memory_is_an_exception() -> None:
    said = run(
        """
        try:
            apelt.detect(np.tile(noise, 40))
        except MemoryError:
            print(apelt.detect(noise[:500]).episodes[0].start)
        """,
        DOTNET_GCHeapHardLimit="6000000",
    )
    assert said == "200"


@pytest.mark.skipif(os.name != "posix" or os.uname().machine != "x86_64", reason="only x86-64 has levels")
def test_the_cpu_level_can_be_lowered() -> None:
    script = """
        os.dup2(1, 2)
        try:
            print(apelt._native.call("about").json["vector_bits"], start())
        except apelt.ApeltError as error:
            print(error)
    """
    flags = Path("/proc/cpuinfo").read_text().split()
    assert run(script, APELT_CPU="") == f"{512 if 'avx512vl' in flags else 256 if 'avx2' in flags else 128} 200"
    assert run(script, APELT_CPU="x86-64-v2") == "128 200"
    assert "APELT_CPU must be one of" in run(script, APELT_CPU="z80")


def test_the_command_is_installed() -> None:
    command = Path(sysconfig.get_path("scripts")) / "apelt"
    assert subprocess.check_output([command, "--version"], text=True).strip() == version("apelt") == apelt.__version__
    assert subprocess.run([command, "detect"], capture_output=True, check=False).returncode == 2


@pytest.mark.parametrize(("stop", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_the_command_obeys_signals(stop: int, code: int) -> None:
    with subprocess.Popen(
        [sys.executable, "-m", "apelt", "watch", "-"],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdin.write(b"1\n2\n3\n")
        process.stdin.flush()
        assert process.stderr.readline()
        process.send_signal(stop)
        assert process.wait(60) == code
