"""The bytes of an Access cell as the value that a workbook would give."""

import struct
import uuid
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Any

import numpy as np

from reddbook.inputs.books.book import without_midnight
from reddbook.inputs.books.jet import YES_NO, Column, Database

_TEXT, _MEMO, _DECIMAL, _SEVERAL = 10, 12, 16, 18
_DAY_ZERO = datetime(1899, 12, 30)
# These stand for what a cell cannot hold. Like a workbook's errors, they never pass for a number or a blank.
BINARY, SEVERAL_VALUES, NOT_A_DATE = "#BINARY!", "#MULTIVALUE!", "#DATE!"


def reader(database: Database, column: Column, result_type: int | None) -> Callable[[bytes | None], Any]:
    """The function that reads a column's cells. A calculated column has a `result_type` apart from its own."""
    kind = result_type or column.type

    # Field data repeats a few values endlessly.
    @lru_cache(maxsize=4096)
    def read(raw: bytes | None) -> Any:
        if raw and kind == _MEMO:
            raw = database.long_value(raw)
        if raw and column.is_calculated:  # Access saves the result after a header
            (length,) = struct.unpack_from("<I", raw, 16)
            raw = raw[20 : 20 + length]
        if not raw:
            return False if column.type == YES_NO else ""
        if kind in (_TEXT, _MEMO):
            return database.text(raw)
        if kind == _DECIMAL:
            return _calculated_decimal(raw) if column.is_calculated else _decimal(raw, column.scale)
        return _READERS[kind](raw) if kind in _READERS else BINARY

    return read


def _single(raw: bytes) -> float:
    """The shortest decimal that is stored as these bytes: 72.3, where the nearest double is 72.30000305."""
    return float(np.format_float_scientific(np.frombuffer(raw, "<f4")[0]))


def _scaled(words: list[bytes], scale: int, *, is_negative: bool) -> float:
    """The words come most significant first, and the bytes of each the other way."""
    whole = int.from_bytes(b"".join(reversed(words)), "little")
    whole = -whole if is_negative else whole
    return whole / 10**scale if scale else whole


def _decimal(raw: bytes, scale: int) -> float:
    return _scaled(list(struct.unpack("x4s4s4s4s", raw)), scale, is_negative=raw[0] != 0)


def _calculated_decimal(raw: bytes) -> float:
    """It carries its own scale, and has words of eight bytes after any odd one of four."""
    size, scale, sign = struct.unpack_from("<HBB", raw)
    length = min(((size or len(raw) - 2) - 2) // 4 * 4, 16)
    words = struct.unpack_from(f"4x{length % 8}s" + "8s" * (length // 8), raw)
    return _scaled(list(words), scale, is_negative=sign != 0)


def _on_day(day: int, milliseconds: int) -> date | time:
    moment = _DAY_ZERO + timedelta(days=day, milliseconds=milliseconds)
    if day == 0:  # how Access stores a time alone
        return moment.time()
    return without_midnight(moment)


def _date(raw: bytes) -> date | time | str:
    (days,) = struct.unpack("<d", raw)
    try:
        # Before day 0 the days count backward, and the time of day still counts forward.
        return _on_day(int(days), round(abs(days) % 1 * 86_400_000))
    except (OverflowError, ValueError):
        return NOT_A_DATE


def _extended_date(raw: bytes) -> date | time:
    """Stored in digits: days since the year 1, then tenths of a microsecond."""
    days, ticks, _ = raw.split(b":")
    return _on_day(int(days) + 1 - _DAY_ZERO.toordinal(), round(int(ticks) / 10_000))


_READERS: dict[int, Callable[[bytes], Any]] = {
    YES_NO: lambda raw: raw[0] != 0,
    2: lambda raw: raw[0],  # Byte
    3: lambda raw: struct.unpack("<h", raw)[0],  # Integer
    4: lambda raw: struct.unpack("<i", raw)[0],  # Long Integer
    5: lambda raw: struct.unpack("<q", raw)[0] / 10_000,  # Currency
    6: _single,
    7: lambda raw: struct.unpack("<d", raw)[0],  # Double
    8: _date,
    15: lambda raw: f"{{{uuid.UUID(bytes_le=raw)}}}".upper(),  # Replication ID
    _SEVERAL: lambda _: SEVERAL_VALUES,  # only a key to a hidden table is here
    19: lambda raw: struct.unpack("<q", raw)[0],  # Large Number
    20: _extended_date,
}
