"""The winter-run report, from the author's files."""

import hashlib

import pytest

from reddbook.kinds import open_report
from support import html_text, key_misses, originals_in_order, reddbook, rows, shared, values


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    out = tmp_path_factory.mktemp("winter-run")
    reddbook(
        "build",
        "winter-run",
        "--format",
        "html",
        "--data-dir",
        shared("data", "winter-run").parent,
        "--out",
        out,
    )
    return out / "winter-run"


def test_the_tables_and_figures_agree_with_the_key(book):
    checked, misses = key_misses(
        book, "winter-run", lambda row: row["status"] == "reproduces" and row["table"] != "text"
    )
    assert checked == 371
    assert all(found is not None for _, _, found in misses)
    assert len(misses) <= 0.05 * checked, misses


def test_the_text_and_the_errata_agree_with_the_key(book):
    checked, misses = key_misses(
        book, "winter-run", lambda row: row["status"] == "differs" or row["table"] == "text"
    )
    assert checked == 45
    assert misses == []


def test_the_book_keeps_the_order_and_explains_each_difference(book):
    assert originals_in_order(book, "Table") == ["II-1", "II-2", "II-3", "B-1", "B-2"]
    assert originals_in_order(book, "Figure") == ["II-1", "II-2", "II-3", "II-4", "B-1"]
    assert "Not explained" not in html_text(book)


def test_patches_slips_and_strays_are_shown(book):
    text, found = html_text(book), values(book)
    assert "set to 163 (2017), 149 (2018)" in text
    assert "The natural-origin broods of 2002 and 2015 are incomplete" in text
    assert len(rows(book / "tables" / "cohort-departures.csv")) == 12
    shares = [
        float(found["cohort-departures", "age-table-pools-sexes", side]) for side in ("with", "without")
    ]
    assert shares == pytest.approx([0.15, 0.21], abs=0.01)
    assert found["cohort-unmatched", "2019", "tags"] == "66"


@pytest.mark.parametrize("name, unhashed", [("winter-run", 0), ("sacramento-fall", 3)])
def test_the_hashes_are_those_of_the_published_files(name, unhashed):
    files = open_report(name).params.datasets[name].files
    assert sum(file.sha256 is None for file in files.values()) == unhashed
    for path, file in files.items():
        assert (
            file.sha256 is None
            or file.sha256 == hashlib.sha256(shared("data", name, path).read_bytes()).hexdigest()
        )


def test_without_its_data_the_report_names_the_command(tmp_path):
    assert "reddbook fetch winter-run" in reddbook("build", "winter-run", "--out", tmp_path, expect=2).stderr
