"""A population projected forward from known recruits, for the starter project and for testing the estimates."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

AGES = (2, 3, 4, 5)
NATURAL_MORTALITY = (0.5, 0.2, 0.2, 0.2)
DEATHS_PER_LANDING = 1.12
_MATURING = np.array([0.12, 0.65, 0.93])  # at ages 2 to 4; every fish left matures at 5
_LANDED = {"sport": (0.04, 0.10), "troll": (0.01, 0.28)}  # at age 2, and older


@dataclass(frozen=True)
class Population:
    """`recruits` by brood year, `fish` that escaped by year and age, and rows for `harvest_rates`."""

    recruits: pd.Series
    fish: pd.DataFrame
    harvest_rates: pd.DataFrame


def simulate_population(
    years: range, rng: np.random.Generator, typical_recruits: float = 20_000
) -> Population:
    """Recruitment is lognormal; maturation varies by brood and harvest by year; each fish's fate is random."""
    all_years = range(years.start - len(AGES) + 1, years.stop)
    effort = {year: rng.uniform(0.5, 1.5) for year in all_years}
    recruits, fish = {}, pd.DataFrame(0, list(years), list(AGES))
    for brood in (year - AGES[0] for year in all_years):
        recruits[brood] = ocean = round(typical_recruits * rng.lognormal(0, 0.6))
        odds = _MATURING / (1 - _MATURING) * rng.lognormal(0, 0.3, len(_MATURING))
        for age, natural, maturing in zip(AGES, NATURAL_MORTALITY, [*(odds / (1 + odds)), 1], strict=True):
            if (year := brood + age) == years.stop:
                break
            landed = effort[year] * sum(rates[age > AGES[0]] for rates in _LANDED.values())
            ocean = rng.binomial(ocean, (1 - natural) * (1 - DEATHS_PER_LANDING * landed))
            mature = rng.binomial(ocean, maturing)
            ocean -= mature
            if year in years:
                fish.loc[year, age] = mature
    rows = [
        (year, group, fishery, round(effort[year] * rate, 4))
        for year in years
        for fishery, rates in _LANDED.items()
        for group, rate in zip(("age2", "age3_plus"), rates, strict=True)
    ]
    harvest = pd.DataFrame(rows, columns=["year", "age_group", "fishery", "harvest_fraction"])
    return Population(pd.Series(recruits), fish, harvest)
