"""A population projected forward from known recruits, and its surveys, for the starter project and for tests."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

AGES = (2, 3, 4, 5)
NATURAL_MORTALITY = (0.5, 0.2, 0.2, 0.2)
DEATHS_PER_LANDING = 1.12
_MATURING = np.array([0.12, 0.65, 0.93])  # at ages 2 to 4; every fish left matures at 5
_LANDED = {"sport": {"age2": 0.04, "age3_plus": 0.10}, "troll": {"age2": 0.01, "age3_plus": 0.28}}
# Years of the surveys, counted from 0.
_FLOODED, _WITHOUT_SCALES = 11, (6, 11, 12, 15)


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
            group = "age2" if age == AGES[0] else "age3_plus"
            landed = effort[year] * sum(rates[group] for rates in _LANDED.values())
            ocean = rng.binomial(ocean, (1 - natural) * (1 - DEATHS_PER_LANDING * landed))
            mature = rng.binomial(ocean, maturing)
            ocean -= mature
            if year in years:
                fish.loc[year, age] = mature
    rows = [
        (year, group, fishery, round(effort[year] * rate, 4))
        for year in years
        for fishery, rates in _LANDED.items()
        for group, rate in rates.items()
    ]
    harvest = pd.DataFrame(rows, columns=["year", "age_group", "fishery", "harvest_fraction"])
    return Population(pd.Series(recruits), fish, harvest)


def _by_season(rows: Sequence[Sequence[object]], *columns: str) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=["river", "year", *columns])


def _sampled_shares(fish: pd.Series, measured: int, scales: int, rng: np.random.Generator) -> list[float]:
    """The share of age 2 among the fish measured, and then those of the adult ages if any scales were read."""
    jacks = float(rng.binomial(measured, fish[AGES[0]] / fish.sum()) / measured)
    read = rng.multinomial(scales, fish.iloc[1:] / fish.iloc[1:].sum()).tolist()
    return [jacks, *((1 - jacks) * count / scales for count in read)] if scales else [jacks]


def simulate_surveys(
    population: Population, river: str, neighbor: str, rng: np.random.Generator
) -> dict[str, pd.DataFrame]:
    """A recruitment chapter's tables, by input. A flood cuts one survey short, and some years have no scales.

    The neighbor has only an escapement, of a smaller run that is less well counted.
    """
    escapement, effort, shares, samples = [], [], [], []
    for index, (year, fish) in enumerate(population.fish.iterrows()):
        for name, size, error in ((river, 1.0, 0.08), (neighbor, 0.6, 0.15)):
            count = round(size * fish.sum() * rng.lognormal(0, error))
            escapement.append((name, year, count, round(error * count)))
        surveys = 3 if index == _FLOODED else rng.integers(8, 13)
        effort.append((river, year, surveys, round(rng.uniform(0.25, 0.55), 2)))
        measured = int(rng.integers(300, 600))
        scales = 0 if index in _WITHOUT_SCALES else int(rng.integers(80, 200))
        sampled = _sampled_shares(fish, measured, scales, rng)
        shares += [(river, year, age, round(share, 3)) for age, share in zip(AGES, sampled, strict=False)]
        samples.append((river, year, measured, scales))
    return {
        "escapement": _by_season(escapement, "escapement_fish", "standard_error"),
        "survey_effort": _by_season(effort, "surveys_count", "tags_recovered_fraction"),
        "age_composition": _by_season(shares, "age_years", "share_fraction"),
        "age_samples": _by_season(samples, "measured_fish", "adult_scales_count"),
        "harvest_rates": population.harvest_rates,
    }
