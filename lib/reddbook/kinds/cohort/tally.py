"""Hatchery-origin fish by cell, with their sampling error, whether from tags or from expanded tables."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reddbook.inputs.text import fold
from reddbook.kinds.cohort.many_tags import draw_totals
from reddbook.kinds.cohort.schemas import ALL
from reddbook.methods.arrays import Floats
from reddbook.methods.tag_expansion import gamma_multipliers

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Drawn:
    """`fish[quantity][cell, draw]`. `cells` holds the columns that say what each cell is."""

    cells: Mapping[str, NDArray[Any]]
    fish: Mapping[str, Floats]

    def total(self, quantity: str, keep: Mask, **axes: range) -> Floats:
        """The kept cells summed onto a grid, with the draws last. Cells off the grid are left out."""
        shape, fish = [len(axis) for axis in axes.values()], self.fish[quantity]
        places = [self.cells[name] - axis.start for name, axis in axes.items()]
        for place, size in zip(places, shape, strict=True):
            keep = keep & (place >= 0) & (place < size)
        grid = np.zeros((*shape, fish.shape[1]))
        np.add.at(grid, tuple(place[keep] for place in places), fish[keep])
        return grid

    def of(self, hatchery: str = ALL) -> Mask:
        """One hatchery's cells. Where a table gives its own total of all, that stands for the parts."""
        own = self.cells["hatchery"] == hatchery
        if hatchery != ALL:
            return own
        if "totaled" not in self.cells:
            return np.ones(len(own), dtype=bool)
        return own | ~self.cells["totaled"]

    def at(self, sites: Collection[str]) -> Mask:
        """The cells of these sites, however they are spelled."""
        return np.isin(self.cells["site"], [fold(site) for site in sites])

    def scaled(self, cells: Mask, factor: float) -> "Drawn":
        """With the fish of some cells multiplied by `factor`."""
        factors = np.where(cells, factor, 1)[:, None]
        return Drawn(self.cells, {name: fish * factors for name, fish in self.fish.items()})

    def without_sites(self, sites: Collection[str]) -> "Drawn":
        return self.scaled(self.at(sites), 0) if sites else self


@dataclass(frozen=True)
class Tally:
    """Each row adds its `weights` to a `cell`. A tag has an `expansion`, and a row of a table a `cv`.

    The `cv` is its standard deviation over its mean.
    """

    cells: Mapping[str, NDArray[Any]]
    cell: NDArray[np.intp]
    weights: Mapping[str, Floats]
    expansion: Floats | None = None
    cv: Floats | None = None

    @classmethod
    def of_tags(cls, tags: pd.DataFrame, key: list[str], weights: Mapping[str, Floats]) -> "Tally":
        cell = tags.groupby(key, dropna=False).ngroup().to_numpy()
        member = np.zeros(cell.max(initial=-1) + 1, dtype=np.intp)
        member[cell] = np.arange(len(cell))
        cells = tags.iloc[member]
        return cls(_columns(cells[key]), cell, weights, expansion=tags["expansion"].to_numpy())

    @classmethod
    def of_table(cls, rows: pd.DataFrame, key: list[str], weights: Mapping[str, str]) -> "Tally":
        """The weights of a row rise and fall together."""
        cv = (rows["sd"] / rows["mean"].where(rows["mean"] > 0)).fillna(0).to_numpy()
        columns = {name: rows[column].to_numpy() for name, column in weights.items()}
        return cls(_columns(rows[key]), np.arange(len(rows)), columns, cv=cv)

    @property
    def size(self) -> int:
        """How many numbers one draw holds."""
        return len(np.unique(self.cell)) * len(self.weights)

    def expected(self) -> Drawn:
        """The totals with no resampling, as a single draw."""
        factor = 1 if self.expansion is None else self.expansion
        fish = {name: np.bincount(self.cell, weight * factor) for name, weight in self.weights.items()}
        return Drawn(self.cells, {name: total[:, None].astype(float) for name, total in fish.items()})

    def draw(self, draws: int, rng: np.random.Generator) -> Drawn:
        if self.expansion is not None:
            weights = np.column_stack(list(self.weights.values()))
            totals = draw_totals(self.expansion, weights, self.cell, draws, rng)
            return Drawn(self.cells, dict(zip(self.weights, totals, strict=True)))
        assert self.cv is not None
        factors = gamma_multipliers(np.ones(len(self.cell)), self.cv, draws, rng)
        return Drawn(self.cells, {name: weight[:, None] * factors for name, weight in self.weights.items()})


def _columns(cells: pd.DataFrame) -> dict[str, NDArray[Any]]:
    return {
        name: column.to_numpy()
        if pd.api.types.is_numeric_dtype(column)
        else column.fillna("").to_numpy(dtype=str)
        for name, column in cells.items()
    }
