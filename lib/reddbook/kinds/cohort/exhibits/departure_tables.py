"""The table of a report's slips and overrides, and of what each one changes."""

import pandas as pd

from reddbook.exhibits import COUNT, TEXT, Column, Table
from reddbook.kinds.cohort.analysis import Analysis
from reddbook.kinds.cohort.departure_effects import Effect, largest_effects
from reddbook.kinds.cohort.exhibits.labels import MONTHS, group_name, rate_name
from reddbook.kinds.cohort.exhibits.tables import RATE
from reddbook.kinds.cohort.settings import CohortSettings

_SLIPS = {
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


def _by_year(values: dict[int, float]) -> str:
    return ", ".join(f"{value:g} ({year})" for year, value in values.items())


def _what_it_does(name: str, settings: CohortSettings) -> str:
    overrides = settings.overrides
    match name:
        case "hatchery_origin_at_hatchery":
            stated = _by_year(overrides.hatchery_origin_at_hatchery)
            return f"Hatchery-origin fish in the hatchery's intake are set to {stated}."
        case "river_harvest_female_share":
            stated = _by_year(overrides.river_harvest_female_share)
            return f"The female share of a brood's river catch is set to {stated}."
        case "hatchery_fish_left_in":
            return f"Hatchery fish count as natural-origin at {', '.join(overrides.hatchery_fish_left_in)}."
        case "unfished_from_month" if month := settings.unfished_from_month:
            return f"Escapement without fishing restores only the fish caught from {MONTHS[month]} on."
        case "all":
            return "All of the above together."
        case _:
            return _SLIPS[name]


def _result_changed(effect: Effect | None) -> dict[str, str | float]:
    if effect is None:
        return {"affects": "None of the means"}
    result = f"{rate_name(effect.quantity, effect.age)}, {group_name(effect.origin, effect.sex).lower()}"
    if effect.place:
        result += f", {effect.place}"
    if effect.statistic == "width":
        result += ": width of the limits"
    return {"affects": result, "with": effect.with_it, "without": effect.without_it}


def effects(analysis: Analysis) -> pd.DataFrame:
    """A row for each departure, in words and numbers. It reconstructs the stock once for each."""
    rows = {
        name.replace("_", "-"): {
            "name": name,
            "what": _what_it_does(name, analysis.settings),
            **_result_changed(effect),
        }
        for name, effect in largest_effects(analysis).items()
    }
    frame = pd.DataFrame.from_dict(rows, orient="index")
    return frame.reindex(columns=["name", "what", "affects", "with", "without"])


def departures(effects: pd.DataFrame) -> Table | None:
    if effects.empty:
        return None
    columns = [
        Column("name", "Setting", TEXT),
        Column("what", "What it does", TEXT),
        Column("affects", "Result most changed", TEXT),
        Column("with", "With", RATE),
        Column("without", "Without", RATE),
    ]
    caption = (
        "The overrides and slips chosen for this report. Each was undone in turn, and the result shown is the mean over "
        "years that changed most in proportion."
    )
    counts = dict.fromkeys(effects.index[effects["with"].abs() >= 100], COUNT)
    frame = effects.assign(name=effects["name"].replace("all", "All"))
    return Table("departures", caption, frame, columns, totals=["all"], row_formats=counts)
