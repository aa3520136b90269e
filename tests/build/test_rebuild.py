"""One small project, built once; each test changes a copy of it."""

import re
import shutil

import nbformat
import pytest
import vl_convert

from support import (
    ROOT,
    captions,
    edit,
    html_text,
    pdf_text,
    reddbook,
    rows,
    small_project,
    snapshot,
    squeezed,
    values,
    word_text,
)

PAGE = """# Discussion

In 2020 there were {{ carcass-escapement, 2020, estimate }} fish ([[carcass-escapement]]; [[site-map]]).[^a]

[^a]: A footnote.

```{figure} site map.png
:name: site-map
:alt: A blue square.

The study site.
```

| Crew | Days |
|---|--:|
| North | 12 |
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first") / "Río project"
    small_project(folder, chapters=[{"page": "discussion.md"}])
    (folder / "discussion.md").write_text(PAGE, encoding="utf-8")
    square = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="90"><rect width="90" height="90" fill="blue"/></svg>'
    (folder / "site map.png").write_bytes(vl_convert.svg_to_png(square))
    assert "ran 3 of 3" in reddbook("build", cwd=folder).stdout
    return folder


@pytest.fixture
def project(built, tmp_path):
    return shutil.copytree(built, tmp_path / "copy")


def test_an_unchanged_project_is_not_rebuilt(built):
    assert "up to date" in reddbook("build", cwd=built).stdout


def test_an_authors_page_quotes_values_and_places_a_numbered_image(built):
    book = built / "_build" / "creek"
    number = next(number for number, caption in captions(book) if caption == "The study site.")
    for text in (html_text(book), pdf_text(book), word_text(book)):
        assert squeezed(f"there were 623 fish (Table 1; {number})") in squeezed(text)
        assert "North12" in squeezed(text)
    assert "A footnote" in pdf_text(book)
    assert "Simulated data" in html_text(book)
    assert "Egg deposition" in [row["Left out"] for row in rows(book / "tables" / "checks-left-out.csv")]


def test_one_changed_count_reruns_its_season_and_changes_table_figure_and_prose(built, project):
    edit(project / "data" / "weekly.csv", "2020,2,120", "2020,2,920")
    assert "ran 2 of 3" in reddbook("build", "--format", "html", cwd=project).stdout
    before, after = built / "_build" / "creek", project / "_build" / "creek"
    assert float(values(after)["carcass-escapement", "2020", "estimate"]) == pytest.approx(91 * 1081 / 41 - 1)
    assert "Escapement was 2,398 fish" in html_text(after)
    assert "there were 2,398 fish" in html_text(after)
    for name, changed in (
        ("escapement-by-year", True),
        ("weekly-counts-2020", True),
        ("weekly-counts-2021", False),
    ):
        old, new = (book / "figures" / f"carcass-{name}.svg" for book in (before, after))
        assert (old.read_bytes() != new.read_bytes()) == changed
    assert not (after / "creek.pdf").exists(), "a PDF with the old numbers must not stay"


def test_a_season_without_recoveries_says_so_in_its_annual_report(project):
    edit(project / "data" / "recoveries.csv", "2021,1,2,4\n2021,2,3,9\n", "")
    (project / "_build" / "creek" / "notes.txt").write_text("mine", encoding="utf-8")
    reddbook("build", "--format", "html", "--year", "2021", cwd=project)
    book = project / "_build" / "creek"
    assert "No estimate is possible for 2021: no tagged carcass was recovered." in html_text(book)
    assert {row["estimate"] for row in rows(book / "results.csv") if row["year"] == "2021"} == {""}
    assert not re.search(r"\b(nan|None)\b", html_text(book))
    assert (book / "notes.txt").read_text(encoding="utf-8") == "mine"


def test_a_failing_notebook_is_named_and_loses_nothing(project):
    notebook = nbformat.read(ROOT / "notebooks" / "carcass" / "season.ipynb", 4)
    notebook.cells.insert(2, nbformat.v4.new_code_cell("assert year == 2020, 'no good'"))
    (project / "notebooks" / "carcass").mkdir(parents=True)
    nbformat.write(notebook, project / "notebooks" / "carcass" / "season.ipynb")
    before = snapshot(project)
    errors = reddbook("build", cwd=project, expect=1).stderr
    assert "(Test Creek fall run, 2021) failed in cell 3: AssertionError: no good" in errors
    assert snapshot(project) == before
    assert "ran 1 of 2" in reddbook("build", "--format", "html", "--year", "2020", cwd=project).stdout


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2020, estimate", "2020, estimat", "discussion.md, line 3: There is no value.*Did you mean"),
        ("[[site-map]]", "{cite:t}`nobody`", "discussion.md, line 3: .*nobody"),
    ],
)
def test_a_slip_in_an_authors_page_is_bad_input(project, old, new, message):
    edit(project / "discussion.md", old, new)
    before = snapshot(project)
    assert re.search(message, reddbook("build", cwd=project, expect=2).stderr)
    assert snapshot(project) == before
