"""What must hold between the cohort tables before the notebook runs."""

from collections.abc import Iterator

import pandas as pd

from reddbook.errors import Problem, nearest
from reddbook.inputs.schema import row_problems
from reddbook.inputs.text import fold
from reddbook.kinds.cohort.escapement import COUNTS, groupings
from reddbook.kinds.cohort.fishing import folded
from reddbook.kinds.cohort.recoveries import listed_problems
from reddbook.kinds.cohort.settings import CohortSettings
from reddbook.kinds.cohort.stock import Stock, load_stock
from reddbook.project import Chapter

_WITH_SITES = (*COUNTS.values(), "scales", "recoveries", "survey_tags", "expanded_at_sites")


def _missing_inputs(chapter: Chapter) -> Iterator[Problem]:
    from_tags = len(chapter.table("recoveries")) > 0
    needed = ["releases"] if from_tags else ["expanded_returns", "expanded_impacts"]
    if chapter.has("scales"):
        needed += ["river_escapement"] if from_tags else ["river_escapement", "expanded_at_sites"]
    remedy = "Supply 'releases' and 'recoveries', or else the expanded tables; scales also need 'river_escapement'."
    for name in needed:
        if chapter.table(name).empty:
            either = "" if from_tags or name == "river_escapement" else ", and neither has 'recoveries'"
            yield chapter.problem(f"The input '{name}' has no rows{either}.", remedy, "data")


def _sites(chapter: Chapter) -> Iterator[Problem]:
    settings = chapter.settings(CohortSettings)
    grouped = [site for _, sites in groupings(chapter) for site in sites]
    known = pd.concat([chapter.table(name)["site"].drop_duplicates() for name in _WITH_SITES]).dropna()
    for site in [*grouped, *settings.natural.share_only_sites, *settings.overrides.hatchery_fish_left_in]:
        if fold(site) not in set(folded(known)):
            remedy = f"{nearest(site, known)}Spell it as the files do."
            yield chapter.problem(f"No input has the site '{site}'.", remedy, "settings")
    for site in {site for site in grouped if [fold(each) for each in grouped].count(fold(site)) > 1}:
        yield chapter.problem(f"The site '{site}' is listed twice.", "Keep one.", "settings", "natural")
    for name in (*COUNTS.values(), "scales") if grouped else ():
        rows = chapter.table(name, True)
        message, remedy = (
            "Names no site, though other inputs do.",
            "Add a 'site' column, or 'values: {site: NAME}'.",
        )
        yield from row_problems(rows[rows["site"].isna()].head(1), None, message, remedy)
        strays = (
            rows[~folded(rows["site"]).isin(map(fold, grouped))].dropna(subset="site").drop_duplicates("site")
        )
        chapter.report.notices += row_problems(
            strays, None, "Rows of {site} passed over: it is in no tributary.", ""
        )


def _natural(chapter: Chapter, stock: Stock) -> Iterator[Problem]:
    if not stock.escapement or not stock.escapement.sampled_years():
        message = "No year has both a river count and aged scales of untagged fish from the same site."
        yield chapter.problem(
            message, "Check the years, sites and tag codes of the scales.", "data", "scales"
        )
        return
    grouped = {fold(site) for stratum in stock.escapement.strata for site in stratum.sites}
    if grouped and not grouped & set((stock.at_sites or stock.returns).cells["site"]):
        message = (
            "No tag was recovered at any site that has a count, so no hatchery fish would be subtracted."
        )
        remedy = (
            "List the sites' names in the recoveries with their other names, under 'natural: tributaries'."
        )
        yield chapter.problem(message, remedy, "data", "river_escapement")


def _overrides(chapter: Chapter, stock: Stock) -> Iterator[Problem]:
    overrides, sites, returns = (
        stock.settings.overrides,
        (stock.at_sites or stock.returns).cells,
        stock.returns.cells,
    )
    found = {
        "hatchery_origin_at_hatchery": sites["year"][sites["fate"] == "hatchery"],
        "river_harvest_female_share": returns["brood"][returns["fate"] == "river-harvest"],
    }
    for name, years in found.items():
        for year in sorted(set(getattr(overrides, name)) - set(years)):
            message = f"There are no such tags for {year}, so '{name}' has nothing to change."
            yield chapter.problem(message, "Correct the year, or remove it.", "settings", "overrides", name)


def _sexes(chapter: Chapter, stock: Stock) -> Iterator[Problem]:
    """With no sexed carcasses, each sex would silently be given the ages of both."""
    if not (stock.sexes and stock.tags):
        return
    grounds = stock.tags.returns[stock.tags.returns["fate"] == "spawning-ground"]
    sexed = grounds if stock.settings.hatchery_sexes == "as-recorded" else stock.tags.sexed
    if len(grounds) and (sexed["sex"] == "unknown").all():
        remedy = "Add their sex, or remove the input 'sex_ratios'."
        remedy += " Or set 'hatchery_sexes: run-ratio' to take it from the recoveries." * bool(
            len(stock.tags.sexed)
        )
        yield chapter.problem("No tag from the spawning grounds has a sex.", remedy, "data", "sex_ratios")


def _hatcheries(chapter: Chapter, stock: Stock) -> Iterator[Problem]:
    """A forgotten file of recoveries would lower survival, and pass its fish off as natural-origin."""
    if not stock.tags:
        return
    groups = stock.tags.releases
    groups = groups[groups["brood_year"].isin(stock.reported) & (groups["tagged"] > 0)]
    found = {*stock.ocean.cells["hatchery"], *stock.returns.cells["hatchery"]}
    yield from row_problems(
        groups[~groups["hatchery"].isin(found)].drop_duplicates("hatchery"),
        None,
        "No tag released by {hatchery} is among the recoveries.",
        "Add its file of recoveries, or leave its releases out with 'skip:'.",
    )


def check(chapter: Chapter) -> Iterator[Problem]:
    problems = list(_missing_inputs(chapter))
    at_sites = chapter.table("expanded_at_sites", True)
    problems += listed_problems(
        at_sites[at_sites["tagged"] > at_sites["mean"] * 1.001],
        "tagged",
        "{tagged:g} tagged fish are more than the {mean:g} of hatchery origin.",
        "The mean counts tagged and untagged fish together.",
    )
    if chapter.has("scales") and not problems:
        problems += _sites(chapter)
    yield from problems
    if not problems:
        stock = load_stock(chapter)
        yield from _overrides(chapter, stock)
        yield from _sexes(chapter, stock)
        yield from _hatcheries(chapter, stock)
        if chapter.has("scales"):
            yield from _natural(chapter, stock)
