"""A chapter's tables, whole, with each row given to its stock."""

from collections.abc import Callable, Iterator
from functools import cached_property

import pandas as pd

from reddbook import limits
from reddbook.errors import InputError, Problem
from reddbook.inputs.account import Account
from reddbook.inputs.reader import duplicate_rows
from reddbook.inputs.schema import FILE, ROW, Schema
from reddbook.inputs.source import Source
from reddbook.inputs.species import without_run
from reddbook.inputs.yaml_file import Location
from reddbook.project import blank_species, ownership, species
from reddbook.project.coverage import Coverage
from reddbook.project.files import ReportFiles
from reddbook.project.reading import read_input
from reddbook.project.stock import AXES, Stock


def _axes(rows: pd.DataFrame, schema: Schema) -> list[str]:
    """A schema that lists a species column leaves it to its kind."""
    return [axis for axis in AXES if axis in rows and not (axis == "species" and schema.has(axis))]


def _without_repeats(rows: pd.DataFrame, schema: Schema) -> pd.DataFrame:
    if problems := duplicate_rows(rows, schema):
        raise InputError(*problems)
    return rows


class Inputs:
    """`pooled` gives its settings' `pooled_species`, and `sources` the inputs of the chapters it builds on."""

    def __init__(
        self,
        report: ReportFiles,
        position: int,
        schemas: dict[str, Schema],
        pooled: Callable[[], list[str]],
        sources: Callable[[], list["Inputs"]],
    ) -> None:
        self.report = report
        self.params = report.params.chapters[position]
        self.location: Location = ("chapters", position)
        self.schemas = schemas
        self._sources = sources
        self._accounts: dict[str, list[Account]] = {}
        self._coverage = Coverage(
            report,
            position,
            self._season_tables,
            pooled,
            upstream=lambda: [source.species for source in sources()],
        )
        self.own = Stock(
            self.params.river or report.params.river, self.params.run or report.params.run, self._coverage.own
        )

    def read(self, sources: list[Source], schema: Schema, *at: str) -> pd.DataFrame:
        """A table that is no input of the kind, so that its rows stay as they are written."""
        rows = read_input(self.report, self.params, sources, schema, (*self.location, *at))
        return _without_repeats(ownership.with_one_spelling(rows, _axes(rows, schema)), schema)

    def as_read(self, name: str) -> pd.DataFrame:
        """An input before its rows are given to stocks."""
        # A notebook has no use for the accounts: the build made them before any notebook ran.
        return self.kept(
            ("read", name), lambda: self._read_input(name, accounted=not self.report.watch.is_of_a_job)
        )

    def accounts(self, name: str) -> list[Account]:
        """What the reader did with each sheet of an input."""
        self.as_read(name)
        if name not in self._accounts:
            self._read_input(name, accounted=True)
        return self._accounts[name]

    def whole(self, name: str) -> pd.DataFrame:
        """An input with the stock of each row, and with the rows of every species."""
        return self.kept(("owned", name), lambda: self._owned(name))

    @property
    def species(self) -> list[str]:
        """Those that the chapter covers. It is empty where nothing names one."""
        return self._coverage.species

    @property
    def stocks_and_seasons(self) -> int:
        """How many stocks the tables have, plus how many years each of them has."""
        return sum(1 + len(years) for years in self._known.values())

    def without_other_seasons(self, rows: pd.DataFrame, schema: Schema, name: str | None) -> pd.DataFrame:
        """An empty survey holds for the species `name` only in a season when that species was seen."""
        is_unnamed = rows["species"].isna()
        if not (name and schema.is_empty and is_unnamed.any() and len(self._coverage.surveyed) > 1):
            return rows
        tables = [self.whole(table) for table in self.params.data if self.schemas[table].lists_seasons]
        seen = [table[table["species"].isin(species.spellings(table, name))] for table in tables]
        return rows[~is_unnamed | blank_species.in_season(rows, seen)]

    def notes(self) -> Iterator[Problem]:
        yield from self._coverage.notes()
        for name, schema in self.schemas.items():
            if name not in self.params.data:
                continue
            as_read, owned = self.as_read(name), self.whole(name)
            yield from ownership.owner_notes(as_read, owned, self._known)
            if not schema.has("species"):
                yield from species.species_notes(as_read, owned, self.species, self._coverage.surveyed)

    def _read_input(self, name: str, *, accounted: bool) -> pd.DataFrame:
        schema, at = self.schemas[name], (*self.location, "data", name)
        accounts: list[Account] | None = [] if accounted else None
        rows = read_input(self.report, self.params, self.params.data.get(name, []), schema, at, accounts)
        if accounts is not None:
            self._accounts[name] = accounts
        if not self.own.run or schema.has("species"):
            return rows
        names = {label: without_run(label, self.own.run) for label in ownership.names_in(rows["species"])}
        return rows.assign(species=rows["species"].replace(names)) if names else rows

    def kept(self, key: tuple[object, ...], make: Callable[[], pd.DataFrame]) -> pd.DataFrame:
        """Made once, and kept for the later jobs of a build. It notes no read."""
        tables, whose = self.report.watch.tables, (self.report.path, self.report.data_dir, self.location, key)
        if whose not in tables:
            tables[whose] = make()
        return tables[whose]

    def _season_tables(self) -> list[tuple[pd.DataFrame, Schema]]:
        supplied = {name: self.schemas[name] for name in self.schemas if name in self.params.data}
        return [(self.as_read(name), schema) for name, schema in supplied.items() if schema.lists_seasons]

    @cached_property
    def _listed(self) -> ownership.Known:
        """The stocks and years of the tables that list seasons."""
        known: ownership.Known = {}
        for rows, schema in self._season_tables():
            distinct = ownership.distinct_seasons(rows)
            spelled = ownership.with_one_spelling(distinct, list(AXES))
            for stock, year in ownership.stocks_and_years(
                ownership.with_own(spelled, _axes(rows, schema), self.own)
            ):
                known.setdefault(stock, set()).add(year)
        return known

    @cached_property
    def _known(self) -> ownership.Known:
        """The stocks and years that are listed, or with none, those of the chapter's sources."""
        known = self._listed  # kept apart, since every input asks again after a refusal
        limits.require_within(
            limits.JOBS, len(known), "jobs in a chapter", self.report.file.label, "Split the report."
        )
        return known or {stock: years for source in self._sources() for stock, years in source._known.items()}

    def _owned(self, name: str) -> pd.DataFrame:
        schema, rows = self.schemas[name], self.as_read(name)
        axes = _axes(rows, schema)
        rows = ownership.with_one_spelling(rows, axes)
        if "species" in axes:
            rows = rows.assign(species=self._species_of(rows, name))
        places = [axis for axis in axes if axis != "species"]
        rows = ownership.with_owners(rows, places, schema, self.own, self._known)
        return _without_repeats(ownership.with_one_spelling(rows, axes), schema)

    def _species_of(self, rows: pd.DataFrame, name: str) -> pd.Series:
        """Blank where a row holds for every species, or where the settings count all as one."""
        schema = self.schemas[name]
        if not (
            self.species or ownership.names_in(rows["species"]) or any(stock.species for stock in self._known)
        ):
            return rows["species"]
        if not (self._coverage.is_one_pool and schema.lists_seasons):
            rows = self._with_known_species(rows)
        if self._coverage.pooled() or self._coverage.is_one_pool or "species" in schema.shared_by:
            return rows["species"]
        fish = blank_species.with_fish(rows, schema)
        fish = blank_species.with_blanks_filled(
            fish, self.as_read(name), schema, self.species, self.own.species
        )
        fish = ownership.with_owners(fish, _axes(rows, schema), schema, self.own, self._known)
        unnamed = fish.loc[fish["species"].isna(), [FILE, ROW]]
        if len(self.species) > 1 and len(unnamed):
            raise InputError(*ownership.unnamed_problems(unnamed, "species", self.species))
        return fish["species"].reindex(rows.index)

    def _with_known_species(self, rows: pd.DataFrame) -> pd.DataFrame:
        names = list(rows["species"].dropna().unique())
        # Where the chapter and the table each have one species, a code for it can mean nothing else.
        alone = len(names) == len(self.species) == 1 and len(self._coverage.surveyed) < 2
        if alone and species.may_be_one([*names, *self.species]) and not self._coverage.often_unnamed:
            return rows.assign(species=rows["species"].replace(names[0], self.species[0]))
        if problems := list(species.stranger_problems(rows, self.species, self._coverage.surveyed)):
            raise InputError(*problems)
        return rows
