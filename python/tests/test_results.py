"""What can be done with a result."""

import os
import pickle
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import apelt
from apelt._worker import borrowed


def test_printing(values: np.ndarray) -> None:
    result = apelt.detect(pd.Series(values, name="<b>"))
    lines = repr(result).splitlines()
    assert lines[0] == "<b>: 1 episode in 500 values"
    assert lines[3].split()[:3] == ["200", "240", "up"]
    assert "&lt;b&gt;: 1 episode" in result._repr_html_()
    assert "<td>200</td><td>240</td>" in result._repr_html_()
    assert "0 episodes" in repr(apelt.detect(values[:200]))


def test_a_false_discovery_rate_prints_probabilities(values: np.ndarray) -> None:
    result = apelt.detect(values, fdr=0.1)
    assert [line.split()[-1] for line in repr(result).splitlines()[2:4]] == ["probability", "0.999"]
    assert "<td>0.999</td>" in result._repr_html_()
    result.episodes[0].probability = 1  # As the JSON writes it.
    assert repr(result).splitlines()[3].endswith(" 0.999")
    assert "probability" not in repr(apelt.detect(values))


def test_many_series_make_one_table(values: np.ndarray) -> None:
    days = pd.date_range("2024-01-01", periods=500)
    table = pd.DataFrame({"calm": np.random.default_rng(1).normal(size=500), "a": values, "b": values[::-1]}, days)
    results = pickle.loads(pickle.dumps(apelt.detect_all(table, column="*")))
    rows = results.to_frame()[["series", "start", "from"]].to_numpy().tolist()
    assert rows == [["a", 200, days[200]], ["b", 260, days[260]]]
    assert len(results.to_frame(all_segments=True)) == 7
    assert repr(results).splitlines()[0] == "Episodes in 2 of 3 series"
    assert "<td>b</td><td>260</td>" in results._repr_html_()
    assert apelt.detect_all(table, column="calm").to_frame()["series"].empty


@pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")
@pytest.mark.parametrize("name", ["fit.json", "fit.json.gz"])
def test_a_fit_is_saved_whole_or_not_at_all(values: np.ndarray, tmp_path: Path, name: str) -> None:
    import resource

    file, fit = tmp_path / name, apelt.fit(values)
    file.write_text("old")
    with borrowed() as worker:
        resource.prlimit(worker._process.pid, resource.RLIMIT_FSIZE, (100, 100))
    with pytest.raises(apelt.FileError, match=f"cannot write .*{name}"):
        fit.save(file)
    worker.stop()
    assert (file.read_text(), os.listdir(tmp_path)) == ("old", [name])
    fit.save(file)
    assert (apelt.Fit.load(file), os.listdir(tmp_path)) == (fit, [name])


