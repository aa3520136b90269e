"""Every released command and flag, run with its released spelling."""

import csv
import json
import random
import re
import shutil

import pytest

from released.promises import RESULT_COLUMNS, drawn, exactly, results, same_draws, unpack
from support import edit, html_text, pdf_text, reddbook, word_text

PASSAGE = ("Simulated Creek", "fall", "2022", "passage", "count-gaps-filled-detection-adjusted")
PASSAGE_LINE = r"Passage to date +N \(95% limits N to N\)"


def printed(pattern, text):
    """The numbers that stand in `text` where `pattern` has a lone N."""
    found = re.search(r"(-?\d[\d,]*(?:\.\d+)?)".join(re.split(r"\bN\b", pattern)), text)
    assert found, text
    return [float(number.replace(",", "")) for number in found.groups()]


def write_rows(path, *rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


@pytest.fixture(scope="module")
def weir(tmp_path_factory):
    """The weir project with its counts moved to an outside data set, which only --data-dir finds."""
    project = unpack("weir", tmp_path_factory.mktemp("commands"))
    (project / "outside" / "station").mkdir(parents=True)
    (project / "data" / "simulated-counts.csv").rename(project / "outside" / "station" / "counts.csv")
    edit(project / "params" / "weir.yml", "data/simulated-counts.csv", "{file: counts.csv, dataset: station}")
    return project


@pytest.fixture(scope="module")
def book(weir):
    reddbook(
        *("build", "params/weir.yml", "--out", "books", "--format", "html,pdf,docx", "--data-dir", "outside"),
        *("--river", "Simulated Creek", "--run", "fall", "--year", "2022"),
        *("--jobs", "1", "--fresh", "--timeout", "1800"),
        cwd=weir,
    )
    return weir / "books" / "weir"


def test_build(weir, book):
    found = results(book)
    assert {id[2] for id in found} - {""} == {"2022"}
    assert found[PASSAGE] == drawn(results(weir / "released")[PASSAGE])
    for text in (html_text, pdf_text, word_text):
        assert f"{found[PASSAGE][0]:,.0f}" in text(book)


def test_check(weir):
    assert "weir: no problems" in reddbook("check", "weir", "--data-dir", "outside", cwd=weir).stdout
    assert "station" in reddbook("check", "weir", cwd=weir, expect=2).stderr


def test_fetch(tmp_path):
    assert "klamath needs no outside data" in reddbook("fetch", "klamath", cwd=tmp_path).stdout


def test_init(tmp_path):
    reddbook("init", "creek", "--kind", "weir", cwd=tmp_path)
    assert "creek: no problems" in reddbook("check", "params/creek.yml", cwd=tmp_path / "creek").stdout


def released_book(weir, folder):
    """What `diff` reads of a released book: the recorded numbers, and provenance in the released layout."""
    shutil.copytree(weir / "released", folder)
    provenance = {
        "report": "weir",
        "simulated": True,
        "selection": {"river": None, "run": None, "year": None},
        "params": {"params/weir.yml": "0" * 64},
        "settings": {"format": 1, "chapters": [{"kind": "weir"}]},
        "inputs": {"data/simulated-counts.csv": "0" * 64},
        "notebooks": {"notebooks/weir/season.ipynb": "0" * 64},
        "library": "0" * 64,
        "packages": {"reddbook": "0.1.0"},
        "seeds": {"report": 1},
    }
    (folder / "provenance.json").write_text(json.dumps(provenance), encoding="utf-8")
    return folder


def test_diff_of_two_released_output_folders(weir, tmp_path):
    released_book(weir, tmp_path / "old" / "weir")
    new = released_book(weir, tmp_path / "new" / "weir")
    assert "Nothing changed" in reddbook("diff", "old", "new", cwd=tmp_path).stdout
    edit(new / "results.csv", "3446.0", "3450.0")
    said = reddbook("diff", "old", "new", cwd=tmp_path, expect=1).stdout
    assert "2022, net-count, count, estimate: 3446 -> 3450" in said


def test_diff_of_a_released_book_and_a_new_one(weir, book, tmp_path):
    old = released_book(weir, tmp_path / "weir")
    edit(old / "results.csv", "3446.0", "3400.0")
    said = reddbook("diff", old, book, expect=1).stdout
    assert "2022, net-count, count, estimate: 3400 -> 3446" in said
    if same_draws():
        assert not re.search(f"{', '.join(PASSAGE)}, (estimate|lower|upper):", said)


@pytest.fixture
def survey(tmp_path):
    """escapeMR's files for a simulated survey. Python keeps `random()` the same from version to version."""
    draw = random.Random(1).random
    periods = [f"p{number}" for number in range(1, 7)]
    histories, covariates = [], []
    for tag in range(1001, 1401):
        codes = [0] * 6
        first = int(draw() * 5)
        codes[first] = 1
        for later in range(first + 1, 6):
            if draw() > 0.7:
                break
            if draw() < 0.5:
                codes[later] = 2 if draw() < 0.3 else 1
            if codes[later] == 2:
                break
        histories.append([tag, *codes])
        covariates.append([tag, "F" if draw() < 0.5 else "M", 55 + int(draw() * 45)])
    write_rows(tmp_path / "histories.csv", ["tag", *periods], *histories)
    write_rows(tmp_path / "covariates.csv", ["tag", "sex", "length"], *covariates)
    write_rows(tmp_path / "chops.csv", periods, [5, 20, 40, 35, 15, 10])
    write_rows(tmp_path / "intervals.csv", periods[:5], [1, 1, 2, 1, 1])
    write_rows(tmp_path / "subsampling.csv", periods, [1, 1, 2, 1, 1, 1])
    write_rows(tmp_path / "flow.csv", periods, [700, 830, 1200, 950, 640, 780])
    return tmp_path


def test_estimate_cjs_with_its_defaults(survey):
    said = reddbook("estimate", "cjs", "histories.csv", "--chops", "chops.csv", cwd=survey).stdout
    assert printed(r"Escapement: N", said) == [841]
    assert printed(r"95% limits: N to N", said) == drawn([768, 928])
    assert printed(r"N found in N periods, N tagged, N of them", said) == [525, 6, 400, 178]
    assert printed(r"log-likelihood N", said) == [-504.1418]


def test_estimate_cjs_with_every_flag(survey):
    said = reddbook(
        *("estimate", "cjs", "histories.csv", "--chops", "chops.csv", "--covariates", "covariates.csv"),
        *("--intervals", "intervals.csv", "--subsampling", "subsampling.csv", "--flow", "flow.csv"),
        *("--length-unit", "cm", "--model", "5", "--draws", "100", "--bootstrap", "seen-only"),
        *("--seed", "7", "--csv"),
        cwd=survey,
    ).stdout
    header, row = csv.reader(said.splitlines())
    assert header[:8] == RESULT_COLUMNS
    assert row[:5] == ["", "", "", "escapement", "cjs"]
    assert float(row[5]) == exactly(943.7083705)
    assert [float(limit) for limit in row[6:8]] == drawn([855.6785734, 1041.126151])


def test_estimate_weir_from_a_params_file(weir):
    arguments = ("estimate", "weir", "params/weir.yml", "--year", "2022", "--data-dir", "outside")
    said = reddbook(*arguments, cwd=weir).stdout
    assert printed(r"Net count +N", said) == [3446]
    assert printed(r"Detection +N", said) == [0.957]
    assert printed(PASSAGE_LINE, said) == drawn([3776, 3675, 3967])


def test_estimate_weir_from_files(weir, tmp_path):
    with (weir / "outside" / "station" / "counts.csv").open(encoding="utf-8-sig", newline="") as file:
        _, *counts = csv.reader(file)
    # Each flag is needed: an unknown heading, a second species, and no row for an hour without fish.
    chinook = [[date, "Chinook", count] for date, count in counts if count != "0"]
    steelhead = [[date, "Steelhead", 1] for date, _, _ in chinook[::10]]
    write_rows(tmp_path / "counts.csv", ["date", "species", "Seen"], *chinook, *steelhead)
    said = reddbook(
        *("estimate", "weir", tmp_path / "counts.csv", "--outages", "data/simulated-outages.csv"),
        *(
            "--trap-checks",
            "data/simulated-trap-checks.csv",
            "--column",
            "count=Seen",
            "--species",
            "Chinook",
        ),
        *("--season-start", "July 1", "--unlisted", "no-fish", "--year", "2023"),
        cwd=weir,
    ).stdout
    assert printed(r"Net count +N", said) == [4683]
    assert printed(r"Imputed for gaps +N", said) == drawn([294])
    assert printed(r"Detection +N", said) == [0.957]
    assert printed(PASSAGE_LINE, said) == drawn([5202, 5046, 5478])
