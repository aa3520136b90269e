"""The simulated seasons that `reddbook init` writes."""

from pathlib import Path

import numpy as np
import pandas as pd

from reddbook.methods.simulators.weir import simulate_season

RUN_SIZES = {2022: 3800, 2023: 5200}
_CHAPTER = """
- kind: weir
  data:
    counts: data/simulated-counts.csv              # hourly or daily; for a row a fish, use `fish:`
    outages: data/simulated-outages.csv            # optional, like all below
    trap_checks: data/simulated-trap-checks.csv
    gauges: data/simulated-gauges.csv              # or a list of files as downloaded from USGS or CDEC
    survey_estimates: data/simulated-survey-estimates.csv
    survey_weeks: data/simulated-survey-weeks.csv
  settings:
    season_start: July 1                           # a season is named for the year it begins in
    # runs: {fall: July 1, late-fall: December 15} # split each season by date
    # species: [Chinook, Chinook jack]             # labels in a species column to add together
    # unlisted: no-fish                            # if hours or days with no fish have no row
    # time_zone: America/Los_Angeles               # the station's clock, for matching gauges to it
    # warn_above: 0.2                              # the imputed share that draws a warning
    # level: 0.95                                  # the level of the limits
"""


def template(folder: Path, seed: int = 0) -> str:
    seasons = [
        vars(simulate_season(year, fish, np.random.default_rng(year + 100 * seed)))
        for year, fish in RUN_SIZES.items()
    ]
    for name in seasons[0]:
        file = folder / f"simulated-{name.replace('_', '-')}.csv"
        frame = pd.concat(season[name] for season in seasons)
        frame.to_csv(file, index=False, encoding="utf-8-sig", lineterminator="\n")
    return _CHAPTER
