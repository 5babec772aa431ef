"""Times the Python package beside the JIT and ruptures, in one run. docs/packages.md has the command."""

import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import ruptures

import apelt

BENCH = Path(__file__).parent / "Apelt.Bench" / "bin" / "Release" / "net10.0" / "Apelt.Bench"
ROUNDS = 2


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


def against_the_jit(scenario: str, options: dict[str, str]) -> None:
    """The two take turns. The JIT is warm, and writes no JSON."""
    values, jit, ours, whole = simulated(scenario, 1_000_000), [], [], []
    with tempfile.NamedTemporaryFile() as file:
        values.tofile(file.name)
        words = [BENCH, "call", file.name, *(word for pair in options.items() for word in pair)]
        for _ in range(ROUNDS):
            jit.append(float(subprocess.check_output(words)))
            ours.append(least(lambda: apelt.detect(values, **options)))
            whole.append(least(lambda: apelt.detect(values, **options).episodes))
    label = "known settings" if "baseline" in options else "defaults"
    ratios = f"the call {min(ours) / min(jit):.2f} times that, with every episode read {min(whole) / min(jit):.2f}"
    print(f"{scenario}, {label}: JIT {min(jit):.0f} ms; {ratios}")


def against_ruptures() -> None:
    values = simulated("quiet", 1000)
    values[400:440] += 3
    timed = pd.Series(values, pd.date_range("2024-01-01", periods=1000, freq="h"))
    penalty = 2 * np.log(1000)
    for label, action in {
        "apelt.detect": partial(apelt.detect, values),
        "apelt.detect, with a time index": partial(apelt.detect, timed),
        "apelt.detect, classical": partial(apelt.detect, values, classical=True, sigma=1, penalty="bic"),
        "ruptures.KernelCPD, linear": lambda: ruptures.KernelCPD("linear").fit_predict(values, pen=penalty),
        "ruptures.Pelt, every fifth point": lambda: ruptures.Pelt("l2").fit_predict(values, pen=penalty),
    }.items():
        print(f"1,000 points, {label}: {least(action):.2f} ms")


if __name__ == "__main__":
    against_ruptures()
    for name in ("quiet", "dense"):
        against_the_jit(name, {"threads": "1"})
        against_the_jit(name, {"threads": "1", "preset": "paper", "baseline": "0", "sigma": "1"})
