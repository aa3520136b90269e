"""What every CSV that reddbook writes has in common."""

import re
from typing import Any

RESULT_COLUMNS = (
    "river",
    "run",
    "year",
    "quantity",
    "method",
    "estimate",
    "lower",
    "upper",
    "species",
    "caution",
)


def inert(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets the apostrophe that marks it as text."""
    risky = isinstance(value, str) and value.startswith(("=", "+", "-", "@"))
    return f"'{value}" if risky and not re.fullmatch(r"[-+][\d.,]*%?", value) else value
