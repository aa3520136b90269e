"""The joined pages as a Word file that reviewers can mark up."""

from pathlib import Path

import vl_convert
from docx.image.image import Image
from lxml import html

from reddbook.build.book.captions import short_title
from reddbook.build.printing import ooxml
from reddbook.build.printing.layout import MARGIN, PAPER, lay_out_tables
from reddbook.build.printing.pages import (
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
from reddbook.build.printing.repack import repack
from reddbook.build.printing.word_styles import apply_styles

_COVER_STYLES = {"subtitle": "Subtitle", "authors": "Author", "publisher": "Imprint", "notice": "Notice"}
_POINTS_A_PIXEL = 0.75
_GAP = "\u00a0" * 10  # before an equation's number; LibreOffice drops the spaces of TeX


def _in_style(style: str, *blocks: Element) -> Element:
    division = html.Element("div", {"data-custom-style": style})
    division.extend(blocks)
    return division


def _span(text: str = "", **attributes: str) -> Element:
    span = html.Element("span", attributes)
    span.text = text
    return span


def _caption(exhibit: Element, style: str) -> list[Element]:
    if not (caption := caption_of(exhibit)):
        return []
    label = _span(id=exhibit.get("id"))
    label.append(html.Element("strong"))
    label[0].text = f"{caption[0]}."
    return [_in_style(style, paragraph(label, _span(" "), caption[1]))]


def _listing(title: str, instruction: str, entries: list[tuple[str, str, str]]) -> str:
    """A contents field, filled with links (style, bookmark, text). Word adds page numbers when it is updated."""
    lines = []
    for index, (style, bookmark, text) in enumerate(entries):
        link = f'<w:hyperlink w:anchor="{bookmark}">{ooxml.run(text)}</w:hyperlink>'
        start = ooxml.field_start(instruction) if index == 0 else ""
        lines.append(ooxml.styled(style, start + link + ooxml.FIELD_END * (index == len(entries) - 1)))
    return ooxml.styled("TOCHeading", ooxml.run(title)) + "".join(lines) if lines else ""


def _front_lists(body: Element) -> str:
    headings = [(f"TOC{h.tag[1]}", h.get("id"), h.text_content()) for h in body.xpath(".//h1 | .//h2")]
    xml = _listing("Contents", r'TOC \o "1-2" \h', headings)
    for tag, style in (("table", "Table Caption"), ("figure", "Image Caption")):
        entries = [
            ("TableofFigures", exhibit.get("id"), f"{caption[0]}. {short_title(caption[1].text_content())}")
            for exhibit in body.iter(tag)
            if (caption := caption_of(exhibit))
        ]
        xml += _listing(f"List of {tag}s", rf'TOC \h \t "{style}" \c', entries)
    return ooxml.PAGE_BREAK + xml + ooxml.PAGE_BREAK


def _set_tables(body: Element, paper: str) -> None:
    turns = ooxml.section_end(landscape=False), ooxml.section_end(landscape=True)
    for table, pieces in lay_out_tables(body, paper, *turns).items():
        replace(table, *_caption(table, "Table Caption"), raw("".join(map(ooxml.table_xml, pieces)), "div"))


def _image(picture: Element, site: Path, figures: Path, paper: str) -> Element:
    """Word shows SVG unreliably, so charts go in as PNG."""
    chart = picture.get("data-source")
    file = figures / chart if chart else site / picture.get("src")
    scale = 1
    if file.suffix == ".svg":
        png, scale = site.parent / f"{file.stem}.png", 3
        png.write_bytes(vl_convert.svg_to_png(file.read_text(encoding="utf-8"), scale=scale))
        file = png
    size = Image.from_file(str(file))
    width, height = (pixels / scale * _POINTS_A_PIXEL for pixels in (size.px_width, size.px_height))
    room = [side - 2 * MARGIN for side in PAPER[paper]]
    width *= min(1, room[0] / width, 0.85 * room[1] / height)
    alt = picture.get("aria-label") or picture.get("alt", "")
    source = f"../{file.relative_to(site.parent).as_posix()}"
    return html.Element("img", src=source, alt=alt, width=f"{width / 72:.2f}in")


def _set_pictures(body: Element, site: Path, stage: Path, paper: str) -> None:
    for picture in body.xpath(".//img | .//div[@data-source]"):
        replace(picture, _image(picture, site, stage, paper))
    for figure in body.findall(".//figure"):
        image = _in_style("Figure", paragraph(figure.find(".//img")))
        replace(figure, image, *_caption(figure, "Image Caption"), *with_class(figure, "legend"))


def _set_text(body: Element) -> None:
    for equation in with_class(body, "equation"):
        formula = with_class(equation, "tex")[0]
        number = "".join(rf"\text{{{_GAP}{n.text_content()}}}" for n in with_class(equation, "number"))
        formula.attrib.update({"data-display": "true", "data-tex": formula.get("data-tex") + number})
        anchor = _span(id=equation.get("id")) if equation.get("id") else _span()
        anchor.append(formula)
        replace(equation, paragraph(anchor))
    for block in with_class(body, "lead-in"):
        wrapper = _in_style("Lead In")
        block.addprevious(wrapper)
        wrapper.append(block)
    for box in with_class(body, "admonition"):
        box.attrib.clear()
        box.set("data-custom-style", "Warning")
    for entry in body.xpath(".//p[@class='reference']"):
        entry.tag = "span"
        block = _in_style("Bibliography", paragraph())
        entry.addprevious(block)
        block[0].append(entry)


def write_word(site: Path, target: Path, print_options: PrintOptions) -> None:
    document = join_pages(site)
    body = document.body
    cover = ooxml.styled("Title", ooxml.run(document.title))
    cover += "".join(ooxml.styled(_COVER_STYLES[role], ooxml.run(text)) for role, text in document.cover)
    body.insert(0, raw(cover + ooxml.PAGE_BREAK, "div"))
    for place in with_class(body, "contents"):
        replace(place, raw(_front_lists(body), "div"))
    _set_tables(body, print_options.paper)
    _set_pictures(body, site, target.parent, print_options.paper)
    _set_text(body)
    if document.logo is not None:
        logo = _image(document.logo, site, target.parent, print_options.paper)
        body.insert(
            0, paragraph(html.Element("img", src=logo.get("src"), alt=logo.get("alt"), height="0.9in"))
        )
    reference = [f"--reference-doc={print_options.word_reference}"] if print_options.word_reference else []
    restore = set_aside(body)
    pandoc(body, "docx", site, [f"--output={target}", "--metadata=lang:en-US", *reference])
    apply_styles(target, print_options)
    repack(target, {"word/document.xml": restore})
