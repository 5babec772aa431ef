import pickle

import numpy as np
import pytest

pytest.importorskip("sklearn")

from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from apelt.sklearn import EpisodeDetector


@pytest.mark.parametrize("columns", [1, 3])
def test_a_cloned_pipeline_marks_the_rows_of_an_episode(values: np.ndarray, columns: int) -> None:
    noise = np.random.default_rng(2).normal(size=(1500, columns))
    later = np.c_[values, noise[1000:, 1:]]
    pipeline = clone(make_pipeline(StandardScaler(), EpisodeDetector(alpha=0.01))).fit(noise[:1000])
    pipeline = pickle.loads(pickle.dumps(pipeline))

    assert pipeline.get_params()["episodedetector__alpha"] == 0.01
    assert np.flatnonzero(pipeline.predict(later) == -1).tolist() == list(range(200, 240))
    assert set(np.argsort(pipeline.score_samples(later))[:40]) == set(range(200, 240))


def test_it_must_be_fitted_first(values: np.ndarray) -> None:
    with pytest.raises(NotFittedError):
        EpisodeDetector().predict(values)
    assert (EpisodeDetector().fit_predict(values) == -1).sum() == 40
