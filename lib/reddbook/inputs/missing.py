"""Which columns a value under `missing:` reaches, when the author has named none."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reddbook.inputs.account import TOLERATED, Account
from reddbook.inputs.cell_store import Column
from reddbook.inputs.cells import is_readable
from reddbook.inputs.matching import Listed
from reddbook.inputs.schema import Field
from reddbook.inputs.source import Source
from reddbook.words import as_yaml, quoted

_PLAINLY_A_CODE = re.compile(r"-[\d.]+|9{3,}[89]?(\.\d*)?|u|unk|unknown|\?", re.IGNORECASE)


class RawColumn(NamedTuple):
    field: Field
    heading: str
    cells: Column


def _could_be_meant(value: str, field: Field) -> bool:
    """Whether the value would be an ordinary entry in this column."""
    if field.type == "tag":
        return value.isdecimal() and int(value) > 0
    if field.type == "text" or _PLAINLY_A_CODE.fullmatch(value):
        return False
    return is_readable(value, field) and not (
        value == "0" and (field.type == "length" or "age" in field.name.split("_"))
    )


def spared(
    columns: Sequence[RawColumn], rows: NDArray[np.int64], source: Source, account: Account
) -> Mapping[str, list[str]]:
    """By heading, the values that are one of that column's own codes and were plainly listed for another.

    Wherever else a value blanks cells that could have been read, the account gets a caution.
    """
    everywhere = Listed(source.missing_everywhere)
    reached: dict[str, list[tuple[RawColumn, list[int]]]] = defaultdict(list)
    for column in columns if source.missing_everywhere else ():
        recoded = Listed(source.codes.get(column.field.name, {}))
        found = {cell: everywhere.find(cell) for cell in column.cells.values if recoded.find(cell) is None}
        for value in sorted(set(filter(None, found.values()))):
            cells = {cell for cell in found if found[cell] == value}
            hits = rows[column.cells.matches(cells.__contains__)].tolist()
            reached[value].append((column, hits))
    kept: dict[str, list[str]] = defaultdict(list)
    for value, places in reached.items():
        meant_for = [column for column, _ in places if not _could_be_meant(value, column.field)]
        for column, hits in places:
            if not _could_be_meant(value, column.field):
                continue
            if meant_for and column.field.type == "code":
                kept[column.heading].append(value)
                account.cells[
                    f"In '{column.heading}', '{value}' is a code, so 'missing:' does not blank it."
                ] += hits
            elif len(places) > 1 or column.field.type == "tag" or len(hits) > TOLERATED * len(rows):
                example = (meant_for[0] if meant_for else column).field.name
                account.doubt(
                    "setting-reach",
                    f"'missing:' blanks {quoted([value])} in the column '{column.heading}', where it could be a real entry.",
                    f"Name the column that it is meant for, as in 'missing: {{{example}: {as_yaml(value)}}}'.",
                    rows=hits,
                )
    return kept
