"""Keyword options, and their text for the library."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import timedelta
from typing import Any, Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from apelt._errors import OptionError
from apelt._native import Pairs


class Options(TypedDict, total=False):
    """The options of `apelt detect --help`, with _ for -. None leaves an option out.

    `group`, `position`, `sample`, `weight` and `trials` take a column's name, or an array with a value for each row.
    `sample` also takes several columns' names.
    `covariate` takes one or more columns' names, an array, or a mapping of names to arrays.
    """

    column: str | Sequence[str] | None
    joint: bool | None
    subsets: bool | None
    sample: str | Sequence[str] | ArrayLike | None
    across: str | None
    group: str | ArrayLike | None
    position: str | ArrayLike | None
    weight: str | ArrayLike | None
    trials: str | ArrayLike | None
    covariate: str | Sequence[str] | ArrayLike | Mapping[str, ArrayLike] | None
    date_order: Literal["dmy", "mdy"] | None
    zone: str | None
    count_from: Literal[0, 1] | None
    every: str | timedelta | None
    aggregate: Literal["count", "sum", "mean", "max"] | None

    events: str | os.PathLike[str] | None
    holidays: str | None
    exclude: str | os.PathLike[str] | None

    preset: Literal["robust", "paper", "cnv"] | None
    model: str | None
    baseline: str | ArrayLike | None
    sigma: str | ArrayLike | None
    correlation: ArrayLike | None
    transform: Literal["none", "diff", "log", "log-return"] | None
    classical: bool | None
    weights_are: Literal["precisions", "repeats"] | None
    rows_are: Literal["learned", "later"] | None

    alpha: float | None
    fdr: float | None
    column_penalty: ArrayLike | None
    prior: ArrayLike | None
    penalty: str | ArrayLike | None
    min_length: int | None
    min_normal_length: int | None
    max_length: int | None
    max_gap: float | str | timedelta | None
    min_shift: float | str | None
    min_score: float | None
    direction: Literal["both", "up", "down"] | None
    allow_adjacent: bool | None
    no_adjacent: bool | None

    period: float | str | timedelta | Sequence[float | str | timedelta] | None
    drift: float | str | timedelta | None
    outliers: float | str | None
    dependence: bool | None
    tails: bool | None
    thresholds: str | ArrayLike | None

    panel: str | Sequence[str] | None
    baf: str | os.PathLike[str] | None
    purity: float | None
    segmented: bool | None
    sign: str | None
    sex: Literal["auto", "male", "female", "off"] | None
    genes: str | os.PathLike[str] | None
    contigs: Literal["main", "all"] | None
    sex_levels: ArrayLike | None
    floor: float | str | None
    array_noise: ArrayLike | None
    empirical_null: ArrayLike | None

    search: Literal["auto", "pruned", "full"] | None
    max_solves: int | None
    threads: int | None


def spell(options: Mapping[str, object]) -> Pairs:
    return [(name, word) for name, value in options.items() if value is not None for word in _words(name, value)]


def _words(name: str, value: Any) -> Iterator[str]:
    if isinstance(value, bool | np.bool_):
        yield "on" if value else "off"
    elif isinstance(value, str | os.PathLike):
        yield os.fspath(value)
    elif isinstance(value, timedelta | np.timedelta64):
        yield f"{float(np.timedelta64(value) / np.timedelta64(1, 's'))!r}s"
    elif isinstance(value, int | float | np.number):
        yield str(value)
    elif name in {"events", "exclude", "genes"} and hasattr(value, "columns"):
        raise OptionError(f"`{name}`: takes the path of a file, so save the table first.")
    elif isinstance(value, Iterable):
        for item in np.ravel(value) if isinstance(value, np.ndarray) else value:
            yield from _words(name, item)
    else:
        raise OptionError(f"`{name}`: cannot take a {type(value).__name__}.")
