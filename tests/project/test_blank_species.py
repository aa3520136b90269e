"""Simulated sheets that name the species of some rows only, or name one species in several ways."""

import pytest
import yaml

from reddbook.inputs.species import label_key, species_key
from reddbook.kinds import carcass, open_chapter, open_report
from reddbook.project.checks import chapter_notes, chapter_problems

HEAD = "date,action,tag,species\n"
UNCLEAR = "column 'species': Does not say which species it is for"


def fish(species, tagged, recovered, first_tag=1, on_recovery=None):
    on_recovery = species if on_recovery is None else on_recovery
    tags = range(first_tag, first_tag + tagged)
    rows = [f"2020-10-05,tag,{tag},{species}\n" for tag in tags]
    return "".join(rows + [f"2020-10-12,recapture,{tag},{on_recovery}\n" for tag in tags[:recovered]])


@pytest.fixture
def write(tmp_path):
    def write(sheet, source=None, chapters=None, files=None, **report):
        for name, text in ({"survey.csv": HEAD + sheet} | (files or {})).items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        chapter = {"kind": "carcass", "data": {"encounters": {"file": "survey.csv", **(source or {})}}}
        content = {"format": 2, "title": "Test", "chapters": [chapter | each for each in chapters or [{}]]}
        (tmp_path / "report.yml").write_text(yaml.safe_dump(content | report), encoding="utf-8")
        return tmp_path / "report.yml"

    return write


def problems(params):
    chapters = open_report(params).chapters.values()
    return "\n".join(dict.fromkeys(str(each) for chapter in chapters for each in chapter_problems(chapter)))


def counted(params):
    """The carcasses captured and the tags recovered, by species."""
    assert problems(params) == ""
    seasons = {
        view.species: carcass.load_season(view, None, None, 2020)
        for view in open_chapter(params).by_species()
    }
    return {species: (season.captured, season.recovered) for species, season in seasons.items()}


ONLY_STRAYS_NAMED = fish("", 40, 10) + fish("coho", 2, 1, first_tag=100)


@pytest.mark.parametrize("report", [{}, {"species": ["Chinook", "coho"]}, {"species": "coho"}])
def test_a_run_does_not_take_the_name_of_its_strays(write, report):
    assert f"survey.csv, row 2, {UNCLEAR}" in problems(write(ONLY_STRAYS_NAMED, **report))


def test_the_chapters_own_species_may_be_left_blank(write):
    assert counted(write(ONLY_STRAYS_NAMED, species="Chinook")) == {"Chinook": (40, 10)}


def test_the_remedies_for_a_blank_work(write):
    coded = write(ONLY_STRAYS_NAMED, {"codes": {"species": {"": "Chinook"}}})
    assert counted(coded) == {"Chinook": (40, 10), "coho": (2, 1)}
    assert counted(write(ONLY_STRAYS_NAMED, {"skip": {"species": ""}})) == {"coho": (2, 1)}


def test_format_1_counts_them_together_under_no_name_and_says_so(write):
    params = write(ONLY_STRAYS_NAMED, format=1)
    assert counted(params) == {None: (42, 11)}
    assert "are counted together" in str(chapter_notes(open_chapter(params)))


def test_a_few_blanks_are_of_the_one_species_that_the_file_names(write):
    assert counted(write(fish("CHN", 40, 10) + fish("", 1, 0, first_tag=100))) == {"Chinook": (41, 10)}


def test_a_few_blanks_in_another_species_file_are_not_ours(write):
    files = {"other.csv": HEAD + fish("coho", 40, 10, first_tag=100) + fish("", 1, 0, first_tag=200)}
    chapters = [{"data": {"encounters": ["survey.csv", "other.csv"]}}]
    params = write(fish("Chinook", 9, 3), chapters=chapters, files=files, species="Chinook")
    assert counted(params) == {"Chinook": (9, 3)}


@pytest.mark.parametrize("report", [{}, {"species": "coho"}])
def test_a_recovery_is_of_the_species_that_was_tagged(write, report):
    sheet = fish("Chinook", 30, 12, on_recovery="") + fish("coho", 20, 5, first_tag=100, on_recovery="")
    assert counted(write(sheet, **report))["coho"] == (20, 5)


@pytest.mark.parametrize("report", [{}, {"species": "coho"}])
def test_a_tag_number_that_two_species_share_does_not_tell(write, report):
    sheet = fish("Chinook", 30, 12, on_recovery="") + fish("coho", 20, 5, on_recovery="")
    assert f"row 32, {UNCLEAR}" in problems(write(sheet, **report))


