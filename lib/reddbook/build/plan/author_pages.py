"""The author's own Markdown pages, and the images they place. They are read, never written."""

import re
from dataclasses import dataclass
from pathlib import Path

from reddbook.errors import InputError, Problem, collect
from reddbook.inputs.text import read_text
from reddbook.inputs.yaml_file import Location
from reddbook.paths import file_digest, slug
from reddbook.project import Report

_IMAGE = re.compile(r"^(?:`{3,}|:{3,}) *\{(?:figure|image)\} +(.+?) *$|!\[[^\]]*\]\(<?([^)>]+)>?\)", re.M)
IMAGE_TYPES = (".png", ".jpg", ".jpeg", ".svg")


@dataclass(frozen=True)
class AuthorPage:
    """`text` names each image as `images` does."""

    label: str
    text: str
    images: dict[str, Path]


def _named_pages(report: Report) -> dict[str, Location]:
    params = report.params
    named: dict[str, Location] = {params.summary: ("summary",)} if params.summary else {}
    named |= {chapter.page: ("chapters", at) for at, chapter in enumerate(params.chapters) if chapter.page}
    for section in ("body", "appendices"):
        for index, page in enumerate(getattr(params.outline, section, [])):
            named |= {ref: ("outline", section, index) for ref in page.parts if ref.endswith(".md")}
    return named


def _read(report: Report, name: str, at: Location) -> AuthorPage:
    path = report.find_one(name, at)
    text = read_text(path, name)
    images: dict[str, Path] = {}
    problems = []

    def relocate(match: re.Match[str]) -> str:
        given = match[1] or match[2]
        found = report.look(path.parent, given) or report.look(report.project, given)
        if not found or found[0].suffix.lower() not in IMAGE_TYPES:
            remedy = "Give the path, from this page's folder, of a PNG, JPEG or SVG file."
            line = text.count("\n", 0, match.start()) + 1
            problems.append(Problem(name, f"There is no usable image '{given}'.", remedy, line))
            return match[0]
        image = found[0]
        copy = f"images/{slug(image.stem)}-{file_digest(image)[:8]}{image.suffix.lower()}"
        images[copy] = report.files[(Path(name).parent / given).as_posix()] = image
        return copy.join(match[0].rsplit(given, 1))

    relocated = _IMAGE.sub(relocate, text)
    if problems:
        raise InputError(*problems)
    return AuthorPage(name, relocated, images)


def read_author_pages(report: Report) -> dict[str, AuthorPage]:
    pages = {}
    problems: list[Problem] = []
    for name, at in _named_pages(report).items():
        with collect(problems):
            pages[name] = _read(report, name, at)
    if problems:
        raise InputError(*problems)
    return pages
