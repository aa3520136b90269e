"""The data-checks appendix: what was passed over in the files, and what the book leaves out."""

from collections import Counter, defaultdict

import pandas as pd

from reddbook.build.book.parts import Exhibit, Omission, Part
from reddbook.build.plan import Plan
from reddbook.exhibits import TEXT, Column, Table
from reddbook.exhibits.prose import escape
from reddbook.notes import grouped


def own_table(name: str, caption: str, rows: list[list[object]], columns: list[Column]) -> Exhibit:
    """A table that the build itself adds to the book."""
    frame = pd.DataFrame(rows, columns=[column.key for column in columns], dtype=object)
    return Table(name, caption, frame.set_axis(range(1, len(rows) + 1)), columns).payload() | {"id": name}


def left_out(plan: Plan, parts: list[Part]) -> Part:
    places: dict[tuple[str, str], list[str]] = defaultdict(list)
    omissions = [omission for part in parts for omission in part.omissions]
    omissions += [
        Omission(f"The chapter '{chapter.id}'", f"the outside data set '{chapter.lacks}' (reddbook fetch)")
        for chapter in plan.report.chapters.values()
        if chapter.lacks
    ]
    if plan.reproduction and plan.selection:
        omissions.append(Omission("Comparison with the published report", "a build of the whole report"))
    for what, needs, where in omissions:
        places[what, needs].append(where)
    rows: list[list[object]] = [
        [
            what if not all(where) else f"{what} ({'; '.join(dict.fromkeys(where))})",
            needs[:1].upper() + needs[1:],
        ]
        for (what, needs), where in places.items()
    ]
    columns = [Column("what", "Left out", TEXT), Column("needs", "What it needs", TEXT)]
    table = own_table("checks-left-out", "Material left out of this report.", rows, columns)
    text = "[[checks-left-out]] lists what the data supplied could not support."
    return Part("left-out", 2, "Material left out", [text, table], omitted=not rows)


def files_read(plan: Plan) -> Part:
    # A file goes by its name alone, unless two share one.
    names = Counter(label.rsplit("/", 1)[-1] for label in plan.report.files)

    def short(file: str) -> str:
        name = file.rsplit("/", 1)[-1]
        return name if names[name.split(" [")[0]] == 1 else file

    rows: list[list[object]] = [
        [short(file), message, numbers or None] for file, message, numbers in grouped(plan.notes)
    ]
    text = "Every input file passed the checks on its columns, types and ranges. "
    if not rows:
        return Part("files", 2, "Reading the files", [text + "No row below a header was passed over."])
    columns = [Column("file", "File", TEXT), Column("notice", "Notice", TEXT), Column("rows", "Rows", TEXT)]
    table = own_table("checks-files", "Notices from reading the input files.", rows, columns)
    return Part(
        "files", 2, "Reading the files", [text + "[[checks-files]] lists what was passed over.", table]
    )


def outside_data(plan: Plan) -> Part:
    used = {label.split("/")[0] for label in plan.report.files}
    credits = [
        escape(f"{dataset.credit.rstrip('. ')}. License: {dataset.licence.rstrip('. ')}.")
        for name, dataset in plan.report.params.datasets.items()
        if name in used
    ]
    return Part("outside-data", 2, "Sources of outside data", list(credits), omitted=not credits)
