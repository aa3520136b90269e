"""What a kind's review of its data gives, and which of the kind's numbers a caution is about."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import NamedTuple

import pandas as pd

from reddbook.cautions import Caution
from reddbook.inputs.account import Rule
from reddbook.project.stock import Stock


@dataclass(frozen=True)
class Ruling:
    """The rows of an input, with their FILE and ROW, that one of the kind's rules left out or reinterpreted."""

    input: str
    rule: Rule
    rows: pd.DataFrame


@dataclass(frozen=True)
class Subject:
    """One sort of number that a kind prints. The subject "" is the main estimate, with all that follows from it.

    `inputs` are the inputs, and the settings that name another chapter, that bear on this subject alone;
    "setting/subject" takes just one subject of that chapter.
    The rest are patterns with `*`, and one that begins with `!` rules out what it matches.
    `results` match "quantity/method" in results.csv, and `cells` "table/column" or "table/row/column".
    `latest` and `overall` match the "row/column" of a value that the summary quotes, for its last season and for all.
    `methods` are the estimators that stand side by side in those. With `passes_on`, later chapters use it.
    """

    inputs: Sequence[str] = ()
    results: Sequence[str] = ()
    cells: Sequence[str] = ()
    latest: Sequence[str] = ()
    overall: Sequence[str] = ()
    methods: Collection[str] = ()
    passes_on: bool = False


class Bearing(NamedTuple):
    """A caution as it bears on one chapter: on which of its subjects, and for which season. None is every year."""

    caution: Caution
    subject: str
    stock: Stock
    year: int | None

    def is_of(self, stock: Stock, year: int | None) -> bool:
        return self.stock.fits(stock) and (year is None or self.year in (None, year))


def over_all_years(chapter: object, bearings: list[Bearing]) -> list[Bearing]:
    """For `Kind.spreads`, where each number is made from all the seasons."""
    return [bearing._replace(year=None) for bearing in bearings]


EVERYTHING = Subject(results=["*"], overall=["*"], passes_on=True)


def matches(patterns: Sequence[str], *names: str) -> bool:
    path = "/".join(names)
    if any(fnmatchcase(path, pattern[1:]) for pattern in patterns if pattern.startswith("!")):
        return False
    return any(fnmatchcase(path, pattern) for pattern in patterns)
