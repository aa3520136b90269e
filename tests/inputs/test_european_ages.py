import numpy as np
import openpyxl
import pytest

from reddbook.errors import InputError
from reddbook.inputs.reader import read_table
from reddbook.inputs.source import Source
from reddbook.kinds import ages, forecast, recruitment

SCALES = ages.KIND.schemas["scales"]


def table(folder, text, schema=SCALES, accounts=None, **source):
    (path := folder / "ages.csv").write_text(text, encoding="utf-8")
    return read_table(path, schema, Source(file=path.name, **source), accounts=accounts)


def read(folder, cells, **source):
    text = "year;read_age\n" + "".join(f"2020;{cell}\n" for cell in cells.split())
    return list(table(folder, text, **source)["read_age"].fillna(0))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("3 4 0 NA", [3, 4, 0, 0]),
        ("3.0 4.0", [3, 4]),
        ("1.3 0.3 2.2 1.0 0", [5, 4, 5, 2, 0]),
        ("1,3 1,2", [5, 4]),
        ("age1.3 Age_1.2", [5, 4]),
        ("13 12 22", [5, 4, 5]),
        ("13 03 12 4", [5, 4, 4, 0]),
        ("1.3 x.3 1.X R.2 ?.2 x.x", [5, 0, 0, 0, 0, 0]),
        ("13 x3 1x", [5, 0, 0]),
        ("1.3 1.2 3", [5, 4, 0]),
    ],
)
def test_what_needs_no_setting(tmp_path, cells, expected):
    assert read(tmp_path, cells) == expected


@pytest.mark.parametrize(
    ("cells", "notation", "expected"),
    [
        ("02 03 04", "european", [3, 4, 5]),
        ("02 03 04", "total", [2, 3, 4]),
        ("13 12 3", "european", [5, 4, 4]),
        ("11 21", "european", [3, 4]),
        ("31 42 52", "gilbert-rich", [3, 4, 5]),
        ("4.2 5.2 3.1", "gilbert-rich", [4, 5, 3]),
        ("3.1 3.2 2.2", "european", [5, 6, 5]),
        ("3 4 4 1.3", "european", [0, 0, 0, 5]),
    ],
)
def test_what_could_be_read_two_ways_is_asked_about(tmp_path, cells, notation, expected):
    with pytest.raises(InputError, match=f"column 'read_age'.*'age_notation: {notation}'"):
        read(tmp_path, cells)
    assert read(tmp_path, cells, age_notation=notation) == expected


def test_zeros_that_a_spreadsheet_dropped_are_put_back_when_asked(tmp_path):
    assert read(tmp_path, "2 3 4", age_notation="european") == [3, 4, 5]


@pytest.mark.parametrize("cells", ["3 4 3 2.5", "3.0 4.0 3.0 2.5", "3 3 4 x.3"])
def test_one_slip_does_not_make_total_ages_european(tmp_path, cells):
    with pytest.raises(InputError, match="row 5"):
        read(tmp_path, cells)


@pytest.mark.parametrize("odd", ["13", "9.9", ".3", "99"])
def test_an_entry_unlike_the_others_stops_the_build(tmp_path, odd):
    with pytest.raises(InputError, match=f'row 5.*missing: {{read_age: "{odd}"}}'):
        read(tmp_path, f"1.3 1.2 1.3 {odd}")
    assert read(tmp_path, f"1.3 1.2 1.3 {odd}", missing={"read_age": odd}) == [5, 4, 5, 0]


def test_settings_are_about_the_entries_and_not_the_converted_ages(tmp_path):
    assert read(tmp_path, "1.3 1.2 5 4", missing={"read_age": ["4", "5"]}) == [5, 4, 0, 0]
    assert read(tmp_path, "1.3 1.2 5", codes={"read_age": {"5": "6", "1.2": "3"}}) == [5, 3, 6]


def test_the_account_has_every_changed_row(tmp_path):
    read(tmp_path, "1.3 3 1.2 x.2", accounts=(accounts := []))
    assert sorted(accounts[0].cells.values()) == [[2, 4], [3, 5]]


@pytest.mark.parametrize("seed", range(5))
def test_every_way_of_writing_the_same_fish_gives_the_same_ages(tmp_path, seed):
    rng = np.random.default_rng(seed)
    fish = list(zip(rng.integers(0, 3, 60).tolist(), rng.integers(1, 6, 60).tolist(), strict=True))
    expected = [fresh + ocean + 1 for fresh, ocean in fish]
    for form, notation in (
        (lambda f, o: f"{f}.{o}", None),
        (lambda f, o: f"{f}{o}", None),
        (lambda f, o: str(10 * f + o), "european"),
        (lambda f, o: f"{f + o + 1}{f + 1}", "gilbert-rich"),
    ):
        assert read(tmp_path, " ".join(form(*each) for each in fish), age_notation=notation) == expected
    body = "".join(f"2020,{fresh},{ocean}\n" for fresh, ocean in fish)
    assert list(table(tmp_path, f"year,FW age,Ocean age\n{body}", missing="0")["read_age"]) == expected
    columns = {"freshwater_age": "A", "ocean_age": "B"}
    assert list(table(tmp_path, f"year,A,B\n{body}", columns=columns)["read_age"]) == expected
    book = openpyxl.Workbook()
    for row in [["year", "read_age"], *([2020, fresh + ocean / 10] for fresh, ocean in fish)]:
        book.active.append(row)
    book.save(tmp_path / "ages.xlsx")
    assert list(read_table(tmp_path / "ages.xlsx", SCALES)["read_age"]) == expected


def test_a_table_of_counts_never_loses_fish_unasked(tmp_path):
    text, schema = "year,age,fish\n2020,1.2,5\n2020,1.3,7\n2020,x.3,2\n", forecast.KIND.schemas["returns"]
    with pytest.raises(InputError, match=r'row 4.*skip: {age: "x.3"}'):
        table(tmp_path, text, schema)
    assert list(table(tmp_path, text, schema, skip={"age": "x.3"})["age"]) == [4, 5]


def test_rates_are_taken_by_total_age_but_never_added(tmp_path):
    text, schema = "year,age,rate\n2020,0.1,0\n2020,1.3,0.4\n", recruitment.KIND.schemas["harvest_rates"]
    assert list(table(tmp_path, text, schema)["age_group"]) == ["2", "5"]
    with pytest.raises(InputError, match=r"row 4.*both total age 5"):
        table(tmp_path, text + "2020,2.2,0.3\n", schema)


def test_a_table_of_counts_with_the_two_parts_apart(tmp_path):
    text, schema = "year,FW age,SW age,fish\n2020,1,2,5\n2020,,3,7\n", forecast.KIND.schemas["returns"]
    with pytest.raises(InputError, match=r'row 3.*skip: {FW age: ""}'):
        table(tmp_path, text, schema)
    assert list(table(tmp_path, text, schema, skip={"FW age": ""})["age"]) == [4]
    assert list(table(tmp_path, "year,Age_Class,fish\n2020,1.3,5\n", schema)["age"]) == [5]
