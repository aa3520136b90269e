"""A project that the released `init` wrote builds whole, and what its author cited is still found."""

import re
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import pytest
import yaml

from released import promises
from released.promises import SURFACE, facts, number_or_text
from released.record import KINDS
from support import pages, reddbook, snapshot, values


class Built(NamedTuple):
    project: Path
    book: Path
    files: dict
    pages: dict
    cited: dict


def sampled_values(project):
    """The first and last number of each table, figure and text."""
    tables = {}
    for id, value in values(project / "released").items():
        # These marks cannot be written between the braces.
        if isinstance(number_or_text(value), float) and not re.search(r"[|{}]", "".join(id)):
            tables.setdefault(id[0], []).append(id)
    return [id for ids in tables.values() for id in dict.fromkeys([ids[0], ids[-1]])]


def quoted(id, digits=""):
    return "{{ " + ", ".join(id) + digits + " }}"


@pytest.fixture(scope="module", params=KINDS)
def built(request, tmp_path_factory):
    project = promises.unpack(request.param, tmp_path_factory.mktemp("released"))
    citations = [f"[[{name}]]" for name in facts(project)["exhibits"] + facts(project)["parts"]]
    citations += [quoted(id, digits) for id in sampled_values(project) for digits in ("", " | 4")]
    # The params file already lists this page, so it and the data stay as they were released.
    with (project / "pages" / "discussion.md").open("a", encoding="utf-8") as page:
        page.writelines(f"\nCited: {citation}\n" for citation in citations)
    files = snapshot(project)
    book = promises.build(project)
    articles = pages(book)
    paragraphs = articles["discussion.html"].xpath(".//p[starts-with(., 'Cited:')]")
    return Built(project, book, files, articles, dict(zip(citations, paragraphs, strict=True)))


def words(element):
    return " ".join(element.text_content().removeprefix("Cited:").split())


def test_build_leaves_the_files_as_they_were(built):
    after = snapshot(built.project)
    assert [name for name, content in built.files.items() if after.get(name) != content] == []


def test_keeps_its_results(built):
    promises.assert_keeps_results(built.book, built.project)


def test_keeps_its_values(built):
    promises.assert_keeps_values(built.book, built.project)


def test_keeps_its_exhibits(built):
    promises.assert_keeps_exhibits(built.book, built.project)


def test_cited_exhibit_prints_its_number_and_links_to_it(built):
    for id in facts(built.project)["exhibits"]:
        paragraph = built.cited[f"[[{id}]]"]
        (link,) = paragraph.xpath(".//a/@href")
        page, anchor = link.split("#")
        assert anchor == id
        number = built.pages[page].get_element_by_id(id).find_class("caption-number")[0]
        assert words(paragraph) == words(number).rstrip("."), id


def test_cited_part_names_the_page_that_it_links_to(built):
    for part in facts(built.project)["parts"]:
        paragraph = built.cited[f"[[{part}]]"]
        (link,) = paragraph.xpath(".//a/@href")
        title = words(built.pages[link.partition("#")[0]].xpath(".//h1")[0]).removesuffix("#")
        # An appendix is cited by its letter alone.
        appendix = re.match(r"Appendix [A-Z]+\b", title)
        assert words(paragraph) == (appendix[0] if appendix else title), part


def is_rounded_from(text, value):
    """Whether `text`, such as "1,204", "12.5%", "4.37e-05" or "<0.001", is `value` to the digits that it shows."""
    found = re.fullmatch(r"([<>]?) ?(-?[\d.]+(?:e[-+]\d+)?)(%?)", text.replace(",", "").replace("−", "-"))
    if not found:
        return False
    bound, number, percent = found[1], Decimal(found[2]), found[3]
    value = value * 100 if percent else value
    if bound:
        return value < number if bound == "<" else value > number
    # The zeros that end a large count may be rounding, as in 6,200,000 eggs.
    last_place = (number.normalize() if abs(number) >= 10_000 else number).as_tuple().exponent
    return abs(float(number) - value) <= 0.5001 * 10**last_place


def test_quoted_value_prints_its_number(built):
    # This build's own values, which test_keeps_its_values holds to the released ones.
    found, wrong = values(built.book), {}
    for id in sampled_values(built.project):
        printed, chosen = words(built.cited[quoted(id)]), words(built.cited[quoted(id, " | 4")])
        rounded = all(is_rounded_from(text, float(found[id])) for text in (printed, chosen))
        # A label made of digits, such as an age, is text and takes no decimals.
        is_label = chosen == printed == found[id]
        if not rounded or not (is_label or re.search(r"\.\d{4}$", chosen)):
            wrong[id] = (found[id], printed, chosen)
    assert wrong == {}


def test_outline_of_the_released_parts_plans(tmp_path):
    files = []
    for kind in KINDS:
        project = promises.unpack(kind, tmp_path)
        path = project / "params" / f"{kind}.yml"
        # An outline may also name the parts that these data leave unprinted.
        notebooks = [tags for name, tags in SURFACE["notebooks"].items() if name.startswith(f"{kind}/")]
        parts = sorted({tag.replace("part:", f"{kind}.") for tags in notebooks for tag in tags})
        assert set(facts(project)["parts"]) <= set(parts)
        outline = {
            "body": ["pages/introduction.md", *parts],
            "appendices": [{"title": "More", "parts": parts[:2]}],
        }
        with path.open("a", encoding="utf-8") as file:
            file.write("\n" + yaml.safe_dump({"outline": outline}))
        files.append(path)
    said = reddbook("check", *files, cwd=tmp_path).stdout
    assert [kind for kind in KINDS if f"{kind}: no problems" not in said] == []
