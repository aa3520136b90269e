"""Lists of scales with a column for each reader, and one for the age that they agreed on."""

import re

import numpy as np

from reddbook.drafting.column_sets import headings, shown
from reddbook.drafting.document import Question
from reddbook.drafting.matching import Reading
from reddbook.drafting.others.reshaping import take
from reddbook.drafting.tables import Candidate, Table
from reddbook.inputs.age_notations import could_be_an_age

_AGREED = r"^((scale|age|read\w*) )*(consensus|final|agreed|resolved|accepted|reconciled)( (scale|age|read\w*|call))*$"
_NTH = r"(\d|[abc]|[123] ?(st|nd|rd)|first|second|third)"
_READER = (
    rf"\b(reader|ager)\b|^(scale )?((age|r|read|reading) )+{_NTH}( age)?$|^{_NTH} (read|reading)( age)?$"
)
_NOT_AN_AGE = r"\b(id|no|code|initials|name|confidence|quality|readability|err\w*)\b"


def _holds_ages(column: Candidate) -> bool:
    return column.share(could_be_an_age) > 0.5 and not column.is_headed(_NOT_AN_AGE)


def _columns(table: Table) -> tuple[list[Candidate], list[Candidate]]:
    """Those of agreed ages, and those of single readers."""
    ages = list(filter(_holds_ages, table.own))
    agreed = [each for each in ages if each.is_headed(_AGREED)]
    return agreed, [each for each in ages if each.is_headed(_READER) and each not in agreed]


def _is_titled_ages(table: Table) -> bool:
    return bool(re.search(r"\b(ages?|aged|age?ing)\b", f"{table.words} {table.title_text.lower()}"))


def _doubt(reading: Reading, agreed: Candidate, readers: list[Candidate]) -> str:
    """Why the agreed age may not be the one to read."""
    first, *others = readers
    is_alike = np.all([first.numbers == each.numbers for each in (first, *others)], axis=0)
    if lost := int((is_alike & (first.numbers > 0) & ~agreed.is_filled).sum()):
        return (
            f" '{agreed.heading}' is blank for {lost:,} of the scales on which no readers differ. To count those "
            "with it, fill it in for them."
        )
    if "known_age" in reading.columns and not agreed.is_headed("consensus|agreed"):
        return f" '{agreed.heading}' will not do if it was corrected from the tags."
    return ""


def _unnamed(reading: Reading) -> list[Candidate]:
    """A list of fish that is titled as ages may have them under any heading, such as a reader's initials."""
    if not (_is_titled_ages(reading.table) and reading.one("fork_length")):
        return []
    columns = [each for each in reading.unused if _holds_ages(each) and not each.is_serial]
    return [each for each in columns if np.nanmedian(each.numbers) < 9 and len(each.values) > 1]


def has_ages(reading: Reading) -> bool:
    return any(_columns(reading.table)) or bool(_unnamed(reading))


def _ask_about_unnamed(reading: Reading) -> None:
    if columns := _unnamed(reading):
        take(reading, "read_age", columns[0])
        reading.ask_use(f"Are the ages that were read from scales in this table? {shown(columns)}.")
        if len(columns) > 1:
            _ask_which(reading, columns)


def _ask_which(reading: Reading, columns: list[Candidate], doubt: str = "") -> None:
    text = f"Which column holds the age that was read from the scale? {shown(columns)}.{doubt}"
    reading.doubts["read_age"] = Question(text, headings(columns), columns[0].heading)
    reading.used += columns


def settle(reading: Reading) -> None:
    agreed, readers = _columns(reading.table)
    chosen, asked = reading.columns.get("read_age", []), reading.doubts.get("read_age")
    chosen = [
        each for each in reading.table.own if each in chosen or (asked and each.heading in asked.choices)
    ]
    if not agreed and (chosen or not readers):
        if not chosen and not reading.one("ocean_age"):
            _ask_about_unnamed(reading)
        return
    columns = list(dict.fromkeys([*agreed, *chosen, *readers]))
    take(reading, "read_age", columns[0])
    doubt = _doubt(reading, agreed[0], readers) if agreed and readers else ""
    if len(columns) == 1:
        is_plain = columns[0].is_headed(r"\bage\b") or (agreed and _is_titled_ages(reading.table))
        if not is_plain:
            reading.ask_use(f"Does '{columns[0].heading}' hold the ages that were read from scales?")
    elif len(agreed) == 1 and len(columns) == 1 + len(readers) and not doubt:
        reading.remarks["read_age"] = f"the readers' agreed age: {agreed[0].samples}"
        reading.used += readers
    else:
        _ask_which(reading, columns, doubt)
