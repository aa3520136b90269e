"""Sentences about one season's CJS model."""

from reddbook.exhibits import P_VALUE, PERCENT, fixed, listed, quote, ref
from reddbook.kinds.carcass.escapement import Escapement
from reddbook.kinds.carcass.exhibits import cjs_tables
from reddbook.methods.cjs import Model

_SIGNIFICANCE = 0.05
# Models closer than this in QAICc have much the same support (Burnham and Anderson 2002).
_SLIGHT_GAP = 2


def model(fitted: Model) -> str:
    if not fitted.terms:
        return "capture and survival are both constant"
    rates = (("capture", fitted.capture), ("survival", fitted.survival))
    return " and ".join(
        f"{rate} depends on {listed(terms)}" if terms else f"{rate} is constant" for rate, terms in rates
    )


def model_used(escapement: Escapement) -> str:
    fit, unit = escapement.fit, escapement.season.unit
    if fit is None:
        return ""
    coefficients = f" ({ref('cjs-coefficients')})" if fit.model.terms else ""
    capture, survival = fit.mean_rates()
    return (
        f"The estimate uses model {escapement.model_name}, in which {model(fit.model)}{coefficients}."
        f" On average a carcass in the river had a {quote('cjs', 'capture', capture, PERCENT)} chance of being found"
        f" in a {unit}, and a {quote('cjs', 'survival', survival, PERCENT)} chance of lasting one {unit} more."
        f" {ref('cjs-periods')} builds up the total."
    )


def best_model(escapement: Escapement) -> str:
    ranking, used = escapement.ranking, escapement.model_name
    if used not in ranking.index:
        return ""
    if ranking.index[0] == used:
        return "The model used ranks first."
    best, gap = ranking["escapement"].iloc[0], ranking.at[used, "delta"]
    change = best / ranking.at[used, "escapement"] - 1
    direction = "more" if change > 0 else "less"
    remark = f"; a gap under {_SLIGHT_GAP} means little" if gap < _SLIGHT_GAP else ""
    return (
        f"The first-ranked model gives {quote('best-model', 'estimate', best)} fish,"
        f" {PERCENT(abs(change))} {direction} than the model used, whose QAICc is"
        f" {quote('best-model', 'delta', gap, fixed(1))} higher{remark}."
    )


def models(escapement: Escapement) -> str:
    if not cjs_tables.models(escapement):
        return ""
    totals = escapement.ranking["escapement"]
    least, most = quote("cjs-models", "min", totals.min()), quote("cjs-models", "max", totals.max())
    said = f"Across the {len(totals)} models in {ref('cjs-models')}, escapement runs from {least} to {most}."
    if best := best_model(escapement):
        said += f" {best}"
    return f"{said} QAICc was computed with a c-hat of {quote('cjs', 'c-hat', escapement.c_hat, fixed(2))}."


def fit_tests(escapement: Escapement) -> str:
    if not cjs_tables.fit_tests(escapement):
        return "The recoveries were too few to test the model's fit."
    said = f"{ref('cjs-fit')} tests the assumptions."
    p_value = escapement.fit_tests["constant-rates"].p_value
    if p_value < _SIGNIFICANCE:
        said += (
            " The recoveries vary more than constant rates allow"
            f" (p-value {quote('cjs', 'constant-rates-p', p_value, P_VALUE)}). The limits are then probably too narrow."
            " The Jolly-Seber estimate lets both rates change, and is a useful check."
        )
    return said
