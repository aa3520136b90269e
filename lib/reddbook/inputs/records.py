"""Finding the table in a grid: its header row, and which rows are data."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any

from reddbook.errors import InputError, Problem, nearest
from reddbook.inputs.account import ABOVE_HEADINGS, HEADINGS, NOTE, REPEATED_HEADINGS, TOTALS, Account, Rule
from reddbook.inputs.formulas import UNSAVED
from reddbook.inputs.grid import Grid
from reddbook.inputs.matching import Listed, as_text, code_key, sign_variants, signs
from reddbook.inputs.numbers import parse_number
from reddbook.inputs.source import Source
from reddbook.inputs.species import is_recognized, label_key, species_key
from reddbook.inputs.text import fold
from reddbook.words import quoted

_TOTAL = re.compile(r"(\d{4} )?(grand |season |sub-? ?)?(totals?|sum)( \d{4}| \(.*\))?:?", re.IGNORECASE)
_HEADER_SEARCH_ROWS = 200
_JOINED = Rule("", "used")
_NOT_JOINED = Rule("No row of the table that it is joined to has this id.")


@dataclass(frozen=True)
class Records:
    """Rows of data under their headings, each as wide as the header, with their row numbers.

    `as_filed` is whether the columns are still the sheet's own.
    """

    label: str
    headings: list[str]
    rows: list[list[Any]]
    numbers: list[int]
    account: Account = field(default_factory=Account, compare=False)
    as_filed: bool = False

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

    def absent(self, name: str, remedy: str, unlike: Collection[str] = ()) -> Problem:
        """`unlike` are headings that must not be suggested."""
        found = [heading for heading in self.headings if heading]
        advice = f"Its columns are: {', '.join(found)}. {nearest(name, [each for each in found if each not in unlike], fold)}{remedy}"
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


def _with_unsaved(row: list[Any], positions: list[int], width: int) -> list[Any]:
    marked = [*row, *[""] * width][:width]
    for at in positions:
        if at < width:
            marked[at] = UNSAVED
    return marked


def find_records(grid: Grid, expected: Collection[str], source: Source, notices: list[Problem]) -> Records:
    """The data rows. Notes, totals and repeated headers are passed over and added to `notices`."""
    top = source.header_row - 1 if source.header_row else header_match(grid, expected)[1]
    if top >= len(grid.rows):
        raise InputError(Problem(grid.label, f"Has no row {top + 1}.", "Correct 'header_row:'."))
    headings = [as_text(cell) for cell in grid.rows[top]]
    width = len(headings)
    grid.account.place(HEADINGS, [top + 1])
    grid.account.place(ABOVE_HEADINGS, range(1, top + 1))

    def pass_over(rule: Rule, number: int) -> None:
        notices.append(Problem(grid.label, rule.text, row=number))
        grid.account.place(rule, [number])

    # A last row of nothing but formulas is one of totals, whatever they come to.
    last_row = len(grid.rows) if len(grid.rows) > top + 2 else 0
    rows, numbers, problems = [], [], []
    for number, row in enumerate(grid.rows[top + 1 :], top + 2):
        filled = [cell for cell in row if cell != ""]
        unsaved = grid.unsaved.get(number, [])
        if not filled and not (len(unsaved) > width / 2 and number != last_row):
            continue
        is_total = any(isinstance(cell, str) and _TOTAL.fullmatch(cell) for cell in filled[:2])
        if row[:width] == headings:
            pass_over(REPEATED_HEADINGS, number)
        elif is_total and not source.keep_totals:
            pass_over(TOTALS, number)
        elif filled and _is_note(filled, width):
            pass_over(NOTE, number)
        elif grid.delimiter and any(cell != "" for cell in row[width:]):
            remedy = f"Put quotation marks round any value that holds a '{grid.delimiter}'."
            problems.append(Problem(grid.label, "Has more cells than the header.", remedy, number))
        else:
            rows.append(row if len(row) == width and not unsaved else _with_unsaved(row, unsaved, width))
            numbers.append(number)
    if problems:
        raise InputError(*problems)
    if rows and not source.keep_totals and _is_unlabelled_total(rows):
        rows.pop()
        pass_over(TOTALS, numbers.pop())
    return Records(grid.label, headings, rows, numbers, grid.account, as_filed=True)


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
    wanted = {code_key(row[here]) for row in detail.rows}
    for number, row in zip(header.numbers, header.rows, strict=True):
        header.account.place(_JOINED if code_key(row[there]) in wanted else _NOT_JOINED, [number])
    return replace(detail, headings=detail.headings + [header.headings[at] for at in extra], rows=rows)


def _doubt_filter(verdict: dict[Any, bool], values: list[str], setting: str, account: Account) -> None:
    """`verdict` says of each of a column's values whether its rows are kept."""
    texts = {as_text(cell): kept for cell, kept in verdict.items()}
    for group in sign_variants(texts):
        if len({texts[text] for text in group}) == 1 and any(
            code_key(value) == code_key(group[0]) and not signs(value) for value in values
        ):
            message = f"'{setting}' treats {quoted(group)} as the same."
            account.doubt("read-as-one", message, "List each value with its sign.")
    species = {species_key(text) for text, kept in texts.items() if kept and is_recognized(text)}
    others = [text for text, kept in texts.items() if not kept and species_key(text) in species]
    if (
        others
        and setting.startswith("only")
        and (plain := [t for t in others if label_key(t) == species_key(t)])
    ):
        message = f"'{setting}' leaves out {quoted(sorted(plain))}, another name of a species that it keeps."
        account.doubt("setting-reach", message, "List that name too, or choose the species with 'species:'.")


def filtered(records: Records, source: Source, notices: list[Problem]) -> Records:
    """The rows left by `only:` and `skip:`, which name the file's own headings and values."""
    for setting, rules, keep in (("only", source.only, True), ("skip", source.skip, False)):
        for heading, values in rules.items():
            at, listed, name = records.required(heading), Listed(values), f"{setting}: {heading}"
            cells = {row[at] for row in records.rows}
            verdict = {cell: (listed.find(cell) is not None) == keep for cell in cells}
            _doubt_filter(verdict, values, name, records.account)
            pairs = list(zip(records.numbers, records.rows, strict=True))
            kept = [(number, row) for number, row in pairs if verdict[row[at]]]
            if skipped := {number: row for number, row in pairs if not verdict[row[at]]}:
                notices.append(Problem(records.label, f"Rows left out by '{name}': {len(skipped):,}."))
                records.account.place(Rule(f"Rows left out by '{name}'.", "skipped"), skipped)
                records.account.skipped |= skipped
            records = replace(records, rows=[row for _, row in kept], numbers=[number for number, _ in kept])
    return records
