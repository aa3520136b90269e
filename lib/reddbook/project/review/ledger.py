"""The ledger: every row of every input is used, skipped because the author asked, or left out by a named rule."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import pandas as pd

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


def _by_file(rows: pd.DataFrame) -> dict[str, set[int]]:
    return {str(file): set(numbers.tolist()) for file, numbers in rows.groupby(FILE, sort=False)[ROW]}


def _verdicts(
    chapter: Chapter, name: str, reviews: Sequence[tuple[Chapter, list[Ruling]]]
) -> dict[str, dict[int, Rule]]:
    """The place of each row that the reader returned. One that any species uses is used."""
    verdicts = {
        file: dict.fromkeys(rows, OTHER_SPECIES)
        for file, rows in _by_file(chapter.inputs.as_read(name)).items()
    }
    for view, rulings in reviews:
        own = {
            file: dict.fromkeys(rows, USED) for file, rows in _by_file(view.table(name, located=True)).items()
        }
        # The first rule to leave a row out is the one that is named.
        for ruling in reversed(rulings):
            if ruling.input == name and ruling.rule.place != "used":
                for file, rows in _by_file(ruling.rows).items():
                    own[file] |= dict.fromkeys(rows, ruling.rule)
        for file, rules in own.items():
            so_far = verdicts[file]
            so_far |= {
                row: rule for row, rule in rules.items() if rule == USED or so_far[row] == OTHER_SPECIES
            }
    return verdicts


def _entries(
    readings: list[Account], verdicts: dict[int, Rule], fish: dict[int, float] | None
) -> Iterator[Entry]:
    """A file may be read more than once for one input, as when each of its columns is a ladder."""
    placed: dict[int, Rule] = {}
    for account in reversed(readings):
        placed |= account.placed
    rows: dict[Rule, list[int]] = defaultdict(list)
    for row in readings[0].filled:
        rows[verdicts.get(row) or placed.get(row, UNEXPLAINED)].append(row)
    rows.pop(HEADINGS, None)
    for rule, numbers in rows.items():
        counts = [fish[row] for row in numbers if row in fish] if fish else []
        yield Entry(rule, tuple(numbers), sum(counts) if counts else None)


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
        verdicts = _verdicts(chapter, name, reviews)
        rulings = [ruling for _, own in reviews for ruling in own if ruling.input == name]
        counts = dict(list(schema.fish(as_read).groupby(as_read[FILE]))) if schema.holds_fish else {}
        for file, readings in files.items():
            fish = None
            if schema.holds_fish and "redd_count" not in schema.tallies:
                fish = {row: count for account in readings for row, count in account.skipped_fish.items()}
                fish |= counts[file].groupby(as_read[ROW]).sum().to_dict() if file in counts else {}
            size = sum(readings[0].placed.get(row) != HEADINGS for row in readings[0].filled)
            entries = tuple(_entries(readings, verdicts.get(file, {}), fish))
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
