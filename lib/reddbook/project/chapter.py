"""One analysis of a report: its settings, and its data through the one door that the cache watches."""

import copy
import hashlib
import json
from collections.abc import Mapping
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from reddbook import limits
from reddbook.errors import InputError, Problem, nearest
from reddbook.inputs.schema import FILE, ROW, Field, Schema
from reddbook.inputs.yaml_file import Location, Settings
from reddbook.paths import file_digest
from reddbook.project.files import ReportFiles
from reddbook.project.inputs import Inputs
from reddbook.project.kind import Kind
from reddbook.project.ownership import stocks_and_years
from reddbook.project.reading import source_files
from reddbook.project.settings import KindSettings
from reddbook.project.species import may_be_one, spelled_in
from reddbook.project.stock import AXES, Seasons, Stock, list_seasons, name_key

Model = TypeVar("Model", bound=Settings)
_CONSTANTS = Schema([Field("name", "text"), Field("value", "number")], key=["name"])


class Chapter:
    """A chapter that covers several species is read one species at a time, through `of_species`."""

    def __init__(
        self, report: ReportFiles, position: int, kind: Kind["Chapter"], chapters: Mapping[str, "Chapter"]
    ) -> None:
        self.report = report
        self.kind = kind
        self.chapters = chapters  # all of the report's, by id
        self.params = report.params.chapters[position]
        self.location: Location = ("chapters", position)
        self.id = self.params.id or str(self.params.kind)
        self.inputs = Inputs(
            report,
            position,
            dict(kind.schemas),
            pooled=lambda: self._settings.pooled_species,
            sources=lambda: [find_chapter(report, chapters, id).inputs for _, id in self.sources()],
        )
        self.river = self.inputs.own.river
        self.run = self.inputs.own.run
        # The outside data set for want of which an optional chapter is left out.
        self.lacks: str | None = None
        # What `checks.findings` found, once it has run.
        self.checked: list[Problem] | None = None
        self._chosen: str | None = None

    @property
    def species(self) -> str | None:
        """The species whose rows `table` gives. It is None where nothing names one."""
        covered = self.inputs.species
        if self._chosen is None and len(covered) > 1:
            remedy = f"Open it for one of them, as in open_chapter(..., species='{covered[0]}')."
            raise InputError(self.problem(f"This chapter covers {', '.join(covered)}.", remedy))
        return self._chosen or next(iter(covered), None)

    @property
    def stock(self) -> Stock:
        """The chapter's own."""
        return Stock(self.river, self.run, self.species)

    def stock_of(self, river: str | None, run: str | None) -> Stock:
        """The stock that a river and run mean in this chapter."""
        return Stock(river, run).filled(self.stock)

    def of_species(self, species: str) -> "Chapter":
        """This chapter for one of the species that it covers."""
        covered = self.inputs.species
        if not spelled_in(covered, species):
            remedy = f"Its species are: {', '.join(covered)}." if covered else "Name it with 'species:'."
            raise InputError(self.problem(f"This chapter does not cover '{species}'.", remedy))
        return self.serving(species)

    def serving(self, species: str | None) -> "Chapter":
        """Like `of_species`, but a chapter that names no species serves any, and one that lacks it has no rows."""
        if species is None or not self.inputs.species:
            return self
        view = copy.copy(self)
        view._chosen = spelled_in(self.inputs.species, species) or species
        return view

    def by_species(self) -> list["Chapter"]:
        return [self.serving(species) for species in self.inputs.species] or [self]

    def settings(self, model: type[Model]) -> Model:
        """The chapter's validated settings; `model` is its kind's settings class."""
        assert isinstance(self._settings, model)
        return self._settings

    def has(self, name: str) -> bool:
        """Whether the params file supplies this input, for the chapter's species."""
        if name not in self.params.data:
            return False
        if self._chosen is None or name not in self.kind.schemas or self.inputs.whole(name).empty:
            return True
        return not self._of_species(self.inputs.whole(name), self.kind.schemas[name]).empty

    def table(self, name: str, located: bool = False, **where: str | int | None) -> pd.DataFrame:
        """The rows of an input whose columns equal `where`; empty when the input was not supplied.

        Ask for no more than the job needs: it is rerun when these rows change. A condition that is None,
        or on a column the input lacks, selects everything. `located=True` adds each row's file and row number.
        """
        if not self.kind.schemas[name].has("species") and (species := where.pop("species", None)):
            return self.of_species(str(species)).table(name, located, **where)
        where = {key: int(value) if isinstance(value, np.integer) else value for key, value in where.items()}
        rows = self._rows(name, where, located=located)
        if self.report.watch.notes_reads:
            self._note_read({"table": name, "located": located, "where": where}, _frame_digest(rows))
        return rows

    def extra_table(self, name: str, schema: Schema) -> pd.DataFrame:
        """A table under `extra_data:`, for a notebook of one report that brings its own schema."""
        if name not in self.params.extra_data:
            raise InputError(self.problem(f"The input '{name}' is missing.", "Add it under 'extra_data:'."))
        self._note_read({"extra": name}, self._extra_digest(name))
        rows = self.inputs.read(self.params.extra_data[name], schema, "extra_data", name)
        return self._of_species(rows, schema).drop(columns=[FILE, ROW]).reset_index(drop=True)

    def seasons_in(self, *tables: pd.DataFrame) -> Seasons:
        """The seasons of rows that came from `table` and have a `year`."""
        own = self.stock
        seasons = list_seasons(
            (Stock(*stock.place).filled(own), year)
            for rows in tables
            for stock, year in stocks_and_years(rows)
            if year is not None
        )
        self.limit_jobs(sum(map(len, seasons.values())))
        return seasons

    def seasons(
        self, name: str, river: str | None = None, run: str | None = None
    ) -> dict[tuple[str | None, str | None], list[int]]:
        """The years of one input, by river and run, for a notebook's own use. Kinds use `seasons_in`."""
        seasons = self.seasons_in(self.table(name, river=river, run=run))
        return {stock.place: years for stock, years in seasons.items()}

    def limit_jobs(self, count: int) -> None:
        """Too many seasons are refused before anything loops over them."""
        limits.require_within(
            limits.JOBS, count, "jobs in a chapter", self.report.file.label, "Split the report."
        )

    def sources(self) -> list[tuple[str, str]]:
        """Each setting that names another chapter, with that chapter's id."""
        named = {setting: getattr(self._settings, setting) or [] for setting in self.kind.sources}
        return [(key, id) for key, ids in named.items() for id in ([ids] if isinstance(ids, str) else ids)]

    def upstream(self, chapter_id: str) -> "Chapter":
        """Another chapter of the report, whose results this one builds on, for the same species."""
        source = find_chapter(self.report, self.chapters, chapter_id)
        return (source if self.shares_its_species_with(source) else source.serving(self.species)).watched()

    def shares_its_species_with(self, other: "Chapter") -> bool:
        """Whether each has one species, and the two names can be of the same."""
        ours, theirs = self.inputs.species, other.inputs.species
        return len(ours) == len(theirs) == 1 and may_be_one([*ours, *theirs])

    def rng(self, *scope: object) -> np.random.Generator:
        """Random draws fixed by the report's seed and `scope` (a purpose, river, run and year, say).

        The species is no part of it, so that a species has the same numbers alone as beside others.
        """
        words = hashlib.sha256("|".join(map(str, scope)).encode()).digest()
        return np.random.default_rng([self.report.params.seed, *words])

    def problem(self, message: str, remedy: str, *location: str | int) -> Problem:
        """A problem in the params file, at `location` within this chapter."""
        return self.report.file.problem((*self.location, *location), message, remedy)

    def watched(self) -> "Chapter":
        """This chapter, with its settings noted as read."""
        self._note_read({}, self._settings_digest())
        return self

    def digest(self, request: dict[str, Any]) -> str:
        """The present answer to a request that the watch noted."""
        view = self.serving(request["species"])
        if "table" in request:
            if request["table"] not in self.kind.schemas:
                return ""
            return _frame_digest(view._rows(request["table"], request["where"], located=request["located"]))
        return view._extra_digest(request["extra"]) if "extra" in request else view._settings_digest()

    def _note_read(self, request: dict[str, Any], digest: str) -> None:
        self.report.watch.reads[json.dumps({"chapter": self.id, "species": self._chosen} | request)] = digest

    def _extra_digest(self, name: str) -> str:
        at = (*self.location, "extra_data", name)
        files = [
            (source.model_dump_json(), file_digest(path))
            for source in self.params.extra_data.get(name, [])
            for path in source_files(self.report, self.params, source, at).values()
        ]
        return hashlib.sha256(json.dumps(files).encode()).hexdigest()

    def _settings_digest(self) -> str:
        report = self.report.params
        inputs = sorted(filter(self.has, self.params.data))
        own = [self.params.kind, self.river, self.run, inputs, report.seed, report.simulated]
        settings = [self._settings.model_dump_json(), sorted(self._settings.model_fields_set)]
        return hashlib.sha256(json.dumps([own, settings]).encode()).hexdigest()

    @cached_property
    def _settings(self) -> KindSettings:
        at = (*self.location, "settings")
        return self.report.file.validate(self.kind.settings, self._filled(self.params.settings, at), at)

    def _filled(self, value: Any, at: Location) -> Any:
        """Settings with each `{constant: NAME}` replaced from the chapter's constants table."""
        if not isinstance(value, dict):
            return value
        if list(value) != ["constant"]:
            return {key: self._filled(item, (*at, key)) for key, item in value.items()}
        sources = [self.params.constants] if self.params.constants else []
        constants = self.inputs.read(sources, _CONSTANTS, "constants").set_index("name")["value"].to_dict()
        name = str(value["constant"])
        if name not in constants:
            remedy = f"{nearest(name, constants)}Add it to the table named by 'constants:'."
            raise InputError(self.report.file.problem(at, f"There is no constant '{name}'.", remedy))
        return constants[name]

    def _of_species(self, rows: pd.DataFrame, schema: Schema) -> pd.DataFrame:
        if schema.has("species"):
            return rows
        rows = _matching(rows, "species", self.species)
        return self.inputs.without_other_seasons(rows, schema, self.species).drop(columns="species")

    def _rows(self, name: str, where: dict[str, Any], *, located: bool) -> pd.DataFrame:
        rows = self._of_species(self.inputs.whole(name), self.kind.schemas[name])
        # Most of a kind's inputs are not supplied, and every season asks for each.
        for column, value in where.items() if len(rows) else ():
            rows = _matching(rows, column, value)
            if value is not None and column in self.kind.schemas[name].shared_by:
                rows = _own_before_shared(rows, column, self.kind.schemas[name])
        return (rows if located else rows.drop(columns=[FILE, ROW])).reset_index(drop=True)


