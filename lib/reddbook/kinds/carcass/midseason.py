"""A CJS estimate straight from escapeMR's files, with no project."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from reddbook.errors import InputError, Problem, collect
from reddbook.exhibits import COUNT, P_VALUE
from reddbook.inputs import escapemr
from reddbook.inputs.cells import typed
from reddbook.inputs.reader import read_table
from reddbook.inputs.schema import FILE, ROW, Schema
from reddbook.inputs.source import Source
from reddbook.kinds.carcass.from_escapemr import period_values, survey_from_escapemr
from reddbook.kinds.carcass.sentences import ON_EDGE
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
    histories: Histories
    models: dict[str, cjs.Model]
    number: int
    fit: cjs.Fit
    sampled: Sampled
    notices: list[str]


def read_histories(files: Files, notices: list[Problem]) -> Histories:
    """Rows that a rule touched, or that were passed over, are added to `notices`."""
    problems: list[Problem] = []

    def read(path: Path | None, schema: Schema) -> pd.DataFrame:
        if path:
            with collect(problems):
                source = Source(file=path.name, length_unit=files.length_unit)
                return read_table(path, schema, source, notices=notices)
        return pd.DataFrame({field.name: typed([], field) for field in schema.fields}).assign(
            **{FILE: "", ROW: 0}
        )

    tables = (
        read(files.histories, escapemr.HISTORIES),
        read(files.chops, escapemr.CHOPS),
        read(files.covariates, escapemr.COVARIATES),
    )
    intervals, subsampling = (
        read(files.intervals, escapemr.INTERVALS),
        read(files.subsampling, escapemr.SUBSAMPLING),
    )
    flow = read(files.flow, escapemr.PERIOD_COVARIATE)
    if tables[0][FILE].nunique() > 1:
        problems.append(
            Problem(str(files.histories), "Has a sheet for each of several years.", "Save one by itself.")
        )
    if problems:
        raise InputError(*problems)
    survey = survey_from_escapemr(*tables)
    notices += survey.findings.notices()
    plain, size = survey.histories, survey.histories.periods
    return replace(
        plain,
        intervals=period_values(intervals, size - 1, "gap between periods", plain.intervals),
        subsampling=period_values(subsampling, size, "period", plain.subsampling),
        conditions={"flow": period_values(flow, size, "period", np.full(size, np.nan))},
    )


def _grouped(notices: list[Problem]) -> list[str]:
    rows: dict[str, list[str]] = defaultdict(list)
    for notice in notices:
        rows[f"{notice.file}: {notice.message}"] += [str(notice.row)] if notice.row else []
    return [text + f" Rows: {', '.join(numbers)}." * bool(numbers) for text, numbers in rows.items()]


def answer(files: Files, number: int, draws: int, seed: int, resample: cjs.Bootstrap) -> Answer:
    if number != 1 and files.covariates is None:
        raise InputError(Problem("--model", f"Model {number} uses sex or length.", "Add --covariates FILE."))
    notices: list[Problem] = []
    histories = read_histories(files, notices)
    models = {str(key): model.plus(("flow",) if files.flow else ()) for key, model in cjs.MODELS.items()}
    try:
        fit = cjs.fit(histories, models[str(number)])
        sampled = cjs.bootstrap(fit, draws, np.random.default_rng(seed), resample)
    except NoEstimateError as reason:
        remedy = "Try --model 1." if number != 1 else ""
        raise InputError(
            Problem(str(files.histories), f"No estimate is possible: {reason}.", remedy)
        ) from None
    failures = [f"{sampled.failed:,} of {draws:,} bootstrap draws failed and are not in the limits."]
    return Answer(
        histories,
        models,
        number,
        fit,
        sampled,
        _grouped(notices) + failures * bool(sampled.failed) + [ON_EDGE] * fit.on_edge,
    )


def describe(answer: Answer) -> str:
    histories, fit, found = answer.histories, answer.fit, answer.sampled.estimate()
    counts, tests = histories.distinct().tallies(), cjs.fit_tests(histories)
    c_hat, constant = cjs.overdispersion(tests), tests["constant-rates"]
    lines = [f"Escapement: {COUNT(found.value)}"]
    if np.isfinite(found.lower):
        lines.append(
            f"95% limits: {COUNT(found.lower)} to {COUNT(found.upper)}; standard error {COUNT(found.standard_error)}"
            f" ({len(answer.sampled.draws):,} bootstrap draws, {answer.sampled.failed:,} failed)"
        )
    lines += [
        f"Carcasses: {COUNT(counts.new.sum())} found in {histories.periods} periods,"
        f" {COUNT(counts.tagged.sum())} tagged, {COUNT(counts.first_recoveries.sum())} of them recovered",
        "Model {}: capture {}, survival {}".format(answer.number, *fit.model.labels)
        + f"; log-likelihood {fit.log_likelihood:.4f}",
        "Mean capture {:.4f}, mean survival {:.4f}".format(*fit.mean_rates()),
        f"c-hat {c_hat:.2f}"
        + (
            f"; test of constant capture and survival, p {P_VALUE(constant.p_value)}"
            if constant.degrees_of_freedom
            else ""
        ),
    ]
    ranking = cjs.rank_models(histories, answer.models, c_hat)
    if len(ranking) > 1:
        forms = {
            "log_likelihood": "{:.4f}",
            "qaicc": "{:.2f}",
            "delta": "{:.2f}",
            "weight": "{:.3f}",
            "escapement": "{:,.0f}",
        }
        table = ranking.assign(**{name: ranking[name].map(form.format) for name, form in forms.items()})
        table = table[["capture", "survival", *forms]].rename(
            columns={"log_likelihood": "logL", "qaicc": "QAICc"}
        )
        lines += [
            "",
            f"Models ranked on {ranking['tags'].iloc[0]:,} tags:",
            table.reset_index(names="model").to_string(index=False),
        ]
    return "\n".join(lines)
