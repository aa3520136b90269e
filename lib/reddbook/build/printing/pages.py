"""The built pages joined into one document, and that document through pandoc."""

import re
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pypandoc
from lxml import html

from reddbook.errors import BuildError
from reddbook.paths import BUNDLED

Element = Any
STYLES = BUNDLED / "book" / "styles"


@dataclass(frozen=True)
class PrintOptions:
    """The settings of a report that only its printed formats need."""

    title: str
    authors: list[str]
    paper: str
    simulated: bool
    word_reference: str | None


@dataclass(frozen=True)
class Document:
    """`cover` is (role, text) lines. In `body`, div.contents marks the place of the front lists."""

    title: str
    cover: list[tuple[str, str]]
    logo: Element | None
    body: Element


def with_class(root: Element, name: str) -> list[Element]:
    return list(root.find_class(name))


def raw(code: str, tag: str = "span") -> Element:
    """An element that the pandoc filter replaces with `code`, in the format being written."""
    return html.Element(tag, {"class": "raw", "data-verbatim": code})


def replace(old: Element, *new: Element) -> None:
    for element in new:
        old.addprevious(element)
    old.drop_tree()


def paragraph(*pieces: Element | None) -> Element:
    block = html.Element("p")
    block.extend(piece for piece in pieces if piece is not None)
    return block


def caption_of(exhibit: Element) -> tuple[str, Element] | None:
    """The number ("Table 5") and the caption's own span, for a table or figure that has them."""
    numbers, texts = with_class(exhibit, "caption-number"), with_class(exhibit, "caption-text")
    if not (numbers and texts):
        return None
    texts[0].tail = None
    return numbers[0].text_content().strip().rstrip("."), texts[0]


def _tidy(article: Element, page: str) -> None:
    for element in article.xpath(".//script | .//comment()") + with_class(article, "headerlink"):
        element.drop_tree()
    for element in with_class(article, "web-only"):
        element.drop_tree()
    for element in with_class(article, "chart"):
        del element[:]
    for element in with_class(article, "tex"):
        del element[:]
    for section in article.xpath(".//section[h1|h2|h3|h4|h5|h6]"):
        heading = section.xpath("h1|h2|h3|h4|h5|h6")[0]
        heading.set("id", "top" if heading.tag == "h1" else section.get("id", "top"))
        section.drop_tag()
    for note in article.xpath(".//a[contains(@class, 'footnote-reference')]"):
        text = article.get_element_by_id(note.get("href")[1:]).findall("p")
        span = html.Element("span", {"class": "note"})
        span.extend(html.fromstring(html.tostring(block, encoding="unicode")) for block in text)
        for block in span:
            block.tag = "span"
        replace(note, span)
    for element in article.xpath(
        ".//aside[contains(@class, 'footnote')] | .//hr[contains(@class, 'footnotes')]"
    ):
        element.drop_tree()
    for entry in article.xpath(".//div[contains(@class, 'citation')][p][@id]"):
        reference = entry.find("p")
        reference.attrib.update({"id": entry.get("id"), "class": "reference"})
        replace(entry, reference)
    # Every page has its own "id1", so ids and links take the page's name.
    for element in article.xpath(".//*[@id]"):
        element.set("id", f"{page}#{element.get('id')}")
    for link in article.xpath(".//a[@href]"):
        if ":" not in link.get("href"):
            file, _, anchor = link.get("href").partition("#")
            link.set("href", f"{file or page}#{anchor or 'top'}")
            link.set("data-internal", "")


def _lead_ins(body: Element) -> list[Element]:
    """Short paragraphs that introduce the table, figure or list below them, and belong on its page."""
    return [
        block
        for block in body.findall("p")
        if (following := block.getnext()) is not None
        and following.xpath("self::figure | self::ol | self::ul | descendant-or-self::table")
        and len(block.text_content().split()) <= 40
    ]


def _relabel(body: Element) -> None:
    """Short labels, which suit Typst and Word alike, for the places that a link can lead to."""
    places = body.xpath(
        ".//*[@id][self::h1 or self::h2 or self::h3 or self::h4 or self::table or self::figure"
        " or @class='equation' or @class='reference']"
    )
    labels = {place.get("id"): f"place{number}" for number, place in enumerate(places)}
    for element in body.xpath(".//*[@id]"):
        if label := labels.get(element.attrib.pop("id")):
            element.set("id", label)
    for link in body.xpath(".//a[@data-internal]"):
        label = labels.get(link.get("href"))
        link.attrib.clear()
        if label:
            link.set("href", f"#{label}")
        else:
            link.drop_tag()


def join_pages(site: Path) -> Document:
    body, page = html.Element("div"), "index.html"
    title, cover, logo = "", [], None
    parser = html.HTMLParser(encoding="utf-8", huge_tree=True)
    while page:
        tree = html.document_fromstring((site / page).read_bytes(), parser)
        article = with_class(tree, "bd-article")[0]
        _tidy(article, page)
        if page == "index.html":
            title = article.find(".//h1").text_content()
            cover = [(line.get("class"), line.text_content()) for line in with_class(article, "cover")[0]]
            logo = article.find(".//img")
        elif page == "contents.html":
            body.append(html.Element("div", {"class": "contents"}))
        else:
            if page.startswith("appendix-"):
                article.find(".//h1").set("class", "appendix")
            body.extend(article)
        page = next(iter(tree.xpath("//link[@rel='next']/@href")), "")
    _relabel(body)
    for block in _lead_ins(body):
        block.set("class", "lead-in")
    return Document(title, cover, logo, body)


def set_aside(body: Element) -> Callable[[str], str]:
    """Swaps long raw code for markers, and returns the function that swaps it back in pandoc's output.

    pandoc needs hundreds of times the size of an attribute in memory, and a large book has megabytes of tables.
    """
    codes: list[str] = []
    for element in with_class(body, "raw"):
        if len(code := element.get("data-verbatim")) > 500:
            element.set("data-verbatim", f"<!--aside {len(codes)}-->")
            codes.append(code)
    return lambda text: re.sub(r"<!--aside (\d+)-->", lambda marker: codes[int(marker[1])], text)


def pandoc(body: Element, to: str, folder: Path, options: Sequence[str] = ()) -> str:
    """`body` converted, with images found in `folder`."""
    # Wrappers that only the web theme needs would become blocks that cannot hold a page break.
    for wrapper in body.xpath(".//div[not(@data-verbatim) and not(@data-custom-style)]"):
        wrapper.drop_tag()
    command = [pypandoc.get_pandoc_path(), "--from=html-auto_identifiers", f"--to={to}", "--wrap=none"]
    command += [f"--lua-filter={STYLES / 'print.lua'}", *options]
    body.tag = "body"
    done = subprocess.run(
        command, input=html.tostring(body, encoding="utf-8"), capture_output=True, cwd=folder
    )
    if done.returncode:
        raise BuildError(f"pandoc stopped: {done.stderr.decode(errors='replace')}")
    return done.stdout.decode().replace("\r\n", "\n")
