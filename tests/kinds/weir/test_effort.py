"""Counts of a part of each hour, lists that say what was reviewed, and intervals that change."""

import numpy as np
import pandas as pd
import pytest

from kinds.weir.stations import cautions, passage, series, together
from reddbook.errors import InputError
from reddbook.kinds.weir.fish_lists import minutes_reviewed
from reddbook.methods.sampled_counts import expand_day, expand_shift

SAMPLED = {"part_periods": "sampled"}
TEN_MINUTES = {"values": {"minutes_working": 10}}


def steady(step, first, last, an_hour=12):
    times = pd.date_range(f"2020-10-{first}", f"2020-10-{last} 23:59", freq=step)
    fish = an_hour * pd.Timedelta(step if step != "D" else "24h") // pd.Timedelta("1h")
    return pd.DataFrame(
        {"date": times.date, "time": None if step == "D" else times.strftime("%H:%M"), "count": fish}
    )


def test_the_limits_of_a_sampled_day_cover_its_fish():
    rng, covered, errors = np.random.default_rng(1), [], []
    for _ in range(400):
        fish = rng.poisson(rng.gamma(4, 2, 144) * (1.2 + np.sin(np.arange(144) / 23)))
        counts = fish[rng.integers(6) :: 6].reshape(3, 8)
        day = expand_day([expand_shift(own, range(8), 1 / 6, 8) for own in counts], 3)
        errors.append(day.value / fish.sum() - 1)
        covered.append(abs(day.value - fish.sum()) < 1.96 * day.standard_error)
    assert abs(np.mean(errors)) < 0.02
    assert 0.9 < np.mean(covered) < 0.99


def test_a_missing_hour_or_shift_is_expanded_and_a_missing_day_is_a_gap(station):
    counts = np.full(24 * 9, 2.0)
    counts[[30, 31]] = counts[48:56] = counts[96:120] = counts[120:137] = np.nan
    found = passage(station(SAMPLED, 2, TEN_MINUTES, counts=series(counts, "h")))
    assert found.daily["fish"].tolist() == pytest.approx([288] * 9)
    assert found.daily["filled"].tolist() == pytest.approx([0, 0, 0, 0, 288, 17 * 12, 0, 0, 0])


