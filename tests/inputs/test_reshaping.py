"""Tables in other layouts give the rows that the plain layout gives."""

import random
from datetime import date, datetime, timedelta

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reddbook.errors import InputError, Note
from reddbook.inputs import cell_store, delimited
from reddbook.inputs.reader import read_table
from reddbook.inputs.schema import Field, Schema
from reddbook.inputs.source import Source
from reddbook.kinds.carcass.schemas import SCHEMAS as CARCASS
from reddbook.kinds.weir.count_files import COUNTS
from reddbook.kinds.weir.fish_lists import FISH
from reddbook.notes import note_lines
from support import shared

ENCOUNTERS = CARCASS["encounters"]
BY_YEAR = {"headings": "year", "cells": "count"}
RATES = Schema([Field("rate", "proportion", blank=True)])


@pytest.fixture
def read(tmp_path):
    def read(content, schema=COUNTS, name="file.csv", merged=(), **source):
        path = tmp_path / name
        if isinstance(content, str):
            path.write_text(content, encoding="utf-8")
        else:
            book = openpyxl.Workbook()
            book.remove(book.active)
            for title, rows in content.items() if isinstance(content, dict) else [("Sheet", content)]:
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append(row)
                for cells in merged:
                    sheet.merge_cells(cells)
            book.save(path)
        read.accounts, read.notices = [], []
        return read_table(path, schema, Source(file=name, **source), name, read.notices, read.accounts)

    read.cautions = lambda: [caution for account in read.accounts for caution in account.cautions]
    return read


def counted(rows):
    return {f"{time:%Y-%m-%d}": fish for time, fish in zip(rows["time"], rows["fish"], strict=True)}


WINTER = {"2023-12-30": 1, "2023-12-31": 2, "2024-01-01": 3}


@pytest.mark.parametrize(
    ("text", "source"),
    [
        ("year,month,day,count\n2023,12,30,1\n2023,12,31,2\n2024,1,1,3\n", {}),
        ("Yr,Mo,Day,count\n2023,Dec,30,1\n2023,December,31,2\n2024,Jan.,1,3\n", {}),
        ("season,month,day,count\n2023,12,30,1\n2023,12,31,2\n2023,1,1,3\n", {}),
        ("a,b,c,count\n30,12,2023,1\n31,12,2023,2\n1,1,2024,3\n", {"combine": {"date": ["a", "b", "c"]}}),
        ("year,julian day,count\n2023,364,1\n2023,365,2\n2024,1,3\n", {}),
        ("date,count\n30-Dec,1\n31-Dec,2\n1-Jan,3\n", {"values": {"year": "2023"}}),
        ("date,count\nJan 1,3\nDec 31,2\nDec 30,1\n", {"values": {"year": "2023"}}),
        ("date,count\n12/30,1\n12/31,2\n1/1,3\n", {"name": "weir 2023-2024.csv"}),
        ("date,year,count\n30/12,2023,1\n31/12,2023,2\n1/1,2024,3\n", {}),
        ("date,2023\n30-Dec,1\n31-Dec,2\n1-Jan,3\n", {"stack": {"headings": "year", "cells": "count"}}),
        (
            "date,X2023,Average\n2019-12-30,1,9\n2019-12-31,2,9\n2020-01-01,3,9\n",
            {"stack": {"headings": "year", "cells": "count"}},
        ),
        (
            "site,12/30/2023,12/31/2023,1/1/2024\nweir,1,2,3\n",
            {"stack": {"headings": "date", "cells": "count"}},
        ),
        ("Date,Chinook,\n,Up,Down\n2023-12-30,2,1\n2023-12-31,2,0\n2024-01-01,3,0\n", {}),
        (
            "Title\n,Chinook,,Coho,\nDate,Up,Down,Up,Down\n2023-12-30,2,1,7,0\n2023-12-31,2,0,7,0\n2024-01-01,3,0,7,1\n",
            {"columns": {"upstream": "Chinook Up", "downstream": "Chinook Down"}},
        ),
        ("water year,month,day,count\n2024,12,30,1\n2024,12,31,2\n2024,1,1,3\n", {}),
        ("Water Year,day of year,count\n2024,364,1\n2024,365,2\n2024,1,3\n", {}),
        ("yr,date,count\n23,30-Dec,1\n23,31-Dec,2\n24,1-Jan,3\n", {"name": "weir 2023.csv"}),
        ("Date,Count\n(m/d/y),(fish)\n12/30/2023,1\n12/31/2023,2\n1/1/2024,3\n", {}),
    ],
)
def test_other_layouts_of_three_days(read, text, source):
    assert counted(read(text, **source)) == WINTER


