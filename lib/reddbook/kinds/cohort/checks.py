"""What must hold between the cohort tables before the notebooks run."""

from collections.abc import Iterator

import pandas as pd

from reddbook.errors import Problem, nearest
from reddbook.inputs.schema import FILE, row_notes, row_problems
from reddbook.inputs.text import fold
from reddbook.kinds.cohort.escapement import COUNTS, groupings
from reddbook.kinds.cohort.fishing import folded
from reddbook.kinds.cohort.loading import load_stock
from reddbook.kinds.cohort.settings import CohortSettings
from reddbook.kinds.cohort.stock_data import StockData
from reddbook.project import Chapter

_IN_STRATA = (*COUNTS.values(), "scales")
_WITH_SITES = (*_IN_STRATA, "survey_tags", "expanded_at_sites")

_DRAWS_ALWAYS_ALLOWED = 10_000
_MOST_BYTES = 2_000_000_000
_MONTHLY_ARRAYS = 20  # about how many arrays of `[brood, month, draw]` a reconstruction holds at once


def _missing_inputs(chapter: Chapter) -> Iterator[Problem]:
    from_tags = chapter.has("recoveries") and not chapter.inputs.whole("recoveries").empty
    needed = ["releases"] if from_tags else ["expanded_returns", "expanded_impacts"]
    if chapter.has("scales"):
        needed += ["river_escapement"] if from_tags else ["river_escapement", "expanded_at_sites"]
    remedy = "Supply 'releases' and 'recoveries', or else the expanded tables; scales also need 'river_escapement'."
    for name in needed:
        if chapter.table(name).empty:
            either = "" if from_tags or name == "river_escapement" else ", and neither has 'recoveries'"
            yield chapter.problem(f"The input '{name}' has no rows{either}.", remedy, "data")


def _more_tagged_than_all(chapter: Chapter) -> Iterator[Problem]:
    rows = chapter.table("expanded_at_sites", located=True)
    yield from row_problems(
        rows[rows["tagged"] > rows["mean"] * 1.001],
        "tagged",
        "{tagged:g} tagged fish are more than the {mean:g} of hatchery origin.",
        "The mean counts tagged and untagged fish together.",
    )


def _grouped_sites(chapter: Chapter) -> list[str]:
    return [site for _, sites in groupings(chapter) for site in sites]


def _sites_in_settings(chapter: Chapter) -> Iterator[Problem]:
    settings, grouped = chapter.settings(CohortSettings), _grouped_sites(chapter)
    # The recoveries are offered to every species, and are too long to go through `table` for one column.
    tables = [chapter.inputs.whole("recoveries"), *map(chapter.table, _WITH_SITES)]
    known = pd.concat([rows["site"].drop_duplicates() for rows in tables]).dropna()
    for site in [*grouped, *settings.natural.share_only_sites, *settings.overrides.hatchery_fish_left_in]:
        if fold(site) not in set(folded(known)):
            remedy = f"{nearest(site, known)}Spell it as the files do."
            yield chapter.problem(f"No input has the site '{site}'.", remedy, "settings")
    spellings = [fold(site) for site in grouped]
    for site in dict.fromkeys(grouped):
        if spellings.count(fold(site)) > 1:
            yield chapter.problem(f"The site '{site}' is listed twice.", "Keep one.", "settings", "natural")


def _rows_with_no_site(chapter: Chapter) -> Iterator[Problem]:
    if not _grouped_sites(chapter):
        return
    for name in _IN_STRATA:
        rows = chapter.table(name, located=True)
        # Such a file lacks the whole column, so its first row speaks for all.
        yield from row_problems(
            rows[rows["site"].isna()].drop_duplicates(FILE),
            None,
            "Names no site, though other inputs do.",
            "Add a 'site' column, or 'values: {site: NAME}'.",
        )


def _sites_in_no_tributary(chapter: Chapter) -> Iterator[Problem]:
    if not (grouped := [fold(site) for site in _grouped_sites(chapter)]):
        return
    for name in _IN_STRATA:
        rows = chapter.table(name, located=True).dropna(subset="site").drop_duplicates("site")
        strays = rows[~folded(rows["site"]).isin(grouped)]
        yield from row_notes(strays, None, "Rows of {site} passed over: it is in no tributary.")


