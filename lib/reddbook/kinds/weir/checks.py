"""What is wrong with a weir chapter's files and settings taken together."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from reddbook.errors import Note, Problem
from reddbook.inputs.schema import FILE, ROW, row_problems
from reddbook.kinds.weir.gauge_checks import check_gauges
from reddbook.kinds.weir.record_checks import check_records
from reddbook.kinds.weir.records import RECORDS, counted_seasons
from reddbook.kinds.weir.rows import folded
from reddbook.kinds.weir.season import load_season
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.kinds.weir.species_checks import check_species
from reddbook.methods.detection import detection
from reddbook.methods.estimate import NoEstimateError
from reddbook.project import Chapter

# Every draw holds each day of each ladder in each season: at most 400 MB, and a few times that while drawing.
_DRAWN_DAYS_LIMIT = 50_000_000
_DRAWS_ALWAYS_ALLOWED = 20_000


def check(chapter: Chapter) -> Iterator[Problem]:
    if all(chapter.table(name).empty for name in (*RECORDS, "season_counts")):
        remedy = "Give 'counts', 'fish' or 'season_counts' under 'data:', with at least one row."
        yield chapter.problem("The chapter has no counts.", remedy, "data")
        return
    findings = [
        *check_records(chapter),
        *check_species(chapter),
        *_run_problems(chapter),
        *_outage_problems(chapter),
        *check_gauges(chapter),
        *_survey_problems(chapter),
        *_season_count_problems(chapter),
        *_trap_problems(chapter),
    ]
    yield from findings
    # Only sound records can be laid out by day.
    if all(isinstance(finding, Note) for finding in findings):
        yield from _draws_problems(chapter)


def _run_problems(chapter: Chapter) -> Iterator[Problem]:
    settings = chapter.settings(WeirSettings)
    if not settings.runs:
        return
    # `table` fills in the chapter's own run, so only the files as they were read can tell.
    if any(chapter.inputs.as_read(name)["run"].notna().any() for name in RECORDS):
        yield chapter.problem("The records already name their run.", "Remove 'runs:'.", "settings", "runs")
    if settings.first_day not in settings.runs.values():
        remedy = "Begin one there, so that every fish belongs to a run."
        yield chapter.problem("No run begins on 'season_start'.", remedy, "settings", "runs")
    totals = chapter.table("season_counts", located=True)
    message = "The season of {year} has a total for each of several runs."
    remedy = "With 'runs:', give one total for the whole season."
    yield from row_problems(totals[totals.duplicated(["river", "year"])], "run", message, remedy)


def _outage_problems(chapter: Chapter) -> Iterator[Problem]:
    outages = chapter.table("outages", located=True)
    records = pd.concat(chapter.table(name) for name in RECORDS)
    ladders, rivers = records["ladder"].dropna(), records["river"].dropna()
    unknown = outages[~folded(outages["ladder"]).isin(["", *folded(ladders).unique()])]
    remedy = (
        f"Leave it blank for the whole station. The ladders are: {', '.join(ladders.unique()) or 'none'}."
    )
    yield from row_problems(unknown, "ladder", "No count is from a ladder named '{ladder}'.", remedy)
    if len(rivers):
        unknown = outages[~folded(outages["river"]).isin(["", *folded(rivers).unique()])]
        yield from row_problems(unknown, "river", "No count is from '{river}'.", "Spell it as the counts do.")
    yield from _overlaps(outages.assign(river=folded(outages["river"]), ladder=folded(outages["ladder"])))


def _share_a_counter(one: dict[str, Any], other: dict[str, Any]) -> bool:
    """An outage that names no river, or no ladder, is of all of them."""
    return all(not one[name] or not other[name] or one[name] == other[name] for name in ("river", "ladder"))


def _overlaps(outages: pd.DataFrame) -> Iterator[Problem]:
    ongoing: list[dict[str, Any]] = []
    for row in outages.sort_values("start", kind="stable").to_dict("records"):
        ongoing = [other for other in ongoing if other["end"] > row["start"]]
        if earlier := next((other for other in ongoing if _share_a_counter(row, other)), None):
            message = f"Overlaps the outage in row {earlier[ROW]} of {earlier[FILE]}."
            yield Problem(row[FILE], message, "Merge the two, or correct their times.", row[ROW], "start")
        ongoing.append(row)


def _survey_problems(chapter: Chapter) -> Iterator[Problem]:
    if "survey_weeks" in chapter.params.data and not chapter.has("survey_weeks"):
        return  # the weeks are those of another species
    for year, week in chapter.settings(WeirSettings).survey_split_week.items():
        rows = chapter.table("survey_weeks", year=year).dropna(subset=["recovered_fish", "estimate_fish"])
        if not rows["week"].min() < week <= rows["week"].max():
            message = f"The survey of {year} does not have weeks on both sides of week {week}."
            remedy = "Give them in 'survey_weeks', with recovered_fish and estimate_fish."
            yield chapter.problem(message, remedy, "settings", "survey_split_week")


def _season_count_problems(chapter: Chapter) -> Iterator[Problem]:
    totals = chapter.table("season_counts", located=True)
    too_many = totals[totals["filled"] > totals["count"]]
    remedy = "'count' includes the filled fish; correct it."
    yield from row_problems(too_many, "filled", "Is more than the count.", remedy)
    for stock, years in counted_seasons(chapter).items():
        totals = chapter.table("season_counts", located=True, river=stock.river, run=stock.run)
        message = "The season of {year} also has its own counts."
        yield from row_problems(totals[totals["year"].isin(years)], "year", message, "Remove this row.")


def _trap_problems(chapter: Chapter) -> Iterator[Problem]:
    for _, rows in chapter.table("trap_checks", located=True).groupby("river", dropna=False):
        try:
            detection(rows["counter"], rows["trap"])
        except NoEstimateError as error:
            message = f"Gives no detection probability: {error}."
            yield Problem(rows[FILE].iloc[0], message, "Add periods, or leave it out.")


def _draws_problems(chapter: Chapter) -> Iterator[Problem]:
    draws = chapter.settings(WeirSettings).draws
    if draws <= _DRAWS_ALWAYS_ALLOWED:
        return
    days = 0
    for stock, years in counted_seasons(chapter).items():
        seasons = (load_season(chapter, *stock.place, year) for year in years)
        days = max(days, sum(len(season.dates) * len(season.ladders) for season in seasons))
    if days * draws > _DRAWN_DAYS_LIMIT:
        most = max(_DRAWN_DAYS_LIMIT // days, _DRAWS_ALWAYS_ALLOWED)
        message = f"{draws:,} draws of {days:,} days at the station's ladders would need too much memory."
        yield chapter.problem(message, f"Ask for at most {most:,}.", "settings", "draws")
