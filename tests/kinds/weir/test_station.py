"""Small simulated stations, through the library and the command line."""

from datetime import datetime, time

import numpy as np
import openpyxl
import pandas as pd
import pytest

from kinds.weir.stations import passage, series
from reddbook.errors import InputError
from reddbook.kinds import open_chapter, open_report, weir
from reddbook.kinds.weir import checks, conditions, surveys
from reddbook.kinds.weir.outage_notes import suggests_outage
from reddbook.kinds.weir.template import RUN_SIZES
from reddbook.project.checks import chapter_notes
from support import html_text, reddbook, rows, small_project

TRAP = "date,counter,trap\n2020-10-02,8,10\n2020-10-03,17,20\n2020-10-04,7,10\n"


def test_a_complete_count_is_the_total_and_has_no_limits(station):
    total = passage(
        station(counts="date,up,down\n2020-10-01,5,1\n2020-10-02,,3\n2020-10-03,9,\n2020-10-04,,\n")
    ).total
    assert (total.counted, total.passage.value) == (10, 10)
    assert np.isnan(total.passage.lower)


def test_an_outages_zero_is_not_a_count_however_the_outage_is_given(station):
    counts = [20] * 10 + [0, 0, 10] + [20] * 10
    by_share = station(counts=series(counts, working=[1] * 10 + [0, 0, 0.5] + [1] * 10))
    assert passage(by_share).total.passage.value == pytest.approx(460)
    by_hours = station(counts=series(counts, hours_working=[24] * 10 + [0, 0, 12] + [24] * 10))
    assert passage(by_hours).total.passage.value == pytest.approx(460)
    table = "start,end\n2020-10-11,2020-10-12\n2020-10-13 06:00,2020-10-13 18:00\n"
    assert passage(station(counts=series(counts), outages=table)).total.passage.value == pytest.approx(460)
    assert passage(station(counts=series(counts))).total.passage.value == 410


def test_a_gap_within_a_day_uses_the_24_hours_on_each_side(station):
    counts = np.random.default_rng(1).poisson(5, 120)
    counts[50:56] = 0
    found = passage(
        station(
            {"draws": 20000},
            counts=series(counts, "h"),
            outages="start,end\n2020-10-03 02:00,2020-10-03 08:00\n",
        )
    )
    near = np.r_[counts[26:50], counts[56:80]]
    assert found.total.filled.value == pytest.approx(6 * near.mean())
    assert found.total.filled.variance == pytest.approx(near.var(ddof=1) * (36 / 48 + 6), rel=0.04)


def test_fish_hours_quarter_hours_and_days_agree(station):
    times = pd.Timestamp("2020-10-01") + pd.to_timedelta(np.arange(0, 24 * 60 * 9, 15), unit="min")
    outages = "start,end\n2020-10-04 20:00,2020-10-06 03:00\n"
    seen = pd.Series((times < "2020-10-04 20:00") | (times >= "2020-10-06 03:00"), times).astype(int)
    fish = pd.DataFrame({"date": times[seen > 0], "direction": "U"}).to_csv(index=False)
    totals = [passage(station(fish=fish, outages=outages)).total.passage.value]
    for step in ("15min", "h", "D"):
        totals.append(
            passage(
                station(counts=series(seen.resample(step).sum().tolist(), step), outages=outages)
            ).total.passage.value
        )
    assert totals == pytest.approx([96 * 9] * 4)


def test_each_ladder_has_its_own_outages_and_fish_seen_in_one_are_kept(station):
    north, south = (
        series([30] * 6 + [0] + [30] * 5, ladder="North"),
        series([2] * 6 + [9] + [2] * 5, ladder="south"),
    )
    counts = north + south.split("\n", 1)[1]
    assert passage(
        station(counts=counts, outages="ladder,start,end\nNORTH,2020-10-07,2020-10-07\n")
    ).total.passage.value == pytest.approx(391)
    both = passage(station(counts=counts, outages="start,end\n2020-10-07,2020-10-07\n"))
    assert both.total.passage.value == pytest.approx(391)
    assert checks.second_looks(both.season)["Fish recorded during a stated outage, kept as a minimum"] == 9


