"""Finding the table in a grid: its header row, and which rows are data."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from reddbook.errors import InputError, Problem, nearest
from reddbook.inputs.cells import as_text, code_key
from reddbook.inputs.grid import Grid
from reddbook.inputs.numbers import parse_number
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold

_TOTAL = re.compile(r"(\d{4} )?(grand |season |sub-? ?)?(totals?|sum)( \d{4}| \(.*\))?:?", re.IGNORECASE)
_HEADER_SEARCH_ROWS = 200


@dataclass(frozen=True)
class Records:
    """Rows of data under their headings, each as wide as the header, with their row numbers."""

    label: str
    headings: list[str]
    rows: list[list[Any]]
    numbers: list[int]

    def position(self, names: Collection[str]) -> int | None:
        """Where the first of `names` that the file has stands."""
        for name in names:
            # "Tag #" and "Tag" fold alike, so an exact spelling is tried first.
            for same in (str.casefold, fold):
                found = [at for at, heading in enumerate(self.headings) if same(heading) == same(name)]
                if any(row[at] != row[found[0]] for at in found[1:] for row in self.rows):
                    remedy = "Rename or remove one of them."
                    raise InputError(Problem(self.label, f"Two columns are headed '{name}'.", remedy))
                if found:
                    return found[0]
        return None

    def absent(self, name: str, remedy: str) -> Problem:
        found = [heading for heading in self.headings if heading]
        advice = f"Its columns are: {', '.join(found)}. {nearest(name, found, fold)}{remedy}"
        return Problem(self.label, f"Has no column '{name}'.", advice)

    def required(self, name: str) -> int:
        position = self.position([name])
        if position is None:
            raise InputError(self.absent(name, "Correct its name in the params file."))
        return position


def header_match(grid: Grid, expected: Collection[str]) -> tuple[int, int]:
    """How many expected headings the likeliest header row has, and that row's index."""
    wanted = {fold(name) for name in expected}
    scores = [
        (len(wanted & {fold(as_text(cell)) for cell in row}), sum(cell != "" for cell in row))
        for row in grid.rows[:_HEADER_SEARCH_ROWS]
    ]
    if not any(filled for _, filled in scores):
        raise InputError(Problem(grid.label, "Is empty.", "Fill it in, or remove it from the params file."))
    best = scores.index(max(scores))
    return scores[best][0], best


def _is_note(filled: list[Any], width: int) -> bool:
    first = filled[0]
    if not isinstance(first, str):
        return False
    if first.startswith("#") and not first[1:].strip().isdigit() and not first.upper().startswith("#N/A"):
        return len(filled) == 1 or first.startswith("# ")
    return len(filled) == 1 and width > 1 and bool(re.search(r"[^\W\d]{3}", first))


def _is_unlabelled_total(rows: list[list[Any]]) -> bool:
    """Whether the last row has a blank where every other has a value, and only column sums elsewhere."""
    *body, last = rows
    if len(body) < 2 or not any(
        cell == "" and all(r[at] != "" for r in body) for at, cell in enumerate(last)
    ):
        return False
    sums, words = [], 0
    for at, cell in enumerate(last):
        try:
            sums += (
                [(parse_number(cell), [parse_number(row[at]) for row in body if row[at] != ""])]
                if cell != ""
                else []
            )
        except ValueError:
            words += 1
    # One cell may be a remark, such as "18 days", if two sums leave no doubt.
    sure = sum(total > 0 and sum(map(bool, parts)) > 1 for total, parts in sums)
    exact = all(abs(total - sum(parts)) <= 1e-6 * abs(total) for total, parts in sums)
    return exact and (words == 0 or (words == 1 and sure >= 2))


def find_records(grid: Grid, expected: Collection[str], source: Source, notices: list[Problem]) -> Records:
    """The data rows. Notes, totals and repeated headers are passed over and added to `notices`."""
    top = source.header_row - 1 if source.header_row else header_match(grid, expected)[1]
    if top >= len(grid.rows):
        raise InputError(Problem(grid.label, f"Has no row {top + 1}.", "Correct 'header_row:'."))
    headings = [as_text(cell) for cell in grid.rows[top]]
    width = len(headings)
    rows, numbers, problems = [], [], []
    for number, row in enumerate(grid.rows[top + 1 :], top + 2):
        filled = [cell for cell in row if cell != ""]
        if not filled:
            continue
        is_total = any(isinstance(cell, str) and _TOTAL.fullmatch(cell) for cell in filled[:2])
        if row[:width] == headings:
            notices.append(Problem(grid.label, "Passed over as a repeated header.", row=number))
        elif is_total and not source.keep_totals:
            notices.append(Problem(grid.label, "Passed over as a totals row.", row=number))
        elif _is_note(filled, width):
            notices.append(Problem(grid.label, "Passed over as a note.", row=number))
        elif grid.delimiter and any(cell != "" for cell in row[width:]):
            remedy = f"Put quotation marks round any value that holds a '{grid.delimiter}'."
            problems.append(Problem(grid.label, "Has more cells than the header.", remedy, number))
        else:
            rows.append(row if len(row) == width else [*row, *[""] * width][:width])
            numbers.append(number)
    if problems:
        raise InputError(*problems)
    if rows and not source.keep_totals and _is_unlabelled_total(rows):
        rows.pop()
        notices.append(Problem(grid.label, "Passed over as a totals row.", row=numbers.pop()))
    return Records(grid.label, headings, rows, numbers)


def joined(detail: Records, header: Records, on: str) -> Records:
    """Each detail row with the columns of its row in the header table."""
    here, there = detail.required(on), header.required(on)
    taken = {fold(heading) for heading in detail.headings}
    extra = [at for at, heading in enumerate(header.headings) if fold(heading) not in taken]
    lookup: dict[str, list[Any]] = {}
    problems = []
    for number, row in zip(header.numbers, header.rows, strict=True):
        cells = [row[at] for at in extra]
        if lookup.setdefault(code_key(row[there]), cells) != cells:
            message = f"'{as_text(row[there])}' is used twice."
            problems.append(Problem(header.label, message, "Give each row its own id.", number, on))
    for number, row in zip(detail.numbers, detail.rows, strict=True):
        if code_key(row[here]) not in lookup:
            message = f"'{as_text(row[here])}' is not in {header.label}."
            problems.append(Problem(detail.label, message, "Correct it, or add it there.", number, on))
    if problems:
        raise InputError(*problems)
    rows = [row + lookup[code_key(row[here])] for row in detail.rows]
    return Records(
        detail.label, detail.headings + [header.headings[at] for at in extra], rows, detail.numbers
    )


def filtered(records: Records, source: Source, notices: list[Problem]) -> Records:
    """The rows left by `only:` and `skip:`, which name the file's own headings and values."""
    for setting, rules, keep in (("only", source.only, True), ("skip", source.skip, False)):
        for heading, values in rules.items():
            at, listed = records.required(heading), {code_key(value) for value in values}
            verdict = {cell: (code_key(cell) in listed) == keep for cell in {row[at] for row in records.rows}}
            kept = [index for index, row in enumerate(records.rows) if verdict[row[at]]]
            if left_out := len(records.rows) - len(kept):
                message = f"Rows left out by '{setting}: {heading}': {left_out:,}."
                notices.append(Problem(records.label, message))
            rows, numbers = [records.rows[i] for i in kept], [records.numbers[i] for i in kept]
            records = Records(records.label, records.headings, rows, numbers)
    return records
