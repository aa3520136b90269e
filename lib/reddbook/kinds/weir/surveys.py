"""The carcass survey that a weir is compared with."""

from contextlib import suppress

import numpy as np
import pandas as pd

from reddbook.kinds.weir.passage import Passage
from reddbook.kinds.weir.rows import DAY
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.methods.borrowed_cv import petersen_cv, with_cv
from reddbook.methods.estimate import Estimate, NoEstimateError
from reddbook.project import Chapter, links

_WEEK = 7 * DAY


def split_week(chapter: Chapter, river: str | None, run: str | None, year: int) -> int | None:
    """The week that begins the second part of a survey, under `survey_split_week`."""
    week = chapter.settings(WeirSettings).survey_split_week.get(year)
    if week is None or chapter.table("survey_weeks", river=river, run=run, year=year).empty:
        return None
    return week


def survey_cv(chapter: Chapter, river: str | None, run: str | None, year: int) -> float:
    """The Petersen CV of the season, or of its two parts under `survey_split_week`. NaN without recoveries."""
    split = split_week(chapter, river, run, year)
    with suppress(NoEstimateError):
        if split is None:
            tags = chapter.table("survey_tags", river=river, run=run, year=year)
            return petersen_cv([tags["recovered_fish"].sum()])
        weeks = chapter.table("survey_weeks", river=river, run=run, year=year)
        parts = weeks.groupby(weeks["week"] >= split)[["recovered_fish", "estimate_fish"]].sum()
        return petersen_cv(parts["recovered_fish"].tolist(), parts["estimate_fish"].tolist())
    return np.nan


def survey_estimate(chapter: Chapter, river: str | None, run: str | None, year: int) -> Estimate | None:
    """From `survey_estimates`, with its own standard error or else a borrowed CV; failing that, from `carcass_from`."""
    settings = chapter.settings(WeirSettings)
    rows = chapter.table("survey_estimates", river=river, run=run, year=year)
    if len(rows):
        fish, error = float(rows.at[0, "escapement_fish"]), float(rows.at[0, "standard_error"])
        if np.isnan(error):
            return with_cv(fish, survey_cv(chapter, river, run, year), settings.level)
        return Estimate.normal(fish, error**2, settings.normal_quantile)
    if settings.carcass_from is None:
        return None
    sampled = links.escapement(chapter.upstream(settings.carcass_from), river, run, year)
    return sampled.estimate(settings.level) if sampled else None


def by_week(passage: Passage) -> pd.DataFrame:
    """`weir`, `live_fish` and `estimate_fish` by the first day of each week. Empty without dated survey weeks."""
    season = passage.season
    chapter, run, source = season.chapter, season.run or season.chapter.run, season.settings.carcass_from
    weeks = chapter.table("survey_weeks", river=season.river, run=run, year=season.year)
    if weeks.empty and source:
        weeks = links.weekly_escapement(chapter.upstream(source), season.river, run, season.year)
        weeks = weeks.assign(live_fish=np.nan)
    weeks = weeks.dropna(subset="start_date")
    if weeks.empty or passage.why_none:
        return pd.DataFrame()
    origin, fish = weeks["start_date"].min(), passage.daily["fish"]
    surveyed = weeks.groupby((weeks["start_date"] - origin) // _WEEK)[["live_fish", "estimate_fish"]]
    passed = fish.groupby((fish.index - origin) // _WEEK).sum().rename("weir")
    frame = surveyed.sum(min_count=1).join(passed, how="outer")
    return frame.set_axis(origin + pd.to_timedelta(7 * frame.index, unit="D")).dropna(axis=1, how="all")
