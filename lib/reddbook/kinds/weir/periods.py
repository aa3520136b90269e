"""One count for each period, from a sheet that has several rows a period, or running totals."""

import pandas as pd

from reddbook.inputs.account import Account, Rule
from reddbook.inputs.schema import ROW
from reddbook.kinds.weir.rows import DAY, folded

_COUNTER = ("river", "run", "ladder", "species")
_OFF_SEASON = 60 * DAY
_FEW = 20


def _counters(frame: pd.DataFrame) -> list[pd.Series]:
    return [folded(frame[name]) for name in _COUNTER]


def added_up(frame: pd.DataFrame, account: Account) -> pd.DataFrame:
    """Adults and jacks, say, may each have a row. A period is a gap only if all its rows are blank."""
    periods = frame.groupby([*_counters(frame), frame["time"]])
    is_first = periods.cumcount() == 0
    account.place(Rule("", "used"), frame.loc[~is_first, ROW])
    account.cells["Rows of one period are added together, as 'repeats:' asks."] += frame.loc[
        ~is_first, ROW
    ].tolist()
    return frame.assign(
        fish=periods["fish"].transform("sum", min_count=1), note=periods["note"].transform("first")
    )[is_first].reset_index(drop=True)


def from_running_totals(frame: pd.DataFrame, account: Account) -> pd.DataFrame:
    """A total begins again after a long pause, or where it falls by more than fish going downstream could explain."""
    counted = frame.dropna(subset="fish").sort_values("time", kind="stable")
    counters = counted.groupby(_counters(counted))
    before = counters["fish"].shift()
    is_first = (counters["time"].diff() > _OFF_SEASON) | ((before > _FEW) & (counted["fish"] < before / 2))
    account.cells["Each count is its running total less the one before."] += counted[ROW].tolist()
    return frame.assign(fish=counted["fish"] - before.mask(is_first).fillna(0))
