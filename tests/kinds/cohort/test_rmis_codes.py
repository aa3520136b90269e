"""RMIS's codes on a simulated stock: what must change nothing, and what is said when something is left out."""

import numpy as np
import pandas as pd
import pytest
import yaml

from cautions.sound import outcome
from cohort_support import TRIBUTARIES, simulated, write_chapter
from reddbook.errors import InputError
from reddbook.inputs import rmis
from reddbook.inputs.reader import read_table
from reddbook.kinds import cohort, open_chapter
from support import edit

SEEDS = range(3)
TAG_TABLES = ("releases", "recoveries", "site_areas", "size_limits", "release_mortality", "size_at_age")


@pytest.fixture
def files():
    tables = {name: simulated().tables[name].copy() for name in TAG_TABLES}
    marks = {
        "cwt_1st_mark": "5000",
        "cwt_2nd_mark": "0000",
        "non_cwt_1st_mark": "5000",
        "non_cwt_2nd_mark": "0000",
    }
    tables["releases"] = tables["releases"].assign(species=1, run=3, **marks)
    tables["recoveries"] = tables["recoveries"].assign(
        recovery_id=range(len(tables["recoveries"])),
        species=1,
        tag_status=1,
        sample_type=1,
        recorded_mark="5000",
    )
    return tables


def loaded(folder, files, **settings):
    return cohort.load_stock(write_chapter(folder, files, natural={}, **settings))


def fish(folder, files, **settings):
    """The deaths at sea, the returns and the releases of each brood, with no draws."""
    stock = loaded(folder, files, **settings)
    totals = {
        name: pd.Series(tally.expected().fish[name][:, 0]).groupby(tally.cells["brood"]).sum()
        for name, tally in (("impacts", stock.ocean), ("fish", stock.returns))
    }
    return pd.DataFrame(totals | {"released": stock.released_by_brood})


def reviewed(folder, files, **settings):
    write_chapter(folder, files, **{"natural": {}} | settings)
    return outcome(folder / "stock.yml", with_numbers=False)


def said(found):
    assert found.problems == []
    return " ".join(f"{each.code}: {each.message} {each.detail} {each.remedy}" for each in found.cautions)


def with_copies(files, rng, **changes):
    """With a third of the recoveries added again, changed."""
    rows = files["recoveries"]
    copies = rows.sample(frac=1 / 3, random_state=rng)
    copies = copies.assign(recovery_id=copies["recovery_id"] + len(rows), **changes)
    return files | {"recoveries": pd.concat([rows, copies], ignore_index=True)}, len(copies)


def test_sound_files_draw_no_caution(files, tmp_path):
    assert said(reviewed(tmp_path, files)) == ""


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_the_counts_and_the_other_marks_change_nothing(files, tmp_path, seed):
    rng, groups = np.random.default_rng(seed), files["releases"]
    groups["cwt_2nd_mark_count"] = rng.integers(500, size=len(groups))
    groups["non_cwt_1st_mark_count"] = rng.integers(500, size=len(groups))
    expected = fish(tmp_path, files)
    # A spreadsheet saves 0500, an unclipped fish with an otolith mark, as 500.
    groups["cwt_1st_mark"] = rng.choice(["5000", "5001", "5009", "5500", "5000.0"], len(groups))
    groups["cwt_2nd_mark"] = rng.choice(["0000", "0", "0500", "500", "50", "9"], len(groups))
    groups["non_cwt_2nd_mark"] = rng.choice(["0", "5000", "9000", ""], len(groups))
    for first, second in (rmis.TAGGED_MARKS, rmis.UNTAGGED_MARKS):
        swapped = rng.random(len(groups)) < 0.5
        for pair in ([first, second], [f"{first}_count", f"{second}_count"]):
            groups.loc[swapped, pair] = groups.loc[swapped, pair[::-1]].to_numpy()
    pd.testing.assert_frame_equal(fish(tmp_path, files), expected)
    assert said(reviewed(tmp_path, files)) == ""


def test_two_counts_of_clipped_fish_are_added(files, tmp_path):
    expected, groups = fish(tmp_path, files), files["releases"]
    groups["cwt_2nd_mark"], groups["cwt_2nd_mark_count"] = "5001", 3000
    groups["cwt_1st_mark_count"] -= 3000
    pd.testing.assert_frame_equal(fish(tmp_path, files), expected)


