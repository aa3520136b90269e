"""Rows of averages, goals and the like among a table's years."""

import re

import numpy as np

from reddbook.drafting.document import Guess
from reddbook.drafting.tables import Candidate, Table

NOT_OBSERVED = (
    r"\b(goals?|targets?|objectives?|forecasts?|fcst|proj|projected|projection|predicted|pre-?season)\b"
)
_STATISTIC = r"(?<![a-z])(averages?|avg|ave|(geo)?means?|medians?|min|minimum|max|maximum|totals?|sd|cv|st(d|andard)? ?dev\w*)\b"
_YEAR = r"\[?(18|19|20)\d\d"


def _is_summary(text: str) -> bool:
    """ "2019 (minimum)" is not: it is that year's own count, and a low one."""
    text = text.lower()
    is_of_one_year = re.match(_YEAR + r"(?!\d|'?s\b| ?([-–—/]|to\b))", text)
    return bool(re.search(NOT_OBSERVED, text) or (re.search(_STATISTIC, text) and not is_of_one_year))


def _holds_years(column: Candidate) -> bool:
    years = column.share(lambda text: re.fullmatch(_YEAR + r"[\]*]?", text))
    return years > 0 and years + column.share(_is_summary) > 0.8


def set_aside(table: Table) -> dict[str, Guess]:
    """Takes them out of the table, so that no guess rests on them, and returns the `skip:` that does the same."""
    year = next(filter(_holds_years, table.own), None)
    if not year or table.records is None:
        return {}
    skips, is_kept = {}, np.ones(table.size, bool)
    for column in table.own[: table.own.index(year) + 2]:
        labels = [
            text
            for text in filter(_is_summary, column.values)
            if column is year or not year.is_filled[column.texts.is_one_of([text])].any()
        ]
        if labels:
            skips[column.heading] = Guess(labels, "summaries or goals, and no year's own numbers")
            is_kept &= ~column.texts.is_one_of(labels)
    if skips:
        table.records = table.records.where(is_kept)
        table.columns = [_with_rows(each, np.flatnonzero(is_kept)) for each in table.columns]
    return skips


def _with_rows(column: Candidate, rows: np.ndarray) -> Candidate:
    kept = Candidate(column.heading, column.cells.take(rows), column.decimal, column.via)
    if column.labels:
        kept.label(column.labels)
    return kept