def test_an_outage_at_the_end_lengthens_the_season_but_dates_ruled_in_advance_do_not(station):
    counts = series([10] * 8 + [None] * 5)
    assert passage(station(counts=counts)).total.passage.value == 80
    assert len(passage(station(counts=counts)).daily) == 8
    found = passage(station(counts=counts, outages="start,end\n2020-10-09,2020-10-10\n"))
    assert (len(found.daily), found.total.passage.value, found.is_minimum) == (10, 80, True)


def test_runs_across_new_year_add_up_and_feed_later_chapters(station):
    counts = np.random.default_rng(1).poisson(20, 60)
    settings = {"runs": {"fall": "July 1", "late-fall": "January 10"}}
    chapter = station(
        settings, counts=series(counts, start="2020-12-01"), outages="start,end\n2021-01-08,2021-01-11\n"
    )
    found = passage(chapter)
    assert [total.counted for total in found.runs.values()] == [counts[:40].sum(), counts[40:].sum()]
    assert sum(total.passage.value for total in found.runs.values()) == pytest.approx(
        found.total.passage.value
    )
    late = chapter.kind.escapement(chapter, "test creek", "Late fall", 2020)
    assert (late.value, late.draws.tolist()) == (
        found.runs["late-fall"].passage.value,
        found.runs["late-fall"].draws.tolist(),
    )
    for lacking in (
        ("Test Creek", "spring", 2020),
        ("Other Creek", "fall", 2020),
        ("Test Creek", "fall", 2021),
    ):
        assert chapter.kind.escapement(chapter, *lacking) is None


def test_detection_scales_the_total_and_its_error_is_shared_between_seasons(station):
    chapter = station(
        season_counts="year,count,filled,filled_se\n2020,800,80,8\n2021,400,,\n", trap_checks=TRAP
    )
    totals = weir.load_history(chapter, None, None).totals
    # p = 0.8; residuals 0, 1, -1, so var(p) = 1 / (3 * (40 / 3) ** 2).
    variance = 1000 * 0.2 / 0.8 + 1000**2 * (3 / 1600) / 0.64 + 8**2 / 0.64
    assert (totals[2020].passage.value, totals[2020].passage.variance) == pytest.approx((1000, variance))
    assert totals[2020].passage.upper == pytest.approx(1000 + 4.3027 * variance**0.5, rel=1e-4)
    assert np.corrcoef(totals[2020].draws, totals[2021].draws)[0, 1] > 0.95


def test_detection_by_season(station):
    files = {"season_counts": "year,count\n2020,800\n2021,400\n2022,420\n"}
    files["trap_checks"] = TRAP + "2021-10-02,4,10\n2021-10-03,6,10\n"
    totals = weir.load_history(station({"detection": "by-season"}, **files), None, None).totals
    assert [total.passage.value for total in totals.values()] == pytest.approx([1000, 800, 600])


def test_one_species_is_counted_and_the_others_show_the_counter_was_working(station):
    fish = "date,species,direction,count\n2020-10-01,Coho,U,\n2020-10-02,chinook,up,3\n2020-10-03,Chinook,D,\n2020-10-05,,U,\n"
    chapter = station({"species": "Chinook"}, fish=fish)
    assert passage(chapter).daily["fish"].tolist() == [0, 3, -1, 0, 0]
    assert [note.row for note in chapter_notes(chapter) if note.row] == [5]


@pytest.mark.parametrize(
    "when",
    [
        "date\n2020-10-13 14:05",
        "date\n10/13/2020 2:05 PM",
        "date\n13 Oct 2020 2:05pm",
        "date\n44117.586806",
        "date,time\n2020-10-13,1405",
        "date,time\n2020-10-13,0.5868056",
        "date,time\n2020-10-13 00:00:00,2:05:00 p.m.",
        "date,hour,min\n2020-10-13,14,5",
    ],
)
def test_times_of_day_as_people_write_them(station, when):
    fish = "".join(
        f"{line},{last}\n" for line, last in zip(when.split("\n"), ("direction", "U"), strict=True)
    )
    assert station(fish=fish).table("fish")["time"].tolist() == [pd.Timestamp("2020-10-13 14:05")]


