"""What must hold between the carcass tables before any notebook runs."""

from collections.abc import Iterator

import pandas as pd

from reddbook import limits
from reddbook.errors import Problem, collect
from reddbook.inputs.schema import FILE, ROW, row_problems
from reddbook.kinds.carcass.periods import with_years
from reddbook.kinds.carcass.schemas import CONDITIONS, RECAPTURE_TAGS, SCHEMAS
from reddbook.kinds.carcass.season import SOURCES, Season, load_season, surveyed
from reddbook.kinds.carcass.settings import CarcassSettings
from reddbook.project import Chapter

# A row of these that no season uses would silently change an estimate. Each goes with the input named, if any.
_ESTIMATE_INPUTS = {
    "recoveries": "weekly_counts",
    "recoveries_unknown_tag_week": "weekly_counts",
    "bulk_chops": "encounters",
    "chops": "capture_histories",
    "covariates": "capture_histories",
    "intervals": None,
    "subsampling": None,
    "add_ons": None,
}
_CHECK = "Check it against the field sheets."
# Shares printed to two decimals can miss one by half a unit for each of four ages.
_ROUNDING = 0.02
_FARTHEST_FROM_MIDSEASON = pd.Timedelta(days=200)
_SHORTEST_OFF_SEASON = pd.Timedelta(days=30)


def _inputs(chapter: Chapter) -> Iterator[Problem]:
    settings = chapter.settings(CarcassSettings)
    if not any(len(chapter.table(name)) for name in SOURCES):
        remedy = "Give 'encounters', 'capture_histories' or 'weekly_counts' under 'data:'."
        yield chapter.problem("There are no survey records.", remedy, "data")
    if chapter.has("weekly_counts") and not chapter.has("recoveries"):
        yield chapter.problem(
            "The input 'recoveries' is missing.", "Add 'recoveries: FILE' under 'data:'.", "data"
        )
    rows = chapter.table("encounters", True)
    numbered = rows[["tag", *RECAPTURE_TAGS]].notna().any(axis=1).groupby(rows[FILE]).any()
    if (
        len(numbered)
        and not numbered.any()
        and not (chapter.has("capture_histories") or chapter.has("weekly_counts"))
    ):
        remedy = "Name their column in the params file with 'columns: {tag: YOUR HEADING}'."
        yield Problem(numbered.index[0], "Has no tag numbers.", remedy)
    known = [name for name in CONDITIONS if chapter.table("conditions")[name].notna().any()]
    for setting in ("capture_covariates", "survival_covariates"):
        for name in set(getattr(settings, setting)) - set(known):
            remedy = f"Give the input 'conditions' a '{name}' column."
            yield chapter.problem(f"There are no values of {name}.", remedy, "settings", setting)
    for name in filter(chapter.has, SCHEMAS):
        if "year" in (rows := chapter.table(name, True)):
            yield from _years(with_years(rows, settings), rows["year"].notna(), name)


def _years(rows: pd.DataFrame, stated: pd.Series, name: str) -> Iterator[Problem]:
    """Whether each row's season is known, and fits its date."""
    remedy = "Put the year in the file's name, or add 'values: {year: YEAR}' to the file in the params."
    remedy = f"Give it a date. {remedy}" if "date" in rows else remedy
    yield from row_problems(
        rows[rows["year"].isna()].drop_duplicates(FILE), None, "Its year is not known.", remedy
    )
    if "date" not in rows:
        return
    mixed = ~stated & rows["year"].isin(rows.loc[stated, "year"])
    remedy = "State the year for all of the season's files, or for none."
    yield from row_problems(
        rows[mixed].drop_duplicates(FILE), None, "Only its date puts it in {year}.", remedy
    )
    if name == "conditions":
        return
    dated = rows[rows["date"].notna()]
    seasons = dated.groupby(["river", "run", "year"], dropna=False)["date"]
    far = (dated["date"] - seasons.transform("median")).abs() > _FARTHEST_FROM_MIDSEASON
    far |= ~dated["year"].between(seasons.transform("min").dt.year, seasons.transform("max").dt.year)
    message = "{date:%Y-%m-%d} is not in the season of {year}."
    remedy = "Correct the date, or the year that the file's name, sheet or 'year' column gives."
    yield from row_problems(dated[far.astype(bool)].head(20), "date", message, remedy)
    # A slip in the year of one date would otherwise make a season of its own.
    lone = dated[~stated[dated.index] & (seasons.transform("size") == 1) & (len(dated) > 20)]
    message = "{date:%Y-%m-%d} is the only record of the season of {year}."
    yield from row_problems(lone, "date", message, "Correct the date, or give the file a 'year' column.")
    for _, stock in dated[~stated[dated.index]].sort_values("date").groupby(["river", "run"], dropna=False):
        split = (stock["year"].diff() > 0) & (stock["date"].diff() < _SHORTEST_OFF_SEASON)
        message = "{date:%Y-%m-%d} would begin a new season in the middle of a survey."
        remedy = "Set 'season_starts_month:' to a month with no surveys."
        yield from row_problems(stock[split.fillna(False).astype(bool)], "date", message, remedy)


