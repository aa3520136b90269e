"""What a kind tells the build."""

import importlib
import pkgutil
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from reddbook.errors import Problem
from reddbook.inputs.schema import Schema
from reddbook.inputs.yaml_file import Settings
from reddbook.methods.estimate import Sampled

if TYPE_CHECKING:
    from reddbook.kinds.chapter import Chapter


@dataclass(frozen=True)
class Job:
    """One execution of `notebooks/<notebook>.ipynb`.

    A job with no year spans the years. Under `--year Y` its notebook is given Y as the last year to report.
    """

    notebook: str
    river: str | None = None
    run: str | None = None
    year: int | None = None


@dataclass(frozen=True)
class Kind:
    """`check` finds what one table's schema cannot; it runs only when every table has been read.

    `template` writes labelled simulated data into a folder and returns the commented YAML of the
    chapters that read it; `reddbook init` uses it.

    The last two feed later chapters. `escapement(chapter, river, run, year)` is None when the season has
    no estimate. `returns_at_age(chapter, river, run)` has the columns year, age and fish.
    """

    settings: type[Settings]
    schemas: Mapping[str, Schema]
    jobs: Callable[["Chapter"], list[Job]]
    check: Callable[["Chapter"], Iterable[Problem]]
    template: Callable[[Path], str] | None = None
    escapement: Callable[["Chapter", str | None, str | None, int], Sampled | None] | None = None
    returns_at_age: Callable[["Chapter", str | None, str | None], pd.DataFrame] | None = None


def kind_names() -> list[str]:
    return [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)]) if module.ispkg]


def find_kind(name: str) -> Kind:
    return importlib.import_module(f"reddbook.kinds.{name}").KIND
