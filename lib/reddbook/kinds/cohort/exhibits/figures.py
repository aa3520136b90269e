"""The figures. Each is None where the stock has nothing to plot."""

import altair as alt
import pandas as pd

from reddbook.exhibits import PERCENT, Figure, Format, fixed
from reddbook.exhibits.charts import Axis
from reddbook.exhibits.figure import extremes
from reddbook.kinds.cohort import summaries
from reddbook.kinds.cohort.analysis import Analysis
from reddbook.kinds.cohort.escapement import COMBINED
from reddbook.kinds.cohort.exhibits import charts
from reddbook.kinds.cohort.exhibits.labels import ORIGINS, RELEASE_CHANGES, SEXES, SIZE_CHANGES, rate_name
from reddbook.kinds.cohort.quantity import BOTH, HATCHERY, NATURAL, NO_AGE
from reddbook.kinds.cohort.sensitivity import averaged_broods, within
from reddbook.paths import slug


def _values(rows: pd.DataFrame, statistics: tuple[str, ...] = ("mean", "lower", "upper")) -> pd.DataFrame:
    """By year, under each row's `key` and the statistic."""
    wide = rows.pivot(index="year", columns="key", values=list(statistics))
    return wide.set_axis([f"{key}-{statistic}" for statistic, key in wide.columns], axis=1)


def _captioned(caption: str, rows: pd.DataFrame, analysis: Analysis) -> str:
    caption += f" Points are means of draws and bars are {analysis.settings.confidence} limits."
    if not rows["complete"].all():
        caption += " Open symbols rest on a return that was not observed, and are not estimates."
    return caption


def _alt(rows: pd.DataFrame, format: Format) -> str:
    """The range of the complete values of each series that has a `label`."""
    labelled = rows[rows["complete"]].groupby("label", sort=False)
    ranges = [extremes(label, each.set_index("year")["mean"], format) for label, each in labelled]
    return " ".join(["Points with limits, by year.", *ranges])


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
    panels = [
        charts.paired_bars(each, rows, list(states.values()), ORIGINS[origin])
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
    chart = charts.points_with_limits(panels, "Brood year", height=130, shared_y=False)
    both = pd.concat([survival, productivity])
    values = _values(both.assign(key=both["origin"] + "-" + both["quantity"]))
    return Figure("production", _captioned(caption, rows, analysis), chart, _alt(rows, fixed(2)), values)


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
    if len(sexes) > 1:
        panels = {
            f"Age {age}, {SEXES[sex].lower()}": (rows[(rows["age"] == age) & (rows["sex"] == sex)], y)
            for sex in sexes
            for age in ages
        }
        chart = charts.points_with_limits(panels, "Brood year", height=125, columns=min(len(ages), 2))
    else:
        panels = {f"Age {age}": (rows[rows["age"] == age], y) for age in ages}
        chart = charts.points_with_limits(panels, "Brood year", height=125, shared_y=False)
    caption = _captioned("Maturation rates of each brood.", rows, analysis)
    return Figure("maturation-by-brood", caption, chart, _alt(rows, fixed(2)), _values(rows))


def maturation_by_place(analysis: Analysis, age: int) -> Figure | None:
    rows = _by_origin(analysis.rows("maturation", place=None, age=age))
    rows = rows[rows["place"] != ""]
    if rows.empty:
        return None
    names = rows["place"] + rows["origin"].map({HATCHERY: " (hatchery)", NATURAL: " (natural)"})
    rows = rows.assign(label=names, key=rows["origin"] + "-" + rows["place"].map(slug))
    panels = {name: (each, Axis("mean", "Rate", ".3f")) for name, each in rows.groupby("label", sort=False)}
    caption = _captioned(
        f"Age-{age} maturation rates by hatchery of release and by tributary.", rows, analysis
    )
    chart = charts.points_with_limits(panels, "Brood year", height=62 if len(panels) > 6 else 100, columns=2)
    return Figure(f"places-age-{age}", caption, chart, _alt(rows, fixed(2)), _values(rows))


def places(analysis: Analysis) -> list[Figure]:
    """`maturation_by_place` at each age that has one."""
    by_age = (maturation_by_place(analysis, age) for age in summaries.maturation_ages(analysis))
    return list(filter(None, by_age))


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
    caption = _captioned("Ocean impact rates of hatchery-origin broods.", rows, analysis)
    chart = charts.points_with_limits(
        panels, "Brood year", height=130 if len(ages) < 3 else 85, shared_y=False
    )
    return Figure("impact-rates", caption, chart, _alt(rows, fixed(2)), _values(rows))


def _index_exploitation(analysis: Analysis, years: pd.Series) -> pd.DataFrame:
    """The exploitation rate of the abundance index, as rows to plot beside the estimates."""
    rates = analysis.stock.index["exploitation_percent"].reindex(years.unique()).dropna() / 100
    rows = rates.rename("mean").rename_axis("year").reset_index()
    series = f"Exploitation rate, {analysis.settings.index.name}"
    return rows.assign(series=series, key="index", sex=COMBINED, complete=True)


def spawner_reduction(analysis: Analysis) -> Figure | None:
    rows = _by_origin(analysis.rows("spawner-reduction", sex=None))
    if rows.empty:
        return None
    caption = "The share of each run's spawners that fishing removed over their lives"
    if len(exploitation := _index_exploitation(analysis, rows["year"])):
        whole = rows["origin"] == (BOTH if BOTH in set(rows["origin"]) else HATCHERY)
        rows = pd.concat([rows[whole | (rows["sex"] != COMBINED)], exploitation], ignore_index=True)
        caption += f", beside the exploitation rate of the {analysis.settings.index.name}"
    else:
        rows = rows[rows["origin"] != BOTH]
    rows = rows.assign(label=rows["series"].where(rows["sex"] == COMBINED))
    y = Axis("mean", "Reduction in spawners", ".1%")
    if rows["sex"].nunique() > 1:
        panels = {SEXES[sex]: (rows[rows["sex"] == sex], y) for sex in SEXES if sex in set(rows["sex"])}
        chart = charts.points_with_limits(panels, "Run year", height=115)
    else:
        chart = charts.points_with_limits({"": (rows, y)}, "Run year", height=200)
    values = _values(rows, ("mean", "median", "lower", "upper"))
    caption = _captioned(f"{caption}.", rows, analysis)
    return Figure("spawner-reduction", caption, chart, _alt(rows, PERCENT), values)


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
    panels, text = [], ["Lines by year."]
    for (quantity, age), each in rows.groupby(["quantity", "age"]):
        rate, x = rate_name(quantity, age), "Run year" if age == NO_AGE else "Brood year"
        text.append(f"{rate} changes by at most {each['mean'].abs().max():.4f}.")
        for keys, what in ((RELEASE_CHANGES, "release mortality"), (SIZE_CHANGES, "size")):
            title = f"{rate.removesuffix(' rate')}: {what}"
            panels.append(
                charts.lines_of_change(each[each["change"].isin(keys)], x, list(names.values()), title)
            )
    caption = "Change in hatchery-origin rates when release mortality (left) or size at age (right) is altered. Scales differ."
    chart = alt.concat(*panels, columns=2, spacing=10)
    return Figure("sensitivity-by-year", caption, chart, " ".join(text), _values(rows, ("mean",)))
