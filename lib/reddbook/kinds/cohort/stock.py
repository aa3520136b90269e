"""Everything that a chapter's files say about one stock, ready to be drawn from."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from reddbook.errors import InputError
from reddbook.kinds.cohort import recoveries
from reddbook.kinds.cohort.escapement import SEXES, Escapement, load_escapement
from reddbook.kinds.cohort.fishing import Change, fish_per_tag, folded, load_sizes, with_regulations
from reddbook.kinds.cohort.ledger import Ledger
from reddbook.kinds.cohort.recoveries import Screening
from reddbook.kinds.cohort.schemas import ALL
from reddbook.kinds.cohort.settings import CohortSettings
from reddbook.methods.cohorts import Calendar
from reddbook.project import Chapter


@dataclass(frozen=True)
class Tags:
    """The recoveries behind a stock. `sexed` are the spawning-ground records that give age by sex."""

    releases: pd.DataFrame
    catch: pd.DataFrame
    returns: pd.DataFrame
    sexed: pd.DataFrame
    unmatched: pd.DataFrame
    sizes: pd.DataFrame
    screening: Screening


@dataclass(frozen=True)
class Stock:
    """`tags` is None for a stock given as expanded tables, and `escapement` for one with no scales.

    `broods` and `months` span the arrays; `reported` are the broods that the book shows. `released` is by
    brood and hatchery, `female_share` by run year, and `through` is the last run year to report.
    """

    settings: CohortSettings
    rng: Callable[..., np.random.Generator]
    broods: range
    reported: range
    months: range
    return_years: range
    through: int
    ocean: Ledger
    returns: Ledger
    at_sites: Ledger | None
    released: pd.Series
    tags: Tags | None
    escapement: Escapement | None
    female_share: pd.Series
    index: pd.DataFrame

    @property
    def calendar(self) -> Calendar:
        return self.settings.calendar.build()

    @property
    def hatcheries(self) -> list[str]:
        """Those that can be reconstructed apart, when there are several."""
        names = sorted(set(self.returns.cells["hatchery"]) & set(self.ocean.cells["hatchery"]) - {ALL})
        return [str(name) for name in names] if len(names) > 1 else []

    @cached_property
    def surveyed(self) -> list[int]:
        """The run years in which any tagged fish was found at a hatchery or a spawning ground."""
        cells = self.returns.cells
        found = (cells["fate"] != "river-harvest") & (self.returns.expected().fish["fish"][:, 0] > 0)
        return np.unique(cells["year"][found]).tolist()

    @cached_property
    def tagged_broods(self) -> list[int]:
        """The broods of which any tagged fish returned, and which so have impact rates."""
        found = self.returns.expected().fish["fish"][:, 0] > 0
        return np.unique(self.returns.cells["brood"][found]).tolist()

    @property
    def sexes(self) -> tuple[str, ...]:
        return SEXES if len(self.female_share) else ()

    def changed(self, change: Change) -> "Stock":
        """The stock under other assumptions about the fish that were released at sea."""
        assert self.tags
        weights = fish_per_tag(self.tags.catch, self.tags.sizes, self.settings, change)
        return replace(self, ocean=replace(self.ocean, weights=weights))


def span(years: tuple[int, int]) -> range:
    return range(years[0], years[1] + 1)


def _return_years(chapter: Chapter, returns: pd.DataFrame) -> range:
    years = returns.loc[returns["fate"] != "river-harvest", "year"]
    last = chapter.settings(CohortSettings).last_return_year
    if years.empty or (last and last < years.min()):
        message = "No tagged fish returned to a hatchery or a spawning ground."
        remedy = "Add those records, and check the settings 'fisheries' and 'last_return_year'."
        raise InputError(chapter.problem(message, remedy, "data"))
    return range(years.min(), (last or years.max()) + 1)


def _from_tags(chapter: Chapter) -> dict[str, Any]:
    settings = chapter.settings(CohortSettings)
    screening = Screening(settings.incomplete_recoveries == "carry-on")
    releases = recoveries.load_releases(chapter)
    matched, unmatched = recoveries.match(chapter, releases, screening)
    catch = with_regulations(chapter, recoveries.at_sea(matched, settings, screening), screening)
    returns = recoveries.in_river(matched, settings, screening)
    on_grounds = returns["fate"] == "spawning-ground"
    sexed = returns.loc[on_grounds & returns["sex"].isin(SEXES), ["year", "age", "sex"]]
    if chapter.has("survey_tags"):
        surveyed, names = recoveries.survey_tags(chapter), releases["hatchery"].unique()
        if len(names) > 1 and (strangers := surveyed[~surveyed["hatchery"].isin(names)]).size:
            remedy = f"Give it a 'hatchery' that is one of: {', '.join(names)}."
            message = "This tag is from none of the hatcheries in the releases."
            raise InputError(*recoveries.listed_problems(strangers, "hatchery", message, remedy))
        returns = screening.drop(returns, on_grounds, "Spawning-ground record replaced by the survey's own")
        surveyed = surveyed if len(names) > 1 else surveyed.assign(hatchery=names[0])
        returns = pd.concat([returns[surveyed.columns], surveyed], ignore_index=True)
    if screening.problems:
        raise InputError(*screening.problems)
    sizes = load_sizes(chapter, catch, screening)
    if screening.problems:
        raise InputError(*screening.problems)

    years = _return_years(chapter, returns)
    returns = screening.drop(
        returns, returns["year"] >= years.stop, "Belongs to a run after the last return year"
    )
    key = ["hatchery", "brood", "year", "age", "fate", "sex", "site"]
    weights = {"fish": returns["per_tag"].to_numpy(), "tagged": np.ones(len(returns))}
    return {
        "return_years": years,
        "ocean": Ledger.of_tags(catch, ["hatchery", "brood", "step"], fish_per_tag(catch, sizes, settings)),
        "returns": Ledger.of_tags(returns.assign(site=folded(returns["site"])), key, weights),
        "at_sites": None,
        # A release with no tags is invisible at sea, so it is no part of the survival rate either.
        "released": releases[releases["tagged"] > 0].groupby(["brood_year", "hatchery"])["released"].sum(),
        "tags": Tags(releases, catch, returns, sexed, unmatched, sizes, screening),
    }


def _expanded(chapter: Chapter, name: str, within: list[str]) -> pd.DataFrame:
    """`totaled` marks the rows for which the table also gives a total of all hatcheries."""
    rows = chapter.table(name).rename(columns={"brood_year": "brood"})
    whole = rows["hatchery"].isna() | (folded(rows["hatchery"]) == ALL)
    totaled = whole.groupby([rows[column] for column in within]).transform("any")
    return rows.assign(hatchery=rows["hatchery"].mask(whole, ALL), totaled=totaled.astype(bool))


def _from_tables(chapter: Chapter) -> dict[str, Any]:
    calendar = chapter.settings(CohortSettings).calendar.build()
    returns = _expanded(chapter, "expanded_returns", ["brood", "fate"])
    returns = returns.assign(year=returns["brood"] + returns["age"], sex="unknown")
    years = _return_years(chapter, returns[returns["mean"] > 0])
    impacts = _expanded(chapter, "expanded_impacts", ["brood"])
    impacts = impacts.assign(step=calendar.month(impacts["years_since_brood"], impacts["month"]))
    sites = chapter.table("expanded_at_sites")
    sites = sites.assign(site=folded(sites["site"]), sex="unknown")
    released = _expanded(chapter, "expanded_releases", ["brood"])
    released = released[(released["hatchery"] == ALL) | ~released["totaled"]]
    key = ["hatchery", "totaled", "brood"]
    returns = returns[returns["year"] < years.stop]
    return {
        "return_years": years,
        "ocean": Ledger.of_table(impacts, [*key, "step"], {"impacts": "mean"}),
        "returns": Ledger.of_table(returns, [*key, "year", "age", "fate", "sex"], {"fish": "mean"}),
        "at_sites": Ledger.of_table(
            sites, ["year", "age", "fate", "site", "sex"], {"fish": "mean", "tagged": "tagged"}
        ),
        "released": released.groupby(["brood", "hatchery"])["released"].sum(),
        "tags": None,
    }


def load_stock(chapter: Chapter, through: int | None = None) -> Stock:
    """From the recoveries where there are any, or else from the expanded tables.

    `through` leaves later broods and run years out of the report; it does not change an estimate.
    """
    settings = chapter.settings(CohortSettings)
    calendar = settings.calendar.build()
    parts = _from_tags(chapter) if len(chapter.table("recoveries")) else _from_tables(chapter)
    escapement = load_escapement(chapter)
    years, ocean, returns = parts["return_years"], parts["ocean"].cells, parts["returns"].cells
    through = min(through or years[-1], years[-1])

    # By default, every brood that has had the chance to return at two ages.
    tagged = parts["released"].index.get_level_values(0)
    earliest = max(returns["brood"].min(), tagged.min() if len(tagged) else 0)
    first, last = settings.broods or (earliest, returns["brood"].max())
    reported = range(first, min(last, through - calendar.youngest_age - 1, returns["brood"].max()) + 1)
    if not set(reported) & set(returns["brood"]):
        message = f"No brood from {first} to {last} had returned at two ages by {through}."
        raise InputError(chapter.problem(message, "Check 'broods', or add later recoveries.", "settings"))
    # Older broods share the sea and the river with the first one reported.
    low, high = first - len(calendar.ages) + 1, years[-1] - calendar.youngest_age + 1
    if escapement:
        low = min(low, escapement.years[0] - calendar.oldest_age)
        high = max(high, escapement.years[-1] - calendar.youngest_age)
    steps = ocean["step"][ocean["brood"] >= low]
    return Stock(
        settings=settings,
        rng=partial(chapter.rng, "cohort", chapter.river, chapter.run),
        broods=range(low, high + 1),
        reported=reported,
        months=range(max(calendar.months, steps.max(initial=0) + 1)),
        through=through,
        escapement=escapement,
        female_share=chapter.table("sex_ratios").set_index("year")["female_share"],
        index=chapter.table("abundance_index").set_index("year"),
        **parts,
    )
