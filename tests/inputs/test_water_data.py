"""USGS's Water Data CSV. The files are simulated, under the headings of the service's daily and continuous values."""

import csv
from datetime import UTC, datetime, timedelta, timezone

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reddbook.errors import InputError
from reddbook.inputs.gauges import GAUGES
from reddbook.inputs.reader import read_table
from reddbook.inputs.schema import ROW
from reddbook.inputs.source import Source

ROW_OF_FLOW = {
    "x": "-121.5",
    "time_series_id": "a1",
    "monitoring_location_id": "USGS-01234567",
    "parameter_code": "00060",
    "statistic_id": "00003",
    "time": "2023-10-01",
    "value": "5",
    "unit_of_measure": "ft^3/s",
    "approval_status": "Approved",
    "qualifier": "",
    "last_modified": "2024-01-06 00:41:24.168601+00:00",
}
# By parameter: USGS's unit, then our variable and unit.
PARAMETERS = {
    "00060": ("ft^3/s", "flow", "cfs"),
    "00010": ("degC", "temperature", "°C"),
    "00300": ("mg/l", "oxygen", "mg/L"),
    "63680": ("_FNU", "turbidity", "FNU"),
    "00065": ("ft", None, None),
}
# The night that the clocks go back, and the turn of a year.
STARTS = [datetime(2023, 11, 5, 7, tzinfo=UTC), datetime(2023, 12, 31, 23, tzinfo=UTC)]
CLOCKS = [
    lambda time: time.isoformat(),
    lambda time: time.isoformat(" "),
    lambda time: f"{time:%Y-%m-%dT%H:%M:%S}Z",
    lambda time: time.astimezone(timezone(timedelta(hours=-8))).isoformat(),
    lambda time: f"{time:%Y-%m-%d %H:%M:%S}",
]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("usgs") / "gauge.csv"

    def read(*rows, headings=tuple(ROW_OF_FLOW), notices=None, accounts=None, **source):
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, headings, extrasaction="ignore")
            writer.writeheader()
            writer.writerows(ROW_OF_FLOW | row for row in rows)
        return read_table(path, GAUGES, Source(file=path.name, **source), path.name, notices, accounts)

    return read


@st.composite
def downloads(draw):
    """Shuffled rows, and for each what should be read from it, if anything."""
    daily, start, clock = draw(st.booleans()), draw(st.sampled_from(STARTS)), draw(st.sampled_from(CLOCKS))
    statistics = ["00001", "00002", "00003"] if daily else ["00011"]
    sites = ["01234567", "381234121345601"]
    key = st.tuples(*map(st.sampled_from, (sites, list(PARAMETERS), statistics)), st.integers(0, 11))
    values = draw(st.dictionaries(key, st.none() | st.integers(-999, 99_999), max_size=25))
    values[sites[0], "00060", statistics[-1], 12] = 1
    has_zeros, pairs = draw(st.booleans()), []
    for (site, code, statistic, step), hundredths in values.items():
        time = start.replace(hour=0) + timedelta(days=step) if daily else start + timedelta(minutes=15 * step)
        their_unit, variable, unit = PARAMETERS[code]
        row = {
            "time_series_id": f"f{site}{code}{statistic}",
            "monitoring_location_id": f"USGS-{site}",
            "parameter_code": code if has_zeros else int(code),
            "statistic_id": statistic if has_zeros else int(statistic),
            "time": time.date() if daily else clock(time),
            "value": "" if hundredths is None else hundredths / 100,
            "unit_of_measure": their_unit,
            "qualifier": draw(st.sampled_from(["", "['ESTIMATED']", "['ESTIMATED', 'ICE']"])),
        }
        is_read = variable and statistic == statistics[-1] and hundredths is not None
        pairs.append(
            (
                row,
                is_read and (f"USGS {site}", variable, unit, daily, time.replace(tzinfo=None), row["value"]),
            )
        )
    return draw(st.permutations(pairs))


@given(downloads(), st.permutations(list(ROW_OF_FLOW)))
def test_any_download_gives_its_readings_and_accounts_for_the_rest(read, pairs, headings):
    accounts = []
    frame = read(*(row for row, _ in pairs), headings=headings, accounts=accounts).set_index(ROW)
    frame["time"] -= pd.to_timedelta(frame["utc_offset"].fillna(0), unit="h")
    found = frame[["gauge", "variable", "unit", "daily", "time", "value"]].itertuples(name=None)
    expected = {number: reading for number, (_, reading) in enumerate(pairs, 2) if reading}
    assert {row[0]: row[1:] for row in found} == expected
    assert (frame["utc_offset"].isna() == frame["daily"]).all()
    left_out = {number for number, rule in accounts[0].placed.items() if rule.place == "left out"}
    assert left_out == set(range(2, len(pairs) + 2)) - set(expected)


@given(downloads(), st.data())
def test_a_repeat_counts_once_or_stops(read, pairs, data):
    rows = [row for row, _ in pairs]
    again = data.draw(st.sampled_from([row for row, reading in pairs if reading]))
    pd.testing.assert_frame_equal(read(*rows, again), read(*rows))
    with pytest.raises(
        InputError, match=rf"row {len(rows) + 2}, column 'value'.* in row {rows.index(again) + 2}\."
    ):
        read(*rows, again | {"value": 5000})


