"""Notes as they are printed: each message once for a file, with its rows."""

from collections import defaultdict
from collections.abc import Iterable

from reddbook.errors import Problem
from reddbook.words import period


def grouped(notes: Iterable[Problem]) -> list[tuple[str, str, str]]:
    """File, message and rows."""
    rows: dict[tuple[str, str], list[int]] = defaultdict(list)
    for note in notes:
        rows[note.file, f"{note.message} {note.remedy}".strip()] += [note.row] if note.row else []
    return [(file, message, period(numbers) if numbers else "") for (file, message), numbers in rows.items()]


def note_lines(notes: Iterable[Problem]) -> list[str]:
    return [
        f"Note: {file}: {message} Rows: {rows}." if rows else f"Note: {file}: {message}"
        for file, message, rows in grouped(notes)
    ]
