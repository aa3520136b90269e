import openpyxl
import pytest

from reddbook.errors import InputError
from reddbook.inputs.reader import read_table
from reddbook.inputs.source import Source
from reddbook.kinds import recruitment

ESCAPEMENT = recruitment.KIND.schemas["escapement"]


def read(folder, year, **source):
    (path := folder / "counts.csv").write_text(f"year,escapement\n1960,5\n{year},7\n", encoding="utf-8")
    rows = read_table(path, ESCAPEMENT, Source(file=path.name, **source))
    return rows["year"].iloc[1], list(rows["is_preliminary"].fillna(value=False))


@pytest.mark.parametrize(
    ("written", "is_preliminary"),
    [
        ("[1975]", True),
        ("1975*", True),
        ("1975 *", True),
        ("Nov 1974 - Apr 1975", False),
        ("December 1974–August 1975", False),
        ("Jan 1975 - Dec 1975", False),
        ("[Nov 1974 - Apr 1975]", True),
    ],
)
def test_marked_years(tmp_path, written, is_preliminary):
    assert read(tmp_path, written) == (1975, [False, is_preliminary])


@pytest.mark.parametrize("written", ["Oct 1974 - Jan 1975", "1974-75", "1974/1975", "Nov 1972 - Apr 1975"])
def test_a_span_that_could_be_either_year_is_asked_about(tmp_path, written):
    with pytest.raises(InputError, match=f'row 3.*codes: {{year: {{"{written}": YEAR'):
        read(tmp_path, written)
    assert read(tmp_path, written, codes={"year": {written: "1974"}})[0] == 1974


def test_an_asterisk_may_be_given_another_meaning(tmp_path):
    assert read(tmp_path, "1975*", codes={"year": {"1975*": "1975"}}) == (1975, [False, False])


def test_a_sheet_with_a_column_for_each_river(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Escapement"], ["YEAR", "Test Creek", "Next Creek"], [2008, 5, 50], ["[2009]", 7, 70]):
        book.active.append(row)
    book.save(path := tmp_path / "printed.xlsx")
    with pytest.raises(InputError, match=r"columns: {escapement_fish: HEADING}"):
        read_table(path, recruitment.KIND.schemas["grandtab"])
    rows = read_table(path, ESCAPEMENT, Source(file=path.name, columns={"escapement_fish": "Next Creek"}))
    assert rows[["year", "escapement_fish", "is_preliminary"]].to_numpy().tolist() == [
        [2008, 50, False],
        [2009, 70, True],
    ]
