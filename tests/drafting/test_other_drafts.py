"""Drafts of the kinds ages, recruitment, forecast, cohort and otolith."""

from io import StringIO

import pandas as pd
import pytest

from drafting.drafts import answer, draft, needed
from reddbook.drafting.project import draft_project
from reddbook.drafting.stocks import Wishes
from reddbook.errors import InputError
from reddbook.kinds import open_chapter
from reddbook.project.checks import chapter_problems
from support import shared

RETURNS = "year,age,fish\n2001,2,10\n2001,3,50\n2002,2,20\n2002,3,70\n"
SHARES = "year,age,share\n2001,2,0.2\n2001,3,0.8\n2002,2,0.4\n2002,3,0.6\n"
RATES = "year,age,harvest rate\n2001,2,0.1\n2002,2,0.2\n"
SCALES = "Year,Scale Age\n" + "2001,2\n2001,3\n2001,3\n" * 3
BASIS = "ocean-abundance"
RELEASES = (
    "tag_code_or_release_id,species,run,brood_year,cwt_1st_mark,cwt_1st_mark_count,cwt_2nd_mark,"
    "cwt_2nd_mark_count,non_cwt_1st_mark_count,non_cwt_2nd_mark_count\n"
)
RECOVERIES = (
    "tag_code,run_year,fishery,number_cwt_estimated,species,recovery_date_year,recovery_date_month,"
    "recovery_date_day\n050001,2004,50,2,1,2004,10,3\n050001,2004,22,4,1,2004,8,17\n"
)


def read(drafted, name, *columns):
    rows = open_chapter(drafted.params).inputs.as_read(name)
    return sorted(rows[list(columns)].dropna().itertuples(index=False, name=None))


def recruitment(folder, files, **wishes):
    return draft(
        folder, "recruitment", {"age composition.csv": SHARES, "harvest.csv": RATES} | files, **wishes
    )


def asked(drafted):
    return " ".join(each.wording for each in needed(drafted))


RIVERS = "Year,Deer Creek,Mill Creek,TOTAL\n2001,500,30,530\n2002,700,90,790\n"


def test_the_wished_river_s_column_is_taken_and_not_the_total(tmp_path):
    drafted = recruitment(tmp_path, {"counts.csv": RIVERS}, river="Mill Creek")
    answer(drafted.params, BASIS)
    assert read(drafted, "escapement", "year", "escapement_fish") == [(2001, 30), (2002, 90)]


def test_columns_of_rivers_are_stacked_where_none_is_wished(tmp_path):
    drafted = recruitment(tmp_path, {"counts.csv": RIVERS})
    answer(drafted.params, BASIS)
    assert read(drafted, "escapement", "river", "escapement_fish") == [
        ("Deer Creek", 500), ("Deer Creek", 700), ("Mill Creek", 30), ("Mill Creek", 90),
    ]  # fmt: skip


@pytest.mark.parametrize(
    "headings",
    ["Deer Creek,Elk Creek,Total", "Hatchery,Natural,Escapement", "Upper reach count,Weir,Escapement"],
)
def test_other_columns_of_fish_beside_an_escapement_are_asked_about(tmp_path, headings):
    text = f"Year,{headings}\n2001,500,30,530\n2002,700,90,790\n"
    drafted = recruitment(tmp_path, {"escapement.csv": text}, river="Mill Creek")
    answer(drafted.params, headings.split(",")[1], BASIS)
    assert read(drafted, "escapement", "escapement_fish") == [(30,), (90,)]


@pytest.mark.parametrize(
    ("heading", "doubt"), [("Adult escapement", "jacks"), ("Elk Creek escapement", "of Mill")]
)
def test_a_lone_column_of_a_part_or_of_another_river_is_asked_about(tmp_path, heading, doubt):
    files = {"escapement.csv": f"Year,{heading}\n2001,500\n2002,700\n"}
    assert doubt in asked(recruitment(tmp_path, files, river="Mill Creek"))


