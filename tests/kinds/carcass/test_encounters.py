"""Small simulated field files, worked by hand."""

import numpy as np
import pytest
import yaml

from reddbook.errors import InputError
from reddbook.kinds import carcass, open_chapter
from reddbook.kinds.carcass.template import SEASONS
from reddbook.project.checks import chapter_notes, chapter_problems

RECORDS = """date,action,tag,sex,fork_length_cm
2020-12-14,tag,001,F,75
2020-12-15,tag,2,M,632
2020-12-15,tag,,M,80
2020-12-16,recapture,3,,
2020-12-21,tag,3,F,70
2020-12-21,recapture,1,,
2020-12-22,chop,1,,
2020-12-22,tag,2,F,71
2020-12-22,recapture,99,,
2020-12-22,recapture,,,
2020-12-23,unretrieved,,,
2021-01-04,recapture,1,,
2021-01-04,recapture,2,,
2021-01-04,,,F,66
2021-01-11,,,,
"""


def chapter_of(folder, settings=None, **tables):
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    chapter = {
        "kind": "carcass",
        "data": {name: f"{name}.csv" for name in tables},
        "settings": settings or {},
    }
    content = {
        "format": 1,
        "title": "Simulated",
        "simulated": True,
        "river": "Test Creek",
        "chapters": [chapter],
    }
    (folder / "creek.yml").write_text(yaml.safe_dump(content), encoding="utf-8")
    chapter = open_chapter(folder / "creek.yml")
    if problems := chapter_problems(chapter):
        raise InputError(*problems)
    return chapter


def test_each_rule_and_its_rows(tmp_path):
    chapter = chapter_of(tmp_path, encounters=RECORDS, bulk_chops="date,count\n2020-12-24,10\n2021-01-05,4\n")
    season = carcass.load_season(chapter, None, None, 2020)
    assert {(notice.message.split(".")[0], notice.row) for notice in chapter_notes(chapter)} == {
        ("Impossible fork length", 3),
        ("Tagged, but with no tag number", 4),
        ("Recovery before the tag was put out", 5),
        ("Tag seen again within one period", 8),
        ("Tag number already in use", 9),
        ("Recovery of a tag that was never put out", 10),
        ("Recovery with no tag number", 11),
        ("Seen but not retrieved", 12),
        ("Sighting after a chop", 13),
        ("Described, but with no action or tag", 15),
        ("No carcass recorded", 16),
    }
    assert season.histories.codes[season.histories.tagged].tolist() == [
        [1, 2, 0, 0],
        [1, 0, 1, 0],
        [0, 1, 0, 0],
    ]
    assert season.weeks["captured"].to_dict() == {1: 3, 2: 12, 4: 5, 5: 0}
    assert season.histories.intervals.tolist() == [1, 2, 1]


@pytest.mark.parametrize(
    ("settings", "captured"),
    [({}, {1: 3}), ({"period_days": 3.5}, {1: 1, 2: 2}), ({"week_starts_on": "saturday"}, {1: 2, 2: 1})],
)
def test_periods_from_dates(tmp_path, settings, captured):
    chapter = chapter_of(
        tmp_path, settings, encounters="date,tag\n2021-10-05,1\n2021-10-08,2\n2021-10-09,3\n"
    )
    assert carcass.load_season(chapter, None, None, 2021).weeks["captured"].to_dict() == captured


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"encounters": "date,tag\n2021-02-26,1\n2021-03-02,2\n"}, "row 3.*season_starts_month"),
        (
            {"encounters": "year,date,tag\n2021,2021-10-05,1\n2021,2021-10-06,2\n2021,2012-10-06,3\n"},
            "row 4.*not in the season",
        ),
        ({"encounters": "year,date,tag\n2025,2021-10-05,1\n"}, "row 2.*not in the season of 2025"),
        (
            {"encounters": "date,tag\n2021-10-05,1\n2021-10-06,2\n2012-10-06,3\n" + "2021-10-07,\n" * 20},
            "row 4.*only record",
        ),
        ({"encounters": "period,tag\n1,1\n"}, "year is not known"),
        ({"encounters": "year,tag\n2021,1\n"}, "row 2, column 'date': Has no date"),
        ({"encounters": "date,tag,count\n2021-10-05,1,3\n"}, "3 carcasses under one tag"),
        ({"encounters": "date,disc,sex\n2021-10-05,1,F\n"}, "no tag numbers.*columns:"),
        ({"encounters": "date,tag,spawned\n2021-10-05,1,U\n"}, "'U' is not one of"),
        (
            {"encounters": RECORDS, "bulk_chops": "date,count\n2019-11-01,5\n"},
            "bulk_chops.csv, row 2.*no season 2019",
        ),
        ({"reaches": "reach,upstream_rkm,downstream_rkm\n1,2,1\n"}, "no survey records"),
    ],
)
def test_what_cannot_be_placed_stops_the_build(tmp_path, tables, message):
    with pytest.raises(InputError, match=message):
        chapter_of(tmp_path, **tables)


