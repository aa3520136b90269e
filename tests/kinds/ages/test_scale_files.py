"""Agency files with one row a fish, read in place."""

import numpy as np
import pandas as pd
import pytest

from reddbook.kinds import ages, open_chapter
from reddbook.kinds.ages.exhibits import length_tables
from reddbook.kinds.ages.exhibits.collection_sentences import lopsided
from reddbook.project.checks import chapter_problems
from support import ROOT, shared


def chapter(name):
    return open_chapter(ROOT / "tests" / "params" / f"{name}.yml", data_dir=shared("data"))


@pytest.fixture(scope="module")
def winter():
    return chapter("winter-ages")


def test_winter_run_readings_match_the_published_counts(winter):
    assert chapter_problems(winter) == []
    collection = ages.load_collection(winter, "Sacramento River", "winter", 2006)
    # Grover and Kormos, Appendix E.
    assert collection.reads.tolist() == [25, 366, 32]
    # The file's check figures, with its one fish of age 1 and its one of age 5 merged in.
    assert collection.validation.T.to_numpy().tolist() == [[229, 21, 0], [43, 1417, 58], [0, 18, 38]]
    matrix = collection.validation / collection.validation.sum()
    fish = np.linalg.solve(matrix, collection.reads / 423) * 17149
    assert [each.value for each in ages.estimate(collection).fish.values()] == pytest.approx(fish)


def test_a_sample_of_nearly_all_males_is_flagged(winter):
    flagged = [
        result.collection.season.year for result in ages.load_overview(winter).results if lopsided(result)
    ]
    assert flagged == [2005]


def test_winter_run_cutoffs_against_a_search_of_the_raw_lengths(winter):
    fish = pd.read_csv(shared("data", "field", "sacramento-winter-ages", "Scale Readage.csv"))
    fish = fish.assign(
        age=fish["Age"].where(fish["Age"] > 0, fish["Readage"]), cm=fish["Fork Length (mm)"] / 10
    )
    fish = fish[fish["cm"].between(10, 200)]
    lengths = ages.load_lengths(winter, "winter")
    for sex in ("male", "female"):
        young, old = (
            fish.loc[(fish["Sex"] == sex[0].upper()) & (fish["age"] == age), "cm"] for age in (2, 3)
        )
        best = max(range(55, 80), key=lambda cm: (young <= cm).mean() - (old <= cm).mean())
        assert abs(lengths.cutoffs[sex] - best) <= 2  # the width of the smoothing
    by_length = (fish["cm"] <= lengths.cutoffs["combined"]).groupby(fish["Year"]).mean()
    expected = by_length.corr(lengths.scale_share)
    assert length_tables.scale_correlations(lengths).frame["combined"].item() == pytest.approx(expected)


def test_several_rivers_in_one_file():
    fall = chapter("fall-ages")
    assert chapter_problems(fall) == []
    fish = pd.read_csv(shared("data", "sacramento-fall", "scale ages.csv"))
    fish = fish[(fish["Reader Age"] > 0) & (fish["run_year"] >= 2010)]
    fish[["CWT Age", "Reader Age"]] = fish[["CWT Age", "Reader Age"]].replace({1: 2, 5: 4})
    unknown = fish[(fish["CWT Age"] == 0) & (fish["Supplement"] == "N")]
    seasons = ages.seasons(fall)
    assert {(river, year) for river, _, year in seasons} == set(unknown.groupby(["River", "run_year"]).groups)
    known = fish[(fish["CWT Age"] > 0) & (fish["run_year"] == 2011)]
    matrix = pd.crosstab(known["Reader Age"], known["CWT Age"], normalize="columns")
    for river, escapement in (("CNFH", 42092), ("AMERICAN RIVER", None)):
        reads = unknown.query("River == @river and run_year == 2011")["Reader Age"].value_counts(
            normalize=True
        )
        result = ages.estimate(ages.load_collection(fall, river, "fall", 2011))
        assert [each.value for each in result.shares.values()] == pytest.approx(
            np.linalg.solve(matrix, reads.sort_index())
        )
        assert escapement is None or result.escapement.value == escapement
