"""Reasons to doubt a season's estimates, though its records are taken as read."""

from collections.abc import Iterator
from dataclasses import replace

from reddbook.cautions import Caution
from reddbook.inputs.account import TOLERATED
from reddbook.kinds.carcass.composition import Composition
from reddbook.kinds.carcass.escapement import Escapement
from reddbook.methods import cjs
from reddbook.methods.carcass_estimators import METHODS
from reddbook.methods.estimate import Estimate, Sampled
from reddbook.methods.histories import Histories

# Below seven recoveries the bias of even Chapman's estimator is no longer negligible (Seber 1982).
_FEW_RECOVERIES = {"chapman": 7}
_FEW_FOR_OTHERS = 25
# A c-hat above about four points to a wrong model, not just extra noise (Burnham and Anderson 2002).
_POOR_FIT = 4
_HEAVY_ENDS = 0.1
_OPEN = ("cjs", "jolly-seber")
_ROUGH = "Report it as a rough figure."


def is_below_handled(found: Estimate, handled: int) -> bool:
    """Whether it or its lower limit is."""
    return found.value < handled - 0.5 or found.lower < handled - 0.5


def of_limits(
    found: Estimate, bootstrap: Sampled | None, *, handled: int, recovered: int, method: str
) -> Iterator[Caution]:
    """`handled` counts each carcass once."""
    if recovered < _FEW_RECOVERIES.get(method, _FEW_FOR_OTHERS):
        message = "With so few recoveries the estimate may be biased and its limits are unreliable."
        remedy = f"Check that every recovery was entered. {_ROUGH}"
        yield Caution(
            "few-recoveries", message, remedy, f"there {'was' if recovered == 1 else 'were'} {recovered}"
        )
    if found.value < handled - 0.5:
        message = "The estimate is below the number of carcasses handled, so it is too low."
        detail = f"it is {found.value:,.0f}, and {handled:,} were handled"
        yield Caution("impossible-result", message, "Report the carcasses handled as a minimum.", detail)
    elif is_below_handled(found, handled):
        message = "The lower limit is below the number of carcasses handled, which the run cannot have been."
        detail = f"it is {found.lower:,.0f}, and {handled:,} were handled"
        yield Caution("impossible-result", message, "Take the carcasses handled as the lower limit.", detail)
    if found.upper - found.lower < 1:
        message = "The limits have no width, so they say nothing of the estimate's error."
        yield Caution(
            "weak-limits", message, "Check that tags that were never seen again are in the records."
        )
    if bootstrap and bootstrap.failed > TOLERATED * len(bootstrap.draws):
        message = "Many bootstrap draws failed and are not in the limits, which are therefore too narrow."
        yield Caution(
            "weak-limits", message, _ROUGH, f"{bootstrap.failed:,} of {len(bootstrap.draws):,} failed"
        )


def of_open_model(fit: cjs.Fit | None, c_hat: float) -> Iterator[Caution]:
    if fit and fit.on_edge:
        message = "A capture or survival rate was estimated as 0 or 1, or is barely fixed by the data."
        yield Caution("poor-fit", message, f"Try a simpler 'cjs_model:'. {_ROUGH}")
    if c_hat > _POOR_FIT:
        message = "The tagged carcasses fit the model poorly, so the estimate may be biased and its limits are too narrow."
        remedy = "Look for periods with missing records, or try 'cjs_model: best' or 'capture_covariates:'."
        yield Caution("poor-fit", message, remedy, f"c-hat is {c_hat:.1f}")


def of_ends(histories: Histories) -> Iterator[Caution]:
    new = histories.distinct().tallies().new
    if (at_ends := (new[0] + new[-1]) / new.sum()) > _HEAVY_ENDS:
        message = (
            "The survey may have missed an end of the run. Its first and last periods held many of the new "
            "carcasses, and fish that died before or after are not all in the estimate, so it is probably low."
        )
        remedy = "Add any earlier or later surveys, or report the estimate as a minimum."
        yield Caution("run-end-missed", message, remedy, f"they held {at_ends:.0%}")


def _closed_population(escapement: Escapement) -> Caution:
    message = (
        f"The {METHODS[escapement.method]} method assumes a closed population, but carcasses arrive and are lost "
        "all season, so it usually comes out too high and its limits miss the truth."
    )
    figure = escapement.cjs_figure + escapement.season.add_on
    detail = f"the CJS estimate is {figure:,.0f} against {escapement.reported.value:,.0f}"
    if escapement.why_not_cjs:
        detail = f"the data do not suit CJS, as {escapement.why_not_cjs}"
    remedy = "Where the data suit it, set 'estimator: cjs' under 'settings:'; or else report an upper bound."
    return Caution("closed-population", message, remedy, detail)


def of_escapement(escapement: Escapement) -> list[Caution]:
    """About the reported estimate."""
    season, method = escapement.season, escapement.method
    found, bootstrap, why_none = escapement.result(method)
    if why_none:
        remedy = "Check that the recoveries are in the records, and that the column which marks them is read."
        return [Caution("no-estimate", f"No estimate is possible: {why_none}.", remedy, method=method)]
    own = list(
        of_limits(found, bootstrap, handled=season.captured, recovered=season.recovered, method=method)
    )
    if method in _OPEN:
        own += of_open_model(escapement.fit if method == "cjs" else None, escapement.c_hat)
        own += of_ends(season.histories)
    else:
        own.append(_closed_population(escapement))
    return [
        each if each.code in ("few-recoveries", "run-end-missed") else replace(each, method=method)
        for each in own
    ]


def of_composition(composition: Composition) -> Iterator[Caution]:
    hatchery = composition.hatchery
    for source, share in (("clips", hatchery.expanded_clips[0]), ("tag codes", hatchery.expanded_tags[0])):
        if share > 1:
            message = f"The {source} expand to more hatchery fish than the whole run, so the share is shown as 100%."
            remedy = "Check 'hatchery_clip_proportion' and the production factors, and what the clip column's codes mean."
            yield Caution("impossible-result", message, remedy, f"they give {share:.0%}", subject="hatchery")
    is_by_age = (
        len(composition.summary("age_proportions")) and composition.season.table("spawned_females").empty
    )
    females = (composition.lengths["sex"] == "female").sum()
    if is_by_age and composition.spawning and composition.small_females > max(2 * TOLERATED * females, 2):
        message = "Many females are no longer than a jack, and the females that spawned and their eggs are of adults only."
        detail = f"they are {composition.small_females:,} of {females:,} measured"
        yield Caution("records-left-out", message, "Check 'jack_cutoff_cm'.", detail, subject="spawners")
