"""Each of the shared cases, under its own name. Species are in tests/build/test_species.py."""

import shutil

import pytest
import yaml

from cautions.sound import outcome
from reddbook.kinds import carcass, open_chapter
from support import edit, html_text, pages, reddbook, rows, shared


@pytest.fixture
def case(request, tmp_path):
    name = request.node.name.removeprefix("test_").replace("_", "-")
    return shutil.copytree(shared("cases", "cautions", name), tmp_path / "case") / "report.yml"


def problem(params):
    (first, *_) = outcome(params).problems
    return str(first)


def total(params):
    (number,) = outcome(params).numbers.values()
    return round(number)


def season(params):
    chapter = open_chapter(params)
    ((stock, (year,)),) = chapter.kind.seasons(chapter, None, None).items()
    return carcass.load_season(chapter, *stock.place, year)


def under_file(params, name, **options):
    content = yaml.safe_load(params.read_text(encoding="utf-8"))
    data = content["chapters"][0]["data"]
    source = {"file": data[name]} if isinstance(data[name], str) else data[name]
    data[name] = {key: value for key, value in (source | options).items() if value is not None}
    params.write_text(yaml.safe_dump(content), encoding="utf-8")


def built(params):
    done = reddbook("build", params, "--format", "html", cwd=params.parent)
    return params.parent / "_build" / "report", done.stdout


def test_adults_and_jacks_columns(case):
    assert "combine: {count: [Chin, JChin]}" in problem(case)
    under_file(case, "counts", columns=None, combine={"count": ["Chin", "JChin"]})
    assert total(case) == 552


def test_blank_means_zero(case):
    assert 'codes: {count: {"": 0}}' in problem(case)
    under_file(case, "counts", codes={"count": {"": 0}})
    assert total(case) == 498


def test_codes_plus_minus(case):
    clipped = season(case).survey.carcasses["clipped"].value_counts()
    assert (clipped["yes"], clipped["no"]) == (23, 23)


def test_copied_file_counted_twice(case):
    assert "chops-2024 (1).csv: Holds the same records as chops-2024.csv" in problem(case)
    (case.parent / "chops-2024 (1).csv").unlink()
    assert total(case) == 245


def test_forecast_brood_table(case):
    assert "columns: {brood_year: Brood Year}" in problem(case)
    for name in ("first.yml", "right.yml"):
        assert outcome(case.with_name(name)).numbers == pytest.approx({2017: 8284}, abs=0.5)


def test_hash_in_title(case):
    book, _ = built(case)
    assert "Weir #2 annual report" in html_text(book)
    assert "Report #14" in html_text(book)


def test_hatchery_share_over_100(case):
    book, printed = built(case)
    (hatchery,) = (row for row in rows(book / "results.csv") if row["quantity"] == "hatchery-escapement")
    assert float(hatchery["estimate"]) <= 204
    assert "impossible-result" in hatchery["caution"].split(";")
    summary = pages(book)["summary.html"].text_content()
    assert "hatchery-origin share at 100.0%; caution: " in summary
    assert "They give 132%" in summary
    assert "They give 132%" in printed


def test_missing_blanks_every_column(case):
    sexes = season(case).survey.carcasses["sex"].value_counts()
    assert (sexes["male"], sexes["female"]) == (66, 73)
    (sheet,) = outcome(case).ledger
    assert [len(change.rows) for change in sheet.changes if "'FL'" in change.rule.text] == [1]
    under_file(case, "encounters", missing={"FL": "M"})
    assert season(case).survey.carcasses["sex"].value_counts().equals(sexes)


def test_redd_column_not_found(case):
    assert season(case).rows("reach_counts")["redd_count"].sum() == 20


def test_small_females_dropped_from_spawners(case):
    found = carcass.Composition(carcass.estimate(season(case))).estimates
    assert round(found["spawned-females"].estimate.value) == 108
    assert round(found["eggs"].estimate.value / 1e6, 2) == 0.54


def test_tag_colour_and_number(case):
    assert "combine: {tag:" in problem(case)
    headings = (case.parent / "survey.csv").read_text(encoding="utf-8").splitlines()[0].split(",")
    parts = [heading for heading in headings if "Tag" in heading or "Colo" in heading]
    under_file(case, "encounters", columns=None, combine={"tag": parts})
    assert (total(case), season(case).tagged, season(case).recovered) == (204, 91, 41)


def test_two_surveys_a_week(case):
    assert (len(season(case).weeks), total(case)) == (10, 195)
    edit(case, "format: 1", "format: 2")
    edit(case, "period_days: 3.5", "level: 0.95")
    assert (len(season(case).weeks), total(case)) == (10, 195)


def test_unsaved_formulas(case):
    assert "Open the workbook" in problem(case)


def test_upper_case_extension(case):
    assert "550" in reddbook("estimate", "weir", case).stdout
    assert max(year for _, year in outcome(case).numbers) == 2024


def test_week_numbers_cross_new_year(case):
    assert (total(case), season(case).recovered) == (204, 41)


def test_year_first_two_digits(case):
    assert "could be read two ways" in problem(case)
    under_file(case, "counts", date_order="year-first")
    assert outcome(case).numbers == {("Alder Creek", 2024): 550}


def test_year_typo_fish(case):
    (line,) = (
        line for line in reddbook("estimate", "weir", case).stdout.splitlines() if "stray-date" in line
    )
    assert line.startswith("Caution:")
    assert "video.csv, row 7" in line


def test_zero_means_no_tag(case):
    assert (total(case), season(case).captured) == (204, 139)
