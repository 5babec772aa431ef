"""Times the installed Python package beside that of 1.1, in one run. docs/packages.md has the command."""

import json
import os
import subprocess
import sys
import warnings
from functools import partial

import numpy as np
import pandas as pd
from measure import least, publish

import apelt


def fleet_rows(count: int) -> float:
    """Each series' rows, as both releases give them, without the detection."""
    hosts = np.repeat(np.arange(count), 1000).astype(str)
    table = pd.DataFrame({"host": hosts, "value": np.random.default_rng(1).normal(size=len(hosts))})
    detect = partial(apelt.detect_all, table, sample="host")
    return least(lambda: [one.to_rows() for one in detect().values()]) - least(detect)


def times() -> dict[str, float]:
    warnings.simplefilter("ignore")
    values = np.random.default_rng(1).normal(size=1_000_000)
    table = pd.DataFrame({"time": pd.date_range("2024-01-01", periods=len(values), freq="min"), "value": values})
    return {
        "A DataFrame of a million rows with times": least(lambda: apelt.detect(table)),
        "`to_rows()` of that": least(apelt.detect(table).to_rows),
        "`to_rows()` of each of 50 series of 1,000 rows": fleet_rows(50),
        "The same, of 200 series": fleet_rows(200),
        "An array of a million": least(lambda: apelt.detect(values)),
        "An array of 1,000": least(lambda: apelt.detect(values[:1000])),
    }


if __name__ == "__main__":
    if len(sys.argv) == 1:
        print(json.dumps(times()))
    else:
        old = json.loads(
            subprocess.check_output([sys.executable, __file__], env={**os.environ, "PYTHONPATH": sys.argv[1]})
        )
        lines = [f"| {name} | {new:,.1f} | {old[name] / new:.2f} |" for name, new in times().items()]
        publish("releases", "\n".join(["", "| Call | ms | Times as fast as 1.1 |", "|---|---|---|", *lines, ""]))
