"""What is asked of rows of counts and of fish, wherever they are used."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from reddbook.inputs.text import fold

HOUR, DAY = pd.Timedelta(hours=1), pd.Timedelta(days=1)
CLASSES = ("adults", "jacks", "clipped", "unclipped")


def folded(names: pd.Series) -> pd.Series:
    """Names without their case and spacing, and empty where there is none."""
    codes, distinct = pd.factorize(names)
    return pd.Series(
        pd.array([*map(fold, distinct), ""], dtype="str").take(codes), names.index, name=names.name
    )


def is_record(rows: pd.DataFrame) -> pd.Series:
    """A sheet of counts may be ruled with dates in advance, and such rows do not lengthen the season.

    Every row of a list of fish is a record, even one that is only a note.
    """
    if "working" not in rows:
        return pd.Series(data=True, index=rows.index)
    return rows["fish"].notna() | rows["working"].notna()


def has_fish(rows: pd.DataFrame) -> pd.Series:
    return rows["fish"].fillna(0) != 0


def has_no_fish(rows: pd.DataFrame) -> pd.Series:
    return ~has_fish(rows)


def mapped(texts: pd.Series, meaning: Callable[[str], object]) -> pd.Series:
    """Each distinct text is looked at once, and a blank stays blank."""
    return texts.map({text: meaning(text) for text in texts.dropna().unique()})


def has_totals_of_days(days: np.ndarray) -> bool:
    """Whether these numbered days may each stand for several, as with weekly totals or a trap left over weekends."""
    days = np.unique(days[np.isfinite(days)])
    gaps = np.diff(days)
    gaps = gaps[gaps < 60]
    is_steady = (gaps[:-2] == gaps[1:-1]) & (gaps[1:-1] == gaps[2:])
    weeks, weekdays = gaps.sum() / 7, np.bincount((days % 7).astype(int), minlength=7)
    has_days_off = weeks >= 4 and weekdays.min() <= 0.1 * weeks and weekdays.max() >= 0.8 * weeks
    return bool(
        (is_steady & (gaps[2:] >= 5)).any() or (len(gaps) > 3 and np.median(gaps) > 1) or has_days_off
    )


def count_step(times: pd.Series) -> pd.Timedelta:
    """A day, or the usual time between one ladder's counts."""
    distinct = times.drop_duplicates().sort_values()
    return DAY if distinct.dt.normalize().is_unique else min(distinct.diff().mode()[0], DAY - HOUR)
