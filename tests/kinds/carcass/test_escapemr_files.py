"""escapeMR's files as people save them, and the command that reads them."""

import csv
import io

import numpy as np
import openpyxl
import pytest

from reddbook.errors import InputError
from reddbook.kinds.carcass.midseason import Files, read_histories
from support import reddbook, shared

CLEAN = {
    "histories": "DiscTag,1,2,3,4\n7,1,1,2,0\n8,0,1,0,0\n9,0,2,0,0\n10,0,1,0,1\n",
    "chops": "Id,1,2,3,4\n1,0,1433,5,2\n",
    "covariates": "DiscTag,sex,length\n7,F,750\n8,M,810\n9,F,700\n10,U,905\n",
    "intervals": "1,2,3\n1,1.5,2\n",
}


def read(folder, notices=None, **changed):
    for name, text in (CLEAN | changed).items():
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return read_histories(
        Files(**{name: folder / name for name in CLEAN}), [] if notices is None else notices
    )


def workbook(text):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in csv.reader(io.StringIO(text)):
        book.active.append([int(cell) if cell.isdigit() else cell for cell in row])
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize(
    "changed",
    [
        {},
        {name: text.encode("utf-16") for name, text in CLEAN.items()},
        {name: text.replace(",", ";").replace(".", ",") for name, text in CLEAN.items()},
        {
            name: "Mill Creek survey\n\n" + text.replace("\n", ",,\r\n") + "\nChecked twice\n"
            for name, text in CLEAN.items()
        },
        {name: workbook(text) for name, text in CLEAN.items()},
        {"chops": '\ufeff"week","1","2","3","4"\n"",0.00,"1,433",5.00,2\n'},
        {"chops": "X1,X2,X3,X4\n0,1433,5,2\n"},
        {"chops": "Id,51,52,1,2\nTotal,0,1433,5,2\n"},
        {"histories": CLEAN["histories"] + "Total,1,5,2,1\n"},
        {"covariates": "FL (cm),Disc Tag .,Sex\n90.5,0010,\n70,009,female\n75,007,f\n81,008,m\n"},
    ],
)
def test_the_same_season_however_it_was_saved(tmp_path, changed):
    found = read(tmp_path, **changed)
    assert found.tallies().seen.tolist() == [1, 1437, 6, 3]
    assert found.intervals.tolist() == [1, 1.5, 2]
    np.testing.assert_equal(found.female[:4], [1, 0, 1, np.nan])
    assert found.length[:4].tolist() == [75, 81, 70, 90.5]


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"histories": CLEAN["histories"].replace("8,0,1", "8,0,3")}, "row 3, column '2': '3' is above 2"),
        ({"histories": CLEAN["histories"].replace("8,0,1", "8,,1")}, "row 3, column '1': Has no value"),
        ({"histories": CLEAN["histories"].split("\n", 1)[1]}, "no row of headings"),
        ({"histories": "1,2,3,4\n1,1,2,0\n0,1,0,0\n0,2,0,0\n0,1,0,1\n"}, "holds no tag numbers"),
        ({"histories": CLEAN["histories"].replace("1,2,3,4", "1,3,2,4")}, "out of order"),
        ({"chops": "Id,1,2,3\n1,0,14,5\n"}, "row 2: Has 3 values, but the season needs 4"),
        ({"chops": CLEAN["chops"] + "2,1,1,1,1\n"}, "row 3: Has a second row"),
        ({"intervals": "1,2,3\n1,0,2\n"}, "row 2, column '2'"),
        ({"covariates": "tag,sex,length\n1,F,750\n"}, "Has no tag of"),
        ({"covariates": "tag,sex,length\n7,1,750\n8,0,750\n"}, "Gives sex as numbers"),
    ],
)
def test_a_faulty_file_is_named(tmp_path, changed, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, **changed)


def test_each_doubtful_row_is_listed(tmp_path):
    notices = []
    histories = CLEAN["histories"] + "10,0,2,1,0\n11,0,0,0,0\n"
    found = read(
        tmp_path, notices, histories=histories, covariates=CLEAN["covariates"] + "10,F,7500\n99,M,800\n"
    )
    assert {(notice.message.split(".")[0], notice.row) for notice in notices} == {
        ("Tag number on more than one history", 6),
        ("History with a sighting after a chop", 6),
        ("History with no sighting", 7),
        ("History with no row of covariates", 7),
        ("Covariates with no history", 7),
        ("Sex other than F or M", 5),
        ("Impossible fork length", 6),
    }
    assert (found.female[4], np.isnan(found.length[4])) == (1, True)


def test_the_command():
    folder = shared("data", "field", "american-2021-escapemr")
    command = ["estimate", "cjs", folder / "AR_2021_CH.csv", "--chops", folder / "AR_2021_Chops.csv"]
    (row,) = csv.DictReader(io.StringIO(reddbook(*command, "--csv").stdout))
    assert list(row) == [
        "river",
        "run",
        "year",
        "quantity",
        "method",
        "estimate",
        "lower",
        "upper",
        "species",
        "caution",
    ]
    assert (row["quantity"], round(float(row["estimate"]), 1)) == ("escapement", 11102.4)
    text = reddbook(*command, "--covariates", folder / "AR_2021_Covars.csv").stdout
    assert f"95% limits: {float(row['lower']):,.0f} to {float(row['upper']):,.0f}" in text
    assert "1,000 bootstrap draws, 0 failed" in text
    assert "-513.8184" in text
    (narrow,) = csv.DictReader(io.StringIO(reddbook(*command, "--level", "80%", "--csv").stdout))
    assert float(row["lower"]) < float(narrow["lower"]) < float(narrow["upper"]) < float(row["upper"])
    assert f"80% limits: {float(narrow['lower']):,.0f} to" in reddbook(*command, "--level", "0.8").stdout
    assert "Add --covariates" in reddbook(*command, "--model", "5", expect=2).stderr
