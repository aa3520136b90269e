"""Other programs' files, read untouched through the params files in tests/params/."""

import pandas as pd
import pytest

from reddbook.kinds import open_chapter, weir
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
