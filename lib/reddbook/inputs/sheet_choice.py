"""Which of a workbook's sheets, or a database's tables, hold an input."""

import re

from reddbook.cautions import Caution
from reddbook.errors import InputError, Problem
from reddbook.inputs.dates import year_in
from reddbook.inputs.grid import Grid
from reddbook.inputs.header import header_match
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold

_PASSED_OVER = "A sheet is named like those that were read, but is passed over because its headings differ."
_NAME_SHEETS = "Head its columns as on the others, or name the sheets to read with 'sheet:'."


def _is_a_sibling(grid: Grid, chosen: Grid, score: int) -> bool:
    """Whether a sheet is named like the one that was read, as "Counts 2024" is like "Counts 2023"."""
    ours, theirs = chosen.title, grid.title
    is_alike = bool(year_in(theirs)) and fold(re.sub(r"\d", "", ours)) == fold(re.sub(r"\d", "", theirs))
    return len(grid.rows) > 2 and (is_alike or bool(score and year_in(ours) and year_in(theirs)))


def _is_prose(grid: Grid) -> bool:
    """Whether a sheet has too few columns, or too few numbers, to be a table of records."""
    columns = [column for column in grid.cells.columns if not column.is_empty]
    figures = sum(
        column.matches(lambda cell: not isinstance(cell, str) or cell[:1].isdigit()).sum()
        for column in columns
    )
    return len(columns) < 2 or figures < len(grid.rows) / 2


def chosen_sheets(
    grids: list[Grid], expected: list[str], source: Source, label: str, notices: list[Problem]
) -> list[Grid]:
    """The sheet with the expected headings, or several when each is named for a different year.

    Under `sheet: "*"` it is all but the sheets of notes.
    """
    grids = [
        grid
        for grid in grids
        if source.sheet or fold(grid.title) not in {fold(join.sheet) for join in source.join if not join.file}
    ] or grids
    if len(grids) == 1 or (source.sheet and source.sheet != ["*"]):
        return grids
    scores = [header_match(grid, expected)[0] for grid in grids]
    pairs = list(zip(grids, scores, strict=True))
    if source.sheet:
        likely = [grid for grid, score in pairs if 2 * score > max(scores) or not _is_prose(grid)] or grids
    else:
        likely = [grid for grid, score in pairs if 2 * score > max(scores)] or grids
    years = {year_in(grid.title, or_winter=True) for grid in likely}
    if not source.sheet and len(likely) > 1 and (None in years or len(years) < len(likely)):
        names = ", ".join(grid.title for grid in likely)
        remedy = "Name the right one with 'sheet:', or read them all with 'sheet: \"*\"'."
        raise InputError(Problem(label, f"Several sheets could hold this table: {names}.", remedy))
    for grid, score in pairs:
        if not any(grid is each for each in likely):
            notices.append(Problem(grid.label, "Sheet passed over: its headings differ."))
            if _is_a_sibling(grid, likely[0], score):
                likely[0].account.cautions.append(
                    Caution("file-passed-over", _PASSED_OVER, _NAME_SHEETS, file=grid.label)
                )
    return likely
