"""Finds the episodes in which a series leaves its normal state and returns to it.

>>> result = apelt.detect(values, alpha=0.01)
>>> first = result.episodes[0]
>>> values[first.start : first.end]
"""

from apelt._analyses import detect, detect_all, evaluate, fit, path
from apelt._errors import ApeltError, ApeltWarning, DataError, FileError, OptionError
from apelt._evaluation import Evaluation
from apelt._fit import Fit
from apelt._native import call as _call
from apelt._options import Options
from apelt._records import LevelShift, Outlier, PathStep, Segment, Survivor, WatchEvent
from apelt._results import Detection, Detections, PenaltyPath
from apelt._watcher import Watcher, Watchers

__all__ = [
    "ApeltError",
    "ApeltWarning",
    "DataError",
    "Detection",
    "Detections",
    "Evaluation",
    "FileError",
    "Fit",
    "LevelShift",
    "OptionError",
    "Options",
    "Outlier",
    "PathStep",
    "PenaltyPath",
    "Segment",
    "Survivor",
    "WatchEvent",
    "Watcher",
    "Watchers",
    "detect",
    "detect_all",
    "evaluate",
    "fit",
    "path",
]

__version__: str

# Pickles and tracebacks then use the public names, which later releases keep.
for _name in __all__:
    globals()[_name].__module__ = __name__


def __getattr__(name: str) -> str:
    if name == "__version__":
        return str(_call("about").json["version"])
    raise AttributeError(f"module 'apelt' has no attribute {name!r}")
