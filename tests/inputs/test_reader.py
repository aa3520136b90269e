from datetime import datetime

import openpyxl
import pandas as pd
import pytest

from reddbook.errors import InputError
from reddbook.inputs.reader import read_table
from reddbook.inputs.schema import ROW, YEAR, Field, Schema
from reddbook.inputs.source import Source

SCHEMA = Schema(
    [
        Field("site", "text"),
        Field("fish_count", "count"),
        Field("flow", "number", blank=True),
        Field("sex", "code", codes={"F": ["female"], "M": ["male"]}),
    ]
)
CLEAN = "site,fish_count,flow,sex\nPeña,1234,2.5,F\nWeir,7,,M\n"
EXPECTED = [["Peña", 1234, 2.5, "F"], ["Weir", 7, -1, "M"]]


@pytest.fixture
def read(tmp_path):
    def read(content, schema=SCHEMA, name="file.csv", notices=None, **source):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(path, schema, Source(file=name, **source), name, notices)

    return read


def column(read, type, cells, heading="x", **source):
    text = f"id\t{heading}\n" + "".join(f"{n}\t{cell}\n" for n, cell in enumerate(cells))
    schema = Schema([Field("x", type, blank=True, aliases=[heading])])
    return read(text, schema, **source)["x"].tolist()


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(name)
            for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
        ),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace(",", "\t"),
        "site;fish_count;flow;sex\nPeña;1.234;2,5;F\nWeir;7;;M\n",
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace("1234", '"1,234"').replace(",7,,", ",7.0,NA,"),
        " Site , Fish Count,FLOW,Sex\n Peña ,1234 ,2.5,female\nWeir,7,, m\n,,,\n",
        "Survey of 2020, draft\n\n" + CLEAN.replace("F\n", "F\n\n") + "Total,1241,,\nEntered in May\n",
        CLEAN + ",1241,2.5,\n",
        CLEAN.replace("F\n", "F\nsite,fish_count,flow,sex\n"),
    ],
)
def test_files_as_people_save_them_read_the_same(read, content):
    assert read(content).iloc[:, :4].fillna({"flow": -1}).to_numpy().tolist() == EXPECTED


def test_rows_passed_over_are_reported_and_rows_keep_their_numbers(read):
    notices = []
    assert read("Title\n\n" + CLEAN + "Total,1241,,\nA note\n", notices=notices)[ROW].tolist() == [4, 5]
    assert [notice.row for notice in notices] == [6, 7]


def test_a_totals_row_with_a_remark_is_told_from_a_row_with_a_gap(read):
    schema = Schema(
        [Field("day", "text"), Field("site", "text"), Field("redds", "count"), Field("fish", "count")]
    )
    text = "day,site,redds,fish\nMon,A,2,5\nTue,B,3,1\n"
    assert len(read(text + "2 days,,5,6\n", schema)) == 2
    with pytest.raises(InputError, match="row 4, column 'site'"):
        read(text + "Wed,,5,7\n", schema)


def test_every_problem_is_listed_with_its_place(read):
    with pytest.raises(InputError) as error:
        read("site,fish_count,flow,sex\nA,-1,x,F\nB,,1,Q\nC,1.5,1,M\n")
    places = {(problem.row, problem.column) for problem in error.value.problems}
    assert places == {(2, "fish_count"), (3, "fish_count"), (4, "fish_count"), (2, "flow"), (3, "sex")}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("fish_count", "Fish Cnt"), "Its columns are: site, Fish Cnt.*Did you mean 'Fish Cnt'"),
        (CLEAN.replace("1234", "1,234"), "row 2: Has more cells"),
        (CLEAN.replace("Peña", '"Peña'), "quotation mark"),
        ("site,fish_count,flow,sex,Sex\nA,1,1,F,M\n", "Two columns"),
        ("site;fish_count;flow;sex\nA;1;1,234;F\n", "'decimal:'"),
        ("", "Is empty"),
        (CLEAN.replace("Peña", "Река").encode("cp1251"), "'encoding:'"),
        (CLEAN.encode() + b"\xff,1,1,F", "'encoding:'"),
        (b"PK\x03\x04 broken", "not a readable workbook"),
    ],
)
def test_ambiguous_or_broken_files_name_the_cause(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    "text",
    [
        "2021-10-14",
        "10/14/2021",
        "14.10.21",
        "14-Oct-21",
        "October 14, 2021",
        "44483",
        "20211014",
        "2021/10/14 08:30",
    ],
)
def test_date_spellings(read, text):
    assert column(read, "date", [text]) == [pd.Timestamp("2021-10-14")]


def test_date_order_comes_from_the_column_or_the_setting(read):
    assert column(read, "date", ["1/2/2021", "13/2/2021"])[0] == pd.Timestamp("2021-02-01")
    assert column(read, "date", ["1/2/2021"], date_order="month-first") == [pd.Timestamp("2021-01-02")]
    for cells in (["1/2/2021"], ["13/2/2021", "2/13/2021"]):
        with pytest.raises(InputError, match="date_order"):
            column(read, "date", cells)
    with pytest.raises(InputError, match="have no year"):
        column(read, "date", ["Oct 14"])


def test_lengths_come_back_in_centimetres(read):
    assert column(read, "length", [720, 655]) == column(read, "length", [72, 65.5]) == [72, 65.5]
    assert column(read, "length", [72], heading="FL (mm)") == [7.2]
    assert column(read, "length", [30], length_unit="in") == [76.2]
    with pytest.raises(InputError, match="length_unit"):
        column(read, "length", [28, 31])


def test_tags_match_with_or_without_leading_zeros(read):
    assert column(read, "tag", ["0071", "71", "71.0", "a 12"]) == ["71", "71", "71", "A12"]


def test_tags_match_with_or_without_thousands_separators(read):
    assert column(read, "tag", ["1,234", "1.234", "1234", "\uff11234"]) == ["1234"] * 4


def test_params_map_columns_and_codes_and_join_a_header_table(read, tmp_path):
    (tmp_path / "header.csv").write_text("Survey,Place\n1,Weir\n2,Pool\n", encoding="utf-8")
    frame = read(
        "Survey,N,Q,Gender,Species\n2,5,-999,hen,CHK\n1,6,3,M,CHK\n1,9,3,M,COHO\n",
        columns={"site": "Place", "fish_count": "N", "flow": "Q", "sex": "Gender"},
        codes={"sex": {"Hen": "F"}},
        missing="-999",
        only={"Species": "chk"},
        join={"file": "header.csv", "on": "Survey"},
    )
    assert frame.iloc[:, :4].fillna({"flow": -1}).to_numpy().tolist() == [
        ["Pool", 5, -1, "F"],
        ["Weir", 6, 3, "M"],
    ]


def test_a_workbook_with_a_sheet_a_year(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    for year in (2020, 2021):
        sheet = book.create_sheet(str(year))
        for row in (["A title"], ["Date", "N"], [datetime(year, 10, 1), 3.0]):
            sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    frame = read_table(tmp_path / "book.xlsx", Schema([YEAR, Field("date", "date"), Field("n", "count")]))
    assert frame["year"].tolist() == frame["date"].dt.year.tolist() == [2020, 2021]
    assert frame["n"].tolist() == [3, 3]
