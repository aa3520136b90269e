"""Numbers that seem to count untagged carcasses, and that the draft does not read. They make a needed question."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from reddbook.drafting.carcass.bulk_rows import surveys_of
from reddbook.drafting.carcass.recoveries import TAGS, has_number, sightings_of
from reddbook.drafting.carcass.tallies import CHOPS, TOTAL, amounts_among, is_of_chops
from reddbook.drafting.column_sets import largest, row_sums
from reddbook.drafting.document import Question, plain
from reddbook.drafting.draft import Draft
from reddbook.drafting.grouping import links_read
from reddbook.drafting.matching import Reading
from reddbook.drafting.tables import Candidate, Table
from reddbook.inputs.account import HEADINGS, REPEATED_HEADINGS
from reddbook.inputs.matching import as_text
from reddbook.inputs.numbers import as_number
from reddbook.inputs.unread import words_of

_MAIN = ("encounters", "weekly_counts")
# In "#212 chopped" or "tag 212 chopped" the number is a tag's.
_IN_A_CELL = re.compile(
    rf"(?<![#/.-])(?<!# )(?<!tag )(?<!recap )\b(?P<before>\d{{1,3}}) ?(?!chop\b){CHOPS}|{CHOPS} ?[:=] ?(?P<after>\d{{1,4}})\b",
    re.IGNORECASE,
)
_FEW = 0.01  # of the carcasses
_MOST_SHOWN = 3


class _Tally(NamedTuple):
    """Those of one `label` are added up over the tables."""

    label: str
    table: Table
    carcasses: float


def _in_text(cell: Any) -> int:
    """The number in a remark such as "12 chops" or "chops: 12"."""
    found = _IN_A_CELL.finditer(cell) if isinstance(cell, str) else ()
    return sum(int(each["before"] or each["after"]) for each in found)


def _after(row: list[Any], at: int, *, many: bool) -> float:
    """The number that follows a label, or with `many` all those up to the next word."""
    total = 0.0
    for number in (as_number(cell) for cell in row[at + 1 :] if cell != ""):
        if number is None:
            break
        total += number
        if not many:
            break
    return total


def _labelled(table: Table, readings: list[Reading]) -> Iterator[_Tally]:
    """In a title block, a footer, or a row of a table that runs across the sheet."""
    cells, placed = table.grid.cells, table.grid.account.placed
    listed = set(table.records.row_numbers.tolist()) if table.records else set()
    is_list = any(not each.stacked for each in readings) or table.is_list
    kept = [plain(each.settings.get("only", {})) for each in readings if each.input == "bulk_chops"]
    read = {text for only in kept for texts in only.values() for text in texts}
    for at, column in enumerate(cells.columns):
        says = column.matches(lambda cell: isinstance(cell, str) and re.search(CHOPS, words_of(cell)))
        for index in np.flatnonzero(says).tolist():
            text, is_listed = as_text(column[index]), index + 1 in listed
            is_heading = placed.get(index + 1) in (HEADINGS, REPEATED_HEADINGS)
            if text in read or is_heading or (is_listed and (is_list or readings)):
                continue
            if number := _in_text(text):
                yield _Tally("remarks", table, number)
            elif is_of_chops(words_of(text)):
                below = as_number(column[index + 1]) if index + 1 < len(cells) else None
                yield _Tally(f"'{text}'", table, _after(cells[index], at, many=is_listed) or below or 0)


def _is_within(column: Candidate, unread: list[Candidate], readings: list[Reading]) -> bool:
    """Whether it is the sum of the columns that are read, or a part of their total."""
    for name in ("count", "captured_count"):
        for counts in (each.columns[name] for each in readings if name in each.columns):
            whole = row_sums(counts) if len(counts[0].cells) == len(column.cells) else np.zeros(1)
            if any((row_sums(own) == whole).mean() > 0.8 for own in ([column], unread)):
                return True
            words = [re.search(CHOPS, each.words) for each in (column, counts[0])]
            is_alike = not words[0] or not words[1] or words[0][0][:4] == words[1][0][:4]
            is_total = counts[0].is_headed(TOTAL) or name == "captured_count"
            if is_total and is_alike and (row_sums([column]) <= whole).mean() > 0.9:
                return True
    return False


def _columns(table: Table, readings: list[Reading], everywhere: set[int]) -> Iterator[_Tally]:
    """`everywhere` has the ids of the cells that are read, which a joined column shares with its own table's."""
    unread = [each for each in table.own if id(each) not in everywhere]
    amounts = [each for each in amounts_among(unread) if largest([each]) > 1]
    chopped = [each for each in amounts if is_of_chops(each.words)]
    if not readings and not chopped and re.search(CHOPS, f"{table.words} {words_of(table.title_text)}"):
        free = amounts_among([each for each in unread if not each.is_headed(TOTAL)])
        if table.is_named(CHOPS) or not table.is_list:
            yield _Tally(
                "the table", table, table.size if table.is_list else row_sums(free).sum() if free else 0
            )
    for column in chopped:
        if not _is_within(column, chopped, readings):
            yield _Tally(f"the column '{column.heading}'", table, row_sums([column]).sum())


