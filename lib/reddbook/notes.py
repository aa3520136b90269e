"""Notes as they are printed: each message once for a file, with its rows."""

from collections import defaultdict
from collections.abc import Iterable

from reddbook.errors import Problem
from reddbook.words import period, row_list


def rows_by_note(notes: Iterable[Problem]) -> dict[tuple[str, str], list[int]]:
    """By file and message."""
    rows: dict[tuple[str, str], list[int]] = defaultdict(list)
    for note in notes:
        rows[note.file, f"{note.message} {note.remedy}".strip()] += [note.row] if note.row else []
    return rows


def _where(rows: list[int]) -> str:
    """Many rows are counted, and only the first few are listed."""
    if not rows:
        return ""
    first = row_list(rows)
    return f" Rows: {first}." if first == period(rows) else f" Rows ({len(set(rows)):,} in all): {first}."


def note_lines(notes: Iterable[Problem]) -> list[str]:
    return [f"Note: {file}: {message}{_where(rows)}" for (file, message), rows in rows_by_note(notes).items()]
