"""The joined pages as a tagged PDF (PDF/UA-1), set by Typst."""

import json
import shutil
from pathlib import Path

from reddbook.build.book.captions import short_title
from reddbook.build.printing.equation_alt_text import in_words
from reddbook.build.printing.layout import GUTTER, PADDING, Cell, PrintedTable, lay_out_tables
from reddbook.build.printing.pages import (
    STYLES,
    Element,
    PrintOptions,
    caption_of,
    join_pages,
    pandoc,
    paragraph,
    raw,
    replace,
    set_aside,
    with_class,
)
from reddbook.build.printing.pieces import cut, set_pieces

_MARKUP = {"strong": "strong", "em": "emph", "sup": "super", "sub": "sub"}


def _string(text: str | None) -> str:
    """A Typst string, which is never read as markup."""
    return "none" if text is None else json.dumps(" ".join(text.split("\n")), ensure_ascii=False)


def _content(cell: Cell) -> str:
    pieces = []
    for run in cell.runs:
        piece = _string(run.text)
        for style in sorted(run.style):
            piece = f"{_MARKUP[style]}({piece})"
        # A note's mark hangs in the margin, so that the digits stay in line.
        hangs = "sup" in run.style and cell.align == "right" and run is cell.runs[-1] and len(run.text) == 1
        pieces.append(f"box(width: 0pt, align(left, {piece}))" if hangs else piece)
    return "+".join(pieces) or '""'


def _array(items: list[str]) -> str:
    return f"({''.join(f'{item}, ' for item in items)})"


def _table_arguments(table: PrintedTable) -> str:
    columns = (table.head[-1:] + table.body)[0]
    spanners = [f"({_content(cell)}, {cell.span})" for cell in table.head[0]] if len(table.head) > 1 else []
    arguments = {
        "widths": _array([f"{width:.1f}fr" for width in table.widths]),
        "aligns": _array([cell.align for cell in columns]),
        "insets": _array([f"{PADDING + GUTTER * (at in table.gutters)}pt" for at in range(len(columns))]),
        "spanners": _array(spanners),
        "headings": _array([_content(cell) for row in table.head[-1:] for cell in row]),
        "cells": _array([_content(cell) for row in table.body for cell in row]),
        "totals": _array([str(index) for index in sorted(table.totals)]),
        "notes": _array([_content(note) for note in table.notes]),
        "size": f"{table.size}pt",
        "short": str(table.is_short).lower(),
    }
    return ", ".join(f"{name}: {value}" for name, value in arguments.items())


def _captioned(call: str, exhibit: Element) -> Element:
    """A call whose last argument is the exhibit's caption, which pandoc converts."""
    caption = caption_of(exhibit)
    number = _string(caption[0] if caption else None)
    title = _string(short_title(caption[1].text_content()) if caption else None)
    opening = raw(f"#{call}, id: {_string(exhibit.get('id'))}, number: {number}, title: {title})[")
    return paragraph(opening, caption[1] if caption else None, raw("]"))


def _set_tables(body: Element, paper: str) -> None:
    for table, (first, *rest) in lay_out_tables(body, paper, "#page(flipped: true)[", "]").items():
        caption = caption_of(table)
        more = _string(f"{caption[0]}, continued." if caption else "")
        blocks = [_captioned(f"report-table({_table_arguments(first)}", table)]
        blocks += [raw(f"#report-table({_table_arguments(piece)})[#{more}]", "div") for piece in rest]
        replace(table, *blocks)


def _picture(element: Element, site: Path, fallback: str) -> str:
    """The arguments that name a chart's or an image's file and give its alt text."""
    chart = element.get("data-source")
    file = f"/stage/{chart}" if chart else f"/{site.name}/{element.get('src')}"
    alt = element.get("aria-label") or element.get("alt", "")
    # Sphinx gives an image without alt text its file name instead.
    alt = fallback if alt in ("", element.get("src")) else alt
    return f"{_string(file)}, {_string(alt)}"


def _set_pictures(body: Element, site: Path) -> None:
    for figure in body.findall(".//figure"):
        picture = figure.xpath(".//img | .//div[@data-source]")[0]
        arguments = _picture(picture, site, " ".join(figure.text_content().split()) or "Image")
        replace(figure, _captioned(f"report-figure({arguments}", figure), *with_class(figure, "legend"))
    for image in body.findall(".//img"):
        replace(image, raw(f"#box(picture({_picture(image, site, 'Image')}))"))


def _set_text(body: Element) -> None:
    for formula in with_class(body, "tex"):
        alt, parent = _string(in_words(formula.get("data-tex"))), formula.getparent()
        if parent.get("class") == "equation":
            formula.set("data-display", "true")
            number = _string(next((n.text_content() for n in with_class(parent, "number")), None))
            opening = raw(f"#report-equation({alt}, {number}, {_string(parent.get('id'))})[")
            replace(parent, paragraph(opening, formula, raw("]")))
        else:
            formula.addprevious(raw(f"#[#set math.equation(alt: {alt});"))
            closing = raw("];")
            closing.tail, formula.tail = formula.tail, None
            formula.addnext(closing)
    for block in with_class(body, "lead-in"):
        block.addprevious(raw("#block(sticky: true, width: 100%)[#parbreak()", "div"))
        block.addnext(raw("]", "div"))
    for box in with_class(body, "admonition"):
        for title in with_class(box, "admonition-title"):
            title.tag = "strong"
        box.addprevious(raw("#report-box[", "div"))
        box.addnext(raw("]", "div"))
    for entry in body.xpath(".//p[@class='reference']"):
        entry.tag = "span"
        block = paragraph(raw(f"#report-reference({_string(entry.attrib.pop('id'))})["))
        entry.addprevious(block)
        block.extend([entry, raw("]")])
    for heading in body.xpath(".//h1[@class='appendix']")[:1]:
        heading.addprevious(raw("#metadata(none) <appendices>", "div"))
    for place in with_class(body, "contents"):
        replace(place, raw("#front-lists(piece.later)", "div"))


def write_pdf(site: Path, target: Path, print_options: PrintOptions) -> None:
    """`site` and the folder of `target` are siblings; Typst reads pictures from both."""
    document = join_pages(site)
    pieces = cut(document.body)
    for heading in document.body.xpath(".//h1[@class='appendix']")[:1]:
        heading.addprevious(raw("#pagebreak(weak: true)", "div"))
    _set_tables(document.body, print_options.paper)
    _set_pictures(document.body, site)
    _set_text(document.body)
    cover = _array([f"({_string(role)}, {_string(text)})" for role, text in document.cover])
    paper = _string("us-letter" if print_options.paper == "letter" else print_options.paper)
    options = f"title: {_string(document.title)}, cover: {cover}, paper: {paper}"
    options += f", authors: {_array([_string(name) for name in print_options.authors])}"
    options += f", simulated: {str(print_options.simulated).lower()}"
    if document.logo is not None:
        options += f", logo: ({_picture(document.logo, site, 'Logo')})"
    shutil.copyfile(STYLES / "print.typ", site.parent / "print.typ")
    opening = f'#import "print.typ": *\n#show: report.with(piece: piece, {options})'
    restore = set_aside(document.body)
    set_pieces(opening, restore(pandoc(document.body, "typst", site)), pieces, site.parent, target)