@pytest.mark.parametrize(
    ("text", "source", "advice", "followed"),
    [
        ("date,count\n30-Dec,1\n", {}, "values: {year: YEAR}", {"values": {"year": "2023"}}),
        ("date,count\n1/2,1\n", {"values": {"year": "2023"}}, "date_order:", {"date_order": "day-first"}),
        ("date,count\n2023-12-30,1\n,2\n", {}, 'skip: {date: ""}', {"skip": {"date": ""}}),
        ("date,hour,count\n2023-12-30,1,1\n,2,2\n", {}, "fill_down: [date]", {"fill_down": "date"}),
        (
            "date,count\n2023-12-30,1\n2023-12-31,NC\n",
            {},
            "missing: {count: NC}",
            {"missing": {"count": "NC"}},
        ),
        ("date,count,working\n2023-12-30,1,50\n", {}, "share_unit: percent", {"share_unit": "percent"}),
        (
            ",Chinook,,Coho,\nDate,Up,Down,Up,Down\n2023-12-30,2,1,7,0\n",
            {},
            "'Chinook Up' and 'Coho Up'",
            {"columns": {"upstream": "Coho Up", "downstream": "Coho Down"}},
        ),
        (
            "date,N,S\n2023-12-30,1,2\n",
            {"stack": {"headings": "ladder", "cells": "count"}},
            "list them as 'columns:'",
            {"stack": {"headings": "ladder", "cells": "count", "columns": ["N", "S"]}},
        ),
    ],
)
def test_advice_works_when_it_is_followed(read, text, source, advice, followed):
    with pytest.raises(InputError) as error:
        read(text, **source)
    assert advice in str(error.value)
    assert read(text, **source | followed)["fish"].sum() > 0


@pytest.mark.parametrize(
    "header",
    [
        "Date,2022,2023\n,fish,fish",
        "Date,2022,2023\n,count,count",
        "Date,2022,2023\nm/d,(fish),(fish)",
        "Weir counts\nDate,2022,2023\n,Sockeye passed,Sockeye passed",
        ",2022,2023\nDate,fish,fish",
    ],
)
def test_a_row_of_units_under_years(read, header):
    rows = read(f"{header}\n24-Jun,,\n25-Jun,NA,\n26-Jun,4,5\n", stack=BY_YEAR)
    assert counted(rows.dropna(subset="fish")) == {"2022-06-26": 4, "2023-06-26": 5}


def test_a_row_of_units_under_months(read):
    text = "Day,Feb,Mar\n,fish,fish\n28,1,2\n29,,3\n"
    rows = read(text, stack={"headings": "month", "cells": "count"}, values={"year": "2023"})
    assert counted(rows) == {"2023-02-28": 1, "2023-03-28": 2, "2023-03-29": 3}


def test_a_first_day_that_was_not_counted_is_no_row_of_units(read):
    rows = read("Date,2022,2023\n25-Jun,NC,NC\n26-Jun,4,5\n27-Jun,6,7\n", stack=BY_YEAR, missing="NC")
    assert rows["fish"].isna().tolist() == [True] * 2 + [False] * 4


@pytest.mark.parametrize(
    ("text", "source", "advice", "followed", "expected"),
    [
        (
            "date,2022,2022 est\n26-Jun,1,2\n",
            {"stack": BY_YEAR},
            "2 columns are of the year 2022",
            {"stack": BY_YEAR | {"columns": ["2022 est"]}},
            {"2022-06-26": 2},
        ),
        (
            "a,b,c,count\n1,6,2023,4\n",
            {"combine": {"date": ["a", "b", "c"]}},
            "Set 'date_order:'",
            {"date_order": "day-first"},
            {"2023-06-01": 4},
        ),
        (
            "yr,date,count\n19,1-Jun,4\n",
            {"name": "export 2021.csv"},
            "codes: {yr: {19: YEAR}}",
            {"codes": {"yr": {"19": "2019"}}},
            {"2019-06-01": 4},
        ),
    ],
)
def test_a_date_that_could_be_read_two_ways_is_asked_about(read, text, source, advice, followed, expected):
    with pytest.raises(InputError) as error:
        read(text, **source)
    assert advice in str(error.value)
    assert counted(read(text, **source | followed)) == expected


