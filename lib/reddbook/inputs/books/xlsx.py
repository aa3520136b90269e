"""Excel workbooks since 2007 (.xlsx and .xlsm)."""

import io
import posixpath
import warnings
import zipfile
from datetime import datetime
from functools import cache, partial
from typing import IO, Any
from xml.etree import ElementTree

from reddbook.inputs.books import calamine
from reddbook.inputs.books.book import Area, Book, Sheet, require_extent, without_midnight, worksheet
from reddbook.inputs.books.refusals import DAMAGED_WORKBOOK, refusing
from reddbook.inputs.books.xlsx_scan import CHUNK, Findings, scan_sheet

_Cells = tuple[list[list[Any]], list[Area]]


def open_xlsx(data: bytes, archive: zipfile.ZipFile, label: str) -> Book:
    package = _Package(archive)
    main = dict(package.links("").values()).get("officeDocument", "xl/workbook.xml")
    linked, workbook = package.links(main), package.xml(main)
    sheets = {}
    for entry in workbook.iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in entry.items() if key.endswith("}id")), "")
        # An old macro module is listed with no link.
        if link and linked[link][0] == "worksheet":
            sheets[entry.attrib["name"]] = linked[link][1]
    recalculates = any(each.get("fullCalcOnLoad") in ("1", "true") for each in workbook.iterfind("{*}calcPr"))
    common = [
        name
        for kind, name in linked.values()
        if kind in ("sharedStrings", "styles") and name in package.parts
    ]
    for name in common:
        package.verify(name)

    @cache
    def calamine_book() -> Any:
        return calamine.load(data)

    def cells(title: str, found: Findings) -> _Cells:
        # calamine takes UTF-16 for an empty sheet.
        if not any(map(package.is_utf16, [main, sheets[title], *common])):
            with calamine.attempt():
                return _by_calamine(calamine_book().get_sheet_by_name(title), found)
        with package.open(sheets[title]) as stream:
            found.parse_sheet(stream)
        return _by_openpyxl(data, title, found)

    def read(title: str) -> Sheet:
        name, where = sheets[title], f"{label} [{title}]"
        with refusing(where, DAMAGED_WORKBOOK):
            found = scan_sheet(partial(package.open, name), where, recalculates=recalculates)
            rows, merged = cells(title, found)
            for (row, column), error in found.errors.items():
                rows[row][column] = error
            return worksheet(rows, merged, found.unsaved())

    return Book(list(sheets), read)


class _Package:
    """The parts of the zip file, by names in lower case: programs differ in their case and their slashes."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self.parts = {part.filename.replace("\\", "/").lower(): part for part in archive.infolist()}
        # Opening compares the two copies of a name. Were the styles lost by a damaged one, dates would be numbers.
        for part in archive.infolist():
            archive.open(part).close()

    def open(self, name: str) -> IO[bytes]:
        return self._archive.open(self.parts[name])

    def xml(self, name: str) -> ElementTree.Element:
        return ElementTree.fromstring(self._archive.read(self.parts[name]))

    def is_utf16(self, name: str) -> bool:
        with self.open(name) as stream:
            return 0 in stream.read(4)

    def verify(self, name: str) -> None:
        """calamine stops short of the checksum, so damage would pass as other text, or turn dates to numbers."""
        with self.open(name) as stream:
            while stream.read(CHUNK):
                pass

    def links(self, owner: str) -> dict[str, tuple[str, str]]:
        """The type and the name of each part that `owner` refers to, by id."""
        folder, name = posixpath.split(owner)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            link.attrib["Id"]: (
                posixpath.basename(link.attrib["Type"]),
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/").lower(),
            )
            for link in (self.xml(listing) if listing in self.parts else ())
        }


def _by_calamine(sheet: Any, found: Findings) -> _Cells:
    last_row, last_column = sheet.end or (-1, -1)
    height, width = max(found.height, last_row + 1), max(found.width, last_column + 1)
    require_extent(height, width, found.label)
    rows = sheet.to_python(skip_empty_area=False)
    # calamine's range leaves out formulas that have no value.
    if missing := [""] * (width - last_column - 1):
        for row in rows:
            row += missing
    rows += ([""] * width for _ in range(height - len(rows)))
    return rows, [(*first, *last) for first, last in sheet.merged_cell_ranges or []]


def _by_openpyxl(data: bytes, title: str, found: Findings) -> _Cells:
    """Far slower, but it forgives slips that Excel forgives and calamine does not, such as a dimension of A:D."""
    import openpyxl

    if not found.height:
        return [], []
    with warnings.catch_warnings(action="ignore"):
        sheet = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)[title]
        values = sheet.iter_rows(max_row=found.height, max_col=found.width, values_only=True)
        rows = [list(map(_as_calamine, row)) for row in values]
    if len(rows) != found.height:
        raise ValueError("rows are missing")
    return rows, found.merged


def _as_calamine(cell: Any) -> Any:
    if isinstance(cell, datetime):
        return without_midnight(cell)
    return "" if cell is None else cell
