"""A new project round the user's own files."""

import re
import shutil
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reddbook.drafting import carcass, others, weir
from reddbook.drafting.clues import CLUES
from reddbook.drafting.document import Question, comment, lines, questions_in
from reddbook.drafting.draft import Draft
from reddbook.drafting.entries import entries
from reddbook.drafting.general import fields_of
from reddbook.drafting.grouping import links_read
from reddbook.drafting.joins import link_tables
from reddbook.drafting.matching import Reading
from reddbook.drafting.siblings import ask_about_twins, without_other_stocks
from reddbook.drafting.stocks import Wishes, main_species, settle_rivers, settle_species
from reddbook.drafting.tables import Table, open_tables
from reddbook.drafting.titles import settle_titles
from reddbook.drafting.trial import settle
from reddbook.errors import InputError, Problem, collect
from reddbook.inputs.questions import NEEDED, OPTIONAL
from reddbook.inputs.species import species_key
from reddbook.inputs.text import fold
from reddbook.inputs.unread import words_of
from reddbook.kinds.registry import find_kind
from reddbook.kinds.starter import lay_out, require_new
from reddbook.words import listed

_ENDINGS = (".csv", ".tsv", ".txt", ".rdb", ".xls", ".xlsx", ".xlsm", ".xlsb", ".ods", ".mdb", ".accdb")
_SUBJECTS = {
    "carcass": "escapement",
    "weir": "passage",
    "ages": "age composition",
    "cohort": "cohort reconstruction",
    "otolith": "otolith study",
}
_NEEDS = {
    "carcass": "carcasses with dates or weeks and tag numbers, capture histories, or weekly totals of tagged and untagged carcasses",
    "weir": "dates with counts of fish, or a list of fish with dates",
}
_PREAMBLE = f"""\
# One report, drafted from the files in data/. Paths start from the folder above this one.
# Each comment gives the evidence for a guess. Read them, and correct any guess that is wrong.
# {NEEDED} marks a question that must be answered. {OPTIONAL} only leaves out its column or file.
# Check the report with `reddbook check`; build it with `reddbook build`.
format: 2
"""
_COVER = ["# authors: [First author, Second author]", "# agency: Your agency"]


@dataclass(frozen=True)
class Drafted:
    """`read` has each input's files, and `unread` the tables that no input reads."""

    params: Path
    read: dict[str, list[str]]
    unread: list[str]
    open_questions: list[Question]


def _named_files(given: Sequence[Path]) -> dict[str, Path]:
    """By their paths in the project. Two files of one name keep the names of their folders."""
    found: list[Path] = []
    for path in given:
        if not path.exists():
            raise InputError(Problem(str(path), "There is no such file.", "Correct the name after --from."))
        inside = sorted(each for each in path.glob("*") if each.is_file() and each.suffix.lower() in _ENDINGS)
        found += (
            [each for each in inside if not each.name.startswith(("~$", "._"))] if path.is_dir() else [path]
        )
    files = list({path.resolve(): path for path in found}.values())
    names = [path.name.replace("*", "_").replace("\\", "_") for path in files]
    if len({name.casefold() for name in names}) < len(names):
        folders = list(dict.fromkeys(path.resolve().parent for path in files))
        labels = [
            each.name if sum(other.name == each.name for other in folders) == 1 else f"{each.name}-{at + 1}"
            for at, each in enumerate(folders)
        ]
        names = [
            f"{labels[folders.index(path.resolve().parent)]}/{name}"
            for path, name in zip(files, names, strict=True)
        ]
    return {f"data/{name}": path for name, path in zip(names, files, strict=True)}


def _tables(files: dict[str, Path], kind: str) -> list[Table]:
    fields = [field for schema in find_kind(kind).schemas.values() for field in fields_of(schema)]
    names = {fold(name) for field in fields for name in (field.name, *field.aliases)}
    pattern = re.compile("|".join(CLUES[field.name].heading for field in fields if field.name in CLUES))
    tables: list[Table] = []
    problems: list[Problem] = []
    for name, path in files.items():
        with collect(problems):
            tables += open_tables(
                path, name, lambda text: fold(text) in names or bool(pattern.search(words_of(text)))
            )
    if problems:
        given = [
            Problem(str(files.get(each.file, each.file)), each.message, each.remedy, each.row, each.column)
            for each in problems
        ]
        raise InputError(*given)
    link_tables(tables)
    return tables


def _readings(tables: list[Table], kind: str, wishes: Wishes) -> list[Reading]:
    schemas = find_kind(kind).schemas
    if kind == "carcass":
        found = carcass.readings(tables)
    elif kind == "weir":
        found = weir.readings(tables, wishes)
    else:
        found = others.readings(tables, kind, wishes)
    fish = [each for each in found if schemas[each.input].holds_fish]
    if wishes.river:
        settle_rivers(found, wishes.river)
    for reading in found:
        settle_species(reading, wishes, counts_fish=reading in fish)
    if kind == "carcass":
        carcass.ask_about_species(found)
    found = without_other_stocks(found, wishes)
    settle_titles([each for each in found if each in fish], wishes)
    ask_about_twins([each for each in found if each in fish and not schemas[each.input].key])
    return sorted(found, key=lambda each: list(schemas).index(each.input))


