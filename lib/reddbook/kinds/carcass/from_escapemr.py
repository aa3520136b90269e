"""A survey from escapeMR's files."""

from dataclasses import replace

import numpy as np
import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.schema import FILE, ROW, row_problems
from reddbook.kinds.carcass import survey as rules
from reddbook.kinds.carcass.settings import LENGTH_LIMITS_CM
from reddbook.kinds.carcass.survey import Findings, Survey, as_carcasses, femaleness, undated
from reddbook.methods.arrays import Floats
from reddbook.methods.histories import CHOPPED, Histories


def period_values(rows: pd.DataFrame, each: str, otherwise: Floats) -> Floats:
    """The values of a one-row file, which must be as many as those they replace."""
    if rows.empty:
        return otherwise
    if len(rows) != len(otherwise):
        message = f"Has {len(rows)} values, but the season needs {len(otherwise)}."
        raise InputError(
            Problem(rows[FILE].iloc[0], message, f"Give one for each {each}.", int(rows[ROW].iloc[0]))
        )
    return rows["value"].to_numpy(dtype=float)


def with_schedule(histories: Histories, intervals: pd.DataFrame, subsampling: pd.DataFrame) -> Histories:
    """With the gaps between periods, and the subsampling in each, where their files are given."""
    return replace(
        histories,
        intervals=period_values(intervals, "gap between periods", otherwise=histories.intervals),
        subsampling=period_values(subsampling, "period", otherwise=histories.subsampling),
    )


def _with_covariates(rows: pd.DataFrame, covariates: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    def keys(frame: pd.DataFrame) -> pd.MultiIndex:
        tags = frame["tag"].fillna("")
        return pd.MultiIndex.from_arrays([tags, tags.groupby(tags).cumcount()])

    ours, theirs = keys(rows), keys(covariates)
    if len(covariates):
        if not ours.isin(theirs).any():
            remedy = "Check that the two files are of one season, and that each has its tags first."
            raise InputError(
                Problem(covariates[FILE].iloc[0], f"Has no tag of {rows[FILE].iloc[0]}.", remedy)
            )
        findings.note(rules.NO_COVARIATES, rows[~ours.isin(theirs)])
        findings.note(rules.NO_HISTORY, covariates[~theirs.isin(ours)])
        findings.note(rules.NO_SEX, covariates[covariates["sex"].isna()])
    return rows.join(covariates[["sex", "fork_length"]].set_axis(theirs).reindex(ours).set_axis(rows.index))


def survey_from_escapemr(
    histories: pd.DataFrame,
    chops: pd.DataFrame,
    covariates: pd.DataFrame,
    length_limits: tuple[float, float] = LENGTH_LIMITS_CM,
) -> Survey:
    findings, lengths = Findings(), histories["history"].str.len()
    size = int(lengths.iloc[0])
    message = f"Does not have the {size} periods of the season's other histories."
    if problems := row_problems(histories[lengths != size].head(1), None, message, "Give it its own year."):
        raise InputError(*problems)
    findings.note(rules.REPEATED_HISTORY, histories[histories["tag"].notna() & histories["tag"].duplicated()])
    rows = _with_covariates(histories, findings.possible_lengths(covariates, length_limits), findings)
    rows = findings.without(rules.NEVER_SEEN, rows, rows["history"].str.fullmatch("0+"))
    findings.note(rules.SEEN_AFTER_CHOP, rows[rows["history"].str.contains(f"{CHOPPED}0*[12]")])

    digits = np.frombuffer("".join(rows["history"]).encode(), dtype=np.int8)
    codes = digits.reshape(len(rows), size) - ord("0")
    chopped = period_values(chops, "period of the capture histories", otherwise=np.zeros(size))
    periods = pd.RangeIndex(1, size + 1)
    carcasses = [
        rows.assign(period=(codes > 0).argmax(axis=1) + 1, count=1),
        pd.DataFrame({"period": periods, "count": chopped}),
    ]
    whole = Histories.of(codes, chopped, female=femaleness(rows["sex"]), length=rows["fork_length"])
    return Survey(whole, undated(periods), as_carcasses(pd.concat(carcasses)), findings)
