"""The cohort ratios that the Age Ratio Method uses, and how they vary from year to year."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from reddbook.errors import InputError, nearest
from reddbook.inputs.text import fold
from reddbook.kinds.recruitment.settings import YOUNGEST, RecruitmentSettings
from reddbook.methods.age_ratio import cohort_ratios, ratio_of_sums
from reddbook.methods.arrays import Floats, ratio
from reddbook.project import Chapter, Stock

FEWEST_YEARS = 3  # fewer say nothing useful about how the ratios vary
# An adult age rarer than this is a fish or two in a sample of scales, which predicts nothing.
_COMMON = 0.01


@dataclass(frozen=True)
class Ratios:
    """`values` by the older age of each pair. `departures[year, age]` are observed ratios over their average.

    An adult age whose younger siblings are too rare to predict it has no ratio. `unpredicted` has such ages'
    shares of the adults, by aged year and age.
    """

    values: pd.Series
    departures: Floats
    unpredicted: pd.DataFrame = field(default_factory=pd.DataFrame)

    @property
    def entry_age(self) -> int:
        """The youngest age from which the next is predicted."""
        return int(max(self.unpredicted.columns, default=YOUNGEST))

    @property
    def vary(self) -> bool:
        return len(self.departures) >= FEWEST_YEARS


def reference_ratios(chapter: Chapter) -> dict[str, pd.DataFrame]:
    """For each population of the input, its ratios by brood year and older age."""
    rows = chapter.table("cohort_age_ratios").astype({"age_pair": int})
    return {
        its["population"].iloc[0]: its.pivot_table("abundance_ratio", "brood_year", "age_pair")
        for _, its in rows.groupby(rows["population"].map(fold), sort=False)
    }


def youngest_ratios(populations: Mapping[str, pd.DataFrame]) -> dict[str, pd.Series]:
    """The ratios of age 3 to age 2, for each population that has them."""
    return {name: ratios[YOUNGEST + 1] for name, ratios in populations.items() if YOUNGEST + 1 in ratios}


def by_brood(ratios: pd.DataFrame) -> pd.DataFrame:
    """Ratios by return year, rearranged by brood year."""
    return pd.DataFrame({age: ratios[age].set_axis(ratios.index - age) for age in ratios}).dropna(how="all")


def _reference(chapter: Chapter, name: str) -> pd.DataFrame:
    known = reference_ratios(chapter)
    found = next((ratios for population, ratios in known.items() if fold(population) == fold(name)), None)
    if found is None:
        remedy = f"{nearest(name, known)}Its populations are: {', '.join(known) or 'none'}."
        message = f"'{name}' is not in the input 'cohort_age_ratios'."
        raise InputError(chapter.problem(message, remedy, "settings", "ratio_population"))
    return pd.DataFrame({age: found[age].set_axis(found.index + age) for age in found})


def oldest_predicted(chapter: Chapter) -> int:
    """The oldest age that the settings give a ratio for."""
    settings = chapter.settings(RecruitmentSettings)
    name = settings.ratio_population
    return max([YOUNGEST + 1, *(settings.age_ratios or (_reference(chapter, name) if name else ()))])


def _entry_age(runs: pd.DataFrame) -> int:
    """Age 2 if at least half the aged years have any, or else the youngest age that is usually common."""
    usual = runs.div(runs.sum(axis=1), axis=0).median()
    if runs.empty or usual[YOUNGEST] > 0:
        return YOUNGEST
    return int(min(usual.index[usual >= _COMMON], default=YOUNGEST))


def load_ratios(chapter: Chapter, stock: Stock, aged: pd.DataFrame, needed: bool) -> Ratios | None:
    """`aged` is fish by year and age, NaN where not aged. Raises InputError if ratios are `needed` and lacking."""
    settings = chapter.settings(RecruitmentSettings)
    runs = aged.dropna().loc[lambda rows: rows.iloc[:, 1:].sum(axis=1) > 0]
    entry = _entry_age(runs)
    unpredicted = runs.loc[:, YOUNGEST + 1 : entry].div(runs.iloc[:, 1:].sum(axis=1), axis=0)
    aged = aged.loc[:, entry:]
    adults = aged.columns[1:]
    if settings.ratio_population:
        observed = _reference(chapter, settings.ratio_population).reindex(columns=adults)
        average = observed.mean()
    else:
        observed = pd.DataFrame(cohort_ratios(aged), columns=adults)
        average = pd.Series(ratio_of_sums(aged), adults)
        # Once no fish is seen to survive to an age, none reaches the ages after it.
        average = average.mask(average.isna() & (average == 0).cummax(), 0.0)
    values = pd.Series(settings.age_ratios, dtype=float).reindex(adults) if settings.age_ratios else average
    if lacking := [age for age in adults if np.isnan(values[age]) or (age == adults[0] and values[age] == 0)]:
        if not needed:
            return None
        message = (
            f"The years of {stock.name} without scales need a ratio of age {lacking[0]} to age {lacking[0] - 1}, "
            "and there is none."
        )
        remedy = (
            "Give every age under 'age_ratios:', name a 'ratio_population:', or add two aged years in a row."
        )
        raise InputError(chapter.problem(message, remedy, "settings", "age_ratios"))
    # The two youngest adult ages are most of any run, so a year must have both.
    complete = observed.dropna(subset=adults[:2])
    return Ratios(values, ratio(complete, average), unpredicted)
