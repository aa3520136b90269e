"""The container of an .xls workbook: Microsoft's compound file, which holds named streams in chains of sectors."""

import struct
from collections.abc import Iterator, Sequence

import numpy as np

SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_TABLE_SECTOR, _END, _NONE = 0xFFFFFFFD, 0xFFFFFFFE, 0xFFFFFFFF
_LISTED_IN_HEADER = 109
# Shorter streams lie in small sectors, within the stream of the root.
_SHORT, _SMALL_SECTOR = 4096, 64
_STREAM, _ROOT = 2, 5
# Name, its length, type, the entries to the left and right, the first child, the first sector, size.
_ENTRY = struct.Struct("<64sHBx3I36xII4x")


class Container:
    """`streams` has the first sector and size of each at the top level, by name in lower case. Damage raises."""

    def __init__(self, data: bytes) -> None:
        shift, count, directory, self._small_table, more = struct.unpack_from("<30xH12xII8xI4xI", data)
        if shift not in (9, 12):
            raise ValueError("the size of a sector is wrong")
        self._size = 1 << shift
        self._sectors = memoryview(data)[self._size :]
        if count * self._size > len(data):
            raise ValueError("the file is cut short")
        listed = list(struct.unpack_from(f"<{_LISTED_IN_HEADER}I", data, 76))
        while len(listed) < count:
            *others, more = _numbers(self._sector(more))
            listed += others
        self._table = _numbers(b"".join(map(self._sector, listed[:count])))
        entries = list(_ENTRY.iter_unpack(self._chain(directory)))
        *_, child, self._root_start, _ = entries[0]
        self.streams: dict[str, tuple[int, int]] = {}
        waiting, seen = [child], {_NONE}
        while waiting:
            if (index := waiting.pop()) not in seen:
                seen.add(index)
                name, length, kind, left, right, _, start, size = entries[index]
                waiting += left, right
                if kind == _STREAM:
                    self.streams[name[: length - 2].decode("utf-16-le", "replace").lower()] = start, size

    def read(self, name: str) -> bytes:
        start, size = self.streams[name]
        if size < _SHORT:
            pool, table = self._chain(self._root_start), _numbers(self._chain(self._small_table))
            places = (number * _SMALL_SECTOR for number in _follow(table, start))
            content = b"".join(pool[at : at + _SMALL_SECTOR] for at in places)
        else:
            content = self._chain(start)
        if len(content) < size:
            raise ValueError("the file is cut short")
        return content[:size]

    def _sector(self, number: int, count: int = 1) -> memoryview:
        """With those that follow it, to make up `count`. The last of a file may be short."""
        if (number + count - 1) * self._size >= len(self._sectors):
            raise ValueError("the file is cut short")
        return self._sectors[number * self._size : (number + count) * self._size]

    def _chain(self, start: int) -> bytes:
        numbers = np.fromiter(_follow(self._table, start), np.int64)
        runs = np.split(numbers, np.flatnonzero(np.diff(numbers) != 1) + 1)
        return b"".join(self._sector(int(run[0]), len(run)) for run in runs if len(run))


def _numbers(data: bytes | memoryview) -> Sequence[int]:
    return struct.unpack_from(f"<{len(data) // 4}I", data)


def _follow(table: Sequence[int], number: int) -> Iterator[int]:
    for _ in range(len(table) + 1):
        if number in (_END, _NONE):
            return
        yield number
        number = table[number]
    raise ValueError("sectors form a loop")


def holding(name: str, content: Sequence[bytes | memoryview]) -> bytes:
    """A container of one stream, given in parts: the header, the table, the directory, and the stream padded with zeros."""
    size, filled = _SHORT, sum(map(len, content))
    length = filled // size + 1
    count = (length + 1) // (size // 4 - 1) + 1
    table = [*[_TABLE_SECTOR] * count, _END, *range(count + 2, count + 1 + length), _END]
    listed = [*range(count), *[_NONE] * (_LISTED_IN_HEADER - count)]
    header = struct.pack("<8s16x5H6x9I", SIGNATURE, 62, 4, 0xFFFE, 12, 6, 1, count, count, 0, size, _END, 0, _END, 0)  # fmt: skip
    root, stream = "Root Entry\0".encode("utf-16-le"), f"{name}\0".encode("utf-16-le")
    directory = _ENTRY.pack(root, len(root), _ROOT, _NONE, _NONE, 1, _END, 0)
    directory += _ENTRY.pack(stream, len(stream), _STREAM, _NONE, _NONE, _NONE, count + 1, length * size)
    return b"".join(
        [
            (header + struct.pack(f"<{_LISTED_IN_HEADER}I", *listed)).ljust(size, b"\0"),
            struct.pack(f"<{len(table)}I", *table).ljust(count * size, b"\xff"),
            directory.ljust(size, b"\0"),
            *content,
            bytes(length * size - filled),
        ]
    )
