"""Text to cells: finding the separator, and splitting on it."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reddbook import limits
from reddbook.errors import InputError, Problem
from reddbook.inputs.cell_store import Column, Rows

_LONG_TEXT = 200_000
# Characters. The cells of so few are still in the processor's cache when their distinct values are sought.
_PIECE = 1_500_000
_HEAD_ROWS = 1_000
# A column of one piece: codes, and the values that they stand for.
_Coded = tuple[NDArray[np.unsignedinteger], NDArray[np.object_]]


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


def _pieces(text: str) -> Iterator[str]:
    """Whole lines. Were a piece to end within a quoted cell all the same, pandas would refuse it."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE) + 1 or len(text)
        quotes = text.count('"', start, end)
        while quotes % 2 and (closing := text.find('"', end, end + _PIECE)) >= 0 and end < start + 4 * _PIECE:
            later = text.find("\n", closing) + 1 or len(text)
            quotes, end = quotes + text.count('"', end, later), later
        yield text[start:end]
        start = end


def _coded(cells: NDArray[np.object_]) -> _Coded:
    """Ids and tags hardly repeat, so they are left as they are until all the pieces are pooled."""
    if 3 * len(set(cells[:_HEAD_ROWS])) > _HEAD_ROWS:
        return np.arange(len(cells), dtype=np.min_scalar_type(len(cells))), cells
    codes, values = pd.factorize(cells)
    return codes.astype(np.min_scalar_type(len(values))), values


def _pooled(parts: Sequence[_Coded]) -> Column:
    pool, values = pd.factorize(np.concatenate([values for _, values in parts]))
    own = np.split(pool.astype(np.int32), np.cumsum([len(values) for _, values in parts]))
    return Column(
        np.concatenate([own[at].take(codes) for at, (codes, _) in enumerate(parts)]), values.tolist()
    )


def _split_quickly(text: str, delimiter: str, width: int) -> Rows:
    """Raises ValueError where a row is wider than `width`, or a quotation mark is astray."""
    # pandas does not check the width of the first row that it reads, so that row is one of ours.
    first_row, blocks = delimiter.join(['""'] * width) + "\n", []
    for piece in _pieces(text):
        block = pd.read_csv(
            io.BytesIO((first_row + piece).encode()),
            sep=delimiter,
            header=None,
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=False,
        )
        blocks.append([_coded(cells.to_numpy()[1:]) for _, cells in block.items()])
    # Each column's pieces are let go as it is pooled, or a huge file would be held twice.
    columns = [_pooled([block.pop(0) for block in blocks]) for _ in range(width)]
    for column in columns if '"' in text else ():
        if "\n" in "".join(column.values) and any(_swallows_rows(cell, delimiter) for cell in column.values):
            raise ValueError
    return Rows(columns, len(columns[0]))


def split(text: str, label: str, delimiter: str) -> tuple[Rows, list[int]]:
    """The trimmed cells, and how many each of the first rows was written with."""
    rows = _each_row(text, label, delimiter)
    head = list(islice(rows, _HEAD_ROWS))
    widths = list(map(len, head))
    width = max([1, *widths])
    limits.require_within(limits.CELLS, width * (text.count("\n") + 1), "cells", label)
    cells = None
    # pandas is several times quicker, but cannot say where a fault is.
    if len(text) > _LONG_TEXT and delimiter.isascii():
        with suppress(ValueError):
            cells = _split_quickly(text, delimiter, width)
    cells = cells or Rows.of(chain(head, rows), width=1)
    return Rows(map(_all_trimmed, cells.columns), len(cells)), widths
