"""What calamine does not report of a worksheet: its error cells, its unsaved formulas, and its extent.

The extent must be known first, because calamine sets aside memory for every cell up to the farthest, and ends
the process if it cannot. Parsing all the XML in Python takes several times as long as calamine does, so a regular
expression passes over the ordinary cells and only the rest are parsed.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import IO
from xml.parsers import expat

from reddbook.inputs.books.book import Area, Place, require_extent

CHUNK = 2**18
_LONGEST_CELL = 2**22
# Rows, columns and addresses of a long, a wide and a very wide sheet. Each has fewer cells than the limit.
_SHAPES = [
    (1_049_999, 78, r'[AB]?[A-Z](?:[0-9]{1,6}+|10[0-4][0-9]{4})"'),
    (99_999, 702, r'[A-Z]{1,2}+[0-9]{1,5}+"'),
    (9_999, 2_054, r'[AB]?[A-Z]{1,2}+[0-9]{1,4}+"'),
]
_ADDRESS = re.compile(r"([A-Z]+)([1-9][0-9]*)")


class _NeedsFullParse(Exception):
    pass


class Findings:
    """Collects what is known of the cells that it is given as XML. A cell may be given twice."""

    def __init__(self, label: str, *, recalculates: bool) -> None:
        self.label = label
        self.height = self.width = 0
        self.errors: dict[Place, str] = {}
        self.merged: list[Area] = []  # known only after parse_sheet
        # Some programs write 0 for every formula, and ask Excel to work them out on opening.
        self.may_have_stand_ins = recalculates
        self._valueless: set[Place] = set()
        self._zeros: set[Place] = set()
        self._row = self._column = -1
        self._type = self._value = self._inside = ""
        self._children: set[str] = set()
        self._needs_addresses = False

    def unsaved(self) -> set[Place]:
        return self._valueless | self._zeros if self.may_have_stand_ins else self._valueless

    def parse_sheet(self, stream: IO[bytes]) -> None:
        self._row, self._needs_addresses, self.merged = -1, False, []
        self._parser().ParseFile(stream)

    def parse_cells(self, cells: list[bytes]) -> None:
        self._needs_addresses = True
        self._parser().Parse(b"<cells>%s</cells>" % b"".join(cells))

    def _parser(self) -> expat.XMLParserType:
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        return parser

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._inside = name = tag.rpartition(":")[2]
        if name == "c":
            if "r" in attributes:
                self._row, self._column = _place(attributes["r"])
            elif self._needs_addresses:
                raise _NeedsFullParse
            else:
                self._column += 1
            self._type, self._value, self._children = attributes.get("t", ""), "", set()
        elif name == "row":
            self._row, self._column = int(float(attributes.get("r", self._row + 2))) - 1, -1
        elif name == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            self.merged.append((*_place(first), *_place(last or first)))
        else:
            self._children.add(name)

    def _text(self, text: str) -> None:
        if self._inside == "v":
            self._value += text

    def _end(self, tag: str) -> None:
        self._inside = ""
        if tag.rpartition(":")[2] != "c":
            return
        is_text = "is" in self._children or (self._type == "str" and "v" in self._children)
        has_value = bool(self._value) or is_text  # a formula may well give empty text
        place = self._row, self._column
        if "f" in self._children:
            if not has_value:
                self._valueless.add(place)
            elif self._value == "0" and self.may_have_stand_ins:
                self._zeros.add(place)
            else:
                self.may_have_stand_ins = False
        elif not has_value and self._type != "e":
            return
        if self._type == "e":
            self.errors[place] = self._value or "#VALUE!"
        if self._row >= self.height or self._column >= self.width:
            self.height, self.width = max(self.height, self._row + 1), max(self.width, self._column + 1)
            require_extent(self.height, self.width, self.label)


def scan_sheet(open_part: Callable[[], IO[bytes]], label: str, *, recalculates: bool) -> Findings:
    """Refuses a sheet that is too large for calamine. The extent found takes in every cell that is listed."""
    found = Findings(label, recalculates=recalculates)
    with suppress(_NeedsFullParse, expat.ExpatError):
        for height, width, address in _SHAPES:
            with open_part() as stream:
                for cells in _unusual_cells(stream, address, found):
                    found.parse_cells(cells)
                    if found.height > height or found.width > width:
                        break
                else:
                    return found
    with open_part() as stream:
        found.parse_sheet(stream)
    return found


def _unusual_cells(stream: IO[bytes], address: str, found: Findings) -> Iterator[list[bytes]]:
    """The XML of each cell but those that are empty, or that hold a plain value at a matching address."""
    xml = stream.read(CHUNK)
    if not (start := re.search(rb"<(\w+:|)sheetData\b", xml)):
        raise _NeedsFullParse
    x = start[1].decode()  # the namespace prefix
    formula = rf"<{x}f(?:>[^<]*+</{x}f>| [^>]*+(?:(?<=/)>|>[^<]*+</{x}f>))"

    def all_but(before_value: str) -> re.Pattern[bytes]:
        # An "e" among the attributes is t="e", or something rare. Text may be empty.
        plain = (
            rf"[^>e]*+>{before_value}<{x}v>[^<]"
            rf'|(?: s="[0-9]+")? t="(?:inlineStr"(?: s="[0-9]+")?><{x}is>|str">{before_value}<{x}v[/>])'
        )
        cell = rf'<{x}c(?! r="{address}(?:{plain}))(?=[\s>])[^>]*+(?<!/)>.*?</{x}c>'
        return re.compile(cell.encode(), re.DOTALL)

    cell_end, row_end = f"</{x}c>".encode(), f"</{x}row>".encode()
    while xml:
        more = stream.read(CHUNK)
        whole, end, rest = xml.rpartition(cell_end)
        yield all_but("" if found.may_have_stand_ins else f"(?:{formula}|)").findall(whole + end)
        rest = rest.rpartition(row_end)[2]
        if len(rest) > _LONGEST_CELL:
            raise _NeedsFullParse
        xml = rest + more if more else b""


def _place(address: str) -> Place:
    if not (match := _ADDRESS.fullmatch(address.upper())):
        raise ValueError(f"{address} is not the address of a cell")
    column = 0
    for letter in match[1]:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1
