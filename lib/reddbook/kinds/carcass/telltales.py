"""Columns of a carcass sheet that are not read, and that look as if they change what a row means."""

import re

from reddbook.inputs.matching import as_text
from reddbook.inputs.text import fold
from reddbook.inputs.unread import Telltale, Unread, read_as

_FEWEST = 5
_YES = ("y", "yes", "true", "1", "x")


def _by_tag(column: Unread) -> tuple[list[str], list[str]]:
    """The column's cells in the rows that have no tag number, and in those that have one."""
    columns = [column.beside(name) for name in column.read if "tag" in name.split("_")]
    untagged, tagged = [], []
    for cell, *tags in zip(map(as_text, column.cells), *filter(None, columns), strict=True):
        if any(tags):
            tagged.append(cell)
        else:
            untagged.append(cell)
    return untagged, tagged


def _has_our_tags(column: Unread) -> bool:
    untagged, tagged = (
        [found for cell in cells for found in re.findall(r"\d{3,}", cell)] for cells in _by_tag(column)
    )
    ours = {number for tag in column.beside("tag") for number in re.findall(r"\d{3,}", as_text(tag))}
    # Lengths and row numbers may match tags too, but the tagged rows have those as well.
    return sum(number in ours for number in untagged) >= max(_FEWEST, 0.8 * len(untagged), len(tagged))


def _yes_without_a_tag(column: Unread) -> int:
    return sum(fold(cell) in _YES for cell in _by_tag(column)[0])


def _holds_recoveries(column: Unread) -> bool:
    is_headed = column.is_headed(r"\b(recap|recaps|recapture|recaptured|recovered)\b")
    # A yes or no beside the action and the tag's number adds nothing to them.
    is_flag = {fold(text) for text in column.values} <= {*_YES, "n", "no", "false", "0"}
    is_redundant = is_flag and "action" in column.read and not _yes_without_a_tag(column)
    return is_headed and not column.is_headed("cwt|head|date") and not is_redundant


def _says_tagged(column: Unread) -> bool:
    said = _yes_without_a_tag(column)
    return column.is_headed(r"^(was |is )?(previously )?(tagged|has tag|tag present)$") and said >= _FEWEST


OF_ENCOUNTERS = (
    Telltale(
        "the numbers of recovered tags",
        _has_our_tags,
        "If it does, put them in a column of their own, and name it under 'columns:' as recapture_tag.",
    ),
    Telltale(
        "which carcasses had a tag, where no number is given",
        _says_tagged,
        "Enter their numbers. Without one, a recovery is counted as a new carcass.",
        ("recapture_tag", "chop_tag"),
    ),
    Telltale(
        "what was done with each carcass",
        lambda column: (
            column.sorts_into("t|tag|tagged|new|mark|marked", "r|recap.*|recover.*", "c|chop.*")
            and not column.is_headed("bank|side|channel|colou?r|crew")
        ),
        read_as("action"),
        ("action", "fate"),
    ),
    Telltale(
        "whether each carcass was chopped or released",
        lambda column: (
            column.sorts_into("release.*|return.*|left", "chop.*|cut|removed")
            or (
                column.is_headed(r"^chop(ped)?\b|\b(fate|released)\b")
                and column.varies
                and not column.numbers[2:]
            )
        ),
        "If it does, name it with 'columns: {{fate: {heading}}}', and say under 'codes:' what its entries mean.",
        ("fate", "chop_tag"),
    ),
    Telltale(
        "recoveries",
        _holds_recoveries,
        "If it does, name it under 'columns:' as recapture_tag, recapture_tag_2 or action.",
    ),
    Telltale(
        "live fish beside the carcasses",
        lambda column: column.sorts_into("live|alive|livefish", "dead|carcass|mort"),
        "If it does, keep the carcasses with 'only: {{{heading}: VALUE}}'.",
    ),
)
