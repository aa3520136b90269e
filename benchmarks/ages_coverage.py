"""Bias and coverage of the corrected age shares, and the error of the length rules, on simulated spawners."""

import numpy as np
import pandas as pd

from reddbook.kinds import ages
from reddbook.kinds.ages.settings import AgesSettings
from reddbook.methods.kimura_chikuni import kimura_chikuni, resample
from reddbook.methods.simulators.ages import AGES, READER, spawners

SEASONS, DRAWS, SCALES = 500, 400, 500
TRUTH = np.array([0.15, 0.50, 0.32, 0.03])
VALIDATION = {"100 of each age": [100] * 4, "20 of each age": [20] * 4, "47, 355, 76 and 2": [47, 355, 76, 2]}


def scales(rng: np.random.Generator) -> None:
    print("Validation scales | Age | Bias as read | Bias corrected | Coverage")
    for name, sizes in VALIDATION.items():
        reads = rng.multinomial(SCALES, READER @ TRUTH, SEASONS)
        matrices = rng.multinomial(sizes, READER.T, (SEASONS, len(AGES))).swapaxes(1, 2)
        covered = []
        for read, matrix in zip(reads, matrices, strict=True):
            draws = kimura_chikuni(resample(read, DRAWS, rng), resample(matrix, DRAWS, rng))
            lower, upper = np.quantile(draws, [0.025, 0.975], axis=0)
            covered.append((lower <= TRUTH) & (upper >= TRUTH))
        biases = reads.mean(axis=0) / SCALES - TRUTH, kimura_chikuni(reads, matrices).mean(axis=0) - TRUTH
        for age, raw, corrected, coverage in zip(AGES, *biases, np.mean(covered, axis=0), strict=True):
            print(f"{name} | {age} | {100 * raw:+.1f} | {100 * corrected:+.1f} | {coverage:.0%}")


def lengths(rng: np.random.Generator, years: int = 100) -> None:
    print("True share of age 2 | Rule | Bias | Root mean square error")
    for young in (0.05, 0.15, 0.40):
        shares = np.r_[young, (1 - young) * TRUTH[1:] / TRUTH[1:].sum()]
        fish = spawners(shares, 1000 * years, rng).rename(columns={"fork_length_cm": "fork_length"})
        fish = fish.assign(
            river="", year=fish.index % years, sex=fish["sex"].map({"M": "male", "F": "female"})
        )
        aged = fish.head(300 * years).assign(age=fish["read_age"])
        rules = {
            "trough": ("nadir", aged[:0]),
            "nadir of aged fish": ("nadir", aged),
            "cut-off": ("cutoff", aged),
        }
        for name, (rule, known) in rules.items():
            measured = ages.Lengths(AgesSettings(), fish, aged=known, scale_share=pd.Series(), separate=True)
            found = measured.shares(rule)[""] - young
            errors = f"{100 * found.mean():+.1f} | {100 * np.sqrt((found**2).mean()):.1f}"
            print(f"{young:.0%} | {name} | {errors if found.count() else 'no estimate'}")


if __name__ == "__main__":
    scales(np.random.default_rng(1))
    lengths(np.random.default_rng(2))
