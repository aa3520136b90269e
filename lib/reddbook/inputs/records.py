"""A table's rows of data under their headings."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reddbook.errors import InputError, Problem, nearest
from reddbook.inputs.account import Account
from reddbook.inputs.cell_store import Column, Mask, Rows
from reddbook.inputs.text import fold
from reddbook.words import as_yaml, quoted


@dataclass(frozen=True)
class Records:
    """Each row is as wide as the header, and `numbers` has its row number.

    `as_filed` is whether the columns are still the sheet's own, and `also` pairs each part of a two-row heading
    with the whole. `stacked` has the headings of the two columns that `stack:` made, if it did, and `origins` the
    heading that each of the stacked cells stood under.
    """

    label: str
    headings: list[str]
    rows: Sequence[list[Any]]
    numbers: Sequence[int] | NDArray[np.int64]
    account: Account = field(default_factory=Account, compare=False)
    as_filed: bool = False
    also: Sequence[tuple[str, str]] = ()
    stacked: Sequence[str] = ()
    origins: Column | None = None

    @cached_property
    def cells(self) -> Rows:
        return Rows.of(self.rows, len(self.headings))

    @cached_property
    def row_numbers(self) -> NDArray[np.int64]:
        return np.asarray(self.numbers, dtype=np.int64)

    def __len__(self) -> int:
        return len(self.numbers)

    def column(self, at: int) -> Column:
        return self.cells.columns[at]

    def with_column(self, at: int, column: Column) -> "Records":
        columns = self.cells.columns
        return replace(self, rows=Rows([*columns[:at], column, *columns[at + 1 :]], len(self)))

    def beside(self, headings: list[str], columns: list[Column]) -> "Records":
        """With more columns."""
        rows = Rows([*self.cells.columns, *columns], len(self))
        return replace(self, headings=[*self.headings, *headings], rows=rows)

    def mapped(self, at: int, convert: Callable[[Any], Any]) -> "Records":
        """With each distinct cell of one column converted."""
        return self.with_column(at, self.column(at).mapped(convert))

    def take(self, index: NDArray[np.intp]) -> "Records":
        origins = None if self.origins is None else self.origins.take(index)
        return replace(self, rows=self.cells.take(index), numbers=self.row_numbers[index], origins=origins)

    def where(self, mask: Mask | Sequence[bool]) -> "Records":
        return self if np.all(mask) else self.take(np.flatnonzero(mask))

    def _headed(self, name: str, *, is_ours: bool) -> list[int]:
        # "Tag #" and "Tag" fold alike, so the closest spelling is tried first.
        for same in (str.casefold if is_ours else str, str.casefold, fold):
            if found := [at for at, heading in enumerate(self.headings) if same(heading) == same(name)]:
                return found
        wholes = {whole for part, whole in self.also if fold(part) == fold(name)}
        return [at for at, heading in enumerate(self.headings) if heading in wholes]

    def position(self, names: Collection[str], *, is_ours: bool = False) -> int | None:
        """Where the first of `names` that the file has stands. Only the author's own spelling settles a tie by its case."""
        for name in names:
            if found := self._headed(name, is_ours=is_ours):
                first, *others = [at for at in found if not self.column(at).is_empty] or found
                if any(not self.column(at).same_as(self.column(first)).all() for at in others):
                    raise InputError(self._headed_twice(name, [first, *others]))
                return first
        return None

    def _headed_twice(self, name: str, found: list[int]) -> Problem:
        spellings = list(dict.fromkeys(self.headings[at] for at in found))
        remedy = "Rename or remove one of them."
        if len(spellings) > 1:
            remedy = f"They are {quoted(spellings)}. Under 'columns:', name just one, as in {as_yaml(spellings[0])}."
        return Problem(self.label, f"Two columns are headed '{name}'.", remedy)

    def absent(self, name: str, remedy: str, likely: Collection[str] | None = None) -> Problem:
        """`likely` are the only headings that may be suggested."""
        found = [heading for heading in self.headings if heading]
        guess = nearest(name, found if likely is None else likely, fold)
        return Problem(
            self.label, f"Has no column '{name}'.", f"Its columns are: {', '.join(found)}. {guess}{remedy}"
        )

    def required(self, name: str) -> int:
        position = self.position([name])
        if position is None:
            raise InputError(self.absent(name, "Correct its name in the params file."))
        return position
