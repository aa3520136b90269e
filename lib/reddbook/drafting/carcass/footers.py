"""Rows under a list of carcasses that hold a label and its value, such as "Untagged chops: 102"."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reddbook.drafting.carcass.tallies import is_of_chops
from reddbook.drafting.clues import clue_of
from reddbook.drafting.document import Guess
from reddbook.drafting.general import fields_of
from reddbook.drafting.matching import Reading
from reddbook.drafting.tables import Candidate, Table
from reddbook.inputs.cell_store import Column
from reddbook.inputs.matching import as_text
from reddbook.inputs.numbers import is_number
from reddbook.inputs.unread import words_of
from reddbook.kinds.carcass.schemas import SCHEMAS

# Under these, a word such as "chopped" describes one carcass.
_OF_A_CARCASS = "|".join(clue_of(name).heading for name in ("action", "fate", "condition", "clipped", "tag"))


class Footer(NamedTuple):
    """`heading` is that of the label's column, and `rest` has the row's other entries by their headings."""

    table: Table
    heading: str
    label: str
    rest: dict[str, str]


def _footer(table: Table, first: Candidate, at: int) -> Footer | None:
    label = as_text(first.cells[at])
    rest = {each.heading: each.texts[at] for each in table.own if each is not first and each.texts[at]}
    is_tally = (
        len(rest) == 1
        and all(map(is_number, rest.values()))
        and (not first.is_headed(_OF_A_CARCASS) or re.search(r"\b(chops|skeletons|total)\b", words_of(label)))
    )
    return Footer(table, first.heading, label, rest) if label.endswith(":") or is_tally else None


def without_footers(table: Table) -> list[Footer]:
    """Takes them out of a table of tags, so that they are not judged as carcasses, and returns them."""
    if not table.records or not any(each.is_headed(clue_of("tag").heading) for each in table.own):
        return []
    footers, is_kept, is_begun = [], np.ones(table.size, bool), np.zeros(table.size, bool)
    for column in table.own:
        is_label = column.texts.matches(lambda text: text.endswith(":") or is_of_chops(words_of(text)))
        for at in np.flatnonzero(is_label & ~is_begun).tolist():
            if footer := _footer(table, column, at):
                footers.append(footer)
                is_kept[at] = False
        is_begun |= column.is_filled
    if footers:
        table.records = table.records.where(is_kept)
        table.columns = [replace(each, cells=each.cells.take(is_kept)) for each in table.columns]
    return footers


def skip_footers(readings: list[Reading], footers: list[Footer]) -> None:
    """Sheets that are laid out alike get the same setting, so that they can share an entry."""
    for reading in readings:
        for footer in (each for each in footers if each.table.layout == reading.table.layout):
            earlier = reading.settings.get("skip", {}).get(footer.heading, [])
            reading.set("skip", footer.heading, list(dict.fromkeys([*earlier, footer.label])))


def footer_chops(lists: list[Reading], footers: list[Footer]) -> list[Reading]:
    """Empty unless each sheet is one survey, and ends with one tally under the same label and heading."""
    tallies = [each for each in footers if is_of_chops(words_of(each.label))]
    places = {(each.heading, each.label, *each.rest) for each in tallies}
    named = {each.table.layout: each.settings.get("sheet_name_as") for each in lists}
    if len(places) != 1 or len({each.table for each in tallies}) < len(tallies):
        return []
    found = []
    for table, heading, label, rest in tallies:
        if len(rest) != 1 or not (survey := named.get(table.layout)):
            return []
        counts = [Candidate(name, Column.of([number])) for name, number in rest.items()]
        chops = Reading(table, "bulk_chops", fields_of(SCHEMAS["bulk_chops"]), {"count": counts})
        chops.settings["sheet_name_as"] = Guess(survey.value, table.grid.title)
        chops.remarks["count"] = f"the number beside '{label}'"
        chops.set("only", heading, [label])
        found.append(chops)
    return found
