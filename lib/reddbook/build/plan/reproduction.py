"""Comparing a regenerated report with the numbers its original printed. They never feed a result."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property
from typing import NamedTuple

from pydantic import Field as Default

from reddbook.errors import BuildError
from reddbook.exhibits.values import Cell
from reddbook.inputs.reader import read_table
from reddbook.inputs.schema import Field, Schema
from reddbook.inputs.source import OneOrMore, Source
from reddbook.inputs.yaml_file import Settings, read_yaml
from reddbook.project import Report

_PRINTED = Schema(
    [Field(name, "text") for name in ("table", "row", "column", "printed")] + [Field("tolerance", "number")]
)
Id = tuple[str, str, str]


class IdRule(Settings):
    """Patterns of "table | row | column". `{name}` matches any text, and `{name:REGEX}` what REGEX does."""

    ours: str
    theirs: str
    scale: float = 1

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        pieces = re.split(r"\{(\w+)(?::([^}]+))?\}", self.ours)
        groups = [
            f"(?P<{name}>{regex or '[^|]+'})" for name, regex in zip(pieces[1::3], pieces[2::3], strict=True)
        ]
        return re.compile("".join(re.escape(a) + b for a, b in zip(pieces[::3], [*groups, ""], strict=True)))


class Reason(Settings):
    """Why the printed numbers whose ids match one of `ids` (with `*` as wildcard) stand as they do."""

    ids: OneOrMore[str]
    why: str


class ReproductionFile(Settings):
    """A published report's reproduction.yml. docs/reproduction.md describes it."""

    printed: str
    originals: dict[str, str] = Default(default={})
    ids: list[IdRule] = Default(default=[])
    differences: list[Reason] = Default(default=[])
    not_recomputed: list[Reason] = Default(default=[])
    not_regenerated: dict[str, str] = Default(default={})
    remarks: list[str] = Default(default=[])


class Comparison(NamedTuple):
    id: Id
    printed: str
    recomputed: float | str | None
    status: str  # agrees, differs or not-recomputed
    why: str


def _why(reasons: list[Reason], id: Id) -> str | None:
    text = " | ".join(id)
    return next((r.why for r in reasons if any(fnmatchcase(text, pattern) for pattern in r.ids)), None)


def _agrees(printed: str, value: float | str, tolerance: float) -> bool:
    if isinstance(value, str):
        return printed == value
    # The margin is for binary arithmetic at an exact half, such as 202.5 printed as 203.
    return abs(float(printed) - value) <= tolerance + 1e-12 * max(abs(value), 1)


@dataclass(frozen=True)
class Reproduction:
    description: ReproductionFile
    printed: dict[Id, tuple[str, float]]

    def original(self, exhibit_id: str) -> str | None:
        """What an exhibit regenerates, such as "Table 5"."""
        originals = self.description.originals.items()
        return next((name for pattern, name in originals if fnmatchcase(exhibit_id, pattern)), None)

    def under_printed_ids(self, cells: list[Cell]) -> list[Cell]:
        """Our values again, under the original's ids. An input that the book only repeats is left out."""
        found: dict[Id, Cell] = {}
        for cell in cells:
            ours = " | ".join(cell[:3])
            for rule in self.description.ids:
                if not (match := rule.pattern.fullmatch(ours)):
                    continue
                table, row, column = rule.theirs.format(**match.groupdict()).split(" | ")
                id = (table, row, column)
                value = (
                    cell.value * rule.scale
                    if isinstance(cell.value, int | float) and rule.scale != 1
                    else cell.value
                )
                if _why(self.description.not_recomputed, id):
                    continue
                if found.setdefault(id, Cell(*id, value, cell.text)).value != value and id in self.printed:
                    raise BuildError(
                        f"Two different values are mapped to '{' | '.join(id)}'; one is '{ours}'."
                    )
        listed = {table for table, _, _ in self.printed}
        return [cell for id, cell in found.items() if id in self.printed or id[0] not in listed]

    def compare(self, cells: list[Cell], lacking: Collection[str] = ()) -> list[Comparison]:
        """`cells` are those from `under_printed_ids`; `lacking` names outside data sets that were absent."""
        absent = "This book neither tabulates nor quotes them"
        absent += (
            f", or they need outside data that were not fetched ({', '.join(lacking)})." if lacking else "."
        )
        values = {cell[:3]: cell.value for cell in cells}
        comparisons = []
        for id, (printed, tolerance) in self.printed.items():
            value = values.get(id)
            if value is None:
                status, why = "not-recomputed", _why(self.description.not_recomputed, id)
                why = why or absent
            elif _agrees(printed, value, tolerance):
                status, why = "agrees", ""
            else:
                status, why = "differs", _why(self.description.differences, id) or "Not explained."
            comparisons.append(Comparison(id, printed, value, status, why))
        return comparisons


def tally(comparisons: list[Comparison]) -> dict[str, int]:
    counts = Counter(comparison.status for comparison in comparisons)
    return {
        "printed": len(comparisons),
        "recomputed": counts["agrees"] + counts["differs"],
        "agree": counts["agrees"],
        "differ": counts["differs"],
        "not_recomputed": counts["not-recomputed"],
    }


def read_reproduction(report: Report) -> Reproduction | None:
    original = report.params.original
    if original is None:
        return None
    at = ("original", "reproduction")
    file = read_yaml(report.find_one(original.reproduction, at), original.reproduction)
    description = file.validate(ReproductionFile, file.content)
    source = Source(file=description.printed, keep_totals=True)
    rows = read_table(report.find_one(source.file, at), _PRINTED, source, source.file).itertuples()
    return Reproduction(description, {(r.table, r.row, r.column): (r.printed, r.tolerance) for r in rows})
