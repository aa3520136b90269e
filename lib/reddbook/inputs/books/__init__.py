"""Workbooks and Access databases, told apart by their content.

xlsx, xlsx_scan   calamine reads the values; the scan finds what calamine does not report
xls, compound     Excel 97-2003, checked and then read by calamine; and its container
xls_old           Excel 95 and earlier, and what calamine cannot read, through xlrd
ods, ods_plain    OpenDocument; calamine reads its ordinary rows
access            a database's tables, from jet (its pages and rows) and jet_values (its column types)
"""

import io
import re
import zipfile
from pathlib import Path

from reddbook import limits
from reddbook.inputs.books import refusals
from reddbook.inputs.books.access import open_access
from reddbook.inputs.books.book import Book, Sheet
from reddbook.inputs.books.ods import open_ods
from reddbook.inputs.books.refusals import Unreadable, refusal, refusing
from reddbook.inputs.books.xls import XLS_BEGINNINGS, open_xls
from reddbook.inputs.books.xlsx import open_xlsx
from reddbook.inputs.text import detect_encoding

__all__ = ["Book", "Sheet", "Unreadable", "open_book"]

# Web sites and older programs offer these under the name .xls. A heading such as "<60 cm" is not one.
_MARKUP = re.compile(
    r"\s*(<(\?xml|!doctype|!--|(html|head|meta|body|style|div|table|workbook)[\s>])|mime-version:)",
    re.IGNORECASE,
)


def open_book(data: bytes, path: Path, label: str) -> Book | None:
    """The workbook or database that `data`, the content of `path`, holds. None for a text file."""
    limits.require_within(limits.FILE_BYTES, len(data), "bytes", label)
    if data.startswith((b"\0\1\0\0Standard Jet DB", b"\0\1\0\0Standard ACE DB")):
        with refusing(label, refusals.DAMAGED_DATABASE):
            return open_access(data, label)
    with refusing(label, refusals.DAMAGED_WORKBOOK):
        if data.startswith((b"PK\3\4", b"PK\5\6")):
            return _open_zip(data, label)
        if data.startswith(XLS_BEGINNINGS):
            return open_xls(data, label)
    head = data[:1000]
    if _MARKUP.match(head.decode(detect_encoding(head), "ignore")):
        raise refusal(label, refusals.MARKUP)
    # A failed copy or download often leaves a file of the right size that begins with zeros.
    if head[:8] == bytes(8) and path.suffix.lower() in (".mdb", ".accdb"):
        raise refusal(label, refusals.DAMAGED_DATABASE)
    if head[:8] == bytes(8) and path.suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods"):
        raise refusal(label, refusals.DAMAGED_WORKBOOK)
    return None


def _open_zip(data: bytes, label: str) -> Book:
    archive = zipfile.ZipFile(io.BytesIO(data))
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.require_within(limits.UNPACKED_WORKBOOK_BYTES, unpacked, "bytes when unpacked", label)
    names = {name.lower() for name in archive.namelist()}
    if "xl/workbook.bin" in names:
        raise refusal(label, refusals.BINARY_WORKBOOK)
    if any(name.startswith(("word/", "ppt/")) for name in names):
        raise refusal(label, refusals.DOCUMENT)
    if names & {"content.xml", "encrypted-package"}:
        return open_ods(archive, label)
    if names & {"[content_types].xml", "xl/workbook.xml"}:
        return open_xlsx(data, archive, label)
    raise refusal(label, refusals.ARCHIVE)
