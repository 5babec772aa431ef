"""Pictures, in the colours of the command's own."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib import rc_context
from matplotlib.collections import PolyCollection
from numpy.typing import NDArray

from apelt._native import NUMBERS, TIMES, Arrays, Column

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from apelt._records import Segment
    from apelt._results import Detection, PenaltyPath

_UP, _DOWN, _NORMAL, _VALUES = "#d55e00", "#0072b2", "#009e73", "#555555"

# More points than this are drawn as pixels, even in a vector file.
_MANY = 20_000


def draw_result(
    result: Detection, picture: Any, rows: Arrays, axis: Column | None, ax: Axes | None, zoom: Segment | None
) -> Axes:
    ax = ax or new_panels(1)[0]
    x, heights = _place(ax, result, rows, axis), rows["height"]
    shown = slice(None) if zoom is None else _around(zoom)
    crowding = float(np.clip(np.sqrt(1000 / len(x[shown])), 0.25, 1.5))
    if "normal" in rows:
        known = ~np.isnan(rows["normal"])
        ax.plot(x[known], rows["normal"][known], color=_NORMAL, linewidth=crowding, label="normal", zorder=2.1)
    ax.plot(x, heights, ".", color=_VALUES, markersize=1 + 3 * crowding, markeredgewidth=0, rasterized=len(x) > _MANY)
    for i, baseline in enumerate(picture["baselines"]):
        ax.axhline(baseline, color=_NORMAL, linewidth=1, label=None if i else "normal")
    _draw_episodes(ax, x, picture["episodes"])
    if (marked := rows["marked"]).any():
        ax.plot(x[marked], heights[marked], "x", color="black", markersize=5, label="outlier or off the scale")
    for i, row in enumerate(picture["shifts"]):
        ax.axvline(x[row], color=_NORMAL, linestyle="--", linewidth=1, label=None if i else "level shift")
    if "lower" in rows:
        _draw_band(ax, x[shown], rows["lower"][shown], rows["upper"][shown])
    ax.set_ylabel(picture["title"], parse_math=False)
    ax.margins(x=0.01)
    if zoom is not None:
        seen = np.concatenate([rows[name][shown] for name in ("height", "lower", "upper") if name in rows])
        low, high = np.nanmin(seen), np.nanmax(seen)
        ax.set(xlim=x[shown][[0, -1]], ylim=(low - (high - low) / 20, high + (high - low) / 20))
    if ax.get_legend_handles_labels()[0]:
        ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncol=6, frameon=False, borderaxespad=0)
    return ax


def draw_terms(result: Detection, picture: Any, rows: Arrays, axis: Column | None) -> list[Axes]:
    panels = new_panels(len(picture["terms"]), share_x=False)
    for k, (ax, term) in enumerate(zip(panels, picture["terms"], strict=True)):
        shown = slice(None if term["cycle"] is None else round(2 * term["cycle"]) + 1)
        ax.plot(_place(ax, result, rows, axis)[shown], rows[f"term{k}"][shown], color=_NORMAL, linewidth=1)
        ax.set_ylabel(term["name"], parse_math=False)
        ax.margins(x=0.01)
    return panels


def draw_path(path: PenaltyPath, ax: Axes | None) -> Axes:
    ax = ax or new_panels(1)[0]
    for episode in path.episodes:
        colour = _DOWN if (episode.shift or 0) < 0 else _UP
        ax.fill_between([episode.start, episode.end], episode.min_scale, episode.max_scale, color=colour, alpha=0.7)
    ax.axhline(1, color="black", linewidth=0.7, linestyle="--")
    ax.set_yscale("log", base=2)
    ax.yaxis.set_major_formatter("{x:g}")
    ax.set_xlim(0, path.steps[0].segments[-1].end)
    ax.set_ylim(path.steps[0].min_scale, path.steps[-1].max_scale)
    ax.set(xlabel="row", ylabel="scale of the penalties")
    return ax


def new_panels(count: int, *, share_x: bool = True) -> list[Axes]:
    import matplotlib.pyplot as plt

    figure = plt.figure(figsize=(10, 1.7 + 1.8 * count), layout="constrained")
    panels: list[Axes] = list(figure.subplots(count, sharex=share_x, squeeze=False)[:, 0])
    for ax in panels:
        ax.spines[["top", "right"]].set_visible(False)
    return panels


def _around(episode: Segment) -> slice:
    margin = max(30, 2 * (episode.end - episode.start))
    return slice(max(0, episode.start - margin), episode.end + margin)


def _draw_band(ax: Axes, x: NDArray[Any], lower: NDArray[Any], upper: NDArray[Any]) -> None:
    """Where rows are far more than pixels, the band is that of blocks of them."""
    starts = np.arange(0, len(x), 1 + len(x) // _MANY)
    low, high = np.fmin.reduceat(lower, starts), np.fmax.reduceat(upper, starts)
    ax.fill_between(x[starts], low, high, color=_NORMAL, alpha=0.15, linewidth=0, label="95% band", zorder=0)


def _place(ax: Axes, result: Detection, rows: Arrays, axis: Column | None) -> NDArray[Any]:
    """Sets up the horizontal axis, and gives each row's place on it. Groups stand side by side, by row."""
    sources = rows["row"].astype(np.intp)
    starts: dict[str | None, int] = {}
    for segment in result.segments:
        starts.setdefault(segment.group, segment.start)
    if len(starts) > 1:
        edges = np.array([*starts.values(), len(sources)])
        ax.set_xticks((edges[:-1] + edges[1:]) / 2)
        labels = [str(name).removeprefix("chr") if len(starts) > 8 else str(name) for name in starts]
        ax.set_xticklabels(labels, fontsize="small", parse_math=False)
        ax.set_xticks(edges[1:-1] - 0.5, minor=True)
        ax.tick_params(axis="x", which="both", length=0)
        ax.grid(axis="x", which="minor", color="#dddddd")
    elif axis is None or not (axis.kind == NUMBERS or "clock" in rows):
        ax.set_xlabel("row")
    else:
        ax.set_xlabel(axis.name, parse_math=False)
        if axis.kind == TIMES:
            return _dates(ax, axis.values[sources], axis.zone)
        return _dates(ax, rows["clock"], None) if "clock" in rows else axis.values[sources]
    return np.arange(len(sources))


def _dates(ax: Any, seconds: NDArray[Any], zone: Any) -> NDArray[Any]:
    with rc_context({"date.converter": "concise"}):
        ax.xaxis_date(zone)
    return np.asarray(ax.convert_xunits(np.round(seconds * 1e6).astype("M8[us]")))


def _draw_episodes(ax: Axes, x: NDArray[Any], episodes: list[Any]) -> None:
    for change in dict.fromkeys(episode["change"] for episode in episodes):
        colour = {"down": _DOWN, "loss": _DOWN, "loh": "#cc79a7"}.get(change, _UP)
        spans = [(x[one["start"]], x[one["end"] - 1], one) for one in episodes if one["change"] == change]
        corners = [[(a, 0), (a, 1), (b, 1), (b, 0)] for a, b, _ in spans]
        bands = PolyCollection(corners, color=colour, alpha=0.2, label=change, transform=ax.get_xaxis_transform())
        ax.add_collection(bands, autolim=False)
        if lines := [(height, a, b) for a, b, one in spans for height in {one["low"], one["high"]} - {None}]:
            heights, starts, ends = zip(*lines, strict=True)
            ax.hlines(heights, starts, ends, color=colour, linewidth=2, zorder=2.2)
