"""Real files, untouched. The figures are those that the folders' sources give, or that a params file of our own gives."""

import pytest

from drafting.drafts import answer, needed, totals
from reddbook.drafting.project import draft_project
from reddbook.drafting.stocks import Wishes
from reddbook.kinds import carcass, open_chapter
from support import ROOT, shared


@pytest.fixture
def drafted(tmp_path):
    return lambda folder, kind, **wishes: draft_project(
        tmp_path / "p", kind, [shared("data", "field", folder)], Wishes(**wishes)
    )


def counted(params, year):
    rows = open_chapter(params).table("counts")
    return rows[rows["year"] == year].groupby("species")["fish"].sum().to_dict()


@pytest.mark.parametrize(
    ("folder", "estimate"),
    [
        ("feather-2012-carcass", 71_408),
        ("feather-2016-carcass", 38_428),
        ("american-2021-escapemr", 11_102),
        ("feather-2021-escapemr", 9_591),
        ("sacramento-winter-2021-escapemr", 6_049),
    ],
)
def test_a_carcass_survey_needs_no_edit(drafted, folder, estimate):
    found = drafted(folder, "carcass")
    assert not needed(found) and totals(found.params) == [estimate]


def test_salmon_river_takes_one_round(drafted):
    found = drafted("salmon-river-carcass", "carcass")
    answer(found.params, "tag", "chop", "recapture", "unretrieved", "")
    by_hand = open_chapter(ROOT / "tests/params/salmon-river.yml", data_dir=shared("data"))
    for year in (2012, 2014, 2018, 2022):
        ours, theirs = (
            carcass.load_season(each, each.river, each.run, year).survey
            for each in (open_chapter(found.params), by_hand)
        )
        assert ours.carcasses["count"].sum() == theirs.carcasses["count"].sum()


def test_kogrukluk_needs_no_edit(drafted):
    assert counted(drafted("kogrukluk-counts", "weir").params, 2016) == {"Chinook": 7028}


def test_willamette_coho_need_no_edit(drafted):
    assert counted(drafted("willamette-ladder", "weir", species="coho").params, 2005)["Coho"] == 1322


def test_scott_video_needs_no_edit(drafted):
    assert totals(drafted("scott-video", "weir", species="Chinook").params) == [393, 8118]


def test_yuba_needs_no_edit_and_its_estimates_are_not_taken_for_counts(drafted):
    found = drafted("yuba-vaki", "weir")
    assert any("yuba_corrected" in label for label in found.unread)
    rows = open_chapter(found.params).table("counts")
    assert rows.loc[rows["time"].between("2006-03-01", "2007-02-28"), "fish"].sum() == 4313
    assert "season_start: March 1" in found.params.read_text(encoding="utf-8")
