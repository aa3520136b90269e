"""The ledger: every row of every input is used, skipped because the author asked, or left out by a named rule."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reddbook.errors import Note, Problem
from reddbook.inputs.account import HEADINGS, Account, Place, Rule
from reddbook.inputs.schema import FILE, ROW
from reddbook.project.chapter import Chapter
from reddbook.project.subjects import Ruling

USED = Rule("", "used")
OTHER_SPECIES = Rule("Rows of a species that the chapter is not about.", "skipped")
# No bundled reader leaves a row to this rule, and a test holds that. A kind of your own may.
UNEXPLAINED = Rule("Passed over by the reader of this format, which gives no reason.")


@dataclass(frozen=True)
class Entry:
    """`fish` is None where the rows are not of fish."""

    rule: Rule
    rows: tuple[int, ...]
    fish: float | None = None


@dataclass(frozen=True)
class Sheet:
    """One file or sheet, as one input of one chapter reads it.

    `size` counts the rows that hold anything, less the headings. Each is in exactly one of the `entries`.
    `changes` are of rows that a rule reinterpreted, or in which a cell was blanked or recoded.
    """

    chapter: str
    input: str
    file: str
    size: int
    entries: tuple[Entry, ...]
    changes: tuple[Entry, ...]

    def rows(self, place: Place) -> int:
        return sum(len(entry.rows) for entry in self.entries if entry.rule.place == place)

    def fish(self, place: Place) -> float | None:
        if all(entry.fish is None for entry in self.entries):
            return None
        return sum(entry.fish or 0 for entry in self.entries if entry.rule.place == place)


class _Verdicts:
    """The rule of each row of an input. A file may have a million, so they are held as arrays by row number."""

    def __init__(self, readings: Mapping[str, list[Account]]) -> None:
        self.numbered = {UNEXPLAINED: 0}
        sizes = {file: max([0, *own[0].filled]) + 1 for file, own in readings.items()}
        self.rules = {file: np.zeros(size, np.int32) for file, size in sizes.items()}
        # A file may be read more than once for one input, as when each of its columns is a ladder.
        for file, own in readings.items():
            for account in reversed(own):
                for row, rule in account.placed.items():
                    if row < sizes[file]:
                        self.rules[file][row] = self.number(rule)

    def number(self, rule: Rule) -> int:
        return self.numbered.setdefault(rule, len(self.numbered))

    def _places(self, rows: pd.DataFrame) -> Iterator[tuple[str, NDArray[np.int64]]]:
        for file, own in rows.groupby(FILE, sort=False)[ROW]:
            if str(file) in self.rules:
                numbers = own.to_numpy(dtype=np.int64)
                yield str(file), numbers[numbers < len(self.rules[str(file)])]

    def add(self, chapter: Chapter, name: str, reviews: Sequence[tuple[Chapter, list[Ruling]]]) -> None:
        """Places the rows that the reader returned. One that any species uses is used."""
        used, unclaimed = self.number(USED), self.number(OTHER_SPECIES)
        for file, numbers in self._places(chapter.inputs.as_read(name)):
            self.rules[file][numbers] = unclaimed
        for view, rulings in reviews:
            own = {file: np.full(len(rules), unclaimed) for file, rules in self.rules.items()}
            for file, numbers in self._places(view.table(name, located=True)):
                own[file][numbers] = used
            # The first rule to leave a row out is the one that is named.
            for ruling in reversed(rulings):
                if ruling.input == name and ruling.rule.place != "used":
                    for file, numbers in self._places(ruling.rows):
                        own[file][numbers] = self.number(ruling.rule)
            for file, rules in self.rules.items():
                np.copyto(rules, own[file], where=(own[file] == used) | (rules == unclaimed))

    def entries(self, file: str, filled: list[int], fish: pd.Series | None) -> Iterator[Entry]:
        """`fish` is by row number."""
        rows, rules = np.array(filled, dtype=np.int64), list(self.numbered)
        found = self.rules[file][rows]
        for number in pd.unique(found):
            if rules[number] != HEADINGS:
                own = found == number
                counts = () if fish is None else fish[fish.index.isin(rows[own])].tolist()
                yield Entry(rules[number], tuple(compress(filled, own)), sum(counts) if counts else None)


def _changes(readings: list[Account], rulings: Iterable[Ruling]) -> Iterator[Entry]:
    rows: dict[str, set[int]] = defaultdict(set)
    for account in readings:
        for text, numbers in account.cells.items():
            rows[text].update(numbers)
    for ruling in rulings:
        if ruling.rule.place == "used":
            rows[ruling.rule.text].update(
                ruling.rows.loc[ruling.rows[FILE] == readings[0].file, ROW].tolist()
            )
    return (Entry(Rule(text, "used"), tuple(sorted(numbers))) for text, numbers in rows.items() if numbers)


def sheets(chapter: Chapter, reviews: Sequence[tuple[Chapter, list[Ruling]]]) -> Iterator[Sheet]:
    """`reviews` has the chapter for each of its species, with the rulings of its kind."""
    for name in chapter.params.data:
        schema, as_read = chapter.kind.schemas[name], chapter.inputs.as_read(name)
        files: dict[str, list[Account]] = defaultdict(list)
        for account in chapter.inputs.accounts(name):
            files[account.file].append(account)
        verdicts = _Verdicts(files)
        verdicts.add(chapter, name, reviews)
        rulings = [ruling for _, own in reviews for ruling in own if ruling.input == name]
        counts = dict(list(schema.fish(as_read).groupby(as_read[FILE]))) if schema.holds_fish else {}
        for file, readings in files.items():
            fish = None
            if schema.holds_fish and "redd_count" not in schema.tallies:
                skipped = {row: count for account in readings for row, count in account.skipped_fish.items()}
                fish = pd.Series(skipped, dtype=float)
                if file in counts:
                    read = counts[file].groupby(as_read[ROW]).sum()
                    fish = pd.concat([fish[~fish.index.isin(read.index)], read]) if skipped else read
            filled = readings[0].filled
            headings = {row for row, rule in readings[0].placed.items() if rule == HEADINGS}
            size = len(filled) - len(headings.intersection(filled))
            entries = tuple(verdicts.entries(file, filled, fish))
            yield Sheet(chapter.id, name, file, size, entries, tuple(_changes(readings, rulings)))


def unnoted(ledger: Iterable[Sheet], notes: Iterable[Problem]) -> Iterator[Note]:
    """A note for each row that was left out, unless the checks have one for it already."""
    noted = {(note.file, note.row) for note in notes}
    for sheet in ledger:
        for entry in (entry for entry in sheet.entries if entry.rule.place == "left out"):
            yield from (
                Note(sheet.file, entry.rule.text, row=row)
                for row in entry.rows
                if (sheet.file, row) not in noted
            )
