"""Excel workbooks before 2007 (.xls).

calamine lays out every sheet on opening, ends the process over a damaged count, and gives an error cell as a
blank. So it is handed a workbook of one sheet, made of only those records that have been checked here.
"""

import re
import struct
from contextlib import suppress
from functools import cache

from reddbook.inputs.books import calamine, compound, refusals
from reddbook.inputs.books.book import Area, Book, Place, Sheet, worksheet
from reddbook.inputs.books.refusals import refusal
from reddbook.inputs.books.xls_old import STAND_INS, open_by_xlrd
from reddbook.inputs.cell_store import Rows

# The first record of Excel 2, 3, 4, 5 and 97. Some instruments still write these without the container.
_BARE = (b"\t\0\4\0\2\0\x10", b"\t\2\6\0", b"\t\4\6\0", b"\t\x08\x08\0", b"\t\x08\x10\0")
XLS_BEGINNINGS = (compound.SIGNATURE[:4], *_BARE)
_EXCEL_97 = b"\t\x08\x10\0\0\6\5\0"

_BEGIN, _END, _CONTINUE, _PASSWORD, _SHEET = 0x809, 0x0A, 0x3C, 0x2F, 0x85
_DATE_MODE, _FORMAT, _STYLE, _TEXTS, _MERGED = 0x22, 0x41E, 0xE0, 0xFC, 0xE5
_NUMBER, _SHORT_NUMBER, _NUMBERS, _TEXT, _SHARED_TEXT, _RICH_TEXT = 0x203, 0x27E, 0xBD, 0x204, 0xFD, 0xD6
_YES_NO_OR_ERROR, _FORMULA, _FORMULA_TEXT, _BLANK, _BLANKS, _ROW = 0x205, 0x06, 0x207, 0x201, 0xBE, 0x208
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_COLUMNS = 256


def _cell_of(kind: int, sizes: list[int] | range) -> bytes:
    """The pattern of a record that begins with a row and one of the 256 columns."""
    bodies = (re.escape(struct.pack("<H", size)) + rb"...\x00.{%d}" % (size - 4) for size in sizes)
    return re.escape(struct.pack("<H", kind)) + b"(?:%s)" % b"|".join(bodies)


# Nearly all of a sheet is these, and a pattern passes over them many times faster than a loop.
_RECORD = b"(?:%s)" % b"|".join(
    [
        _cell_of(_SHARED_TEXT, [10]),
        _cell_of(_SHORT_NUMBER, [10]),
        _cell_of(_NUMBER, [14]),
        _cell_of(_NUMBERS, range(18, 200, 6)),
        _cell_of(_ROW, [16]),
        _cell_of(_BLANK, [6]),
        _cell_of(_BLANKS, range(10, 70, 2)),
    ]
)
# To repeat a group costs as much as to match a record, so they are taken four at a time.
_ORDINARY = re.compile(b"(?>%s|%s){1,200}" % (_RECORD * 4, _RECORD), re.DOTALL)


def open_xls(data: bytes, label: str) -> Book:
    records, by_script = (data, False) if data.startswith(_BARE) else _records(data, label)

    @cache
    def by_xlrd() -> Book:
        return open_by_xlrd(records, label, by_script=by_script)

    def read(title: str) -> Sheet:
        with calamine.attempt():
            return _by_calamine(common, records, starts[title], by_script=by_script)
        with refusals.refusing(label, refusals.DAMAGED_WORKBOOK):
            return by_xlrd().sheet(title)

    if records.startswith(_EXCEL_97):
        with suppress(ValueError, struct.error):
            common, starts = _workbook(records, label)
            return Book(list(starts), read)
    return by_xlrd()


def _records(data: bytes, label: str) -> tuple[bytes, bool]:
    """The workbook inside the container, and whether it lacks the summary that spreadsheet programs write."""
    container = compound.Container(data)
    if "encryptedpackage" in container.streams:
        raise refusal(label, refusals.LOCKED_WORKBOOK)
    for name in ("workbook", "book"):
        if name in container.streams:
            return container.read(name), "\5summaryinformation" not in container.streams
    is_document = container.streams.keys() & {"worddocument", "powerpoint document"}
    raise refusal(label, refusals.DOCUMENT if is_document else refusals.DAMAGED_WORKBOOK)


def _next(records: bytes, at: int) -> tuple[int, bytes, int]:
    """The kind and the body of a record, and where the next begins."""
    kind, size = struct.unpack_from("<HH", records, at)
    return kind, records[at + 4 : at + 4 + size], at + 4 + size


def _record(kind: int, body: bytes = b"") -> bytes:
    return struct.pack("<HH", kind, len(body)) + body


