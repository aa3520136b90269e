"""What a kind expects of each input table."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import pandas as pd

from reddbook.errors import Note, Problem
from reddbook.inputs.grid import Grid
from reddbook.inputs.records import Records
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold
from reddbook.inputs.unread import Telltale

FieldType = Literal[
    "text", "code", "tag", "boolean", "integer", "count", "number", "proportion", "length", "date", "datetime"
]
NUMERIC = ("integer", "count", "number", "proportion", "length")
DATES = ("date", "datetime")
# Each row read carries where it came from, for messages and the data-checks appendix.
FILE, ROW = "source_file", "source_row"


@dataclass(frozen=True)
class Field:
    """One column. A `length` comes back in centimetres, a `tag` as text without leading zeros.

    `optional`: the column may be absent, and then comes back all blank. `blank`: cells may be empty.
    `codes`: for a `code`, each of our codes with the other spellings that mean it.
    `from_name`: a year that the sheet's or file's name supplies when the column is absent.
    """

    name: str
    type: FieldType
    optional: bool = False
    blank: bool = False
    aliases: Sequence[str] = ()
    codes: Mapping[str, Sequence[str]] = field(default_factory=dict)
    minimum: float | None = None
    maximum: float | None = None
    from_name: bool = False

    @property
    def adds(self) -> bool:
        """Whether it is a number of fish or redds, which two columns or two rows could share."""
        is_number = self.type in ("count", "integer", "number")
        return is_number and bool(re.search(r"(^|_)(count|fish)$|stream$", self.name))


@dataclass(frozen=True)
class Schema:
    """One input table. No two rows may share their `key` columns.

    `reader` takes over for an agency format that is not a plain table with a header row. It returns a
    frame with the FILE and ROW columns, and appends what it passed over to the list it is given.

    `lists_unused` names the file's other columns in a notice. Set it where most fields are optional, since a
    heading that was not recognized would otherwise go unnoticed.

    `lists_seasons` marks the tables whose rivers, runs, species and years are the chapter's. `shared_by` has
    those of "river", "run" and "species" for which a row that names none holds for all, as one of flow does.
    `species_codes` gives the names of the species that an agency's format numbers. `identity` has the columns
    whose tag or id tells that two rows are of one fish, and `is_empty` picks out the rows that record no fish.

    `tallies` are the columns that may give a row's number of fish, and with `one_each` a row that gives none is
    one fish. Such a table is screened for repeats and implausible counts, and its unread columns for `telltales`
    besides the common ones. `completed` is given the rows of all the input's files, and returns them.
    `prepared` may rewrite a sheet's cells before they are typed. `filed` has the fields that a file gives, where
    the `reader` returns others.
    """

    fields: Sequence[Field]
    key: Sequence[str] = ()
    required: bool = False
    reader: Callable[[Grid, Source, list[Problem]], pd.DataFrame] | None = None
    lists_unused: bool = False
    lists_seasons: bool = False
    shared_by: Sequence[str] = ()
    species_codes: Mapping[str, str] = field(default_factory=dict)
    identity: Sequence[str] = ()
    is_empty: Callable[[pd.DataFrame], pd.Series] | None = None
    tallies: Sequence[str] = ()
    one_each: bool = False
    telltales: Sequence[Telltale] = ()
    completed: Callable[[pd.DataFrame], pd.DataFrame] | None = None
    prepared: Callable[[Records, Source], Records] | None = None
    filed: Sequence[Field] = ()
    is_by_period: bool = False  # whether its reader takes running totals, and adds the rows of one period

    @property
    def holds_fish(self) -> bool:
        return bool(self.tallies or self.one_each)

    def fish(self, rows: pd.DataFrame) -> pd.Series:
        """The number in each row."""
        name = next((name for name in self.tallies if name in rows), None)
        counts = rows[name].astype(float) if name else pd.Series(float("nan"), rows.index)
        counts = counts.fillna(float(self.one_each))
        return counts.mask(self.is_empty(rows).astype(bool), 0.0) if self.is_empty and len(rows) else counts

    def ids(self, rows: pd.DataFrame) -> pd.Series:
        """The first of each row's `identity` columns that is filled in."""
        return rows[list(self.identity)].bfill(axis=1).iloc[:, 0]

    def has(self, name: str) -> bool:
        return any(field.name == name for field in self.fields)


YEAR = Field("year", "integer", minimum=1800, maximum=2200, from_name=True)
RIVER = Field("river", "text", optional=True)
RUN = Field("run", "text", optional=True)
# Every table of a chapter has this column without listing it.
SPECIES = Field("species", "text", optional=True, blank=True, aliases=["spp", "species code", "species name"])


def species_headings(source: Source) -> list[str]:
    """A heading that the author has given another meaning, such as the run, keeps it."""
    taken = {fold(heading) for headings in source.columns.values() for heading in headings}
    return [name for name in (SPECIES.name, *SPECIES.aliases) if fold(name) not in taken]


def row_problems(rows: pd.DataFrame, column: str | None, message: str, remedy: str) -> list[Problem]:
    """A problem for each row of a frame read with `located=True`; `message` may name columns in braces."""
    return [
        Problem(row[FILE], message.format(**row), remedy, int(row[ROW]), column)
        for row in rows.to_dict("records")
    ]


def row_notes(rows: pd.DataFrame, column: str | None, message: str, remedy: str = "") -> list[Note]:
    """Like `row_problems`, for what does not stop the build."""
    return [Note(**vars(problem)) for problem in row_problems(rows, column, message, remedy)]


def with_roles(
    schemas: Mapping[str, Schema],
    *,
    list_seasons: Collection[str],
    shared: Collection[str] = (),
    shared_within_species: Collection[str] = (),
) -> dict[str, Schema]:
    """A kind's schemas, by name, with `lists_seasons` and `shared_by` set. Any other table counts one stock's fish."""
    roles = {name: replace(schemas[name], lists_seasons=True) for name in list_seasons}
    roles |= {name: replace(schemas[name], shared_by=("river", "run", "species")) for name in shared}
    roles |= {name: replace(schemas[name], shared_by=("river", "run")) for name in shared_within_species}
    return {**schemas, **roles}
