"""The tables of one river's series."""

import numpy as np
import pandas as pd

from reddbook.exhibits import LABEL, PERCENT, TEXT, Column, Table, fixed
from reddbook.kinds.recruitment.cohorts import Recruitment, point_estimates, summarized
from reddbook.kinds.recruitment.series import Series
from reddbook.kinds.recruitment.stocks import stock_table
from reddbook.methods.age_ratio import cohort_ratios
from reddbook.methods.arrays import ratio
from reddbook.paths import slug
from reddbook.project import Stock

METHODS = {"backward-reconstruction": "Backward reconstruction", "return-year": "Return-year expansion"}
COHORT = {"brood-year": "Brood year", "emergence-year": "Cohort"}
_INCOMPLETE = "Incomplete cohort: its older fish have yet to return, so this is a minimum."
_BASES = {
    "ratios": "Ages 3 and up by the Age Ratio Method.",
    "supplied": "Ages 3 and up as supplied; too few scales are recorded to support them.",
    "equal-cohorts": "Ages 3 and up assume equally strong cohorts, for want of scales or an earlier run.",
}


def with_mean(frame: pd.DataFrame, mean: pd.Series | None = None) -> pd.DataFrame:
    """The rows, then their mean, each named in a `label` column."""
    rows = pd.concat([frame, (frame.mean() if mean is None else mean).to_frame("mean").T])
    return rows.assign(label=[*frame.index, "Mean"])


def distinct_ids(names: list[str]) -> list[str]:
    """Names that differ only in punctuation or script still get ids of their own."""
    slugs = [slug(name) for name in names]
    return [its if slugs.count(its) == 1 else f"{its}-{place}" for place, its in enumerate(slugs, 1)]


def ratio_key(age: int) -> str:
    return f"ratio_{age}_{age - 1}"


def run_frame(result: Recruitment) -> pd.DataFrame:
    """By year: escapement, age shares, the recruits and spawners of the cohort of that name, and ratios."""
    series = result.series
    shares = ratio(result.fish, series.escapement.to_numpy()[:, None])
    frame = pd.DataFrame(shares, result.fish.index, [f"age_{age}_share" for age in series.ages])
    frame[[ratio_key(age) for age in series.ages[1:]]] = cohort_ratios(result.fish)
    return frame.assign(
        escapement=series.escapement,
        recruits=point_estimates(result.recruits),
        spawners=point_estimates(result.spawners),
    )


def _escapement_note(series: Series, year: int) -> str:
    remarks = []
    if filled := series.escapements.filled.get(year):
        remarks.append(f"Predicted from the {filled.neighbor}.")
    if series.escapements.used[year].preliminary:
        remarks.append("Preliminary.")
    return " ".join(remarks)


def runs(result: Recruitment) -> Table:
    series, frame = result.series, run_frame(result)
    mean = frame.assign(recruits=frame["recruits"].where(frame.index.isin(result.complete))).mean()
    notes = {(year, "age_3_share"): _BASES[basis] for year, basis in series.basis.items() if basis in _BASES}
    notes |= {(cohort, "recruits"): _INCOMPLETE for cohort in result.incomplete}
    notes |= {(year, "escapement"): _escapement_note(series, year) for year in series.escapement.index}
    born = "emerged" if series.settings.label_lag else "was spawned"
    return Table(
        "runs",
        f"Escapement and age composition of {series.stock.name}, with the recruits and parent spawners "
        f"of the cohort that {born} in each year.",
        with_mean(frame, mean),
        [
            Column("label", "Year", LABEL),
            Column("escapement", "Escapement"),
            *(Column(f"age_{age}_share", str(age), PERCENT, "Share at age") for age in series.ages),
            Column("recruits", "Recruits", spanner="Cohort"),
            Column("spawners", "Spawners", spanner="Cohort"),
            *(Column(ratio_key(age), f"{age}:{age - 1}", fixed(3), "Age ratio") for age in series.ages[1:]),
        ],
        notes=[
            f"Recruits are by {METHODS[series.settings.expansion].lower()}, and their mean is of complete cohorts. "
            "Spawners are age-3 equivalents. A ratio is one age over the same cohort's return a year earlier."
        ],
        totals=["mean"],
        cell_notes=notes,
    )


