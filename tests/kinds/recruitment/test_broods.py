"""Tables kept by brood year, and stocks whose fish return older than age 2."""

import numpy as np
import pandas as pd
import pytest
import yaml

from cautions.sound import outcome
from reddbook.kinds import open_chapter, recruitment
from reddbook.kinds.recruitment import comparisons
from reddbook.kinds.recruitment.cohorts import limits
from support import html_text, reddbook


def simulated(seed, ages=(2, 3, 4), broods=14):
    """A row for each brood and age."""
    rng = np.random.default_rng(seed)
    fish = rng.lognormal(8, 0.4, (broods, 1)) * rng.dirichlet(np.full(len(ages), 20), broods)
    wide = pd.DataFrame(fish.round(), pd.RangeIndex(2000, 2000 + broods, name="brood_year"), list(ages))
    rows = wide.rename_axis(columns="age").stack().rename("fish").reset_index()
    return rows.assign(year=rows["brood_year"] + rows["age"])


def by_year(rows):
    """The whole runs, as the two tables that have always been taken."""
    rows = rows[rows.groupby("year")["age"].transform("size") == rows["age"].nunique()]
    shares = rows.assign(share=rows["fish"] / rows.groupby("year")["fish"].transform("sum"))
    return {
        "escapement": rows.groupby("year")["fish"].sum().rename("escapement").reset_index(),
        "age_composition": shares[["year", "age", "share"]],
    }


def written(folder, settings=None, options=None, **tables):
    rates = pd.DataFrame({"year": range(2000, 2030), "age": 2, "rate": np.linspace(0.1, 0.4, 30)})
    tables = {"harvest_rates": rates} | tables
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False)
    data = {name: {"file": f"{name}.csv"} | (options or {}).get(name, {}) for name in tables}
    chapter = {"kind": "recruitment", "data": data, "settings": {"draws": 400} | (settings or {})}
    content = {"format": 2, "title": "Test", "simulated": True, "river": "Test Creek", "chapters": [chapter]}
    (folder / "report.yml").write_text(yaml.safe_dump(content), encoding="utf-8")
    return folder / "report.yml"


def estimated(params):
    assert outcome(params).problems == []
    return recruitment.estimate(recruitment.load_series(open_chapter(params)))


def recruits(params):
    return {cohort: each.value for cohort, each in estimated(params).recruits.items()}


def problem(params):
    return str(outcome(params).problems[0])


@pytest.mark.parametrize(("seed", "ages"), [(1, (2, 3, 4)), (2, (3, 4, 5, 6)), (3, (2, 3, 4, 5))])
def test_every_table_gives_the_same_recruits_by_brood_as_by_year(tmp_path, seed, ages):
    rows = simulated(seed, ages)
    tables = by_year(rows)
    expected = recruits(written(tmp_path, **tables))
    for returns in (rows.drop(columns="year"), rows.drop(columns="brood_year"), rows):
        assert recruits(written(tmp_path, returns=returns)) == pytest.approx(expected)
    rates = pd.MultiIndex.from_product([range(1995, 2018), range(2, 7)], names=["Brood", "age"]).to_frame()
    rates["rate"] = np.interp(rates["Brood"] + rates["age"], [2000, 2029], [0.1, 0.4])
    shares = rows.assign(share=rows["fish"] / (rows.groupby("year")["fish"].transform("sum") + 1e-9))
    is_end = ~shares["year"].isin(tables["escapement"]["year"])
    shares.loc[is_end, "share"] = 0.2
    params = written(
        tmp_path,
        escapement=tables["escapement"].rename(columns={"year": "Brood Year"}),
        age_composition=shares[["brood_year", "age", "share"]],
        harvest_rates=rates,
    )
    assert recruits(params) == pytest.approx(expected)


def test_the_ends_of_a_brood_table_are_in_the_ledger(tmp_path):
    found = outcome(written(tmp_path, returns=simulated(1).drop(columns="year")))
    (sheet,) = (sheet for sheet in found.ledger if sheet.input == "returns")
    assert {entry.rule.text: len(entry.rows) for entry in sheet.entries} == {
        "": 36,
        "Of a year whose run is not known at every age.": 6,
    }
    assert found.codes == set()


def test_shares_of_a_brood_are_not_taken_for_shares_of_a_run(tmp_path):
    rows = simulated(1)
    shares = rows.assign(share=rows["fish"] / rows.groupby("brood_year")["fish"].transform("sum"))
    tables = by_year(rows) | {"age_composition": shares[["brood_year", "age", "share"]]}
    assert "add to one within each brood" in problem(written(tmp_path, **tables))


def test_an_absent_age_is_never_taken_for_zero(tmp_path):
    rows = simulated(1).drop(columns="year")
    assert "2008 has no row for age 3" in problem(written(tmp_path, returns=rows.drop(16)))
    rows.loc[16, "fish"] = 0
    assert estimated(written(tmp_path, returns=rows)).fish.loc[2008, 3] == 0


def test_a_rate_by_brood_does_not_hold_for_older_ages(tmp_path):
    rates = pd.DataFrame({"brood_year": range(1995, 2020), "age": 2, "rate": 0.2})
    assert "none for age 3" in problem(written(tmp_path, returns=simulated(1), harvest_rates=rates))


