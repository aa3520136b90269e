"""Columns of a carcass sheet that are not read, and that look as if they change what a row means."""

import re
from collections import Counter

import numpy as np

from reddbook.inputs.cell_store import Column
from reddbook.inputs.matching import as_text
from reddbook.inputs.text import fold
from reddbook.inputs.unread import Telltale, Unread, read_as

_FEWEST = 5
_YES = ("y", "yes", "true", "1", "x")
_TIMES = re.compile(
    r"(?:^|[\s,;(])(?:[x×] ?|(?:n|qty|count) ?[=:] ?)(\d{1,3})\b(?![./]\d)"
    r"|^(\d{1,3}) ?(?:[x×](?! ?\d)|fish|carcass(?:es)?|chop(?:s|ped)?|skeletons?|(?:fe)?males?)\W*$",
    re.IGNORECASE,
)


def noted_count(note: str) -> int | None:
    """The carcasses that a remark such as "x12", "n=12" or "12 fish" stands for."""
    found = _TIMES.search(note)
    return int(found[1] or found[2]) if found else None


def _by_tag(column: Unread) -> tuple[Column, Column]:
    """The column's cells in the rows that have no tag number, and in those that have one."""
    has_tag = np.zeros(len(column.cells), bool)
    for tags in filter(None, (column.beside(name) for name in column.read if "tag" in name.split("_"))):
        has_tag |= ~tags.is_blank
    return column.cells.take(~has_tag), column.cells.take(has_tag)


def _numbers_in(cells: Column) -> Counter[str]:
    found: Counter[str] = Counter()
    for cell, count in zip(cells.values, cells.counts, strict=True):
        for number in re.findall(r"\d{3,}", as_text(cell)):
            found[number] += count
    return found


def _has_our_tags(column: Unread) -> bool:
    untagged, tagged = map(_numbers_in, _by_tag(column))
    # Lengths and row numbers may match tags too, but the tagged rows have those as well.
    needed, tags = max(_FEWEST, 0.8 * untagged.total(), tagged.total()), column.beside("tag")
    if tags is None or untagged.total() < needed:
        return False
    return sum(untagged[number] for number in _numbers_in(tags)) >= needed


def _yes_without_a_tag(column: Unread) -> int:
    return int(_by_tag(column)[0].matches(lambda cell: fold(as_text(cell)) in _YES).sum())


def _holds_recoveries(column: Unread) -> bool:
    is_headed = column.is_headed(r"\b(recap|recaps|recapture|recaptured|recovered)\b")
    if not is_headed or column.is_headed("cwt|head|date|reach|section|site"):
        return False
    # A yes or no beside the action and the tag's number adds nothing to them.
    is_flag = {fold(text) for text in column.values} <= {*_YES, "n", "no", "false", "0"}
    return not (is_flag and "action" in column.read and not _yes_without_a_tag(column))


def _says_tagged(column: Unread) -> bool:
    is_headed = column.is_headed(r"^(was |is )?(previously )?(tagged|has tag|tag present)$")
    return is_headed and _yes_without_a_tag(column) >= _FEWEST


def _notes_counts(column: Unread) -> bool:
    many = {text for text in column.values if not text.isdecimal() and (noted_count(text) or 0) > 1}
    return bool(many) and _by_tag(column)[0].matches(lambda cell: as_text(cell) in many).sum() >= _FEWEST


OF_ENCOUNTERS = (
    Telltale(
        "the number of carcasses that a row stands for",
        _notes_counts,
        "If it does, put the numbers in a column of their own, headed Count.",
        ("count",),
    ),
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