def test_unidentified_fish_among_several_species_are_not_the_chapters_own(write):
    sheet = fish("Chinook", 30, 12) + fish("coho", 20, 5, first_tag=100) + "2020-10-12,chop,,UNK\n"
    assert "skip: {YOUR HEADING: 'UNK'}" in problems(write(sheet, species="coho"))


def test_a_file_is_not_counted_in_the_chapters_of_two_species(write):
    data = {"encounters": "survey.csv", "bulk_chops": "chops.csv"}
    chapters = [{"id": name.lower(), "species": name, "data": data} for name in ("Chinook", "coho")]
    sheet = fish("Chinook", 30, 12) + fish("coho", 20, 5)
    files = {"chops.csv": "date,count,kings,silvers\n2020-10-05,4,0,0\n2020-10-12,9,7,2\n"}
    (problem,) = problems(write(sheet, chapters=chapters, files=files)).splitlines()
    assert f"chops.csv, row 2, {UNCLEAR}, and would be counted for both Chinook and coho" in problem

    for chapter, column in zip(chapters, ("kings", "silvers"), strict=True):
        chapter["data"] = data | {"bulk_chops": {"file": "chops.csv", "columns": {"count": column}}}
    assert counted(write(sheet, chapters=chapters, files=files)) == {"Chinook": (37, 12)}


@pytest.mark.parametrize(("name", "stops"), [("2020_Chinook.csv", True), ("Chinook Creek 2020.csv", False)])
def test_a_file_that_is_named_for_another_species(write, name, stops):
    chapters = [{"data": {"encounters": ["survey.csv", name]}}]
    params = write(fish("coho", 9, 3), chapters=chapters, files={name: HEAD + fish("", 9, 3, first_tag=100)})
    assert ("It would be taken as coho, but its name says Chinook" in problems(params)) == stops


@pytest.mark.parametrize("format", [1, 2])
@pytest.mark.parametrize(
    "label", ["Fall Chinook", "fall-run king", "Chinook (ad-clip)", "CHK", "wild Chinook"]
)
def test_a_label_that_adds_to_the_name_is_the_same_species(write, label, format):
    sheet = fish(label, 20, 5) + fish("Chinook", 30, 12, first_tag=100)
    assert counted(write(sheet, run="fall", format=format)) == {"Chinook": (50, 17)}


def test_a_label_of_another_run_is_neither_pooled_nor_made_a_species(write):
    sheet = fish("Chinook", 30, 12) + fish("Spring Chinook", 20, 5, first_tag=100)
    assert "row 44, column 'species': It is unclear whether 'Spring Chinook'" in problems(
        write(sheet, run="fall")
    )


def test_a_ditto_mark_is_the_species_above_it(write):
    sheet = (
        fish("Kings", 1, 0)
        + fish("ditto", 9, 3, first_tag=2)
        + fish("Silvers", 1, 0)
        + fish("\u3003", 4, 2, first_tag=2)
    )
    assert counted(write(sheet)) == {"Chinook": (10, 3), "coho": (5, 2)}


def test_a_ditto_mark_reaches_over_an_empty_row_but_not_over_a_skipped_one(write):
    chinook, more = fish("Chinook", 9, 3), fish("ditto", 2, 0, first_tag=200)
    coho = fish("coho", 9, 3, first_tag=100)
    assert counted(write(f"{chinook}{coho},,,\n{more}")) == {"Chinook": (9, 3), "coho": (11, 3)}
    assert UNCLEAR in problems(write(chinook + coho + more, {"skip": {"species": "coho"}}))


@pytest.mark.parametrize("empty", ["none,,", "none,,No fish", ",,"])
def test_an_empty_survey_holds_for_every_species(write, empty):
    sheet = fish("Chinook", 30, 12) + fish("coho", 20, 5) + f"2020-10-19,{empty}\n"
    assert counted(write(sheet)) == {"Chinook": (30, 12), "coho": (20, 5)}
    for view in open_chapter(write(sheet)).by_species():
        assert len(carcass.load_season(view, None, None, 2020).weeks) == 3


def test_an_empty_survey_makes_no_season_of_a_species_that_was_not_seen_in_it(write):
    later = fish("Chinook", 30, 12) + fish("coho", 20, 5)
    sheet = fish("Chinook", 30, 12) + "2020-10-19,none,,\n" + later.replace("2020", "2021")
    chapters = [{"data": {"encounters": "survey.csv", "bulk_chops": "chops.csv"}}]
    params = write(sheet, chapters=chapters, files={"chops.csv": "date,count\n2020-10-12,0\n2021-10-12,0\n"})
    assert problems(params) == ""
    assert list(carcass.KIND.seasons(open_chapter(params, species="coho"), None, None).values()) == [[2021]]


