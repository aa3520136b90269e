"""Simulated spawners of known age, and what a crew and a scale reader would record of them."""

import numpy as np
import pandas as pd

from reddbook.methods.arrays import Floats

AGES = np.array([2, 3, 4, 5])
# The chance of each reading (rows) for each true age (columns).
READER = np.array([[0.96, 0.02, 0, 0], [0.04, 0.88, 0.22, 0], [0, 0.10, 0.76, 0.45], [0, 0, 0.02, 0.55]])
_MEAN_LENGTH_CM = np.array([59, 78, 88, 95])
_MALE_SHARE = np.array([0.8, 0.45, 0.4, 0.45])

_TAGGED_SHARE = 0.1
_EXPANSION_FACTOR = 4  # the crew examines one fish in this many
_ESCAPEMENT_CV = 0.06
_GRILSE_BELOW_CM = 61
_SCALES, _LENGTHS = 300, 250


def spawners(shares: Floats, count: int, rng: np.random.Generator) -> pd.DataFrame:
    """Fish with their true `age`, the `read_age` that READER gives it, `sex` and `fork_length_cm`."""
    at = rng.choice(len(AGES), count, p=shares)
    male = rng.random(count) < _MALE_SHARE[at]
    read = rng.multinomial(1, READER.T[at]).argmax(axis=1)
    lengths = rng.normal(_MEAN_LENGTH_CM[at] + np.where(male, 2, -2), 5).round().astype(int)
    sex = np.where(male, "M", "F")
    return pd.DataFrame({"age": AGES[at], "read_age": AGES[read], "sex": sex, "fork_length_cm": lengths})


def simulate_season(shares: Floats, count: int, rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """The records of a run of `count` fish with these shares of AGES, by the name of each input table."""
    run = spawners(shares, count, rng)
    run["known_age"] = run["age"].where(rng.random(count) < _TAGGED_SHARE).astype("Int64")
    examined = run[rng.random(count) < 1 / _EXPANSION_FACTOR]
    tags = examined["known_age"].value_counts().sort_index()
    total = round(count * rng.lognormal(0, _ESCAPEMENT_CV))
    grilse = round(total * (examined["fork_length_cm"] < _GRILSE_BELOW_CM).mean())
    return {
        "scales": examined.head(_SCALES)[["read_age", "known_age", "sex", "fork_length_cm"]],
        "lengths": examined.tail(_LENGTHS)[["sex", "fork_length_cm"]],
        "cwt_recoveries": pd.DataFrame({"age_years": tags.index, "fish_count": tags.to_numpy()}),
        "expansion_factors": pd.DataFrame({"expansion_factor": [_EXPANSION_FACTOR]}),
        "escapement": pd.DataFrame(
            {
                "size_class": ["grilse", "adult"],
                "escapement_fish": [grilse, total - grilse],
                "standard_error": [0, round(_ESCAPEMENT_CV * total)],
            }
        ),
    }
