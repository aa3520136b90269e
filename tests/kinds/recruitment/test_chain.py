"""Survey, ages and recruitment in one params file, on the simulated populations of the benchmark."""

import runpy

import numpy as np
import pandas as pd
import pytest

from reddbook.build.plan import make_plan
from reddbook.build.request import Request
from reddbook.build.run.cache import Cache
from reddbook.kinds import ages, open_report, recruitment
from reddbook.project.checks import chapter_problems
from support import ROOT, edit, html_text, reddbook, rows

STUDY = runpy.run_path(str(ROOT / "benchmarks" / "recruitment_chain.py"))
RIVER = ("Simulated Creek", "fall")


def estimate(folder):
    return recruitment.estimate(
        recruitment.load_series(open_report(folder / "chain.yml").chapter("recruitment"))
    )


@pytest.mark.parametrize("survey", ["carcass", "weir"])
def test_the_chain_recovers_the_true_recruitment(tmp_path, survey):
    cohorts = STUDY["against_truth"](tmp_path, STUDY["write_project"](tmp_path, survey, seed=1, draws=100))
    assert len(cohorts) == 13
    assert cohorts["predicted"].sum() == 4
    assert cohorts["estimate"].sum() == pytest.approx(cohorts["truth"].sum(), rel=0.15)
    assert np.corrcoef(np.log(cohorts[["estimate", "truth"]].T))[0, 1] > 0.95
    assert cohorts["truth"].between(cohorts["lower"], cohorts["upper"]).sum() >= 11
    assert (cohorts["return_year"] < 0.6 * cohorts["truth"]).all()


@pytest.fixture
def project(tmp_path):
    STUDY["write_project"](tmp_path, "carcass", seed=1, years=range(2005, 2008), draws=100)
    edit(tmp_path / "chain.yml", "validation: pool-years", "validation: pool-years\n    oldest_age: 4")
    return tmp_path


def test_draws_pass_along_one_by_one(project):
    report = open_report(project / "chain.yml")
    survey = report.chapter("carcass")
    escapement = survey.kind.escapement(survey, *RIVER, 2007)
    aged = ages.estimate(ages.load_collection(report.chapter("ages"), *RIVER, 2007))
    spawners = estimate(project).spawners[2007]
    assert escapement.draws.std() > 0
    assert spawners.value == pytest.approx(escapement.value - aged.fish[2].value)
    assert spawners.draws == pytest.approx(escapement.draws * (1 - aged.shares[2].draws))


def test_a_survey_can_feed_recruitment_directly(project):
    through_ages = estimate(project).recruits[2003]
    edit(project / "chain.yml", "    escapement_from: carcass\n", "")
    edit(project / "chain.yml", "ages_from: ages", "ages_from: ages\n    escapement_from: carcass")
    assert estimate(project).recruits[2003].draws == pytest.approx(through_ages.draws)


def test_a_season_with_no_survey_is_a_gap(project):
    (project / "simulated-encounters-2006.csv").unlink()
    (problem,) = chapter_problems(open_report(project / "chain.yml").chapter("recruitment"))
    assert "has no in-river escapement for 2006" in str(problem)


def test_editing_one_season_reruns_only_what_depends_on_it(project):
    reddbook("build", "chain.yml", "--format", "html", cwd=project)
    book = project / "_build" / "chain"
    assert "The limits carry the error of the escapement in every year." in html_text(book)
    (printed,) = (
        row
        for row in rows(book / "results.csv")
        if (row["quantity"], row["method"]) == ("recruitment", "backward-reconstruction")
    )
    before = estimate(project).recruits[2003].estimate()
    assert [float(printed[name]) for name in ("estimate", "lower")] == pytest.approx(
        [before.value, before.lower]
    )

    def stale():
        request = Request(out=project / "_build")
        plan = make_plan(project / "chain.yml", request)
        cache = Cache(request.work_folder("chain") / "jobs", plan.report)
        return {task.name for task in plan.tasks if cache.get(task) is None}

    assert stale() == set()
    season = project / "simulated-encounters-2006.csv"
    carcasses = pd.read_csv(season, dtype=str)
    pd.concat([carcasses, carcasses[carcasses["tag"].isna()].head(200)]).to_csv(season, index=False)
    assert stale() == {
        "carcass-season-2006",
        "carcass-years",
        "carcass-methods",
        "carcass-results",
        "carcass-appendices",
        "ages-collection-2006",
        "ages-results",
        "recruitment-river",
    }
    assert estimate(project).recruits[2003].value > before.value
