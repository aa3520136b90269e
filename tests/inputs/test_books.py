"""Workbooks and Access databases: every cell is read as it was saved, or the file is refused."""

import contextlib
import io
import math
import re
import shutil
import struct
import zipfile
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from pathlib import Path
from xml.sax.saxutils import escape

import docx
import openpyxl
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.chart import BarChart
from python_calamine import CalamineWorkbook

from cautions.sound import outcome
from inputs.books import writers
from inputs.books.writers import SHEET, ods, ods_cell, ods_row, saved, stored, unzipped, xlsx, zipped
from reddbook import limits
from reddbook.errors import InputError, Note
from reddbook.inputs.books import Sheet, compound, open_book, xls, xlsx_scan
from reddbook.inputs.books import ods as ods_reader
from reddbook.inputs.grid import read_grids
from reddbook.inputs.reader import read_table
from reddbook.inputs.schema import Field, Schema
from reddbook.inputs.source import Source
from reddbook.kinds import carcass, open_chapter
from support import reddbook, shared


def book_of(data, name="file"):
    return open_book(data, Path(name), name)


def first_sheet(data):
    book = book_of(data)
    sheet = book.sheet(book.titles[0])
    return replace(sheet, rows=list(sheet.rows))


def with_flags_as_text(sheet):
    return replace(sheet, rows=[[str(c) if isinstance(c, bool) else c for c in row] for row in sheet.rows])


def typed(rows):
    """To Python, False is 0 and 1 is 1.0."""
    return [[(type(cell), cell) for cell in row] for row in rows]


# LibreOffice saves TRUE and FALSE as 1 and 0 in Excel's formats.
CELLS = Sheet(
    [
        [""] * 8,
        [""] * 8,
        ["", "Simulated counts", "", "", "", "", "", ""],
        ["", "Reach", "Date", "Time", "Count", "Share", "Open", "Soak"],
        ["", "Rivière", date(2024, 10, 8), time(13, 45), 12.0, 0.25, True, timedelta(hours=30)],
        ["", "", datetime(2024, 10, 9, 6, 30), time(0), 24.0, "#DIV/0!", False, ""],
        ["", "0071", "", "", -1.5, "#N/A", "", "ab"],
    ],
    merged=[(2, 1, 2, 3), (4, 1, 5, 1)],
)


@pytest.mark.parametrize(
    "name", ["cells.xlsx", "cells.xls", "cells.ods", "cells-1904.xlsx", "cells-1904.xls"]
)
def test_each_format_gives_the_same_sheets(name):
    book = book_of(stored(name))
    assert (book.titles, book.is_database) == (["Counts", "Blank", "Notes"], False)
    sheets = [replace(sheet, rows=list(sheet.rows)) for sheet in map(book.sheet, book.titles)]
    assert sheets == [CELLS, Sheet([]), Sheet([["two\nlines"]])]


def prefixed(xml):
    return re.sub(rb"<(/?)(\w+)(?=[\s>/])", rb"<\1x:\2", xml).replace(b' xmlns="', b' xmlns:x="')


def dimension(ref):
    return lambda xml: re.sub(rb'(?<=dimension ref=")[^"]*', ref, xml)


REWRITES = {
    "prefixes": prefixed,
    "single quotes": lambda xml: xml.replace(b'"', b"'"),
    "indented": lambda xml: re.sub(rb"(<(c|f|v|row)[ >]|</c>)", rb"\n  \1", xml),
    "address last": lambda xml: re.sub(rb'<c (r="\w+") ([^>/]*)', rb"<c \2 \1", xml),
    "addresses left out": lambda xml: re.sub(rb' r="[C-H][4-6]"|(?<=<row) r="[4-7]"', b"", xml),
    "UTF-16": lambda xml: xml.decode().replace("UTF-8", "UTF-16").encode("utf-16"),
    "Latin-1": lambda xml: xml.decode().replace("UTF-8", "ISO-8859-1").encode("latin-1", "xmlcharrefreplace"),
    "row numbers with decimals": lambda xml: re.sub(rb'(<row r="\d+)', rb"\1.0", xml),
    "dimension too small": dimension(b"A1"),
    "dimension too large": dimension(b"A1:XFD1048576"),
    "dimension malformed": dimension(b"A:D"),
}


