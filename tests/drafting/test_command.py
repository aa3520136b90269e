"""`init --from` as a command, and for every kind."""

import re

import pytest
import typer
import yaml

from drafting.drafts import carcasses, needed, passage, totals, write
from reddbook.cli.init import _ask
from reddbook.drafting.project import draft_project
from reddbook.drafting.stocks import Wishes
from reddbook.kinds import open_chapter
from reddbook.kinds.registry import kind_names
from reddbook.kinds.starter import example_project
from support import ROOT, html_text, reddbook, rows, snapshot


def tutorial_sheet():
    sheet = carcasses().drop(columns="is_new").set_axis(["Date", "Code", "Disc", "Sex", "FL"], axis=1)
    return sheet.assign(Code=sheet["Code"].map({"tag": 1, "chop": 2, "recapture": 3}))


def test_the_tutorial_goes_from_a_sheet_to_a_book_and_on_to_next_year(tmp_path):
    given = write(tmp_path / "given", {"survey-2023.csv": tutorial_sheet()})
    before = snapshot(given)
    said = reddbook(
        "init",
        "mill",
        "--kind",
        "carcass",
        "--from",
        given / "survey-2023.csv",
        "--river",
        "Mill Creek",
        cwd=tmp_path,
    ).stdout
    assert "3 questions in it must be answered" in said
    assert snapshot(given) == before == snapshot(tmp_path / "mill" / "data")
    params = tmp_path / "mill/params/mill.yml"
    meanings = dict(
        re.findall(r"^ +(\d): (\w+)$", (ROOT / "docs/tutorial.md").read_text(encoding="utf-8"), re.M)
    )
    text = re.sub(
        r"(\d): ANSWER_NEEDED",
        lambda found: f"{found[1]}: {meanings[found[1]]}",
        params.read_text(encoding="utf-8"),
    )
    params.write_text(text, encoding="utf-8")
    later = tutorial_sheet().assign(Date=lambda sheet: sheet["Date"].str.replace("2023", "2024"), FL="")
    later.to_csv(tmp_path / "mill/data/survey-2024.csv", index=False)
    reddbook("build", "--format", "html", cwd=tmp_path / "mill")
    book = tmp_path / "mill/_build/mill"
    assert {(row["river"], row["year"]) for row in rows(book / "results.csv")} == {
        ("Mill Creek", "2023"),
        ("Mill Creek", "2024"),
    }
    assert "simulated data" not in html_text(book).lower()


def test_files_may_follow_one_from_or_several(tmp_path):
    given = write(
        tmp_path / "given",
        {f"{year}.csv": passage(year, f"{year}-08-01")[["date", "adults"]] for year in (2021, 2022, 2023)},
    )
    first, second, third = sorted(given.iterdir())
    reddbook("init", tmp_path / "p", "--kind", "weir", "--from", first, second, "--from", third)
    assert len(totals(tmp_path / "p/params/p.yml")) == 3


def test_two_files_of_one_name_are_both_kept(tmp_path):
    folders = [
        write(tmp_path / str(year), {"counts.csv": passage(year, f"{year}-08-01")[["date", "adults"]]})
        for year in (2022, 2023)
    ]
    assert len(totals(draft_project(tmp_path / "p", "weir", folders, Wishes()).params)) == 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,phone\na,1\n", "No file looks like"),
        (None, "There is no such file"),
        ("PK\x03\x04 broken", "a.csv"),
    ],
)
def test_files_that_cannot_be_drafted_leave_nothing_behind(tmp_path, content, message):
    given = write(tmp_path / "given", {"a.csv": content} if content else {})
    assert (
        message
        in reddbook("init", tmp_path / "p", "--kind", "carcass", "--from", given / "a.csv", expect=2).stderr
    )
    assert not (tmp_path / "p").exists()


def test_a_terminal_asks_again_and_enter_leaves_a_question_open(tmp_path, monkeypatch):
    typed = iter(["tog", "Tagged", "chop", ""])
    monkeypatch.setattr(typer, "prompt", lambda *_, **__: next(typed))
    drafted = draft_project(
        tmp_path / "p", "carcass", [write(tmp_path / "given", {"s.csv": tutorial_sheet()})], Wishes(), _ask
    )
    source = yaml.safe_load(drafted.params.read_text(encoding="utf-8"))["chapters"][1]["data"]["encounters"]
    assert (
        source["codes"]["action"] == {1: "tag", 2: "chop", 3: "ANSWER_NEEDED"} and len(needed(drafted)) == 1
    )


@pytest.mark.parametrize("kind", kind_names())
def test_every_input_of_a_kind_s_example_is_found_and_read_alike(tmp_path, kind):
    example = open_chapter(example_project(kind))
    settings = example.report.file.content["chapters"][1].get("settings", {})

    def ask(question):
        question.answer, question.is_answered = "in" if "unit" in question.text else question.trial, True

    drafted = draft_project(tmp_path / "p", kind, [example.report.project / "data"], Wishes(), ask)
    content = yaml.load(drafted.params.read_text(encoding="utf-8"), yaml.BaseLoader)
    content["chapters"][1]["settings"] = settings
    drafted.params.write_text(yaml.safe_dump(content), encoding="utf-8")
    chapter = open_chapter(drafted.params)
    assert set(chapter.params.data) == set(example.params.data)
    for name in example.params.data:
        assert chapter.inputs.as_read(name).equals(example.inputs.as_read(name)), name
