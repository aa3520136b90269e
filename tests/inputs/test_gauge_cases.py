"""The shared cases of gauges, and a chapter's gauge files taken together. Each remedy is followed."""

import shutil

import pandas as pd
import pytest
import yaml

from cautions.sound import outcome
from reddbook.kinds import open_chapter
from reddbook.kinds.weir.conditions import gauges
from reddbook.kinds.weir.season import load_season
from reddbook.project.checks import chapter_notes
from support import shared

CDEC = "STATION_ID,DURATION,SENSOR_NUMBER,SENSOR_TYPE,DATE TIME,OBS DATE,VALUE,DATA_FLAG,UNITS\n"
USGS = "monitoring_location_id,parameter_code,statistic_id,time,value,unit_of_measure\n"
PLAIN = "gauge,date,variable,unit,value\n"


@pytest.fixture
def case(request, tmp_path):
    name = request.node.originalname.removeprefix("test_").replace("_", "-")
    return shutil.copytree(shared("cases", "files", name), tmp_path / "case") / "report.yml"


def listing(params, *sources):
    content = yaml.safe_load(params.read_text(encoding="utf-8"))
    content["chapters"][0]["data"]["gauges"] = list(sources)
    params.write_text(yaml.safe_dump(content), encoding="utf-8")


def advice(params, words):
    """The first setting that the one problem's remedy quotes."""
    (problem,) = outcome(params).problems
    assert words in problem.message
    return yaml.load(problem.remedy.split("'s ")[-1].split("'")[1], Loader=yaml.BaseLoader)


def read(params):
    assert outcome(params).problems == []
    chapter = open_chapter(params)
    return gauges(load_season(chapter, chapter.river, None, 2023))


def ledger(params):
    (sheet,) = [sheet for sheet in outcome(params).ledger if sheet.input == "gauges"]
    assert sum(len(entry.rows) for entry in sheet.entries) == sheet.size
    return {entry.rule.text or "used": len(entry.rows) for entry in sheet.entries}


@pytest.mark.parametrize("name", ["report.yml", "mapped.yml", "mapped-again.yml"])
def test_usgs_water_data_csv(case, name):
    params = case.with_name(name)
    (gauge,) = read(params)
    assert (gauge.label, gauge.days.tolist()) == ("Temperature at USGS 99999999 (°C)", [14] * 9)
    assert ledger(params) == {
        "used": 9,
        "Passed over: daily maximum (statistic 00001).": 9,
        "Passed over: daily minimum (statistic 00002).": 9,
    }
    assert outcome(params).codes == outcome(case).codes


def test_cdec_inflow_and_outflow(case):
    listing(case, {"file": "gauge.csv"} | advice(case, "sensor 23 (reservoir outflow) and sensor 76"))
    assert [set(gauge.days) for gauge in read(case)] == [{200}]
    inflow, outflow = ({"file": "gauge.csv", "only": {"SENSOR_NUMBER": sensor}} for sensor in (76, 23))
    listing(case, inflow, outflow)
    listing(case, inflow, outflow | advice(case, "is reservoir outflow here, but reservoir inflow in"))
    assert {gauge.name: set(gauge.days) for gauge in read(case)} == {"XYZ": {1800}, "NAME": {200}}


def test_cdec_daily_among_hourly(case):
    listing(case, {"file": "gauge.csv"} | advice(case, "also given in another unit, or at another interval"))
    (gauge,) = read(case)
    assert (len(gauge.readings), gauge.daily) == (48, False)


def test_cdec_data_flag(case):
    (gauge,) = read(case)
    assert set(gauge.readings) == {200} and pd.isna(gauge.days["2023-10-05"])
    assert ledger(case) == {"used": 8, "Readings flagged 'N' (error in data) are left out.": 1}


def test_cdec_standard_time(case):
    (gauge,) = read(case)
    assert dict(zip(gauge.readings.index.hour, gauge.readings, strict=True)) == {
        hour: 100 + hour for hour in range(8)
    }


