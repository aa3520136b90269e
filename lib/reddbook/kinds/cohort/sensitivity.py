"""How the rates of hatchery-origin broods respond to the assumptions about fish released at sea."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from reddbook.kinds.cohort import hatchery_origin
from reddbook.kinds.cohort.analysis import NO_AGE, complete_broods, reduction_years
from reddbook.kinds.cohort.fishing import Change
from reddbook.kinds.cohort.reconstruction import escapements
from reddbook.kinds.cohort.stock import Stock

RELEASE_CHANGES = {"release-up": "Higher", "release-down": "Lower", "release-none": "None"}
SIZE_CHANGES = {"size-down": "Smaller", "size-up": "Larger"}


def _rates(stock: Stock) -> pd.Series:
    """With no resampling, by quantity, age and year. A rate with no fish behind it is zero."""
    returns = hatchery_origin.returns_of(stock, stock.returns.expected())
    cohorts = hatchery_origin.cohorts_of(stock, stock.ocean.expected(), returns)
    impacts, maturation = np.nan_to_num(cohorts.impact_rates), np.nan_to_num(cohorts.maturation)
    ages, oldest = stock.calendar.ages, stock.settings.natural.oldest_age
    rates = {}
    for at, age in enumerate(ages):
        if age <= oldest and impacts[:, at].any():
            rates["impact", age] = pd.Series(impacts[:, at, 0], stock.broods)
    for at, age in enumerate(ages[: ages.index(oldest)]):
        rates["maturation", age] = pd.Series(maturation[:, at, 0], stock.broods)
    year = np.add.outer(stock.broods, ages).ravel()
    actual, possible = (
        pd.Series(fish.ravel()).groupby(year).sum() for fish in escapements(stock, returns, cohorts)
    )
    rates["spawner-reduction", NO_AGE] = (1 - actual / possible).reindex(reduction_years(stock)).dropna()
    return pd.concat(rates, names=["quantity", "age", "year"])


def sensitivity(stock: Stock) -> pd.DataFrame | None:
    """The change in each rate, a column for each altered assumption. It needs ocean recoveries."""
    if stock.tags is None or stock.tags.catch.empty:
        return None
    by = stock.settings.sensitivity
    changes = {
        "release-up": Change(by.release_mortality),
        "release-down": Change({gear: -step for gear, step in by.release_mortality.items()}),
        "release-none": Change({"commercial": -1, "sport": -1}),
        "size-down": Change(inches=-by.length_inches),
        "size-up": Change(inches=by.length_inches),
    }
    baseline = _rates(stock)
    return pd.DataFrame({name: _rates(stock.changed(change)) - baseline for name, change in changes.items()})


def within(changes: pd.DataFrame, broods: Collection[int]) -> pd.DataFrame:
    """The rows of those broods. Spawner reduction is by run year, and stays as it is."""
    index = changes.index.to_frame()
    return changes[index["year"].isin(broods) | (index["quantity"] == "spawner-reduction")]


def averaged_broods(stock: Stock) -> list[int]:
    return [brood for brood in complete_broods(stock) if brood in stock.reported]
