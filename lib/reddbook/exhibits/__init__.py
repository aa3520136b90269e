"""What a notebook puts on the page: tables, figures, sentences and the values they quote."""

from reddbook.exhibits.figure import Figure
from reddbook.exhibits.formats import COUNT, LABEL, P_VALUE, PERCENT, TEXT, Format, fixed, percent
from reddbook.exhibits.notebook import heading, omit, record, say, show, title, warn
from reddbook.exhibits.prose import cite, italic, math, quote, ranged, ref
from reddbook.exhibits.table import Column, Table
from reddbook.words import listed, period, plural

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
    "title",
    "warn",
]
