"""Which of a grid's rows are data, and which are notes, totals and repeated headings."""

import re
from collections.abc import Collection
from itertools import filterfalse
from typing import Any

import numpy as np

from reddbook.errors import InputError, Problem
from reddbook.inputs.account import ABOVE_HEADINGS, HEADINGS, NOTE, REPEATED_HEADINGS, TOTALS, Rule
from reddbook.inputs.cell_store import Mask, Rows
from reddbook.inputs.filling import filled_in, inheriting
from reddbook.inputs.grid import UNSAVED, Grid
from reddbook.inputs.header import Header, find_header
from reddbook.inputs.matching import as_text
from reddbook.inputs.numbers import as_number
from reddbook.inputs.records import Records
from reddbook.inputs.source import Source

_TOTAL = re.compile(r"(\d{4} )?(grand |season |sub-? ?)?(totals?|sum)( \d{4}| \(.*\))?:?", re.IGNORECASE)
_SPAN = (
    r"(daily|weekly|monthly|annual|yearly|seasonal|running|cumulative|(day|week|wk|month|year|period|survey|reach|section"
    r"|page|sheet)(\W*\d{1,2}| [a-z])?|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?( \d{1,4})?"
    r"|\d{1,4}[-/]\d\d?([-/]\d{1,4})?)"
)
_PART_TOTAL = re.compile(
    rf"{_SPAN}[ :-]+(sub-? ?)?totals?:?|(sub-? ?)?totals?[ ,:-]+((for|of) (the )?)?({_SPAN}|season|to date):?",
    re.IGNORECASE,
)
_MANY_TERMS = 10
_GROUP_HEADING = Rule("Passed over as the heading of the rows below it.", "headings")


def _is_note(filled: list[Any], width: int) -> bool:
    first = filled[0]
    if not isinstance(first, str):
        return False
    if first.startswith("#") and not first[1:].strip().isdigit() and not first.upper().startswith("#N/A"):
        return len(filled) == 1 or first.startswith("# ")
    return len(filled) == 1 and width > 1 and bool(re.search(r"[^\W\d]{3}", first))


def _is_unlabelled_total(records: Records, inherits: Mask) -> bool:
    """Whether the last row has a blank where every other has a value, and only column sums elsewhere.

    Where it `inherits` that cell as other rows do, the blank says little, and a sum must be of many terms.
    """
    columns = records.cells.columns
    if len(records) < 3:
        return False
    is_odd = any(each.is_blank[-1] and each.is_blank.sum() == 1 for each in columns)
    if not is_odd and not inherits[records.row_numbers[-1] - 1]:
        return False
    sums, words, misses = [], 0, 0
    for column in (each for each in columns if each[-1] != ""):
        body = column.take(slice(-1))
        parts = [
            (as_number(cell), count)
            for cell, count in zip(body.values, body.counts, strict=True)
            if cell != ""
        ]
        numbers = [(number, count) for number, count in parts if number is not None]
        if (total := as_number(column[-1])) is None or len(numbers) < len(parts):
            words += 1
        elif abs(total - sum(number * count for number, count in numbers)) > 1e-6 * abs(total):
            misses += 1
        elif total > 0:
            sums.append(sum(count for number, count in numbers if number))
    # Two sums of many terms leave no doubt, whatever averages or remarks, such as "18 days", stand beside them.
    if sum(terms >= _MANY_TERMS for terms in sums) >= 2:
        return True
    if not is_odd and max(sums, default=0) < _MANY_TERMS:
        return False
    return not misses and (words == 0 or (words == 1 and sum(terms > 1 for terms in sums) >= 2))


def _unusual(cells: Rows, header_rows: list[list[Any]]) -> Mask:
    """Rows that may not be data. Only their first two filled cells can say so, and the rest need no look."""
    starts = {next((cell for cell in row if cell != ""), "") for row in header_rows}

    def telling(values: list[Any]) -> list[Any]:
        # An id or a tag is a value of its own on every row, and most can be passed at a glance.
        texts = filterfalse(str.isdecimal, filter(str.__instancecheck__, values))
        found = [
            text
            for text in texts
            if text[:1] == "#"
            or ("total" in text.lower() and _PART_TOTAL.fullmatch(text))
            or _TOTAL.fullmatch(text)
        ]
        return found + [start for start in starts if start in values]

    unusual, seen = cells.filled == 1, np.zeros(len(cells), np.int32)
    for column in cells.columns:
        early = (seen < 2) & ~column.is_blank
        if early.any():
            unusual |= early & column.is_one_of(telling(column.values))
        seen += ~column.is_blank
    return unusual


