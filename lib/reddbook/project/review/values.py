"""Dates, counts, lengths and ages that the rest of their table makes implausible, in any kind's input."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from reddbook.cautions import Caution
from reddbook.inputs.account import Account
from reddbook.inputs.schema import FILE, Schema
from reddbook.methods import screens
from reddbook.project.chapter import Chapter
from reddbook.project.review.rules import CHECK_THE_SHEETS, SEASON, about, each_season, if_many, numbers
from reddbook.words import as_yaml

_CORRECT_THE_DATE = "Check its day, month and year; or if the order of these was misread, set 'date_order:'."
_DAYS_APART, _YEARS_APART, _FEW = 35, 10, 0.05
# No adult Pacific salmon's fork length averages so little in centimeters, and every one's does in inches.
_SHORTEST_MEDIAN_CM = 38
# By whether the table has a row a year, where one value decides more.
_CODE_BY_CHANCE = {False: 0.015, True: 0.05}
_AGES = ("age", "read_age", "known_age", "read_age_years", "known_age_years", "age_years")


def _days(rows: pd.DataFrame) -> pd.Series | None:
    names = [name for name in ("date", "time", "recovery_date") if name in rows]
    return rows[names[0]].dt.normalize() if names else None


def _shown(days: pd.Series) -> str:
    return f"{days.min():%Y-%m-%d}" + ("" if days.nunique() == 1 else f" to {days.max():%Y-%m-%d}")


def _future(chapter: Chapter, rows: pd.DataFrame) -> Iterator[Caution]:
    if chapter.report.params.simulated:
        return
    days, today = _days(rows), date.today()
    # Tomorrow has already begun somewhere.
    is_future = pd.to_numeric(rows["year"]).astype(float) > today.year
    if days is not None:
        is_future |= days > pd.Timestamp(today) + pd.Timedelta(days=1)
    yield from about(
        rows[is_future],
        Caution("stray-date", "Fish are recorded on a date in the future.", _CORRECT_THE_DATE),
    )


def _days_apart(rows: pd.DataFrame, days: pd.Series) -> Iterator[Caution]:
    rows = rows.assign(day=days).dropna(subset="day")
    message = "A few records are dated more than a month from the rest of their season."
    for season in each_season(rows):
        ordinals = (season["day"] - season["day"].min()).dt.days.to_numpy(dtype=float)
        strays = season.iloc[screens.apart(ordinals, _DAYS_APART, _FEW)]
        if len(strays):
            detail = f"they are of {_shown(strays['day'])}, and the rest of {_shown(season['day'].drop(strays.index))}"
            yield from about(strays, Caution("stray-date", message, _CORRECT_THE_DATE, detail))


def _years_apart(rows: pd.DataFrame, schema: Schema) -> Iterator[Caution]:
    """A slip in a year makes a season of its own, and takes those fish from another, so all are in doubt."""
    message = "A few records make a season of their own, and may belong to another."
    for _, stock in rows.dropna(subset="year").groupby(["river", "run"], dropna=False):
        years = stock["year"].to_numpy(dtype=float)
        is_stray = np.zeros(len(stock), dtype=bool)
        is_stray[screens.apart(years, _YEARS_APART, _FEW)] = True
        if schema.lists_seasons and (days := _days(stock)) is not None:
            sizes = days.groupby(stock["year"]).nunique()
            brief = sizes.index[sizes.between(1, min(2, sizes.max() / 5))]
            is_stray |= stock["year"].isin(brief).to_numpy()
        caution = Caution("stray-date", message, "Check the year of those rows.")
        for found in about(stock[is_stray], caution):
            yield replace(found, detail=f"they are of {found.year}", year=None)


def _coded_counts(
    rows: pd.DataFrame, remedy: Callable[[pd.Series], str], *, is_annual: bool
) -> Iterator[Caution]:
    message = "A count looks like a code for 'not counted', but is taken as that many fish."
    for _, own in rows.groupby(["river", "run"] if is_annual else SEASON, dropna=False, sort=False):
        coded = own.iloc[screens.no_data_codes(own["tally"].to_numpy(), _CODE_BY_CHANCE[is_annual])]
        if len(coded):
            detail = f"it is {numbers(coded['tally'])}"
            yield from about(coded, Caution("no-data-code", message, remedy(coded.iloc[0]), detail))


def _subtotals(rows: pd.DataFrame) -> Iterator[Caution]:
    message = "A count is exactly the sum of the rows above it, so it may be a total that is counted again."
    remedy = "Delete the row, or write 'Total' in its first cell."
    series = [name for name in (FILE, *SEASON, "ladder") if name in rows]
    for _, own in rows.groupby(series, dropna=False, sort=False):
        totals = own.iloc[screens.subtotals(own["tally"].to_numpy())]
        yield from about(totals, Caution("subtotal", message, remedy, f"it is {numbers(totals['tally'])}"))


def of_counts(rows: pd.DataFrame, schema: Schema, accounts: Sequence[Account] = ()) -> Iterator[Caution]:
    column = next(name for name in schema.tallies if name in rows)
    rows = rows.assign(tally=rows[column].astype(float))

    def remedy(row: pd.Series) -> str:
        read = [each.read for each in accounts if each.file == row[FILE]]
        headings = [heading for own in read for name in schema.tallies for heading in own.get(name, [])]
        if not (headings and any(field.blank for field in schema.fields if field.name == column)):
            return "If it is a code, enter the count or delete the row."
        listed = ", ".join(f"{as_yaml(heading)}: {row['tally']:.0f}" for heading in dict.fromkeys(headings))
        return f"If it is a code, put 'missing: {{{listed}}}' under this file."

    is_annual = bool(schema.key) and rows.groupby(SEASON, dropna=False).size().max() < 6
    yield from _coded_counts(rows, remedy, is_annual=is_annual)
    if not schema.key:
        yield from _subtotals(rows)


def _lengths(rows: pd.DataFrame) -> Iterator[Caution]:
    for _, own in rows.dropna(subset="fork_length").groupby([FILE, *SEASON], dropna=False, sort=False):
        lengths = own["fork_length"]
        median = lengths[lengths > 0].median()
        if len(own) >= 10 and 15 < median < _SHORTEST_MEDIAN_CM:
            message = "The fork lengths are too short for adult salmon, and may be in inches."
            remedy = "If they are, set 'length_unit: in' for this file."
            caution = Caution(
                "columns-disagree", message, remedy, f"their median is {median:.0f} cm", subject="lengths"
            )
            yield from (replace(found, rows=()) for found in about(own, caution))
        elif (in_inches := (lengths > 15) & (lengths < 0.47 * median)).mean() > _FEW and in_inches.sum() > 2:
            message = "Some fork lengths are less than half the others, and may be in another unit."
            yield from about(
                own[in_inches], Caution("implausible-value", message, CHECK_THE_SHEETS, subject="lengths")
            )
        for code in (99, 99.9):
            near = ((lengths - code).abs() <= 5).sum() - (times := (lengths == code).sum())
            if times >= 5 and times > near:
                message = "Many fork lengths are 99 or 999, which looks like a code for 'not measured'."
                remedy = "If it is, list it under this file, as in 'missing: {fork_length: 999}'."
                yield from about(
                    own[lengths == code], Caution("no-data-code", message, remedy, subject="lengths")
                )


def _ages(rows: pd.DataFrame, fish: pd.Series, column: str) -> Iterator[Caution]:
    ages = rows[column].astype(float)
    message = "Many fish are of age 1, so these may be years at sea and not total ages."
    caution = Caution("implausible-value", message, "Give total age: the year of return less the brood year.")
    for season in each_season(rows.assign(amount=fish)[ages > 0]) if column.startswith("read") else ():
        young = season[season[column] == 1]
        yield from if_many(young, young["amount"].sum(), season["amount"].sum(), "fish", caution)
    younger = ages[ages < 8].max()
    if (is_coded := (ages >= 8) & (ages >= younger + 3)).any():
        message = "An age is far above all the others, and may be a code for 'not aged'."
        remedy = (
            f"If it is, list it under this file, as in 'missing: {{{column}: {ages[is_coded].iloc[0]:.0f}}}'."
        )
        caution = Caution("no-data-code", message, remedy, f"it is {numbers(ages[is_coded])}", subject="ages")
        yield from about(rows[is_coded], caution)


def check(chapter: Chapter, name: str, rows: pd.DataFrame) -> Iterator[Caution]:
    schema = chapter.kind.schemas[name]
    if "fork_length" in rows:
        yield from _lengths(rows)
    if not schema.holds_fish or rows.empty:
        return
    with_fish = rows[schema.fish(rows) != 0]
    yield from _future(chapter, with_fish)
    # Tags are caught at sea in any month.
    if (days := _days(rows)) is not None and "recovery_date" not in rows:
        counted = (
            rows
            if schema.one_each
            else rows.dropna(subset=[each for each in schema.tallies if each in rows][:1])
        )
        yield from _days_apart(counted, days)
    yield from _years_apart(with_fish, schema)
    if any(column in rows for column in schema.tallies):
        yield from of_counts(rows, schema, chapter.inputs.accounts(name))
    for column in _AGES:
        if column in rows:
            yield from _ages(with_fish, schema.fish(with_fish), column)