def test_two_series_at_once_must_be_chosen_between_but_one_may_follow_another(read):
    first = [{"time": f"2023-10-0{day}"} for day in (1, 3)]
    other = {"time_series_id": "b2", "time": "2023-10-02", "value": 9}
    with pytest.raises(InputError, match=r"more than one series of flow.*'skip: {time_series_id: b2}'"):
        read(*first, other)
    assert read(*first, other, skip={"time_series_id": "b2"})["value"].tolist() == [5, 5]
    assert read(*first, other | {"time": "2023-10-04"})["value"].tolist() == [5, 5, 9]


def test_a_download_with_few_columns(read):
    headings = ["monitoring_location_id", "parameter_code", "time", "value"]
    assert read({}, headings=headings)[["unit", "daily"]].to_numpy().tolist() == [["cfs", True]]
    with pytest.raises(InputError, match="is 6 here and 5 in row 2"):
        read({}, {"value": 6}, headings=headings)
    tidal = {"parameter_code": "72137", "time": "2023-10-02"}
    with pytest.raises(InputError, match=r"tidally filtered flow.*'skip: {parameter_code: 72137}'"):
        read({}, tidal, headings=headings)
    assert len(read({}, tidal, headings=headings, skip={"parameter_code": "72137"})) == 1
    with pytest.raises(InputError, match="Has no column 'value'"):
        read({}, headings=headings[:3])


def test_a_download_without_its_site(read):
    headings = [name for name in ROW_OF_FLOW if name != "monitoring_location_id"]
    with pytest.raises(InputError, match=r"Has no column 'monitoring_location_id'.*Download the file again"):
        read({}, headings=headings)
    assert read({}, headings=headings, values={"gauge": "Bridge"})["gauge"].tolist() == ["Bridge"]
    nameless = {"monitoring_location_id": ""}
    with pytest.raises(
        InputError, match=r'fill_down: \[monitoring_location_id\].*skip: {monitoring_location_id: ""}'
    ):
        read({}, nameless)
    assert len(read({}, nameless, skip=nameless)) == 1
    assert len(read({}, nameless | {"time": "2023-10-02"}, fill_down="monitoring_location_id")) == 2


def test_another_statistic_or_parameter_is_read_when_asked_for(read):
    rows = [{"statistic_id": "00001", "value": 8}, {"parameter_code": "30208", "unit_of_measure": "m^3/s"}]
    with pytest.raises(
        InputError, match=r"'only: {statistic_id: 00001}'.*'codes: {variable: {30208: flow}}'"
    ):
        read(*rows)
    assert read(*rows, only={"statistic_id": "00001"})["value"].tolist() == [8]
    metric = read(*rows, codes={"variable": {"30208": "flow"}})
    assert metric[["variable", "unit", "value"]].to_numpy().tolist() == [["flow", "m^3/s", 5]]


def test_qualifiers(read):
    notices, dry = [], {"value": "", "qualifier": "['DRY']"}
    frame = read(
        {"qualifier": "['ESTIMATED', 'ICE']"},
        {"time": "2023-10-02", "value": "", "qualifier": "['ICE']"},
        dry | {"time": "2023-10-03"},
        dry | {"parameter_code": "00010", "unit_of_measure": "degC"},
        notices=notices,
    )
    assert frame["value"].tolist() == [5, 0]
    assert [notice.message for notice in notices] == [
        "Readings qualified ESTIMATED are used as given: 1.",
        "Readings qualified ICE are used as given: 1.",
        "Blank flows qualified DRY or ZEROFLOW are read as zero: 1.",
        "Readings that are blank or coded as missing: 2.",
    ]


def test_times_that_lost_their_zone(read):
    notices, rows = (
        [],
        [{"statistic_id": "00011", "time": time} for time in ("2023-10-01", "2023-10-01 00:15")],
    )
    assert read(*rows, notices=notices)["utc_offset"].tolist() == [0, 0]
    assert "'values: {time_zone: PST}'" in notices[0].remedy
    assert read(*rows, values={"time_zone": "PST"})["utc_offset"].tolist() == [-8, -8]
    assert read(rows[0])["daily"].all()


def test_the_authors_own_columns_are_followed(read):
    row, headings = {"Site": "Bridge", "Stream": "Mill Creek"}, [*ROW_OF_FLOW, "Site", "Stream"]
    frame = read(row, headings=headings, columns={"gauge": "Site", "river": "Stream"})
    assert frame[["gauge", "river"]].to_numpy().tolist() == [["Bridge", "Mill Creek"]]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ({"parameter_code": ""}, "row 3, column 'parameter_code'"),
        ({"time": "soon"}, "row 3, column 'time'.*'soon'"),
        ({"value": "high"}, "row 3, column 'value'.*'high'"),
    ],
)
def test_a_bad_cell_is_named(read, row, message):
    with pytest.raises(InputError, match=message):
        read({}, row)
