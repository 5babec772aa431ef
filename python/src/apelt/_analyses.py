"""The functions that analyse a whole series."""

from __future__ import annotations

import os
import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from numpy.typing import ArrayLike

from apelt._errors import ApeltWarning, DataError
from apelt._evaluation import Evaluation
from apelt._fit import Fit, fit_text
from apelt._native import call
from apelt._options import Options
from apelt._results import Detection, Detections, PenaltyPath
from apelt._table import Request, request

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Table(Protocol):
    """A table of pandas, polars, Arrow or DuckDB."""

    @property
    def columns(self) -> Any: ...


Data: TypeAlias = "ArrayLike | Table | Mapping[str, ArrayLike]"


def detect(data: Data, *, fit: Fit | str | os.PathLike[str] | None = None, **options: Unpack[Options]) -> Detection:
    """Finds the episodes of one series.

    Args:
        data: A list, an array, a pandas Series, or a table: one of pandas, polars, Arrow or DuckDB, or a dict of
            columns. NaN and None are missing values. A table is read as the command reads a file, so times,
            chromosomes and values are found where they are evident. An index counts if it holds times or has a name.
        fit: A `Fit`, or its file. Nothing is then estimated, and the rows are judged by it.
        **options: Those of `apelt detect --help`, with _ for -; see `Options`. The commonest are:

            - alpha: the chance of any false episode in a quiet series; 0.05 by default.
            - fdr: instead, the expected share of false episodes among those reported.
            - min_shift, min_length, direction: which episodes are worth reporting.
            - min_score: the least score, from 0 to 1, of a finding that is reported; 0.5 by default.
            - model: what an episode changes, such as "mean", "variance", "poisson" or "pvalue".
            - preset: "cnv" for copy-number log ratios, or "paper" for the method as published.
            - period: a season, such as 24, "day" or a timedelta. By default seasons are found.
            - column, group, position, weight: the roles of a table's columns. The last three also take arrays.
            - covariate: what explains part of the normal value: columns' names, or a mapping of names to arrays.
              Numbers have a smooth effect. Text, booleans and categoricals make classes.
            - events, holidays, exclude: a calendar's file, a country's code, and a file of spans to leave out.
            - every, aggregate: put the rows of a raw log into buckets first.
            - joint: the columns are one multivariate series. With subsets=True, an episode changes only some of them.
            - across: the column that names the hosts of a long table, to ask which of them moved together.

    Raises:
        OptionError: An option is wrong.
        DataError: The data cannot be analysed, or holds several series, which `detect_all` takes.

    Example:
        >>> for episode in apelt.detect(values, alpha=0.01).episodes:
        ...     print(episode.start, episode.end, episode.shift)
    """
    reply, given = _run("detect", data, {**options, "fit": fit_text(fit)})
    return Detection(_only(reply, "detect_all takes them apart, and joint=True takes columns together"), given)


def detect_all(
    data: Data, *, fit: Fit | str | os.PathLike[str] | None = None, **options: Unpack[Options]
) -> Detections:
    """Finds the episodes of each series in a table, on all cores, and gives the results by name.

    The series are the columns of a 2-D array, those that `column` names ("*" for all), or the values of the column
    or columns `sample`. A series that cannot be analysed is among the result's `failures`, with a warning. The
    arguments are those of `detect`.
    """
    return Detections._of(*_run("detect", data, {**options, "fit": fit_text(fit), "failures": True}))


def fit(data: Data, **options: Unpack[Options]) -> Fit:
    """Learns what is normal in each series, for `detect` and `Watcher`. The arguments are those of `detect`.

    A series that cannot be learned is left out, with a warning.

    Example:
        >>> apelt.detect(today, fit=apelt.fit(last_month))
    """
    return Fit(_run("fit", data, {**options, "failures": True})[0]["fit"])


def path(
    data: Data,
    *,
    min_scale: float | None = None,
    max_scale: float | None = None,
    fit: Fit | str | os.PathLike[str] | None = None,
    **options: Unpack[Options],
) -> PenaltyPath:
    """Shows over what range of penalties each episode survives.

    Both penalties are multiplied by every scale from `min_scale` to `max_scale`, by default 0.5 to 8. The other
    arguments are those of `detect`.
    """
    reply, given = _run("path", data, {**options, "min_scale": min_scale, "max_scale": max_scale, "fit": fit_text(fit)})
    return PenaltyPath(_only(reply, "give one of them"), given)


def evaluate(
    data: Data, labels: str | ArrayLike, *, fit: Fit | str | os.PathLike[str] | None = None, **options: Unpack[Options]
) -> Evaluation:
    """Scores the findings of all series together against labels, at each `min_score`.

    `labels` is a column's name, or an array with a value for each row: true or 1 in an incident. The other arguments
    are those of `detect`.
    """
    given = request(data, {**options, "labels": labels, "fit": fit_text(fit)})
    reply = call("evaluate", given.options, given.columns).json
    for warning in reply["warnings"]:
        warnings.warn(warning, ApeltWarning, stacklevel=2)
    return Evaluation(reply["events"], reply["recommended"], reply["advice"], reply["scores"])


def _run(verb: str, data: Data, options: Mapping[str, Any]) -> tuple[Any, Request]:
    given = request(data, options)
    reply, documents, _ = call(verb, given.options, given.columns)
    for series, document in zip(reply["series"], documents, strict=False):
        series["document"] = document
    for series in reply["series"]:
        for warning in series["warnings"]:
            label = f"{series['name']}: " if len(reply["series"]) > 1 else ""
            warnings.warn(label + warning, ApeltWarning, stacklevel=3)
    if failures := reply.get("failures"):
        count = f"{len(failures):,} of {len(failures) + len(reply['series']):,} series"
        warnings.warn(f"Left out {count}. The first: {failures[0]['message']}", ApeltWarning, stacklevel=3)
    return reply, given


def _only(reply: Any, advice: str) -> Any:
    if len(reply["series"]) > 1:
        names = ", ".join(repr(series["name"]) for series in reply["series"][:2])
        raise DataError(f"the data holds {len(reply['series'])} series, such as {names}; {advice}.")
    return reply["series"][0]
