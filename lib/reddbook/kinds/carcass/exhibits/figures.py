"""Figures across seasons. Each is None when its data were not supplied."""

import altair as alt
import pandas as pd

from reddbook.exhibits import COUNT, PERCENT, Figure, charts, fixed
from reddbook.exhibits.charts import Axis
from reddbook.exhibits.figure import extremes
from reddbook.exhibits.theme import WIDTH
from reddbook.kinds.carcass.exhibits.charts import fitted_scatter, long, mortality_figure, yearly_panels
from reddbook.kinds.carcass.exhibits.sentences import reported_methods
from reddbook.kinds.carcass.history import History
from reddbook.kinds.carcass.schemas import SPAWNED
from reddbook.methods.carcass_estimators import METHODS

_YEAR = Axis("year", "Year")
_ESCAPEMENT = Axis("estimate", "Escapement (fish)")


def reaches(history: History) -> Figure:
    frame = history.reaches.assign(name=history.reaches["reach"])
    landmarks = frame["upstream_landmark"].fillna("")
    frame["name"] = [
        f"{reach}: {mark}" if mark else reach for reach, mark in zip(frame["reach"], landmarks, strict=True)
    ]
    ends = [Axis("upstream_rkm", "Upper end (rkm)", ".2f"), Axis("downstream_rkm", "Lower end (rkm)", ".2f")]
    downhill = bool(frame["upstream_rkm"].sum() > frame["downstream_rkm"].sum())
    chart = (
        charts.base(
            frame, Axis("name", "Reach"), *ends, Axis("length", "Length (km)", ".2f"), height=22 * len(frame)
        )
        .mark_bar(height=13)
        .encode(
            x=alt.X("upstream_rkm:Q", title="River kilometer (upstream at left)", axis={"grid": True}).scale(
                zero=False, reverse=downhill
            ),
            x2="downstream_rkm:Q",
            y=alt.Y(
                "name:N",
                title="Reach",
                sort=None,
                axis={"labelLimit": 260, "ticks": False, "labelPadding": 6},
            ),
        )
        .properties(width=340 if landmarks.any() else WIDTH)
    )
    lengths = frame.set_index("reach")["length"]
    alt_text = f"Diagram of {len(frame)} reaches along the river. {extremes('Length in km', lengths, fixed(2), 'in reach')}"
    values = frame.set_axis("reach-" + frame["reach"])[["upstream_rkm", "downstream_rkm"]]
    return Figure("reach-diagram", "Position and extent of the survey reaches.", chart, alt_text, values)


def run_timing(history: History) -> Figure | None:
    if len(history.seasons) < 2:
        return None
    shares = history.captures / history.captures.sum()
    week, share = Axis("week", history.week_name.capitalize()), Axis("value", "Share of carcasses (%)", ".1%")
    chart = yearly_panels(long(shares, "week"), week, share, [int(label) for label in shares.index], 5)
    alt_text = (
        f"Bar charts of carcasses by week, one a year. {extremes('The peak week', history.captures.idxmax())}"
    )
    caption = f"Run timing: the share of each season's new carcasses found in each {history.week_name}."
    return Figure("run-timing", caption, chart, alt_text, shares.rename(lambda label: f"week-{label}"))


def spawning_success(history: History) -> Figure | None:
    if len(history.spawning) < 2:
        return None
    shares = history.spawning[list(SPAWNED)].div(history.spawning["females"], axis=0)
    frame = long(shares.rename(columns=SPAWNED), "year")
    chart = charts.bars(
        frame, _YEAR, Axis("value", "Share of females (%)", ".1%"), Axis("series", "Condition")
    )
    chart.encoding.y.scale = alt.Scale(domain=[0, 1], clamp=True)
    alt_text = f"Stacked bar chart by year. {extremes('The unspawned share', shares['unspawned'], PERCENT)}"
    return Figure("spawning-success", "Spawning success of females.", chart, alt_text, shares)


def weekly_mortality(history: History) -> Figure | None:
    weeks = history.weekly_spawning
    if weeks.empty:
        return None
    return mortality_figure(
        "pre-spawn-mortality-by-week", weeks, weeks.index.name, "all seasons together", history.settings
    )


def recovery_against_flow(history: History) -> Figure | None:
    if len(history.flows) < 2:
        return None
    x = Axis("flow", f"Mean flow during the survey ({history.settings.flow_unit})")
    y, line = Axis("recovery_rate", "Tags recovered (%)", ".1%"), history.flow_line
    chart = fitted_scatter(history.flows, x, y, _YEAR, line)
    alt_text = f"Scatter plot of recovery against flow. {extremes('The recovery rate', history.flows['recovery_rate'], PERCENT)}"
    fit = ", with the least-squares line" if line else ""
    caption = f"Each season's recovery rate against its mean flow{fit}."
    return Figure("recovery-against-flow", caption, chart, alt_text, history.flows)


