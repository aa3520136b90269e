"""RMIS files as people have them, and what is said when they fall short."""

import pandas as pd
import pytest

from cohort_support import TRIBUTARIES, simulated, write_chapter
from reddbook.errors import InputError
from reddbook.inputs import rmis
from reddbook.inputs.reader import read_table
from reddbook.kinds import cohort, open_chapter
from reddbook.kinds.cohort.exhibits import data_tables, departure_tables, figures, tables
from reddbook.kinds.cohort.sensitivity import sensitivity
from reddbook.project import links
from reddbook.project.checks import chapter_problems
from support import html_text, reddbook


@pytest.fixture
def files():
    return {name: table.copy() for name, table in simulated().tables.items()}


def first_at_sea(files):
    return files["recoveries"].index[files["recoveries"]["fishery"] == 40][0]


def analyzed(folder, files, **settings):
    chapter = write_chapter(folder, files, **settings)
    assert chapter_problems(chapter) == []
    return cohort.estimate(cohort.load_stock(chapter))


def said(folder, files, **settings):
    try:
        return "\n".join(map(str, chapter_problems(write_chapter(folder, files, **settings))))
    except InputError as error:
        return str(error)


def test_lost_zeros_and_dates_without_a_day_change_nothing(files, tmp_path):
    clean = analyzed(tmp_path, files).estimates
    recoveries = files["recoveries"]
    recoveries["tag_code"], recoveries["recovery_date"] = (
        recoveries["tag_code"].astype(int),
        recoveries["recovery_date"].str[:6],
    )
    pd.testing.assert_frame_equal(analyzed(tmp_path, files).estimates, clean)


@pytest.mark.parametrize("typed", ["20160531", "20160531.0", "20,160,531", "20 160 531", "5/31/2016"])
def test_a_recovery_date_as_a_spreadsheet_leaves_it(tmp_path, typed):
    path = tmp_path / "recoveries.csv"
    path.write_text(
        f'tag_code,run_year,recovery_date,fishery,estimated_number\n51234,2016,"{typed}",40,3\n',
        encoding="utf-8",
    )
    assert read_table(path, rmis.RECOVERIES)["recovery_date"].item() == pd.Timestamp("2016-05-31")


def test_a_release_of_another_species_is_known_by_its_rmis_code(files, tmp_path):
    alone = analyzed(tmp_path, files).estimates
    releases, recoveries = files["releases"], files["recoveries"]
    coho = releases.assign(species=2, tag_code_or_release_id="9" + releases["tag_code_or_release_id"])
    files["releases"] = pd.concat([releases.assign(species=1), coho])
    files["recoveries"] = pd.concat(
        [recoveries, recoveries.assign(tag_code="9" + recoveries["tag_code"])[::2]]
    )
    assert "several species: Chinook, coho" in said(tmp_path, files)

    params = tmp_path / "stock.yml"
    params.write_text(f"{params.read_text(encoding='utf-8')}species: Chinook\n", encoding="utf-8")
    chinook = open_chapter(params)
    assert chapter_problems(chinook) == []
    pd.testing.assert_frame_equal(cohort.estimate(cohort.load_stock(chinook)).estimates, alone)


def test_recoveries_that_match_no_release_are_listed(files, tmp_path):
    files["recoveries"].loc[[0, 1], ["tag_code", "run_year"]] = ["61234", 2011]
    stock = cohort.load_stock(write_chapter(tmp_path, files))
    assert data_tables.unmatched(stock).frame.loc[2011, "codes"] == "061234 (2)"
    assert data_tables.recoveries(stock).frame["tags"].sum() == len(files["recoveries"])


