"""Reasons to doubt a carcass survey's counts: periods and reaches that are out of keeping with the rest."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from reddbook.cautions import Caution
from reddbook.inputs.account import TOLERATED
from reddbook.inputs.schema import FILE
from reddbook.inputs.text import fold
from reddbook.kinds.carcass.schemas import tag_seen
from reddbook.methods import screens
from reddbook.methods.histories import Histories
from reddbook.project.review.rules import CHECK_THE_SHEETS, about, numbers
from reddbook.words import quoted

_CHOP_ROWS_LEAST_PERIODS, _FEWEST_TALLIES, _FEWEST_EXPECTED = 3, 10, 20
_TOO_MANY = "Check for a digit too many, or a total among the counts."


def _unlisted(bulk: pd.DataFrame, single: pd.DataFrame, by: str) -> list[object]:
    """The periods or reaches with no row of chops, if their listed carcasses promise many."""
    listed = single[by].value_counts()
    lacks = ~listed.index.isin(bulk[by])
    expected = bulk["count"].sum() * listed[lacks].sum() / max(listed[~lacks].sum(), 1)
    is_many = not lacks.all() and expected > max(_FEWEST_EXPECTED, TOLERATED * bulk["count"].sum())
    return sorted(listed.index[lacks]) if is_many else []


def of_coverage(records: pd.DataFrame) -> Iterator[Caution]:
    """Chops or recoveries that a part of the survey lacks."""
    records = records.assign(reach=records["reach"].map(fold, na_action="ignore"))
    bulk, single = records[records["bulk"]], records[~records["bulk"]]
    for by in (name for name in ("period", "reach") if len(bulk) and bulk[name].notna().all()):
        if absent := _unlisted(bulk, single, by):
            message = f"A {by} with many listed carcasses has no row of bulk chops, so its untagged carcasses may be missing."
            detail = f"that is {by} {quoted(absent, most=8)}"
            yield Caution(
                "missing-records",
                message,
                "Add its rows, with 0 if there were none.",
                detail,
                bulk[FILE].iloc[0],
            )
    ours, theirs = (set(rows["reach"].dropna()) for rows in (single, bulk))
    if ours and len(theirs - ours) > 2 * len(ours) and len(theirs) > bulk.groupby("period").size().max() * 2:
        message = "The reaches of the bulk chops are many, and are not those of the other carcasses."
        yield Caution(
            "columns-disagree",
            message,
            "Check that the reach and the count are not swapped.",
            file=bulk[FILE].iloc[0],
        )
    number = tag_seen(single)
    tags = single[number.notna()].groupby(number).agg(reach=("reach", "first"), seen=("period", "nunique"))
    again = (tags["seen"] > 1).groupby(tags["reach"]).agg(["sum", "size"])
    expected = again["size"] * again["sum"].sum() / max(again.loc[again["sum"] > 0, "size"].sum(), 1)
    if len(empty := again.index[(again["sum"] == 0) & (expected >= _FEWEST_EXPECTED)]):
        message = "None of a reach's tags was seen again, though many should have been."
        yield Caution(
            "missing-records",
            message,
            "Check that its recoveries were entered.",
            f"that is reach {quoted(empty)}",
            single[FILE].iloc[0],
        )


def of_untagged(records: pd.DataFrame, histories: Histories) -> Iterator[Caution]:
    """Few crews can tag every carcass. One that writes 0 for all its chops has said that it did."""
    counts, chops = histories.distinct().tallies(), records.loc[records["bulk"], "count"]
    new, untagged = counts.new.sum(), counts.new.sum() - counts.tagged.sum()
    is_stated = chops.notna().any() and not chops.sum()
    if new >= _FEWEST_EXPECTED and untagged < TOLERATED * new and not is_stated:
        yield Caution(
            "missing-records",
            "The season has next to no untagged carcasses. If any were chopped without a tag, the estimate is too low.",
            "Give their tally as 'bulk_chops', or name the column that counts them with 'columns: {count: HEADING}'. "
            "If the crew tagged every carcass, accept this caution.",
            f"they are {untagged:,.0f} of {new:,.0f}",
            records[FILE].iloc[0],
        )


def of_chops(records: pd.DataFrame) -> Iterator[Caution]:
    """Untagged carcasses that have a row each, and are tallied as well."""
    bulk, single = records[records["bulk"]], records[~records["bulk"]]
    tallied = bulk.groupby("period")["count"].sum()
    tallied = tallied[tallied > 0]
    untagged = single[single["tag"].isna()]
    undescribed = untagged[untagged[["sex", "fork_length"]].isna().all(axis=1)]
    for rows in (single, untagged, undescribed, single[single["action"] == "chop"]):
        listed = rows["count"].fillna(1).groupby(rows["period"]).sum().reindex(tallied.index)
        if len(tallied) >= _CHOP_ROWS_LEAST_PERIODS and (listed == tallied).fillna(value=False).mean() > 0.7:
            message = "The bulk chops equal the carcasses that have rows of their own, period by period, and both are counted."
            caution = Caution(
                "repeated-records", message, "'bulk_chops' is only for carcasses with no row in 'encounters'."
            )
            yield from about(bulk, caution)
            return


def of_tallies(rows: pd.DataFrame) -> Iterator[Caution]:
    """One reach's slip is half hidden in its period's total."""
    counts = rows["count"].to_numpy(dtype=float, na_value=np.nan)
    if (counts > 0).sum() >= _FEWEST_TALLIES:
        odd = rows.iloc[screens.spikes(counts, times=3, reach=len(counts), share=0.05)]
        message = "One row's count is several times that of any other."
        yield from about(
            odd, Caution("implausible-value", message, _TOO_MANY, f"it is {numbers(odd['count'])}")
        )


def of_counts(counts: pd.Series, rows: pd.DataFrame, what: str) -> Iterator[Caution]:
    """`counts` are by period, and `rows` are those that they come from, with their `period` where they have one."""
    values = counts.to_numpy(dtype=float)

    def at(positions: list[int], caution: Caution) -> Iterator[Caution]:
        periods = counts.index[positions]
        own = rows[rows["period"].isin(periods)]
        detail = f"in period {numbers(periods)} they number {numbers(values[positions])}"
        if len(own):
            yield from about(own, replace(caution, detail=detail))
        elif positions:
            yield replace(caution, detail=detail, file=rows[FILE].iloc[0])

    if screens.is_running_total(values):
        message = f"The {what} never fall from one period to the next, so they may be running totals."
        yield from about(rows, Caution("running-total", message, "Give each period's own count."))
        return
    message = f"One period's {what} are several times those on each side."
    yield from at(
        screens.spikes(values, times=3, reach=2, share=0.15), Caution("implausible-value", message, _TOO_MANY)
    )
    message = f"A period in the thick of the run has no {what}, and is taken as surveyed."
    remedy = "Add its records; or if it was not surveyed, delete all its rows."
    yield from at(screens.holes(values, share=0.03), Caution("missing-records", message, remedy))
    message = f"The {what} are the same for several periods running, as if filled down."
    yield from at(screens.filled_down(values), Caution("implausible-value", message, CHECK_THE_SHEETS))


def of_recoveries(histories: Histories, days: pd.DataFrame) -> Iterator[Caution]:
    """A period that gave back none of its tags, or found none, where the season's rate promises many."""
    counts, periods = histories.distinct().tallies(), days.index
    matrix, tagged = counts.first_recoveries, counts.tagged[:-1]
    if len(periods) < 4 or not matrix.any():
        return
    is_usual_gap = histories.intervals <= np.median(histories.intervals)
    expected = tagged * np.diagonal(matrix, 1).sum() / tagged.sum() * is_usual_gap
    for axis, own, message in (
        (1, periods[:-1], "None of a period's tags was seen again, though many should have been."),
        (0, periods[1:], "A survey recovered no tag at all, though it should have recovered many."),
    ):
        if len(empty := own[(matrix[:-1, 1:].sum(axis=axis) == 0) & (expected >= 7)]):
            remedy = "Check that the period's recoveries were entered."
            day = days.at[empty[0], "first_day"]
            when = "" if pd.isna(day) else f", from {day:%Y-%m-%d}"
            yield Caution("missing-records", message, remedy, f"that is period {numbers(empty)}{when}")
            return


def of_gaps(periods: pd.Index) -> Iterator[Caution]:
    gaps = np.diff(periods)
    if len(gaps) > 1 and gaps.max() > max(5, 5 * np.median(gaps)):
        message = (
            "There is a long gap in the numbers of the survey periods, which is taken as time with no survey."
        )
        detail = f"period {periods[gaps.argmax()]} is followed by {periods[gaps.argmax() + 1]}"
        yield Caution(
            "columns-disagree",
            message,
            "Check the dates, and number the periods straight on past New Year.",
            detail,
        )
