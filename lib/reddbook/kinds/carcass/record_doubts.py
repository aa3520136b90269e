"""Reasons to doubt a carcass survey's records: rules that touched many of them, and periods that belie their dates."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from reddbook.cautions import Caution
from reddbook.inputs.schema import FILE, ROW
from reddbook.kinds.carcass import survey as rules
from reddbook.kinds.carcass.survey import Survey
from reddbook.project.review.rules import about, by_rule, if_many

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
        "If an entry means 'never tagged', and only then, list it with 'missing: {tag: VALUE}'.",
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
