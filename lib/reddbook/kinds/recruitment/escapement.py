"""One escapement for each year: gathered from its sources, screened, and filled from a neighbor."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.exhibits import period
from reddbook.kinds import ages
from reddbook.kinds.recruitment.settings import Fill, RecruitmentSettings
from reddbook.kinds.recruitment.stocks import Stock, gap, rows_of, usable_draws
from reddbook.methods.arrays import Floats
from reddbook.methods.estimate import NoEstimateError, Sampled, lognormal_draws
from reddbook.methods.infill import predict_count
from reddbook.methods.regression import Line
from reddbook.project import Chapter


@dataclass(frozen=True)
class Count:
    fish: Sampled
    source: str
    preliminary: bool = False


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
        return np.stack([usable_draws(c.fish.value, c.fish.draws, count) for c in self.used.values()], axis=1)


def screen(chapter: Chapter, stock: Stock) -> pd.DataFrame:
    """By year: `surveys`, `recovered`, `passes`, and `why` a failing year is accepted. A blank fails."""
    settings = chapter.settings(RecruitmentSettings)
    rows = rows_of(chapter, "survey_effort", stock).set_index("year").sort_index()
    surveys, recovered = rows["surveys_count"].astype(float), rows["tags_recovered_fraction"]
    passes = (surveys.fillna(0) >= settings.minimum_surveys) & (
        recovered.fillna(0) >= settings.minimum_recovery_rate
    )
    reasons = {year: rule.why for rule in settings.accept if stock.is_in(rule.river) for year in rule.years}
    why = [None if passes[year] else reasons.get(year) for year in rows.index]
    frame = pd.DataFrame({"surveys": surveys, "recovered": recovered, "passes": passes, "why": why})
    return frame.assign(rejected=~passes & frame["why"].isna())


def _upstream(chapter: Chapter, stock: Stock, year: int, drawn: Sampled | None) -> Count | None:
    settings = chapter.settings(RecruitmentSettings)
    if settings.escapement_from:
        survey = chapter.upstream(settings.escapement_from)
        if survey.kind.escapement and (fish := survey.kind.escapement(survey, *stock, year)):
            return Count(fish, f"chapter '{survey.id}'")
    if settings.ages_from and (
        fish := drawn or ages.load_escapement(chapter.upstream(settings.ages_from), *stock, year)
    ):
        return Count(fish, f"chapter '{settings.ages_from}'")
    return None


def _reported(
    chapter: Chapter, stock: Stock, years: Iterable[int], drawn: Mapping[int, Sampled]
) -> dict[int, list[Count]]:
    """Every year of the tables, and those of `years` that another chapter estimates."""
    count = chapter.settings(RecruitmentSettings).draws
    found = {year: [its] for year in years if (its := _upstream(chapter, stock, year, drawn.get(year)))}
    for row in rows_of(chapter, "escapement", stock).dropna(subset="escapement_fish").itertuples():
        draws = np.empty(0)
        if row.standard_error > 0 and row.escapement_fish > 0:
            rng = chapter.rng("recruitment-escapement", *stock, row.year)
            draws = lognormal_draws(row.escapement_fish, row.standard_error**2, count, rng)
        found.setdefault(row.year, []).append(
            Count(Sampled(row.escapement_fish, draws), "the escapement table")
        )
    for row in rows_of(chapter, "grandtab", stock).query("area == 'in-river'").itertuples():
        fish = Sampled(float(row.escapement), np.empty(0))
        found.setdefault(row.year, []).append(Count(fish, "GrandTab", row.status == "preliminary"))
    return found


def _passed(reported: dict[int, list[Count]], screened: pd.DataFrame) -> dict[int, Count]:
    rejected = screened.index[screened["rejected"]]
    return {year: counts[0] for year, counts in reported.items() if year not in rejected}


def _fill(
    chapter: Chapter, stock: Stock, rule: Fill, own: dict[int, Count], years: list[int]
) -> dict[int, tuple[Count, Filled]]:
    settings = chapter.settings(RecruitmentSettings)
    neighbor = Stock(rule.neighbor, stock.run)
    theirs = _passed(_reported(chapter, neighbor, [*own, *years], {}), screen(chapter, neighbor))
    shared = sorted(year for year in own.keys() & theirs if rule.first_year <= year <= rule.last_year)
    x, y = ([counts[year].fish.value for year in shared] for counts in (theirs, own))
    filled = {}
    for year in years:
        rng = chapter.rng("recruitment-fill", *stock, year)
        try:
            if year not in theirs:
                raise NoEstimateError("it has no escapement for that year that passes the screen")
            line, fish = predict_count(x, y, theirs[year].fish.value, settings.draws, rng)
        except NoEstimateError as error:
            message = f"{year} of {stock.name} cannot be filled from '{rule.neighbor}': {error}."
            remedy = "Check the neighbor's name, or choose another neighbor or other years."
            at = ("settings", "fill", settings.fill.index(rule))
            raise InputError(chapter.problem(message, remedy, *at)) from None
        count = Count(fish, "regression", theirs[year].preliminary)
        filled[year] = count, Filled(rule.neighbor, shared, line)
    return filled


def _unfilled(chapter: Chapter, stock: Stock, lacking: list[int], screened: pd.DataFrame) -> list[Problem]:
    fill = "predict it from a neighboring river with 'fill:', or start later with 'first_year:'."
    problems = []
    if rejected := [year for year in lacking if screened["rejected"].get(year, False)]:
        settings = chapter.settings(RecruitmentSettings)
        message = (
            f"The survey of {stock.name} fails the screen in {period(rejected)}: it needs "
            f"{settings.minimum_surveys} surveys and {100 * settings.minimum_recovery_rate:g}% of tags recovered."
        )
        remedy = f"Keep the year with 'accept:', {fill}"
        problems.append(gap(chapter, "survey_effort", stock, rejected[0], message, remedy))
    if absent := [year for year in lacking if year not in rejected]:
        name = "grandtab" if chapter.has("grandtab") and not chapter.has("escapement") else "escapement"
        message = (
            f"There is a gap in the years: {stock.name} has no in-river escapement for {period(absent)}."
        )
        problems.append(gap(chapter, name, stock, absent[0], message, f"Add the year, {fill}"))
    return problems


def load_escapements(
    chapter: Chapter, stock: Stock, years: range, drawn: Mapping[int, Sampled]
) -> Escapements:
    """Raises InputError for a year that is missing or rejected and cannot be filled.

    `drawn` has what the ages chapter has already fetched, since a survey's bootstrap is slow to repeat.
    """
    # One year more, so that the book can say when the newest season is waiting for its ages.
    reported, screened = _reported(chapter, stock, [*years, years.stop], drawn), screen(chapter, stock)
    counts = _passed(reported, screened)
    filled = {}
    if lacking := [year for year in years if year not in counts]:
        rule = next(
            (rule for rule in chapter.settings(RecruitmentSettings).fill if stock.is_in(rule.river)), None
        )
        if rule is None:
            raise InputError(*_unfilled(chapter, stock, lacking, screened))
        for year, (count, how) in _fill(chapter, stock, rule, counts, lacking).items():
            counts[year], filled[year] = count, how
    return Escapements({year: counts[year] for year in years}, reported, screened, filled)
