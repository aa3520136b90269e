"""The simulated seasons that `reddbook init` writes."""

from pathlib import Path

import numpy as np
import pandas as pd

from reddbook.methods.simulators.weir import simulate_hours

RUN_SIZES = {2022: 3800, 2023: 5200}
_DAYS, _DETECTION, _RELEASE_DAY = 105, 0.95, 42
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
    # species: Chinook                             # if the files have a species column
    # unlisted: no-fish                            # if hours or days with no fish have no row
    # time_zone: America/Los_Angeles               # the station's clock, for matching gauges to it
    # warn_above: 0.2                              # the imputed share that draws a warning
"""


def _season(year: int, fish: int) -> dict[str, pd.DataFrame]:
    rng = np.random.default_rng(year)
    hours = pd.date_range(f"{year}-09-20", periods=24 * _DAYS, freq="h")
    days, day = hours[::24], np.arange(_DAYS)
    release = _RELEASE_DAY + year % 2 * 5
    # The fish answer a release of water two days after it begins.
    passed = simulate_hours(fish, _DAYS, rng, np.repeat(np.where(day == release + 2, 5, 1), 24))
    counts = pd.DataFrame({"date": hours, "count": rng.binomial(passed, _DETECTION)})
    outages = pd.DataFrame(
        [(24 * 30 + 14, 24 * 30 + 22, "Power failure"), (24 * 66 + 9, 24 * 70 + 11, "High water")],
        columns=["start", "end", "cause"],
    )
    for outage in outages.itertuples():
        counts.loc[outage.start : outage.end - 1, "count"] = 0
    trapped = [slice(24 * at + 8, 24 * at + 12 + at % 8) for at in range(32, 64, 3)]
    water = {
        ("flow", "cfs"): (300 + 500 * ((day >= release) & (day < release + 7)))
        * rng.lognormal(0, 0.02, _DAYS),
        ("temperature", "°C"): 18 - 0.09 * day + rng.normal(0, 0.3, _DAYS),
    }
    weekly = passed.reshape(-1, 24 * 7).sum(axis=1)[:-3]
    weeks = {"year": year, "week": np.arange(len(weekly)) + 1, "start_date": days[21::7]}
    carcasses = (weekly * rng.lognormal(0, 0.2, len(weekly))).round()
    return {
        "counts": counts,
        "outages": outages.assign(start=hours[outages["start"]], end=hours[outages["end"]]),
        "trap-checks": pd.DataFrame(
            [
                (hours[at.start].date(), at.stop - at.start, counts["count"].iloc[at].sum(), passed[at].sum())
                for at in trapped
            ],
            columns=["date", "hours", "counter", "trap"],
        ),
        "gauges": pd.concat(
            pd.DataFrame(
                {
                    "gauge": "Simulated Bridge",
                    "date": days,
                    "variable": name,
                    "unit": unit,
                    "value": x.round(1),
                }
            )
            for (name, unit), x in water.items()
        ),
        "survey-estimates": pd.DataFrame(
            {
                "year": [year],
                "escapement_fish": carcasses.sum(),
                "standard_error": round(0.2 * np.hypot.reduce(carcasses)),
            }
        ),
        "survey-weeks": pd.DataFrame(
            weeks | {"live_fish": rng.binomial(np.roll(weekly, -1), 0.6), "estimate_fish": carcasses}
        ),
    }


def template(folder: Path) -> str:
    seasons = [_season(year, fish) for year, fish in RUN_SIZES.items()]
    for name in seasons[0]:
        frame = pd.concat(season[name] for season in seasons)
        frame.to_csv(folder / f"simulated-{name}.csv", index=False, encoding="utf-8-sig", lineterminator="\n")
    return _CHAPTER
