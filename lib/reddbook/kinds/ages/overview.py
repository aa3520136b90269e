"""Every season of a chapter together, in the rows and subtotals that its tables share."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from reddbook.kinds.ages.collection import Collection, load_collection
from reddbook.kinds.ages.composition import Composition, estimate
from reddbook.kinds.ages.populations import Season, aged_seasons, as_tuples, in_order, stocks_in
from reddbook.kinds.ages.schemas import AREAS
from reddbook.kinds.ages.settings import AgesSettings
from reddbook.project import Chapter
from reddbook.words import period


@dataclass(frozen=True)
class Row:
    """One season, or with `total` the sum of several."""

    id: str
    label: str
    year: int
    results: list[Composition]
    total: bool = False


@dataclass(frozen=True)
class Overview:
    """`unaged` are the seasons that have an escapement but no scales. `scales` is that input's rows."""

    settings: AgesSettings
    results: list[Composition]
    unaged: list[Season]
    scales: pd.DataFrame
    species: str | None = None

    @cached_property
    def ages(self) -> list[int]:
        return sorted({age for result in self.results for age in result.ages})

    @cached_property
    def years(self) -> list[int]:
        return sorted({result.collection.season.year for result in self.results})

    @property
    def period(self) -> str:
        return period(self.years)

    @cached_property
    def stocks(self) -> set[tuple[str | None, str | None]]:
        """The river and run of each. They are all of one species."""
        return {result.collection.season[:2] for result in self.results}

    @property
    def two_way(self) -> bool:
        """Whether there are several populations and several years."""
        return len(self.years) > 1 and len(self.stocks) > 1

    @property
    def collections(self) -> list[Collection]:
        return [result.collection for result in self.results]

    @property
    def own(self) -> list[Collection]:
        """The collections that are not borrowed."""
        return [collection for collection in self.collections if not collection.borrowed]

    @property
    def counted(self) -> list[Composition]:
        """The results that have an escapement."""
        return [result for result in self.results if result.fish]

    @cached_property
    def groups(self) -> dict[str, list[Composition]]:
        """As `populations` groups them. Otherwise each run is a group, as runs are seldom added up."""
        several = len({run for _, run in self.stocks}) > 1
        groups: dict[str, list[Composition]] = {}
        for result in self.results:
            collection = result.collection
            name = collection.population.group or (f"{collection.season.run} run" if several else "")
            groups.setdefault(name, []).append(result)
        return groups

    def row(self, result: Composition, with_run: bool = True) -> Row:
        river, run, year = result.collection.season
        if len(self.stocks) == 1:
            return Row(str(year), str(year), year, [result])
        with_run = with_run and len({run for _, run in self.stocks}) > 1
        label = ", ".join(filter(None, [river, run if with_run else None]))
        return Row(self._id(year, result.collection.population.id), label, year, [result])

    def rows(self, results: list[Composition], totals: bool = True) -> list[Row]:
        """Year by year: hatcheries and then natural areas, with their subtotals and total."""
        rows: list[Row] = []
        with_run = len({result.collection.season.run for result in results}) > 1
        for year in self.years:
            of_year = [result for result in results if result.collection.season.year == year]
            for area in [*AREAS, ""]:
                members = [result for result in of_year if result.collection.population.area_type == area]
                rows += [self.row(result, with_run) for result in members]
                if totals and area and 1 < len(members) < len(of_year):
                    label = f"{area.title()} subtotal"
                    rows.append(Row(self._id(year, f"{area}-subtotal"), label, year, members, total=True))
            if totals and len(of_year) > 1:
                rows.append(Row(self._id(year, "total"), "Total", year, of_year, total=True))
        return rows

    def name(self, row: Row) -> str:
        """A row's label, with its year where that is needed to tell it from the others."""
        return f"{row.label}, {row.year}" if self.two_way else row.label

    def _id(self, year: int, name: str) -> str:
        return f"{year}/{name}" if len(self.years) > 1 else name


def load_overview(
    chapter: Chapter, river: str | None = None, run: str | None = None, through: int | None = None
) -> Overview:
    """Estimates every season up to the year `through`, in the order of `populations`."""

    def reported(season: Season) -> bool:
        return not through or season.year <= through

    listed = stocks_in(chapter, chapter.table("populations"))
    aged = list(filter(reported, as_tuples(in_order(aged_seasons(chapter, river, run), listed))))
    aged_keys = {season.key for season in aged}
    counted = as_tuples(chapter.seasons_in(chapter.table("escapement", river=river, run=run)))
    scales = chapter.table("scales", river=river, run=run)
    return Overview(
        settings=chapter.settings(AgesSettings),
        results=[estimate(found) for season in aged if (found := load_collection(chapter, *season))],
        unaged=[season for season in filter(reported, counted) if season.key not in aged_keys],
        scales=scales[scales["year"] <= through] if through else scales,
        species=chapter.species,
    )
