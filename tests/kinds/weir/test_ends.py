"""Seasons that start late, stop early or lose their peak, with and without other seasons to go by."""

import csv
import re

import numpy as np
import pandas as pd
import pytest

from kinds.weir.stations import cautions, passage, run, series, together
from reddbook.kinds import weir
from reddbook.kinds.weir.exhibits import day_tables, figures, season_sentences, season_tables
from support import reddbook

OTHERS = [run(year) for year in (2017, 2018, 2019)]
WHOLE = run(2020)
TRUTH = WHOLE["count"].sum()
WASHOUT = "start,end\n2020-10-07,2020-11-30\n"


def test_a_complete_season_gains_nothing_from_the_others(station):
    chapter = station(format=2, counts=together(*OTHERS, WHOLE))
    found = passage(chapter)
    assert (found.total.passage.value, len(found.daily), cautions(chapter)) == (TRUTH, 70, {})


@pytest.mark.parametrize("format", [1, 2])
@pytest.mark.parametrize("kept", [slice(0, 36), slice(28, 70)])
@pytest.mark.parametrize("others", [0, 1])
def test_without_two_other_seasons_a_cut_record_is_a_minimum(station, format, kept, others):
    chapter = station(format=format, counts=together(*OTHERS[:others], WHOLE[kept]))
    found = passage(chapter)
    assert (found.total.passage.value, found.is_minimum, found.is_unreliable) == (
        WHOLE[kept]["count"].sum(),
        True,
        True,
    )
    assert "at least" in season_sentences.total(found)
    assert set(cautions(chapter)) == {"run-end-missed"}


@pytest.mark.parametrize(
    ("format", "kept", "outages"),
    [
        (2, slice(0, 36), {}),
        (2, slice(28, 70), {}),
        (2, slice(0, 36), {"outages": WASHOUT}),
        (1, slice(0, 36), {"outages": WASHOUT}),
    ],
)
def test_other_seasons_fill_an_end_and_it_is_still_cautioned(station, format, kept, outages):
    chapter = station(format=format, counts=together(*OTHERS, WHOLE[kept]), **outages)
    found = passage(chapter)
    assert found.total.counted < found.total.passage.lower < TRUTH < found.total.passage.upper
    assert found.total.passage.value == pytest.approx(TRUTH, rel=0.2)
    assert (found.is_minimum, found.curve_years) == (False, [2017, 2018, 2019])
    assert "estimated from other seasons" in cautions(chapter)["run-end-missed"].message
    assert season_tables.filled_days(found).frame["filled"].tolist() == pytest.approx(
        [found.total.filled.value] * 2
    )


def test_format_1_adds_nothing_beyond_the_record(station):
    found = passage(station(counts=together(*OTHERS, WHOLE[:36])))
    assert (found.total.passage.value, found.is_minimum) == (WHOLE["count"][:36].sum(), True)


def test_listed_seasons_keep_an_estimate_when_a_year_is_added(station):
    def total(settings, *more):
        return passage(station(settings, 2, counts=together(*OTHERS, WHOLE[:36], *more))).total.passage

    assert total({}) == total({"curve_years": [2017, 2018, 2019]}, run(2021)) != total({}, run(2021))


def test_each_ladder_takes_its_own_curve(station):
    def ladders(season):
        late = season.assign(date=season["date"] + pd.Timedelta(days=20), ladder="South")
        return pd.concat([season.assign(ladder="North"), late])

    counts = pd.concat(map(ladders, [*OTHERS, WHOLE]))
    found = passage(
        station({"unlisted": "missed"}, 2, counts=together(counts[counts["date"] < "2020-10-25"]))
    )
    north, south = (each.days["filled"].sum() for each in found.ladders)
    assert north < 0.03 * TRUTH
    assert south == pytest.approx(WHOLE["count"][34:].sum(), rel=0.3)


def test_a_station_that_counts_all_year_has_no_open_end(station):
    chapter = station(format=2, counts=series(np.random.default_rng(1).poisson(30, 366), start="2020-01-01"))
    assert passage(chapter).open_ends == ()


