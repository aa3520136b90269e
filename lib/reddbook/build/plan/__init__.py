"""A params file, checked and expanded into the notebooks to run."""

import zipfile
from dataclasses import dataclass
from pathlib import Path

from reddbook.build.digests import book_digest
from reddbook.build.plan.author_pages import IMAGE_TYPES, AuthorPage, read_author_pages
from reddbook.build.plan.reproduction import Reproduction, read_reproduction
from reddbook.build.plan.tasks import Task, chapter_tasks, part_refs, selected, with_species_named
from reddbook.build.request import Request, Selection
from reddbook.errors import InputError, MissingDatasetError, Problem, collect, nearest
from reddbook.inputs.text import fold as fold
from reddbook.inputs.text import read_text as read_text
from reddbook.kinds import open_report
from reddbook.paths import BUNDLED
from reddbook.paths import shown as shown
from reddbook.paths import slug as slug
from reddbook.project import Chapter, Report, checks
from reddbook.project import Job as Job
from reddbook.project.review.travel import Review, review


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
    digest: str  # of all that decides the book's content
    notes: list[Problem]
    review: Review


def _outline_problems(report: Report, tasks: list[Task]) -> list[Problem]:
    distinct = {(task.chapter, task.path): task for task in tasks}.values()
    known = sorted({ref for task in distinct for ref in part_refs(task, report)})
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


def _lacking_dataset(chapter: Chapter) -> str | None:
    """An outside data set that an optional chapter needs and this computer lacks."""
    params = chapter.params
    sources = [source for listed in (params.data | params.extra_data).values() for source in listed]
    datasets = {source.dataset or params.dataset for source in sources} or {params.dataset}
    for dataset in sorted(filter(None, datasets - {"project"})):
        try:
            chapter.report.dataset_folder(dataset)
        except MissingDatasetError:
            if not params.optional:
                raise
            return dataset
    return None


def make_plan(path: Path, request: Request) -> Plan:
    """Reads and checks everything, and raises with every problem found. Runs no notebook."""
    report = open_report(path, request.data_dir)
    problems: list[Problem] = []
    tasks: list[Task] = []
    notes: list[Problem] = []
    for chapter in report.chapters.values():
        chapter.lacks = _lacking_dataset(chapter)
    for chapter in report.chapters.values():
        if chapter.lacks:
            continue
        found = checks.chapter_problems(chapter)
        notes += checks.chapter_notes(chapter)
        problems += found
        with collect(problems):
            tasks += [] if found else chapter_tasks(chapter)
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
    tasks = selected(with_species_named(tasks), request.selection, report.file.label)
    found_in_review = review(report, request.selection.year)
    if request.selection:
        found_in_review = found_in_review.of({task.job.stock for task in tasks})
    digest = book_digest(path, request, report.lookups)
    return Plan(
        report,
        request.selection,
        tasks,
        pages,
        bibliographies,
        reproduction,
        **branding,
        digest=digest,
        notes=[*report.file.notes, *report.notices, *notes, *found_in_review.notes],
        review=found_in_review,
    )
