"""Which tables are headers or look-ups of which others."""

import re

import numpy as np

from reddbook.drafting.tables import Candidate, Link, Table
from reddbook.inputs.joins import id_key
from reddbook.inputs.text import fold

_ID = r"\b(id|key|fk|pk|code|no|num|number|#)\b|#|^(survey|visit|event|trip|header|sample|sheet)$|[a-z]id$"
_NOT_AN_ID = r"\b(tag|disc|recap|scale|week|wk)\b"
_MOST_LOOKED_UP = 40
_FOUND = 0.8


def _stem(text: str) -> str:
    """ "tblSurveys" and "SurveyID" both give "survey"."""
    bare = re.sub(
        r"^(tbl|tlu|tlk|lu|fk|pk)|(id|key|fk|pk|code|no|num|number|lu|lookup|table)$", "", fold(text)
    )
    return re.sub(r"(es|s|e)$", "", bare)


def _are_named_alike(ours: Candidate, theirs: Candidate, header: Table) -> bool:
    if not _stem(ours.heading) or theirs.is_headed(_NOT_AN_ID):
        return False  # every table has an "ID" of its own
    if fold(ours.heading) == fold(theirs.heading):
        return theirs.is_headed(_ID) or _stem(ours.heading) == _stem(header.grid.title)
    stems = {_stem(theirs.heading), _stem(header.grid.title)}
    return theirs.is_headed(_ID) and _stem(ours.heading) in stems


def _places(ours: Candidate, theirs: Candidate) -> np.ndarray | None:
    """Each detail row's place in the header table, or -1. None unless `theirs` is a key that `ours` refers to."""
    keys = [id_key(text) for text in theirs.texts]
    places = {key: at for at, key in enumerate(keys) if key}
    if len(places) < np.count_nonzero(theirs.is_filled) or not ours.values:
        return None
    index = np.array([places.get(id_key(text), -1) for text in ours.texts.values])[ours.texts.codes]
    return index if (index >= 0).mean() >= _FOUND else None


def _has_dates(table: Table) -> bool:
    return any(column.date_share > 0.9 for column in table.own)


def _best_link(table: Table, ours: Candidate, others: list[Table]) -> tuple[Link, np.ndarray] | None:
    # Of two tables with a row for each survey, the one with the dates is the header.
    if len(ours.values) == table.size:
        others = [
            each
            for each in others
            if _stem(each.grid.title) == _stem(ours.heading) or (_has_dates(each) and not _has_dates(table))
        ]
    found = [
        (Link(header, ours.heading, theirs.heading, ours.via), index)
        for header in others
        for theirs in header.own
        if _are_named_alike(ours, theirs, header) and (index := _places(ours, theirs)) is not None
    ]

    def nearness(pair: tuple[Link, np.ndarray]) -> tuple[float, ...]:
        header = pair[0].header
        # Each year's export numbers its surveys from 1 again.
        years = [re.findall(r"(?:19|20)\d\d", f"{each.name} {each.grid.title}") for each in (table, header)]
        is_named = _stem(re.sub(r"\d", "", header.grid.title)) == _stem(ours.heading)
        return (
            years[0] == years[1],
            header.name == table.name,
            is_named,
            _has_dates(header),
            (pair[1] >= 0).mean(),
        )

    return max(found, key=nearness, default=None)


def _names_in(link: Link) -> list[str]:
    """Those of a look-up table, which only spells out a few codes."""
    others = [each for each in link.header.own if each.heading != link.theirs]
    is_names = len(others) == 1 and others[0].numeric_share < 0.5 and others[0].date_share < 0.5
    return list(others[0].texts) if is_names and link.header.size <= _MOST_LOOKED_UP else []


def link_tables(tables: list[Table]) -> None:
    """Adds to each table the columns of those that it refers to, and of those that they refer to."""
    for table in tables:
        for ours in table.columns:  # which grows
            linked = [table, *(link.header for link in table.links)]
            # Two tables with the same headings are two of a kind.
            others = [each for each in tables if each not in linked and each.layout != table.layout]
            if _stem(ours.heading) == _stem(table.grid.title) or not (
                best := _best_link(table, ours, others)
            ):
                continue
            link, index = best
            if names := _names_in(link):
                ours.label(
                    {text: names[at] for text, at in zip(ours.texts, index, strict=True) if at >= 0 and text}
                )
                link.header.is_looked_up = True
                continue
            for theirs in link.header.own:
                mine = table.column(theirs.heading)
                if theirs.heading != link.theirs and not (mine and mine.values):
                    cells = theirs.cells.take(np.maximum(index, 0))
                    table.columns.append(Candidate(theirs.heading, cells, theirs.decimal, len(table.links)))
            table.links.append(link)
