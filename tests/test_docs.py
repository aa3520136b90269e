import re
import shutil

import nbformat
import pytest

from reddbook.caution_codes import TITLES
from reddbook.inputs.params import ChapterParams, Params
from reddbook.inputs.source import Source
from reddbook.kinds.registry import find_kind, kind_names
from support import ROOT, html_text, reddbook, rows

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_examples_run(page):
    content = page.read_text(encoding="utf-8")
    links = re.findall(r"\]\((?!http)([^)#]+)", content)
    assert [link for link in links if not (page.parent / link).exists()] == []
    for example in re.findall(r"```python\n(.*?)```", content, re.S):
        exec(example, {})


def undocumented(names, page):
    return [name for name in names if not re.search(rf"\b{name}\b", text(page))]


def test_every_setting_of_a_report_is_documented():
    assert undocumented([*Params.model_fields, *ChapterParams.model_fields], "params") == []
    assert undocumented(Source.model_fields, "data-files") == []


@pytest.mark.parametrize("name", kind_names())
def test_every_input_and_setting_of_a_kind_is_documented(name):
    kind = find_kind(name)
    assert undocumented([*kind.schemas, *kind.settings.model_fields], name) == []


def notebook_of(script):
    cells = []
    for chunk in script.split("# %% ")[1:]:
        head, source = chunk.strip().split("\n", 1)
        kind, *tags = head.split()
        if kind == "markdown":
            cells.append(
                nbformat.v4.new_markdown_cell(re.sub("(?m)^# ", "", source), metadata={"tags": tags})
            )
        else:
            cells.append(nbformat.v4.new_code_cell(source, metadata={"tags": tags}))
    return nbformat.writes(nbformat.v4.new_notebook(cells=cells))


def test_the_worked_kind_builds_a_book_of_two_species(tmp_path):
    clone, project = tmp_path / "clone", tmp_path / "creek"
    for folder in ("lib", "book"):
        shutil.copytree(ROOT / folder, clone / folder)
    shutil.copy(ROOT / "_config.yml", clone)
    for name, content in re.findall(r"```py\n# (\S+)\n(.*?)```", text("adding-a-kind"), re.S):
        (clone / name).parent.mkdir(parents=True, exist_ok=True)
        (clone / name).write_text(
            notebook_of(content) if name.endswith(".ipynb") else content, encoding="utf-8"
        )
    (clone / "lib/reddbook/kinds/trap/exhibits/__init__.py").touch()
    env = {"PYTHONPATH": str(clone / "lib")}
    reddbook("init", project, "--kind", "trap", env=env)
    catches = "year,week,fish,species\n2025,1,20,Chinook\n2025,2,80,Chinook\n2025,1,4,coho\n"
    (project / "data" / "simulated-catches.csv").write_text(catches, encoding="utf-8")
    reddbook("build", "--format", "html", cwd=project, env=env)
    book = project / "_build" / "creek"
    found = {row["species"]: float(row["estimate"]) for row in rows(book / "results.csv")}
    assert found == {"Chinook": 500, "coho": 20}
    # The variance is 100 * 0.8 / 0.2 ** 2.
    assert "was 500 fish, with 95% limits of 412 to 588 (Table 1)" in html_text(book)
    assert "timing is in Figure 1" in html_text(book)


def test_every_caution_has_a_row_in_the_manual():
    assert re.findall(r"^\| `([a-z-]+)` \|", text("cautions"), re.M) == list(TITLES)
