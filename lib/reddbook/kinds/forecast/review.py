"""The review of a forecast chapter: which rows are not used, and what is in doubt about each stock's forecast."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from reddbook.cautions import Caution
from reddbook.inputs.account import Rule
from reddbook.inputs.broods import BY_BROOD, disagreeing, ends_like_broods
from reddbook.inputs.european_ages import summed_classes
from reddbook.inputs.schema import FILE, ROW
from reddbook.kinds.forecast import doubts
from reddbook.kinds.forecast.outlook import Outlook, load_outlook
from reddbook.kinds.forecast.returns import seasons
from reddbook.kinds.forecast.settings import ForecastSettings
from reddbook.methods.screens import are_one_count
from reddbook.project import Chapter
from reddbook.project.review.rules import about, if_many, not_among
from reddbook.project.review.yearly import implausible_years
from reddbook.project.subjects import Ruling, Subject

SUBJECTS = {
    "": Subject(
        results=["*-forecast"],
        cells=["next-season/forecast", "next-season/rate-value", "regressions/forecast"],
        overall=["next-season/*", "*-alternative/forecast"],
    ),
    "simulation": Subject(
        inputs=["vital_rates", "vital_rates_from"],
        results=["*", "!*-forecast"],
        overall=["*", "!next-season/*", "!*-alternative/*"],
    ),
}
_UNKNOWN = Rule("A blank, taken as not known.")
_TOO_YOUNG = Rule("Younger than a jack.")
_OTHER_STOCK = Rule("Of another river or run than the chapter's.", "skipped")
_VALUES = {"returns": "fish", "abundance": "abundance", "exploitation_rates": "exploitation_rate"}
_HIGHEST_RATE, _LOWEST_RATES = 0.95, 0.01


def _of_returns(rows: pd.DataFrame, jack_age: int) -> Iterator[Caution]:
    # The oldest fish are few, and their numbers swing too widely to be judged.
    common = rows[rows.groupby("age")["fish"].transform("sum") > 0.1 * rows["fish"].sum()]
    judged = rows[(rows["age"] == jack_age) | rows.index.isin(common.index)]
    # A brood that is as far out at two ages is a real one.
    ratios = np.log(rows["fish"].where(rows["fish"] > 0) / rows.groupby("age")["fish"].transform("median"))
    extreme = rows[ratios.abs() > np.log(4)].assign(brood=rows["year"] - rows["age"], is_high=ratios > 0)
    confirmed = extreme[extreme.duplicated(["brood", "is_high"], keep=False)]
    places = set(zip(confirmed[FILE], confirmed[ROW], confirmed["year"], strict=True))
    for caution in implausible_years(judged, "fish", ["age"], "return at one age"):
        if (caution.file, caution.rows[0], caution.year) not in places or len(caution.rows) > 1:
            yield caution
    wide = rows.pivot(index="year", columns="age", values="fish").dropna().to_numpy(dtype=float)
    if wide.shape[1] > 2 and any(
        are_one_count(wide[:, -1], wide[:, first:-1].sum(axis=1)) for first in (0, 1)
    ):
        caution = Caution(
            "subtotal",
            "The oldest age equals the sum of the others, so it may be a total.",
            "Leave that column out.",
        )
        yield from about(rows[rows["age"] == rows["age"].max()].assign(year=None), caution)
    young = rows[(rows["age"] < jack_age) & (rows["fish"] > 0)]
    caution = Caution(
        "records-left-out",
        "Many fish are younger than a jack, and are not used.",
        "Check the ages, and 'jack_age:'.",
    )
    yield from if_many(young.assign(year=None), young["fish"].sum(), rows["fish"].sum(), "fish", caution)
    message = "The year is not the brood year plus the age."
    yield from about(disagreeing(rows, rows["age"]), Caution("columns-disagree", message, BY_BROOD))
    if ends_like_broods(rows):
        message = (
            "The last years lack their oldest ages, as in a table by brood, but are read as years of return."
        )
        yield Caution("columns-disagree", message, BY_BROOD, file=rows[FILE].iloc[0])


def _of_tables(chapter: Chapter, outlook: Outlook) -> Iterator[Caution]:
    river, run = outlook.stock.place
    counts, abundance, rates = (chapter.table(name, located=True, river=river, run=run) for name in _VALUES)
    yield from _of_returns(summed_classes(counts, "age", "fish"), outlook.settings.jack_age)
    yield from implausible_years(abundance, "abundance", ["river", "run"], "abundance")
    rate = rates["exploitation_rate"]
    is_odd = (rate > _HIGHEST_RATE) | (0 < rate.max() < _LOWEST_RATES)
    message = "The exploitation rates are far outside what fisheries take."
    yield from about(
        rates[is_odd], Caution("implausible-value", message, "Give each as a fraction, or with a % sign.")
    )
    returns, rule = outlook.returns, outlook.settings.rule
    if rule and not 0.01 < rule.msy_spawners / returns.adults.median() < 100:
        message = "The control rule's goal is out of all scale with the adults."
        detail = f"it is {rule.msy_spawners:,.0f}, and their median is {returns.adults.median():,.0f}"
        yield Caution("implausible-value", message, "Give the rule's numbers in fish, not thousands.", detail)
    if returns.basis != "returns":
        counted = returns.at_age.iloc[:, 1:].notna().all(axis=1)
        # The latest season's fishing is seldom known when the forecast is made.
        lost = counts[
            counts["year"].isin(
                counted.index[counted & returns.adults.isna()].drop(outlook.year - 1, errors="ignore")
            )
        ]
        message = (
            f"Years whose returns are known have no {returns.basis.replace('_', ' ')}, and are not fitted."
        )
        caution = Caution(
            "records-left-out", message, "Add those years, or leave out their returns with 'skip:'."
        )
        yield from if_many(lost.assign(year=None), lost["year"].nunique(), counted.sum(), "years", caution)


def review(chapter: Chapter, through: int | None) -> Iterator[Ruling | Caution]:
    stocks, jack_age = seasons(chapter), chapter.settings(ForecastSettings).jack_age
    for name, column in _VALUES.items():
        rows = chapter.table(name, located=True)
        ours = [chapter.table(name, located=True, river=stock.river, run=stock.run) for stock in stocks]
        yield Ruling(name, _OTHER_STOCK, not_among(rows, *ours))
        yield Ruling(name, _UNKNOWN, not_among(rows, rows.dropna(subset=column)))
    rows = chapter.table("returns", located=True)
    yield Ruling("returns", _TOO_YOUNG, not_among(rows, rows[rows["age"] >= jack_age]))
    for stock, years in stocks.items():
        if through is None or through >= years[0]:
            outlook = load_outlook(chapter, *stock.place, through)
            for caution in (*_of_tables(chapter, outlook), *doubts.of_forecast(outlook)):
                yield replace(caution, river=stock.river, run=stock.run)
