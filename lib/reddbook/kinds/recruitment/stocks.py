"""The stocks that a chapter covers, and the rows of each."""

import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.schema import FILE, ROW
from reddbook.inputs.text import fold
from reddbook.kinds.recruitment.schemas import SCHEMAS
from reddbook.kinds.recruitment.settings import RecruitmentSettings
from reddbook.project import Chapter, Seasons, Stock, links
from reddbook.project.stock import each_season, list_seasons


def aged_years(chapter: Chapter, river: str | None = None, run: str | None = None) -> Seasons:
    """The years with any age data. A river that has none serves only as a neighbor."""
    settings = chapter.settings(RecruitmentSettings)
    found = each_season(chapter.seasons_in(chapter.table("age_composition", river=river, run=run)))
    if settings.ages_from:
        found += each_season(links.seasons(chapter.upstream(settings.ages_from), river, run))
    seasons = list_seasons((chapter.stock_of(*stock.place), year) for stock, year in found)
    return {
        stock: [year for year in years if year >= settings.first_year]
        for stock, years in seasons.items()
        if stock.is_in(river) and years[-1] >= settings.first_year
    }


def stock_table(chapter: Chapter, name: str, stock: Stock, located: bool = False) -> pd.DataFrame:
    """`chapter.table` for one stock. Raises InputError where two rivers or runs would give it the same year."""
    rows = chapter.table(name, located=located, river=stock.river, run=stock.run)
    repeated = rows.duplicated([column for column in SCHEMAS[name].key if column not in ("river", "run")])
    if repeated.any():
        row = chapter.table(name, located=True, river=stock.river, run=stock.run)[repeated].iloc[0]
        message = f"More than one river or run in '{name}' fits {stock.name} in {row['year']}."
        remedy = "Name the river and run in every table, or set 'river:' and 'run:' for the chapter."
        raise InputError(Problem(row[FILE], message, remedy, int(row[ROW])))
    return rows


def gap(chapter: Chapter, name: str, stock: Stock, year: int, message: str, remedy: str) -> Problem:
    """A problem about a year that an input lacks, placed at the row of the nearest year that it has."""
    rows = stock_table(chapter, name, stock, located=True)
    if rows.empty:
        return chapter.problem(message, remedy, "data", name)
    row = rows.loc[(rows["year"] - year).abs().idxmin()]
    return Problem(row[FILE], message, remedy, int(row[ROW]), "year")


def one_spelling(names: pd.Series) -> pd.Series:
    """ "Troll" and "troll" are one fishery or series; the first spelling stands for both."""
    return names.groupby(names.map(fold)).transform("first")
