"""The shared cases about files, each under its own name. Those of an agency's format are with its reader."""

import shutil

import pytest

from cautions.sound import outcome
from cautions.test_cases import problem, season, total, under_file
from reddbook.kinds import open_chapter
from support import edit, reddbook, shared


@pytest.fixture
def case(request, tmp_path):
    name = request.node.name.removeprefix("test_").replace("_", "-")
    folder = shutil.copytree(shared("cases", "files", name), tmp_path / "case", copy_function=shutil.copyfile)
    return folder / "report.yml"


def notes(params):
    return reddbook("check", params).stdout


def test_filled_down_times(case):
    assert total(case) == 96


def test_heading_twice(case):
    assert open_chapter(case).table("encounters")["date"].dt.day.tolist() == [7, 14]
    under_file(case, "encounters", columns=None)
    assert open_chapter(case).table("encounters")["date"].dt.day.tolist() == [7, 14]


def test_hour_ending_24(case):
    assert total(case) == 96
    assert set(open_chapter(case).table("counts")["time"].dt.hour) == set(range(24))
    under_file(case, "counts", hour_ending=False)
    assert "hour_ending: true" in problem(case)
    under_file(case, "counts", hour_ending=True)
    assert total(case) == 96


def test_join_row_without_header(case):
    assert "Rows left out by 'skip: Survey ID': 1." in notes(case)
    assert open_chapter(case).table("encounters")["action"].tolist() == ["tag", "chop", "recapture"]
    assert "records-left-out" not in {caution.code for caution in outcome(case, with_numbers=False).cautions}
    edit(case, "skip: {Survey ID: 9}", "")
    found = outcome(case, with_numbers=False)
    (caution,) = (each for each in found.cautions if each.code == "records-left-out")
    assert caution.rows == (5,) and "skip: {Survey ID: 9}" in caution.remedy
    assert (found.ledger[0].rows("left out"), found.ledger[0].fish("left out")) == (1, 1)


def test_merged_reach_cells(case):
    assert season(case).survey.carcasses.groupby("reach")["count"].sum().to_dict() == {
        "Mill Pool": 29,
        "Upper Bend": 17,
    }


def test_one_code_twenty_errors(case):
    first, second = map(str, outcome(case).problems)
    assert "'K'" in first and "23 rows" in first and "'X'" in second and "2 rows" in second
    under_file(case, "encounters", codes={"spawned": {"K": "spawned", "X": None}})
    assert (open_chapter(case).table("encounters")["spawned"] == "spawned").sum() == 23


def test_optional_column_absent_one_year(case):
    assert (
        "survey-2030.csv: Has no column 'Rel/Chop'. It is read with no 'fate', which is optional."
        in notes(case)
    )
    under_file(case, "encounters", columns={"tag": "Tag App", "fate": "Recap or chop"})
    assert "Has no column 'Recap or chop'" in problem(case) and "Did you mean 'Recap'" not in problem(case)


def test_percent_heading_refused(case):
    assert not outcome(case, with_numbers=False).problems
    assert set(open_chapter(case).table("harvest_rates")["harvest_fraction"]) == {0.4}


def test_two_row_header(case):
    assert total(case) == 540


def test_undated_row_of_other_species(case):
    assert total(case) == 5
    assert "neither a date nor any of the fish" in notes(case)


def test_year_month_day_columns(case):
    assert total(case) == 597


def test_years_as_columns(case):
    assert sorted(map(round, outcome(case).numbers.values())) == [597, 1194]
    case.write_text(
        "{format: 2, title: T, chapters: [{kind: weir, data: {counts: {file: counts.csv, stack: {headings: year, cells: count}}}}]}",
        encoding="utf-8",
    )
    assert sorted(map(round, outcome(case).numbers.values())) == [597, 1194]
