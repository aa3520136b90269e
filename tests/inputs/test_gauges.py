"""The samples written here are simulated look-alikes of the agencies' formats."""

import pandas as pd
import pytest

from reddbook.errors import InputError
from reddbook.inputs.gauges import GAUGES
from reddbook.inputs.reader import read_table
from reddbook.inputs.source import Source
from support import shared

CDEC = "STATION_ID,DURATION,SENSOR_NUMBER,SENSOR_TYPE,DATE TIME,OBS DATE,VALUE,DATA_FLAG,UNITS\n"


@pytest.fixture
def read(tmp_path):
    def read(text, notices=None, **source):
        (tmp_path / "gauge.txt").write_text(text, encoding="utf-8")
        return read_table(
            tmp_path / "gauge.txt", GAUGES, Source(file="gauge.txt", **source), "gauge.txt", notices
        )

    return read


def utc(frame):
    return frame["time"] - pd.to_timedelta(frame["utc_offset"], unit="h")


def rdb(*rows):
    return "# A comment, with commas\n" + "".join("\t".join(row.split("|")) + "\n" for row in rows)


def test_a_usgs_download_through_the_end_of_daylight_time():
    frame = read_table(shared("data", "field", "gauges-native", "nwis_univariate_freeport_flow.rdb"), GAUGES)
    assert len(frame) == 8810
    assert frame.loc[0, ["gauge", "variable", "unit", "value"]].tolist() == [
        "USGS 11447650",
        "flow",
        "cfs",
        12700,
    ]
    assert frame["time"].duplicated().sum() == 4
    assert utc(frame).is_unique
    assert frame.loc[utc(frame) == "2019-11-03 09:00", "value"].tolist() == [13600]


def test_cdec_downloads():
    daily = read_table(shared("data", "field", "gauges-native", "dto.csv"), GAUGES)
    assert daily["daily"].all()
    assert (daily["value"].iloc[0], str(daily["time"].iloc[-1].date())) == (8280, "2020-02-03")
    hourly = read_table(shared("data", "field", "gauges-native", "CCR_25_H_shef.txt"), GAUGES)
    assert (len(hourly), set(hourly["unit"]), set(hourly["utc_offset"])) == (697, {"°F"}, {-8})
    assert hourly.loc[hourly["time"] == "2017-05-29 22:00", "value"].tolist() == [51.6]


def test_a_converted_usgs_file_is_a_plain_table():
    source = Source(file="", columns={"value": ["flow"]}, values={"variable": "flow", "unit": "cfs"})
    frame = read_table(
        shared("data", "field", "sacramento-2021-water", "usgs_11370500_flow_15min.csv"), GAUGES, source
    )
    assert (frame.at[0, "value"], set(frame["utc_offset"])) == (3340, {-8})


def test_usgs_codes_statistics_and_a_second_site(read):
    notices = []
    text = rdb(
        "agency_cd|site_no|datetime|1_00060_00003|1_00060_00003_cd|2_00010_00001|3_00010_00003",
        "5s|15s|20d|14n|10s|14n|14n",
        "USGS|01234567|2020-10-01|Ice|P|19|12.5",
        "USGS|01234567|2020-10-02|Dry|P|19|Dry",
        "USGS|01234567|2020-10-03|-9999|A:e|19|***",
        "# The next site",
        "agency_cd|site_no|datetime|4_00300_00003",
        "5s|15s|20d|14n",
        "USGS|07654321|2020-10-01|8.1",
    )
    assert read(text, notices)[["gauge", "variable", "value"]].to_numpy().tolist() == [
        ["USGS 01234567", "temperature", 12.5],
        ["USGS 01234567", "flow", 0],
        ["USGS 01234567", "flow", -9999],  # a tidal river can flow backwards; this is not USGS's code
        ["USGS 07654321", "oxygen", 8.1],
    ]
    assert any("2_00010_00001" in notice.message for notice in notices)


def test_usgs_columns_in_any_order_and_two_sensors_of_one_variable(read):
    text = rdb(
        "2_00060|tz_cd|datetime|1_00060|site_no|agency_cd",
        "14n|6s|20d|14n|15s|5s",
        "7|PDT|2020-10-01 01:00|5|1|USGS",
    )
    with pytest.raises(InputError, match="two series"):
        read(text)
    assert read(text, columns={"value": ["1_00060"]})["value"].tolist() == [5]


def test_cdec_codes_clock_and_other_sensors(read):
    readings = {
        "0000": "10",
        "0100": "11",
        "0200": "12",
        "0300": "BRT",
        "0400": "-9998",
        "0500": "ART",
        "0600": "---",
    }
    rows = [f"XYZ,H,20,FLOW,20191103 {time},,{value}, ,CFS\n" for time, value in readings.items()]
    notices = []
    frame = read(
        CDEC + "".join([*rows[:2], *rows[1:]]) + "XYZ,H,1,RIV STG,20191103 0000,,3, ,FEET\n", notices
    )
    assert frame["value"].tolist() == [10, 11, 11, 12]
    assert utc(frame).dt.hour.tolist() == [7, 8, 9, 10]
    assert [n.message for n in notices] == [
        "Passed over: sensor 1.",
        "Readings that are blank or coded as missing: 4.",
    ]
    assert read(CDEC + rows[0] + rows[1], values={"time_zone": "PST"})["utc_offset"].tolist() == [-8, -8]


def test_shef_zones_comments_and_missing_values(read):
    frame = read(
        ":FLOW, RIVER DISCHARGE cfs\n.A XYZ 20200701 PS DH2400 /QRH 41 : a comment\n.A XYZ 20200701 PS DH01 /QRH m\n"
        ".A XYZ 20200701 P DH0200 /QRH 42E\n.A XYZ 20200701 DH0300 /QRH 43\n.A XYZ 20200701 PS DH04 /QRH -9999\n"
    )
    assert (frame["value"].tolist(), set(frame["unit"])) == ([41, 42, 43], {"cfs"})
    assert utc(frame).dt.strftime("%d %H").tolist() == ["02 08", "01 09", "01 03"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (".A XYZ 20200701 PS DH01 /QRH 4\n", "row 1: The unit of this flow is not stated"),
        (":Note\n.E XYZ 20200701 PS DH01/TW/DIH1/50/51\n", "row 2: Is not a SHEF .A message"),
        (CDEC + "XYZ,M,20,FLOW,20191101 0000,,5, ,CFS\n", "row 2, column 'DURATION': Holds monthly"),
        (CDEC + "XYZ,H,twenty,FLOW,20191101 0000,,5, ,CFS\n", "row 2, column 'SENSOR_NUMBER'"),
        (CDEC, "Has no readings"),
        ("gauge,date,variable,unit,value\nA,2020-10-01 01:00 XST,flow,cfs,5\n", "'XST' is not a time zone"),
    ],
)
def test_what_cannot_be_read_is_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
