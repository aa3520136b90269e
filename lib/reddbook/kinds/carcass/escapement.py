"""A season's escapement by each estimator."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from reddbook.kinds import Chapter
from reddbook.kinds.carcass.season import Season, load_season, surveyed
from reddbook.methods.estimate import Estimate, Sampled
from reddbook.methods.petersen import chapman, sum_limits, sum_strata
from reddbook.methods.schaefer import schaefer_cells

METHODS = {"chapman": "Pooled Petersen", "weekly-petersen": "Weekly Petersen", "schaefer": "Schaefer"}
NO_ESTIMATE = Estimate(np.nan)


@dataclass(frozen=True)
class Escapement:
    """`estimates` are for the surveyed reaches, by method; `reported` is the season's figure, add-on included.

    Where there is no estimate the values are NaN, and `why_none` gives the reason as a clause.
    """

    season: Season
    estimates: dict[str, Estimate]
    reported: Estimate
    weekly: pd.DataFrame
    schaefer: pd.DataFrame
    why_none: str = ""


def _weekly(season: Season) -> tuple[pd.DataFrame, list[Estimate]]:
    """Each survey is paired with the one before it, however long the gap."""
    weeks = season.weeks
    rows, strata = {}, []
    for before, week in zip(weeks.index[:-1], weeks.index[1:], strict=True):
        marked, recovered = weeks.at[before, "tagged"], season.recoveries.at[before, week]
        # Tags from earlier weeks are, for this pairing, unmarked carcasses.
        examined = season.examined[week]
        usable = recovered <= examined
        stratum = (
            chapman(marked, examined, recovered, season.settings.normal_quantile) if usable else NO_ESTIMATE
        )
        strata.append(stratum)
        rows[week] = [
            recovered,
            recovered / marked if marked else np.nan,
            stratum.value,
            stratum.lower,
            stratum.upper,
        ]
    columns = ["recovered", "recovery_rate", "estimate", "lower", "upper"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns).reindex(weeks.index), strata


def estimate(season: Season) -> Escapement:
    settings = season.settings
    z = settings.normal_quantile
    weekly, strata = _weekly(season)
    cells = schaefer_cells(season.recoveries, season.weeks["tagged"], season.examined)
    schaefer = pd.DataFrame(cells, season.recoveries.index, season.recoveries.columns)
    examined = int(season.examined.sum()) + season.unknown_week * settings.examined_includes_recoveries

    estimates = dict.fromkeys(METHODS, NO_ESTIMATE)
    why_none = ""
    if season.recovered == 0:
        why_none = "no tagged carcass was recovered"
    elif season.recovered > examined:
        why_none = "recoveries outnumber the carcasses counted as examined"
    else:
        estimates["chapman"] = chapman(season.tagged, examined, season.recovered, z)
    if weekly["recovered"].sum() > 0:
        add_limits = settings.weekly_limits == "add-limits"
        estimates["weekly-petersen"] = sum_limits(strata) if add_limits else sum_strata(strata, z)
    else:
        weekly[["estimate", "lower", "upper"]] = np.nan
    if cells.any():
        estimates["schaefer"] = Estimate(float(cells.sum()))
    return Escapement(season, estimates, estimates["chapman"].plus(season.add_on), weekly, schaefer, why_none)


def sampled_escapement(chapter: Chapter, river: str | None, run: str | None, year: int) -> Sampled | None:
    """The season's reported escapement with its draws, for a later chapter."""
    if not any(year in years for years in surveyed(chapter, river, run).values()):
        return None
    result = estimate(load_season(chapter, river, run, year))
    if result.why_none:
        return None
    found, season = result.estimates["chapman"], result.season
    spread = np.sqrt(np.log1p(found.variance / found.value**2))
    draws = chapter.rng("escapement", river, run, year).lognormal(0, spread, season.settings.draws)
    return Sampled(result.reported.value, found.value * draws + season.add_on)
