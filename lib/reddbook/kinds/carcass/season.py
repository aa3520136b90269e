"""One stock's survey in one year."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from reddbook.errors import InputError
from reddbook.inputs.text import fold
from reddbook.kinds.carcass.from_encounters import survey_from_encounters
from reddbook.kinds.carcass.from_escapemr import survey_from_escapemr, with_schedule
from reddbook.kinds.carcass.from_weekly import survey_from_weekly
from reddbook.kinds.carcass.periods import period_conditions, season_rows, with_years
from reddbook.kinds.carcass.schemas import CONDITIONS
from reddbook.kinds.carcass.settings import CarcassSettings
from reddbook.kinds.carcass.survey import Survey
from reddbook.methods.carcass_estimators import Estimators
from reddbook.methods.histories import Histories
from reddbook.project import Chapter, Seasons, Stock

# The inputs that make a season. The first that has it gives its escapement.
SOURCES = ("capture_histories", "weekly_counts", "encounters")


@dataclass(frozen=True)
class Season:
    """`surveys` holds the season's records by input, in the order of SOURCES."""

    chapter: Chapter
    river: str | None
    run: str | None
    year: int
    surveys: dict[str, Survey]

    @property
    def settings(self) -> CarcassSettings:
        return self.chapter.settings(CarcassSettings)

    @property
    def stock(self) -> Stock:
        return self.chapter.stock_of(self.river, self.run)

    @property
    def source(self) -> str:
        return next(iter(self.surveys))

    @property
    def survey(self) -> Survey:
        return self.surveys[self.source]

    @property
    def unit(self) -> str:
        """What a survey period is called."""
        return "week" if self.source == "weekly_counts" else "period"

    def table(self, name: str) -> pd.DataFrame:
        return self.chapter.table(name, river=self.river, run=self.run, year=self.year)

    def rows(self, name: str) -> pd.DataFrame:
        """Like `table`, with files and row numbers, and for inputs whose year may come from their dates."""
        return season_rows(self.chapter, name, self.river, self.run, self.year)

    def rng(self, purpose: str) -> np.random.Generator:
        return self.chapter.rng("carcass", purpose, *map(fold, self.stock.place), self.year)

    @cached_property
    def conditions(self) -> pd.DataFrame:
        """Flow and the like, a row a period."""
        if not self.chapter.has("conditions"):
            return self.survey.periods[[]]
        return period_conditions(self.rows("conditions"), self.survey.periods, CONDITIONS)

    @cached_property
    def mean_flow(self) -> float:
        """Over the survey periods, unless a row with neither date nor period gives the season's."""
        rows = self.rows("conditions")
        given = rows.loc[rows["date"].isna() & rows["period"].isna(), "flow"].dropna()
        return float((given if len(given) else self.conditions.get("flow", given)).mean())

    @cached_property
    def histories(self) -> Histories:
        return replace(
            with_schedule(self.survey.histories, self.rows("intervals"), self.rows("subsampling")),
            every_tag_read=self.settings.subsampling_applies_to == "untagged",
            conditions={name: values.to_numpy() for name, values in self.conditions.items()},
        )

    @cached_property
    def estimators(self) -> Estimators:
        settings = self.settings
        return Estimators(
            self.histories,
            unplaced=self.unknown_week,
            includes_recoveries=settings.examined_includes_recoveries,
            add_weekly_limits=settings.weekly_limits == "add-limits",
            z=settings.normal_quantile,
            draws=settings.draws,
            resample=settings.bootstrap,
        )

    @cached_property
    def weeks(self) -> pd.DataFrame:
        """Indexed by survey period. `captured` counts first sightings, tagged or not."""
        periods, counts = self.survey.periods, self.estimators.counts
        calendar = periods.get("calendar_week", periods["first_day"].dt.isocalendar()["week"].astype("Int64"))
        return periods.assign(
            calendar_week=calendar, captured=counts.new.astype(int), tagged=counts.tagged.astype(int)
        )

    @cached_property
    def recoveries(self) -> pd.DataFrame:
        """Tags first seen again, with a row for each period of tagging and a column for each of recovery."""
        return pd.DataFrame(
            self.estimators.counts.first_recoveries.astype(int), self.weeks.index, self.weeks.index
        )

    @cached_property
    def unknown_week(self) -> int:
        return int(self.table("recoveries_unknown_tag_week")["recovered_count"].sum())

    @cached_property
    def add_on(self) -> float:
        return float(self.table("add_ons")["add_on_fish"].sum())

    @property
    def captured(self) -> int:
        return int(self.weeks["captured"].sum())

    @property
    def tagged(self) -> int:
        return int(self.weeks["tagged"].sum())

    @property
    def recovered(self) -> int:
        return int(self.recoveries.to_numpy().sum()) + self.unknown_week

    @property
    def recovered_of_known_week(self) -> int:
        return self.recovered - self.unknown_week

    @property
    def examined(self) -> pd.Series:
        """Each period's C in the closed-population estimators."""
        return pd.Series(self.estimators.examined(self.estimators.counts), self.weeks.index)


def surveyed(chapter: Chapter, river: str | None = None, run: str | None = None) -> Seasons:
    """The years surveyed for each stock."""
    settings = chapter.settings(CarcassSettings)
    tables = (chapter.table(name, river=river, run=run) for name in filter(chapter.has, SOURCES))
    return chapter.seasons_in(*(with_years(rows, settings) for rows in tables))


def find_season(chapter: Chapter, river: str | None, run: str | None, year: int) -> Season | None:
    """None where the chapter has no such season. Reads no other season's rows, if its files state their years."""
    season = Season(chapter, river, run, year, surveys={})
    for name in filter(chapter.has, SOURCES):
        # A row number would rerun a season whenever a row was added to an earlier one.
        rows = season.table(name) if name == "weekly_counts" else season.rows(name)
        if rows.empty:
            continue
        if name == "capture_histories":
            others = season.rows("chops"), season.rows("covariates"), season.settings.length_limits_cm
            season.surveys[name] = survey_from_escapemr(rows, *others)
        elif name == "weekly_counts":
            season.surveys[name] = survey_from_weekly(rows, season.table("recoveries"))
        else:
            season.surveys[name] = survey_from_encounters(rows, season.rows("bulk_chops"), season.settings)
    return season if season.surveys else None


def load_season(chapter: Chapter, river: str | None, run: str | None, year: int) -> Season:
    season = find_season(chapter, river, run, year)
    if season is None:
        raise InputError(chapter.problem(f"There is no carcass survey for {year}.", "Choose another season."))
    return season
