"""Whether a chapter may claim, for its species, the fish of a file that does not say what they are."""

import re
from collections.abc import Iterator

import pandas as pd

from reddbook.errors import Problem
from reddbook.inputs.schema import FILE, ROW
from reddbook.inputs.species import is_recognized, printed_name, species_key
from reddbook.project.blank_species import is_unnamed
from reddbook.project.chapter import Chapter
from reddbook.project.species import spelled_in
from reddbook.words import listed

_UNNAMED = "Does not say which species it is for"
# A word of a file's name, unless it names a place such as Coho Creek.
_WORD = re.compile(r"(?<![a-z])[a-z]+(?![a-z]|[\W_]*(?:creek|cr|river|lake|brook|fork)(?![a-z]))")


def _claimed(chapter: Chapter, name: str) -> pd.DataFrame:
    """The rows of an input that name no species and are taken as the chapter's one."""
    rows = chapter.inputs.as_read(name)
    if chapter.kind.schemas[name].has("species"):
        # The kind decides about a file that names some.
        return rows[is_unnamed(rows).groupby(rows[FILE]).transform("all")]
    taken = chapter.inputs.whole(name)["species"].map(species_key, na_action="ignore")
    return rows[is_unnamed(rows) & (taken == species_key(chapter.species or ""))]


def _claimed_twice(chapter: Chapter, name: str, ours: str) -> Iterator[Problem]:
    remedy = "Name the species of the file's rows, or give each chapter its own rows with 'only:'."
    for other in chapter.chapters.values():
        theirs = other.inputs.own.species
        is_rival = other.kind is chapter.kind and not other.lacks and name in other.params.data
        if not is_rival or not theirs or spelled_in([theirs], ours):
            continue
        their_rows = _claimed(other, name)
        for file, rows in _claimed(chapter, name).groupby(FILE, sort=False):
            # Chapters that read different columns of one file agree in some rows, but not in all.
            if len(rows.merge(their_rows)) >= len(rows):
                message = f"{_UNNAMED}, and would be counted for both {listed(sorted([ours, theirs]))}."
                yield Problem(str(file), message, remedy, int(rows[ROW].iloc[0]), "species")


def _named_for_another(chapter: Chapter, name: str, ours: str) -> Iterator[Problem]:
    as_read = chapter.inputs.as_read(name)
    named = set(as_read.loc[as_read["species"].notna(), FILE])
    for file in set(_claimed(chapter, name)[FILE]) - named:
        words = _WORD.findall(file.rsplit("/", 1)[-1].casefold())
        others = [word for word in words if is_recognized(word) and species_key(word) == word]
        if others and is_recognized(ours) and not spelled_in(others, ours):
            other = printed_name(others[0])
            message = f"{_UNNAMED}. It would be taken as {ours}, but its name says {other}."
            yield Problem(
                file, message, f"Say which under this file, as with 'values: {{species: {other}}}'."
            )


def check(chapter: Chapter) -> Iterator[Problem]:
    if len(chapter.inputs.species) != 1 or chapter.settings(chapter.kind.settings).pooled_species:
        return
    (ours,) = chapter.inputs.species
    for name, schema in chapter.kind.schemas.items():
        if name in chapter.params.data and not schema.shared_by:
            yield from sorted(_named_for_another(chapter, name, ours), key=str)
            yield from _claimed_twice(chapter, name, ours)
