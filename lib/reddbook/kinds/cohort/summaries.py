"""What later chapters, the text and the tables take from an analysis."""

from contextlib import suppress

import pandas as pd

from reddbook.kinds.cohort.analysis import INDEX_QUANTITIES, NO_AGE, Analysis, analyze
from reddbook.kinds.cohort.escapement import COMBINED
from reddbook.kinds.cohort.fishing import fish_per_tag
from reddbook.kinds.cohort.reconstruction import BOTH, HATCHERY, NATURAL
from reddbook.kinds.cohort.stock import Stock, load_stock
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.mann_kendall import mann_kendall
from reddbook.project import Chapter


def returns_at_age(chapter: Chapter, river: str | None = None, run: str | None = None) -> pd.DataFrame:
    """Mean spawners by `year` and `age`, of both origins in the years with scales, or else of hatchery origin."""
    analysis = analyze(load_stock(chapter))
    rows = analysis.rows("spawners")
    rows = rows[rows.groupby("year")["origin"].transform("nunique") == rows["origin"].nunique()]
    return rows.groupby(["year", "age"], as_index=False).agg(fish=("mean", "sum"))


def vital_rates(chapter: Chapter) -> pd.DataFrame:
    """The `mean` and `sd` over draws of each `rate`, by `origin`, `age` and `brood_year`, for complete broods.

    The rates are released (fish), survival, productivity, maturation and impact. Only the last two have an age.
    """
    analysis = analyze(load_stock(chapter))
    rows = pd.concat(
        analysis.rows(rate, complete=True) for rate in ("survival", "productivity", "maturation", "impact")
    )
    released = analysis.stock.released.groupby(level=0).sum()
    broods = analysis.rows("survival", complete=True)
    releases = broods.assign(quantity="released", mean=broods["year"].map(released).astype(float), sd=0.0)
    rates = pd.concat([releases, rows], ignore_index=True).rename(
        columns={"quantity": "rate", "year": "brood_year"}
    )
    rates["age"] = rates["age"].astype("Int64").mask(rates["age"] == NO_AGE)
    return rates[["origin", "rate", "age", "brood_year", "mean", "sd"]]


def maturation_ages(analysis: Analysis) -> range:
    """The ages at which fish of either origin can still put off spawning."""
    return range(analysis.settings.calendar.youngest_age, analysis.settings.natural.oldest_age)


def compared_broods(analysis: Analysis, age: int) -> list[int]:
    """The broods over which the maturation rates of the two origins are averaged."""
    hatchery, natural = (
        set(analysis.series("maturation", origin, age=age).index) for origin in (HATCHERY, NATURAL)
    )
    return sorted(hatchery & natural or hatchery)


def fished_ages(analysis: Analysis) -> list[int]:
    """The ages with any ocean impact, up to the one at which a brood counts as complete."""
    rows = analysis.rows("impact")
    return sorted(set(rows.loc[(rows["mean"] > 0) & (rows["age"] <= analysis.settings.complete_age), "age"]))


def trends(analysis: Analysis) -> pd.DataFrame:
    """Mann-Kendall tests of the maturation rates of complete broods, plain and weighted by precision."""
    found = {}
    for (origin, age), rates in analysis.rows("maturation", complete=True).groupby(["origin", "age"]):
        row = {"origin": origin, "age": age, "broods": len(rates)}
        for name, weights in (("", None), ("weighted_", 1 / rates["sd"] ** 2)):
            with suppress(NoEstimateError):
                trend = mann_kendall(rates["year"], rates["mean"], weights)
                row |= {f"{name}tau": trend.tau, f"{name}p": trend.p_value}
        if "tau" in row and age in maturation_ages(analysis):
            found[f"{origin}-age-{age}"] = row
    columns = ["origin", "age", "broods", "tau", "p", "weighted_tau", "weighted_p"]
    return pd.DataFrame.from_dict(found, orient="index").reindex(columns=columns)


def against_index(analysis: Analysis) -> pd.DataFrame:
    """By run year, the reconstruction's adult totals beside the index and its harvest, in the index's unit."""
    stock = analysis.stock
    ours = {name.replace("-", "_"): analysis.series(name, BOTH, sex=COMBINED) for name in INDEX_QUANTITIES}
    frame = pd.DataFrame(ours) / stock.settings.index.unit
    index = stock.index[["index", "ocean_harvest"]].rename(columns={"ocean_harvest": "index_harvest"})
    return frame.join(index, how="inner").dropna(axis=1, how="all")


def ocean_catch(stock: Stock) -> pd.DataFrame:
    """By age, over the seasons in which reported broods were caught. Shares are means of yearly shares."""
    if stock.tags is None:
        return pd.DataFrame()
    catch = stock.tags.catch
    fish = fish_per_tag(catch, stock.tags.sizes, stock.settings)
    catch = catch.assign(
        age=stock.calendar.age(catch["step"]),
        sport=catch["fate"] == "sport",
        **{name: fish[name] * catch["expansion"] for name in ("landed", "impacts")},
    )
    catch = catch.assign(
        sport_landed=catch["landed"] * catch["sport"], sport_impacts=catch["impacts"] * catch["sport"]
    )
    seasons = catch.loc[catch["brood"].isin(stock.reported), "year"]
    catch = catch[catch["year"].between(seasons.min(), seasons.max())]
    yearly = catch.groupby(["age", "year"])[["landed", "impacts", "sport_landed", "sport_impacts"]].sum()
    shares = {
        "sport_landed": yearly["sport_landed"] / yearly["landed"],
        "commercial_landed": 1 - yearly["sport_landed"] / yearly["landed"],
        "sport_impacts": yearly["sport_impacts"] / yearly["impacts"],
        "not_landed": 1 - yearly["landed"] / yearly["impacts"],
    }
    ages = catch.assign(mm=10 * catch["length"]).groupby("age")
    sampled = ages.agg(
        tags=("year", "size"),
        first=("year", "min"),
        last=("year", "max"),
        length=("mm", "mean"),
        length_sd=("mm", "std"),
    )
    return sampled.join(pd.DataFrame(shares).groupby("age").mean())
