"""One escapement for each year: screened, and filled from a neighbor where it fails or is missing."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.kinds.recruitment.settings import Fill, RecruitmentSettings
from reddbook.kinds.recruitment.sources import (
    Count,
    reported_counts,
    riverless_years,
    source_chapters,
    takes_grandtab,
)
from reddbook.kinds.recruitment.stocks import gap, stock_table
from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import NoEstimateError, Sampled
from reddbook.methods.infill import predict_count
from reddbook.methods.regression import Line
from reddbook.project import Chapter, Stock, links
from reddbook.words import period


@dataclass(frozen=True)
class Filled:
    """A year predicted from `neighbor` by a line fitted to `years`."""

    neighbor: str
    years: list[int]
    line: Line


@dataclass(frozen=True)
class Escapements:
    """`used` has every year of the series. `reported` has what each source gave, the preferred one first."""

    used: dict[int, Count]
    reported: dict[int, list[Count]]
    screen: pd.DataFrame
    filled: dict[int, Filled]

    def draws(self, count: int) -> Floats:
        """By draw and year."""
        yearly = [used.fish for used in self.used.values()]
        return np.stack([links.take_draws(fish.value, fish.draws, count) for fish in yearly], axis=1)

    def method(self, year: int) -> str:
        """As results.csv names it."""
        return "regression" if year in self.filled else "reported"


def screen(chapter: Chapter, stock: Stock) -> pd.DataFrame:
    """By year: `surveys`, `recovered`, `passes`, and `why` a failing year is accepted. A blank fails."""
    settings = chapter.settings(RecruitmentSettings)
    rows = stock_table(chapter, "survey_effort", stock).set_index("year").sort_index()
    surveys, recovered = rows["surveys_count"].astype(float), rows["tags_recovered_fraction"]
    passes = (surveys.fillna(0) >= settings.minimum_surveys) & (
        recovered.fillna(0) >= settings.minimum_recovery_rate
    )
    reasons = {year: rule.why for rule in settings.accept if stock.is_in(rule.river) for year in rule.years}
    why = [None if passes[year] else reasons.get(year) for year in rows.index]
    frame = pd.DataFrame({"surveys": surveys, "recovered": recovered, "passes": passes, "why": why})
    return frame.assign(rejected=~passes & frame["why"].isna())


def _passed(reported: dict[int, list[Count]], screened: pd.DataFrame) -> dict[int, Count]:
    rejected = screened.index[screened["rejected"]]
    return {year: counts[0] for year, counts in reported.items() if year not in rejected}


def _neighbor_counts(chapter: Chapter, neighbor: Stock, years: list[int]) -> dict[int, Count]:
    sources = source_chapters(chapter)
    if not (chapter.river and neighbor.is_in(chapter.river)):
        # A survey that names no river is of the river being filled, which must not predict itself.
        sources = [source for source in sources if not riverless_years(source, neighbor)]
    return _passed(reported_counts(chapter, neighbor, sources, years, fetched={}), screen(chapter, neighbor))


def _fill(
    chapter: Chapter, stock: Stock, rule: Fill, own: dict[int, Count], years: list[int]
) -> dict[int, tuple[Count, Filled]]:
    settings = chapter.settings(RecruitmentSettings)
    theirs = _neighbor_counts(chapter, chapter.stock_of(rule.neighbor, stock.run), [*own, *years])
    shared = sorted(year for year in own.keys() & theirs if rule.first_year <= year <= rule.last_year)
    x, y = ([counts[year].fish.value for year in shared] for counts in (theirs, own))
    filled = {}
    for year in years:
        rng = chapter.rng("recruitment-fill", *stock.place, year)
        try:
            if year not in theirs:
                raise NoEstimateError("it has no escapement for that year that passes the screen")
            line, fish = predict_count(x, y, theirs[year].fish.value, settings.draws, rng)
        except NoEstimateError as error:
            message = f"{year} of {stock.name} cannot be filled from '{rule.neighbor}': {error}."
            remedy = "Check the neighbor's name, or choose another neighbor or other years."
            at = ("settings", "fill", settings.fill.index(rule))
            raise InputError(chapter.problem(message, remedy, *at)) from None
        count = replace(theirs[year], fish=fish, source="regression")
        filled[year] = count, Filled(rule.neighbor, shared, line)
    return filled


def _unfilled(
    chapter: Chapter, stock: Stock, lacking: list[int], screened: pd.DataFrame
) -> Iterator[Problem]:
    fill = "predict it from a neighboring river with 'fill:', or start later with 'first_year:'."
    if rejected := [year for year in lacking if screened["rejected"].get(year, False)]:
        settings = chapter.settings(RecruitmentSettings)
        message = (
            f"The survey of {stock.name} fails the screen in {period(rejected)}: it needs "
            f"{settings.minimum_surveys} surveys and {100 * settings.minimum_recovery_rate:g}% of tags recovered."
        )
        remedy = f"Keep the year with 'accept:', {fill}"
        yield gap(chapter, "survey_effort", stock, rejected[0], message, remedy)
    if absent := [year for year in lacking if year not in rejected]:
        name = "grandtab" if takes_grandtab(chapter) and not chapter.has("escapement") else "escapement"
        message = (
            f"There is a gap in the years: {stock.name} has no in-river escapement for {period(absent)}."
        )
        yield gap(chapter, name, stock, absent[0], message, f"Add the year, {fill}")


def load_escapements(
    chapter: Chapter, stock: Stock, years: range, fetched: Mapping[tuple[str, int], Sampled]
) -> Escapements:
    """Raises InputError for a year that is missing or rejected and cannot be filled.

    `fetched` is as `reported_counts` takes it.
    """
    # One year more, so that the book can say when the newest season is waiting for its ages.
    reported = reported_counts(chapter, stock, source_chapters(chapter), [*years, years.stop], fetched)
    screened = screen(chapter, stock)
    counts = _passed(reported, screened)
    filled = {}
    if lacking := [year for year in years if year not in counts]:
        rules = [rule for rule in chapter.settings(RecruitmentSettings).fill if stock.is_in(rule.river)]
        if not rules:
            raise InputError(*_unfilled(chapter, stock, lacking, screened))
        for year, (count, how) in _fill(chapter, stock, rules[0], counts, lacking).items():
            counts[year], filled[year] = count, how
    return Escapements(
        used={year: counts[year] for year in years}, reported=reported, screen=screened, filled=filled
    )
