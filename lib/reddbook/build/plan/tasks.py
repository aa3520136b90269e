"""A chapter's jobs with their notebooks, and those of them that a command selects."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import nbformat

from reddbook.build.request import Selection
from reddbook.errors import InputError, Problem
from reddbook.inputs.text import fold, read_text
from reddbook.paths import BUNDLED, shown, slug
from reddbook.project import Chapter, Job, Report
from reddbook.project.stock import AXES, name_key

PART_TAG = "part:"


class NothingSelectedError(InputError):
    """--river, --run, --species and --year match no job of a report."""


@dataclass(frozen=True)
class Task:
    """A job with its notebook. `place` and `suffix` keep its exhibits' ids apart from its siblings'."""

    chapter: str
    job: Job
    path: Path
    place: str
    suffix: str
    among_places: bool = False  # whether the chapter has other rivers or runs too
    among_species: bool = False  # whether the book has other species too

    @property
    def name(self) -> str:
        return f"{self.chapter}-{slug(self.path.stem)}{self.suffix}"

    @property
    def stock(self) -> str:
        return self.job.stock.label

    @property
    def season(self) -> int | None:
        """The year of a job that is of one. Under --year, a job that spans the years has one too, as its last."""
        return self.job.year if self.suffix != self.place else None

    @property
    def description(self) -> str:
        return self.job.stock.season(self.job.year)

    def names_species(self, text: str) -> bool:
        return bool(re.search(rf"(?<!\w){re.escape(self.job.species or '')}(?!\w)", text, re.IGNORECASE))

    def needs_naming(self, text: str) -> bool:
        """Whether the chapter has several stocks, or the book several species, and `text` does not say which."""
        if self.among_species and not self.names_species(text):
            return True
        if not self.among_places:
            return False
        return fold(self.job.river or self.job.run) not in fold(text)

    def label(self, report: Report) -> str:
        return shown(self.path, report.project if self.path.is_relative_to(report.project) else BUNDLED)

    @cached_property
    def source(self) -> str:
        return read_text(self.path, self.path.name)


def _notebook(chapter: Chapter, name: str) -> Path:
    """The project's own copy of a notebook if it has one, or else the bundled one."""
    report = chapter.report
    file = f"notebooks/{name.removeprefix('notebooks/').removesuffix('.ipynb')}.ipynb"
    for root in (report.project, BUNDLED):
        if found := report.look(root, file):
            return found[0]
    raise InputError(chapter.problem(f"There is no notebook '{file}'.", "Correct its name.", "notebooks"))


def _with_sequels(chapter: Chapter, name: str) -> list[Path]:
    """A notebook, and those that its metadata lists under `continued_in`, which run with the same parameters.

    A project's copy of a notebook that has since been split lists none, and so still does the whole job.
    """
    path = _notebook(chapter, name)
    sequels = []
    with suppress(ValueError, KeyError, TypeError):  # part_refs reports a damaged notebook
        sequels = json.loads(read_text(path, path.name))["metadata"]["reddbook"]["continued_in"]
    return [path, *(_notebook(chapter, sequel) for sequel in sequels)]


def chapter_tasks(chapter: Chapter) -> list[Task]:
    own = [Job(name, chapter.river, chapter.run) for name in chapter.params.notebooks]
    jobs = [
        replace(job, species=view.species)
        for view in chapter.by_species()
        for job in view.kind.jobs(view) + own
    ]
    chapter.limit_jobs(len(jobs))
    # An id names the river, run or species only where the chapter has more than one.
    varying = [axis for axis in AXES if len({getattr(job, axis) for job in jobs} - {None}) > 1]
    places: dict[tuple[str, ...], str] = {}
    paths = {name: _with_sequels(chapter, name) for name in dict.fromkeys(job.notebook for job in jobs)}
    tasks = []
    for job in jobs:
        names = tuple(filter(None, (getattr(job, axis) for axis in varying)))
        if names not in places:
            place = "".join(f"-{slug(name)}" for name in names)
            places[names] = f"{place}-{len(places)}" if place in places.values() else place
        suffix = places[names] + ("" if job.year is None else f"-{job.year}")
        among_places = any(getattr(job, axis) for axis in varying if axis != "species")
        tasks += [
            Task(chapter.id, job, path, places[names], suffix, among_places=among_places)
            for path in paths[job.notebook]
        ]
    return tasks


def with_species_named(tasks: list[Task]) -> list[Task]:
    """In a book of several species, every heading and caption must say which it is about."""
    if len({name_key("species", task.job.species) for task in tasks} - {""}) < 2:
        return tasks
    return [replace(task, among_species=bool(task.job.species)) for task in tasks]


def selected(tasks: list[Task], selection: Selection, label: str) -> list[Task]:
    for axis in (*AXES, "year"):
        wanted = getattr(selection, axis)
        known = list(dict.fromkeys(str(v) for task in tasks if (v := getattr(task.job, axis)) is not None))
        if wanted is None or (axis == "year" and not known):
            continue
        wanted = str(wanted)
        if name_key(axis, wanted) not in [name_key(axis, name) for name in known]:
            # "Mill" will do for "Mill Creek" when only one river fits.
            fitting = [name for name in known if axis == "river" and fold(name).startswith(fold(wanted))]
            if len(fitting) != 1:
                remedy = f"Choose from: {', '.join(known) or 'none'}."
                raise NothingSelectedError(Problem(label, f"Has no job for --{axis} {wanted}.", remedy))
            wanted = fitting[0]
        keys = ("", name_key(axis, wanted))
        tasks = [task for task in tasks if name_key(axis, str(getattr(task.job, axis) or "")) in keys]
    if selection.year is None:
        return tasks
    # A river that was not surveyed that year has no place in the year's report.
    seasons = {(task.chapter, task.job.stock) for task in tasks if task.job.year}
    seasonal = {chapter for chapter, _ in seasons}
    return [
        replace(task, job=replace(task.job, year=selection.year))
        for task in tasks
        if not task.place
        or task.chapter not in seasonal
        or any(chapter == task.chapter and stock.fits(task.job.stock) for chapter, stock in seasons)
    ]


def part_name(cell: Any) -> str | None:
    """The part of the book that a cell begins, if it begins one."""
    tags = cell.get("metadata", {}).get("tags", [])
    return next((tag.removeprefix(PART_TAG) for tag in tags if tag.startswith(PART_TAG)), None)


def part_refs(task: Task, report: Report) -> set[str]:
    label = task.label(report)
    try:
        cells = nbformat.reads(task.source, as_version=4).cells
    except Exception:  # nbformat raises many types for a damaged file
        raise InputError(Problem(label, "Is not a notebook.", "Save it again from JupyterLab.")) from None
    refs = {f"{task.chapter}.{name}" for cell in cells if (name := part_name(cell))}
    if not refs:
        remedy = f"Tag the Markdown cell with its heading '{PART_TAG}NAME'."
        raise InputError(Problem(label, "Has no part to print.", remedy))
    return refs
