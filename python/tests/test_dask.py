"""The recipe in examples/dask, on a local cluster of two worker processes."""

import io
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd


def test_two_thousand_series(examples: Path, command: Callable[..., str], tmp_path: Path) -> None:
    noise = np.random.default_rng(1).normal(size=(2000, 200))
    for i, values in enumerate(noise):
        values[20 + i % 100 :][:15] += 5
        (tmp_path / f"s{i:04}.csv").write_text("level\n" + "".join(f"{value:.3f}\n" for value in values))
    expected = pd.read_csv(io.StringIO(command("detect", tmp_path / "s*.csv", "--format", "csv")))
    (tmp_path / "spoilt.csv").write_text("level\nsome\nwords\n")

    script = [sys.executable, examples / "dask" / "cohort.py", "s*.csv", "episodes.csv", "--workers", "2"]
    done = subprocess.run(script, cwd=tmp_path, capture_output=True, text=True, timeout=300, check=False)

    assert done.returncode == 1
    assert "spoilt.csv: " in done.stderr
    found = pd.read_csv(tmp_path / "episodes.csv")
    assert found["file"].nunique() == 2000
    assert list(found["file"]) == list(expected["series"] + ".csv")
    assert np.array_equal(found[["start", "end"]] + [1, 0], expected[["first_row", "last_row"]])
