"""Tables with a column for each year. One with a row for each age is judged as if it were turned on its side."""

import re
from dataclasses import dataclass, replace
from typing import Any

from reddbook.drafting.column_sets import headings, named, shown
from reddbook.drafting.document import Guess, Question, plain
from reddbook.drafting.matching import Reading, read_as
from reddbook.drafting.others.by_age import age_in
from reddbook.drafting.others.reshaping import leave_to_reader
from reddbook.drafting.others.rivals import are_gears
from reddbook.drafting.others.summary_rows import NOT_OBSERVED
from reddbook.drafting.tables import Candidate, Table
from reddbook.errors import InputError, Problem
from reddbook.inputs.cell_store import Column
from reddbook.inputs.matching import as_text
from reddbook.inputs.stacking import is_one_of
from reddbook.inputs.text import fold

_STOCK = ("river", "run", "species")
_YEARS = ("year", "brood_year")
_BARE = r"\d([.,]\d)?\+?"
_AGE = r"(?i)\bage[ _-]?\d|\d[ -](yr|year|ocean|salt|sw)|^(jacks?|grilse|adults?)$"


def _years(table: Table) -> tuple[list[Candidate], list[Candidate]]:
    """The columns of what was observed, and those of forecasts and goals."""
    every = [each for each in table.own if is_one_of("year", each.heading)]
    others = [each for each in every if each.is_headed(NOT_OBSERVED)]
    return [each for each in every if each not in others], others


def _stack(table: Table, across: str, cells: str) -> Guess:
    years, others = _years(table)
    if not others:  # next year's column is then read too
        return Guess({"headings": across, "cells": cells}, shown(years[:1]))
    setting = {"headings": across, "cells": cells, "columns": headings(years)}
    return Guess(setting, f"without {named(others)}, as only what was observed is read")


def _refuse(table: Table, message: str, remedy: str) -> InputError:
    return InputError(Problem(table.grid.label.removeprefix("data/"), message, remedy))


def _names_ages(column: Candidate) -> bool:
    """Or the fisheries and ages of rates, as "Troll 3+" does."""
    if sum(are_gears([text.lower()]) and bool(re.search(_BARE, text)) for text in column.values) > 1:
        return True
    takes_bare = column.is_headed(r"\b(ages?|year|brood|by)\b")
    ages = [
        text for text in column.values if re.search(_AGE, text) or (takes_bare and re.fullmatch(_BARE, text))
    ]
    return len(ages) > 1


def _year_heading(table: Table, corner: Candidate) -> str:
    """The corner often says what the years are. The column that `stack:` makes must not take its place."""
    heading = "year"
    if corner.is_headed(r"\b(brood|cohort)\b|^by$"):
        heading = "brood year"
    elif corner.is_headed(r"\b(run|return|calendar) (year|yr)\b"):
        heading = "return year"
    return f"column {heading}" if table.column(heading) else heading


@dataclass
class Turned:
    """`table` has a column of years, and one for each row of `original`. `labels` are those rows' own names."""

    original: Table
    table: Table
    corner: Candidate
    labels: dict[str, str]

    def _rows(self, choice: Any) -> Any:
        """A choice of columns as one of rows."""
        if isinstance(choice, Question):
            text = choice.text.replace("column", "row").replace(" The rows of a list are added.", "")
            return Question(text, list(map(self._rows, choice.choices)), self._rows(choice.trial))
        return [self.labels[each] for each in choice] if isinstance(choice, list) else self.labels[choice]

    def _take_ages(self, reading: Reading, name: str, choice: Any) -> None:
        given = reading.settings.get("codes", {}).pop(name, {})
        choices = choice.choices if isinstance(choice, Question) else [choice]
        for column in (each for each in self.table.own if any(each.heading in own for own in choices)):
            label, written = self.labels[column.heading], age_in(column)
            age = given.get(column.heading) or given.get(written)
            if not age and written != label and written.rstrip("+").isdecimal():
                age = int(written.rstrip("+"))
            if age:
                reading.settings.setdefault("codes", {}).setdefault(name, {})[label] = age
        if not reading.settings.get("codes"):
            reading.settings.pop("codes", None)
        reading.columns[name] = [self.corner]

    def turn_back(self, reading: Reading) -> Reading:
        """As a reading of the table that the file has."""
        amounts = [name for name in reading.columns if name not in _YEARS]
        if reading.addends or any(len(reading.columns[name]) > 1 for name in amounts):
            raise _refuse(
                self.original,
                "Has several rows of fish for one age or year, and no setting adds up rows.",
                "Put the years down the first column, with a column for each of these rows, and draft again.",
            )
        if reading.stacked:
            (across, cells), choice = reading.stacked, reading.settings["stack"].value["columns"]
        else:
            cells = next(each.name for each in reading.schema_fields if each.name in amounts)
            across = ""
            choice = reading.doubts.get(cells) or headings(reading.columns[cells])
        for name in amounts:
            del reading.columns[name]
            reading.doubts.pop(name, None)
        if across:
            self._take_ages(reading, across, choice)
        rows = self._rows(choice)
        left = [text for text in self.labels.values() if text not in plain(rows)]
        if isinstance(rows, Question):
            reading.set("only", self.corner.heading, rows)
        elif left:
            reading.set("only", self.corner.heading, Guess(rows, f"and not {', '.join(left)}"))
        reading.settings["stack"] = _stack(self.original, self.table.own[0].heading, cells)
        if fold(self.table.own[0].heading) == "year" and "year" not in reading.doubts:
            leave_to_reader(reading, "year")
        reading.table, reading.used = self.original, _years(self.original)[0]
        stock = [each for each in reading.schema_fields if each.name in _STOCK]
        reading.columns |= read_as(self.original, reading.input, stock, [self.corner, *reading.used]).columns
        return reading


def turned(table: Table) -> Turned | None:
    """None unless the table has years across, and one row for each age."""
    years = _years(table)[0]
    if len(years) < 2 or table.records is None:
        return None
    corners = [each for each in table.own if not is_one_of("year", each.heading) and _names_ages(each)]
    if not (corners or table.records.headings[0]) and _names_ages(Candidate("Age", table.records.column(0))):
        message = "Has ages in its first column, which has no heading."
        raise _refuse(table, message, "Head that column 'Age', and draft again.")
    if len(corners) != 1 or len(corners[0].values) < table.size:
        return None
    (corner,), labels = corners, {}
    numbers = [re.findall(r"\d{4}", each.heading)[0] for each in years]
    columns = [Candidate(_year_heading(table, corner), Column.of(numbers))]
    for at, label in enumerate(map(as_text, corner.texts)):
        is_bare = re.fullmatch(_BARE, label) and corner.is_headed(r"\bages?\b")
        heading = f"{corner.heading} {label}" if is_bare else label
        labels[heading] = label
        columns.append(Candidate(heading, Column.of([each.cells[at] for each in years]), corner.decimal))
    return Turned(table, replace(table, columns=columns, links=[]), corner, labels)


def settle_stacked_years(reading: Reading) -> None:
    """Of a table that was not turned. No forecast is read as a year, nor are several rows as one series."""
    if reading.stacked[:1] != ["year"]:
        return
    reading.settings["stack"] = _stack(reading.table, *reading.stacked)
    names = [
        each for each in reading.unused if each.numeric_share < 0.5 and len(each.values) == reading.table.size
    ]
    if reading.table.size > 1 and names and not reading.columns:
        rows = list(names[0].values)
        text = f"Which row holds the {reading.stacked[1].replace('_', ' ')}?"
        reading.set("only", names[0].heading, Question(text, rows, rows[0]))
