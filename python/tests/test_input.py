"""The shapes in which data and options come."""

import tracemalloc
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

import numpy as np
import pandas as pd
import pytest

import apelt

HOURS = pd.date_range("2024-01-01", periods=500, freq=pd.Timedelta(hours=1))


def spans(result: apelt.Detection) -> list[tuple[int, int]]:
    return [(episode.start, episode.end) for episode in result.episodes]


@pytest.mark.parametrize(
    "shape",
    [
        list,
        lambda x: x.astype(np.float32),
        lambda x: x.astype(">f8"),
        lambda x: np.round(100 * x).astype(int),
        lambda x: np.repeat(x, 2)[::2],
        lambda x: x[:, None],
        lambda x: {"level": x},
        lambda x: np.rec.fromarrays([x], names="level"),
        pd.Series,
        pd.DataFrame,
        lambda x: pd.Series(x, dtype="Float64"),
        lambda x: pd.Series(x, index=np.arange(500)[::-1]),
        lambda x: pd.Series(x, index=pd.period_range("1980-01", periods=500, freq="M")),
        lambda x: pd.Series(x, index=HOURS - HOURS[0]),
    ],
)
def test_containers(values: np.ndarray, shape: Callable[[np.ndarray], Any]) -> None:
    assert spans(apelt.detect(shape(values))) == [(200, 240)]


@pytest.mark.parametrize(
    "shape",
    [
        lambda x: [None, *x[1:]],
        lambda x: np.ma.masked_array(x, np.arange(500) == 0),
        lambda x: pd.Series([pd.NA, *x[1:]], dtype="Float64"),
        lambda x: pd.Series([pd.NA, *x[1:]], HOURS),
        lambda x: pd.DataFrame({"level": [np.nan, *x[1:]]}),
    ],
)
def test_missing_values_keep_their_rows(values: np.ndarray, shape: Callable[[np.ndarray], Any]) -> None:
    with pytest.warns(apelt.ApeltWarning, match="1 row") as caught:
        result = apelt.detect(shape(values))
    assert (result.n, spans(result), caught[0].filename) == (499, [(200, 240)], __file__)


@pytest.mark.parametrize("shape", [np.asarray, pd.Series])
def test_an_array_is_not_copied(shape: Callable[[np.ndarray], Any]) -> None:
    data = shape(np.random.default_rng(1).normal(size=200_000))
    tracemalloc.start()
    apelt.detect(data, preset="paper", baseline=0, sigma=1)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < data.nbytes / 10


@pytest.mark.parametrize("times", [HOURS, HOURS.to_numpy(), list(HOURS.tz_localize("Asia/Kolkata").to_pydatetime())])
def test_times_come_back_as_times(values: np.ndarray, times: Any) -> None:
    [episode] = apelt.detect(values, position=times, period=timedelta(days=1)).episodes
    assert isinstance(episode.from_, datetime)
    assert (episode.from_, episode.to) == (pd.Timestamp(times[200]), pd.Timestamp(times[239]))


def test_fractions_of_a_second(values: np.ndarray) -> None:
    times = pd.date_range("2024-01-01", periods=500, freq=pd.Timedelta(microseconds=1250))
    assert apelt.detect(pd.Series(values, times)).episodes[0].to == times[239]


def test_shuffled_rows_are_sorted_and_keep_their_labels(values: np.ndarray) -> None:
    series = pd.Series(values, HOURS)
    result = apelt.detect(series.sample(frac=1, random_state=1))
    assert spans(result) == [(200, 240)]
    assert result.to_rows()["value"].to_dict() == series.to_dict()


@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
@pytest.mark.parametrize("name", ["level", "pvalue"])
def test_a_series_equals_its_frame(values: np.ndarray, zone: str | None, name: str) -> None:
    times = pd.date_range("2024-03-20", periods=500, freq=pd.Timedelta(hours=1), tz=zone)
    series = pd.Series(1 / (1 + np.exp(values + np.sin(times.hour * np.pi / 12))), times, name=name)
    one, other = apelt.detect(series), apelt.detect(series.to_frame(), column=name)
    assert (one.segments, one.summary) == (other.segments, other.summary)
    assert one.to_rows().equals(other.to_rows())


def test_roles_as_arrays(values: np.ndarray) -> None:
    groups = np.where(np.arange(500) < 220, 'ü"\\', "--alpha 😀")
    result = apelt.detect(values, group=groups, weight=np.ones(500))
    assert [(one.group, one.start, one.end) for one in result.episodes] == [
        (groups[0], 200, 220),
        (groups[-1], 220, 240),
    ]
    both = apelt.detect_all(np.tile(values, 2), sample=np.repeat(["a", "b"], 500))
    assert {name: spans(one) for name, one in both.items()} == {"a": [(200, 240)], "b": [(200, 240)]}
    assert list(both["b"].to_rows().index) == list(range(500, 1000))


def test_options_of_every_type(values: np.ndarray) -> None:
    both = np.column_stack([values, values[::-1]])
    options: apelt.Options = {"baseline": [-0.1, 0], "sigma": np.ones(2), "correlation": np.eye(2), "tails": False}
    result = apelt.detect(both, joint=True, classical=False, min_length=np.int64(5), alpha=None, **options)
    assert (result.baseline, [episode.moved for episode in result.episodes]) == ([-0.1, 0], [["0"], ["1"]])


def test_a_fit_suits_values_with_or_without_a_name(values: np.ndarray) -> None:
    named = pd.Series(values, name="level")
    assert spans(apelt.detect(values, fit=apelt.fit(named))) == spans(apelt.detect(named, fit=apelt.fit(values)))
    with pytest.raises(apelt.DataError, match="made for 'level'"):
        apelt.detect(named.rename("other"), fit=apelt.fit(named))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"alpha": 7}, "`alpha`: "),
        ({"min_lenght": 7}, "did you mean `min_length`"),
        ({"model": "nonsense"}, "`model`: expected mean"),
        ({"joint": "perhaps"}, "true or false"),
        ({"alpha": 0.1, "penalty": "bic"}, "contradict"),
        ({"sigma": object()}, "cannot take"),
        ({"exclude": pd.DataFrame({"start": ["2024-01-01"]})}, "takes the path of a file"),
        ({"column": "x"}, "only values"),
    ],
)
def test_wrong_options(values: np.ndarray, options: dict[str, Any], message: str) -> None:
    with pytest.raises(apelt.OptionError, match=message):
        apelt.detect(values, **options)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ([], {}, "no values"),
        (["a", "b"], {}, "must hold numbers"),
        (3.0, {}, "one dimension"),
        ("data.csv", {}, "Read the file first"),
        (np.zeros((2, 2, 2)), {}, "one dimension"),
        (np.array([1j, 2j]), {}, "real numbers"),
        ([1, 2, np.inf, 4], {}, "row 3"),
        ([1, 2, -3, 4], {"model": "poisson"}, "row 3"),
        ([1, 2, 3, 4], {"weight": [1, 2]}, "'weight' has 2 rows"),
        ({"a": [1, 2]}, {"column": "b"}, "no column 'b'"),
    ],
)
def test_unusable_data(data: Any, options: dict[str, Any], message: str) -> None:
    with pytest.raises(apelt.DataError, match=message):
        apelt.detect(data, **options)


def test_a_damaged_fit(values: np.ndarray) -> None:
    with pytest.raises(apelt.FileError, match="damaged"):
        apelt.Fit(apelt.fit(values).json[:100])