@pytest.mark.parametrize("heading", ["mm", "Mins", "Start minute"])
def test_minutes_are_not_added_as_hours(read, heading):
    text, combine = f"date,hh,{heading},count\n2023-06-01,1,15,4\n", {"time": ["hh", heading]}
    assert read(text, combine=combine)["time"].tolist() == [datetime(2023, 6, 1, 1, 15)]
    with pytest.raises(InputError, match="'l5' is not a number"):
        read(text.replace("15", "l5"), combine=combine)


def test_ids_that_differ_in_where_they_are_divided_are_not_joined(read, tmp_path):
    (tmp_path / "surveys.csv").write_text("id,rate\n1-12,0.1\n11-2,0.2\n7,0.3\n", encoding="utf-8")
    rows = read("id,n\n11/2,1\n1-12,1\n007,1\n112,1\n", RATES, join={"file": "surveys.csv", "on": "id"})
    assert rows["rate"].tolist() == [0.2, 0.1, 0.3]
    assert [caution.rows for caution in read.cautions() if caution.code == "records-left-out"] == [(5,)]


def test_a_difference_of_counts_is_not_negative(read):
    with pytest.raises(InputError, match=r"row 3: .* less than zero"):
        read("a,b\n5,5\n5,7\n", Schema([Field("fish", "count")]), combine={"fish": ["a", "-b"]})


@pytest.mark.parametrize(("rows", "is_total"), [(12, True), (2, False)])
def test_a_total_with_no_label_is_not_filled_down(read, rows, is_total):
    text = "reach,fish\nUpper,2\n" + ",2\n" * (rows - 1) + f",{2 * rows}\n"
    fish = read(text, Schema([Field("reach", "text"), Field("fish", "count")]), fill_down="reach")["fish"]
    assert len(fish) == (rows if is_total else rows + 1)


def test_a_note_on_many_rows_is_counted():
    notes = [Note("fish.csv", "Left out.", row=row) for row in range(2, 6002, 2)]
    assert note_lines(notes) == [
        "Note: fish.csv: Left out. Rows (3,000 in all): 2, 4, 6, 8, 10, 12 and 2,994 more."
    ]
    assert note_lines(notes[:2]) == ["Note: fish.csv: Left out. Rows: 2 and 4."]


def test_a_required_number_is_not_advised_to_be_blanked(read):
    schema, text = Schema([Field("fish", "count")]), "year,fish\n2020,4\n2021,ND\n"
    with pytest.raises(InputError, match=r"skip: \{fish: ND}"):
        read(text, schema)
    assert read(text, schema, skip={"fish": "ND"})["fish"].tolist() == [4]


def test_no_column_is_suggested_that_holds_something_else(read):
    with pytest.raises(InputError) as error:
        read("day,count\n1,4\n2,5\n")
    assert "Did you mean" not in str(error.value)
    with pytest.raises(InputError, match="Did you mean 'dates'"):
        read("dates,count\n2023-12-30,4\n")


def test_a_calendar_year_with_two_runs_is_not_taken_for_a_winter(read):
    rows = read("date,count\n3-Jan,1\n4-Jan,1\n29-Dec,2\n30-Dec,2\n", values={"year": "2023"})
    assert set(rows["year"]) == {2023}


def test_a_bad_stacked_cell_is_named_by_its_own_heading(read):
    with pytest.raises(InputError, match="row 3, column '2023'"):
        read("date,2022,2023\n1-Sep,1,2\n2-Sep,1,x\n", stack={"headings": "year", "cells": "count"})


def test_the_leap_day_of_other_years_is_no_row(read):
    text = "date,2023,2024\n28-Feb,1,1\n29-Feb,,5\n1-Mar,1,1\n"
    assert len(read(text, stack={"headings": "year", "cells": "count"})) == 5


def test_a_blank_is_zero_only_beside_another_count(read):
    text = "date,Chinook,Coho,Temp\n2024-09-01,4,,9\n2024-09-02,,,9\n"
    rows = read(text, stack={"headings": "species", "cells": "count", "blank": "zero"})
    assert rows["fish"].fillna(-1).tolist() == [4, 0, -1, -1]


def test_a_list_of_fish_stacks_only_its_fish(read):
    text = "date,Chinook,Coho,Notes\n2024-09-01,U,,\n2024-09-01,,D,\n2024-09-02,,,no fish\n"
    rows = read(text, FISH, stack={"headings": "species", "cells": "direction"})
    assert rows["fish"].fillna(0).tolist() == [1, -1, 0] and rows["species"].tolist()[:2] == [
        "Chinook",
        "Coho",
    ]


