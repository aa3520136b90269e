"""The summary figures of an otolith chapter."""

import altair as alt
import pandas as pd

from reddbook.exhibits import PERCENT, Figure, fixed, listed
from reddbook.exhibits.charts import Axis, base
from reddbook.exhibits.figure import extremes
from reddbook.exhibits.theme import BLUE, GREY, WIDTH
from reddbook.kinds.otolith import summaries
from reddbook.kinds.otolith.collection import Collection
from reddbook.kinds.otolith.exhibits import charts
from reddbook.kinds.otolith.exhibits.sentences import SIGNIFICANCE
from reddbook.kinds.otolith.growth import Growth, usable_widths

FEWEST_FISH_A_DAY = 10
_BOXES = "Boxes span the middle half of the fish, with a line at the median; whiskers reach the extremes."
_WIDTH_TITLE = "Increment width (µm)"


def life_histories(collection: Collection) -> Figure:
    names, colors = collection.life_histories, charts.habitat_colors(collection)
    year, share = Axis("year", "Year of return"), Axis("share", "Share of fish", ".0%")
    x = alt.X(
        "year:N", title=year.title, scale={"domain": collection.years} | charts.padding(len(collection.years))
    )
    y = share.quantity(alt.Y, scale={"domain": [0, 1]})
    color = alt.Color(
        "type:N",
        title=None,
        scale={"domain": list(names.values()), "range": [colors[id] for id in names]},
        legend={"columns": 4},
    )
    panels, values = [], []
    text = ["Stacked bars of life-history shares by year; sample sizes are above the bars."]
    for place, origin in enumerate(collection.origins):
        shares = summaries.life_history_shares(collection, origin).drop(["pooled", "mean", "sd"])
        frame = pd.DataFrame(
            [
                (returned, name, rank, shares.at[returned, id])
                for returned in shares.index
                for rank, (id, name) in enumerate(names.items())
            ],
            columns=["year", "type", "rank", "share"],
        )
        bars = base(frame, year, Axis("type", "Life history"), share, height=150).mark_bar()
        bars = bars.encode(x=x, y=y, color=color, order="rank:Q")
        sizes = pd.DataFrame({"year": shares.index.tolist(), "fish": shares["fish"].tolist()})
        labels = alt.Chart(sizes).mark_text(dy=-8).encode(x=x, y=alt.value(0), text="fish:Q")
        title = charts.lettered(place, f"{origin.title()} origin", len(collection.origins))
        panels.append(alt.layer(bars, labels).properties(title=title))
        values.append(shares[list(names)].rename(f"{origin}-{{}}".format))
        text.append(extremes(f"Non-natal rearing by {origin}-origin fish", shares["non-natal"], PERCENT))
    caption = "Juvenile life histories of returning adults, by year. The number of fish is above each bar."
    return Figure("life-history-shares", caption, alt.vconcat(*panels), " ".join(text), pd.concat(values))


def residence(collection: Collection) -> Figure | None:
    if collection.residence.empty:
        return None
    boxes, order = charts.quartiles(collection.residence, "habitat", "days"), list(collection.habitat_names)
    boxes = boxes.sort_values("habitat", key=lambda ids: ids.map(order.index), kind="stable")
    boxes["habitat"] = boxes["habitat"].map(collection.habitat_names)
    x = Axis("habitat", "Habitat")
    chart = charts.box_plots(collection, boxes, x, "Residence (days)", from_zero=True, height=240)
    medians = boxes["median"].set_axis(boxes["habitat"] + " (" + boxes["origin"] + " origin)")
    text = "Box plots of residence by habitat and origin. " + extremes("The median, in days,", medians)
    caption = f"Days spent in each freshwater habitat, by origin. {_BOXES}"
    return Figure("residence-times", caption, chart, text, boxes[list(charts.QUANTILES)])


def ocean_entry(collection: Collection) -> Figure | None:
    fish = summaries.entries(collection)
    titles = {"radius": "Otolith radius (µm)", "age": "Age (days from first feeding)"}
    titles = {measure: title for measure, title in titles.items() if fish[measure].notna().any()}
    if not titles:
        return None
    x = Axis("year", "Year of return")
    panels, values, text = [], [], ["Box plots by year and origin."]
    for place, (measure, title) in enumerate(titles.items()):
        boxes = charts.quartiles(fish, "year", measure)
        chart = charts.box_plots(collection, boxes, x, title, from_zero=False, height=170)
        panels.append(
            chart.properties(title=charts.lettered(place, f"{measure.title()} at ocean entry", len(titles)))
        )
        values.append(boxes[list(charts.QUANTILES)].rename(f"{measure}-{{}}".format))
        medians = boxes["median"].set_axis(boxes["year"].astype(str) + " (" + boxes["origin"] + " origin)")
        text.append(extremes(f"The median {measure}", medians))
    caption = f"Otolith {listed(titles)} at ocean entry, by year and origin. {_BOXES}"
    stacked = alt.vconcat(*panels).resolve_scale(xOffset="independent")
    return Figure("entry-size-and-age", caption, stacked, " ".join(text), pd.concat(values))


