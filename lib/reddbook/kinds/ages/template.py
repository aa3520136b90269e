"""Simulated spawners of known age, for a new project's data files."""

from pathlib import Path

import numpy as np
import pandas as pd

AGES = np.array([2, 3, 4, 5])
# The chance of each reading (rows) for each true age (columns).
READER = np.array([[0.96, 0.02, 0, 0], [0.04, 0.88, 0.22, 0], [0, 0.10, 0.76, 0.45], [0, 0, 0.02, 0.55]])
_MEAN_LENGTH_CM = np.array([59, 78, 88, 95])
_MALE_SHARE = np.array([0.8, 0.45, 0.4, 0.45])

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
    # cutoffs_cm: {male: 71, female: 66, combined: 68}   # in place of those found from aged fish
"""


def spawners(shares: np.ndarray, count: int, rng: np.random.Generator) -> pd.DataFrame:
    """Fish with their true `age`, the `read_age` that READER gives it, `sex` and `fork_length_cm`."""
    at = rng.choice(len(AGES), count, p=shares)
    male = rng.random(count) < _MALE_SHARE[at]
    read = rng.multinomial(1, READER.T[at]).argmax(axis=1)
    lengths = rng.normal(_MEAN_LENGTH_CM[at] + np.where(male, 2, -2), 5).round().astype(int)
    sex = np.where(male, "M", "F")
    return pd.DataFrame({"age": AGES[at], "read_age": AGES[read], "sex": sex, "fork_length_cm": lengths})


def template(folder: Path) -> str:
    """Five seasons in two rivers. A tenth of the fish are tagged, and the crews examine one in four."""
    rng = np.random.default_rng(5)
    files: dict[str, list[pd.DataFrame]] = {}
    for year in range(2020, 2025):
        basin = rng.dirichlet([5, 13, 8, 0.6])
        for river, typical in (("Simulated Creek", 6000), ("Simulated Fork", 3000)):
            run = spawners(rng.dirichlet(300 * basin), round(typical * rng.lognormal(0, 0.3)), rng)
            run["known_age"] = run["age"].where(rng.random(len(run)) < 0.1).astype("Int64")
            examined = run[rng.random(len(run)) < 1 / 4]
            tags = examined["known_age"].value_counts().sort_index()
            total = round(len(run) * rng.lognormal(0, 0.06))
            grilse = round(total * (examined["fork_length_cm"] < 61).mean())
            sizes = {"size_class": ["grilse", "adult"], "escapement_fish": [grilse, total - grilse]}
            season = {
                "scales": examined.head(300)[["read_age", "known_age", "sex", "fork_length_cm"]],
                "lengths": examined.tail(250)[["sex", "fork_length_cm"]],
                "cwt_recoveries": pd.DataFrame({"age_years": tags.index, "fish_count": tags.to_numpy()}),
                "expansion_factors": pd.DataFrame({"expansion_factor": [4]}),
                "escapement": pd.DataFrame(sizes | {"standard_error": [0, round(0.06 * total)]}),
            }
            for name, rows in season.items():
                files.setdefault(name, []).append(rows.assign(river=river, year=year))
    for name, frames in files.items():
        table = pd.concat(frames).set_index(["river", "year"])
        table.to_csv(folder / f"{name}.csv", encoding="utf-8", lineterminator="\n")
    return _CHAPTER
