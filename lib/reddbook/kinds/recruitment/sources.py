"""What each source says of a stock's escapement: another chapter, the chapter's tables, and GrandTab."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reddbook.inputs.species import is_recognized, species_key
from reddbook.kinds.recruitment import returns
from reddbook.kinds.recruitment.settings import RecruitmentSettings
from reddbook.kinds.recruitment.stocks import stock_table
from reddbook.methods.estimate import Sampled, lognormal_draws
from reddbook.project import Chapter, Stock, links
from reddbook.project.stock import each_season


@dataclass(frozen=True)
class Count:
    fish: Sampled
    source: str
    preliminary: bool = False
    marked_by: str = "GrandTab"  # what says that it is preliminary


def is_chinook(species: str) -> bool:
    """Also where the name includes the run, as "Fall Chinook" does."""
    return "chinook" in species_key(species)


def takes_grandtab(chapter: Chapter) -> bool:
    """GrandTab holds Chinook only. A code such as CS passes for Chinook where the data have no other species."""
    if not chapter.has("grandtab"):
        return False
    if chapter.species is None or is_chinook(chapter.species):
        return True
    is_declared = chapter.params.species or chapter.report.params.species
    return not (is_declared or is_recognized(chapter.species) or len(chapter.by_species()) > 1)


def source_chapters(chapter: Chapter) -> list[Chapter]:
    """Those that may estimate escapement, the preferred one first."""
    settings = chapter.settings(RecruitmentSettings)
    return [chapter.upstream(id) for id in (settings.escapement_from, settings.ages_from) if id]


def riverless_years(source: Chapter, stock: Stock) -> set[int]:
    """The seasons of the source, or of one that it builds on, that name no river and so answer for any."""
    years = {year for its, year in each_season(links.seasons(source, *stock.place)) if its.river is None}
    return years.union(*(riverless_years(source.upstream(id), stock) for _, id in source.sources()))


def _from_chapters(
    sources: list[Chapter], stock: Stock, year: int, fetched: Mapping[tuple[str, int], Sampled]
) -> Count | None:
    for source in sources:
        if fish := fetched.get((source.id, year)) or links.escapement(source, *stock.place, year):
            return Count(fish, f"chapter '{source.id}'")
    return None


def _from_table(chapter: Chapter, stock: Stock) -> Iterator[tuple[int, Count]]:
    count = chapter.settings(RecruitmentSettings).draws
    for row in stock_table(chapter, "escapement", stock).dropna(subset="escapement_fish").itertuples():
        draws = np.empty(0)
        if row.standard_error > 0 and row.escapement_fish > 0:
            rng = chapter.rng("recruitment-escapement", *stock.place, row.year)
            draws = lognormal_draws(row.escapement_fish, row.standard_error**2, count, rng)
        fish, is_marked = (
            Sampled(row.escapement_fish, draws),
            bool(pd.notna(row.is_preliminary) and row.is_preliminary),
        )
        yield row.year, Count(fish, "the escapement table", is_marked, "The escapement table")


def _from_returns(chapter: Chapter, stock: Stock) -> Iterator[tuple[int, Count]]:
    for year, fish in returns.totals(chapter, stock).items():
        yield year, Count(Sampled(fish, np.empty(0)), "the table of returns")


def _from_grandtab(chapter: Chapter, stock: Stock) -> Iterator[tuple[int, Count]]:
    if takes_grandtab(chapter):
        rows = stock_table(chapter, "grandtab", stock).query("area == 'in-river'")
        for year, parts in rows.groupby("year"):
            fish = Sampled(float(parts["escapement"].sum()), np.empty(0))
            yield year, Count(fish, "GrandTab", preliminary=bool((parts["status"] == "preliminary").any()))


def reported_counts(
    chapter: Chapter,
    stock: Stock,
    sources: list[Chapter],
    years: Iterable[int],
    fetched: Mapping[tuple[str, int], Sampled],
) -> dict[int, list[Count]]:
    """By year, the preferred count first: every year of the tables, and those of `years` that `sources` estimate.

    `fetched` has estimates already in hand, by chapter id and year, since a survey's bootstrap is slow to repeat.
    """
    found = {year: [count] for year in years if (count := _from_chapters(sources, stock, year, fetched))}
    for source in (_from_table, _from_returns, _from_grandtab):
        for year, count in source(chapter, stock):
            found.setdefault(year, []).append(count)
    return found
