"""Whether it is clear which species each of a station's fish is, and which fish are left out."""

from collections.abc import Iterator

import pandas as pd

from reddbook.errors import Note, Problem, nearest
from reddbook.inputs.schema import FILE, row_notes
from reddbook.inputs.species import label_key
from reddbook.kinds.weir.records import RECORDS, all_seasons, by_season, seasons_of
from reddbook.kinds.weir.rows import folded, has_fish, is_record
from reddbook.kinds.weir.settings import WeirSettings
from reddbook.kinds.weir.species import is_counted
from reddbook.project import Chapter
from reddbook.project.blank_species import FEW, unclear
from reddbook.project.ownership import unnamed_problems
from reddbook.project.species import distinct, species_notes, stranger_problems
from reddbook.project.stock import each_season
from reddbook.words import listed

# So few fish with no species are left out with a note, however short the list.
_A_HANDFUL = 5


def check_species(chapter: Chapter) -> Iterator[Problem]:
    tables = [chapter.table(name, located=True) for name in RECORDS]
    seasons = [rows for table in tables for rows in by_season(chapter, table)]
    if not seasons:
        return
    records = pd.concat(
        [rows.assign(counted=is_counted(chapter, rows)) for rows in seasons], ignore_index=True
    )
    if chapter.settings(WeirSettings).species:
        yield from _pooled_findings(chapter, records)
    else:
        yield from _unchosen_problems(chapter, records)
        yield from _separate_findings(chapter, records)
        yield from _absent_findings(chapter, seasons)
    unnamed = records[records["species"].isna() & has_fish(records) & ~records["counted"]]
    yield from row_notes(unnamed, "species", "Left out: it has fish but no species.")


def _labels(records: pd.DataFrame) -> list[str]:
    """What the species column holds, each label once."""
    names = records.dropna(subset="fish")["species"].dropna()
    return names.groupby(folded(names)).first().tolist()


def _pooled_findings(chapter: Chapter, records: pd.DataFrame) -> Iterator[Problem]:
    pooled, labels = chapter.settings(WeirSettings).species, _labels(records)
    for name in pooled:
        if label_key(name) not in map(label_key, labels):
            remedy = f"{nearest(name, labels)}The 'species' column has: {', '.join(labels) or 'nothing'}."
            yield chapter.problem(f"No record is of the species '{name}'.", remedy, "settings", "species")
    others = records[has_fish(records) & ~records["counted"]]
    for (file, label), count in others.groupby([FILE, "species"], sort=False).size().items():
        yield Note(file, f"Rows of {label} left out, as the count is of {listed(pooled)}: {count:,}.")


def _unchosen_problems(chapter: Chapter, records: pd.DataFrame) -> Iterator[Problem]:
    """Under `several_species: stop` any second label must be explained, even one such as 'jack' or 'unknown'."""
    report, labels = chapter.report.params, _labels(records)
    if (
        report.several_species == "stop"
        and len(labels) > 1
        and not (chapter.params.species or report.species)
    ):
        message = f"The records are of several species: {', '.join(labels)}."
        yield chapter.problem(message, "Choose with 'species:' under 'settings:'.", "data")


def _separate_findings(chapter: Chapter, records: pd.DataFrame) -> Iterator[Problem]:
    covered = chapter.inputs.species
    if not covered:
        return
    rows = records[has_fish(records)]
    recorded = distinct(records["species"].dropna().unique())
    yield from stranger_problems(rows, covered, recorded)
    if len(covered) > 1:
        in_named_file = rows[FILE].isin(records.loc[records["species"].notna(), FILE])
        yield from unnamed_problems(rows[~in_named_file], "species", covered)
    for _, own in rows.groupby([FILE, "year"], sort=False):
        if (
            FEW < (own["species"].isna() & ~own["counted"]).mean() < 1
            and own["species"].isna().sum() > _A_HANDFUL
        ):
            yield unclear(own, may_be_one=False)
    taken = rows["species"].mask(rows["counted"] & rows["species"].isna(), chapter.species)
    yield from species_notes(rows, rows.assign(species=taken), covered, recorded)


def _absent_findings(chapter: Chapter, seasons: list[pd.DataFrame]) -> Iterator[Problem]:
    """A season with no record of a species has no estimate of it, since it may not have been looked for."""
    if chapter.species is None:
        return
    ours = {stock.key: years for stock, years in all_seasons(chapter).items()}
    if not ours:
        remedy = "Name the species of its rows, or leave them out with 'skip:'."
        yield chapter.problem(f"No count is of the species '{chapter.species}'.", remedy, "data")
    for rows in seasons:
        for stock, year in each_season(seasons_of(chapter, rows[is_record(rows)])):
            if stock.key in ours and year not in ours[stock.key]:
                message = f"The season of {year} is left out for {stock.label}, which has no record in it."
                yield Note(rows[FILE].iloc[0], message, "If none passed, add a row with a count of 0.")
