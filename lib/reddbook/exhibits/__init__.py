"""What a notebook puts on the page: tables, figures, sentences and the values they quote."""

from reddbook.exhibits.figure import Figure
from reddbook.exhibits.formats import COUNT, LABEL, P_VALUE, PERCENT, TEXT, Format, fixed, percent
from reddbook.exhibits.notebook import heading, omit, record, say, show, warn
from reddbook.exhibits.prose import cite, italic, listed, math, period, plural, quote, ranged, ref
from reddbook.exhibits.table import Column, Table

__all__ = [
    "COUNT",
    "LABEL",
    "PERCENT",
    "P_VALUE",
    "TEXT",
    "Column",
    "Figure",
    "Format",
    "Table",
    "cite",
    "fixed",
    "heading",
    "italic",
    "listed",
    "math",
    "omit",
    "percent",
    "period",
    "plural",
    "quote",
    "ranged",
    "record",
    "ref",
    "say",
    "show",
    "warn",
]
