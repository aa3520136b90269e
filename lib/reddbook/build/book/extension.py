"""The Sphinx extension: exhibits, their numbers and lists, MathML, and the citation style.

Only Sphinx assigns numbers. The PDF, the Word file and the workbook copy them, so all agree.
"""

import json
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any

import pybtex.plugin
import sphinxcontrib.bibtex.plugin
from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.docutils import SphinxDirective
from sphinx.util.math import get_node_equation_number
from sphinxcontrib.bibtex.style.referencing import BracketStyle, PersonStyle
from sphinxcontrib.bibtex.style.referencing.author_year import AuthorYearReferenceStyle

from reddbook.build.book.bibliography import FisheriesStyle
from reddbook.build.book.captions import short_title

NUMBERS_FILE = "exhibit-numbers.json"


def _raw(html: str) -> nodes.raw:
    return nodes.raw("", html, format="html")


class Exhibit(SphinxDirective):
    """A table or figure by its id. Its caption is never parsed, so it stays the text it is."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        name = self.options["name"] = self.arguments[0]
        exhibit = json.loads((self.env.srcdir / "exhibits" / f"{name}.json").read_text(encoding="utf-8"))
        body, caption = _raw(exhibit["html"]), exhibit["caption"]
        is_table = exhibit["type"] == "table"
        node = (
            nodes.table("", nodes.title("", caption), body)
            if is_table
            else nodes.figure("", body, nodes.caption("", caption))
        )
        self.add_name(node)
        link = f'<p class="web-only download"><a href="tables/{name}.csv" download>Download as CSV</a></p>'
        return [node, _raw(link)] if is_table else [node]


class ExhibitLink(nodes.Inline, nodes.TextElement):
    pass


class ExhibitLists(SphinxDirective):
    def run(self) -> list[nodes.Node]:
        return [nodes.container(classes=["exhibit-lists"])]


def _numbered(env: BuildEnvironment) -> list[tuple[str, str, str, str, str]]:
    """Page, id, kind, number and caption of each table and figure, in the book's order."""
    found = []
    for page in env.toctree_includes["index"]:
        for node in env.get_doctree(page).findall(lambda n: isinstance(n, nodes.table | nodes.figure)):
            assert isinstance(node, nodes.Element)
            numbers = env.toc_fignumbers.get(page, {}).get(node.tagname, {})
            captions = [child for child in node.children if isinstance(child, nodes.title | nodes.caption)]
            if captions and node["ids"] and (number := numbers.get(node["ids"][0])):
                label = f"{node.tagname.title()} {number[0]}"
                found.append((page, node["ids"][0], node.tagname, label, captions[0].astext()))
    return found


def _letter_appendices(app: Sphinx, env: BuildEnvironment) -> list[str]:
    for page, letter in app.config.appendix_letters.items():
        for kind in ("table", "figure"):
            numbers: Any = env.toc_fignumbers.get(page, {}).get(kind, {})
            numbers.update({id: (f"{letter}{count}",) for count, id in enumerate(numbers, 1)})
    return []


def _fill_lists(app: Sphinx, doctree: nodes.document, page: str) -> None:
    for container in doctree.findall(nodes.container):
        if "exhibit-lists" not in container["classes"]:
            continue
        numbered = _numbered(app.env)
        for wanted in ("table", "figure"):
            items = "".join(
                f'<li><a href="{page}.html#{id}">{label}</a>. {escape(short_title(caption))}</li>'
                for page, id, kind, label, caption in numbered
                if kind == wanted
            )
            container += _raw(f"<h2>List of {wanted}s</h2><ul>{items}</ul>" if items else "")
        labels = {id: label for _, id, _, label, _ in numbered}
        Path(app.srcdir, NUMBERS_FILE).write_text(json.dumps(labels), encoding="utf-8")


