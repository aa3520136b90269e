"""A table's cells, held by column. Field files repeat a few values endlessly, so each is held and converted once."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, count, islice, zip_longest
from operator import itemgetter
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
_FEW = 10
# So few rows stay in the processor's cache while each of their columns is gone through.
_ROWS_AT_ONCE = 500


def objects(values: Sequence[Any]) -> NDArray[np.object_]:
    return np.fromiter(values, dtype=object, count=len(values))


class _Gathering:
    """A Column in the making."""

    def __init__(self) -> None:
        self._places: defaultdict[Any, int] = defaultdict(count().__next__)
        self._codes: list[NDArray[np.int32]] = []

    def add(self, cells: Sequence[Any]) -> "_Gathering":
        # itemgetter is the quickest way to look up many, but gives a single one bare.
        codes = itemgetter(*cells)(self._places) if len(cells) > 1 else map(self._places.__getitem__, cells)
        self._codes.append(np.fromiter(codes, np.int32, len(cells)))
        return self

    def add_with_flags_as_text(self, cells: Sequence[Any]) -> None:
        """To Python, TRUE is 1 and FALSE is 0. So only a column with a 1 or a 0 need be searched for them."""
        known = len(self._places)
        self.add(cells)
        if (0 in self._places or 1 in self._places) and bool in map(type, cells):
            self._codes.pop()
            while len(self._places) > known:
                self._places.popitem()
            self._places.default_factory = count(known).__next__
            self.add([str(cell) if type(cell) is bool else cell for cell in cells])

    def column(self) -> "Column":
        return Column(np.concatenate(self._codes), list(self._places))


@dataclass(frozen=True, eq=False)
class Column:
    """Cell i is `values[codes[i]]`. The values are distinct, each is used, and a blank is ""."""

    codes: NDArray[np.int32]
    values: list[Any]

    @classmethod
    def of(cls, cells: Sequence[Any]) -> "Column":
        return _Gathering().add(cells).column()

    @classmethod
    def constant(cls, value: Any, size: int) -> "Column":
        return cls(np.zeros(size, np.int32), [value] if size else [])

    @classmethod
    def end_to_end(cls, columns: Sequence["Column"]) -> "Column":
        if len(columns) == 1:
            return columns[0]
        pool = cls.of([value for column in columns for value in column.values])
        starts = np.cumsum([0, *(len(column.values) for column in columns)])
        codes = [pool.codes[column.codes + start] for column, start in zip(columns, starts, strict=False)]
        return cls(np.concatenate(codes), pool.values)

    @classmethod
    def side_by_side(cls, columns: Sequence["Column"]) -> "Column":
        """A column of tuples."""
        keys = np.zeros(len(columns[0]), np.int64)
        for column in columns:
            _, firsts, keys = np.unique(
                keys * len(column.values) + column.codes, return_index=True, return_inverse=True
            )
        parts = (objects(column.values)[column.codes[firsts]] for column in columns)
        return cls(keys.astype(np.int32), list(zip(*parts, strict=True)))

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, index: int) -> Any:
        return self.values[self.codes[index]]

    def __iter__(self) -> Iterator[Any]:
        return iter(objects(self.values)[self.codes].tolist())

    @cached_property
    def counts(self) -> list[int]:
        """How many cells hold each value."""
        return np.bincount(self.codes, minlength=len(self.values)).tolist()

    @cached_property
    def is_blank(self) -> Mask:
        return self.codes == (self.values.index("") if "" in self.values else -1)

    @property
    def is_empty(self) -> bool:
        return self.values in ([], [""])

    def matches(self, test: Callable[[Any], Any]) -> Mask:
        return np.fromiter(map(bool, map(test, self.values)), bool, len(self.values))[self.codes]

    def is_one_of(self, values: Collection[Any]) -> Mask:
        """`values` are among the column's own."""
        if len(values) > _FEW:
            return self.matches(set(values).__contains__)
        return np.isin(self.codes, [self.values.index(value) for value in values])

    def same_as(self, other: "Column") -> Mask:
        pooled = Column.end_to_end([self, other]).codes
        return pooled[: len(self)] == pooled[len(self) :]

    def replaced(self, values: list[Any]) -> "Column":
        """With each distinct value replaced by the one in its place in `values`."""
        if values == self.values:
            return self
        pool = Column.of(values)
        return Column(pool.codes[self.codes], pool.values)

    def mapped(self, convert: Callable[[Any], Any]) -> "Column":
        return self.replaced(list(map(convert, self.values)))

    def with_value(self, value: Any, where: Mask) -> "Column":
        pool = Column.of([*self.values, value])
        return Column(np.where(where, pool.codes[-1], self.codes), pool.values).take(slice(None))

    def take(self, index: NDArray[Any] | slice) -> "Column":
        """The cells at some positions, or where a mask is true."""
        codes = self.codes[index]
        is_used = np.zeros(len(self.values), bool)
        is_used[codes] = True
        if is_used.all():
            return Column(codes, self.values)
        values = list(compress(self.values, is_used.tolist()))
        return Column((is_used.cumsum(dtype=np.int32) - 1).take(codes), values)


class Rows(Sequence[list[Any]]):
    """Columns of one height, which can also be read a row at a time. Changing such a row changes nothing."""

    def __init__(self, columns: Iterable[Column], height: int) -> None:
        self.columns, self.height = list(columns), height

    @classmethod
    def of(cls, rows: Iterable[Sequence[Any]], width: int = 0) -> "Rows":
        """Short rows are padded with blanks. TRUE and FALSE become text."""
        if isinstance(rows, Rows):
            return rows
        waiting, height = iter(rows), 0
        gathered: list[_Gathering] = []
        while block := list(islice(waiting, _ROWS_AT_ONCE)):
            columns = list(zip_longest(*block, fillvalue=""))
            gathered += (_Gathering().add([""] * height) for _ in columns[len(gathered) :])
            columns += [("",) * len(block)] * (len(gathered) - len(columns))
            for column, cells in zip(gathered, columns, strict=True):
                column.add_with_flags_as_text(cells)
            height += len(block)
        blank = [Column.constant("", height)] * (width - len(gathered))
        return cls([column.column() for column in gathered] + blank, height)

    def __len__(self) -> int:
        return self.height

    @overload
    def __getitem__(self, index: int) -> list[Any]: ...
    @overload
    def __getitem__(self, index: slice) -> list[list[Any]]: ...
    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return [self[at] for at in range(self.height)[index]]
        at = range(self.height)[index]
        return [column[at] for column in self.columns]

    def __iter__(self) -> Iterator[list[Any]]:
        if not self.columns:
            return ([] for _ in range(self.height))
        return map(list, zip(*self.columns, strict=True))

    def take(self, index: NDArray[np.intp]) -> "Rows":
        return Rows((column.take(index) for column in self.columns), len(index))

    @cached_property
    def filled(self) -> NDArray[np.int32]:
        """The number of cells in each row that are not blank."""
        counts = np.zeros(self.height, np.int32)
        for column in self.columns:
            counts += ~column.is_blank
        return counts
