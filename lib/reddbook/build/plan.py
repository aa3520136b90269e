"""A params file, checked and expanded into the notebooks to run."""

import zipfile
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import nbformat

from reddbook.build.authored import IMAGE_TYPES, AuthorPage, read_author_pages
from reddbook.build.reproduction import Reproduction, read_reproduction
from reddbook.build.request import Request, Selection
from reddbook.build.stamp import edition
from reddbook.errors import InputError, MissingDatasetError, Problem, collect, nearest
from reddbook.inputs.text import fold, read_text
from reddbook.kinds import Chapter, Job, Report, open_report
from reddbook.paths import BUNDLED, shown, slug

PART_TAG = "part:"


class NothingSelectedError(InputError):
    """--river, --run and --year match no job of a report."""


@dataclass(frozen=True)
class Task:
    """A job with its notebook. `place` and `suffix` keep its exhibits' ids apart from its siblings'."""

    chapter: str
    job: Job
    path: Path
    place: str
    suffix: str

    @property
    def name(self) -> str:
        return f"{self.chapter}-{slug(self.path.stem)}{self.suffix}"

    @property
    def stock(self) -> str:
        return " ".join(filter(None, [self.job.river, self.job.run and f"{self.job.run} run"]))

    @property
    def description(self) -> str:
        return ", ".join(filter(None, [self.stock, str(self.job.year or "")]))

    def needs_naming(self, text: str) -> bool:
        """Whether the chapter has several rivers or runs, and `text` does not say which this is."""
        return bool(self.place) and fold(self.job.river or self.job.run) not in fold(text)

    def label(self, report: Report) -> str:
        return shown(self.path, report.project if self.path.is_relative_to(report.project) else BUNDLED)

    @cached_property
    def source(self) -> str:
        return read_text(self.path, self.path.name)


@dataclass(frozen=True)
class Plan:
    report: Report
    selection: Selection
    tasks: list[Task]
    pages: dict[str, AuthorPage]
    bibliographies: list[Path]
    reproduction: Reproduction | None
    logo: Path | None
    word_reference: Path | None
    edition: str


def _notebook(chapter: Chapter, name: str) -> Path:
    """The project's own copy of a notebook if it has one, or else the bundled one."""
    report = chapter.report
    file = f"notebooks/{name.removeprefix('notebooks/').removesuffix('.ipynb')}.ipynb"
    for root in (report.project, BUNDLED):
        if found := report.look(root, file):
            return found[0]
    raise InputError(chapter.problem(f"There is no notebook '{file}'.", "Correct its name.", "notebooks"))


def _tasks(chapter: Chapter) -> list[Task]:
    jobs = chapter.kind.jobs(chapter) + [
        Job(name, chapter.river, chapter.run) for name in chapter.params.notebooks
    ]
    chapter.limit_jobs(len(jobs))
    # An id names the river or run only where the chapter has more than one.
    varying = [axis for axis in ("river", "run") if len({getattr(job, axis) for job in jobs} - {None}) > 1]
    places: dict[tuple[str, ...], str] = {}
    tasks = []
    for job in jobs:
        names = tuple(filter(None, (getattr(job, axis) for axis in varying)))
        if names not in places:
            place = "".join(f"-{slug(name)}" for name in names)
            places[names] = f"{place}-{len(places)}" if place in places.values() else place
        suffix = places[names] + ("" if job.year is None else f"-{job.year}")
        tasks.append(Task(chapter.id, job, _notebook(chapter, job.notebook), places[names], suffix))
    return tasks


