"""Where a record starts or stops while fish are passing."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from reddbook.kinds.weir.ladders import Ladder
from reddbook.methods.gap_filling import open_ends, usual_share

Side = Literal["start", "stop"]
SIDES: tuple[Side, Side] = ("start", "stop")
_END_DAYS, _ALL_YEAR = 3, 330


@dataclass(frozen=True)
class OpenEnd:
    """`day` is the first or last that was counted, and `rate` the mean of the three days counted nearest to it.

    `usual_share` of the run passed beyond that day in other seasons, if they can tell. `added` is the estimate of
    the fish beyond it, or NaN where there is none and the total is a minimum.
    """

    side: Side
    ladder: str
    day: pd.Timestamp
    rate: float
    busiest_week: float
    usual_share: float
    added: float = np.nan

    def beyond(self, dates: pd.DatetimeIndex) -> np.ndarray:
        return np.asarray(dates < self.day if self.side == "start" else dates > self.day)


def ends_of(ladder: Ladder, others: pd.DataFrame) -> list[OpenEnd]:
    """`others` has a column for each day of the season's year."""
    days, found = ladder.over(others.columns), []
    working = days.days["working"]
    rates = (days.seen / working)[working >= working.max() / 2]
    counted = working.index[working > 0]
    is_open = open_ends(days.seen, working, others)
    for side, opened, at in zip(SIDES, is_open, (0, -1), strict=True):
        # A station that counts all year loses no fish where one season gives way to the next.
        if not opened or (len(ladder.days) > _ALL_YEAR and counted[at] == working.index[at]):
            continue
        nearest = rates.iloc[:_END_DAYS] if side == "start" else rates.iloc[-_END_DAYS:]
        beyond = working.index < counted[at] if side == "start" else working.index > counted[at]
        busiest = rates.rolling(min(7, len(rates))).mean().max()
        found.append(
            OpenEnd(side, ladder.name, counted[at], nearest.mean(), busiest, usual_share(others, beyond))
        )
    return found
