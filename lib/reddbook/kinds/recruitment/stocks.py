"""The rivers and runs that a chapter covers, and the rows that belong to each."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.schema import FILE, ROW
from reddbook.inputs.text import fold
from reddbook.kinds import ages
from reddbook.kinds.recruitment.schemas import SCHEMAS
from reddbook.kinds.recruitment.settings import RecruitmentSettings
from reddbook.methods.arrays import Floats
from reddbook.project import Chapter


class Stock(NamedTuple):
    river: str | None
    run: str | None

    @property
    def name(self) -> str:
        """ "the Mill Creek fall run"."""
        return " ".join(filter(None, ["the", self.river, self.run, "run"]))

    def is_in(self, river: str | None) -> bool:
        """A setting that names no river holds for all."""
        return river is None or fold(river) == fold(self.river)


def aged_years(chapter: Chapter, river: str | None = None, run: str | None = None) -> dict[Stock, list[int]]:
    """The years with any age data. A river that has none serves only as a neighbor."""
    settings = chapter.settings(RecruitmentSettings)
    found = list(chapter.seasons("age_composition", river, run).items())
    if settings.ages_from:
        source = chapter.upstream(settings.ages_from)
        found += [((season.river, season.run), [season.year]) for season in ages.seasons(source, river, run)]
        found += source.seasons("lengths", river, run).items()
    spellings: dict[tuple[str, str], Stock] = {}
    years: dict[Stock, set[int]] = {}
    for (its_river, its_run), seasons in found:
        stock = Stock(its_river or chapter.river, its_run or chapter.run)
        if river is None or stock.is_in(river):
            stock = spellings.setdefault((fold(stock.river), fold(stock.run)), stock)
            years.setdefault(stock, set()).update(year for year in seasons if year >= settings.first_year)
    return {stock: sorted(seasons) for stock, seasons in years.items() if seasons}


def rows_of(chapter: Chapter, name: str, stock: Stock, located: bool = False) -> pd.DataFrame:
    """One stock's rows of an input. Rows with no river are the chapter's river's, but harvest holds for all."""
    rows = chapter.table(name, located, river=stock.river, run=stock.run)
    if name != "harvest_rates" and not stock.is_in(chapter.river):
        rows = rows[rows["river"].notna()]
    mixed = rows[rows.duplicated([column for column in SCHEMAS[name].key if column not in ("river", "run")])]
    if len(mixed) and not located:
        rows_of(chapter, name, stock, located=True)
    if len(mixed):
        row = mixed.iloc[0]
        message = f"More than one river or run in '{name}' fits {stock.name} in {row['year']}."
        remedy = "Name the river and run in every table, or set 'river:' and 'run:' for the chapter."
        raise InputError(Problem(row[FILE], message, remedy, int(row[ROW])))
    return rows


def gap(chapter: Chapter, name: str, stock: Stock, year: int, message: str, remedy: str) -> Problem:
    """A problem about a year that an input lacks, placed at the row of the nearest year that it has."""
    rows = rows_of(chapter, name, stock, located=True)
    if rows.empty:
        return chapter.problem(message, remedy, "data", name)
    row = rows.loc[(rows["year"] - year).abs().idxmin()]
    return Problem(row[FILE], message, remedy, int(row[ROW]), "year")


def one_spelling(names: pd.Series) -> pd.Series:
    """ "Troll" and "troll" are one name; the first spelling stands for both."""
    return names.groupby(names.map(fold)).transform("first")


def usable_draws(value: Floats | float, draws: Floats, count: int) -> Floats:
    """`count` of another chapter's draws, in its order, passing over those that failed."""
    good = draws[np.isfinite(draws).all(axis=tuple(range(1, draws.ndim)))]
    good = good if len(good) else np.array([value])
    return good[np.arange(count) % len(good)]
