"""The one Table behind HTML, PDF, Word, CSV, the workbook and values.csv."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from itertools import groupby
from typing import Any

import pandas as pd

from reddbook.exhibits.formats import COUNT, Format, Season, plain, plain_seasons


@dataclass(frozen=True)
class Column:
    """`key` names the frame's column; with hyphens for underscores it is the id in values.csv.

    Neighbours with the same `spanner` share a heading above their own. `missing` replaces the dash.
    """

    key: str
    heading: str
    format: Format = COUNT
    spanner: str = ""
    note: str = ""
    missing: str | None = None


@dataclass(frozen=True)
class Table:
    """The frame's index gives the row ids. The first column labels the rows. All text is plain text.

    `totals` are rows set off by a rule; `bold` and `cell_notes` are keyed by (row id, column key);
    `row_formats` overrides the format of a row's right-aligned cells. `row_seasons` has the river, run and year
    of the seasons behind a row whose id is no year, so that it gets their cautions. The `unprinted` rows are
    only in values.csv.
    """

    name: str
    caption: str
    frame: pd.DataFrame
    columns: Sequence[Column]
    notes: Sequence[str] = ()
    totals: Collection[Any] = ()
    bold: Collection[tuple[Any, str]] = ()
    cell_notes: Mapping[tuple[Any, str], str] = field(default_factory=dict)
    row_formats: Mapping[Any, Format] = field(default_factory=dict)
    row_seasons: Mapping[Any, Sequence[Season]] = field(default_factory=dict)
    unprinted: Collection[Any] = ()

    def payload(self) -> dict[str, Any]:
        """The table as JSON, which is how it travels inside an executed notebook."""
        if not self.frame.index.is_unique:
            raise ValueError(f"table '{self.name}' has repeated row ids")
        marks: dict[str, str] = {}

        def mark(note: str) -> str:
            return marks.setdefault(note, chr(ord("a") + len(marks))) if note else ""

        columns = [
            {
                "id": str(column.key).replace("_", "-"),
                "heading": column.heading,
                "spanner": column.spanner,
                "align": column.format.align,
                "mark": mark(column.note),
            }
            for column in self.columns
        ]
        rows: list[dict[str, Any]] = []
        unprinted: list[dict[str, Any]] = []
        for row, values in self.frame.to_dict("index").items():
            cells = []
            for column in self.columns:
                form, value = column.format, values[column.key]
                form = self.row_formats.get(row, form) if form.align == "right" else form
                blank = column.missing is not None and plain(value) is None
                cell = {"value": plain(value), "text": column.missing if blank else form(value)}
                cell |= {"excel": form.excel, "bold": (row, column.key) in self.bold}
                cells.append(cell | {"mark": mark(self.cell_notes.get((row, column.key), ""))})
            described: dict[str, Any] = {"id": str(row), "total": row in self.totals, "cells": cells}
            if row in self.row_seasons:
                described["seasons"] = plain_seasons(self.row_seasons[row])
            (unprinted if row in self.unprinted else rows).append(described)
        notes = [["", note] for note in self.notes] + [[letter, note] for note, letter in marks.items()]
        described = {"type": "table", "name": self.name, "caption": self.caption}
        return described | {"columns": columns, "rows": rows, "unprinted": unprinted, "notes": notes}

    def _repr_html_(self) -> str:
        return f"<table><caption>{escape(self.caption)}</caption>{table_html(self.payload())}</table>"


def _marked(text: str, mark: str) -> str:
    return escape(text) + (f"<sup>{mark}</sup>" if mark else "")


def table_html(table: Mapping[str, Any]) -> str:
    """The inside of a <table> for a payload. The printed formats are made from this HTML."""
    columns = table["columns"]
    head = ""
    if any(column["spanner"] for column in columns):
        for spanner, group in groupby(columns, lambda column: column["spanner"]):
            span = f'colspan="{len(list(group))}"'
            cell = f'<th {span} scope="colgroup" class="spanner">{escape(spanner)}</th>'
            head += cell if spanner else f"<td {span}></td>"
        head = f"<tr>{head}</tr>"
    head += "<tr>"
    for column in columns:
        text = _marked(column["heading"], column["mark"])
        head += f'<th scope="col" class="text-{column["align"]}">{text}</th>'
    body = ""
    for row in table["rows"]:
        body += '<tr class="total">' if row["total"] else "<tr>"
        for position, (column, cell) in enumerate(zip(columns, row["cells"], strict=True)):
            text = _marked(cell["text"], cell["mark"])
            text = f"<strong>{text}</strong>" if cell["bold"] else text
            tag, scope = ("th", ' scope="row"') if position == 0 and text else ("td", "")
            body += f'<{tag}{scope} class="text-{column["align"]}">{text}</{tag}>'
        body += "</tr>\n"
    foot = "".join(
        f'<tr><td colspan="{len(columns)}">{f"<sup>{mark}</sup> " if mark else ""}{escape(note)}</td></tr>'
        for mark, note in table["notes"]
    )
    return f"<thead>{head}</tr></thead>\n<tbody>{body}</tbody>" + (f"<tfoot>{foot}</tfoot>" if foot else "")
