"""Which rivers, runs and years a chapter ages, and whose scales each one uses."""

from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from reddbook.inputs.text import fold
from reddbook.kinds.ages.settings import AgesSettings
from reddbook.paths import slug
from reddbook.project import Chapter

Stock = tuple[str | None, str | None]


class Season(NamedTuple):
    river: str | None
    run: str | None
    year: int

    @property
    def folded(self) -> tuple[str, str, int]:
        """The same for every spelling of the river and run."""
        return fold(self.river or ""), fold(self.run or ""), int(self.year)

    @property
    def stock(self) -> str:
        return " ".join(filter(None, [self.river, self.run and f"{self.run} run"]))

    def __str__(self) -> str:
        return f"{self.stock}, {self.year}" if self.stock else str(self.year)


@dataclass(frozen=True)
class Population:
    """A river or hatchery, and a run. The sources are the stocks that it borrows from."""

    id: str
    area_type: str = ""
    group: str = ""
    scale_source: Stock | None = None
    validation_source: Stock | None = None


def seasons_in(chapter: Chapter, rows: pd.DataFrame) -> list[Season]:
    """The seasons of an input's rows, in order of first appearance."""
    return [
        Season(chapter.river if pd.isna(river) else river, chapter.run if pd.isna(run) else run, int(year))
        for river, run, year in rows[["river", "run", "year"]].drop_duplicates().itertuples(index=False)
    ]


def named_stock(chapter: Chapter, name: str, run: str | None) -> Stock | None:
    """The stock that `populations` lists under this id, or as this river with the same run."""
    listed = chapter.table("populations")
    same_run = chapter.table("populations", river=name, run=run)
    found = pd.concat([listed[listed["population"].map(fold) == fold(name)], same_run])
    return (seasons_in(chapter, found.assign(year=0))[0][:2]) if len(found) else None


def load_population(chapter: Chapter, river: str | None, run: str | None) -> Population:
    rows = chapter.table("populations", river=river, run=run)
    cells = rows.iloc[0].dropna().to_dict() if len(rows) else {}

    def source(column: str) -> Stock | None:
        stock = named_stock(chapter, cells[column], run) if column in cells else None
        return None if stock and Season(*stock, 0).folded == Season(river, run, 0).folded else stock

    return Population(
        slug(cells.get("population") or " ".join(filter(None, [river, run])) or "all"),
        cells.get("area_type", ""),
        cells.get("group", ""),
        source("scale_source"),
        source("validation_source"),
    )


def unknown_age_reads(chapter: Chapter, **where: str | int | None) -> pd.DataFrame:
    """The random sample of fish whose age is known only from a scale, from either form of input."""
    fish = chapter.table("scales", False, **where)
    read = (fish["read_age"].fillna(0) > 0) & (fish["known_age"].fillna(0) == 0)
    single = fish[read & ~fish["supplemental"].fillna(False)].rename(columns={"read_age": "read_age_years"})
    counts = chapter.table("scale_reads", False, **where)
    return pd.concat([counts, single.assign(fish_count=1)[counts.columns]], ignore_index=True)


def seasons(chapter: Chapter, river: str | None = None, run: str | None = None) -> list[Season]:
    """The seasons that have scales, their own or borrowed. Stocks follow the order of the input files."""

    def read(river: str | None, run: str | None) -> list[Season]:
        rows = unknown_age_reads(chapter, river=river, run=run)
        return seasons_in(chapter, rows[rows["fish_count"] > 0])

    found = read(river, run)
    counted = {
        season.folded for season in seasons_in(chapter, chapter.table("escapement", river=river, run=run))
    }
    any_year = chapter.settings(AgesSettings).escapement_from or not chapter.has("escapement")
    for borrower in seasons_in(chapter, chapter.table("populations", river=river, run=run).assign(year=0)):
        if source := load_population(chapter, *borrower[:2]).scale_source:
            borrowed = [borrower._replace(year=season.year) for season in read(*source)]
            found += [season for season in borrowed if any_year or season.folded in counted]
    order: dict[tuple[str, str], int] = {}
    for season in [*seasons_in(chapter, chapter.table("validation_matrices", river=river, run=run)), *found]:
        order.setdefault(season.folded[:2], len(order))
    # The first spelling of a stock stands for every year of it.
    spelling = {season.folded[:2]: season[:2] for season in reversed(found)}
    distinct = {Season(*spelling[season.folded[:2]], season.year) for season in found}
    return sorted(distinct, key=lambda season: (order[season.folded[:2]], season.year))
