"""A forecast chapter that builds on the simulated cohort chapter, whose true rates are known."""

import pytest
import yaml

from reddbook.kinds import cohort, forecast, open_chapter
from reddbook.kinds.starter import new_project
from reddbook.methods.simulators.cohort import MATURATION
from reddbook.project.checks import chapter_problems

SURVIVAL = [{"parameter": "survival", "age": age, "value": 0.8 if age > 2 else 0.5} for age in (2, 3, 4, 5)]
RULE = {"msy_spawners": 20_000, "minimum_stock_size": 15_000, "maximum_rate": 0.6}


@pytest.fixture(scope="module")
def params(tmp_path_factory):
    path = new_project(tmp_path_factory.mktemp("project") / "creek", "cohort")
    content = yaml.safe_load(path.read_text(encoding="utf-8"))
    content["chapters"][1]["settings"]["draws"] = 100
    fitted = {"vital_rates_from": "cohort", "control_rule": RULE}
    chapters = {
        "returns": {"returns_from": "cohort", "minimum_years": 5},
        "fitted": fitted | {"vital_rates": SURVIVAL, "simulation": {"simulations": 50}},
        "incomplete": fitted,
    }
    content["chapters"] += [{"kind": "forecast", "id": id, "settings": each} for id, each in chapters.items()]
    path.write_text(yaml.safe_dump(content), encoding="utf-8")
    return path


def test_fitted_rates_recover_the_true_maturation(params):
    chapter = open_chapter(params, "fitted")
    assert chapter_problems(chapter) == []
    study = forecast.load_study(chapter)
    hatchery, natural = ([rate.mean for rate in schedule] for schedule in study.stock.maturation)
    # The sexes start in equal numbers, so their mean is close to the rate of both together.
    assert hatchery == pytest.approx([sum(rates) / 2 for rates in MATURATION["hatchery"].values()], abs=0.03)
    # Natural-origin broods share one validation matrix, and so one error that no number of broods averages
    # away. What the fit owes is the mean of the reconstruction; tests/kinds/cohort checks that against truth.
    rates = cohort.vital_rates(chapter.upstream("cohort")).query(
        "origin == 'natural' and rate == 'maturation'"
    )
    assert natural == pytest.approx([*rates.groupby("age")["mean"].mean(), 1, 1], abs=0.005)
    assert (study.summary["potential"] > 0).all()


def test_natural_survival_must_still_be_given(params):
    assert "lack the age-2 survival" in str(chapter_problems(open_chapter(params, "incomplete"))[0])


def test_returns_come_from_the_reconstruction(params):
    chapter = open_chapter(params, "returns")
    assert chapter_problems(chapter) == []
    fish = cohort.returns_at_age(chapter.upstream("cohort")).pivot(index="year", columns="age", values="fish")
    adults = fish.loc[:, 3:].sum(axis=1)
    pairs = forecast.load_outlook(chapter).reported.fits[2].pairs
    assert pairs["older"].to_dict() == pytest.approx(adults.iloc[1:].to_dict())
    assert list(pairs["younger"]) == list(fish.loc[pairs.index - 1, 2])
