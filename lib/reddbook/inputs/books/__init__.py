"""Workbooks and Access databases, told apart by their content."""

import io
import zipfile
from pathlib import Path

from reddbook import limits
from reddbook.errors import InputError, Problem
from reddbook.inputs.books.book import Book, Sheet

__all__ = ["Book", "Sheet", "open_book"]


def open_book(data: bytes, path: Path, label: str) -> Book | None:
    """The workbook or database that `data` holds, or None for a text file."""
    try:
        if data[4:19] in (b"Standard Jet DB", b"Standard ACE DB"):
            return _database(path)
        if data.startswith(b"PK\x03\x04"):
            unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
            limits.require_within(limits.UNPACKED_WORKBOOK_BYTES, unpacked, "bytes when unpacked", label)
        if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            return _workbook(data)
    except InputError:
        raise
    except Exception as error:
        remedy = "Open it in the program that made it, and save it again."
        raise InputError(
            Problem(label, f"Is not a readable workbook or database ({error}).", remedy)
        ) from None
    return None


def _workbook(data: bytes) -> Book:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def sheet(title: str) -> Sheet:
        cells = book.get_sheet_by_name(title)
        merged = [(*first, *last) for first, last in cells.merged_cell_ranges or []]
        return Sheet(cells.to_python(skip_empty_area=False), merged)

    return Book([each.name for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet], sheet)


def _database(path: Path) -> Book:
    from access_parser import AccessParser

    database = AccessParser(str(path))

    def sheet(title: str) -> Sheet:
        table = database.parse_table(title)
        rows = [["" if cell is None else cell for cell in row] for row in zip(*table.values(), strict=True)]
        return Sheet([list(table), *rows])

    return Book([name for name in database.catalog if not name.startswith("MSys")], sheet, is_database=True)
