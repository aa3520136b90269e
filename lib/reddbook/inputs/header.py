"""Finding a table's headings, which may stand under a title and take two rows."""

import re
from collections import Counter
from collections.abc import Collection
from typing import Any, NamedTuple

from reddbook.errors import InputError, Problem
from reddbook.inputs.dates import looks_like_date
from reddbook.inputs.grid import Grid
from reddbook.inputs.matching import BLANKS, as_text
from reddbook.inputs.numbers import is_number
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold

_SEARCH_ROWS = 200
_ROWS_BELOW = 30
_UNIT = re.compile(
    r"[(\[].*[)\]]|mm|cm|in|inches|cfs|%|ntu|mg/l|°?[cf]|hrs?|min|mm?/dd?(/y+)?|hh:mm"
    r"|((number|no\.?|#) (of )?)?(fish|carcasses|redds|spawners)( ?(/|per) ?(day|hour))?|counts?|number|#",
    re.IGNORECASE,
)
_YEAR = re.compile(r"(18|19|20)\d\d")
_AGE = re.compile(r"\d([.,]\d)?\+?")


class Header(NamedTuple):
    """`top` and `bottom` are the indexes of its rows. `also` pairs a part of a heading with the whole."""

    top: int
    bottom: int
    headings: list[str]
    also: list[tuple[str, str]]


def header_match(grid: Grid, expected: Collection[str]) -> tuple[int, int]:
    """How many expected headings the likeliest header row has, and that row's index."""
    wanted = {fold(name) for name in expected}
    scores = [
        (len(wanted & {fold(as_text(cell)) for cell in row if cell != ""}), len(row) - row.count(""))
        for row in grid.rows[:_SEARCH_ROWS]
    ]
    if not any(filled for _, filled in scores):
        raise InputError(Problem(grid.label, "Is empty.", "Fill it in, or remove it from the params file."))
    best = scores.index(max(scores))
    return scores[best][0], best


def _is_datum(cell: Any) -> bool:
    return cell != "" and (is_number(cell) or looks_like_date(cell))


def _filled(row: list[Any]) -> set[int]:
    return {at for at, cell in enumerate(row) if cell != ""}


def _years(row: list[Any]) -> set[int]:
    """Where a row has years that could head columns: several, and each once."""
    places = {at for at, cell in enumerate(row) if _YEAR.fullmatch(as_text(cell))}
    return places if len({row[at] for at in places}) == len(places) > 1 else set()


def _in_use(grid: Grid, below: int) -> set[int]:
    return {at for row in grid.cells[below + 1 : below + _ROWS_BELOW] for at in _filled(row)}


def _is_merged_down(grid: Grid, top: int) -> bool:
    return any((first, last) == (top, top + 1) for first, _, last, _ in grid.merged)


def _is_unit_of_years(upper: list[Any], lower: list[Any]) -> bool:
    """Whether one word stands under every year, in a row that has no date or name of its own."""
    years = _years(upper)
    words = {lower[at] for at in years}
    others = [as_text(cell) for cell in lower if cell != "" and cell not in words]
    return len(words - {""}) == 1 and _filled(upper) > years and all(map(_UNIT.fullmatch, others))


def _numbers_its_groups(upper: list[Any], lower: list[Any]) -> bool:
    """Whether rising numbers such as ages stand under headings that span them, and nothing under another heading."""
    groups: dict[int, list[str]] = {}
    for at in sorted(_filled(lower)):
        start = max((place for place in _filled(upper) if place <= at), default=-1)
        groups.setdefault(start, []).append(as_text(lower[at]))
    numbered = [list(filter(_AGE.fullmatch, own)) for own in groups.values()]
    return (
        -1 not in groups
        and bool(_filled(upper) - groups.keys())
        and any(len(own) > 1 for own in numbered)
        and all(own == sorted(set(own)) or all(map(_is_european, own)) for own in numbered)
        and all(_AGE.fullmatch(as_text(cell)) for cell in filter(_is_datum, lower))
        and all(len(own) > 1 or not _is_datum(own[0]) for own in groups.values())
    )


def _is_european(age: str) -> bool:
    """Those are listed by total age, as in 1.2, 2.1, 1.3."""
    return bool(re.fullmatch(r"[0-3][.,][1-6]", age))


def _is_labelled_data(row: list[Any]) -> bool:
    """Such as a row of averages, which may be the only full row that has a word."""
    numbers = [cell for cell in row if cell != "" and is_number(cell)]
    return len(numbers) == len(_filled(row)) - 1 > 1 and not _years(row)


