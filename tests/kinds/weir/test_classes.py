"""Adults and jacks, and clipped and unclipped fish, in the ways that crews record them."""

import numpy as np
import pandas as pd
import pytest

from kinds.weir.stations import cautions, passage, run, together
from reddbook.errors import InputError
from reddbook.kinds.weir.classes import classes

DAYS = run(2020, 400)
ADULTS, DATE = DAYS["count"].astype(int), DAYS["date"]
JACKS, CLIPPED = ADULTS // 4, ADULTS // 3
ALL = ADULTS + JACKS
BY_AGE = {"adults": ADULTS.sum(), "jacks": JACKS.sum()}
BY_CLIP = {"clipped": CLIPPED.sum(), "unclipped": (ALL - CLIPPED).sum()}


def table(**columns):
    return pd.DataFrame({"Date": DATE} | {name.replace("_", " "): cells for name, cells in columns.items()})


def one_by_one(heading, **counts):
    return pd.concat(
        pd.DataFrame({"Date": DATE.repeat(fish), "Direction": "U", heading: entry.strip("_")})
        for entry, fish in counts.items()
    )


LAYOUTS = {
    "columns": (
        "counts",
        table(Adults=ADULTS, Jacks=JACKS),
        {"combine": {"count": ["Adults", "Jacks"]}},
        BY_AGE,
    ),
    "a species and its jacks": (
        "counts",
        table(Chinook=ADULTS, JChin=JACKS),
        {"combine": {"count": ["Chinook", "JChin"]}},
        BY_AGE,
    ),
    "a part of the total": (
        "counts",
        table(Count=ALL, Jacks=JACKS),
        {"columns": {"maturity": "Jacks"}},
        BY_AGE,
    ),
    "rows": (
        "counts",
        pd.concat([table(Life_stage="Adult", Count=ADULTS), table(Life_stage="Jack", Count=JACKS)]),
        {},
        BY_AGE,
    ),
    "species": (
        "counts",
        pd.concat([table(Species="Chinook", Count=ADULTS), table(Species="Chinook jack", Count=JACKS)]),
        {},
        BY_AGE,
    ),
    "stacked": (
        "counts",
        table(Chinook=ADULTS, Jack_Chinook=JACKS),
        {"stack": {"headings": "species", "cells": "count"}},
        BY_AGE,
    ),
    "sex": ("fish", one_by_one("Sex", M=ADULTS // 2, F=ADULTS - ADULTS // 2, J=JACKS), {}, BY_AGE),
    "ticks": ("fish", one_by_one("Jack", _=ADULTS, x=JACKS), {}, BY_AGE),
    "a count of clips": ("counts", table(Count=ALL, Ad_clipped=CLIPPED), {}, BY_CLIP),
    "clips and not": (
        "counts",
        table(Clipped=CLIPPED, Not_clipped=ALL - CLIPPED),
        {"combine": {"count": ["Clipped", "Not clipped"]}},
        BY_CLIP,
    ),
    "yes and no": ("fish", one_by_one("Ad clip", Y=CLIPPED, N=ALL - CLIPPED), {}, BY_CLIP),
    "marks": ("fish", one_by_one("Mark", AD=CLIPPED, UM=ALL - CLIPPED), {}, BY_CLIP),
    "a fin that is present": (
        "fish",
        one_by_one("Adipose fin", Absent=CLIPPED, Present=ALL - CLIPPED),
        {},
        BY_CLIP,
    ),
    "a clip that is present": (
        "fish",
        one_by_one("Ad clip", Present=CLIPPED, Absent=ALL - CLIPPED),
        {},
        BY_CLIP,
    ),
    "clips of two ages": (
        "counts",
        table(Count=ALL, Adults_clipped=CLIPPED - JACKS // 2, Jacks_clipped=JACKS // 2),
        {"combine": {"clipped": ["Adults clipped", "Jacks clipped"]}},
        BY_CLIP,
    ),
    "a yes that could mean either": ("fish", one_by_one("Adipose", Y=CLIPPED, N=ALL - CLIPPED), {}, {}),
    "the river's stage": ("counts", table(Count=ALL, Stage=JACKS), {}, {}),
    "sexes alone": ("fish", one_by_one("Sex", M=ADULTS, F=JACKS), {}, {}),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_layout_gives_the_same_classes(station, name):
    input, rows, options, expected = LAYOUTS[name]
    found = passage(station(format=2, options=options, **{input: together(rows)}))
    assert found.total.passage.value == ALL.sum()
    assert {each.name: each.passage.value for each in classes(found)} == expected
    assert all(np.isnan(each.passage.lower) for each in classes(found))


def test_fish_not_seen_or_not_classed_are_shared_out_with_limits(station):
    rows = table(Adults=ADULTS, Jacks=JACKS, Unknown=ADULTS // 5).drop([30, 31])
    found = passage(
        station(
            format=2, options={"combine": {"count": ["Adults", "Jacks", "Unknown"]}}, counts=together(rows)
        )
    )
    adults, jacks = classes(found)
    assert adults.passage.value + jacks.passage.value == pytest.approx(found.total.passage.value)
    assert jacks.share == rows["Jacks"].sum() / rows[["Adults", "Jacks"]].sum().sum()
    assert jacks.counted < jacks.passage.lower < jacks.passage.value < jacks.passage.upper


def test_a_jack_that_goes_down_is_taken_off(station):
    fish = "date,direction,maturity\n" + "2020-10-01,U,jack\n" * 3 + "2020-10-01,D,jack\n2020-10-02,U,adult\n"
    assert {each.name: each.counted for each in classes(passage(station(fish=fish)))} == {
        "adults": 1,
        "jacks": 2,
    }


@pytest.mark.parametrize("column", ["Maturity", "Species"])
def test_a_count_of_jacks_does_not_hide_the_adults_gap(station, column):
    names = ["Adult", "Jack"] if column == "Maturity" else ["Chinook", "Chinook jack"]
    rows = [
        table(**{column: name}, Count=fish)
        for name, fish in zip(names, [ADULTS.mask(DATE == "2020-10-01"), JACKS], strict=True)
    ]
    found = passage(station(format=2, counts=together(*rows)))
    assert found.season.missed.loc[lambda share: share > 0].index.tolist() == [pd.Timestamp("2020-10-01")]


def test_an_entry_that_is_not_understood_is_asked_about_and_the_advice_works(station):
    fish = together(one_by_one("Fin", CL=CLIPPED, N=ALL - CLIPPED))
    with pytest.raises(InputError, match=r"column 'Fin': It is unclear what 'CL' means.*codes: \{clipped:"):
        station(options={"columns": {"clipped": "Fin"}}, fish=fish)
    chapter = station(
        options={"columns": {"clipped": "Fin"}, "codes": {"clipped": {"CL": "clipped"}}}, fish=fish
    )
    assert {each.name: each.counted for each in classes(passage(chapter))} == BY_CLIP


def test_a_part_that_is_more_than_its_count_draws_a_caution(station):
    counts = together(table(Count=CLIPPED, Clipped=ALL))
    assert "unread-column" in cautions(station(counts=counts))
    chapter = station(options={"columns": {"clipped": "Clipped"}}, counts=counts)
    assert ("columns-disagree" in cautions(chapter), classes(passage(chapter))) == (True, [])


@pytest.mark.parametrize(
    ("columns", "options", "examined"),
    [
        ({"Count": ALL, "Checked for clips": ADULTS, "Clipped": CLIPPED}, {}, ADULTS),
        ({"Count": ALL, "Handled": ADULTS, "Ad-clip": CLIPPED}, {}, ADULTS),
        ({"Count": ALL, "Clipped": CLIPPED, "Unclipped": ADULTS - CLIPPED}, {}, ADULTS),
        ({"Count": ALL, "Clipped": CLIPPED, "Unknown clip": JACKS}, {}, ADULTS),
        (
            {"Adults": ADULTS, "Jacks": JACKS, "Adults clipped": CLIPPED},
            {"combine": {"count": ["Adults", "Jacks"]}, "columns": {"clipped": "Adults clipped"}},
            ADULTS,
        ),
        *(
            (
                {"Clipped": CLIPPED, "Unclipped": ADULTS - CLIPPED, heading: JACKS},
                {"combine": {"count": ["Clipped", "Unclipped", heading]}},
                ADULTS,
            )
            for heading in ("Unknown clip", "Not checked for clip")
        ),
    ],
)
def test_the_share_clipped_is_of_the_fish_that_were_examined(station, columns, options, examined):
    found = passage(station(options=options, counts=together(table(**columns))))
    (clipped,) = (each for each in classes(found) if each.name == "clipped")
    assert clipped.passage.value == pytest.approx(ALL.sum() * CLIPPED.sum() / examined.sum())