@pytest.mark.parametrize("seed", SEEDS[:2])
@pytest.mark.parametrize(
    "changes, rule, is_cautioned",
    [
        ({"tag_status": 7}, "Tag status is 7 (unresolved discrepancy).", True),
        ({"tag_status": 2, "tag_code": ""}, "Tag status is 2 (no tag).", False),
        ({"sample_type": 5, "estimated_number": 0}, "Sample type is 5", False),
        ({"sample_type": None, "estimated_number": 0}, "Estimated number is 0.", True),
        ({"species": 2}, "Fish is not of the species that was released.", True),
        ({"recorded_mark": "0"}, "Fish was not clipped", False),
        ({"fishery": 74}, "Fishery code 74 is a sample of juveniles.", False),
        ({"fishery": 45}, "Fishery code 45 is not among those used.", True),
    ],
)
def test_rows_that_are_left_out_change_nothing_and_are_counted(
    files, tmp_path, seed, changes, rule, is_cautioned
):
    files["releases"]["cwt_2nd_mark_count"] = 100
    expected = fish(tmp_path, files)
    files, added = with_copies(files, np.random.default_rng(seed), **changes)
    pd.testing.assert_frame_equal(fish(tmp_path, files), expected)
    found = reviewed(tmp_path, files)
    (sheet,) = (sheet for sheet in found.ledger if sheet.input == "recoveries")
    assert [len(entry.rows) for entry in sheet.entries if entry.rule.text.startswith(rule)] == [added]
    assert (sheet.rows("left out"), sheet.rows("used")) == (added, len(files["recoveries"]) - added)
    assert found.codes == ({"records-left-out"} if is_cautioned else set())


def test_an_estimate_of_0_in_a_true_sample_is_a_missing_rate(files, tmp_path):
    rows = files["recoveries"]
    rows.loc[rows.index[rows["fishery"] == 40][0], "estimated_number"] = 0
    assert "This recovery has no sampling rate" in str(reviewed(tmp_path, files).problems[0])


def test_an_estimate_of_0_can_be_read_as_unknown(files, tmp_path):
    expected, rows = fish(tmp_path, files), files["recoveries"].drop(columns="sample_type")
    rows.loc[rows["fishery"] == 50, "estimated_number"] = 0
    assert "'missing: {estimated_number: 0}'" in said(reviewed(tmp_path, files | {"recoveries": rows}))
    params = tmp_path / "stock.yml"
    edit(params, "file: recoveries.csv", "{file: recoveries.csv, missing: {estimated_number: 0}}")
    assert said(outcome(params, with_numbers=False)) == ""
    returns = cohort.load_stock(open_chapter(params)).returns.expected().fish["fish"]
    assert returns.sum() == pytest.approx(expected["fish"].sum())


@pytest.mark.parametrize("seed", SEEDS)
def test_every_troll_and_sport_code_takes_the_regulations_of_its_gear(files, tmp_path, seed):
    expected, rows, rng = fish(tmp_path, files), files["recoveries"], np.random.default_rng(seed)
    for main, codes in ((10, range(10, 20)), (40, range(40, 44)), (46, (21, 24, 27, 44, 46, 47))):
        own = rows["fishery"] == main
        rows.loc[own, "fishery"] = rng.choice(codes, own.sum())
    pd.testing.assert_frame_equal(fish(tmp_path, files, incomplete_recoveries="stop"), expected)


def test_a_fishery_with_regulations_of_its_own_keeps_them(files, tmp_path):
    files["recoveries"]["fishery"] = files["recoveries"]["fishery"].replace(10, 15)
    limits = files["size_limits"]
    files["size_limits"] = pd.concat([limits, limits[limits["fishery"] == 10].assign(fishery=15, limit=20)])
    catch = loaded(tmp_path, files).tags.catch
    assert catch.loc[catch["fishery"] == 15, "limit"].unique() == pytest.approx([20 * 2.54])


def test_only_a_fishery_that_was_asked_for_stops_the_build(files, tmp_path):
    rows = files["recoveries"]
    rows.loc[rows["fishery"] == 10, ["fishery", "sampling_site"]] = [15, "XYZ"]
    assert "records-changed: Many recoveries are in doubt, for this reason: no area" in said(
        reviewed(tmp_path, files)
    )
    for settings in ({"incomplete_recoveries": "stop"}, {"other_fisheries": {15: "commercial"}}):
        assert "'XYZ' has no area" in str(reviewed(tmp_path, files, **settings).problems[0])


