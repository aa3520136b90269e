"""From the files that a chapter lists under one name to one typed table."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from reddbook.errors import InputError, Problem, collect
from reddbook.inputs.account import Account
from reddbook.inputs.cells import blanks, typed
from reddbook.inputs.params import ChapterParams
from reddbook.inputs.reader import absent_columns, read_sheets
from reddbook.inputs.schema import FILE, ROW, SPECIES, Schema, species_headings
from reddbook.inputs.source import Source
from reddbook.inputs.species import DITTO, species_key
from reddbook.inputs.text import fold, is_blank_file
from reddbook.inputs.yaml_file import Location
from reddbook.project.files import ReportFiles


def source_place(chapter: ChapterParams, source: Source) -> tuple[str | None, str]:
    """The outside data set that a source is in, if any, and its path from there or from the project."""
    dataset = source.dataset or chapter.dataset
    # A source that names its own data set, or "project", is not under the chapter's folder.
    name = source.file if source.dataset else (Path(chapter.folder) / source.file).as_posix()
    return None if dataset == "project" else dataset, name


def source_files(
    report: ReportFiles, chapter: ChapterParams, source: Source, at: Location
) -> dict[str, Path]:
    """By label. `at` is the source's place in the params file."""
    dataset, name = source_place(chapter, source)
    if source.optional and not report.look(report.folder(dataset), name):
        return {}
    files = report.find(name, at, dataset)
    for join in source.join:
        if join.file:
            report.find((Path(name.replace("\\", "/")).parent / join.file).as_posix(), at, dataset)
    return files


def _with_species_codes(source: Source, schema: Schema) -> Source:
    """Where an agency numbers the species, `only:` and `skip:` may still name them."""

    def with_codes(rules: dict[str, list[str]]) -> dict[str, list[str]]:
        return {
            heading: names
            + [
                code
                for code, name in schema.species_codes.items()
                if fold(heading) == "species" and species_key(name) in map(species_key, names)
            ]
            for heading, names in rules.items()
        }

    return source.model_copy(update={"only": with_codes(source.only), "skip": with_codes(source.skip)})


def _read_file(
    read: Callable[[Schema, Source], pd.DataFrame], schema: Schema, source: Source
) -> pd.DataFrame:
    """Any table may have a species column, whether or not its schema lists one."""
    if schema.has("species"):
        return read(schema, source)
    if schema.reader:
        # An agency's format has fixed columns, so only `values:` can give the species.
        values = dict(source.values)
        species = values.pop("species", None)
        rows = read(schema, source.model_copy(update={"values": values}))
        return rows.assign(species=typed([species], SPECIES).array.repeat(len(rows)))
    headings, source = species_headings(source), _with_species_codes(source, schema)
    if SPECIES.name not in headings and "species" not in source.columns | source.values:
        rows = read(schema, source)
        return rows.assign(species=blanks(len(rows), SPECIES))
    rows = read(replace(schema, fields=[*schema.fields, replace(SPECIES, aliases=headings)]), source)
    return (
        rows.assign(species=rows["species"].replace(dict(schema.species_codes)))
        if schema.species_codes
        else rows
    )


def _without_dittos(rows: pd.DataFrame, source: Source) -> pd.DataFrame:
    """A ditto mark is the species above it. It is a blank where that row has none, or may have been skipped."""
    if not set(DITTO).intersection(np.asarray(rows["species"]).tolist()):
        return rows
    is_ditto = rows["species"].isin(DITTO)
    starts = ~is_ditto | (rows[FILE] != rows[FILE].shift())
    if source.only or source.skip:
        starts |= rows[ROW].diff() != 1
    return rows.assign(species=rows["species"].mask(is_ditto).groupby(starts.cumsum()).ffill())


def read_input(
    report: ReportFiles,
    chapter: ChapterParams,
    sources: list[Source],
    schema: Schema,
    at: Location,
    accounts: list[Account] | None = None,
) -> pd.DataFrame:
    """The schema's columns, `species`, FILE and ROW, as the files have them. `accounts` is as for `read_table`."""
    frames: list[pd.DataFrame] = []
    problems: list[Problem] = []
    read: set[tuple[Path, str]] = set()
    for source in sources:
        sheets: list[Account] = []
        with collect(problems):
            for label, path in source_files(report, chapter, source, at).items():
                # A file that two patterns match is one file, unless they read it in different ways.
                reading = (path.resolve(), source.model_dump_json(exclude={"file", "dataset", "optional"}))
                if reading in read:
                    continue
                read.add(reading)
                if source.optional and is_blank_file(path):
                    continue
                with collect(problems):
                    reader = partial(
                        read_sheets,
                        path,
                        label=label,
                        notices=report.notices,
                        sheets=sheets,
                        accounts=accounts,
                    )
                    frames.append(_without_dittos(_read_file(reader, schema, source), source))
        problems[:0] = absent_columns(sheets, report.notices)
    if problems:
        raise InputError(*problems)
    if not frames:
        empty = {field.name: typed([], field) for field in [*schema.fields, SPECIES]}
        return pd.DataFrame(empty).assign(**{FILE: "", ROW: 0})
    rows = pd.concat(frames, ignore_index=True) if len(frames) > 1 else frames[0]
    return schema.completed(rows) if schema.completed else rows
