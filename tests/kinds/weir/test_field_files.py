"""Other programs' files, read untouched through the params files in tests/params/."""

import json

import pandas as pd
import pytest

from kinds.weir.stations import passage
from reddbook.drafting.project import draft_project
from reddbook.drafting.stocks import Wishes
from reddbook.kinds import open_chapter, weir
from reddbook.kinds.weir.classes import classes
from reddbook.kinds.weir.outage_notes import outage_notes
from reddbook.project.checks import chapter_problems
from support import ROOT, pages, reddbook, rows, shared, values

PARAMS = ROOT / "tests" / "params"
YUBA_COUNTS = {2004: 5177, 2005: 10938, 2006: 4313, 2007: 1327, 2008: 2426, 2016: 1888}


@pytest.fixture(scope="module")
def yuba(tmp_path_factory):
    out = tmp_path_factory.mktemp("yuba")
    data = shared("data")
    reddbook("build", PARAMS / "yuba-vaki.yml", "--data-dir", data, "--out", out, "--format", "html")
    return out / "yuba-vaki"


def test_yuba_is_a_batch_by_year_with_flow(yuba):
    results = rows(yuba / "results.csv")
    assert {
        int(row["year"]): float(row["estimate"]) for row in results if row["quantity"] == "net-count"
    } == YUBA_COUNTS
    flow = pd.read_csv(shared("data", "field", "yuba-vaki", "yuba_flow_daily.csv"), index_col="date")[
        "flow_cfs"
    ]
    found = values(yuba)
    assert float(found["weir-flow-marysville", "2005-12-31", "value"]) == flow["2005-12-31"]
    assert all((yuba / "tables" / f"weir-associations-{year}.csv").exists() for year in range(2004, 2009))


def test_the_whole_difference_from_the_published_totals_is_in_the_gaps(yuba):
    found = {
        key: float(value) for key, value in values(yuba).items() if key[0] in ("weir-published", "weir-added")
    }
    for year, published in {"2004": 5334, "2005": 11090, "2006": 4630, "2007": 1360, "2008": 2502}.items():
        assert found["weir-published", year, "published"] == published
        added = {
            who: sum(found["weir-added", year, f"{gap}-{who}"] for gap in ("long", "short", "part"))
            for who in ("ours", "theirs")
        }
        assert added["ours"] - added["theirs"] == pytest.approx(
            found["weir-published", year, "ours"] - published
        )


def test_2016_is_marked_in_the_summary_on_its_page_and_in_the_results(yuba):
    share = float(values(yuba)["weir-passage", "2016", "filled-share"])
    for page in ("summary.html", "yuba-river-2016.html"):
        boxes = " ".join(
            " ".join(box.text_content().split()) for box in pages(yuba)[page].find_class("warning")
        )
        assert "The estimate is not reliable" in boxes
        assert (
            f"{share:.1%} of the total is imputed, and the North ladder was out from 2016-09-18 to 2016-12-18"
            in boxes
        )
    marked = {row["year"] for row in rows(yuba / "results.csv") if row["method"].endswith("unreliable")}
    assert marked == {"2004", "2006", "2016"}


def test_scott_video():
    chapter = open_chapter(PARAMS / "scott-video.yml", data_dir=shared("data"))
    assert chapter_problems(chapter) == []
    history = weir.load_history(chapter, "Scott River", "fall")
    assert {year: total.passage.value for year, total in history.totals.items()} == {2014: 8118, 2018: 393}
    notes = {note for each in history.passages.values() for note in outage_notes(each.season)["note"]}
    assert notes >= {"VIDEO OFF", "BOX FLOODED", "NO DATA FROM 1313-2400", "NO DATA FROM 0000-0800"}
    assert not notes & {"NO FISH", "NOT DETECTED", "MUSKRAT"}
    assert any("need to enter rest of data" in notice.message for notice in chapter.report.notices)


def drafted(folder, name, **wishes):
    return draft_project(folder / "station", "weir", [shared("data", "field", name)], Wishes(**wishes)).params


def test_the_salcha_towers_78_days_are_the_agencys(tmp_path):
    params, folder = drafted(tmp_path, "salcha-tower-counts"), shared("data", "field", "salcha-tower-counts")
    for species in ("Chinook", "Chum"):
        theirs = pd.read_csv(folder / f"ChenaSalcha_Salcha{species}_2025.csv", index_col=0, parse_dates=True)
        theirs = theirs.dropna(subset="vis_count_expanded")
        ours = passage(open_chapter(params, species=species), 2025).daily.loc[theirs.index]
        assert len(ours) == 39
        assert ours["fish"].tolist() == pytest.approx(theirs["vis_count_expanded"].tolist())
        assert ours["variance"].tolist() == pytest.approx(theirs["vis_var_expansion"].tolist())


def test_the_dungeness_sonar_is_expanded_by_what_was_reviewed(tmp_path):
    found = passage(open_chapter(drafted(tmp_path, "dungeness-sonar")), 2021)
    rows = pd.read_csv(shared("data", "field", "dungeness-sonar", "2021 sonar.csv"), parse_dates=["Date "])
    days = rows.assign(net=rows["Direction"].str.lower().map({"upstream": 1, "downstream": -1})).groupby(
        "Date "
    )
    halves, has_data = (
        days["Hour"].nunique(),
        ~days["Time"].agg(lambda own: own.isin(["No data", "Not reviewed"]).any()),
    )
    for count, factor in ((24, 2), (48, 1)):
        chosen = halves.index[(halves == count) & has_data]
        assert len(chosen) > 10
        assert found.daily.loc[chosen, "fish"].tolist() == pytest.approx(
            (factor * days["net"].sum()[chosen]).tolist()
        )
    assert found.season.missed["2021-05-07":"2021-05-09"].tolist() == [1, 1, 1]


def test_willamettes_coho_have_jacks_and_a_stoppage_that_other_years_judge(tmp_path):
    path = shared("data", "field", "willamette-ladder", "willamette_fish_passage.csv")
    stack = {"headings": "species", "cells": "count", "blank": "zero"}
    stack["columns"] = ["Chinook", "Jack Chinook", "Steelhead", "Coho", "Jack Coho"]
    chapter = {
        "kind": "weir",
        "data": {"counts": {"file": str(path), "stack": stack}},
        "settings": {"season_start": "March 1"},
    }
    (tmp_path / "falls.yml").write_text(
        json.dumps({"format": 2, "title": "Falls", "chapters": [chapter]}), encoding="utf-8"
    )
    coho = open_chapter(tmp_path / "falls.yml", species="coho")
    adults, jacks = classes(passage(coho, 2009))
    assert (adults.counted, jacks.counted > 0) == (25298, True)
    stopped = passage(coho, 2008)
    assert stopped.season.missed["2008-08-27":"2008-09-21"].min() == 1
    assert stopped.usual_share > 0.2
    assert passage(open_chapter(tmp_path / "falls.yml", species="Chinook"), 2008).usual_share < 0.2
