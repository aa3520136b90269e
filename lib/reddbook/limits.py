"""Sizes well above real use. Past one, reddbook refuses before it spends time or memory."""

from reddbook.errors import InputError, Problem

FILE_BYTES = 500_000_000
UNPACKED_WORKBOOK_BYTES = 500_000_000
ROWS = 2_000_000
COLUMNS = 2_000
CELLS = 100_000_000
PERIODS = 400  # survey periods in a season
DRAWS = 100_000
JOBS = 5_000
YAML_BYTES = 1_000_000
YAML_DEPTH = 30
YAML_VALUES = 200_000  # with every alias expanded


def require_within(limit: int, found: int, what: str, file: str, remedy: str = "Split the file.") -> None:
    if found > limit:
        raise InputError(Problem(file, f"Has more than the limit of {limit:,} {what}.", remedy))
