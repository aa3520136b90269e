"""The summary figures of an otolith chapter."""

from itertools import cycle
from typing import Any

import altair as alt
import pandas as pd

from reddbook.exhibits import PERCENT, Figure, fixed, listed
from reddbook.exhibits.charts import Axis, base
from reddbook.exhibits.figure import extremes
from reddbook.exhibits.theme import BLUE, GREY, ORANGE, PALETTE, WIDTH
from reddbook.kinds.otolith import summaries
from reddbook.kinds.otolith.collection import Collection
from reddbook.kinds.otolith.growth import Growth, usable_widths
from reddbook.methods.estimate import Z_95

FEWEST_FISH_A_DAY = 10
_ORIGIN_COLORS = {"natural": ORANGE, "hatchery": BLUE}
_QUANTILES = {"least": 0, "lower_quartile": 0.25, "median": 0.5, "upper_quartile": 0.75, "greatest": 1}
_BOXES = "Boxes span the middle half of the fish, with a line at the median; whiskers reach the extremes."
_WIDTH_TITLE = "Increment width (µm)"


def habitat_colors(collection: Collection) -> dict[str, str]:
    return dict(zip([*collection.life_histories, collection.ocean.id], cycle(PALETTE), strict=False))


def lettered(place: int, title: str, panels: int) -> Any:
    """A panel's title."""
    text = f"{chr(ord('a') + place)}) {title}" if panels > 1 else title
    return alt.Title(text)


def _by_origin(collection: Collection, channel: Any, **options: Any) -> Any:
    scale = {"domain": [origin.title() for origin in collection.origins]}
    if channel is alt.Color:
        scale["range"] = [_ORIGIN_COLORS[origin] for origin in collection.origins]
    return channel("origin:N", title="Origin", scale=scale, **options)


def _room(categories: int) -> dict[str, Any]:
    """Padding that keeps a category's marks together when there are few categories."""
    padding = max(0.3, 1 - 80 * categories / WIDTH)
    return {"paddingInner": padding, "paddingOuter": padding / 2}


def life_histories(collection: Collection) -> Figure:
    names, colors = collection.life_histories, habitat_colors(collection)
    axes = Axis("year", "Year of return"), Axis("type", "Life history"), Axis("share", "Share of fish", ".0%")
    x = alt.X(
        "year:N", title="Year of return", scale={"domain": collection.years} | _room(len(collection.years))
    )
    color = alt.Color(
        "type:N",
        title=None,
        scale={"domain": list(names.values()), "range": [colors[id] for id in names]},
        legend={"columns": 4},
    )
    panels, values, text = (
        [],
        [],
        ["Stacked bars of life-history shares by year; sample sizes are above the bars."],
    )
    for place, origin in enumerate(collection.origins):
        shares = summaries.life_history_shares(collection, origin).iloc[:-3]
        frame = pd.DataFrame(
            [
                (year, name, rank, shares.at[year, id])
                for year in shares.index
                for rank, (id, name) in enumerate(names.items())
            ],
            columns=["year", "type", "rank", "share"],
        )
        y = axes[2].quantity(alt.Y, scale={"domain": [0, 1]})
        bars = base(frame, *axes, height=150).mark_bar().encode(x=x, y=y, color=color, order="rank:Q")
        sizes = pd.DataFrame({"year": shares.index.tolist(), "fish": shares["fish"].tolist()})
        labels = alt.Chart(sizes).mark_text(dy=-8).encode(x=x, y=alt.value(0), text="fish:Q")
        title = lettered(place, f"{origin.title()} origin", len(collection.origins))
        panels.append(alt.layer(bars, labels).properties(title=title))
        values.append(shares[list(names)].rename(f"{origin}-{{}}".format))
        text.append(extremes(f"Non-natal rearing by {origin}-origin fish", shares["non-natal"], PERCENT))
    caption = "Juvenile life histories of returning adults, by year. The number of fish is above each bar."
    return Figure("life-history-shares", caption, alt.vconcat(*panels), " ".join(text), pd.concat(values))


def _quartiles(rows: pd.DataFrame, group: str, value: str) -> pd.DataFrame:
    """A row for each group and origin, named for both."""
    grouped = rows.dropna(subset=value).groupby([group, "origin"])[value]
    frame = pd.DataFrame(
        {name: grouped.quantile(at) for name, at in _QUANTILES.items()} | {"fish": grouped.size()}
    )
    return frame.reset_index().set_axis([f"{origin}-{key}" for key, origin in frame.index])


def _boxes(collection: Collection, frame: pd.DataFrame, x: Axis, title: str, zero: bool, height: int) -> Any:
    frame = frame.assign(origin=frame["origin"].str.title())
    tips = [Axis(name, name.replace("_", " ").capitalize()) for name in ("origin", "fish", *_QUANTILES)]
    chart = base(frame, x, *tips, height=height).encode(
        x=x.category(alt.X, scale=_room(frame[x.column].nunique())),
        xOffset=_by_origin(collection, alt.XOffset),
    )
    color = _by_origin(collection, alt.Color, legend={"symbolType": "square"})

    def y(column: str) -> Any:
        return Axis(column, title).quantity(alt.Y, scale={"zero": zero})

    width = min(34, 0.28 * WIDTH / frame[x.column].nunique())
    return alt.layer(
        chart.mark_rule(strokeWidth=1.2).encode(y=y("least"), y2="greatest:Q", color=color),
        chart.mark_bar(size=width).encode(y=y("lower_quartile"), y2="upper_quartile:Q", color=color),
        chart.mark_tick(size=width, color="black", thickness=2, opacity=1).encode(y=y("median")),
    )


