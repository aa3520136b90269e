"""Figures that set a chapter's seasons side by side."""

import altair as alt
import pandas as pd

from reddbook.exhibits import PERCENT, Figure, charts
from reddbook.exhibits.charts import Axis
from reddbook.exhibits.figure import extremes
from reddbook.exhibits.theme import WIDTH
from reddbook.kinds.ages.composition import total_fish
from reddbook.kinds.ages.exhibits.tables import named, scope
from reddbook.kinds.ages.overview import Overview
from reddbook.kinds.ages.schemas import AREAS
from reddbook.methods.arrays import ratio
from reddbook.methods.estimate import Sampled

_AGE, _SHARE = Axis("age", "Age (years)"), Axis("share", "Share of the escapement (%)", ".1%")


def composition(overview: Overview) -> Figure:
    """Stacked shares: a bar for each population in a single year, or else a bar for each year."""
    rows = overview.rows(overview.results, totals=False)
    values = (
        pd.DataFrame(
            [{age: share.value for age, share in row.results[0].shares.items()} for row in rows],
            [row.id for row in rows],
        )
        .reindex(columns=overview.ages)
        .fillna(0)
    )
    plotted = pd.DataFrame(
        [
            (row.label, row.year, overview.settings.age_label(age), age, values.loc[row.id, age])
            for row in rows
            for age in overview.ages
        ],
        columns=["population", "year", "age", "rank", "share"],
    )
    several = len(overview.stocks) > 1
    population, year = Axis("population", "Population"), Axis("year", "Year")
    chart = charts.base(plotted, population if several else None, year, _AGE, _SHARE).mark_bar()
    chart = chart.encode(color=_AGE.legend(alt.Color, plotted), order="rank:Q")
    whole = {"scale": {"domain": [0, 1]}}
    if len(overview.years) == 1:
        populations = alt.Y("population:N", title=None, sort=None, axis={"labelLimit": 250})
        chart = chart.encode(y=populations, x=_SHARE.quantity(alt.X, **whole))
        chart = chart.properties(width=WIDTH - 180, height=20 * len(rows) + 10)
    else:
        every_year = {"domain": list(range(overview.years[0], overview.years[-1] + 1))}
        share = _SHARE._replace(title="Share (%)") if several else _SHARE
        chart = chart.encode(x=year.category(alt.X, scale=every_year), y=share.quantity(alt.Y, **whole))
        if several:
            panels = alt.Facet("population:N", title=None, sort=plotted["population"].unique().tolist())
            height = max(min(150, 1100 // len(overview.stocks) - 30), 30)
            chart = chart.properties(width=WIDTH // 2 - 10, height=height).facet(panels, columns=2)
    commonest = values.mean().idxmax()
    names = [overview.name(row) for row in rows]
    what = f"The share of age {overview.settings.age_label(commonest)}"
    return Figure(
        "composition",
        f"Age composition of the escapement, {scope(overview)}.",
        chart,
        "Stacked bars. " + extremes(what, values[commonest].set_axis(names), PERCENT),
        values.rename(columns="age_{}".format),
    )


def compared_seasons(overview: Overview) -> Figure | None:
    """`composition`, where there is more than one season to compare."""
    return composition(overview) if len(overview.results) > 1 else None


def hatchery_and_natural(overview: Overview, group: str) -> Figure | None:
    """The latest year, for a group of one run that has both. Borrowed ages would blur the contrast."""
    settings, year = overview.settings, overview.years[-1]
    results = [r for r in overview.groups[group] if r.fish and r.collection.season.year == year]
    own = [result for result in results if not result.collection.borrowed]
    areas = {
        area: [result for result in own if result.collection.population.area_type == area] for area in AREAS
    }
    if len({result.collection.season.run for result in own}) > 1:
        return None
    records = {}
    for area, members in areas.items():
        if not members or not (total := total_fish(members, overview.ages)).value:
            return None
        for age in overview.ages:
            fish = total_fish(members, [age])
            share = Sampled(fish.value / total.value, ratio(fish.draws, total.draws)).estimate(settings.level)
            label = settings.age_label(age)
            records[f"{area}/age-{age}"] = (AREAS[area], label, share.value, share.lower, share.upper)
    plotted = pd.DataFrame.from_dict(records, "index", columns=["area", "age", "share", "lower", "upper"])
    caption = (
        f"Age composition in hatcheries and in natural areas, with {settings.confidence} confidence limits, "
        f"{', '.join(filter(None, [group, str(year)]))}."
    )
    if len(own) < len(results):
        caption += " Populations aged with borrowed scales are left out."
    return Figure(
        named("areas", group),
        caption,
        charts.intervals(plotted, _AGE, _SHARE, Axis("area", "Area")),
        " ".join(
            extremes(f"The share in {str(area).lower()}", rows.set_index("age")["share"], PERCENT, "at age")
            for area, rows in plotted.groupby("area")
        ),
        plotted[["share", "lower", "upper"]],
    )
