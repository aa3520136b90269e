"""Counts of two species, which only a title or a first row names, are never added together unasked."""

import pytest

from drafting.drafts import answer, draft, needed, passage
from reddbook.kinds import open_chapter

COUNTS = passage()[["date", "adults"]].set_axis(["Date", "Count"], axis=1)
FIRST, SECOND = COUNTS[:30], COUNTS[30:]
FISH = {"chinook": FIRST["Count"].sum(), "coho": SECOND["Count"].sum()}


def text(table, **options):
    return table.to_csv(index=False, lineterminator="\n", **options)


def by_species(drafted):
    rows = open_chapter(drafted.params).inputs.as_read("counts")
    return rows.groupby(rows["species"].str.lower())["fish"].sum().to_dict()


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [
        ("weir.csv", "Daily counts at the weir of Chinook\n", "Daily counts at the weir of coho\n"),
        ("chinook.csv", "", "Coho\n"),
        ("weir.csv", "", "Coho\n"),
    ],
)
def test_blocks_under_titles_are_a_question(tmp_path, name, first, second):
    (question,) = needed(draft(tmp_path, "weir", {name: f"{first}{text(FIRST)}\n{second}{text(SECOND)}"}))
    assert "own file" in question.text


@pytest.mark.parametrize(
    "files",
    [
        {"a.csv": f"Chinook\n{text(FIRST)}", "b.csv": f"Coho\n{text(SECOND)}"},
        {"weir.xlsx": {"Chinook": FIRST, "Coho": SECOND}},
    ],
)
def test_blocks_that_are_moved_apart_need_no_answer(tmp_path, files):
    assert by_species(draft(tmp_path, "weir", files)) == FISH


def test_titles_in_a_column_of_species_are_filled_down(tmp_path):
    first, second = (text(each.assign(Species=""), header=False) for each in (FIRST, SECOND))
    files = {"weir.csv": f"Date,Count,Species\n,,Chinook\n{first},,Coho\n{second}"}
    assert by_species(draft(tmp_path, "weir", files)) == FISH


def test_a_species_on_the_first_of_its_rows_is_a_question(tmp_path):
    table = COUNTS.assign(Species=["Chinook", *[""] * 29, "Coho", *[""] * 29])
    drafted = draft(tmp_path, "weir", {"weir.csv": table})
    answer(drafted.params, "[Species]")
    assert by_species(drafted) == FISH
