"""What became of each row of one sheet as it was read. `project.review.ledger` adds the kind's own rules."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reddbook.cautions import Caution
from reddbook.errors import Problem

Place = Literal["used", "skipped", "left out", "headings"]
# A rule that nobody asked for may touch this share of a season's records before it draws a caution.
TOLERATED = 0.05


class Rule(NamedTuple):
    """`text` is a sentence or two. A row is `skipped` only where the author asked."""

    text: str
    place: Place = "left out"


HEADINGS = Rule("The headings.", "headings")
ABOVE_HEADINGS = Rule("Passed over as a title, above the headings.")
REPEATED_HEADINGS = Rule("Passed over as a repeated header.")
TOTALS = Rule("Passed over as a totals row.")
NOTE = Rule("Passed over as a note.")


@dataclass
class Account:
    """`filled` are the numbers of the rows that hold anything, and `placed` those that the reader did not return.

    `cells` has the rows in which a cell was blanked or recoded, by a sentence that says how, and `blanked`
    those that the author said had no data, by heading. `read` has the heading
    that each field was read from. `skipped_fish` has the fish in each row that the author skipped.
    `unread` has, by row, a digest of the columns that no field reads.
    """

    file: str = ""
    filled: list[int] = field(default_factory=list)
    placed: dict[int, Rule] = field(default_factory=dict)
    cells: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    blanked: dict[str, set[int]] = field(default_factory=lambda: defaultdict(set))
    read: dict[str, list[str]] = field(default_factory=dict)
    skipped_fish: dict[int, float] = field(default_factory=dict)
    unread: NDArray[np.int64] | None = field(default=None, compare=False)
    cautions: list[Caution] = field(default_factory=list)
    # Held only until the sheet has been screened: the table as it was typed, and the rows that were skipped.
    table: Any = None
    skipped: list[Any] = field(default_factory=list)
    width: int = 0  # of the header
    is_reshaped: bool = False
    # By field, an optional column that the params file names and this sheet lacks. Another sheet may have it.
    absent: dict[str, Problem] = field(default_factory=dict)

    def place(self, rule: Rule, rows: Iterable[int]) -> None:
        for row in rows:
            self.placed.setdefault(int(row), rule)

    def doubt(
        self,
        code: str,
        message: str,
        remedy: str,
        *,
        detail: str = "",
        rows: Iterable[int] = (),
        column: str = "",
    ) -> None:
        numbers = tuple(sorted({int(row) for row in rows}))
        self.cautions.append(Caution(code, message, remedy, detail, self.file, numbers, column))
