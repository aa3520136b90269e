"""One river's survey of one run in one year."""

from dataclasses import dataclass

import pandas as pd

from reddbook.errors import InputError
from reddbook.kinds import Chapter
from reddbook.kinds.carcass.settings import CarcassSettings

Stock = tuple[str | None, str | None]  # river and run


@dataclass(frozen=True)
class Season:
    """`weeks` is indexed by survey week. Its `captured` counts first sightings, tagged or not.

    `recoveries` has a row for each tagging week and a column for each recovery week.
    """

    chapter: Chapter
    river: str | None
    run: str | None
    year: int
    weeks: pd.DataFrame
    recoveries: pd.DataFrame
    unknown_week: int
    add_on: float

    @property
    def settings(self) -> CarcassSettings:
        return self.chapter.settings(CarcassSettings)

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
    def examined(self) -> pd.Series:
        """Each week's C in the estimators."""
        return self.weeks["captured"] + self.recoveries.sum() * self.settings.examined_includes_recoveries

    def table(self, name: str) -> pd.DataFrame:
        return self.chapter.table(name, river=self.river, run=self.run, year=self.year)


def surveyed(chapter: Chapter, river: str | None = None, run: str | None = None) -> dict[Stock, list[int]]:
    """The years surveyed for each river and run."""
    return chapter.seasons("weekly_counts", river, run)


def load_season(
    chapter: Chapter, river: str | None, run: str | None, year: int, located: bool = False
) -> Season:
    """`located` keeps each week's file and row, for checks."""
    where = {"river": river, "run": run, "year": year}
    counts = chapter.table("weekly_counts", located, **where)
    if counts.empty:
        raise InputError(chapter.problem(f"There are no weekly counts for {year}.", "Choose another season."))
    weeks = counts.set_index("survey_week").sort_index()
    weeks = weeks.rename(columns={"captured_count": "captured", "tagged_count": "tagged"})
    tags = chapter.table("recoveries", False, **where)
    matrix = tags.pivot(index="tag_week", columns="recovery_week", values="recovered_count")
    matrix = matrix.reindex(index=weeks.index, columns=weeks.index).fillna(0).astype("int64")
    unknown = chapter.table("recoveries_unknown_tag_week", False, **where)["recovered_count"].sum()
    add_on = chapter.table("add_ons", False, **where)["add_on_fish"].sum()
    return Season(chapter, river, run, year, weeks, matrix, int(unknown), float(add_on))
