"""The styles, page size and footer of the Word file."""

from pathlib import Path
from typing import Any

import docx
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt, RGBColor

from reddbook.build.printing.layout import MARGIN, PAPER
from reddbook.build.printing.ooxml import FIELD_END, field_start, run
from reddbook.build.printing.pages import PrintOptions

_SERIF, _SANS = "Times New Roman", "Calibri"
# By style id: name, font, size, and points before and after.
_STYLES = {
    "Normal": ("Normal", _SERIF, 11.5, 0, 0),
    "BodyText": ("Body Text", _SERIF, 11.5, 0, 8),
    "LeadIn": ("Lead In", _SERIF, 11.5, 0, 8),
    "Title": ("Title", _SANS, 26, 130, 14),
    "Subtitle": ("Subtitle", _SANS, 16, 0, 10),
    "Author": ("Author", _SANS, 13, 20, 10),
    "Imprint": ("Imprint", _SANS, 12, 0, 2),
    "Notice": ("Notice", _SANS, 10, 30, 8),
    "Warning": ("Warning", _SANS, 11, 4, 8),
    "Heading1": ("Heading 1", _SANS, 17, 24, 8),
    "Heading2": ("Heading 2", _SANS, 13, 16, 5),
    "Heading3": ("Heading 3", _SANS, 11.5, 12, 4),
    "TOCHeading": ("TOC Heading", _SANS, 17, 20, 8),
    "TOC1": ("toc 1", _SERIF, 11, 4, 0),
    "TOC2": ("toc 2", _SERIF, 11, 0, 0),
    "TableofFigures": ("table of figures", _SERIF, 10, 0, 3),
    "TableCaption": ("Table Caption", _SANS, 10, 10, 4),
    "ImageCaption": ("Image Caption", _SANS, 10, 4, 12),
    "Figure": ("Figure", _SANS, 10, 10, 0),
    "TableText": ("Table Text", _SANS, 9.5, 1.5, 1.5),
    "TableNote": ("Table Note", _SANS, 8.5, 2, 0),
    "Bibliography": ("Bibliography", _SERIF, 11.5, 0, 5),
    "Footer": ("Footer", _SANS, 9, 0, 0),
}
_INDENTS = {"TOC2": (14, 0), "Bibliography": (20, -20)}
_HEADINGS = ("Title", "Heading1", "Heading2", "Heading3", "TOCHeading")


def _set_styles(document: Any, text_width: float, theirs: set[str]) -> None:
    """Styles whose ids are in `theirs` come from the agency's reference file, and stay as they are."""
    styles = {style.style_id: style for style in document.styles}
    for id, (name, font, size, before, after) in _STYLES.items():
        if id in theirs:
            continue
        if id not in styles:
            styles[id] = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
            styles[id].style_id = id
        style = styles[id]
        for theme_fonts in style.element.findall(f".//{qn('w:rFonts')}"):
            theme_fonts.getparent().remove(theme_fonts)
        style.font.name, style.font.size, style.font.italic = font, Pt(size), False
        style.font.bold = id in (*_HEADINGS, "Warning")
        style.font.color.rgb = RGBColor(0x12, 0x3F, 0x5A) if id in _HEADINGS else RGBColor(0, 0, 0)
        layout = style.paragraph_format
        layout.space_before, layout.space_after = Pt(before), Pt(after)
        layout.alignment = (
            WD_ALIGN_PARAGRAPH.CENTER if id in ("Figure", "Footer") else WD_ALIGN_PARAGRAPH.LEFT
        )
        layout.keep_with_next = id in (*_HEADINGS, "TableCaption", "Figure", "LeadIn")
        if id in ("TOC1", "TOC2", "TableofFigures"):
            layout.tab_stops.add_tab_stop(Pt(text_width), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
        if id.endswith("Caption") and "Caption" in styles:
            style.base_style = styles["Caption"]
        if id in _INDENTS:
            layout.left_indent, layout.first_line_indent = map(Pt, _INDENTS[id])


def apply_styles(path: Path, print_options: PrintOptions) -> None:
    document = docx.Document(str(path))
    width, height = PAPER[print_options.paper]
    reference = docx.Document(print_options.word_reference).styles if print_options.word_reference else []
    _set_styles(document, width - 2 * MARGIN, {style.style_id for style in reference})
    for section in document.sections:
        turned = section.orientation == WD_ORIENT.LANDSCAPE
        section.page_width, section.page_height = (
            (Pt(height), Pt(width)) if turned else (Pt(width), Pt(height))
        )
        section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Pt(MARGIN)
        section.header_distance = section.footer_distance = Pt(MARGIN / 2)
        section.gutter = Pt(0)
    for heading in document.element.xpath("//w:p[w:pPr/w:pStyle/@w:val='Heading1']"):
        if heading.text.startswith("Appendix A."):
            heading.pPr.pageBreakBefore_val = True
    first = document.sections[0]
    first.different_first_page_header_footer = True
    label = run("Simulated data · " if print_options.simulated else "")
    number = parse_xml(f"<w:p {nsdecls('w')}>{label}{field_start('PAGE')}{run('1')}{FIELD_END}</w:p>")
    first.footer.paragraphs[0]._p.extend(number)
    document.core_properties.title = print_options.title[:255]
    document.core_properties.author = "; ".join(print_options.authors)[:255]
    document.save(str(path))
