"""What an analysis gives."""

from __future__ import annotations

import json
from collections.abc import Mapping
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np

from apelt import _frames
from apelt._display import Page
from apelt._errors import DataError
from apelt._native import Arrays, Pairs, call
from apelt._records import LevelShift, Outlier, PathStep, Record, Segment, Survivor, frame
from apelt._table import Request

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_COLUMNS = ("start", "end", "n", "state", "change", "shift", "evidence", "score")
_ROWS = "Rows are 0-based and half-open."


class Analysis:
    """The fields of a series in the command's JSON are attributes."""

    # A pickle of 1.1 has none.
    _row = 0

    def __init__(self, reply: dict[str, Any], request: Request) -> None:
        self._document: bytes = reply["document"]
        self.name: str = reply["name"]
        self.summary: list[str] = reply["summary"]
        self.warnings: list[str] = reply["warnings"]
        self._tally: str = reply["tally"]
        self._request = request
        self._row = reply["row"]
        self._axis = request.find(reply["position"])

    @cached_property
    def json(self) -> dict[str, Any]:
        """The series' object in the command's JSON."""
        return dict(json.loads(self._document)["series"][0])

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self.json:
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
        return self.json[name]

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.json})

    def __repr__(self) -> str:
        return self._page().text()

    def _repr_html_(self) -> str:
        return self._page().html()

    def _page(self) -> Page:
        raise NotImplementedError


class Detection(Analysis):
    """The episodes of one series, with what was estimated: `baseline`, `sigma`, `penalty` and the JSON's other fields.

    Rows are 0-based, half-open, and in analysed order: by group, then by position. `summary` says what was chosen.
    A result refers to its data, for `to_rows` and `plot`, and is pickled with it.
    """

    n: int
    model: str
    baseline: Any
    sigma: Any
    penalty: dict[str, float]
    objective: float
    _fleet: _Fleet | None = None

    @cached_property
    def segments(self) -> list[Segment]:
        """All segments, which tile the rows."""
        return [Segment(fields, self._axis) for fields in self.json["segments"]]

    @cached_property
    def episodes(self) -> list[Segment]:
        """The segments that are not normal."""
        return [Segment(fields, self._axis) for fields in self.json["segments"] if fields["state"] == "epidemic"]

    @cached_property
    def outliers(self) -> list[Outlier]:
        """The single rows that were left out of the search."""
        return [Outlier(fields, self._axis) for fields in self.json["outliers"]]

    @cached_property
    def level_shifts(self) -> list[LevelShift]:
        """The lasting changes of the normal level."""
        return [LevelShift(fields, self._axis) for fields in self.json["level_shifts"]]

    def to_frame(self, *, all_segments: bool = False) -> Any:
        """A table with a row for each episode, or for each segment. It is of the data's kind, or else of pandas."""
        return frame(self.segments if all_segments else self.episodes, _COLUMNS, self._request.library)

    def to_rows(self) -> Any:
        """A table of the rows in analysed order: `state`, `expected`, `outlier` and more.

        These are the columns that `--format rows` adds. The data is analysed again for them. Each row's place in the
        data is the index of a pandas table, and the column `row` of others.
        """
        return _table(self._rows(), self._request)

    def plot(self, ax: Axes | None = None, *, column: str | None = None, episode: int | None = None) -> Axes:
        """Draws the values, the normal value with its 95% band, and the episodes with matplotlib.

        Args:
            ax: Where to draw. By default, in a new figure.
            column: The column of a joint series to draw. By default, a new figure has a panel for each of the first
                few that moved, and the first panel is returned.
            episode: The index of one of `episodes`, to show only the rows around it.
        """
        from apelt._plot import draw_result, new_panels

        zoom = None if episode is None else self.episodes[episode]
        picture, rows = self._again("picture", [] if column is None else [("draw", column)])
        if ax is None and column is None and len(picture["moved"]) > 1:
            panels = new_panels(len(picture["moved"]))
            for panel, name in zip(panels, picture["moved"], strict=True):
                self.plot(panel, column=name, episode=episode).label_outer()
            return panels[0]
        return draw_result(self, picture, rows, self._axis, ax, zoom)

    def plot_terms(self, *, column: str | None = None) -> list[Axes]:
        """Draws the parts of the normal value in a new figure: the level, two cycles of each season, and the rest."""
        from apelt._plot import draw_terms

        picture, rows = self._again("picture", [] if column is None else [("draw", column)])
        if not picture["terms"]:
            raise DataError("the normal value is one number, so it has no terms to draw.")
        return draw_terms(self, picture, rows, self._axis)

    def _rows(self) -> Arrays:
        return self._again("rows", [])[1] if self._fleet is None else self._fleet.rows_of(self)

    def _again(self, verb: str, options: Pairs) -> tuple[Any, Arrays]:
        reply = call(verb, [*self._request.options, ("series", self.name), *options], self._request.columns)
        _require_same(self, reply.json)
        return reply.json, reply.columns

    def _page(self) -> Page:
        rows = [_ROWS] if self.episodes else []
        return Page(f"{self.name}: {self._tally}", self.episodes, [*rows, *self.summary, *self.warnings])


