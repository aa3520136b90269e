"""The figures of one river's series."""

from typing import Any

import altair as alt
import pandas as pd

from reddbook.exhibits import PERCENT, Figure, charts, period
from reddbook.exhibits.charts import Axis
from reddbook.exhibits.figure import extremes
from reddbook.exhibits.theme import GREY
from reddbook.kinds.recruitment.cohorts import Recruitment, point_estimates, summarized
from reddbook.kinds.recruitment.exhibits.tables import COHORT, METHODS, run_frame

_WIDE_RANGE = 30  # past this ratio of largest to smallest, a linear axis flattens the weak cohorts
_ABOVE_ZERO = {"lower": "isValid(datum.lower) ? max(datum.lower, 0.001) : null"}


def _scaled(axis: Axis, channel: Any, values: pd.DataFrame) -> Any:
    """`values` has the estimates first, then any limits. A limit of zero runs off the foot of a log axis."""
    smallest, largest = values.iloc[:, 0].min(), values.iloc[:, 0].max()
    low, high = max(values.min(axis=None), smallest / 3), values.max(axis=None)
    if not (smallest > 0 and largest > _WIDE_RANGE * smallest):
        return axis.quantity(channel)
    low, high = low / 1.4, high * 1.4
    # A clamped scale would draw a tick from outside its range at its edge.
    ticks = [tick for power in range(9) for tick in (10**power, 3 * 10**power) if low <= tick <= high]
    return channel(
        f"{axis.column}:Q",
        title=axis.title.replace(")", ", log scale)"),
        scale={"type": "log", "nice": False, "clamp": True, "domain": [low, high]},
        axis={"format": ",~f", "values": ticks, "tickCount": 30},
    )


def age_composition(result: Recruitment) -> Figure:
    series = result.series
    shares = run_frame(result).filter(like="_share")
    long = shares.set_axis([str(age) for age in series.ages], axis=1).rename_axis(index="year", columns="age")
    long = long.stack().rename("share").reset_index()
    chart = charts.bars(
        long, Axis("year", "Year"), Axis("share", "Share of escapement", ".0%"), Axis("age", "Age")
    )
    chart = chart.encode(y=alt.Y("share:Q", title="Share of escapement", stack="normalize"))
    caption = f"Age composition of {series.stock.name}."
    if predicted := series.years_of("ratios", "equal-cohorts"):
        paler = f"datum.age != '2' && indexof({predicted}, datum.year) >= 0"
        chart = chart.encode(opacity=alt.condition(paler, alt.value(0.5), alt.value(1)))
        caption += " Paler bars are ages predicted by the Age Ratio Method."
    alt_text = " ".join(
        extremes(f"The age-{age} share", shares[f"age_{age}_share"], PERCENT) for age in series.ages[:3]
    )
    return Figure("age-composition", caption, chart, f"Stacked bars by year. {alt_text}", shares)


def recruits_by_cohort(result: Recruitment) -> Figure:
    settings = result.series.settings
    parts = {method: summarized(result.expansions[method], settings.level) for method in settings.expansions}
    long = pd.concat({METHODS[method]: part for method, part in parts.items()}, names=["method", "cohort"])
    long = long.reset_index().assign(complete=lambda rows: rows["cohort"].isin(result.complete))
    x, y = Axis("cohort", COHORT[settings.cohort_label]), Axis("estimate", "Recruits (fish)")
    method, extent = Axis("method", "Method"), long[["estimate", "lower", "upper"]]
    cohorts = sorted(set(long["cohort"].tolist()))
    placed = {
        "x": x.category(alt.X, scale={"domain": cohorts, "paddingInner": 0.35, "paddingOuter": 0.2}),
        "xOffset": method.category(alt.XOffset),
        "color": method.legend(alt.Color, long),
    }
    chart = charts.base(long, x, method, y).encode(**placed)
    bars = (
        chart.transform_calculate(**_ABOVE_ZERO)
        .mark_rule(strokeWidth=1.3)
        .encode(y=_scaled(y._replace(column="lower"), alt.Y, extent), y2="upper:Q")
    )
    points = chart.encode(y=_scaled(y, alt.Y, extent), shape=method.legend(alt.Shape, long))
    layers = [
        bars,
        points.transform_filter("datum.complete").mark_point(size=36),
        points.transform_filter("!datum.complete").mark_point(size=36, filled=False, strokeWidth=1.3),
    ]
    limited = f", with {settings.confidence} limits" if long["lower"].notna().any() else ""
    return Figure(
        "recruits-by-cohort",
        f"Recruits of {result.series.stock.name} by two methods{limited}. "
        f"Open symbols ({period(result.incomplete)}) are incomplete cohorts.",
        alt.layer(*layers),
        "Points by cohort. "
        + extremes("Recruitment of complete cohorts", parts[settings.expansion]["estimate"][result.complete]),
        pd.concat([part.add_prefix(f"{name}_") for name, part in parts.items()], axis=1),
    )


def recruits_against_spawners(result: Recruitment) -> Figure | None:
    if not (cohorts := list(result.per_spawner)):
        return None
    settings = result.series.settings
    frame = summarized(result.recruits, settings.level).loc[cohorts]
    frame["spawners"] = point_estimates(result.spawners)
    x, y = Axis("spawners", "Spawners (age-3 equivalents)"), Axis("estimate", "Recruits (fish)")
    extent = frame[["estimate", "lower", "upper"]]
    plotted = frame.assign(cohort=cohorts, short=[f"{cohort % 100:02d}" for cohort in cohorts])
    chart = charts.base(plotted, Axis("cohort", "Cohort"), x, y, height=300)
    chart = chart.encode(x=_scaled(x, alt.X, frame[["spawners"]]))
    points = chart.encode(y=_scaled(y, alt.Y, extent))
    bars = chart.transform_calculate(**_ABOVE_ZERO).mark_rule(color=GREY, opacity=0.5)
    layers = [
        bars.encode(y=_scaled(y._replace(column="lower"), alt.Y, extent), y2="upper:Q"),
        points.mark_point(),
        points.mark_text(align="left", dx=6, fontSize=9).encode(text="short:N"),
    ]
    method = METHODS[settings.expansion].lower()
    return Figure(
        "recruits-against-spawners",
        f"Recruits of {result.series.stock.name}, by {method}, against their parent spawners. "
        "Each point is a complete cohort, labeled with the last two digits of its year.",
        alt.layer(*layers),
        f"Scatter plot. {extremes('The number of spawners', frame['spawners'], at='for cohort')} "
        + extremes("Recruitment", frame["estimate"], at="for cohort"),
        frame,
    )
