"""Which of a file's columns each field is read from."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reddbook.errors import InputError, Problem
from reddbook.inputs.account import TOLERATED, Account
from reddbook.inputs.cell_store import Column
from reddbook.inputs.date_parts import PARTS
from reddbook.inputs.records import Records
from reddbook.inputs.schema import DATES, Field
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold
from reddbook.words import as_yaml, quoted

# A field, and what a heading says when it holds something else.
_CONTRARY = {
    "year": ("brood|cohort", "the year of return"),
    "run_year": ("brood|cohort", "the year of return"),
    "brood_year": ("return|^run|escapement", "the brood year"),
    "upstream": ("^down", "the fish going upstream"),
    "downstream": ("^up", "the fish going downstream"),
    "standard_error": ("^var|^cv|percent", "a standard error"),
    "fork_length": ("^mef|^metf|mideye|^poh|postorbit|totallength|^tl", "a fork length"),
}
_CUMULATIVE = re.compile(r"cumul|^cum|cum$|todate|runningtotal|^ytd")


def headings(field: Field, source: Source) -> list[str]:
    """Those that the field may have in the file, the preferred one first."""
    own = [field.name, *field.aliases]
    if (
        field.name == "year"
    ):  # a column that the author has called the brood year is not also the year of return
        own = [name for name in own if fold(name) not in map(fold, source.columns.get("brood_year", []))]
    if field.type == "proportion":
        own += [
            text
            for name in own
            for word in ("percent", "pct")
            for text in (f"{name} {word}", f"{word} {name}")
        ]
    return source.combine.get(field.name) or source.columns.get(field.name, own)


def expected_headings(fields: Sequence[Field], source: Source) -> list[str]:
    """All by which the header row may be known."""
    names = [name for field in fields for name in headings(field, source)]
    if any(field.type in DATES for field in fields):
        names += [name for part in PARTS for name in source.columns.get(part, [part])]
    return [*names, *(source.stack.columns if source.stack else ()), *source.fill_down]


def positions(records: Records, field: Field, source: Source) -> list[int]:
    """One, unless the field is to be combined from several. Empty where the file lacks it."""
    if field.name in source.combine:
        return [records.required(name) for name in source.combine[field.name]]
    at = records.position(headings(field, source), is_ours=field.name not in source.columns)
    if at is None:
        return []
    _compare_with_rivals(records, field, source, at)
    _check_heading(records, field, records.headings[at], source)
    return [at]


def subtracted(records: Records, field: Field, source: Source) -> list[str]:
    """The headings that `combine:` lists with a minus sign."""
    names = [name for name in source.combine.get(field.name, []) if name.startswith("-")]
    return [heading for name in names if (heading := records.headings[records.required(name)]) != name]


def _compare_with_rivals(records: Records, field: Field, source: Source, at: int) -> None:
    """A list under `columns:` gives the spellings of one column, so no file should have two of them."""
    names = {fold(name) for name in headings(field, source)}
    for other, heading in enumerate(records.headings):
        if other == at or fold(heading) not in names:
            continue
        pair = [records.headings[at], heading]
        remedy = f"Name just the one to read, as in 'columns: {{{field.name}: {as_yaml(pair[0])}}}'"
        ours, theirs = records.column(at), records.column(other)
        differs = ~theirs.is_blank & ~theirs.same_as(ours)
        if differs.any() and field.name in source.columns and field.adds:
            remedy += (
                f"; or add them together with 'combine: {{{field.name}: [{', '.join(map(as_yaml, pair))}]}}'."
            )
            message = (
                f"Has both '{pair[0]}' and '{pair[1]}', which 'columns:' lists as spellings of one column."
            )
            raise InputError(
                Problem(records.label, message, remedy, int(records.row_numbers[differs][0]), heading)
            )
        lost = records.row_numbers[differs & ours.is_blank]
        if len(lost) > TOLERATED * len(records):
            records.account.doubt(
                "unread-column",
                f"Both {quoted(pair)} could hold the {field.name.replace('_', ' ')}, and only the first is read.",
                f"{remedy}, or move the entries into one column.",
                detail=f"{len(lost):,} rows are filled in only under '{heading}'",
                rows=lost,
                column=heading,
            )


def _check_heading(records: Records, field: Field, heading: str, source: Source) -> None:
    if fold(heading) in map(fold, (field.name, *field.aliases)):
        return
    pattern, meaning = _CONTRARY.get(field.name, ("", ""))
    if pattern and re.search(pattern, fold(heading)):
        message = f"The column '{heading}' is read as {meaning}, which is not what its heading says."
        records.account.doubt("columns-disagree", message, "Correct 'columns:', or the column.")
    if field.adds and _CUMULATIVE.search(fold(heading)) and not source.running_total:
        message = f"By its heading '{heading}' is a running total, but its rows are added up."
        records.account.doubt("running-total", message, "Under 'columns:', name the count of each period.")


def is_contrary(name: str, heading: str) -> bool:
    """Whether a heading must not be offered for a field, as a brood year must not for a year."""
    return name in _CONTRARY and bool(re.search(_CONTRARY[name][0], fold(heading)))


def summed(
    parts: dict[str, pd.Series], rows: Sequence[int] | NDArray[np.int64], account: Account
) -> pd.Series:
    """Columns of counts, by heading, added up. A blank beside a count is zero, unless it was declared missing."""
    table = pd.DataFrame(parts).astype(float)
    total, numbers = table.sum(axis=1, min_count=1), pd.Series(rows, table.index)
    for heading in table:
        total = total.mask(numbers.isin(account.blanked.get(heading, ())))
    # The lesser columns are often left blank for none, even by crews that write a zero in the main one.
    main = table.abs().sum().idxmax()
    is_doubtful = table[main].isna() & total.notna()
    if (table[main] == 0).any() and is_doubtful.any():
        account.doubt(
            "blank-counts",
            f"A blank under '{main}' beside another count is taken as zero, though other rows write 0 there.",
            "If it was zero, enter 0. If it was not counted, blank the row's other counts too.",
            rows=numbers[is_doubtful],
        )
    return total


def joined_text(parts: Iterable[pd.Series], field: Field) -> pd.Series:
    """A tag's colour with no number beside it is no tag."""
    together = Column.side_by_side([Column.of(part.fillna("").tolist()) for part in parts])

    def one(texts: tuple[str, ...]) -> str | None:
        text = "-".join(filter(None, texts))
        return text if text and (field.type != "tag" or all(texts) or re.search(r"\d", text)) else None

    return pd.Series(list(together.mapped(one)), dtype="str")
