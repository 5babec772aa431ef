import pickle
from pathlib import Path

import numpy as np

import apelt


def test_pickles_of_the_last_release_open() -> None:
    """It holds a fit of the first 150 values, a watcher after 220, and the result of detect_all."""
    values = np.sin(np.arange(300.0) ** 2).round(2)
    values[200:240] += 5
    fit, watcher, results = pickle.loads((Path(__file__).parent / "stored" / "1.1.pickle").read_bytes())

    assert [(one.start, one.end) for one in apelt.detect(values, fit=fit).episodes] == [(200, 240)]
    events = watcher.push(values[220:]) + watcher.finish()
    assert [(one.start, one.end) for one in events if one.event == "close"] == [(200, 240)]
    assert results.to_frame()[["series", "start", "end"]].to_numpy().tolist() == [["a", 200, 240]]
    assert results.failures == {}
