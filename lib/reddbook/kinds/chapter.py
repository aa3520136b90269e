"""One analysis of a report: its settings, and its data through the one door that the cache watches."""

import hashlib
import json
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
import pandas as pd

from reddbook import limits
from reddbook.errors import InputError, Problem, collect, nearest
from reddbook.inputs.cells import typed
from reddbook.inputs.params import ChapterParams
from reddbook.inputs.reader import duplicate_rows, read_table
from reddbook.inputs.schema import FILE, ROW, Field, Schema
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold
from reddbook.inputs.yaml_file import Location, Settings
from reddbook.kinds.kind import Kind, find_kind
from reddbook.paths import file_digest

if TYPE_CHECKING:
    from reddbook.kinds.report import Report

Model = TypeVar("Model", bound=Settings)
_CONSTANTS = Schema([Field("name", "text"), Field("value", "number")], key=["name"])

# What this process has read, as {request: digest}. The build collects it when a notebook ends, and
# reruns the job when any request would now get another answer.
READS: dict[str, str] = {}
# A build's kernel sets this, so that its jobs parse each file once between them.
parsed_tables: dict[tuple[object, ...], pd.DataFrame] | None = None


class Chapter:
    def __init__(self, report: "Report", params: ChapterParams, position: int) -> None:
        self.report = report
        self.params = params
        self.location: Location = ("chapters", position)
        self.id = params.id or str(params.kind)
        self.river = params.river or report.params.river
        self.run = params.run or report.params.run
        # The outside data set for want of which an optional chapter is left out.
        self.lacks: str | None = None
        self._tables: dict[tuple[object, ...], pd.DataFrame] = {}

    @cached_property
    def kind(self) -> Kind:
        return find_kind(str(self.params.kind))

    def settings(self, model: type[Model]) -> Model:
        """The chapter's validated settings; `model` is its kind's settings class."""
        assert isinstance(self._settings, model)
        return self._settings

    def has(self, name: str) -> bool:
        """Whether the params file supplies this input."""
        return name in self.params.data

    def table(self, name: str, located: bool = False, **where: str | int | None) -> pd.DataFrame:
        """The rows of an input whose columns equal `where`; empty when the input was not supplied.

        Ask for no more than the job needs: it is rerun when these rows change. A condition that is None,
        or on a column the input lacks, selects everything. `located` adds each row's file and row number.
        """
        where = {key: int(value) if isinstance(value, np.integer) else value for key, value in where.items()}
        rows = self._rows(name, located, where)
        READS[json.dumps([self.id, name, located, where])] = _frame_digest(rows)
        return rows

    def extra_table(self, name: str, schema: Schema) -> pd.DataFrame:
        """A table under `extra_data:`, for a notebook of one report that brings its own schema."""
        if name not in self.params.extra_data:
            raise InputError(self.problem(f"The input '{name}' is missing.", "Add it under 'extra_data:'."))
        READS[json.dumps([self.id, name])] = self.digest(name)
        return self._read(self.params.extra_data[name], schema, ("extra_data", name)).drop(
            columns=[FILE, ROW]
        )

    def seasons(
        self, name: str, river: str | None = None, run: str | None = None
    ) -> dict[tuple[str | None, str | None], list[int]]:
        """The years that an input has for each river and run. Where it names none, the chapter's apply."""
        rows = self.table(name, river=river, run=run).reindex(columns=["river", "run", "year"])
        years: dict[tuple[str | None, str | None], set[int]] = {}
        for row in rows.drop_duplicates().itertuples():
            stock = (
                self.river if pd.isna(row.river) else row.river,
                self.run if pd.isna(row.run) else row.run,
            )
            years.setdefault(stock, set()).add(int(row.year))
        self.limit_jobs(sum(map(len, years.values())))
        return {stock: sorted(found) for stock, found in years.items()}

    def limit_jobs(self, count: int) -> None:
        """A check calls this before it loops over seasons, so that too many are refused at once."""
        limits.require_within(
            limits.JOBS, count, "jobs in a chapter", self.report.file.label, "Split the report."
        )

    def upstream(self, chapter_id: str) -> "Chapter":
        """Another chapter of the report, whose results this one builds on."""
        return self.report.chapter(chapter_id)

    def rng(self, *scope: object) -> np.random.Generator:
        """Random draws fixed by the report's seed and `scope` (a purpose, river, run and year, say)."""
        words = hashlib.sha256("|".join(map(str, scope)).encode()).digest()
        return np.random.default_rng([self.report.params.seed, *words])

    def problem(self, message: str, remedy: str, *location: str | int) -> Problem:
        """A problem in the params file, at `location` within this chapter."""
        return self.report.file.problem((*self.location, *location), message, remedy)

    def digest(self, name: str | None = None, located: bool = False, where: Any = None) -> str:
        """The present answer to a request in READS: to `table`, to `extra_table`, or for the parameters."""
        if where is not None:
            return _frame_digest(self._rows(str(name), located, where)) if name in self.kind.schemas else ""
        if name is not None:
            files = [
                (source.model_dump_json(), file_digest(path))
                for source in self.params.extra_data.get(name, [])
                for path in self._files(source, ("extra_data", name)).values()
            ]
            return hashlib.sha256(json.dumps(files).encode()).hexdigest()
        report = self.report.params
        own = [
            self.params.kind,
            self.river,
            self.run,
            sorted(self.params.data),
            report.seed,
            report.simulated,
        ]
        return hashlib.sha256(json.dumps([own, self._settings.model_dump_json()]).encode()).hexdigest()

    def problems(self) -> list[Problem]:
        """Everything wrong with the chapter's settings and data."""
        schemas = self.kind.schemas
        problems: list[Problem] = []
        with collect(problems):
            self.settings(self.kind.settings)
        for name in self.params.data:
            if name not in schemas:
                remedy = f"{nearest(name, schemas)}The inputs of this kind are: {', '.join(schemas)}."
                problems.append(self.problem(f"'{name}' is not an input.", remedy, "data", name))
        for name in self.params.extra_data:
            with collect(problems):
                self.digest(name)
        for name, schema in schemas.items():
            if schema.required and not self.has(name):
                remedy = f"Add '{name}: FILE' under 'data:'."
                problems.append(self.problem(f"The input '{name}' is missing.", remedy, "data"))
            with collect(problems):
                self._whole(name)
        if not problems:
            with collect(problems):
                problems += self.kind.check(self)
        return problems

    @cached_property
    def _settings(self) -> Settings:
        at = (*self.location, "settings")
        return self.report.file.validate(self.kind.settings, self._filled(self.params.settings, at), at)

    def _filled(self, value: Any, at: Location) -> Any:
        """Settings with each `{constant: NAME}` replaced from the chapter's constants table."""
        if not isinstance(value, dict):
            return value
        if list(value) != ["constant"]:
            return {key: self._filled(item, (*at, key)) for key, item in value.items()}
        sources = [self.params.constants] if self.params.constants else []
        constants = self._read(sources, _CONSTANTS, ("constants",)).set_index("name")["value"].to_dict()
        name = str(value["constant"])
        if name not in constants:
            remedy = f"{nearest(name, constants)}Add it to the table named by 'constants:'."
            raise InputError(self.report.file.problem(at, f"There is no constant '{name}'.", remedy))
        return constants[name]

    def _rows(self, name: str, located: bool, where: dict[str, Any]) -> pd.DataFrame:
        rows = self._whole(name)
        for column, value in where.items():
            if value is not None and column in rows:
                # A table that names no river or run holds for all of them.
                rows = rows[_same(rows[column], value) | (rows[column].isna() & (column in ("river", "run")))]
        return (rows if located else rows.drop(columns=[FILE, ROW])).reset_index(drop=True)

    def _whole(self, name: str) -> pd.DataFrame:
        tables = self._tables if parsed_tables is None else parsed_tables
        key = (self.report.path, self.report.data_dir, self.id, name)
        if key not in tables:
            tables[key] = self._read(self.params.data.get(name, []), self.kind.schemas[name], ("data", name))
        return tables[key]

    def _read(self, sources: list[Source], schema: Schema, at: Location) -> pd.DataFrame:
        frames: list[pd.DataFrame] = []
        problems: list[Problem] = []
        for source in sources:
            with collect(problems):
                for label, path in self._files(source, at).items():
                    with collect(problems):
                        frames.append(read_table(path, schema, source, label, self.report.notices))
        if problems:
            raise InputError(*problems)
        if not frames:
            return pd.DataFrame({f.name: typed([], f) for f in schema.fields}).assign(**{FILE: "", ROW: 0})
        frame = pd.concat(frames, ignore_index=True)
        for column in {"river", "run"} & set(frame):
            # "Mill Creek" and "mill creek" are one river; the first spelling stands for both.
            spellings: dict[str, str] = {}
            same = {name: spellings.setdefault(fold(name), name) for name in frame[column].dropna().unique()}
            frame[column] = frame[column].map(same).astype("str")
        if problems := duplicate_rows(frame, schema):
            raise InputError(*problems)
        return frame

    def _files(self, source: Source, at: Location) -> dict[str, Path]:
        dataset = source.dataset or self.params.dataset
        # A source that names its own data set, or "project", is not under the chapter's folder.
        name = source.file if source.dataset else (Path(self.params.folder) / source.file).as_posix()
        dataset = None if dataset == "project" else dataset
        if source.optional and not self.report.look(self.report.folder(dataset), name):
            return {}
        files = self.report.find(name, (*self.location, *at), dataset)
        if source.join:
            self.report.find(
                (Path(name).parent / source.join.file).as_posix(), (*self.location, *at), dataset
            )
        return files


def is_of_another(names: pd.Series, asked: str | None, own: str | None) -> bool:
    """Rows that name no river (or run) are of the chapter's `own`, and must not answer for another."""
    return bool(asked and own and fold(asked) != fold(own) and names.isna().all())


def _same(column: pd.Series, value: Any) -> pd.Series:
    if not isinstance(value, str):
        return (column == value).fillna(False)
    return column.isin([name for name in column.dropna().unique() if fold(name) == fold(value)])


def _frame_digest(frame: pd.DataFrame) -> str:
    cells = pd.util.hash_pandas_object(frame, index=False).to_numpy().tobytes()
    return hashlib.sha256(repr(list(frame.columns)).encode() + cells).hexdigest()
