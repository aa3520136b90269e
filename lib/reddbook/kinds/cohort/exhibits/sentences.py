"""The sentences of the summary and the results."""

import pandas as pd

from reddbook.exhibits import (
    COUNT,
    PERCENT,
    Figure,
    Format,
    Table,
    fixed,
    listed,
    percent,
    period,
    plural,
    quote,
    ranged,
    ref,
)
from reddbook.kinds.cohort import summaries
from reddbook.kinds.cohort.analysis import Analysis
from reddbook.kinds.cohort.departures import each_undone
from reddbook.kinds.cohort.exhibits.tables import RATE
from reddbook.kinds.cohort.quantity import HATCHERY, NATURAL

_SIGNIFICANT = 0.05


def _averaged(row: str, values: pd.Series, format: Format = RATE) -> str:
    """Such as "averaged 0.2 (SD 0.1) over 2002–2015"."""
    sd = f" (SD {quote(row, 'sd', values.std(), format)})" if len(values) > 1 else ""
    return f"averaged {quote(row, 'mean', values.mean(), format)}{sd} over {period(values.index)}"


def _mean_of(subject: str, row: str, values: pd.Series, format: Format = RATE) -> str:
    """Nothing where no year is complete."""
    return f"{subject} {_averaged(row, values, format)}." if len(values) else ""


def _joined(sentences: list[str]) -> str:
    return " ".join(filter(None, sentences))


# The summary


def broods_reconstructed(analysis: Analysis) -> str:
    stock, natural = analysis.stock, analysis.rows("abundance", origin=NATURAL)["year"]
    source = "recoveries of coded-wire tags" if stock.tags else "tables of expanded tag recoveries"
    said = [
        f"Hatchery-origin broods of {period(stock.reported)} were reconstructed month by month from {source}."
    ]
    if len(natural):
        said.append(
            f"Natural-origin broods of {period(natural)} were reconstructed from counts and scales, "
            "at the impact rates of tagged fish."
        )
    if "incomplete-broods-averaged" not in stock.settings.slips:
        said.append("The years below are those of complete broods and runs.")
    return _joined(said)


def mean_maturation(analysis: Analysis) -> str:
    said = []
    for age in summaries.maturation_ages(analysis):
        for origin in analysis.origins:
            subject = f"The age-{age} maturation rate of {origin}-origin broods"
            rates = analysis.series("maturation", origin, age=age)
            said.append(_mean_of(subject, f"{origin}-maturation-age-{age}", rates))
    return _joined(said)


def mean_impact(analysis: Analysis) -> str:
    said = []
    for age in summaries.fished_ages(analysis):
        rates = analysis.series("impact", HATCHERY, age=age)
        said.append(_mean_of(f"The ocean impact rate at age {age}", f"impact-age-{age}", rates))
    return _joined(said)


def mean_reduction(analysis: Analysis) -> str:
    said = []
    for origin in analysis.origins:
        subject = f"The share of {origin}-origin spawners that fishing removed from a run"
        rates = analysis.series("spawner-reduction", origin)
        said.append(_mean_of(subject, f"{origin}-reduction", rates, PERCENT))
    return _joined(said)


def departures_included(analysis: Analysis) -> str:
    if not each_undone(analysis.settings):
        return ""
    return f"These figures include the overrides and slips in {ref('departures')}, which shows what each one changes."


# The results. A function that takes an exhibit says nothing when there is none.


def commonest_ages(analysis: Analysis, table: Table | None) -> str:
    if not table:
        return ""
    said = []
    for origin in analysis.origins:
        shares = table.frame.loc[f"{origin}-combined"].filter(regex=r"^age_\d+$").astype(float)
        age = shares.idxmax().removeprefix("age_")
        share = quote(f"{origin}-commonest-age", "share", shares.max(), percent(0))
        said.append(f"The most common age of {origin}-origin fish was {age}, at {share} of the average run.")
    said.append(
        f"{ref('age-composition')} gives every age, "
        f"and {ref('ages-by-run')} sets each run beside the one expected without fishing."
    )
    return _joined(said)


def production(analysis: Analysis, figure: Figure | None) -> str:
    if not figure:
        return ""
    stock = analysis.stock
    survival, productivity = analysis.series("survival", HATCHERY), analysis.series("productivity", NATURAL)
    released = stock.released_by_brood.reindex(stock.reported).dropna()
    said = [_mean_of("Hatchery releases", "released", released, COUNT)]
    if len(survival):
        said.append(
            f"Their survival to age {stock.calendar.youngest_age} {_averaged('survival', survival, percent(2))}, "
            f"with a median of {quote('survival', 'median', survival.median(), percent(2))}."
        )
    said.append(_mean_of("Natural-origin recruits per spawner", "productivity", productivity, fixed(2)))
    if len(survival.index.intersection(productivity.index)) > 2:
        correlation = quote("survival-productivity", "correlation", survival.corr(productivity), fixed(2))
        said.append(f"The correlation between survival and productivity was {correlation}.")
    return _joined([*said, f"{ref('production')} shows each brood."])


def _maturation_at(analysis: Analysis, age: int) -> str:
    broods = summaries.compared_broods(analysis, age)
    hatchery = analysis.series("maturation", HATCHERY, age=age).reindex(broods).dropna()
    natural = analysis.series("maturation", NATURAL, age=age).reindex(broods).dropna()
    subject = f"At age {age}, the rate of hatchery-origin broods"
    if len(natural):
        higher = f"hatchery-higher-age-{age}"
        return (
            f"{subject} {_averaged(f'compared-hatchery-age-{age}', hatchery)}, "
            f"against {quote(f'compared-natural-age-{age}', 'mean', natural.mean(), RATE)} for natural-origin broods; "
            f"it was the higher of the two in {quote(higher, 'broods', (hatchery > natural).sum())} "
            f"of {quote(higher, 'of', len(natural))}."
        )
    return f"{subject} {ranged(f'hatchery-maturation-age-{age}', hatchery, RATE)}." if len(hatchery) else ""