def station(folder, *files, **settings):
    days = pd.date_range("2023-12-22", "2023-12-31")
    counts = "date,count\n" + "".join(f"{day:%Y-%m-%d},5\n" for day in days)
    (folder / "counts.csv").write_text(counts, encoding="utf-8")
    for number, text in enumerate(files):
        (folder / f"gauge-{number}.csv").write_text(text, encoding="utf-8")
    data = {"counts": "counts.csv", "gauges": "gauge-*.csv"}
    chapter = {"kind": "weir", "data": data, "settings": {"draws": 20} | settings}
    content = {"format": 2, "title": "Simulated", "river": "Test Creek", "chapters": [chapter]}
    (folder / "report.yml").write_text(yaml.safe_dump(content), encoding="utf-8")
    return folder / "report.yml"


def test_utc_readings_need_the_stations_clock_and_keep_the_last_evening_of_the_year(tmp_path):
    hours = pd.date_range("2023-12-31 08:00", periods=30, freq="h", tz="UTC")
    text = USGS + "".join(f"USGS-1,00060,00011,{time},{at},ft^3/s\n" for at, time in enumerate(hours))
    (problem,) = outcome(station(tmp_path, text)).problems
    assert "America/Los_Angeles" in problem.remedy
    (gauge,) = read(station(tmp_path, text, time_zone="America/Los_Angeles"))
    assert gauge.readings.tolist() == gauge.readings.index.hour.tolist() == list(range(24))


def test_an_rdb_file_and_a_later_csv_that_overlaps_it_are_one_record(tmp_path):
    rdb = "agency_cd\tsite_no\tdatetime\ttz_cd\t1_00060\n" + "".join(
        f"USGS\t00000001\t2023-12-25 0{hour}:00\tPST\t{flow}\n" for hour, flow in ((1, 10), (2, 50))
    )
    csv = (
        USGS
        + "USGS-00000001,00060,00011,2023-12-25T10:00Z,50,ft^3/s\nUSGS-00000001,00060,00011,2023-12-25T11:00Z,30,ft^3/s\n"
    )
    params = station(tmp_path, rdb, csv, time_zone="PST")
    assert [gauge.readings.tolist() for gauge in read(params)] == [[10, 50, 30]]
    assert any("that count once: 1" in note.message for note in chapter_notes(open_chapter(params)))
    (problem,) = outcome(station(tmp_path, rdb, csv.replace(",50,", ",55,"), time_zone="PST")).problems
    assert "gauge-1.csv, row 2, column 'value'" in str(problem)
    assert "is 55 here and 50 in row 3 of gauge-0.csv" in problem.message


def test_daily_means_among_usgs_readings(tmp_path):
    rows = "USGS-1,00060,00003,2023-12-25,7,ft^3/s\nUSGS-1,00060,00011,2023-12-25 00:00Z,9,ft^3/s\n"
    params = station(tmp_path, USGS + rows, time_zone="PST")
    assert "'only: {statistic_id: 00003}'" in outcome(params).problems[0].remedy
    listing(params, {"file": "gauge-0.csv", "only": {"statistic_id": "00003"}})
    assert [gauge.readings.tolist() for gauge in read(params)] == [[7]]


def test_sound_flags_and_qualifiers_draw_no_caution_and_are_in_the_ledger(tmp_path):
    text = CDEC + "".join(f"XYZ,D,41,M FLOW,202312{day} 0000,,200,e,CFS\n" for day in range(22, 32))
    plain = outcome(station(tmp_path, text.replace(",e,", ",,")))
    flagged = outcome(station(tmp_path, text))
    assert flagged.codes == plain.codes
    changes = [(entry.rule.text, len(entry.rows)) for entry in flagged.ledger[-1].changes]
    assert changes == [("Readings flagged 'e' (estimated) are used as given.", 10)]


def test_a_download_that_fills_a_page_is_doubted(tmp_path):
    days = pd.date_range(end="2023-12-31", periods=10_000)
    rows = [f"USGS-1,00060,00003,{day:%Y-%m-%d},7,ft^3/s\n" for day in days]
    assert "missing-records" in outcome(station(tmp_path, USGS + "".join(rows))).codes
    assert "missing-records" not in outcome(station(tmp_path, USGS + "".join(rows[1:]))).codes


def test_a_repeated_reading_is_in_the_ledger(tmp_path):
    params = station(tmp_path, PLAIN + "A,2023-12-25,flow,cfs,5\n" * 2 + "A,2023-12-26,flow,cfs,\n")
    assert ledger(params) == {
        "used": 1,
        "Passed over, as an earlier reading has the same time and value.": 1,
        "Readings that are blank or coded as missing.": 1,
    }