def _weekly(season: Season) -> Iterator[Problem]:
    weeks, tags = season.rows("weekly_counts").set_index("survey_week"), season.rows("recoveries")
    if weeks.empty:
        return
    limits.require_within(limits.PERIODS, len(weeks), "survey weeks in a season", weeks[FILE].iloc[0])
    tags = tags[tags["recovered_count"] > 0]
    message = "{tagged_count} tagged is more than the {captured_count} captured."
    remedy = "'Captured' counts every new carcass, tagged or not."
    yield from row_problems(
        weeks[weeks["tagged_count"] > weeks["captured_count"]], "tagged_count", message, remedy
    )
    for column in ("tag_week", "recovery_week"):
        message = f"Week {{{column}}} of {{year}} is not in the weekly counts."
        yield from row_problems(
            tags[~tags[column].isin(weeks.index)], column, message, "Correct it, or add it there."
        )
    message = "Recovery week {recovery_week} is not after tag week {tag_week}."
    yield from row_problems(tags[tags["recovery_week"] <= tags["tag_week"]], "recovery_week", message, _CHECK)

    tags = tags.assign(
        total=tags.groupby("tag_week")["recovered_count"].transform("sum"),
        tagged=tags["tag_week"].map(weeks["tagged_count"]),
    )
    excess = tags[tags["total"] > tags["tagged"]].sort_values("recovered_count").groupby("tag_week").tail(1)
    message = "Tag week {tag_week} of {year} has more recoveries ({total}) than tags ({tagged:.0f})."
    yield from row_problems(excess, "recovered_count", message, _CHECK)
    recovered, tagged = tags["recovered_count"].sum() + season.unknown_week, weeks["tagged_count"].sum()
    if excess.empty and recovered > tagged:
        message = f"These make more recoveries ({recovered}) than tags ({tagged}) in {{year}}."
        yield from row_problems(
            season.rows("recoveries_unknown_tag_week"), "recovered_count", message, _CHECK
        )


def _loaded(season: Season) -> Iterator[Problem]:
    if season.source == "capture_histories" and season.rows("chops").empty:
        remedy = "Add the season's 'chops' file under 'data:', with zeros if there were none."
        yield from row_problems(
            season.rows("capture_histories").head(1), None, "{year} has no chops.", remedy
        )
    ages = season.rows("age_proportions")
    if len(ages) and abs(ages["proportion"].sum() - 1) > _ROUNDING:
        message = f"The age proportions of {{year}} add to {ages['proportion'].sum():.3f}, not 1."
        yield from row_problems(ages.head(1), "proportion", message, "Correct them, or add the missing age.")
    clips = season.rows("ad_clips")
    message = f"{{ad_clipped_count:g}} clipped is more than the {season.captured} carcasses captured."
    yield from row_problems(
        clips[clips["ad_clipped_count"] > season.captured], "ad_clipped_count", message, _CHECK
    )


def _strays(chapter: Chapter, seasons: list[Season], name: str) -> Iterator[Problem]:
    """Rows that belong to no surveyed season, or to several."""
    partner = _ESTIMATE_INPUTS.get(name)
    rows = with_years(chapter.table(name, True), chapter.settings(CarcassSettings))
    # A one-row file yields a record for each period.
    rows = rows.drop_duplicates([FILE, ROW])
    claims = [
        s.rows(name).drop_duplicates([FILE, ROW]) for s in seasons if not partner or partner in s.surveys
    ]
    claimed = pd.concat([rows.iloc[:0], *claims])
    if name != "conditions":
        message = "Could belong to more than one river or run."
        shared = claimed[claimed.duplicated([FILE, ROW])].head(1)
        yield from row_problems(
            shared, None, message, "Give it a 'river' and a 'run', as the survey records have."
        )
    unclaimed = pd.concat([rows, claimed]).drop_duplicates([FILE, ROW], keep=False)
    if name in _ESTIMATE_INPUTS:
        where = f"The input '{partner}' has" if partner else "There is"
        message = f"{where} no season {{year}} for this river and run."
        yield from row_problems(unclaimed.head(20), "year", message, "Correct the row, or add that season.")
    elif name != "conditions":
        chapter.report.notices += row_problems(
            unclaimed, None, "Passed over: that season was not surveyed.", ""
        )


def check(chapter: Chapter) -> list[Problem]:
    problems = list(_inputs(chapter))
    if problems:
        return problems
    seasons, stocks = [], surveyed(chapter)
    chapter.limit_jobs(sum(map(len, stocks.values())))
    for stock, years in stocks.items():
        river, run = stock.place
        for year in years:
            with collect(problems):
                if found := list(_weekly(Season(chapter, river, run, year, {}))):
                    problems += found
                    continue
                seasons.append(season := load_season(chapter, river, run, year))
                problems += _loaded(season)
                for survey in season.surveys.values():
                    chapter.report.notices += survey.findings.notices()
    if problems:
        return problems
    if chapter.has("tag_codes"):
        rows = chapter.table("encounters", True)
        unlisted = rows[
            rows["cwt_code"].notna() & ~rows["cwt_code"].isin(chapter.table("tag_codes")["cwt_code"])
        ]
        chapter.report.notices += row_problems(
            unlisted, None, "Tag code not in 'tag_codes'. Counted as unread.", ""
        )
    dated = [name for name in filter(chapter.has, SCHEMAS) if "year" in chapter.table(name)]
    return [problem for name in dated for problem in _strays(chapter, seasons, name)]