def _selected(tasks: list[Task], selection: Selection, label: str) -> list[Task]:
    for axis in ("river", "run", "year"):
        wanted = getattr(selection, axis)
        known = list(dict.fromkeys(str(v) for task in tasks if (v := getattr(task.job, axis)) is not None))
        if wanted is None or (axis == "year" and not known):
            continue
        if fold(wanted) not in map(fold, known):
            # "Mill" will do for "Mill Creek" when only one river fits.
            fitting = [name for name in known if axis == "river" and fold(name).startswith(fold(wanted))]
            if len(fitting) != 1:
                remedy = f"Choose from: {', '.join(known) or 'none'}."
                raise NothingSelectedError(Problem(label, f"Has no job for --{axis} {wanted}.", remedy))
            wanted = fitting[0]
        tasks = [
            t for t in tasks if getattr(t.job, axis) is None or fold(getattr(t.job, axis)) == fold(wanted)
        ]
    if selection.year is None:
        return tasks
    # A river that was not surveyed that year has no place in the year's report.
    seasons = {(task.chapter, task.place, task.job.year) for task in tasks if task.job.year}
    seasonal = {chapter for chapter, _, _ in seasons}
    return [
        replace(task, job=replace(task.job, year=selection.year))
        for task in tasks
        if not task.place
        or task.chapter not in seasonal
        or any(c == task.chapter and place.startswith(task.place) for c, place, _ in seasons)
    ]


def part_name(cell: Any) -> str | None:
    """The part of the book that a cell begins, if it begins one."""
    tags = cell.get("metadata", {}).get("tags", [])
    return next((tag.removeprefix(PART_TAG) for tag in tags if tag.startswith(PART_TAG)), None)


def _part_refs(task: Task, report: Report) -> set[str]:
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


def _outline_problems(report: Report, tasks: list[Task]) -> list[Problem]:
    distinct = {(task.chapter, task.path): task for task in tasks}.values()
    known = sorted({ref for task in distinct for ref in _part_refs(task, report)})
    outline = report.params.outline
    absent = {chapter.id for chapter in report.chapters.values() if chapter.lacks}
    return [
        report.file.problem(
            ("outline", section, index),
            f"There is no part '{ref}'.",
            f"{nearest(ref, known)}The parts are: {', '.join(known)}.",
        )
        for section in ("body", "appendices")
        for index, page in enumerate(getattr(outline, section, []))
        for ref in page.parts
        if not ref.endswith(".md") and ref not in known and ref.split(".")[0] not in absent
    ]


def _named_file(report: Report, setting: str, endings: tuple[str, ...]) -> Path | None:
    name = getattr(report.params, setting)
    path = report.find_one(name, (setting,)) if name else None
    if path and (
        path.suffix.lower() not in endings or (path.suffix == ".docx" and not zipfile.is_zipfile(path))
    ):
        remedy = f"Save it as {' or '.join(endings)}."
        raise InputError(report.file.problem((setting,), f"'{name}' cannot be used as '{setting}'.", remedy))
    return path


def make_plan(path: Path, request: Request) -> Plan:
    """Reads and checks everything, and raises with every problem found. Runs no notebook."""
    report = open_report(path, request.data_dir)
    problems: list[Problem] = []
    tasks: list[Task] = []
    for chapter in report.chapters.values():
        sources = [
            source
            for sources in (chapter.params.data | chapter.params.extra_data).values()
            for source in sources
        ]
        datasets = {source.dataset or chapter.params.dataset for source in sources} or {
            chapter.params.dataset
        }
        for dataset in datasets - {None, "project"}:
            try:
                report.dataset_folder(str(dataset))
            except MissingDatasetError:
                if not chapter.params.optional:
                    raise
                chapter.lacks = dataset
        if chapter.lacks:
            continue
        found = chapter.problems()
        problems += found
        with collect(problems):
            tasks += [] if found else _tasks(chapter)
    if not problems:
        with collect(problems):
            problems += _outline_problems(report, tasks)
    pages, reproduction = {}, None
    bibliographies = sorted(BUNDLED.glob("book/**/*.bib"))
    with collect(problems):
        pages = read_author_pages(report)
    with collect(problems):
        reproduction = read_reproduction(report)
    for name in report.params.bibliography:
        with collect(problems):
            bibliographies += report.find(name, ("bibliography",)).values()
    branding: dict[str, Path | None] = {}
    for setting, endings in (("logo", IMAGE_TYPES), ("word_reference", (".docx",))):
        with collect(problems):
            branding[setting] = _named_file(report, setting, endings)
    if problems:
        raise InputError(*problems)
    tasks = _selected(tasks, request.selection, report.file.label)
    digest = edition(path, request, report.lookups)
    return Plan(
        report, request.selection, tasks, pages, bibliographies, reproduction, **branding, edition=digest
    )
