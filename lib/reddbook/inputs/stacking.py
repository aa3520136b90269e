"""`stack:`, which turns a column for each year, species, ladder or age into rows."""

import re
from calendar import monthrange
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from reddbook.errors import InputError, Problem
from reddbook.inputs.account import Rule
from reddbook.inputs.cell_store import Column, Rows
from reddbook.inputs.date_parts import PARTS
from reddbook.inputs.dates import looks_like_date, month_and_day, month_number
from reddbook.inputs.matching import BLANKS, as_text
from reddbook.inputs.numbers import as_number
from reddbook.inputs.records import Records
from reddbook.inputs.source import Stack
from reddbook.inputs.species import is_recognized
from reddbook.inputs.text import fold
from reddbook.words import quoted

_NAMES = ("species", "river", "run", "reach", "ladder", "site", "gauge", "stratum", "group", "date")
# 2022, X2022, "2022 count", 2022* or 2022-23.
_YEAR = re.compile(
    r"[^\W\d]{0,10}[ _.]?((?:18|19|20)\d\d)(?:[-–/](?:\d\d){1,2})?(?: ?\*|[ _.]?[^\W\d]{0,12})"
)
_NUMBERED = re.compile(r"(\D*?)(\d+(?:\.\d+)?\+?)(\D*)")
_TIME = re.compile(r"\d\d?:\d\d(:\d\d)?( ?[AP]M)?|\d\d?:?\d\d ?- ?\d\d?:?\d\d", re.IGNORECASE)
_LEAP_DAY = re.compile(r"29\W?feb\w*|feb\w*\W{0,2}29|0?2[-/]29|29[-/]0?2|\d{4}-02-29 00:00:00", re.IGNORECASE)
_SUMMARY = re.compile(r"total|cum|avg|average|mean|median|^sum", re.IGNORECASE)
_NO_VALUES = Rule("Rows with nothing in the columns under 'stack:'.")


def _is_year(kind: str) -> bool:
    return fold(kind).endswith("year")


def is_one_of(kind: str, heading: str) -> bool:
    """Whether a heading names a year, a species or whatever else the headings are said to be."""
    if _SUMMARY.search(heading):
        return False
    if _is_year(kind):
        return bool(_YEAR.fullmatch(heading))
    if kind == "month":
        return not heading.isdecimal() and month_number(heading) is not None
    if kind == "species":
        return is_recognized(heading)
    if kind == "date":
        return looks_like_date(heading) or month_and_day(heading, "month-first") is not None
    if kind in _NAMES:
        return kind in fold(heading) and fold(heading) != kind
    return bool(_NUMBERED.fullmatch(heading) or _TIME.fullmatch(heading))


def _without_units(records: Records, kind: str) -> list[str]:
    """The headings. Where every year, say, has the same word under it, such as "(fish)", that is left off."""
    # `also` has a heading's lower part first.
    uppers = {whole: part for part, whole in records.also}
    named = {
        whole: part for whole, part in uppers.items() if is_one_of(kind, part) and not _SUMMARY.search(whole)
    }
    if len({whole.removeprefix(part) for whole, part in named.items()}) > 1:
        return records.headings
    return [named.get(heading, heading) for heading in records.headings]


def stacked_places(records: Records, stack: Stack, read: Collection[str] = ()) -> list[int]:
    """`read` are the headings that have another use."""
    places: list[int] = []
    for name in stack.columns:
        pattern = ".*".join(map(re.escape, name.split("*")))
        found = [
            at
            for at, text in enumerate(records.headings)
            if text and re.fullmatch(pattern, text, re.IGNORECASE)
        ]
        places += found if "*" in name else [records.required(name)]
    if not stack.columns:
        others = set(map(fold, read))
        places = [
            at
            for at, text in enumerate(_without_units(records, stack.headings))
            if fold(records.headings[at]) not in others and is_one_of(stack.headings, text)
        ]
    if not places:
        remedy = f"Its columns are: {', '.join(filter(None, records.headings))}. Under 'stack:', list them as 'columns:'."
        raise InputError(Problem(records.label, f"Has no columns to stack by {stack.headings}.", remedy))
    return list(dict.fromkeys(places))


