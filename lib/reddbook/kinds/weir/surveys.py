"""The carcass survey that a weir is compared with."""

from contextlib import suppress

import numpy as np
import pandas as pd

from reddbook.kinds.weir.passage import Passage
from reddbook.kinds.weir.season import DAY
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.methods.borrowed_cv import petersen_cv, with_cv
from reddbook.methods.estimate import Estimate, NoEstimateError
from reddbook.project import Chapter, links


def survey_cv(chapter: Chapter, river: str | None, run: str | None, year: int) -> float:
    """The Petersen CV of the season, or of its two parts under `survey_split_week`. NaN without recoveries."""
    where = {"river": river, "run": run, "year": year}
    split = chapter.settings(WeirSettings).survey_split_week.get(year)
    with suppress(NoEstimateError):
        if split is None:
            return petersen_cv([chapter.table("survey_tags", False, **where)["recovered_fish"].sum()])
        weeks = chapter.table("survey_weeks", False, **where)
        parts = weeks.groupby(weeks["week"] >= split)[["recovered_fish", "estimate_fish"]].sum()
        return petersen_cv(parts["recovered_fish"].tolist(), parts["estimate_fish"].tolist())
    return np.nan


def survey_estimate(chapter: Chapter, river: str | None, run: str | None, year: int) -> Estimate | None:
    """From `survey_estimates`, with its own standard error or else a borrowed CV; failing that, from `carcass_from`."""
    rows = chapter.table("survey_estimates", river=river, run=run, year=year)
    if len(rows):
        fish, error = float(rows.at[0, "escapement_fish"]), float(rows.at[0, "standard_error"])
        return (
            with_cv(fish, survey_cv(chapter, river, run, year))
            if np.isnan(error)
            else Estimate.normal(fish, error**2)
        )
    if source := chapter.settings(WeirSettings).carcass_from:
        carcass = chapter.upstream(source)
        assert carcass.kind.escapement
        if sampled := carcass.kind.escapement(carcass, river, run, year):
            return sampled.estimate()
    return None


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
    frame = weeks.groupby((weeks["start_date"] - origin) // (7 * DAY))[["live_fish", "estimate_fish"]].sum(
        min_count=1
    )
    frame = frame.join(fish.groupby((fish.index - origin) // (7 * DAY)).sum().rename("weir"), how="outer")
    return frame.set_axis(origin + pd.to_timedelta(7 * frame.index, unit="D")).dropna(axis=1, how="all")
