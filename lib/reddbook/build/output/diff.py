"""What changed between two builds: estimates, table cells, and the inputs and settings behind them."""

import csv
import json
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from reddbook.errors import InputError, Problem

_ABSENT = "(absent)"
# Far below any printed digit, and above the last-bit differences between two computers' arithmetic.
_SAME = 1e-12


def _books(folder: Path) -> dict[str, Path]:
    found = (
        [folder / "provenance.json"]
        if (folder / "provenance.json").is_file()
        else folder.glob("*/provenance.json")
    )
    if books := {file.parent.name: file.parent for file in sorted(found)}:
        return books
    raise InputError(
        Problem(str(folder), "Holds no built report.", "Give a folder that 'reddbook build' wrote.")
    )


def _numbers(path: Path, key_columns: int, *, by_species: bool = False) -> dict[str, str]:
    """Each value of results.csv or values.csv, by the words that identify it."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    seen: Counter[str] = Counter()
    numbers = {}
    for row in rows:
        cells = dict(zip(header[key_columns:], row[key_columns:], strict=True))
        species = cells.pop("species", "")
        # An older build has no such column, which is no change from an empty one.
        if not cells.get("caution"):
            cells.pop("caution", None)
        name = ", ".join(filter(None, [*row[:key_columns], species if by_species else ""]))
        seen[name] += 1
        if seen[name] > 1:
            name += f" (row {seen[name]} of that name)"
        for column, value in cells.items():
            numbers[name if column == "value" else f"{name}, {column}"] = value or "(blank)"
    return numbers


def _leaves(content: Any, path: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(content, dict | list) and content:
        for key, value in content.items() if isinstance(content, dict) else enumerate(content, 1):
            yield from _leaves(value, f"{path}.{key}" if path else str(key))
    elif content not in (None, {}, []):
        yield path, str(content)


def _species(book: Path) -> set[str]:
    with suppress(OSError, ValueError, csv.Error), (book / "results.csv").open(encoding="utf-8-sig") as file:
        return {row["species"] for row in csv.DictReader(file) if row.get("species")}
    return set()


def _sections(book: Path, *, by_species: bool) -> dict[str, dict[str, str]]:
    try:
        provenance = json.loads((book / "provenance.json").read_text(encoding="utf-8"))
        return {
            "Estimates": _numbers(book / "results.csv", 5, by_species=by_species),
            "Table cells, plotted and quoted values": _numbers(book / "values.csv", 3),
            "Inputs": provenance["inputs"],
            "Settings": dict(_leaves(provenance["settings"] | {"selection": provenance["selection"]})),
            "Notebooks": provenance["notebooks"],
            "Software": provenance["packages"] | {"reddbook's code": provenance["library"][:12]},
        }
    except (OSError, ValueError, KeyError, TypeError, csv.Error):
        raise InputError(Problem(str(book), "Is not a whole build.", "Build it again.")) from None


def _change(old: str, new: str, section: str) -> str | None:
    if old == new:
        return None
    if section in ("Inputs", "Notebooks"):
        return "added" if old == _ABSENT else "removed" if new == _ABSENT else "changed"
    try:
        before, after = float(old), float(new)
    except ValueError:
        return f"{old} -> {new}"
    if math.isclose(before, after, rel_tol=_SAME) and section != "Software":
        return None
    # Seven digits, or all of them where seven would hide the change.
    short = [f"{value:.7g}" if abs(value) < 1e7 else f"{value:.0f}" for value in (before, after)]
    return " -> ".join(short if short[0] != short[1] else [old, new])


def _changes(old: Mapping[str, str], new: Mapping[str, str], section: str) -> list[str]:
    found = {
        name: _change(old.get(name, _ABSENT), new.get(name, _ABSENT), section) for name in {**old, **new}
    }
    lines = [f"    {name}: {change}" for name, change in found.items() if change]
    return [f"  {section} ({len(lines)}):", *lines] if lines else []


def _book_differences(name: str, old: Path, new: Path) -> list[str]:
    # To name the species of a book that has only one is not to change its numbers.
    by_species = len(_species(old) | _species(new)) > 1
    before, after = (_sections(book, by_species=by_species) for book in (old, new))
    changed = {section: _changes(before[section], after[section], section) for section in before}
    # New software that moved no number is no revision.
    if not any(lines for section, lines in changed.items() if section != "Software"):
        return []
    return [name, *(line for lines in changed.values() for line in lines)]


def differences(old: Path, new: Path) -> list[str]:
    """Lines to print; none when nothing changed."""
    before, after = _books(old), _books(new)
    if len(before) == len(after) == 1:
        ((name, book),) = after.items()
        return _book_differences(name, next(iter(before.values())), book)
    lines = []
    for name in before | after:
        if name in before and name in after:
            lines += _book_differences(name, before[name], after[name])
        else:
            lines.append(f"{name}: only in {old if name in before else new}")
    return lines