def test_adults_and_jacks_are_added_or_kept_as_size_classes(tmp_path):
    files = {"escapement.csv": "Year,Adult Escapement,Jacks\n2001,500,30\n"}
    drafted = recruitment(tmp_path / "a", files)
    answer(drafted.params, BASIS)
    assert read(drafted, "escapement", "escapement_fish") == [(530,)]
    drafted = draft(tmp_path / "b", "ages", files | {"scales.csv": SCALES})
    answer(drafted.params, "none")
    assert read(drafted, "escapement", "size_class", "escapement_fish") == [("adult", 500), ("grilse", 30)]


@pytest.mark.parametrize(
    "text",
    [
        "Year,Age,Sport harvest rate,Troll rate,Total\n2001,2,0.1,0.2,0.3\n2001,3,0.15,0.4,0.55\n",
        "Year,Sport age 2,Sport age 3+,Troll age 2,Troll age 3+\n2001,0.1,0.15,0.2,0.4\n",
    ],
)
def test_each_fishery_s_rate_is_read(tmp_path, text):
    drafted = recruitment(tmp_path, {"harvest.csv": text})
    answer(drafted.params, BASIS)
    rows = read(drafted, "harvest_rates", "fishery", "age_group", "harvest_fraction")
    assert [(name[:5].lower(), age, rate) for name, age, rate in rows] == [
        ("sport", "2", 0.1), ("sport", "3", 0.15), ("troll", "2", 0.2), ("troll", "3", 0.4),
    ]  # fmt: skip


def test_rates_that_may_overlap_are_not_added_unasked(tmp_path):
    drafted = recruitment(tmp_path, {"harvest.csv": "Year,Age,Ocean rate,Troll rate\n2001,2,0.3,0.2\n"})
    answer(drafted.params, "[Ocean rate]", BASIS)
    assert read(drafted, "harvest_rates", "harvest_fraction") == [(0.3,)]


def test_one_sheet_gives_the_escapement_and_percentages_at_age(tmp_path):
    text = "Year,Escapement,% Age 2,% Age 3,Total\n2001,900,25,75,100\n2002,400,50,50,100\n"
    drafted = draft(tmp_path, "recruitment", {"run.csv": text, "harvest.csv": RATES})
    answer(drafted.params, BASIS)
    assert read(drafted, "escapement", "escapement_fish") == [(400,), (900,)]
    assert read(drafted, "age_composition", "year", "age_years", "share_fraction")[:2] == [
        (2001, 2, 0.25),
        (2001, 3, 0.75),
    ]


def test_percentages_at_age_are_never_taken_for_fish(tmp_path):
    with pytest.raises(InputError):
        draft(tmp_path, "forecast", {"returns.csv": "Year,Age 2,Age 3\n2001,25,75\n2002,40,60\n"})


@pytest.mark.parametrize(
    ("headings", "answers", "ages"),
    [
        ("Jacks,Age 3,Age 4", [], [2, 3, 4]),
        ("Jacks (age 2),Age 3,Age 4 and older", [], [2, 3, 4]),
        ("1.1,1.2,1.3", [3], [3, 4, 5]),
        ("Jacks,Age 4,Age 5", [3], [3, 4, 5]),
        ("Age 2,Age 3,Age 4+", [4], [2, 3, 4]),
        ("1-ocean,2-ocean,3-ocean", [3, 4, 5, 3], [3, 4, 5]),
    ],
)
def test_a_column_for_each_age_is_stacked(tmp_path, headings, answers, ages):
    text = f"Return Year,Spawners,{headings},Total\n2001,77,110,520,330,960\n2002,88,140,550,360,1050\n"
    drafted = draft(tmp_path, "forecast", {"run.csv": text})
    answer(drafted.params, *answers)
    assert read(drafted, "returns", "year", "age", "fish")[:3] == list(
        zip([2001] * 3, ages, [110, 520, 330], strict=True)
    )


@pytest.mark.parametrize(
    ("headings", "doubt"),
    [("Age 2,Age 3,Other", "without 'Other'"), ("Age 2 (1000s),Age 3 (1000s),Total", "thousands")],
)
def test_fish_with_no_age_and_fish_in_thousands_are_asked_about(tmp_path, headings, doubt):
    text = f"Run Year,{headings}\n2001,110,520,630\n2002,140,550,690\n"
    drafted = draft(tmp_path, "forecast", {"run.csv": text})
    assert doubt in asked(drafted)
    answer(drafted.params, "true")
    assert read(drafted, "returns", "age", "fish")[0] == (2, 110)


