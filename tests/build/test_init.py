import re

import pytest
import yaml

from reddbook.project.kind import kind_names
from support import captions, html_text, reddbook, rows, snapshot


@pytest.mark.parametrize("kind", kind_names())
def test_a_new_project_builds_at_once_and_says_it_is_simulated(tmp_path, kind):
    project = tmp_path / "Río Nuevo"
    reddbook("init", project, "--kind", kind)
    inputs = snapshot(project)
    reddbook("build", "--format", "html,pdf", cwd=project)
    book = project / "_build" / "rio-nuevo"
    assert any(row["estimate"] for row in rows(book / "results.csv"))
    assert captions(book)
    assert [caption for _, caption in captions(book) if "Simulated data" not in caption] == []
    assert not re.findall(r"\b(?:nan|NaN|None|inf)\b|<NA>|\{\{|\[\[", html_text(book))
    assert snapshot(project, skip="*/_build/*") == inputs
    assert "publish" in yaml.safe_load(inputs[".github/workflows/pages.yml"])["jobs"]


def test_init_never_writes_over_anything(tmp_path):
    (tmp_path / "mine.txt").write_text("mine", encoding="utf-8")
    assert "Is not empty" in reddbook("init", tmp_path, "--kind", "carcass", expect=2).stderr
    assert "Did you mean 'weir'" in reddbook("init", tmp_path / "new", "--kind", "wier", expect=2).stderr
    assert snapshot(tmp_path) == {"mine.txt": b"mine"}
