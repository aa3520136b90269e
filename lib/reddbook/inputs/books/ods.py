"""OpenDocument spreadsheets (.ods).

calamine reads the ordinary rows (see ods_plain). The rest of the XML is parsed here, at a tenth of the speed.
"""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any
from xml.parsers import expat

from reddbook import limits
from reddbook.inputs.books import refusals
from reddbook.inputs.books.book import Area, Book, Place, Sheet, require_extent, without_midnight, worksheet
from reddbook.inputs.books.ods_plain import PLAIN_ROWS, read_rows
from reddbook.inputs.books.refusals import refusal

_OFFICE, _TABLE, _TEXT = (
    f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0 " for name in ("office", "table", "text")
)
_CALC_TYPE = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0 value-type"
_ROW = _TABLE + "table-row"
_CELLS = (_TABLE + "table-cell", _TABLE + "covered-table-cell")
_PARAGRAPHS = (_TEXT + "p", _TEXT + "h")
_SPACES = {_TEXT + "s": " ", _TEXT + "tab": "\t", _TEXT + "line-break": "\n"}
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?")
_UNSAVED = object()
_ROW_END = b"</table:table-row>"
_OTHER_ENCODING = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["'](?!utf-8)""", re.IGNORECASE)
CHUNK = 2**20


@dataclass
class _Run:
    """Equal cells side by side."""

    __slots__ = ("count", "left", "value")
    left: int
    count: int
    value: Any


@dataclass
class _Table:
    """A sheet as it is stored: `rows` has the top, the number and the runs of each set of equal rows."""

    rows: list[tuple[int, int, list[_Run]]] = field(default_factory=list)
    # The top and the rows of each block that calamine read. Its last row is not blank.
    blocks: list[tuple[int, list[list[Any]]]] = field(default_factory=list)
    # Each of these areas is repeated with its row and its cell: (area, rows, columns).
    merged: list[tuple[Area, int, int]] = field(default_factory=list)


def open_ods(archive: zipfile.ZipFile, label: str) -> Book:
    manifest = "META-INF/manifest.xml"
    if manifest in archive.namelist() and b"encryption-data" in archive.read(manifest):
        raise refusal(label, refusals.LOCKED_WORKBOOK)
    content = _parse(archive, label)
    if not content.tables:
        raise refusal(label, refusals.DOCUMENT)
    return Book(list(content.tables), lambda title: _lay_out(content.tables[title], f"{label} [{title}]"))


def _parse(archive: zipfile.ZipFile, label: str) -> "_Content":
    content = _Content()
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.StartElementHandler, parser.EndElementHandler = content.start, content.end
    parser.CharacterDataHandler = content.text
    uses_calamine, is_counted = True, False
    for xml in _chunks(archive):
        uses_calamine = uses_calamine and not _OTHER_ENCODING.match(xml)
        at = 0
        while at < len(xml):
            if uses_calamine and content.is_after_row and (plain := PLAIN_ROWS.match(xml, at)):
                if rows := read_rows(plain[0]):
                    content.add_block(rows)
                    at = plain.end()
                    continue
                uses_calamine = False
            end = xml.find(_ROW_END, at)
            end = end + len(_ROW_END) if end >= 0 else len(xml)
            content.is_after_row = False
            parser.Parse(xml[at:end])
            at = end
        # Unpacking twice is worth its time only for a very long file.
        if content.rows_seen > limits.ROWS // 4 and not is_counted:
            _require_few_rows(archive, label)
            is_counted = True
    parser.Parse(b"", True)  # noqa: FBT003
    return content


def _chunks(archive: zipfile.ZipFile) -> Iterator[bytes]:
    """content.xml in pieces that each end with a row, where they hold the end of one."""
    rest = b""
    with archive.open("content.xml") as stream:
        while more := stream.read(CHUNK):
            xml = rest + more
            end = xml.rfind(_ROW_END)
            end = end + len(_ROW_END) if end >= 0 else len(xml)
            yield xml[:end]
            rest = xml[end:]
    yield rest


def _require_few_rows(archive: zipfile.ZipFile, label: str) -> None:
    """Counting the rows is quick, where parsing millions of them is not."""
    rows = 0
    for xml in _chunks(archive):
        rows += xml.count(_ROW_END)
        limits.require_within(limits.ROWS, rows, "rows", label)


def _lay_out(table: _Table, label: str) -> Sheet:
    height = max((top + count for top, count, _ in table.rows), default=0)
    width = max((runs[-1].left + runs[-1].count for _, _, runs in table.rows), default=0)
    for top, block in table.blocks:
        height, width = max(height, top + len(block)), max(width, len(block[0]))
    require_extent(height, width, label)
    rows: list[list[Any]] = [[]] * height
    for top, block in table.blocks:
        missing = [""] * (width - len(block[0]))
        rows[top : top + len(block)] = [row + missing for row in block] if missing else block
    unsaved: list[Place] = []
    for top, count, runs in table.rows:
        row: list[Any] = [""] * width
        for run in runs:
            row[run.left : run.left + run.count] = [run.value] * run.count
            if run.value is _UNSAVED:
                unsaved += (
                    (top + down, run.left + over) for down in range(count) for over in range(run.count)
                )
        rows[top : top + count] = (row.copy() for _ in range(count))
    rows = [row or [""] * width for row in rows]
    merged = (
        (top + down, left + over, bottom + down, right + over)
        for (top, left, bottom, right), downs, overs in table.merged
        for down in range(min(downs, height - top))
        for over in range(min(overs, width - left))
    )
    return worksheet(rows, merged, unsaved)


