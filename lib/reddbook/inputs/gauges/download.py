"""What every agency's file is turned into: a row for each reading, under our own headings."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from reddbook.errors import Problem
from reddbook.inputs.account import Rule
from reddbook.inputs.grid import Grid
from reddbook.inputs.header import header_match
from reddbook.inputs.records import Records
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold

VARIABLES = {
    "flow": ["discharge"],
    "temperature": ["water temperature", "temp"],
    "oxygen": ["dissolved oxygen", "DO"],
    "turbidity": [],
}
RIVER_FLOW = "river flow"


class Reading(NamedTuple):
    """The cells of one reading, then what its file says about it.

    `measure` tells apart the things that one variable can be of, such as a reservoir's inflow and outflow.
    `series` names the instrument, where a gauge may have several. `interval` is blank where the file does not say.
    `choice` is a setting that would leave out the reading's measure or series.
    """

    gauge: Any
    date: Any
    variable: str
    unit: Any
    value: Any
    time: Any = ""
    time_zone: Any = ""
    measure: str = ""
    series: str = ""
    interval: Literal["daily", "timed", ""] = ""
    choice: str = ""


def has_headings(grid: Grid, names: Sequence[str]) -> bool:
    return header_match(grid, names)[0] == len(names)


@dataclass
class Download:
    """Collects a file's readings, and accounts for the rows that give none."""

    grid: Grid
    source: Source
    notices: list[Problem]
    _rows: list[list[Any]] = field(default_factory=list)
    _numbers: list[int] = field(default_factory=list)
    _others: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    _left_out: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    _marked: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))

    def __post_init__(self) -> None:
        self._wanted = {fold(name) for name in (*VARIABLES, *self.source.codes.get("variable", ()))}

    def wants(self, variable: str) -> bool:
        """A download may hold other sensors too, such as stage."""
        return variable in VARIABLES or "variable" in self.source.values or fold(variable) in self._wanted

    def add(self, number: int, reading: Reading, *more: Any) -> None:
        self._rows.append([*reading, *more])
        self._numbers.append(number)

    def pass_over(self, number: int, what: str) -> None:
        """A row of something that is not read, such as "sensor 1"."""
        self._others[what].append(number)

    def leave_out(self, number: int, readings: str) -> None:
        """`readings` describes all those like it, as in "Readings flagged 'N'"."""
        self._left_out[readings].append(number)

    def mark(self, number: int, readings: str) -> None:
        """A reading that is used, and is listed."""
        self._marked[readings].append(number)

    def records(self, *more_headings: str) -> Records:
        label, account = self.grid.label, self.grid.account
        if self._others:
            self.notices.append(Problem(label, f"Passed over: {', '.join(sorted(self._others))}."))
        for what, numbers in self._others.items():
            account.place(Rule(f"Passed over: {what}."), numbers)
        for readings, numbers in self._left_out.items():
            rule = Rule(f"{readings} are left out.")
            self.notices += [Problem(label, rule.text, row=number) for number in numbers]
            account.place(rule, numbers)
        for readings, numbers in self._marked.items():
            self.notices.append(Problem(label, f"{readings}: {len(numbers):,}."))
            account.cells[f"{readings}."] += numbers
        return Records(label, [*Reading._fields, *more_headings], self._rows, self._numbers, account)
