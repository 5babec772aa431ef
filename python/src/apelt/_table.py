"""Turns lists, arrays and tables into columns. What each column means is for the library to find."""

from __future__ import annotations

import re
import sys
from collections.abc import Collection, Mapping
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np

from apelt import _frames
from apelt._errors import DataError, OptionError
from apelt._native import CLASSES, FLAGS, LABELS, NUMBERS, TIMES, VALUES, Column, Pairs
from apelt._options import spell
from apelt._worker import Floats

_ROLES = ("sample", "group", "position", "weight", "trials", "labels")
_ARROW_TIMES = ("timestamp[", "date32[", "date64[")


class Request(NamedTuple):
    """All that an analysis was given."""

    columns: list[Column]
    options: Pairs
    labels: Any
    """The pandas index, if there was one."""
    library: str = _frames.PANDAS
    """Whose tables the results are."""
    keys: dict[str, Any] | None = None
    """The columns that name the series, as they came."""

    def find(self, name: str | None) -> Column | None:
        return next((column for column in self.columns if column.name == name), None)


def request(data: Any, options: Mapping[str, Any]) -> Request:
    library, named = _frames.library_of(data), dict(options)
    if library != _frames.PANDAS:
        data = _frames.columns_of(data)
    columns, keys = _columns(data), {}
    if _are_names(named.get("sample"), columns):
        names = [named["sample"]] if isinstance(named["sample"], str) else list(named["sample"])
        keys, named["sample"] = {name: _cells_of(data, name) for name in names}, ",".join(names)
    for role in _ROLES:
        if named.get(role) is not None and not np.isscalar(named[role]):
            name = role
            while any(column.name == name for column in columns):
                name += "_"
            columns.append(column_of(name, named[role]))
            named[role] = name
    if arrays := _covariates(named.get("covariate"), columns):
        columns = [column for column in columns if not _gives_way(column, arrays)]
        columns += [column_of(name, cells) for name, cells in arrays.items()]
        named["covariate"] = list(arrays)
    index = data.index if is_pandas(data, "Series", "DataFrame") else None
    return Request(columns, spell(named), index, library, keys)


def is_pandas(data: object, *types: str) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(data, tuple(getattr(pandas, name) for name in types))


def numbers(name: str, data: Any) -> Floats:
    """Contiguous doubles are not copied."""
    if is_pandas(data, "Series", "Index") and not (isinstance(data.dtype, np.dtype) and data.dtype.kind != "O"):
        data = data.to_numpy(dtype=object if data.dtype.kind in "OM" else float, na_value=np.nan)
    if getattr(getattr(data, "dtype", None), "kind", "f") in "cmMV":
        raise DataError(f"{name!r} must hold real numbers, not {data.dtype}.")
    try:
        if isinstance(data, np.ma.MaskedArray):
            data = np.where(data.mask, np.nan, data.data)
        return np.require(data, np.float64, ["C", "A", "E"])
    except (TypeError, ValueError) as error:
        raise DataError(f"{name!r} must hold numbers: {error}") from None


def vector(name: str, data: Any) -> Floats:
    values = numbers(name, data)
    if values.ndim != 1:
        raise DataError(f"{name!r} must have one dimension, not {values.ndim}.")
    return values


