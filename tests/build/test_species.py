"""One book of two species, and its published notebooks."""

import json
import re
import shutil

import pytest
import yaml

from support import (
    RECOVERIES,
    ROOT,
    WEEKLY_COUNTS,
    captions,
    edit,
    pages,
    reddbook,
    rows,
    shared,
    small_project,
)


def with_coho(table, *coho):
    head, *lines = table.splitlines()
    return "\n".join(
        [f"{head},Species", *(f"{line},Chinook" for line in lines), *(f"{line},coho" for line in coho)]
    )


def two_species(folder):
    params = small_project(folder, {"draws": 100}, format=2)
    weeks = with_coho(WEEKLY_COUNTS, "2021,1,30,20", "2021,2,40,20", "2021,3,10,0")
    (folder / "data" / "weekly.csv").write_text(weeks, encoding="utf-8")
    recoveries = with_coho(RECOVERIES, "2021,1,2,10", "2021,2,3,8")
    (folder / "data" / "recoveries.csv").write_text(recoveries, encoding="utf-8")
    return params


def build(params, *options, out="out"):
    folder = params.parents[1] / out
    done = reddbook("build", params, "--format", "html", "--out", folder, *options)
    return folder / params.stem, done.stdout


def escapements(book):
    found = (row for row in rows(book / "results.csv") if row["quantity"] == "escapement")
    return {(row["species"], row["year"]): (row["estimate"], row["lower"], row["upper"]) for row in found}


@pytest.fixture(scope="module")
def params(tmp_path_factory):
    return two_species(tmp_path_factory.mktemp("species"))


@pytest.fixture(scope="module")
def book(params):
    return build(params)[0]


def test_a_species_has_the_numbers_that_it_has_alone(book, tmp_path):
    alone = escapements(build(small_project(tmp_path, {"draws": 100}, format=2))[0])
    both = escapements(book)
    assert list(both) == [("Chinook", "2020"), ("Chinook", "2021"), ("coho", "2021")]
    assert [both["Chinook", year] for _, year in alone] == list(alone.values())
    assert list(rows(book / "results.csv")[0])[8:] == ["species", "caution"]


def test_every_caption_and_the_summary_say_which_species(book):
    own = [text for _, text in captions(book) if not re.match("Notices|Material left out", text)]
    assert own
    assert [text for text in own if not re.search("Chinook|coho", text)] == []
    headings = [heading.text for heading in pages(book)["summary.html"].iter("h2")]
    assert headings == ["Test Creek fall run Chinook", "Test Creek fall run coho"]


def test_the_filter_keeps_one_species_and_its_numbers(params, book):
    coho, _ = build(params, "--species", "Silver", out="coho")
    assert escapements(coho) == {("coho", "2021"): escapements(book)["coho", "2021"]}
    assert "coho" in pages(coho)["index.html"].find_class("cover")[0].text_content()
    assert "Choose from: Chinook, coho" in reddbook("build", params, "--species", "chum", expect=2).stderr


def test_a_corrected_count_reruns_its_species_alone(params, book, tmp_path):
    copy = shutil.copytree(params.parents[1], tmp_path / "copy") / "params" / params.name
    edit(copy.parents[1] / "data" / "weekly.csv", "2021,3,10,0,coho", "2021,3,15,0,coho")
    revised, output = build(copy)
    assert f"ran {len(list(revised.glob('notebooks/*coho*')))} of" in output
    changes = reddbook("diff", book, revised, expect=1).stdout
    assert "2021, escapement, chapman, coho, estimate" in changes
    assert "chinook" not in changes.lower()


def test_a_released_notebook_that_takes_no_species_still_gets_its_own(book, tmp_path):
    params = two_species(tmp_path)
    (tmp_path / "notebooks" / "carcass").mkdir(parents=True)
    shutil.copy(ROOT / "tests/released/carcass-season.ipynb", tmp_path / "notebooks/carcass/season.ipynb")
    assert escapements(build(params)[0]) == escapements(book)


def test_published_notebooks_show_the_books_numbers_and_no_markup(book):
    shown = []
    for path in book.glob("notebooks/*.ipynb"):
        for cell in json.loads(path.read_bytes())["cells"]:
            bundles = [output.get("data", {}) for output in cell.get("outputs", [])]
            shown += [bundle.get("text/markdown", "") + bundle.get("text/html", "") for bundle in bundles]
            if cell["cell_type"] == "markdown":
                shown.append(cell["source"])
    text = "\n".join(shown)
    assert re.findall(r"\[\[.*|\{cite.*|\{math\}.*|\{\{.*|:::.*|\$\$ \(.*", text) == []
    for number, _ in captions(book)[:5]:
        assert f"<strong>{number.rstrip('.')}.</strong>" in text
    assert "Simulated data." in text
    assert '<th scope="row" style="text-align: left">' in text


def test_two_species_pooled(tmp_path):
    case = shutil.copytree(shared("cases", "cautions", "two-species-pooled"), tmp_path / "case")
    assert "only: {Species: Chinook}" in reddbook("check", case / "report.yml", expect=2).stderr
    edit(case / "report.yml", "run: fall", "run: fall\nspecies: Chinook")
    reddbook("build", case / "report.yml", "--format", "html", "--out", tmp_path / "out")
    ((estimate, _, _),) = escapements(tmp_path / "out" / "report").values()
    assert round(float(estimate)) == 204


def test_the_summary_names_each_stock_once_however_many_chapters_speak_of_it(tmp_path):
    params = two_species(tmp_path)
    content = yaml.safe_load(params.read_text(encoding="utf-8"))
    (carcass,) = (chapter for chapter in content["chapters"] if "kind" in chapter)
    content["chapters"].append(carcass | {"id": "again"})
    params.write_text(yaml.safe_dump(content), encoding="utf-8")
    summary = pages(build(params, "--year", "2021")[0])["summary.html"]
    assert [heading.text.split()[-1] for heading in summary.iter("h2")] == ["Chinook", "coho"]
