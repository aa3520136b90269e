"""Figures of a carcass chapter. Each is None when its data were not supplied."""

import altair as alt
import pandas as pd

from reddbook.exhibits import COUNT, PERCENT, Figure, charts, fixed
from reddbook.exhibits.charts import Axis
from reddbook.exhibits.figure import extremes
from reddbook.exhibits.theme import WIDTH
from reddbook.kinds.carcass.escapement import METHODS
from reddbook.kinds.carcass.history import History
from reddbook.kinds.carcass.season import Season

_YEAR = Axis("year", "Year")
_ESCAPEMENT = Axis("estimate", "Escapement (fish)")


def _long(frame: pd.DataFrame, index: str) -> pd.DataFrame:
    return (
        frame.rename_axis(index=index)
        .reset_index()
        .melt(index, var_name="series", value_name="value")
        .dropna()
    )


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


def weekly_counts(season: Season) -> Figure:
    counts = season.weeks[["captured", "tagged"]].assign(recovered=season.recoveries.sum())
    frame = _long(counts.rename(columns=str.title), "week")
    chart = charts.bars(
        frame,
        Axis("week", "Survey week"),
        Axis("value", "Carcasses"),
        Axis("series", "Carcasses"),
        stacked=False,
    )
    alt_text = (
        f"Bar chart of weekly counts. {extremes('The number captured', counts['captured'], at='in week')}"
    )
    caption = f"Carcasses captured, tagged and recovered in each survey week of {season.year}."
    values = counts.rename(lambda week: f"week-{week}")
    return Figure("weekly-counts", caption, chart.properties(height=150), alt_text, values)


def run_timing(history: History) -> Figure:
    shares = history.captures / history.captures.sum()
    frame = _long(shares, "week")
    week, share = Axis("week", history.week_name.capitalize()), Axis("value", "Share of carcasses (%)", ".1%")
    across = min(len(history.seasons), 5)
    order = [int(label) for label in shares.index]
    chart = (
        charts.base(frame, Axis("series", "Year"), week, share)
        .mark_bar()
        .encode(x=alt.X("week:O", title=week.title, sort=order), y=share.quantity(alt.Y))
        .properties(width=(WIDTH - 12 * across) // across, height=125)
        .facet(alt.Facet("series:O", title=None), columns=across, spacing=14)
    )
    alt_text = (
        f"Bar charts of carcasses by week, one a year. {extremes('The peak week', history.captures.idxmax())}"
    )
    caption = f"Run timing: the share of each season's new carcasses found in each {history.week_name}."
    return Figure("run-timing", caption, chart, alt_text, shares.rename(lambda label: f"week-{label}"))


def sex_ratio(history: History) -> Figure | None:
    shares = history.sexes[["female", "male"]]
    if shares.empty:
        return None
    frame = _long(shares.rename(columns=str.title), "year")
    chart = charts.bars(frame, _YEAR, Axis("value", "Share of adults (%)", ".1%"), Axis("series", "Sex"))
    alt_text = f"Stacked bar chart of sex by year. {extremes('The female share', shares['female'], PERCENT)}"
    return Figure(
        "sex-ratio", "Females and males among measured adult carcasses.", chart, alt_text, history.sexes
    )


def escapement(history: History) -> Figure | None:
    totals = history.totals[["estimate", "lower", "upper"]]
    if totals["estimate"].isna().all():
        return None
    chart = charts.intervals(totals.rename_axis("year").reset_index(), _YEAR, _ESCAPEMENT)
    alt_text = f"Estimates with their limits, by year. {extremes('Escapement', totals['estimate'])}"
    caption = (
        f"Pooled Petersen estimates of escapement, with {history.settings.confidence} confidence limits."
    )
    return Figure("escapement-by-year", caption, chart, alt_text, totals)


def age_composition(history: History) -> Figure | None:
    shares = history.age_shares
    if shares.empty:
        return None
    chart = charts.bars(
        _long(shares, "year"),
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
    caption = "Redds counted against the estimated number of females that spawned" + (
        ", with the least-squares line." if line else "."
    )
    return Figure("redds-against-females", caption, chart, alt_text, pairs[["spawned_females", "redd_count"]])


def estimators(history: History) -> Figure | None:
    wide = history.estimators
    if wide.isna().all(axis=None):
        return None
    frame = history.by_method.assign(method=history.by_method["method"].map(METHODS))
    chart = charts.intervals(frame, _YEAR, _ESCAPEMENT, Axis("method", "Estimator"))
    sentences = " ".join(extremes(name, wide[method], COUNT) for method, name in METHODS.items())
    caption = f"The estimators side by side. Bars are {history.settings.confidence} limits, where a method gives them."
    return Figure("estimators-by-year", caption, chart, f"Estimates by year and method. {sentences}", wide)