def column_of(name: str, data: Any) -> Column:
    if (series := _frames.as_series(data)) is not None:
        return _foreign(name, series)
    if is_pandas(data, "Series", "Index") and str(data.dtype).startswith(_ARROW_TIMES):
        data = sys.modules["pandas"].DatetimeIndex(sys.modules["pyarrow"].array(data).to_pandas(date_as_object=False))
    if is_pandas(data, "Categorical"):
        data = sys.modules["pandas"].Series(data)
    if not is_pandas(data, "Series", "Index"):
        data = np.asanyarray(data)
        if data.ndim != 1:
            raise DataError(f"{name!r} must have one dimension, not {data.ndim}.")
        if data.dtype.kind == "O" and len(data) > 0 and all(isinstance(cell, datetime) for cell in data):
            return _datetimes(name, data)
    elif str(data.dtype).startswith("period"):
        data = sys.modules["pandas"].PeriodIndex(data).to_timestamp()
    if getattr(data.dtype, "tz", None) is not None:
        times = sys.modules["pandas"].DatetimeIndex(data)
        instants, clocks = _seconds(times.tz_convert(None)), _seconds(times.tz_localize(None))
        return Column(name, TIMES, instants, np.round(clocks - instants), zone=times.tz)
    if data.dtype.kind in "Mm":
        return Column(name, TIMES if data.dtype.kind == "M" else NUMBERS, _seconds(data))
    if data.dtype.kind in "biuf" and not _are_long_ids(data):
        return Column(name, FLAGS if data.dtype.kind == "b" else NUMBERS, numbers(name, data))
    return _labels(name, data)


def index_columns(index: Any) -> list[Column]:
    """The levels that have a name or hold times. Others merely number the rows."""
    levels = [index.get_level_values(level) for level in range(index.nlevels)]
    return [
        column_of("time" if level.name is None else str(level.name), level)
        for level in levels
        if level.name is not None or holds_times(level)
    ]


def holds_times(index: Any) -> bool:
    is_arrow = is_pandas(index, "Index") and str(index.dtype).startswith(_ARROW_TIMES)
    return is_arrow or is_pandas(index, "DatetimeIndex", "PeriodIndex", "TimedeltaIndex")


def position(value: Any, column: Column | None, by_clock: bool) -> Any:
    """A position of the JSON, as a datetime if its column holds times.

    A stream keeps only each row's clock, and writes it with the latest offset. So there the zone gives the offset.
    """
    if column is None or column.kind != TIMES or not isinstance(value, str):
        return value

    # Python 3.10 reads only whole microseconds, and no Z.
    text = re.sub(r"\.\d+", lambda fraction: fraction[0].ljust(7, "0"), value).replace("Z", "+00:00")
    time = datetime.fromisoformat(text)
    if column.zone is None:
        return time
    if not by_clock:
        return time.astimezone(column.zone)
    clock = time.replace(tzinfo=None)
    is_pytz = hasattr(column.zone, "localize")
    return column.zone.localize(clock, is_dst=True) if is_pytz else clock.replace(tzinfo=column.zone)


def _columns(data: Any) -> list[Column]:
    if is_pandas(data, "DataFrame"):
        own = [column_of(str(name), cells) for name, cells in data.items()]
        return [level for level in index_columns(data.index) if level.name not in map(str, data.columns)] + own
    if is_pandas(data, "Series"):
        name = "value" if data.name is None else str(data.name)
        return [*index_columns(data.index), Column(name, VALUES, vector(name, data))]
    if isinstance(data, Mapping):
        return [column_of(str(name), cells) for name, cells in data.items()]
    if isinstance(data, np.ndarray) and data.dtype.names:
        return [column_of(name, data[name]) for name in data.dtype.names]
    if isinstance(data, str):
        raise DataError("data must hold numbers, not a file's name. Read the file first, as with pandas.read_csv.")
    if getattr(data, "ndim", None) != 2:
        data = numbers("data", data)
    if data.ndim == 2:
        return [Column(str(i), VALUES, vector("data", cells)) for i, cells in enumerate(np.asanyarray(data).T)]
    return [Column("value", VALUES, vector("data", data))]


def _foreign(name: str, series: Any) -> Column:
    if (times := _frames.seconds_of(series)) is not None:
        instants, clocks, zone = times
        return Column(name, TIMES, instants, None if clocks is None else np.round(clocks - instants), zone=zone)
    cells = _frames.numbers_of(series)
    if cells is not None and not _are_long_ids(cells):
        return Column(name, FLAGS if str(series.dtype) == "Boolean" else NUMBERS, numbers(name, cells))
    codes, labels = _frames.codes_of(series)
    kind = CLASSES if str(series.dtype).startswith(("Categorical", "Enum")) else LABELS
    return Column(name, kind, numbers(name, codes), labels=labels)