def test_saving_keeps_links_modes_and_pipes(values: np.ndarray, tmp_path: Path) -> None:
    file, link, pipe, fit = tmp_path / "file", tmp_path / "link", tmp_path / "pipe", apelt.fit(values)
    file.touch(0o600)
    link.symlink_to(file)
    fit.save(link)
    assert (apelt.Fit.load(file), file.stat().st_mode & 0o777) == (fit, 0o600)
    os.mkfifo(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as reader:
        fit.save(pipe)
        assert reader.read() == fit.json


def test_frames(values: np.ndarray) -> None:
    result = apelt.detect(values)
    assert result.to_frame()[["start", "end"]].to_numpy().tolist() == [[200, 240]]
    assert result.to_frame()["mean"][0] == pytest.approx(values[200:240].mean())
    assert result.to_frame(all_segments=True)["state"].tolist() == ["normal", "epidemic", "normal"]
    assert apelt.detect(values[:200]).to_frame()["start"].empty
    assert apelt.path(values).to_frame().iloc[-1]["max_scale"] <= 8


def test_a_plot_shades_the_episode_at_its_times(values: np.ndarray) -> None:
    days = pd.date_range("2024-01-01", periods=500)
    ax = apelt.detect(pd.Series(values, days)).plot()
    ax.figure.canvas.draw()
    edges = ax.collections[0].get_paths()[0].vertices[:, 0]
    assert [edges.min(), edges.max()] == list(ax.convert_xunits(days[[200, 239]].to_numpy()))
    plt.close("all")


def test_a_plot_shows_the_hosts_that_moved() -> None:
    wide = pd.DataFrame(np.random.default_rng(1).normal(size=(400, 5)), columns=list("abcde"))
    wide.loc[100:139, ["b", "d"]] += [3, -6]
    long = wide.assign(time=pd.date_range("2024-01-01", periods=400, freq="min")).melt("time", var_name="host")
    result = apelt.detect(long, across="host")
    assert result.episodes[0].moved == ["d", "b"]
    assert result.episodes[0].moved_shifts == pytest.approx([-6, 3], abs=0.5)
    assert [ax.get_ylabel() for ax in result.plot().figure.axes] == ["d", "b"]
    assert len(result.to_rows()) == 400
    plt.close("all")


def test_other_plots(values: np.ndarray) -> None:
    _, (first, second, third) = plt.subplots(3)
    apelt.detect(values, group=np.repeat(["a", "$b"], 250)).plot(first)
    assert [label.get_text() for label in first.get_xticklabels()] == ["a", "$b"]
    apelt.detect({"x": values, "y": values[::-1]}, joint=True).plot(second, column="y")
    assert np.array_equal(second.lines[0].get_ydata(), values[::-1])
    alone = apelt.detect({"x": values, "y": -values[::-1]}, joint=True, subsets=True).plot(column="y")
    assert alone.get_legend_handles_labels()[1] == ["normal", "down", "95% band"]
    assert apelt.path(values).plot(third).get_ylim() == (0.5, 8)
    third.figure.canvas.draw()
    plt.close("all")


def test_levels_are_drawn_beside_a_male_x() -> None:
    ratios = np.random.default_rng(1).normal(scale=0.1, size=1200) - (np.arange(1200) >= 1000)
    ratios[100:150] += 0.6
    chromosomes = np.repeat(["chr1", "chr2", "chr3", "chr4", "chr5", "chrX"], 200)
    ax = apelt.detect({"chrom": chromosomes, "pos": np.arange(1200) * 50_000, "log2": ratios}).plot()
    [[(start, level), (end, _)]] = ax.collections[1].get_segments()
    assert (start, end, level) == (100, 149, pytest.approx(ratios[100:150].mean()))
    plt.close("all")


def test_rows_of_changed_data_are_refused(values: np.ndarray) -> None:
    result = apelt.detect(values)
    values[:100] = 0
    with pytest.raises(apelt.DataError, match="has changed"):
        result.to_rows()


def test_pickles(values: np.ndarray) -> None:
    series = pd.Series(values, pd.date_range("2024-01-01", periods=500, tz="Europe/Berlin"))
    result, path, fit = apelt.detect(series), apelt.path(series), apelt.fit(series)
    assert result.episodes
    copies = pickle.loads(pickle.dumps((result, path, fit, apelt.DataError("cause"))))
    assert (copies[0].episodes, copies[1].steps, copies[2]) == (result.episodes, path.steps, fit)
    assert copies[0].to_rows().equals(result.to_rows())
    assert type(copies[3]) is apelt.DataError


def test_a_pickled_watcher_goes_on(values: np.ndarray) -> None:
    series = pd.Series(values, pd.date_range("2024-01-01", periods=500, tz="Europe/Berlin"))
    watcher = apelt.Watcher(learn=150)
    assert watcher.push(series.iloc[:220])[0].from_ == series.index[200]
    copy = pickle.loads(pickle.dumps(watcher))
    assert copy.rows == 220
    events = copy.push(series.iloc[220:]) + copy.finish()
    assert events == watcher.push(series.iloc[220:]) + watcher.finish()
    assert (events[-1].from_, events[-1].to) == (series.index[200], series.index[239])


def test_a_watcher_warns_of_rows_that_it_drops() -> None:
    watcher = apelt.Watcher()
    watcher.push(1.5, 20)
    with pytest.warns(apelt.ApeltWarning, match="1 row.*earlier"):
        watcher.push(1.5, 10)
    assert watcher.rows == 1