def _natural(chapter: Chapter, stock: StockData) -> Iterator[Problem]:
    if not stock.escapement or not stock.escapement.sampled_years():
        message = "No year has both a river count and aged scales of untagged fish from the same site."
        remedy = "Check the years, sites and tag codes of the scales."
        yield chapter.problem(message, remedy, "data", "scales")
        return
    grouped = {fold(site) for site in _grouped_sites(chapter)}
    if grouped and not grouped & set(stock.in_counts.cells["site"]):
        yield chapter.problem(
            "No tag was recovered at any site that has a count, so no hatchery fish would be subtracted.",
            "List the sites' names in the recoveries with their other names, under 'natural: tributaries'.",
            "data",
            "river_escapement",
        )


def _overrides(chapter: Chapter, stock: StockData) -> Iterator[Problem]:
    sites, returns = stock.in_counts.cells, stock.returns.cells
    found = {
        "hatchery_origin_at_hatchery": sites["year"][sites["fate"] == "hatchery"],
        "river_harvest_female_share": returns["brood"][returns["fate"] == "river-harvest"],
    }
    for name, years in found.items():
        for year in sorted(set(getattr(stock.settings.overrides, name)) - set(years)):
            message = f"There are no such tags for {year}, so '{name}' has nothing to change."
            yield chapter.problem(message, "Correct the year, or remove it.", "settings", "overrides", name)


def _sexes(chapter: Chapter, stock: StockData) -> Iterator[Problem]:
    """With no sexed carcasses, each sex would silently be given the ages of both."""
    if not (stock.sexes and stock.tags):
        return
    grounds = stock.tags.returns[stock.tags.returns["fate"] == "spawning-ground"]
    sexed = grounds if stock.settings.hatchery_sexes == "as-recorded" else stock.tags.sexed
    if len(grounds) and (sexed["sex"] == "unknown").all():
        remedy = "Add their sex, or remove the input 'sex_ratios'."
        if len(stock.tags.sexed):
            remedy += " Or set 'hatchery_sexes: run-ratio' to take it from the recoveries."
        yield chapter.problem("No tag from the spawning grounds has a sex.", remedy, "data", "sex_ratios")


def _hatcheries(stock: StockData) -> Iterator[Problem]:
    """A forgotten file of recoveries would lower survival, and pass its fish off as natural-origin."""
    if not stock.tags:
        return
    groups = stock.reported_releases
    found = {*stock.ocean.cells["hatchery"], *stock.returns.cells["hatchery"]}
    yield from row_problems(
        groups[(groups["tagged"] > 0) & ~groups["hatchery"].isin(found)].drop_duplicates("hatchery"),
        None,
        "No tag released by {hatchery} is among the recoveries.",
        "Add its file of recoveries, or leave its releases out with 'skip:'.",
    )


def _memory(chapter: Chapter, stock: StockData) -> Iterator[Problem]:
    """Every month of every brood is held for each draw, and so is every cell of the tallies."""
    tallies = filter(None, (stock.ocean, stock.returns, stock.at_sites))
    numbers = _MONTHLY_ARRAYS * len(stock.broods) * len(stock.months) + sum(tally.size for tally in tallies)
    bytes_per_draw, draws = 8 * numbers, stock.settings.draws
    most = max(_MOST_BYTES // bytes_per_draw, _DRAWS_ALWAYS_ALLOWED)
    if draws > most:
        message = f"{draws:,} draws of these broods would need about {draws * bytes_per_draw / 1e9:.1f} GB of memory."
        yield chapter.problem(message, f"Set 'draws' to {most} or fewer.", "settings", "draws")


def check(chapter: Chapter) -> Iterator[Problem]:
    problems = [*_missing_inputs(chapter), *_more_tagged_than_all(chapter)]
    if chapter.has("scales") and not problems:
        problems = [*_sites_in_settings(chapter), *_rows_with_no_site(chapter)]
        yield from _sites_in_no_tributary(chapter)
    yield from problems
    if problems:
        return
    stock = load_stock(chapter)
    yield from _overrides(chapter, stock)
    yield from _sexes(chapter, stock)
    yield from _hatcheries(stock)
    yield from _memory(chapter, stock)
    if chapter.has("scales"):
        yield from _natural(chapter, stock)