@pytest.mark.parametrize(("said", "year"), [("Year", 2003), ("", 2001)])
def test_the_year_of_a_table_named_for_broods_is_asked(tmp_path, said, year):
    drafted = draft(
        tmp_path, "forecast", {"brood table.csv": "Year,Age 2,Age 3\n2001,110,520\n2002,140,550\n"}
    )
    answer(drafted.params, said)
    assert read(drafted, "returns", "year", "age", "fish")[0] == (year, 2, 110)


def test_ages_that_each_end_a_year_sooner_show_broods(tmp_path):
    text = "Year,Age 2,Age 3,Age 4\n2001,110,520,300\n2002,140,550,\n2003,170,,\n"
    drafted = draft(tmp_path, "forecast", {"run.csv": text})
    assert read(drafted, "returns", "year", "age", "fish")[-3:] == [
        (2005, 2, 170),
        (2005, 3, 550),
        (2005, 4, 300),
    ]


def test_an_index_in_thousands_has_its_unit(tmp_path):
    files = {"returns.csv": RETURNS, "index.csv": "Year,Abundance (thousands)\n2001,0.2\n2002,0.3\n"}
    assert "abundance_unit: 1000" in draft(tmp_path, "forecast", files).params.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "text", ["Year,Age 2,Age 3,Total\n2001,12,45,57\n", "Year,Age,N\n2001,2,12\n2001,3,45\n"]
)
def test_tallies_of_scales_are_read_as_counts(tmp_path, text):
    drafted = draft(tmp_path, "ages", {"scales.csv": text})
    assert [each.choices for each in needed(drafted)] == [["none"]]
    answer(drafted.params, "none")
    assert read(drafted, "scale_reads", "read_age_years", "fish_count") == [(2, 12), (3, 45)]
    assert not list(chapter_problems(open_chapter(drafted.params)))


def test_a_sample_s_number_is_not_taken_for_a_tally(tmp_path):
    drafted = draft(tmp_path, "ages", {"scales.csv": "Year,Age,Number\n2001,3,101\n2001,3,140\n2001,4,7\n"})
    answer(drafted.params, "true", "none")
    assert read(drafted, "scales", "read_age") == [(3,), (3,), (4,)]


@pytest.mark.parametrize("heading", ["N", "Scales read"])
def test_a_tally_with_a_row_for_each_sex_is_refused_with_the_remedy(tmp_path, heading):
    with pytest.raises(InputError, match="a column of its own"):
        draft(tmp_path, "ages", {"scales.csv": f"Year,Sex,Age,{heading}\n2001,F,3,12\n2001,M,3,45\n"})


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("Year,Age,Male,Female\n2001,2,12,\n2001,3,45,50\n", []),
        ("Year,Age,Weir,Seine\n2001,2,10,2\n2001,3,45,50\n", ["[Weir, Seine]"]),
        ("Year,Age,Scales read\n2001,2,12\n2001,3,95\n", ["true"]),
        ("Year,Male Age 2,Male Age 3,Female Age 2,Female Age 3\n2001,12,45,,50\n", []),
    ],
)
def test_columns_of_scales_by_sex_or_gear_are_added(tmp_path, text, answers):
    drafted = draft(tmp_path, "ages", {"scales.csv": text})
    answer(drafted.params, *answers, "none")
    assert read(drafted, "scale_reads", "read_age_years", "fish_count") == [(2, 12), (3, 95)]


@pytest.mark.parametrize(
    ("origins", "fish"), [(["Hatchery", "Wild"], [150, 950, 88]), (["Wild"], [30, 500, 11])]
)
def test_hatchery_and_natural_columns_of_each_age_can_be_added(tmp_path, origins, fish):
    ages = ["Jacks", "Age 3", "Age 4"]
    headings = ",".join(f"{origin} {age}" for origin in ("Hatchery", "Wild") for age in ages)
    text = f"Return Year,{headings}\n2001,120,450,77,30,500,11\n2002,110,400,88,20,300,12\n"
    drafted = draft(tmp_path, "forecast", {"run.csv": text})
    answer(drafted.params, *([f"{origin} {age}" for origin in origins] for age in ages))
    assert read(drafted, "returns", "year", "age", "fish")[:3] == list(
        zip([2001] * 3, [2, 3, 4], fish, strict=True)
    )


