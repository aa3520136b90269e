"""Each of the shared RMIS cases, under its own name. The control has 10,000 clipped fish and four recoveries."""

import shutil

import pytest
import yaml

from cautions.sound import outcome
from cohort_support import simulated, write_chapter
from reddbook.kinds import cohort, open_chapter
from reddbook.kinds.cohort.exhibits import data_sentences, data_tables
from reddbook.kinds.cohort.summaries import complete_estimates
from support import html_text, reddbook, rows, shared

CONTROL = {"survival": 0.027, "impact": 0.35, "maturation": 0.72}


@pytest.fixture
def case(request, tmp_path):
    name = request.node.originalname.removeprefix("test_").replace("_", "-")
    return shutil.copytree(shared("cases", "files", name), tmp_path / "case") / "report.yml"


def stock(params):
    return cohort.load_stock(open_chapter(params))


def rates(params):
    analysis = cohort.estimate(stock(params))
    ages = {"survival": None, "impact": 3, "maturation": 3}
    return {name: analysis.rows(name, age=age)["mean"].item() for name, age in ages.items()}


def control():
    return rates(shared("cases", "files", "rmis-control") / "report.yml")


def reviewed(params):
    """The cautions other than that of so small a brood, and the rows of each input that are not used, by rule."""
    found = outcome(params, with_numbers=False)
    assert found.problems == []
    unused = {
        (sheet.input, entry.rule.place, entry.rule.text): entry.rows
        for sheet in found.ledger
        for entry in sheet.entries
        if entry.rule.place != "used"
    }
    return [caution for caution in found.cautions if caution.code != "few-recoveries"], unused


def change(params, *, settings=None, releases=None, **top):
    content = yaml.safe_load(params.read_text(encoding="utf-8")) | top
    content["chapters"][0]["settings"] |= settings or {}
    content["chapters"][0]["data"]["releases"] = {"file": "releases.csv"} | (releases or {})
    params.write_text(yaml.safe_dump(content), encoding="utf-8")


def test_rmis_control(case):
    assert rates(case) == pytest.approx(CONTROL, rel=0.1)
    assert reviewed(case) == ([], {})


def test_rmis_clipped_in_second_count(case):
    expected = control()
    assert rates(case) == pytest.approx(expected | {"survival": expected["survival"] * 10_000 / 9_500})
    assert reviewed(case) == ([], {})


def test_rmis_unclipped_tag_group(case):
    assert rates(case) == control()
    rule = "Most tagged fish of the release were not clipped."
    assert reviewed(case) == (
        [],
        {("releases", "left out", rule): (3,), ("recoveries", "left out", rule): (6, 7, 8)},
    )
    assert "Tag code 990002, of 10,000 fish, is left out" in data_sentences.recoveries(stock(case))


@pytest.mark.parametrize("advice", ["release_runs: fall", "only: {run: 3}"])
def test_rmis_two_runs_pooled(case, advice):
    assert "several species: Chinook, coho" in str(outcome(case).problems[0])
    change(case, species="Chinook")
    (problem,) = map(str, outcome(case).problems)
    assert problem.startswith(
        "releases.csv, row 3, column 'run': The releases are of several runs: fall (3) and spring (1)"
    )
    assert f"'{advice}'" in problem
    change(case, **{"releases" if advice.startswith("only") else "settings": yaml.safe_load(advice)})
    assert rates(case) == control()
    if advice.startswith("release_runs"):
        cautions, unused = reviewed(case)
        assert (cautions, {place for _, place, _ in unused}) == ([], {"skipped"})


def test_rmis_tag_status_7(case):
    assert rates(case) == control()
    (caution,), unused = reviewed(case)
    assert unused == {("recoveries", "left out", "Tag status is 7 (unresolved discrepancy)."): (6,)}
    assert (caution.code, caution.rows) == ("records-left-out", (6,))


def test_rmis_sample_type_5(case):
    assert rates(case) == control()
    cautions, unused = reviewed(case)
    assert (cautions, list(unused.values())) == ([], [tuple(range(6, 16))])


def test_rmis_fishery_codes_left_out(case):
    assert data_tables.recoveries(stock(case)).frame.loc["used-ocean-fisheries", "fish"] == 40
    printed = reddbook("build", case, "--format", "html", cwd=case.parent).stdout
    book = case.parent / "_build" / "report"
    (impact,) = (row for row in rows(book / "results.csv") if row["quantity"] == "hatchery-impact-age-3")
    assert float(impact["estimate"]) == pytest.approx(CONTROL["impact"], rel=0.1)
    # The case has a size limit for troll, and none for sport.
    assert "records-changed" in impact["caution"]
    assert "18 of the 40 tagged fish in the catch, or 45%" in printed
    assert "18 of the 40 tagged fish in the catch, or 45%" in html_text(book)
    with (case.parent / "limits.csv").open("a", encoding="utf-8") as limits:
        limits.write("2013,40,North,6,0\n")
    assert reviewed(case) == ([], {})


def test_rmis_current_heading(case):
    assert rates(case) == control()
    assert reviewed(case) == ([], {})


def test_rmis_length_code(case):
    assert stock(case).tags.catch["total_length"].item() == pytest.approx(70)


def test_a_species_may_be_named_where_rmis_numbers_it(tmp_path):
    params = (
        shutil.copytree(shared("cases", "files", "rmis-two-runs-pooled"), tmp_path / "case") / "report.yml"
    )
    change(params, releases={"only": {"Species": "Chinook", "run": 3}})
    assert rates(params) == control()


def test_hatchery_fish_alone_are_not_called_both_origins(tmp_path):
    tables = simulated().tables | dict.fromkeys(
        ["scales", "river_escapement", "hatchery_escapement", "sex_ratios"]
    )
    analysis = cohort.estimate(cohort.load_stock(write_chapter(tmp_path, tables, draws=100)))
    names = {name for name, _, _ in complete_estimates(analysis)}
    assert "hatchery-potential-escapement" in names and not any(name.startswith("both") for name in names)
