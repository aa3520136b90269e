"""Which rivers, runs and years a chapter ages, and whose scales each one uses."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from reddbook.inputs.text import fold
from reddbook.kinds.ages.scales import unknown_age_reads
from reddbook.kinds.ages.settings import AgesSettings
from reddbook.paths import slug
from reddbook.project import Chapter, Seasons, Stock
from reddbook.project.ownership import stocks_and_years
from reddbook.project.stock import each_season, list_seasons


class Season(NamedTuple):
    """A season as the functions that take a chapter ask for it. The chapter knows the species."""

    river: str | None
    run: str | None
    year: int

    @property
    def key(self) -> tuple[str, str, int]:
        """The same for every spelling of the river and run. It seeds the season's draws."""
        river, run, _ = Stock(self.river, self.run).key
        return river, run, int(self.year)

    @property
    def stock(self) -> str:
        """The river and run, as they are printed."""
        return Stock(self.river, self.run).label

    def name(self, species: str | None = None) -> str:
        return Stock(self.river, self.run, species).season(self.year)

    def __str__(self) -> str:
        return self.name()


@dataclass(frozen=True)
class Population:
    """A river or hatchery, and a run. The sources are the stocks that it borrows from."""

    id: str
    area_type: str = ""
    group: str = ""
    scale_source: Stock | None = None
    validation_source: Stock | None = None


def as_tuples(seasons: Seasons) -> list[Season]:
    return [Season(*stock.place, year) for stock, year in each_season(seasons)]


def stocks_in(chapter: Chapter, rows: pd.DataFrame) -> list[Stock]:
    """Those of an input's rows, in order. The input need not have a year."""
    return list(dict.fromkeys(chapter.stock_of(*stock.place) for stock, _ in stocks_and_years(rows)))


def in_order(seasons: Seasons, first: list[Stock]) -> Seasons:
    """The stocks of `first` as they stand there, and then the others."""
    keys = [stock.key for stock in (*first, *seasons)]
    return {stock: seasons[stock] for stock in sorted(seasons, key=lambda stock: keys.index(stock.key))}


def named_stock(chapter: Chapter, name: str, run: str | None) -> Stock | None:
    """The stock that `populations` lists under this id, or as this river with the same run."""
    rows = chapter.table("populations")
    by_id = rows[rows["population"].map(fold) == fold(name)]
    by_river = chapter.table("populations", river=name, run=run)
    return next(iter(stocks_in(chapter, pd.concat([by_id, by_river]))), None)


def load_population(chapter: Chapter, river: str | None, run: str | None) -> Population:
    rows = chapter.table("populations", river=river, run=run)
    cells = rows.iloc[0].dropna().to_dict() if len(rows) else {}

    def lender(column: str) -> Stock | None:
        stock = named_stock(chapter, cells[column], run) if column in cells else None
        # A row may name itself as its source.
        return None if stock and stock.key == Stock(river, run, chapter.species).key else stock

    return Population(
        id=slug(cells.get("population") or " ".join(filter(None, [river, run])) or "all"),
        area_type=cells.get("area_type", ""),
        group=cells.get("group", ""),
        scale_source=lender("scale_source"),
        validation_source=lender("validation_source"),
    )


def scale_lenders(chapter: Chapter, river: str | None = None, run: str | None = None) -> dict[Stock, Stock]:
    """By each stock that borrows scales, the one that lends them."""
    listed = stocks_in(chapter, chapter.table("populations", river=river, run=run))
    lenders = {stock: load_population(chapter, *stock.place).scale_source for stock in listed}
    return {borrower: lender for borrower, lender in lenders.items() if lender}


def _with_own_scales(chapter: Chapter, river: str | None, run: str | None) -> list[tuple[Stock, int]]:
    rows = unknown_age_reads(chapter, river, run, year=None)
    return each_season(chapter.seasons_in(rows[rows["fish_count"] > 0]))


def _with_borrowed_scales(
    chapter: Chapter, river: str | None, run: str | None
) -> Iterator[tuple[Stock, int]]:
    """Where the `escapement` input is the only source of totals, a stock borrows only in the years that it lists."""
    in_every_year = chapter.settings(AgesSettings).escapement_from or not chapter.has("escapement")
    counted = chapter.seasons_in(chapter.table("escapement", river=river, run=run))
    counted_years = {stock.key: years for stock, years in counted.items()}
    for borrower, lender in scale_lenders(chapter, river, run).items():
        for _, year in _with_own_scales(chapter, *lender.place):
            if in_every_year or year in counted_years.get(borrower.key, []):
                yield borrower, year


def aged_seasons(chapter: Chapter, river: str | None = None, run: str | None = None) -> Seasons:
    """The seasons that have scales, their own or borrowed. Stocks follow the order of the input files."""
    found = list_seasons(
        [*_with_own_scales(chapter, river, run), *_with_borrowed_scales(chapter, river, run)]
    )
    return in_order(found, stocks_in(chapter, chapter.table("validation_matrices", river=river, run=run)))


def seasons(chapter: Chapter, river: str | None = None, run: str | None = None) -> list[Season]:
    """The river, run and year of each season that has scales, its own or borrowed."""
    return as_tuples(aged_seasons(chapter, river, run))
