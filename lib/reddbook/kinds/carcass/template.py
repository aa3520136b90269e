"""The simulated seasons that `reddbook init` writes."""

from pathlib import Path

import numpy as np
import pandas as pd

from reddbook.methods.histories import CHOPPED, Histories
from reddbook.methods.simulators.carcass import SurveyDesign, simulate_survey

# Each season's true escapement and mean flow.
SEASONS = {2021: (2600, 900), 2022: (1700, 1400), 2023: (3400, 600)}
_REACHES = pd.DataFrame(
    {"reach": [1, 2, 3, 4], "upstream_rkm": [20.0, 17.0, 12.5, 7.0], "downstream_rkm": [17.0, 12.5, 7.0, 0.0]}
)
_SPAWNERS_BY_REACH = np.array([0.38, 0.32, 0.2, 0.1])
_REDDS_SEEN_BY_REACH = np.array([0.35, 0.45, 0.6, 0.85])
_TAG_CODES = pd.DataFrame({"cwt_code": [990101, 990102, 990103], "production_factor": [4.0, 4.1, 3.9]})
_CHAPTER = """
- kind: carcass
  data:
    # A row each time a carcass is handled. The * takes in every season's file, so a new season needs no edit here.
    encounters:
      file: data/*carcasses-*.csv
      # columns: {tag: Disc number, fork_length: FL}           # ours: yours, where they differ
      # codes: {action: {1: tag, 2: chop, 3: recapture}}       # yours: ours
    bulk_chops: data/*chops-*.csv        # untagged carcasses that were only counted; delete if there are none

    # Each of the rest adds a section. Delete any that you do not have.
    reaches: data/simulated-reaches.csv
    conditions: data/*flow-*.csv
    reach_counts: data/*redds-*.csv
    tag_codes: data/simulated-tag-codes.csv
    hatchery_returns: data/simulated-hatchery-returns.csv
    basin_totals: data/simulated-basin-totals.csv

    # With escapeMR's files, use these in place of encounters and bulk_chops:
    # capture_histories: data/*_CH.csv
    # chops: data/*_Chops.csv
    # covariates: data/*_Covars.csv
  settings:
    jack_cutoff_cm: 61             # delete to use the trough in each season's lengths
    eggs_per_female: 4000
    # estimator: cjs               # or jolly-seber, chapman, petersen, schaefer, modified-schaefer, darroch
    # cjs_model: 1                 # 1 to 9, or best
    # capture_covariates: [flow]
    # period_days: 7               # only if the periods found from the dates are not your surveys
    # level: 0.95                  # of the confidence limits
    # draws: 1000
"""


def _sightings(
    histories: Histories, days: pd.DatetimeIndex, rng: np.random.Generator
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The encounters and the bulk chops."""
    size, female = len(histories.count), histories.female == 1
    clipped = rng.random(size) < 0.06
    # Early females are the likeliest to die unspawned.
    unspawned = rng.random(size) < 0.3 * np.exp(-histories.first / 3)
    spawned = np.where(unspawned, "unspawned", np.where(rng.random(size) < 0.05, "partial", "spawned"))
    fresh = histories.tagged | (rng.random(size) < 0.1)
    traits = pd.DataFrame(
        {
            "sex": np.where(female, "F", "M"),
            "fork_length_cm": histories.length.astype(int).astype(str),
            "condition": "fresh",
            "spawned": np.where(female, spawned, ""),
            "clipped": np.where(clipped, "yes", "no"),
            "bank": rng.choice(["left", "right"], size),
            "cwt_code": np.where(
                clipped & (rng.random(size) < 0.9), rng.choice(_TAG_CODES["cwt_code"], size).astype(str), ""
            ),
            "age": np.where(
                rng.random(size) < 0.5,
                (2 + np.digitize(histories.length + rng.normal(0, 2, size), [62, 80])).astype(str),
                "",
            ),
        }
    )
    fish, period = np.nonzero(histories.codes)
    new, chopped = period == histories.first[fish], histories.codes[fish, period] == CHOPPED
    rows = pd.DataFrame(
        {
            "date": days[period],
            "reach": rng.choice(_REACHES["reach"], size, p=_SPAWNERS_BY_REACH)[fish],
            "action": np.where(chopped, "chop", np.where(new, "tag", "recapture")),
            "tag": np.where(histories.tagged, (1000 + np.cumsum(histories.tagged)).astype(str), "")[fish],
        }
    ).join(traits.iloc[fish].reset_index(drop=True)[new])
    every = pd.MultiIndex.from_product([days, _REACHES["reach"]], names=["date", "reach"])
    chops = rows[~fresh[fish]].groupby(["date", "reach"]).size().reindex(every, fill_value=0)
    return rows[fresh[fish]].sort_values(["date", "reach"], kind="stable"), chops.reset_index(name="count")


def template(folder: Path, seed: int = 0) -> str:
    tables = {"reaches": _REACHES, "tag-codes": _TAG_CODES}
    for year, (fish, flow) in SEASONS.items():
        rng = np.random.default_rng(year + 100 * seed)
        design = SurveyDesign(fish, capture=0.65 - flow / 6000)
        days = pd.date_range(f"{year}-10-01", periods=design.periods, freq="W-TUE")
        tables[f"carcasses-{year}"], tables[f"chops-{year}"] = _sightings(
            simulate_survey(design, rng), days, rng
        )
        tables[f"flow-{year}"] = pd.DataFrame(
            {"date": days, "flow": rng.normal(flow, flow / 10, len(days)).round()}
        )
        spawners = fish * _SPAWNERS_BY_REACH
        counts = {
            "live_count": rng.poisson(0.6 * spawners),
            "redd_count": rng.poisson(0.45 * spawners * _REDDS_SEEN_BY_REACH),
        }
        tables[f"redds-{year}"] = _REACHES[["reach"]].assign(**counts)
    years = pd.DataFrame({"year": list(SEASONS)})
    tables["hatchery-returns"] = years.assign(
        hatchery_origin_proportion=[0.71, 0.83, 0.64], hatchery_clip_proportion=0.25
    )
    tables["basin-totals"] = years.assign(scale="Whole basin", adult_fish=[21000, 16500, 24000])
    for name, table in tables.items():
        table.to_csv(folder / f"simulated-{name}.csv", index=False, encoding="utf-8", lineterminator="\n")
    return _CHAPTER
