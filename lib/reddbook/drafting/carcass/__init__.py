"""Which of a carcass survey's tables is which."""

from reddbook.drafting.carcass.across import as_chops_across
from reddbook.drafting.carcass.encounters import as_encounters, settle_words_among_tags
from reddbook.drafting.carcass.escapemr import escapemr_readings
from reddbook.drafting.carcass.footers import Footer, footer_chops, skip_footers, without_footers
from reddbook.drafting.carcass.recoveries import TAGS, chopped_recoveries, settle_recoveries, sightings_of
from reddbook.drafting.carcass.row_parts import parts
from reddbook.drafting.carcass.species_codes import ask_about_species
from reddbook.drafting.carcass.tallies import (
    CHOPS,
    as_chops,
    as_recovery_matrix,
    as_weekly_counts,
    ask_about_bare_total,
    repeats_the_rows,
)
from reddbook.drafting.carcass.unread_chops import ask_about_unread_chops
from reddbook.drafting.clues import ENVIRONMENT, SAMPLES
from reddbook.drafting.general import best_readings, fields_of, is_dated
from reddbook.drafting.matching import Reading, read_as
from reddbook.drafting.siblings import like_the_largest
from reddbook.drafting.tables import Table
from reddbook.kinds.carcass.schemas import SCHEMAS

__all__ = ["ask_about_species", "ask_about_unread_chops", "parts", "readings"]

_OF_SAMPLES = SAMPLES + r"|\b(bio\w*|lengths?|ages?)\b"
_OPTIONAL = (
    "conditions",
    "reach_counts",
    "reaches",
    "tag_codes",
    "redds",
    "covariates",
    "basin_totals",
    "basin_shares",
)
_SPECIAL = (
    "encounters",
    "bulk_chops",
    "weekly_counts",
    "conditions",
    "reach_counts",
    "capture_histories",
    "chops",
    "covariates",
    "intervals",
    "subsampling",
)


def _as_description(table: Table) -> Reading | None:
    """Redds and live fish by reach, or the state of the river."""
    reading = read_as(table, "reach_counts", fields_of(SCHEMAS["reach_counts"]))
    if "reach" in reading.columns and reading.columns.keys() & {"redd_count", "live_count"}:
        return reading
    reading = read_as(table, "conditions", fields_of(SCHEMAS["conditions"]))
    reading.columns = {name: own for name, own in reading.columns.items() if own[0].values}
    return (
        reading
        if (is_dated(reading) or "period" in reading.columns) and reading.columns.keys() & ENVIRONMENT.keys()
        else None
    )


def _is_tagged(reading: Reading) -> bool:
    return any(reading.columns[name][0].values for name in TAGS if name in reading.columns)


def _lists(tables: list[Table], headers: list[Table]) -> list[Reading]:
    """Beside a list of tags, a list of sexes and lengths may be more carcasses, or samples of the same ones."""
    found = like_the_largest(tables, [reading for table in tables for reading in as_encounters(table)])
    found = [
        each
        for each in found
        if each.table not in headers or any(column.via is None for column in each.columns.get("tag", []))
    ]
    settle_words_among_tags(found)
    tagged = [each for each in found if each.input == "encounters" and _is_tagged(each)]
    for reading in [each for each in found if tagged and each.input == "encounters" and each not in tagged]:
        table = reading.table
        if any(table.layout == each.table.layout for each in tagged) or table.is_named(CHOPS):
            continue
        if table.is_named(_OF_SAMPLES):
            found.remove(reading)
        else:
            text = "Are these untagged carcasses that no other table lists or counts?"
            reading.ask_use(text, trial=False)
    return found


def _summaries(tables: list[Table]) -> list[Reading]:
    others = {name: schema for name, schema in SCHEMAS.items() if name not in _SPECIAL}
    found = []
    for table in tables:
        # One sheet may have both, as Schaefer's table does.
        matrix = as_recovery_matrix(table)
        weekly = as_weekly_counts(table, matrix.used if matrix else ())
        found += [each for each in (weekly, matrix) if each] or best_readings(table, others, is_strict=True)
    return found


def _chops(
    tables: list[Table], lists: list[Reading], have_uses: list[Table], footers: list[Footer]
) -> list[Reading]:
    rows = sightings_of([each for each in lists if each.input == "encounters"])
    untagged = rows.loc[rows["number"] == "", "order"].value_counts()
    found = [
        each
        for table in tables
        if (each := as_chops_across(table) or as_chops(table, must_say_so=table in have_uses))
    ]
    # A survey with no untagged carcass at all has its tally somewhere, under whatever heading.
    if (
        not found
        and untagged.sum() < 0.02 * len(rows)
        and not any(each.input == "bulk_chops" for each in lists)
    ):
        found = footer_chops(lists, footers) or [
            each for table in tables if (each := as_chops(table, must_say_so=False))
        ]
    for reading in found:
        ask_about_bare_total(
            reading, chopped_recoveries([each for each in lists if each.input == "encounters"])
        )
    return [each for each in found if not repeats_the_rows(each, untagged)]


def readings(tables: list[Table]) -> list[Reading]:
    found = escapemr_readings(tables)
    headers = [link.header for table in tables for link in table.links]

    def left() -> list[Table]:
        return [
            each
            for each in tables
            if each.size and not each.is_looked_up and not any(each is own.table for own in found)
        ]

    footers = [footer for table in left() for footer in without_footers(table)]
    found += (lists := _lists(left(), headers))
    summaries = _summaries([each for each in left() if each not in headers])
    # Where the carcasses are listed, weekly totals are only made from them, or hold their chops.
    found += [
        each
        for each in summaries
        if not (any(map(_is_tagged, lists)) and each.input in ("weekly_counts", "recoveries"))
    ]
    rest = left()
    descriptions = [each for table in rest if table not in headers and (each := _as_description(table))]
    found += descriptions
    if lists:
        settle_recoveries([each for each in lists if each.input == "encounters"])
        found += _chops(rest, lists, [*headers, *(each.table for each in descriptions)], footers)
    skip_footers([each for each in found if "only" not in each.settings], footers)
    for reading in found:
        reading.optional = reading.input in _OPTIONAL
    return found
