"""The .xls workbooks that calamine cannot read: those of Excel 95 and earlier, and irregular ones. xlrd is slower."""

import io
import struct
from datetime import datetime, timedelta
from functools import cache
from typing import Any

from reddbook.inputs.books import refusals
from reddbook.inputs.books.book import Book, Place, Sheet, require_extent, without_midnight, worksheet
from reddbook.inputs.books.refusals import refusal, refusing

_FORMULA, _END_OF_SHEET = 0x06, 0x0A
# The format has no way to leave a formula's value out, so scripts give every one 0, or every one empty text.
STAND_INS = ({bytes(8)}, {b"\3\0\0\0\0\0\xff\xff"})


def open_by_xlrd(records: bytes, label: str, *, by_script: bool) -> Book:
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=records,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise refusal(label, refusals.LOCKED_WORKBOOK) from None
        raise

    @cache
    def is_duration(style: int) -> bool:
        pattern = book.format_map[book.xf_list[style].format_key].format_str.lower()
        return any(unit in pattern for unit in ("[h]", "[hh]", "[m]", "[mm]", "[s]", "[ss]"))

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _moment(cell.value, from_1904=book.datemode == 1, is_duration=is_duration(cell.xf_index))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    def read(title: str) -> Sheet:
        index, where = titles.index(title), f"{label} [{title}]"
        with refusing(where, refusals.DAMAGED_WORKBOOK):
            sheet = book.sheet_by_index(index)
            unsaved = _stand_ins(records, book._sh_abs_posn[index]) if by_script else []
            # Formatting can stretch a row to the sheet's edge.
            blank = bytes([xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK])
            widths = [len(bytes(sheet.row_types(row)).rstrip(blank)) for row in range(sheet.nrows)]
            while widths and not widths[-1]:
                widths.pop()
            width = max(widths, default=0)
            require_extent(len(widths), width, where)
            rows = [
                [value(sheet.cell(row, column)) for column in range(filled)] + [""] * (width - filled)
                for row, filled in enumerate(widths)
            ]
            merged = [(top, left, below - 1, beyond - 1) for top, below, left, beyond in sheet.merged_cells]
            return worksheet(rows, merged, unsaved)

    titles = book.sheet_names()
    return Book(titles, read)


def _stand_ins(records: bytes, at: int) -> list[Place]:
    """A sheet's formulas, if none was worked out."""
    places, results, kind = [], set(), None
    while kind != _END_OF_SHEET:
        kind, size = struct.unpack_from("<HH", records, at)
        if kind == _FORMULA:
            row, column, _, result = struct.unpack_from("<HHH8s", records, at + 4)
            places.append((row, column))
            results.add(result)
        at += 4 + size
    return places if results in STAND_INS else []


def _moment(days: float, *, from_1904: bool, is_duration: bool) -> Any:
    """A number that is formatted as a date or time, in the types that calamine gives."""
    try:
        elapsed = timedelta(milliseconds=round(days * 86_400_000))
        if is_duration:
            return elapsed
        # Excel counts a 29 February 1900, which never was.
        start = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 31 if 0 <= days < 60 else 30)
        moment = start + elapsed
    except (OverflowError, ValueError):
        return days
    if 0 <= days < 1:
        return moment.time()
    return without_midnight(moment)
