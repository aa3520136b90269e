"""A season's passage, in all and by run."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from reddbook.inputs.text import fold
from reddbook.kinds.weir.calibration import Total, adjusted
from reddbook.kinds.weir.ends import SIDES, OpenEnd, Side, ends_of
from reddbook.kinds.weir.filling import RUN_CURVE, Filled, fill
from reddbook.kinds.weir.other_seasons import other_seasons
from reddbook.kinds.weir.records import river_key
from reddbook.kinds.weir.season import Season, find_season
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.methods.estimate import Estimate, NoEstimateError, Sampled
from reddbook.methods.gap_filling import usual_share
from reddbook.methods.repeats import spells
from reddbook.project import Chapter

_LONG_OUTAGE_DAYS = 7
# The ends of a ladder that has less of the fish than this hardly touch the total.
_MINOR_LADDER = 0.1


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
    """Where the gaps cannot be filled, `ladders` is empty and `why_none` gives the reason as a clause.

    `season` takes in any days that were added beyond the record, and `record` is the season without them.
    `usual_share` of the run passed, in other seasons, in the time that this one did not count.
    """

    season: Season
    ladders: list[Filled]
    why_none: str = ""
    unextended: Season | None = None
    open_ends: tuple[OpenEnd, ...] = ()
    usual_share: float = np.nan

    @property
    def record(self) -> Season:
        return self.unextended or self.season

    def between(self, first: pd.Timestamp, last: pd.Timestamp) -> Total:
        season = self.season
        chosen = np.asarray((season.dates >= first) & (season.dates <= last))
        counted, added, variance = map(float, self.daily.loc[chosen, ["count", "expanded", "variance"]].sum())
        if self.why_none or not chosen.any():
            return Total(counted, Estimate(np.nan), Estimate(np.nan), np.array([]), added)
        parts = [ladder.total(chosen) for ladder in self.ladders]
        filled = Sampled(sum(part.value for part in parts), np.sum([part.draws for part in parts], axis=0))
        rng = season.chapter.rng("weir-samples", river_key(season.chapter, season.river), first, last)
        expanded = Sampled(added, rng.normal(added, np.sqrt(variance), len(filled.draws)))
        return adjusted(
            season.chapter,
            season.river,
            season.year,
            counted,
            filled,
            expanded=expanded,
            sampling_variance=variance,
        )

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
        """The station's `count`, `expanded`, `filled` and their sum `fish`, before detection is allowed for.

        `variance` is that of the day's samples.
        """
        days: pd.DataFrame = sum(
            ladder.days[["count", "expanded", "variance"]] for ladder in self.season.ladders
        )
        filled = np.nan if self.why_none else sum(ladder.days["filled"] for ladder in self.ladders)
        return days.assign(filled=filled, fish=days["count"] + days["expanded"] + filled)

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
            for ladder, filled in zip(self.season.ladders, self.ladders, strict=True)
            for first, end in spells(
                (ladder.days["working"] == 0).to_numpy() & fish.index.isin(self.record.dates)
            )
            if end - first >= _LONG_OUTAGE_DAYS and filled.days["source"].iloc[first]
        ]
        return [outage for outage in outages if outage.share > self.season.settings.warn_above]

    @property
    def curve_years(self) -> list[int]:
        """The other seasons that helped to fill this one."""
        return sorted({year for ladder in self.ladders for year in ladder.curve_years})

    @property
    def is_minimum(self) -> bool:
        """Whether fish were passing at an end of the record, and those beyond it could not be estimated."""
        return any(np.isnan(end.added) for end in self.open_ends)

    @property
    def is_much_imputed(self) -> bool:
        """The share filled is not enough: a gap over the peak has low counts at both ends, and is filled with few fish."""
        limit = self.season.settings.warn_above
        return bool(self.long_outages or self.total.filled_share > limit or self.usual_share > limit)

    @property
    def is_unreliable(self) -> bool:
        return self.is_minimum or self.is_much_imputed


def _usual_share(ladders: list[Filled], others: list[pd.DataFrame]) -> float:
    """A ladder weighs as much as the fish that it had in the other seasons."""
    shares = np.array(
        [usual_share(own, each.days["missed"]) for each, own in zip(ladders, others, strict=True)]
    )
    weights = np.array([max(own.sum(axis=1).sum(), 0) for own in others])
    return np.nan if np.isnan(shares).all() else float(np.nansum(shares * weights) / max(weights.sum(), 1))


def _with_added(end: OpenEnd, filled: Filled, *, is_extended: bool) -> OpenEnd:
    days = filled.days[end.beyond(filled.days.index) & (filled.days["source"] == RUN_CURVE)]
    # Without the days beyond the record, a listed outage must itself reach past the run.
    is_whole = is_extended or (
        len(days) and days["filled"].iloc[0 if end.side == "start" else -1] < 0.01 * end.busiest_week
    )
    return replace(end, added=float(days["filled"].sum())) if len(days) and is_whole else end


def extended_to(season: Season, sides: Collection[Side]) -> Passage:
    """The passage, carried beyond the record on these sides if fish were passing there."""
    river, others = river_key(season.chapter, season.river), other_seasons(season)
    calendar, all_fish = (
        season.settings.calendar(season.year),
        sum(ladder.seen.abs().sum() for ladder in season.ladders),
    )
    ladders, ends = [], []
    for ladder, own in zip(season.ladders, others, strict=True):
        where = f"at the {ladder.name} ladder " if ladder.name else ""
        if not ladder.days["working"].any():
            return Passage(season, [], f"{where}the counter was never working")
        opened = ends_of(ladder, own) if ladder.seen.abs().sum() >= _MINOR_LADDER * all_fish else []
        open_days = np.any(
            [np.zeros(len(calendar)), *(end.beyond(calendar) for end in opened if end.side in sides)], axis=0
        )
        rng = season.chapter.rng("weir-gaps", river, season.year, fold(ladder.name))
        try:
            ladders.append(fill(ladder, own, open_days, season.settings, rng))
        except NoEstimateError as error:
            return Passage(season, [], f"{where}{error}")
        ends += [_with_added(end, ladders[-1], is_extended=end.side in sides) for end in opened]
    used = calendar[
        calendar.isin(season.dates) | np.any([each.days["missed"] > 0 for each in ladders], axis=0)
    ]
    share, dates = _usual_share(ladders, others), calendar[(calendar >= used[0]) & (calendar <= used[-1])]
    ladders = [each.over(dates) for each in ladders]
    whole = replace(season, ladders=[each.ladder for each in ladders])
    return Passage(whole, ladders, "", season, tuple(ends), share)


def usual_sides(season: Season) -> tuple[Side, ...]:
    """The local-level model's total is that of the record, with its listed outages."""
    return SIDES if season.settings.gap_filling == "run-curve" else ()


def estimate(season: Season) -> Passage:
    """The season's passage, with the gaps of each ladder filled."""
    return extended_to(season, usual_sides(season))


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
