"""Which estimates a book reports, and which of those rest only on returns that were observed."""

from collections.abc import Collection

import numpy as np
from numpy.typing import ArrayLike

from reddbook.kinds.cohort.quantity import HATCHERY, NATURAL, Quantity
from reddbook.kinds.cohort.settings import span
from reddbook.kinds.cohort.stock_data import StockData
from reddbook.kinds.cohort.tally import Mask

INDEX_QUANTITIES = ("potential-escapement", "ocean-abundance", "ocean-harvest", "ocean-impact")
_REDUCTION_QUANTITIES = ("escapement", "unfished-escapement", "spawner-reduction")


def reduction_years(stock: StockData) -> range:
    """By default, the runs made up of reported broods."""
    settings, broods = stock.settings, stock.reported
    first, last = settings.run_years or (
        broods[0] + settings.natural.oldest_age,
        broods[-1] + stock.calendar.youngest_age,
    )
    return range(first, min(last, stock.through) + 1)


def complete_broods(stock: StockData) -> list[int]:
    """The tagged broods whose returns were observed at every age, reported or not."""
    ages = range(stock.calendar.youngest_age, stock.settings.complete_age + 1)
    return [brood for brood in stock.tagged_broods if all(brood + age in stock.surveyed for age in ages)]


def _rebuilt_runs(stock: StockData, observed: Collection[int]) -> list[int]:
    """The observed runs in which the fish of every age are of a rebuilt brood."""
    first = stock.broods.start + stock.calendar.oldest_age
    return [year for year in stock.runs if year in observed and first <= year <= stock.through]


def aged_runs(stock: StockData, observed: Collection[int]) -> list[int]:
    """The runs whose ages are reported: those with scales, if any has, once their oldest fish are tagged broods."""
    first = stock.tagged_broods[0] + stock.settings.natural.oldest_age
    sampled = stock.escapement.sampled_years() if stock.escapement else observed
    return [year for year in _rebuilt_runs(stock, observed) if year >= first and year in sampled]


def reported_years(stock: StockData, quantity: Quantity) -> list[int]:
    settings, group = stock.settings, quantity.group
    if not quantity.by_run:
        if group.origin == NATURAL and settings.natural.broods:
            return [brood for brood in stock.reported if brood in span(settings.natural.broods)]
        return list(stock.reported)
    if quantity.name in INDEX_QUANTITIES and settings.index.years:
        wanted = span(settings.index.years)
    elif quantity.name in (*INDEX_QUANTITIES, *_REDUCTION_QUANTITIES):
        wanted = reduction_years(stock)
    else:
        return aged_runs(stock, group.observed)
    return [year for year in _rebuilt_runs(stock, group.observed) if year in wanted]


def observed_through(stock: StockData, quantity: Quantity, last_age: ArrayLike) -> Mask:
    """For each estimate of a brood, whether its returns were observed from the estimate's age to `last_age`."""
    ages = np.array(stock.calendar.ages)
    first = np.maximum(quantity.age, stock.calendar.youngest_age)
    last = np.maximum(first, last_age)
    needed = (ages >= first[:, None]) & (ages <= last[:, None])
    observed = np.isin(quantity.year[:, None] + ages, list(quantity.group.observed))
    return np.asarray((observed | ~needed).all(axis=1))


def _complete_runs(stock: StockData, quantity: Quantity) -> Mask:
    """Spawners are counted. What fishing took from them rests on the later returns of their broods."""
    if quantity.name in INDEX_QUANTITIES:
        youngest = stock.settings.index.youngest_age
    elif quantity.name in ("unfished-escapement", "spawner-reduction"):
        youngest = stock.calendar.youngest_age
    else:
        return np.ones(len(quantity.year), dtype=bool)
    ages = np.arange(youngest, max(stock.settings.natural.oldest_age, youngest) + 1)
    return np.asarray(np.isin(quantity.year[:, None] - ages, complete_broods(stock)).all(axis=1))


def is_complete(stock: StockData, quantity: Quantity) -> Mask:
    """For each estimate, whether every return that it rests on was observed."""
    if quantity.by_run:
        return _complete_runs(stock, quantity)
    if quantity.group.origin == HATCHERY:
        last_age, tagged = stock.settings.complete_age, stock.tagged_broods
    else:
        # A natural-origin brood is no better known than the tagged brood whose impact rates it borrows.
        last_age, tagged = stock.settings.natural.oldest_age, complete_broods(stock)
    return observed_through(stock, quantity, last_age) & np.isin(quantity.year, tagged)