def maturation(analysis: Analysis, table: Table | None, figure: Figure | None) -> str:
    said = [_maturation_at(analysis, age) for age in summaries.maturation_ages(analysis)]
    if table:
        said.append(f"{ref('maturation')} summarizes the rates.")
    if figure:
        said.append(f"{ref('maturation-by-brood')} shows each brood.")
    return _joined(said)


def trends(table: Table | None) -> str:
    if not table:
        return ""
    unweighted, weighted = table.frame["p"], table.frame["weighted_p"]
    return (
        f"A test for a trend gave a p-value below {_SIGNIFICANT} "
        f"in {quote('trends', 'unweighted', (unweighted < _SIGNIFICANT).sum())} of {len(unweighted)} series unweighted, "
        f"and in {quote('trends', 'weighted', (weighted < _SIGNIFICANT).sum())} of {weighted.count()} weighted "
        f"({ref('trends')}). Weighting favors rates near 0 or 1, whose variance is small, and can leave the test "
        "resting on a few broods. Neither test allows for likeness between neighboring broods."
    )


def impact_rates(analysis: Analysis, figure: Figure | None, catch: Table | None) -> str:
    if not figure:
        return "No ocean catch of the reported broods was recorded."
    said = []
    for age in summaries.fished_ages(analysis):
        rates = ranged(f"impact-age-{age}", analysis.series("impact", HATCHERY, age=age), RATE)
        said.append(f"At age {age}, the impact rate of complete broods {rates}.")
    said.append(
        f"A rate of zero in {ref('impact-rates')} means that no tag was recovered, which happens in a "
        "closed season and by chance when few fish are left."
    )
    if catch:
        said.append(f"{ref('ocean-catch')} divides the catch between the fisheries.")
    return _joined(said)


def _compared(row: str, subject: str, first: pd.Series | None, other: str, second: pd.Series | None) -> str:
    """How many times `second`, which is called `other`, the `first` was."""
    if first is None or second is None:
        return ""
    ratios = (first / second.where(second > 0)).dropna()
    if ratios.empty:
        return ""
    said = (
        f"{subject} averaged {quote(row, 'mean-ratio', ratios.mean(), fixed(2))} times {other} "
        f"(median {quote(row, 'median-ratio', ratios.median(), fixed(2))}) and was the larger in "
        f"{quote(row, 'years-above', (ratios > 1).sum())} of {len(ratios)} {plural(len(ratios), 'year')}"
    )
    if len(ratios) > 2:
        said += f", with a correlation of {quote(row, 'correlation', first.corr(second), RATE)}"
    return f"{said}."


def abundance_index(analysis: Analysis, table: Table | None) -> str:
    if not table:
        return ""
    name, column = f"The {analysis.settings.index.name}", table.frame.get
    index, harvest = column("index"), column("index_harvest")
    said = [
        "Potential escapement is the number that would have spawned with no fishing in the year of the run, "
        f"earlier fishing being left as it was ({ref('index')}).",
        _compared(
            "potential-escapement", name, index, "potential escapement", column("potential_escapement")
        ),
        _compared("ocean-abundance", name, index, "ocean abundance", column("ocean_abundance")),
        _compared(
            "ocean-harvest",
            "The index's ocean harvest",
            harvest,
            "the reconstructed harvest",
            column("ocean_harvest"),
        ),
        _compared(
            "ocean-impact",
            "The reconstructed impact",
            column("ocean_impact"),
            "the index's ocean harvest",
            harvest,
        ),
    ]
    return _joined(said)


def spawner_reduction(analysis: Analysis, figure: Figure | None) -> str:
    if not figure:
        return ""
    said = [
        f"The spawner reduction rate of {origin}-origin fish {ranged(f'{origin}-reduction', rates, PERCENT)}."
        for origin in analysis.origins
        if len(rates := analysis.series("spawner-reduction", origin))
    ]
    natural, hatchery = (analysis.series("spawner-reduction", each, "median") for each in (NATURAL, HATCHERY))
    if len(gap := (natural - hatchery).dropna()):
        said.append(
            "Taking the median of each run's draws, the natural-origin rate less the hatchery-origin rate "
            f"averaged {quote('reduction-gap', 'points', 100 * gap.mean(), fixed(1))} percentage points."
        )
    said.append(f"{ref('spawner-reduction')} shows each run, and {ref('escapement')} the numbers of fish.")
    return _joined(said)


def sensitivity(analysis: Analysis, table: Table | None) -> str:
    if not table:
        return ""
    settings = analysis.settings.sensitivity
    by_gear = listed(f"{step:g} in the {gear} fishery" for gear, step in settings.release_mortality.items())
    changes = table.frame.filter(regex="(up|down|none)$").abs().stack()
    most_changed = table.frame.loc[changes.idxmax()[0], "rate"].lower()
    return (
        "The hatchery-origin broods were reconstructed again, with no resampling, under five other assumptions. "
        f"Release mortality was raised and lowered by {by_gear}, and set to zero. "
        f"Mean length was lowered and raised by {settings.length_inches:g} inches. "
        f"The largest mean change was {quote('sensitivity', 'largest', changes.max(), RATE)}, "
        f"in {most_changed} ({ref('sensitivity')})."
    )
