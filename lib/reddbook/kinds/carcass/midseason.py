"""A CJS estimate straight from escapeMR's files, with no project."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from reddbook.cautions import Caution
from reddbook.errors import InputError, Problem, collect
from reddbook.inputs import escapemr
from reddbook.inputs.account import Account
from reddbook.inputs.cells import typed
from reddbook.inputs.reader import read_table
from reddbook.inputs.schema import FILE, ROW, Schema
from reddbook.inputs.source import Source
from reddbook.kinds.carcass import count_doubts, doubts, record_doubts
from reddbook.kinds.carcass.from_escapemr import period_values, survey_from_escapemr, with_schedule
from reddbook.methods import cjs
from reddbook.methods.estimate import LEVEL, NoEstimateError, Sampled
from reddbook.methods.histories import Histories
from reddbook.project.review import values


class Files(NamedTuple):
    histories: Path
    chops: Path
    covariates: Path | None = None
    intervals: Path | None = None
    subsampling: Path | None = None
    flow: Path | None = None
    length_unit: Literal["mm", "cm", "in"] | None = None


class Answer(NamedTuple):
    """`number` is that of the model fitted, among `models`. `notices` are about the files' rows."""

    histories: Histories
    models: dict[str, cjs.Model]
    number: int
    fit: cjs.Fit
    sampled: Sampled
    notices: list[Problem]
    cautions: Sequence[Caution] = ()


def _no_rows(schema: Schema) -> pd.DataFrame:
    columns = {field.name: typed([], field) for field in schema.fields}
    return pd.DataFrame(columns).assign(**{FILE: "", ROW: 0})


def read_histories(files: Files, notices: list[Problem], cautions: list[Caution] | None = None) -> Histories:
    """Rows that a rule touched, or that were passed over, are added to `notices`, and doubts to `cautions`."""
    problems: list[Problem] = []
    accounts: list[Account] = []

    def read(path: Path | None, schema: Schema) -> pd.DataFrame:
        if path:
            with collect(problems):
                source = Source(file=path.name, length_unit=files.length_unit)
                return read_table(path, schema, source, notices=notices, accounts=accounts)
        return _no_rows(schema)

    histories = read(files.histories, escapemr.HISTORIES)
    chops = read(files.chops, escapemr.CHOPS)
    covariates = read(files.covariates, escapemr.COVARIATES)
    intervals = read(files.intervals, escapemr.INTERVALS)
    subsampling = read(files.subsampling, escapemr.SUBSAMPLING)
    flow = read(files.flow, escapemr.PERIOD_COVARIATE)
    if histories[FILE].nunique() > 1:
        message = "Has a sheet for each of several years."
        problems.append(Problem(str(files.histories), message, "Save one by itself."))
    if problems:
        raise InputError(*problems)
    survey = survey_from_escapemr(histories, chops, covariates)
    notices += survey.findings.notes()
    if cautions is not None:
        cautions += [caution for account in accounts for caution in account.cautions]
        cautions += record_doubts.of_rules(survey, fish={})
        cautions += count_doubts.of_counts(chops.set_index("period")["value"], chops, "chops")
        cautions += values.of_counts(chops, escapemr.CHOPS)
        cautions += count_doubts.of_recoveries(survey.histories, survey.periods)
    scheduled = with_schedule(survey.histories, intervals, subsampling)
    flows = period_values(flow, "period", otherwise=np.full(scheduled.periods, np.nan))
    return replace(scheduled, conditions={"flow": flows})


def estimate(
    files: Files, number: int, draws: int, seed: int, resample: cjs.Bootstrap, level: float = LEVEL
) -> Answer:
    """By the model that has this `number` in escapeMR."""
    if number != 1 and files.covariates is None:
        raise InputError(Problem("--model", f"Model {number} uses sex or length.", "Add --covariates FILE."))
    notices: list[Problem] = []
    cautions: list[Caution] = []
    histories = read_histories(files, notices, cautions)
    capture_covariates = ("flow",) if files.flow else ()
    models = {str(key): model.plus(capture_covariates) for key, model in cjs.MODELS.items()}
    try:
        fit = cjs.fit(histories, models[str(number)])
        sampled = cjs.bootstrap(fit, draws, np.random.default_rng(seed), resample)
    except NoEstimateError as reason:
        message = f"No estimate is possible: {reason}."
        remedy = "Try --model 1." if number != 1 else ""
        raise InputError(Problem(str(files.histories), message, remedy)) from None
    counts = histories.distinct().tallies()
    handled, recovered = int(counts.new.sum()), int(counts.first_recoveries.sum())
    cautions += doubts.of_limits(
        sampled.estimate(level), sampled, handled=handled, recovered=recovered, method="cjs"
    )
    cautions += doubts.of_open_model(fit, cjs.overdispersion(cjs.fit_tests(histories)))
    cautions += doubts.of_ends(histories)
    return Answer(
        histories, models, number, fit, sampled, notices, [_for_command_line(each) for each in cautions]
    )


def _for_command_line(caution: Caution) -> Caution:
    remedy = caution.remedy.replace("'cjs_model: best' or 'capture_covariates:'", "--covariates or --flow")
    return replace(caution, remedy=remedy.replace("'cjs_model:'", "--model"))
