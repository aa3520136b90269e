"""What must hold between the carcass tables before any notebook runs."""

from collections.abc import Iterator

import pandas as pd

from reddbook.errors import Problem
from reddbook.inputs.schema import FILE, ROW, row_problems
from reddbook.kinds import Chapter
from reddbook.kinds.carcass.schemas import SCHEMAS
from reddbook.kinds.carcass.season import Season, load_season, surveyed

# A row of these that belongs to no season would silently change an estimate.
_ESTIMATE_INPUTS = ("recoveries", "recoveries_unknown_tag_week", "add_ons")
_CHECK = "Check it against the field sheets."
# Shares printed to two decimals can miss one by half a unit for each of four ages.
_ROUNDING = 0.02


def _located(season: Season, name: str) -> pd.DataFrame:
    return season.chapter.table(name, True, river=season.river, run=season.run, year=season.year)


def _recoveries(season: Season) -> Iterator[Problem]:
    weeks, tags = season.weeks, _located(season, "recoveries")
    tags = tags[tags["recovered_count"] > 0]
    message = "{tagged} tagged is more than the {captured} captured."
    remedy = "'Captured' counts every new carcass, tagged or not."
    yield from row_problems(weeks[weeks["tagged"] > weeks["captured"]], "tagged_count", message, remedy)
    for column in ("tag_week", "recovery_week"):
        message = f"Week {{{column}}} of {{year}} is not in the weekly counts."
        yield from row_problems(
            tags[~tags[column].isin(weeks.index)], column, message, "Correct it, or add it there."
        )
    message = "Recovery week {recovery_week} is not after tag week {tag_week}."
    yield from row_problems(tags[tags["recovery_week"] <= tags["tag_week"]], "recovery_week", message, _CHECK)

    tags = tags.assign(
        total=tags.groupby("tag_week")["recovered_count"].transform("sum"),
        tagged=tags["tag_week"].map(weeks["tagged"]),
    )
    excess = tags[tags["total"] > tags["tagged"]].sort_values("recovered_count").groupby("tag_week").tail(1)
    message = "Tag week {tag_week} of {year} has more recoveries ({total}) than tags ({tagged:.0f})."
    yield from row_problems(excess, "recovered_count", message, _CHECK)
    if excess.empty and season.recovered > season.tagged:
        message = f"These make more recoveries ({season.recovered}) than tags ({season.tagged}) in {{year}}."
        yield from row_problems(
            _located(season, "recoveries_unknown_tag_week"), "recovered_count", message, _CHECK
        )


def _composition(season: Season) -> Iterator[Problem]:
    ages = _located(season, "age_proportions")
    if len(ages) and abs(ages["proportion"].sum() - 1) > _ROUNDING:
        message = f"The age proportions of {{year}} add to {ages['proportion'].sum():.3f}, not 1."
        yield from row_problems(ages.head(1), "proportion", message, "Correct them, or add the missing age.")
    clips = _located(season, "ad_clips")
    message = f"{{ad_clipped_count:g}} clipped is more than the {season.captured} carcasses captured."
    yield from row_problems(
        clips[clips["ad_clipped_count"] > season.captured], "ad_clipped_count", message, _CHECK
    )


def _strays(chapter: Chapter, seasons: list[Season], name: str) -> Iterator[Problem]:
    """Rows that belong to no surveyed season, or to several."""
    claimed = pd.concat([_located(season, name) for season in seasons])
    message = "Could belong to more than one river or run."
    shared = claimed[claimed.duplicated([FILE, ROW])].head(1)
    yield from row_problems(shared, None, message, "Add 'river' and 'run' columns, as in the weekly counts.")
    unclaimed = pd.concat([chapter.table(name, True), claimed]).drop_duplicates([FILE, ROW], keep=False)
    if name in _ESTIMATE_INPUTS:
        message = "The weekly counts have no season {year} for this river and run."
        yield from row_problems(unclaimed, "year", message, "Correct the row, or add that season.")
    else:
        chapter.report.notices += row_problems(
            unclaimed, None, "Passed over: that season was not surveyed.", ""
        )


def check(chapter: Chapter) -> Iterator[Problem]:
    stocks = surveyed(chapter)
    seasons = [load_season(chapter, *stock, year, located=True) for stock in stocks for year in stocks[stock]]
    if not seasons:
        yield chapter.problem("The weekly counts have no rows.", "Add a row for each survey week.", "data")
        return
    for season in seasons:
        yield from _recoveries(season)
        yield from _composition(season)
    for name, schema in SCHEMAS.items():
        if chapter.has(name) and "year" in schema.key:
            yield from _strays(chapter, seasons, name)
