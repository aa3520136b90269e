"""What must hold between the carcass tables before any notebook runs."""

from collections.abc import Iterator

import pandas as pd

from reddbook import limits
from reddbook.errors import InputError, Note, Problem, collect
from reddbook.inputs.schema import FILE, ROW, row_notes, row_problems
from reddbook.kinds.carcass.periods import with_years
from reddbook.kinds.carcass.schemas import RECAPTURE_TAGS, SCHEMAS
from reddbook.kinds.carcass.season import SOURCES, Season, load_season, surveyed
from reddbook.kinds.carcass.settings import CarcassSettings
from reddbook.kinds.carcass.survey import DUPLICATE_TAG, REUSED_TAGS_REMEDY
from reddbook.project import Chapter, Stock
from reddbook.project.stock import each_season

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
# In a table no longer than this, a season of one row is no sign of a slip.
_SHORT_TABLE_ROWS = 20
_FEWEST_REUSED = 10


def check(chapter: Chapter) -> Iterator[Problem]:
    """Seasons are loaded only once every row has a year, and strays are sought only once every season has loaded."""
    problems = [*_missing_inputs(chapter), *_missing_tag_numbers(chapter), *_missing_covariates(chapter)]
    problems += _years(chapter)
    if problems:
        yield from problems
        return
    seasons = []
    for stock, year in each_season(surveyed(chapter)):
        with collect(problems):
            seasons.append(_load(chapter, stock, year))
    yield from problems
    for season in seasons:
        yield from _missing_chops(season)
        yield from _impossible_summaries(season)
        yield from _given_twice(season)
        yield from _reused_tags(season)
        for survey in season.surveys.values():
            yield from survey.findings.notes()
    if not problems:
        yield from _unlisted_tag_codes(chapter)
        for name in _inputs_by_year(chapter):
            yield from _strays(chapter, seasons, name)


def _inputs_by_year(chapter: Chapter) -> list[str]:
    return [name for name, schema in SCHEMAS.items() if schema.has("year") and chapter.has(name)]


def _missing_inputs(chapter: Chapter) -> Iterator[Problem]:
    if all(chapter.table(name).empty for name in SOURCES):
        remedy = "Give 'encounters', 'capture_histories' or 'weekly_counts' under 'data:'."
        yield chapter.problem("There are no survey records.", remedy, "data")
    # A species none of whose tags were recovered has no rows in the file, and that is no fault.
    if chapter.has("weekly_counts") and "recoveries" not in chapter.params.data:
        remedy = "Add 'recoveries: FILE' under 'data:'."
        yield chapter.problem("The input 'recoveries' is missing.", remedy, "data")


def _missing_tag_numbers(chapter: Chapter) -> Iterator[Problem]:
    if chapter.has("capture_histories") or chapter.has("weekly_counts"):
        return
    # A heading that was not recognized blanks the tags of every species, so one tagged species clears the file.
    rows = chapter.inputs.whole("encounters")
    if len(rows) and rows[["tag", *RECAPTURE_TAGS]].isna().all(axis=None):
        remedy = "Name their column in the params file with 'columns: {tag: YOUR HEADING}'."
        yield Problem(rows[FILE].min(), "Has no tag numbers.", remedy)


def _missing_covariates(chapter: Chapter) -> Iterator[Problem]:
    settings, conditions = chapter.settings(CarcassSettings), chapter.table("conditions")
    for setting in ("capture_covariates", "survival_covariates"):
        for name in getattr(settings, setting):
            if conditions[name].isna().all():
                remedy = f"Give the input 'conditions' a '{name}' column."
                yield chapter.problem(f"There are no values of {name}.", remedy, "settings", setting)


def _years(chapter: Chapter) -> Iterator[Problem]:
    """Whether each row's season is known, and fits its date."""
    for name in _inputs_by_year(chapter):
        as_given = chapter.table(name, located=True)
        rows = with_years(as_given, chapter.settings(CarcassSettings))
        rows = rows.assign(year_stated=as_given["year"].notna())
        yield from _unknown_years(rows)
        if "date" in rows:
            yield from _partly_stated_years(rows)
            # A gauge runs all year, so its dates need not lie in a season.
            if name != "conditions":
                dated = rows[rows["date"].notna()]
                yield from _dates_out_of_season(dated)
                yield from _split_surveys(dated)


