"""A CSV, TSV or Excel file as rows of cells, before any meaning is given to them."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from reddbook import limits
from reddbook.errors import InputError, Problem, nearest
from reddbook.inputs.account import Account
from reddbook.inputs.formulas import unsaved_cells
from reddbook.inputs.source import Source
from reddbook.inputs.text import GUESSED_ENCODING, decode, detect_encoding, fold, read_bytes, visible


@dataclass(frozen=True)
class Grid:
    """`rows[i]` is row i + 1 as a spreadsheet shows it. An empty cell is ""; text is trimmed.

    A workbook's numbers and dates keep their types, and its `delimiter` is "". `unsaved` has, by row number,
    the positions of formulas with no saved value.
    """

    label: str
    name: str
    rows: list[list[Any]]
    delimiter: str = ""
    unsaved: dict[int, list[int]] = field(default_factory=dict)
    account: Account = field(default_factory=Account, compare=False)

    def __post_init__(self) -> None:
        self.account.file = self.label


def read_grids(path: Path, label: str, source: Source, notices: list[Problem]) -> list[Grid]:
    """One grid for a text file; for a workbook, the sheets that `source` names, or else all with content."""
    data = read_bytes(path, label)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        message = "Is an old (.xls) or password-protected workbook."
        raise InputError(Problem(label, message, "Save it as .xlsx or CSV, without a password."))
    if data.startswith(b"PK\x03\x04"):
        return _sheets(data, label, path.stem, source.sheet)
    limits.require_within(limits.ROWS, max(data.count(b"\n"), data.count(b"\r")), "rows", label)
    encoding = source.encoding or detect_encoding(data)
    if not source.encoding and encoding == GUESSED_ENCODING:
        remedy = "If accented letters look wrong, set 'encoding:'."
        notices.append(Problem(label, "Not UTF-8; read as Western European Windows text.", remedy))
    return [_delimited(decode(data, label, source.encoding), label, path.stem, source.delimiter)]


def _delimiter(text: str) -> str:
    """The separator that splits the most lines into the same number of cells."""
    lines = [line for line in text[:200_000].split("\n")[:300] if not line.startswith("#")]

    def evenness(delimiter: str) -> tuple[int, int]:
        bare = (re.sub(r'"[^"]*"', "", line) for line in lines)
        widths = Counter(line.count(delimiter) for line in bare if delimiter in line)
        return max(((count, width) for width, count in widths.items()), default=(0, 0))

    return max(",;\t|", key=evenness)


def _delimited(text: str, label: str, name: str, delimiter: str | None) -> Grid:
    if declared := re.match(r'"?sep=(.)"?\n', text):
        delimiter, text = declared[1], text[declared.end() :]
    delimiter = delimiter or _delimiter(text)
    limits.require_within(limits.CELLS, text.count(delimiter), "cells", label)
    widest = max(line.count(delimiter) for line in text[:1_000_000].split("\n"))
    limits.require_within(limits.COLUMNS, widest + 1, "columns", label)
    # StringIO would copy the text at four bytes a character.
    lines = (line[0] for line in re.finditer(r".*\n|.+", text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    # Field files repeat a few values endlessly; one copy of each keeps a million rows small.
    cells: dict[str, str] = {}
    rows: list[list[Any]] = []
    try:
        for row in reader:
            rows.append([cells.get(cell) or cells.setdefault(cell, _trim(cell)) for cell in row])
            if reader.line_num > len(rows) and any(_swallows_rows(cell, delimiter) for cell in row):
                raise csv.Error("a quotation mark is never closed")
    except csv.Error as error:
        remedy = "Remove the stray quotation mark, or save the file again as CSV."
        raise InputError(Problem(label, f"Cannot be split into cells: {error}.", remedy, len(rows))) from None
    return Grid(label, name, rows, delimiter)


def _swallows_rows(cell: str, delimiter: str) -> bool:
    """Whether a quoted cell's later lines look like rows of data, not like a comment."""
    separator = re.escape(delimiter)
    return any(len(re.findall(separator + r"(?! [a-z])", line)) >= 2 for line in cell.split("\n")[1:])


def _trim(cell: str) -> str:
    # ="0071" is how exports keep Excel from dropping zeros.
    if cell.startswith('="') and cell.endswith('"'):
        cell = cell[2:-1]
    return " ".join(cell.split())


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        return _trim(visible(value))
    if isinstance(value, bool):
        return str(value)
    return "" if value is None else value


def _sheet_rows(sheet: Any, label: str) -> list[list[Any]]:
    sheet.reset_dimensions()  # some programs record a wrong extent
    rows: list[list[Any]] = []
    cells = 0
    for values in sheet.values:
        row = [_cell(value) for value in values]
        while row and row[-1] == "":  # formatting can stretch a row to the sheet's edge
            row.pop()
        rows.append(row)
        cells += len(values)
        limits.require_within(limits.COLUMNS, len(row), "columns", label)
        limits.require_within(limits.ROWS, len(rows), "rows", label)
        limits.require_within(limits.CELLS, cells, "cells", label)
    return rows


def _sheets(data: bytes, label: str, stem: str, wanted: list[str]) -> list[Grid]:
    import openpyxl  # slow to import, and most jobs read CSV

    try:
        with warnings.catch_warnings(action="ignore"):
            unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
            limits.require_within(limits.UNPACKED_WORKBOOK_BYTES, unpacked, "bytes when unpacked", label)
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = {sheet.title: _sheet_rows(sheet, label) for sheet in book.worksheets}
            unsaved = {sheet.title: unsaved_cells(data, sheet._worksheet_path) for sheet in book.worksheets}
    except InputError:
        raise
    except Exception as error:  # openpyxl raises many types for a damaged file
        remedy = "Open it in Excel and save it again as .xlsx."
        raise InputError(Problem(label, f"Is not a readable workbook ({error}).", remedy)) from None
    titles = {fold(title): title for title in sheets}
    for name in wanted:
        if name != "*" and fold(name) not in titles:
            remedy = f"{nearest(name, sheets)}Its sheets are: {', '.join(sheets)}."
            raise InputError(Problem(label, f"Has no sheet '{name}'.", remedy))
    chosen = [titles[fold(name)] for name in wanted if name != "*"]
    chosen = chosen or [title for title, rows in sheets.items() if any(c != "" for row in rows for c in row)]
    return [
        Grid(f"{label} [{title}]", f"{title}/{stem}", sheets[title], unsaved=unsaved[title])
        for title in dict.fromkeys(chosen)
    ]
