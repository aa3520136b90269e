"""The figures. Each is None where the stock has nothing to plot."""

from collections.abc import Mapping
from typing import Any

import altair as alt
import pandas as pd

from reddbook.exhibits import PERCENT, Figure, Format, charts, fixed
from reddbook.exhibits.charts import Axis
from reddbook.exhibits.figure import extremes
from reddbook.exhibits.theme import WIDTH
from reddbook.kinds.cohort import summaries
from reddbook.kinds.cohort.analysis import Analysis
from reddbook.kinds.cohort.escapement import COMBINED
from reddbook.kinds.cohort.reconstruction import BOTH, HATCHERY, NATURAL
from reddbook.kinds.cohort.sensitivity import RELEASE_CHANGES, SIZE_CHANGES, averaged_broods, within
from reddbook.kinds.cohort.wording import ORIGINS, SEXES, rate_name
from reddbook.paths import slug

_GUTTER = 62  # the room that a second column's axis takes
_BARS = "Points are means of draws and bars are 95% limits."


def _panel(
    rows: pd.DataFrame, whole: pd.DataFrame, x: str, y: Axis, title: str, size: tuple[int, int]
) -> Any:
    """Points with limits by year, side by side for each `series`. `whole` is every panel's rows."""
    names = list(whole["series"].unique())
    beside = {name: (at - (len(names) - 1) / 2) * 0.6 / len(names) for at, name in enumerate(names)}
    rows = rows.assign(x=rows["year"] + rows["series"].map(beside))
    details = [
        Axis(name, name.title(), y.format)
        for name in ("median", "lower", "upper")
        if rows[name].notna().all()
    ]
    chart = charts.base(
        rows[["x", "year", "series", "complete", "mean", "median", "lower", "upper"]],
        Axis("year", x),
        Axis("series", "Series"),
        y,
        *details,
    )
    first, last = int(whole["year"].min()), int(whole["year"].max())
    ticks = list(range(first, last + 1, 1 + (last - first) * 36 // size[0]))
    scale = {"domain": [first - 0.6, last + 0.6], "nice": False}
    legend: dict[str, Any] = {"title": None, "scale": {"domain": names}} | (
        {} if len(names) > 1 else {"legend": None}
    )
    chart = chart.encode(
        x=alt.X("x:Q", title=x, scale=scale, axis={"format": "d", "values": ticks}),
        color=alt.Color("series:N", **legend),
    )
    limits = chart.mark_rule(strokeWidth=1.2).encode(
        y=y._replace(column="lower").quantity(alt.Y), y2="upper:Q"
    )
    points = chart.encode(y=y.quantity(alt.Y), shape=alt.Shape("series:N", **legend))
    layers = [limits, points.transform_filter("datum.complete").mark_point(size=36)]
    if not rows["complete"].all():
        layers.append(
            points.transform_filter("!datum.complete").mark_point(size=30, filled=False, strokeWidth=1.2)
        )
    return alt.layer(*layers).properties(width=size[0], height=size[1], title=alt.Title(title))


def _grid(
    panels: Mapping[str, tuple[pd.DataFrame, Axis]], x: str, columns: int, height: int, same: bool = True
) -> Any:
    whole = pd.concat(rows for rows, _ in panels.values())
    size = ((WIDTH - _GUTTER * (columns - 1)) // columns, height)
    drawn = [_panel(rows, whole, x, y, title, size) for title, (rows, y) in panels.items() if len(rows)]
    return alt.concat(*drawn, columns=columns, spacing=14).resolve_scale(
        y="shared" if same else "independent"
    )


def _values(rows: pd.DataFrame, statistics: tuple[str, ...] = ("mean", "lower", "upper")) -> pd.DataFrame:
    """By year, under each row's `key` and the statistic."""
    wide = rows.pivot(index="year", columns="key", values=list(statistics))
    return wide.set_axis([f"{key}-{statistic}" for statistic, key in wide.columns], axis=1)


def _captioned(caption: str, rows: pd.DataFrame) -> str:
    open_symbols = " Open symbols rest on a return that was not observed, and are not estimates."
    return f"{caption} {_BARS}{'' if rows['complete'].all() else open_symbols}"


def _alt(rows: pd.DataFrame, format: Format) -> str:
    """The range of the complete values of each series that has a `label`."""
    labelled = rows[rows["complete"]].groupby("label", sort=False)
    return " ".join(
        [
            "Points with limits, by year.",
            *(extremes(label, each.set_index("year")["mean"], format) for label, each in labelled),
        ]
    )


def _by_origin(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(series=rows["origin"].map(ORIGINS), key=rows["origin"] + "-" + rows["sex"])


def age_composition(analysis: Analysis) -> Figure | None:
    states = {"unfished-age-share": "Without fishing", "age-share": "Observed"}
    rows = pd.concat(analysis.rows(quantity) for quantity in states)
    if rows.empty:
        return None
    rows = rows.assign(
        state=rows["quantity"].map(states),
        label="Age " + rows["age"].astype(str),
        key=rows["origin"] + "-" + rows["quantity"] + "-" + rows["age"].astype(str),
    )
    axes = (
        Axis("year", "Run"),
        Axis("state", "Run shown"),
        Axis("label", ""),
        Axis("mean", "Share of the run", ".0%"),
    )
    panels = [
        charts.base(each[["year", "state", "label", "age", "mean"]], *axes, height=130)
        .mark_bar()
        .encode(
            x=alt.X("year:O", title="Run year", scale={"paddingInner": 0.25}),
            xOffset=alt.XOffset("state:N", sort=list(states.values())),
            y=axes[3].quantity(alt.Y, scale={"domain": [0, 1]}),
            color=axes[2].legend(alt.Color, rows),
            opacity=alt.Opacity(
                "state:N", title=None, scale={"domain": list(states.values()), "range": [0.5, 1]}
            ),
            order="age:Q",
        )
        .properties(title=alt.Title(ORIGINS[origin]))
        for origin, each in rows.groupby("origin")
    ]
    observed = rows[rows["quantity"] == "age-share"].groupby(["origin", "age"])
    text = " ".join(
        extremes(f"The {origin}-origin share at age {age}", each.set_index("year")["mean"], PERCENT)
        for (origin, age), each in observed
    )
    caption = "Ages in each run. The pale bar of a pair is the run expected without fishing; the solid one was observed."
    return Figure(
        "ages-by-run", caption, alt.vconcat(*panels), f"Stacked bars. {text}", _values(rows, ("mean",))
    )


def production(analysis: Analysis) -> Figure | None:
    survival, productivity = (_by_origin(analysis.rows(name)) for name in ("survival", "productivity"))
    rows = pd.concat(
        [
            survival.assign(mean=100 * survival["mean"], label="Survival, in percent,"),
            productivity.assign(label="Productivity"),
        ]
    )
    if rows.empty:
        return None
    panels = {
        "First-year survival": (survival, Axis("mean", "Share of fish released", ".2%")),
        "Productivity": (productivity, Axis("mean", "Recruits per spawner", ".2f")),
    }
    what = [
        ("survival of hatchery releases", survival),
        ("natural-origin recruits per spawner", productivity),
    ]
    shown = " and ".join(name for name, each in what if len(each))
    caption = f"{shown.capitalize()}, counted at age {analysis.settings.calendar.youngest_age}."
    values = _values(
        pd.concat([survival, productivity]).assign(key=lambda f: f["origin"] + "-" + f["quantity"])
    )
    return Figure(
        "production",
        _captioned(caption, rows),
        _grid(panels, "Brood year", 1, 130, False),
        _alt(rows, fixed(2)),
        values,
    )


def maturation(analysis: Analysis) -> Figure | None:
    ages = summaries.maturation_ages(analysis)
    rows = _by_origin(analysis.rows("maturation", sex=None))
    rows = rows[rows["age"].isin(ages)]
    if rows.empty:
        return None
    age = rows["age"].astype(str)
    rows = rows.assign(
        key=rows["key"] + "-age-" + age,
        label=("The " + rows["origin"] + "-origin rate at age " + age).where(rows["sex"] == COMBINED),
    )
    sexes, y = [sex for sex in SEXES if sex in set(rows["sex"])], Axis("mean", "Maturation rate", ".3f")
    panels = {
        f"Age {age}" + (f", {SEXES[sex].lower()}" if len(sexes) > 1 else ""): (
            rows[(rows["age"] == age) & (rows["sex"] == sex)],
            y,
        )
        for sex in sexes
        for age in ages
    }
    chart = _grid(panels, "Brood year", min(len(ages), 2) if len(sexes) > 1 else 1, 125, len(sexes) > 1)
    return Figure(
        "maturation-by-brood",
        _captioned("Maturation rates of each brood.", rows),
        chart,
        _alt(rows, fixed(2)),
        _values(rows),
    )


def maturation_by_place(analysis: Analysis, age: int) -> Figure | None:
    rows = _by_origin(analysis.rows("maturation", place=None, age=age))
    rows = rows[rows["place"] != ""]
    if rows.empty:
        return None
    names = rows["place"] + rows["origin"].map({HATCHERY: " (hatchery)", NATURAL: " (natural)"})
    rows = rows.assign(label=names, key=rows["origin"] + "-" + rows["place"].map(slug))
    panels = {name: (each, Axis("mean", "Rate", ".3f")) for name, each in rows.groupby("label", sort=False)}
    caption = _captioned(f"Age-{age} maturation rates by hatchery of release and by tributary.", rows)
    chart = _grid(panels, "Brood year", 2, 62 if len(panels) > 6 else 100)
    return Figure(f"places-age-{age}", caption, chart, _alt(rows, fixed(2)), _values(rows))


def impact_rates(analysis: Analysis) -> Figure | None:
    ages, pooled = summaries.fished_ages(analysis), analysis.rows("pooled-impact")
    rows = pd.concat(
        [analysis.rows("impact"), pooled[pooled["age"].isin(analysis.settings.ocean.pooled_ages)]]
    )
    rows = rows[rows["age"].isin(ages)]
    if rows.empty:
        return None
    own, age = rows["quantity"] == "impact", rows["age"].astype(str)
    rows = rows.assign(
        series=own.map({True: "The brood's own tags", False: "Ages pooled"}),
        key=own.map({True: "own", False: "pooled"}) + "-age-" + age,
        label=("The rate at age " + age).where(own),
    )
    panels = {f"Age {age}": (rows[rows["age"] == age], Axis("mean", "Impact rate", ".3f")) for age in ages}
    caption = _captioned("Ocean impact rates of hatchery-origin broods.", rows)
    chart = _grid(panels, "Brood year", 1, 130 if len(ages) < 3 else 85, False)
    return Figure("impact-rates", caption, chart, _alt(rows, fixed(2)), _values(rows))


def spawner_reduction(analysis: Analysis) -> Figure | None:
    rows, index = _by_origin(analysis.rows("spawner-reduction", sex=None)), analysis.stock.index
    if rows.empty:
        return None
    caption = "The share of each run's spawners that fishing removed over their lives."
    exploitation = (index["exploitation_percent"].reindex(rows["year"].unique()).dropna() / 100).rename(
        "mean"
    )
    if len(exploitation):
        name = analysis.settings.index.name
        whole = rows["origin"] == (BOTH if BOTH in set(rows["origin"]) else HATCHERY)
        theirs = (
            exploitation.rename_axis("year")
            .reset_index()
            .assign(series=f"Exploitation rate, {name}", key="index", sex=COMBINED, complete=True)
        )
        rows = pd.concat([rows[whole | (rows["sex"] != COMBINED)], theirs], ignore_index=True)
        caption = f"{caption.removesuffix('.')}, beside the exploitation rate of the {name}."
    else:
        rows = rows[rows["origin"] != BOTH]
    rows = rows.assign(label=rows["series"].where(rows["sex"] == COMBINED))
    y = Axis("mean", "Reduction in spawners", ".1%")
    several = rows["sex"].nunique() > 1
    panels = {
        title if several else "": (rows[rows["sex"] == sex], y)
        for sex, title in SEXES.items()
        if sex in set(rows["sex"])
    }
    chart = _grid(panels, "Run year", 1, 115 if several else 200)
    values = _values(rows, ("mean", "median", "lower", "upper"))
    return Figure("spawner-reduction", _captioned(caption, rows), chart, _alt(rows, PERCENT), values)


def sensitivity(analysis: Analysis, changes: pd.DataFrame | None) -> Figure | None:
    broods = averaged_broods(analysis.stock)
    if changes is None or not broods:
        return None
    names = {
        key: f"{title} release mortality".replace("None", "No") for key, title in RELEASE_CHANGES.items()
    }
    names |= {key: f"{title} fish" for key, title in SIZE_CHANGES.items()}
    rows = within(changes, broods).rename_axis(columns="change").stack().rename("mean").reset_index()
    rows = rows.assign(
        series=rows["change"].map(names),
        key=rows["quantity"] + "-" + rows["age"].astype(str) + "-" + rows["change"],
    )
    legend: dict[str, Any] = {
        "title": None,
        "scale": {"domain": list(names.values())},
        "legend": {"columns": 3},
    }
    panels, text = [], ["Lines by year."]
    for (quantity, age), each in rows.groupby(["quantity", "age"]):
        x, y = Axis("year", "Brood year" if age else "Run year", "d"), Axis("mean", "Change", ".5f")
        text.append(f"{rate_name(quantity, age)} changes by at most {each['mean'].abs().max():.4f}.")
        for keys, what in ((RELEASE_CHANGES, "release mortality"), (SIZE_CHANGES, "size")):
            chart = charts.base(each[each["change"].isin(keys)], x, Axis("series", "Assumption"), y).encode(
                x=alt.X(
                    "year:Q",
                    title=x.title,
                    axis={"format": "d", "tickCount": 4, "tickMinStep": 1},
                    scale={"zero": False, "nice": False, "padding": 8},
                ),
                y=alt.Y("mean:Q", title=y.title, axis={"format": "~f", "tickCount": 3}),
                color=alt.Color("series:N", **legend),
            )
            layers = (
                chart.mark_line(strokeWidth=1.2),
                chart.mark_point(size=22).encode(shape=alt.Shape("series:N", **legend)),
            )
            title = alt.Title(f"{rate_name(quantity, age).removesuffix(' rate')}: {what}")
            panels.append(
                alt.layer(*layers).properties(width=(WIDTH - _GUTTER) // 2 - 15, height=66, title=title)
            )
    caption = "Change in hatchery-origin rates when release mortality (left) or size at age (right) is altered. Scales differ."
    chart = alt.concat(*panels, columns=2, spacing=10)
    return Figure("sensitivity-by-year", caption, chart, " ".join(text), _values(rows, ("mean",)))
