"""A tally of untagged carcasses with a column for each date or week."""

import re

from reddbook.drafting.carcass.tallies import CHOPS, add_up, amounts_among, of_untagged
from reddbook.drafting.column_sets import headings, row_sums
from reddbook.drafting.document import Guess, Question
from reddbook.drafting.general import fields_of
from reddbook.drafting.matching import Reading, read_as
from reddbook.drafting.tables import Candidate, Table
from reddbook.inputs.account import HEADINGS
from reddbook.inputs.cell_store import Column
from reddbook.inputs.stacking import is_one_of
from reddbook.inputs.unread import words_of
from reddbook.kinds.carcass.schemas import SCHEMAS

_FEWEST_SURVEYS = 3


def _rows(labels: Candidate, surveys: list[Candidate]) -> list[Candidate]:
    """The rows of each label, as if they were a column."""
    return [
        Candidate(
            label,
            Column.of(
                [cell for each in surveys for cell in each.cells.take(labels.texts.is_one_of([label]))]
            ),
            labels.decimal,
        )
        for label in labels.values
    ]


def _choose_rows(reading: Reading, labels: Candidate, *, is_named: bool) -> bool:
    """Says whether any row counts untagged carcasses."""
    rows = _rows(labels, reading.used)
    free = amounts_among([each for each in rows if each.values])
    parts = of_untagged(free, is_named=is_named)
    if not parts or not (is_named or any(each.is_headed(CHOPS) for each in parts)):
        return False
    if not add_up(parts):
        sums = "; ".join(f"'{each.heading}' sums to {row_sums([each]).sum():,.0f}" for each in parts)
        choices = [headings(parts), *([each.heading] for each in parts)]
        text = f"Which rows add up to the untagged carcasses? {sums}."
        reading.set("only", labels.heading, Question(text, choices, choices[0]))
    elif len(parts) < len([each for each in rows if each.values]):
        reading.set("only", labels.heading, headings(parts))
    return True


def as_chops_across(table: Table) -> Reading | None:
    dates = [each for each in table.own if is_one_of("date", each.heading)]
    weeks = [each for each in table.own if re.fullmatch(r"(week|wk|period|survey) \d\d?", each.words)]
    surveys = dates or weeks
    if len(surveys) < _FEWEST_SURVEYS or not all(each.is_whole or not each.values for each in surveys):
        return None
    fields = fields_of(SCHEMAS["bulk_chops"])
    reading = read_as(
        table,
        "bulk_chops",
        [each for each in fields if each.name not in ("date", "period", "count")],
        surveys,
    )
    reading.used, reading.schema_fields = surveys, fields
    labels = [each for each in reading.unused if each.values and each.numeric_share < 0.5]
    is_named = bool(re.search(CHOPS, " ".join([table.words, words_of(table.title_text), table.own[0].words])))
    if len(labels) > 1 or not (_choose_rows(reading, labels[0], is_named=is_named) if labels else is_named):
        return None
    stack = {"headings": "date" if dates else "period", "cells": "count"}
    if weeks and not dates:
        stack["columns"] = re.sub(r"\d+", "*", weeks[0].heading)
    reading.settings["stack"] = Guess(stack, f"a column for each of {len(surveys)} surveys")
    rows = sorted(row for row, rule in table.grid.account.placed.items() if rule == HEADINGS)
    reading.settings["header_row"] = rows if len(rows) > 1 else rows[0]
    return reading
