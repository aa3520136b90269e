"""The sentences that open the appendices."""

from collections.abc import Sequence

from reddbook.exhibits import Figure, Table, listed, plural, quote, ref
from reddbook.kinds.cohort import summaries
from reddbook.kinds.cohort.analysis import Analysis
from reddbook.kinds.cohort.exhibits.tables import RATE
from reddbook.kinds.cohort.quantity import NATURAL
from reddbook.kinds.cohort.stock_data import StockData


def ageing_correction(analysis: Analysis, as_read: Table | None, by_brood: Table | None) -> str:
    if not as_read:
        return ""
    said = [f"{ref('ages-as-read')} gives the ages of natural-origin fish before the correction."]
    if by_brood:
        said.append(f"{ref('ageing-correction')} carries both sets of ages through to maturation rates.")
    for age in summaries.maturation_ages(analysis):
        read = analysis.series("read-maturation", NATURAL, "median", age=age)
        corrected = analysis.series("maturation", NATURAL, "median", age=age)
        if len(gap := (read - corrected).dropna()):
            mean = quote("read-less-corrected", f"age-{age}", gap.mean(), RATE)
            said.append(f"At age {age}, the rate as read less the corrected rate averaged {mean}.")
    return " ".join(said)


def places(stock: StockData, figures: Sequence[Figure]) -> str:
    if not figures:
        return ""
    names = listed(ref(figure.name) for figure in figures)
    said = [f"{names} {plural(len(figures), 'divides', 'divide')} the stock by place."]
    if stock.hatcheries:
        said.append(
            "Each hatchery's fish are reconstructed from their own tags, wherever those were recovered."
        )
    if stock.escapement and len(stock.escapement.tributaries) > 1:
        said.append(
            "Each tributary's natural-origin fish are those that returned to it, "
            "at the impact rates of all hatcheries together."
        )
    return " ".join(said)


def estimates_by_brood(tables: Sequence[Table | None]) -> str:
    first = next(filter(None, tables))
    return f"The tables from {ref(first.name)} on give each brood's estimates, sexes together."
