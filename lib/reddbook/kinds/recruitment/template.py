"""The starter project: simulated tables for one river, with a neighbor to fill a failed survey."""

from pathlib import Path

import numpy as np

from reddbook.methods.simulators.recruitment import simulate_population, simulate_surveys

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
    # level: 0.95                      # of the limits
"""


def template(folder: Path, seed: int = 0) -> str:
    rng = np.random.default_rng(1 + seed)
    tables = simulate_surveys(simulate_population(_YEARS, rng), _RIVER, _NEIGHBOR, rng)
    for name, table in tables.items():
        table.to_csv(folder / f"simulated_{name}.csv", index=False, encoding="utf-8", lineterminator="\n")
    return _CHAPTER
