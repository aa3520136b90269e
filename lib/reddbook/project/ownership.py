"""The one rule for rows that name no river, run or species.

- In a table that lists seasons, such as a survey, they are of the chapter's own.
- Otherwise they are of the one stock that fits them, among those that the chapter has in their year.
  If several fit they are of the chapter's own, and if that is none of them it is a problem.
- In a table that stocks share, such as one of flow, they hold for all.
"""

from typing import Any

import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.schema import FILE, ROW, Schema
from reddbook.project.stock import AXES, Stock, name_key
from reddbook.words import listed, period

# Each stock of a chapter with a year that it has, or with None if its table does not state years.
Known = list[tuple[Stock, int | None]]


def _given(value: Any) -> Any:
    return None if pd.isna(value) else value


def _stock_of(row: dict[str, Any]) -> Stock:
    return Stock(*(_given(row.get(axis)) for axis in AXES))


def stocks_and_years(rows: pd.DataFrame) -> Known:
    distinct = rows.reindex(columns=[*AXES, "year"]).drop_duplicates()
    return [(_stock_of(row), _given(row["year"])) for row in distinct.to_dict("records")]


def with_one_spelling(rows: pd.DataFrame, axes: list[str]) -> pd.DataFrame:
    """ "Mill Creek" and "mill creek" are one river, and the first spelling stands for both."""
    columns = {}
    for axis in axes:
        first: dict[str, str | None] = {"": None}
        names = {name: first.setdefault(name_key(axis, name), name) for name in rows[axis].dropna().unique()}
        columns[axis] = rows[axis].map(names).astype("str")
    return rows.assign(**columns)


def with_own(rows: pd.DataFrame, axes: list[str], own: Stock) -> pd.DataFrame:
    return rows.fillna({axis: getattr(own, axis) for axis in axes if getattr(own, axis)})


def _candidates(axis: str, stock: Stock, year: int | None, known: Known) -> list[str]:
    """The names that a row of `stock` could have on `axis`."""
    named = [(other, its_year) for other, its_year in known if getattr(other, axis) and other.fits(stock)]
    that_year = [pair for pair in named if year is not None and pair[1] in (year, None)]
    names = [getattr(other, axis) for other, _ in that_year or named]
    return list({name_key(axis, name): name for name in reversed(names)}.values())[::-1]


def unnamed_problem(rows: pd.DataFrame, axis: str, names: list[str]) -> list[Problem]:
    """For each file that has such rows."""
    remedy = (
        f"Name it in a '{axis}' column, or for the whole file with 'values: {{{axis}: {names[0]}}}'; "
        f"or give the chapter one '{axis}:'."
    )
    problems = []
    for file, numbers in rows.groupby(FILE, sort=False)[ROW]:
        message = f"Does not say which {axis} it is for, and the chapter has {listed(names)}."
        if len(numbers) > 1:
            shown = period(numbers[1:11]) if len(numbers) <= 11 else f"{len(numbers) - 1:,} more"
            message += f" Other such rows: {shown}."
        problems.append(Problem(str(file), message, remedy, int(numbers.iloc[0]), axis))
    return problems


def with_owners(
    rows: pd.DataFrame, axes: list[str], schema: Schema, own: Stock, known: Known
) -> pd.DataFrame:
    """`rows` with the rule applied. A name stays blank only where it holds for all, or nothing gives one."""
    open_axes = [axis for axis in axes if axis not in schema.shared_by]
    rows = with_own(rows, open_axes, own) if schema.lists_seasons else rows.copy()
    problems: list[Problem] = []
    for axis in open_axes:
        unnamed = rows[rows[axis].isna()]
        unclear: dict[tuple[str, ...], list[int]] = {}
        columns = [column for column in (*axes, "year") if column in rows]
        for values, group in unnamed.groupby(columns, dropna=False, sort=False):
            row = dict(zip(columns, values, strict=True))
            names = _candidates(axis, _stock_of(row), _given(row.get("year")), known)
            ours = getattr(own, axis)
            if len(names) == 1:
                rows.loc[group.index, axis] = names[0]
            elif names and name_key(axis, ours) not in [name_key(axis, name) for name in names]:
                unclear.setdefault(tuple(names), []).extend(group.index)
            elif ours:
                rows.loc[group.index, axis] = ours
        for choices, index in unclear.items():
            problems += unnamed_problem(rows.loc[sorted(index)], axis, list(choices))
        if problems:
            raise InputError(*problems)
    return rows
