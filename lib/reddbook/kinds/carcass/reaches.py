"""Carcasses, live fish and redds along the river. Each wide frame has a row a reach and a column a year."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from reddbook.inputs.matching import code_key
from reddbook.kinds.carcass.composition import tally
from reddbook.kinds.carcass.history import History, if_possible
from reddbook.methods.regression import Exponential, fit_exponential


def _key(name: str) -> str:
    return code_key(name).lstrip("0") or "0"


def _naturally(name: str) -> list[tuple[int, str]]:
    """Reach 2 before reach 10."""
    return [
        (int(part), "") if part.isdecimal() else (-1, part.lower()) for part in re.findall(r"\d+|\D+", name)
    ]


@dataclass(frozen=True)
class Reaches:
    history: History

    @cached_property
    def _names(self) -> dict[str, str]:
        """One spelling for each reach: that of the input `reaches`, or else the first met."""
        return {_key(name): name for name in self.history.reaches["reach"]}

    def _wide(self, counts: dict[int, pd.Series]) -> pd.DataFrame:
        merged = {
            year: values.groupby(
                lambda name: self._names.setdefault(_key(name), name.removesuffix(".0"))
            ).sum()
            for year, values in counts.items()
            if len(values)
        }
        frame = pd.DataFrame(merged).astype(float)
        listed = [name for name in self.history.reaches["reach"] if name in frame.index]
        return frame.loc[listed + sorted(set(frame.index) - set(listed), key=_naturally)]

    @cached_property
    def carcasses(self) -> pd.DataFrame:
        return self._wide(
            {year: tally(found.carcasses, "reach") for year, found in self.history.compositions.items()}
        )

    def _counted(self, column: str) -> pd.DataFrame:
        seasons = {year: result.season.rows("reach_counts") for year, result in self.history.seasons.items()}
        return self._wide(
            {
                year: rows.dropna(subset=column).groupby("reach")[column].sum()
                for year, rows in seasons.items()
            }
        )

    @cached_property
    def live_fish(self) -> pd.DataFrame:
        return self._counted("live_count")

    @cached_property
    def redds(self) -> pd.DataFrame:
        return self._counted("redd_count")

    def density(self, counts: pd.DataFrame) -> pd.DataFrame:
        """For each kilometer, in the reaches whose length is known."""
        lengths = self.history.reaches.set_index("reach")["length"].reindex(counts.index)
        return counts.div(lengths.where(lengths > 0), axis=0).dropna(how="all")

    @cached_property
    def females_per_redd(self) -> pd.DataFrame:
        """Long: reach, year, ratio and distance. Spawned females are shared among reaches as the carcasses were."""
        females = self.carcasses / self.carcasses.sum() * self.history.females["spawned_females"]
        ratios = (females / self.redds.where(self.redds > 0)).reindex(self.carcasses.index)
        rows = (
            ratios.rename_axis(index="reach", columns="year").stack().dropna().rename("ratio").reset_index()
        )
        ends = self.history.reaches.set_index("reach")[["upstream_rkm", "downstream_rkm"]]
        downhill = ends["upstream_rkm"].sum() > ends["downstream_rkm"].sum()
        top = ends["upstream_rkm"].max() if downhill else ends["upstream_rkm"].min()
        return rows.assign(distance=rows["reach"].map((ends.mean(axis=1) - top).abs()).astype(float))

    @cached_property
    def mean_ratios(self) -> pd.DataFrame:
        """Each reach's mean over the years, with Student's limits."""
        from scipy.special import stdtrit

        by_reach = self.females_per_redd.groupby("reach", sort=False)
        means = by_reach.agg(
            distance=("distance", "first"), years=("ratio", "count"), ratio=("ratio", "mean")
        )
        margin = (
            stdtrit(means["years"].astype(float) - 1, (1 + self.history.level) / 2) * by_reach["ratio"].sem()
        )
        return means.assign(lower=np.maximum(means["ratio"] - margin, 0), upper=means["ratio"] + margin)

    @cached_property
    def decay(self) -> Exponential | None:
        placed = self.females_per_redd.dropna()
        return if_possible(fit_exponential, placed["distance"], placed["ratio"])
