"""The Sacramento fall report, with the author's files and without them."""

import shutil
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from cohort_support import simulated
from reddbook.kinds import cohort, forecast, open_chapter, open_report
from reddbook.kinds.cohort.summaries import against_index
from reddbook.project.checks import chapter_problems
from support import html_text, key_misses, originals_in_order, reddbook, rows, shared, values


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    out = tmp_path_factory.mktemp("with-data")
    data = shared("data", "sacramento-fall").parent
    reddbook("build", "sacramento-fall", "--format", "html", "--data-dir", data, "--out", out)
    return out / "sacramento-fall"


@pytest.fixture(scope="module")
def book_without_data(tmp_path_factory):
    out = tmp_path_factory.mktemp("without-data")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("REDDBOOK_CACHE", str(out / "empty"))
        reddbook("build", "sacramento-fall", "--format", "html", "--out", out)
    return out / "sacramento-fall"


def simulation_key():
    key = rows(shared("published", "sacramento-fall", "key.csv"))
    return {(row["row"], row["column"]): row for row in key if row["row"].startswith("sim-")}


def test_the_simulation_builds_with_no_outside_data(book_without_data):
    text = html_text(book_without_data)
    assert originals_in_order(book_without_data, "Table") == ["III-1"]
    assert originals_in_order(book_without_data, "Figure") == ["III-5", "III-6", "III-7", "III-8"]
    assert "reddbook fetch" in text
    assert "not in this build" not in text
    assert "Not explained" not in text


def test_the_simulation_agrees_with_an_independent_one_of_the_same_reading(book_without_data):
    # Both are random, so the measure is our own simulation error, by bootstrap: four standard errors.
    found, key = values(book_without_data), simulation_key()
    study = forecast.load_study(open_chapter("sacramento-fall", "simulation"))
    picks = np.random.default_rng(1).integers(0, 1000, (300, 1000))
    checked = []
    for name, evaluation in study.evaluations.items():
        potential, evsi = (evaluation.overall[column].to_numpy()[picks] for column in ("potential", "evsi"))
        resampled = {"mean-potential": potential.mean(axis=1), "evsi-mean": evsi.mean(axis=1)}
        resampled["evsi-lower"], resampled["evsi-upper"] = np.quantile(evsi, [0.025, 0.975], axis=1)
        for column, draws in resampled.items():
            id = (f"sim-{name.lower()}", column)
            if id in key and ("text", *id) in found:
                assert float(found["text", *id]) == pytest.approx(
                    float(key[id]["recomputed"]), abs=4 * draws.std()
                ), id
                checked.append(id)
    assert len(checked) == 12


@pytest.mark.parametrize("scenario", ["baseline", "nomat", "highmat", "vars1"])
def test_the_order_of_the_models(book_without_data, scenario):
    id = (f"sim-{scenario}", "rmsle-sign")
    assert float(values(book_without_data)["text", *id]) == float(simulation_key()[id]["recomputed"])


def test_the_literal_reading_is_reported_as_differing_from_the_print(book_without_data):
    differences = rows(book_without_data / "tables" / "reproduction-differences.csv")
    (potential,) = (row for row in differences if row["Quantity"] == "Mean potential")
    assert float(potential["Printed"]) == 241_000 < float(potential["Recomputed"])


def test_runaway_forecasts_give_a_median_and_the_reason(book_without_data):
    found = values(book_without_data)
    assert ("simulation-information", "varmat", "evsi-median") in found
    assert ("simulation-information", "varmat", "evsi-mean") not in found
    assert found["simulation-runaways", "varmat", "source"].startswith("Age 4")
    assert "In VarMat those few forecasts would decide the mean" in html_text(book_without_data)


def test_what_the_discussion_says_of_the_readings(book_without_data):
    table = rows(book_without_data / "tables" / "simulation-readings-information.csv")
    gains = [
        float(row["Median EVSI for escapement: Baseline"]) / float(row["Mean potential escapement"])
        for row in table
    ]
    assert -0.02 < min(gains) < 0 < max(gains) < 0.02
    assert min(float(row["Median EVSI for escapement: NoMat"]) for row in table) > 0


def test_the_index_forecast_through_2018():
    chapter = open_chapter("sacramento-fall", "forecast", shared("data", "sacramento-fall").parent)
    outlook = forecast.load_outlook(chapter, through=2018)
    fit = outlook.reported.fits[2]
    assert (outlook.year, len(fit.pairs)) == (2019, 35)
    assert (fit.intercept, fit.slope, fit.rho) == pytest.approx((7.5275, 0.5498, 0.7685), abs=5e-5)


