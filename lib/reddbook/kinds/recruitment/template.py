"""The starter project: simulated tables for one river, with a neighbor to fill a failed survey."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from reddbook.methods.simulators.recruitment import AGES, simulate_population

_YEARS = range(2008, 2026)
_RIVER, _NEIGHBOR = "Simulated Creek", "Simulated Fork"
_CHAPTER = f"""
- kind: recruitment
  data:
    escapement: data/simulated_escapement.csv
    # grandtab: data/grandtab.csv      # as downloaded; supplies the years that escapement lacks
    survey_effort: data/simulated_survey_effort.csv
    age_composition: data/simulated_age_composition.csv   # age 2 alone in a year without scales
    age_samples: data/simulated_age_samples.csv           # sample sizes, for the limits
    harvest_rates: data/simulated_harvest_rates.csv
  settings:
    # escapement_from: carcass         # take escapement from a carcass or weir chapter
    # ages_from: ages                  # take ages, and their escapement, from an ages chapter
    minimum_surveys: 6
    minimum_recovery_rate: 0.1
    fill: {{river: {_RIVER}, neighbor: {_NEIGHBOR}}}   # for a missing or rejected year
    # accept: {{years: [2012], why: The run had ended before the surveys did.}}
    minimum_adult_scales: 15
    # age_ratios: {{3: 3.0, 4: 0.25, 5: 0.04}}   # default: from this river's own aged years
    harvest_basis: ocean-abundance     # or catch-plus-escapement; check which your rates are
    deaths_per_landing: {{sport: 1.12, troll: 1.12}}
    natural_mortality: {{2: 0.5, 3: 0.2}}        # each value holds for older ages too
    spawner_weights: {{2: 0.3, 3: 1, 4: 1.25}}   # eggs per fish, relative to age 3
"""


def template(folder: Path) -> str:
    rng = np.random.default_rng(1)
    population = simulate_population(_YEARS, rng)
    escapement, effort, shares, samples = [], [], [], []
    for place, (year, fish) in enumerate(population.fish.iterrows()):
        for river, size, error in ((_RIVER, 1.0, 0.08), (_NEIGHBOR, 0.6, 0.15)):
            count = round(size * fish.sum() * rng.lognormal(0, error))
            escapement.append((river, year, count, round(error * count)))
        flooded = place == 11
        effort.append(
            (_RIVER, year, 3 if flooded else rng.integers(8, 13), round(rng.uniform(0.25, 0.55), 2))
        )
        measured, scales = rng.integers(300, 600), 0 if place in (6, 11, 12, 15) else rng.integers(80, 200)
        jacks = float(rng.binomial(measured, fish[AGES[0]] / fish.sum()) / measured)
        read = rng.multinomial(scales, fish.iloc[1:] / fish.iloc[1:].sum()).tolist()
        given = [jacks, *((1 - jacks) * count / scales for count in read if scales)]
        shares += [(_RIVER, year, age, round(share, 3)) for age, share in zip(AGES, given, strict=False)]
        samples.append((_RIVER, year, measured, scales))

    def seasons(rows: Sequence[Sequence[object]], *columns: str) -> pd.DataFrame:
        return pd.DataFrame(rows, columns=["river", "year", *columns])

    tables = {
        "escapement": seasons(escapement, "escapement_fish", "standard_error"),
        "survey_effort": seasons(effort, "surveys_count", "tags_recovered_fraction"),
        "age_composition": seasons(shares, "age_years", "share_fraction"),
        "age_samples": seasons(samples, "measured_fish", "adult_scales_count"),
        "harvest_rates": population.harvest_rates,
    }
    for name, table in tables.items():
        table.to_csv(folder / f"simulated_{name}.csv", index=False, encoding="utf-8", lineterminator="\n")
    return _CHAPTER
