"""Rows that name no species in a file whose other rows do. Crews leave the cell blank for several reasons."""

import pandas as pd

from reddbook.errors import InputError, Problem
from reddbook.inputs.schema import FILE, ROW, Schema
from reddbook.inputs.species import species_key
from reddbook.project.species import distinct, spelled_in
from reddbook.words import listed, plural

# Up to this share, blanks are slips. More may be a habit, such as naming only the strays.
FEW = 0.05
_A_SEASON = pd.Timedelta(days=90)


def is_unnamed(rows: pd.DataFrame) -> pd.Series:
    return ~rows["species"].isin(list(filter(species_key, rows["species"].dropna().unique())))


def with_fish(rows: pd.DataFrame, schema: Schema) -> pd.DataFrame:
    """A row that records no fish and names no species, such as an empty survey, holds for every species."""
    if schema.is_empty is None or rows.empty:
        return rows
    return rows[~(schema.is_empty(rows).astype(bool) & is_unnamed(rows))]


def are_mostly_unnamed(rows: pd.DataFrame, schema: Schema) -> bool:
    return bool(is_unnamed(with_fish(rows, schema)).mean() > 0.5)


def often_unnamed(rows: pd.DataFrame, schema: Schema) -> list[pd.DataFrame]:
    """Each file that names a species, but lacks one in more than a few rows."""
    files = (own for _, own in with_fish(rows, schema).groupby(FILE, sort=False))
    return [own for own in files if FEW < is_unnamed(own).mean() < 1]


def unclear(rows: pd.DataFrame, *, may_be_one: bool) -> Problem:
    """Of one file's rows. `may_be_one` is whether a `species:` setting would settle it."""
    unnamed, names = rows[is_unnamed(rows)], distinct(rows["species"].dropna().unique())
    message = f"Does not say which species it is for, and other rows of the file name {listed(names)}."
    if more := len(unnamed) - 1:
        message += f" The same goes for {more:,} more {plural(more, 'row')}."
    written = next(iter(unnamed["species"].dropna()), "")
    remedy = (
        f"Fill it in; or under this file, say what it means with \"codes: {{species: {{'{written}': NAME}}}}\", "
        f"or leave such rows out with \"skip: {{YOUR HEADING: '{written}'}}\"."
    )
    if may_be_one and len(unnamed) <= len(rows) / 2:
        remedy = f"If these rows are all of one species, name it with 'species:'. Otherwise: {remedy}"
    return Problem(unnamed[FILE].iloc[0], message, remedy, int(unnamed[ROW].iloc[0]), "species")


def _by_identity(rows: pd.DataFrame, schema: Schema) -> pd.Series:
    """Each row's species, or that of its tag or fish. Where two species share a number, numbers tell nothing."""
    if not schema.identity:
        return rows["species"]
    ids = schema.ids(rows)
    named = rows["species"].dropna().groupby(ids)
    if (named.nunique() > 1).any():
        return rows["species"]
    return rows["species"].fillna(ids.map(named.first()))


def _meaning(species: pd.Series, covered: list[str], own: str | None) -> str | None:
    """The species that a blank stands for among these, if it can stand for only one."""
    names, blank_share = list(species.dropna().unique()), species.isna().mean()
    is_the_only_one = len(covered) <= 1 and (not covered or spelled_in(names, covered[0]))
    # Where most rows are blank, the one name may be the stray's, even if it is the species asked for.
    if len(names) == 1 and (blank_share <= FEW or (is_the_only_one and (blank_share <= 0.5 or not own))):
        return str(names[0])
    if blank_share > 0.5 and not spelled_in(names, own):
        return own
    return None


def with_blanks_filled(
    rows: pd.DataFrame, as_read: pd.DataFrame, schema: Schema, covered: list[str], own: str | None
) -> pd.DataFrame:
    """`rows` have one spelling of each species. A file and year that names none at all is left as it is."""
    filled, doubtful = rows["species"].copy(), []
    by = [FILE, "year"] if "year" in rows else [FILE]
    for _, group in rows.groupby(by, dropna=False, sort=False):
        if not 0 < group["species"].count() < len(group):
            continue
        species = _by_identity(group, schema)
        if species.isna().any():
            if meaning := _meaning(species, covered, own):
                species = species.fillna(meaning)
            else:
                doubtful += list(group.index[species.isna() | group["species"].notna()])
        filled[group.index] = species
    if doubtful:
        files = as_read.loc[sorted(doubtful)].groupby(FILE, sort=False)
        raise InputError(*(unclear(its_rows, may_be_one=False) for _, its_rows in files))
    return rows.assign(species=filled)


def in_season(rows: pd.DataFrame, surveys: list[pd.DataFrame]) -> pd.Series:
    """Whether each row falls in a season of these rows of one species: by its year, or else by its date."""
    found = pd.concat(survey.reindex(columns=["year", "date"]) for survey in surveys)
    dates = found["date"].dropna().drop_duplicates()
    near = [
        day for day in rows["date"].dropna().unique() if any(abs(day - date) <= _A_SEASON for date in dates)
    ]
    return rows["year"].isin(found["year"].dropna()) | rows["date"].isin(near)