def _parts(reading: Reading) -> list[Reading]:
    """A table that no one set of settings can read is listed several times. All else is settled by then."""
    return carcass.parts(reading) if reading.input == "encounters" else others.parts(reading)


def _draft(files: dict[str, Path], kind: str, wishes: Wishes, folder: Path) -> Draft:
    tables, schemas = _tables(files, kind), find_kind(kind).schemas
    readings = _readings(tables, kind, wishes)
    main = [name for name, schema in schemas.items() if schema.lists_seasons or schema.required]
    if not any(each.input in (*main, "abundance") for each in readings):
        seen = "; ".join(
            f"{table.grid.label.removeprefix('data/')} has {', '.join(each.heading for each in table.own[:12]) or 'no table'}"
            for table in tables[:6]
        )
        wanted = (
            _NEEDS.get(kind)
            or f"the columns that the manual lists for {listed(main).replace(' and ', ' or ')}"
        )
        remedy = f"{seen}. Check --kind; or start without --from, and name the columns in the params file."
        raise InputError(Problem("--from", f"No file looks like it has {wanted}.", remedy.lstrip(". ")))
    species: Any = wishes.species or main_species(
        [each for each in readings if schemas[each.input].lists_seasons]
    )
    place = wishes.river or folder.resolve().name.replace("-", " ").replace("_", " ").title()
    title = " ".join(filter(None, [place, wishes.species, _SUBJECTS.get(kind, kind), "report"]))
    report = {"title": title, "river": wishes.river, "species": species}
    settings = others.first_settings(kind, readings)
    if kind == "weir":
        settings |= weir.first_settings(readings)
    return Draft(
        kind,
        tables,
        readings,
        entries([part for each in readings for part in _parts(each)], tables),
        {key: value for key, value in report.items() if value},
        settings,
    )


def _unread(draft: Draft) -> list[Table]:
    read = [table for entry in draft.entries for table in entry.tables]
    joined = [link.header for entry in draft.entries for each in entry.readings for link in links_read(each)]
    return [table for table in draft.tables if table not in read + joined and not table.is_looked_up]


def _left_out(draft: Draft) -> list[str]:
    """The comment that ends the file."""
    written = []
    for table in _unread(draft):
        headings = ", ".join(each.heading[:30] for each in table.own[:10])
        written += comment(
            f"The table {table.grid.label}{f' ({headings})' if headings else ''}", opening="# - "
        )
    for label in dict.fromkeys(table.grid.label for entry in draft.entries for table in entry.tables[:1]):
        unread = [
            entry.unread_columns
            for entry in draft.entries
            if any(label == each.grid.label for each in entry.tables)
        ]
        if headings := ", ".join(each for each in unread[0] if all(each in own for own in unread)):
            written += comment(f"In {label}, the columns {headings}", opening="# - ")
    return (
        ["", "# These are not read. Make sure that none of them changes the count of fish:", *written]
        if written
        else []
    )


def _text(report: dict[str, Any], chapter: dict[str, Any], left_out: Sequence[str]) -> str:
    chapters = [{"page": "pages/introduction.md"}, chapter, {"page": "pages/discussion.md"}]
    return (
        "\n".join([_PREAMBLE, *lines(report), *_COVER, "", *lines({"chapters": chapters}), *left_out]) + "\n"
    )


def _clear(folder: Path, kept: set[Path]) -> None:
    for path in set(folder.glob("*")) - kept:
        shutil.rmtree(path) if path.is_dir() else path.unlink()


def draft_project(
    folder: Path,
    kind: str,
    given: Sequence[Path],
    wishes: Wishes,
    ask: Callable[[Question], None] | None = None,
) -> Drafted:
    """`ask` may answer a question, or raise EOFError to be asked no more. A failure leaves the folder as it was."""
    require_new(folder, kind)
    if wishes.species is not None and not species_key(wishes.species):
        raise InputError(
            Problem(
                "--species", f"'{wishes.species}' is not the name of a species.", "Give one such as coho."
            )
        )
    files = _named_files(given)
    draft = _draft(files, kind, wishes, folder)
    was_there, kept = folder.exists(), set(folder.glob("*"))
    try:
        params = lay_out(folder)
        for name, path in files.items():
            (folder / name).parent.mkdir(exist_ok=True)
            shutil.copyfile(path, folder / name)

        def write(report: dict[str, Any], chapter: dict[str, Any]) -> None:
            params.write_text(_text(report, chapter, _left_out(draft)), encoding="utf-8")

        settle(draft, params, write)
        if kind == "carcass":
            carcass.ask_about_unread_chops(draft)
    except BaseException:
        _clear(folder, kept) if was_there else shutil.rmtree(folder, ignore_errors=True)
        raise
    questions = list(dict.fromkeys(questions_in(draft.chapter)))
    with suppress(EOFError):  # the answers so far are kept, and the rest stay open
        for question in questions:
            if ask:
                ask(question)
    write(draft.report, draft.chapter)
    read: dict[str, list[str]] = {}
    for entry in draft.entries:
        read.setdefault(entry.input, []).extend(table.grid.label for table in entry.tables)
    unread = [table.grid.label for table in _unread(draft)]
    return Drafted(
        params,
        {name: list(dict.fromkeys(own)) for name, own in read.items()},
        unread,
        [each for each in questions if not each.is_answered],
    )
