"""Comparing names of species, and what is said of the rows of those that a chapter does not cover."""

from collections import Counter
from collections.abc import Iterable, Iterator

import pandas as pd

from reddbook.errors import Note, Problem
from reddbook.inputs.schema import FILE, ROW
from reddbook.inputs.species import is_recognized, printed_name, species_key
from reddbook.words import listed


def distinct(names: Iterable[str | None]) -> list[str]:
    """Each species once, as it is first spelled."""
    first: dict[str, str] = {}
    for name in filter(None, names):
        first.setdefault(species_key(name), name)
    return [name for key, name in first.items() if key]


def spelled_in(names: Iterable[str], wanted: str | None) -> str | None:
    """The one of `names` that is the species `wanted`."""
    return next((name for name in names if wanted and species_key(name) == species_key(wanted)), None)


def spellings(rows: pd.DataFrame, wanted: str) -> list[str]:
    return [name for name in rows["species"].dropna().unique() if species_key(name) == species_key(wanted)]


def without_variants(names: list[str]) -> list[str]:
    """Beside "Chinook", "Spring Chinook" is no second species. `stranger_problems` then asks what it is."""
    keys = [species_key(name) for name in names if is_recognized(name)]
    return [
        name for name in names if is_recognized(name) or not any(key in species_key(name) for key in keys)
    ]


def may_be_one(names: list[str]) -> bool:
    """Whether names that stand alone in their tables, such as FRCS and Chinook, can be of one species."""
    return sum(map(is_recognized, distinct(names))) <= 1


def absent(wanted: str, found: list[str]) -> tuple[str, str]:
    """The message and remedy for a `species:` that the data lack."""
    remedy = f"The data have {listed(found)}. Correct 'species:'."
    if codes := [name for name in found if not (is_recognized(name) and is_recognized(wanted))]:
        remedy += f" If {codes[0]} means {wanted}, say so under its file with 'codes: {{species: {{{codes[0]}: {wanted}}}}}'."
    return f"No row is of the species '{wanted}'.", remedy


def unchosen(found: list[str]) -> tuple[str, str]:
    """The message and remedy for several species where one is expected."""
    found = sorted(found, key=is_recognized, reverse=True)
    remedy = (
        f"Choose one with 'species: {found[0]}', or estimate each with 'species: [{', '.join(found)}]'. "
        f"Under a file, 'only: {{Species: {found[0]}}}' also leaves the others out, and "
        f"'codes: {{species: {{{found[1]}: {found[0]}}}}}' says that two names are of one species."
    )
    return f"The records are of several species: {', '.join(found)}.", remedy


def _at_first(rows: pd.DataFrame, message: str, remedy: str) -> Problem:
    return Problem(rows[FILE].iloc[0], message, remedy, int(rows[ROW].iloc[0]), "species")


def stranger_problems(rows: pd.DataFrame, covered: list[str], surveyed: list[str]) -> Iterator[Problem]:
    """A name that may be another spelling of a covered species must not be left out in silence."""
    names = distinct(rows["species"].dropna().unique())
    if not covered and len(names) > 1:
        yield _at_first(rows[rows["species"] == names[1]], *unchosen(names))
    for name in names if covered else ():
        if spelled_in(covered, name):
            continue
        alike = [ours for ours in covered if species_key(ours) in species_key(name)]
        if alike or not (is_recognized(name) or spelled_in(surveyed, name)):
            ours = (alike or covered)[0]
            message = f"It is unclear whether '{name}' is one of the chapter's species: {listed(covered)}."
            remedy = (
                f"If it is, say so under this file with 'codes: {{species: {{{name}: {ours}}}}}'. "
                "If not, leave its rows out with 'skip:'."
            )
            yield _at_first(rows[rows["species"] == name], message, remedy)


def species_notes(
    as_read: pd.DataFrame, owned: pd.DataFrame, covered: list[str], surveyed: list[str]
) -> Iterator[Note]:
    """Of a table before and after each of its rows was given a species."""
    written, taken = as_read["species"], owned["species"]
    counts = pd.DataFrame({"file": as_read[FILE], "written": written, "taken": taken}).value_counts(
        dropna=False, sort=False
    )
    is_worth_telling = written.notna().any() or len(surveyed) > 1
    told: Counter[tuple[str, str]] = Counter()
    for (file, written_as, taken_as), count in counts.items():
        if pd.isna(taken_as):
            continue
        ours = spelled_in(covered, taken_as) or printed_name(taken_as)
        if covered and ours not in covered:
            told[file, f"Rows of {ours} left out, as the chapter is of {listed(covered)}"] += count
        elif pd.isna(written_as):
            if is_worth_telling:
                told[file, f"Rows with no species, taken as {ours}"] += count
        elif written_as.casefold() != ours.casefold():
            told[file, f"Rows of '{written_as}', taken as {ours}"] += count
    for (file, message), count in told.items():
        yield Note(file, f"{message}: {count:,}.")
