"""The paired tests: ratios between populations, predicted ages against scales, and harvest series."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import combinations

import numpy as np
import pandas as pd

from reddbook.kinds.recruitment.cohorts import Recruitment
from reddbook.kinds.recruitment.ratios import by_brood, reference_ratios, youngest_ratios
from reddbook.kinds.recruitment.series import Series
from reddbook.kinds.recruitment.settings import YOUNGEST, RecruitmentSettings
from reddbook.kinds.recruitment.stocks import one_spelling
from reddbook.methods.age_ratio import apportion, cohort_ratios, year_before
from reddbook.methods.estimate import LEVEL, NoEstimateError
from reddbook.methods.paired import PairedTest, Transform, paired_test
from reddbook.project import Chapter


def compare(
    series: Mapping[str, pd.Series],
    pairs: Iterable[tuple[str, str]],
    transform: Transform,
    level: float = LEVEL,
) -> dict[str, PairedTest]:
    """A test named "first against second" for each pair that has enough years in common."""
    tests = {}
    for first, second in pairs:
        with suppress(NoEstimateError):
            aligned = series[first].align(series[second])
            tests[f"{first} against {second}"] = paired_test(aligned[0], aligned[1], transform, level)
    return tests


def harvest_indices(chapter: Chapter) -> pd.DataFrame:
    """By year, with a column for each series."""
    rows = chapter.table("harvest_indices")
    rows["series"] = one_spelling(rows["series"])
    return rows.pivot_table("harvest_fraction", "year", "series", sort=False).sort_index()


def harvest_tests(indices: pd.DataFrame, settings: RecruitmentSettings) -> dict[str, PairedTest]:
    """Each pair of harvest series."""
    return compare(
        dict(indices.items()), combinations(indices, 2), settings.harvest_transform, settings.level
    )


def population_tests(populations: Mapping[str, pd.DataFrame], level: float) -> dict[str, PairedTest]:
    """Each pair of populations, by their ratios of age 3 to age 2."""
    youngest = youngest_ratios(populations)
    return compare(youngest, combinations(youngest, 2), "log", level)


def aged_ratios(series: Series) -> pd.DataFrame:
    """The river's own ratios by brood year, where neither return was predicted."""
    return by_brood(pd.DataFrame(cohort_ratios(series.aged), series.aged.index, series.ages[1:]))


def predicted_adults(
    escapement: pd.Series, fish: pd.DataFrame, ratios: pd.Series, shares: Iterable[float] = ()
) -> pd.DataFrame:
    """What the Age Ratio Method gives for each year after the first, from the year before in `fish`.

    `shares` are the shares of the adults given to the youngest adult ages, where those have no ratio.
    """
    adults = escapement - fish[YOUNGEST]
    younger = np.outer(adults, list(shares))
    older = apportion(adults - younger.sum(axis=1), year_before(fish), ratios)
    return pd.DataFrame(np.hstack([younger, older]), fish.index, fish.columns[1:]).iloc[1:]


def against_scales(result: Recruitment) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Adults as predicted and as aged, in the years after the first that have scales."""
    series = result.series
    aged = series.aged.iloc[1:, 1:].dropna()
    if series.ratios is None:
        return aged.iloc[:0], aged.iloc[:0]
    ratios, shares = series.ratios.values, series.ratios.unpredicted.mean()
    return predicted_adults(series.escapement, result.fish, ratios, shares).loc[aged.index], aged


def misplaced(predicted: pd.DataFrame, aged: pd.DataFrame) -> pd.Series:
    """By year, the share of adults put in the wrong age. Each is missing from one age and extra in another."""
    return (predicted - aged).abs().sum(axis=1) / 2 / aged.sum(axis=1)


def age_tests(predicted: pd.DataFrame, aged: pd.DataFrame, level: float = LEVEL) -> dict[str, PairedTest]:
    """Two ages only, from the youngest that most years have; older fish are too often absent for a logarithm."""
    tests = {}
    for age in aged.columns[(aged.median() > 0).cummax()][:2]:
        with suppress(NoEstimateError):
            tests[f"Age {age}"] = paired_test(predicted[age], aged[age], "log", level)
    return tests


def ratio_tests(series: Series, predicted: pd.DataFrame, aged: pd.DataFrame) -> dict[str, PairedTest]:
    """The predictions against the scales, and the river's ratio of age 3 to age 2 against each population's."""
    if aged.empty:
        return {}
    level, own = series.settings.level, "Own 3:2 ratio"
    tests = {
        f"{age}, predicted against scales": test for age, test in age_tests(predicted, aged, level).items()
    }
    others = youngest_ratios(reference_ratios(series.chapter))
    ratios = others | {own: aged_ratios(series)[YOUNGEST + 1]}
    return tests | compare(ratios, [(own, other) for other in others], "log", level)