@pytest.mark.parametrize(
    ("heading", "cells", "source", "rates", "is_cautioned"),
    [
        ("Rate (%)", "46\n0.8", {}, [0.46, 0.008], False),
        ("rate pct", "46\n8%", {}, [0.46, 0.08], False),
        ("Rate (%)", "0.4\n0.8", {}, [0.4, 0.8], True),
        ("Rate (%)", "0.4\n0.8", {"share_unit": "percent"}, [0.004, 0.008], False),
        ("Rate (%)", "0.4\n0.8", {"share_unit": "fraction"}, [0.4, 0.8], False),
    ],
)
def test_percentages(read, heading, cells, source, rates, is_cautioned):
    assert read(f"{heading}\n{cells}\n", RATES, **source)["rate"].tolist() == rates
    assert bool(read.cautions()) == is_cautioned


def test_a_merged_count_is_counted_once(read):
    rows = [["date", "reach", "count"], [date(2024, 10, 1), "Upper", 12], [None, "Lower", None]]
    chops = read(rows, CARCASS["bulk_chops"], "file.xlsx", merged=["A2:A3", "C2:C3"])
    assert chops["count"].sum() == 12 and chops["date"].notna().all()
    (caution,) = read.cautions()
    assert "fill_down: [count]" in caution.remedy
    chops = read(rows, CARCASS["bulk_chops"], "file.xlsx", merged=["A2:A3", "C2:C3"], fill_down="count")
    assert chops["count"].sum() == 24 and not read.cautions()


def test_a_merged_cell_makes_no_carcass_of_a_blank_row_or_note_of_a_carcass(read):
    rows = [["date", "action", "tag"], [date(2024, 10, 1), "tag", 7], [], [None, "chop"]]
    assert read(rows, ENCOUNTERS, "file.xlsx", merged=["A2:A4"])["action"].tolist() == ["tag", "chop"]


def test_fill_down_takes_a_group_s_heading_and_not_its_total(read):
    text = (
        'reach,date,action\nUpper,,\n,2024-10-01,chop\n,,chop\nTotal,,2\nLower,2024-10-02,chop\n,"""",chop\n'
    )
    rows = read(text, ENCOUNTERS, fill_down=["reach", "date"])
    assert rows["reach"].tolist() == ["Upper", "Upper", "Lower", "Lower"]
    assert rows["date"].dt.day.tolist() == [1, 1, 2, 2]


def test_joins_go_through_several_sheets_of_one_file(read):
    sheets = {
        "Fish": [["Visit", "SexID", "tag"], [10, 1, 5], [11, 2, 6]],
        "Visits": [["ID", "Survey", "reach"], [10, "007", "Upper"], [11, "007", "Lower"]],
        "Surveys": [["Survey", "date"], [7, date(2024, 10, 1)]],
        "Sexes": [["SexID", "sex"], [1, "F"], [2, "M"]],
    }
    joins = [
        {"sheet": "Visits", "on": {"Visit": "ID"}},
        {"sheet": "Surveys", "on": "Survey"},
        {"sheet": "Sexes", "on": "SexID"},
    ]
    rows = read(sheets, ENCOUNTERS, "file.xlsx", sheet="Fish", join=joins)
    assert rows[["reach", "sex"]].to_numpy().tolist() == [["Upper", "female"], ["Lower", "male"]]
    assert rows["date"].tolist() == [pd.Timestamp("2024-10-01")] * 2


def test_every_sheet_but_the_notes(read):
    counts = [["date", "count"], [date(2024, 10, 1), 3]]
    sheets = {
        "North": counts,
        "Notes": [["The date is that of the count."], ["Ask before you use it."]],
        "South": counts,
    }
    assert read(sheets, name="file.xlsx", sheet="*")["fish"].sum() == 6
    sheets["Notes"] = [["when", "how many"], [date(2024, 10, 2), 3]]
    with pytest.raises(InputError, match=r"\[Notes\]"):
        read(sheets, name="file.xlsx", sheet="*")


def test_true_is_not_one(read):
    schema = Schema([Field("x", "text")])
    assert read([["x"], [1], [True], [False], [0]], schema, "file.xlsx")["x"].tolist() == [
        "1",
        "True",
        "False",
        "0",
    ]


