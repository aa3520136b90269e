"""One simulated run, kept in many ways, gives one count or a question."""

import numpy as np
import pandas as pd
import pytest

from drafting.drafts import answer, draft, needed, passage, totals
from reddbook.kinds import open_chapter

RUN = passage()
NET = RUN["adults"] + RUN["jacks"] - RUN["down"]
UP = RUN["adults"] + RUN["jacks"]


def daily(**columns):
    return pd.DataFrame({"Date": RUN["date"].dt.strftime("%m/%d/%Y")} | columns)


def one_by_one():
    rows = [
        (day, way)
        for day, up, down in zip(RUN["date"], UP, RUN["down"], strict=True)
        for way in ["Up"] * up + ["Down"] * down
    ]
    return pd.DataFrame(rows, columns=["Day", "Movement"])


def by_hour():
    hours = np.zeros((len(NET), 24), int)
    hours[:, 5], hours[:, 23] = NET // 2, NET - NET // 2
    return daily(**{str(hour + 1): hours[:, hour] for hour in range(24)}, Total=NET)


LAYOUTS = {
    "cumulative": daily(
        **{"Daily count": NET, "Cumulative": NET.cumsum(), "Water temp": 11, "Staff gauge": 3}
    ),
    "directions": daily(**{"Fish up": UP, "Fish down": RUN["down"]}),
    "classes": daily(**{"Adults up": RUN["adults"], "Jacks up": RUN["jacks"], "Down": RUN["down"]}),
    "sexes and a total": daily(Males=NET // 2, Females=NET - NET // 2, Clipped=NET // 4, Total=NET),
    "sexes and clips": daily(Males=NET // 2, Females=NET - NET // 2, Clipped=NET // 4),
    "ladders": daily(**{"North ladder": NET // 3, "South ladder": NET - NET // 3, "Total": NET}),
    "parts of dates": pd.DataFrame(
        {"Yr": 2023, "Mo": RUN["date"].dt.month, "Day": RUN["date"].dt.day, "Chinook": NET}
    ),
    "hours": by_hour(),
    "clipped and not": daily(**{"Unclipped": NET // 2, "Ad-clipped": NET - NET // 2}),
    "a status that is no direction": daily(**{"Chinook": NET, "Weir status": "Up"}),
    "sizes": daily(Large=NET // 2, Small=NET - NET // 2),
    "running totals": daily(**{"Cumulative sockeye": NET.cumsum()}),
    "rows with their total": pd.concat(
        [
            daily(Origin="Wild", Number=NET // 2),
            daily(Origin="Hatchery", Number=NET - NET // 2),
            daily(Origin="All", Number=NET),
        ]
    ),
    "rows of smolts": pd.concat([daily(Stage="Adult", Count=NET), daily(Stage="Smolt", Count=UP)]),
    "a column a day": pd.DataFrame(
        [["Chinook", *NET], ["Total", *NET]], columns=["Species", *RUN["date"].dt.strftime("%Y-%m-%d")]
    ),
    "list": one_by_one(),
    "trap checks": daily(NumFish=NET).rename(columns={"Date": "CheckDate"}),
    "day and night with their total": daily(Morning=NET // 2, Night=NET - NET // 2, Chinook=NET),
    "weekly subtotals": pd.concat(
        part
        for week, days in daily(Count=NET).groupby(NET.index // 7)
        for part in (days, pd.DataFrame({"Date": [f"Week {week + 1}"], "Count": days["Count"].sum()}))
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_needs_no_edit(tmp_path, name):
    drafted = draft(tmp_path, "weir", {"weir.csv": LAYOUTS[name]})
    assert not drafted.open_questions
    assert totals(drafted.params) == [NET.sum()]


def test_one_species_of_several(tmp_path):
    table = daily(Chinook=NET, Coho=RUN["jacks"], Total=NET + RUN["jacks"])
    assert totals(draft(tmp_path, "weir", {"weir.csv": table}, species="coho").params) == [RUN["jacks"].sum()]


def test_jacks_that_could_be_part_of_the_count_are_asked_about(tmp_path):
    drafted = draft(tmp_path, "weir", {"weir.csv": daily(Chinook=UP, Jacks=RUN["jacks"])})
    assert "Which columns add up" in needed(drafted)[0].text
    answer(drafted.params, "Chinook")
    assert totals(drafted.params) == [UP.sum()]


def test_blanks_among_counts_that_are_never_zero_are_asked_about(tmp_path):
    counts = UP.mask(UP.index % 9 == 0, 0)
    drafted = draft(tmp_path, "weir", {"weir.csv": daily(Count=counts.astype(str).replace("0", ""))})
    answer(drafted.params, 0)
    assert totals(drafted.params) == [counts.sum()]


def test_a_winter_run_is_one_season_and_a_day_not_counted_is_a_gap(tmp_path):
    run = passage(start="2022-12-01")
    counts = run["adults"].astype(str).mask(run.index == 30, "weir out")
    params = draft(tmp_path, "weir", {"weir.csv": run[["date"]].assign(Steelhead=counts)}).params
    (total,) = totals(params)
    assert total > run["adults"].drop(30).sum() == open_chapter(params).table("counts")["fish"].sum()


def test_two_files_of_the_same_days_are_a_question(tmp_path):
    drafted = draft(tmp_path, "weir", {"a.csv": daily(Count=UP), "b.csv": daily(Count=NET)})
    answer(drafted.params, "false", "true")
    assert totals(drafted.params) == [NET.sum()]


def test_every_question_comes_in_one_round(tmp_path):
    table = pd.DataFrame(
        {
            "Date": [f"{month}/{day}/2023" for month in (9, 10) for day in (1, 2, 8)],
            "Count": [3, 4, "lots", 5, 9, 2],
        }
    )
    drafted = draft(tmp_path, "weir", {"weir.csv": table})
    answer(drafted.params, 20, "month-first", "no-fish")
    assert totals(drafted.params) == [43]


def test_ten_minutes_of_each_hour_are_not_the_whole_hour(tmp_path):
    hours = pd.date_range("2023-08-01", periods=240, freq="h")
    table = pd.DataFrame({"Date": hours.date, "Hour": hours.hour, "10-min count": np.resize([0, 2, 1], 240)})
    rows = open_chapter(draft(tmp_path, "weir", {"tower.csv": table}).params).table("counts")
    assert rows["working"].round(4).eq(0.1667).all()


def test_fish_that_were_kept_are_a_question(tmp_path):
    fish = one_by_one().drop(columns="Movement").assign(Sex="F")
    fish["Disposition"] = np.resize(["Passed upstream", "Passed upstream", "Broodstock"], len(fish))
    drafted = draft(tmp_path, "weir", {"trap.csv": fish})
    answer(drafted.params, "[Broodstock]")
    assert totals(drafted.params) == [(fish["Disposition"] != "Broodstock").sum()]


def test_sheets_of_sums_and_of_temperatures_are_no_counts(tmp_path):
    sheets = {
        "North": daily(Count=NET // 2),
        "South": daily(Count=NET - NET // 2),
        "Combined": daily(Count=NET),
        "Temps": daily(Max=14, Min=9),
    }
    assert totals(draft(tmp_path, "weir", {"dam.xlsx": sheets}).params) == [NET.sum()]


def test_a_winter_with_one_year_to_its_name_is_a_question(tmp_path):
    run = passage(start="2022-12-01")
    drafted = draft(
        tmp_path,
        "weir",
        {"run 2023.csv": pd.DataFrame({"Date": run["date"].dt.strftime("%d-%b"), "Count": run["adults"]})},
    )
    answer(drafted.params, "second")
    assert open_chapter(drafted.params).table("counts")["time"].min() == run["date"].min()


@pytest.mark.parametrize(
    "headings",
    [("Weir count", "Night video"), ("Weir total", "Night video"), ("Through chute", "Sampled and released")],
)
def test_a_second_way_past_the_weir_is_a_question(tmp_path, headings):
    table = daily(**dict(zip(headings, (UP - UP // 4, UP // 4), strict=True)), Temp=11.5)
    drafted = draft(tmp_path, "weir", {"weir.csv": table})
    answer(drafted.params, f"[{', '.join(headings)}]")
    assert totals(drafted.params) == [UP.sum()]


def test_blocks_of_species_are_not_added_unasked(tmp_path):
    table = daily(Count=UP)
    text = f"Chinook\n{table[:30].to_csv(index=False)}\nCoho\n{table[30:].to_csv(index=False)}"
    (question,) = needed(draft(tmp_path, "weir", {"weir.csv": text}))
    assert "Chinook and" in question.text and "own sheet" in question.text


@pytest.mark.parametrize(("heading", "dated"), [("Week ending", "max"), ("Week of", "min")])
def test_weekly_totals_are_neither_expanded_nor_lost(tmp_path, heading, dated):
    weeks = RUN.assign(net=NET)[:56].groupby(np.arange(56) // 7)
    table = pd.DataFrame({heading: weeks["date"].agg(dated).dt.date, "Chinook": weeks["net"].sum()})
    drafted = draft(tmp_path, "weir", {"weir.csv": table})
    assert not drafted.open_questions
    assert totals(drafted.params) == [NET[:56].sum()]


def test_a_trap_that_is_emptied_every_few_days_is_a_question(tmp_path):
    checks = RUN.assign(net=NET).groupby(NET.index // 3)
    table = pd.DataFrame({"Date": checks["date"].max().dt.date, "Chinook": checks["net"].sum()})
    drafted = draft(tmp_path, "weir", {"trap.csv": table})
    answer(drafted.params, "in-next-row")
    assert totals(drafted.params) == [NET.sum()]


def test_a_list_with_a_tick_under_each_species(tmp_path):
    rng, days = np.random.default_rng(1), RUN["date"].repeat(UP).reset_index(drop=True)
    times = (days + pd.to_timedelta(rng.integers(0, 1440, len(days)), "min")).sort_values()
    is_coho = rng.random(len(days)) < 0.3
    table = pd.DataFrame(
        {
            "Date": times.dt.date,
            "Time": times.dt.strftime("%H:%M"),
            "Chinook": np.where(is_coho, "", "1"),
            "Coho": np.where(is_coho, "1", ""),
        }
    )
    drafted = draft(tmp_path, "weir", {"video.csv": table}, species="coho")
    assert totals(drafted.params) == [is_coho.sum()]


@pytest.mark.parametrize("effort", ["range", "end", "bare", "late", "minutes"])
def test_a_tower_is_expanded_however_its_effort_is_written(tmp_path, effort):
    hours = pd.Series(pd.date_range("2023-08-01", periods=24 * 20, freq="h"))
    counts = np.random.default_rng(1).poisson(4 * np.exp(-(((hours.index - 240) / 70) ** 2)))
    start, end = hours.dt.strftime("%H:00"), hours.dt.strftime("%H:10")
    columns = {
        "range": {"Time": start + "-" + end},
        "end": {"Start time": start, "End time": end},
        "bare": {"Start": start.str.replace(":", ""), "Stop": end.str.replace(":", "")},
        "late": {
            "Start": start.mask(hours.index % 4 == 0, hours.dt.strftime("%H:25")),
            "Stop": end.mask(hours.index % 4 == 0, hours.dt.strftime("%H:35")),
        },
        "minutes": {"Time": start, "Minutes": 10},
    }[effort]
    table = pd.DataFrame({"Date": hours.dt.date} | columns | {"Chinook": counts})
    assert totals(draft(tmp_path, "weir", {"tower.csv": table}).params) == [6 * counts.sum()]


@pytest.mark.parametrize("is_ruled", [False, True])
@pytest.mark.parametrize("weekdays", [(0, 2, 4), (0, 1, 2, 3, 4)])
def test_a_trap_that_is_left_on_some_weekdays_is_a_question(tmp_path, weekdays, is_ruled):
    is_checked = RUN["date"].dt.day_of_week.isin(weekdays)
    caught = NET.cumsum()[is_checked].diff().fillna(NET.cumsum()).astype(int)
    table = daily(Coho=caught.astype(str)).fillna("")
    drafted = draft(tmp_path, "weir", {"trap.csv": table if is_ruled else table[is_checked]})
    answer(drafted.params, "in-next-row")
    assert totals(drafted.params) == [caught.sum()]


def test_a_week_that_was_fished_in_part(tmp_path):
    weeks = pd.date_range("2023-08-06", periods=6, freq="7D").date
    table = pd.DataFrame(
        {"Week ending": weeks, "Coho": [7, 70, 100, 70, 14, 0], "Days fished": [7, 7, 5, 7, 7, 7]}
    )
    rows = open_chapter(draft(tmp_path, "weir", {"trap.csv": table}).params).table("counts")
    assert rows["working"].tolist() == pytest.approx([1, 1, 5 / 7, 1, 1, 1], abs=1e-4)


def test_minutes_that_only_a_comment_states_are_a_question(tmp_path):
    hours = pd.date_range("2023-08-01", periods=240, freq="h")
    table = pd.DataFrame({"Date": hours.date, "Hour": hours.hour, "Sockeye": np.resize([0, 2, 1], 240)})
    drafted = draft(tmp_path, "weir", {"creek.csv": table.assign(Comments="10 min count")})
    answer(drafted.params, 10)
    assert totals(drafted.params) == [6 * 240]


def test_a_log_of_the_hours_reviewed_is_not_passed_over(tmp_path):
    log = daily(**{"Hours reviewed": np.where(NET.index % 20 == 10, 12, 24)})
    drafted = draft(tmp_path, "weir", {"fish.csv": one_by_one(), "log.csv": log})
    assert "'Hours reviewed' in data/log.csv" in needed(drafted)[0].text
