"""What shows that a column is a field."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Clue:
    """`heading` finds a field's column, and `unlike` rules one out. A `last_resort` is taken for want of any other.

    `codes` has the ordinary spellings of each of our codes, and under "" those of no data. `yes_no` says what yes
    and no mean under each sort of heading. `by_values` is whether the cells alone can show the column. A field
    that only `describes` the fish can be left out with no change to the estimate.
    """

    heading: str = ""
    unlike: str = ""
    codes: Mapping[str, str] = field(default_factory=dict)
    yes_no: Mapping[str, tuple[str, str] | None] = field(default_factory=dict)
    last_resort: str = ""
    by_values: bool = False
    describes: bool = False
