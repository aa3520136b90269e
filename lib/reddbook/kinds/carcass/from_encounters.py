"""A survey from field records with a row for each time that a carcass was handled."""

import numpy as np
import pandas as pd

from reddbook import limits
from reddbook.errors import InputError, Problem
from reddbook.inputs.schema import FILE, row_problems
from reddbook.kinds.carcass import survey as rules
from reddbook.kinds.carcass.periods import with_periods
from reddbook.kinds.carcass.schemas import NO_TAG_WORDS, RECAPTURE_TAGS, has_no_carcass
from reddbook.kinds.carcass.settings import CarcassSettings
from reddbook.kinds.carcass.survey import Findings, Survey, as_carcasses, femaleness
from reddbook.methods.histories import CHOPPED, SEEN, Histories


def _without_placeholders(rows: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    """A database leaves 0 where there is no tag. It is a real number only if one carcass was given it."""
    tags = rows[["tag", *RECAPTURE_TAGS]]
    is_placeholder = tags.isin(("0", *NO_TAG_WORDS))
    is_applied = (rows["tag"] == "0") & ((rows["action"] == "tag") | rows["action"].isna())
    if is_applied.sum() == 1 and (tags == "0").sum().sum() <= 5:
        is_placeholder &= tags != "0"
    findings.note(rules.NO_TAG, rows[is_placeholder.any(axis=1)])
    return rows.assign(**tags.mask(is_placeholder))


def _classified(rows: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    """Adds each row's tag `number`, whether it is a `recovery`, and whether the carcass was `chopped`."""
    action, recaptured = rows["action"], rows[RECAPTURE_TAGS[0]]
    for name in RECAPTURE_TAGS[1:]:
        recaptured = recaptured.fillna(rows[name])
    numbered = rows["tag"].notna() | recaptured.notna()
    # In a file with no action column, a row without a tag is an untagged carcass. In one with it, a blank is a blank.
    unexplained = action.isna() & ~numbered & action.notna().groupby(rows[FILE]).transform("any")
    counted = (rows["count"] > 0).fillna(value=False)
    described = counted | rows[["sex", "fork_length", "fate"]].notna().any(axis=1)
    findings.note(rules.NO_ACTION, rows[unexplained & described])
    others = rows[["tag", *RECAPTURE_TAGS]]
    differs = others.notna() & others.ne(recaptured, axis=0)
    findings.note(rules.TWO_NUMBERS, rows[recaptured.notna() & differs.any(axis=1)])

    empty = has_no_carcass(rows)
    new_tag = (action == "tag") | (action.isna() & rows["tag"].notna() & recaptured.isna())
    implied = (action == "chop") | rows["chop_tag"].notna()
    rows = rows.assign(
        number=rows["tag"].where(new_tag, recaptured.fillna(rows["tag"])),
        recovery=~new_tag & (numbered | (action == "recapture")),
        chopped=(rows["fate"] == "chopped") | (rows["fate"].isna() & implied),
        count=rows["count"].fillna(1),
    )
    rows = findings.without(rules.NO_CARCASS, rows, empty.astype(bool))
    rows = findings.without(rules.UNRETRIEVED, rows, rows["action"] == "unretrieved")
    findings.note(rules.UNNUMBERED_TAG, rows[(rows["action"] == "tag") & rows["number"].isna()])
    return findings.without(rules.UNNUMBERED_RECOVERY, rows, rows["recovery"] & rows["number"].isna())


def _first_sightings(rows: pd.DataFrame, settings: CarcassSettings, findings: Findings) -> pd.DataFrame:
    repeated = rows["number"].notna() & rows["number"].duplicated()
    findings.note(rules.DUPLICATE_TAG, rows[repeated])
    rows = findings.possible_lengths(
        rows.assign(number=rows["number"].mask(repeated)), settings.length_limits_cm
    )
    if set(rows["clipped"].dropna()) - {"unknown"} == {"yes"}:
        findings.note(rules.BLANK_CLIP, rows[rows["clipped"].isna()])
        rows = rows.assign(clipped=rows["clipped"].fillna("no"))
    known = {
        name: rows[name].mask(rows[name] == "unknown") for name in ("sex", "spawned", "condition", "clipped")
    }
    return rows.assign(**known).reset_index(drop=True)


def _codes(new: pd.DataFrame, recoveries: pd.DataFrame, periods: pd.Index, findings: Findings) -> np.ndarray:
    """A row for each first sighting, with its later ones filled in."""
    codes = np.zeros((len(new), len(periods)), dtype=np.int8)
    first = periods.get_indexer(new["period"])
    codes[np.arange(len(new)), first] = np.where(new["chopped"] | new["number"].isna(), CHOPPED, SEEN)
    tags = new["number"].dropna()
    places = pd.Series(tags.index, tags)
    recoveries = findings.without(rules.UNKNOWN_TAG, recoveries, ~recoveries["number"].isin(tags))
    faults: list[rules.Rule | None] = []
    for row, at, chopped in zip(
        places[recoveries["number"]],
        periods.get_indexer(recoveries["period"]),
        recoveries["chopped"],
        strict=True,
    ):
        if at < first[row]:
            faults.append(rules.BEFORE_TAGGING)
        elif CHOPPED in codes[row, :at]:
            faults.append(rules.AFTER_CHOP)
        else:
            faults.append(rules.SAME_PERIOD if codes[row, at] else None)
            codes[row, at] = max(codes[row, at], CHOPPED if chopped else SEEN)
    for rule in (rules.BEFORE_TAGGING, rules.AFTER_CHOP, rules.SAME_PERIOD):
        findings.note(rule, recoveries[np.array([fault == rule for fault in faults], dtype=bool)])
    return codes


def survey_from_encounters(
    encounters: pd.DataFrame, bulk_chops: pd.DataFrame, settings: CarcassSettings
) -> Survey:
    findings = Findings()
    encounters = _without_placeholders(encounters, findings)
    rows = with_periods([encounters.assign(bulk=False), bulk_chops.assign(bulk=True)], settings)
    file = rows[FILE].iloc[0]
    inside = rows["period"].between(settings.first_period, settings.last_period or np.inf).fillna(value=False)
    rows = findings.without(rules.OUTSIDE, rows, ~inside.astype(bool)).astype({"period": "int64"})
    if rows.empty:
        remedy = "Correct the settings 'first_period' and 'last_period'."
        raise InputError(Problem(file, "Has a season with no row in the survey periods.", remedy))
    rows = rows.sort_values(["period", "date"], kind="stable")
    periods = rows.groupby("period")["date"].agg(first_day="min", last_day="max")
    limits.require_within(limits.PERIODS, len(periods), "survey periods", file, "Correct the periods.")

    records, bulk = rows, rows[rows["bulk"]]
    bulk = findings.without(rules.NO_COUNT, bulk, bulk["count"].isna())
    rows = _classified(rows[~rows["bulk"]], findings)
    if len(several := rows[rows["number"].notna() & (rows["count"] > 1).astype(bool)]):
        remedy = "Give each tagged carcass a row of its own."
        raise InputError(*row_problems(several, "count", "Counts {count} carcasses under one tag.", remedy))
    new = _first_sightings(rows[~rows["recovery"]], settings, findings)
    histories = Histories.of(
        _codes(new, rows[rows["recovery"]], periods.index, findings),
        bulk.groupby("period")["count"].sum().reindex(periods.index, fill_value=0),
        count=new["count"],
        female=femaleness(new["sex"]),
        length=new["fork_length"],
        intervals=np.diff(periods.index),
    )
    return Survey(histories, periods, as_carcasses(pd.concat([new, bulk])), findings, records)
