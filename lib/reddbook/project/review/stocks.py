"""Rows whose species or river had to be assumed, or whose river may be misspelled."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import pandas as pd

from reddbook.cautions import Caution
from reddbook.inputs.place_names import are_alike
from reddbook.inputs.schema import FILE, ROW
from reddbook.inputs.species import species_key
from reddbook.project.blank_species import is_unnamed
from reddbook.project.chapter import Chapter
from reddbook.project.review.rules import about, each_season, if_many
from reddbook.words import as_yaml


def _as_written(chapter: Chapter, name: str, rows: pd.DataFrame) -> pd.DataFrame:
    """The rows that hold fish, with the river and species that their file gives them."""
    schema, as_read = chapter.kind.schemas[name], chapter.inputs.as_read(name)
    written = as_read.reindex(columns=[FILE, ROW, "river", "species", *schema.identity]).drop_duplicates(
        [FILE, ROW]
    )
    is_named = ~is_unnamed(written)
    # A recovery that names no species has that of its tag, which is no assumption.
    if schema.identity:
        ids = schema.ids(written)
        is_named |= ids.isin(ids[is_named].dropna())
    facts = written[[FILE, ROW]].assign(
        label=written["species"],
        is_named=is_named,
        file_names_species=is_named.groupby(written[FILE]).transform("any"),
        has_river=written["river"].notna(),
        rivers_in_file=written.groupby(FILE)["river"].transform("nunique"),
    )
    rows = rows.assign(amount=schema.fish(rows).abs())
    return rows[rows["amount"] > 0].merge(facts, on=[FILE, ROW])


def _misspelled(rows: pd.DataFrame) -> Iterator[Caution]:
    """The fish of the rarer name are missing from the other's seasons, so both are in doubt."""
    for common, rare in combinations(rows["river"].value_counts().index, 2):
        if are_alike(common, rare):
            message = f"'{rare}' and '{common}' are taken as two rivers, but may be one."
            remedy = f"If they are one, put 'codes: {{river: {{{as_yaml(rare)}: {as_yaml(common)}}}}}' under the file."
            for caution in about(rows[rows["river"] == rare], Caution("names-alike", message, remedy)):
                yield from (caution, replace(caution, river=common))


def check(chapter: Chapter, name: str, rows: pd.DataFrame) -> Iterator[Caution]:
    schema = chapter.kind.schemas[name]
    if not schema.holds_fish or schema.shared_by or rows.empty:
        return
    yield from _misspelled(rows)
    as_read = chapter.inputs.as_read(name)
    if as_read["species"].isna().all() and not ("river" in as_read and as_read["river"].isna().any()):
        return
    is_pooled = bool(chapter.settings(chapter.kind.settings).pooled_species)
    for season in each_season(_as_written(chapter, name, rows)):
        fish = season["amount"].sum()
        unnamed = season[~season["is_named"] & season["file_names_species"]]
        if not (is_pooled or schema.has("species")):
            message = f"Fish that their file does not identify are counted as {chapter.species or 'one with the rest'}."
            remedy = "Name their species, say what a blank or code means with 'codes:', or leave them out with 'skip:'."
            yield from if_many(
                unnamed, unnamed["amount"].sum(), fish, "fish", Caution("stock-assumed", message, remedy)
            )
        keys = season["label"].dropna().map(species_key)
        if not (chapter.species or is_pooled) and keys[keys != ""].nunique() > 1:
            others = season.loc[keys.index[keys != keys.mode().iloc[0]]]
            message = "Fish of more than one name in the species column are counted together."
            remedy = "Choose with 'species:', or join two names of one species with 'codes:'."
            yield from if_many(
                others, others["amount"].sum(), fish, "fish", Caution("stock-assumed", message, remedy)
            )
        placeless = season[~season["has_river"] & (season["rivers_in_file"] > 1)]
        message = "Rows that name no river, in a file of several rivers, are all given to one."
        caution = Caution("stock-assumed", message, "Fill in the river on every row.")
        yield from if_many(placeless, placeless["amount"].sum(), fish, "fish", caution)