def _with_unsaved(records: Records, grid: Grid) -> Records:
    for at in sorted({at for places in grid.unsaved.values() for at in places if at < len(records.headings)}):
        is_unsaved = np.isin(
            records.row_numbers, [row for row, places in grid.unsaved.items() if at in places]
        )
        records = records.with_column(at, records.column(at).with_value(UNSAVED, is_unsaved))
    return records


def _passed_over(grid: Grid, header: Header, source: Source, inherits: Mask) -> dict[int, Rule]:
    """By row number. `inherits` marks the rows that take a cell from above, and so are fuller than they look."""
    width, rules = len(header.headings), {}
    header_rows = [list(map(as_text, row[:width])) for row in grid.cells[header.top : header.bottom + 1]]
    unusual = np.flatnonzero(_unusual(grid.cells, grid.cells[header.top : header.bottom + 1]))
    unusual, part_totals = unusual[unusual > header.bottom], []
    for at, row in zip(unusual.tolist(), grid.cells.take(unusual), strict=True):
        filled = [cell for cell in row if cell != ""]
        if list(map(as_text, row[:width])) in header_rows:
            rules[at + 1] = REPEATED_HEADINGS
        elif not source.keep_totals and any(isinstance(c, str) and _TOTAL.fullmatch(c) for c in filled[:2]):
            rules[at + 1] = TOTALS
        elif _is_note(filled, width) and not inherits[at]:
            rules[at + 1] = NOTE
        elif not source.keep_totals and any(
            isinstance(c, str) and _PART_TOTAL.fullmatch(c) for c in filled[:2]
        ):
            part_totals.append(at + 1)
    # Where most rows say "Daily total", those are the data.
    if 2 * len(part_totals) <= np.count_nonzero(grid.cells.filled[header.bottom + 1 :]) - len(rules):
        rules = dict(sorted((rules | dict.fromkeys(part_totals, TOTALS)).items()))
    return rules


def find_records(
    grid: Grid,
    expected: Collection[str],
    source: Source,
    notices: list[Problem],
    counts: Collection[str] = (),
) -> Records:
    """The data rows. Notes, totals and repeated headers are passed over and added to `notices`.

    `counts` are the headings under which a merged number is one amount, and is not to be given to each row.
    """
    header = find_header(grid, expected, source)
    cells, width, account = grid.cells, len(header.headings), grid.account
    account.width = width
    account.place(HEADINGS, range(header.top + 1, header.bottom + 2))
    account.place(ABOVE_HEADINGS, range(1, header.top + 1))
    whole = Records(
        grid.label,
        header.headings,
        Rows(cells.columns[:width], len(cells)),
        np.arange(1, len(cells) + 1),
        account,
        as_filed=True,
        also=header.also,
    )
    is_data = cells.filled > 0
    # A last row of nothing but formulas is one of totals, whatever they come to.
    last_row = len(cells) if len(cells) > header.bottom + 2 else 0
    for number, places in grid.unsaved.items():
        if len(places) > width / 2 and number != last_row and number <= len(cells):
            is_data[number - 1] = True
    is_data[: header.bottom + 1] = False
    inherits, heads_a_group = inheriting(whole, grid, source)
    for number, rule in _passed_over(grid, header, source, inherits).items():
        if rule != NOTE or not heads_a_group[number - 1]:
            notices.append(Problem(grid.label, rule.text, row=number))
            account.place(rule, [number])
            is_data[number - 1] = False
    if grid.delimiter and (overflows := np.flatnonzero(is_data & (cells.filled > whole.cells.filled))).size:
        remedy = f"Put quotation marks round any value that holds a '{grid.delimiter}'."
        raise InputError(
            *(
                Problem(grid.label, "Has more cells than the header.", remedy, at + 1)
                for at in overflows.tolist()
            )
        )
    records = whole.where(is_data)
    if not source.keep_totals and _is_unlabelled_total(records, inherits):
        notices.append(Problem(grid.label, TOTALS.text, row=int(records.row_numbers[-1])))
        account.place(TOTALS, records.row_numbers[-1:])
        records = records.take(np.arange(len(records) - 1))
    records = filled_in(_with_unsaved(records, grid), grid, source, counts)
    is_heading = heads_a_group[records.row_numbers - 1]
    account.place(_GROUP_HEADING, records.row_numbers[is_heading])
    return records.where(~is_heading)
