"""Run these against an installed wheel. APELT names the command to compare with; by default, the wheel's own."""

import json
import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest

os.environ["MPLBACKEND"] = "Agg"


@pytest.fixture
def examples() -> Path:
    return Path(__file__).resolve().parents[2] / "examples"


@pytest.fixture
def values() -> np.ndarray:
    """Noise with an episode in rows 200 to 239."""
    noise = np.random.default_rng(1).normal(size=500)
    noise[200:240] += 6
    return noise


@pytest.fixture
def command() -> Callable[..., str]:
    program = [os.environ["APELT"]] if "APELT" in os.environ else [sys.executable, "-m", "apelt"]
    return lambda *words: subprocess.check_output([*program, *map(str, words), "--quiet"], text=True)


@pytest.fixture
def command_json(command: Callable[..., str]) -> Callable[..., Any]:
    return lambda *words: json.loads(command(*words, "--format", "json"))["series"]
