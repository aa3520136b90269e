"""The slips and overrides that a report has chosen, and what each one changes."""

from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from reddbook.kinds.cohort.analysis import Analysis, analyze
from reddbook.kinds.cohort.settings import CohortSettings, Overrides, Slip
from reddbook.kinds.cohort.wording import MONTHS, QUANTITIES, describe

_SLIPS: dict[Slip, str] = {
    "freshwater-tags-not-resampled": "Tags from the river fishery and the hatchery carry no sampling error.",
    "one-river-harvest-draw": "One random number scales the whole river harvest of a draw.",
    "pooled-weights-in-cohort-rates": "A brood's impact rate takes the mix of fisheries of all pooled ages, and is 0 with no fish.",
    "unsexed-fish-dropped": "Fish of unknown sex at the hatchery or in the river catch count as neither sex.",
    "hatchery-spawners-not-resampled": "The hatchery fish taken from the counts carry no sampling error.",
    "unsampled-sites-empty": "A site has no natural-origin spawners in a year with no scales.",
    "natural-fish-mature-last": "Natural-origin fish mature at the end of the month, whatever the calendar says.",
    "undefined-maturation-as-one": "Past the youngest age, a maturation rate with no fish behind it is 1.",
    "incomplete-broods-averaged": "A maturation rate is averaged once the next age has returned, even if later ages have not.",
    "age-table-pools-sexes": "The table of ages pools the scales of both sexes, in which females are too common.",
    "river-harvest-as-spawners": "Spawner reduction counts fish caught in the river as spawners.",
    "reduction-without-oldest": "Spawner reduction leaves out the oldest spawners, and so counts them as lost to fishing.",
}
# These act on the limits, and leave the estimates nearly as they are.
_OF_ERROR = {"freshwater-tags-not-resampled", "one-river-harvest-draw", "hatchery-spawners-not-resampled"}
_SMALL = 0.05  # a change in a smaller rate is judged against this, or noise near zero would always win


class Departure(NamedTuple):
    name: str
    what: str
    without: CohortSettings


def _pairs(values: dict[int, float]) -> str:
    return ", ".join(f"{value:g} ({year})" for year, value in values.items())


def chosen(settings: CohortSettings) -> list[Departure]:
    overrides = settings.overrides
    stated = {
        "hatchery_origin_at_hatchery": "Hatchery-origin fish in the hatchery's intake are set to "
        f"{_pairs(overrides.hatchery_origin_at_hatchery)}.",
        "river_harvest_female_share": "The female share of a brood's river catch is set to "
        f"{_pairs(overrides.river_harvest_female_share)}.",
        "hatchery_fish_left_in": f"Hatchery fish count as natural-origin at {', '.join(overrides.hatchery_fish_left_in)}.",
    }

    def without(**changes: object) -> CohortSettings:
        return settings.model_copy(update=changes)

    found = [
        Departure(
            name, what, without(overrides=overrides.model_copy(update={name: getattr(Overrides(), name)}))
        )
        for name, what in stated.items()
        if getattr(overrides, name)
    ]
    if settings.unfished_from_month:
        what = f"Escapement without fishing restores only the fish caught from {MONTHS[settings.unfished_from_month]} on."
        found.append(Departure("unfished_from_month", what, without(unfished_from_month=None)))
    for slip in dict.fromkeys(settings.slips):
        found.append(
            Departure(slip, _SLIPS[slip], without(slips=[each for each in settings.slips if each != slip]))
        )
    if len(found) > 1:
        plain = without(slips=[], overrides=Overrides(), unfished_from_month=None)
        found.append(Departure("all", "All of the above together.", plain))
    return found


def _headlines(analysis: Analysis) -> pd.DataFrame:
    rows = analysis.estimates
    rows = rows[rows["averaged"] & rows["quantity"].isin(QUANTITIES)]
    rows = rows.assign(width=rows["upper"] - rows["lower"])
    return rows.groupby(["quantity", "origin", "sex", "age", "place"])[["mean", "width"]].mean()


def effects(analysis: Analysis) -> pd.DataFrame:
    """For each departure, the mean over years that moves most, in proportion, when it alone is undone.

    Each rerun uses the same random numbers.
    """
    ours, rows = _headlines(analysis), {}
    for departure in chosen(analysis.settings):
        statistic = "width" if departure.name in _OF_ERROR else "mean"
        other = _headlines(analyze(replace(analysis.stock, settings=departure.without), analysis.shares))
        pair = pd.DataFrame({"with": ours[statistic], "without": other[statistic]}).dropna()
        moved = (pair["with"] - pair["without"]).abs() / pair.abs().max(axis=1).clip(lower=_SMALL)
        row = {"name": departure.name, "what": departure.what, "affects": "None of the means"}
        moved = moved[moved > 1e-9]
        if len(moved):
            # A single hatchery or tributary is named only when the whole stock is untouched.
            whole = moved[moved.index.get_level_values("place") == ""]
            most = (whole if len(whole) else moved).idxmax()
            affects = describe(*most) + (": width of the limits" if statistic == "width" else "")
            row |= {"affects": affects, **pair.loc[most]}
        rows[departure.name.replace("_", "-")] = row
    return pd.DataFrame.from_dict(rows, orient="index").reindex(
        columns=["name", "what", "affects", "with", "without"]
    )
