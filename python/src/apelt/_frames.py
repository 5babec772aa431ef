"""Tables of polars, Arrow and DuckDB, by narwhals. pandas needs no such help, and has an index besides."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from apelt._errors import DataError

PANDAS = "pandas"
_LIBRARIES = {"polars": "polars", "pyarrow": "pyarrow", "duckdb": "duckdb", "_duckdb": "duckdb"}


def library_of(data: object) -> str:
    """The library in whose kind of table results are given."""
    return _LIBRARIES.get(type(data).__module__.partition(".")[0], PANDAS) if _is_table(data) else PANDAS


def columns_of(table: Any) -> dict[str, Any]:
    """A table's columns as series of narwhals. A lazy one is run."""
    if not find_spec("narwhals"):
        raise DataError(f"a table of {library_of(table)} needs narwhals: pip install narwhals")
    import narwhals as nw

    if type(table).__name__ == "RecordBatch":
        table = __import__("pyarrow").table(table)
    frame = nw.from_native(table)
    return dict((frame.collect() if isinstance(frame, nw.LazyFrame) else frame).to_dict())


def as_series(cells: Any) -> Any:
    """A series of narwhals, or None for anything else."""
    module = type(cells).__module__.partition(".")[0]
    if module not in ("narwhals", "polars", "pyarrow") or not find_spec("narwhals"):
        return None
    import narwhals as nw

    is_array = module == "pyarrow" and not hasattr(cells, "chunks")
    return nw.from_native(__import__("pyarrow").chunked_array([cells]) if is_array else cells, series_only=True)


def seconds_of(series: Any) -> tuple[Any, Any, Any] | None:
    """The instants of a series of times, with their clocks and their zone if they have one."""
    import narwhals as nw

    if not isinstance(series.dtype, nw.Datetime | nw.Date):
        return None
    zone = getattr(series.dtype, "time_zone", None)
    instants = _floats(series.dt.timestamp("us")) / 1e6
    if zone is None:
        return instants, None, None
    is_offset = zone[0] in "+-"
    clocks = _floats(series.dt.replace_time_zone(None).dt.timestamp("us")) / 1e6
    return instants, clocks, series.drop_nulls()[0].tzinfo if is_offset else ZoneInfo(zone)


def numbers_of(series: Any) -> Any:
    """An array of a series' numbers or booleans, with NaN for the missing ones. None if it holds neither."""
    import narwhals as nw

    if isinstance(series.dtype, nw.Duration):
        return _floats(series.dt.total_microseconds()) / 1e6
    if not (series.dtype.is_numeric() or isinstance(series.dtype, nw.Boolean)):
        return None
    return series.to_numpy() if series.dtype.is_integer() and not series.null_count() else _floats(series)


def codes_of(series: Any) -> tuple[Any, list[str]]:
    """Each cell's index among the distinct ones, and those as text."""
    import narwhals as nw

    if series.dtype.is_nested():
        raise DataError(f"{series.name!r} holds {series.dtype}, which cannot be read. Leave it out.")
    text = series.cast(nw.String)
    labels = text.drop_nulls().unique(maintain_order=True).to_list()
    if not labels:
        return np.full(len(series), np.nan), []
    return _floats(text.replace_strict(labels, list(range(len(labels))), return_dtype=nw.Int64)), labels


def build(columns: Mapping[str, Sequence[Any] | Any], library: str, keys: Mapping[str, Any] | None) -> Any:
    """A table of some library other than pandas. NaN becomes null, and keys get their types back, so that they join."""
    import narwhals as nw

    def plain(cells: Any) -> Any:
        if isinstance(cells, np.ndarray):
            return cells.tolist() if cells.dtype.kind in "OU" else cells

        # JSON writes a whole number as one, also among fractions.
        has_fractions = any(isinstance(cell, float) for cell in cells)
        return [float(cell) if has_fractions and isinstance(cell, int) else cell for cell in cells]

    backend: Any = "polars" if library == "polars" else "pyarrow"
    frame = nw.from_dict({name: plain(cells) for name, cells in columns.items()}, backend=backend)
    frame = frame.with_columns(nw.col(name).cast(keys[name].dtype) for name in keys) if keys else frame
    floats = [name for name, dtype in frame.schema.items() if dtype.is_float()]
    table = (frame.with_columns(nw.col(floats).fill_nan(None)) if floats else frame).to_native()
    return __import__("duckdb").from_arrow(table) if library == "duckdb" else table


def _is_table(data: object) -> bool:
    return hasattr(type(data), "columns")


def _floats(series: Any) -> Any:
    import narwhals as nw

    return series.cast(nw.Float64).fill_null(np.nan).to_numpy()