def test_outage_times_in_a_workbook(station, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Start date", "Start time", "End date", "End time"])
    book.active.append([datetime(2020, 10, 2), time(18), datetime(2020, 10, 3), time(0)])
    book.active.append([datetime(2020, 10, 4), None, datetime(2020, 10, 4), None])
    book.active.append([datetime(2020, 10, 6), "12:00", datetime(2020, 10, 6), "24:00"])
    book.save(tmp_path / "outages.xlsx")
    days = weir.load_season(station(counts=series([5] * 7), outages=None), None, None, 2020).ladders[0].days
    assert days["missed"].tolist() == [0, 0.25, 0, 1, 0, 0.5, 0]


@pytest.mark.parametrize(
    "note",
    [
        "Video off",
        "NO DATA 0000-0800",
        "vaki was down",
        "power failure",
        "weir panels removed",
        "too turbid",
        "no fish, camera 2 went out",
        "3 fish passed before the video was shut off",
        "lights out",
        "weir topped",
        "hole under picket",
        "tree took out 3 panels",
        "camera knocked over",
        "footage missing 6 hrs",
        "trap left open",
    ],
)
def test_a_note_that_suggests_an_outage(note):
    assert suggests_outage(note)


@pytest.mark.parametrize(
    "note",
    [
        "NO FISH",
        "beaver",
        "swapped hard drive, no data lost",
        "took out the trash",
        "down",
        "fish backed out",
        "lamprey off side",
        "jack approached weir went down",
        "carcass on weir removed",
        "female at the camera dark",
        3,
    ],
)
def test_a_note_that_does_not(note):
    assert not suggests_outage(note)


def test_a_note_in_any_column_is_flagged_until_its_outage_is_listed(station):
    counts = series([5] * 9, Observations=[None, "Camera off 2h", *[None] * 7]) + "video out all week,,\n"
    chapter = station(counts=counts)
    assert checks.outage_notes(passage(chapter).season)["allowed"].tolist() == [False]
    assert any("video out all week" in notice.message for notice in chapter.report.notices)
    listed = station(counts=counts, outages="start,end\n2020-10-02 01:00,2020-10-02 03:00\n")
    assert checks.outage_notes(passage(listed).season)["allowed"].tolist() == [True]


WEEK = series([5] * 7)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (
            {"counts": WEEK + "2020-10-03,6\n"},
            "counts.csv, row 9, column 'date': Repeats the timestamp 2020-10-03 00:00 from row 4",
        ),
        (
            {
                "counts": WEEK,
                "outages": "start,end\n2020-10-02,2020-10-04\n2020-10-04 10:00,2020-10-04 12:00\n",
            },
            "outages.csv, row 3, column 'start': Overlaps the outage in row 2",
        ),
        (
            {"counts": WEEK, "outages": "start,end\n2020-10-04,2020-10-02\n"},
            "row 2, column 'end': The outage does not end",
        ),
        (
            {"counts": WEEK, "outages": "start,end\n2020-10-02 10:00,2020-10-04\n"},
            "row 2, column 'end': .* bare date",
        ),
        (
            {"counts": WEEK, "outages": "ladder,start,end\nWest,2020-10-02,2020-10-04\n"},
            "ladder named 'West'",
        ),
        ({"counts": "date,count\n"}, "counts.csv: Has no counts"),
        ({"fish": "date,direction\n"}, "The chapter has no counts"),
        ({"fish": "date,direction\n2020-10-01,\n"}, "No row has a direction"),
        ({"counts": WEEK, "fish": "date,direction\n2020-10-01,U\n"}, "counted twice"),
        ({"counts": WEEK, "season_counts": "year,count\n2020,35\n"}, "also has its own counts"),
        ({"counts": series([5] * 7, start="2020-12-28")}, "across New Year"),
        ({"counts": series([5] * 9, "6h")}, "neither daily, hourly"),
        ({"counts": series([5] * 9, "h") + "2020-10-01 03:20,1\n"}, "row 11, column 'date': Is out of step"),
        ({"counts": WEEK + "2020-10-20,5\n"}, "unclear whether those were counted"),
        ({"counts": WEEK + "2020-10-08,-999\n"}, "row 9, column 'count': -999 looks like a code"),
        ({"counts": "date,count,down\n2020-10-01,5,1\n"}, "unclear whether 'count' is net"),
        (
            {"counts": "date,hour,count\n2020-10-01,0,5\n2020-10-01,24,5\n"},
            "row 3, column 'time': Is at hour 24",
        ),
        ({"counts": "date,count\n2020-10-01 03:00Z,5\n"}, "Names a time zone"),
        ({"fish": "date,time,direction\n2020-10-01,dusk,U\n"}, "row 2, column 'time': 'dusk' is not a time"),
        ({"fish": "date,species,direction\n2020-10-01,Coho,U\n2020-10-01,Chinook,U\n"}, "several species"),
        (
            {"counts": WEEK, "trap_checks": "date,counter,trap\n2020-10-02,8,10\n"},
            "fewer than two trapping periods",
        ),
        (
            {"counts": WEEK, "gauges": "gauge,date,variable,unit,value\nA,2020-10-01T03:00Z,flow,cfs,5\n"},
            "in UTC",
        ),
    ],
)
def test_faults_are_named(station, files, message):
    with pytest.raises(InputError, match=message):
        station(**files)