def test_broods_headed_as_years_draw_a_caution(tmp_path):
    rows = simulated(1)
    rows = rows.assign(fish=rows["fish"].mask(rows["year"] > 2015), year=rows.pop("brood_year"))
    assert "columns-disagree" in outcome(written(tmp_path, returns=rows)).codes
    params = written(tmp_path, returns=rows.rename(columns={"year": "Brood year"}))
    assert outcome(params).codes == set()
    assert list(estimated(params).fish.index) == list(range(2004, 2016))


def without_scales(rows, year):
    tables = by_year(rows)
    return tables | {"age_composition": tables["age_composition"].query(f"year != {year}")}


def test_a_stock_with_no_age_2_fish_bridges_a_year_as_worked_by_hand(tmp_path):
    rows = simulated(4, ages=(4, 5, 6))
    fish = rows.pivot(index="year", columns="age", values="fish").dropna()
    aged = fish.drop(2010).reindex(fish.index)
    youngest = fish.loc[2010].sum() * (aged[4] / aged.sum(axis=1)).mean()
    pairs = {age: pd.concat([aged[age], aged[age - 1].shift()], axis=1).dropna().sum() for age in (5, 6)}
    weights = np.array([sums[age] / sums[age - 1] * fish.loc[2009, age - 1] for age, sums in pairs.items()])
    older = (fish.loc[2010].sum() - youngest) * weights / weights.sum()

    tables = without_scales(rows, 2010)
    no_jacks = pd.concat([tables["age_composition"], pd.DataFrame({"year": [2010], "age": 2, "share": 0})])
    for each in (tables, tables | {"age_composition": no_jacks}):
        result = estimated(params := written(tmp_path, **each))
        assert list(result.fish.loc[2010]) == pytest.approx([0, 0, youngest, *older])
        assert [c for c, its in result.recruits.items() if limits(its).variance > 0] == [2004, 2005, 2006]
        assert [(each.code, each.year) for each in outcome(params).cautions] == [("weak-input", 2010)]
    predicted, seen = comparisons.against_scales(result)
    assert list(predicted.sum(axis=1)) == pytest.approx(list(seen.sum(axis=1)))


@pytest.mark.parametrize("ages", [(3,), (3, 4), (3, 4, 5), (5, 6, 7)])
@pytest.mark.parametrize("settings", [{}, {"age_ratios": dict.fromkeys(range(3, 8), 0.8)}])
def test_a_bridged_year_keeps_its_fish_and_its_youngest_age(tmp_path, ages, settings):
    result = estimated(written(tmp_path, settings, **without_scales(simulated(5, ages), 2011)))
    assert list(result.fish.sum(axis=1)) == pytest.approx(list(result.series.escapement))
    assert result.fish.loc[2011, ages[0]] > 0.2 * result.series.escapement[2011]


def test_one_stray_jack_does_not_empty_the_next_age(tmp_path):
    rows = simulated(6, ages=(2, 3, 4))
    rows.loc[rows["age"] == 2, "fish"] = (rows["year"] == 2006).astype(float)
    tables = by_year(rows)
    tables["age_composition"] = tables["age_composition"].query("year != 2010 or age == 2")
    assert estimated(written(tmp_path, **tables)).fish.loc[2010, 3] > 500


def test_the_book_of_a_brood_table_with_a_bridged_year(tmp_path):
    rows = simulated(4, ages=(4, 5, 6))
    returns = rows.assign(fish=rows["fish"].mask(rows["year"] == 2010)).drop(columns="year")
    params = written(tmp_path, returns=returns, escapement=by_year(rows)["escapement"])
    reddbook("build", params, "--format", "html", cwd=tmp_path)
    text = html_text(tmp_path / "_build" / "report")
    assert "the adults up to that age take their average share" in text
    assert " nan" not in text


def test_the_reaches_of_a_river_in_grandtab_are_added(tmp_path):
    tables = by_year(simulated(1))
    expected = recruits(written(tmp_path, **tables))
    whole = tables.pop("escapement").assign(RUN="Fall", RIVER="Test Creek", DATA_COLLECTION_TYPE="Carcass")
    lower = whole.assign(REACH="Lower", ESTIMATE=100)
    upper = whole.assign(REACH="Upper", ESTIMATE=whole["escapement"] - 100)
    hatchery = whole.assign(DATA_COLLECTION_TYPE="Hatchery", ESTIMATE=77)
    grandtab = pd.concat([lower, upper, hatchery]).drop(columns="escapement")
    assert recruits(written(tmp_path, grandtab=grandtab, **tables)) == pytest.approx(expected)
    grandtab = grandtab[(grandtab["year"] != 2008) | (grandtab["REACH"] != "Lower")]
    (caution,) = outcome(written(tmp_path, grandtab=grandtab, **tables)).cautions
    assert (caution.code, caution.year) == ("missing-records", 2008)
    assert (
        outcome(
            written(
                tmp_path,
                grandtab=grandtab,
                escapement=whole.query("year == 2008")[["year", "escapement"]],
                **tables,
            )
        ).codes
        == set()
    )