def _are_long_ids(cells: Any) -> bool:
    """A double would round them. Such numbers that never repeat are rather times or counts."""
    if cells.dtype.kind not in "iu" or cells.dtype.itemsize < 8:
        return False
    known = np.asarray(cells.dropna() if is_pandas(cells, "Series", "Index") else cells)
    return (
        len(known) > 0 and max(int(known.max()), -int(known.min())) > 2**53 and 2 * len(np.unique(known)) <= len(known)
    )


def _are_names(given: Any, columns: list[Column]) -> bool:
    """Whether an option names columns, and is no array with a value for each row."""
    names = [given] if isinstance(given, str) else given
    if not isinstance(names, list | tuple) or not columns or len(names) in (0, len(columns[0].values)):
        return False
    return all(any(column.name == name for column in columns) for name in names)


def _cells_of(data: Any, name: str) -> Any:
    if not is_pandas(data, "Series", "DataFrame"):
        return {str(key): data[key] for key in (data if isinstance(data, Mapping) else data.dtype.names)}[name]
    own = {str(key): cells for key, cells in data.items()} if is_pandas(data, "DataFrame") else {}
    return own[name] if name in own else data.index.get_level_values([*map(str, data.index.names)].index(name))


def _covariates(given: Any, columns: list[Column]) -> dict[str, Any]:
    """The covariates that come as arrays, by name. Empty where `given` names columns."""
    if isinstance(given, Mapping) or is_pandas(given, "DataFrame"):
        return {str(name): cells for name, cells in given.items()}
    if isinstance(given, str) or not isinstance(given, Collection):
        return {}

    # Text is a class for each row only where there is as much of it as there are rows.
    if all(isinstance(cell, str) for cell in given):
        names = {column.name for column in columns}
        if not columns or len(given) != len(columns[0].values) or names.issuperset(given):
            return {}
    name = getattr(given, "name", None)
    return {"covariate" if name is None else str(name): given}


def _gives_way(column: Column, covariates: Mapping[str, Any]) -> bool:
    """A fit finds a covariate by its name, so it cannot take another. It replaces a table's column of that name."""
    if column.name in covariates and column.kind in (VALUES, TIMES):
        held = "values" if column.kind == VALUES else "times"
        raise OptionError(f"`covariate`: {column.name!r} is the name of the {held}; choose another.")
    return column.name in covariates


def _seconds(times: Any) -> Floats:
    stamps = np.asarray(times)
    exact = stamps.astype(f"{stamps.dtype.kind}8[us]", copy=False)
    seconds: Floats = exact.view(np.int64) / 1e6
    seconds[np.isnat(exact)] = np.nan
    return seconds


def _datetimes(name: str, times: Any) -> Column:
    clocks = _seconds(np.array([time.replace(tzinfo=None) for time in times], "M8[us]"))
    if any(time.tzinfo is None for time in times):
        return Column(name, TIMES, clocks)
    offsets = np.array([time.utcoffset().total_seconds() for time in times])
    return Column(name, TIMES, clocks - offsets, offsets, zone=times[0].tzinfo)


def _labels(name: str, data: Any) -> Column:
    if is_pandas(data, "Series", "Index"):
        codes, labels = data.factorize()
    else:
        labels = {}
        cells = (cell.decode(errors="replace") if isinstance(cell, bytes) else cell for cell in data.tolist())
        codes = np.array([-1 if cell is None else labels.setdefault(cell, len(labels)) for cell in cells])
    kind = CLASSES if str(data.dtype) == "category" else LABELS
    return Column(name, kind, np.where(codes < 0, np.nan, codes), labels=[str(label) for label in labels])