@pytest.mark.parametrize(
    "column, value, message, counted",
    [
        ("sampling_site", "XYZ", "Sampling site 'XYZ' has no area", "No area"),
        ("estimated_number", None, "This recovery has no sampling rate", "No sampling rate"),
        ("recovery_date", "20101215", "There is no size limit for fishery 40", "No size limit"),
        ("recovery_date", "2010", "This ocean recovery has no month", "Ocean recovery with no month"),
    ],
)
def test_an_incomplete_recovery_stops_the_build_or_is_counted(
    files, tmp_path, column, value, message, counted
):
    row = first_at_sea(files)
    files["recoveries"].loc[row, column] = value
    problem = said(tmp_path, files)
    assert problem.startswith(f"recoveries.csv, row {row + 2}, column")
    assert message in problem
    screening = cohort.load_stock(
        write_chapter(tmp_path, files, incomplete_recoveries="carry-on")
    ).tags.screening
    assert [
        count for why, count in (screening.patched | screening.left_out).items() if why.startswith(counted)
    ] == [1]


def test_a_site_number_that_two_agencies_use(files, tmp_path):
    files["site_areas"] = pd.DataFrame(
        {
            "agency": ["A", "B", "A"],
            "sampling_site": ["NOR", "NOR", "SOU"],
            "area": ["North", "South", "South"],
        }
    )
    assert "has no area, or more than one" in said(tmp_path, files)
    files["recoveries"]["sampling_agency"] = "b"
    assert set(cohort.load_stock(write_chapter(tmp_path, files)).tags.catch["area"]) == {"South"}


@pytest.mark.parametrize(
    "name, change, message",
    [
        (
            "releases",
            lambda t: t.assign(cwt_1st_mark_count=[0, *t["cwt_1st_mark_count"][1:]]),
            "row 2, column 'cwt_1st_mark_count': Tag code 52008 was recovered, but its tagging rate is zero",
        ),
        (
            "releases",
            lambda t: t.assign(tag_code_or_release_id=range(len(t))),
            "No recovery has the tag code of a release",
        ),
        ("releases", lambda t: None, "The input 'releases' has no rows"),
        ("recoveries", lambda t: t.assign(tag_code="5.01E+08"), "A spreadsheet has turned this tag code"),
        ("recoveries", lambda t: t[t["fishery"] < 50], "No tagged fish returned"),
        (
            "recoveries",
            lambda t: t.drop(columns="recovery_location_name"),
            "no hatchery fish would be subtracted",
        ),
        ("recoveries", lambda t: t.drop(columns="sex"), "No tag from the spawning grounds has a sex"),
        ("recoveries", lambda t: t[t["tag_code"] < "06"], "No tag released by Simulated South Hatchery"),
        ("release_mortality", lambda t: None, "There is no release mortality for fishery"),
        ("size_at_age", lambda t: t[t["age"] > 2], "There is no size at age as early as"),
        ("scales", lambda t: t.assign(year=1990), "No year has both a river count and aged scales"),
        ("scales", lambda t: t.drop(columns="site"), "Names no site"),
        ("hatchery_escapement", lambda t: pd.concat([t, t.head(1)]), "Repeats year 2010"),
    ],
)
def test_what_is_said_of_a_faulty_file(files, tmp_path, name, change, message):
    assert message in said(tmp_path, files | {name: change(files[name])})


@pytest.mark.parametrize(
    "settings, message",
    [
        ({"slips": ["no-such-slip"]}, "In 'slips'"),
        ({"broods": [1990, 1995]}, "No brood from 1990 to 1995"),
        ({"complete_at_age": 7}, "'complete_at_age' must lie from age 2 to 5"),
        ({"natural": {"tributaries": {"North": ["North Frok"]}}}, "Did you mean 'North Fork'?"),
        ({"overrides": {"hatchery_origin_at_hatchery": {1999: 5}}}, "no such tags for 1999"),
        ({"draws": 100_000}, "GB of memory. Set 'draws' to"),
    ],
)
def test_what_is_said_of_a_faulty_setting(files, tmp_path, settings, message):
    assert message in said(tmp_path, files, **settings)


