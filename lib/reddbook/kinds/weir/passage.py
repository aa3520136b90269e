"""A season's passage, in all and by run."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from reddbook.inputs.text import fold
from reddbook.kinds.weir.calibration import Total, adjusted
from reddbook.kinds.weir.filling import Filled, fill
from reddbook.kinds.weir.records import river_key
from reddbook.kinds.weir.season import Season, find_season
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.methods.estimate import Estimate, NoEstimateError, Sampled
from reddbook.methods.repeats import spells
from reddbook.project import Chapter

_LONG_OUTAGE_DAYS = 7


@dataclass(frozen=True)
class LongOutage:
    """`share` is of the season's fish, at all ladders, that passed from the `first` day to the `last`."""

    ladder: str
    first: pd.Timestamp
    last: pd.Timestamp
    share: float

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1


@dataclass(frozen=True)
class Passage:
    """Where the gaps cannot be filled, `ladders` is empty and `why_none` gives the reason as a clause."""

    season: Season
    ladders: list[Filled]
    why_none: str = ""

    def between(self, first: pd.Timestamp, last: pd.Timestamp) -> Total:
        season = self.season
        chosen = np.asarray((season.dates >= first) & (season.dates <= last))
        counted = float(sum(ladder.days.loc[chosen, "count"].sum() for ladder in season.ladders))
        if self.why_none or not chosen.any():
            return Total(counted, Estimate(np.nan), Estimate(np.nan), np.array([]))
        parts = [ladder.total(chosen) for ladder in self.ladders]
        filled = Sampled(sum(part.value for part in parts), np.sum([part.draws for part in parts], axis=0))
        return adjusted(season.chapter, season.river, season.year, counted, filled)

    @cached_property
    def total(self) -> Total:
        return self.between(self.season.dates[0], self.season.dates[-1])

    @cached_property
    def runs(self) -> dict[str, Total]:
        return {
            run: self.between(*dates)
            for run, dates in self.season.settings.run_dates(self.season.year).items()
        }

    def of_run(self, run: str | None) -> Total | None:
        """The whole season, unless it is split by date and a run is named."""
        if not self.runs or run is None:
            return self.total
        return next((total for name, total in self.runs.items() if fold(name) == fold(run)), None)

    @cached_property
    def daily(self) -> pd.DataFrame:
        """The station's `count`, `filled` and their sum `fish`, before detection is allowed for."""
        count = sum(ladder.days["count"] for ladder in self.season.ladders)
        filled = np.nan if self.why_none else sum(ladder.days["filled"] for ladder in self.ladders)
        return pd.DataFrame({"count": count, "filled": filled, "fish": count + filled})

    @cached_property
    def long_outages(self) -> list[LongOutage]:
        """Those of a week or more during which more than `warn_above` of the fish passed."""
        fish = self.daily["fish"]
        if not fish.sum() > 0:
            return []
        outages = [
            LongOutage(
                ladder.name, fish.index[first], fish.index[end - 1], fish.iloc[first:end].sum() / fish.sum()
            )
            for ladder in self.season.ladders
            for first, end in spells(ladder.days["working"].to_numpy() == 0)
            if end - first >= _LONG_OUTAGE_DAYS
        ]
        return [outage for outage in outages if outage.share > self.season.settings.warn_above]

    @property
    def is_unreliable(self) -> bool:
        """The share filled is not enough: a gap over the peak has low counts at both ends, and is filled with few fish."""
        return bool(self.long_outages or self.total.filled_share > self.season.settings.warn_above)


def estimate(season: Season) -> Passage:
    """The season's passage, with the gaps of each ladder filled."""
    river = river_key(season.chapter, season.river)
    ladders = []
    for ladder in season.ladders:
        where = f"at the {ladder.name} ladder " if ladder.name else ""
        if not ladder.days["working"].any():
            return Passage(season, [], f"{where}the counter was never working")
        rng = season.chapter.rng("weir-gaps", river, season.year, fold(ladder.name))
        try:
            ladders.append(fill(ladder, season.settings.draws, rng))
        except NoEstimateError as error:
            return Passage(season, [], f"{where}{error}")
    return Passage(season, ladders)


def reported_total(chapter: Chapter, river: str | None, run: str | None, year: int) -> Total | None:
    """A season known only from its row of `season_counts`."""
    rows = chapter.table("season_counts", river=river, run=run, year=year)
    if rows.empty:
        return None
    count, filled, error = map(float, rows.loc[0, ["count", "filled", "filled_se"]].astype(float).fillna(0))
    rng = chapter.rng("weir-reported", river_key(chapter, river), year)
    draws = rng.normal(filled, error, chapter.settings(WeirSettings).draws)
    return adjusted(
        chapter, river, year, counted=count - filled, filled=Sampled(filled, draws), variance=error**2
    )


def sampled_passage(chapter: Chapter, river: str | None, run: str | None, year: int) -> Sampled | None:
    """The kind's `escapement`: fish past the station, whatever became of them upstream."""
    season = find_season(chapter, river, run, year)
    total = estimate(season).of_run(run) if season else reported_total(chapter, river, run, year)
    if total is None or np.isnan(total.passage.value):
        return None
    return Sampled(total.passage.value, total.draws)
