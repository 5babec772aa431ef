"""Flags the rows of hourly demand that lie outside Prophet's band.

    python3 prophet_peer.py FILE

Prints the seconds of the fit and its prediction alone, or NA if Prophet is not installed.
"""

import importlib
import importlib.util
import sys
import time


def main(path: str) -> None:
    if importlib.util.find_spec("prophet") is None:
        print("NA")
        return
    pandas, prophet = (importlib.import_module(name) for name in ("pandas", "prophet"))
    rows = pandas.read_csv(path).rename(columns={"value": "y"})
    rows["ds"] = pandas.to_datetime(rows["timestamp"].str[:19])
    start = time.perf_counter()
    model = prophet.Prophet(interval_width=0.99).add_regressor("temperature").add_regressor("holiday")
    band = model.fit(rows).predict(rows)
    seconds = time.perf_counter() - start
    outside = (rows["y"] < band["yhat_lower"]) | (rows["y"] > band["yhat_upper"])
    print(outside.sum(), "rows flagged", file=sys.stderr)
    print(seconds)


if __name__ == "__main__":
    main(sys.argv[1])