def test_the_daily_table_adds_up_and_shows_no_zero_for_a_day_not_counted(station):
    counts = WHOLE[:36].copy()
    counts.loc[20:21, "count"] = np.nan
    found = passage(station(format=2, counts=together(counts), outages=WASHOUT))
    table = day_tables.daily_counts(found)
    printed = table.frame.drop([*table.unprinted, "total"])
    assert (
        printed["fish"].sum()
        == pytest.approx(printed["cumulative"].iloc[-1])
        == pytest.approx(found.total.passage.value)
    )
    assert printed.loc["2020-09-21", "filled"] > 0
    assert printed.loc["2020-09-21", ["count"]].isna().all()
    assert printed.loc["2020-10-07-to-2020-11-30", ["count", "filled", "fish"]].isna().all()


def test_a_running_season_is_projected_apart_from_its_count(station, tmp_path):
    book = passage(station(format=2, counts=together(*OTHERS, WHOLE[:30]))).total.passage
    so_far = WHOLE["count"][:30].sum()
    count, projection = reddbook("estimate", "weir", "creek.yml", cwd=tmp_path).stdout.split(
        "Projection, not a count"
    )
    assert f"Passage to date   {so_far:,.0f}, a minimum" in count
    assert f"Projected season total  {book.value:,.0f} (95% limits" in projection
    assert "much-imputed" not in projection
    done = reddbook("estimate", "weir", "counts.csv", "--csv", cwd=tmp_path)
    results = {row["quantity"]: row for row in csv.DictReader(done.stdout.splitlines())}
    assert float(results["passage"]["estimate"]) == so_far
    assert (
        so_far
        < float(results["projected-passage"]["lower"])
        < TRUTH
        < float(results["projected-passage"]["upper"])
    )
    assert results["passage"]["caution"] == "run-end-missed"
    assert "Caution:" in done.stderr


def test_files_alone_are_filled_as_a_new_report_on_request(station, tmp_path):
    book = passage(station(format=2, counts=together(*OTHERS, WHOLE.drop(WHOLE.index[30:36])))).total.passage
    assert "With --gap-filling run-curve" in reddbook("estimate", "weir", "counts.csv", cwd=tmp_path).stdout
    said = reddbook("estimate", "weir", "counts.csv", "--gap-filling", "run-curve", cwd=tmp_path).stdout
    assert "local-level" not in said
    found = re.search(r"Passage to date +([\d,]+)", said)[1]
    assert float(found.replace(",", "")) == pytest.approx(book.value, rel=0.01)


def test_few_trap_checks_give_no_negative_limit(station):
    chapter = station(
        counts=together(WHOLE), trap_checks="date,counter,trap\n2020-10-02,6,10\n2020-10-03,10,10\n"
    )
    assert passage(chapter).total.passage.lower == 0
    assert "weak-limits" in cautions(chapter)


def test_a_ladder_that_is_missing_for_a_whole_season_draws_a_caution(station):
    north = [each.assign(ladder="North") for each in (*OTHERS, WHOLE)]
    south = [
        run(year + 30, 1500).assign(date=run(year)["date"], ladder="South") for year in (2017, 2018, 2019)
    ]
    chapter = station(format=2, counts=together(*north, *south))
    assert "used the ladder 'South'" in cautions(chapter)["missing-records"].detail
    assert "missing-records" not in cautions(chapter, 2019)
    assert "missing-records" not in cautions(station(format=2, counts=together(*north)))


def test_seasons_with_and_without_limits_keep_their_order_in_the_figure(station):
    seasons = [*OTHERS, WHOLE]
    seasons[2] = seasons[2].drop([30, 31])
    svg = figures.passage(weir.load_history(station(format=2, counts=together(*seasons)), None, None)).svg()
    assert re.findall(r">(20\d\d)</text>", svg) == ["2017", "2018", "2019", "2020"]
