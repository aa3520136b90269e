"""The engine recovers what a simulated stock really did, under both calendars."""

import numpy as np
import pandas as pd
import pytest

from cohort_support import CALENDARS, simulated, write_chapter
from reddbook.kinds import cohort
from reddbook.methods.simulators.cohort import LENGTH_SD, mean_length
from reddbook.methods.tag_expansion import CM_PER_INCH
from reddbook.project.checks import chapter_problems

SIZE = 3


@pytest.fixture(scope="module", params=CALENDARS)
def stock(request, tmp_path_factory):
    made = simulated(request.param, SIZE)
    chapter = write_chapter(tmp_path_factory.mktemp("stock"), made.tables, request.param, draws=200)
    assert chapter_problems(chapter) == []
    return request.param, made, cohort.estimate(cohort.load_stock(chapter))


def assert_recovered(rows, true, least=8):
    """No bias beyond four standard errors of the mean gap, and errors of about the size that the draws say."""
    rows = rows[rows["complete"]].set_index("year")
    gap = (rows["mean"] - true).dropna()
    assert len(gap) >= least
    assert abs(gap.mean()) < 4 * gap.std() / np.sqrt(len(gap))
    assert gap.std() < 3 * np.sqrt((rows["sd"] ** 2).mean())


def totals(made, **where):
    truth = made.truth
    for column, value in where.items():
        truth = truth[truth[column] == value]
    return truth.groupby("brood")[["start", "killed", "killed_ripe", "present", "mature"]].sum()


@pytest.mark.parametrize("age", [2, 3])
@pytest.mark.parametrize("origin", ["hatchery", "natural"])
@pytest.mark.parametrize("sex", ["combined", "females", "males"])
def test_maturation(stock, origin, sex, age):
    _, made, analysis = stock
    true = totals(made, origin=origin, age=age, **({} if sex == "combined" else {"sex": sex[0].upper()}))
    assert_recovered(
        analysis.rows("maturation", sex, origin=origin, age=age), true["mature"] / true["present"]
    )


@pytest.mark.parametrize(
    "origin, place", [("hatchery", "Simulated South Hatchery"), ("natural", "North Fork")]
)
def test_maturation_by_place(stock, origin, place):
    _, made, analysis = stock
    true = totals(made, source=place, age=3)
    assert_recovered(
        analysis.rows("maturation", place=place, origin=origin, age=3), true["mature"] / true["present"]
    )


@pytest.mark.parametrize("age", [3, 4])
@pytest.mark.parametrize("quantity", ["impact", "pooled-impact"])
def test_impact_rates(stock, quantity, age):
    _, made, analysis = stock
    true = totals(made, origin="hatchery", age=age)
    maturing = true["killed_ripe"] if quantity == "pooled-impact" else 0
    assert_recovered(
        analysis.rows(quantity, age=age), (true["killed"] - maturing) / (true["start"] - maturing)
    )


@pytest.mark.parametrize("origin", ["hatchery", "natural"])
def test_abundance(stock, origin):
    _, made, analysis = stock
    assert_recovered(
        analysis.rows("abundance", origin=origin, age=2), totals(made, origin=origin, age=2)["start"]
    )


def test_survival_and_spawners(stock):
    _, made, analysis = stock
    assert_recovered(
        analysis.rows("survival"), totals(made, origin="hatchery", age=2)["start"] / (SIZE * 800_000)
    )
    counted = sum(
        made.tables[name].groupby("year")["fish"].sum()
        for name in ("river_escapement", "hatchery_escapement")
    )
    spawners = analysis.rows("spawners").groupby("year")["mean"].sum()
    assert spawners.to_numpy() == pytest.approx(counted[spawners.index].to_numpy(), rel=0.01)


def test_incomplete_broods_are_marked_and_left_out_of_averages(stock):
    _, _, analysis = stock
    rows = analysis.rows("maturation", origin="hatchery", age=2)
    assert rows.loc[~rows["complete"], "year"].tolist() == [2018, 2019]
    assert analysis.series("maturation", "hatchery", age=2).index.tolist() == list(range(2008, 2018))
    # With its age-4 fish still at sea, a brood seems to have matured sooner than it did.
    assert analysis.rows("maturation", origin="hatchery", age=3, year=2019)["mean"].item() > 0.75


def test_size_at_age_is_fitted_when_not_given(stock, tmp_path):
    calendar, made, _ = stock
    sizes = cohort.load_stock(
        write_chapter(tmp_path, made.tables | {"size_at_age": None}, calendar)
    ).tags.sizes
    sizes = sizes[sizes["fish"] > 150]
    assert len(sizes) >= 7
    # Where the limit cuts deep, one month's mean has a standard error of half an inch, so they are averaged.
    gaps = sizes["mean"] / CM_PER_INCH - mean_length(sizes.index.to_numpy())
    assert np.average(gaps.abs(), weights=sizes["fish"]) < 0.25
    assert (sizes["sd"] / CM_PER_INCH).mean() == pytest.approx(LENGTH_SD, abs=0.15)


def test_expanded_tables_give_the_same_rates_as_the_tags_behind_them(tmp_path):
    tags = cohort.load_stock(write_chapter(tmp_path, simulated().tables, draws=400))
    returns, ocean = tags.returns.expected(), tags.ocean.expected()
    landed = (
        pd.DataFrame(returns.cells)
        .assign(mean=returns.fish["fish"][:, 0])
        .rename(columns={"brood": "brood_year"})
    )
    caught = (
        pd.DataFrame(ocean.cells)
        .assign(mean=ocean.fish["impacts"][:, 0])
        .rename(columns={"brood": "brood_year"})
    )
    tables = {
        "expanded_returns": landed.groupby(["hatchery", "brood_year", "age", "fate"], as_index=False)[
            "mean"
        ].sum(),
        "expanded_impacts": caught.assign(
            years_since_brood=1 + (caught["step"] + 8) // 12, month=(caught["step"] + 8) % 12 + 1
        ),
    }
    expanded = cohort.estimate(cohort.load_stock(write_chapter(tmp_path, tables)))
    drawn = cohort.estimate(tags)
    for quantity in ("maturation", "impact"):
        ours, theirs = (each.series(quantity, "hatchery", age=3) for each in (expanded, drawn))
        assert ours.to_numpy() == pytest.approx(theirs.to_numpy(), abs=0.01)
