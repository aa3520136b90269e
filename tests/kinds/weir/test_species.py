"""A simulated station that counts several species."""

import re

import pytest
import yaml

from reddbook.kinds import open_chapter, weir
from reddbook.project.checks import chapter_notes, chapter_problems
from support import reddbook

COUNTS = "date,species,count\n" + "".join(
    f"2020-10-{day:02},Chinook,{10 + day}\n2020-10-{day:02},Coho salmon,{day % 3}\n" for day in range(1, 13)
)
CHINOOK, COHO = 198, 12
FISH = "date,direction,species\n2020-10-01,U,king\n2020-10-02,U,coho\n2020-10-03,U,Chinook\n2020-10-03,U,\n"


def station(folder, keys=None, **files):
    for name, text in files.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    chapter = {"kind": "weir", "data": {name: f"{name}.csv" for name in files}} | (keys or {})
    content = {"format": 2, "title": "Test", "simulated": True, "river": "Test Creek", "chapters": [chapter]}
    (folder / "creek.yml").write_text(yaml.safe_dump(content), encoding="utf-8")
    return open_chapter(folder / "creek.yml")


def total(chapter, species=None):
    assert chapter_problems(chapter) == []
    view = chapter.of_species(species) if species else chapter
    return weir.estimate(weir.load_season(view, None, None, 2020)).total


def notes(chapter):
    return " ".join(map(str, chapter_notes(chapter)))


def test_each_species_is_counted_by_itself(tmp_path):
    chapter = station(tmp_path, counts=COUNTS)
    assert [total(chapter, name).passage.value for name in ("Chinook", "coho")] == [CHINOOK, COHO]


def test_a_chosen_species_leaves_the_other_out_and_says_so(tmp_path):
    chapter = station(tmp_path, {"species": "coho"}, counts=COUNTS)
    assert total(chapter).passage.value == COHO
    assert "Rows of Chinook left out" in notes(chapter)


def test_the_setting_adds_its_species_together(tmp_path):
    chapter = station(tmp_path, {"settings": {"species": ["Chinook", "Coho salmon"]}}, counts=COUNTS)
    assert total(chapter).passage.value == CHINOOK + COHO


def test_a_day_with_only_another_species_is_no_gap(tmp_path):
    found = total(station(tmp_path, counts=COUNTS.replace("2020-10-06,Chinook,16\n", "")), "Chinook")
    assert (found.counted, found.filled.value) == (CHINOOK - 16, 0)


def test_a_blank_count_is_a_gap_though_another_species_was_counted(tmp_path):
    found = total(station(tmp_path, counts=COUNTS.replace("Chinook,16", "Chinook,")), "Chinook")
    assert (found.counted, found.filled.value) == (CHINOOK - 16, pytest.approx(16, abs=2))


def test_a_fish_of_no_species_is_counted_for_none(tmp_path):
    chapter = station(tmp_path, fish=FISH)
    assert [total(chapter, name).counted for name in ("Chinook", "coho")] == [2, 1]
    assert "row 5, column 'species': Left out: it has fish but no species." in notes(chapter)


def test_a_season_without_a_species_has_no_estimate_of_it(tmp_path):
    chapter = station(tmp_path, counts=COUNTS + "2021-10-01,Chinook,5\n")
    years = {view.species: [job.year for job in weir.KIND.jobs(view)] for view in chapter.by_species()}
    assert years == {"Chinook": [None, 2020, 2021], "coho": [None, 2020]}
    assert "The season of 2021 is left out for Test Creek coho" in notes(chapter)


def test_trap_checks_must_say_which_species_they_are_of(tmp_path):
    trap = "date,counter,trap\n2020-10-02,8,10\n2020-10-03,17,20\n"
    (problem,) = chapter_problems(station(tmp_path, counts=COUNTS, trap_checks=trap))
    assert (problem.file, problem.row, problem.column) == ("trap_checks.csv", 2, "species")


