"""Sentences that need more logic than a notebook should show, or that both notebooks say.

Each is empty where it has nothing true to say.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd

from reddbook.exhibits import COUNT, PERCENT, TEXT, Format, fixed, listed, plural, quote, ranged
from reddbook.kinds.carcass.composition import Composition
from reddbook.kinds.carcass.escapement import Escapement
from reddbook.kinds.carcass.history import History
from reddbook.kinds.carcass.season import Season
from reddbook.kinds.carcass.settings import CarcassSettings
from reddbook.methods.cjs import Model
from reddbook.methods.estimate import Estimate

# Below seven recoveries the bias of even Chapman's estimator is no longer negligible (Seber 1982).
_FEW_RECOVERIES = {"chapman": 7}
_FEW_FOR_OTHERS = 25
# A c-hat above about four points to a wrong model, not just extra noise (Burnham and Anderson 2002).
_POOR_FIT = 4
ON_EDGE = "A capture or survival rate was estimated as 0 or 1, or is barely fixed by the data; treat the estimate as rough."
_TOPICS = {
    "age": "the ages",
    "adults": "the adults",
    "jacks": "the jacks",
    "hatchery": "the hatchery-origin fish",
}


def ranging(history: History) -> Callable[..., str]:
    """`ranged`, for values by year. A report of one season need not name the year after every number."""

    def single(row: str, values: pd.Series, form: Format = COUNT) -> str:
        return ranged(row, values, form).removesuffix(f" ({history.period})")

    return ranged if len(history.seasons) > 1 else single


def dates(season: Season) -> str:
    first, last = season.weeks["first_day"].min(), season.weeks["last_day"].max()
    return f", from {TEXT(first)} to {TEXT(last)}," if first < last else ""


def with_limits(row: str, found: Estimate, settings: CarcassSettings) -> str:
    """ "9 fish (95% confidence limits 7 to 12)"."""
    limits = f" ({settings.confidence} confidence limits {quote(row, 'lower', found.lower)} to {quote(row, 'upper', found.upper)})"
    return f"{quote(row, 'estimate', found.value)} fish{limits if np.isfinite(found.lower) else ''}"


def cautions(escapement: Escapement) -> list[str]:
    season, (found, bootstrap, _) = escapement.season, escapement.result(escapement.method)
    few = season.recovered < _FEW_RECOVERIES.get(escapement.method, _FEW_FOR_OTHERS)
    said = ["With so few recoveries the estimate may be biased and its limits are unreliable."] * few
    if bootstrap and bootstrap.failed:
        said.append(
            f"Of the {len(bootstrap.draws):,} bootstrap draws, {bootstrap.failed:,} failed and are not in the limits."
        )
    if found.value < season.captured:
        said.append(f"The estimate is below the {season.captured:,} carcasses handled, so it is too low.")
    if escapement.method == "cjs" and escapement.fit and escapement.fit.on_edge:
        said.append(ON_EDGE)
    if escapement.method in ("cjs", "jolly-seber"):
        if escapement.c_hat > _POOR_FIT:
            said.append(
                f"The tagged carcasses fit the model poorly (c-hat {escapement.c_hat:.1f}),"
                " so the estimate may be biased and its limits are too narrow."
            )
        missed = season.weeks["captured"].iloc[[0, -1]].sum() / season.captured
        if missed > 0.1:
            said.append(
                f"The first and last {season.unit}s held {PERCENT(missed)} of the new carcasses. The method leaves"
                f" out what was chopped in the first {season.unit} or arrived in the last, so the estimate is probably low."
            )
    return said


def model(fitted: Model) -> str:
    if not fitted.terms:
        return "capture and survival are both constant"
    rates = (("capture", fitted.capture), ("survival", fitted.survival))
    return " and ".join(
        f"{rate} depends on {listed(terms)}" if terms else f"{rate} is constant" for rate, terms in rates
    )


def best_model(escapement: Escapement) -> str:
    ranking, used = escapement.ranking, escapement.model_name
    if used not in ranking.index:
        return ""
    if ranking.index[0] == used:
        return "The model used ranks first."
    best, behind = ranking.iloc[0], ranking.at[used, "delta"]
    change = best["escapement"] / ranking.at[used, "escapement"] - 1
    return (
        f"The first-ranked model gives {quote('best-model', 'estimate', best['escapement'])} fish,"
        f" {PERCENT(abs(change))} {'more' if change > 0 else 'less'} than the model used, whose QAICc is"
        f" {quote('best-model', 'delta', behind, fixed(1))} higher"
        + ("; a gap under 2 means little." if behind < 2 else ".")
    )


def jacks(found: Composition) -> str:
    cutoff, inferred = found.jack_cutoff
    if np.isnan(cutoff):
        return "No jack cut-off was given and the lengths show no clear trough, so all are classed as adults."
    share = quote("jacks", "share", (found.lengths["group"] == "jack").mean(), PERCENT)
    source = ", taken from the trough in the length frequencies" * inferred
    return f"Of these, {share} were no longer than the jack cut-off of {quote('jacks', 'cutoff', cutoff)} cm{source}."


def cutoffs(history: History) -> str:
    """The measured seasons whose jack cut-off was not given."""
    found = {year: each.jack_cutoff for year, each in history.compositions.items() if len(each.lengths)}
    inferred = [year for year, (_, from_trough) in found.items() if from_trough]
    lacking = [year for year, (cutoff, _) in found.items() if np.isnan(cutoff)]
    said = [f"For {listed(inferred)} the cut-off is the trough in the length frequencies."] * bool(inferred)
    said += [
        f"For {listed(lacking)} no cut-off was given or found, so any jacks are counted as adults."
    ] * bool(lacking)
    return " ".join(said)


def sexes(found: Composition) -> str:
    if not (adults := sum(found.adults_by_sex.values())):
        return ""
    share = quote("adults", "female-share", found.adults_by_sex["female"] / adults, PERCENT)
    return f"Females made up {share} of the {quote('adults', 'sexed', adults)} adults of known sex."


def spawning(found: Composition) -> str:
    if not (females := sum(found.spawning.values())):
        return ""
    share = quote("spawning", "mortality", found.spawning["unspawned"] / females, PERCENT)
    return f"Pre-spawn mortality was {share} among the {quote('spawning', 'females', females)} {plural(females, 'female')} examined."


def clips(found: Composition) -> str:
    row = found.hatchery.row
    if not row or not row["captured"]:
        return ""
    share, origin = quote("clips", "share", row["clipped_share"], PERCENT), row["hatchery_proportion"]
    implied = f", which puts the hatchery-origin share at {quote('clips', 'hatchery-share', origin, PERCENT)}"
    return (
        f"{'After expansion from one bank, of' if row['bank_expanded'] else 'Of'} {COUNT(row['captured'])} carcasses checked,"
        f" {share} had a clipped adipose fin{implied if np.isfinite(origin) else ''}."
    )


def topic(key: str) -> str:
    """What one of a Composition's estimates is about."""
    return _TOPICS.get(key.split("-")[0], f"the {key.replace('-', ' ')}")


def against_earlier(history: History) -> str:
    """The latest season beside those before it."""
    estimates = history.totals["estimate"]
    now, earlier = estimates.iloc[-1], estimates.iloc[:-1].dropna()
    if np.isnan(now) or earlier.empty:
        return ""
    share = quote("latest", "over-earlier-mean", now / earlier.mean(), PERCENT)
    if len(earlier) == 1:
        return f"That is {share} of the {COUNT(earlier.iloc[0])} estimated for {earlier.index[0]}."
    above = int((earlier < now).sum())
    rank = {0: "higher than none", len(earlier): "higher than all"}.get(above, f"higher than {above}")
    rank = "lower than all" if (earlier > now).all() else rank
    return f"That is {share} of the mean of the {len(earlier)} earlier estimates, and {rank} of them."
