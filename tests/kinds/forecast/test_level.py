"""The level of limits, on the simulated project that `init` makes."""

import pytest

from reddbook.kinds import forecast, open_chapter
from reddbook.kinds.starter import new_project
from support import edit, html_text, pages, reddbook, rows


@pytest.fixture(scope="module")
def params(tmp_path_factory):
    path = new_project(tmp_path_factory.mktemp("project") / "creek", "forecast")
    edit(path, "simulations: 1000", "simulations: 100")
    edit(path, "# level: 0.95", "level: 0.8")
    return path


@pytest.fixture(scope="module")
def book(params, tmp_path_factory):
    out = tmp_path_factory.mktemp("out")
    reddbook("build", params, "--format", "html", "--jobs", "1", "--out", out)
    return out / "creek"


def test_a_lower_level_narrows_the_limits_and_leaves_the_estimates(book, tmp_path):
    usual = new_project(tmp_path / "creek", "forecast")
    edit(usual, "simulations: 1000", "simulations: 100")
    chapter = open_chapter(usual)
    outlook = forecast.load_outlook(chapter, "Simulated Creek", "fall")
    results = [*outlook.results(), *forecast.load_study(chapter).results()]
    narrowed = set()
    for row, (quantity, method, wide) in zip(rows(book / "results.csv"), results, strict=True):
        assert (row["quantity"], row["method"], float(row["estimate"])) == (quantity, method, wide.value)
        if row["lower"]:
            lower, upper = float(row["lower"]), float(row["upper"])
            assert wide.lower <= lower <= upper <= wide.upper
            if wide.lower < lower and upper < wide.upper:
                narrowed.add(method)
    assert narrowed == {"aggregate-forecast", "age-specific-forecast", "simulation-median"}


def test_every_label_follows_the_level(book):
    charts = [chart for page in pages(book).values() for chart in page.find_class("chart")]
    text = " ".join([html_text(book), *(chart.get("aria-label") for chart in charts)])
    labels = [
        "{} prediction limits",
        "its {} limits",
        "({} of simulations",
        "bars hold {}",
        "range that holds {}",
    ]
    assert [label for label in labels if label.format("80%") not in text] == []
    assert [label for label in labels if label.format("95%") in text] == []
    headings = list(rows(book / "tables" / "forecast-information.csv")[0])
    assert headings[3:5] == ["Escapement (fish): 10%", "Escapement (fish): 90%"]


@pytest.mark.parametrize(("format", "tails"), [(1, [0.025, 0.975]), (2, [0.1, 0.9])])
def test_in_format_1_the_level_leaves_the_ranges_of_the_simulations_alone(tmp_path, format, tails):
    params = new_project(tmp_path / "creek", "forecast")
    edit(params, "simulations: 1000", "simulations: 100")
    edit(params, "# level: 0.95", "level: 0.8")
    edit(params, "format: 2", f"format: {format}")
    study = forecast.load_study(open_chapter(params))
    limits = study.summary.loc["baseline", ["evsi_lower", "evsi_upper"]]
    assert list(limits) == list(study.evaluations["Baseline"].overall["evsi"].quantile(tails))