@pytest.mark.parametrize(
    ("added", "count"), [(["Chinook"], CHINOOK), (["Chinook", "Coho salmon"], CHINOOK + COHO)]
)
def test_trap_checks_that_name_no_species_are_of_what_the_settings_count(tmp_path, added, count):
    trap = "date,counter,trap\n2020-10-02,8,10\n2020-10-03,16,20\n"
    chapter = station(tmp_path, {"settings": {"species": added}}, counts=COUNTS, trap_checks=trap)
    assert total(chapter).passage.value == pytest.approx(count / 0.8)


@pytest.mark.parametrize("heading", ["Spp", "Species code", "SPECIES NAME"])
def test_every_heading_of_the_species_column(tmp_path, heading):
    chapter = station(tmp_path, {"species": "coho"}, fish=FISH.replace("species", heading))
    assert total(chapter).passage.value == 1


def test_a_list_that_names_only_the_strays(tmp_path):
    fish = "date,direction,species\n" + "2020-10-01,U,\n" * 30 + "2020-10-02,U,coho\n"
    (problem,) = chapter_problems(station(tmp_path, fish=fish))
    assert (problem.row, problem.column) == (2, "species")
    assert total(station(tmp_path, {"species": "Chinook"}, fish=fish)).passage.value == 30
    (problem,) = chapter_problems(station(tmp_path, {"species": "coho"}, fish=fish))
    assert (problem.row, problem.column) == (2, "species")


def test_a_file_with_no_species_column_is_of_the_chapters_own(tmp_path):
    (tmp_path / "early.csv").write_text("date,direction\n" + "2020-09-30,U\n" * 20, encoding="utf-8")
    keys = {"species": "Chinook", "data": {"fish": ["early.csv", "fish.csv"]}}
    assert total(station(tmp_path, keys, fish=FISH)).passage.value == 20 + 2


def test_days_that_a_species_own_sheet_lacks_are_gaps(tmp_path):
    days = ["2020-09-30,0\n", *(f"2020-10-{day:02},10\n" for day in range(1, 21))]
    (tmp_path / "a.csv").write_text("".join(["date,count\n", *days]), encoding="utf-8")
    (tmp_path / "b.csv").write_text("".join(["date,count\n", *days[:8], *days[11:]]), encoding="utf-8")
    files = [
        {"file": "a.csv", "values": {"species": "Chinook"}},
        {"file": "b.csv", "values": {"species": "coho"}},
    ]
    together = total(station(tmp_path, {"data": {"counts": files}}), "coho")
    alone = total(station(tmp_path, {"data": {"counts": files[1:]}}))
    assert together.passage.value == alone.passage.value > 17 * 10


def test_the_quick_answer_knows_a_species_codes_and_keeps_jacks_apart(tmp_path):
    station(tmp_path, fish=FISH + "2020-10-03,U,CHIN\n2020-10-03,U,Chinook jack\n2020-10-04,U,\n")
    said = reddbook("estimate", "weir", tmp_path / "fish.csv", "--species", "Chinook")
    assert said.stdout.split("Caution:")[0].split()[-1] == "3"
    assert "Rows of Chinook jack left out" in said.stderr
    assert said.stderr.count("it has fish but no species") == 1


def test_the_quick_answer_keeps_species_apart(tmp_path):
    station(tmp_path, counts=COUNTS)
    answers = reddbook("estimate", "weir", tmp_path / "creek.yml").stdout.split("Caution:")[0].split("\n\n")
    assert re.findall(r"Passage to date +(\d+)", " ".join(answers)) == [str(CHINOOK), str(COHO)]
    assert "Choose with --species" in reddbook("estimate", "weir", tmp_path / "counts.csv", expect=2).stderr


def test_draws_that_would_not_fit_in_memory_are_refused(tmp_path):
    counts = "date,count\n" + "".join(
        f"{year}-{month}-01,5\n" for year in (2020, 2021) for month in range(1, 13)
    )
    settings = {"draws": 100_000, "unlisted": "no-fish", "season_start": "January 1"}
    (problem,) = chapter_problems(station(tmp_path, {"settings": settings}, counts=counts))
    assert problem.remedy == f"Ask for at most {50_000_000 // (336 + 335):,}."