@pytest.mark.parametrize("rewrite", REWRITES)
def test_xlsx_as_other_programs_write_it(rewrite):
    parts = unzipped(stored("cells-1904.xlsx"))
    changed = parts | {
        name: REWRITES[rewrite](parts[name])
        for name in (SHEET, "xl/workbook.xml", "xl/sharedStrings.xml", "xl/styles.xml")
    }
    assert changed != parts
    assert first_sheet(zipped(changed)) == CELLS


def test_a_chart_sheet_is_not_listed():
    book = openpyxl.Workbook()
    book.create_chartsheet("Chart", 0).add_chart(BarChart())
    book["Sheet"]["A1"] = 5
    assert (book_of(saved(book)).titles, first_sheet(saved(book)).rows) == (["Sheet"], [[5]])


@pytest.mark.parametrize(
    ("cells", "values", "unsaved"),
    [
        ('<c r="A1"><v>1</v></c><c r="C1"><f>A1</f><v/></c>', [1, "", ""], [2]),
        ('<c r="A1"><f t="shared" si="0"/></c><c r="B1" t="str"><f>A1</f></c>', ["", ""], [0, 1]),
        ('<c r="A1" t="str"><f>""</f><v></v></c><c r="B1"><f>2</f><v>2</v></c>', ["", 2], None),
        ('<c r="A1"><f>1</f><v>0</v></c><c r="B1"><f>2</f><v>0</v></c>', ["", ""], [0, 1]),
        ('<c r="A1"><f>0</f><v>0</v></c><c r="B1"><f>2</f><v>2</v></c>', [0, 2], None),
        ("<c><v>1</v></c><c/><c><f>A1</f></c>", [1, "", ""], [2]),
    ],
)
def test_unsaved_formulas_in_xlsx(cells, values, unsaved):
    assert first_sheet(xlsx(f"<row>{cells}</row>")) == Sheet(
        [values], unsaved={1: unsaved} if unsaved else {}
    )


def test_unsaved_formulas_in_xls_and_ods():
    sheet = first_sheet(stored("unsaved.xls"))
    assert (typed(sheet.rows[1:]), sheet.unsaved) == (typed([[3, "", "True"]]), {2: [1]})
    sheet = first_sheet(ods(ods_row(ods_cell() + ods_cell('table:formula="of:=[.A1]"', 2), 2)))
    assert sheet == Sheet([[1, "", ""], [1, "", ""]], unsaved={1: [1, 2], 2: [1, 2]})


def test_an_openoffice_error_is_not_a_zero():
    cell = ods_cell(
        'table:formula="=1/0" office:value-type="float" office:value="0"', 1, "<text:p>#DIV/0!</text:p>"
    )
    assert first_sheet(ods(ods_row(cell))).rows == [["#DIV/0!"]]


@pytest.mark.parametrize("chunk", [300, 301, 977])
def test_the_scan_loses_nothing_between_chunks(monkeypatch, chunk):
    monkeypatch.setattr(xlsx_scan, "CHUNK", chunk)
    row = '<row r="{0}"><c r="A{0}" t="e"><v>#REF!</v></c><c r="B{0}" s="1"/><c r="C{0}"><f>1</f></c></row>'
    sheet = first_sheet(xlsx("".join(map(row.format, range(1, 101)))))
    assert sheet == Sheet([["#REF!", "", ""]] * 100, unsaved={number: [2] for number in range(1, 101)})


def test_a_number_too_large_for_a_date_is_an_error_cell(capfd):
    data = xlsx('<row r="1"><c r="A1" s="1"><v>-1e300</v></c><c r="B1"><v>2</v></c></row>')
    assert (first_sheet(data).rows, capfd.readouterr().err) == ([["#VALUE!", 2]], "")