def returns(result: Recruitment) -> Table:
    series = result.series
    frame = result.returns.add_prefix("age_").assign(
        total=result.returns.sum(axis=1), label=result.returns.index
    )
    return Table(
        "returns",
        f"Escapement of each cohort of {series.stock.name}, by age at return.",
        frame,
        [
            Column("label", COHORT[series.settings.cohort_label], LABEL),
            *(Column(f"age_{age}", f"Age {age}") for age in series.ages),
            Column("total", "Cohort sum"),
        ],
        cell_notes={(cohort, "total"): _INCOMPLETE for cohort in result.incomplete},
    )


def recruits(result: Recruitment) -> Table:
    settings = result.series.settings
    methods = settings.expansions
    parts = {str(method): summarized(result.expansions[method], settings.level) for method in methods}
    parts["per_spawner"] = summarized(result.per_spawner, settings.level)
    frame = pd.concat([part.add_prefix(f"{name}_") for name, part in parts.items()], axis=1)
    spanners = {method: METHODS[method] for method in methods} | {"per_spawner": "Recruits per spawner"}
    columns = [
        Column(f"{name}_{key}", key.title(), fixed(1 if name == "per_spawner" else 0), spanner)
        for name, spanner in spanners.items()
        for key in ("estimate", "lower", "upper")
        if key == "estimate" or frame[f"{name}_{key}"].notna().any()
    ]
    limited = f" Limits are {settings.confidence}." if len(columns) > len(spanners) else ""
    return Table(
        "recruits",
        f"Recruits to age 2 of {result.series.stock.name}, by two methods.{limited}",
        frame.assign(label=frame.index),
        [Column("label", COHORT[settings.cohort_label], LABEL), *columns],
        notes=[f"Recruits per spawner are by {METHODS[settings.expansion].lower()}, for complete cohorts."],
        cell_notes={(c, f"{method}_estimate"): _INCOMPLETE for c in result.incomplete for method in methods},
    )


def escapement(series: Series) -> Table:
    settings, used = series.settings, series.escapements.used
    frame = summarized({year: count.fish for year, count in used.items()}, settings.level)
    sources = [count.source[0].upper() + count.source[1:] for count in used.values()]
    return Table(
        "escapement",
        f"Escapement of {series.stock.name}, with its source and its {settings.confidence} limits where they are known.",
        frame.assign(label=frame.index, source=sources),
        [
            Column("label", "Year", LABEL),
            *(Column(key, key.title()) for key in ("estimate", "lower", "upper")),
            Column("source", "Source", TEXT),
        ],
        cell_notes={(year, "estimate"): "Preliminary." for year, count in used.items() if count.preliminary},
    )


def samples(name: str, stock: Stock, rows: pd.DataFrame, shares: pd.DataFrame) -> Table:
    """`rows` are those of `age_samples`; `shares` are by year and age."""
    rows = rows.assign(sex=rows["sex"].fillna("all"))
    measures = {
        "measured_fish": "Fish measured",
        "age2_nadir_cm": "Age-2 nadir (cm)",
        "adult_scales_count": "Adult scales",
    }
    frame = pd.DataFrame(index=np.unique(rows["year"]))
    columns = [Column("label", "Year", LABEL)]
    for measure, spanner in measures.items():
        for sex, its in rows.dropna(subset=measure).groupby("sex", sort=False):
            frame[f"{sex}_{measure}"] = its.set_index("year")[measure].astype(float)
            columns.append(Column(f"{sex}_{measure}", sex.title(), spanner=spanner))
    columns += [Column(f"age_{age}", str(age), PERCENT, "Share at age") for age in shares]
    caption = f"Length and scale samples from {stock.name}, and the age shares that they gave."
    return Table(name, caption, frame.join(shares.add_prefix("age_")).assign(label=frame.index), columns)


def series_samples(series: Series) -> Table | None:
    """None where no sample size is given for any year of the series."""
    rows = stock_table(series.chapter, "age_samples", series.stock)
    rows = rows[rows["year"].isin(series.escapement.index)]
    return None if rows.empty else samples("samples", series.stock, rows, series.shares)
