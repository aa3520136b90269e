"""A station's total so far, from its files alone."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from reddbook.errors import InputError, Problem
from reddbook.exhibits import COUNT, PERCENT, TEXT, fixed
from reddbook.inputs.clock import headings
from reddbook.inputs.grid import read_grids
from reddbook.inputs.records import header_match
from reddbook.inputs.source import Source
from reddbook.kinds import open_report
from reddbook.kinds.weir.calibration import Total, calibration
from reddbook.kinds.weir.checks import outage_notes, second_looks
from reddbook.kinds.weir.passage import Passage, estimate
from reddbook.kinds.weir.season import counted_seasons, load_season
from reddbook.kinds.weir.station_files import DIRECTION
from reddbook.project import Chapter
from reddbook.project.checks import chapter_problems

_OPTIONS = "options.yml"


def _lists_fish(file: Path, source: Source) -> bool:
    grids = read_grids(file, str(file), source, [])
    return any(header_match(grid, headings(DIRECTION, source))[0] for grid in grids)


@contextmanager
def chapter_of_files(
    records: Path, columns: dict[str, str], others: dict[str, Path | None], settings: dict[str, Any]
) -> Iterator[Chapter]:
    """A chapter from a passing params file, so that the files get the same reading and checks as a report's."""
    source = Source.model_validate({"file": str(records.resolve()), "columns": columns})
    data = {"fish" if _lists_fish(records, source) else "counts": source.model_dump(exclude_defaults=True)}
    data |= {name: {"file": str(file.resolve())} for name, file in others.items() if file}
    chapter = {
        "kind": "weir",
        "data": data,
        "settings": {name: value for name, value in settings.items() if value},
    }
    with tempfile.TemporaryDirectory(prefix="reddbook-") as folder:
        params = Path(folder) / _OPTIONS
        content = {"format": 1, "title": records.name, "chapters": [chapter]}
        params.write_text(json.dumps(content, ensure_ascii=False), encoding="utf-8")
        try:
            yield open_report(params).chapter()
        except InputError as error:
            raise InputError(*(_as_option(problem, records) for problem in error.problems)) from None


def _as_option(problem: Problem, records: Path) -> Problem:
    if problem.file != _OPTIONS:
        unlisted = "'unlisted:' to no-fish or missed, under 'settings:'"
        return replace(problem, remedy=problem.remedy.replace(unlisted, "--unlisted to no-fish or missed"))
    remedy = problem.remedy.replace("'season_start: July 1'", "--season-start 'July 1'")
    remedy = remedy.replace("'season_start:'", "--season-start")
    remedy = remedy.replace("'species:' under 'settings:'", "--species").replace("setting", "option")
    return replace(problem, file=str(records), row=None, remedy=remedy)


def weir_chapters(params: Path, data_dir: Path | None) -> list[Chapter]:
    report = open_report(params, data_dir)
    chapters = [chapter for chapter in report.chapters.values() if chapter.params.kind == "weir"]
    if not chapters:
        raise InputError(Problem(str(params), "Has no weir chapter.", "Add one, with 'kind: weir'."))
    return chapters


def latest(chapter: Chapter, year: int | None) -> list[Passage]:
    """The season of `year`, or else the last, for each river and run."""
    if problems := chapter_problems(chapter):
        raise InputError(*problems)
    stocks = counted_seasons(chapter)
    if not stocks:
        raise InputError(
            chapter.problem("There are no counts by day or hour.", "Give 'counts' or 'fish'.", "data")
        )
    stocks = {stock: years for stock, years in stocks.items() if year in years} or stocks
    return [estimate(load_season(chapter, *stock, year or years[-1])) for stock, years in stocks.items()]


def _limited(total: Total) -> str:
    fish = total.passage
    return COUNT(fish.value) + (
        f" (95% limits {COUNT(fish.lower)} to {COUNT(fish.upper)})" if fish.variance > 0 else ""
    )


def describe(passage: Passage) -> str:
    season, total = passage.season, passage.total
    simulated = "Simulated data" if season.chapter.report.params.simulated else None
    lines = [
        ", ".join(
            filter(None, [simulated, season.river, f"{TEXT(season.dates[0])} to {TEXT(season.dates[-1])}"])
        )
    ]
    rows = {"Net count": COUNT(total.counted)}
    if not passage.why_none:
        share = f" ({PERCENT(total.filled_share)} of the total)" if total.filled_share > 0 else ""
        rows["Imputed for gaps"] = COUNT(total.filled.value) + share
        if found := calibration(season.chapter, season.river, season.year):
            rows["Detection"] = fixed(3)(found.detection.probability)
        rows["Passage to date"] = _limited(total)
        rows |= {f"  {run} run": _limited(part) for run, part in passage.runs.items() if len(part.draws)}
    width = max(map(len, rows)) + 2
    lines += [f"  {name:<{width}}{text}" for name, text in rows.items()]
    lines += [f"No estimate is possible: {passage.why_none}."] if passage.why_none else []
    lines += [" ".join(["WARNING: the estimate is not reliable.", *passage.doubts])] if passage.doubts else []
    lines += [
        f"WARNING: '{note.note}' ({TEXT(note.time)}, row {note.source_row}) suggests an outage that is not allowed for."
        for note in outage_notes(season).itertuples()
        if not note.allowed
    ]
    return "\n".join(
        lines + [f"Note: {rule}: {cases:,}." for rule, cases in second_looks(season).items() if cases]
    )