def test_returns_with_a_row_for_each_origin_are_refused_with_a_remedy_that_works(tmp_path):
    text = "Return Year,Origin,Age,Fish\n2001,H,2,120\n2001,H,3,450\n2001,N,2,30\n2001,N,3,500\n"
    with pytest.raises(InputError, match="a column of its own"):
        draft(tmp_path / "a", "forecast", {"returns.csv": text})
    table = pd.read_csv(StringIO(text)).pivot_table("Fish", ["Return Year", "Age"], "Origin").reset_index()
    drafted = draft(tmp_path / "b", "forecast", {"returns.csv": table})
    answer(drafted.params, "[H, N]")
    assert read(drafted, "returns", "age", "fish") == [(2, 150), (3, 950)]


def test_columns_of_each_age_are_added_in_a_brood_table(tmp_path):
    text = "Year,Male Age 2,Male Age 3,Female Age 2,Female Age 3\n2001,120,450,30,500\n2002,110,400,20,300\n"
    drafted = draft(tmp_path, "forecast", {"brood table.csv": text})
    answer(drafted.params, "Year")
    assert read(drafted, "returns", "year", "age", "fish")[:3] == [
        (2003, 2, 150),
        (2004, 2, 130),
        (2004, 3, 950),
    ]


def test_european_ages_by_origin_are_read_from_a_set_of_totals(tmp_path):
    headings, row = (
        "Return Year,Wild age 1.1,Wild age 1.2,Hatchery age 1.1,Hatchery age 1.2",
        "2001,120,450,30,500",
    )
    assert "headed 'Total'" in asked(draft(tmp_path / "a", "forecast", {"run.csv": f"{headings}\n{row}\n"}))
    drafted = draft(
        tmp_path / "b", "forecast", {"run.csv": f"{headings},Total age 1.1,Total age 1.2\n{row},150,950\n"}
    )
    answer(drafted.params, "[Total age 1.1, Total age 1.2]", 3)
    assert read(drafted, "returns", "age", "fish") == [(3, 150), (4, 950)]


@pytest.mark.parametrize(
    ("text", "answers"),
    [("Year,FW Age,SW Age\n2001,1,2\n2001,1,3\n", []), ("Year,Ocean Age,FL\n2001,2,70\n2001,3,85\n", [4, 5])],
)
def test_years_at_sea_become_total_ages(tmp_path, text, answers):
    drafted = draft(tmp_path, "ages", {"fish.csv": text})
    answer(drafted.params, *answers, "none")
    assert read(drafted, "scales", "read_age") == [(4,), (5,)]


def test_a_second_age_is_asked_about_as_the_known_age(tmp_path):
    drafted = draft(
        tmp_path, "ages", {"fish.csv": "Year,Age,Readage\n2001,2,2\n2001,3,3\n2001,3,2\n2001,0,3\n"}
    )
    answer(drafted.params, "Age", "own")
    assert read(drafted, "scales", "known_age", "read_age")[-2:] == [(3, 2), (3, 3)]


def test_rmis_files_are_read_by_their_format(tmp_path):
    releases = RELEASES + "".join(
        f"05000{at},{species},{run},2001,5000,900,0,{at}0,0,0\n"
        for at, (species, run) in enumerate([(1, 3), (1, 1), (2, 3)] * 3, start=1)
    )
    files = {
        "a.csv": releases,
        "b.csv": RECOVERIES,
        "list.csv": "brood_year,run_year,Month,Age\n2001,2004,4,3\n",
    }
    drafted = draft(tmp_path, "cohort", files, species="Chinook")
    assert set(drafted.read) == {"releases", "recoveries"}
    assert "fall and spring Chinook" in asked(drafted)
    assert "fishery 22" in asked(drafted)
    answer(drafted.params, 9, 9, "fall", "net")
    assert set(read(drafted, "releases", "cwt_2nd_mark")) == {("0",)}
    assert read(drafted, "recoveries", "recovery_date")[0] == (pd.Timestamp("2004-08-17"),)


