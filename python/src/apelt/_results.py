"""What an analysis gives."""

from __future__ import annotations

import json
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from apelt._display import Page
from apelt._errors import DataError
from apelt._native import Pairs, call
from apelt._records import LevelShift, Outlier, PathStep, Record, Segment, Survivor, frame
from apelt._table import Request

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_COLUMNS = ("start", "end", "n", "state", "change", "shift", "evidence", "score")
_ROWS = "Rows are 0-based and half-open."


class Analysis:
    """The fields of a series in the command's JSON are attributes."""

    def __init__(self, reply: dict[str, Any], request: Request) -> None:
        self._document: bytes = reply["document"]
        self.name: str = reply["name"]
        self.summary: list[str] = reply["summary"]
        self.warnings: list[str] = reply["warnings"]
        self._tally: str = reply["tally"]
        self._request = request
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

    def to_frame(self, *, all_segments: bool = False) -> pd.DataFrame:
        """A DataFrame with a row for each episode, or for each segment."""
        return frame(self.segments if all_segments else self.episodes, _COLUMNS)

    def to_rows(self) -> pd.DataFrame:
        """A DataFrame of the rows in analysed order, under their own index: `state`, `expected`, `outlier` and more.

        These are the columns that `--format rows` adds. The data is analysed again for them.
        """
        import pandas as pd

        _, columns = self._again("rows", [])
        sources, labels = columns.pop("row").astype(np.intp), self._request.labels
        if "bucket" in columns:
            starts = pd.to_datetime(columns.pop("bucket"), unit="s").rename("bucket")
            return pd.DataFrame(columns, index=starts)
        return pd.DataFrame(columns, index=sources if labels is None else labels[sources])

    def plot(self, ax: Axes | None = None, *, column: str | None = None) -> Axes:
        """Draws the values, the normal level and the episodes with matplotlib.

        Args:
            ax: Where to draw. By default, in a new figure.
            column: The column of a joint series to draw. By default, a new figure has a panel for each of the first
                few that moved, and the first panel is returned.
        """
        from apelt._plot import draw_result, new_panels

        picture, rows = self._again("picture", [] if column is None else [("draw", column)])
        if ax is None and column is None and len(picture["moved"]) > 1:
            panels = new_panels(len(picture["moved"]))
            for panel, name in zip(panels, picture["moved"], strict=True):
                self.plot(panel, column=name).label_outer()
            return panels[0]
        return draw_result(self, picture, rows, self._axis, ax)

    def _again(self, verb: str, options: Pairs) -> tuple[Any, dict[str, NDArray[Any]]]:
        reply = call(verb, [*self._request.options, ("series", self.name), *options], self._request.columns)
        if reply.json["objective"] != self.objective:
            raise DataError("the data has changed since this result was made. Detect again.")
        columns: dict[str, NDArray[Any]] = {}
        described = reply.json["columns"]
        for column, values in zip(described, reply.numbers.reshape(len(described), -1), strict=True):
            if column["kind"] == "labels":
                values = np.array([*column["labels"], None])[np.nan_to_num(values, nan=-1).astype(np.intp)]
            columns[column["name"]] = values == 1 if column["kind"] == "flags" else values
        return reply.json, columns

    def _page(self) -> Page:
        rows = [_ROWS] if self.episodes else []
        return Page(f"{self.name}: {self._tally}", self.episodes, [*rows, *self.summary, *self.warnings])


class Detections(dict[str, Detection]):
    """A dict of each series' `Detection` by its name, which prints and converts as one table."""

    def to_frame(self, *, all_segments: bool = False) -> pd.DataFrame:
        """A DataFrame with a row for each episode, or for each segment, and its `series`."""
        return frame(self._records(all_segments), ["series", *_COLUMNS])

    def __repr__(self) -> str:
        return self._page().text()

    def _repr_html_(self) -> str:
        return self._page().html()

    def _records(self, all_segments: bool) -> list[Record]:
        return [
            Record({"series": name, **vars(segment)})
            for name, one in self.items()
            for segment in (one.segments if all_segments else one.episodes)
        ]

    def _page(self) -> Page:
        episodes = self._records(all_segments=False)
        headline = f"Episodes in {sum(bool(one.episodes) for one in self.values()):,} of {len(self):,} series"
        return Page(headline, episodes, [_ROWS] if episodes else [])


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

    def to_frame(self) -> pd.DataFrame:
        """A DataFrame with a row for each episode."""
        return frame(self.episodes, ["start", "end", "n", "shift", "evidence", "min_scale", "max_scale"])

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws each episode's rows against the scales at which it stands, in `ax` or in a new figure."""
        from apelt._plot import draw_path

        return draw_path(self, ax)

    def _page(self) -> Page:
        scales = f"scales {self.steps[0].min_scale:g} to {self.steps[-1].max_scale:g}"
        return Page(f"{self.name}: the episodes at {scales} of the penalties", self.episodes, self.warnings)
