"""The minutes of each hour that a sheet's title, comments or footer say were counted."""

import re

import numpy as np
import pandas as pd

from reddbook.inputs.grid import Grid

_MINUTES = r"(?<![\d.:])([1-5]?\d)[ _-]?min(?:ute)?s?\b\.?"
_STATED = re.compile(
    rf"{_MINUTES}[ -]?(?:(?:\w+ )?(?:counts?|samples?|periods?)\b|(?:/ ?|(?:of |per |an |each |every |the )+)(?:hour|hr|h)\b)"
    rf"|\b(?:count|sampl|watch|review)\w* (?:(?:are|were|for|the|first|only) )*{_MINUTES}(?! (?:late|early))",
    re.IGNORECASE,
)
_EXPANDED = re.compile(r"(?<!not )(?<!not been )\bexpanded\b", re.IGNORECASE)


def noted_minutes(grid: Grid) -> dict[int, str]:
    """Each number of minutes, with a cell that states it. Counts that are said to be expanded state none."""
    texts = [
        cell
        for column in grid.cells.columns
        for cell in column.values
        if isinstance(cell, str) and "min" in cell.lower() and not _EXPANDED.search(cell)
    ]
    return {int(found[1] or found[2]): text for text in texts for found in _STATED.finditer(text)}


def doubt_noted_minutes(grid: Grid, noted: dict[int, str], lengths: pd.Series, working: pd.Series) -> None:
    """`lengths` are the counts' periods, in minutes. A note may speak of each count, or of each hour."""
    shares = working.fillna(1)
    allowed = set(np.round([*(shares * lengths).unique(), *(shares * 60).unique()]))
    if unmet := [text for minutes, text in noted.items() if minutes not in allowed]:
        grid.account.doubt(
            "columns-disagree",
            "The sheet says for how many minutes fish were counted, and the counts are not read that way.",
            "Put 'values: {minutes_working: MINUTES}' under the file, or if they vary, add a column headed "
            "minutes_working. If that was the plan, put 'part_periods: sampled' under 'settings:'.",
            detail=f"it says '{unmet[0]}'",
        )
