"""Setting a long book in pieces. Typst needs about 12 kB for each table cell, all at once."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

from reddbook.build.book.captions import short_title
from reddbook.build.disk import replace_file
from reddbook.build.printing.binding import ELSEWHERE, bind
from reddbook.build.printing.pages import Element, caption_of, raw
from reddbook.errors import BuildError

# In table cells, with a chart counted as 100.
PIECE_SIZE = 10_000
_CUT = "/* next piece */"


def cut(body: Element) -> list[list[dict[str, Any]]]:
    """Marks where pieces begin, always at a chapter, and redirects links that cross them.

    Returns the places of each piece that have labels, described for the lists at the front.
    """
    pieces: list[list[dict[str, Any]]] = [[]]
    links, size, notes, started, in_appendices = [], 0, 0, False, False
    for block in list(body):
        if block.tag == "h1" and started and size >= PIECE_SIZE:
            block.addprevious(raw(f"{_CUT}#counter(footnote).update({notes})", "div"))
            pieces.append([])
            size = 0
        started |= block.get("class") == "contents"
        in_appendices |= block.get("class") == "appendix"
        size += len(block.xpath(".//td | .//th")) + 100 * len(block.find_class("chart"))
        notes += len(block.find_class("note"))
        links += [(link, pieces[-1]) for link in block.xpath(".//a[starts-with(@href, '#')]")]
        for place in block.xpath("descendant-or-self::*[@id]"):
            entry = {"id": place.get("id"), "kind": "", "number": None, "title": ""}
            if place.tag == "h1" or (place.tag == "h2" and not in_appendices):
                entry |= {"kind": place.tag, "title": place.text_content()}
            elif place.tag in ("table", "figure") and (caption := caption_of(place)):
                entry |= {
                    "kind": place.tag,
                    "number": caption[0],
                    "title": short_title(caption[1].text_content()),
                }
            pieces[-1].append(entry)
    homes = {entry["id"]: piece for piece in pieces for entry in piece}
    for link, piece in links:
        if homes[label := link.get("href")[1:]] is not piece:
            link.set("href", ELSEWHERE + label)
    return pieces


def _typeset(
    source: Path, opening: str, text: str, first_page: int, labels: list[str], later: list[Any]
) -> Any:
    """The number of pages, and each label's page within the piece and distance from the top."""
    described = {"first-page": first_page, "labels": labels, "later": later}
    source.with_suffix(".json").write_text(json.dumps(described), encoding="utf-8")
    source.write_text(f'#let piece = json("{source.stem}.json")\n{opening}\n\n{text}', encoding="utf-8")
    command = [sys.executable, "-P", "-m", "reddbook.build.printing.typeset", str(source)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        raise BuildError(f"The PDF could not be set: {done.stderr}")
    return json.loads(done.stdout)


def set_pieces(
    opening: str, text: str, pieces: list[list[dict[str, Any]]], folder: Path, target: Path
) -> None:
    """`text` is the whole book in Typst, and `opening` what each piece needs before its share."""
    texts = text.split(f"\n{_CUT}")
    sources = [folder / f"piece-{number}.typ" for number in range(len(pieces))]
    later: list[dict[str, Any]] = [
        entry | {"page": 0} for piece in pieces[1:] for entry in piece if entry["kind"]
    ]
    places: dict[str, tuple[int, float]] = {}
    starts = [1]
    for source, share, piece in zip(sources, texts, pieces, strict=True):
        labels = [entry["id"] for entry in piece] if len(pieces) > 1 else []
        length, found = _typeset(source, opening, share, starts[-1], labels, later)
        places |= {
            label: (starts[-1] + page - 1, down) for label, (page, down) in zip(labels, found, strict=True)
        }
        starts.append(starts[-1] + length)
    if len(pieces) == 1:
        replace_file(sources[0].with_suffix(".pdf"), target)
        return
    # Again, now that the lists at the front can have their page numbers. These take no extra room.
    later = [entry | {"page": places[entry["id"]][0]} for entry in later]
    if _typeset(sources[0], opening, texts[0], 1, [], later)[0] != starts[1] - 1:
        raise BuildError("The PDF could not be set: its page numbers did not settle.")
    bind([source.with_suffix(".pdf") for source in sources], places, target)
