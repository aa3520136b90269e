"""A new project's chapter of ages, and the simulated files that it reads."""

from pathlib import Path

import numpy as np
import pandas as pd

from reddbook.methods.simulators.ages import simulate_season

_CHAPTER = """
- kind: ages
  data:
    # One row a fish. For counts, use scale_reads and validation_matrices instead.
    scales: data/scales.csv
    escapement: data/escapement.csv          # leave out to report shares alone
    cwt_recoveries: data/cwt_recoveries.csv  # tagged fish of known age, with or without a scale
    expansion_factors: data/expansion_factors.csv
    lengths: data/lengths.csv                # for the share of age 2 by length
  settings:
    validation: pool-all     # whose known-age scales correct a season: own, pool-years, pool-rivers, pool-all or none
    oldest_age: 4            # older fish join this age, since few known-age scales are older
    # escapement_from: carcass   # a carcass or weir chapter, in place of the escapement file
    # minimum_scales: 20     # fewer known-age scales of an age bring a warning
    # draws: 1000
    # level: 0.95            # of the confidence limits
    # cutoffs_cm: {male: 71, female: 66, combined: 68}   # in place of those found from aged fish
"""


def template(folder: Path, seed: int = 0) -> str:
    """Five seasons in two rivers, whose ages vary together from year to year."""
    rng = np.random.default_rng(5 + seed)
    files: dict[str, list[pd.DataFrame]] = {}
    for year in range(2020, 2025):
        basin = rng.dirichlet([5, 13, 8, 0.6])
        for river, typical in (("Simulated Creek", 6000), ("Simulated Fork", 3000)):
            shares = rng.dirichlet(300 * basin)
            count = round(typical * rng.lognormal(0, 0.3))
            for name, rows in simulate_season(shares, count, rng).items():
                files.setdefault(name, []).append(rows.assign(river=river, year=year))
    for name, frames in files.items():
        table = pd.concat(frames).set_index(["river", "year"])
        table.to_csv(folder / f"{name}.csv", encoding="utf-8", lineterminator="\n")
    return _CHAPTER