@pytest.mark.parametrize("seed", range(20))
def test_any_season_is_the_same_wide_as_long(read, seed):
    rng = random.Random(seed)
    first, years = (
        datetime(2001, rng.randint(3, 12), rng.randint(1, 28)),
        range(2009, 2009 + rng.randint(1, 4)),
    )
    days = [first + timedelta(n) for n in range(rng.randint(5, 200))]
    form = rng.choice(["%d-%b", "%b %d", "%d %B", "%Y-%m-%d"])
    counts = {(day, year): rng.randint(0, 99) for day in days for year in years}
    lines = [["date", *years], *([f"{day:{form}}", *(counts[day, year] for year in years)] for day in days)]
    wide = read(
        "\n".join(",".join(map(str, line)) for line in lines), stack={"headings": "year", "cells": "count"}
    )
    assert counted(wide) == {f"{year + day.year - 2001}-{day:%m-%d}": n for (day, year), n in counts.items()}


@pytest.mark.parametrize("seed", range(40))
def test_long_and_short_texts_are_split_alike(seed, monkeypatch):
    rng = random.Random(seed)
    cells = [
        "",
        " ",
        "a",
        " b ",
        '"c,d"',
        '"e""f"',
        '"g\nh"',
        'i"j',
        '"k" l',
        "é",
        "NA",
        "1.0",
        "#",
        ' "m"',
        "\\",
    ]
    width, mark = rng.randint(1, 6), rng.choice(",;\t|")
    text = "\n".join(mark.join(rng.choices(cells, k=rng.randint(0, width))) for _ in range(60)) + rng.choice(
        ["", "\n"]
    )
    careful = list(delimited.split(text, "file", mark)[0])
    quick = delimited._split_quickly(text, mark, len(careful[0]))
    assert [list(map(delimited.trimmed, row)) for row in quick] == careful
    # In small pieces, of which one may end within a quoted cell and send the text the slow way.
    monkeypatch.setattr(delimited, "_LONG_TEXT", 0)
    monkeypatch.setattr(delimited, "_PIECE", 100)
    monkeypatch.setattr(delimited, "_HEAD_ROWS", rng.choice([5, 100]))
    assert list(delimited.split(text, "file", mark)[0]) == careful


def test_a_piece_of_a_long_text_does_not_end_within_quotes(monkeypatch):
    monkeypatch.setattr(delimited, "_PIECE", 20)
    rows = [[str(n % 7), "one\n" * (n % 3) + "end"] for n in range(50)]
    text = "".join(f'{number},"{remark}"\n' for number, remark in rows)
    assert list(delimited._split_quickly(text, ",", 2)) == rows


@pytest.mark.parametrize("at", range(3, 9))
def test_a_wide_row_is_not_cut_short_wherever_a_piece_begins(monkeypatch, at):
    for name, value in {"_LONG_TEXT": 0, "_PIECE": 10, "_HEAD_ROWS": 2}.items():
        monkeypatch.setattr(delimited, name, value)
    lines = ["a,b,,x" if row == at else "a,b" for row in range(12)]
    assert delimited.split("\n".join(lines), "file", ",")[0][at] == ["a", "b", "", "x"]


@given(st.lists(st.lists(st.sampled_from(["", "a", 0, 1.0, 2, True, False]), max_size=3), max_size=12))
def test_rows_are_held_as_they_came_with_true_apart_from_one(rows):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cell_store, "_ROWS_AT_ONCE", 3)
        held = cell_store.Rows.of(iter(rows))
    width = max(map(len, rows), default=0)
    assert [list(map(str, row)) for row in held] == [
        [*map(str, row), *[""] * (width - len(row))] for row in rows
    ]
    assert all(min(column.counts) > 0 for column in held.columns)


def field_counts(folder, name, **source):
    return read_table(shared("data", "field", folder, name), COUNTS, Source(file=name, **source))


def test_kogrukluk_a_column_a_year():
    rows = field_counts(
        "kogrukluk-counts", "Chinook_master_KOG.csv", stack={"headings": "year", "cells": "count"}
    )
    by_year = rows.groupby("year")["fish"]
    assert by_year.sum()[[2015, 2016, 2017]].tolist() == [7109, 7028, 6088]
    assert (by_year.size() - by_year.count())[[2015, 2016, 2017]].tolist() == [3, 15, 33]