def _link_exhibits(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """Fills in {exhibit} roles. Sphinx's {numref} would load the target's whole page for each one."""
    for node in list(doctree.findall(ExhibitLink)):
        home, id = app.env.domaindata["std"]["anonlabels"][node.astext()]
        numbers = app.env.toc_fignumbers[home]
        kind = "table" if id in numbers.get("table", {}) else "figure"
        text = f"{kind.title()}\u00a0{numbers[kind][id][0]}"
        node.replace_self(nodes.reference("", text, internal=True, refuri=f"{home}.html#{id}"))


def _list_pages(app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    titles = {"index": "Title page"} | {
        name: app.env.titles[name].astext() for name in app.env.toctree_includes["index"]
    }
    items = []
    for name, title in titles.items():
        item, link = (" current active", " current") if name == page else ("", "")
        anchor = f'<a class="reference internal{link}" href="{name}.html">{escape(title)}</a>'
        items.append(f'<li class="toctree-l1{item}">{anchor}</li>')
    context["page_list"] = "".join(items)


def _escape_titles(app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    """The theme writes this into the page as it is."""
    context["pagetitle"] = escape(context.get("pagetitle", ""))


def _escape_search_titles(app: Sphinx, error: Exception | None) -> None:
    """The search page does the same with section titles."""
    file, start = Path(app.outdir, "searchindex.js"), "Search.setIndex("
    if not error:
        index = json.loads(file.read_text(encoding="utf-8").removeprefix(start).removesuffix(")"))
        index["alltitles"] = {escape(title, quote=False): at for title, at in index["alltitles"].items()}
        file.write_text(f"{start}{json.dumps(index)})", encoding="utf-8")


def _mathml(tex: str, display: str) -> str:
    # MathML needs no script and no network. The TeX goes with it for the printed formats.
    # A long equation scrolls on a phone, so the keyboard must be able to reach it.
    focus = ' tabindex="0"' if display == "block" else ""
    return f'<span class="tex"{focus} data-tex="{escape(tex.strip())}">{convert(tex, display=display)}</span>'


def _inline_math(writer: Any, node: nodes.math) -> None:
    writer.body.append(_mathml(node.astext(), "inline"))
    raise nodes.SkipNode


def _display_math(writer: Any, node: nodes.math_block) -> None:
    number = (
        f'<span class="number">({get_node_equation_number(writer, node)})</span>'
        if node.get("number")
        else ""
    )
    writer.body.append(
        f"{writer.starttag(node, 'div', CLASS='equation')}{_mathml(node.astext(), 'block')}{number}</div>"
    )
    raise nodes.SkipNode


def _round() -> BracketStyle:
    return BracketStyle(left="(", right=")", sep="; ")


@dataclass
class _AuthorYear(AuthorYearReferenceStyle):
    bracket_parenthetical: BracketStyle = field(default_factory=_round)
    bracket_textual: BracketStyle = field(default_factory=_round)
    person: PersonStyle = field(default_factory=lambda: PersonStyle(other=" et al."))
    author_year_sep: str = " "


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_directive("exhibit", Exhibit)
    app.add_directive("exhibit-lists", ExhibitLists)
    app.add_generic_role("exhibit", ExhibitLink)
    app.connect("doctree-resolved", _link_exhibits)
    app.connect("html-page-context", _list_pages, priority=100)
    app.add_config_value("appendix_letters", {}, "env")
    app.add_html_math_renderer("mathml", (_inline_math, None), (_display_math, None))
    app.connect("env-get-updated", _letter_appendices, priority=900)
    app.connect("doctree-resolved", _fill_lists)
    app.connect("html-page-context", _escape_titles, priority=900)
    app.connect("build-finished", _escape_search_titles)
    pybtex.plugin.register_plugin("pybtex.style.formatting", "fisheries", FisheriesStyle)
    sphinxcontrib.bibtex.plugin.register_plugin(
        "sphinxcontrib.bibtex.style.referencing", "fisheries", _AuthorYear
    )
    return {"parallel_read_safe": True}
