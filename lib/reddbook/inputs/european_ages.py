"""A schema's columns of ages, rewritten as total ages before they are typed."""

import json
from collections import Counter
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs import age_notations
from reddbook.inputs.age_notations import Notation
from reddbook.inputs.cell_store import Column
from reddbook.inputs.columns import headings
from reddbook.inputs.matching import Listed, as_text
from reddbook.inputs.numbers import as_number
from reddbook.inputs.records import Records
from reddbook.inputs.schema import Field, Schema
from reddbook.inputs.source import Source
from reddbook.words import as_yaml, quoted

_PARTS = {
    "freshwater_age": ["freshwater age", "fresh age", "fw age", "age fresh", "age fw", "age freshwater"],
    "ocean_age": [
        spelling
        for word in ("ocean", "salt", "saltwater", "sw", "marine", "sea")
        for spelling in (f"{word} age", f"age {word}")
    ],
}
_WHICH = (
    "Set 'age_notation: european' for this file if 1.3 or 13 means age 5, and 03 or a lone 3 among ages with no "
    "point means age 4. Set 'age_notation: total' if 03 means age 3, or 'age_notation: gilbert-rich' if 52 means "
    "age 5. If an entry is a slip, correct it; if it is a code for no age, list it under 'missing:'."
)


def _class_name(name: str) -> str:
    return f"{name}_winters"


def _cell(age: int, field: Field) -> str:
    """Padded, so that a 5 under `codes:` or `missing:`, which is about the file's own entries, cannot reach it."""
    return f"{age:03d}" if field.type != "code" else f"age{age}"


def _problem(records: Records, at: int, cell: Any, message: str, remedy: str) -> Problem:
    column = records.column(at)
    row = records.row_numbers[column.codes == column.values.index(cell)][0]
    return Problem(records.label, message, remedy, int(row), records.headings[at])


def _notation(records: Records, at: int, texts: dict[Any, str], source: Source) -> Notation:
    column, counts = records.column(at), Counter[str]()
    for cell, count in zip(column.values, column.counts, strict=True):
        if cell in texts:
            counts[texts[cell]] += count
    if source.age_notation:
        is_european = source.age_notation == "european"
        return age_notations.european_form(counts) if is_european else source.age_notation
    if notation := age_notations.detected(counts):
        return notation
    first = next(cell for cell in texts if texts[cell] in age_notations.telling(counts))
    message = f"Ages such as {quoted(sorted(counts))} could be read in more than one way."
    raise InputError(_problem(records, at, first, message, _WHICH))


def _unusable(records: Records, at: int, cell: Any, field: Field, fault: str) -> Problem:
    text = json.dumps(as_text(cell))
    otherwise = f"list it under 'missing: {{{field.name}: {text}}}'"
    if not field.blank:
        otherwise = f"leave out its rows with 'skip: {{{as_yaml(records.headings[at])}: {text}}}'"
    remedy = f"If it is no age, {otherwise}. Otherwise give its total age with 'codes: {{{field.name}: {{{text}: NUMBER}}}}'."
    return _problem(records, at, cell, f"'{as_text(cell)}' {fault}.", remedy)


def _classes(
    records: Records, at: int, field: Field, texts: dict[Any, str], notation: Notation
) -> dict[Any, tuple[int, int] | None]:
    """The winters in fresh water and at sea of each entry, or None for one that is no age."""
    found, problems = {}, []
    for cell, text in texts.items():
        try:
            found[cell] = winters = age_notations.winters(text, notation)
        except ValueError:
            problems.append(_unusable(records, at, cell, field, "is not written like the other ages"))
            continue
        if winters is None and not field.blank:
            fault = "is a code or a part of an age, and gives no total age"
            problems.append(_unusable(records, at, cell, field, fault))
        elif winters and not (field.minimum or 0) <= sum(winters) + 1 <= (field.maximum or 99):
            fault = f"would be total age {sum(winters) + 1}, which this table does not take"
            problems.append(_unusable(records, at, cell, field, fault))
    if problems:
        raise InputError(*problems)
    return found


