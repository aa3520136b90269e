"""The stocks that a chapter covers, and the rows of each."""

import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.schema import FILE, ROW
from reddbook.inputs.text import fold
from reddbook.kinds.recruitment.returns import whole_runs
from reddbook.kinds.recruitment.schemas import SCHEMAS
from reddbook.kinds.recruitment.settings import YOUNGEST, RecruitmentSettings
from reddbook.project import Chapter, Seasons, Stock, links
from reddbook.project.stock import each_season, list_seasons

# Shares printed to two decimals can miss one by half a unit for each of four ages.
ROUNDING = 0.02


def age_composition(chapter: Chapter, river: str | None = None, run: str | None = None) -> pd.DataFrame:
    """The input, less the years at the ends of a table by brood, some of whose ages are of other broods."""
    rows = chapter.table("age_composition", located=True, river=river, run=run)
    cut = []
    for _, own in rows.dropna(subset="brood_year").groupby(["river", "run"], dropna=False):
        ages = own["age_years"]
        first, last = own["brood_year"].min() + ages.max(), own["brood_year"].max() + ages.min()
        # A table with both kinds of year may hold whole runs from end to end.
        is_short = own.groupby("year")["age_years"].transform("nunique") < ages.nunique()
        is_short &= own.groupby("year")["share_fraction"].transform("sum") < 1 - ROUNDING
        is_jacks_alone = own.groupby("year")["age_years"].transform("max") == YOUNGEST
        is_beyond = (own["year"] < first) | (own["year"] > last)
        cut += list(own.index[is_beyond & is_short & ~is_jacks_alone])
        if (is_beyond & is_short & ~is_jacks_alone & (own["year"] < first)).any():
            cut += list(own.index[is_jacks_alone & (own["year"] < first)])
    return rows.drop(cut)


def aged_years(chapter: Chapter, river: str | None = None, run: str | None = None) -> Seasons:
    """The years with any age data. A river that has none serves only as a neighbor."""
    settings = chapter.settings(RecruitmentSettings)
    found = each_season(chapter.seasons_in(age_composition(chapter, river, run)))
    if chapter.has("returns"):
        found += each_season(chapter.seasons_in(whole_runs(chapter, river, run)))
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
