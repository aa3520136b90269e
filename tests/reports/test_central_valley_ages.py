"""The Central Valley book, against the numbers that its original prints."""

import pytest

from support import html_text, key_misses, originals_in_order, pages, reddbook, rows, values


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ages")
    reddbook("build", "central-valley-ages", "--format", "html", "--jobs", 1, cwd=folder)
    return folder / "_build" / "central-valley-ages"


def test_every_number_of_the_key(book):
    assert key_misses(book, "central-valley-ages") == (536, [])


def test_the_appendix_explains_each_difference(book):
    assert len(rows(book / "tables" / "reproduction-differences.csv")) == 50
    assert values(book)["reproduction-tally", "all", "not-recomputed"] == "22"
    assert "Not explained" not in html_text(book)
    assert "neither tabulates nor quotes" not in html_text(book)


def test_the_originals_keep_their_order_and_letters(book):
    assert originals_in_order(book, "Table") == ["I", "II", *(f"4{letter}" for letter in "abcdefghijklmno")]
    assert originals_in_order(book, "Figure") == ["1"]
    articles = pages(book)
    for letter in "bcdefghij":
        assert f"Regenerates Appendix {letter.upper()} " in articles[f"appendix-{letter}.html"].text_content()


def test_each_population_has_a_job_and_limits(book):
    assert len(list((book / "notebooks").glob("ages-collection-*.ipynb"))) == 16
    results = [row for row in rows(book / "results.csv") if row["quantity"].endswith("-escapement")]
    assert len(results) == 64
    assert all(float(row["lower"]) - 1 <= float(row["estimate"]) <= float(row["upper"]) for row in results)


def test_the_spring_fish_of_age_5_carry_a_warning(book):
    text = html_text(book)
    assert "166 fish of age 5 rests on 1 validation scale" in text
    assert "against 23 in fact: the matrix may not suit this collection" in text
    assert float(values(book)["ages-limits-other-stocks", "feather-hatchery-spring", "age-5-lower"]) == 0
