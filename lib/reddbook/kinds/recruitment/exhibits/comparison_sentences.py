"""The sentences of the paired tests, and of the trial against scales. Each is empty where there is nothing to compare."""

from collections.abc import Mapping

import pandas as pd

from reddbook.exhibits import PERCENT, quote, ranged, ref
from reddbook.kinds.recruitment.comparisons import misplaced
from reddbook.kinds.recruitment.series import Series
from reddbook.methods.paired import PairedTest

CAUTION = (
    "A large p does not show that two series agree; the limits say how far apart they may be. "
    "The tests treat years as independent."
)


def population_tests(tests: Mapping[str, PairedTest]) -> str:
    if not tests:
        return ""
    return f"{ref('reference-tests')} compares their ratios of age 3 to age 2, brood by brood."


def harvest_tests(tests: Mapping[str, PairedTest]) -> str:
    return f"{ref('harvest-tests')} tests each pair, year by year. {CAUTION}" if tests else ""


def ratio_tests(tests: Mapping[str, PairedTest]) -> str:
    return f"{ref('ratio-tests')} gives the paired tests. {CAUTION}" if tests else ""


def against_scales(series: Series, predicted: pd.DataFrame, aged: pd.DataFrame) -> str:
    if aged.empty:
        return ""
    wrong = misplaced(predicted, aged)
    text = (
        f"{ref('against-scales')} predicts each year that has scales from the year before, as if it had none. "
        f"The share of adults put in the wrong age {ranged('misplaced', wrong, PERCENT)} and averaged "
        f"{quote('misplaced', 'mean', wrong.mean(), PERCENT)}; that includes the sampling error of the scales."
    )
    if series.settings.age_ratios or series.settings.ratio_population:
        return text
    return f"{text} The ratios were fitted to these same years, which flatters the method."