def residence(collection: Collection) -> Figure | None:
    if collection.residence.empty:
        return None
    boxes, order = _quartiles(collection.residence, "habitat", "days"), list(collection.habitat_names)
    boxes = boxes.sort_values("habitat", key=lambda ids: ids.map(order.index), kind="stable")
    boxes["habitat"] = boxes["habitat"].map(collection.habitat_names)
    chart = _boxes(collection, boxes, Axis("habitat", "Habitat"), "Residence (days)", True, 240)
    medians = boxes["median"].set_axis(boxes["habitat"] + " (" + boxes["origin"] + " origin)")
    text = "Box plots of residence by habitat and origin. " + extremes("The median, in days,", medians)
    caption = f"Days spent in each freshwater habitat, by origin. {_BOXES}"
    return Figure("residence-times", caption, chart, text, boxes[list(_QUANTILES)])


def ocean_entry(collection: Collection) -> Figure | None:
    fish = summaries.entries(collection)
    titles = {"radius": "Otolith radius (µm)", "age": "Age (days from first feeding)"}
    titles = {measure: title for measure, title in titles.items() if fish[measure].notna().any()}
    if not titles:
        return None
    panels, values, text = [], [], ["Box plots by year and origin."]
    for place, (measure, title) in enumerate(titles.items()):
        boxes = _quartiles(fish, "year", measure)
        chart = _boxes(collection, boxes, Axis("year", "Year of return"), title, False, 170)
        panels.append(
            chart.properties(title=lettered(place, f"{measure.title()} at ocean entry", len(titles)))
        )
        values.append(boxes[list(_QUANTILES)].rename(f"{measure}-{{}}".format))
        medians = boxes["median"].set_axis(boxes["year"].astype(str) + " (" + boxes["origin"] + " origin)")
        text.append(extremes(f"The median {measure}", medians))
    caption = f"Otolith {listed(titles)} at ocean entry, by year and origin. {_BOXES}"
    stacked = alt.vconcat(*panels).resolve_scale(xOffset="independent")
    return Figure("entry-size-and-age", caption, stacked, " ".join(text), pd.concat(values))


def growth_effects(growth: Growth) -> Figure | None:
    effects = growth.selected.coefficients.drop("intercept")
    if effects.empty:
        return None
    frame = effects.assign(
        term=effects.index.map(growth.term_names),
        lower=effects["coefficient"] - effects["se"],
        upper=effects["coefficient"] + effects["se"],
        test=(effects["p"] < 0.05).map({True: "p < 0.05", False: "p ≥ 0.05"}),
    )
    x, y = Axis("coefficient", "Difference in increment width (µm)", ".3f"), Axis("term", "Term")
    chart = base(frame, y, x, Axis("se", "Standard error", ".3f"), height=28 * len(frame) + 10)
    chart = chart.properties(width=WIDTH - 130).encode(
        y=alt.Y("term:N", title=None, sort=None, axis={"labelLimit": 260})
    )
    fill = alt.Fill(
        "test:N", title=None, scale={"domain": ["p < 0.05", "p ≥ 0.05"], "range": [BLUE, "white"]}
    )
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
            x=x, color=_by_origin(collection, alt.Color, legend={"symbolOpacity": 1}), detail="stretch:N"
        )
        lower, mean = (Axis(name, _WIDTH_TITLE).quantity(alt.Y, scale=scale) for name in ("lower", "mean"))
        layers = (
            chart.mark_area(opacity=0.2).encode(y=lower, y2="upper:Q"),
            chart.mark_line(strokeWidth=1.6).encode(y=mean),
        )
        panels.append(alt.layer(*layers).properties(title=lettered(place, title, len(curves))))
        means = curve["mean"].set_axis([f"day {day} ({origin} origin)" for origin, day in curve.index])
        text.append(extremes(f"{title}: the mean, in µm,", means, fixed(2), "on"))
    caption = (
        f"Daily increment width by age, habitat and origin, on days with at least {FEWEST_FISH_A_DAY} fish. "
        "Lines are means, and shading spans the middle half of the fish."
    )
    values = every.set_axis(["-".join(map(str, key)) for key in every.index])
    return Figure("increment-widths", caption, alt.vconcat(*panels), " ".join(text), values)


def growth_smooth(growth: Growth) -> Figure:
    smooth = growth.selected.smooth
    smooth = smooth.iloc[:: max(1, len(smooth) // 100)]
    curve = smooth[["estimate"]].assign(
        lower=smooth["estimate"] - Z_95 * smooth["se"], upper=smooth["estimate"] + Z_95 * smooth["se"]
    )
    chart = base(curve.rename_axis("radius").reset_index(), height=200)
    chart = chart.encode(x=Axis("radius", "Otolith radius (µm)").quantity(alt.X, scale={"zero": False}))
    lower, estimate = (
        Axis(name, _WIDTH_TITLE).quantity(alt.Y, scale={"zero": False}) for name in ("lower", "estimate")
    )
    layers = chart.mark_area(opacity=0.2).encode(y=lower, y2="upper:Q"), chart.mark_line().encode(y=estimate)
    caption = "Increment width against otolith radius at the baseline of the selected model, with 95% confidence limits."
    text = extremes(
        "The fitted width, in µm,", curve["estimate"].rename("a radius of {} µm".format), fixed(2), "at"
    )
    return Figure("growth-smooth", caption, alt.layer(*layers), text, curve)