def test_the_index_forecast_in_the_book(book):
    results = {
        row["quantity"]: row for row in rows(book / "results.csv") if row["method"] == "aggregate-forecast"
    }
    fish, rate = (
        float(results[name]["estimate"]) for name in ("adult-abundance", "allowed-exploitation-rate")
    )
    assert results["adult-abundance"]["year"] == "2023"
    assert fish * (1 - rate) == pytest.approx(122_000)
    # The 2019 hindcast by hand, from the coefficients of 1984-2018.
    index = {int(row["Year"]): row for row in rows(shared("data", "sacramento-fall", "SIdata.csv"))}
    line = {year: 7.5275 + 0.5498 * np.log(float(index[year - 1]["Jacks"])) for year in (2018, 2019)}
    expected = np.exp(line[2019] + 0.7685 * (np.log(1000 * float(index[2018]["PostSI"])) - line[2018]))
    assert float(values(book)["forecast-hindcasts", "2019", "aggregate"]) == pytest.approx(expected, rel=1e-3)


def test_the_reconstruction_agrees_with_the_authors_result_files(book):
    def wanted(row):
        return row["status"] == "reproduces" and row["table"].startswith("figure-")

    checked, misses = key_misses(book, "sacramento-fall", wanted)
    assert checked == 199
    assert all(found is not None for _, _, found in misses)
    assert len(misses) <= 0.15 * checked, misses
    # Coleman and Nimbus owe nothing to our approximation of the ocean impacts.
    assert [id for id, _, _ in misses if id[2] in ("cnfh", "nfh")] == []


def test_where_the_authors_numbers_do_not_follow_ours_agree_with_an_independent_reconstruction(book):
    def wanted(row):
        return row["status"] == "differs" and row["table"].startswith(("figure-", "table-iii-2"))

    checked, misses = key_misses(book, "sacramento-fall", wanted)
    assert checked > 130
    assert misses == []


def test_the_whole_book_keeps_the_order_and_owns_up_to_its_inputs(book):
    assert originals_in_order(book, "Table") == ["III-1", "III-2"]
    assert originals_in_order(book, "Figure") == [*(f"III-{n}" for n in range(1, 9)), "C-1", "C-2"]
    text = html_text(book)
    assert "a different run than the dissertation" in text
    assert "One input is our approximation" in text
    assert "In 2011 the tags at COLEMAN NFH stand for 129,250" in text
    assert "Not explained" not in text
    productivity = [
        values(book)["cohort-departures", "hatchery-fish-left-in", side] for side in ("with", "without")
    ]
    assert [float(each) for each in productivity] == pytest.approx([7.3, 5.9], abs=0.1)


def test_fetched_files_alone_are_enough(tmp_path):
    """The real recoveries are not to be had, so these are simulated, in the columns that the author lists."""
    folder = tmp_path / "sacramento-fall"
    folder.mkdir()
    for name, file in open_report("sacramento-fall").params.datasets["sacramento-fall"].files.items():
        if file.sha256:
            shutil.copy(shared("data", "sacramento-fall", name), folder)
    recoveries = simulated(size=1).tables["recoveries"].assign(sampling_agency="CDFW")
    sites = pd.read_csv(folder / "Site Codes.csv")
    recoveries["sampling_site"] = sites.loc[sites["Location"] == "SF", "sampling_site"].iloc[0]
    recoveries["recovery_location_name"] = np.where(recoveries["fishery"] == 50, "COLEMAN NFH", "CLEAR CREEK")
    for digit, hatchery in (("5", "CNFH"), ("6", "FRH"), ("6", "NFH")):
        groups = (
            pd.read_csv(folder / f"CWTReleases {hatchery}.csv")
            .query("Phi > 0.2")
            .drop_duplicates("brood_year")
        )
        own = recoveries[recoveries["tag_code"].str[1] == digit]
        codes = (
            own["tag_code"].str[2:].astype(int).map(groups.set_index("brood_year")["tag_code_or_release_id"])
        )
        own.assign(tag_code=codes).to_csv(folder / f"CWTRecoveries {hatchery}.csv", index=False)

    chapter = open_chapter("sacramento-fall", "cohort", tmp_path)
    assert chapter_problems(chapter) == []
    stock = cohort.load_stock(chapter)
    analysis = cohort.analyze(replace(stock, settings=stock.settings.model_copy(update={"draws": 20})))
    assert stock.hatcheries == ["Coleman", "Feather River", "Nimbus"]
    assert set(stock.escapement.unshared["site"]) == {"BATTLE CREEK"}
    assert analysis.series("maturation", "hatchery", age=3).mean() == pytest.approx(0.70, abs=0.03)
    assert "ocean_harvest" in against_index(analysis)
