"""Rows that total a day, a week or a reach."""

import pytest

from reddbook.inputs.reader import read_table
from reddbook.inputs.schema import Field, Schema

SCHEMA = Schema([Field("name", "text"), Field("count", "count")])


def counts(folder, *rows):
    (folder / "a.csv").write_text("\n".join(["name,count", *rows]), encoding="utf-8")
    return read_table(folder / "a.csv", SCHEMA)["count"].tolist()


@pytest.mark.parametrize(
    "label",
    ["Daily total", "Week 3 total", "WEEKLY TOTALS:", "Total for week 3", "Reach A subtotal", "11/4 total"],
)
def test_a_total_of_a_part_is_passed_over(tmp_path, label):
    assert counts(tmp_path, "a,1", "b,2", f"{label},3", "c,7") == [1, 2, 7]


def test_a_name_or_a_table_of_daily_totals_is_data(tmp_path):
    assert counts(tmp_path, "a,1", "Basin total,5", "c,7") == [1, 5, 7]
    assert counts(tmp_path, "Daily total,1", "Daily total,5", "Daily total,7") == [1, 5, 7]
