"""A station's total so far, from its files alone."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from math import isnan
from pathlib import Path
from typing import Any

from reddbook.cautions import Caution
from reddbook.errors import InputError, Problem
from reddbook.inputs.columns import headings
from reddbook.inputs.grid import read_grids
from reddbook.inputs.header import header_match
from reddbook.inputs.source import Source
from reddbook.kinds import open_report
from reddbook.kinds.weir.doubts import of_total
from reddbook.kinds.weir.fish_lists import DIRECTION
from reddbook.kinds.weir.passage import Passage, estimate, extended_to, usual_sides
from reddbook.kinds.weir.records import counted_seasons
from reddbook.kinds.weir.season import Season, load_season
from reddbook.project import Chapter
from reddbook.project.checks import chapter_problems
from reddbook.project.review.travel import review_chapter, stock_of

_OPTIONS = "options.yml"
# What a remedy says of a params file, and what it should say of the command line.
_AS_OPTIONS = {
    "'unlisted:' to no-fish or missed, under 'settings:'": "--unlisted to no-fish or missed",
    "put 'unlisted: in-next-row' under 'settings:'": "add --unlisted in-next-row",
    "put 'part_periods: sampled' under 'settings:'": "add --part-periods sampled",
    "'season_start: July 1'": "--season-start 'July 1'",
    "'season_start:'": "--season-start",
    "in 'outages'": "in the file of --outages",
}


def _lists_fish(file: Path, source: Source) -> bool:
    grids = read_grids(file, str(file), source, [])
    return any(header_match(grid, headings(DIRECTION, source))[0] for grid in grids)


@contextmanager
def chapter_of_files(
    records: Path, columns: dict[str, str], others: dict[str, Path | None], settings: dict[str, Any]
) -> Iterator[Chapter]:
    """A chapter from a temporary params file, so that the files get the same reading and checks as a report's."""
    source = Source.model_validate({"file": str(records.resolve()), "columns": columns})
    data = {"fish" if _lists_fish(records, source) else "counts": source.model_dump(exclude_defaults=True)}
    data |= {name: {"file": str(file.resolve())} for name, file in others.items() if file}
    chapter = {
        "kind": "weir",
        "data": data,
        "settings": {name: value for name, value in settings.items() if value},
    }
    with tempfile.TemporaryDirectory(prefix="reddbook-", ignore_cleanup_errors=True) as folder:
        params = Path(folder) / _OPTIONS
        # Files alone cannot say which of several species a trap check is of.
        one_species = {"several_species": "stop", "blank_species": "pool"}
        content = {"format": 2, "title": records.name, "chapters": [chapter]} | one_species
        params.write_text(json.dumps(content, ensure_ascii=False), encoding="utf-8")
        try:
            yield open_report(params).chapter()
        except InputError as error:
            raise InputError(*(_as_option(problem, records) for problem in error.problems)) from None


def is_from_files(chapter: Chapter) -> bool:
    return chapter.report.file.label == _OPTIONS


def _remedy_as_option(remedy: str) -> str:
    for setting, option in _AS_OPTIONS.items():
        remedy = remedy.replace(setting, option)
    return remedy


def _as_option(problem: Problem, records: Path) -> Problem:
    remedy = _remedy_as_option(problem.remedy)
    if problem.file != _OPTIONS:
        return replace(problem, remedy=remedy)
    if problem.message.startswith("The records are of several species"):
        remedy = "Choose with --species."
    return replace(problem, file=str(records), row=None, remedy=remedy.replace("setting", "option"))


def weir_chapters(params: Path, data_dir: Path | None) -> list[Chapter]:
    report = open_report(params, data_dir)
    chapters = [chapter for chapter in report.chapters.values() if chapter.params.kind == "weir"]
    if not chapters:
        raise InputError(Problem(str(params), "Has no weir chapter.", "Add one, with 'kind: weir'."))
    return chapters


@dataclass(frozen=True)
class Standing:
    """A season so far. One that may be still running has the whole season `projected`, where fish are passing."""

    passage: Passage
    projected: Passage | None = None

    @property
    def has_projection(self) -> bool:
        stops = [end for end in self.projected.open_ends if end.side == "stop"] if self.projected else []
        return bool(stops) and not any(isnan(end.added) for end in stops)


def _standing(season: Season, *, is_last: bool) -> Standing:
    # A later season, or a week's outage from the last count on, shows that counting is over.
    if not (is_last and any(ladder.days["working"].iloc[-7:].any() for ladder in season.ladders)):
        return Standing(estimate(season))
    before = [side for side in usual_sides(season) if side == "start"]
    so_far = extended_to(season, before)
    is_running = any(end.side == "stop" for end in so_far.open_ends)
    return Standing(so_far, extended_to(season, [*before, "stop"]) if is_running else None)


def latest(chapter: Chapter, year: int | None) -> list[Standing]:
    """The season of `year`, or else the last, for each river, run and species."""
    if problems := chapter_problems(chapter):
        raise InputError(*problems)
    stocks = [
        (view, stock, years)
        for view in chapter.by_species()
        for stock, years in counted_seasons(view).items()
    ]
    if not stocks:
        message = "There are no counts by day or hour."
        raise InputError(chapter.problem(message, "Give 'counts' or 'fish'.", "data"))
    # A stock that was not counted that year is passed over, unless none was.
    stocks = [(view, stock, years) for view, stock, years in stocks if year in years] or stocks
    return [
        _standing(load_season(view, *stock.place, year or years[-1]), is_last=year in (None, years[-1]))
        for view, stock, years in stocks
    ]


def cautions(chapter: Chapter, standings: list[Standing]) -> list[list[Caution]]:
    """On each season's total so far. The review's own are about the whole season, projection and all."""
    reviewed, found = [each for each in review_chapter(chapter)[1] if not each.subject], []
    for standing in standings:
        season = standing.passage.season
        own = [
            each
            for each in reviewed
            if season.stock.fits(stock_of(each)) and each.year in (None, season.year)
        ]
        if standing.projected:
            reasons = {each.code: each.reason for each in own}
            where: dict[str, Any] = {"chapter": chapter.id, "year": season.year} | vars(season.stock)
            so_far = [
                replace(each, reason=reasons.get(each.code, ""), **where)
                for each in of_total(standing.passage)
            ]
            own = [each for each in own if each.code not in ("much-imputed", "run-end-missed", "weak-limits")]
            own += [each for each in so_far if each not in own]
        if is_from_files(chapter):
            own = [replace(each, chapter="", remedy=_remedy_as_option(each.remedy)) for each in own]
        found.append(own)
    return found
