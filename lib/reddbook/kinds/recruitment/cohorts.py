"""A series turned into runs at age, spawners and recruits, once for the estimate and once for each draw."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from reddbook.kinds.recruitment.ratios import FEWEST_YEARS
from reddbook.kinds.recruitment.series import Series
from reddbook.kinds.recruitment.settings import EXPANSIONS, YOUNGEST, Expansion, at_ages
from reddbook.methods.age_ratio import draw_ratios, draw_years, run_at_age
from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.estimate import LEVEL, Estimate, Sampled
from reddbook.methods.recruits import by_cohort, expand_return_year, reconstruct_backward


@dataclass(frozen=True)
class Recruitment:
    """`fish` is by return year and age. The rest are by cohort, named as `cohort_label` says.

    `returns` is NaN for an age still to come. `spawners` are a cohort's parents, in age-3 equivalents.
    `expansions` has the recruits by each method; for an incomplete cohort they are a minimum.
    """

    series: Series
    fish: pd.DataFrame
    returns: pd.DataFrame
    spawners: dict[int, Sampled]
    expansions: dict[Expansion, dict[int, Sampled]]

    @property
    def recruits(self) -> dict[int, Sampled]:
        """By the method that the settings choose."""
        return self.expansions[self.series.settings.expansion]

    @property
    def complete(self) -> list[int]:
        return list(self.returns.dropna().index)

    @property
    def incomplete(self) -> list[int]:
        return [cohort for cohort in self.returns.index if cohort not in self.complete]

    @property
    def per_spawner(self) -> dict[int, Sampled]:
        """For the complete cohorts whose parents are in the series."""
        pairs = {c: (self.recruits[c], self.spawners[c]) for c in self.complete if c in self.spawners}
        return {
            cohort: Sampled(recruits.value / spawners.value, ratio(recruits.draws, spawners.draws))
            for cohort, (recruits, spawners) in pairs.items()
            if spawners.value > 0
        }


def limits(sampled: Sampled, level: float = LEVEL) -> Estimate:
    """Percentile limits, or none where nothing that went into the number had a known error."""
    estimate = sampled.estimate(level)
    return estimate if estimate.upper - estimate.lower > 1e-9 * sampled.value else Estimate(sampled.value)


def point_estimates(values: dict[int, Sampled]) -> pd.Series:
    return pd.Series({name: sampled.value for name, sampled in values.items()}, dtype=float)


def summarized(values: dict[int, Sampled], level: float = LEVEL) -> pd.DataFrame:
    """The columns estimate, lower and upper."""
    estimates = [limits(sampled, level) for sampled in values.values()]
    rows = [(estimate.value, estimate.lower, estimate.upper) for estimate in estimates]
    return pd.DataFrame(rows, list(values), ["estimate", "lower", "upper"], dtype=float)


def _with_average_shares(series: Series, shares: Floats) -> Floats:
    """In the years without scales, the ages that have no ratio take their share of the adults in aged years."""
    if series.ratios is None or series.ratios.entry_age == YOUNGEST:
        return shares
    observed = series.ratios.unpredicted.to_numpy()
    draws, years, _ = shares.shape
    usual = np.tile(observed.mean(axis=0), (draws, years, 1))
    if len(observed) >= FEWEST_YEARS:
        rng = series.chapter.rng("recruitment-average-shares", *series.stock.place)
        usual[1:] = draw_years(observed, draws - 1, years, rng)
    filled, own = shares.copy(), slice(1, observed.shape[1] + 1)
    filled[..., own] = np.where(np.isnan(shares[..., own]), usual * (1 - shares[..., :1]), shares[..., own])
    return filled


def _runs(series: Series) -> Floats:
    """fish[draw, year, age]. Draw 0 is the estimate itself."""
    count, (years, ages) = series.settings.draws, series.shares.shape
    escapement = np.vstack([series.escapement, series.escapements.draws(count)])
    shares = np.stack([sample.draws[:, :ages] for sample in series.samples.values()], axis=1)
    average = series.ratios.values if series.ratios else np.full(ages - 1, np.nan)
    ratios = np.full((count + 1, years, len(average)), average)
    if series.ratios and series.ratios.vary:
        rng = series.chapter.rng("recruitment-ratios", *series.stock.place)
        drawn = draw_ratios(series.ratios.values, series.ratios.departures, count, years, rng)
        # A year in which no cohort returned at all says nothing about how to divide one in which some did.
        ratios[1:] = np.where(drawn[..., :1] > 0, drawn, ratios[1:])
    return run_at_age(
        escapement, _with_average_shares(series, np.concatenate([[series.shares], shares])), ratios
    )


def _recruits(series: Series, returns: Floats, expansion: Expansion) -> Floats:
    settings, harvest = series.settings, series.harvest
    natural = at_ages(settings.natural_mortality, series.ages)
    if expansion == "return-year":
        return expand_return_year(returns, by_cohort(harvest.killed), natural)
    if settings.harvest_basis == "ocean-abundance":
        return reconstruct_backward(returns, by_cohort(harvest.killed), natural)
    # Catch over catch plus escapement leaves the non-landed deaths out of its divisor.
    fishing = harvest.killed / (harvest.killed + 1 - harvest.landed)
    return reconstruct_backward(returns, by_cohort(fishing), natural, immature_fished=False)


def estimate(series: Series) -> Recruitment:
    def sampled(values: Floats, names: pd.Index) -> dict[int, Sampled]:
        return {name: Sampled(float(its[0]), its[1:]) for name, its in zip(names, values.T, strict=True)}

    fish = _runs(series)
    returns = by_cohort(fish)
    offspring = series.shares.index + series.settings.label_lag
    cohorts = offspring - YOUNGEST
    return Recruitment(
        series,
        fish=pd.DataFrame(fish[0], series.shares.index, series.ages),
        returns=pd.DataFrame(returns[0], cohorts, series.ages),
        spawners=sampled(fish @ np.array(at_ages(series.settings.spawner_weights, series.ages)), offspring),
        expansions={name: sampled(_recruits(series, returns, name), cohorts) for name in EXPANSIONS},
    )