def test_willamette_a_column_a_species():
    stack = {"headings": "species", "cells": "count", "blank": "zero"}
    rows = field_counts("willamette-ladder", "willamette_fish_passage.csv", stack=stack)
    coho = rows[rows["species"] == "Coho"].set_index("time")["fish"]
    seasons = coho.groupby(coho.index.year - (coho.index.month < 3)).sum()
    assert seasons[[2005, 2007, 2008, 2009]].tolist() == [1322, 1048, 4048, 25298]
    assert coho["2008-08-27":"2008-09-21"].isna().all() and coho["2009-06-01":"2009-06-30"].notna().all()


@pytest.mark.parametrize(("counts", "species"), [("King", "Chinook"), ("Chum", "Chum")])
def test_salcha_a_row_a_shift(counts, species):
    rows = field_counts(
        "salcha-tower-counts",
        f"Salcha{counts}_vis20min.csv",
        stack={"headings": "Period", "cells": "count"},
        columns={"date": "Day"},
        combine={"time": ["Shift", "Period"]},
        codes={"Shift": {"1": "0", "2": "8", "3": "16"}},
        values={"year": "2025", "minutes_working": "20"},
    )
    agency = pd.read_csv(
        shared("data", "field", "salcha-tower-counts", f"ChenaSalcha_Salcha{species}_2025.csv"), index_col=0
    )
    days = rows.groupby(rows["time"].dt.strftime("%Y-%m-%d"))
    assert days["fish"].sum().to_dict() == agency["vis_count_raw"].to_dict()
    first_shift = rows[rows["time"].dt.hour < 8].groupby(rows["time"].dt.date)["fish"].count()
    assert first_shift.tolist() == agency["vis_nperiods1"].tolist()


def test_running_totals_begin_again_each_season(read):
    text = "date,2023,2024\n1-Sep,30,1\n2-Sep,,4\n3-Sep,29,9\n"
    rows = read(text, stack={"headings": "year", "cells": "count"}, running_total=True)
    assert rows.sort_values("time")["fish"].fillna(99).tolist() == [30, 99, -1, 1, 3, 5]


def test_rows_of_one_period_are_added_and_all_are_accounted_for(read):
    text = "date,stage,count\n2024-09-01,adult,4\n2024-09-01,jack,1\n2024-09-02,adult,\n2024-09-02,jack,\n"
    assert read(text, repeats="add")["fish"].fillna(-1).tolist() == [5, -1]
    assert {rule.place for row, rule in read.accounts[0].placed.items() if row in (3, 5)} == {"used"}
    with pytest.raises(InputError, match="only for a station's counts"):
        read(text, CARCASS["bulk_chops"], repeats="add")


def test_a_tally_beside_each_fish_counts_once(read):
    text = "date,tag,count\n2024-10-01,1,12\n2024-10-01,2,12\n2024-10-08,3,12\n"
    assert read(text, CARCASS["bulk_chops"], repeats="once")["count"].sum() == 24


def test_a_sheet_or_a_column_for_each_month(read):
    sheets = {"Dec": [["Day", "count"], [30, 1], [31, 2]], "Jan 2024": [["Day", "count"], [1, 3]]}
    assert counted(read(sheets, name="weir 2023.xlsx", sheet="*", sheet_name_as="month")) == WINTER
    rows = read(
        "Day,Sep,Oct\n30,1,2\n31,,3\n", values={"year": "2023"}, stack={"headings": "month", "cells": "count"}
    )
    assert counted(rows) == {"2023-09-30": 1, "2023-10-30": 2, "2023-10-31": 3}


def test_a_winter_may_be_named_for_its_second_year(read):
    assert (
        counted(
            read("date,count\n30-Dec,1\n31-Dec,2\n1-Jan,3\n", values={"year": "2024"}, winter_year="second")
        )
        == WINTER
    )


def test_a_column_may_be_taken_off(read):
    text = "date,All,Recaps\n2024-10-01,12,5\n"
    assert read(text, CARCASS["bulk_chops"], combine={"count": ["All", "-Recaps"]})["count"].tolist() == [7]


def test_hours_missed_are_not_hours_working(read):
    assert read("date,count,hours missed\n2024-10-01,3,6\n")["working"].tolist() == [0.75]


def test_a_block_of_another_species_is_not_pooled_in_silence(read):
    read("date,count\n2024-09-01,4\nCoho,\n2024-11-01,3\n")
    assert "'Coho'" in read.cautions()[0].detail


def test_the_error_of_a_formula_is_no_tag(read):
    with pytest.raises(InputError, match="error of a formula"):
        read("date,tag\n2024-10-01,#REF!\n", ENCOUNTERS)
