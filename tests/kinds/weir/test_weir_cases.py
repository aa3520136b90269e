"""Each of the shared cases of counting stations, under its own name."""

import shutil

import pytest
import yaml

from kinds.weir.stations import cautions, passage
from reddbook.kinds import open_chapter
from reddbook.kinds.weir.classes import classes
from reddbook.project.checks import chapter_problems
from support import html_text, reddbook, rows, shared, values


@pytest.fixture
def case(request, tmp_path):
    name = request.node.name.removeprefix("test_").replace("_", "-")
    return shutil.copytree(shared("cases", "weir", name), tmp_path / "case") / "report.yml"


def changed(params, format=1, **chapter):
    content = yaml.safe_load(params.read_text(encoding="utf-8"))
    content["chapters"][0] |= chapter
    params.write_text(yaml.safe_dump(content | {"format": format}), encoding="utf-8")
    return params


def found(params):
    chapter = open_chapter(params)
    assert chapter_problems(chapter) == []
    return passage(chapter, 2024)


def doubts(params):
    return cautions(open_chapter(params), 2024)


def built(params):
    reddbook("build", params, "--format", "html", "--jobs", "1", cwd=params.parent)
    book = params.parent / "_build" / "report"
    return book, next(row for row in rows(book / "results.csv") if row["quantity"] == "passage")


def test_adults_and_jacks_rows(case):
    assert found(case).total.passage.value == 552
    assert {each.name: each.counted for each in classes(found(case))} == {"adults": 462, "jacks": 90}


def test_estimate_runs_unlabelled(case):
    printed = " ".join(reddbook("estimate", "weir", case).stdout.split())
    assert "Alder Creek spring run, 1 Sep 2024 to 4 Sep 2024 Net count 4 " in printed
    assert "Alder Creek fall run, 1 Sep 2024 to 4 Sep 2024 Net count 8 " in printed


def test_fish_blank_count_is_one(case):
    assert found(case).total.passage.value == 6


def test_fish_rows_up_down_columns(case):
    (problem,) = chapter_problems(open_chapter(case))
    assert "give the file as 'fish'" in problem.remedy
    changed(case, data={"fish": {"file": "video.csv", "columns": {"time": "Time_Block"}}})
    assert found(case).total.passage.value == 6


def test_hidden_peak_not_flagged(case):
    for format in (1, 2):
        season = found(changed(case, format))
        assert season.is_unreliable
        assert season.total.passage.lower < 834 < season.total.passage.upper
        assert "in other seasons 75% of the run passed" in doubts(case)["much-imputed"].detail


def test_no_data_rows_are_zero(case):
    assert found(case).total.passage.value == pytest.approx(44)
    assert found(
        changed(case, 2, data={"fish": "sonar.csv"}, settings={})
    ).total.passage.value == pytest.approx(44)


def test_other_species_hides_gap(case):
    fish = found(case).total.passage
    assert [round(each) for each in (fish.value, fish.lower, fish.upper)] == [552, 461, 755]
    assert "much-imputed" in doubts(case)


def test_outage_false_alarm(case):
    assert found(case).total.passage.value == 2
    assert doubts(case) == {}


def test_sonar_half_hour_reviewed(case):
    unasked = found(case).total.passage
    assert unasked.lower < unasked.value == 96 < unasked.upper
    changed(case, data={"fish": {"file": "sonar.csv", "values": {"working": 0.5}}})
    assert found(case).total.passage == unasked
    assert "much-imputed" not in doubts(case)


def test_step_changes_midseason(case):
    total = found(case).total
    assert (total.passage.value, total.filled.value) == (736, 0)


def test_tail_outage_held_flat(case):
    for format in (1, 2):
        season = found(changed(case, format))
        assert (season.total.passage.value, season.is_minimum) == (549, True)
        assert "minimum" in doubts(case)["run-end-missed"].message


def test_tower_ten_minutes(case):
    assert "'part_periods: sampled'" in doubts(case)["much-imputed"].remedy
    book, result = built(changed(case, settings={"part_periods": "sampled"}))
    assert (round(float(result["estimate"])), result["method"], result["caution"]) == (
        1728,
        "count-expanded",
        "",
    )
    assert float(result["lower"]) < 1728 < float(result["upper"])
    days = [float(values(book)["weir-daily-counts-2024", f"2024-09-0{day}", "fish"]) for day in range(1, 6)]
    assert days == pytest.approx([0, 144, 1440, 144, 0], abs=0.01)
    assert "a planned sample of 17% of the time" in html_text(book)


def test_weir_pulled_at_peak(case):
    book, result = built(case)
    assert (result["estimate"], result["method"], result["caution"]) == (
        "334.0",
        "count-minimum-unreliable",
        "run-end-missed",
    )
    assert "Passage in 2024 was at least 334 fish" in html_text(book)
    assert not values(book).get(("weir-timing", "2024", "p95"))
