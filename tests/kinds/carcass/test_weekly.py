import math

import pytest

from reddbook.build.plan import make_plan
from reddbook.build.request import Request
from reddbook.errors import InputError
from reddbook.kinds import carcass, open_chapter
from support import edit, small_project


def escapement(params, year):
    return carcass.estimate(carcass.load_season(open_chapter(params), None, None, year))


@pytest.mark.parametrize(("includes", "examined"), [(True, 280), (False, 240)])
def test_whether_examined_includes_recoveries(tmp_path, includes, examined):
    params = small_project(tmp_path, {"examined_includes_recoveries": includes})
    assert escapement(params, 2020).reported.value == pytest.approx(91 * (examined + 1) / 41 - 1)


def test_no_recoveries_gives_no_estimate_by_any_method(tmp_path):
    params = small_project(tmp_path)
    edit(tmp_path / "data" / "recoveries.csv", "2021,1,2,4\n2021,2,3,9\n", "")
    result = escapement(params, 2021)
    assert result.why_none == "no tagged carcass was recovered"
    assert all(math.isnan(found.value) for found in [result.reported, *result.estimates.values()])


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        (
            "recoveries",
            "2021,1,2,4",
            "2021,1,2,11",
            r"row 5, column 'recovered_count'.*more recoveries \(11\) than tags \(10\)",
        ),
        ("recoveries", "2021,1,2,4", "2021,2,2,4", "row 5, column 'recovery_week'.*not after"),
        ("recoveries", "2021,1,2,4", "2021,1,9,4", "row 5.*Week 9 of 2021 is not in the weekly counts"),
        ("recoveries", "2021,1,2,4", "2012,1,2,4", "row 5.*no season 2012"),
        ("recoveries", "2021,1,2,4", "2020,1,2,4", "row 5: Repeats.*from row 2"),
        ("weekly", "2020,1,40,30", "2020,1,20,30", "row 2, column 'tagged_count'.*more than the 20 captured"),
    ],
)
def test_impossible_counts_stop_the_plan(tmp_path, file, old, new, message):
    params = small_project(tmp_path)
    edit(tmp_path / "data" / f"{file}.csv", old, new)
    with pytest.raises(InputError, match=message):
        make_plan(params, Request())
