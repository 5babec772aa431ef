import matplotlib.pyplot as plt
import numpy as np
import pytest

import apelt


def test_a_plot_has_a_band_a_zoom_and_terms(values: np.ndarray) -> None:
    result = apelt.detect(values + 10 * np.sin(np.arange(500) * np.pi / 12))
    zoomed = result.plot(episode=0)
    assert zoomed.get_xlim() == (120, 319)
    assert "95% band" in zoomed.get_legend_handles_labels()[1]
    assert np.ptp(result.plot_terms()[-1].lines[0].get_ydata()) == pytest.approx(20, abs=1.5)
    plt.close("all")
