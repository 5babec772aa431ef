"""Tables of other libraries than pandas."""

from datetime import datetime, timedelta
from typing import Any

import numpy as np
import pandas as pd
import pytest

import apelt

pytest.importorskip("narwhals")
pl, pa, duckdb = map(pytest.importorskip, ("polars", "pyarrow", "duckdb"))

KINDS = {
    "polars": (pl.from_pandas, pl.DataFrame, lambda table: table.to_pandas()),
    "arrow": (pa.Table.from_pandas, pa.Table, lambda table: table.to_pandas()),
    "duckdb": (duckdb.from_df, duckdb.DuckDBPyRelation, lambda table: table.df()),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_table_keeps_its_names_times_and_ids_and_its_kind_comes_back(kind: str, values: np.ndarray) -> None:
    convert, own, to_pandas = KINDS[kind]
    times = np.tile(pd.date_range("2024-03-01", periods=500, freq="h"), 2)
    ids = np.repeat([2**60 + 1, 2**60 + 2], 500)
    table = pd.DataFrame({"when": times, "id": ids, "load": np.r_[values, values[::-1]]})

    results = apelt.detect_all(convert(table), sample="id")

    assert isinstance(results.to_frame(), own)
    assert isinstance(results.to_rows(), own)
    episodes = to_pandas(results.to_frame())
    assert episodes["id"].tolist() == [2**60 + 1, 2**60 + 2]
    assert episodes["from"].tolist() == [times[200], times[260]]
    assert to_pandas(results.to_rows())["value"].tolist() == table["load"].tolist()


@pytest.mark.parametrize("shift", [0, 1])
@pytest.mark.parametrize(
    "kind", [pl.Categorical, pl.Enum(["7", "8"]), pl.Int16, pl.Date, pl.Datetime("ms", "Asia/Tokyo")]
)
def test_keys_keep_their_type_so_that_results_join(kind: Any, shift: int, values: np.ndarray) -> None:
    ids = pl.Series(np.repeat([7, 8], 200))
    ids = ids.cast(pl.String) if kind in (pl.Categorical, pl.Enum) else ids
    table = pl.DataFrame({"id": ids.cast(kind), "load": np.r_[values[:200], values[100 * shift :][:200]]})
    results = apelt.detect_all(table, sample="id", column="load")
    assert len(results.to_frame().join(table, on="id")) == 200 * shift
    assert results.to_rows()["id"].equals(table["id"], check_dtypes=True)
    assert apelt.detect_all(table.to_arrow(), sample="id", column="load").to_frame().num_rows == shift


@pytest.mark.filterwarnings("ignore:Skipped 1 row")
def test_zones_dates_and_nulls_of_polars(values: np.ndarray) -> None:
    days = [datetime(2024, 3, 1) + timedelta(days=day) for day in range(500)]
    table = pl.DataFrame({"day": days, "load": [None, *values[1:]]})
    zoned = table.with_columns(pl.col("day").dt.replace_time_zone("Europe/Berlin"))
    assert apelt.detect(zoned).to_frame()["from"].to_list() == [zoned["day"][200]]
    assert apelt.detect(table.cast({"day": pl.Date})).episodes[0].from_ == days[200]
    assert apelt.detect(table["load"]).episodes[0].start == 200
