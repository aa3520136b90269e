"""Tagged PDFs bound into one, a piece at a time.

PDF libraries merge pages but drop the tag tree, and hold every object in memory. This renumbers each piece's
objects straight into the output, and joins the page, tag and bookmark trees at their roots.
"""

import gc
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, BinaryIO

from pypdf import PdfReader
from pypdf.generic import (
    ArrayObject,
    FloatObject,
    IndirectObject,
    NameObject,
    NullObject,
    NumberObject,
    TextStringObject,
)

# A link to a label in another piece is written as this, and then the label.
ELSEWHERE = "place:"
_CATALOG, _PAGES, _TAGS, _DOCUMENT, _BOOKMARKS = _SHARED = range(1, 6)


def _ref(number: int) -> IndirectObject:
    return IndirectObject(number, 0, None)


def _bytes(value: Any) -> bytes:
    stream = io.BytesIO()
    value.write_to_stream(stream)
    return stream.getvalue()


@dataclass
class _Piece:
    """Its objects are numbered from `offset`, and its keys in the tag tree's index from `first_key`."""

    path: Path
    offset: int
    first_key: int
    pages: list[tuple[int, float]]  # object number and height
    bookmarks: tuple[int, int]  # the first and last at the top level


@dataclass
class _Binding:
    out: BinaryIO
    places: Mapping[str, tuple[int, float]]
    pieces: list[_Piece]
    positions: dict[int, int] = field(default_factory=dict)
    # What the roots will list, already written as PDF.
    lists: dict[str, list[bytes]] = field(default_factory=dict)
    kept: dict[str, bytes] = field(default_factory=dict)

    def write(self, number: int, content: bytes) -> None:
        self.positions[number] = self.out.tell()
        self.out.write(b"%d 0 obj\n%s\nendobj\n" % (number, content))

    def _link(self, annotation: Any) -> None:
        page, down = self.places[annotation.pop("/A")["/URI"].removeprefix(ELSEWHERE)]
        number, height = [each for piece in self.pieces for each in piece.pages][page - 1]
        view = [NameObject("/XYZ"), NullObject(), FloatObject(height - down), NullObject()]
        annotation[NameObject("/Dest")] = ArrayObject([_ref(number), *view])
        annotation[NameObject("/Contents")] = TextStringObject(f"Page {page}")

    def add(self, index: int) -> None:
        piece = self.pieces[index]
        reader = PdfReader(piece.path)
        root: Any = reader.root_object
        tags = root["/StructTreeRoot"]
        joined = {
            reader.trailer.raw_get("/Root").idnum: _CATALOG,
            root.raw_get("/StructTreeRoot").idnum: _TAGS,
            tags["/K"][0].idnum: _DOCUMENT,
            root.raw_get("/Outlines").idnum: _BOOKMARKS,
        }

        def moved(value: Any, key: str = "") -> Any:
            if isinstance(value, IndirectObject):
                return _ref(joined.get(value.idnum, value.idnum + piece.offset))
            if isinstance(value, dict):
                value.update({name: moved(item, name) for name, item in value.items()})
            elif isinstance(value, list):
                value[:] = [moved(item, key) for item in value]
            elif key in ("/StructParent", "/StructParents"):
                return NumberObject(value + piece.first_key)
            elif key in ("/ID", "/Headers"):  # of table headers; each piece starts them afresh
                return TextStringObject(f"{index:04}{value}")
            return value

        def gather(name: str, items: Sequence[Any], key: str = "") -> None:
            pairs = zip(items[::2], items[1::2], strict=True) if key else ((None, item) for item in items)
            self.lists.setdefault(name, []).extend(
                (_bytes(moved(first, key)) + b" " if key else b"") + _bytes(moved(second))
                for first, second in pairs
            )

        page_tree = root.raw_get("/Pages")
        gather("pages", [page_tree])
        gather("tags", tags["/K"][0].get_object()["/K"])
        gather("parents", tags["/ParentTree"]["/Nums"], "/StructParent")
        gather("ids", tags.get("/IDTree", {}).get("/Names", []), "/ID")
        gather("names", root.get("/Names", {}).get("/Dests", {}).get("/Names", []), "/Names")
        if index == 0:
            for name in ("/Lang", "/MarkInfo", "/Metadata", "/ViewerPreferences"):
                self.kept[name] = _bytes(moved(root.raw_get(name)))
            self.kept["/RoleMap"] = _bytes(tags["/RoleMap"])
            self.kept["/Info"] = _bytes(moved(reader.trailer.raw_get("/Info")))

        for number in sorted({*reader.xref[0], *reader.xref_objStm} - {0, *joined}):
            item = moved(reader.get_object(number))
            if number == page_tree.idnum:
                item[NameObject("/Parent")] = _ref(_PAGES)
            if number + piece.offset == piece.bookmarks[0] and index > 0:
                item[NameObject("/Prev")] = _ref(self.pieces[index - 1].bookmarks[1])
            if number + piece.offset == piece.bookmarks[1] and piece is not self.pieces[-1]:
                item[NameObject("/Next")] = _ref(self.pieces[index + 1].bookmarks[0])
            action = item.get("/A") if isinstance(item, dict) else None
            if isinstance(action, dict) and action.get("/URI", "").startswith(ELSEWHERE):
                self._link(item)
            self.write(number + piece.offset, _bytes(item))

    def finish(self, keys: int) -> None:
        self.lists["names"].sort(key=lambda entry: entry.split(b")")[0])
        listed = {name: b" ".join(items) for name, items in self.lists.items()}
        pages = sum(len(piece.pages) for piece in self.pieces)
        info, roles = self.kept.pop("/Info"), self.kept.pop("/RoleMap")
        self.write(
            _CATALOG,
            b"<</Type/Catalog/Pages %d 0 R/StructTreeRoot %d 0 R/Outlines %d 0 R"
            % (_PAGES, _TAGS, _BOOKMARKS)
            + b"/PageLabels<</Nums[0<<>>1<</S/D/St 2>>]>>/Names<</Dests<</Names[%s]>>>>" % listed["names"]
            + b"".join(b"%s %s" % (name.encode(), value) for name, value in self.kept.items())
            + b">>",
        )
        self.write(_PAGES, b"<</Type/Pages/Count %d/Kids[%s]>>" % (pages, listed["pages"]))
        self.write(
            _TAGS,
            b"<</Type/StructTreeRoot/K[%d 0 R]/RoleMap %s/ParentTreeNextKey %d" % (_DOCUMENT, roles, keys)
            + b"/ParentTree<</Nums[%s]>>/IDTree<</Names[%s]>>>>" % (listed["parents"], listed["ids"]),
        )
        self.write(_DOCUMENT, b"<</Type/StructElem/S/Document/P %d 0 R/K[%s]>>" % (_TAGS, listed["tags"]))
        ends = self.pieces[0].bookmarks[0], self.pieces[-1].bookmarks[1]
        self.write(_BOOKMARKS, b"<</Type/Outlines/First %d 0 R/Last %d 0 R>>" % ends)
        size, start = max(self.positions) + 1, self.out.tell()
        self.out.write(b"xref\n0 %d\n" % size)
        for number in range(size):
            used = number in self.positions
            self.out.write(b"%010d 00000 n \n" % self.positions[number] if used else b"0000000000 65535 f \n")
        trailer = b"trailer\n<</Size %d/Root %d 0 R/Info %s>>\nstartxref\n%d\n%%%%EOF\n"
        self.out.write(trailer % (size, _CATALOG, info, start))


def bind(paths: Sequence[Path], places: Mapping[str, tuple[int, float]], target: Path) -> None:
    """`places` gives each label's page in the whole, and its distance from the top in points."""
    pieces, offset, keys = [], len(_SHARED), 0
    for path in paths:
        reader = PdfReader(path)
        root: Any = reader.root_object
        pages = [
            (kid.idnum + offset, float(kid.get_object()["/MediaBox"][3])) for kid in root["/Pages"]["/Kids"]
        ]
        first, last = (root["/Outlines"].raw_get(end).idnum + offset for end in ("/First", "/Last"))
        pieces.append(_Piece(path, offset, keys, pages, (first, last)))
        offset += int(str(reader.trailer["/Size"]))
        keys += root["/StructTreeRoot"]["/ParentTreeNextKey"]
    with target.open("wb") as out:
        out.write(b"%PDF-1.7\n%\x80\x80\x80\x80\n")
        binding = _Binding(out, places, pieces)
        for index in range(len(pieces)):
            binding.add(index)
            gc.collect()  # a reader is full of cycles
        binding.finish(keys)
