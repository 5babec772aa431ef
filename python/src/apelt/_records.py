"""The objects of the command's JSON, with its fields as attributes. Rows are 0-based and half-open."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from apelt import _frames
from apelt._native import Column
from apelt._table import position

_PLACES = ("from", "to", "position")


class Record:
    """Every field of the JSON becomes an attribute, those of later releases too. `from` is spelled `from_`."""

    def __init__(self, fields: Mapping[str, Any], axis: Column | None = None, *, by_clock: bool = False) -> None:
        own = self.__dict__ = {
            name: range(value["start"], value["end"]) if type(value) is dict and "end" in value else value
            for name, value in fields.items()
        }
        if "from" in own or "position" in own:
            self.__dict__ = {
                "from_" if name == "from" else name: position(value, axis, by_clock) if name in _PLACES else value
                for name, value in own.items()
            }

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in vars(self).items())})"

    def to_dict(self) -> dict[str, Any]:
        """The fields as one flat row: each parameter by itself, and each range as its start and end."""
        row: dict[str, Any] = {}
        for name, value in vars(self).items():
            if isinstance(value, range):
                row.update({f"{name}_start": value.start, f"{name}_end": value.stop})
            elif name == "excess_interval":
                row.update(excess_min=value[0], excess_max=value[1])
            else:
                row.update(value if isinstance(value, dict) else {name.removesuffix("_"): value})
        return row


class Span(Record):
    start: int
    end: int
    n: int = 0
    """The number of values that are not missing."""
    group: str | None = None
    from_: Any = None
    """The position of the first observed row: a datetime, a number or text."""
    to: Any = None
    shift: float | None = None
    """The episode's level less the normal one."""
    evidence: float | None = None
    """Ranks episodes. It is no p-value."""


class Segment(Span):
    """A stretch of rows: `values[start:end]`. An episode is one whose state is "epidemic"."""

    state: str
    parameters: dict[str, Any]
    change: str | None = None
    """Up, down, gain, loss, or loh for a loss of heterozygosity."""
    ongoing: bool = False
    start_interval: range | None = None
    end_interval: range | None = None
    rejected: range | None = None
    genes: list[str] | None = None
    copies: int | None = None
    """Whole copies in the cells that carry the change."""
    minor_copies: int | None = None
    """Those of the rarer allele."""
    moved: list[str] | None = None
    """The columns that a joint episode changes, the clearest first."""
    moved_shifts: list[float] | None = None
    """The mean shift of each, in its own units."""
    probability: float | None = None
    score: float | None = None
    """From 0 to 1: how much an episode looks like an incident."""
    excess: float | None = None
    """The sum of an episode's values less their normal values."""
    excess_interval: list[float] | None = None
    """The two ends of its 95% interval."""


class Survivor(Span):
    """An episode that stands while the penalties' scale lies between `min_scale` and `max_scale`."""

    min_scale: float
    max_scale: float


class PathStep(Record):
    """The segmentation that is optimal while the penalties' scale lies between `min_scale` and `max_scale`."""

    min_scale: float
    max_scale: float
    objective: float
    segments: list[Segment]

    @property
    def episodes(self) -> list[Segment]:
        """The segments that are episodes."""
        return [segment for segment in self.segments if segment.state == "epidemic"]


class Point(Record):
    index: int
    group: str | None = None
    position: Any = None
    column: str | None = None
    score: float | None = None
    """From 0 to 1: how much it looks like an incident."""


class Outlier(Point):
    """A row that lies far from its neighbours, and was left out of the search."""

    value: float


class LevelShift(Point):
    """The first row of a lasting change of the normal level."""

    shift: float


class WatchEvent(Segment):
    """News from a `Watcher`. An episode has an open event, any updates, and a close or a retract, under one `id`."""

    event: str
    """Open, update, close, retract, outlier, or for a series that pauses silent and resume."""
    id: str
    series: str
    row: int
    """The row that caused it."""
    lasting: bool = False
    """Whether it closes because its level is normal from now on."""
    value: float | None = None
    """An outlier's value."""


def frame(
    records: Iterable[Record],
    always: Sequence[str],
    library: str = _frames.PANDAS,
    keys: Mapping[str, Any] | None = None,
) -> Any:
    rows = [record.to_dict() for record in records]
    if library != _frames.PANDAS:
        names = dict.fromkeys(name for row in rows for name in row) or always
        return _frames.build({name: [row.get(name) for row in rows] for name in names}, library, keys)
    import pandas as pd

    return pd.DataFrame(rows) if rows else pd.DataFrame(columns=list(always))
