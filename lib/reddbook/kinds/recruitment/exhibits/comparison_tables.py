"""The tables of the paired tests, and of the trial against scales."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from reddbook.exhibits import LABEL, P_VALUE, TEXT, Column, Table, fixed
from reddbook.kinds.recruitment.exhibits.tables import distinct_ids
from reddbook.kinds.recruitment.series import Series
from reddbook.kinds.recruitment.settings import RecruitmentSettings
from reddbook.methods.estimate import LEVEL
from reddbook.methods.paired import PairedTest, Transform
from reddbook.project import KindSettings


def paired_tests(
    name: str, caption: str, tests: Mapping[str, PairedTest], transform: Transform, level: float = LEVEL
) -> Table:
    """Under "log" the mean difference is shown as a ratio, which says how close the series may be.

    `level` is the one that the tests were made with.
    """
    confidence = KindSettings(level=level).confidence
    shown = np.exp if transform == "log" else float
    rows = [
        {"label": label, "t": test.t, "df": test.degrees_of_freedom, "p": test.p_value}
        | {key: shown(getattr(test.difference, key)) for key in ("value", "lower", "upper")}
        | {"normality_before": test.normality_before, "normality_after": test.normality_after}
        for label, test in tests.items()
    ]
    effect = "Geometric mean ratio" if transform == "log" else "Transformed difference"
    return Table(
        name,
        caption,
        pd.DataFrame(rows, distinct_ids(list(tests))),
        [
            Column("label", "Comparison", TEXT),
            Column("t", "t", fixed(2)),
            Column("df", "df"),
            Column("p", "p", P_VALUE),
            Column("value", "Estimate", fixed(2), effect),
            Column("lower", "Lower", fixed(2), effect),
            Column("upper", "Upper", fixed(2), effect),
            Column("normality_before", "Before", P_VALUE, "Normality p"),
            Column("normality_after", "After", P_VALUE, "Normality p"),
        ],
        notes=[
            f"Limits are {confidence}. Normality is by the Shapiro–Wilk test of the paired differences, before "
            "and after the transformation; below 0.05 after it, the t test is in doubt."
        ],
    )


def population_tests(tests: Mapping[str, PairedTest], settings: RecruitmentSettings) -> Table | None:
    if not tests:
        return None
    caption = "Paired t tests of the logarithms of the age 3:2 ratios."
    return paired_tests("reference-tests", caption, tests, "log", settings.level)


def harvest_tests(tests: Mapping[str, PairedTest], settings: RecruitmentSettings) -> Table | None:
    if not tests:
        return None
    scale = "arcsines" if settings.harvest_transform == "arcsine" else "arcsines of the square roots"
    caption = f"Paired t tests of the {scale} of the harvest rates."
    return paired_tests("harvest-tests", caption, tests, settings.harvest_transform, settings.level)


def ratio_tests(series: Series, tests: Mapping[str, PairedTest]) -> Table | None:
    if not tests:
        return None
    caption = f"Paired t tests of logarithms for {series.stock.name}. Years with a zero are left out."
    return paired_tests("ratio-tests", caption, tests, "log", series.settings.level)


def predicted_and_aged(
    name: str, caption: str, series: Series, predicted: pd.DataFrame, aged: pd.DataFrame
) -> Table:
    frame = pd.concat([predicted.add_prefix("predicted_"), aged.add_prefix("aged_")], axis=1)
    return Table(
        name,
        caption,
        frame.assign(label=frame.index, escapement=series.escapement, age_2=series.aged[2]),
        [
            Column("label", "Year", LABEL),
            Column("escapement", "Escapement"),
            Column("age_2", "Age 2"),
            *(Column(f"predicted_{age}", f"Age {age}", spanner="Age Ratio Method") for age in predicted),
            *(Column(f"aged_{age}", f"Age {age}", spanner="Scales") for age in aged),
        ],
    )


def against_scales(series: Series, predicted: pd.DataFrame, aged: pd.DataFrame) -> Table | None:
    if aged.empty:
        return None
    caption = f"Adults of {series.stock.name} by age, as predicted and as read from scales."
    return predicted_and_aged("against-scales", caption, series, predicted, aged)
