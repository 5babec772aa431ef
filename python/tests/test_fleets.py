import pickle

import numpy as np
import pandas as pd
import pytest

import apelt


@pytest.fixture
def fleet(values: np.ndarray) -> pd.DataFrame:
    """Four series, of which the last has an episode."""
    levels = [[1, 2], ["a", "b"], pd.date_range("2024-03-01", periods=500, freq="60min")]
    table = pd.MultiIndex.from_product(levels, names=["host", "disk", "time"]).to_frame(index=False)
    return table.assign(load=np.r_[np.random.default_rng(2).normal(size=1500), values])


def test_several_columns_name_a_series(fleet: pd.DataFrame) -> None:
    results = apelt.detect_all(fleet, sample=["host", "disk"])
    assert results.to_frame()[["host", "disk", "start"]].to_numpy().tolist() == [[2, "b", 200]]
    rows = results.to_rows()
    assert rows[["host", "disk", "value"]].to_numpy().tolist() == fleet[["host", "disk", "load"]].to_numpy().tolist()
    assert rows.index[rows["state"] == "epidemic"].tolist() == list(range(1700, 1740))


def test_a_dead_series_is_listed_and_the_others_go_on(values: np.ndarray) -> None:
    with pytest.warns(apelt.ApeltWarning, match="Left out 1 of 2 series"):
        results = apelt.detect_all({"dead": values * np.nan, "live": values}, column="*")
    assert (list(results), list(results.failures)) == (["live"], ["dead"])
    assert len(results.to_rows()) == 500
    assert "could not be analysed" in repr(results)


def test_a_group_of_ids_points_to_sample(fleet: pd.DataFrame) -> None:
    with pytest.warns(apelt.ApeltWarning, match="sample"):
        apelt.detect(fleet[fleet["disk"] == "b"].rename(columns={"host": "id"}), group="id", column="load")


def test_watchers_keep_their_series_apart_also_through_a_pickle(fleet: pd.DataFrame) -> None:
    rows = fleet[fleet["disk"] == "b"].sort_values("time")
    watchers, events = apelt.Watchers(learn=100), []
    for part in (rows[:420], rows[420:]):
        events += watchers.push(part["load"], part["time"], sample=part["host"])
        watchers = pickle.loads(pickle.dumps(watchers))
    assert [(one.series, one.start) for one in events + watchers.finish() if one.event == "close"] == [("2", 200)]
