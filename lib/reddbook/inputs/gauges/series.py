"""Keeping one gauge's readings of one variable to a single series, so that unlike things are never averaged."""

import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.account import Account, Rule
from reddbook.inputs.gauges.zones import comes_twice
from reddbook.inputs.schema import FILE, ROW, row_problems
from reddbook.words import listed

# Readings that differ in unit or interval are told apart later, across all of a chapter's files.
RECORD = ["river", "gauge", "variable", "unit", "daily"]
_REPEAT = Rule("Passed over, as an earlier reading has the same time and value.")
# With this many readings a day, a gauge is an instrument and not someone with a thermometer.
_LOGGED_A_DAY = 4


def are_daily(frame: pd.DataFrame) -> pd.Series:
    """For a file that does not say. `time` is in seconds after midnight, and NaN where none is written.

    Excel and R write no time at midnight, so a date alone need not mean a day's value.
    """
    daily = pd.Series(data=False, index=frame.index)
    for _, rows in frame.groupby(["gauge", "variable"]):
        dates = rows["date"]
        timed = dates[rows["time"] > 0]
        if timed.empty:
            daily[rows.index] = True
        elif len(timed) >= _LOGGED_A_DAY * timed.nunique():
            is_alone = ~dates.isin(timed) & ~dates.isin(timed + pd.Timedelta(days=1))
            daily[rows.index] = rows["time"].isna() & (is_alone | dates.isin(dates[rows["time"] == 0]))
    return daily


def _overlap(rows: pd.DataFrame) -> bool:
    """One instrument may take over from another."""
    spans = rows.groupby("series")["time"].agg(["min", "max"]).sort_values("min")
    return bool((spans["min"] < spans["max"].cummax().shift()).any())


def require_one_series(frame: pd.DataFrame) -> None:
    problems = []
    for _, rows in frame.groupby(RECORD, dropna=False, sort=False):
        if rows["measure"].nunique() < 2 and not _overlap(rows):
            continue
        kinds = rows.drop_duplicates(["measure", "series"]).to_dict("records")
        names = [
            f"{kind['series']} ({kind['measure']})"
            if kind["series"] and kind["measure"]
            else kind["series"] or kind["measure"]
            for kind in kinds
        ]
        last = kinds[-1]
        message = f"Has more than one series of {last['variable']} at {last['gauge']}: {listed(names)}."
        remedy = "Put each in a file of its own."
        if last["choice"]:
            remedy = f"Leave out all but one, as with 'skip: {{{last['choice']}}}'."
        problems.append(Problem(last[FILE], message, remedy, int(last[ROW])))
    if problems:
        raise InputError(*problems)


def with_firsts(rows: pd.DataFrame, key: list[str]) -> pd.DataFrame:
    """The readings that repeat a key, each with the `first_value`, `first_file` and `first_row` that had it."""
    rows = rows[rows.duplicated(key, keep=False)]
    first = rows.groupby(key, dropna=False, sort=False)[["value", FILE, ROW]].transform("first")
    rows = rows.assign(first_value=first["value"], first_file=first[FILE], first_row=first[ROW])
    return rows[rows.duplicated(key)]


def without_repeats(frame: pd.DataFrame, account: Account, notices: list[Problem]) -> pd.DataFrame:
    """One reading for each moment. Two that disagree are a problem."""
    offsets = frame["utc_offset"]
    # A clock that names no zone may still go back an hour, and then each time in that hour can have two readings.
    may_repeat = offsets.isna() & ~frame["daily"] & comes_twice(frame["time"])
    turn = frame[may_repeat].groupby([*RECORD, "time"], dropna=False).cumcount() % 2
    keyed = frame.assign(
        instant=frame["time"] - pd.to_timedelta(offsets.fillna(0), unit="h"),
        turn=turn.reindex(frame.index, fill_value=0),
    )
    repeats = with_firsts(keyed, [*RECORD, "instant", "turn"])
    if repeats.empty:
        return frame
    if len(unlike := repeats[repeats["value"] != repeats["first_value"]]):
        message = "The {variable} at {gauge} on {time:%Y-%m-%d %H:%M} is {value:g} here and {first_value:g} in row {first_row}."
        remedy = (
            "Remove one, or give each its own time of day or its own gauge. "
            "If a column tells them apart, choose by it with 'only:'."
        )
        raise InputError(*row_problems(unlike, "value", message, remedy))
    notices += row_problems(repeats[[FILE, ROW]], None, _REPEAT.text, "")
    account.place(_REPEAT, repeats[ROW])
    return frame.drop(repeats.index)
