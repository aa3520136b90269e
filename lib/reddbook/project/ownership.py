"""The one rule for rows that name no river, run or species.

- In a table that lists seasons, such as a survey, they are of the chapter's own.
- Otherwise they are of the one stock that fits them, among those that the chapter has in their year.
  If several fit they are of the chapter's own, and if that is none of them it is a problem.
- In a table that stocks share, such as one of flow, they hold for all.

`blank_species` comes first, for a file that names the species of some rows only.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from reddbook.errors import InputError, Note, Problem
from reddbook.inputs.schema import FILE, ROW, Schema
from reddbook.project.stock import AXES, Stock, name_key
from reddbook.words import listed, plural

# A chapter's stocks and their years. A year is None where a table does not state it.
Known = dict[Stock, set[int | None]]
_MOST_NAMED = 10


def or_none(value: Any) -> Any:
    return None if pd.isna(value) else value


def _stock_of(row: dict[str, Any]) -> Stock:
    return Stock(*(or_none(row.get(axis)) for axis in AXES))


def distinct_seasons(rows: pd.DataFrame) -> pd.DataFrame:
    seasons = rows.reindex(columns=[*AXES, "year"])
    return seasons.drop_duplicates(
        [*(axis for axis in AXES if axis in rows and names_in(rows[axis])), "year"]
    )


def stocks_and_years(rows: pd.DataFrame) -> list[tuple[Stock, int | None]]:
    return [(_stock_of(row), or_none(row["year"])) for row in distinct_seasons(rows).to_dict("records")]


def names_in(column: pd.Series) -> list[str]:
    """The distinct ones, in order. On a long column this is many times quicker than `dropna` and `unique`."""
    cells = np.asarray(column).tolist()
    # Most such columns are one name, or one blank, all the way down.
    cells = cells[:1] if cells and cells[0] is not pd.NA and cells.count(cells[0]) == len(cells) else cells
    return [name for name in dict.fromkeys(cells) if isinstance(name, str)]


def with_one_spelling(rows: pd.DataFrame, axes: list[str]) -> pd.DataFrame:
    """ "Mill Creek" and "mill creek" are one river, and the first spelling stands for both."""
    columns = {}
    for axis in axes:
        first: dict[str, str | None] = {"": None}
        names = {name: first.setdefault(name_key(axis, name), name) for name in names_in(rows[axis])}
        if rows[axis].dtype != "str" or any(name != spelled for name, spelled in names.items()):
            columns[axis] = rows[axis].map(names).astype("str")
    return rows.assign(**columns)


def with_own(rows: pd.DataFrame, axes: list[str], own: Stock) -> pd.DataFrame:
    names = {axis: name for axis in axes if (name := getattr(own, axis))}
    absent = {
        axis: pd.array([name], dtype="str").repeat(len(rows))
        for axis, name in names.items()
        if not names_in(rows[axis])
    }
    return rows.assign(**absent).fillna({axis: name for axis, name in names.items() if axis not in absent})


def _names(axis: str, stocks: Iterable[Stock]) -> list[str]:
    first: dict[str, str] = {}
    for name in filter(None, (getattr(stock, axis) for stock in stocks)):
        first.setdefault(name_key(axis, name), name)
    return list(first.values())


def unnamed_problems(rows: pd.DataFrame, axis: str, names: list[str]) -> list[Problem]:
    """For each file that has such rows."""
    remedy = (
        f"Name it in a '{axis}' column, or for the whole file with 'values: {{{axis}: {names[0]}}}'; "
        f"or give the chapter one '{axis}:'."
    )
    choices = listed(names) if len(names) <= _MOST_NAMED else f"{len(names):,}"
    problems = []
    for file, numbers in rows.groupby(FILE, sort=False)[ROW]:
        message = f"Does not say which {axis} it is for, and the data have {choices}."
        if len(numbers) > 1:
            more = len(numbers) - 1
            message += f" The same goes for {more:,} more {plural(more, 'row')}."
        problems.append(Problem(str(file), message, remedy, int(numbers.iloc[0]), axis))
    return problems


def _with_names(rows: pd.DataFrame, axis: str, own: Stock, known: Known) -> pd.DataFrame:
    ours = getattr(own, axis)
    named = [stock for stock in known if getattr(stock, axis)]
    if not named:
        return with_own(rows, [axis], own)
    if not rows[axis].hasnans:
        return rows
    filled = rows[axis].copy()
    fitting: dict[Stock, list[Stock]] = {}
    unclear: dict[tuple[str, ...], list[int]] = {}
    columns = [column for column in (*AXES, "year") if column in rows]
    for values, group in rows.loc[filled.isna(), columns].groupby(columns, dropna=False, sort=False):
        row = dict(zip(columns, values, strict=True))
        stock, year = _stock_of(row), or_none(row.get("year"))
        if stock not in fitting:
            fitting[stock] = [other for other in named if other.fits(stock)]
        that_year = [other for other in fitting[stock] if year is not None and known[other] & {year, None}]
        names = _names(axis, that_year or fitting[stock])
        if len(names) == 1:
            filled[group.index] = names[0]
        elif names and name_key(axis, ours) not in [name_key(axis, name) for name in names]:
            unclear.setdefault(tuple(names), []).extend(group.index)
        elif ours:
            filled[group.index] = ours
    if unclear:
        found = (unnamed_problems(rows.loc[sorted(at)], axis, list(names)) for names, at in unclear.items())
        raise InputError(*(problem for problems in found for problem in problems))
    return rows.assign(**{axis: filled})


def with_owners(
    rows: pd.DataFrame, axes: list[str], schema: Schema, own: Stock, known: Known
) -> pd.DataFrame:
    """`rows` with the rule applied. A name stays blank only where it holds for all, or nothing gives one."""
    open_axes = [axis for axis in axes if axis not in schema.shared_by]
    if schema.lists_seasons:
        rows = with_own(rows, open_axes, own)
    for axis in open_axes:
        rows = _with_names(rows, axis, own, known)
    return rows


def owner_notes(as_read: pd.DataFrame, owned: pd.DataFrame, known: Known) -> Iterator[Note]:
    """Says whose the unnamed rows became, where there is a choice or the table's other files give a name."""
    for axis in ("river", "run"):
        if axis in as_read and (len(_names(axis, known)) > 1 or as_read[axis].notna().any()):
            counts = owned[as_read[axis].isna()].groupby([FILE, axis], sort=False).size()
            for (file, name), count in counts.items():
                yield Note(file, f"Rows that name no {axis}, taken as {name}: {count:,}.")
