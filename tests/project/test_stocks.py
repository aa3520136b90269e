"""Whose a row is: rivers, runs and species."""

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from reddbook.errors import InputError
from reddbook.inputs.species import species_key
from reddbook.kinds import Stock, carcass, open_chapter
from reddbook.project.checks import chapter_notes, chapter_problems
from reddbook.project.stock import list_seasons

HEAD = "year,survey_week,captured_count,tagged_count"
RECOVERY_HEAD = "year,tag_week,recovery_week,recovered_count"
# Chapman's estimate from these is (30 + 1)(C + 1) / (R + 1) - 1, where C counts the recoveries too.
BIG, SMALL = ["2020,1,40,30", "2020,2,120,0"], ["2020,1,35,30", "2020,2,20,0"]


def sheet(head, column, **rows):
    lines = [f"{row},{name.replace('_', ' ').strip()}" for name, own in rows.items() for row in own]
    return "\n".join([f"{head},{column}", *lines]) + "\n"


@pytest.fixture
def project(tmp_path):
    def write(report=None, chapter=None, **files):
        data = {}
        for name, content in files.items():
            content, options = content if isinstance(content, tuple) else (content, {})
            (tmp_path / f"{name}.csv").write_text(content, encoding="utf-8")
            data[name] = {"file": f"{name}.csv", **options}
        chapters = [{"kind": "carcass", "data": data, **(chapter or {})}]
        params = {"format": 2, "title": "Test", "chapters": chapters, **(report or {})}
        (tmp_path / "report.yml").write_text(yaml.safe_dump(params), encoding="utf-8")
        return tmp_path / "report.yml"

    return write


def two(column, first, second, **more):
    return {
        "weekly_counts": sheet(HEAD, column, **{first: BIG, second: SMALL}),
        "recoveries": sheet(RECOVERY_HEAD, column, **{first: ["2020,1,2,12"], second: ["2020,1,2,9"]}),
    } | more


def problems(params):
    return "\n".join(map(str, chapter_problems(open_chapter(params))))


def notes(params):
    return "\n".join(map(str, chapter_notes(open_chapter(params))))


def counted(params, river=None, species=None):
    season = carcass.load_season(open_chapter(params, species=species), river, None, 2020)
    return season.captured, season.recovered, season.add_on


def test_each_species_has_its_own_rows(project):
    params = project(**two("Species", "Chinook", "coho"))
    assert problems(params) == ""
    assert counted(params, species="Chinook") == (160, 12, 0)
    assert counted(params, species="Silver salmon") == (55, 9, 0)
    assert open_chapter(params).table("recoveries", species="coho")["recovered_count"].tolist() == [9]


def test_several_species_are_never_read_as_one(project):
    params = project(**two("Species", "Chinook", "coho"))
    with pytest.raises(InputError, match="covers Chinook, coho"):
        counted(params)
    with pytest.raises(InputError, match="does not cover 'chum'"):
        counted(params, species="chum")


@pytest.mark.parametrize("where", ["report", "chapter"])
def test_the_setting_chooses_and_says_what_it_left_out(project, where):
    params = project(**{where: {"species": "Chinook"}}, **two("Spp.", "CHN", "Coho"))
    assert (problems(params), counted(params)) == ("", (160, 12, 0))
    assert open_chapter(params).species == "Chinook"
    assert "weekly_counts.csv: Rows of Coho left out, as the chapter is of Chinook: 2." in notes(params)


def test_format_1_stops_at_a_second_species_until_one_is_chosen(project):
    files = two("Species", "Chinook", "Chum")
    assert "several species: Chinook, Chum" in problems(project({"format": 1}, **files))
    assert counted(project({"format": 1, "species": "chum"}, **files)) == (55, 9, 0)
    only = {name: (content, {"only": {"Species": "Chinook"}}) for name, content in files.items()}
    assert counted(project({"format": 1}, **only)) == (160, 12, 0)


def test_a_species_that_the_data_lack_is_a_problem(project):
    files = two("Species", "Chinook", "coho")
    assert "No row is of the species 'chum'" in problems(project({"species": "chum"}, **files))
    assert "'chum'" in problems(project(chapter={"species": ["coho", "chum"]}, **files))
    assert counted(project({"species": ["coho", "chum"]}, **files)) == (55, 9, 0)


def test_spellings_of_one_species_are_one(project):
    weeks = sheet(
        HEAD, "species", Chinook=BIG[:1], chinok_salmon=BIG[1:], UNK=["2020,3,5,0"], _=["2020,4,1,0"]
    )
    params = project(
        {"species": "Chinook"}, weekly_counts=weeks, recoveries=f"{RECOVERY_HEAD}\n2020,1,2,12\n"
    )
    assert (problems(params), counted(params)) == ("", (166, 12, 0))
    assert "Rows of 'chinok salmon', taken as Chinook: 1." in notes(params)
    assert "Rows with no species, taken as Chinook: 1." in notes(params)


