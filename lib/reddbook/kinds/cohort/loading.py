"""From a chapter's tables to the data of its stock."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from reddbook.errors import InputError
from reddbook.inputs.schema import row_problems
from reddbook.kinds.cohort import recoveries, releases
from reddbook.kinds.cohort.escapement import SEXES, Escapement, load_escapement
from reddbook.kinds.cohort.fishing import fish_per_tag, folded, load_sizes, with_regulations
from reddbook.kinds.cohort.schemas import ALL
from reddbook.kinds.cohort.screening import Screening
from reddbook.kinds.cohort.settings import CohortSettings
from reddbook.kinds.cohort.stock_data import StockData, Tags
from reddbook.kinds.cohort.tally import Tally
from reddbook.methods.cohorts import Calendar
from reddbook.project import Chapter


@dataclass(frozen=True)
class _HatcheryFish:
    """What recoveries and expanded tables both give. `StockData` describes the fields."""

    return_years: range
    ocean: Tally
    returns: Tally
    released: pd.Series
    at_sites: Tally | None = None
    tags: Tags | None = None


def _return_years(chapter: Chapter, returns: pd.DataFrame) -> range:
    years = returns.loc[returns["fate"] != "river-harvest", "year"]
    last = chapter.settings(CohortSettings).last_return_year
    if years.empty or (last and last < years.min()):
        message = "No tagged fish returned to a hatchery or a spawning ground."
        remedy = "Add those records, and check the settings 'fisheries' and 'last_return_year'."
        raise InputError(chapter.problem(message, remedy, "data"))
    return range(years.min(), (last or years.max()) + 1)


def _with_survey_tags(
    chapter: Chapter, returns: pd.DataFrame, groups: pd.DataFrame, screening: Screening
) -> pd.DataFrame:
    """The freshwater recoveries, with the survey's own tags in place of those from the spawning grounds."""
    surveyed, hatcheries = recoveries.survey_tags(chapter), groups["hatchery"].unique()
    if len(hatcheries) == 1:
        surveyed = surveyed.assign(hatchery=hatcheries[0])
    if problems := row_problems(
        surveyed[~surveyed["hatchery"].isin(hatcheries)],
        "hatchery",
        "This tag is from none of the hatcheries in the releases.",
        f"Give it a 'hatchery' that is one of: {', '.join(hatcheries)}.",
    ):
        raise InputError(*problems)
    on_grounds = returns["fate"] == "spawning-ground"
    returns = screening.drop(returns, on_grounds, recoveries.REPLACED, asked=True)
    return pd.concat([returns[[*surveyed.columns, "tag_code", "recorded_mark"]], surveyed], ignore_index=True)


def _from_tags(chapter: Chapter, recovered: pd.DataFrame) -> _HatcheryFish:
    settings = chapter.settings(CohortSettings)
    screening = Screening(
        carry_on=settings.incomplete_recoveries == "carry-on", lenient=settings.lenient_fisheries
    )
    every_group = releases.load_groups(chapter)
    groups = releases.used(every_group)
    matched, unmatched = recoveries.match(chapter, recovered, every_group, screening)
    catch = with_regulations(chapter, recoveries.at_sea(matched, settings, screening), screening)
    returns = recoveries.in_river(matched, settings, screening)
    sexed = returns.loc[
        (returns["fate"] == "spawning-ground") & returns["sex"].isin(SEXES), ["year", "age", "sex"]
    ]
    if chapter.has("survey_tags"):
        returns = _with_survey_tags(chapter, returns, groups, screening)
    screening.stop_at_problems()
    sizes = load_sizes(chapter, catch, screening)
    screening.stop_at_problems()

    years = _return_years(chapter, returns)
    too_late = returns["year"] >= years.stop
    returns = screening.drop(
        returns,
        too_late,
        recoveries.TOO_LATE,
        asked="last_return_year" in settings.model_fields_set,
    )
    key = ["hatchery", "brood", "year", "age", "fate", "sex", "site"]
    weights = {"fish": returns["per_tag"].to_numpy(), "tagged": np.ones(len(returns))}
    return _HatcheryFish(
        return_years=years,
        ocean=Tally.of_tags(catch, ["hatchery", "brood", "step"], fish_per_tag(catch, sizes, settings)),
        returns=Tally.of_tags(returns.assign(site=folded(returns["site"])), key, weights),
        # A release with no tags is invisible at sea, so it is no part of the survival rate either.
        released=groups[groups["tagged"] > 0].groupby(["brood_year", "hatchery"])["released"].sum(),
        tags=Tags(
            releases=groups,
            releases_left_out=every_group.drop(groups.index),
            recovered=recovered,
            catch=catch,
            returns=returns,
            sexed=sexed,
            unmatched=unmatched,
            sizes=sizes,
            screening=screening,
        ),
    )


