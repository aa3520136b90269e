"""Simulated tables of ages, returns and rates, laid out as people keep them."""

import pytest
from openpyxl import Workbook

from drafting.drafts import answer, draft, needed
from drafting.test_other_drafts import BASIS, RATES, RETURNS, asked, read
from reddbook.drafting.project import draft_project
from reddbook.drafting.stocks import Wishes
from reddbook.errors import InputError

FISH = [(2001, 2, 10), (2001, 3, 150), (2002, 2, 20), (2002, 3, 170)]
SHARES = [(2001, 2, 0.2), (2001, 3, 0.8), (2002, 2, 0.4), (2002, 3, 0.6)]


def returns(drafted):
    return read(drafted, "returns", "year", "age", "fish")


def scales(folder, headings, rows):
    text = f"Mill Creek scale ages\nYear,Sex,FL,{headings}\n"
    text += "".join(f"2001,F,{700 + 13 * at},{row}\n" for at, row in enumerate(rows))
    return draft(folder, "ages", {"fish.csv": text})


def ages(drafted):
    return [age for (age,) in read(drafted, "scales", "read_age")]


@pytest.mark.parametrize(
    "headings",
    ["Reader 1,Reader 2,Consensus", "R1,R2,Final", "Age 1,Age 2,Agreed", "1st read,2nd read,Resolved age"],
)
def test_the_readers_agreed_age_is_read(tmp_path, headings):
    drafted = scales(tmp_path, headings, ["3,3,3", "3,4,4", "3,2,3", "2,2,2", "regen,regen,UNR"])
    answer(drafted.params, "none")
    assert ages(drafted) == [2, 3, 3, 4]


@pytest.mark.parametrize(
    ("headings", "rows", "answers"),
    [
        ("Reader 1,Reader 2", ["3,3", "3,4", "2,2"], ["Reader 2"]),
        ("Reader 1,Reader 2,Resolved", ["3,3,", "3,4,4", "2,2,"], ["Reader 2"]),
        ("Age,Consensus", ["3,3", "3,4", "2,2"], ["Consensus"]),
        ("JB,KL", ["3,3", "3,4", "2,2"], ["true", "KL"]),
    ],
)
def test_readers_with_no_sure_agreed_age_are_asked_about(tmp_path, headings, rows, answers):
    drafted = scales(tmp_path, headings, rows)
    answer(drafted.params, *answers, "none")
    assert ages(drafted) == [2, 3, 4]


@pytest.mark.parametrize(
    "text",
    [
        "Run year,2001,2002,2003 forecast\nAge 2,10,20,\nAge 3,150,170,99\nTotal,160,190,\n",
        "Year,2001,2002\nJacks,10,20\nAge 3,150,170\nTotal run,160,190\n",
        "Age,2001,2002,Average\n2,10,20,15\n3,150,170,160\n",
        "River,Age,2001,2002\nMill Creek,0.1,10,20\nMill Creek,0.2,150,170\n",
    ],
)
def test_ages_down_and_years_across_are_returns(tmp_path, text):
    assert returns(draft(tmp_path, "forecast", {"run.csv": text})) == FISH


@pytest.mark.parametrize(
    ("corner", "name", "answers"),
    [("Brood year", "run", []), ("Age", "broods", ["year"]), ("Year", "broods", ["", "column year"])],
)
def test_broods_across_are_not_years_of_return(tmp_path, corner, name, answers):
    drafted = draft(
        tmp_path, "forecast", {f"{name}.csv": f"{corner},2001,2002\nAge 2,10,20\nAge 3,150,170\n"}
    )
    answer(drafted.params, *answers)
    assert returns(drafted) == [(2003, 2, 10), (2004, 2, 20), (2004, 3, 150), (2005, 3, 170)]


def test_a_row_of_rates_under_the_ages_is_read(tmp_path):
    text = "Year,2001,2002\nAge 2,10,20\nAge 3,150,170\nExploitation rate,0.3,0.4\n"
    drafted = draft(tmp_path, "forecast", {"run.csv": text})
    assert returns(drafted) == FISH
    assert read(drafted, "exploitation_rates", "year", "exploitation_rate") == [(2001, 0.3), (2002, 0.4)]


def test_percentages_with_years_across_are_shares(tmp_path):
    text = "Age,2001,2002\n2,20,40\n3,80,60\nEscapement,500,700\n"
    drafted = draft(tmp_path, "recruitment", {"run.csv": text, "harvest.csv": RATES})
    answer(drafted.params, BASIS)
    assert read(drafted, "age_composition", "year", "age_years", "share_fraction") == SHARES
    assert read(drafted, "escapement", "year", "escapement_fish") == [(2001, 500), (2002, 700)]


def test_ages_under_no_heading_are_refused_with_a_remedy_that_works(tmp_path):
    text = ",2001,2002\nAge 2,10,20\nAge 3,150,170\n"
    with pytest.raises(InputError, match="Head that column 'Age'"):
        draft(tmp_path / "a", "forecast", {"run.csv": text})
    assert returns(draft(tmp_path / "b", "forecast", {"run.csv": f"Age{text}"})) == FISH