@pytest.mark.parametrize("name", ["Fall_Chinook", "FRCS"])
def test_a_name_that_may_be_the_same_species_is_not_dropped(project, name):
    recoveries = sheet(RECOVERY_HEAD, "species", **{name: ["2020,1,2,12"], "coho": ["2020,1,2,9"]})
    files = two("species", "Chinook", "coho", recoveries=recoveries)
    assert "recoveries.csv, row 2, column 'species': It is unclear whether" in problems(project(**files))
    files["recoveries"] = (recoveries, {"codes": {"species": {name.replace("_", " "): "Chinook"}}})
    assert counted(project(**files), species="Chinook") == (160, 12, 0)


def test_a_second_species_in_a_side_table_is_not_pooled(project):
    files = two("species", "Chinook", "coho", weekly_counts="\n".join([HEAD, *BIG]))
    assert "several species: Chinook, coho" in problems(project(**files))


def test_a_species_column_that_the_author_reads_as_the_run_stays_so(project):
    files = two("Species", "Chinook", "coho")
    params = project(
        {"format": 1}, **{name: (text, {"columns": {"run": "Species"}}) for name, text in files.items()}
    )
    assert problems(params) == ""
    assert carcass.load_season(open_chapter(params), None, "coho", 2020).captured == 55


ADD_ON = "year,add_on_fish\n2020,7\n"


@pytest.mark.parametrize("axis", ["river", "run", "species"])
def test_an_unnamed_row_among_several_stocks_is_a_problem(project, axis):
    found = problems(project(**two(axis, "Chinook", "coho", add_ons=ADD_ON)))
    assert f"add_ons.csv, row 2, column '{axis}': Does not say which {axis} it is for" in found


def test_an_unnamed_row_is_of_the_chapters_own_river_and_counted_once(project):
    params = project({"river": "mill"}, **two("river", "Mill", "Deer", add_ons=ADD_ON))
    assert (counted(params, "Mill"), counted(params, "Deer")) == ((160, 12, 7), (55, 9, 0))
    assert "add_ons.csv: Rows that name no river, taken as mill: 1." in notes(params)


def test_an_unnamed_row_is_of_the_one_river_surveyed_that_year(project):
    weeks = sheet(HEAD, "river", Mill=BIG, Deer=[row.replace("2020", "2021") for row in SMALL])
    params = project({"river": "Deer"}, weekly_counts=weeks, recoveries=f"{RECOVERY_HEAD}\n2020,1,2,12\n")
    assert counted(params, "Mill") == (160, 12, 0)


def test_a_shared_table_holds_for_every_stock(project):
    params = project(**two("species", "Chinook", "coho", conditions="year,flow\n2020,300\n"))
    assert [view.table("conditions")["flow"].tolist() for view in open_chapter(params).by_species()] == [
        [300],
        [300],
    ]


def test_an_input_of_one_species_is_absent_for_the_other(project):
    params = project(**two("species", "Chinook", "coho", add_ons=(ADD_ON, {"values": {"species": "coho"}})))
    assert [view.has("add_ons") for view in open_chapter(params).by_species()] == [False, True]
    assert counted(params, species="coho") == (55, 9, 7)


def test_a_named_row_and_an_unnamed_one_cannot_repeat_a_key(project):
    add_ons = sheet("year,add_on_fish", "species", Chinook=["2020,7"], _=["2020,7"])
    params = project({"species": "Chinook"}, **two("species", "Chinook", "coho", add_ons=add_ons))
    assert "add_ons.csv, row 3: Repeats" in problems(params)


def test_species_that_are_spelled_alike_stay_apart():
    names = [
        "Chinook",
        "chum",
        "coho",
        "char",
        "pink",
        "pike",
        "sockeye",
        "sucker",
        "steelhead",
        "CS",
        "CH",
        "1",
        "2",
    ]
    assert len({species_key(name) for name in names}) == len(names)
    assert species_key("O. tshawytscha") == species_key("KING SALMON (jack)") == "chinook"


@given(st.lists(st.tuples(st.sampled_from(["Mill Creek", "mill creek", "Deer"]), st.integers(2000, 2005))))
def test_every_season_is_listed_once(found):
    seasons = list_seasons((Stock(river), year) for river, year in found)
    listed = [(stock.river.lower(), year) for stock, years in seasons.items() for year in years]
    assert sorted(listed) == sorted({(river.lower(), year) for river, year in found})


def test_a_problem_of_one_species_says_how_to_leave_it_out(project):
    more_tags_than_fish = sheet(HEAD, "species", Chinook=BIG, chum=["2020,1,3,30", "2020,2,20,0"])
    found = problems(project(**two("species", "Chinook", "chum", weekly_counts=more_tags_than_fish)))
    assert "For chum: " in found
    assert "if chum is not to be estimated, set 'species: [Chinook]'" in found
