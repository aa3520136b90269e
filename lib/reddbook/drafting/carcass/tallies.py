"""Tables with a row for each survey: untagged carcasses that were only counted, and weekly summaries."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reddbook.drafting.clues import ENVIRONMENT, clue_of
from reddbook.drafting.column_sets import headings, row_sums
from reddbook.drafting.document import Guess, Question
from reddbook.drafting.general import fields_of, is_dated
from reddbook.drafting.matching import Reading, read_as
from reddbook.drafting.tables import Candidate, Table
from reddbook.inputs.cell_store import Column
from reddbook.kinds.carcass.schemas import SCHEMAS

CHOPS = r"\b(chop\w*|pitched|untagged|unmarked|not tagged|skel(etons?)?|bulk)\b"
_WITH_TAGS = r"\b(recap\w*|recover\w*)\b|(?<!not )\b(tags?|tagged|marked)\b"
TOTAL = r"\b(total|all)\b"
# The columns of one of these add up, but one fish is in a column of each.
_SORTS = (
    r"\b(males?|females?|adults?|jacks?|grilse)\b|\b[mfj]$",
    r"\b(fresh|decayed)\b",
    r"\b((un)?clipped|ad|wild|hatchery)\b",
    r"\b(reach|section|bank)\b",
)
_THE_REST = r"\b(unknown|unk|unsexed|skel(etons?)?)\b|\bu$"
_RECOVERED = r"\b(recap|recover)"
_NEVER_TAGGED = r"\b(untagged|unmarked|not tagged|no tags?|new|skel(etons?)?)\b"
_SLIPS = 0.1  # of a tally's rows
_NOT_A_COUNT = (
    r"\b(id|minutes?|min|hours?|time|crew|mile|rm|rkm|km|week|wk|period|year|length|depth|cum\w*|live"
    r"|redds?|weather|page|month|day)\b|"
) + "|".join(ENVIRONMENT.values())


def amounts_in(reading: Reading) -> list[Candidate]:
    return amounts_among([*reading.columns.get("count", []), *reading.unused])


def is_of_chops(words: str) -> bool:
    return bool(re.search(CHOPS, words)) and not re.search(_WITH_TAGS, words)


def amounts_among(columns: list[Candidate]) -> list[Candidate]:
    return [
        each
        for each in columns
        if each.via is None
        and each.is_whole
        and not each.labels
        and not each.is_serial
        and not each.is_headed(_NOT_A_COUNT)
    ]


def add_up(columns: list[Candidate]) -> bool:
    """Whether no carcass can be in two of them."""
    sorts = [
        {pattern for pattern in _SORTS if each.is_headed(pattern)}
        for each in columns
        if not each.is_headed(_THE_REST)
    ]
    is_grouped = any(each.is_headed("adults?") for each in columns) and any(
        each.is_headed(r"males?\b") for each in columns
    )
    return len(columns) == 1 or (all(own and own == sorts[0] for own in sorts) and not is_grouped)


def of_untagged(amounts: list[Candidate], *, is_named: bool) -> list[Candidate]:
    """The columns that may count untagged carcasses. A total that takes in the tagged ones is not among them."""
    free = [each for each in amounts if not each.is_headed(_WITH_TAGS)]
    chopped = [each for each in free if each.is_headed(CHOPS)]
    own = free if is_named or not chopped else chopped
    totals = [each for each in own if each.is_headed(TOTAL)]
    parts = [each for each in own if each not in totals]
    if len(totals) == 1 and (len(free) == len(amounts) or totals[0] in chopped):
        is_greatest = all(
            (np.nan_to_num(totals[0].numbers) >= np.nan_to_num(each.numbers)).mean() > 0.9 for each in parts
        )
        return totals if is_greatest else own
    return parts or totals


def count_by(reading: Reading, parts: list[Candidate]) -> None:
    """Their sum is the count, or is asked about if one carcass could be in two of them."""
    reading.columns["count"] = parts
    reading.doubts.pop("count", None)
    if not add_up(parts):
        sums = "; ".join(f"'{each.heading}' sums to {np.nansum(each.numbers):,.0f}" for each in parts)
        choices = [headings(parts), *([each.heading] for each in parts)]
        reading.doubts["count"] = Question(
            f"Which columns add up to the untagged carcasses? {sums}.", choices, choices[0]
        )


def ask_about_recoveries(reading: Reading, name: str, chopped: list[Candidate]) -> None:
    """A total of chops may take in the recovered carcasses that were chopped. `name` is the field that it adds to."""
    amounts = amounts_among(reading.table.own)
    recovered = [each for each in amounts if each.is_headed(_RECOVERED)]
    recovered = [each for each in recovered if each.is_headed(TOTAL) or each.is_headed(CHOPS)][
        :1
    ] or recovered
    if (
        len(chopped) != 1
        or len(recovered) != 1
        or name in reading.doubts
        or chopped[0].is_headed(_NEVER_TAGGED)
    ):
        return
    chops, again = row_sums(chopped), row_sums(recovered)
    if not again.any() or (chops < again).mean() > _SLIPS:
        return
    others = [each for each in amounts if each not in (*chopped, *recovered)]
    tagged = [each for each in others if each.is_headed(_WITH_TAGS)]

    def is_summed(sums: NDArray[np.float64], heading: str = "") -> bool:
        totals = (each for each in others if not heading or each.is_headed(heading))
        return any((row_sums([each]) != sums).mean() <= _SLIPS for each in totals)

    both = row_sums([*chopped, *tagged])
    if is_summed(both + again) or not (
        chopped[0].is_headed(TOTAL) or (tagged and is_summed(both, r"handled|examined"))
    ):
        return
    text = f"Does '{chopped[0].heading}' take in recovered carcasses that were chopped? If so, '{recovered[0].heading}' must come off."
    choices = [
        headings(reading.columns[name]),
        [*headings(reading.columns[name]), f"-{recovered[0].heading}"],
    ]
    reading.doubts[name] = Question(text, choices, choices[bool(tagged) and is_summed(both)])


def as_chops(table: Table, *, must_say_so: bool) -> Reading | None:
    """With `must_say_so`, the table has another use, and only a column headed as chops is taken for them."""
    reading = read_as(table, "bulk_chops", fields_of(SCHEMAS["bulk_chops"]))
    if not (is_dated(reading) or "period" in reading.columns):
        return None
    if any(each.is_headed(clue_of("sex").heading) for each in table.own) and any(
        each.is_headed(clue_of("fork_length").heading) for each in table.own
    ):
        return None  # a row a fish
    is_named = table.is_named(CHOPS) and not must_say_so
    parts = of_untagged(amounts_in(reading), is_named=is_named)
    is_said = is_named or any(each.is_headed(CHOPS) for each in parts)
    if not parts or (must_say_so and not is_said):
        return None
    if (
        (count := reading.one("count")) in parts
        and not add_up(parts)
        and count
        and not any(
            each.is_headed("|".join([*_SORTS, _THE_REST, CHOPS])) for each in parts if each is not count
        )
    ):
        parts = [count]
    count_by(reading, parts)
    ask_about_recoveries(reading, "count", parts)
    if not is_said:
        text = f"Does '{parts[0].heading}' ({parts[0].samples}) count untagged carcasses that no other file lists?"
        reading.ask_use(text)
    return reading


def repeats_the_rows(chops: Reading, untagged: pd.Series) -> bool:
    """Whether a tally is only a summary of the carcasses that have rows. `untagged` counts those by their `order`."""
    when = chops.one("date") or chops.one("period")
    tally = pd.Series(row_sums(chops.columns["count"])).groupby(when.order).sum() if when else pd.Series()
    if chops.stacked:
        surveys = Candidate("", Column.of([re.sub(r"^\D+(?=\d+$)", "", each.heading) for each in chops.used]))
        tally = pd.Series([row_sums([each]).sum() for each in chops.used]).groupby(surveys.order).sum()
    tally = tally[tally > 0]
    is_the_total = tally.sum() > 20 and abs(tally.sum() - untagged.sum()) <= 0.01 * tally.sum()
    return is_the_total or (len(tally) > 2 and (tally == untagged.reindex(tally.index)).mean() > 0.8)


def ask_about_bare_total(chops: Reading, recovered: pd.Series) -> None:
    """A total of chops with no column of recoveries to take off. `recovered` has those that were chopped, by `order`."""
    counts, when = chops.columns.get("count", []), chops.one("date") or chops.one("period")
    if len(counts) != 1 or not when or recovered.empty or "count" in chops.doubts:
        return
    total, others = counts[0], [each for each in amounts_among(chops.table.own) if each is not counts[0]]
    if not (total.is_headed(TOTAL) and total.is_headed(CHOPS)) or total.is_headed(_NEVER_TAGGED):
        return
    if any(each.is_headed("|".join([_RECOVERED, CHOPS, *_SORTS])) for each in others):
        return  # its parts show what it is made of
    tally = pd.Series(row_sums(counts)).groupby(when.order).sum()
    if (tally.reindex(recovered.index) < recovered).mean() <= _SLIPS:
        chops.ask_use(
            f"Does '{total.heading}' count only untagged carcasses? If it takes in recovered ones that were chopped, "
            "give their number beside it under the heading Recaps, and draft again."
        )


def as_weekly_counts(table: Table, leave: Collection[Candidate] = ()) -> Reading | None:
    """`captured_count` is every new carcass, which a crew may give as tagged and chopped, or with the recoveries in it."""
    fields = fields_of(SCHEMAS["weekly_counts"])
    reading = read_as(table, "weekly_counts", fields, leave)
    reading.used += leave
    tagged, captured = reading.one("tagged_count"), reading.one("captured_count")
    if not (tagged and "survey_week" in reading.columns):
        return None
    amounts = amounts_in(reading)
    recovered = next((each for each in amounts if each.is_headed(_RECOVERED)), None)
    chopped = [each for each in of_untagged(amounts, is_named=False) if each.is_headed(CHOPS)]
    if chopped and add_up(chopped):
        reading.columns["captured_count"] = [tagged, *chopped]
        ask_about_recoveries(reading, "captured_count", chopped)
    elif captured and recovered and not captured.is_headed(r"\bnew\b"):
        text = f"Which is the number of new carcasses? If '{captured.heading}' takes in '{recovered.heading}', they must come off."
        choices = [[captured.heading], [captured.heading, f"-{recovered.heading}"]]
        reading.doubts["captured_count"] = Question(text, choices, choices[0])
    return reading if "captured_count" in reading.columns else None


def as_recovery_matrix(table: Table) -> Reading | None:
    """A row for each week of tagging and a column for each of recovery, or the other way round."""
    weeks = [
        each
        for each in table.own
        if re.fullmatch(r"([a-z ]+ )?\d\d?", each.words) and (each.is_whole or not each.values)
    ]
    rows = next(
        (
            each
            for each in table.own
            if each not in weeks and each.is_whole and each.is_headed("week|wk|period")
        ),
        None,
    )
    if len(weeks) < 3 or rows is None:
        return None
    numbers = np.array([int(each.words.split()[-1]) for each in weeks])
    found = np.nan_to_num(np.column_stack([each.numbers for each in weeks])) > 0
    lags = np.sign(numbers[None, :] - rows.numbers[:, None])[found]
    if len(set(lags) - {0}) != 1:
        return None
    across, down = ("recovery_week", "tag_week") if lags.sum() > 0 else ("tag_week", "recovery_week")
    fields = [
        field
        for field in fields_of(SCHEMAS["recoveries"])
        if field.name in ("river", "run", "year", "species")
    ]
    reading = read_as(table, "recoveries", fields, weeks)
    reading.columns[down], reading.used = [rows], weeks
    stack = {"headings": across, "cells": "recovered_count", "columns": headings(weeks)}
    reading.settings["stack"] = Guess(stack, "no tag is recovered before it was put out")
    return reading
