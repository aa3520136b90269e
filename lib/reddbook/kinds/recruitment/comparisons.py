"""The paired tests: ratios between populations, predicted ages against scales, and harvest series."""

from collections.abc import Iterable, Mapping
from contextlib import suppress

import pandas as pd

from reddbook.kinds.recruitment.cohorts import Recruitment
from reddbook.kinds.recruitment.ratios import by_brood
from reddbook.kinds.recruitment.series import Series
from reddbook.kinds.recruitment.settings import YOUNGEST
from reddbook.kinds.recruitment.stocks import one_spelling
from reddbook.methods.age_ratio import apportion, cohort_ratios, year_before
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.paired import PairedTest, Transform, paired_test
from reddbook.project import Chapter


def compare(
    series: Mapping[str, pd.Series], pairs: Iterable[tuple[str, str]], transform: Transform
) -> dict[str, PairedTest]:
    """A test named "first against second" for each pair that has enough years in common."""
    tests = {}
    for first, second in pairs:
        with suppress(NoEstimateError):
            aligned = series[first].align(series[second])
            tests[f"{first} against {second}"] = paired_test(aligned[0], aligned[1], transform)
    return tests


def harvest_indices(chapter: Chapter) -> pd.DataFrame:
    """By year, with a column for each series."""
    rows = chapter.table("harvest_indices")
    rows["series"] = one_spelling(rows["series"])
    return rows.pivot_table("harvest_fraction", "year", "series", sort=False).sort_index()


def aged_ratios(series: Series) -> pd.DataFrame:
    """The river's own ratios by brood year, where neither return was predicted."""
    return by_brood(pd.DataFrame(cohort_ratios(series.aged), series.aged.index, series.ages[1:]))


def predicted_adults(escapement: pd.Series, fish: pd.DataFrame, ratios: pd.Series) -> pd.DataFrame:
    """What the Age Ratio Method gives for each year after the first, from the year before in `fish`."""
    predicted = apportion(escapement - fish[YOUNGEST], year_before(fish), ratios)
    return pd.DataFrame(predicted, fish.index, fish.columns[1:]).iloc[1:]


def against_scales(result: Recruitment) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Adults as predicted and as aged, in the years after the first that have scales."""
    series = result.series
    aged = series.aged.iloc[1:, 1:].dropna()
    if series.ratios is None:
        return aged.iloc[:0], aged.iloc[:0]
    return predicted_adults(series.escapement, result.fish, series.ratios.values).loc[aged.index], aged


def age_tests(predicted: pd.DataFrame, aged: pd.DataFrame) -> dict[str, PairedTest]:
    """Ages 3 and 4 only; older fish are absent from too many years for a logarithm."""
    tests = {}
    for age in aged.columns[:2]:
        with suppress(NoEstimateError):
            tests[f"Age {age}"] = paired_test(predicted[age], aged[age], "log")
    return tests
