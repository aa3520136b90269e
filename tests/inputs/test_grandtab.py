import csv
import io

import openpyxl
import pytest

from reddbook.errors import InputError
from reddbook.inputs.grandtab import GRANDTAB
from reddbook.inputs.reader import duplicate_rows, read_table
from reddbook.inputs.source import Source
from support import shared

# Invented rivers and counts, in the two layouts.
SERIES = """End Year of Monitoring Period,Population Estimate
2022 *,1300
2021,
2020,900
Notes:
A note, with a comma.
Report. CDFW GrandTab Adult Escapement. Test Creek; Upper reach; Test System. In-River Late-Fall Chinook. 2020-2022.
"""
DATABASE = """run,minorbasin,location,startyear,endyear,count,data_status,source,data_level,record_type,div_group
Late-Fall,All,All,2019,2020,5000,Final,Author, A., 2023,Totals,In-River,
Late-Fall,Upper reach,Test Creek,2021,2022,1300,Preliminary,Author, A., 2023,Detail,In-River,North
Late-Fall,Upper reach,Test Creek,2020,2021,,Final,Author, A., 2023,Detail,In-River,North
Late-Fall,Upper reach,Test Creek,2019,2020,900,Final,Author, A., 2023,Detail,In-River,
Late-Fall,Upper reach,Test Creek,2019,2020,1,Final,Author, A., 2023,Detail,Redd Distribution,
(5 rows)
"""
EXPECTED = [
    ["Test Creek", "late-fall", 2022, 1300, "preliminary", "in-river"],
    ["Test Creek", "late-fall", 2020, 900, "final", "in-river"],
]


def read(folder, text, **source):
    path = folder / "grandtab.csv"
    path.write_text(text, encoding="utf-8")
    return read_table(path, GRANDTAB, Source(file=path.name, **source)).iloc[:, :6].to_numpy().tolist()


@pytest.mark.parametrize("text", [SERIES, DATABASE])
def test_both_layouts_as_downloaded_and_as_a_workbook(tmp_path, text):
    assert read(tmp_path, text) == EXPECTED
    book = openpyxl.Workbook()
    for row in csv.reader(io.StringIO(text)):
        book.active.append([int(cell) if cell.isdigit() else cell for cell in row])
    book.save(tmp_path / "saved.xlsx")
    assert read_table(tmp_path / "saved.xlsx", GRANDTAB).iloc[:, :6].to_numpy().tolist() == EXPECTED


def test_a_year_typed_below_the_notes_is_read(tmp_path):
    assert read(tmp_path, SERIES + "2023*,70\n")[-1][2:5] == [2023, 70, "preliminary"]


def test_a_column_of_the_users_own_changes_nothing(tmp_path):
    lines = SERIES.replace("A note, with a comma.", "A note.").splitlines()
    assert read(tmp_path, "".join(f"checked,{line}\n" for line in lines)) == EXPECTED


def test_a_hatchery_series_is_not_taken_for_the_river(tmp_path):
    assert {row[5] for row in read(tmp_path, SERIES.replace("In-River", "Hatchery"))} == {"hatchery"}


def test_a_series_without_its_notes_needs_its_river(tmp_path):
    bare = SERIES.split("Notes")[0]
    with pytest.raises(InputError, match="names its river and run"):
        read(tmp_path, bare)
    assert read(tmp_path, bare, values={"river": "Test Creek", "run": "late-fall"}) == EXPECTED


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("year,fish\n2020,5\n", "not a GrandTab export"),
        (SERIES.replace("900", "9OO"), "row 4, column 'Population Estimate': '9OO' is not a number"),
        (DATABASE.replace("900", "-9"), "row 5, column 'count': '-9' is negative"),
    ],
)
def test_messages(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


def test_the_american_river_download():
    rows = read_table(shared("data", "field", "grandtab", "grandtab_1752793045_337.csv"), GRANDTAB)
    assert sorted(rows["year"]) == list(range(1952, 2025))
    found = rows.set_index("year").loc[2021].tolist()[:5]
    assert found == ["American River", "fall", 11232, "preliminary", "in-river"]
    assert rows.set_index("year").loc[1952, "status"] == "final"


def test_the_whole_database():
    rows = read_table(shared("data", "field", "grandtab", "Grandtab_Modified_SacPAS.csv"), GRANDTAB)
    assert duplicate_rows(rows, GRANDTAB) == []
    fish = rows.set_index(["run", "river", "area", "year"])["escapement"].sort_index()
    assert fish["fall", "Stanislaus River", "in-river"].loc[2003:2005].tolist() == [5902, 4015, 1427]
    assert fish["fall", "Feather River", :, 2016].to_dict() == {"in-river": 38775, "hatchery": 20556}
    assert "All" not in set(rows["river"])


WORKBOOK = """Invented counts
,What the dates are,What the year is,What the runs are
SPECIES,YEAR_RANGE,YEAR,RUN,RIVER_SYSTEM,REACH,DATA_COLLECTION_TYPE,RIVER,HATCHERY,RIVER_LOCATION,ESTIMATE
Chinook,[Nov 2021 - Apr 2022],2022,Late-Fall,Test System,,In-River Count,Test Creek,,Above the dam,"1,300"
Chinook,Nov 2019 - Apr 2020,2020,Late-Fall,Test System,,Carcass,Test Creek,,,900
Chinook,Nov 2019 - Apr 2020,2020,Late-Fall,Test System,,Snorkel,Test Creek,,,400
Chinook,Nov 2019 - Apr 2020,2020,Late-Fall,Test System,,Transfer,Test Creek,Test Hatchery,,30
Chinook,Nov 2019 - Apr 2020,2020,Late-Fall,Test System,,Angler Harvest,Test Creek,,,20
"""


def test_the_sheet_with_a_row_for_each_count(tmp_path):
    assert read(tmp_path, WORKBOOK) == EXPECTED
    book, accounts = openpyxl.Workbook(), []
    book.active.append(["A sheet of notes comes first."])
    sheet = book.create_sheet("Counts")
    for row in csv.reader(io.StringIO(WORKBOOK)):
        sheet.append([int(cell) if cell.isdigit() else cell for cell in row])
    book.save(tmp_path / "saved.xlsx")
    rows = read_table(tmp_path / "saved.xlsx", GRANDTAB, accounts=accounts)
    assert rows.iloc[:, :6].to_numpy().tolist() == EXPECTED
    assert sorted([*accounts[0].placed, *rows["source_row"]]) == accounts[0].filled


def test_an_unknown_kind_of_count_is_not_guessed_at(tmp_path):
    text = WORKBOOK.replace("Transfer", "Rescue")
    with pytest.raises(InputError, match=r"row 7.*skip: {DATA_COLLECTION_TYPE: Rescue}"):
        read(tmp_path, text)
    assert read(tmp_path, text, skip={"DATA_COLLECTION_TYPE": "Rescue"}) == EXPECTED