@pytest.fixture
def described(tmp_path):
    """100 carcasses that describe a run of 999, by Chapman's formula from weekly counts."""
    rows = [
        (10, "", "M", 50, "", "no", "left", "", 1),
        (30, "", "M", 85, "", "no", "right", "", 1),
        (39, "", "F", 75, "spawned", "no", "left", "", 1),
        (1, 5, "F", 75, "spawned", "yes", "right", 11, 1),
        (5, "", "F", 75, "partial", "yes", "left", 22, 2),
        (15, "", "F", 75, "unspawned", "no", "right", "", 2),
    ]
    header = "year,period,count,tag,sex,fork_length_cm,spawned,clipped,bank,cwt_code,reach\n"
    settings = {"jack_cutoff_cm": 60, "eggs_per_female": 4000, "hatchery_clip_proportion": 0.25}
    tables = {
        "encounters": header + "".join(f"2021,1,{','.join(map(str, row))}\n" for row in rows),
        "weekly_counts": "year,survey_week,captured_count,tagged_count\n2021,1,99,99\n2021,2,351,0\n",
        "recoveries": "year,tag_week,recovery_week,recovered_count\n2021,1,2,49\n",
        "tag_codes": "cwt_code,production_factor\n011,1\n022,4\n",
        "reaches": "reach,upstream_rkm,downstream_rkm\n01,10,8\n02,8,0\n",
        "reach_counts": "year,reach,redd_count,live_count\n2021,1,100,30\n2021,1,80,30\n2021,2,45,20\n",
        "basin_totals": "year,scale,adult_fish\n2021,Basin,9000\n",
    }
    return lambda **more: carcass.load_history(chapter_of(tmp_path, settings | more, **tables), None, None)


def test_the_composition_of_a_run(described):
    history = described()
    found = {key: part.estimate for key, part in history.compositions[2021].estimates.items()}
    females = 999 * 0.9 * 60 / 90
    assert {key: each.value for key, each in found.items()} == pytest.approx(
        {
            "jacks": 99.9,
            "adults": 899.1,
            "hatchery-escapement": 999 * 0.06 / 0.25,
            "hatchery-escapement-by-tag-code": 999 * (1 + 5 * 4) / 100,
            "spawned-females": females * 45 / 60,
            "eggs": 4000 * females * 42.5 / 60,
        }
    )
    total = history.latest.reported
    for key in ("jacks", "hatchery-escapement", "eggs"):
        assert found[key].lower / found[key].value < total.lower / total.value, "the sample's error adds"
        assert found[key].upper / found[key].value > total.upper / total.value
    assert history.spawning.at[2021, "mortality"] == 0.25
    assert history.basin_shares.at[2021, "Basin"] == pytest.approx(899.1 / 9000)
    assert history.wide("length_summaries", "group", "mean_fork_length_cm").loc[2021].to_dict() == {
        "adult-female": 75,
        "adult-male": 85,
        "jack": 50,
    }


def test_the_bank_expansion(described):
    assert described(bank_expansion_years=[2021]).hatchery.at[2021, "ad_clipped_count"] == pytest.approx(
        5 * 100 / 54
    )


def test_reaches(described):
    history = described()
    reaches, females = carcass.Reaches(history), history.females.at[2021, "spawned_females"]
    assert reaches.density(reaches.carcasses)[2021].to_dict() == {"01": 40, "02": 2.5}
    assert reaches.density(reaches.live_fish)[2021].to_dict() == {"01": 30, "02": 2.5}
    ratios = reaches.mean_ratios[["distance", "ratio"]].to_numpy()
    assert ratios == pytest.approx(np.array([[1, females * 0.8 / 180], [6, females * 0.2 / 45]]))
    assert history.redds.at[2021, "females_per_redd"] == pytest.approx(females / 225)


def test_a_column_that_was_not_recognized_is_named(tmp_path):
    chapter = chapter_of(tmp_path, encounters="date,tag,Number,Crew\n2021-10-05,1,1,\n2021-10-05,,12,\n")
    assert [notice.message for notice in chapter.report.notices] == ["Columns not used: Number."]


def test_blank_clips_in_a_season_that_records_only_clips(tmp_path):
    chapter = chapter_of(tmp_path, encounters="date,tag,clip\n2021-10-05,1,Y\n" + "2021-10-05,,\n" * 3)
    assert carcass.load_history(chapter, None, None).hatchery.at[2021, "clipped_share"] == 0.25


def test_the_escapement_hook_on_the_template():
    chapter = open_chapter("simulated-carcass")
    hook = chapter.kind.escapement
    for year, (truth, _) in SEASONS.items():
        sampled = hook(chapter, chapter.river, chapter.run, year)
        assert abs(sampled.value - truth) < 3 * sampled.estimate().standard_error
    np.testing.assert_array_equal(sampled.draws, hook(chapter, None, None, year).draws)
    assert hook(chapter, chapter.river, chapter.run, 1999) is None
    assert hook(chapter, "Another Creek", chapter.run, year) is None