class _Content:
    """Gathers the sheets of content.xml from the parser's events."""

    def __init__(self) -> None:
        self.tables: dict[str, _Table] = {}
        self.rows_seen = 0
        self.is_after_row = False  # whether the last tag ended a row of a sheet
        self._table = _Table()
        self._open: list[str] = []
        self._top = self._left = 0
        self._row_count = 1
        self._runs: list[_Run] = []
        self._cell: dict[str, str] = {}
        self._paragraphs: list[str] = []
        # How many elements are open around the sheet, the cell and the paragraph being read; 0 outside one.
        self._table_depth = self._cell_depth = self._paragraph_depth = 0

    def add_block(self, rows: list[list[Any]]) -> None:
        top = self._top
        self._top += len(rows)
        self.rows_seen += len(rows)
        while rows and rows[-1].count("") == len(rows[-1]):
            rows.pop()
        if rows:
            self._table.blocks.append((top, rows))

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.is_after_row = False
        depth = len(self._open)
        self._open.append(name)
        if self._paragraph_depth:
            if name in _SPACES:
                self._paragraphs[-1] += _SPACES[name]
        elif self._cell_depth:
            # Deeper paragraphs belong to a comment or a drawing.
            if name in _PARAGRAPHS and depth == self._cell_depth + 1:
                self._paragraph_depth = depth
                self._paragraphs.append("")
        elif self._table_depth:
            if name in _CELLS:
                self._cell_depth, self._cell, self._paragraphs = depth, attributes, []
            elif name == _ROW:
                self._row_count, self._left, self._runs = _count(attributes, "number-rows-repeated"), 0, []
        elif name == _TABLE + "table" and self._open[-2] == _OFFICE + "spreadsheet":
            title = attributes.get(_TABLE + "name", f"Sheet{len(self.tables) + 1}")
            self._table_depth, self._top = depth, 0
            self._table = self.tables[title] = _Table()

    def text(self, text: str) -> None:
        if self._paragraph_depth:
            self._paragraphs[-1] += text

    def end(self, name: str) -> None:
        self.is_after_row = False
        self._open.pop()
        depth = len(self._open)
        if depth == self._paragraph_depth:
            self._paragraph_depth = 0
        elif depth == self._cell_depth:
            self._cell_depth = 0
            self._end_cell()
        elif depth == self._table_depth:
            self._table_depth = 0
        elif name == _ROW and self._table_depth and not self._cell_depth:
            if self._runs:
                self._table.rows.append((self._top, self._row_count, self._runs))
            self._top += self._row_count
            self.rows_seen += 1
            self.is_after_row = True

    def _end_cell(self) -> None:
        count = _count(self._cell, "number-columns-repeated")
        if (value := _value(self._cell, self._paragraphs)) != "":
            # Past the limit, only the last run is kept, to tell the width.
            if len(self._runs) > limits.COLUMNS:
                self._runs.pop()
            self._runs.append(_Run(self._left, count, value))
        down, over = _count(self._cell, "number-rows-spanned"), _count(self._cell, "number-columns-spanned")
        if down > 1 or over > 1:
            area = self._top, self._left, self._top + down - 1, self._left + over - 1
            self._table.merged.append((area, self._row_count, count))
        self._left += count


def _count(attributes: dict[str, str], name: str) -> int:
    count = int(attributes.get(_TABLE + name, 1))
    if count < 1:
        raise ValueError(f"{name} is {count}")
    return count


def _value(cell: dict[str, str], paragraphs: list[str]) -> Any:
    kind, shown = cell.get(_OFFICE + "value-type"), "\n".join(paragraphs)
    # OpenOffice saves an error as the number 0, and only what is shown tells them apart.
    if cell.get(_CALC_TYPE) == "error" or (_TABLE + "formula" in cell and re.match(r"#[A-Z]|Err:\d", shown)):
        return shown or "#VALUE!"
    if kind in (None, "void"):
        return _UNSAVED if _TABLE + "formula" in cell and not paragraphs else shown
    if kind == "string":
        return cell.get(_OFFICE + "string-value", shown)
    stored = cell.get(_OFFICE + (f"{kind}-value" if kind in ("date", "time", "boolean") else "value"))
    if not stored:
        return _UNSAVED if _TABLE + "formula" in cell else shown
    if kind == "boolean":
        return stored.lower() in ("true", "1")
    if kind == "date":
        return _date(stored)
    return _time(stored) if kind == "time" else float(stored)


def _date(text: str) -> Any:
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:  # a mistyped year, such as 20241
        return text
    if moment.tzinfo:
        return text
    # A time of day in a cell formatted as a date falls on day 0.
    if moment.date() == datetime(1899, 12, 30).date():
        return moment.time()
    return without_midnight(moment)


def _time(text: str) -> Any:
    if not (match := _DURATION.fullmatch(text)):
        return text
    days, hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
    elapsed = timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    if match[1]:
        return -elapsed
    return elapsed if elapsed.days else (datetime.min + elapsed).time()