def test_a_season_with_no_counts_or_too_few(station):
    with pytest.raises(
        InputError, match=r"no counts for the season that begins in 2019\. The seasons with counts are: 2020"
    ):
        passage(station(counts=WEEK), 2019)
    assert passage(station(counts=series([0] * 9, working=0))).why_none == "the counter was never working"
    chapter = station(counts=series([5, 0, 5], working=[1, 0, 1]))
    assert "fewer than 7 days" in passage(chapter).why_none
    assert chapter.kind.escapement(chapter, "Test Creek", "fall", 2020) is None


def test_a_season_is_run_again_when_another_of_its_river_changes_but_not_for_another_river(station):
    def reads(more):
        chapter = station(counts=series([5] * 7, river="Test Creek") + more)
        chapter.report.watch.notes_reads = True
        chapter.report.watch.reads.clear()
        chapter.kind.escapement(chapter, "Test Creek", None, 2020)
        return chapter.report.watch.reads

    assert reads("2021-10-01,7,Other Creek\n") == reads("2021-10-01,8,Other Creek\n")
    assert reads("2021-10-01,7,Test Creek\n") != reads("2021-10-01,8,Test Creek\n")


def test_the_months_between_two_runs_are_not_filled_as_a_gap(station, tmp_path):
    counts = series([0, 1], start="2020-01-01") + WEEK.split("\n", 1)[1]
    message = "no counts between 2020-01-02 and 2020-10-01. If these are two seasons, set 'season_start:'"
    with pytest.raises(InputError, match=message):
        station(counts=counts)
    unchecked = open_chapter(tmp_path / "creek.yml")
    with pytest.raises(InputError, match=message):
        unchecked.kind.escapement(unchecked, None, None, 2020)
    assert passage(station({"season_start": "July 1"}, counts=counts)).total.passage.value == 35
    assert passage(station(counts=counts, outages="start,end\n2020-01-03,2020-09-30\n")).doubts


def test_gauges_are_put_on_the_stations_clock_and_a_rise_is_timed_to_the_hour(station):
    hours = pd.date_range("2020-10-01", periods=24 * 20, freq="h")
    flow = {
        "date": hours.strftime("%Y-%m-%dT%H:%MZ"),
        "value": np.where(hours >= "2020-10-10 20:00", 600, 200),
    }
    gauges = pd.DataFrame(flow).assign(gauge="Bridge", variable="flow", unit="cfs").to_csv(index=False)
    found = passage(station({"time_zone": "America/Los_Angeles"}, counts=series([5] * 20), gauges=gauges))
    events = conditions.flow_events(found, conditions.gauges(found.season))
    assert events == [(pd.Timestamp("2020-10-10 13:00"), "Rise of 400 cfs at Bridge")]


