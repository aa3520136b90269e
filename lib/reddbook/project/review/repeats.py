"""The same records twice: as a file, as a block of rows, or as another season."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from reddbook.cautions import Caution
from reddbook.errors import Problem
from reddbook.inputs.account import TOLERATED
from reddbook.inputs.schema import FILE, ROW, Schema
from reddbook.methods.repeats import Hashes, doubled_groups, repeated_blocks, repeated_days
from reddbook.methods.screens import are_one_count
from reddbook.project.chapter import Chapter
from reddbook.project.review.rules import SEASON, about, each_season, of_season
from reddbook.project.stock import Stock

# What neighbouring rows share as a matter of course.
_CONTEXT = (*SEASON, "species", "date", "period", "month", "site", "run_year", "ladder")
_PLACE = (FILE, ROW, "sheet")
_FEWEST_DISTINCT, _MOST_PARTS = 3, 60
_SURE_BLOCK, _SMALL_SHARE = 8, 0.02
_KEEP_ONE = "If they were entered twice, delete one copy."


def _hashes(rows: pd.DataFrame, without: tuple[str, ...]) -> Hashes:
    kept = rows.drop(columns=[column for column in without if column in rows])
    return pd.util.hash_pandas_object(kept.assign(any_column=0), index=False).to_numpy()


def copied_files(chapter: Chapter) -> Iterator[Problem]:
    """Two files with the same rows. Where rows have a key, the repeats are refused by that."""
    for name in chapter.params.data:
        schema, rows = chapter.kind.schemas[name], chapter.inputs.whole(name)
        if schema.key or not schema.holds_fish or rows[FILE].nunique() < 2:
            continue
        rows = rows[schema.fish(rows) != 0]
        first_with: dict[bytes, str] = {}
        hashes = pd.Series(_hashes(rows, _PLACE), rows.index)
        # The shorter name is likelier to be the original's.
        for file, own in sorted(hashes.groupby(rows[FILE]), key=lambda pair: len(pair[0])):
            first = first_with.setdefault(np.sort(own.to_numpy()).tobytes(), str(file))
            if first != file and own.nunique() >= _FEWEST_DISTINCT:
                message = f"Holds the same records as {first}, so its fish would be counted twice."
                yield Problem(
                    str(file),
                    message,
                    "Move one of the two to another folder, or narrow the '*' or 'sheet:'.",
                )


def _with_unread(chapter: Chapter, name: str, rows: pd.DataFrame) -> pd.DataFrame:
    """Two rows differ if they differ in a column that is not read."""
    digests = pd.Series(0, rows.index, dtype="int64")
    for account in chapter.inputs.accounts(name):
        if account.unread is not None:
            own = rows.loc[rows[FILE] == account.file, ROW]
            digests[own.index] = account.unread[own.to_numpy()]
    return rows.assign(unread=digests)


def _repeated_rows(rows: pd.DataFrame, schema: Schema) -> Iterator[Caution]:
    fish = schema.fish(rows).abs()
    rows, fish = rows[fish > 0], fish[fish > 0]
    if rows.empty:
        return
    whole = _hashes(rows, _PLACE)
    if pd.Index(whole).is_unique:
        return
    # A time is telling only by its distance from the last, since many fish may share one hour.
    spaced = rows.assign(time=rows["time"].diff()) if "time" in rows else rows
    contents, repeated = _hashes(spaced, (*_PLACE, *_CONTEXT)), np.zeros(len(rows), dtype=bool)
    for at in rows.groupby(_hashes(rows[SEASON], ())).indices.values():
        found = repeated_blocks(whole[at], contents[at])
        # A few rows among hundreds may match by chance, and would change little.
        if found.sum() >= _SURE_BLOCK or fish.iloc[at[found]].sum() > _SMALL_SHARE * fish.iloc[at].sum():
            repeated[at] = found
    day = rows["time"].dt.normalize() if "time" in rows else rows.get("date", 0)
    repeated |= repeated_days(whole, _hashes(rows[SEASON].assign(day=day), ()))
    parts = [rows[[*SEASON, name]] for name in ("reach", "ladder", "site", "fishery") if name in rows]
    for groups in (rows[SEASON], rows[SEASON].assign(day=day), *parts):
        repeated |= doubled_groups(whole, _hashes(groups, ()))
    # A large tally seldom comes twice for one day and place.
    season_total = fish.groupby([rows[column] for column in SEASON], dropna=False).transform("sum")
    is_large = (fish >= 10) & pd.Series(whole, rows.index).duplicated()
    large_total = (
        fish.where(is_large, 0).groupby([rows[column] for column in SEASON], dropna=False).transform("sum")
    )
    repeated |= (is_large & (large_total > TOLERATED * season_total)).to_numpy()
    earliest = rows[[FILE, ROW]].groupby(whole).transform("first")
    for own in each_season(rows.assign(copies=fish, of_file=earliest[FILE], of_row=earliest[ROW])[repeated]):
        first = own.iloc[0]
        source = f"row {first['of_row']}" + (
            "" if first["of_file"] == first[FILE] else f" of {first['of_file']}"
        )
        detail = f"they hold {own['copies'].sum():,.0f} fish, and the first repeats {source}"
        message = "Rows repeat earlier ones more closely than chance would have it, and are counted again."
        yield from about(own, Caution("repeated-records", message, _KEEP_ONE, detail))


def _copied_seasons(rows: pd.DataFrame, schema: Schema) -> Iterator[Caution]:
    """Last year's sheet, saved under this year's name or with its dates changed."""
    when = [column for column in rows if pd.api.types.is_datetime64_any_dtype(rows[column])]
    rows = rows[(schema.fish(rows) != 0) & rows["year"].notna()]
    rows = rows.assign(content=_hashes(rows, (*_PLACE, *SEASON, *when, "month", "run_year", "brood_year")))
    first_with: dict[bytes, pd.DataFrame] = {}
    for season in each_season(rows):
        # A few rows can be alike by chance, unless their counts are large.
        distinct, fish = season["content"].nunique(), schema.fish(season).abs().sum()
        if distinct < 2 or fish < (50 if distinct >= 4 else 500):
            continue
        first = first_with.setdefault(season["content"].to_numpy().tobytes(), season)
        if first is not season:
            message = "Two seasons have exactly the same records, so one may be a copy of the other."
            caution = Caution("copied-season", message, "Check that each season's own sheet is in place.")
            for one, other in ((first, season), (season, first)):
                twin = of_season(caution, other)
                detail = f"they are those of {Stock(twin.river, twin.run).season(twin.year)}"
                yield replace(of_season(caution, one), detail=detail, file=one[FILE].iloc[0])


def _doubled_parts(rows: pd.DataFrame, schema: Schema) -> Iterator[Caution]:
    """A ladder, reach or sheet that has the counts of another, or of all the others together."""
    when = next(
        (name for name in ("time", "date", "period") if name in rows and rows[name].notna().any()), None
    )
    parts = [name for name in ("ladder", "reach", FILE) if name in rows and rows[name].nunique() > 1]
    if not (when and parts) or schema.one_each:
        return
    rows = rows.assign(
        tally=schema.fish(rows), when=rows["time"].dt.normalize() if when == "time" else rows[when]
    )
    for season, part in product(each_season(rows), parts):
        wide = season.fillna({part: ""}).pivot_table("tally", "when", part, aggfunc="sum", fill_value=0)
        for at, name in list(enumerate(wide))[::-1] if 1 < wide.shape[1] <= _MOST_PARTS else ():
            own, others = wide[name].to_numpy(), wide.drop(columns=name)
            if any(
                are_one_count(own, other)
                for other in (others.sum(axis=1).to_numpy(), *wide.to_numpy().T[:at])
            ):
                message = f"The counts of '{name}' match another's day by day, or the sum of the others', and all are added up."
                remedy = "If they are totals, or a second count of the same fish, leave them out with 'skip:' or 'sheet:'."
                yield from about(
                    season[season[part].fillna("") == name], Caution("repeated-records", message, remedy)
                )
                break


def check(chapter: Chapter, name: str, rows: pd.DataFrame) -> Iterator[Caution]:
    schema = chapter.kind.schemas[name]
    if not schema.holds_fish:
        return
    if not schema.key:
        yield from _doubled_parts(rows, schema)
        yield from _repeated_rows(_with_unread(chapter, name, rows), schema)
    if not schema.shared_by:
        yield from _copied_seasons(rows, schema)
