"""The stream."""

from __future__ import annotations

import os
import warnings
import weakref
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from apelt._errors import ApeltWarning
from apelt._fit import Fit, fit_text
from apelt._native import NUMBERS, Column, Pairs, call
from apelt._options import Options, spell
from apelt._records import WatchEvent
from apelt._table import column_of, holds_times, is_pandas, vector

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Watcher:
    """Follows one series as its rows arrive, in bounded memory. Pickle it to go on later, or in another process.

    Args:
        fit: A `Fit`, or its file. Without one, the watcher learns from the first rows and is silent until then.
        series: The series' name, which chooses among those of a fit.
        learn: The number of rows to learn from.
        horizon: The rows that are kept. An episode must show within half as many.
        **options: Those of `apelt watch --help`, with _ for -.

    Attributes:
        rows: The number of rows so far.

    Example:
        >>> watcher = apelt.Watcher(apelt.fit(history))
        >>> for event in watcher.push(latest):
        ...     print(event.event, event.start, event.end)
    """

    def __init__(
        self,
        fit: Fit | str | os.PathLike[str] | None = None,
        *,
        series: str | None = None,
        learn: int | None = None,
        horizon: int | None = None,
        **options: Unpack[Options],
    ) -> None:
        self.rows = 0
        self._axis: Column | None = None
        self._open(spell({**options, "fit": fit_text(fit), "series": series, "learn": learn, "horizon": horizon}))

    def push(
        self,
        values: ArrayLike,
        times: Any = None,
        *,
        weights: ArrayLike | None = None,
        trials: ArrayLike | None = None,
    ) -> list[WatchEvent]:
        """Takes one row or many, and gives their events. These do not depend on how the rows are cut into pushes.

        Args:
            values: The values. NaN is a missing one.
            times: Datetimes or seconds; by default a Series' index of times. A row that comes late is dropped.
            weights: Each row's weight.
            trials: For the binomial model, each row's trials, or one number for all.
        """
        index = getattr(values, "index", None)
        times = index if times is None and holds_times(index) else times
        columns = [Column("values", NUMBERS, vector("values", _many(values)))]
        for name, given in (("weights", weights), ("trials", trials)):
            if given is not None:
                each = np.repeat(given, len(columns[0].values)) if np.ndim(given) == 0 else given
                columns.append(Column(name, NUMBERS, vector(name, each)))
        if times is not None:
            columns.append(column_of("times", _many(times)))
            self._axis = self._axis or columns[-1]._replace(values=np.empty(0), offsets=None, labels=())
        return self._advance("push", columns)

    def finish(self) -> list[WatchEvent]:
        """Ends the input: every open episode closes or is retracted. More rows may still be pushed."""
        return self._advance("finish", [])

    def __getstate__(self) -> dict[str, Any]:
        axis = None if self._axis is None else (self._axis.kind, self._axis.zone)
        return {"state": call("save", self._name).json["state"], "rows": self.rows, "axis": axis}

    def __setstate__(self, stored: dict[str, Any]) -> None:
        self.rows, axis = stored["rows"], stored["axis"]
        self._axis = None if axis is None else Column("times", axis[0], np.empty(0), zone=axis[1])
        self._open([("state", stored["state"])])

    def __repr__(self) -> str:
        return f"<apelt.Watcher after {self.rows:,} rows>"

    def _open(self, options: Pairs) -> None:
        self._name = [("watcher", call("watch", options).json["watcher"])]
        weakref.finalize(self, _close, self._name, os.getpid())

    def _advance(self, verb: str, columns: list[Column]) -> list[WatchEvent]:
        reply = call(verb, self._name, columns).json
        self.rows = reply["rows"]
        for warning in reply["warnings"]:
            warnings.warn(warning, ApeltWarning, stacklevel=3)
        return [WatchEvent(fields, self._axis, by_clock=True) for fields in reply["events"]]


def _many(given: Any) -> Any:
    return given if is_pandas(given, "Series", "Index") else np.atleast_1d(given)


def _close(name: Pairs, process: int) -> None:
    if process == os.getpid():
        call("close", name)