@pytest.mark.parametrize(
    ("address", "shape"), [("CA2", (2, 79)), ("AAA3", (3, 703)), ("B100000", (100_000, 2))]
)
def test_a_far_cell_within_the_limits_is_read(address, shape):
    rows = first_sheet(writers.xlsx_with_ones_at("A1", address)).rows
    assert ((len(rows), len(rows[0])), rows[-1][-1]) == (shape, 1)


def test_formatting_to_the_edge_of_the_sheet_is_not_content():
    rows = '<row r="1"><c r="A1"><v>1</v></c><c r="XFD1" s="1"/></row>'
    rows += '<row r="1048576"><c r="XFD1048576" s="1"></c></row>'
    merge = '<mergeCells><mergeCell ref="A1:XFD1"/><mergeCell ref="A5:B9"/></mergeCells>'
    assert first_sheet(xlsx(rows, merge)) == Sheet([[1]], merged=[(0, 0, 0, 0)])
    blanks = ods_cell('table:style-name="ce1"', 16_383)
    assert first_sheet(ods(ods_row(ods_cell() + blanks) + ods_row(blanks, 1_048_575))) == Sheet([[1]])


def test_a_worksheet_of_excel_2():
    assert first_sheet(writers.xls_with_ones_at((0, 0), (1, 1))).rows == [[1, ""], ["", 1]]


@pytest.fixture
def without_xlrd(monkeypatch):
    monkeypatch.setattr(xls, "open_by_xlrd", None)


@pytest.mark.parametrize("name", ["cells.xls", "cells-1904.xls", "unsaved.xls"])
def test_calamine_and_xlrd_agree(monkeypatch, name):
    with monkeypatch.context() as patch:
        patch.setattr(xls, "_by_calamine", None)
        by_xlrd = first_sheet(stored(name))
    monkeypatch.setattr(xls, "open_by_xlrd", None)
    assert first_sheet(stored(name)) == with_flags_as_text(by_xlrd)


def test_each_kind_of_xls_record(without_xlrd):
    record, formula = writers.record, writers.xls_formula
    cells = [
        record(0x200, "IIHH2x", 0, 2**31, 0, 256),  # an extent for which there is no memory
        formula(0, 0, 0) + record(0x207, "HB2s", 1, 1, "鮭".encode("utf-16-le")),
        formula(0, 1, 1, 1) + formula(0, 2, 2, 42) + formula(0, 3, 3),
        record(0x205, "HH2xBB", 1, 0, 23, 1) + record(0x205, "HH2xBB", 1, 1, 0, 0),
        record(0xD6, "HH2xHx2sH4x", 1, 2, 2, b"\xe9a", 1) + record(0x204, "HH2xHx1s", 1, 3, 1, b"b"),
        record(0x809, "HH12x", 0x600, 32) + writers.xls_number(0, 0, 9) + record(0x0A),  # a chart
        record(0xBD, "HH" + "2xI" * 40 + "H", 2, 0, *(4 * n + 2 for n in range(40)), 39),
        record(0xE5, "5H", 1, 0, 1, 5, 6),
    ]
    sheet, blanks = first_sheet(writers.xls(*cells)), [""] * 36
    rows = [["鮭", "True", "#N/A", "", *blanks], ["#REF!", "False", "éa", "b", *blanks], range(40)]
    assert (typed(sheet.rows), sheet.merged, sheet.unsaved) == (typed(rows), [(0, 5, 1, 6)], {})


def test_a_formulas_text_in_two_records():
    text = writers.record(0x207, "Hx2s", 4, b"ab") + writers.record(0x3C, "x2s", b"cd")
    assert first_sheet(writers.xls(writers.xls_formula(0, 0, 0), text)).rows == [["abcd"]]


def test_a_wrong_count_of_texts_does_not_end_the_process():
    assert_read_or_refused(writers.xls(writers.xls_number(0, 0), texts=2**31 - 1))


@pytest.mark.parametrize("sectors", [0, 1021, 1022, 1023])
def test_a_container_gives_back_its_stream(sectors):
    content = bytes(range(256)) * 16 * sectors + b"end"
    assert (
        compound.Container(compound.holding("Workbook", [content])).read("workbook").rstrip(b"\0") == content
    )


