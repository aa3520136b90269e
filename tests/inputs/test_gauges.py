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


PLAIN = "gauge,date,variable,unit,value\n"


def cdec(*readings):
    return CDEC + "".join(f"XYZ,H,20,FLOW,{time},,{value},{flag},CFS\n" for time, value, flag in readings)


def plain(*times):
    return PLAIN + "".join(f"A,{time},flow,cfs,{at}\n" for at, time in enumerate(times))


def test_cdec_flags(read):
    notices, flags = [], [" ", "e", "r", "N", "v", "ART", "E"]
    frame = read(cdec(*((f"20231001 0{at}00", at, flag) for at, flag in enumerate(flags))), notices)
    assert frame["value"].tolist() == [0, 1, 2]
    assert [notice.row for notice in notices if "left out" in notice.message] == [5, 6, 7, 8]


def test_the_hour_that_comes_twice_keeps_its_order(read):
    night = [("20231105 0000", 0, ""), ("20231105 0100", 1, "N"), ("20231105 0100", 2, "")]
    night += [("20231105 0200", 3, ""), ("20231105 0300", 4, "")]
    for rows in (night, night[::-1], night * 2):
        frame = read(cdec(*rows))
        assert sorted(zip(frame["value"], utc(frame).dt.hour, strict=True)) == [
            (0, 7),
            (2, 9),
            (3, 10),
            (4, 11),
        ]


def test_only_a_reading_in_the_skipped_hour_shows_standard_time(read):
    summer = ("20230701 0000", 1, "")
    assert read(cdec(("20230312 0200", 1, ""), summer))["utc_offset"].tolist() == [-8, -8]
    assert read(cdec(("20230312 0200", "---", ""), summer))["utc_offset"].tolist() == [-7]
    with pytest.raises(InputError, match=r"row 2.*repeats an hour of daylight time in row 4"):
        read(cdec(("20230312 0200", 1, ""), ("20231105 0100", 1, ""), ("20231105 0100", 2, "")))


def test_a_time_that_the_stated_zone_skips_is_not_shifted(read):
    text = plain("2023-03-12 02:00", "2023-03-12 03:00")
    with pytest.raises(InputError, match=r"row 2.*There was no 2023-03-12 02:00.*'values: {time_zone: PST}'"):
        read(text, values={"time_zone": "America/Los_Angeles"})
    assert utc(read(text, values={"time_zone": "PST"})).dt.hour.tolist() == [10, 11]


@pytest.mark.parametrize(
    "text",
    [
        plain("2023-10-01", "2023-10-01"),
        plain("2023-10-01 01:00", "2023-10-01 01:00"),
        plain("2023-10-01 01:00 PST", "2023-10-01 02:00 PDT"),
        plain("2023-11-05 01:00 PST", "2023-11-05 01:00 PST"),
        plain(*["2023-11-05 01:00"] * 3),
        cdec(("20231001 0100", 0, ""), ("20231001 0100", 1, "")),
        ".A XYZ 20200701 PS DH01 /TWH 0\n.A XYZ 20200701 PS DH01 /TWH 1\n",
        rdb("agency_cd|site_no|datetime|1_00060_00003", "USGS|1|2020-10-01|0", "USGS|1|2020-10-01|1"),
    ],
)
def test_two_values_at_one_time_stop_in_every_format(read, text):
    with pytest.raises(InputError, match="here and 0 in row"):
        read(text)


def test_a_logger_that_names_no_zone_may_repeat_the_hour_when_the_clocks_go_back(read):
    assert len(read(plain("2023-11-05 01:00", "2023-11-05 01:00"))) == 2


def test_daily_values_among_a_loggers_readings_are_told_from_its_midnights(read):
    logged = [f"2023-10-01 {hour:02}:00" for hour in range(1, 24)]
    assert not read(plain("2023-10-01", *logged, "2023-10-02"))["daily"].any()
    frame = read(plain("2023-09-29", "2023-10-01", "2023-10-01 00:00", *logged))
    assert frame.loc[frame["daily"], "value"].tolist() == [0, 1]
    assert not read(plain("2023-09-29", "2023-10-01 09:00"))["daily"].any()


def test_shef_flows_of_two_kinds_and_bad_values(read):
    text = ":FLOW cfs\n.A XYZ 20200701 PS DH01 /QTH 2/QIH 18\n.A XYZ 20200701 PS DH02 /QTH 900B\n"
    with pytest.raises(InputError, match=r"'skip: {measure: reservoir inflow}'"):
        read(text)
    assert read(text, skip={"measure": "reservoir inflow"})["value"].tolist() == [2]
