"""What to say of the cells that cannot be read."""

import json
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reddbook.errors import Problem
from reddbook.inputs.cell_store import Column
from reddbook.inputs.matching import as_text
from reddbook.inputs.schema import NUMERIC, Field
from reddbook.words import as_yaml, row_list

_ONE_SETTING = re.compile(r"[Ss]et '(?:date_order|decimal|share_unit):")
FORMULA_ERRORS = {
    "#DIV/0!",
    "#REF!",
    "#VALUE!",
    "#NAME?",
    "#NUM!",
    "#NULL!",
    "#DATE!",
    "#MULTIVALUE!",
    "#BINARY!",
}


def _says_more(text: str, field: Field) -> bool:
    is_european_age = "age" in field.name.split("_") and re.fullmatch(r"\d\.\d", text)
    return bool(is_european_age or re.fullmatch(r"\d+ ?\+|[<>~] ?\d+", text))


def fault(cell: Any, error: ValueError, field: Field) -> str:
    """What is wrong with a cell, and what to do. HEADING stands for that of its column."""
    text = as_text(cell)
    if text in FORMULA_ERRORS:
        error = ValueError("is the error of a formula. Mend the formula, or list it under 'missing:'.")
    # An entry such as 4+ or 1.3 says something, and to blank it would lose those fish.
    if field.type in NUMERIC and _says_more(text, field):
        example = f"codes: {{{field.name}: {{{json.dumps(text)}: NUMBER}}}}"
        return f"'{text}' is not a plain number. Say what it means with '{example}'."
    remedy = f"list the value under 'missing: {{{field.name}: {as_yaml(text)}}}'"
    if not field.blank:  # to blank the cell would only bring another error
        remedy = f"skip such rows with 'skip: {{HEADING: {as_yaml(text)}}}'"
    return f"'{text}' " + re.sub(r"list (it|the value) under 'missing:'", lambda _: remedy, str(error))


def no_value(cell: Any, field: Field, cells: Column) -> str:
    zero = (
        " (with 0 for a count of none)"
        if (field.type in NUMERIC and field.adds) or field.type == "count"
        else ""
    )
    remedy = f"Fill it in{zero}, or skip such rows with 'skip: {{HEADING: {as_yaml(as_text(cell))}}}'."
    if cell == "" and not field.adds and cells[0] != "" and cells.is_blank.mean() > 0.2:
        remedy = f"If a blank means the same as above, add 'fill_down: [HEADING]'. Otherwise f{remedy[1:]}"
    return f"Has no value. {remedy}"


def problems_of(
    faults: dict[Any, str], cells: Column, rows: NDArray[np.int64], origins: Column
) -> list[Problem]:
    """One for each bad value under each heading, or for all that one setting would mend."""
    bad = np.flatnonzero(cells.matches(faults.__contains__))
    found: dict[tuple[str, str], tuple[str, list[int]]] = {}
    for cell, heading, row in zip(cells.take(bad), origins.take(bad), rows[bad].tolist(), strict=True):
        kind = next(filter(None, _ONE_SETTING.findall(faults[cell])), faults[cell])
        found.setdefault((heading, kind), (faults[cell], []))[1].append(row)
    problems = []
    for (heading, _), (message, numbers) in found.items():
        more = f" It is in {len(set(numbers)):,} rows: {row_list(numbers)}." if len(set(numbers)) > 1 else ""
        problems.append(
            Problem("", message.replace("HEADING", as_yaml(heading)) + more, "", numbers[0], heading)
        )
    return problems