def test_one_of_several_series_with_years_across_is_asked_for(tmp_path):
    text = "Series,2001,2002,2003 forecast\nCatch,300,400,\nIndex,800,900,950\n"
    drafted = draft(tmp_path, "forecast", {"returns.csv": RETURNS, "abundance.csv": text})
    answer(drafted.params, "Index")
    assert read(drafted, "abundance", "year", "abundance") == [(2001, 800), (2002, 900)]


@pytest.mark.parametrize(
    ("heading", "is_merged", "last"),
    [
        ("Age composition (%)", True, []),
        ("Age composition (%)", True, ["Average", 600, 30, 70]),
        ("Percent of run", False, ["Average", 600, 30, 70]),
    ],
)
def test_bare_ages_under_a_heading_that_spans_them_are_read(tmp_path, heading, is_merged, last):
    book = Workbook()
    rows = [["Mill Creek"], ["Year", "Escapement", heading], [None, None, 2, 3]]
    for row in [*rows, [2001, 500, 20, 80], [2002, 700, 40, 60], last]:
        book.active.append(row)
    if is_merged:
        book.active.merge_cells("C2:D2")
    book.save(tmp_path / "run.xlsx")
    (tmp_path / "harvest.csv").write_text(RATES, encoding="utf-8")
    drafted = draft_project(tmp_path / "creek", "recruitment", [tmp_path], Wishes())
    answer(drafted.params, BASIS)
    assert read(drafted, "age_composition", "year", "age_years", "share_fraction") == SHARES
    assert read(drafted, "escapement", "escapement_fish") == [(500,), (700,)]


@pytest.mark.parametrize(
    ("headings", "count"),
    [
        ("Troll 2,Troll 3+,Sport 3+,Sport 2", 4),
        ("Troll jacks,Troll adults,Sport adults,Sport jacks", 4),
        ("Troll 2,Troll 3+,Sport 3+", 3),
    ],
)
def test_rates_headed_by_fishery_and_age_are_read(tmp_path, headings, count):
    rates = [("troll", "2", 0.01), ("troll", "3", 0.3), ("sport", "3", 0.1), ("sport", "2", 0.04)][:count]
    text = f"Year,{headings}\n2001,{','.join(str(each[2]) for each in rates)}\n"
    drafted = draft(tmp_path, "recruitment", {"returns.csv": RETURNS, "harvest.csv": text})
    answer(drafted.params, BASIS)
    assert read(drafted, "harvest_rates", "fishery", "age_group", "harvest_fraction") == sorted(rates)


def test_a_fishery_s_rate_with_no_age_is_not_left_out_unasked(tmp_path):
    text = "Year,Troll 2,Troll 3+,Sport\n2001,0.01,0.3,0.1\n"
    drafted = draft(tmp_path, "recruitment", {"returns.csv": RETURNS, "harvest.csv": text})
    assert "without 'Sport'" in asked(drafted)


def test_rows_of_averages_and_goals_are_skipped_and_said_to_be(tmp_path):
    labels = ["2001-2002 avg", "5-yr Mean", "Median", "Min", "Maximum", "Goal", "2003 forecast"]
    text = "Year,Age 2,Age 3\n2001,10,150\n2002,20,170\n" + "".join(f"{each},15,160\n" for each in labels)
    drafted = draft(tmp_path, "forecast", {"run.csv": text})
    assert returns(drafted) == FISH
    assert "summaries or goals" in drafted.params.read_text(encoding="utf-8")


def test_a_year_whose_count_is_a_minimum_is_not_skipped(tmp_path):
    text = "Year,Age 2,Age 3\n" + "".join(f"{year},10,150\n" for year in [*range(2001, 2009), "2009 (min)"])
    with pytest.raises(InputError, match=r"2009 \(min\)"):
        returns(draft(tmp_path, "forecast", {"run.csv": text}))


@pytest.mark.parametrize(
    ("name", "heading", "is_asked"),
    [
        ("run", "Exploitation rate", False),
        ("run", "Harvest rate", False),
        ("run", "Sport harvest rate", True),
        ("broods", "Exploitation rate", True),
    ],
)
def test_a_rate_beside_returns_is_asked_about_only_if_it_could_be_another(tmp_path, name, heading, is_asked):
    text = f"Year,Age 2,Age 3,{heading}\n2001,10,150,30%\n2002,20,170,40%\n"
    drafted = draft(tmp_path, "forecast", {f"{name}.csv": text})
    assert (f"'{heading}' to be read" in asked(drafted)) == is_asked
    if not needed(drafted):
        assert read(drafted, "exploitation_rates", "exploitation_rate") == [(0.3,), (0.4,)]


def test_rates_by_fishery_and_age_with_years_across_are_read(tmp_path):
    text = "Year,2001,2002\nTroll 2,0.01,0.02\nSport 3+,0.3,0.4\n"
    drafted = draft(tmp_path, "recruitment", {"returns.csv": RETURNS, "harvest.csv": text})
    answer(drafted.params, BASIS)
    assert read(drafted, "harvest_rates", "year", "fishery", "age_group", "harvest_fraction") == [
        (2001, "sport", "3", 0.3), (2001, "troll", "2", 0.01), (2002, "sport", "3", 0.4), (2002, "troll", "2", 0.02),
    ]  # fmt: skip