def spots(distance, *more):
    rows = [
        f"2001,A{fish},natural,{radius},0.7051" + ",0.7045" * len(more)
        for fish in (1, 2)
        for radius in (20, 60)
    ]
    return "\n".join([",".join(["Year,Fish ID,Origin", distance, "87Sr/86Sr", *more]), *rows]) + "\n"


def test_a_corrected_twin_is_asked_about_and_an_isoscape_found(tmp_path):
    files = {
        "laser.csv": spots("Distance (um)", "87Sr/86Sr corrected"),
        "ranges.csv": "Region,Min 87Sr/86Sr,Max 87Sr/86Sr\nCreek,0.704,0.706\nSea,0.709,0.71\n",
    }
    drafted = draft(tmp_path, "otolith", files)
    answer(
        drafted.params, "87Sr/86Sr corrected", "[{region: Creek, role: natal}, {region: Sea, role: ocean}]"
    )
    assert set(read(drafted, "spots", "sr8786")) == {(0.7045,)}
    assert read(drafted, "isoscape", "sr8786_lower", "sr8786_upper")[0] == (0.704, 0.706)


def test_a_distance_from_the_edge_is_no_radius(tmp_path):
    with pytest.raises(InputError, match="from its core"):
        draft(tmp_path, "otolith", {"laser.csv": spots("Distance from edge (um)")})


HABITATS = "[{region: Creek, role: natal}, {region: Sea, role: ocean}]"
RANGES = {"ranges.csv": "Region,Min 87Sr/86Sr,Max 87Sr/86Sr\nCreek,0.704,0.706\nSea,0.709,0.71\n"}


@pytest.mark.parametrize("heading", ["Distance from edge (um)", "Distance (um)"])
def test_a_column_of_radii_is_read_in_place_of_distances_from_the_edge(tmp_path, heading):
    table = pd.read_csv(StringIO(spots(heading))).assign(radius=lambda rows: 100 - rows[heading])
    drafted = draft(tmp_path, "otolith", {"laser.csv": table} | RANGES)
    answer(drafted.params, *(["radius"] if heading in asked(drafted) else []), HABITATS)
    assert set(read(drafted, "spots", "radius")) == {(80,), (40,)}


@pytest.mark.parametrize(
    ("title", "ratios", "is_asked"),
    [
        ("", (0.7092, 0.7051), True),
        ("Measured from the edge\n", (0.7051, 0.7051), True),
        ("", (0.7051, 0.7092), False),
    ],
)
def test_distances_that_seem_to_be_from_the_edge_are_asked_about(tmp_path, title, ratios, is_asked):
    table = pd.read_csv(StringIO(spots("Distance (um)"))).assign(**{"87Sr/86Sr": ratios * 2})
    drafted = draft(tmp_path, "otolith", {"laser.csv": title + table.to_csv(index=False)})
    assert ("measured from the core?" in asked(drafted)) == is_asked


def test_the_real_winter_run_files_need_one_round(tmp_path):
    drafted = draft_project(tmp_path / "p", "cohort", [shared("data", "winter-run")], Wishes())
    assert drafted.unread == ["data/years with values.csv"]
    of_files = ["true", "numtags", "Value_Expanded", "area.1", "in", "in", "true", "false", "Age"]
    answer(drafted.params, *of_files, 3, 2, "run-ratio", "year-of-life")
    assert not list(chapter_problems(open_chapter(drafted.params)))
    assert (2018, 2458) in read(drafted, "river_escapement", "year", "fish")
    assert (2018, 180) in read(drafted, "hatchery_escapement", "year", "fish")


def test_the_real_known_ages_are_read(tmp_path):
    drafted = draft_project(
        tmp_path / "p", "ages", [shared("data", "field", "sacramento-winter-ages")], Wishes()
    )
    answer(drafted.params, "Age", "pool-years")
    assert read(drafted, "scales", "known_age", "read_age").count((3, 3)) == 1417


def test_the_real_otolith_tables_are_found(tmp_path):
    drafted = draft_project(tmp_path / "p", "otolith", [shared("data", "otoliths")], Wishes())
    assert drafted.read == {
        "spots": ["data/AllMicrochemistryData.csv"],
        "breakpoints": ["data/SrV adjustments.csv"],
        "increments": ["data/AllMicrostructure_data.csv"],
    }
    assert "'isoscape:'" in asked(drafted) and "measured from" not in asked(drafted)
