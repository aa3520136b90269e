"""Telling escapeMR's files by their shapes, since their headings vary from crew to crew."""

import re

import numpy as np

from reddbook.drafting.document import Question
from reddbook.drafting.matching import Reading
from reddbook.drafting.tables import Table
from reddbook.inputs.matching import as_text
from reddbook.inputs.numbers import as_number


def _periods(table: Table) -> int:
    """Of a table of capture histories, or else zero."""
    codes = table.own[1:]
    is_history = len(codes) >= 3 and all(
        set(np.unique(each.numbers)) <= {0, 1, 2} or set(each.values) <= {"0", "1", "2"} for each in codes
    )
    return (
        len(codes)
        if is_history
        and table.size > 3
        and len(table.own[0].values) > table.size / 2 > 0
        and table.own[0].date_share < 0.5
        else 0
    )


def _lone_row(table: Table) -> tuple[list[float], bool] | None:
    """The values of a table with one row and a column a period, and whether an id stands before them."""
    rows = [row for row in table.grid.cells[:10] if sum(cell != "" for cell in row) > 1]
    if len(rows) != 2 or len(table.grid.cells) > 10:
        return None
    pairs = [
        (as_text(heading), cell) for heading, cell in zip(*rows, strict=True) if heading != "" or cell != ""
    ]
    has_id = not re.search(r"\d", pairs[0][0])
    values = [
        number
        for heading, cell in pairs[has_id:]
        if re.search(r"\d", heading) and (number := as_number(cell)) is not None
    ]
    return (values, has_id) if len(values) == len(pairs) - has_id > 1 else None


def _by_period(table: Table, values: list[float], periods: set[int], *, has_id: bool) -> list[Reading]:
    named = {"chops": "chop", "subsampling": "sub ?sampl", "intervals": r"interval|\bgaps?\b"}
    names = [name for name, pattern in named.items() if table.is_named(pattern)]
    if len(names) != 1:
        is_small = min(values) >= 1 and max(values) <= 10
        names = (
            ["intervals"]
            if len(values) not in periods
            else ["chops", "subsampling"]
            if is_small and not has_id
            else ["chops"]
        )
    readings = [Reading(table, name) for name in names]
    shown = ", ".join(f"{value:g}" for value in values[:6])
    for reading in readings if len(readings) > 1 else ():
        text = f"Is this row ({shown}, ...) the {reading.input} of each period?"
        reading.settings["use"] = Question(text, [True, False], reading is readings[0])
    return readings


def escapemr_readings(tables: list[Table]) -> list[Reading]:
    histories = [table for table in tables if _periods(table)]
    readings = [Reading(table, "capture_histories") for table in histories]
    periods = set(map(_periods, histories))
    tags = {tag.lstrip("0") for table in histories for tag in table.own[0].values}
    for table in (table for table in tables if histories and table not in histories):
        if (row := _lone_row(table)) and {len(row[0]), len(row[0]) + 1} & periods:
            readings += _by_period(table, row[0], periods, has_id=row[1])
        elif len(table.own) == 3 and any(
            each.share(lambda tag: tag.lstrip("0") in tags) > 0.8 and len(each.values) > table.size / 2
            for each in table.own
        ):
            readings.append(Reading(table, "covariates", optional=True))
    return readings
