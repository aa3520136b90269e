"""Reasons to doubt a carcass survey's records: rules that touched many of them, and counts out of keeping."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from reddbook.cautions import Caution
from reddbook.inputs.schema import FILE, ROW
from reddbook.kinds.carcass import survey as rules
from reddbook.kinds.carcass.survey import Survey
from reddbook.methods import screens
from reddbook.methods.histories import Histories
from reddbook.project.review.rules import CHECK_THE_SHEETS, about, by_rule, if_many, numbers

_PERIODS = "Check the dates and periods of those rows"
# For each rule: what its rows are a share of, and the remedy. The others lose nothing, or do as was asked.
_WEIGHED = {
    rules.OUTSIDE: (
        "carcasses",
        "Give each row its period, or set 'first_period:' to take in the earlier ones.",
    ),
    rules.NO_COUNT: (
        "rows of chops",
        "Enter 0 where there were none, or say so with 'codes: {count: {\"\": 0}}'.",
    ),
    rules.NO_ACTION: (
        "carcasses",
        "Fill in the action, or say what a blank means with 'codes: {action: {\"\": chop}}'.",
    ),
    rules.UNNUMBERED_TAG: ("tags", "Enter the numbers, or name their column under 'columns:'."),
    rules.DUPLICATE_TAG: ("tags", rules.REUSED_TAGS_REMEDY),
    rules.TWO_NUMBERS: ("recoveries", "Check which column holds which tag under 'columns:'."),
    rules.UNNUMBERED_RECOVERY: ("recoveries", "Enter the numbers, or name their column under 'columns:'."),
    rules.UNKNOWN_TAG: (
        "recoveries",
        "Write each tag as it was when put out, and check that no tagging sheet is missing. "
        "If the entry means 'no tag', list it with 'missing: {tag: VALUE}'.",
    ),
    rules.BEFORE_TAGGING: ("recoveries", f"{_PERIODS}, and of their taggings."),
    rules.SAME_PERIOD: (
        "recoveries",
        f"{_PERIODS}. If there were two surveys in a period, set 'period_days:'.",
    ),
    rules.AFTER_CHOP: (
        "recoveries",
        "Check which carcasses were chopped, and what 'action' and 'fate' say of them.",
    ),
    rules.IMPOSSIBLE_LENGTH: (
        "lengths",
        "Check their unit, or list a code with 'missing: {fork_length: VALUE}'.",
    ),
    rules.NEVER_SEEN: ("histories", "Check that no period's column is missing."),
    rules.REPEATED_HISTORY: ("histories", "If they were entered twice, delete one copy."),
    rules.SEEN_AFTER_CHOP: ("histories", "Check that 1 means left in the river and 2 means chopped."),
    rules.NO_COVARIATES: ("histories", "Check that the tags are written alike in the two files."),
    rules.NO_HISTORY: ("histories", "Check that no history is missing, and that the tags are written alike."),
}
_OF_LENGTHS = (rules.IMPOSSIBLE_LENGTH, rules.NO_COVARIATES)
_LOST_RECOVERIES = (
    rules.UNNUMBERED_RECOVERY,
    rules.UNKNOWN_TAG,
    rules.BEFORE_TAGGING,
    rules.SAME_PERIOD,
    rules.AFTER_CHOP,
)
_CHOP_ROWS_LEAST_PERIODS = 3
_FEWEST_TALLIES = 10
_TOO_MANY = "Check for a digit too many, or a total among the counts."


def places(survey: Survey, *chosen: rules.Rule) -> pd.DataFrame:
    """The files and rows that these rules touched."""
    return pd.DataFrame(
        [place for rule in chosen for place in survey.findings.get(rule, [])], columns=[FILE, ROW]
    )


def of_rules(survey: Survey, fish: dict[tuple[str, int], float], *, asked: bool = False) -> Iterator[Caution]:
    """`fish` has the carcasses in each row, where not one. `asked` is whether the author chose the periods."""
    counts = survey.histories.distinct().tallies()
    totals = {
        "carcasses": counts.new.sum()
        + sum(fish.get(place, 1) for place in survey.findings.get(rules.OUTSIDE, [])),
        "tags": counts.tagged.sum() + len(places(survey, rules.UNNUMBERED_TAG, rules.DUPLICATE_TAG)),
        "recoveries": counts.next_sightings.sum() + len(places(survey, *_LOST_RECOVERIES)),
        "lengths": survey.carcasses["fork_length"].count() + len(places(survey, rules.IMPOSSIBLE_LENGTH)),
        "histories": len(survey.histories.count) + len(places(survey, rules.NEVER_SEEN)),
        "rows of chops": 0 if survey.records is None else survey.records["bulk"].sum(),
    }
    cautions = []
    for rule, (what, remedy) in _WEIGHED.items():
        if rule == rules.OUTSIDE and asked:
            continue
        touched = survey.findings.get(rule, [])
        amount = sum(fish.get(place, 1) for place in touched) if what == "carcasses" else len(touched)
        caution = by_rule(what, rule.fault, remedy, instead="" if rule.leaves_out else rule.treatment)
        caution = replace(caution, subject="lengths" if rule in _OF_LENGTHS else "")
        cautions += [
            (rule, each) for each in if_many(places(survey, rule), amount, totals[what], what, caution)
        ]
    yield from (caution for _, caution in cautions)
    # Several rules may each take a few.
    if not any(rule in _LOST_RECOVERIES for rule, _ in cautions):
        lost = places(survey, *_LOST_RECOVERIES)
        message = "Between them, the rules for doubtful records leave out many of the recoveries."
        caution = Caution("records-left-out", message, "'reddbook check' gives the rule for each row.")
        yield from if_many(lost, len(lost), totals["recoveries"], "recoveries", caution)


def of_periods(records: pd.DataFrame, *, has_intervals: bool) -> Iterator[Caution]:
    """The crew's own periods, against the dates."""
    dated = records.dropna(subset="date")
    middles = dated.groupby("period")["date"].median()
    if len(middles) < 3:
        return
    days_a_period = (middles.diff().dt.days / middles.index.to_series().diff()).dropna()
    usual = max(days_a_period.abs().median(), 1)
    # Each period's expected day, from the usual step and the typical offset of the others.
    offsets = (dated["date"] - middles.iloc[0]).dt.days - usual * dated["period"]
    own_offset = offsets.groupby(dated["period"]).transform("median")
    is_astray = (offsets - own_offset).abs() >= max(usual, 3)
    remedy = (
        "Correct the period or the date; or delete the column of periods, so that they come from the dates."
    )
    if (days_a_period < 0).any():
        sizes = dated["period"].value_counts()
        turn = days_a_period.idxmin()
        pair = [middles.index[middles.index.get_loc(turn) - 1], turn]
        rows = dated[dated["period"] == min(pair, key=sizes.get)]
        detail = f"period {pair[1]} is dated before period {pair[0]}"
        yield from about(
            rows,
            Caution("columns-disagree", "The periods are not in the order of their dates.", remedy, detail),
        )
    elif is_astray.any():
        caution = Caution("columns-disagree", "Rows are dated far from the rest of their period.", remedy)
        yield from if_many(dated[is_astray], is_astray.sum(), len(dated), "rows", caution, share=0.01)
    elif not has_intervals and len(
        uneven := days_a_period[(days_a_period >= 1.9 * usual + 0.5) | (days_a_period < usual / 2.9)]
    ):
        message = "The periods' numbers do not keep step with their dates, so the time between two surveys is misjudged."
        remedy = "Leave out the number of a survey that was missed, or give the gaps as 'intervals'."
        detail = (
            f"period {uneven.index[0]} comes {middles.diff()[uneven.index[0]].days} days after the one before"
        )
        yield Caution("columns-disagree", message, remedy, detail, dated[FILE].iloc[0])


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
        detail = f"in period {numbers(periods)} they are {numbers(values[positions])}"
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


def of_recoveries(histories: Histories, periods: pd.Index) -> Iterator[Caution]:
    """A period that gave back none of its tags, or found none, where the season's rate promises many."""
    counts = histories.distinct().tallies()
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
            yield Caution("missing-records", message, remedy, f"that is period {numbers(empty)}")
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