def test_no_fish_is_no_second_species_in_format_1(write):
    params = write(fish("Chinook", 9, 3) + "2020-10-19,none,,No fish\n", format=1)
    assert counted(params) == {"Chinook": (9, 3)}


def test_format_1_keeps_files_together_that_may_name_one_species_two_ways(write):
    chapters = [{"data": {"encounters": ["survey.csv", "later.csv"]}}]
    files = {"later.csv": HEAD + fish("FRCS", 9, 3, first_tag=100)}
    params = write(fish("Chinook", 9, 3), chapters=chapters, files=files, format=1)
    assert counted(params) == {None: (18, 6)}
    assert "rows of Chinook and FRCS are counted together" in str(chapter_notes(open_chapter(params)))


def test_files_that_are_named_for_two_species_are_not_pooled(write):
    files = {f"{name}-2020.csv": HEAD + fish("", 9, 3) for name in ("chinook", "coho")}
    found = problems(write("", chapters=[{"data": {"encounters": list(files)}}], files=files))
    assert "coho-2020.csv: Does not say which species it is for" in found
    as_runs = [{"file": name, "values": {"run": name[:-9]}} for name in files]
    assert problems(write("", chapters=[{"data": {"encounters": as_runs}}], format=1)) == ""


def test_one_escapement_does_not_serve_two_species(write):
    ages = {"kind": "ages", "data": {"scales": "scales.csv"}, "settings": {"escapement_from": "carcass"}}
    chapters = [{}, *(ages | {"id": name.lower(), "species": name} for name in ("Chinook", "coho"))]
    files = {"scales.csv": "year,species,read_age\n" + "2020,Chinook,3\n2020,coho,3\n" * 5}
    assert "would serve both Chinook and coho" in problems(
        write(fish("", 9, 3), chapters=chapters, files=files)
    )


def test_a_book_prints_names_and_not_codes(write):
    sheet = fish("O. kisutch", 9, 3) + fish("king", 9, 3) + fish("Chum", 9, 3)
    assert list(counted(write(sheet))) == ["coho", "Chinook", "Chum"]


def test_a_listed_species_with_no_rows_is_noted(write):
    params = write(fish("coho", 9, 3), species=["coho", "chum"])
    assert "has no row of chum" in str(chapter_notes(open_chapter(params)))


@pytest.mark.parametrize("mark", ['"', "\u3003", "ditto", "?", "UNK"])
def test_a_mark_is_no_species(mark):
    assert species_key(mark) == ""


def test_a_label_keeps_the_sort_of_fish():
    assert label_key("CHIN") == label_key("Chinook salmon") != label_key("Chinook jack")
    assert label_key("king jacks") == label_key("Jack Chinook")


def test_a_rivers_own_row_takes_the_place_of_one_that_holds_for_all(write):
    files = {
        "all.csv": "year,jack_max_fork_length_cm\n2020,60\n2021,61\n",
        "mill.csv": "river,year,jack_max_fork_length_cm\nMill,2020,55\n",
    }
    chapters = [{"data": {"encounters": "survey.csv", "jack_cutoffs": ["all.csv", "mill.csv"]}}]
    chapter = open_chapter(write(fish("coho", 9, 3), chapters=chapters, files=files))
    cutoffs = {
        river: set(chapter.table("jack_cutoffs", river=river)["jack_max_fork_length_cm"])
        for river in ("Mill", "Deer")
    }
    assert cutoffs == {"Mill": {55, 61}, "Deer": {60, 61}}


def test_linked_chapters_may_each_write_their_one_species_their_own_way(write):
    ages = {"kind": "ages", "data": {"scales": "scales.csv"}, "settings": {"escapement_from": "carcass"}}
    files = {"scales.csv": "year,species,read_age\n" + "2020,Chinook,3\n" * 5}
    params = write(fish("FRCS", 30, 12), chapters=[{}, ages], files=files, format=1)
    assert "is of FRCS" not in problems(params)
    assert len(open_chapter(params, "ages").upstream("carcass").table("encounters")) == 42
    params = write(fish("coho", 30, 12), chapters=[{}, ages], files=files, format=1)
    assert "This chapter is of Chinook, but 'carcass' is of coho" in problems(params)