def _expanded(chapter: Chapter, name: str, within: list[str]) -> pd.DataFrame:
    """`totaled` marks the rows for which the table also gives a total of all hatcheries."""
    rows = chapter.table(name).rename(columns={"brood_year": "brood"})
    whole = rows["hatchery"].isna() | (folded(rows["hatchery"]) == ALL)
    totaled = whole.groupby([rows[column] for column in within]).transform("any")
    return rows.assign(hatchery=rows["hatchery"].mask(whole, ALL), totaled=totaled.astype(bool))


def _from_tables(chapter: Chapter) -> _HatcheryFish:
    calendar = chapter.settings(CohortSettings).calendar.build()
    returns = _expanded(chapter, "expanded_returns", ["brood", "fate"])
    returns = returns.assign(year=returns["brood"] + returns["age"], sex="unknown")
    years = _return_years(chapter, returns[returns["mean"] > 0])
    returns = returns[returns["year"] < years.stop]
    impacts = _expanded(chapter, "expanded_impacts", ["brood"])
    impacts = impacts.assign(step=calendar.month(impacts["years_since_brood"], impacts["month"]))
    sites = chapter.table("expanded_at_sites")
    sites = sites.assign(site=folded(sites["site"]), sex="unknown")
    released = _expanded(chapter, "expanded_releases", ["brood"])
    released = released[(released["hatchery"] == ALL) | ~released["totaled"]]
    key = ["hatchery", "totaled", "brood"]
    return _HatcheryFish(
        return_years=years,
        ocean=Tally.of_table(impacts, [*key, "step"], {"impacts": "mean"}),
        returns=Tally.of_table(returns, [*key, "year", "age", "fate", "sex"], {"fish": "mean"}),
        released=released.groupby(["brood", "hatchery"])["released"].sum(),
        at_sites=Tally.of_table(
            sites, ["year", "age", "fate", "site", "sex"], {"fish": "mean", "tagged": "tagged"}
        ),
    )


def _reported_broods(chapter: Chapter, fish: _HatcheryFish, through: int) -> range:
    """By default, every brood that has had the chance to return at two ages."""
    settings = chapter.settings(CohortSettings)
    returned, released = fish.returns.cells["brood"], fish.released.index.get_level_values(0)
    earliest = max(returned.min(), released.min()) if len(released) else returned.min()
    first, last = settings.broods or (earliest, returned.max())
    reported = range(first, min(last, through - settings.calendar.youngest_age - 1, returned.max()) + 1)
    if not set(reported) & set(returned):
        message = f"No brood from {first} to {last} had returned at two ages by {through}."
        raise InputError(chapter.problem(message, "Check 'broods', or add later recoveries.", "settings"))
    return reported


def _rebuilt_broods(
    calendar: Calendar, reported: range, return_years: range, escapement: Escapement | None
) -> range:
    """Older and younger broods share the sea and the river with those that are reported."""
    first, last = reported[0] - len(calendar.ages) + 1, return_years[-1] - calendar.youngest_age + 1
    if escapement:
        first = min(first, escapement.years[0] - calendar.oldest_age)
        last = max(last, escapement.years[-1] - calendar.youngest_age)
    return range(first, last + 1)


def load_stock(chapter: Chapter, through: int | None = None) -> StockData:
    """From the recoveries where there are any, or else from the expanded tables.

    `through` leaves later broods and run years out of the report; it does not change an estimate.
    """
    settings = chapter.settings(CohortSettings)
    calendar = settings.calendar.build()
    recovered = chapter.table("recoveries", located=True)
    fish = _from_tags(chapter, recovered) if len(recovered) else _from_tables(chapter)
    escapement = load_escapement(chapter)
    last_run = fish.return_years[-1]
    through = min(through or last_run, last_run)
    reported = _reported_broods(chapter, fish, through)
    broods = _rebuilt_broods(calendar, reported, fish.return_years, escapement)
    months_caught = fish.ocean.cells["step"][fish.ocean.cells["brood"] >= broods.start]
    return StockData(
        settings=settings,
        rng=partial(chapter.rng, "cohort", chapter.river, chapter.run),
        broods=broods,
        reported=reported,
        months=range(max(calendar.months, months_caught.max(initial=0) + 1)),
        return_years=fish.return_years,
        through=through,
        ocean=fish.ocean,
        returns=fish.returns,
        at_sites=fish.at_sites,
        released=fish.released,
        tags=fish.tags,
        escapement=escapement,
        female_share=chapter.table("sex_ratios").set_index("year")["female_share"],
        index=chapter.table("abundance_index").set_index("year"),
    )