def _heads(grid: Grid, top: int, at: int) -> bool:
    """Whether the row `top` has years or begins numbered headings, over the numbers of the row `at`."""
    numbers = {place for place, cell in enumerate(grid.cells[at]) if _is_datum(cell)}
    upper, lower = grid.cells[top : top + 2]
    if 2 * len(_years(upper) & numbers) > len(numbers):
        return True
    are_ages = all(_AGE.fullmatch(as_text(grid.cells[at][place])) for place in numbers)
    return not are_ages and _numbers_its_groups(upper, lower)


def _goes_on_below(grid: Grid, at: int) -> bool:
    """Whether the next row holds units, or the headings of columns that this row only groups."""
    upper, lower = grid.cells[at], grid.cells[at + 1]
    if _is_merged_down(grid, at) or _numbers_its_groups(upper, lower):
        return True
    texts = [as_text(lower[place]) for place in _filled(lower)]
    if not texts or any(map(_is_datum, lower)) or any(text.lower() in BLANKS for text in texts):
        return False
    if _is_unit_of_years(upper, lower):
        return True
    body = grid.cells[at + 2 : at + _ROWS_BELOW]
    over_data = [
        place for place in _filled(lower) if 2 * sum(_is_datum(row[place]) for row in body) > len(body)
    ]
    completes = len(texts) > 1 and (_filled(lower) - _filled(upper)) & _in_use(grid, at + 1)
    return bool(over_data and (completes or all(map(_UNIT.fullmatch, texts))))


def _begins_above(grid: Grid, at: int) -> bool:
    """Whether the row above heads a column that this row does not, or tells two of its headings apart."""
    upper, lower = grid.cells[at - 1], grid.cells[at]
    above = _filled(upper)
    if not above or (above == {min(_filled(lower) | above)} and lower[min(above)] != ""):
        return False  # a title
    if any(as_text(cell).endswith(":") or as_text(cell).startswith("# ") for cell in upper):
        return False
    is_repeated = max(Counter(lower[place] for place in _filled(lower)).values(), default=0) > 1
    years = _years(upper) if is_repeated else set()
    if 2 * sum(_is_datum(upper[place]) for place in above - years) > len(above) and not grid.merged:
        return False
    heads_data = [
        place for place in (above - _filled(lower)) & _in_use(grid, at) if not _is_datum(upper[place])
    ]
    is_grouped = any(top == at - 1 and 0 < left < right for top, left, _, right in grid.merged)
    return bool(heads_data or is_grouped or (is_repeated and len(above) > 1))


def _of_rows(grid: Grid, top: int, bottom: int) -> Header:
    rows = [[as_text(cell) for cell in row] for row in grid.cells[top : bottom + 1]]
    width = max((max(_filled(row), default=-1) + 1 for row in rows), default=0)
    width = max([width, *grid.widths[top : bottom + 1]])
    ends = {(first - top, left): right for first, left, _, right in grid.merged if top <= first <= bottom}
    # A heading that groups columns stands over the first of them.
    for level, row in enumerate(rows[:-1]):
        last = -1
        for at in range(width):
            if row[at]:
                last = ends.get((level, at), at if ends else width)
            elif at <= last and any(lower[at] and lower[at - 1] for lower in rows[level + 1 :]):
                row[at] = row[at - 1]
    parts = [list(dict.fromkeys(filter(None, cells))) for cells in zip(*rows, strict=True)][:width]
    headings = [" ".join(own) for own in parts]
    also = [(part, " ".join(own)) for own in parts if len(own) > 1 for part in reversed(own)]
    return Header(top, bottom, headings, also)


def find_header(grid: Grid, expected: Collection[str], source: Source) -> Header:
    if source.header_row:
        top, bottom = min(source.header_row) - 1, max(source.header_row) - 1
        if bottom >= len(grid.rows):
            raise InputError(Problem(grid.label, f"Has no row {bottom + 1}.", "Correct 'header_row:'."))
        return _of_rows(grid, top, bottom)
    at = header_match(grid, expected)[1]
    if _is_labelled_data(grid.cells[at]):
        at = next((top for top in reversed(range(at)) if _heads(grid, top, at)), at)
    if at and (_is_merged_down(grid, at - 1) or _begins_above(grid, at)):
        return _of_rows(grid, at - 1, at)
    return _of_rows(grid, at, at + 1 if at + 2 < len(grid.rows) and _goes_on_below(grid, at) else at)