def test_effort_may_change_and_rows_ruled_in_advance_are_no_records(station):
    minutes = np.repeat([10, 20, 60], 24)
    found = passage(station(SAMPLED, counts=series(minutes // 5, "h", minutes_working=minutes)))
    assert found.daily["fish"].tolist() == pytest.approx([288] * 3)
    assert (found.daily["variance"] > 0).tolist() == [True, True, False]
    assert (
        len(passage(station(SAMPLED, 1, TEN_MINUTES, counts=series([2] * 48 + [None] * 48, "h"))).daily) == 2
    )


def test_nights_that_are_never_sampled_draw_a_caution(station):
    counts = np.tile([np.nan] * 8 + [1, 2] * 8, 6)
    assert "extrapolation" in cautions(station(SAMPLED, 1, TEN_MINUTES, counts=series(counts, "h")))
    assert "extrapolation" not in cautions(
        station(SAMPLED, 1, TEN_MINUTES, counts=series(np.nan_to_num(counts), "h"))
    )


@pytest.mark.parametrize(
    "steps", [("1h", "15min"), ("30min", "1h"), ("D", "1h"), ("1h", "D"), ("10min", "D")]
)
@pytest.mark.parametrize("change", [3, 8])
def test_a_change_of_interval_invents_no_fish_and_hides_no_gap(station, steps, change):
    counts = pd.concat([steady(steps[0], 1, change - 1), steady(steps[1], change, 10)], ignore_index=True)
    total = passage(station(format=2, counts=together(counts))).total
    assert (total.passage.value, total.filled.value) == (2880, 0)
    lost = counts.index[counts["time"] == "05:00"][1]
    total = passage(station(format=2, counts=together(counts.drop(lost)))).total
    assert (total.passage.value, total.filled.value) == pytest.approx((2880, counts.at[lost, "count"]))


def test_counts_hours_apart_must_say_what_they_cover(station):
    counts = together(steady("1h", 1, 3), steady("4h", 4, 6))
    with pytest.raises(InputError, match=r"From 2020-10-04 .* 4 hours apart.*values: \{working: 1\}"):
        station(counts=counts)
    assert passage(station(options={"values": {"working": 1}}, counts=counts)).total.passage.value == 288 * 6
    every_other = station(SAMPLED, 1, {"values": {"minutes_working": 20}}, counts=series([4] * 36, "2h"))
    assert passage(every_other).total.passage.value == pytest.approx(288 * 3)


def test_weekly_totals_are_told_how_to_be_read(station):
    counts = series([0, 20, 90, 200, 310, 180, 60, 10, 0], "7D", start="2020-09-01")
    assert "'unlisted: in-next-row'" in cautions(station(counts=counts))["much-imputed"].remedy
    for unlisted, first in (("in-next-row", "2020-09-02"), ("in-previous-row", "2020-09-08")):
        chapter = station({"unlisted": unlisted}, 2, counts=counts)
        assert passage(chapter).total.passage.value == pytest.approx(870)
        assert passage(chapter).daily["fish"].ne(0).idxmax() == pd.Timestamp(first)
        assert cautions(chapter) == {}
    blank = passage(station({"unlisted": "in-next-row"}, 2, counts=counts.replace(",200", ",")))
    assert blank.total.filled.value == pytest.approx(200, rel=0.15)
    lost = station({"unlisted": "in-next-row"}, 2, counts=counts.replace("2020-09-22,200\n", ""))
    assert "missing-records" in cautions(lost)


@pytest.mark.parametrize("layout", ["range", "two columns", "late starts"])
def test_a_towers_clock_times_give_its_effort(station, layout):
    start = pd.Series(pd.date_range("2020-10-01", periods=72, freq="h"))
    start += pd.to_timedelta((np.arange(72) % 7 - 2) * (layout == "late starts"), unit="min") + pd.Timedelta(
        "5min"
    )
    first, last = (each.dt.strftime("%H:%M") for each in (start, start + pd.Timedelta("10min")))
    times = {"Time": first + "-" + last} if layout == "range" else {"Time": first, "End time": last}
    counts = together(pd.DataFrame({"Date": start.dt.date, "Count": 2} | times))
    assert passage(station(SAMPLED, counts=counts)).total.passage.value == pytest.approx(864)
    assert "'part_periods: sampled'" in cautions(station(counts=counts))["much-imputed"].remedy


def test_the_time_that_a_trap_check_took_is_no_effort(station):
    counts = series([5] * 9, time="08:00", end_time="08:20")
    assert passage(station(counts=counts)).total.passage.value == 45


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("30", 30),
        ("First 30", 30),
        ("2nd half", 30),
        ("last 20 min", 20),
        ("15min", 15),
        ("00-20", 20),
        (":30-:59", 30),
        ("Full", 60),
        ("JB", None),
    ],
)
def test_minutes_reviewed_as_crews_write_them(text, minutes):
    assert minutes_reviewed(text) == minutes


def sonar_log(halves):
    """A fish in every half hour before noon. `halves` are those reviewed on each day."""
    rows = [
        [
            f"2020-10-0{day}",
            f"{hour:02}{30 * at:02}",
            half,
            *(["upstream", ""] if hour < 12 else ["", "No fish"]),
        ]
        for day, count in enumerate(halves, 1)
        for hour in range(24)
        for at, half in enumerate(["First 30", "Second 30"][:count])
    ]
    return pd.DataFrame(rows, columns=["Date", "Hour", "Part", "Direction", "Seen"])


@pytest.mark.parametrize(
    "options",
    [
        {"columns": {"minutes_working": "Part"}},
        {"columns": {"working": "Part"}, "codes": {"working": {"First 30": 0.5, "Second 30": 0.5}}},
    ],
)
def test_both_halves_of_an_hour_are_not_expanded_again(station, options):
    found = passage(station(options=options, fish=together(sonar_log([1, 2, 1]))))
    assert found.daily["fish"].tolist() == pytest.approx([24] * 3)
    assert found.daily["count"].tolist() == [12, 24, 12]


def test_a_share_that_the_rows_contradict_draws_a_caution(station):
    assert "columns-disagree" in cautions(
        station(
            options={"values": {"working": 0.5}}, fish=together(sonar_log([1, 2, 1]).drop(columns="Part"))
        )
    )


def test_an_hour_with_no_data_or_no_row_in_a_log_is_no_zero(station):
    log = sonar_log([1] * 3).drop(columns="Part")
    log.loc[26, ["Direction", "Seen"]] = ["", "No data"]
    log.loc[27, "Direction"] = "Not reviewed"
    chapter = station(fish=together(log.drop(28)))
    assert passage(chapter).season.missed.tolist() == [0, 3 / 24, 0]
    assert passage(chapter).total.filled.value > 0
    assert "outage-not-listed" not in cautions(chapter)


def test_no_data_on_a_day_with_fish_is_a_caution_and_changes_nothing(station):
    chapter = station(
        fish="date,time,direction\n2020-10-01,03:10,U\n2020-10-01,No data,\n2020-10-02,04:00,U\n"
    )
    assert passage(chapter).total.passage.value == 2
    assert "outage-not-listed" in cautions(chapter)


@pytest.mark.parametrize(
    ("heading", "options", "fish"),
    [
        ("count", {}, 5),
        ("Number", {"columns": {"count": "Number"}}, 5),
        ("Chinook", {"columns": {"count": "Chinook"}}, 4),
        ("Jacks up", {"columns": {"count": "Jacks up"}}, 4),
    ],
)
def test_a_blank_count_is_a_fish_only_under_a_general_heading(station, heading, options, fish):
    text = f"date,direction,{heading}\n2020-10-01,U,3\n2020-10-01,U,\n2020-10-02,U,1\n"
    assert passage(station(options=options, fish=text)).total.passage.value == fish


@pytest.mark.parametrize("marker", ["No fish", "0 fish", "None", "NF"])
def test_a_log_of_every_second_hour_is_expanded_or_asked_about(station, marker):
    log = sonar_log([1] * 3)[::2].replace("No fish", marker)
    assert passage(station(fish=together(log))).total.passage.value == pytest.approx(72)
    whole_hours = together(log.drop(columns="Part"))
    assert "'part_periods: sampled'" in cautions(station(fish=whole_hours))["missing-records"].remedy
    assert passage(station(SAMPLED, fish=whole_hours)).total.passage.value == pytest.approx(36)


@pytest.mark.parametrize(
    ("note", "options", "is_doubted"),
    [
        ("10 min count", None, True),
        ("Counts are for the first 10 minutes and are not expanded", None, True),
        ("10 minutes of each hour", TEN_MINUTES, False),
        ("switched to 20-minute counts", TEN_MINUTES, True),
        ("10 min counts expanded by six", None, False),
        ("Fish held for 10 minutes", None, False),
    ],
)
def test_a_note_that_states_other_minutes_draws_a_caution(station, note, options, is_doubted):
    counts = series([0, 2, 1] * 24, "h", comments=[note] + [""] * 71)
    assert ("columns-disagree" in cautions(station(SAMPLED, 2, options, counts=counts))) == is_doubted


def test_yes_and_no_say_whether_a_period_was_counted(station):
    counts = series([4, 4, 4, 0, 4, 4, 4], "D", working=["Y", "yes", "Y", "N", "Y", "Y", "Y"])
    assert passage(station(format=2, counts=counts)).total.passage.value == pytest.approx(28)
