"""Everything that a chapter's files say about one stock, ready to be drawn from."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from reddbook.kinds.cohort.escapement import SEXES, Escapement
from reddbook.kinds.cohort.fishing import Change, fish_per_tag
from reddbook.kinds.cohort.schemas import ALL
from reddbook.kinds.cohort.screening import Screening
from reddbook.kinds.cohort.settings import CohortSettings
from reddbook.kinds.cohort.tally import Tally
from reddbook.methods.arrays import Floats
from reddbook.methods.cohorts import Calendar


@dataclass(frozen=True)
class Tags:
    """The recoveries behind a stock.

    `recovered` are all of them, as read. `sexed` are the spawning-ground records that give age by sex.
    """

    releases: pd.DataFrame
    releases_left_out: pd.DataFrame
    recovered: pd.DataFrame
    catch: pd.DataFrame
    returns: pd.DataFrame
    sexed: pd.DataFrame
    unmatched: pd.DataFrame
    sizes: pd.DataFrame
    screening: Screening


@dataclass(frozen=True)
class StockData:
    """`tags` is None for a stock given as expanded tables, and `escapement` for one with no scales.

    `broods` and `months` span the arrays; `reported` are the broods that the book shows. `released` is by
    brood and hatchery, `female_share` by run year, and `through` is the last run year to report.
    """

    settings: CohortSettings
    rng: Callable[..., np.random.Generator]
    broods: range
    reported: range
    months: range
    return_years: range
    through: int
    ocean: Tally
    returns: Tally
    at_sites: Tally | None
    released: pd.Series
    tags: Tags | None
    escapement: Escapement | None
    female_share: pd.Series
    index: pd.DataFrame

    @property
    def calendar(self) -> Calendar:
        return self.settings.calendar.build()

    @property
    def runs(self) -> range:
        """The run years that span the arrays: those in which each brood first returns."""
        youngest = self.calendar.youngest_age
        return range(self.broods.start + youngest, self.broods.stop + youngest)

    @property
    def hatcheries(self) -> list[str]:
        """Those that can be reconstructed apart, when there are several."""
        names = sorted(set(self.returns.cells["hatchery"]) & set(self.ocean.cells["hatchery"]) - {ALL})
        return [str(name) for name in names] if len(names) > 1 else []

    @property
    def released_by_brood(self) -> pd.Series:
        return self.released.groupby(level=0).sum()

    @property
    def reported_releases(self) -> pd.DataFrame:
        """The release groups of the reported broods. It needs `tags`."""
        assert self.tags
        return self.tags.releases[self.tags.releases["brood_year"].isin(self.reported)]

    @property
    def in_counts(self) -> Tally:
        """The hatchery-origin fish within the counts of spawners, by site."""
        return self.at_sites or self.returns

    @cached_property
    def surveyed(self) -> list[int]:
        """The run years in which any tagged fish was found at a hatchery or a spawning ground."""
        cells = self.returns.cells
        found = (cells["fate"] != "river-harvest") & (self.returns.expected().fish["fish"][:, 0] > 0)
        return np.unique(cells["year"][found]).tolist()

    @property
    def surveyed_and_aged(self) -> list[int]:
        """The run years in which every origin that the stock has was observed."""
        aged = self.escapement.sampled_years() if self.escapement else self.surveyed
        return [year for year in self.surveyed if year in aged]

    @cached_property
    def tagged_broods(self) -> list[int]:
        """The broods of which any tagged fish returned, and which so have impact rates."""
        found = self.returns.expected().fish["fish"][:, 0] > 0
        return np.unique(self.returns.cells["brood"][found]).tolist()

    @property
    def sexes(self) -> tuple[str, ...]:
        return SEXES if len(self.female_share) else ()

    def sex_share(self, sex: str, years: range) -> Floats:
        """One sex's share of each run, `[run year, 1, 1]`. A year with no sex ratio takes the mean of the others."""
        female = self.female_share.reindex(years).fillna(self.female_share.mean()).to_numpy()[:, None, None]
        return female if sex == "females" else 1 - female

    def changed(self, change: Change) -> "StockData":
        """The stock under other assumptions about the fish that were released at sea."""
        assert self.tags
        weights = fish_per_tag(self.tags.catch, self.tags.sizes, self.settings, change)
        return replace(self, ocean=replace(self.ocean, weights=weights))
