"""The Python examples of the released manual, as it wrote them, with the numbers that they gave."""

import pytest

from released.promises import drawn, exactly, same_draws


@pytest.fixture(autouse=True)
def outside_any_project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def limits(estimate):
    return [estimate.value, estimate.lower, estimate.upper]


def test_ages():
    from reddbook.kinds import ages, open_chapter

    chapter = open_chapter("central-valley-ages")
    result = ages.estimate(ages.load_collection(chapter, "Butte Creek", "spring", 2006))
    found = result.fish[3].estimate()

    assert found.value == exactly(5089.117952)
    assert [found.lower, found.upper] == drawn([4395.124034, 5888.992828])


def test_carcass():
    import numpy as np

    from reddbook.methods import cjs
    from reddbook.methods.carcass_simulator import SurveyDesign, simulate_survey

    rng = np.random.default_rng(1)
    histories = simulate_survey(SurveyDesign(escapement=5000), rng)
    found = cjs.bootstrap(cjs.fit(histories, cjs.MODELS[5]), 1000, rng).estimate()

    # Other draws are another survey of the 5,000 fish.
    released = [4628.780678, 4336.098138, 4924.464021]
    assert limits(found) == (exactly(released) if same_draws() else pytest.approx(released, rel=0.25))


def test_cohort():
    from reddbook.kinds import cohort, open_chapter

    chapter = open_chapter("simulated-cohort")
    analysis = cohort.analyze(cohort.load_stock(chapter))
    maturation = analysis.rows("maturation", origin="hatchery", age=3)
    rates = cohort.vital_rates(chapter)
    returns = cohort.returns_at_age(chapter)

    assert list(maturation["year"]) == list(range(2008, 2020))
    first = maturation.iloc[0]
    assert first["complete"]
    assert len(rates) == 117
    assert list(rates.iloc[0][["origin", "rate", "brood_year", "mean", "sd"]]) == [
        "hatchery",
        "released",
        2008,
        800000,
        0,
    ]
    assert len(returns) == 44
    assert list(returns.iloc[1][["year", "age"]]) == [2012, 3]
    # The example's data are themselves drawn at random.
    if same_draws():
        assert list(first[["mean", "median", "sd", "lower", "upper"]]) == exactly(
            [0.6836440176, 0.6832254671, 0.0254441269, 0.6322086373, 0.7304661700]
        )
        assert list(returns["fish"][:3]) == exactly([1394.726529, 5243.812587, 4121.201988])


def test_library_results():
    from reddbook.methods.petersen import chapman

    found = chapman(marked=1070, examined=2850, recovered=389)

    assert limits(found) == exactly([7828.284615, 7253.340289, 8403.228942])


def test_library_exhibits(capsys):
    from reddbook.exhibits import LABEL, Column, Figure, Table, charts, quote, ref, say, show
    from reddbook.kinds import open_chapter

    redds = open_chapter("klamath").table("redds").set_index("year", drop=False)
    say(
        f"The crews counted {quote('redds', 'total', redds['redd_count'].sum())} redds ({ref('redd-counts')})."
    )
    show(
        Table(
            "redd-counts",
            "Redds counted.",
            redds,
            [Column("year", "Year", LABEL), Column("redd_count", "Redds")],
        )
    )
    bars = charts.bars(redds, charts.Axis("year", "Year"), charts.Axis("redd_count", "Redds"))
    show(Figure("redd-bars", "Redds by year.", bars, "Bar chart of redds by year.", redds[["redd_count"]]))

    assert redds["redd_count"].to_dict() == {2001: 825, 2002: 2097, 2003: 1472, 2004: 512, 2006: 453}
    # With no kernel, IPython prints each bundle that it is asked to display.
    shown = capsys.readouterr().out
    for text in ("The crews counted 5,359 redds", "Redds counted.", ">2,097<", "<svg", "Redds by year."):
        assert text in shown


def test_otolith():
    from reddbook.kinds import open_chapter, otolith

    collection = otolith.load_collection(open_chapter("simulated-otolith"))
    fish = collection.fish
    coefficients = otolith.fit_growth(collection).selected.coefficients

    assert len(fish) == 100
    assert {"year", "origin", "life_history", "entry_radius"} <= set(fish.columns)
    assert coefficients.loc["intercept", "coefficient"] == drawn(2.918809251)
    # The example's data are themselves drawn at random.
    if same_draws():
        assert fish["origin"].value_counts().to_dict() == {"natural": 69, "hatchery": 31}
        assert fish["entry_radius"].mean() == exactly(609.28)
        assert list(coefficients.loc["habitat-basalt", ["coefficient", "se"]]) == exactly(
            [-0.2494666956, 0.02654257496]
        )


def test_recruitment():
    from reddbook.kinds import open_chapter, recruitment

    series = recruitment.load_series(open_chapter("san-joaquin"), "Tuolumne River")
    result = recruitment.estimate(series)
    found = result.expansions["backward-reconstruction"][1995].estimate()

    assert found.value == exactly(63268.12596)
    assert [found.lower, found.upper] == drawn([58072.08070, 68262.62566])
