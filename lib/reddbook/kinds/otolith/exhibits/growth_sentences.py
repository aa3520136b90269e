"""The results of the growth model, and its appendix. A sentence that does not apply is empty."""

import pandas as pd

from reddbook.exhibits import Figure, fixed, quote, ref
from reddbook.kinds.otolith.estimates import Estimates
from reddbook.kinds.otolith.exhibits.sentences import SIGNIFICANCE, p_value
from reddbook.kinds.otolith.growth import Growth
from reddbook.words import listed

# AIC units within which two models are about equally good.
_CLOSE = 2


def not_fitted(estimates: Estimates) -> str:
    return f"The growth model cannot be fitted: {estimates.why_no_growth}."


def _difference(growth: Growth, term: str, effect: pd.Series) -> str:
    size = quote("growth-difference", term, abs(effect["coefficient"]), fixed(2))
    direction = "wider" if effect["coefficient"] > 0 else "narrower"
    return f"{size} µm {direction} for {growth.phrase(term)} ({p_value(f'growth-{term}', effect['p'])})"


def effects(growth: Growth) -> str:
    terms = listed(["the smooth of radius", *growth.factor_names])
    text = f"The model with the lowest AIC has {terms} ({ref('growth-models')})."
    if growth.effects.empty:
        return text
    significant = growth.effects[growth.effects["p"] < SIGNIFICANCE]
    differences = [_difference(growth, term, effect) for term, effect in significant.iterrows()]
    if differences:
        text += f" Against the baseline, daily increments were {listed(differences)}."
    if len(differences) < len(growth.effects):
        rest = "No other effect" if differences else "No effect"
        text += f" {rest} differs from zero at the {SIGNIFICANCE:.0%} level."
    return f"{text} {ref('growth-effects')} shows the effects."


def measured_widths(figure: Figure | None) -> str:
    return f"{ref(figure.name)} shows the measured widths." if figure else ""


def confounded_terms(growth: Growth) -> str:
    if not growth.confounded:
        return ""
    terms = listed(growth.term_names[term] for term in growth.confounded)
    return f"These terms cannot be told from others and were left out of a model: {terms}."


def candidates(growth: Growth) -> str:
    best, *others = growth.models.values()
    text = (
        f"The candidates in {ref('growth-models')} were fitted to {quote('growth-model', 'rows', best.rows)} "
        f"widths from {quote('growth-model', 'fish', best.groups)} fish."
    )
    if others:
        gap = others[0].aic - best.aic
        text += f" The runner-up is {quote('growth-model', 'runner-up', gap, fixed(1))} AIC units behind the first."
        if gap < _CLOSE:
            text += f" A gap below {_CLOSE} gives little reason to prefer one to the other."
    return text


def selected_fit(growth: Growth) -> str:
    def number(column: str, value: float) -> str:
        return quote("growth-model", column, value, fixed(3))

    fit = growth.selected
    return (
        f"{ref('growth-coefficients')} has the coefficients of the selected model and {ref('growth-smooth')} "
        f"its smooth. The standard deviation is {number('fish-sd', fit.group_sd)} µm between fish and "
        f"{number('residual-sd', fit.residual_sd)} µm within them, and errors one micron apart have a "
        f"correlation of {number('phi', fit.phi)}. With that correlation taken out, neighboring residuals have "
        f"a correlation of {number('residual-correlation', fit.residual_correlation)}; it is near zero when "
        "AR(1) describes the errors fully. The p values are from Wald tests, and make no allowance for the "
        "choice of model or for errors in the habitat labels. Labels blur where one habitat gives way to the "
        "next, which shrinks the effects of habitat toward zero."
    )
