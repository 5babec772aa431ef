"""The stream."""

from __future__ import annotations

import os
import warnings
import weakref
from collections import deque
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from apelt._errors import ApeltWarning, DataError
from apelt._fit import Fit, fit_text
from apelt._frames import as_series
from apelt._native import NUMBERS, Column, Pairs, call_on
from apelt._options import Options, spell
from apelt._records import WatchEvent
from apelt._table import column_of, holds_times, is_pandas, vector
from apelt._worker import aside, of_streams

if TYPE_CHECKING:
    from typing_extensions import Unpack

# Watchers that are gone. The collector may run in the middle of a call, so the next one frees them.
_unused: deque[Pairs] = deque()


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
        return self._advance("push", _columns(values, times, weights, trials))

    def finish(self) -> list[WatchEvent]:
        """Ends the input: every open episode closes or is retracted. More rows may still be pushed."""
        return self._advance("finish", [])

    def __getstate__(self) -> dict[str, Any]:
        axis = None if self._axis is None else (self._axis.kind, self._axis.zone)
        return {"state": aside(lambda: _call("save", self._name))["state"], "rows": self.rows, "axis": axis}

    def __setstate__(self, stored: dict[str, Any]) -> None:
        self.rows, axis = stored["rows"], stored["axis"]
        self._axis = None if axis is None else Column("times", axis[0], np.empty(0), zone=axis[1])
        self._open([("state", stored["state"])])

    def __repr__(self) -> str:
        return f"<apelt.Watcher after {self.rows:,} rows>"

    def _open(self, options: Pairs) -> None:
        self._name = [("watcher", aside(lambda: _call("watch", options))["watcher"])]
        self._unreported: list[Any] = []
        weakref.finalize(self, _unused.append, self._name)

    def _advance(self, verb: str, columns: Sequence[Column]) -> list[WatchEvent]:
        if columns and columns[-1].name == "times":
            self._axis = self._axis or columns[-1]._replace(values=np.empty(0), offsets=None, labels=())

        # An interrupted push goes on, and its events come with the next.
        def advance() -> None:
            self._unreported.append(reply := _call(verb, self._name, columns))
            self.rows = reply["rows"]

        aside(advance)
        replies, self._unreported[:] = self._unreported[:], []
        for warning in (warning for reply in replies for warning in reply["warnings"]):
            warnings.warn(warning, ApeltWarning, stacklevel=3)
        return [WatchEvent(fields, self._axis, by_clock=True) for reply in replies for fields in reply["events"]]


class Watchers(dict[str, Watcher]):
    """A `Watcher` for each series of a fleet, by its name. A new name gets a new one. It can be pickled.

    The arguments are those of `Watcher`. A series that the fit lacks learns by itself.

    Example:
        >>> watchers = apelt.Watchers(apelt.fit(history, sample="host"))
        >>> events = watchers.push(latest["cpu"], latest["time"], sample=latest["host"])
    """

    def __init__(
        self,
        fit: Fit | str | os.PathLike[str] | None = None,
        *,
        learn: int | None = None,
        horizon: int | None = None,
        **options: Unpack[Options],
    ) -> None:
        self._options: dict[str, Any] = {**options, "learn": learn, "horizon": horizon, "fleet": True}
        self._fit = fit if fit is None or isinstance(fit, Fit) else Fit.load(fit)

    def push(
        self,
        values: ArrayLike,
        times: Any = None,
        *,
        sample: str | ArrayLike,
        weights: ArrayLike | None = None,
        trials: ArrayLike | None = None,
    ) -> list[WatchEvent]:
        """Takes rows of any series, which `sample` names, and gives their events, series by series."""
        columns = _columns(values, times, weights, trials)
        names = np.asarray(sample).astype(str)
        names = np.repeat(names, len(columns[0].values)) if names.ndim == 0 else names
        if any(len(column.values) != len(names) for column in columns):
            raise DataError(f"'sample' has {len(names)} rows, and the other arguments must have as many.")
        order = np.argsort(names, kind="stable")
        distinct, starts = np.unique(names[order], return_index=True)
        events = []
        for name, rows in zip(distinct.tolist(), np.split(order, starts[1:]), strict=False):
            if name not in self:
                self[name] = Watcher(self._fit, series=name, **self._options)
            own = [
                one._replace(values=one.values[rows], offsets=None if one.offsets is None else one.offsets[rows])
                for one in columns
            ]
            events += self[name]._advance("push", own)
        return events

    def finish(self) -> list[WatchEvent]:
        """Ends the input of every series."""
        return [event for watcher in self.values() for event in watcher.finish()]

    def __repr__(self) -> str:
        return f"<apelt.Watchers of {len(self):,} series>"


def _call(verb: str, options: Pairs, columns: Sequence[Column] = ()) -> Any:
    with of_streams() as worker:
        while _unused:
            call_on(worker, "close", _unused.popleft())
        return call_on(worker, verb, options, columns).json


def _columns(values: ArrayLike, times: Any, weights: ArrayLike | None, trials: ArrayLike | None) -> list[Column]:
    index = getattr(values, "index", None)
    times = index if times is None and holds_times(index) else times
    columns = [Column("values", NUMBERS, vector("values", _many(values)))]
    for name, given in (("weights", weights), ("trials", trials)):
        if given is not None:
            each = np.repeat(given, len(columns[0].values)) if np.ndim(given) == 0 else given
            columns.append(Column(name, NUMBERS, vector(name, each)))
    return columns if times is None else [*columns, column_of("times", _many(times))]


def _many(given: Any) -> Any:
    return given if is_pandas(given, "Series", "Index") or as_series(given) is not None else np.atleast_1d(given)