def hatchery_shares(history: History) -> Figure | None:
    pairs, curve = history.hatchery_pairs, history.hatchery_curve
    if len(pairs) < 2:
        return None
    x = Axis("hatchery", "Hatchery-origin share at the hatchery (%)", ".1%")
    chart = fitted_scatter(
        pairs, x, Axis("river", "Hatchery-origin share in the river (%)", ".1%"), _YEAR, curve
    )
    alt_text = (
        f"Scatter plot of {len(pairs)} years. {extremes('The share in the river', pairs['river'], PERCENT)}"
    )
    fit = ", with the least-squares fit" if curve else ""
    caption = f"The hatchery-origin share of the river's spawners against that of the fish entering the hatchery{fit}."
    return Figure("hatchery-shares", caption, chart, alt_text, pairs)


def sex_ratio(history: History) -> Figure | None:
    shares = history.sexes[["female", "male"]]
    if len(shares) < 2:
        return None
    frame = long(shares.rename(columns=str.title), "year")
    chart = charts.bars(frame, _YEAR, Axis("value", "Share of adults (%)", ".1%"), Axis("series", "Sex"))
    alt_text = f"Stacked bar chart of sex by year. {extremes('The female share', shares['female'], PERCENT)}"
    return Figure(
        "sex-ratio", "Females and males among adult carcasses of known sex.", chart, alt_text, history.sexes
    )


def escapement(history: History) -> Figure | None:
    totals = history.totals[["estimate", "lower", "upper"]]
    if totals["estimate"].count() < 2:
        return None
    chart = charts.intervals(totals.rename_axis("year").reset_index(), _YEAR, _ESCAPEMENT)
    alt_text = f"Estimates with their limits, by year. {extremes('Escapement', totals['estimate'])}"
    caption = f"Estimates of escapement ({reported_methods(history)}), with {history.settings.confidence} confidence limits."
    return Figure("escapement-by-year", caption, chart, alt_text, totals)


def age_composition(history: History) -> Figure | None:
    shares = history.age_shares
    if shares.empty:
        return None
    chart = charts.bars(
        long(shares, "year"),
        _YEAR,
        Axis("value", "Share of the run (%)", ".1%"),
        Axis("series", "Age (years)"),
    )
    # Rounded shares can add to a little over one.
    chart.encoding.y.scale = alt.Scale(domain=[0, 1], clamp=True)
    sentences = " ".join(extremes(f"Age {age}", shares[age], PERCENT) for age in shares)
    values = shares.rename(columns=lambda age: f"age-{age}")
    return Figure(
        "age-composition",
        "Age composition of the run.",
        chart,
        f"Stacked bar chart by year. {sentences}",
        values,
    )


def redds(history: History) -> Figure | None:
    pairs, line = history.redds, history.redd_line
    if len(pairs) < 2:
        return None
    fitted = None
    if line:
        ends = pairs["spawned_females"].agg(["min", "max"])
        fitted = pd.DataFrame({"spawned_females": ends, "redd_count": line.intercept + line.slope * ends})
    x, y = Axis("spawned_females", "Females that spawned (fish)"), Axis("redd_count", "Redds counted")
    chart = charts.scatter(pairs.rename_axis("year").reset_index(), x, y, _YEAR, fitted)
    alt_text = f"Scatter plot of redds against females for {len(pairs)} years. {extremes('The redd count', pairs['redd_count'])}"
    fit = ", with the least-squares line" if line else ""
    caption = f"Redds counted against the estimated number of females that spawned{fit}."
    return Figure("redds-against-females", caption, chart, alt_text, pairs[["spawned_females", "redd_count"]])


def estimators(history: History) -> Figure | None:
    wide = history.estimators
    if len(wide.dropna(how="all")) < 2:
        return None
    # The other two differ little from a neighbor, and eight would not be legible.
    wide = wide.drop(columns=["petersen", "modified-schaefer"])
    frame = history.by_method[history.by_method["method"].isin(wide.columns)]
    frame = frame.assign(method=frame["method"].map(METHODS))
    chart = charts.intervals(frame, _YEAR, _ESCAPEMENT, Axis("method", "Estimator"))
    for channel in (
        chart.layer[0].encoding.color,
        chart.layer[1].encoding.color,
        chart.layer[1].encoding.shape,
    ):
        channel.legend = alt.Legend(columns=3)
    sentences = " ".join(extremes(METHODS[method], wide[method], COUNT) for method in wide)
    caption = f"The estimators side by side. Bars are {history.settings.confidence} confidence limits."
    return Figure("estimators-by-year", caption, chart, f"Estimates by year and method. {sentences}", wide)
