"""The pages, table definitions and rows of an Access file.

Jet 3 is Access 97. Jet 4 is Access 2000 to 2003, and .accdb files keep its layout. Microsoft has published
neither; the mdbtools project describes both. Anything inconsistent raises, and no row is ever passed over.
"""

import struct
from collections.abc import Iterator
from dataclasses import dataclass

_DATA_PAGE, _DEFINITION_PAGE, _MAP_PAGE = 1, 2, 5
_DELETED, _MOVED, _OFFSET = 0x8000, 0x4000, 0x1FFF
YES_NO = 1
# The header is masked with fixed bytes. These are the ones over the code page and the encryption key.
_CODE_PAGE_MASK, _KEY_MASK = 0x427B, 0x4EBC8AFB


@dataclass(frozen=True)
class _Layout:
    page_size: int
    # Where a data page gives its number of rows.
    row_count_at: int
    # Counts and offsets in a row, and the length of a name, take this many bytes.
    word: int
    # Rows, columns, indexes, and the pointer to the map of its pages.
    table: struct.Struct
    index_size: int
    # Type, number, place among the columns of variable length, scale, flags, more flags, offset, size.
    column: struct.Struct


_JET_3 = _Layout(2048, 8, 1, struct.Struct("<12xI9xH4xII4x"), 8, struct.Struct("<BHH7xBB0sHH"))
_JET_4 = _Layout(4096, 12, 2, struct.Struct("<16xI25xH4xII4x"), 12, struct.Struct("<B4xHH3xB2xB1s4xHH"))


@dataclass(frozen=True)
class Column:
    name: str
    type: int
    number: int
    slot: int
    scale: int
    is_fixed: bool
    is_calculated: bool
    offset: int
    size: int


@dataclass(frozen=True)
class Table:
    page: int
    row_count: int
    columns: list[Column]
    page_map: int


