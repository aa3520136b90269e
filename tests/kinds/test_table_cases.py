"""The shared cases of other people's tables of ages, broods and escapements, each under its own name."""

import shutil

import numpy as np
import pandas as pd
import pytest
import yaml

from cautions.sound import outcome
from reddbook.kinds import ages, forecast, open_chapter, recruitment
from support import edit, reddbook, shared


def copied(folder, *parts):
    return shutil.copytree(shared("cases", *parts), folder / "case") / "report.yml"


def test_forecast_first_broods(tmp_path):
    params = copied(tmp_path, "files", "forecast-first-broods")
    printed = " ".join(reddbook("check", params).stdout.split())
    assert "broods of 2000–2014, so the fish of other broods that returned in 2003 are" in printed
    fits = forecast.load_outlook(open_chapter(params)).forecasts["age-specific"].fits
    assert {age: fit.pairs.index[0] for age, fit in fits.items()} == {2: 2003, 3: 2004}
    assert list(outcome(params).numbers) == [2017]


def written(folder, kind, data, settings=None):
    chapter = {"kind": kind, "data": data, "settings": {"draws": 50} | (settings or {})}
    content = {"format": 2, "title": "Test", "river": "Test Creek", "chapters": [chapter]}
    (folder / "report.yml").write_text(yaml.safe_dump(content), encoding="utf-8")
    return folder / "report.yml"


def shares(params, year):
    chapter = open_chapter(params)
    result = ages.estimate(ages.load_collection(chapter, chapter.river, None, year))
    return {age: share.value for age, share in result.shares.items() if share.value}


def test_ages_european(tmp_path):
    params = copied(tmp_path, "spawners", "ages-european")
    assert outcome(params).problems == []
    assert shares(params, 2020) == pytest.approx({4: 0.2, 5: 0.6, 6: 0.2})


def test_ages_european_no_point(tmp_path):
    params = copied(tmp_path, "spawners", "ages-european-no-point")
    assert "Set 'age_notation: european'" in str(outcome(params).problems[0])
    edit(params, "scales: scales.csv", "scales: {file: scales.csv, age_notation: european}")
    assert shares(params, 2020) == pytest.approx({3: 0.2, 4: 0.5, 5: 0.3})


def test_grandtab_bracketed_years(tmp_path):
    params = copied(tmp_path, "files", "grandtab-bracketed-years")
    marked = [each.year for each in outcome(params).cautions if "as preliminary" in each.message]
    assert marked == [2013, 2014]
    assert recruitment.load_series(open_chapter(params)).escapement[2013] == 950


@pytest.mark.parametrize("options", [{}, {"columns": {"read_age": "totalAge"}}])
def test_yukon_ages(tmp_path, options):
    folder = shared("data", "field", "yukon-ages")
    shutil.copy(folder / "aslEagle.csv", tmp_path)
    params = written(tmp_path, "ages", {"scales": {"file": "aslEagle.csv"} | options}, {"validation": "none"})
    assert outcome(params).problems == []
    theirs = pd.read_csv(folder / "border-age-table.csv").query("Gear.str.contains('Gillnet')")
    theirs = theirs.groupby("Year").sum(numeric_only=True).loc[2005:2019]
    theirs = theirs.T.groupby(lambda age: int(age[0]) + int(age[2]) + 1).sum()
    assert theirs.shape[1] == 15
    for year, fish in theirs.items():
        assert shares(params, year) == pytest.approx((fish / fish.sum())[fish > 0].to_dict())


def test_deshka_error_codes(tmp_path):
    shutil.copy(shared("data", "field", "deshka-age-sex-length", "2023 Deshka asl_OLD.csv"), tmp_path)
    scales = {"file": "2023 Deshka asl_OLD.csv", "columns": {"read_age": "age"}}
    params = written(tmp_path, "ages", {"scales": scales}, {"validation": "none"})
    assert shares(params, 2023) == pytest.approx({3: 120 / 297, 4: 106 / 297, 5: 71 / 297})
    (sheet,) = outcome(params).ledger
    assert (sheet.rows("used"), sheet.rows("left out")) == (297, 70)


def test_counts_of_scales_by_european_age_are_added_by_total_age(tmp_path):
    (tmp_path / "reads.csv").write_text("Year,1.2,1.3,2.2\n2020,20,50,30\n", encoding="utf-8")
    (tmp_path / "fish.csv").write_text("year,escapement\n[2020],900\n", encoding="utf-8")
    reads = {"file": "reads.csv", "stack": {"headings": "read age", "cells": "fish_count"}}
    params = written(
        tmp_path, "ages", {"scale_reads": reads, "escapement": "fish.csv"}, {"validation": "none"}
    )
    assert shares(params, 2020) == pytest.approx({4: 0.2, 5: 0.8})
    assert outcome(params).codes == {"weak-input"}


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", ["forecast", "recruitment"])
def test_a_wide_brood_table_is_the_same_as_returns_by_year(tmp_path, kind, seed):
    rng, totals = np.random.default_rng(seed), {"1.1": 3, "1.2": 4, "1.3": 5, "2.2": 5, "1.4": 6}
    broods = pd.RangeIndex(2000, 2020, name="Brood Year")
    fish = rng.lognormal(9, 0.4, (20, 1)) * rng.dirichlet([20, 60, 60, 10, 30], 20)
    wide = pd.DataFrame(fish.round(), broods, list(totals))
    wide = wide.mask(np.add.outer(broods.to_numpy(), list(totals.values())) > 2022)
    wide.assign(Total=wide.sum(axis=1)).to_csv(tmp_path / "european.csv")
    by_age = wide.T.groupby(totals).sum(min_count=1).T
    by_age.add_prefix("Age ").to_csv(tmp_path / "total.csv")
    long = by_age.rename_axis(columns="age").stack().dropna().rename("fish").reset_index()
    long.assign(year=long.pop("Brood Year") + long["age"]).to_csv(tmp_path / "long.csv", index=False)
    pd.DataFrame({"year": range(2000, 2023), "age": 2, "rate": 0.2}).to_csv(
        tmp_path / "rates.csv", index=False
    )
    more = {"harvest_rates": "rates.csv"} if kind == "recruitment" else {}
    settings = {}
    if kind == "forecast":
        assert "'jack_age: 3'" in str(outcome(written(tmp_path, kind, {"returns": "long.csv"})).problems[0])
        settings = {"jack_age": 3, "model": "age-specific"}
    expected = outcome(written(tmp_path, kind, {"returns": "long.csv"} | more, settings))
    assert expected.numbers
    for name in ("european.csv", "total.csv"):
        returns = {"file": name, "stack": {"headings": "age", "cells": "fish"}}
        found = outcome(written(tmp_path, kind, {"returns": returns} | more, settings))
        assert (found.problems, found.codes) == ([], expected.codes)
        assert found.numbers == pytest.approx(expected.numbers)
