"""Workbooks written as XML, for what no spreadsheet library will write, and the stored files."""

import gzip
import io
import struct
import zipfile
from pathlib import Path

import openpyxl

SHEET = "xl/worksheets/sheet1.xml"


def stored(name):
    path = Path(__file__).with_name(name)
    return path.read_bytes() if path.exists() else gzip.decompress(path.with_name(f"{name}.gz").read_bytes())


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def unzipped(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name) for name in archive.namelist()}


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def xlsx(rows, after=""):
    """Style 1 is a date. The workbook asks to be recalculated, as those written by scripts do."""
    book = openpyxl.Workbook()
    book.active["A1"].number_format = "yyyy-mm-dd"
    namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    xml = f'<worksheet xmlns="{namespace}"><sheetData>{rows}</sheetData>{after}</worksheet>'
    return zipped(unzipped(saved(book)) | {SHEET: xml})


def xlsx_with_ones_at(*addresses):
    rows = (f'<row r="{at.lstrip("ABCDEFXZ")}"><c r="{at}"><v>1</v></c></row>' for at in addresses)
    return xlsx("".join(rows))


def ods(rows):
    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    table = f'<table:table table:name="Sheet">{rows}</table:table>'
    body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {names}>{body}</office:document-content>",
        }
    )


def ods_row(cells, times=1):
    return f'<table:table-row table:number-rows-repeated="{times}">{cells}</table:table-row>'


def ods_cell(attributes='office:value-type="float" office:value="1"', times=1, content=""):
    return (
        f'<table:table-cell {attributes} table:number-columns-repeated="{times}">{content}</table:table-cell>'
    )


def xls_with_ones_at(*places):
    """The bare worksheet of Excel 2, which is a list of records."""
    cells = (struct.pack("<HHHH3xd", 3, 15, row, column, 1) for row, column in places)
    return struct.pack("<HHHH", 9, 4, 2, 16) + b"".join(cells) + struct.pack("<HH", 10, 0)


def record(kind, layout="", *values):
    body = struct.pack(f"<{layout}", *values)
    return struct.pack("<HH", kind, len(body)) + body


def xls(*cells, texts=0):
    """A workbook of Excel 97 without its container. It claims to have so many shared `texts`, and has none."""
    style = record(0xE0, "20x") * 16
    head = record(0x809, "HH12x", 0x600, 5) + record(0x31, "14xBx1s", 1, b"F") + style
    head += record(0xFC, "II", texts, texts)
    head += record(0x85, "I2xBx5s", len(head) + 21, 5, b"Sheet") + record(0x0A)
    return head + record(0x809, "HH12x", 0x600, 16) + b"".join(cells) + record(0x0A)


def xls_number(row, column, number=1):
    return record(0x203, "HH2xd", row, column, number)


def xls_formula(row, column, kind, value=0):
    """The kinds of result are text, which follows in a record of its own, yes or no, an error, and empty text."""
    return record(0x06, "HH2xBxB3xH6xH3s", row, column, kind, value, 0xFFFF, 3, b"\x1e\1\0")


def database_that_claims(rows, table):
    """types.mdb, with the number of rows recorded for "Edited" or "Wide" changed."""
    data = bytearray(stored("types.mdb"))
    columns = {"Edited": 11, "Wide": 255}[table]
    for page in range(0, len(data), 4096):
        if data[page] == 2 and data[page + 40] == ord("N") and data[page + 45] == columns:
            struct.pack_into("<I", data, page + 16, rows)
    return bytes(data)
