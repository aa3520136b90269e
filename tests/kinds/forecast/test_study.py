"""The vital rates and scenarios of the simulation, on the simulated project that `init` makes."""

import numpy as np
import pandas as pd
import pytest
import yaml

from reddbook.errors import InputError
from reddbook.kinds import forecast, open_chapter
from reddbook.kinds.forecast.exhibits import study_sentences
from reddbook.kinds.forecast.rates import fit_vital_rates
from reddbook.kinds.forecast.template import STOCK
from reddbook.kinds.starter import new_project
from reddbook.methods.rate_distribution import Rate
from reddbook.project.checks import chapter_problems
from support import edit


@pytest.fixture
def params(tmp_path):
    return new_project(tmp_path / "creek", "forecast")


@pytest.fixture
def table(params):
    return params.parents[1] / "data" / "vital_rates.csv"


def opened(params, rates=(), **simulation):
    content = yaml.safe_load(params.read_text(encoding="utf-8"))
    content["chapters"][1]["settings"] |= {
        "vital_rates": list(rates),
        "simulation": {"simulations": 50} | simulation,
    }
    params.write_text(yaml.safe_dump(content), encoding="utf-8")
    return open_chapter(params)


def problems(params, rates=(), **simulation):
    try:
        return "\n".join(map(str, chapter_problems(opened(params, rates, **simulation))))
    except InputError as error:
        return str(error)


def test_the_table_gives_back_the_stock_that_wrote_it(params):
    assert problems(params) == ""
    assert forecast.load_study(opened(params)).stock == STOCK


def test_a_rate_in_params_replaces_the_tables(params):
    rates = [{"parameter": "maturation", "origin": "natural", "age": 3, "shape1": 6, "shape2": 2}]
    stock = forecast.load_study(opened(params, rates)).stock
    assert [schedule[1] for schedule in stock.maturation] == [STOCK.maturation[0][1], Rate.beta(6, 2)]


def test_a_stock_with_no_hatchery(params, table):
    rates = pd.read_csv(table)
    rates[rates["origin"] != "hatchery"].to_csv(table, index=False)
    assert problems(params) == ""
    stock = forecast.load_study(opened(params)).stock
    assert (stock.release, stock.maturation[1]) == (0, STOCK.maturation[1])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "0.65,0.1",
            "0.65,0.5",
            "row 9: This maturation cannot be used: no beta distribution has a mean of 0.65",
        ),
        (
            "0.65,0.1",
            "0.65,0.3",
            "row 9: In the scenario VarMat, the age-3 hatchery maturation is impossible",
        ),
        ("0.65,0.1", "65,10", "a proportion cannot have a mean of 65"),
        ("0.65,0.1", "0.65,", "it takes just 'value', or 'mean' and 'sd', or 'shape1' and 'shape2'"),
        ("maturation,natural,4,1,,,simulated\n", "", "lack the age-4 natural maturation"),
        ("\nsurvival,both,3", "\nsurvival,both,2", "row 6: The age-2 survival is given twice"),
        ("\nsurvival,both,3", "\nsurvival,natural,3", "its origin must be 'both'"),
        ("release,hatchery,1,4000000,,,simulated\n", "", "lack the hatchery release"),
    ],
)
def test_rates_that_cannot_be_used(params, table, old, new, message):
    edit(table, old, new)
    assert message in problems(params)


@pytest.mark.parametrize(
    ("simulation", "message"),
    [
        ({"years": 16}, "years must be at least 18"),
        ({"warm_up_years": 2}, "Set 'warm_up_years:' to 3 or more"),
        ({"simulations": 100_000}, "must not pass 1,000,000"),
        ({"scenarios": {"Potential": {}}}, "'Potential' is already in use"),
        ({"scenarios": {"NoMat": {}}}, "'NoMat' is already in use"),
        (
            {"scenarios": {"Wild": {"recruitment_sd_scale": 20}}},
            "In the scenario Wild, the hatchery first-year survival",
        ),
    ],
)
def test_designs_that_cannot_work(params, simulation, message):
    assert message in problems(params, **simulation)


def test_a_users_scenario_acts_and_changes_no_other(params):
    alone = forecast.load_study(opened(params, standard_scenarios=["nomat"])).summary
    scenarios = {"No release": {"release_scale": 0}}
    more = forecast.load_study(opened(params, scenarios=scenarios)).summary
    assert list(more["scenario"]) == ["Baseline", "NoMat", "VarMat", "HighMat", "VarS1", "No release"]
    assert more.loc["nomat"].equals(alone.loc["nomat"])
    none = forecast.load_study(opened(params, [{"parameter": "release", "value": 0}])).summary
    assert (
        more.loc["no-release", "potential"]
        == none.loc["baseline", "potential"]
        != more.loc["baseline", "potential"]
    )


def test_a_reading_changes_only_what_it_names(params):
    readings = {"Adults": {"parent_ages": "adults"}}
    varied = forecast.load_study(opened(params, hatchery_share_in_rivers=0.5, readings=readings))
    direct = forecast.load_study(opened(params, hatchery_share_in_rivers=0.5, parent_ages="adults"))
    assert varied.readings["Adults"].equals(direct.summary)
    assert not varied.summary.equals(direct.summary)


@pytest.mark.parametrize(
    ("lower", "upper", "expected"),
    [
        ([1, -1], [2, 1], "lies wholly above zero in Baseline. It includes zero in NoMat."),
        ([-1, -2], [1, -1], "lies wholly below zero in NoMat. It includes zero in Baseline."),
        ([-1, -1], [1, 1], "includes zero in Baseline and NoMat."),
    ],
)
def test_the_first_sentence_about_the_ranges_names_its_subject(params, lower, upper, expected):
    study = forecast.load_study(opened(params, standard_scenarios=["baseline", "nomat"]))
    study.summary["evsi_lower"], study.summary["evsi_upper"] = lower, upper
    assert study_sentences.information_ranges(study) == f"The range that holds 95% of simulations {expected}"


def test_rates_fitted_to_broods():
    broods = {
        ("hatchery", "released", None): [1e6, 2e6, 6e6],
        ("hatchery", "survival", None): [0.01, 0.02, 0.03],
        ("natural", "productivity", None): [2, 5, 8],
        ("natural", "maturation", 2): [0.1, 0.2, np.nan],
        ("hatchery", "impact", 2): [0.01, 0.02, 0.03],
        ("hatchery", "impact", 3): [0.3, 0.4, 0.5],
    }
    rows = [(*key, year, mean) for key, means in broods.items() for year, mean in enumerate(means, 2001)]
    series = pd.DataFrame(rows, columns=["origin", "rate", "age", "brood_year", "mean"])
    fits = {key: rate for key, rate, _ in fit_vital_rates(series)}
    assert "three or more years" in str(fits.pop(("maturation", "natural", 2)))
    assert fits.pop(("maturation", "natural", 3)) == Rate("beta", 1)
    assert {key[0]: (round(rate.mean, 9), round(rate.sd, 9)) for key, rate in fits.items()} == {
        "release": (3e6, 0),
        "first-year-survival": (0.02, 0.01),
        "productivity": (5, 3),
        "impact-fraction": (0.05, 0),
        "past-impact-rate": (0.4, 0),
    }