def _unknown_years(rows: pd.DataFrame) -> Iterator[Problem]:
    remedy = "Put the year in the file's name, or add 'values: {year: YEAR}' to the file in the params."
    if "date" in rows:
        remedy = f"Give it a date. {remedy}"
    unknown = rows[rows["year"].isna()]
    yield from row_problems(unknown.drop_duplicates(FILE), None, "Its year is not known.", remedy)


def _partly_stated_years(rows: pd.DataFrame) -> Iterator[Problem]:
    stated = rows["year_stated"]
    implied = rows[~stated & rows["year"].isin(rows.loc[stated, "year"])]
    remedy = "State the year for all of the season's files, or for none."
    yield from row_problems(implied.drop_duplicates(FILE), None, "Only its date puts it in {year}.", remedy)


def _dates_out_of_season(rows: pd.DataFrame) -> Iterator[Problem]:
    dates = rows.groupby(["river", "run", "year"], dropna=False)["date"]
    far = (rows["date"] - dates.transform("median")).abs() > _FARTHEST_FROM_MIDSEASON
    far |= ~rows["year"].between(dates.transform("min").dt.year, dates.transform("max").dt.year)
    message = "{date:%Y-%m-%d} is not in the season of {year}."
    remedy = "Correct the date, or the year that the file's name, sheet or 'year' column gives."
    yield from row_problems(rows[far.astype(bool)], "date", message, remedy)
    # A slip in the year of one date would otherwise make a season of its own.
    if len(rows) > _SHORT_TABLE_ROWS:
        lone = rows[~rows["year_stated"] & (dates.transform("size") == 1)]
        message = "{date:%Y-%m-%d} is the only record of the season of {year}."
        yield from row_problems(lone, "date", message, "Correct the date, or give the file a 'year' column.")


def _split_surveys(rows: pd.DataFrame) -> Iterator[Problem]:
    message = "{date:%Y-%m-%d} would begin a new season in the middle of a survey."
    remedy = "Set 'season_starts_month:' to a month with no surveys."
    for _, own in rows[~rows["year_stated"]].sort_values("date").groupby(["river", "run"], dropna=False):
        splits = (own["year"].diff() > 0) & (own["date"].diff() < _SHORTEST_OFF_SEASON)
        yield from row_problems(own[splits.fillna(value=False).astype(bool)], "date", message, remedy)


def _load(chapter: Chapter, stock: Stock, year: int) -> Season:
    """Impossible weekly totals make no histories, so they are refused first."""
    unloaded = Season(chapter, *stock.place, year, surveys={})
    if problems := list(_weekly_totals(unloaded)):
        raise InputError(*problems)
    return load_season(chapter, *stock.place, year)


def _weekly_totals(season: Season) -> Iterator[Problem]:
    weeks, recoveries = season.rows("weekly_counts").set_index("survey_week"), season.rows("recoveries")
    if weeks.empty:
        return
    limits.require_within(limits.PERIODS, len(weeks), "survey weeks in a season", weeks[FILE].iloc[0])
    overtagged = weeks[weeks["tagged_count"] > weeks["captured_count"]]
    message = "{tagged_count} tagged is more than the {captured_count} captured."
    remedy = "'Captured' counts every new carcass, tagged or not."
    yield from row_problems(overtagged, "tagged_count", message, remedy)
    recoveries = recoveries[recoveries["recovered_count"] > 0]
    yield from _recovery_weeks(recoveries, weeks)
    yield from _more_recoveries_than_tags(season, recoveries, weeks)


def _recovery_weeks(recoveries: pd.DataFrame, weeks: pd.DataFrame) -> Iterator[Problem]:
    for column in ("tag_week", "recovery_week"):
        unsurveyed = recoveries[~recoveries[column].isin(weeks.index)]
        message = f"Week {{{column}}} of {{year}} is not in the weekly counts."
        yield from row_problems(unsurveyed, column, message, "Correct it, or add it there.")
    too_early = recoveries[recoveries["recovery_week"] <= recoveries["tag_week"]]
    message = "Recovery week {recovery_week} is not after tag week {tag_week}."
    yield from row_problems(too_early, "recovery_week", message, _CHECK)


