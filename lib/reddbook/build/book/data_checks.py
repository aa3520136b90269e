"""The data-checks appendix: the cautions, what became of each row of the files, and what the book leaves out."""

from collections import Counter, defaultdict
from collections.abc import Callable

import pandas as pd

from reddbook.build.book.parts import Exhibit, Omission, Part
from reddbook.build.plan import Plan
from reddbook.cautions import gathered
from reddbook.exhibits import TEXT, Column, Table
from reddbook.exhibits.prose import escape
from reddbook.inputs.account import Place
from reddbook.notes import rows_by_note
from reddbook.paths import slug
from reddbook.project.review.ledger import Entry, Sheet
from reddbook.words import row_list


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


def caution_list(plan: Plan) -> Part:
    groups = gathered(plan.review.cautions)
    if not groups:
        return Part("cautions", 2, "Cautions", ["The checks gave no cause for a caution on any number."])
    rows: list[list[object]] = [
        [group.first.code, group.where() or "All", f"{group.statement(most=12)} {group.acceptance}".strip()]
        for group in groups
    ]
    columns = [
        Column("code", "Code", TEXT),
        Column("where", "Seasons", TEXT),
        Column("caution", "Caution", TEXT),
    ]
    table = own_table("checks-cautions", "Cautions on the numbers in this report.", rows, columns)
    text = (
        "A caution goes with a number that may be wrong, and with all that is computed from it. "
        "[[checks-cautions]] lists them by the codes that the file of results uses."
    )
    return Part("cautions", 2, "Cautions", [text, table])


def _short_names(plan: Plan) -> Callable[[str], str]:
    """A file goes by its name alone, unless two share one."""
    names = Counter(label.rsplit("/", 1)[-1] for label in plan.report.files)

    def short(file: str) -> str:
        name = file.rsplit("/", 1)[-1]
        return name if names[name.split(" [")[0]] == 1 else file

    return short


def _distinct(ledger: list[Sheet]) -> dict[Sheet, str]:
    """Each account of a file once, with what it was read as if there are several."""
    alike = {(sheet.file, sheet.entries, sheet.changes): sheet for sheet in reversed(ledger)}
    sheets = [sheet for sheet in ledger if sheet in alike.values()]
    times = Counter(sheet.file for sheet in sheets)
    return {
        sheet: f" (as {sheet.input.replace('_', ' ')})" if times[sheet.file] > 1 else "" for sheet in sheets
    }


def _ledger(sheets: dict[Sheet, str], short: Callable[[str], str]) -> Exhibit:
    places: dict[Place, str] = {"used": "Used", "skipped": "Skipped", "left out": "Left out"}
    shown: list[Place] = [
        place for place in places if place == "used" or any(sheet.rows(place) for sheet in sheets)
    ]
    with_fish = [place for place in shown if any(sheet.fish(place) for sheet in sheets)]
    rows: list[list[object]] = [
        [short(sheet.file) + as_what, sheet.size]
        + [sheet.rows(place) or None for place in shown]
        + [sheet.fish(place) or None for place in with_fish]
        for sheet, as_what in sheets.items()
    ]
    columns = [Column("file", "File", TEXT), Column("rows", "In the file", spanner="Rows")]
    columns += [Column(f"rows_{slug(place)}", places[place], spanner="Rows") for place in shown]
    columns += [Column(f"fish_{slug(place)}", places[place], spanner="Fish") for place in with_fish]
    return own_table("checks-ledger", "What became of the rows of each input file.", rows, columns)


def _notices(plan: Plan, sheets: dict[Sheet, str], short: Callable[[str], str]) -> list[list[object]]:
    """The ledger's rules, and then the notes that say anything more."""
    rows: list[list[object]] = []
    told: dict[str, list[Entry]] = defaultdict(list)
    for sheet, as_what in sheets.items():
        for entry in (*sheet.entries, *sheet.changes):
            if entry.rule.text:
                told[sheet.file].append(entry)
                rows.append(
                    [
                        short(sheet.file) + as_what,
                        entry.rule.text,
                        row_list(entry.rows, most=12),
                        len(entry.rows),
                    ]
                )
    for (file, message), numbers in rows_by_note(plan.notes).items():
        if not any(
            set(entry.rows) == set(numbers) or message.startswith(entry.rule.text[:-1])
            for entry in told[file]
        ):
            shown = row_list(numbers, most=12) if numbers else None
            rows.append([short(file), message, shown, len(set(numbers)) or None])
    return rows


def row_account(plan: Plan) -> Part:
    sheets, short = _distinct(plan.review.ledger), _short_names(plan)
    blocks: list[str | Exhibit] = []
    if sheets:
        text = (
            "Every row that holds anything, other than the headings, was used, skipped at the authors' request, "
            "or left out by a rule ([[checks-ledger]]). A carcass or fish that was seen twice has two rows."
        )
        blocks += [text, _ledger(sheets, short)]
    if rows := _notices(plan, sheets, short):
        columns = [
            Column("file", "File", TEXT),
            Column("notice", "Notice", TEXT),
            Column("rows", "Rows", TEXT),
            Column("count", "How many"),
        ]
        table = own_table("checks-files", "Rows and cells that were not used as they stand.", rows, columns)
        blocks += [
            "[[checks-files]] gives the reason for each row that was not used, and counts the cells that were changed.",
            table,
        ]
    return Part("files", 2, "Reading the files", blocks, omitted=not blocks)


def outside_data(plan: Plan) -> Part:
    used = {label.split("/")[0] for label in plan.report.files}
    credits = [
        escape(f"{dataset.credit.rstrip('. ')}. License: {dataset.licence.rstrip('. ')}.")
        for name, dataset in plan.report.params.datasets.items()
        if name in used
    ]
    return Part("outside-data", 2, "Sources of outside data", list(credits), omitted=not credits)