def _remarks(table: Table, readings: list[Reading], everywhere: set[int]) -> Iterator[_Tally]:
    """`readings` are those of all the tables. Remarks beside a tally of chops are about its own counts."""
    uses = {
        each.input for each in readings if table in (each.table, *(link.header for link in links_read(each)))
    }
    if "bulk_chops" in uses and "encounters" not in uses:
        return
    for column in (each for each in table.own if id(each) not in everywhere and each.numeric_share < 0.5):
        yield _Tally("remarks", table, sum(_in_text(text) * rows for text, rows in column.values.items()))


def _once_each(chops: Reading) -> float:
    """Of a tally that is repeated beside each fish."""
    return float(pd.Series(row_sums(chops.columns["count"])).groupby(surveys_of(chops)).max().sum())


def _carcasses_read(readings: list[Reading]) -> tuple[float, float, float]:
    """The untagged, the tagged and the recoveries."""
    untagged = tagged = recovered = 0.0
    for reading in readings:
        counts = reading.used if reading.stacked else reading.columns.get("count", [])
        if reading.input == "bulk_chops" and counts:
            untagged += _once_each(reading) if "repeats" in reading.settings else row_sums(counts).sum()
        elif reading.input == "encounters":
            each_row = np.maximum(row_sums(counts), 1) if counts else np.ones(reading.table.size)
            untagged += each_row[~has_number(reading, *TAGS)].sum()
        elif reading.input == "weekly_counts":
            own = row_sums(reading.columns["tagged_count"]).sum()
            tagged, untagged = (
                tagged + own,
                untagged + row_sums(reading.columns["captured_count"]).sum() - own,
            )
    if lists := [each for each in readings if each.input == "encounters"]:
        rows = sightings_of(lists)
        recovered = rows["is_again"].sum()
        tagged += (rows["number"] != "").sum() - recovered
    return untagged, tagged, recovered


def _unread_tallies(tables: list[Table], readings: list[Reading]) -> list[str]:
    read = {id(column) for each in readings for own in (*each.columns.values(), each.used) for column in own}
    for reading in readings:
        joined = {each.heading for each in reading.table.columns if each.via is not None and id(each) in read}
        read |= {
            id(each) for link in links_read(reading) for each in link.header.own if each.heading in joined
        }
    by_label: dict[str, list[_Tally]] = {}
    for table in (each for each in tables if not each.is_looked_up):
        own = [each for each in readings if each.table is table]
        for tally in (*_labelled(table, own), *_columns(table, own, read), *_remarks(table, readings, read)):
            if tally.carcasses > 0:
                by_label.setdefault(tally.label, []).append(tally)
    if not by_label:
        return []
    untagged, tagged, recovered = _carcasses_read(readings)
    few = _FEW * (untagged + tagged)

    def only_sums_them(total: float) -> bool:
        return untagged > few and min(abs(total - untagged), abs(total - untagged - recovered)) <= few

    totals = {label: sum(each.carcasses for each in own) for label, own in by_label.items()}
    left = {label: total for label, total in totals.items() if not only_sums_them(total)}
    if sum(left.values()) <= few or only_sums_them(sum(left.values())):
        return []
    return [
        f"{label} in {by_label[label][0].table.grid.label}"
        f"{' and elsewhere' if len({id(each.table) for each in by_label[label]}) > 1 else ''} ({total:,.0f} in all)"
        for label, total in sorted(left.items(), key=lambda each: -each[1])
    ]


def ask_about_unread_chops(draft: Draft) -> None:
    """Every file of the carcasses shares the question, so that 'false' cannot leave an estimate from a part of them."""
    main = [each for each in draft.entries if each.input in _MAIN]
    if not main or not (tallies := _unread_tallies(draft.tables, draft.readings)):
        return
    text = (
        f"These are not read, and may count untagged carcasses: {'; '.join(tallies[:_MOST_SHOWN])}. "
        "Is the count of carcasses complete without them? If not, put them on a sheet named Chops, with the "
        "columns Date and Count, and draft again."
    )
    question = Question(text, [True, False], trial=True)
    unasked = [each for each in main if "use" not in each.settings]
    for entry in unasked:
        entry.settings["use"] = question
    for entry in () if unasked else main:
        entry.settings["use"].text += f" {text}"