class _Fleet:
    """The rows of all series of one call. They are made once, since each call sends the whole table."""

    def __init__(self, request: Request) -> None:
        self._request = request

    @cached_property
    def _all(self) -> tuple[dict[str, tuple[Any, slice]], Arrays]:
        reply = call("all-rows", self._request.options, self._request.columns)
        ends = np.cumsum([series["rows"] for series in reply.json["series"]])
        parts = zip(reply.json["series"], ends, strict=True)
        return {series["name"]: (series, slice(end - series["rows"], end)) for series, end in parts}, reply.columns

    def rows_of(self, one: Detection) -> Arrays:
        series, part = self._all[0].get(one.name, ({}, slice(0)))
        _require_same(one, series)
        return {name: cells[part].copy() for name, cells in self._all[1].items()}


class Detections(dict[str, Detection]):
    """A dict of each series' `Detection` by its name, which prints and converts as one table.

    Attributes:
        failures: Why each series that is not among them could not be analysed, by its name.
    """

    failures: Mapping[str, str] = MappingProxyType({})

    @classmethod
    def _of(cls, reply: Any, request: Request) -> Detections:
        results, fleet = (
            cls({series["name"]: Detection(series, request) for series in reply["series"]}),
            _Fleet(request),
        )
        results.failures = {failure["name"]: failure["message"] for failure in reply["failures"]}
        for one in results.values():
            one._fleet = fleet
        return results

    def to_frame(self, *, all_segments: bool = False) -> Any:
        """A table with a row for each episode, or for each segment, with its `series` and the columns that name it."""
        keys = self._keys()
        return frame(self._records(all_segments, keys), ["series", *keys, *_COLUMNS], self._library(), self._given())

    def to_rows(self) -> Any:
        """One table of every series' rows, as `Detection.to_rows` gives them, with the same leading columns."""
        each = [one._rows() for one in self.values()]
        counts = [len(rows["row"]) for rows in each]
        names = {"series": np.array(list(self), object), **self._keys()}
        columns = {name: np.repeat(cells, counts) for name, cells in names.items()}
        columns.update({name: np.concatenate([rows[name] for rows in each]) for name in each[0]})
        return _table(columns, next(iter(self.values()))._request, self._given())

    def __repr__(self) -> str:
        return self._page().text()

    def _repr_html_(self) -> str:
        return self._page().html()

    def _library(self) -> str:
        return next((one._request.library for one in self.values()), _frames.PANDAS)

    def _given(self) -> dict[str, Any]:
        """The columns that name the series, as they came."""
        keys = next((one._request.keys for one in self.values()), None) or {}
        return {name: cells for name, cells in keys.items() if name != "series"}

    def _keys(self) -> Arrays:
        """Each series' cell in each of those."""
        rows = [one._row for one in self.values()]
        return {name: np.asarray(cells)[rows] for name, cells in self._given().items()}

    def _records(self, all_segments: bool, keys: Arrays) -> list[Record]:
        cells = {name: own.tolist() for name, own in keys.items()}
        return [
            Record({"series": name, **{key: own[k] for key, own in cells.items()}, **vars(segment)})
            for k, (name, one) in enumerate(self.items())
            for segment in (one.segments if all_segments else one.episodes)
        ]

    def _page(self) -> Page:
        episodes = self._records(False, {})
        headline = f"Episodes in {sum(bool(one.episodes) for one in self.values()):,} of {len(self):,} series"
        failed = [f"{len(self.failures):,} more could not be analysed; see failures."] if self.failures else []
        return Page(headline, episodes, ([_ROWS] if episodes else []) + failed)


class PenaltyPath(Analysis):
    """Every segmentation that is optimal as both penalties are scaled. Scale 1 is what `detect` uses."""

    @cached_property
    def steps(self) -> list[PathStep]:
        """The segmentations, by ascending scale."""
        return [
            PathStep({**step, "segments": [Segment(fields, self._axis) for fields in step["segments"]]})
            for step in self.json["steps"]
        ]

    @cached_property
    def episodes(self) -> list[Survivor]:
        """Each episode with the scales at which it stands."""
        return [Survivor(fields, self._axis) for fields in self.json["episodes"]]

    def to_frame(self) -> Any:
        """A table with a row for each episode."""
        return frame(
            self.episodes, ["start", "end", "n", "shift", "evidence", "min_scale", "max_scale"], self._request.library
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws each episode's rows against the scales at which it stands, in `ax` or in a new figure."""
        from apelt._plot import draw_path

        return draw_path(self, ax)

    def _page(self) -> Page:
        scales = f"scales {self.steps[0].min_scale:g} to {self.steps[-1].max_scale:g}"
        return Page(f"{self.name}: the episodes at {scales} of the penalties", self.episodes, self.warnings)


def _require_same(result: Detection, reply: Any) -> None:
    if reply.get("objective") != result.objective:
        raise DataError("the data has changed since this result was made. Detect again.")


def _table(columns: Arrays, request: Request, keys: Mapping[str, Any] | None = None) -> Any:
    columns["row"] = columns["row"].astype(np.intp)
    if "bucket" in columns:
        columns["bucket"] = np.round(columns.pop("bucket") * 1e6).astype("M8[us]")
        del columns["row"]
    if request.library != _frames.PANDAS:
        return _frames.build(columns, request.library, keys)
    import pandas as pd

    if "bucket" in columns:
        index = pd.DatetimeIndex(columns.pop("bucket"), name="bucket")
    else:
        index = columns.pop("row") if request.labels is None else request.labels[columns.pop("row")]
    return pd.DataFrame(columns, index=index, copy=False)