def test_the_template_recovers_its_true_runs_and_its_response_to_flow():
    chapter = open_chapter("simulated-weir")
    for year, fish in RUN_SIZES.items():
        found = passage(chapter, year)
        assert found.total.counted < found.total.passage.lower < fish < found.total.passage.upper
        effects = conditions.responses(found, conditions.flow_events(found, conditions.gauges(found.season)))
        assert effects[effects["raised"]].groupby("hours")["lag"].min()[[6, 24]].tolist() == [48, 48]
        # A one-day pulse is diluted in a four-day step, but is still that step's largest change.
        assert effects.query("hours == 96").set_index("lag")["change"].idxmax() == 0


def test_a_carcass_chapter_supplies_the_comparison_by_year_and_week(tmp_path):
    chapter = {"kind": "weir", "data": {"counts": "data/counts.csv"}, "settings": {"carcass_from": "carcass"}}
    params = small_project(tmp_path, chapters=[chapter])
    (tmp_path / "data" / "counts.csv").write_text(series([10] * 28, start="2020-10-05"), encoding="utf-8")
    weekly = pd.read_csv(tmp_path / "data" / "weekly.csv")
    weekly.assign(calendar_week=weekly["survey_week"] + 42).to_csv(
        tmp_path / "data" / "weekly.csv", index=False
    )
    history = weir.load_history(open_report(params).chapter("weir"), "Test Creek", "fall")
    assert history.comparison.loc[2020, ["weir", "survey"]].tolist() == pytest.approx(
        [280, 91 * 281 / 41 - 1]
    )
    weeks = surveys.by_week(history.passages[2020])
    assert weeks["weir"].dropna().tolist() == [70] * 4
    # Week 44 of 2020 began on 26 October: 12 of 30 tags came back then, 15 in all, among 132 carcasses.
    assert weeks.at[pd.Timestamp("2020-10-26"), "estimate_fish"] == pytest.approx(30 / 15 * 132)


def test_the_command_gives_a_mid_season_total(tmp_path):
    counts = series([20] * 5 + [0] + [20] * 5, start="2020-12-27").replace("count", "Chinook")
    (tmp_path / "my counts.csv").write_text(counts, encoding="utf-8")
    (tmp_path / "outages.csv").write_text("start,end\n2021-01-01,2021-01-01\n", encoding="utf-8")
    command = ["estimate", "weir", "my counts.csv", "--column", "count=Chinook", "--outages", "outages.csv"]
    assert "--season-start 'July 1'" in reddbook(*command, cwd=tmp_path, expect=2).stderr
    printed = " ".join(reddbook(*command, "--season-start", "July 1", cwd=tmp_path).stdout.split())
    assert "Net count 200 Imputed for gaps 20 (9.1% of the total) Passage to date 220" in printed


def test_a_book_of_awkward_seasons_says_what_it_could_not_do(station, tmp_path):
    seasons = [series([0] * 9, start="2018-10-01", working=0), series([0] * 9, start="2019-10-01", working=1)]
    seasons.append(series([4], working=1, note="*video* off <b>"))
    counts = "date,count,working,note\n" + "".join(text.split("\n", 1)[1] for text in seasons)
    station(counts=counts, gauges="gauge,date,variable,unit,value\nA_*b*,2020-10-01,flow,cfs,5\n")
    reddbook("build", "creek.yml", "--format", "html", "--jobs", "1", cwd=tmp_path)
    book = tmp_path / "_build" / "creek"
    text = html_text(book)
    assert (
        "No estimate (Test Creek fall run, 2018). No estimate is possible: the counter was never working."
        in text
    )
    assert "*video* off <b>" in text
    assert not {"nan", "None", "NaT"} & set(text.replace(".", " ").split())
    assert [row["estimate"] for row in rows(book / "results.csv") if row["quantity"] == "passage"] == [
        "",
        "0.0",
        "4.0",
    ]
