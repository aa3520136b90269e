"""Which of a station's rows are fish that passed, where a column sorts them into totals, stages or fates."""

import re

import numpy as np
import pandas as pd

from reddbook.drafting.document import Guess, Question, plain
from reddbook.drafting.matching import Reading, code_words
from reddbook.drafting.tables import Candidate
from reddbook.inputs.schema import Field
from reddbook.kinds.weir.class_columns import SPLITS, is_plain

_TOTALS = r"(all|total|totals|combined|sum|both)( \w+)?"
_NOT_ADULTS = r"smolts?|juveniles?|juv|fry|parr|kelts?|morts?|mortalit\w+|dead|carcass(es)?"
_PASSED = (
    r"(pass(ed)?|released?|rel|put)?( ?(up|upstream|above|us))?( of)?( (the )?(weir|trap|dam))?|alive|live"
)
_FATES = r"\b(disposition|disp|fate|action|destination|outcome|release (site|location))\b"
_SUBTOTAL = r"(stat )?(week|wk) ?\d+.*|\w+ (sub ?)?totals?"
_MOST_SORTS = 12


def repeats(reading: Reading) -> float:
    """The share of rows whose time, place and species an earlier row has."""
    names = ("river", "run", "ladder", "time", "minute", "species")
    keys: list[np.ndarray] = [
        each.texts.codes
        for each in (*(reading.columns[name][0] for name in names if name in reading.columns), *reading.used)
    ]
    keys += [each.order for each in reading.columns.get("date", [])]
    return float(pd.DataFrame(dict(enumerate(keys))).duplicated().mean()) if keys else 0.0


def _with(column: Candidate, pattern: str) -> list[str]:
    return [
        text for text in column.values if re.fullmatch(pattern, code_words(column.labels.get(text, text)))
    ]


def _skip_subtotals(reading: Reading) -> None:
    """Rows with a name in place of a date, such as "Week 3", where their fish are those of the days above."""
    if not (date := reading.one("date")) or not (names := _with(date, _SUBTOTAL)):
        return
    is_named = date.texts.is_one_of(names)
    is_above = ~is_named & date.is_filled & (np.arange(len(is_named)) < np.flatnonzero(is_named)[-1])
    if any(
        0 < np.nansum(each.numbers[is_named]) == np.nansum(each.numbers[is_above])
        for each in reading.table.own
    ):
        reading.set("skip", date.heading, Guess(names, "totals of the rows above them"))


def read_also(reading: Reading, field: Field, *columns: Candidate) -> None:
    """For a field that is not looked for by its name."""
    reading.schema_fields = [*reading.schema_fields, field]
    reading.columns[field.name] = list(columns)


def _read_classes(reading: Reading) -> None:
    """The rows that are skipped, such as smolts, do not keep a column from telling adults from jacks."""
    for split in (each for each in SPLITS if each.field not in reading.columns):
        for column in (each for each in reading.unused if each.numeric_share < 0.5 and not each.labels):
            skipped = plain(reading.settings.get("skip", {})).get(column.heading) or []
            if is_plain(split, column.heading, [text for text in column.values if text not in skipped]):
                read_also(reading, split.column, column)
                break


def _skip_others(reading: Reading) -> None:
    columns = [
        *reading.unused,
        *(reading.columns[name][0] for name in ("species", "ladder") if name in reading.columns),
    ]
    for column in (
        each
        for each in columns
        if 1 < len(each.values) <= _MOST_SORTS and (each.labels or each.numeric_share < 0.5)
    ):
        if column.is_headed(r"\b(comments?|notes?|remarks?)\b"):
            continue
        totals, young = _with(column, _TOTALS), _with(column, _NOT_ADULTS)
        others = [text for text in column.values if text not in totals + young + _with(column, _PASSED)]
        if column.is_headed(_FATES) and others:
            text = f"Which entries under '{column.heading}' ({column.samples}) are not to count as fish that passed?"
            choices = [totals + young + others, totals + young]
            reading.set(
                "skip",
                column.heading,
                Question(f"{text} List them, as in [{others[0]}], or write [] for none.", (), choices[0]),
            )
        elif totals + young and len(totals + young) < len(column.values):
            reading.set(
                "skip",
                column.heading,
                Guess(
                    totals + young, "totals of other rows" if totals else "not adults on their way to spawn"
                ),
            )


def settle_rows(reading: Reading) -> None:
    _skip_subtotals(reading)
    _skip_others(reading)
    _read_classes(reading)
