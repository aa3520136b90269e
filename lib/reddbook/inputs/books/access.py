"""The tables of an Access database (.mdb and .accdb)."""

import struct
from collections.abc import Iterator
from itertools import islice

from reddbook import limits
from reddbook.errors import InputError
from reddbook.inputs.books.book import Book, Sheet
from reddbook.inputs.books.jet import Database, Table
from reddbook.inputs.books.jet_values import reader
from reddbook.inputs.books.refusals import DAMAGED_DATABASE, LOCKED_DATABASE, Unreadable, refusal, refusing

_CATALOG_PAGE = 2
_LOCAL, _LINKED_TO_SERVER, _LINKED = 1, 4, 6
_SYSTEM = 0x80000002


def open_access(data: bytes, label: str) -> Book:
    database = Database(data)
    if database.is_encrypted:
        raise refusal(label, LOCKED_DATABASE)
    catalog = database.table(_CATALOG_PAGE)
    entries = {}
    for cells in database.rows(catalog):
        entry = {column.name: cell or b"" for column, cell in zip(catalog.columns, cells, strict=True)}
        title = database.text(entry["Name"])
        is_table = _number(entry["Type"]) in (_LOCAL, _LINKED, _LINKED_TO_SERVER)
        # A deleted table lingers under a name that begins with a tilde.
        if is_table and not _number(entry["Flags"]) & _SYSTEM and not title.startswith(("MSys", "~")):
            entries[title] = entry

    def read(title: str) -> Sheet:
        entry, where = entries[title], f"{label} [{title}]"
        with refusing(where, DAMAGED_DATABASE):
            if _number(entry["Type"]) != _LOCAL:
                raise _linked(database, entry, where)
            table = database.table(_number(entry["Id"]) & 0xFFFFFF)
            is_calculated = any(column.is_calculated for column in table.columns)
            result_types = _result_types(database.long_value(entry["LvProp"])) if is_calculated else {}
            return _read_table(database, table, result_types, where)

    return Book(sorted(entries, key=str.casefold), read, is_database=True)


def _read_table(database: Database, table: Table, result_types: dict[str, int], label: str) -> Sheet:
    # The recorded count may be stale, so the rows are counted too, which is quick and takes no memory.
    _require_size(table.row_count, table, label)
    _require_size(sum(1 for _ in islice(database.stored_rows(table), limits.ROWS + 1)), table, label)
    readers = [
        reader(database, column, result_types[column.name] if column.is_calculated else None)
        for column in table.columns
    ]
    rows = [[read(cell) for read, cell in zip(readers, cells, strict=True)] for cells in database.rows(table)]
    recorded = None if len(rows) == table.row_count else table.row_count
    return Sheet([[column.name for column in table.columns], *rows], recorded_rows=recorded)


def _require_size(rows: int, table: Table, label: str) -> None:
    remedy = "In Access, copy the seasons that you need into a smaller table."
    limits.require_within(limits.ROWS, rows, "rows", label, remedy)
    limits.require_within(limits.CELLS, rows * len(table.columns), "cells", label, remedy)


def _linked(database: Database, entry: dict[str, bytes], label: str) -> InputError:
    if not entry["Database"]:
        message = "Is a link to a table on a server; its rows are not in this file."
        return InputError(
            Unreadable(label, message, "In Access, export the table to Excel, and name that file.")
        )
    file = database.text(database.long_value(entry["Database"]))
    message = (
        f"Is a link to the table '{database.text(entry['ForeignName'])}' in {file}; its rows are not here."
    )
    return InputError(
        Unreadable(label, message, "Name that file and table instead, or another table under 'sheet:'.")
    )


def _result_types(properties: bytes) -> dict[str, int]:
    """The type of each calculated column. The first block names the properties; the rest are each a column's."""
    names, *blocks = _pieces(properties[4:], "<I")
    wanted = [name.decode("utf-16-le") for name in _names(names[2:])].index("ResultType")
    types = {}
    for block in blocks:
        size, length = struct.unpack_from("<2xIH", block)
        for setting in _pieces(block[2 + size :], "<H"):
            if _number(setting[2:4]) == wanted:
                types[block[8 : 8 + length].decode("utf-16-le")] = setting[6]
    return types


def _pieces(data: bytes, prefix: str) -> Iterator[bytes]:
    """Pieces that each begin with their whole length."""
    at, size = 0, struct.calcsize(prefix)
    while at < len(data):
        (length,) = struct.unpack_from(prefix, data, at)
        if length < size:
            raise ValueError("a property has no length")
        yield data[at + size : at + length]
        at += length


def _names(data: bytes) -> Iterator[bytes]:
    while data:
        end = 2 + _number(data[:2])
        yield data[2:end]
        data = data[end:]


def _number(raw: bytes) -> int:
    return int.from_bytes(raw, "little")
