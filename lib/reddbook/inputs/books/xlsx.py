"""Excel workbooks since 2007 (.xlsx and .xlsm)."""

import io
import os
import posixpath
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from xml.etree import ElementTree

from reddbook.inputs.books.book import Book, Sheet, require_extent, worksheet
from reddbook.inputs.books.refusals import DAMAGED_WORKBOOK, refusing
from reddbook.inputs.books.xlsx_scan import CHUNK, scan_sheet


def open_xlsx(data: bytes, archive: zipfile.ZipFile, label: str) -> Book:
    from python_calamine import CalamineWorkbook

    # Programs differ in the case and the slashes of these names.
    parts = {part.filename.replace("\\", "/").lower(): part for part in archive.infolist()}

    def links(owner: str) -> dict[str, tuple[str, str]]:
        """The type and the name of each part that `owner` refers to, by id."""
        folder, name = posixpath.split(owner)
        if not (listing := parts.get(posixpath.join(folder, "_rels", f"{name}.rels"))):
            return {}
        return {
            link.attrib["Id"]: (
                posixpath.basename(link.attrib["Type"]),
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/").lower(),
            )
            for link in ElementTree.fromstring(archive.read(listing))
        }

    main = dict(links("").values()).get("officeDocument", "xl/workbook.xml")
    linked, workbook = links(main), ElementTree.fromstring(archive.read(parts[main]))
    sheets = {}
    for entry in workbook.iterfind("{*}sheets/{*}sheet"):
        kind, name = linked.get(next((v for k, v in entry.items() if k.endswith("}id")), ""), ("", ""))
        if kind == "worksheet":
            sheets[entry.attrib["name"]] = parts[name]
    recalculates = any(each.get("fullCalcOnLoad") in ("1", "true") for each in workbook.iterfind("{*}calcPr"))

    # calamine stops before a part's checksum, so damage would pass as other text, or as dates turned to numbers.
    for kind, name in linked.values():
        if kind in ("sharedStrings", "styles") and name in parts:
            with archive.open(parts[name]) as stream:
                while stream.read(CHUNK):
                    pass
    with _quietly():
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def read(title: str) -> Sheet:
        part, where = sheets[title], f"{label} [{title}]"
        with refusing(where, DAMAGED_WORKBOOK):
            found = scan_sheet(partial(archive.open, part), where, recalculates=recalculates)
            with _quietly():
                cells = book.get_sheet_by_name(title)
                last_row, last_column = cells.end or (-1, -1)
                height, width = max(found.height, last_row + 1), max(found.width, last_column + 1)
                require_extent(height, width, where)
                rows: list[list[object]] = cells.to_python(skip_empty_area=False)  # type: ignore[assignment]
            # calamine's range leaves out formulas that have no value.
            if missing := [""] * (width - last_column - 1):
                for row in rows:
                    row += missing
            rows += ([""] * width for _ in range(height - len(rows)))
            for (number, column), error in found.errors.items():
                rows[number][column] = error
            merged = [(*first, *last) for first, last in cells.merged_cell_ranges or []]
            return worksheet(rows, merged, found.unsaved())

    return Book(list(sheets), read)


@contextmanager
def _quietly() -> Iterator[None]:
    """Rust prints a panic straight to the terminal, before Python can catch it."""
    with ExitStack() as restore:
        with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            terminal = os.dup(2)
            restore.callback(os.close, terminal)
            restore.callback(os.dup2, terminal, 2)
            os.dup2(nowhere.fileno(), 2)
        yield
