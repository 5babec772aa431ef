"""Apelt as an estimator of scikit-learn, which this module imports."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, OutlierMixin
from sklearn.utils.validation import check_is_fitted

from apelt._analyses import Data, detect, fit
from apelt._errors import OptionError

__all__ = ["EpisodeDetector"]


class EpisodeDetector(OutlierMixin, BaseEstimator):  # type: ignore[misc]
    """Learns the normal state of a series, and marks the rows of episodes and outliers, as `IsolationForest` does.

    Rows are in order, so they must not be shuffled. An array's columns are one series, whose episodes each move some
    of them. A table is read as `apelt.detect` reads it.

    Args:
        alpha, min_score, min_shift, direction, model, period: As for `apelt.detect`.
        options: Any other options of that.

    Attributes:
        fit_: The `apelt.Fit`.
    """

    def __init__(
        self,
        *,
        alpha: float | None = None,
        min_score: float | None = None,
        min_shift: float | str | None = None,
        direction: str | None = None,
        model: str | None = None,
        period: Any = None,
        options: Mapping[str, Any] | None = None,
    ) -> None:
        self.alpha = alpha
        self.min_score = min_score
        self.min_shift = min_shift
        self.direction = direction
        self.model = model
        self.period = period
        self.options = options

    def fit(self, X: Data, y: object = None) -> EpisodeDetector:
        """Learns from rows that may hold episodes. `y` is not used."""
        own = self.get_params()
        options = {**(own.pop("options") or {}), **{name: value for name, value in own.items() if value is not None}}
        if "every" in options or "across" in options:
            raise OptionError("an estimator answers for each row, so it takes neither `every` nor `across`.")
        if isinstance(X, np.ndarray) and X.ndim == 2 and X.shape[1] > 1:
            options = {"joint": True, "subsets": options.get("model", "mean") == "mean", **options}
        self.fit_ = fit(X, **options)
        return self

    def predict(self, X: Data) -> NDArray[np.int_]:
        """-1 for each row of an episode or an outlier, and 1 for the others."""
        rows = self._rows(X)
        return np.where((rows["state"] == "epidemic") | rows["outlier"], -1, 1)

    def score_samples(self, X: Data) -> NDArray[np.float64]:
        """From -1 to 0, and lower where a row is more unusual. NaN where it has no value."""
        return -self._rows(X)["score"]

    def _rows(self, data: Data) -> dict[str, NDArray[Any]]:
        check_is_fitted(self)
        rows = detect(data, fit=self.fit_)._rows()
        order = np.argsort(rows["row"])
        return {name: rows[name][order] for name in ("state", "outlier", "score")}