def _workbook(records: bytes, label: str) -> tuple[bytes, dict[str, int]]:
    """The records that every sheet needs, and where each worksheet starts."""
    kept, starts, at, kind = [], {}, 0, 0
    while kind != _END:
        written_as, body, at = _next(records, at)
        kind = kind if written_as == _CONTINUE else written_as
        if kind == _PASSWORD:
            raise refusal(label, refusals.LOCKED_WORKBOOK)
        if written_as == _TEXTS and struct.unpack_from("<4xI", body)[0] > len(records) // 3:
            raise ValueError("there is no room for so many texts")
        if kind in (_BEGIN, _DATE_MODE, _FORMAT, _STYLE, _TEXTS):
            kept.append(_record(written_as, body))
        elif kind == _SHEET:
            start, is_not_cells, length, flags = struct.unpack_from("<Ix3B", body)
            if not is_not_cells:
                starts[body[8:].decode("utf-16-le" if flags & 1 else "latin-1")[:length]] = start
    return b"".join(kept), starts


def _by_calamine(common: bytes, records: bytes, start: int, *, by_script: bool) -> Sheet:
    cells, merged, stand_ins = _scan(records, start)
    listing = struct.pack("<I2x2B1s", len(common) + 17, 1, 0, b"S")  # 17 bytes lie between, in two records
    stream = [common, _record(_SHEET, listing), _record(_END), *cells, _record(_END)]
    sheet = calamine.load(compound.holding("Workbook", stream)).get_sheet_by_index(0)
    # Row by row, the cells are never all objects at once. But calamine then leaves out blank columns at the left.
    rows = sheet.iter_rows() if sheet.start == (0, 0) else sheet.to_python(skip_empty_area=False)
    return worksheet(Rows.of(rows), merged, stand_ins if by_script else [])


def _scan(records: bytes, at: int) -> tuple[list[bytes | memoryview], list[Area], list[Place]]:
    """A sheet's cells as records of plain values, its merged areas, and its formulas if none was worked out."""
    kind, body, at = _next(records, at)
    if kind != _BEGIN:
        raise ValueError("no sheet begins here")
    cells: list[bytes | memoryview] = [_record(kind, body)]
    depth, awaited = 1, b""
    merged: list[Area] = []
    formulas: dict[Place, bytes] = {}
    while depth:
        if depth == 1 and (run := _ORDINARY.match(records, at)):
            cells.append(memoryview(records)[at : run.end()])
            at = run.end()
            continue
        kind, body, at = _next(records, at)
        if kind in (_BEGIN, _END):
            depth += 1 if kind == _BEGIN else -1
        elif depth > 1:  # a chart, which has cells of its own
            continue
        elif kind == _MERGED:
            merged += (
                (top, left, bottom, right) for top, bottom, left, right in struct.iter_unpack("<4H", body[2:])
            )
        elif kind == _FORMULA_TEXT and awaited:
            cells.append(_text(awaited + body))
            awaited = b""
        elif kind in (_NUMBER, _SHORT_NUMBER, _SHARED_TEXT):
            raise ValueError("a cell is of the wrong size, or outside the sheet")
        elif kind in (_NUMBERS, _TEXT, _RICH_TEXT, _YES_NO_OR_ERROR, _FORMULA):
            row, column = struct.unpack_from("<HH", body)
            if awaited or column + (len(body) // 6 - 1 if kind == _NUMBERS else 1) > _COLUMNS:
                raise ValueError("a formula lacks its text, or a cell is outside the sheet")
            if kind == _FORMULA:
                formulas[row, column] = body[6:14]
            if kind == _FORMULA and body[6] == 0 and body[12:14] == b"\xff\xff":
                awaited = body[:6]
            else:
                cells.append(_plain(kind, body))
    if awaited:
        raise ValueError("a formula lacks its text")
    return cells, merged, list(formulas) if set(formulas.values()) in STAND_INS else []


def _plain(kind: int, body: bytes) -> bytes:
    """A cell's record, with a formula changed to its result and an error to its text."""
    place = body[:6]
    if kind == _NUMBERS:
        return _record(kind, body)
    if kind in (_TEXT, _RICH_TEXT):
        return _text(body)
    if kind == _YES_NO_OR_ERROR:
        value, is_error = body[6], bool(body[7])
    elif body[12:14] != b"\xff\xff":
        return _record(_NUMBER, body[:14])
    elif body[6] in (1, 2):
        value, is_error = body[8], body[6] == 2
    else:
        return _text(place + bytes(3))
    if not is_error:
        return _record(_YES_NO_OR_ERROR, place + bytes([value, 0]))
    error = _ERRORS.get(value, "#VALUE!").encode()
    return _text(place + struct.pack("<Hx", len(error)) + error)


def _text(body: bytes) -> bytes:
    length, flags = struct.unpack_from("<6xHB", body)
    if flags > 1 or len(body) < 9 + (length << flags):
        raise ValueError("a text goes on in another record")
    return _record(_TEXT, body[: 9 + (length << flags)])
