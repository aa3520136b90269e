"""Checking a chapter before any notebook runs. A check yields Problems, which stop the build, and Notes."""

from collections.abc import Iterator
from dataclasses import replace

from reddbook import limits
from reddbook.errors import Note, Problem, collect, nearest
from reddbook.inputs.schema import FILE
from reddbook.project import claimed_species
from reddbook.project.chapter import Chapter
from reddbook.project.kind import Link
from reddbook.project.review.repeats import copied_files
from reddbook.project.species import spelled_in
from reddbook.words import listed

_GIVES: dict[Link, str] = {
    "escapement": "estimates escapement",
    "weekly_escapement": "estimates escapement from carcasses",
    "returns_at_age": "estimates returns at age",
    "ages": "estimates ages",
    "vital_rates": "estimates vital rates",
}


def _missing(chapter: Chapter) -> Iterator[Problem]:
    for name, schema in chapter.kind.schemas.items():
        if schema.required and not chapter.has(name):
            if name in chapter.params.data:
                file = chapter.inputs.whole(name)[FILE].iloc[0]
                yield Problem(file, "Has no row of this species.", f"Add its rows to the input '{name}'.")
            else:
                remedy = f"Add '{name}: FILE' under 'data:'."
                yield chapter.problem(f"The input '{name}' is missing.", remedy, "data")


def _check_files(chapter: Chapter) -> Iterator[Problem]:
    schemas = chapter.kind.schemas
    found: list[Problem] = []
    with collect(found):
        chapter.settings(chapter.kind.settings)
    for name in chapter.params.data:
        if name not in schemas:
            remedy = f"{nearest(name, schemas)}The inputs of this kind are: {', '.join(schemas)}."
            found.append(chapter.problem(f"'{name}' is not an input.", remedy, "data", name))
    for name in chapter.params.extra_data:
        with collect(found):
            chapter.digest({"extra": name, "species": None})
    found += _missing(chapter)
    for name in schemas:
        with collect(found):
            chapter.inputs.as_read(name)
    yield from found


def _check_sources(chapter: Chapter) -> Iterator[Problem]:
    for setting, name in chapter.sources():
        link = chapter.kind.sources[setting]
        able = [
            id for id, other in chapter.chapters.items() if getattr(other.kind, link) and id != chapter.id
        ]
        if name not in able:
            remedy = (
                f"{nearest(name, able)}Choose from: {', '.join(able)}." if able else "Add such a chapter."
            )
            yield chapter.problem(
                f"'{name}' is not a chapter that {_GIVES[link]}.", remedy, "settings", setting
            )
        elif chapter.chapters[name].lacks:
            message = f"The chapter '{name}' is left out for want of data."
            remedy = "Give this chapter the same 'dataset:' and 'optional: true'."
            yield chapter.problem(message, remedy, "settings", setting)
        elif chapter.chapters[name].kind is not chapter.kind:
            # These equal the problems that the source reports itself, so each is printed once.
            yield from chapter_problems(chapter.chapters[name])


def _check_stocks(chapter: Chapter) -> Iterator[Problem]:
    ours = chapter.inputs.species
    found: list[Problem] = []
    for name in chapter.kind.schemas:
        with collect(found):
            chapter.inputs.whole(name)
    yield from (
        found or list(claimed_species.check(chapter)) or list(copied_files(chapter)) or chapter.inputs.notes()
    )
    for setting in chapter.kind.sources:
        sources = [chapter.chapters[id] for key, id in chapter.sources() if key == setting]
        for source in sources:
            theirs = source.inputs.species
            if chapter.shares_its_species_with(source):
                continue
            if len(ours) > 1 and not theirs:
                message = (
                    f"This chapter covers {listed(ours)}, and '{source.id}' does not say which it is of."
                )
                yield chapter.problem(message, f"Give '{source.id}' its 'species:'.", "settings", setting)
            elif len(theirs) > 1 and not ours:
                message = (
                    f"'{source.id}' covers {listed(theirs)}, and this chapter does not say which it is of."
                )
                yield chapter.problem(message, "Give this chapter its 'species:'.", "settings", setting)
            elif ours and theirs and not any(spelled_in(theirs, name) for name in ours):
                message = f"This chapter is of {listed(ours)}, but '{source.id}' is of {listed(theirs)}."
                remedy = "Name another chapter, or under the file say what a code means with 'codes:'."
                yield chapter.problem(message, remedy, "settings", setting)


def _limit_jobs(chapter: Chapter) -> None:
    """A kind's checks go through every season, which for thousands takes minutes. So the jobs are counted first."""
    # A year's rows can fall in two seasons. Below this size the limit is not in reach.
    if 2 * chapter.inputs.stocks_and_seasons > limits.JOBS:
        views = [view for view in chapter.by_species() if not any(_missing(view))]
        chapter.limit_jobs(sum(len(view.kind.jobs(view)) for view in views))


def _check_kind(chapter: Chapter) -> Iterator[Problem]:
    _limit_jobs(chapter)
    found: dict[str | None, list[Problem]] = {}
    for view in chapter.by_species():
        own = found[view.species] = list(_missing(view))
        if not own:
            with collect(own):
                for finding in view.kind.check(view):
                    own.append(finding)
    in_all = set.intersection(*map(set, found.values()))
    for species, own in found.items():
        for finding in own:
            if finding in in_all:
                yield finding
                continue
            remedy = finding.remedy
            if not isinstance(finding, Note):
                others = ", ".join(str(name) for name in found if name != species)
                remedy += f" Or, if {species} is not to be estimated, set 'species: [{others}]'."
            yield replace(finding, message=f"For {species}: {finding.message}", remedy=remedy.strip())


def findings(chapter: Chapter) -> list[Problem]:
    """A chapter's problems and notes. Each stage runs only if those before it found no problem."""
    if chapter.checked is None:
        found: list[Problem] = []
        for stage in (_check_files, _check_sources, _check_stocks, _check_kind):
            with collect(found):
                for finding in stage(chapter):
                    found.append(finding)
            if not all(isinstance(finding, Note) for finding in found):
                break
        chapter.checked = list(dict.fromkeys(found))
    return chapter.checked


def chapter_problems(chapter: Chapter) -> list[Problem]:
    """Everything wrong with a chapter's settings and data."""
    return [finding for finding in findings(chapter) if not isinstance(finding, Note)]


def chapter_notes(chapter: Chapter) -> list[Problem]:
    """What the checks of a chapter passed over or changed."""
    return [finding for finding in findings(chapter) if isinstance(finding, Note)]


def problems_filing_notes(chapter: Chapter) -> list[Problem]:
    """The released `Chapter.problems`, whose callers look for the notes in the report's `notices`."""
    notices = chapter.report.notices
    notices += [note for note in chapter_notes(chapter) if note not in notices]
    return chapter_problems(chapter)
