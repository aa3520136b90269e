import re

import pytest

from reddbook.inputs.params import ChapterParams, Params
from reddbook.inputs.source import Source
from reddbook.kinds.registry import find_kind, kind_names
from support import ROOT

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
