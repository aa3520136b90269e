"""How often the rules for doubtful records were applied in a season."""

from dataclasses import dataclass

import pandas as pd

from reddbook.inputs.schema import FILE, ROW
from reddbook.kinds.weir.intervals import intervals
from reddbook.kinds.weir.listed_periods import is_hourly_log
from reddbook.kinds.weir.rows import folded, has_fish
from reddbook.kinds.weir.season import Season


@dataclass(frozen=True)
class RuleCounts:
    """`unlisted_are_empty` is whether the days with no row were taken to have no fish, and not as missed."""

    unlisted_days: int
    unlisted_are_empty: bool
    blank_counts: int
    negative_days: int
    fish_in_outages: int
    rows_without_direction: int
    shared_timestamps: int
    days_without_data: int
    days_at_another_interval: int


def _days_at_another_interval(season: Season) -> int:
    days: set[pd.Timestamp] = set()
    for _, rows in season.counts.groupby(folded(season.counts["ladder"])):
        steps = intervals(rows, is_sparse=season.settings.unlisted == "no-fish")
        by_day = steps.groupby(rows["time"].dt.normalize()).min()
        days.update(by_day.index[by_day != by_day.mode()[0]])
    return len(days)


def rule_counts(season: Season) -> RuleCounts:
    fish, counts, unlisted = season.fish, season.counts, season.settings.unlisted
    listed_days = pd.concat([counts["time"], fish["time"]]).dt.normalize()
    finest = [ladder.days if ladder.hours is None else ladder.hours for ladder in season.ladders]
    timed_fish = fish[has_fish(fish) & fish["timed"]]
    return RuleCounts(
        unlisted_days=int((~season.dates.isin(listed_days)).sum()),
        unlisted_are_empty=unlisted == "no-fish"
        or (unlisted is None and counts.empty and not is_hourly_log(fish, season.settings)),
        blank_counts=int(counts["fish"].isna().sum()),
        negative_days=sum(int((ladder.days["count"] < 0).sum()) for ladder in season.ladders),
        fish_in_outages=sum(int(slots.loc[slots["working"] == 0, "count"].abs().sum()) for slots in finest),
        # A sheet may be read once for each of several columns, and a row counts only if all are blank.
        rows_without_direction=int(fish["fish"].isna().groupby([fish[FILE], fish[ROW]]).all().sum()),
        shared_timestamps=int(timed_fish.duplicated(["ladder", "time", "second"]).sum()),
        days_without_data=int(
            (
                season.dates.isin(fish.loc[fish["says_no_data"].astype(bool), "time"].dt.normalize())
                & (season.missed > 0)
            ).sum()
        ),
        days_at_another_interval=_days_at_another_interval(season),
    )
