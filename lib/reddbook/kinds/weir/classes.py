"""A season's adults and jacks, and its clipped and unclipped fish."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from reddbook.kinds.weir.class_columns import MATURITY, SPLITS, Split
from reddbook.kinds.weir.passage import Passage
from reddbook.kinds.weir.records import river_key
from reddbook.kinds.weir.rows import folded
from reddbook.kinds.weir.season import Season
from reddbook.methods.estimate import Estimate, Sampled


@dataclass(frozen=True)
class FishClass:
    """`share` is of the fish whose class was recorded. The others are divided in that share to give `passage`."""

    name: str
    counted: float
    share: float
    passage: Estimate

    @property
    def label(self) -> str:
        return self.name.capitalize() + (" fish" if "clipped" in self.name else "")

    @property
    def quantity(self) -> str:
        """Its name in results.csv."""
        return f"{self.name.removesuffix('s')}-passage"


def _recorded(rows: pd.DataFrame, split: Split) -> pd.DataFrame:
    """Where jacks alone are named, the same ladder's other fish are adults; and so for clipped fish."""
    first, second = rows[split.first], rows[split.second]
    is_named = (first.notna() & second.isna()).groupby(folded(rows["ladder"])).transform("any")
    return pd.DataFrame(
        {split.second: second.mask(is_named & first.isna() & second.isna(), rows["fish"]), split.first: first}
    )


def by_day(season: Season) -> pd.DataFrame:
    """The net count of each class that the records tell apart."""
    rows = pd.concat([season.counts, season.fish], ignore_index=True)
    known = [_recorded(rows, split) for split in SPLITS if rows[split.first].notna().any()]
    # A column of jacks alone divides nothing.
    known = [own for own in known if own.notna().any().all()]
    table = pd.concat(known, axis=1) if known else rows[[]]
    return table.groupby(rows["time"].dt.normalize()).sum().reindex(season.dates, fill_value=0.0)


def classes(passage: Passage) -> list[FishClass]:
    """The limits allow for the error of the total, and of the share among the fish that were not classed."""
    season, total, found = passage.season, passage.total, []
    counted = by_day(season).sum()
    for split in (each for each in SPLITS if each.first in counted):
        names = (split.second, split.first) if split is MATURITY else (split.first, split.second)
        seen = counted[list(names)].clip(lower=0)
        if not (seen.sum() > 0 and total.passage.value > 0):
            continue
        rng = season.chapter.rng(
            "weir-classes", river_key(season.chapter, season.river), season.year, split.field
        )
        drawn = rng.beta(seen.iloc[0] + 0.5, seen.iloc[1] + 0.5, len(total.draws))
        classed = counted[list(names)].sum()
        for name, shares in zip(names, (drawn, 1 - drawn), strict=True):
            share, rest = seen[name] / seen.sum(), total.draws - classed
            # Each fish that was not classed is one or the other by chance, too.
            chance = rng.normal(0, np.sqrt(np.abs(rest) * shares * (1 - shares)))
            draws = counted[name] + np.clip(rest * shares + chance, np.minimum(rest, 0), np.maximum(rest, 0))
            fish = Sampled(counted[name] + share * (total.passage.value - classed), draws).estimate(
                season.settings.level
            )
            found.append(
                FishClass(name, counted[name], share, fish if fish.variance > 1e-9 else Estimate(fish.value))
            )
    return found
