"""Finds the episodes of thousands of series on a Dask cluster, and writes them to one CSV file.

    python cohort.py 'data/*.csv' episodes.csv                       # on this machine
    python cohort.py 'data/*.csv' episodes.csv --scheduler HOST:PORT # on a cluster, whose workers see the same files

Each file holds one or more series. One that cannot be used is named, the rest are written, and the exit code is 1.
"""

import argparse
import glob
import sys

import pandas as pd
from distributed import Client

import apelt

# A task should take far longer than the millisecond that it costs to schedule.
FILES_PER_TASK = 100


def analyse(files: list[str]) -> tuple[pd.DataFrame, list[str]]:
    """Runs on a worker. Only the episodes travel back, since a whole result would carry its data."""
    episodes, problems = [], []
    for file in files:
        try:
            table = pd.read_csv(file, float_precision="round_trip")
            results = apelt.detect_all(table, threads=1)
        except (OSError, ValueError) as error:
            problems.append(f"{file}: {error}")
            continue
        for name, result in results.items():
            episodes += [{"file": file, "series": name, **episode.to_dict()} for episode in result.episodes]
    return pd.DataFrame(episodes), problems


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("pattern", help="the files, in quotes")
    parser.add_argument("output")
    parser.add_argument("--scheduler", help="a cluster's address")
    parser.add_argument("--workers", type=int, help="without a cluster: the number of processes")
    given = parser.parse_args()
    files = sorted(glob.glob(given.pattern))
    if not files:
        parser.error(f"no file matches {given.pattern}")

    batches = [files[at : at + FILES_PER_TASK] for at in range(0, len(files), FILES_PER_TASK)]
    local = {} if given.scheduler else {"n_workers": given.workers, "dashboard_address": None}
    with Client(given.scheduler, **local) as client:
        done = client.gather(client.map(analyse, batches, pure=False))
    pd.concat(episodes for episodes, _ in done).to_csv(given.output, index=False)
    problems = [problem for _, some in done for problem in some]
    for problem in problems:
        print(problem, file=sys.stderr)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
