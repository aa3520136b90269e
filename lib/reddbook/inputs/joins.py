"""`join:`, which gives each detail row the columns of its row in a header table."""

import re
from dataclasses import replace

import numpy as np

from reddbook.errors import InputError, Problem
from reddbook.inputs.account import Rule
from reddbook.inputs.cell_store import Column
from reddbook.inputs.matching import as_text, code_key
from reddbook.inputs.numbers import is_number
from reddbook.inputs.records import Records
from reddbook.inputs.text import fold
from reddbook.words import as_yaml, quoted

_BETWEEN_DIGITS = re.compile(r"(?<=\d)[\W_]+(?=\d)")
_JOINED = Rule("", "used")
_NOT_JOINED = Rule("No row of the table that it is joined to has this id.")


def id_key(cell: object) -> str:
    """Without case, punctuation or leading zeros. But 1-12 is not 11-2."""
    text = as_text(cell)
    parts = [text] if text.isalnum() or is_number(text) else _BETWEEN_DIGITS.split(text)
    return "-".join(key.lstrip("0") or "0" if key.isdecimal() else key for key in map(code_key, parts))


def _keys(records: Records, headings: list[str]) -> Column:
    return Column.side_by_side([records.column(records.required(name)).mapped(id_key) for name in headings])


def _written(records: Records, headings: list[str], at: int) -> str:
    return ", ".join(as_text(records.column(records.required(name))[at]) for name in headings)


def _refuse_repeats(header: Records, on: list[str], firsts: np.ndarray, extra: list[int]) -> None:
    """`firsts` has, for each row, the first with its id."""
    differs = np.zeros(len(header), bool)
    for codes in (header.column(at).codes for at in extra):
        differs |= codes != codes[firsts]
    problems = [
        Problem(
            header.label,
            f"'{_written(header, on, at)}' is used twice.",
            "Give each row its own id.",
            int(header.numbers[at]),
            on[0],
        )
        for at in np.flatnonzero(differs).tolist()
    ]
    if problems:
        raise InputError(*problems)


def _without_orphans(
    detail: Records, header: Records, on: list[str], found: np.ndarray, notices: list[Problem]
) -> Records:
    orphans = detail.where(~found)
    ids = list(dict.fromkeys(_written(orphans, on, at) for at in range(min(len(orphans), 200))))
    if not found.any():
        message = f"None of its ids, such as '{ids[0]}', is in {header.label}."
        raise InputError(
            Problem(detail.label, message, "Correct 'join: on:'.", int(detail.numbers[0]), on[0])
        )
    rule = Rule(f"Left out, as {header.label} has no row with its id.")
    notices += [Problem(detail.label, rule.text, row=row) for row in orphans.row_numbers.tolist()]
    detail.account.place(rule, orphans.numbers)
    detail.account.skipped.append(orphans)
    detail.account.doubt(
        "records-left-out",
        f"Rows whose id is not in {header.label} are left out.",
        f"Add the id there, or correct it. If the rows are not to count, write 'skip: {{{as_yaml(on[0])}: {as_yaml(ids[0])}}}'.",
        detail=f"they have {quoted(ids)}",
        rows=orphans.numbers,
    )
    return detail.where(found)


def joined(detail: Records, header: Records, on: dict[str, str], notices: list[Problem]) -> Records:
    """`on` has the header table's name for each of the detail table's id columns."""
    ours, theirs = _keys(detail, list(on)), _keys(header, list(on.values()))
    # Where both tables have a column, the detail's stands, unless it is empty.
    taken = {fold(name) for at, name in enumerate(detail.headings) if not detail.column(at).is_empty}
    taken |= {fold(name) for name in on.values()}
    extra = [at for at, heading in enumerate(header.headings) if fold(heading) not in taken]
    firsts = np.unique(theirs.codes, return_index=True)[1]
    _refuse_repeats(header, list(on.values()), firsts[theirs.codes], extra)
    places = dict(zip(theirs.values, firsts.tolist(), strict=True))
    index = np.array([places.get(key, -1) for key in ours.values], dtype=np.intp)[ours.codes]
    if (index < 0).any():
        detail, index = _without_orphans(detail, header, list(on), index >= 0, notices), index[index >= 0]
    is_wanted = theirs.matches(set(ours.values).__contains__)
    header.account.place(_JOINED, header.row_numbers[is_wanted])
    header.account.place(_NOT_JOINED, header.row_numbers[~is_wanted])
    detail = detail.beside(
        [header.headings[at] for at in extra], [header.column(at).take(index) for at in extra]
    )
    return replace(detail, also=[*detail.also, *header.also])
