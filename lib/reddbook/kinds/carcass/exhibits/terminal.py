"""What `reddbook estimate cjs` prints."""

from collections import defaultdict

import numpy as np

from reddbook.exhibits import COUNT, P_VALUE
from reddbook.kinds.carcass.midseason import Answer
from reddbook.methods import cjs
from reddbook.methods.estimate import LEVEL, Sampled
from reddbook.project import KindSettings

_RANKING_FORMATS = {
    "logL": "{:.4f}",
    "QAICc": "{:.2f}",
    "delta": "{:.2f}",
    "weight": "{:.3f}",
    "escapement": "{:,.0f}",
}


def notes(answer: Answer) -> list[str]:
    """A line for each kind of doubtful row, and for any draws that failed."""
    rows: dict[str, list[str]] = defaultdict(list)
    for notice in answer.notices:
        rows[f"{notice.file}: {notice.message}"] += [str(notice.row)] if notice.row else []
    lines = [f"{text} Rows: {', '.join(numbers)}." if numbers else text for text, numbers in rows.items()]
    if failed := answer.sampled.failed:
        draws = len(answer.sampled.draws)
        lines.append(f"{failed:,} of {draws:,} bootstrap draws failed and are not in the limits.")
    return lines


def describe(answer: Answer, level: float = LEVEL) -> str:
    tests = cjs.fit_tests(answer.histories)
    lines = [*_escapement(answer.sampled, level), *_model(answer), _goodness_of_fit(tests)]
    return "\n".join([*lines, *_ranking(answer, cjs.overdispersion(tests))])


def _escapement(sampled: Sampled, level: float) -> list[str]:
    found = sampled.estimate(level)
    lines = [f"Escapement: {COUNT(found.value)}"]
    if np.isfinite(found.lower):
        lines.append(
            f"{KindSettings(level=level).confidence} limits: {COUNT(found.lower)} to {COUNT(found.upper)};"
            f" standard error {COUNT(found.standard_error)}"
            f" ({len(sampled.draws):,} bootstrap draws, {sampled.failed:,} failed)"
        )
    return lines


def _model(answer: Answer) -> list[str]:
    counts, fit = answer.histories.distinct().tallies(), answer.fit
    capture, survival = fit.model.labels
    mean_capture, mean_survival = fit.mean_rates()
    return [
        f"Carcasses: {COUNT(counts.new.sum())} found in {answer.histories.periods} periods,"
        f" {COUNT(counts.tagged.sum())} tagged, {COUNT(counts.first_recoveries.sum())} of them recovered",
        f"Model {answer.number}: capture {capture}, survival {survival}; log-likelihood {fit.log_likelihood:.4f}",
        f"Mean capture {mean_capture:.4f}, mean survival {mean_survival:.4f}",
    ]


def _goodness_of_fit(tests: dict[str, cjs.FitTest]) -> str:
    line, constant = f"c-hat {cjs.overdispersion(tests):.2f}", tests["constant-rates"]
    if constant.degrees_of_freedom:
        line += f"; test of constant capture and survival, p {P_VALUE(constant.p_value)}"
    return line


def _ranking(answer: Answer, c_hat: float) -> list[str]:
    ranking = cjs.rank_models(answer.histories, answer.models, c_hat)
    if len(ranking) < 2:
        return []
    ranking = ranking.rename(columns={"log_likelihood": "logL", "qaicc": "QAICc"})
    numbers = {name: ranking[name].map(form.format) for name, form in _RANKING_FORMATS.items()}
    table = ranking[["capture", "survival"]].assign(**numbers).reset_index(names="model")
    return ["", f"Models ranked on {ranking['tags'].iloc[0]:,} tags:", table.to_string(index=False)]
