"""Every row of a file is in exactly one place of the ledger, and the fish add up too."""

import tempfile
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from cautions.sound import Project, outcome, sound
from support import reddbook, rows

HEADINGS = "date,species,direction,count,crew"
# Each sort of row, with where it must end.
ROWS = {
    "{date},Chinook,U,{count},A": "used",
    "{date},Chinook,D,{count},A": "used",
    "{date},Chinook,U,{count},trainee": "skipped",
    "{date},Coho,U,{count},A": "skipped",
    "{date},,,,A": "left out",
    "Camera cleaned,,,,": "left out",
    "Total,,,{count},": "left out",
    HEADINGS: "left out",
    ",,,,": None,
}


def filled_rows(text):
    return [number for number, line in enumerate(text.splitlines(), 1) if line.strip(",")]


@settings(max_examples=25)
@given(st.lists(st.tuples(st.sampled_from(list(ROWS)), st.integers(1, 9)), max_size=25), st.booleans())
def test_the_sums_equal_an_untidy_file(drawn, has_title):
    drawn = [(next(iter(ROWS)), 3), *drawn]
    lines = [
        form.format(date=f"2023-10-{day + 1:02}", count=count) for day, (form, count) in enumerate(drawn)
    ]
    text = "\n".join([*(["Video counts,,,,"] if has_title else []), HEADINGS, *lines])
    project = Project({"kind": "weir", "species": "Chinook"}, {}, files={"video.csv": text})
    with tempfile.TemporaryDirectory() as folder:
        params = project.write(
            Path(folder), data={"fish": {"file": "video.csv", "skip": {"crew": "trainee"}}}
        )
        found = outcome(params)
    (sheet,) = found.ledger
    header = 1 + has_title
    expected = {header + 1 + at: ROWS[form] for at, (form, _) in enumerate(drawn) if ROWS[form]}
    placed = [(row, entry.rule.place) for entry in sheet.entries for row in entry.rows]
    assert sorted(placed) == sorted(({1: "left out"} if has_title else {}).items() | expected.items())
    assert sheet.size == len(filled_rows(text)) - 1
    for place in ("used", "skipped"):
        signed = [-count if ",D," in form else count for form, count in drawn if ROWS[form] == place]
        assert sheet.fish(place) == sum(signed)
    assert list(found.numbers.values()) == [sheet.fish("used")]


def test_a_rule_of_the_kind_names_its_rows_and_fish(tmp_path):
    project = sound("encounters")
    sheet = project["encounters"]
    lost = sheet.index[sheet["action"] == "recapture"][:3]
    sheet.loc[lost, "tag"] = "7"
    sheet.loc[0, "fork_length_cm"] = "n.m."
    project.options["encounters"] = {"missing": {"fork_length": "n.m."}}
    ledger = {each.input: each for each in outcome(project.write(tmp_path), with_numbers=False).ledger}
    (entry,) = (each for each in ledger["encounters"].entries if each.rule.place == "left out")
    assert (entry.rule.text, entry.rows, entry.fish) == (
        "Recovery of a tag that was never put out. Left out.",
        tuple(lost + 2),
        3,
    )
    assert [change.rows for change in ledger["encounters"].changes] == [(2,)]
    assert (
        f"Rows: {', '.join(map(str, lost[:2] + 2))} and {lost[2] + 2}."
        in reddbook("check", tmp_path / "report.yml").stdout
    )
    assert ledger["bulk_chops"].fish("used") == project["bulk_chops"]["count"].astype(int).sum()


def test_the_appendix_has_the_account_and_no_row_of_zeros(tmp_path):
    project = sound("video")
    project["fish"].loc[[4, 5], "direction"] = ""
    params = project.write(tmp_path)
    assert "Has no direction, so it is a note and not a fish. Rows: 6–7." in reddbook("check", params).stdout
    reddbook("build", params, "--format", "html", cwd=tmp_path)
    tables = tmp_path / "_build" / "report" / "tables"
    (account,), (notice,) = rows(tables / "checks-ledger.csv"), rows(tables / "checks-files.csv")
    assert [account[f"Rows: {place}"] for place in ("In the file", "Used", "Left out")] == [
        "3000",
        "2998",
        "2",
    ]
    assert "Rows: Skipped" not in account
    assert (notice["Rows"], notice["How many"]) == ("6–7", "2")
