"""What the entries of a column mean, where the reader would not know or would misread them."""

import re
from collections import Counter
from typing import Any

import numpy as np

from reddbook.drafting.clues import NOT_COUNTED, UNKNOWN, clue_of
from reddbook.drafting.document import Guess, Question
from reddbook.drafting.matching import code_words, ordinary_meaning, yes_and_no
from reddbook.drafting.tables import Candidate
from reddbook.inputs.cells import read_one
from reddbook.inputs.matching import code_key, marks
from reddbook.inputs.schema import NUMERIC, Field
from reddbook.words import plural

_SLIP = 0.01  # of a column's entries
_MOST_ASKED = 12


def _rows(count: int) -> str:
    return f"{count:,} {plural(count, 'row')}"


def _entries(columns: list[Candidate]) -> dict[str, tuple[int, Candidate]]:
    """Each entry in its commonest spelling, with its number of rows and a column that has it."""
    spellings: dict[tuple[str, str], Counter[str]] = {}
    holders: dict[tuple[str, str], Candidate] = {}
    for column in columns:
        for text, count in column.values.items():
            key = code_key(text), marks(text)
            spellings.setdefault(key, Counter())[text] += count
            holders.setdefault(key, column)
    return {own.most_common(1)[0][0]: (own.total(), holders[key]) for key, own in spellings.items()}


def _of_codes(field: Field, columns: list[Candidate], *, describes: bool) -> dict[str, Any]:
    entries, found = _entries(columns), dict[str, Any]()
    total = sum(count for count, _ in entries.values())
    for text, (count, column) in entries.items():
        meaning, as_read = ordinary_meaning(text, field, column), read_one(text, field)
        is_two_way = bool(clue_of(field.name).yes_no) and code_words(text) in ("y", "n", "yes", "no")
        if meaning is not None and (meaning in field.codes or not meaning):
            if meaning != as_read:
                found[text] = Guess(
                    meaning or None, ", ".join(filter(None, [column.labels.get(text), _rows(count)]))
                )
        elif as_read is not None and not is_two_way and not column.labels:
            continue
        elif field.name == "direction" and len(text.split()) > 2:
            found[text] = Guess(None, "a note, and no fish")
        elif describes and count <= max(_SLIP * total, 1 if total > 30 else 0):
            found[text] = Guess(None, f"{_rows(count)} of {total:,}, taken as a slip and left blank")
        else:
            choices = [True, False] if field.type == "boolean" else list(field.codes)
            asked = f"What does '{column.labels.get(text, text)}' mean under '{column.heading}'? "
            asked += f"It is in {_rows(count)}, and the column has {column.samples}."
            found[text] = Question(
                asked, [*choices, None] if field.blank else choices, choices[0], optional=describes
            )
    is_ticked = bool(entries) and all(
        code_words(text) in ("x", "y", "yes", "1") and not column.labels
        for text, (_, column) in entries.items()
    )
    if (
        is_ticked
        and field.name != "clipped"
        and (pair := yes_and_no(field.name, columns[0]))
        and not all(each.is_filled.all() for each in columns)
    ):
        asked = f"Only ticks stand under '{columns[0].heading}'. What does a blank mean?"
        found[""] = (
            Question(asked, [pair[1], None], None, optional=True)
            if describes
            else Guess(pair[1], "a row with no tick")
        )
    return found


def _of_numbers(field: Field, columns: list[Candidate], *, describes: bool) -> dict[str, Any]:
    entries, found = _entries(columns), dict[str, Any]()
    total = sum(count for count, _ in entries.values())
    for text, (count, column) in entries.items():
        words, number = code_words(text), column.number(text)
        is_no_length = field.type == "length" and (
            number <= 0 or (number in (999, 9999) and number > 2 * np.nanmedian(column.numbers))
        )
        if number == number and not is_no_length and not re.fullmatch(r"-9{2,}", text):
            continue
        if meaning := ordinary_meaning(text, field, column):
            found[text] = Guess(meaning, _rows(count))
        elif field.blank and (is_no_length or re.fullmatch(f"{NOT_COUNTED}|{UNKNOWN}", words)):
            found[text] = Guess(None, f"{_rows(count)}, taken as no data")
        elif describes and count <= max(5 * _SLIP * total, 1):
            found[text] = Guess(None, f"{_rows(count)} of {total:,}, not a number, so left blank")
        elif "age" not in field.name.split("_") and "year" not in field.name:
            no_data = " Leave it empty for no data." if field.blank else ""
            asked = f"What number is '{text}' under '{column.heading}'? It is in {_rows(count)}.{no_data}"
            found[text] = Question(asked, (), None if field.blank else 1, optional=describes)
    return found


def meanings(field: Field, columns: list[Candidate], *, describes: bool) -> dict[str, Any] | None:
    """The entries for `codes:`. None where a column that only describes the fish would take too many questions."""
    found = {}
    if field.type in ("code", "boolean"):
        found = _of_codes(field, columns, describes=describes)
    elif field.type == "text":
        found = {text: name for column in columns for text, name in column.labels.items()}
    elif field.type in NUMERIC:
        found = _of_numbers(field, columns, describes=describes)
    is_many = sum(isinstance(each, Question) for each in found.values()) > _MOST_ASKED
    return None if is_many and describes else found
