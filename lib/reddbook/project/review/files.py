"""Cautions about whole files: those passed over, those that gave nothing, and what the reader doubted."""

import re
from collections.abc import Iterator
from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import Path

import pandas as pd

from reddbook.cautions import Caution
from reddbook.inputs.account import HEADINGS
from reddbook.inputs.schema import FILE, ROW
from reddbook.inputs.source import Source
from reddbook.inputs.text import fold
from reddbook.paths import shown
from reddbook.project.chapter import Chapter
from reddbook.project.reading import source_place
from reddbook.project.review.rules import SEASON, about, each_season, of_season

_TABLES = ("*.csv", "*.tsv", "*.txt", "*.xls*", "*.ods")
_ALIKE = 0.85


def _stem(name: str) -> str:
    """Without its endings, since Windows hides the last and people add another."""
    return fold(re.sub(r"(\.(csv|tsv|txt|xls\w?|ods))+$", "", name, flags=re.IGNORECASE))


def _nearly_matches(name: str, pattern: str, matched: list[str]) -> bool:
    stems = [_stem(each) for each in matched]
    if _stem(name) in stems:
        return False  # the workbook that a matched file was saved from
    pieces = [_stem(piece) if re.search(r"[^\W_]", _stem(piece)) else "" for piece in pattern.split("*")]
    pieces[-1] = "" if re.fullmatch(r"\.[\w*]+", pattern.rsplit("*", 1)[-1]) else pieces[-1]
    shape = re.sub(r"\d", "0", _stem(name))
    # "counts-notes.txt" has the pattern's words, but is not named like the files of counts.
    is_dated_alike = not stems or any(("0" in shape) == bool(re.search(r"\d", stem)) for stem in stems)
    if any(pieces) and is_dated_alike and re.fullmatch(".*".join(map(re.escape, pieces)), _stem(name)):
        return True
    years = set(re.findall(r"(?:19|20)\d\d", name)) - set(re.findall(r"(?:19|20)\d\d", " ".join(matched)))
    shapes = {re.sub(r"\d", "0", stem) for stem in stems}
    return bool(years) and any(SequenceMatcher(None, shape, each).ratio() >= _ALIKE for each in shapes)


def _passed_over(chapter: Chapter, source: Source) -> Iterator[Caution]:
    report = chapter.report
    dataset, name = source_place(chapter.params, source)
    folder, wanted = report.folder(dataset), Path(name.replace("\\", "/"))
    matched = [path.name for path in report.look(folder, name)]
    if "*" not in wanted.name and (matched or "*" in name):
        return
    beside = {path for ending in _TABLES for path in report.look(folder, (wanted.parent / ending).as_posix())}
    for path in sorted(beside - set(report.files.values())):
        if _nearly_matches(path.name, wanted.name, matched):
            message = f"A file is named much like '{wanted.name}', but does not match it and is not read."
            remedy = "Rename it or list it too; or if it is not to be read, move it to another folder."
            yield Caution("file-passed-over", message, remedy, file=shown(path, folder))


def _is_read_elsewhere(chapter: Chapter, caution: Caution) -> bool:
    """A file may be named once for each of its columns, or for each of two inputs."""
    for other in chapter.chapters.values():
        for name in () if other.lacks else other.params.data:
            for account in other.inputs.accounts(name):
                is_read = any(caution.column in headings for headings in account.read.values())
                # Another chapter of one kind may be of another stock, so only its counts settle anything.
                if (
                    account.file == caution.file
                    and is_read
                    and (other is chapter or "more of" in caution.message)
                ):
                    return True
    return False


def _in_their_seasons(caution: Caution, rows: pd.DataFrame) -> Iterator[Caution]:
    """A caution that names no row that was read is about every season of its file."""
    own = rows[rows[FILE] == caution.file]
    if len(named := own[own[ROW].isin(caution.rows)]):
        yield from about(named, caution)
    elif len(own):
        yield from (of_season(caution, season) for season in each_season(own[[*SEASON]].drop_duplicates()))


def check(chapter: Chapter, name: str, rows: pd.DataFrame) -> Iterator[Caution]:
    """`rows` are the input's, for one species, with their seasons."""
    for source in chapter.params.data[name]:
        yield from _passed_over(chapter, source)
    schema, as_read = chapter.kind.schemas[name], chapter.inputs.as_read(name)
    with_rows = set(as_read[FILE].unique())
    for account in chapter.inputs.accounts(name):
        for caution in account.cautions:
            if caution.column and _is_read_elsewhere(chapter, caution):
                continue
            yield from _in_their_seasons(caution, rows) if caution.file in with_rows else [caution]
    accounts = chapter.inputs.accounts(name)
    # A log of outages, or a table of recoveries, may rightly have nothing under its headings.
    had_rows = any(rule != HEADINGS for account in accounts for rule in account.placed.values())
    is_expected = (
        schema.holds_fish and not schema.key and not all(each.optional for each in chapter.params.data[name])
    )
    if as_read.empty and accounts and (had_rows or is_expected):
        message = f"No row of the input '{name}' is left to use."
        remedy = "Check the file, and any 'only:' or 'skip:' under it; or if it is rightly empty, set 'optional: true'."
        yield Caution("nothing-read", message, remedy, file=accounts[0].file)
    values = [field for field in schema.fields if field.name not in (*SEASON, "date", "period", "reach")]
    if schema.reader or not all(field.optional for field in values):
        return
    for file, own in rows.groupby(FILE, sort=False):
        if own[[field.name for field in values]].isna().all(axis=None) and not schema.one_each:
            message = f"A file of '{name}' gives none of: {', '.join(field.name for field in values)}."
            remedy = f"Name your heading with 'columns: {{{values[-1].name}: YOUR HEADING}}'."
            yield from _in_their_seasons(
                replace(Caution("nothing-read", message, remedy), file=str(file)), rows
            )
