import shutil

import pytest

from reddbook.kinds.weir.template import template
from support import ROOT, edit, html_text, key_misses, originals_in_order, reddbook, rows, values


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    out = tmp_path_factory.mktemp("stanislaus")
    reddbook("build", "stanislaus", "--out", out, "--format", "html")
    return out / "stanislaus"


def test_every_number_of_the_key(book):
    assert key_misses(book, "stanislaus") == (163, [])


def test_the_originals_exhibits_in_its_order(book):
    assert originals_in_order(book, "Table") == ["1", "2", "3", "4", "6", "7", "8", "9", "10", "11"]
    assert originals_in_order(book, "Figure") == ["2", "3", "16", "19"]


def test_the_appendix_accounts_for_the_rest(book):
    text = html_text(book)
    assert int(values(book)["reproduction-tally", "all", "differ"]) == 7
    assert "neither tabulates nor quotes" not in text
    for absent in (
        "Table 5 and Figure 5",
        "Figures 4, 10, 12, 13 and 14",
        "Figures 6, 7, 8, 9 and 11",
        "Figures 20 and 21",
    ):
        assert f"{absent}: they need raw data" in text


def test_the_kinds_compose(book):
    results = {(row["quantity"], row["year"]): row["estimate"] for row in rows(book / "results.csv")}
    assert round(float(results["passage", "2005"])) == 4258
    assert float(results["escapement", "2005"]) == pytest.approx(341 * 712 / 142 - 1)
    assert values(book)["weir-text", "two-part", "chapman"] == results["escapement", "2005"]


def test_counts_and_gauges_bring_the_exhibits_that_need_raw_data(tmp_path):
    for folder in ("data", "book"):
        shutil.copytree(ROOT / folder / "stanislaus", tmp_path / folder / "stanislaus")
    params = shutil.copy(ROOT / "params" / "stanislaus.yml", tmp_path / "stanislaus.yml")
    template(tmp_path / "data" / "stanislaus")
    simulated = "".join(f"      {name}: simulated-{name}.csv\n" for name in ("counts", "outages", "gauges"))
    edit(params, "      trap_checks:\n", f"{simulated}      trap_checks:\n")
    weeks = "{file: carcass_weeks_2005.csv, columns: {estimate_fish: schaefer_fish}}"
    edit(params, weeks, f"[{weeks}, simulated-survey-weeks.csv]")
    edit(params, "# - weir.season", "- weir.season")
    edit(params, "format: 2", "format: 2\nsimulated: true")
    reddbook("build", params, "--out", tmp_path / "out", "--format", "html", "--year", "2022")
    book = tmp_path / "out" / "stanislaus"
    assert "5" in originals_in_order(book, "Table")
    expected = [
        "cumulative",
        "flow-simulated-bridge",
        "temperature-simulated-bridge",
        "daily-2022",
        "weekly-2022",
    ]
    expected += ["response-6-hours-2022", "response-96-hours-2022"]
    assert {f"weir-{name}" for name in expected} <= {path.stem for path in (book / "figures").glob("*.svg")}
