"""The ordinary rows of an OpenDocument sheet, which calamine reads.

calamine reports neither merged cells nor errors, drops tabs and line breaks, and lays out every repeated cell.
So a pattern admits only rows that have none of these, a few hundred at a time, as a small workbook of their own.
"""

import io
import re
import zipfile
from typing import Any

from reddbook.inputs.books import calamine

_STYLE = r'(?:style-name|content-validation-name)="[^"]*+"'
_FEW_REPEATS = r'number-columns-repeated="(?:[12][0-9]|[1-9])"'
_OTHERS = rf'(?: table:(?:{_STYLE}|{_FEW_REPEATS}|formula="[^"]*+"))*'
_NUMBER = r'office:value="[^"]++"'
_VALUES = {
    "string": r'(?: office:string-value="[^"\t\r\n]++"|)',
    "float": f" {_NUMBER}",
    "date": r' office:date-value="(?:2[0-9]|19)[0-9]{2}-[0-9]{2}-[0-9]{2}(?:T(?!00:00:00)[0-9:]{8}|)"',
    "time": r' office:time-value="PT(?:[01][0-9]|2[0-3])H[0-5][0-9]M[0-5][0-9]S"',
    "boolean": r' office:boolean-value="(?:true|false)"',
    "percentage": f" {_NUMBER}",
    "currency": rf'(?: office:currency="[A-Z]*+"|) {_NUMBER}',
}
_VALUE = "|".join(f'{kind}"{value}(?: calcext:value-type="{kind}"|)' for kind, value in _VALUES.items())
_SHOWN = r"<text:p>(?!#[A-Z]|Err:|</)[^<]*+(?:<text:s/>[^<]*+)*</text:p>"
# Most cells that LibreOffice saves. The general pattern takes them too, but more slowly.
_COMMONEST = (
    rf' office:value-type="(?:string" calcext:value-type="string|float" {_NUMBER} calcext:value-type="float)">'
    r"<text:p>[^#E<][^<]*+</text:p></table:table-cell>"
)
_CELL = (
    rf"<table:table-cell(?:{_COMMONEST}|/>"
    rf'|{_OTHERS} office:value-type="(?:{_VALUE}){_OTHERS}>{_SHOWN}</table:table-cell>'
    rf"|(?: table:(?:{_STYLE}|{_FEW_REPEATS}))*/>"
    rf"|{_OTHERS}><text:p/></table:table-cell>)"  # a formula that gives empty text
)
# Formatting runs on to the sheet's edge. calamine lays out all these blanks but the last.
_BLANKS = rf'<table:table-cell(?: table:(?:{_STYLE}|number-columns-repeated="%s"))*/>'
_MARGIN = f"(?:{_BLANKS % '1?[0-9]{1,3}'}){{0,4}}(?:{_BLANKS % '[0-9]{1,5}'}|)"
_ROW = rf'<table:table-row(?: table:(?:{_STYLE}|number-rows-repeated="1"))*>(?>(?:{_CELL}){{0,500}}){_MARGIN}</table:table-row>'
# No group here is possessive, since those can match wrongly before Python 3.11.5.
PLAIN_ROWS = re.compile(f"(?>{_ROW}){{1,500}}".encode())

# A filled row before and after keeps calamine from dropping blank rows and columns.
_FILLED = b'<table:table-row><table:table-cell office:value-type="float" office:value="1"/></table:table-row>'
_SHEET = b'<table:table table:name="Sheet">' + _FILLED + b"%s" + _FILLED + b"</table:table>"


def read_rows(xml: bytes) -> list[list[Any]] | None:
    """The rows that PLAIN_ROWS matched. None if calamine cannot read them, or they are nearly all blank cells."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", _SHEET % xml)
    with calamine.attempt():
        sheet = calamine.load(file.getvalue()).get_sheet_by_index(0)
        # The limits are checked later. Until then, the rows may take no more memory than their XML.
        if 8 * (sheet.height - 2) * sheet.width <= len(xml):
            return sheet.to_python()[1:-1]
    return None
