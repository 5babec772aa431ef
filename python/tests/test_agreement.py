"""The package gives what the command gives."""

import io
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest

import apelt
from apelt._native import call

Command = Callable[..., Any]


def read(path: Path, **options: Any) -> pd.DataFrame:
    return pd.read_csv(path, float_precision="round_trip", **options)


def numbers(series: dict[str, Any]) -> dict[str, Any]:
    """All but the words about the source, and the spelling of times."""
    kept = {name: value for name, value in series.items() if name not in ("file", "summary", "arguments")}
    return json.loads(json.dumps(kept).replace(':00:00"', ':00"'))


@pytest.fixture
def service(examples: Path) -> pd.DataFrame:
    return read(examples / "service.csv", parse_dates=["timestamp"], index_col="timestamp")


def test_copy_number(examples: Path, command_json: Command) -> None:
    result = apelt.detect(read(examples / "tumour.cnr", sep="\t"), genes=examples / "genes.bed")
    [expected] = command_json("detect", examples / "tumour.cnr", "--genes", examples / "genes.bed")
    assert numbers(result.json) == numbers(expected)
    assert [episode.change for episode in result.episodes] == ["gain", "loss", "gain", "gain"]


def test_a_false_switch_overrules_the_preset(examples: Path, command_json: Command) -> None:
    result = apelt.detect(read(examples / "tumour.cnr", sep="\t"), allow_adjacent=False)
    assert numbers(result.json) == numbers(command_json("detect", examples / "tumour.cnr", "--no-adjacent")[0])


def test_a_seasonal_metric(examples: Path, service: pd.DataFrame, command_json: Command) -> None:
    result = apelt.detect(service["latency_ms"])
    [expected] = command_json("detect", examples / "service.csv", "--column", "latency_ms")
    assert numbers(result.json) == numbers(expected)
    [episode] = result.episodes
    assert (episode.start, episode.end) == (224, 238)
    assert (episode.from_, episode.to) == (service.index[224], service.index[237])


def test_several_columns(examples: Path, service: pd.DataFrame, command_json: Command) -> None:
    apart = command_json("detect", examples / "service.csv", "--column", "*")
    assert [numbers(one.json) for one in apelt.detect_all(service, column="*").values()] == list(map(numbers, apart))
    [joint] = command_json("detect", examples / "service.csv", "--joint")
    assert numbers(apelt.detect(service, joint=True).json) == numbers(joint)
    [chosen] = command_json("detect", examples / "service.csv", "--joint", "--subsets")
    result = apelt.detect(service, joint=True, subsets=True)
    assert numbers(result.json) == numbers(chosen)
    assert list(result.to_rows().index) == list(service.index)
    with pytest.raises(apelt.DataError, match=r"2 series.*detect_all"):
        apelt.detect(service, column=["latency_ms", "errors"])


def test_a_false_discovery_rate(examples: Path, command_json: Command) -> None:
    result = apelt.detect(read(examples / "sample.csv"), fdr=0.1)
    assert numbers(result.json) == numbers(command_json("detect", examples / "sample.csv", "--fdr", 0.1)[0])
    assert result.episodes[0].probability > 0.9
    assert result.to_rows()["probability"][150] > 0.9


def test_rows(examples: Path, service: pd.DataFrame, command: Command) -> None:
    text = command("detect", examples / "service.csv", "--column", "latency_ms", "--format", "rows")
    expected = read(io.StringIO(text), parse_dates=["timestamp"], index_col="timestamp")
    expected = expected.drop(columns=["errors", "series"]).rename(columns={"latency_ms": "value"})
    pd.testing.assert_frame_equal(apelt.detect(service["latency_ms"]).to_rows(), expected, check_exact=True)


def test_the_path(examples: Path, command_json: Command) -> None:
    path = apelt.path(read(examples / "sample.csv"), min_scale=0.25, max_scale=4)
    [expected] = command_json("path", examples / "sample.csv", "--min-scale", 0.25, "--max-scale", 4)
    assert path.json["episodes"] == expected["episodes"]
    assert [step.objective for step in path.steps] == [step["objective"] for step in expected["steps"]]


def test_fits_pass_both_ways(
    examples: Path, service: pd.DataFrame, command: Command, command_json: Command, tmp_path: Path
) -> None:
    file, expected = examples / "service.csv", apelt.detect(service["latency_ms"]).json["segments"]
    command("fit", file, "--column", "latency_ms", "--output", tmp_path / "theirs.json")
    assert apelt.detect(service, fit=tmp_path / "theirs.json").json["segments"] == expected
    apelt.fit(service, column="latency_ms").save(tmp_path / "ours.json.gz")
    [judged] = command_json("detect", file, "--fit", tmp_path / "ours.json.gz")
    assert numbers(judged)["segments"] == numbers({"segments": expected})["segments"]


@pytest.mark.parametrize("size", [1, 97, 1000])
def test_the_stream(examples: Path, service: pd.DataFrame, command: Command, tmp_path: Path, size: int) -> None:
    fit = apelt.fit(service, column="latency_ms")
    fit.save(tmp_path / "fit.json")
    lines = command("watch", examples / "service.csv", "--no-follow", "--fit", tmp_path / "fit.json").splitlines()
    expected = [apelt.WatchEvent(json.loads(line)) for line in lines]
    for event in expected:
        event.from_, event.to = pd.Timestamp(event.from_), pd.Timestamp(event.to)

    watcher, latency = apelt.Watcher(fit), service["latency_ms"]
    events = [event for at in range(0, len(latency), size) for event in watcher.push(latency.iloc[at : at + size])]
    assert events + watcher.finish() == expected
    assert {"open", "close"} <= {event.event for event in expected}


def test_a_local_clock_across_summer_time(command_json: Command, tmp_path: Path) -> None:
    times = pd.date_range("2024-10-10", periods=900, freq=pd.Timedelta(hours=1), tz="America/New_York")
    load = pd.Series(np.random.default_rng(2).normal(size=900) + 8 * (times.hour >= 9), times, name="load")
    load.iloc[700:720] += 5
    load.to_csv(tmp_path / "load.csv", index_label="time")
    result = apelt.detect(load)
    assert result.json["segments"] == command_json("detect", tmp_path / "load.csv")[0]["segments"]
    assert [(str(episode.from_), episode.end) for episode in result.episodes] == [(str(times[700]), 720)]


def test_every_option_has_a_type_hint() -> None:
    assert set(call("about").json["options"]) <= set(apelt.Options.__annotations__)
