"""Times the Python package beside the JIT and ruptures, in one run. docs/packages.md has the command."""

import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import ruptures

import apelt

BENCH = Path(__file__).parent / "Apelt.Bench" / "bin" / "Release" / "net10.0" / "Apelt.Bench"
ROUNDS = 2
KNOWN = {"preset": "paper", "baseline": "0", "sigma": "1"}


def publish(name: str, text: str) -> None:
    subprocess.run([BENCH, "write", name, text], check=True)


def least(action: Callable[[], object], budget: float = 0.5) -> float:
    """The least time of several calls, in milliseconds."""
    times: list[float] = []
    while len(times) < 3 or sum(times) < budget:
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return 1000 * min(times)


def simulated(scenario: str, n: int) -> np.ndarray:
    words = ["apelt", "simulate", scenario, "--n", str(n), "--seed", "1", "--format", "values"]
    return np.array(subprocess.check_output(words).split(), float)


def against_the_jit(scenario: str, options: dict[str, str]) -> tuple[float, float]:
    """The call's time over the JIT's, and that with every episode read. The JIT is warm, and writes no JSON."""
    options = {"threads": "1", **options}
    values, jit, ours, whole = simulated(scenario, 1_000_000), [], [], []
    with tempfile.NamedTemporaryFile() as file:
        values.tofile(file.name)
        words = [BENCH, "call", file.name, *(word for pair in options.items() for word in pair)]
        for _ in range(ROUNDS):
            jit.append(float(subprocess.check_output(words)))
            ours.append(least(lambda: apelt.detect(values, **options)))
            whole.append(least(lambda: apelt.detect(values, **options).episodes))
    return min(ours) / min(jit), min(whole) / min(jit)


def against_ruptures() -> None:
    values = simulated("quiet", 1000)
    values[400:440] += 3
    penalty = 2 * np.log(1000)
    kernel = least(lambda: ruptures.KernelCPD("linear").fit_predict(values, pen=penalty))
    pelt = least(lambda: ruptures.Pelt("l2").fit_predict(values, pen=penalty))
    publish("python-time", f"{least(lambda: apelt.detect(values)):.1f}")
    publish("ruptures", f"{kernel:.1f} and {pelt:.0f}")


if __name__ == "__main__":
    against_ruptures()
    quiet, dense = ([against_the_jit(name, options) for options in ({}, KNOWN)] for name in ("quiet", "dense"))
    lines = ["| Data | Defaults | Known baseline and sigma |", "|---|---|---|"]
    for label, (defaults, known), read in (
        ("Quiet", quiet, 0),
        ("4,000 episodes", dense, 0),
        ("The same, with every episode made an object", dense, 1),
    ):
        lines.append(f"| {label} | {defaults[read]:.1f} | {known[read]:.1f} |")
    publish("python", "\n".join(["", *lines, ""]))
