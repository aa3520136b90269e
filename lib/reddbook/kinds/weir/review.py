"""The review of a weir chapter: which rows are not used, and what is in doubt in each season."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from reddbook.cautions import Caution
from reddbook.inputs.account import Rule
from reddbook.kinds.weir import doubts, record_doubts
from reddbook.kinds.weir.passage import estimate
from reddbook.kinds.weir.records import RECORDS, all_seasons, by_season, counted_seasons
from reddbook.kinds.weir.rows import has_fish, is_record
from reddbook.kinds.weir.season import Season, load_season
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.kinds.weir.species import is_counted
from reddbook.project import Chapter
from reddbook.project.review.ledger import OTHER_SPECIES
from reddbook.project.review.rules import about, if_many, not_among
from reddbook.project.review.yearly import implausible_years, oversized_errors
from reddbook.project.stock import each_season
from reddbook.project.subjects import Ruling, Subject

SUBJECTS = {
    "": Subject(
        results=["*"],
        cells=[
            "passage/counted",
            "passage/estimate",
            "comparison/weir",
            "runs/estimate",
            "timing/year",
            "classes/estimate",
            "classes-by-season/year",
        ],
        latest=["latest/estimate"],
        overall=["passage/m*", "survey-difference/*"],
        passes_on=True,
    ),
    "survey": Subject(
        inputs=["carcass_from", "survey_estimates", "survey_tags", "survey_counts", "survey_weeks"],
        cells=["comparison/survey"],
        overall=["survey-difference/*"],
    ),
    "conditions": Subject(inputs=["gauges", "flow_events"]),
}
_NO_SPECIES = Rule("Has fish, but no species.")
_NO_DIRECTION = Rule("Has no direction, so it is a note and not a fish.")
_RULED = Rule("Has a date but no count, before the first count or after the last.")
_BLANK = Rule("A blank count, taken as not counted.", "used")
_EMPTY_TRAP = Rule("Neither the counter nor the trap had a fish, so it says nothing of detection.")
_OUT_OF_SEASON = Rule("Falls in no season that was counted.")


def in_seasons(chapter: Chapter, rows: pd.DataFrame) -> pd.DataFrame:
    """The station's records are cut down to the chapter's species."""
    settings = chapter.settings(WeirSettings)
    if "fish" in rows and len(rows):
        rows = pd.concat([own[is_counted(chapter, own)] for own in by_season(chapter, rows)]).sort_index()
    # A season that is divided by date is counted, and so doubted, as one.
    return rows.assign(run=None) if settings.runs else rows


def _of_species(chapter: Chapter, name: str) -> Iterator[Ruling | Caution]:
    for rows in by_season(chapter, chapter.table(name, located=True)):
        counted = is_counted(chapter, rows)
        left = not_among(rows, rows[counted & rows["fish"].notna()])
        is_unnamed = left["species"].isna() & has_fish(left)
        yield Ruling(name, _NO_SPECIES, left[is_unnamed])
        yield Ruling(name, OTHER_SPECIES, not_among(left[left["species"].notna()], rows[counted]))
        if name == "fish":
            yield Ruling(name, _NO_DIRECTION, not_among(left, rows.dropna(subset="fish")))
        amount = left.loc[is_unnamed, "fish"].abs().sum()
        remedy = "Name their species, or say what a blank means with 'codes:'."
        caution = Caution("records-left-out", "Many fish have no species, and are not counted.", remedy)
        yield from if_many(
            left[is_unnamed], amount, amount + rows.loc[counted, "fish"].abs().sum(), "fish", caution
        )


def _blanks(season: Season) -> Iterator[Ruling]:
    counts = season.counts
    blank = not_among(counts, counts.dropna(subset="fish"))
    is_ruled = ~is_record(blank) & ~blank["time"].dt.normalize().isin(season.dates)
    yield Ruling("counts", _RULED, blank[is_ruled])
    yield Ruling("counts", _BLANK, blank[~is_ruled])


def _idle_outages(chapter: Chapter, seasons: list[Season]) -> Iterator[Ruling | Caution]:
    """A log of many years may serve a report of one, so an outage is doubted only where it may be that season's."""
    logs = [chapter.table("outages", located=True, river=season.river) for season in seasons]
    used = [
        own[(own["end"] > season.dates[0]) & (own["start"].dt.normalize() <= season.dates[-1])]
        for season, own in zip(seasons, logs, strict=True)
    ]
    yield Ruling("outages", _OUT_OF_SEASON, not_among(chapter.table("outages", located=True), *used))
    message = "An outage falls outside the days that were counted, so no fish are imputed for it."
    for season, log, own in zip(seasons, logs, used, strict=True):
        idle = not_among(log, *used)
        is_its_year = season.settings.season_of(idle["start"]) == season.year
        has_its_days = idle["start"].dt.day_of_year.isin(season.dates.day_of_year) & own.empty
        caution = Caution(
            "stray-date", message, "Check its day, month and year.", river=season.river, year=season.year
        )
        yield from about(idle[is_its_year | has_its_days], caution)


def review(chapter: Chapter, through: int | None) -> Iterator[Ruling | Caution]:
    for name in RECORDS:
        yield from _of_species(chapter, name)
    seasons = [
        load_season(chapter, *stock.place, year) for stock, year in each_season(counted_seasons(chapter))
    ]
    for season in seasons:
        yield from _blanks(season)
        if through is None or season.year <= through:
            for caution in (*record_doubts.of_records(season), *doubts.of_passage(estimate(season))):
                yield replace(caution, river=season.river, run=season.run, year=season.year)
    for stock, year in each_season(all_seasons(chapter)) if chapter.has("trap_checks") else ():
        for caution in doubts.of_detection(chapter, stock.river, year):
            yield replace(caution, river=stock.river, run=stock.run, year=year)
    yield from _idle_outages(chapter, seasons)
    checks = chapter.table("trap_checks", located=True)
    yield Ruling("trap_checks", _EMPTY_TRAP, checks[(checks["counter"] == 0) & (checks["trap"] == 0)])
    yield from implausible_years(
        chapter.table("season_counts", located=True), "count", ["river", "run"], "count", "delete the row"
    )
    surveys = chapter.table("survey_estimates", located=True)
    for caution in (
        *implausible_years(surveys, "escapement_fish", ["river", "run"], "estimate", "delete the row"),
        *oversized_errors(surveys, "escapement_fish"),
    ):
        yield replace(caution, subject="survey")