def find_chapter(report: ReportFiles, chapters: Mapping[str, Chapter], chapter_id: str) -> Chapter:
    if chapter_id not in chapters:
        remedy = f"{nearest(chapter_id, chapters)}Its chapters are: {', '.join(chapters)}."
        raise InputError(Problem(report.file.label, f"Has no chapter '{chapter_id}'.", remedy))
    return chapters[chapter_id]


def _matching(rows: pd.DataFrame, column: str, value: Any) -> pd.DataFrame:
    if value is None or column not in rows:
        return rows
    cells = rows[column]
    if not isinstance(value, str):
        return rows[(cells == value).fillna(value=False)]
    key = name_key(column, value)
    same = cells.isin([name for name in cells.dropna().unique() if name_key(column, name) == key])
    # A row that is still of no river, run or species holds for all.
    return rows[same | cells.isna()] if column in AXES else rows[same]


def _own_before_shared(rows: pd.DataFrame, axis: str, schema: Schema) -> pd.DataFrame:
    """A row for one river or run takes the place of the row with the same key that holds for all."""
    if axis not in schema.key:
        return rows
    key = [column for column in schema.key if column != axis]
    return rows[~(rows[axis].isna() & rows.duplicated(key, keep=False))]


def _frame_digest(frame: pd.DataFrame) -> str:
    cells = pd.util.hash_pandas_object(frame, index=False).to_numpy().tobytes() if len(frame) else b""
    return hashlib.sha256(repr(list(frame.columns)).encode() + cells).hexdigest()
