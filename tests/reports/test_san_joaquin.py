"""The San Joaquin book, against the numbers that its original printed."""

import re

import pytest

from reddbook.kinds import open_chapter, recruitment
from support import captions, html_text, key_misses, originals_in_order, reddbook, rows, values

RIVERS = ["Stanislaus River", "Tuolumne River", "Merced River"]


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("san-joaquin")
    reddbook("build", "san-joaquin", "--format", "html", cwd=folder)
    return folder / "_build" / "san-joaquin"


def test_every_number_of_the_key(book):
    checked, misses = key_misses(book, "san-joaquin", lambda row: "_vs_table_" not in row["column"])
    assert checked == 843
    assert misses == []


def test_the_tables_keep_their_numbers(book):
    assert originals_in_order(book, "Table") == [str(number) for number in range(1, 20)]
    assert all(f"Regenerates {number} of" in text for number, text in captions(book) if "Regenerates" in text)


def test_the_appendix_explains_each_difference(book):
    differences = rows(book / "tables" / "reproduction-differences.csv")
    assert len(differences) == int(values(book)["reproduction-tally", "all", "differ"]) == 15
    assert "Not explained" not in html_text(book)


def test_a_job_for_each_river_records_both_methods_and_sets_incomplete_cohorts_apart(book):
    assert len(list((book / "notebooks").glob("recruitment-river-*.ipynb"))) == 3
    results = rows(book / "results.csv")
    incomplete = [row for row in results if row["quantity"] == "recruitment-incomplete"]
    assert {(row["river"], row["year"], row["method"]) for row in incomplete} == {
        (river, year, method)
        for river in RIVERS
        for year in ("2004", "2005", "2006")
        for method in ("return-year", "backward-reconstruction")
    }


@pytest.mark.parametrize("river", RIVERS)
def test_the_published_expansion_is_lower_for_every_complete_cohort(river):
    result = recruitment.estimate(recruitment.load_series(open_chapter("san-joaquin"), river))
    backward = result.expansions["backward-reconstruction"]
    assert len(result.complete) > 20
    assert all(result.recruits[cohort].value < backward[cohort].value for cohort in result.complete)


def test_a_log_axis_is_labeled_within_the_range_of_its_data(book):
    svg = (book / "figures" / "recruitment-recruits-against-spawners-merced-river.svg").read_text(
        encoding="utf-8"
    )
    labels = set(re.findall(r">(\d[\d,]*00)<", svg))
    assert labels == {"100", "300", "1,000", "3,000", "10,000", "30,000"}