class Database:
    def __init__(self, data: bytes) -> None:
        version, code_page, key = struct.unpack_from("<20xB39xHI", data)
        self._data = data
        self._layout = _JET_4 if version else _JET_3
        self._page(2)  # the catalog begins here
        self._encoding = None if version else f"cp{code_page ^ _CODE_PAGE_MASK or 1252}"
        self.is_encrypted = key != _KEY_MASK and self._page(2)[:2] != b"\2\1"

    def text(self, raw: bytes) -> str:
        if self._encoding:
            return raw.decode(self._encoding, "replace")
        if not raw.startswith(b"\xff\xfe"):
            return raw.decode("utf-16-le", "replace")
        if raw.find(0) < 0:
            return raw[2:].decode("latin-1")
        # Compressed text has one byte a character, and each zero switches between that and two.
        wide, at, step = bytearray(), 2, 1
        while at < len(raw):
            if raw[at]:
                wide += raw[at : at + step].ljust(2, b"\0")
                at += step
            else:
                at, step = at + 1, 3 - step
        return wide.decode("utf-16-le", "replace")

    def table(self, page: int) -> Table:
        layout = self._layout
        definition, seen = self._page(page, _DEFINITION_PAGE), {page}
        following = _number(definition, 4, 4)
        while following:
            _visit(following, seen)
            more = self._page(following, _DEFINITION_PAGE)
            definition, following = definition + more[8:], _number(more, 4, 4)
        row_count, column_count, index_count, page_map = layout.table.unpack_from(definition)
        first = layout.table.size + index_count * layout.index_size
        at = first + column_count * layout.column.size
        columns = []
        for kind, number, slot, scale, flags, more, offset, size in layout.column.iter_unpack(
            definition[first:at]
        ):
            length = _number(definition, at, layout.word)
            name = self.text(_slice(definition, at + layout.word, length))
            at += layout.word + length
            is_calculated = int.from_bytes(more) & 0xC0 == 0xC0
            columns.append(
                Column(name, kind, number, slot, scale, bool(flags & 1), is_calculated, offset, size)
            )
        if not 0 < len(columns) <= 255:
            raise ValueError("a table has from 1 to 255 columns")
        return Table(page, row_count, columns, page_map)

    def rows(self, table: Table) -> Iterator[list[bytes | None]]:
        """The bytes of each cell, or None for a null, in the order that the rows are stored."""
        return (self._cells(row, table.columns) for row in self.stored_rows(table))

    def stored_rows(self, table: Table) -> Iterator[bytes]:
        for number in self._pages_of(table):
            page = self._page(number)
            if page[0] != _DATA_PAGE or _number(page, 4, 4) != table.page:
                continue
            for index in range(_number(page, self._layout.row_count_at, 2)):
                flags, row = self._slot(page, index)
                if flags & _DELETED:
                    continue
                # A row that outgrew its page leaves a pointer, and is marked as deleted where it now lies.
                seen: set[int] = set()
                while flags & _MOVED:
                    pointer = _number(row, 0, 4)
                    _visit(pointer, seen)
                    flags, row = self._follow(pointer)
                yield row

    def long_value(self, raw: bytes) -> bytes:
        """The content of a memo, which lies in the row, in one other row, or in a chain of them."""
        head, pointer = struct.unpack_from("<II", raw)
        length = head & 0x3FFFFFFF
        if head & 0x80000000:
            return raw[12 : 12 + length]
        if head & 0x40000000:
            return _slice(self._follow(pointer)[1], 0, length)
        content = bytearray()
        seen: set[int] = set()
        while len(content) < length:
            _visit(pointer, seen)
            _, row = self._follow(pointer)
            content += row[4:]
            pointer = _number(row, 0, 4)
        return bytes(content[:length])

    def _page(self, number: int, kind: int | None = None) -> bytes:
        page = _slice(self._data, number * self._layout.page_size, self._layout.page_size)
        if kind is not None and page[0] != kind:
            raise ValueError(f"page {number} is of the wrong kind")
        return page

    def _slot(self, page: bytes, index: int) -> tuple[int, bytes]:
        """A row's flags and bytes. Rows fill a page from its end."""
        before, entry = struct.unpack_from("<HH", page, self._layout.row_count_at + 2 * index)
        return entry & ~_OFFSET, page[entry & _OFFSET : before & _OFFSET if index else None]

    def _follow(self, pointer: int) -> tuple[int, bytes]:
        return self._slot(self._page(pointer >> 8, _DATA_PAGE), pointer & 0xFF)

    def _pages_of(self, table: Table) -> Iterator[int]:
        """Only the map says which pages are in use: one that a table has given up may still hold its old rows."""
        _, listing = self._follow(table.page_map)
        if listing[0] == 0:
            yield from _set_bits(listing[5:], _number(listing, 1, 4))
            return
        for index, page in enumerate(struct.unpack_from(f"<{(len(listing) - 1) // 4}I", listing, 1)):
            if page:
                bits = self._page(page, _MAP_PAGE)[4:]
                yield from _set_bits(bits, index * 8 * len(bits))

    def _cells(self, row: bytes, columns: list[Column]) -> list[bytes | None]:
        # A row has the columns that the table had when it was written, with a bit for each that is not null.
        word = self._layout.word
        count = _number(row, 0, word)
        end = len(row) - (count + 7) // 8
        if end < word:
            raise ValueError("a row is too short")
        present = int.from_bytes(row[end:], "little") & ((1 << count) - 1)
        bounds: list[int] = []
        cells: list[bytes | None] = []
        for column in columns:
            if not present >> column.number & 1:
                cells.append(None)
            elif column.type == YES_NO and not column.is_calculated:  # the bit is the value
                cells.append(b"\1")
            elif column.is_fixed:
                cells.append(_slice(row, word + column.offset, column.size))
            else:
                bounds = bounds or (_bounds_4(row, end) if word == 2 else _bounds_3(row, end))
                start, stop = bounds[column.slot : column.slot + 2]
                cells.append(_slice(row, start, stop - start))
        return cells


def _bounds_4(row: bytes, end: int) -> list[int]:
    """Where each cell of variable length starts, and the last stops. They are listed backward from `end`."""
    count = _number(row, end - 2, 2) + 1
    return list(reversed(struct.unpack(f"<{count}H", _slice(row, end - 2 - 2 * count, 2 * count))))


def _bounds_3(row: bytes, end: int) -> list[int]:
    """Jet 3 gives each one byte, and lists the cells at which another 256 must be added."""
    count, jump_count = row[end - 1] + 1, (len(row) - 1) // 256
    first = end - 1 - jump_count - count
    # There may be room for one jump more than the cells reach.
    jumps = _slice(row, first + count, jump_count)[::-1][: first // 256]
    lows = _slice(row, first, count)[::-1]
    return [low + 256 * sum(jump <= slot for jump in jumps) for slot, low in enumerate(lows)]


def _set_bits(bits: bytes, first: int) -> Iterator[int]:
    for index, byte in enumerate(bits):
        if byte:
            yield from (first + 8 * index + bit for bit in range(8) if byte >> bit & 1)


def _slice(data: bytes, start: int, length: int) -> bytes:
    if start < 0 or length < 0 or start + length > len(data):
        raise ValueError("a value lies outside its place")
    return data[start : start + length]


def _number(data: bytes, start: int, length: int) -> int:
    return int.from_bytes(_slice(data, start, length), "little")


def _visit(pointer: int, seen: set[int]) -> None:
    if pointer in seen:
        raise ValueError("pointers form a loop")
    seen.add(pointer)
