"""Cautions about rows, as the shared screens and the kinds' own reviews make them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from reddbook.cautions import Caution
from reddbook.inputs.account import TOLERATED
from reddbook.inputs.schema import FILE, ROW
from reddbook.project.chapter import Chapter
from reddbook.project.ownership import or_none
from reddbook.words import listed

SEASON = ["river", "run", "year"]
CHECK_THE_SHEETS = "Check them against the field sheets."


def in_seasons(chapter: Chapter, name: str) -> pd.DataFrame:
    """An input with its files and rows, and with the river, run and season of each, blank where it holds for all."""
    rows = chapter.table(name, located=True)
    if chapter.kind.in_seasons:
        rows = chapter.kind.in_seasons(chapter, rows)
    return rows.assign(**{column: None for column in SEASON if column not in rows})


def each_season(rows: pd.DataFrame) -> Iterator[pd.DataFrame]:
    keys = [column for column in SEASON if column in rows]
    if keys:
        yield from (own for _, own in rows.groupby(keys, dropna=False, sort=False))
    elif len(rows):
        yield rows


def not_among(rows: pd.DataFrame, *used: pd.DataFrame) -> pd.DataFrame:
    """The rows whose file and number are in none of `used`. One row of a sheet may give several of a table."""
    places = {place for own in used for place in zip(own[FILE], own[ROW], strict=True)}
    return rows.loc[[place not in places for place in zip(rows[FILE], rows[ROW], strict=True)]]


def of_season(caution: Caution, rows: pd.DataFrame) -> Caution:
    """For the season of the first of the rows, unless the caution already has one."""
    first = {column: or_none(rows[column].iloc[0]) for column in SEASON if column in rows}
    year = first.get("year")
    return replace(
        caution,
        river=caution.river or first.get("river"),
        run=caution.run or first.get("run"),
        year=caution.year or (None if year is None else int(year)),
    )


def about(rows: pd.DataFrame, caution: Caution) -> Iterator[Caution]:
    """The caution for each season and file of the rows, with their numbers."""
    for season in each_season(rows):
        for file, own in season.groupby(FILE, sort=False):
            numbers = tuple(sorted(set(map(int, own[ROW]))))
            yield replace(of_season(caution, own), file=str(file), rows=numbers)


def by_rule(what: str, fault: str, remedy: str, *, instead: str = "") -> Caution:
    """That a rule left out many of `what`; or with `instead`, what it did with them."""
    reason = f"for this reason: {fault[0].lower()}{fault[1:]}."
    if instead:
        return Caution("records-changed", f"Many {what} are in doubt, {reason} {instead}.", remedy)
    return Caution("records-left-out", f"Many {what} are left out, {reason}", remedy)


def if_many(
    touched: pd.DataFrame,
    amount: float,
    out_of: float,
    what: str,
    caution: Caution,
    *,
    share: float = TOLERATED,
) -> Iterator[Caution]:
    """The caution, if a rule touched more than a few of one season's `what`, or all of them."""
    if amount > 0 and (amount >= out_of or (amount > 1 and amount > share * out_of)):
        detail = f"that is {amount:,.0f} of {out_of:,.0f} {what}, or {amount / max(out_of, amount):.0%}"
        yield from about(touched, replace(caution, detail=detail))


def if_many_rows(
    rows: pd.DataFrame, is_touched: pd.Series, what: str, caution: Caution, *, share: float = TOLERATED
) -> Iterator[Caution]:
    """`if_many` for each season of a table in which every row counts alike."""
    for season in each_season(rows.assign(is_touched=is_touched)) if is_touched.any() else ():
        touched = season[season["is_touched"]]
        yield from if_many(touched, len(touched), len(season), what, caution, share=share)


def numbers(values: pd.Series | np.ndarray, most: int = 4) -> str:
    """The first few distinct ones, for a caution's detail."""
    distinct = list(
        dict.fromkeys(f"{value:,.6g}" if abs(value) < 1000 else f"{value:,.0f}" for value in values)
    )
    return listed(distinct[:most] + (["others"] if len(distinct) > most else []))
