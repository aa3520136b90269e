"""How the rates of hatchery-origin broods respond to the assumptions about fish released at sea."""

from collections.abc import Collection
from typing import get_args

import numpy as np
import pandas as pd

from reddbook.kinds.cohort import hatchery_origin
from reddbook.kinds.cohort.completeness import complete_broods, reduction_years
from reddbook.kinds.cohort.departures import steps_for
from reddbook.kinds.cohort.fishing import Change
from reddbook.kinds.cohort.quantity import NO_AGE
from reddbook.kinds.cohort.settings import Gear
from reddbook.kinds.cohort.stock_data import StockData


def _rates(stock: StockData) -> pd.Series:
    """With no resampling, by quantity, age and year. A rate with no fish behind it is zero."""
    broods = hatchery_origin.rebuild(stock, stock.ocean.expected(), stock.returns.expected())
    impacts, maturation = np.nan_to_num(broods.cohorts.impact_rates), np.nan_to_num(broods.cohorts.maturation)
    ages, rates = stock.settings.scale_ages, {}
    for at, age in enumerate(ages):
        if impacts[:, at].any():
            rates["impact", age] = pd.Series(impacts[:, at, 0], stock.broods)
    for at, age in enumerate(ages[:-1]):
        rates["maturation", age] = pd.Series(maturation[:, at, 0], stock.broods)
    steps, run = steps_for(stock), np.add.outer(stock.broods, stock.calendar.ages).ravel()
    actual = pd.Series(steps.escapement(broods).ravel()).groupby(run).sum()
    possible = pd.Series(steps.unfished_escapement(broods.cohorts).ravel()).groupby(run).sum()
    rates["spawner-reduction", NO_AGE] = (1 - actual / possible).reindex(reduction_years(stock)).dropna()
    return pd.concat(rates, names=["quantity", "age", "year"])


def sensitivity(stock: StockData) -> pd.DataFrame | None:
    """The change in each rate, a column for each altered assumption. It needs ocean recoveries."""
    if stock.tags is None or stock.tags.catch.empty:
        return None
    mortality, inches = stock.settings.sensitivity.release_mortality, stock.settings.sensitivity.length_inches
    changes = {
        "release-up": Change(release_mortality=mortality),
        "release-down": Change(release_mortality={gear: -step for gear, step in mortality.items()}),
        "release-none": Change(release_mortality=dict.fromkeys(get_args(Gear), -1)),
        "size-down": Change(inches=-inches),
        "size-up": Change(inches=inches),
    }
    baseline = _rates(stock)
    return pd.DataFrame({name: _rates(stock.changed(change)) - baseline for name, change in changes.items()})


def within(changes: pd.DataFrame, broods: Collection[int]) -> pd.DataFrame:
    """The rows of those broods. Spawner reduction is by run year, and stays as it is."""
    index = changes.index.to_frame()
    return changes[index["year"].isin(broods) | (index["quantity"] == "spawner-reduction")]


def averaged_broods(stock: StockData) -> list[int]:
    return [brood for brood in complete_broods(stock) if brood in stock.reported]