def test_a_run_with_no_scales_marks_the_broods_that_needed_it(files, tmp_path):
    files["scales"] = files["scales"][files["scales"]["year"] != 2015]
    analysis = analyzed(tmp_path, files)
    rows = analysis.rows("maturation", origin="natural", age=2)
    assert rows.loc[~rows["complete"] & (rows["year"] < 2018), "year"].tolist() == [2011, 2012, 2013]
    assert (2012, "age_2_mean") in tables.rates_by_brood(analysis, "maturation", "natural").cell_notes
    assert "Open symbols" in figures.maturation(analysis).caption


def test_a_brood_with_no_tags_lends_no_impact_rates(files, tmp_path):
    files["recoveries"] = files["recoveries"][~files["recoveries"]["tag_code"].str.endswith("2012")]
    analysis = analyzed(tmp_path, files)
    assert 2012 not in analysis.series("maturation", "natural", age=3).index
    assert analysis.series("spawner-reduction", "natural").index.tolist() == [2012, 2013, 2017, 2018, 2019]


def test_an_override_sets_the_number_and_the_book_shows_its_effect(files, tmp_path):
    natural = TRIBUTARIES | {"subtract_hatchery_fish": "from-total"}
    plain = analyzed(tmp_path, files, natural=natural)
    overridden = analyzed(
        tmp_path, files, natural=natural, overrides={"hatchery_origin_at_hatchery": {2015: 0}}
    )
    gained = (
        overridden.rows("spawners", origin="natural", year=2015)["mean"].sum()
        - plain.rows("spawners", origin="natural", year=2015)["mean"].sum()
    )
    recoveries = files["recoveries"]
    assert gained == pytest.approx(
        4 * ((recoveries["fishery"] == 50) & (recoveries["run_year"] == 2015)).sum(), rel=0.02
    )
    (effect,) = departure_tables.effects(overridden).to_dict("records")
    assert "0 (2015)" in effect["what"] and effect["with"] != effect["without"]
    assert departure_tables.effects(plain).empty


def test_more_release_mortality_or_smaller_fish_mean_more_impact(files, tmp_path):
    changes = sensitivity(cohort.load_stock(write_chapter(tmp_path, files))).loc["impact", 3].loc[2008:2017]
    assert (changes[["release-up", "size-down"]] > 0).all(axis=None)
    assert (changes[["release-down", "release-none", "size-up"]] < 0).all(axis=None)


def test_the_hooks_for_later_chapters(files, tmp_path):
    chapter = write_chapter(tmp_path, files, natural=TRIBUTARIES)
    rates = cohort.vital_rates(chapter).groupby(["origin", "rate", "age"], dropna=False)["mean"].mean()
    assert rates["hatchery", "maturation", 3] == pytest.approx(0.70, abs=0.04)
    assert rates["hatchery", "released"].item() == 160_000
    fish = links.returns_at_age(chapter, None, None).groupby("year")["fish"].sum()
    counted = sum(
        files[name].groupby("year")["fish"].sum() for name in ("river_escapement", "hatchery_escapement")
    )
    assert fish.to_numpy() == pytest.approx(counted[fish.index].to_numpy(), rel=0.03)


def test_reporting_later_broods_does_not_cut_fish_out_of_a_run(files, tmp_path):
    files = files | {"scales": None, "sex_ratios": None}
    whole, late = (
        cohort.returns_at_age(write_chapter(tmp_path, files, broods=[first, 2017])) for first in (2008, 2014)
    )
    assert late["year"].min() == 2016
    pd.testing.assert_frame_equal(late, whole[whole["year"] >= 2016].reset_index(drop=True))


def test_the_least_data_still_makes_a_book(files, tmp_path):
    recoveries = files["recoveries"]
    few = recoveries[(recoveries["fishery"] == 50) & (recoveries["run_year"] < 2012)]
    write_chapter(
        tmp_path, {"releases": files["releases"].drop(columns="hatchery_location_name"), "recoveries": few}
    )
    reddbook("build", tmp_path / "stock.yml", "--format", "html", "--out", tmp_path / "out")
    text = html_text(tmp_path / "out" / "stock")
    assert "brood of 2008 is incomplete" in text
    assert not {"nan", "None", "none.", "–."} & set(text.split())
