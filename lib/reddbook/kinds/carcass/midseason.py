"""A CJS estimate straight from escapeMR's files, with no project."""

from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from reddbook.errors import InputError, Problem, collect
from reddbook.inputs import escapemr
from reddbook.inputs.cells import typed
from reddbook.inputs.reader import read_table
from reddbook.inputs.schema import FILE, ROW, Schema
from reddbook.inputs.source import Source
from reddbook.kinds.carcass.from_escapemr import period_values, survey_from_escapemr, with_schedule
from reddbook.methods import cjs
from reddbook.methods.estimate import NoEstimateError, Sampled
from reddbook.methods.histories import Histories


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


def _no_rows(schema: Schema) -> pd.DataFrame:
    columns = {field.name: typed([], field) for field in schema.fields}
    return pd.DataFrame(columns).assign(**{FILE: "", ROW: 0})


def read_histories(files: Files, notices: list[Problem]) -> Histories:
    """Rows that a rule touched, or that were passed over, are added to `notices`."""
    problems: list[Problem] = []

    def read(path: Path | None, schema: Schema) -> pd.DataFrame:
        if path:
            with collect(problems):
                source = Source(file=path.name, length_unit=files.length_unit)
                return read_table(path, schema, source, notices=notices)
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
    scheduled = with_schedule(survey.histories, intervals, subsampling)
    flows = period_values(flow, "period", otherwise=np.full(scheduled.periods, np.nan))
    return replace(scheduled, conditions={"flow": flows})


def estimate(files: Files, number: int, draws: int, seed: int, resample: cjs.Bootstrap) -> Answer:
    """By the model that has this `number` in escapeMR."""
    if number != 1 and files.covariates is None:
        raise InputError(Problem("--model", f"Model {number} uses sex or length.", "Add --covariates FILE."))
    notices: list[Problem] = []
    histories = read_histories(files, notices)
    capture_covariates = ("flow",) if files.flow else ()
    models = {str(key): model.plus(capture_covariates) for key, model in cjs.MODELS.items()}
    try:
        fit = cjs.fit(histories, models[str(number)])
        sampled = cjs.bootstrap(fit, draws, np.random.default_rng(seed), resample)
    except NoEstimateError as reason:
        message = f"No estimate is possible: {reason}."
        remedy = "Try --model 1." if number != 1 else ""
        raise InputError(Problem(str(files.histories), message, remedy)) from None
    return Answer(
        histories=histories, models=models, number=number, fit=fit, sampled=sampled, notices=notices
    )
