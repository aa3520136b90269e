"""Everything in a book's folder but the book and its notebooks: tables, figures, values and provenance."""

import csv
import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from reddbook.build.book.contents import Contents
from reddbook.build.book.parts import Exhibit
from reddbook.build.digests import library_digest, package_versions
from reddbook.build.plan import Plan
from reddbook.build.printing.repack import repack
from reddbook.exhibits.delimited import RESULT_COLUMNS, inert
from reddbook.paths import file_digest

_CAUTIONED = PatternFill("solid", fgColor="FFF2CC")


def _write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([map(inert, row) for row in [header, *rows]])


def _write_json(path: Path, content: Any) -> None:
    path.write_text(json.dumps(content, indent=1, ensure_ascii=False) + "\n", encoding="utf-8", newline="\n")


def _headings(table: Exhibit) -> list[str]:
    return [": ".join(filter(None, [column["spanner"], column["heading"]])) for column in table["columns"]]


def _put(sheet: Any, row: int, column: int, value: Any, bold: bool = False) -> Any:
    cell = sheet.cell(row, column, value)
    if isinstance(value, str):
        cell.data_type = "s"  # or a leading "=" would make a formula
    if bold:
        cell.font = Font(name="Calibri", size=11, bold=True)
    return cell


def _write_workbook(path: Path, tables: list[Exhibit], numbers: dict[str, str]) -> None:
    book = Workbook()
    book.properties.creator = None
    listing = book.active
    listing.title = "Contents"
    for letter, width in zip("ABC", (12, 36, 120), strict=True):
        listing.column_dimensions[letter].width = width
    for index, table in enumerate(tables, 1):
        sheet = book.create_sheet(numbers[table["id"]])
        for column, text in enumerate([sheet.title, table["id"], table["caption"]], 1):
            _put(listing, index, column, text)
        _put(sheet, 1, 1, f"{sheet.title}. {table['caption']}", bold=True)
        for column, heading in enumerate(_headings(table), 1):
            _put(sheet, 3, column, heading, bold=True).alignment = Alignment(
                wrap_text=True, vertical="bottom"
            )
            longest = max((len(row["cells"][column - 1]["text"]) for row in table["rows"]), default=0)
            sheet.column_dimensions[get_column_letter(column)].width = min(max(longest + 2, 13), 70)
        notes = dict(table["notes"])
        for number, row in enumerate(table["rows"], 4):
            for column, cell in enumerate(row["cells"], 1):
                written = _put(sheet, number, column, cell["value"], row["total"])
                written.number_format = cell["excel"]
                # A number cannot carry a footnote's letter and stay a number.
                if any(notes.get(mark, "").startswith("Caution:") for mark in cell["mark"].split(",")):
                    written.fill = _CAUTIONED
        for number, (mark, note) in enumerate(table["notes"], len(table["rows"]) + 5):
            marked = [c["heading"] for c in table["columns"] if mark and c["mark"] == mark]
            marked += [
                r["cells"][0]["text"]
                for r in table["rows"]
                if mark and any(mark in c["mark"].split(",") for c in r["cells"])
            ]
            _put(sheet, number, 1, f"{', '.join(marked)}: {note}" if marked else note)
        sheet.freeze_panes = "B4"
    book.save(path)
    repack(path)


def _provenance(plan: Plan) -> dict[str, Any]:
    report = plan.report
    notebooks = {task.label(report): task.path for task in plan.tasks}
    return {
        "report": report.name,
        "simulated": report.params.simulated,
        "selection": vars(plan.selection),
        "params": {report.file.label: file_digest(report.path)},
        "settings": report.file.content,
        "inputs": {label: file_digest(path) for label, path in sorted(report.files.items())},
        "notebooks": {label: file_digest(path) for label, path in sorted(notebooks.items())},
        "library": library_digest(),
        "packages": package_versions(),
        "seeds": {"report": report.params.seed},
    }


def write_exports(stage: Path, plan: Plan, contents: Contents) -> None:
    for folder in ("tables", "figures"):
        (stage / folder).mkdir(parents=True)
    for exhibit in contents.exhibits:
        if exhibit["type"] == "figure":
            (stage / "figures" / f"{exhibit['id']}.svg").write_bytes(exhibit["svg"].encode())
        else:
            rows = [[cell["value"] for cell in row["cells"]] for row in exhibit["rows"]]
            _write_csv(stage / "tables" / f"{exhibit['id']}.csv", _headings(exhibit), rows)
    results = [[row.get(name) for name in RESULT_COLUMNS] for row in contents.results]
    _write_csv(stage / "results.csv", RESULT_COLUMNS, results)
    _write_csv(stage / "values.csv", ["table", "row", "column", "value"], [c[:4] for c in contents.cells])
    _write_json(stage / "provenance.json", _provenance(plan))


def write_workbook(stage: Path, contents: Contents, numbers: dict[str, str]) -> None:
    """A sheet a table, named as the book numbers it."""
    _write_workbook(stage / "tables.xlsx", [e for e in contents.exhibits if e["type"] == "table"], numbers)
