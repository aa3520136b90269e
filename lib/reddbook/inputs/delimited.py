"""Text to cells: finding the separator, and splitting on it."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np
import pandas as pd

from reddbook import limits
from reddbook.errors import InputError, Problem
from reddbook.inputs.cell_store import Column, Rows

_LONG_TEXT = 200_000
_CELLS_AT_ONCE = 4_000_000
_HEAD_ROWS = 1_000


def find_delimiter(text: str) -> str:
    """The separator that splits the most lines into the same number of cells."""
    lines = [line for line in text[:200_000].split("\n")[:300] if not line.startswith("#")]

    def evenness(delimiter: str) -> tuple[int, int]:
        bare = (re.sub(r'"[^"]*"', "", line) for line in lines)
        widths = Counter(line.count(delimiter) for line in bare if delimiter in line)
        return max(((count, width) for width, count in widths.items()), default=(0, 0))

    return max(",;\t|", key=evenness)


def trimmed(cell: str) -> str:
    # ="0071" is how exports keep Excel from dropping zeros.
    if cell.startswith('="') and cell.endswith('"'):
        cell = cell[2:-1]
    return " ".join(cell.split())


def _all_trimmed(column: Column) -> Column:
    # One look at all the values together spares a column of ids a call for each.
    together = "".join(column.values)
    is_tidy = together.isprintable() and " " not in together and '="' not in together
    return column if is_tidy else column.mapped(trimmed)


def _swallows_rows(cell: str, delimiter: str) -> bool:
    """Whether a quoted cell's later lines look like rows of data, not like a comment."""
    separator = re.escape(delimiter)
    return any(len(re.findall(separator + r"(?! [a-z])", line)) >= 2 for line in cell.split("\n")[1:])


def _each_row(text: str, label: str, delimiter: str) -> Iterator[list[str]]:
    # StringIO would copy the text at four bytes a character.
    lines = (line[0] for line in re.finditer(r".*\n|.+", text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number, widest = 0, 0
    try:
        for number, row in enumerate(reader, 1):
            if reader.line_num > number and any(_swallows_rows(cell, delimiter) for cell in row):
                raise csv.Error("a quotation mark is never closed")
            widest = max(widest, len(row))
            if widest > limits.COLUMNS or widest * number > limits.CELLS:
                limits.require_within(limits.COLUMNS, widest, "columns", label)
                limits.require_within(limits.CELLS, widest * number, "cells", label)
            yield row
    except csv.Error as error:
        remedy = "Remove the stray quotation mark, or save the file again as CSV."
        raise InputError(Problem(label, f"Cannot be split into cells: {error}.", remedy, number)) from None


class _Pieces:
    """A text as a file, with no second copy of it."""

    def __init__(self, text: str) -> None:
        self.text, self.at = text, 0

    def read(self, size: int) -> str:
        self.at += size
        return self.text[self.at - size : self.at]

    def __iter__(self) -> Iterator[str]:
        return iter(self.text.splitlines(keepends=True))


def _split_quickly(text: str, delimiter: str, width: int) -> list[list[Column]]:
    """Blocks of rows. Raises ValueError where a later row is wider, or a quotation mark is astray."""
    blocks = []
    with pd.read_csv(
        _Pieces(text),
        sep=delimiter,
        header=None,
        names=range(width),
        dtype=object,
        engine="c",
        na_filter=False,
        skip_blank_lines=False,
        skipinitialspace=True,
        low_memory=False,
        chunksize=_CELLS_AT_ONCE // width,
    ) as reader:
        for block in reader:
            pairs = (pd.factorize(cells.to_numpy()) for _, cells in block.items())
            blocks.append([Column(codes.astype(np.int32), values.tolist()) for codes, values in pairs])
    for column in (column for block in blocks for column in block):
        if "\n" in "".join(column.values) and any(_swallows_rows(cell, delimiter) for cell in column.values):
            raise ValueError
    return blocks


def _split_with_care(text: str, label: str, delimiter: str) -> list[list[Column]]:
    rows, blocks = _each_row(text, label, delimiter), []
    while block := list(islice(rows, _CELLS_AT_ONCE // 200)):
        blocks.append(Rows.of(block, width=1).columns)
    return blocks


def split(text: str, label: str, delimiter: str) -> tuple[Rows, list[int]]:
    """The trimmed cells, and how many each of the first rows was written with."""
    lines = text.count("\n") + 1
    widths = [len(row) for row in islice(_each_row(text, label, delimiter), _HEAD_ROWS)]
    width = max(widths, default=0) or 1
    limits.require_within(limits.CELLS, width * lines, "cells", label)
    blocks = []
    # pandas is several times quicker, but cannot say where a fault is.
    if len(text) > _LONG_TEXT and delimiter.isascii():
        with suppress(ValueError):
            # A spare column keeps pandas from taking a wider row's first cell for an index.
            blocks = _split_quickly(text, delimiter, width + 1)
    blocks = blocks or _split_with_care(text, label, delimiter)
    columns = [
        Column.end_to_end(
            [block[at] if at < len(block) else Column.constant("", len(block[0])) for block in blocks]
        )
        for at in range(max(map(len, blocks), default=0))
    ]
    if len(columns) > width and columns[-1].is_empty:
        columns.pop()
    return Rows(map(_all_trimmed, columns), sum(len(block[0]) for block in blocks)), widths
