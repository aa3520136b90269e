"""The rows of values.csv."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from reddbook.exhibits.formats import Value


class Cell(NamedTuple):
    """One value, unrounded, with the text that the book prints for it."""

    table: str
    row: str
    column: str
    value: Value
    text: str


def cells_of(exhibit: Mapping[str, Any]) -> list[Cell]:
    """The values of a table's or figure's payload, once it has its id."""
    if exhibit["type"] == "figure":
        cells = [Cell(exhibit["id"], *value) for value in exhibit["values"]]
    else:
        cells = [
            Cell(exhibit["id"], row["id"], column["id"], cell["value"], cell["text"])
            for row in [*exhibit["rows"], *exhibit["unprinted"]]
            for column, cell in zip(exhibit["columns"], row["cells"], strict=True)
        ]
    return [cell for cell in cells if cell.value is not None]
