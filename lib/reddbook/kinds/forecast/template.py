"""A simulated stock for `reddbook init`: its vital rates, and one history that the operating model drew from them."""

from pathlib import Path

import numpy as np
import pandas as pd

from reddbook.methods.control_rule import ControlRule
from reddbook.methods.rate_distribution import Rate
from reddbook.methods.simulators.operating_model import (
    RECRUIT_AGE,
    Design,
    Scenario,
    SimulatedStock,
    simulate,
)

STOCK = SimulatedStock(
    release=4_000_000,
    first_year_survival=Rate("beta", 0.02, 0.012),
    productivity=Rate("gamma", 5.0, 3.0),
    survival=[0.5, 0.8, 0.8],
    maturation=[
        [Rate("beta", 0.1, 0.025), Rate("beta", 0.65, 0.1), Rate("beta", 1)],
        [Rate("beta", 0.07, 0.02), Rate("beta", 0.5, 0.1), Rate("beta", 1)],
    ],
    past_impact=[0.25, 0.35],
    jack_impact=0.05,
)
RULE = ControlRule(msy_spawners=20_000, minimum_stock_size=15_000, maximum_rate=0.65)
_YEARS = range(2001, 2026)

_CHAPTER = f"""
- kind: forecast
  data:
    returns: data/returns.csv                        # fish that returned, by year and age
    exploitation_rates: data/exploitation_rates.csv  # or 'abundance:', an index of adults before fishing
    vital_rates: data/vital_rates.csv                # delete this and 'simulation:' for the forecast alone
  settings:
    control_rule:                  # put in your own stock's reference points
      msy_spawners: {RULE.msy_spawners}
      minimum_stock_size: {RULE.minimum_stock_size}
      maximum_rate: {RULE.maximum_rate}
    # returns_from: ages           # an ages or cohort chapter, in place of the returns table
    # vital_rates_from: cohort     # fit the rates from a cohort chapter
    # model: aggregate             # the forecast to report; or age-specific
    # point_forecast: median       # or mean
    # level: 0.95                  # of the prediction limits, and of the ranges of the simulations
    # zero_counts: stop            # or leave-out, count-as-one
    simulation:
      simulations: 1000
      scenarios:                   # your own, after the five standard ones
        Half release: {{release_scale: 0.5}}
      readings:                    # rerun the study with other conventions
        Half of hatchery fish spawn in rivers: {{hatchery_share_in_rivers: 0.5}}
        Fishing set by the aggregate forecast: {{fishing_set_by: aggregate}}
"""


def _vital_rates() -> pd.DataFrame:
    rows = [
        ("release", "hatchery", 1, Rate("gamma", STOCK.release)),
        ("first-year-survival", "hatchery", 1, STOCK.first_year_survival),
        ("productivity", "natural", 1, STOCK.productivity),
        *(("survival", "both", age, Rate("beta", each)) for age, each in enumerate(STOCK.survival, 2)),
        *(("maturation", "hatchery", age, each) for age, each in enumerate(STOCK.maturation[0], 2)),
        *(("maturation", "natural", age, each) for age, each in enumerate(STOCK.maturation[1], 2)),
        *(
            ("past-impact-rate", "both", age, Rate("beta", each))
            for age, each in enumerate(STOCK.past_impact, 3)
        ),
        ("impact-fraction", "both", 2, Rate("beta", STOCK.jack_impact)),
    ]
    return pd.DataFrame(
        [
            (*key, *((None, rate.mean, rate.sd) if rate.sd else (rate.mean, None, None)), "simulated")
            for *key, rate in rows
        ],
        columns=["parameter", "origin", "age", "value", "mean", "sd", "basis"],
    )


def template(folder: Path, seed: int = 0) -> str:
    run = simulate(STOCK, RULE, Scenario(), Design(simulations=1), np.random.default_rng(1 + seed))
    spawners, potential = run.spawners[-len(_YEARS) :, :, 0], run.potential[-len(_YEARS) :, :, 0]
    returns = [
        (year, age, int(fish))
        for year, row in zip(_YEARS, spawners, strict=True)
        for age, fish in enumerate(row, RECRUIT_AGE)
    ]
    exploited = 1 - spawners[:, 1:].sum(axis=1) / potential[:, 1:].sum(axis=1)
    tables = {
        "returns": pd.DataFrame(returns, columns=["year", "age", "fish"]),
        "exploitation_rates": pd.DataFrame({"year": _YEARS, "exploitation_rate": exploited.round(2)}),
        "vital_rates": _vital_rates(),
    }
    for name, table in tables.items():
        table.to_csv(
            folder / f"{name}.csv", index=False, float_format="%.10g", lineterminator="\n", encoding="utf-8"
        )
    return _CHAPTER
