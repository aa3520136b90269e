"""Figures of fork lengths and of the age-2 shares that they give."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from reddbook.exhibits import PERCENT, Figure, charts, fixed
from reddbook.exhibits.charts import Axis
from reddbook.exhibits.figure import extremes
from reddbook.exhibits.theme import SKY, VERMILION, WIDTH
from reddbook.kinds.ages.exhibits.length_tables import SEX_NAMES
from reddbook.kinds.ages.lengths import Lengths, of_sex
from reddbook.methods.length_cutoffs import CENTIMETERS, smoothed_frequency
from reddbook.paths import slug
from reddbook.words import listed

_YEAR, _LENGTH = Axis("year", "Year", "d"), Axis("length", "Fork length (cm)")
_YEARS_ON_A_PAGE = 6  # of length frequencies


def sexes_shown(fish: pd.DataFrame) -> list[str]:
    """Males and females where any fish was sexed, or else all together."""
    return [sex for sex in ("male", "female") if len(of_sex(fish, sex))] or ["combined"]


def _span(fish: pd.DataFrame) -> tuple[int, int]:
    """Centimeters to draw. A few mistyped lengths should not squeeze the rest."""
    low, high = fish["fork_length"].quantile([0.001, 0.999])
    return max(int(low) // 5 * 5 - 5, 0), min(int(high) // 5 * 5 + 10, 200)


def _length_axis(span: tuple[int, int]) -> Any:
    return _LENGTH.quantity(alt.X, scale={"domain": list(span), "nice": False, "zero": False})


def _dividing_line(length: float, title: str, span: tuple[int, int]) -> Any:
    frame = pd.DataFrame({"length": [length]}).dropna()
    line = charts.base(frame, _LENGTH._replace(title=title)).mark_rule(
        color=VERMILION, strokeDash=[5, 3], strokeWidth=1.5
    )
    return line.encode(x=_length_axis(span))


def means(lengths: Lengths) -> Figure | None:
    if len(lengths.years) < 2:
        return None
    panels, values = [], {}
    for sex in sexes_shown(lengths.measured):
        mean = of_sex(lengths.measured, sex).groupby(["river", "year"])["fork_length"].mean()
        values[sex] = mean
        river = Axis("river", "River") if len(lengths.rivers) > 1 else None
        y = Axis("fork_length", "Mean fork length (cm)", ".1f")
        panel = charts.lines(mean.reset_index(), _YEAR, y, river)
        for layer in panel.layer:
            layer.encoding.y["scale"] = {"zero": False}
        panels.append(panel.properties(height=150, title=alt.Title(SEX_NAMES[sex])))
    frame = pd.DataFrame(values)
    named = frame.set_axis([f"{river}, {year}" for river, year in frame.index])
    return Figure(
        "mean-lengths",
        "Mean fork length of the measured spawners in each year.",
        alt.vconcat(*panels).resolve_scale(x="shared"),
        " ".join(
            extremes(f"The mean for {SEX_NAMES[sex].lower()}, in cm,", named[sex], fixed(1)) for sex in values
        ),
        frame.set_axis([f"{slug(river)}/{year}" for river, year in frame.index]),
    )


def _frequencies(lengths: Lengths, year: int, sex: str, span: tuple[int, int]) -> pd.DataFrame:
    """The `fish` and the smoothed `curve` at each `length`."""
    fish = of_sex(lengths.measured[lengths.measured["year"] == year], sex)["fork_length"]
    counts = np.bincount(np.floor(fish + 0.5).astype(int), minlength=len(CENTIMETERS))
    curve = smoothed_frequency(fish, lengths.settings.smoothing_cm)
    return pd.DataFrame({"length": CENTIMETERS, "fish": counts, "curve": curve}).iloc[span[0] : span[1] + 1]


def _histogram(frame: pd.DataFrame, nadir: float, span: tuple[int, int]) -> Any:
    count = Axis("fish", "Fish")
    bars = charts.base(frame[frame["fish"] > 0], _LENGTH, count).mark_bar(color=SKY, size=200 / len(frame))
    line = alt.Chart(frame).mark_line(strokeWidth=1.5)
    return alt.layer(
        bars.encode(x=_length_axis(span), y=count.quantity(alt.Y)),
        line.encode(x=_length_axis(span), y=count._replace(column="curve").quantity(alt.Y)),
        _dividing_line(nadir, "Nadir (cm)", span),
    )


def frequencies(lengths: Lengths) -> Figure | None:
    """The latest years' histograms, each under its smoothed curve and with its nadir."""
    if lengths.measured.empty:
        return None
    years, sexes, span = (
        lengths.years[-_YEARS_ON_A_PAGE:],
        sexes_shown(lengths.measured),
        _span(lengths.measured),
    )
    rows, values = [], {}
    for year in years:
        panels = []
        for sex in sexes:
            frame = _frequencies(lengths, year, sex, span)
            values[f"{year}_{sex}"] = frame["fish"]
            panel = _histogram(frame, lengths.nadirs.loc[(year, sex), "length"], span)
            title = alt.Title(f"{SEX_NAMES[sex]}, {year}")
            panels.append(panel.properties(width=WIDTH // len(sexes) - 25, height=60, title=title))
        rows.append(alt.hconcat(*panels))
    pooled = ", rivers pooled" if len(lengths.rivers) > 1 else ""
    cut = f", in the latest {len(years)} years" if years != lengths.years else ""
    latest = {sex: values[f"{years[-1]}_{sex}"] for sex in sexes}
    modes = listed(
        f"{fish.idxmax()} cm for {SEX_NAMES[sex].lower()}" for sex, fish in latest.items() if fish.any()
    )
    return Figure(
        "length-frequencies",
        f"Length frequencies of spawners{pooled}{cut}. "
        "The curve smooths the bars, and a dashed line marks the nadir.",
        alt.vconcat(*rows, spacing=10),
        f"Histograms by year and sex. The most common length in {years[-1]} is {modes}.",
        pd.DataFrame(values),
    )


def lengths_at_age(lengths: Lengths) -> Figure | None:
    aged = lengths.aged.assign(age=lengths.aged["age"].clip(2, 4).map({2: "2", 3: "3", 4: "4 and older"}))
    if aged.empty:
        return None
    span, panels, values = _span(aged), [], {}
    age, density = Axis("age", "Age"), Axis("density", "Fish per cm (%)", ".1%")
    for sex in dict.fromkeys([*sexes_shown(aged), "combined"]):
        curves = []
        for label, fish in of_sex(aged, sex).groupby("age")["fork_length"]:
            curve = smoothed_frequency(fish, lengths.settings.smoothing_cm) / len(fish)
            frame = pd.DataFrame({"length": CENTIMETERS, "density": curve, "age": label})
            curves.append(frame.iloc[span[0] : span[1] + 1])
            values[f"{sex}_age_{str(label)[0]}"] = curves[-1]["density"]
        plotted = pd.concat(curves)
        ages = aged.sort_values("age")
        lines = charts.base(plotted, age).mark_line()
        lines = lines.encode(
            x=_length_axis(span),
            y=density.quantity(alt.Y),
            color=age.legend(alt.Color, ages),
            strokeDash=age.legend(alt.StrokeDash, ages),
        )
        cutoff = _dividing_line(lengths.cutoffs[sex], "Cut-off (cm)", span)
        panels.append(alt.layer(lines, cutoff).properties(height=105, title=alt.Title(SEX_NAMES[sex])))
    medians = aged.groupby("age")["fork_length"].median()
    return Figure(
        "lengths-at-age",
        "Smoothed fork lengths of aged fish, with each age scaled to the same area. An upright line marks the cut-off.",
        alt.vconcat(*panels),
        "Curves by age and sex. " + extremes("The median length, in cm,", medians, at="at age"),
        pd.DataFrame(values),
    )


def age_2_by_year(lengths: Lengths) -> Figure | None:
    names = {"scales": "Scales", "cutoff": "Lengths, by cut-off", "nadir": "Lengths, by nadirs"}
    pooled = {rule: lengths.shares(rule, pooled=True)["all"] for rule in ("cutoff", "nadir")}
    values = pd.DataFrame({"scales": lengths.scale_share, **pooled}).sort_index().dropna(axis=1, how="all")
    if len(values) < 2 or not set(pooled) & set(values):
        return None
    plotted = (
        values.rename(columns=names)
        .reset_index(names="year")
        .melt("year", var_name="source", value_name="share")
    )
    caption = "Share of age-2 spawners in each year, with all samples pooled."
    if "scales" in values:
        caption += " The scale readings are uncorrected."
    return Figure(
        "age-2-by-year",
        caption,
        charts.lines(plotted, _YEAR, Axis("share", "Share of age 2 (%)", ".1%"), Axis("source", "From")),
        " ".join(extremes(f"From {names[key].lower()}, the share", values[key], PERCENT) for key in values),
        values,
    )
