import numpy as np
import pandas as pd

import apelt


def test_reads_and_fractions_give_whole_copies() -> None:
    random = np.random.default_rng(1)
    usual, bins = random.uniform(200, 900, 800), np.arange(800)
    lost, loh = (bins >= 100) & (bins < 150), (bins >= 400) & (bins < 500)
    table = pd.DataFrame({"chromosome": "chr1", "start": 1000 * bins, "end": 1000 * bins + 1000})
    table["tumour"] = random.poisson(usual * np.where(lost, 0.7, 1))
    table["baf"] = random.binomial(100, np.select([lost, loh], [2 / 7, 0.2], 0.5)) / 100
    for name in ("n1", "n2", "n3"):
        table[name] = random.poisson(usual)

    found = apelt.detect(table, column="tumour", panel=["n1", "n2", "n3"], baf="baf")

    assert [(e.change, e.copies, e.minor_copies) for e in found.episodes] == [("loss", 1, 0), ("loh", 2, 0)]
    assert abs(found.purity - 0.6) < 0.05
