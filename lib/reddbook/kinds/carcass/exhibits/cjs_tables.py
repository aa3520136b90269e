"""Tables of a season's CJS model. Each is None when the model could not be fitted."""

import numpy as np
import pandas as pd

from reddbook.exhibits import LABEL, P_VALUE, TEXT, Column, Table, fixed, plural
from reddbook.kinds.carcass.escapement import Escapement
from reddbook.methods import cjs
from reddbook.methods.cjs.model import LENGTH_CENTER_CM, LENGTH_STEP_CM

_TESTS = {
    "test-2": ("Test 2", "Being found does not change the chance of being found next time"),
    "test-3": ("Test 3", "Newly tagged carcasses are seen again as often as older ones"),
    "constant-rates": ("Model 1", "Capture and survival are the same in every period"),
}
_TERMS = {
    "sex": "Female, against male",
    "length": f"Each {LENGTH_STEP_CM:g} cm of length above {LENGTH_CENTER_CM:g}",
}


def models(escapement: Escapement) -> Table | None:
    ranking = escapement.ranking
    if len(ranking) < 2:
        return None
    frame = ranking.assign(model=[name if name.isdecimal() else None for name in ranking.index])
    columns = [
        Column("model", "Model", TEXT),
        Column("capture", "Capture", TEXT),
        Column("survival", "Survival", TEXT),
        Column("parameters", "K", note="The number of coefficients."),
        Column("log_likelihood", "Log-likelihood", fixed(2)),
        Column("qaicc", "QAICc", fixed(2)),
        Column("delta", "Above best", fixed(2)),
        Column("weight", "Weight", fixed(2)),
        Column("escapement", "Escapement"),
    ]
    notes = [
        f"Compared on the {ranking['tags'].iloc[0]:,} tagged carcasses that have every covariate used here."
    ]
    if absent := [name for name in escapement.candidates if name not in ranking.index]:
        notes.append(f"The data cannot support {plural(len(absent), 'model')} {', '.join(absent)}.")
    if frame["model"].isna().any():
        notes.append("A model with no number is model 1 with other period covariates, for comparison.")
    chosen = f"model-{escapement.model_name}"
    caption = f"CJS models for {escapement.season.year}, best first. The one used is in bold."
    bold = {(chosen, column.key) for column in columns}
    return Table("cjs-models", caption, frame.add_prefix("model-", axis=0), columns, notes=notes, bold=bold)


def fit_tests(escapement: Escapement) -> Table | None:
    tests = escapement.fit_tests
    if not any(test.degrees_of_freedom for test in tests.values()):
        return None
    rows = [
        [
            *_TESTS[key],
            test.chi_square if test.degrees_of_freedom else None,
            test.degrees_of_freedom,
            test.p_value,
        ]
        for key, test in tests.items()
    ]
    columns = [
        Column("test", "Test", TEXT),
        Column("assumption", "Assumption", TEXT),
        Column("chi_square", "Chi-square", fixed(1)),
        Column("freedom", "df"),
        Column("p_value", "p", P_VALUE),
    ]
    notes = []
    if not all(test.degrees_of_freedom for test in tests.values()):
        notes.append("A test with no degrees of freedom had too few carcasses.")
    frame = pd.DataFrame(rows, list(tests), [column.key for column in columns])
    caption = f"Goodness of fit in {escapement.season.year}. A small p casts doubt on the assumption."
    return Table("cjs-fit", caption, frame, columns, notes=notes)


def coefficients(escapement: Escapement) -> Table | None:
    if (fit := escapement.fit) is None or not fit.model.terms:
        return None
    terms = [
        (rate, term) for rate in ("capture", "survival") for term in ("intercept", *getattr(fit.model, rate))
    ]
    names = [
        _TERMS.get(term, "Intercept" if term == "intercept" else f"Each standard deviation of {term}")
        for _, term in terms
    ]
    frame = pd.DataFrame(
        {
            "rate": [rate.title() for rate, _ in terms],
            "term": names,
            "estimate": fit.coefficients,
            "error": fit.standard_errors,
        },
        ["-".join(pair) for pair in terms],
    )
    columns = [
        Column("rate", "Rate", TEXT),
        Column("term", "Term", TEXT),
        Column("estimate", "Coefficient", fixed(3)),
        Column("error", "Standard error", fixed(3)),
    ]
    return Table(
        "cjs-coefficients",
        f"Logit coefficients of the model used for {escapement.season.year}.",
        frame,
        columns,
    )


def periods(escapement: Escapement) -> Table | None:
    if escapement.fit is None:
        return None
    season, histories = escapement.season, escapement.season.histories
    frame = cjs.by_period(escapement.fit).set_axis(season.weeks.index)
    frame = frame.assign(
        period=frame.index,
        first_day=season.weeks["first_day"],
        gap=np.append(histories.intervals, np.nan),
        subsampling=histories.subsampling,
        seen=season.estimators.counts.seen,
    )
    frame = frame.add_prefix("week-", axis=0).astype(object)
    frame.loc["total"] = pd.Series({"period": "Total", "arrivals": frame["arrivals"].sum()})
    columns = [Column("period", season.unit.title(), LABEL)]
    if frame["first_day"].notna().any():
        columns.append(Column("first_day", "First day", TEXT, missing=""))
    if np.ptp(histories.intervals) > 0:
        columns.append(Column("gap", "Gap to next", fixed(1), missing=""))
    if histories.subsampling.max() > 1:
        columns.append(Column("subsampling", "One handled in", fixed(1), missing=""))
    columns += [
        Column("seen", "Seen", spanner="Counted", missing=""),
        Column("chopped", "Chopped", spanner="Counted", missing=""),
        Column("present", "Present", spanner="Estimated", missing=""),
        Column("survival", "Survival to next", fixed(2), "Estimated", missing=""),
        Column("arrivals", "Arrivals", spanner="Estimated", missing=""),
    ]
    notes = []
    if (frame["arrivals"].astype(float) < -0.5).any():
        notes.append(
            "A negative number of arrivals balances an overestimate of the period before, and is kept."
        )
    caption = f"The CJS estimate for {season.year}, {season.unit} by {season.unit}."
    return Table("cjs-periods", caption, frame, columns, notes=notes, totals=["total"])
