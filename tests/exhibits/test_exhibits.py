import string

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import html
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.myst_role import myst_role_plugin

from reddbook.build.book.captions import short_title
from reddbook.build.printing.equation_alt_text import in_words
from reddbook.build.printing.layout import lay_out_tables
from reddbook.exhibits import COUNT, P_VALUE, PERCENT, TEXT, Column, Table, fixed, period, quote, ranged
from reddbook.exhibits.delimited import inert
from reddbook.exhibits.prose import to_myst

MARKDOWN = MarkdownIt().use(dollarmath_plugin).use(myst_role_plugin)


@pytest.mark.parametrize(
    ("form", "value", "text"),
    [
        (COUNT, 202.5, "203"),
        (COUNT, -0.2, "0"),
        (COUNT, -1234.5, "−1,235"),
        (COUNT, float("nan"), "–"),
        (PERCENT, 0.0125, "1.3%"),
        (fixed(-5), 24507696, "24,500,000"),
        (P_VALUE, 0.00002, "<0.001"),
    ],
)
def test_formats(form, value, text):
    assert form(value) == text


@given(st.text(string.punctuation + " a1", min_size=1).map(lambda text: " ".join(text.split())).filter(bool))
def test_any_sentence_prints_as_typed(text):
    block = html.fromstring(MARKDOWN.render(to_myst(text)[0]))
    assert (block.tag, len(block), block.text) == ("p", 0, text)


def test_a_sentence_carries_its_values_unrounded():
    assert to_myst(f"{quote('run', 'size', 1234.56)} fish") == (
        "1,235 fish",
        [["run", "size", 1234.56, "1,235"]],
    )


@pytest.mark.parametrize(
    ("series", "text"),
    [
        ({2001: 9, 2002: 3}, "ranged from 3 (2002) to 9 (2001)"),
        ({2001: 9}, "was 9 (2001)"),
        ({1: None}, "could not be computed"),
    ],
)
def test_a_range_is_true_for_any_data(series, text):
    assert to_myst(ranged("x", pd.Series(series, dtype=float)))[0].replace("\\", "") == text


def test_runs_of_years_are_joined():
    assert period([2010, 2002, 2004, 2003]) == "2002–2004 and 2010"


def test_a_short_title_is_the_first_sentence():
    assert short_title("Counts at St. Mary Weir, 2009. Bars are limits.") == "Counts at St. Mary Weir, 2009."


def test_csv_text_cannot_become_a_formula():
    assert [inert(value) for value in ("=1+1", "@x", -3, "-3", "River")] == [
        "'=1+1",
        "'@x",
        -3,
        "-3",
        "River",
    ]


def test_a_table_too_wide_for_landscape_is_split_and_loses_no_column():
    frame = pd.DataFrame({"name": ["<b>"]} | {f"c{n}": [1_000_000 + n] for n in range(40)})
    columns = [
        Column("name", "Name", TEXT),
        *(Column(f"c{n}", "Fish", spanner=f"S{n // 4}") for n in range(40)),
    ]
    body = html.fromstring(f"<div>{Table('wide', 'Wide.', frame, columns)._repr_html_()}</div>")
    (pieces,) = lay_out_tables(body, "letter", "turn", "back").values()
    assert {piece.body[0][0].text for piece in pieces} == {"<b>"}
    assert [cell.text for piece in pieces for cell in piece.body[0][1:]] == [
        f"1,000,{n:03}" for n in range(40)
    ]
    assert all(sum(piece.widths) <= 648.01 for piece in pieces)


def test_equations_are_spoken_in_words():
    assert (
        in_words(r"\hat{N} = \frac{M_i}{R^2}")
        == "N hat equals the fraction M sub i over R squared, end of fraction"
    )
