"""What a kind tells the build and the other kinds."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, Literal, TypeVar

import pandas as pd

from reddbook.cautions import Caution
from reddbook.errors import Problem
from reddbook.inputs.schema import Schema
from reddbook.methods.estimate import Sampled
from reddbook.project.settings import KindSettings
from reddbook.project.stock import Seasons, Stock
from reddbook.project.subjects import EVERYTHING, Bearing, Ruling, Subject

# Always a Chapter. A chapter holds its kind, so this module cannot import the class.
Chapter = TypeVar("Chapter")
Link = Literal["escapement", "weekly_escapement", "returns_at_age", "ages", "vital_rates"]


@dataclass(frozen=True)
class Job:
    """One execution of `notebooks/<notebook>.ipynb`. The build fills in the species.

    A job with no year spans the years. Under `--year Y` its notebook is given Y as the last year to report.
    """

    notebook: str
    river: str | None = None
    run: str | None = None
    year: int | None = None
    species: str | None = None

    @property
    def stock(self) -> Stock:
        return Stock(self.river, self.run, self.species)


@dataclass(frozen=True)
class AgeSample:
    """A season's share of each age, the scales behind them, and the escapement that they were drawn with."""

    shares: Mapping[int, Sampled]
    scales: float
    escapement: Sampled | None


@dataclass(frozen=True)
class AgeLinks(Generic[Chapter]):
    """What a chapter of ages gives. Those that take a river, run and year give None for a season without."""

    sample: Callable[[Chapter, str | None, str | None, int], AgeSample | None]
    age_2_share: Callable[[Chapter, str | None, str | None, int], Sampled | None]
    escapement: Callable[[Chapter, str | None, str | None, int], Sampled | None]
    youngest_age: Callable[[Chapter], int | None]


@dataclass(frozen=True)
class Kind(Generic[Chapter]):
    """Every function here is given a chapter of one species.

    `check` finds what one table's schema cannot, and runs only when every table has been read. It yields
    a Problem for what stops the build, and a Note for bookkeeping.

    `template` writes labelled simulated data into a folder and returns the commented YAML of the
    chapters that read it; `reddbook init` uses it.

    `sources` has each setting that names another chapter, with the link that the chapter must give.
    `review` runs once the checks have passed, and is told the last season to be reported, if any. It yields a
    Ruling for the rows that the kind does not use as they stand, and a Caution for each doubt of its own.
    `subjects` say which numbers each caution marks. `in_seasons` gives an input's rows their season as `year`,
    where the files need not state it. `spreads` gives all that cautions about single seasons bear on, where
    the kind makes a number from other seasons than its own.

    The other fields are what this kind gives; `links` describes them, and is the way to call them.
    """

    settings: type[KindSettings]
    schemas: Mapping[str, Schema]
    jobs: Callable[[Chapter], list[Job]]
    check: Callable[[Chapter], Iterable[Problem]]
    template: Callable[[Path], str] | None = None
    escapement: Callable[[Chapter, str | None, str | None, int], Sampled | None] | None = None
    returns_at_age: Callable[[Chapter, str | None, str | None], pd.DataFrame] | None = None
    seasons: Callable[[Chapter, str | None, str | None], Seasons] | None = None
    weekly_escapement: Callable[[Chapter, str | None, str | None, int], pd.DataFrame] | None = None
    ages: AgeLinks[Chapter] | None = None
    vital_rates: Callable[[Chapter], pd.DataFrame] | None = None
    sources: Mapping[str, Link] = field(default_factory=dict)
    review: Callable[[Chapter, int | None], Iterable[Ruling | Caution]] | None = None
    subjects: Mapping[str, Subject] = field(default_factory=dict)
    in_seasons: Callable[[Chapter, pd.DataFrame], pd.DataFrame] | None = None
    spreads: Callable[[Chapter, list[Bearing]], Iterable[Bearing]] | None = None

    def subject(self, name: str) -> Subject:
        return self.subjects.get(name, EVERYTHING)
