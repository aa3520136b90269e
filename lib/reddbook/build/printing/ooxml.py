"""The pieces of a Word file that pandoc cannot write: ruled tables, fields and page turns."""

from xml.sax.saxutils import escape

from reddbook.build.printing.layout import GUTTER, PADDING, Cell, PrintedTable

_STYLES = {
    "strong": "<w:b/>",
    "em": "<w:i/>",
    "sup": '<w:vertAlign w:val="superscript"/>',
    "sub": '<w:vertAlign w:val="subscript"/>',
}
PAGE_BREAK = '<w:p><w:r><w:br w:type="page"/></w:r></w:p>'


def run(text: str, properties: str = "") -> str:
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def styled(style: str, runs: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{runs}</w:p>'


def field_start(instruction: str) -> str:
    return (
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
    )


FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'


def section_end(landscape: bool) -> str:
    """Ends a section. Its size and margins are filled in once the whole file exists."""
    orientation = "landscape" if landscape else "portrait"
    return f'<w:p><w:pPr><w:sectPr><w:pgSz w:orient="{orientation}"/></w:sectPr></w:pPr></w:p>'


def _runs(cell: Cell, size: float, bold: bool = False) -> str:
    text = ""
    for piece in cell.runs:
        marks = [
            xml if name in piece.style or (bold and name == "strong") else "" for name, xml in _STYLES.items()
        ]
        text += run(piece.text, "".join([*marks[:2], f'<w:sz w:val="{round(2 * size)}"/>', *marks[2:]]))
    return text


def _rule(side: str, eighths: int) -> str:
    return f'<w:{side} w:val="single" w:sz="{eighths}" w:space="0" w:color="000000"/>'


def _row(table: PrintedTable, cells: list[Cell], *, header: bool, total: bool, keep: bool) -> str:
    keep_with_next = "<w:keepNext/>" if keep else ""
    repeat_on_each_page = "<w:tblHeader/>" if header else ""
    xml, start, gutters = "", 0, table.gutters
    for cell in cells:
        width = round(20 * sum(table.widths[start : start + cell.span]))
        indent = ""
        if start in gutters and cell.align == "left":
            indent = f'<w:ind w:left="{round(20 * GUTTER)}"/>'
        start += cell.span
        underlined = header and (bool(cell.text) or cells is table.head[-1])
        borders = _rule("top", 4) if total else _rule("bottom", 4) if underlined else ""
        properties = f'<w:tcW w:w="{width}" w:type="dxa"/><w:gridSpan w:val="{cell.span}"/>'
        properties += (
            f'<w:tcBorders>{borders}</w:tcBorders><w:vAlign w:val="{"bottom" if header else "top"}"/>'
        )
        layout = f'{keep_with_next}{indent}<w:jc w:val="{cell.align}"/>'
        text = styled("TableText", _runs(cell, table.size, bold=header), layout)
        xml += f"<w:tc><w:tcPr>{properties}</w:tcPr>{text}</w:tc>"
    return f"<w:tr><w:trPr><w:cantSplit/>{repeat_on_each_page}</w:trPr>{xml}</w:tr>"


def table_xml(table: PrintedTable) -> str:
    margins = "".join(f'<w:{side} w:w="{round(20 * PADDING)}" w:type="dxa"/>' for side in ("left", "right"))
    properties = (
        f'<w:tblW w:w="{round(20 * sum(table.widths))}" w:type="dxa"/>'
        f"<w:tblBorders>{_rule('top', 8)}{_rule('bottom', 8)}</w:tblBorders>"
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar>'
    )
    grid = "".join(f'<w:gridCol w:w="{round(20 * width)}"/>' for width in table.widths)
    short = table.is_short
    rows = [_row(table, cells, header=True, total=False, keep=True) for cells in table.head]
    rows += [
        _row(table, cells, header=False, total=at in table.totals, keep=short)
        for at, cells in enumerate(table.body)
    ]
    notes = "".join(styled("TableNote", _runs(note, 8.5)) for note in table.notes)
    xml = f"<w:tbl><w:tblPr>{properties}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    return xml + notes + styled("TableNote", "")