def word_file():
    file = io.BytesIO()
    docx.Document().save(file)
    return file.getvalue()


def encrypted_database():
    data = bytearray(stored("survey.accdb"))
    data[0x3E] ^= 1  # a key is set, and every page but the first is unreadable
    return bytes(data[:4096]) + bytes(reversed(data[4096:]))


def with_one_text_changed():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in unzipped(stored("cells.xlsx")).items():
            archive.writestr(name, content)
    return file.getvalue().replace(b"0071", b"0072")


REFUSED = {
    "locked xlsx": (lambda: stored("locked.xlsx"), "password-protected"),
    "locked xls": (lambda: stored("locked.xls"), "password-protected"),
    "locked ods": (lambda: stored("locked.ods"), "password-protected"),
    "locked accdb": (encrypted_database, "encrypted Access"),
    "Word": (word_file, "Copy its table into Excel"),
    "zip": (lambda: zipped({"counts.csv": "a,b"}), "Unpack it"),
    "xlsb": (lambda: zipped({"xl/workbook.bin": ""}), "save it as .xlsx"),
    "HTML": (lambda: b"\xef\xbb\xbf\r\n<table><tr><td>1", "web page or XML"),
    "XML": (lambda: '<?xml version="1.0"?><Workbook/>'.encode("utf-16"), "web page or XML"),
    "zeros": (lambda: bytes(5000), "damaged"),
    "bad checksum": (with_one_text_changed, "damaged"),
    "a part misnamed": (lambda: b"xl/stylez".join(stored("cells.xlsx").rsplit(b"xl/styles", 1)), "damaged"),
    "half an xlsx": (lambda: stored("cells.xlsx")[:4000], "damaged"),
    "half an xls": (lambda: stored("cells.xls")[:4000], "damaged"),
    "half an mdb": (lambda: stored("survey.mdb")[:150_000], "Compact and Repair"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_refused_with_a_remedy(case):
    content, message = REFUSED[case]
    with pytest.raises(InputError, match=message):
        book = book_of(content(), "counts.xls")
        list(map(book.sheet, book.titles))


@pytest.mark.parametrize(
    "text", [b"", b"<60 cm,>60 cm\n1,2\n", b"PK,count\n", "\tdate\n".encode("utf-16-le")]
)
def test_text_is_not_a_book_whatever_its_name(text):
    assert book_of(text, "counts.xls") is None


def test_a_database_made_by_access():
    book = book_of(shared("data", "formats", "access", "ASampleDatabase.accdb").read_bytes())
    names, *rows = book.sheet("Asset Items").rows
    assert (book.titles, book.is_database, len(rows)) == (["Asset Items"], True, 65)
    assert names[:3] == ["Asset No", "Asset Category", "Make"]
    assert sum(row[names.index("Cost")] for row in rows) == pytest.approx(98_164.50, abs=1e-6)
    assert rows[0][names.index("Acquired")] == date(1997, 9, 2)


def test_far_dates_and_line_breaks_saved_by_access():
    book = book_of(shared("data", "formats", "access", "DateTestDatabase.mdb").read_bytes())
    _, *rows = book.sheet("DateTest").rows
    assert book.titles == ["DateTest"]
    assert [row[1].year for row in rows] == [2021, 9999, 1898, 632, 2021, 2021]
    assert rows[5][4] == "New line\r\nin field"


GUID = "{00112233-4455-6677-8899-AABBCCDDEEFF}"
EVERY_TYPE = {
    "Text": ["Rivière", "", "", "Ã©", "0071", ""],
    "Yes/No": [True, False, False, False, True, True],
    "Byte": [200, 0, "", 255, "", ""],
    "Integer": [-300, 0, "", 32767, "", ""],
    "Long": [70000, 0, "", -1, "", ""],
    "Currency": [1995.5, 0.0, "", -0.05, "", ""],
    "Single": [72.3, 0.0, "", 0.001, "", ""],
    "Double": [0.1, 0.0, "", -1e300, "", ""],
    "Date": [
        date(2024, 10, 8),
        time(0),
        "",
        time(13, 45, 10),
        datetime(1850, 3, 4, 6),
        datetime(2024, 10, 8, 23, 59, 59),
    ],
    "Decimal": [0.0012, 0.0, "", -123456789012.5, "", ""],
    "Memo": ["two\r\nlines", "", "", "gravel " * 100, "redd é " * 2000, ""],
    "Año": ["Łosoś 鮭", "", "", "0071", "", ""],
    "GUID": [GUID, "", "", "", "", ""],
    "OLE": ["#BINARY!", "", "", "", "", ""],
}


@pytest.fixture(params=["types.mdb", "types.accdb"])
def database(request):
    return book_of(stored(request.param))


def test_every_type_of_column(database):
    names, *rows = database.sheet("Every Type").rows
    assert names == list(EVERY_TYPE)
    assert typed(zip(*rows, strict=True)) == typed(EVERY_TYPE.values())


def test_deleted_rows_moved_rows_and_added_columns(database):
    names, *rows = database.sheet("Edited").rows
    kept = [[n, f"row {n}" if n % 5 else "x" * 200, *[""] * 9] for n in range(600) if n % 7]
    assert names == ["Id", "Note", *(f"Added {n}" for n in range(9))]
    assert sorted(rows) == [*kept, [600, "row 600", 0, "1", 2, "3", 4, "5", 6, "7", 8]]


def test_empty_wide_and_linked_tables(database):
    assert database.sheet("Empty").rows == [["Tag", "Count"]]
    assert database.sheet("Wide").rows == [[f"Column {n}" for n in range(255)], list(range(255))]
    with pytest.raises(InputError, match=r"link to the table 'Carcasses' in S:\\Surveys\\back end.mdb"):
        database.sheet("Linked")


def test_calculated_columns_and_newer_types():
    assert typed(book_of(stored("types.accdb")).sheet("Newer Types").rows[1:]) == typed(
        [
            [73, 2**53 + 1, datetime(2024, 10, 8, 6, 30, 15), 36.5, "73 cm", True, 0.73, "73 cm"],
            [-5, -1, date(900, 1, 2), -2.5, "-5 cm", False, -0.05, "-5 cm"],
            ["", "", "", "", "", False, "", ""],
        ]
    )


def test_access_97():
    assert first_sheet(stored("access-97.mdb")).rows == [
        ["Reach", "Año", "Date", "Fresh", "Length", "Note", "Memo"],
        ["Rivière", 1997, date(1997, 10, 8), True, 72.3, "crew’s note", "a memo"],
        ["", "", "", False, "", "", ""],
        ["a" * 250, 1, datetime(1997, 10, 8, 6), False, 0, "b" * 255, "end"],
        ["a" * 237, 2, time(12), True, 1, "", ""],
        ["a" * 200, 3, date(1997, 10, 9), True, 1, "b" * 100, "end"],
    ]


def test_a_deleted_column_leaves_the_others_in_place():
    # Access takes the column out of the table's definition, and leaves its bytes in the rows.
    data = bytearray(stored("survey.mdb"))
    names, *rows = book_of(bytes(data)).sheet("Carcasses").rows
    reach = struct.pack("<H", 10) + "Reach".encode("utf-16-le")
    page = next(at for at in range(0, len(data), 4096) if data[at] == 2 and reach in data[at : at + 4096])
    definition = data[page : page + 4096].replace(reach, b"")
    definition[45] -= 1
    second = 63 + 12 * definition[51] + 25
    del definition[second : second + 25]
    data[page : page + 4096] = definition.ljust(4096, b"\0")
    assert book_of(bytes(data)).sheet("Carcasses").rows == [row[:1] + row[2:] for row in [names, *rows]]


def grids_of(folder, data, *sheets):
    (folder / "types.mdb").write_bytes(data)
    notices, source = [], Source(file="types.mdb", sheet=list(sheets))
    return read_grids(folder / "types.mdb", "types.mdb", source, notices), notices


@pytest.mark.parametrize("claimed", [0, 514, 515, 516])
def test_a_stale_count_of_rows_draws_a_caution(tmp_path, claimed):
    (tmp_path / "a.mdb").write_bytes(writers.database_that_claims(claimed, "Edited"))
    source, accounts = Source(file="a.mdb", sheet="Edited"), []
    frame = read_table(tmp_path / "a.mdb", Schema([Field("id", "count")]), source, accounts=accounts)
    assert sorted(frame["id"]) == [n for n in range(601) if n % 7]
    found = [
        (caution.code, caution.detail)
        for caution in accounts[0].cautions
        if "Compact and Repair" in caution.remedy
    ]
    detail = f"515 rows were read, and the database records {claimed}"
    assert found == ([] if claimed == 515 else [("records-left-out", detail)])


@pytest.mark.parametrize(("limit", "value"), [("ROWS", 514), ("CELLS", 514 * 11)])
def test_a_stale_count_does_not_lift_the_limits(monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match=f"limit of {value:,} {limit.lower()}"):
        book_of(writers.database_that_claims(1, "Edited")).sheet("Edited")


def with_tables_damaged(*widths):
    """types.mdb, in which the tables of so many columns have lost the map of their pages."""
    data = bytearray(stored("types.mdb"))
    for page in range(0, len(data), 4096):
        if data[page] == 2 and data[page + 40] == ord("N") and data[page + 45] in widths:
            data[page + 55 : page + 59] = b"\xff" * 4
    return bytes(data)


def test_linked_and_damaged_tables_are_passed_over_unless_named(tmp_path):
    grids, notices = grids_of(tmp_path, with_tables_damaged(255))
    assert [grid.title for grid in grids] == ["Edited", "Empty", "Every Type"]
    assert [(type(note), note.file) for note in notices] == [
        (Note, "types.mdb [Linked]"),
        (Note, "types.mdb [Wide]"),
    ]
    assert (
        "passed over. Is a link" in notices[0].message and "passed over. Is a damaged" in notices[1].message
    )
    for name, message in {"Linked": "Is a link", "Wide": "Is a damaged", "*": "Is a link"}.items():
        with pytest.raises(InputError, match=message):
            grids_of(tmp_path, with_tables_damaged(255), name)


def test_a_database_with_no_readable_table_is_refused(tmp_path):
    with pytest.raises(InputError) as refused:
        grids_of(tmp_path, with_tables_damaged(2, 11, 14, 255))
    assert len(refused.value.problems) == 5


MOMENTS = st.datetimes(datetime(1901, 1, 1), datetime(2100, 1, 1)).map(lambda at: at.replace(microsecond=0))
VALUES = st.one_of(
    st.just(""),
    st.text("ab é鮭<&\"'>c/", min_size=1).map(str.strip),
    st.sampled_from(["#N/A", "#DIV/0!"]),
    st.integers(-(10**9), 10**9).map(lambda number: number / 100),
    st.booleans(),
    MOMENTS.map(datetime.date),
    MOMENTS.map(datetime.time),
    MOMENTS.filter(lambda at: at.time() != time(0)),
)
# The last cell is filled, so that the table's extent is known.
TABLES = st.integers(1, 6).flatmap(
    lambda width: st.lists(st.lists(VALUES, min_size=width, max_size=width), max_size=6).map(
        lambda rows: [*rows, ["end"] * width]
    )
)


@given(TABLES)
def test_any_table_comes_back_from_xlsx(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([None if cell == "" else cell for cell in row])
    assert typed(first_sheet(saved(book)).rows) == typed(rows)


def as_ods(value):
    if isinstance(value, str):
        kind = 'office:value-type="string"' if value else ""
        return ods_cell(kind, content=f"<text:p>{escape(value)}</text:p>")
    if isinstance(value, bool):
        return ods_cell(f'office:value-type="boolean" office:boolean-value="{str(value).lower()}"')
    if isinstance(value, float):
        return ods_cell(f'office:value-type="percentage" office:value="{value}"')
    if isinstance(value, time):
        return ods_cell(f'office:value-type="time" office:time-value="{value:PT%HH%MM%SS}"')
    return ods_cell(f'office:value-type="date" office:date-value="{value.isoformat()}"')


@given(TABLES, st.integers(1, 3))
def test_any_table_comes_back_from_ods_as_calamine_reads_it(rows, times):
    data = ods("".join(ods_row("".join(map(as_ods, row)), times) for row in rows))
    calamine = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0)
    assert typed(first_sheet(data).rows) == typed(row for row in rows for _ in range(times))
    assert first_sheet(data).rows == calamine.to_python(skip_empty_area=False)


ODD_CELLS = [
    ods_cell(""),
    ods_cell("", 40),
    ods_cell(times=3),
    ods_cell('table:formula="of:=1"'),
    ods_cell('table:formula="of:=1"', content="<text:p/>"),
    ods_cell('table:number-rows-spanned="2"'),
    "<table:covered-table-cell/>",
    "<table:table-cell/>",
    '<table:table-cell table:number-columns-repeated="7"/>',
    '<table:table-cell table:number-columns-repeated="1020"/>',
    "<!-- </table:table-row><table:table-row></table:table-row> -->",
    *(
        ods_cell(f"office:value-type={value}", content=f"<text:p>{shown}</text:p>")
        for value, shown in [
            ('"string"', " a &amp; &#233;<text:s/>b "),
            ('"string"', "a<text:tab/>b"),
            ('"string" office:string-value="a&lt;b"', "c"),
            ('"float" office:value="0" table:formula="of:=1/0"', "Err:503"),
            ('"float" office:value="0" table:formula="of:=0"', "0"),
            ('"currency" office:currency="USD" office:value="-1.5E-3"', "$0"),
            ('"boolean" office:boolean-value="false"', "FALSE"),
            ('"date" office:date-value="2024-10-08"', "a date"),
            ('"date" office:date-value="2024-02-31"', "a date"),
            ('"date" office:date-value="2024-10-08T06:30:00"', "a date"),
            ('"date" office:date-value="1899-12-30T06:30:00"', "a time"),
            ('"time" office:time-value="PT06H30M00S"', "a time"),
            ('"time" office:time-value="PT30H00M00S"', "a time"),
        ]
    ),
]


@settings(max_examples=300)
@given(
    st.lists(st.lists(st.sampled_from(ODD_CELLS), max_size=2).map("".join), min_size=2, max_size=6),
    st.sampled_from([400, 2**20]),
)
def test_calamine_and_the_parser_agree_on_ods(rows, chunk):
    data = ods("".join(map(ods_row, rows)))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ods_reader, "CHUNK", chunk)
        mixed = first_sheet(data)
        patch.setattr(ods_reader, "read_rows", lambda _: None)
        parsed = first_sheet(data)
    assert (typed(mixed.rows), mixed) == (typed(parsed.rows), parsed)


def test_only_the_first_and_the_unusual_rows_of_ods_are_parsed(monkeypatch):
    parsed, value = [], ods_reader._value
    monkeypatch.setattr(ods_reader, "_value", lambda *cell: parsed.append(cell) or value(*cell))
    plain = "".join(ods_row(as_shown(n)) for n in range(500))
    sheet = first_sheet(ods(plain + ods_row(ods_cell('table:formula="of:=1"')) + plain))
    numbers = [[n] for n in range(500)]
    assert (sheet, len(parsed)) == (Sheet([*numbers, [""], *numbers], unsaved={501: [0]}), 2)


def as_shown(number):
    return ods_cell(
        f'office:value-type="float" office:value="{number}"', content=f"<text:p>{number}</text:p>"
    )


def damaged(data, choices):
    # Most of a database is zeros, where damage does nothing.
    at = choices.draw(st.integers(0, len(data) - 1))
    at = filled.start() if (filled := re.compile(rb"[^\0]").search(data, at)) else at
    noise = choices.draw(st.binary(max_size=6))
    return data[:at] + noise + data[at + len(noise) :] if noise else data[:at]


def assert_read_or_refused(data):
    with contextlib.suppress(InputError):
        book = book_of(data)
        for title in book.titles if book else []:
            with contextlib.suppress(InputError):
                assert len({len(row) for row in book.sheet(title).rows}) <= 1


@pytest.mark.parametrize("name", ["cells.xls", "unsaved.xls", "types.mdb", "types.accdb", "access-97.mdb"])
@settings(max_examples=100)
@given(choices=st.data())
def test_a_damaged_file_is_read_or_refused(name, choices):
    assert_read_or_refused(damaged(stored(name), choices))


@pytest.mark.parametrize("name", ["cells.xlsx", "cells.ods"])
@given(choices=st.data())
def test_a_damaged_zip_file_is_never_misread(name, choices):
    with contextlib.suppress(InputError):
        if book := book_of(damaged(stored(name), choices)):
            assert book.sheet("Counts") == CELLS


@pytest.mark.parametrize(
    ("name", "part"), [("cells.xlsx", SHEET), ("cells.xlsx", "xl/workbook.xml"), ("cells.ods", "content.xml")]
)
@given(choices=st.data())
def test_damaged_xml_is_read_or_refused(name, part, choices):
    parts = unzipped(stored(name))
    assert_read_or_refused(zipped(parts | {part: damaged(parts[part], choices)}))


@pytest.mark.parametrize("name", ["cells.xlsx", "cells.xls", "cells.ods"])
def test_an_error_cell_is_named_by_row_and_column(tmp_path, name):
    (tmp_path / name).write_bytes(stored(name))
    source = Source(file=name, sheet="Counts")
    frame = read_table(
        tmp_path / name, Schema([Field("reach", "text"), Field("count", "number")]), source=source
    )
    assert frame[["reach", "count"]].to_numpy().tolist() == [["Rivière", 12], ["Rivière", 24], ["0071", -1.5]]
    with pytest.raises(InputError, match=r"row 6, column 'Share'.*#DIV/0!"):
        read_table(tmp_path / name, Schema([Field("reach", "text"), Field("share", "number")]), source=source)


def survey_params(folder, carcasses, chops, surveys):
    join = {"join": surveys | {"on": "Survey ID"}}
    chapter = {"kind": "carcass", "data": {"encounters": carcasses | join, "bulk_chops": chops | join}}
    content = {"format": 2, "title": "Test", "simulated": True, "river": "Test Creek", "run": "fall"}
    path = folder / "report.yml"
    path.write_text(yaml.safe_dump(content | {"chapters": [chapter]}), encoding="utf-8")
    return path


@pytest.mark.parametrize("name", ["survey.mdb", "survey.accdb"])
def test_a_survey_in_related_tables(tmp_path, name):
    (tmp_path / name).write_bytes(stored(name))
    assert book_of(stored(name)).titles == ["Carcasses", "Chops", "Surveys", "Weather Codes"]
    tables = ({"file": name, "sheet": table} for table in ("Carcasses", "Chops", "Surveys"))
    params = survey_params(tmp_path, *tables)
    assert "Caution" not in reddbook("check", params).stdout
    chapter = open_chapter(params)
    ((stock, (year,)),) = chapter.kind.seasons(chapter, None, None).items()
    season = carcass.load_season(chapter, *stock.place, year)
    assert (year, len(season.weeks), season.recovered) == (2024, 10, 221)
    (escapement,) = outcome(params).numbers.values()
    # The 1,000 fish arrived on survey days. The estimator adds those that would come and go between surveys.
    assert escapement == pytest.approx(1000 * math.log(0.65) / (0.65 - 1), rel=0.05)
    assert (tmp_path / name).read_bytes() == stored(name)


def test_access_database(tmp_path):
    params = shutil.copytree(shared("cases", "files", "access-database"), tmp_path / "case") / "report.yml"
    message = reddbook("check", params, expect=2).stderr
    assert "survey.mdb: Is a damaged or incomplete Access database" in message
    assert "Compact and Repair" in message