def _labels(headings: Sequence[str], kind: str) -> list[str]:
    """ "Age 3" and "Age 4" give 3 and 4, but "Reach 3" is a name, and "3 PM" a time."""
    if _is_year(kind):
        return [found[1] if (found := _YEAR.fullmatch(text)) else text for text in headings]
    numbered = [found for text in headings if (found := _NUMBERED.fullmatch(text))]
    words = {fold(found[1] + found[3]) for found in numbered} - {""}
    if kind in _NAMES or len(numbered) < len(headings) or len(words) > 1 or words & {"am", "pm"}:
        return list(headings)
    return [found[2] for found in numbered]


def _own_parts(records: Records, places: list[int], kind: str) -> list[str]:
    """Under a two-row header, the part of each heading that tells it from the others."""
    plain = _without_units(records, kind)
    headings = [plain[at] for at in places]
    parts = [[part for part, whole in records.also if whole == heading] for heading in headings]
    shared = set.intersection(*map(set, parts)) if len(parts) > 1 else set()
    return [
        " ".join(part for part in reversed(own) if part not in shared) or heading
        for own, heading in zip(parts, headings, strict=True)
    ]


def _refuse_twins(records: Records, places: list[int], labels: list[str], kind: str) -> None:
    """ "2022" and "2022 est" would both be read as that year's."""
    for label in labels:
        twins = [records.headings[at] for at, own in zip(places, labels, strict=True) if own == label]
        if len(twins) > 1:
            message = f"{len(twins)} columns are of the {kind} {label}: {quoted(twins)}."
            remedy = "Under 'stack:', list those to read as 'columns:'. If two are headed alike, correct one."
            raise InputError(Problem(records.label, message, remedy))


def stacked(
    records: Records, stack: Stack, read: Collection[str], *, keeps_blanks: bool, keeps_rows: bool
) -> Records:
    """Each row once for each stacked column.

    A blank cell gives no row unless `keeps_blanks`; with `keeps_rows`, a row of nothing but blanks gives one.
    """
    places = stacked_places(records, stack, read)
    names = _own_parts(records, places, stack.headings)
    labels = _labels(names, stack.headings)
    if not stack.columns:
        _refuse_twins(records, places, labels, stack.headings)
    size, count, account = len(records), len(places), records.account
    cells = Column.end_to_end([records.column(at) for at in places]).take(
        np.arange(size * count).reshape(count, size).T.ravel()
    )
    is_blank = cells.matches(lambda cell: as_text(cell).lower() in BLANKS).reshape(size, count)
    is_void = np.asarray(is_blank.all(axis=1))
    if stack.blank == "zero":
        # A day with no entry for any species was more likely not counted.
        is_zero = (cells.is_blank.reshape(size, count) & ~is_void[:, None]).ravel()
        cells = cells.with_value("0", is_zero)
        is_blank &= ~is_zero.reshape(size, count)
        zeroed = records.row_numbers[is_zero.reshape(size, count).any(axis=1)]
        account.cells["Blanks beside another count are zero, as 'stack:' asks."] += zeroed.tolist()
    is_kept = ~is_blank | keeps_blanks
    if _is_year(stack.headings):  # the row for 29 February serves only the leap years
        is_leap_day = records.column(0).matches(lambda cell: _LEAP_DAY.fullmatch(as_text(cell)))
        is_kept &= ~(is_leap_day[:, None] & is_blank)
    if stack.headings == "month" and (day_at := records.position(PARTS["day"])) is not None:
        days = np.array([as_number(cell) or 0 for cell in records.column(day_at)])
        lengths = [monthrange(2001, month_number(name) or 1)[1] for name in names]
        is_kept &= ~((days[:, None] > lengths) & is_blank)
    if keeps_rows:
        is_kept[is_void, 0] = True
    account.place(_NO_VALUES, records.row_numbers[~is_kept.any(axis=1)])
    rows, columns = np.nonzero(is_kept)
    others = [at for at in range(len(records.headings)) if at not in places]
    # The made columns take the place of any that the file has under their names.
    others = [
        at for at in others if fold(records.headings[at]) not in (fold(stack.headings), fold(stack.cells))
    ]
    kept = replace(
        records,
        headings=[records.headings[at] for at in others],
        rows=Rows(map(records.column, others), size),
    )
    origins = Column.of([records.headings[at] for at in places])
    account.read["stack"] = origins.values
    made = [Column.of(labels).take(columns), cells.take(is_kept.ravel())]
    long = kept.take(rows).beside([stack.headings, stack.cells], made)
    return replace(long, stacked=(stack.headings, stack.cells), origins=origins.take(columns))
