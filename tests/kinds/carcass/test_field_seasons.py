"""Whole reports from crews' own files, read as they are."""

import re

import pandas as pd
import pytest

from reddbook.kinds import carcass, open_chapter
from reddbook.project.checks import chapter_problems
from support import ROOT, captions, html_text, pages, reddbook, rows, shared, values

PARAMS = ROOT / "tests" / "params"
BOOKS = ("american-2021", "feather-2016", "salmon-river")


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("books")
    files = [PARAMS / f"{name}.yml" for name in BOOKS]
    reddbook("build", *files, "--data-dir", shared("data"), "--out", folder, "--format", "html")
    return folder


def results(book, quantity="escapement", method="cjs"):
    found = rows(book / "results.csv")
    return {int(row["year"]): row for row in found if (row["quantity"], row["method"]) == (quantity, method)}


def history(name):
    chapter = open_chapter(PARAMS / f"{name}.yml", data_dir=shared("data"))
    assert chapter_problems(chapter) == []
    return carcass.load_history(chapter, None, None)


@pytest.mark.parametrize(
    ("name", "year", "computed"), [("american-2021", 2021, 11102.4), ("feather-2016", 2016, 38428.1)]
)
def test_the_reported_escapement(out, name, year, computed):
    row = results(out / name)[year]
    assert float(row["estimate"]) == pytest.approx(computed, abs=0.05)
    assert float(row["lower"]) < computed < float(row["upper"])
    table = rows(out / name / "tables" / f"carcass-estimates-{year}.csv")
    assert len(table) == len(carcass.METHODS)
    assert all(all(list(each.values())[:4]) for each in table), "every estimator has an interval"


@pytest.mark.parametrize("name", BOOKS)
def test_no_page_prints_a_missing_value(out, name):
    assert not re.search(r"\b(nan|None|NaT|inf)\b|<NA>|could not be computed", html_text(out / name))


def test_the_feather_river_chapters(out):
    book = out / "feather-2016"
    found = values(book)
    folder = shared("data", "field", "feather-2016-carcass")
    raw = pd.read_csv(folder / "CWT.csv").merge(pd.read_csv(folder / "CWT Header.csv"), on="CWT Header ID")
    new = raw[(raw["Week #"] > 0) & (raw["Tag ID#"].isna() | (raw["Tag, Recapture or Chop"] == "T"))]
    females = new.loc[new["Sex"] == "F", "Spawning Condition"].value_counts()
    assert float(found["carcass-spawning", "2016", "mortality"]) == females["U"] / (
        females["U"] + females["S"]
    )
    assert float(found["carcass-spawner-shares", "reach-Lower Auditorium", "redds-2016"]) == pytest.approx(
        701 / 1570
    )
    assert found["carcass-rules", "tagged-but-with-no-tag-number", "rows"] == "10"
    assert ("carcass-cjs-models-2016", "model-1-c-flow", "qaicc") in found
    assert not any("for each redd" in caption for _, caption in captions(book)), (
        "redds cover a few riffles only"
    )


def test_salmon_river_has_no_estimate_for_2016_and_says_why(out):
    book = out / "salmon-river"
    assert [year for year, row in results(book).items() if not row["estimate"]] == [2016]
    assert "No estimate is possible for 2016: no tagged carcass was recovered." in html_text(book)
    assert "For 2014, 2016 and 2018 no cut-off was given or found" in html_text(book)
    assert "fit the model poorly" in html_text(book)
    # SOURCE.md's rough check counts unknown tags as recoveries, so it agrees exactly only in a clean season.
    pooled = results(book, "escapement-surveyed-reaches", "chapman")
    assert round(float(pooled[2022]["estimate"])) == 658
    listed = [row for row in rows(book / "tables" / "checks-files.csv") if "never put out" in row["Notice"]]
    assert listed and all(row["Rows"] for row in listed)


def test_an_annual_report_leads_with_its_own_season(out):
    options = ["--data-dir", shared("data"), "--out", out / "annual", "--format", "html", "--year", "2014"]
    reddbook("build", PARAMS / "salmon-river.yml", *options)
    book = out / "annual" / "salmon-river"
    titles = [
        article.find(".//h1").text_content().rstrip("#")
        for article in pages(book).values()
        if article.find(".//h1") is not None
    ]
    assert titles.index("Methods") < titles.index("Salmon River fall run, 2014") < titles.index("Results")
    assert results(book)[2014] == results(out / "salmon-river")[2014]
    assert "estimated for 2012" in html_text(book)
    assert {row["Year"] for row in rows(book / "tables" / "carcass-escapement.csv")} == {"2012", "2014"}


def test_the_layout_with_no_action_column():
    found = history("feather-2012")
    assert found.latest.reported.value == pytest.approx(71421.6, rel=0.001)
    assert found.latest.season.tagged == 4927


def test_a_download_with_no_recoveries_describes_the_fish():
    found = history("american-lengths")
    assert list(found.totals.index) == list(range(2011, 2022))
    assert found.totals["estimate"].dropna().round().to_dict() == {2021: 11102}
    # Two chopped carcasses carry a tag that was never put out, and are left out as recoveries.
    assert 0 <= 4795 + 939 + 1341 - found.spawning["females"].sum() <= 2
    assert list(found.sexes.index) == [2021], "the download holds females only"