def test_a_net_needs_no_area_and_keeps_every_fish(files, tmp_path):
    files, added = with_copies(files, np.random.default_rng(1), fishery=23, sampling_site="XYZ")
    files["recoveries"] = files["recoveries"].query("fishery not in (10, 40)")
    stock = loaded(tmp_path, files, incomplete_recoveries="stop")
    totals = stock.ocean.expected().fish
    assert (len(stock.tags.catch), stock.tags.screening.patched) == (added, {})
    assert totals["impacts"] == pytest.approx(
        totals["landed"] * (1 + stock.settings.ocean.drop_off_mortality)
    )


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {
            "fisheries": {
                10: "commercial",
                40: "sport",
                46: "river-harvest",
                50: "hatchery",
                54: "spawning-ground",
            }
        },
    ],
)
def test_the_catch_that_is_left_out_is_weighed_in_fish(files, tmp_path, settings):
    rows = files["recoveries"]
    caught = rows[(rows["run_year"] == 2014) & (rows["fishery"] < 50)]
    total = caught["estimated_number"].sum()
    # Each is one record, and under a twentieth of the catch.
    extra = (
        caught[caught["fishery"] == 10].head(3).assign(fishery=[22, 45, 48], estimated_number=total * 0.04)
    )
    files["recoveries"] = pd.concat([rows, extra])
    caution = said(reviewed(tmp_path, files, **settings))
    assert "fishery codes 22, 45 and 48 are left out" in caution
    assert f"{0.12 * total:,.0f} of the {1.12 * total:,.0f} tagged fish in the catch, or 11%" in caution
    assert "'other_fisheries: {22: net}'" in caution
    advice = settings | {"other_fisheries": {22: "net", 45: "sport", 48: "skip"}}
    assert said(reviewed(tmp_path, files, **advice)) == ""
    assert {22, 45, 48} & set(loaded(tmp_path, files, **advice).tags.catch["fishery"]) == {22, 45}


@pytest.mark.parametrize("estimate, counted", [(None, 1), (1.1, 1.1), (10, 1)])
def test_a_pass_through_sample_stands_only_for_the_fish_taken(files, tmp_path, estimate, counted):
    rows = files["recoveries"]
    rows.loc[rows["fishery"] == 46, ["sample_type", "estimated_number"]] = [7, estimate or np.nan]
    returns = loaded(tmp_path, files).tags.returns
    assert set(returns.loc[returns["fishery"] == 46, "expansion"]) == {counted}
    assert ("pass-through sample" in said(reviewed(tmp_path, files))) == (estimate == 10)


@pytest.mark.parametrize("mark", ["9000", "9009", "", "AD"])
def test_a_group_whose_clip_is_unknown_is_left_out_with_a_caution(files, tmp_path, mark):
    expected, groups = fish(tmp_path, files), files["releases"]
    groups.loc[3, "cwt_1st_mark"] = mark
    brood = groups.loc[3, "brood_year"]
    assert fish(tmp_path, files).loc[brood, "released"] == expected.loc[brood, "released"] / 2
    assert f"were clipped. that is 50% of the fish of {brood}" in said(reviewed(tmp_path, files))


def test_a_stock_with_no_clipped_fish_stops_until_its_tags_are_accepted(files, tmp_path):
    expected = fish(tmp_path, files)
    files["releases"]["cwt_1st_mark"] = files["recoveries"]["recorded_mark"] = "0000"
    (problem,) = map(str, reviewed(tmp_path, files).problems)
    assert (
        problem.startswith("releases.csv, row 2, column 'cwt_1st_mark'")
        and "'unclipped_tags: use'" in problem
    )
    pd.testing.assert_frame_equal(fish(tmp_path, files, unclipped_tags="use"), expected)


def test_unclipped_groups_put_the_natural_origin_fish_in_doubt(files, tmp_path):
    groups = files["releases"]
    twins = groups.assign(tag_code_or_release_id="9" + groups["tag_code_or_release_id"], cwt_1st_mark="0000")
    files = simulated().tables | files | {"releases": pd.concat([groups, twins])}
    (caution,) = (
        each
        for each in reviewed(tmp_path, files, natural=TRIBUTARIES).cautions
        if "unclipped" in each.message
    )
    assert (caution.code, caution.subject) == ("records-left-out", "natural")


def test_with_no_mark_codes_a_larger_second_count_draws_a_caution(files, tmp_path):
    groups = files["releases"] = files["releases"].drop(columns=list(rmis.TAGGED_MARKS))
    groups["cwt_2nd_mark_count"] = 100
    assert said(reviewed(tmp_path, files)) == ""
    groups.loc[0, "cwt_2nd_mark_count"] = 2 * groups.loc[0, "cwt_1st_mark_count"]
    assert [(each.code, each.rows) for each in reviewed(tmp_path, files).cautions] == [
        ("columns-disagree", (2,))
    ]


def test_returns_of_a_half_clipped_group_need_their_marks(files, tmp_path):
    files["releases"]["cwt_2nd_mark_count"] = files["releases"]["cwt_1st_mark_count"]
    assert said(reviewed(tmp_path, files)) == ""
    files["recoveries"] = files["recoveries"].drop(columns="recorded_mark")
    assert "'unclipped_tags: use-recoveries'" in said(reviewed(tmp_path, files))
    assert said(reviewed(tmp_path, files, unclipped_tags="use-recoveries")) == ""


