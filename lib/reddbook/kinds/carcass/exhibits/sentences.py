"""Sentences of the results across seasons."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from reddbook.exhibits import (
    COUNT,
    P_VALUE,
    PERCENT,
    Figure,
    Format,
    fixed,
    listed,
    plural,
    quote,
    ranged,
    ref,
)
from reddbook.kinds.carcass.history import History
from reddbook.kinds.carcass.schemas import GROUPS
from reddbook.methods.carcass_estimators import METHODS
from reddbook.methods.regression import Line, Polynomial

_POLYNOMIAL_TERMS = ("an intercept", "a slope", "a squared term")


def ranging(history: History) -> Callable[..., str]:
    """`ranged`, for values by year. A report of one season need not name the year after every number."""

    def single(row: str, values: pd.Series, form: Format = COUNT) -> str:
        return ranged(row, values, form).removesuffix(f" ({history.period})")

    return ranged if len(history.seasons) > 1 else single


def reported_methods(history: History) -> str:
    """The estimator or estimators behind the reported figures."""
    return " or ".join(dict.fromkeys(METHODS[result.method] for result in history.seasons.values()))


def _strength(row: str, fit: Line | Polynomial) -> str:
    r_squared = quote(row, "r-squared", fit.r_squared, fixed(2))
    return f"R² {r_squared}; p-value {quote(row, 'p-value', fit.p_value, P_VALUE)}"


def earlier_seasons(history: History, year: int | None) -> str:
    """`year` is that of an annual report."""
    if year is None or len(history.seasons) < 2:
        return ""
    return f"This chapter sets {max(history.seasons)} beside the earlier seasons, back to {min(history.seasons)}."


def escapement(history: History, figure: Figure | None) -> str:
    estimates, ranged = history.totals["estimate"], ranging(history)
    plotted = f", and {ref(figure.name)} plots them" if figure else ""
    return (
        f"Escapement {ranged('escapement', estimates)}."
        f" {ref('escapement')} has the counts behind the {plural(len(estimates), 'estimate')}{plotted}."
    )


def tagging(history: History) -> str:
    totals, ranged = history.totals, ranging(history)
    said = (
        f"The number of carcasses tagged {ranged('season-tagged', totals['tagged'])},"
        f" and the tagging rate {ranged('tagging-rate', totals['tagging_rate'], PERCENT)}."
        f" The recovery rate {ranged('recovery-rate', totals['recovery_rate'], PERCENT)}"
    )
    if len(totals) > 1:
        said += f", with a mean of {quote('recovery-rate', 'mean', totals['recovery_rate'].mean(), PERCENT)}"
    return f"{said}."


def no_estimates(history: History) -> str:
    """Seasons that have no estimate for the same reason are named together."""
    years: dict[str, list[int]] = {}
    for year, result in history.seasons.items():
        if result.why_none:
            years.setdefault(result.why_none, []).append(year)
    return " ".join(f"No estimate is possible for {listed(years[why])}: {why}." for why in sorted(years))


def estimators(history: History, figure: Figure) -> str:
    by_method, ranged = history.estimators, ranging(history)
    cjs, pooled = by_method["cjs"], by_method["chapman"]
    weekly, schaefer = by_method["weekly-petersen"], by_method["schaefer"]
    return (
        f"{ref('estimators')} and {ref(figure.name)} set the estimators side by side."
        f" The weekly Petersen estimate {ranged('weekly-petersen', weekly)},"
        f" and the Schaefer estimate {ranged('schaefer', schaefer)}."
        f" As a difference from the pooled estimate, the first {ranged('weekly-over-pooled', weekly / pooled - 1, PERCENT)}"
        f" and the second {ranged('schaefer-over-pooled', schaefer / pooled - 1, PERCENT)}."
        f" The weekly estimate's difference from the Schaefer {ranged('weekly-over-schaefer', weekly / schaefer - 1, PERCENT)}."
        f" The pooled estimate's difference from the CJS {ranged('pooled-over-cjs', pooled / cjs - 1, PERCENT)}."
    )


def recovery_against_flow(history: History, figure: Figure) -> str:
    unit, ranged = history.settings.flow_unit, ranging(history)
    said = (
        f"Mean flow during the survey, in {unit}, {ranged('flow', history.flows['flow'])}."
        f" {ref(figure.name)} sets the recovery rate against it."
    )
    if line := history.flow_line:
        points = quote("flow-regression", "points-per-100", line.slope * 1e4, fixed(2))
        said += (
            f" For each 100 {unit} the fitted rate changes by {points} percentage points"
            f" ({_strength('flow-regression', line)}; {line.n} seasons)."
        )
    return said


def run_timing(history: History, figure: Figure) -> str:
    peaks, ranged = history.captures.idxmax(), ranging(history)
    weeks = [
        f"{history.week_name} {quote('peak-week', years[0], week)} ({listed(years)})"
        for week, years in peaks.groupby(peaks).groups.items()
    ]
    return (
        f"The number of new carcasses in a season {ranged('season-captures', history.totals['captured'])}."
        f" Counts peaked in {listed(weeks)} ({ref('captures-by-week')}; {ref(figure.name)})."
    )


def lengths(history: History) -> str:
    means, ranged = history.mean_lengths, ranging(history)
    said = f"{ref('lengths')} gives fork lengths in centimeters."
    for group, name in GROUPS.items():
        if group in means and group != "unknown-sex":
            said += f" The mean for {name.lower()} {ranged(f'{group}-mean-length', means[group], fixed(1))}."
    if len(longest_jacks := history.table("jack_cutoffs")["jack_max_fork_length_cm"]):
        said += f" The cut-off between jacks and adults {ranged('jack-cutoff', longest_jacks)}."
    return said


def cutoffs(history: History) -> str:
    """The measured seasons whose jack cut-off was not given."""
    found = {year: each.jack_cutoff for year, each in history.compositions.items() if len(each.lengths)}
    said = []
    if inferred := [year for year, (_, from_trough) in found.items() if from_trough]:
        said.append(f"For {listed(inferred)} the cut-off is the trough in the length frequencies.")
    if lacking := [year for year, (cutoff, _) in found.items() if np.isnan(cutoff)]:
        said.append(
            f"For {listed(lacking)} no cut-off was given or found, so any jacks are counted as adults."
        )
    return " ".join(said)


def sex_ratio(history: History, figure: Figure | None) -> str:
    sexes, ranged = history.sexes, ranging(history)
    said = (
        f"Among adults of known sex, the share of females {ranged('female-proportion', sexes['female'], PERCENT)}."
        f" The number of females for each male {ranged('female-male-ratio', sexes['ratio'], fixed(1))}."
    )
    if figure:
        said += f" {ref(figure.name)} shows each season."
    return said


def spawning_success(history: History, figure: Figure | None) -> str:
    ranged = ranging(history)
    plotted = f", and {ref(figure.name)} the shares" if figure else ""
    return (
        "Pre-spawn mortality, the share of female carcasses that were unspawned,"
        f" {ranged('pre-spawn-mortality', history.spawning['mortality'], PERCENT)}."
        f" {ref('spawning')} has the counts{plotted}."
    )


def weekly_mortality(figure: Figure | None) -> str:
    if not figure:
        return ""
    return f"{ref(figure.name)} follows it through the season, from fresh females only where freshness was recorded."


def age_composition(history: History) -> str:
    shares = history.age_shares
    means = [
        f"{quote(f'age-{age}-proportion', 'mean', shares[age].mean(), PERCENT)} age {age}" for age in shares
    ]
    opening = "In an average season the" if len(shares) > 1 else "The"
    said = f"{opening} run was {listed(means)} ({ref('age-composition')})."
    if 2 in shares and len(shares) > 1:
        few = quote("seasons-with-jacks-under-10-percent", "count", (shares[2] < 0.1).sum())
        said += f" Jacks were under a tenth of the run in {few} of {len(shares)} seasons."
    return said


def escapement_at_age(history: History) -> str:
    ranged = ranging(history)
    said = [
        f"Escapement at age {age} {ranged(f'age-{age}-estimate', history.at_age[age])}."
        for age in history.age_shares
    ]
    return " ".join([*said, f"{ref('ages')} has every season; a season's own page gives its limits."])


def hatchery(history: History) -> str:
    clips, ranged = history.hatchery, ranging(history)
    if clips.empty:
        return ""
    if not history.has_clip_rate:
        return (
            f"The share of carcasses with a clipped adipose fin {ranged('clipped-share', clips['clipped_share'], PERCENT)}."
            f" {ref('hatchery')} has the counts."
            " Not every hatchery fish is clipped, so the hatchery-origin share is at least as great."
        )
    return (
        f"The hatchery-origin share of the spawners {ranged('hatchery-proportion', clips['hatchery_proportion'], PERCENT)}."
        f" The number of clipped carcasses that these shares rest on {ranged('ad-clipped', clips['ad_clipped_count'])}."
        f" {ref('hatchery')} shows each step."
    )


def tag_codes(history: History) -> str:
    shares, ranged = history.hatchery["tag_code_proportion"], ranging(history)
    if shares.isna().all():
        return ""
    return (
        f"Expanded by tag code, the share {ranged('tag-code-proportion', shares, PERCENT)}."
        f" {ref('hatchery-by-tag-code')} shows how."
    )


def hatchery_shares(history: History, figure: Figure | None) -> str:
    if not figure:
        return ""
    said = f"{ref(figure.name)} compares the share in the river with the share at the hatchery."
    if curve := history.hatchery_curve:
        terms = [
            f"{_POLYNOMIAL_TERMS[power]} of {quote('hatchery-regression', f'b{power}', coefficient, fixed(3))}"
            for power, coefficient in enumerate(curve.coefficients)
        ]
        strength = _strength("hatchery-regression", curve)
        said += f" The least-squares fit has {listed(terms)} ({strength}; {curve.n} seasons)."
    return said


def redds(history: History, figure: Figure | None) -> str:
    pairs, ranged = history.redds, ranging(history)
    if pairs.empty:
        return ""
    said = (
        "Where redds were also counted, the number of fully or partly spawned females for each redd"
        f" {ranged('females-per-redd', pairs['females_per_redd'], fixed(1))}."
    )
    if figure:
        said += f" {ref(figure.name)} plots the {len(pairs)} seasons."
    if line := history.redd_line:
        intercept = quote("redd-regression", "intercept", line.intercept, fixed(1))
        slope = quote("redd-regression", "slope", line.slope, fixed(3))
        said += (
            f" The regression of redds on females has an intercept of {intercept} and a slope of {slope}"
            f" ({_strength('redd-regression', line)})."
        )
    return said


def eggs(history: History) -> str:
    females, millions = history.eggs["spawned_females"], history.eggs["eggs"] / 1e6
    ranged = ranging(history)
    return (
        f"The number of females that spawned {ranged('spawned-females', females)}."
        f" Their deposition, in millions of eggs, {ranged('million-eggs', millions, fixed(1))}."
        f" {ref('eggs')} has every season."
    )