def _converted(records: Records, at: int, field: Field, source: Source, notation: Notation | None) -> Records:
    """With total ages in the column, and each row's European age in another."""
    column, heading = records.column(at), records.headings[at]
    listed = Listed(
        [
            *source.codes.get(field.name, {}),
            *source.missing_everywhere,
            *source.missing_in(field.name, heading),
        ]
    )
    texts = {cell: age_notations.bare(as_text(cell)) for cell in column.values if listed.find(cell) is None}
    texts = {cell: text for cell, text in texts.items() if age_notations.could_be_an_age(text)}
    notation = notation or _notation(records, at, texts, source)
    if notation == "total":
        return records
    classes = _classes(records, at, field, texts, notation)
    aged = {cell: winters for cell, winters in classes.items() if winters}
    if aged:
        example, name = next(iter(aged)), "Gilbert-Rich" if notation == "gilbert-rich" else "European"
        text = f"In '{heading}', {name} ages are read as total ages, so that '{as_text(example)}' is {sum(aged[example]) + 1}."
        records.account.cells[text] += records.row_numbers[column.matches(aged.__contains__)].tolist()
    if unread := classes.keys() - aged.keys():
        text = f"In '{heading}', {quoted(sorted(map(as_text, unread)))} read as blank: a code or a part of an age gives no total age."
        records.account.cells[text] += records.row_numbers[column.matches(unread.__contains__)].tolist()
    totals = dict.fromkeys(unread, "") | {cell: _cell(sum(its) + 1, field) for cell, its in aged.items()}
    written = column.mapped(lambda cell: "{}.{}".format(*aged[cell]) if cell in aged else "")
    return records.mapped(at, lambda cell: totals.get(cell, cell)).beside(
        [_class_name(field.name)], [written]
    )


def _part(cell: Any, missing: Listed) -> str:
    """0 is a real number of winters, whatever it means in other columns."""
    number = as_number(cell)
    return "x" if number is None or (number and missing.find(cell) is not None) else as_text(number)


def _joined(records: Records, field: Field, source: Source) -> Records | None:
    """With the field's column made from a freshwater age and an ocean age, where the file has both."""
    places = [records.position(source.columns.get(name, spellings)) for name, spellings in _PARTS.items()]
    if field.name in source.columns or None in places:
        return None
    parts = []
    for name, at in zip(_PARTS, (at for at in places if at is not None), strict=True):
        heading = records.headings[at]
        missing = Listed([*source.missing_everywhere, *source.missing_in(name, heading)])
        records.account.read[name] = [heading]
        column = records.column(at)
        unread = [cell for cell in column.values if _part(cell, missing) == "x"]
        if unread and not field.blank:
            remedy = f"Fill it in, or leave out such rows with 'skip: {{{as_yaml(heading)}: {json.dumps(as_text(unread[0]))}}}'."
            raise InputError(_problem(records, at, unread[0], "Has no number of winters.", remedy))
        parts.append(column.mapped(partial(_part, missing=missing)))
    ages = Column.side_by_side(parts).mapped(lambda pair: "" if pair == ("x", "x") else ".".join(pair))
    return records.beside([field.name], [ages])


def _one_class_each(records: Records, field: Field) -> None:
    """Rates cannot be added up, as the fish of two classes can."""
    if (at := records.position([_class_name(field.name)])) is None:
        return
    first_of: dict[int, str] = {}
    for text in filter(None, records.column(at).values):
        age = sum(map(int, text.split("."))) + 1
        if (first := first_of.setdefault(age, text)) != text:
            message = (
                f"'{first}' and '{text}' are both total age {age}, and this table takes one rate for each."
            )
            problem = _problem(records, at, text, message, "Give one rate for that age.")
            raise InputError(replace(problem, column=field.name))


def with_european_ages(schema: Schema, *names: str, adds: bool = True) -> Schema:
    """The schema, taking the fields `names` in any notation, and the first of them from two columns too.

    Where its rows are fish, which `adds` says, 1.3 and 2.2 stay two rows of age 5, and `summed_classes` joins them.
    """
    fields = [field for name in names for field in schema.fields if field.name == name]

    def prepared(records: Records, source: Source) -> Records:
        records = schema.prepared(records, source) if schema.prepared else records
        for field in (field for field in fields if field.name not in source.values):
            at = records.position(headings(field, source), is_ours=field.name not in source.columns)
            if at is not None:
                records = _converted(records, at, field, source, None)
            elif adds and field is fields[0] and (joined := _joined(records, field, source)):
                records = _converted(joined, len(records.headings), field, source, "european")
            if not adds:
                _one_class_each(records, field)
        return records

    more = [*map(_class_name, names), *(_PARTS if adds else ())]
    return replace(
        schema,
        fields=[*schema.fields, *(Field(name, "text", optional=True, blank=True) for name in more)],
        key=[*schema.key, *map(_class_name, names)] if schema.key else (),
        prepared=prepared,
    )


def summed_classes(rows: pd.DataFrame, age: str, amount: str) -> pd.DataFrame:
    """One stock's rows with one for each year and total age. It is not known if any of its classes is not."""
    groups = rows.groupby(["year", age])[amount]
    is_known = groups.transform("count") == groups.transform("size")
    return rows.assign(**{amount: groups.transform("sum").where(is_known)}).drop_duplicates(["year", age])