def test_a_selective_fishery_matters_only_where_untagged_fish_are_unclipped(files, tmp_path):
    rows = files["recoveries"]
    rows["adclip_selective_fishery"] = np.where(rows["fishery"] == 40, "S", "N")
    assert reviewed(tmp_path, files).codes == {"weak-input"}
    files["releases"]["non_cwt_2nd_mark"] = "5000"
    assert said(reviewed(tmp_path, files)) == ""


def test_runs_are_pooled_or_chosen_only_by_name(files, tmp_path):
    expected, groups = fish(tmp_path, files), files["releases"]
    groups["run"] = np.where(groups["tag_code_or_release_id"] < "06", 3, 8)
    with pytest.raises(InputError, match=r"several runs: fall \(3\) and late fall upriver bright \(8\)"):
        loaded(tmp_path, files)
    with pytest.raises(InputError, match=r"No release is of the run 'spring'.*Their runs are: fall, late"):
        loaded(tmp_path, files, release_runs="spring")
    pd.testing.assert_frame_equal(fish(tmp_path, files, release_runs=["Fall", 8]), expected)
    assert (fish(tmp_path, files, release_runs="fall")["released"] == expected["released"] / 2).all()
    groups.loc[0, "run"] = np.nan
    assert reviewed(tmp_path, files, release_runs="fall").codes == {"stock-assumed"}


@pytest.mark.parametrize("settings, codes", [({}, {"columns-disagree"}), ({"release_runs": "fall"}, set())])
def test_releases_of_another_run_than_the_chapter(files, tmp_path, settings, codes):
    write_chapter(tmp_path, files, natural={}, **settings)
    params = tmp_path / "stock.yml"
    params.write_text(
        yaml.safe_dump(yaml.safe_load(params.read_text(encoding="utf-8")) | {"run": "spring"}),
        encoding="utf-8",
    )
    assert outcome(params, with_numbers=False).codes == codes


def test_only_fork_and_total_lengths_are_used(files, tmp_path):
    rows = files["recoveries"]
    rows.loc[rows.index[rows["fishery"] == 40][:7], "length_code"] = [np.nan, 0, 1, 2, 3, 4, 5]
    rows["length"] = 700
    tags = loaded(tmp_path, files).tags
    fork = 1.0403 * 70 + 2.6504
    lengths = tags.catch.loc[tags.catch["fishery"] == 40, "total_length"][:7]
    assert lengths.tolist() == pytest.approx([fork, fork, np.nan, np.nan, 70, np.nan, np.nan], nan_ok=True)
    assert list(tags.screening.patched.values()) == [4]


@pytest.mark.parametrize(
    "typed, date", [("201,605", "2016-05-15"), ("201.610", "2016-10-15"), ("2,016", "NaT")]
)
def test_a_date_with_no_day_and_a_thousands_separator(tmp_path, typed, date):
    path = tmp_path / "recoveries.csv"
    path.write_text(
        f'tag_code,run_year,recovery_date,fishery,estimated_number\n51234,2016,"{typed}",40,3\n',
        encoding="utf-8",
    )
    assert str(read_table(path, rmis.RECOVERIES)["recovery_date"].item()).startswith(date)


def test_a_column_added_to_a_download_is_still_screened(files, tmp_path):
    rows = files["recoveries"]
    rows["gear"], rows["status"] = 3, np.where(rows.index % 5, "", "void")
    assert reviewed(tmp_path, files).codes == {"unread-column"}


def read_parts(folder, parts):
    path = folder / "recoveries.csv"
    headings = "tag_code,run_year,fishery,number_cwt_estimated,recovery_date_year,recovery_date_month,recovery_date_day"
    path.write_text(f"{headings}\n51234,2016,40,3,2016,6,1\n51234,2016,40,3,{parts}\n", encoding="utf-8")
    return read_table(path, rmis.RECOVERIES)["recovery_date"].iloc[1]


@pytest.mark.parametrize(
    "parts, date",
    [
        ("2016,5,31", "2016-05-31"),
        ("2016.0,05,3.0", "2016-05-03"),
        ("2016,10,", "2016-10-15"),
        ("2016,5,NA", "2016-05-15"),
        ("2016,5,0", "2016-05-15"),
        ("2016,,", "NaT"),
        (",,", "NaT"),
    ],
)
def test_a_date_in_three_columns(tmp_path, parts, date):
    assert str(read_parts(tmp_path, parts)).startswith(date)


@pytest.mark.parametrize("parts", ["2016,13,1", "2016,2,30", "2016,spring,"])
def test_an_impossible_date_in_three_columns_is_refused(tmp_path, parts):
    with pytest.raises(InputError, match="row 3, column 'recovery_date'"):
        read_parts(tmp_path, parts)
