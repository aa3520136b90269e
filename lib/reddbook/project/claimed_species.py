"""Whether a chapter may claim, for its species, the fish of a file that does not say what they are."""

import re
from collections.abc import Iterator

import pandas as pd

from reddbook.errors import Problem
from reddbook.inputs.schema import FILE, ROW
from reddbook.inputs.species import is_recognized, printed_name, species_key
from reddbook.project.blank_species import is_unnamed, with_fish
from reddbook.project.chapter import Chapter
from reddbook.project.species import spelled_in
from reddbook.words import listed

_UNNAMED = "Does not say which species it is for"
# A word of a file's name, unless it names a place such as Coho Creek.
_WORD = re.compile(r"(?<![a-z])[a-z]+(?![a-z]|[\W_]*(?:creek|cr|river|lake|brook|fork)(?![a-z]))")


def _claimed(chapter: Chapter, name: str) -> pd.DataFrame:
    """The rows of an input that name no species and are taken as the chapter's one."""
    rows, schema = chapter.inputs.as_read(name), chapter.kind.schemas[name]
    if schema.has("species"):
        # The kind decides about a year of a file that names some.
        rows = with_fish(rows, schema)
        return rows[is_unnamed(rows).groupby([rows[FILE], rows["year"]]).transform("all").astype(bool)]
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


def _in_names(chapter: Chapter, name: str) -> dict[str, list[str]]:
    """For each file or sheet whose rows name no species, the species in its own name."""
    found = {}
    for file, species in chapter.inputs.as_read(name).groupby(FILE)["species"]:
        words = _WORD.findall(str(file).rsplit("/", 1)[-1].casefold())
        named = [printed_name(word) for word in words if is_recognized(word) and species_key(word) == word]
        if named and species.isna().all():
            found[str(file)] = named
    return found


def _misnamed(file: str, named: str, why: str) -> Problem:
    remedy = f"Say which under this file, as with 'values: {{species: {named}}}'."
    return Problem(file, f"{_UNNAMED}. {why}, but its name says {named}.", remedy)


def _named_for_another(chapter: Chapter, name: str, ours: str) -> Iterator[Problem]:
    claimed = set(_claimed(chapter, name)[FILE])
    for file, named in _in_names(chapter, name).items():
        if file in claimed and is_recognized(ours) and not spelled_in(named, ours):
            yield _misnamed(file, named[0], f"It would be taken as {ours}")


def _named_for_several(chapter: Chapter, name: str) -> Iterator[Problem]:
    files = {file: named[0] for file, named in _in_names(chapter, name).items() if len(named) == 1}
    rows = chapter.inputs.whole(name).reindex(columns=["river", "run", FILE])
    # An author may already keep them apart as runs or rivers.
    for _, of_place in rows[rows[FILE].isin(files)].groupby(["river", "run"], dropna=False)[FILE]:
        if of_place.map(files).nunique() > 1:
            for file in of_place.unique():
                yield _misnamed(file, files[file], "It would be counted with the other files")


def _source_claimed_twice(chapter: Chapter, ours: str) -> Iterator[Problem]:
    for setting, source in chapter.sources():
        if chapter.chapters[source].inputs.species:
            continue
        for other in chapter.chapters.values():
            theirs = other.inputs.own.species
            if theirs and not spelled_in([theirs], ours) and source in [id for _, id in other.sources()]:
                names = listed(sorted([ours, theirs]))
                message = f"'{source}' does not say which species it is of, and would serve both {names}."
                yield chapter.problem(message, f"Give '{source}' its 'species:'.", "settings", setting)


def check(chapter: Chapter) -> Iterator[Problem]:
    covered = chapter.inputs.species
    if len(covered) > 1 or chapter.settings(chapter.kind.settings).pooled_species:
        return
    for name, schema in chapter.kind.schemas.items():
        if name not in chapter.params.data or schema.shared_by:
            continue
        if covered:
            yield from _named_for_another(chapter, name, covered[0])
            yield from _claimed_twice(chapter, name, covered[0])
        else:
            yield from _named_for_several(chapter, name)
    if covered:
        yield from _source_claimed_twice(chapter, covered[0])