def growth_effects(growth: Growth) -> Figure | None:
    effects = growth.effects
    if effects.empty:
        return None
    significant, other = f"p < {SIGNIFICANCE}", f"p ≥ {SIGNIFICANCE}"
    frame = effects.assign(
        term=effects.index.map(growth.term_names),
        lower=effects["coefficient"] - effects["se"],
        upper=effects["coefficient"] + effects["se"],
        test=(effects["p"] < SIGNIFICANCE).map({True: significant, False: other}),
    )
    x, y = Axis("coefficient", "Difference in increment width (µm)", ".3f"), Axis("term", "Term")
    chart = base(frame, y, x, Axis("se", "Standard error", ".3f"), height=28 * len(frame) + 10)
    chart = chart.properties(width=WIDTH - 130).encode(
        y=alt.Y("term:N", title=None, sort=None, axis={"labelLimit": 260})
    )
    fill = alt.Fill("test:N", title=None, scale={"domain": [significant, other], "range": [BLUE, "white"]})
    layers = [
        chart.mark_rule(strokeWidth=1.5, color=BLUE).encode(
            x=x._replace(column="lower").quantity(alt.X), x2="upper:Q"
        ),
        chart.mark_point(stroke=BLUE, strokeWidth=1.5).encode(x=x.quantity(alt.X), fill=fill),
        alt.Chart(pd.DataFrame({x.column: [0]}))
        .mark_rule(color=GREY, strokeDash=[4, 3])
        .encode(x=x.quantity(alt.X)),
    ]
    caption = (
        "Effects on daily increment width in the selected model, with one standard error either side. "
        f"The baseline is {listed(growth.baseline)}."
    )
    text = extremes(
        "The difference from the baseline, in µm,", frame.set_index("term")["coefficient"], fixed(3), "for"
    )
    return Figure(
        "growth-effects", caption, alt.layer(*layers), text, frame[["coefficient", "lower", "upper"]]
    )


def increment_widths(collection: Collection) -> Figure | None:
    """The hatchery and the natal habitat share a panel; each corridor and the ocean have their own."""
    rows, names = usable_widths(collection), collection.habitat_names
    home = [id for id in ("hatchery", collection.natal.id) if (rows["habitat"] == id).any()]
    groups = [home, *([h.id] for h in collection.basin.habitats if h.role in ("corridor", "ocean"))]
    curves = {}
    for ids in groups:
        widths = rows[rows["habitat"].isin(ids)].groupby(["origin", "day"])["width"]
        curve = pd.DataFrame(
            {"mean": widths.mean(), "lower": widths.quantile(0.25), "upper": widths.quantile(0.75)}
        )
        if len(curve := curve[widths.size() >= FEWEST_FISH_A_DAY]):
            curves[ids[-1]] = (listed(names[id] for id in ids), curve)
    if not curves:
        return None
    every = pd.concat({id: curve for id, (_, curve) in curves.items()})
    last = every.index.get_level_values("day").max()
    x = alt.X("day:Q", title="Days from first feeding", scale={"domain": [0, int(last)], "nice": False})
    scale = {"domain": [every.min(axis=None), every.max(axis=None)], "nice": True, "zero": False}
    panels, text = [], ["Mean increment width against age, by origin."]
    for place, (title, curve) in enumerate(curves.values()):
        frame = curve.reset_index()
        # A line is broken where too few fish were measured.
        frame = frame.assign(origin=frame["origin"].str.title(), stretch=frame["day"].diff().ne(1).cumsum())
        chart = base(frame, Axis("origin", "Origin"), height=125)
        chart = chart.encode(
            x=x,
            color=charts.by_origin(collection, alt.Color, legend={"symbolOpacity": 1}),
            detail="stretch:N",
        )
        lower, mean = (Axis(name, _WIDTH_TITLE).quantity(alt.Y, scale=scale) for name in ("lower", "mean"))
        layers = (
            chart.mark_area(opacity=0.2).encode(y=lower, y2="upper:Q"),
            chart.mark_line(strokeWidth=1.6).encode(y=mean),
        )
        panels.append(alt.layer(*layers).properties(title=charts.lettered(place, title, len(curves))))
        means = curve["mean"].set_axis([f"day {day} ({origin} origin)" for origin, day in curve.index])
        text.append(extremes(f"{title}: the mean, in µm,", means, fixed(2), "on"))
    caption = (
        f"Daily increment width by age, habitat and origin, on days with at least {FEWEST_FISH_A_DAY} fish. "
        "Lines are means, and shading spans the middle half of the fish."
    )
    values = every.set_axis(["-".join(map(str, key)) for key in every.index])
    return Figure("increment-widths", caption, alt.vconcat(*panels), " ".join(text), values)


def growth_smooth(growth: Growth) -> Figure:
    curve = growth.curve
    curve = curve.iloc[:: max(1, len(curve) // 100)]
    chart = base(curve.rename_axis("radius").reset_index(), height=200)
    chart = chart.encode(x=Axis("radius", "Otolith radius (µm)").quantity(alt.X, scale={"zero": False}))
    lower, estimate = (
        Axis(name, _WIDTH_TITLE).quantity(alt.Y, scale={"zero": False}) for name in ("lower", "estimate")
    )
    layers = chart.mark_area(opacity=0.2).encode(y=lower, y2="upper:Q"), chart.mark_line().encode(y=estimate)
    caption = (
        "Increment width against otolith radius at the baseline of the selected model, "
        f"with {growth.settings.confidence} confidence limits."
    )
    text = extremes(
        "The fitted width, in µm,", curve["estimate"].rename("a radius of {} µm".format), fixed(2), "at"
    )
    return Figure("growth-smooth", caption, alt.layer(*layers), text, curve)
