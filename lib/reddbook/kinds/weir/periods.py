"""One count for each period, from a sheet that has several rows a period, or running totals."""

import pandas as pd

from reddbook.inputs.account import Account, Rule
from reddbook.inputs.schema import ROW
from reddbook.kinds.weir.class_columns import MATURITY, SPLITS
from reddbook.kinds.weir.rows import CLASSES, DAY, folded

_COUNTER = ("river", "run", "ladder", "species")
_OFF_SEASON = 60 * DAY
_FEW = 20


def counters(frame: pd.DataFrame) -> list[pd.Series]:
    return [folded(frame[name]) for name in _COUNTER]


def repeat_by_class(frame: pd.DataFrame) -> bool:
    """Whether some periods have several rows, and these always differ in being of adults or jacks, or clipped or not."""
    entries = [frame[f"{split.field}_entry"].map(split.written, na_action="ignore") for split in SPLITS]
    if not any(each.notna().any() for each in entries):
        return False
    keys = pd.concat([*counters(frame), frame["time"], *entries], axis=1, ignore_index=True)
    return bool(keys.iloc[:, : -len(entries)].duplicated().any() and not keys.duplicated().any())


def added_up(frame: pd.DataFrame, account: Account) -> pd.DataFrame:
    """Adults and jacks, say, may each have a row. A period is a gap if all its rows are blank, or its adults' row is."""
    keys = [*counters(frame), frame["time"]]
    periods = frame.groupby(keys)
    is_first = periods.cumcount() == 0
    account.place(Rule("", "used"), frame.loc[~is_first, ROW])
    account.cells["Rows of one period are added together."] += frame.loc[~is_first, ROW].tolist()
    sums = {name: periods[name].transform("sum", min_count=1) for name in ("fish", *CLASSES)}
    is_of_adults = frame["maturity_entry"].map(MATURITY.written, na_action="ignore") == "adults"
    adults = frame["fish"].where(is_of_adults).groupby(keys).transform("count")
    # A crew that writes no zeros may mean one by a blank.
    is_gap = (
        is_of_adults.groupby(keys).transform("any")
        & (adults == 0)
        & sums["fish"].notna()
        & (frame["fish"] == 0).any()
    )
    added = frame.assign(
        **sums, note=periods["note"].transform("first"), working=frame["working"].mask(is_gap, 0)
    )
    return added[is_first].reset_index(drop=True)


def from_running_totals(frame: pd.DataFrame, account: Account) -> pd.DataFrame:
    """A total begins again after a long pause, or where it falls by more than fish going downstream could explain."""
    counted, names = frame.dropna(subset="fish").sort_values("time", kind="stable"), ["fish", *CLASSES]
    series = counted.groupby(counters(counted))
    before = series[names].shift()
    has_fallen = (before["fish"] > _FEW) & (counted["fish"] < before["fish"] / 2)
    is_first = (series["time"].diff() > _OFF_SEASON) | has_fallen
    account.cells["Each count is its running total less the one before."] += counted[ROW].tolist()
    return frame.assign(**dict((counted[names] - before.mask(is_first, axis=0).fillna(0)).items()))
