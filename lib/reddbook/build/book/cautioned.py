"""Cautions put into the book wherever their numbers are. It is done here so that no notebook can forget one."""

import re
from collections import defaultdict
from collections.abc import Collection
from typing import Any

from reddbook.build.book.parts import Exhibit, Part
from reddbook.build.book.reach import Reach
from reddbook.cautions import Alike, Caution, gathered, titles
from reddbook.exhibits.prose import escape

# Not after the "St" or "N" of a river's name.
_SENTENCE_END = re.compile(r"(?:(?<=[a-z]{3})|(?<=[\d)%\]]))\.(?= [^a-z])|\.?$")
# A value in an author's page, by table, row and column.
Address = tuple[str, ...]


def _told(group: Alike, *, placed: bool) -> str:
    title, where = group.first.title, group.where() if placed else ""
    statement = f"{group.statement(most=2, files=False)} {group.acceptance}"
    heading = f"{title[:1].upper()}{title[1:]}{f' ({where})' if where else ''}."
    return f"**{escape(heading)}** {escape(statement.strip())}"


def box(groups: Collection[Alike], *, placed: bool = True) -> list[str]:
    """As a part's blocks. `placed` names each caution's stocks and years."""
    told = "\n\n".join(_told(group, placed=placed) for group in groups)
    if any(each.rows for group in groups for each in group.members):
        told += " [[checks-cautions]] gives the files and rows."
    return [f":::{{warning}}\n{told}\n:::"] if groups else []


def _footnotes(reach: Reach) -> dict[Caution, str]:
    """One that arose in another chapter says where."""
    notes: dict[Caution, str] = {}
    for group in gathered(each.caution for each in reach.bearings):
        first = group.first
        origin = (
            ""
            if first.chapter == reach.task.chapter
            else f", carried over from {group.where() or 'an earlier chapter'}"
        )
        notes |= dict.fromkeys(
            group.members, f"Caution: {first.title}{origin}. {first.message} {group.acceptance}".strip()
        )
    return notes


def mark_table(table: Exhibit, reach: Reach) -> dict[Address, list[Caution]]:
    """Adds the footnotes, and returns the cautions of each cell."""
    letters = {note: letter for letter, note in table["notes"] if letter}
    found, footnotes = {}, _footnotes(reach)
    for row in table["rows"] if reach.bearings else ():
        for column, cell in zip(table["columns"], row["cells"], strict=True):
            # Where there is no estimate the dash is marked, but no other blank is.
            cautions = reach.of_cell(table["name"], row, column["id"])
            cautions = [each for each in cautions if cell["value"] is not None or each.code == "no-estimate"]
            marks = [cell["mark"]] if cell["mark"] else []
            for note in (footnotes[each] for each in cautions):
                if note not in letters:
                    letters[note] = letter(len(letters)).lower()
                    table["notes"].append([letters[note], note])
                marks.append(letters[note])
            cell["mark"] = ",".join(dict.fromkeys(marks))
            found[table["id"], row["id"], column["id"]] = cautions
    return {address: cautions for address, cautions in found.items() if cautions}


def letter(index: int) -> str:
    """A to Z, then AA, AB and so on."""
    return (letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _with_flags(text: str, quoted: list[tuple[int, list[Caution]]]) -> str:
    """Each sentence names, before its full stop, the cautions of the values that it quotes."""
    by_end: dict[int, list[Caution]] = defaultdict(list)
    for end, cautions in quoted:
        stop = _SENTENCE_END.search(text, end)
        by_end[stop.start() if stop else len(text)] += cautions
    for end, cautions in sorted(by_end.items(), reverse=True):
        text = f"{text[:end]}; **caution: {escape(titles(cautions))}**{text[end:]}"
    return text


class Summary:
    """Flags the summary's sentences, and states each caution once: under the first paragraph that it touches."""

    def __init__(self, cautions: list[Caution]) -> None:
        self.untold = gathered(cautions)

    def _tell(self, cautions: Collection[Caution]) -> list[str]:
        groups = [group for group in self.untold if set(cautions) & set(group.members)]
        self.untold = [group for group in self.untold if group not in groups]
        return box(groups)

    def mark(self, part: Part, reach: Reach) -> None:
        by_block: dict[int, list[tuple[int, list[Caution]]]] = defaultdict(list)
        for quotation in part.quotations:
            if cautions := reach.of_quotation(quotation):
                by_block[quotation.block].append((quotation.end, cautions))
        blocks: list[Any] = []
        for at, block in enumerate(part.blocks):
            quoted = by_block.get(at, [])
            blocks.append(_with_flags(block, quoted) if isinstance(block, str) else block)
            blocks += self._tell([caution for _, cautions in quoted for caution in cautions])
        part.blocks = blocks

    def rest(self) -> list[Part]:
        """Those whose numbers the summary does not quote."""
        return [Part("other-cautions", blocks=list(box(self.untold)))] if self.untold else []


def mark_season(parts: list[Part], reach: Reach) -> None:
    """`parts` are one season's. Its cautions stand under its first heading."""
    groups = gathered(each.caution for each in reach.of_season())
    if part := next((part for part in parts if not part.omitted), None):
        at = next(
            (at for at, block in enumerate(part.blocks) if not isinstance(block, str) or block.strip()), 0
        )
        if part.blocks and str(part.blocks[at]).startswith("#"):
            at += 1
        part.blocks[at:at] = box(groups, placed=False)
