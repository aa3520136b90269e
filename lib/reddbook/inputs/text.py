"""Bytes to text, however the file was saved."""

import codecs
import re
import unicodedata
from pathlib import Path

from reddbook import limits
from reddbook.errors import InputError, Problem

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# Control and zero-width characters, and the non-characters that delimit markup in generated prose.
_INVISIBLE = [
    *map(chr, [*range(9), 11, 12, *range(14, 32), 127, *range(0xFDD0, 0xFDF0)]),
    *"\u200b\ufeff\ufffe\uffff",
]
GUESSED_ENCODING = "cp1252"
# Western text has accented letters here and there. A run of them, or a UTF-8 pair, is something else.
_NOT_WESTERN = re.compile(rb"[\xa1-\xff]{4}|[\x80-\xff]{2}.?[\x80-\x9f]{2}|[\xc2\xc3][\x80-\xbf]")


def read_bytes(path: Path, label: str, limit: int = limits.FILE_BYTES) -> bytes:
    try:
        limits.require_within(limit, path.stat().st_size, "bytes", label)
        return path.read_bytes()
    except OSError as error:
        remedy = "Check the path, and close the file if another program has it open."
        raise InputError(Problem(label, f"Cannot be read ({error.strerror}).", remedy)) from None


def is_blank_file(path: Path) -> bool:
    return path.stat().st_size < 1000 and not read_bytes(path, path.name).strip(
        b" ,;\t\r\n\0\xef\xbb\xbf\xfe\xff"
    )


def detect_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    if head.count(0) > len(head) / 3:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        data.isascii() or data.decode("utf-8")
    except UnicodeDecodeError:
        return GUESSED_ENCODING
    return "utf-8"


def decode(data: bytes, label: str, encoding: str | None = None) -> str:
    guessed, encoding = encoding is None, encoding or detect_encoding(data)
    try:
        text = data.decode(encoding)
        if guessed and encoding == GUESSED_ENCODING and _NOT_WESTERN.search(data):
            raise UnicodeError
    except (UnicodeError, LookupError):
        remedy = "Save it as UTF-8, or name its code page with 'encoding:' in the params file."
        raise InputError(
            Problem(label, f"Is not {'UTF-8 or Western European' if guessed else encoding} text.", remedy)
        ) from None
    text = visible(text)
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def read_text(path: Path, label: str) -> str:
    return decode(read_bytes(path, label), label)


def visible(text: str) -> str:
    if len(text) < 1000 and text.isascii() and text.isprintable():
        return text
    for character in _INVISIBLE:  # on a long text, many times quicker than a pattern
        text = text.replace(character, "") if character in text else text
    return unicodedata.normalize("NFC", text)


def fold(name: object) -> str:
    """A heading or code without its case, spacing or punctuation, for matching."""
    text = unicodedata.normalize("NFKC", str(name)).casefold()
    return re.sub(r"[\W_]+", "", text) or text.strip()