def _more_recoveries_than_tags(
    season: Season, recoveries: pd.DataFrame, weeks: pd.DataFrame
) -> Iterator[Problem]:
    rows = recoveries.assign(
        total=recoveries.groupby("tag_week")["recovered_count"].transform("sum"),
        tagged=recoveries["tag_week"].map(weeks["tagged_count"]),
    )
    # Of a tag week's rows, the largest is the likeliest slip.
    excess = rows[rows["total"] > rows["tagged"]].sort_values("recovered_count").groupby("tag_week").tail(1)
    message = "Tag week {tag_week} of {year} has more recoveries ({total}) than tags ({tagged:.0f})."
    yield from row_problems(excess, "recovered_count", message, _CHECK)
    recovered, tagged = rows["recovered_count"].sum() + season.unknown_week, weeks["tagged_count"].sum()
    if excess.empty and recovered > tagged:
        unplaced = season.rows("recoveries_unknown_tag_week")
        message = f"These make more recoveries ({recovered}) than tags ({tagged}) in {{year}}."
        yield from row_problems(unplaced, "recovered_count", message, _CHECK)


def _missing_chops(season: Season) -> Iterator[Problem]:
    if season.source == "capture_histories" and season.rows("chops").empty:
        first = season.rows("capture_histories").head(1)
        remedy = "Add the season's 'chops' file under 'data:', with zeros if there were none."
        yield from row_problems(first, None, "{year} has no chops.", remedy)


def _reused_tags(season: Season) -> Iterator[Problem]:
    """With so many repeats, recoveries would go to the wrong carcass."""
    repeats = sorted(season.survey.findings.get(DUPLICATE_TAG, []))
    if len(repeats) >= _FEWEST_REUSED and len(repeats) > season.tagged / 2:
        message = (
            f"This tag number is already in use, as are {len(repeats):,} of the "
            f"{len(repeats) + season.tagged:,} put out in {season.year}."
        )
        yield Problem(repeats[0][0], message, REUSED_TAGS_REMEDY, repeats[0][1], "tag")


def _impossible_summaries(season: Season) -> Iterator[Problem]:
    ages = season.rows("age_proportions")
    if len(ages) and abs(ages["proportion"].sum() - 1) > _ROUNDING:
        message = f"The age proportions of {{year}} add to {ages['proportion'].sum():.3f}, not 1."
        yield from row_problems(ages.head(1), "proportion", message, "Correct them, or add the missing age.")
    clips = season.rows("ad_clips")
    too_many = clips[clips["ad_clipped_count"] > season.captured]
    message = f"{{ad_clipped_count:g}} clipped is more than the {season.captured} carcasses captured."
    yield from row_problems(too_many, "ad_clipped_count", message, _CHECK)


def _given_twice(season: Season) -> Iterator[Problem]:
    """In a shared table, a row that holds for every stock can give the same thing as a stock's own row."""
    for name, schema in SCHEMAS.items():
        if schema.shared_by and schema.key:
            rows = season.rows(name)
            key = [column for column in schema.key if column not in schema.shared_by]
            message = (
                "Gives what an earlier row does, since a row with no river, run or species holds for all."
            )
            remedy = "Name the river, run or species of both rows, or delete one."
            yield from row_problems(rows[rows.duplicated(key)], None, message, remedy)


def _unlisted_tag_codes(chapter: Chapter) -> Iterator[Note]:
    if chapter.has("tag_codes"):
        rows = chapter.table("encounters", located=True).dropna(subset="cwt_code")
        unlisted = rows[~rows["cwt_code"].isin(chapter.table("tag_codes")["cwt_code"])]
        yield from row_notes(unlisted, None, "Tag code not in 'tag_codes'. Counted as unread.")


def _strays(chapter: Chapter, seasons: list[Season], name: str) -> Iterator[Problem]:
    """Rows that belong to no surveyed season."""
    if name == "conditions":
        return
    partner = _ESTIMATE_INPUTS.get(name)
    rows = with_years(chapter.table(name, located=True), chapter.settings(CarcassSettings))
    # A one-row file yields a record for each period.
    rows = rows.drop_duplicates([FILE, ROW])
    used = [season.rows(name) for season in seasons if not partner or partner in season.surveys]
    strays = pd.concat([rows, *used]).drop_duplicates([FILE, ROW], keep=False)
    if name in _ESTIMATE_INPUTS:
        where = f"The input '{partner}' has" if partner else "There is"
        message = f"{where} no season {{year}} for this river and run."
        yield from row_problems(strays, "year", message, "Correct the row, or add that season.")
    else:
        yield from row_notes(strays, None, "Passed over: that season was not surveyed.")
