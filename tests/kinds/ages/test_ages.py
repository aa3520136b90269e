"""The ages kind on small simulated projects whose answers can be worked by hand."""

import json
from dataclasses import astuple

import numpy as np
import pytest
import yaml

from reddbook.kinds import ages, open_report
from reddbook.kinds.ages.exhibits import length_tables, tables
from reddbook.kinds.ages.exhibits.collection_sentences import cautions
from reddbook.kinds.starter import new_project
from reddbook.project.checks import chapter_notes, chapter_problems
from support import RECOVERIES, WEEKLY_COUNTS, html_text, reddbook, rows

# The reader is right 8 times in 10, so readings of 35 and 65 come from true shares of 1/4 and 3/4.
FILES = {
    "scale_reads": "year,read_age_years,fish_count\n2020,2,35\n2020,3,65\n",
    "validation_matrices": "year,known_age_years,read_age_years,fish_count\n"
    "2020,2,2,80\n2020,2,3,20\n2020,3,2,20\n2020,3,3,80\n",
    "escapement": "year,escapement_fish\n2020,1000\n",
}
TAGS = "year,age_years,fish_count\n2020,2,30\n2020,3,20\n"
FACTOR = "year,expansion_factor\n2020,4\n"
STRATA = "year,stratum,expansion_factor\n2020,upper,2\n2020,lower,10\n"
TWO_RIVERS = "river,year,read_age_years,fish_count\nA,2020,2,35\nA,2020,3,65\nB,2020,2,50\nB,2020,3,50\n"
TWO_ESCAPEMENTS = "river,year,escapement_fish\nA,2020,1000\nB,2020,200\n"


def project(folder, settings=None, before=(), **files):
    files = {name: text for name, text in (FILES | files).items() if text}
    for name, text in files.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    chapter = {"kind": "ages", "data": {name: f"{name}.csv" for name in files}, "settings": settings or {}}
    content = {"format": 1, "title": "Test", "simulated": True, "river": "A", "run": "fall"}
    path = folder / "test.yml"
    path.write_text(yaml.safe_dump(content | {"chapters": [*before, chapter]}), encoding="utf-8")
    return open_report(path).chapters["ages"]


def result(chapter, river="A", year=2020):
    assert chapter_problems(chapter) == []
    return ages.estimate(ages.load_collection(chapter, river, "fall", year))


def points(by_age):
    return [sampled.value for sampled in by_age.values()]


def one_a_row(*groups):
    return "year,known_age,read_age,supplemental\n" + "".join(
        f"2020,{cells}\n" * count for cells, count in groups
    )


SCALES = one_a_row(
    *[("0,2,N", 35), (",3,N", 65), ("0,0,N", 7), (",2,Y", 9), ("3,0,N", 4)],
    *[("2,2,N", 80), ("2,3,N", 20), ("3,2,Y", 20), ("3,3,Y", 80)],
)
PER_FISH = {"scales": SCALES, "scale_reads": None, "validation_matrices": None}


def test_tags_are_expanded_removed_and_added_back(tmp_path):
    found = result(project(tmp_path, cwt_recoveries=TAGS, expansion_factors=FACTOR))
    assert points(found.fish) == pytest.approx([120 + 800 / 4, 80 + 800 * 3 / 4])
    assert found.fish[2].draws + found.fish[3].draws == pytest.approx(np.full(1000, 1000))


def test_the_spread_of_the_draws_matches_the_delta_method(tmp_path):
    # p = (r - b) / (a - b), where r, a and b are binomial shares of 100 scales each.
    variance = (0.35 * 0.65 + 0.25**2 * 0.16 + 0.75**2 * 0.16) / 100 / 0.6**2
    assert result(project(tmp_path, {"draws": 8000})).shares[2].estimate().variance == pytest.approx(
        variance, rel=0.1
    )


def test_missed_tags_have_the_variance_of_binomial_sampling(tmp_path):
    only_threes = "year,read_age_years,fish_count\n2020,3,50\n"
    settings = {"validation": "none", "draws": 8000}
    chapter = project(
        tmp_path, settings, scale_reads=only_threes, cwt_recoveries=TAGS, expansion_factors=FACTOR
    )
    draws = result(chapter).fish[2].draws
    assert (draws.mean(), draws.var()) == (pytest.approx(120, rel=0.01), pytest.approx(30 * 4 * 3, rel=0.06))


def test_each_stratum_has_its_own_factor(tmp_path):
    tags = "year,stratum,age_years,fish_count\n2020,Upper,2,1\n2020,lower,2,1\n2020,lower,2,1\n"
    found = result(project(tmp_path, cwt_recoveries=tags, expansion_factors=STRATA))
    assert found.fish[2].value == pytest.approx(22 + 978 / 4)


def test_one_row_a_fish_gives_the_same_draws_as_counts(tmp_path):
    counted = result(project(tmp_path)).fish[2]
    single = result(project(tmp_path, **PER_FISH))
    assert single.fish[2].value == counted.value == pytest.approx(250)
    assert (single.fish[2].draws == counted.draws).all()
    assert "100 fish of known age served only for validation" in " ".join(cautions(single))


def test_known_age_fish_of_the_random_sample_can_count(tmp_path):
    found = result(project(tmp_path, {"known_age_fish": "random-sample"}, **PER_FISH))
    assert points(found.shares) == pytest.approx([125 / 200, 75 / 200])


@pytest.mark.parametrize(
    ("rule", "scales"),
    [("own", 2), ("pool-years", 22), ("pool-rivers", 202), ("pool-all", 2222), ("none", 0)],
)
def test_pooled_matrices(tmp_path, rule, scales):
    counts = {"A,2020": 1, "A,2019": 10, "B,2020": 100, "B,2019": 1000}
    matrices = "river,year,known_age_years,read_age_years,fish_count\n" + "".join(
        f"{season},{age},{age},{count}\n" for season, count in counts.items() for age in (2, 3)
    )
    found = result(project(tmp_path, {"validation": rule}, validation_matrices=matrices))
    assert found.collection.validation.to_numpy().sum() == scales


def test_a_borrowed_matrix_shares_its_errors_with_the_lender(tmp_path):
    header, *lines = FILES["validation_matrices"].splitlines()
    matrix = f"river,{header}\n" + "".join(f"A,{line}\n" for line in lines)
    files = {"scale_reads": TWO_RIVERS, "escapement": TWO_ESCAPEMENTS, "validation_matrices": matrix}
    chapter = project(tmp_path, populations="river,validation_source\nA,\nB,a\n", **files)
    lender, borrower = result(chapter), result(chapter, "B")
    assert points(borrower.fish) == pytest.approx([100, 100])
    assert 0.15 < np.corrcoef(lender.fish[2].draws, borrower.fish[2].draws)[0, 1] < 0.5


def test_borrowed_scales_fill_only_the_years_with_none(tmp_path):
    reads = TWO_RIVERS + "A,2021,2,20\nA,2021,3,80\nA,2022,3,9\n"
    files = {"scale_reads": reads, "escapement": TWO_ESCAPEMENTS + "B,2021,300\nB,2023,5\n"}
    chapter = project(tmp_path, {"validation": "none"}, populations="river,scale_source\nA,\nB,A\n", **files)
    assert chapter_problems(chapter) == []
    assert ages.KIND.returns_at_age(chapter, "b", "fall").to_numpy() == pytest.approx(
        np.array([[2020, 2, 100], [2020, 3, 100], [2021, 2, 60], [2021, 3, 240]])
    )
    overview = ages.load_overview(chapter)
    assert overview.unaged_spans == ["B fall run (2023)"]
    assert tables.fish_at_age(overview, "").frame.loc["2020/total", "age_2"] == pytest.approx(450)


def test_old_ages_can_be_merged(tmp_path):
    reads = "year,read_age_years,fish_count\n2020,1,5\n2020,2,30\n2020,3,60\n2020,5,5\n"
    found = result(project(tmp_path, {"youngest_age": 2, "oldest_age": 3}, scale_reads=reads))
    assert points(found.fish) == pytest.approx([250, 750])


def test_an_escapement_with_a_standard_error(tmp_path):
    chapter = project(
        tmp_path, {"draws": 8000}, escapement="year,escapement_fish,standard_error\n2020,1000,300\n"
    )
    draws = result(chapter).escapement.draws
    assert (draws.mean(), draws.std()) == (pytest.approx(1000, rel=0.02), pytest.approx(300, rel=0.04))


def survey(folder, **more):
    for name, text in (("weekly", WEEKLY_COUNTS), ("recoveries", RECOVERIES)):
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return [
        {"kind": "carcass", "data": {"weekly_counts": "weekly.csv", "recoveries": "recoveries.csv"}, **more}
    ]


def test_a_carcass_survey_passes_on_its_draws(tmp_path):
    chapter = project(tmp_path, {"escapement_from": "carcass"}, survey(tmp_path), escapement=None)
    carcass = chapter.upstream("carcass")
    theirs, ours = carcass.kind.escapement(carcass, "A", "fall", 2020), result(chapter)
    assert ours.fish[2].value == pytest.approx(theirs.value / 4)
    assert ours.fish[2].draws + ours.fish[3].draws == pytest.approx(theirs.draws, nan_ok=True)
    assert ours.escapement.estimate().variance > 0
    assert (
        len(
            result(project(tmp_path, {"escapement_from": "carcass", "draws": 50}, survey(tmp_path)))
            .fish[2]
            .draws
        )
        == 50
    )


def test_a_weir_count_can_be_aged(tmp_path):
    params = new_project(tmp_path / "weir", "weir")
    weir = open_report(params).chapter("weir")
    _, river, run, year, _ = astuple(next(job for job in weir.kind.jobs(weir) if job.year))
    content = yaml.safe_load(params.read_text(encoding="utf-8"))
    (params.parents[1] / "reads.csv").write_text(
        FILES["scale_reads"].replace("2020", str(year)), encoding="utf-8"
    )
    settings = {"escapement_from": "weir", "validation": "none"}
    content["chapters"].append({"kind": "ages", "data": {"scale_reads": "reads.csv"}, "settings": settings})
    params.write_text(yaml.safe_dump(content), encoding="utf-8")
    found = result(open_report(params).chapter("ages"), river, year)
    assert found.fish[2].value == pytest.approx(0.35 * weir.kind.escapement(weir, river, run, year).value)


def test_a_survey_is_not_lent_to_another_river(tmp_path):
    files = {"scale_reads": TWO_RIVERS, "escapement": None}
    (problem,) = chapter_problems(
        project(tmp_path, {"escapement_from": "carcass"}, survey(tmp_path), **files)
    )
    assert "is of another river or run than the scales of B fall run." in str(problem)
    chapter = project(tmp_path, {"escapement_from": "carcass"}, survey(tmp_path, river="A"), **files)
    assert result(chapter).fish
    assert result(chapter, "B").escapement is None


def test_an_escapement_that_names_no_river_is_of_the_chapters_own_alone(tmp_path):
    chapter = project(tmp_path, scale_reads=TWO_RIVERS)
    assert result(chapter).escapement.value == 1000
    assert result(chapter, "B").escapement is None
    assert "escapement.csv: Rows that name no river, taken as A: 1." in map(str, chapter_notes(chapter))


def test_a_season_reads_no_other_year(tmp_path):
    chapter = project(tmp_path, cwt_recoveries=TAGS)
    chapter.report.watch.notes_reads = True
    reads = chapter.report.watch.reads
    reads.clear()
    ages.load_collection(chapter, "A", "fall", 2020)
    requests = [
        request for request in map(json.loads, reads) if request.get("table") not in (None, "populations")
    ]
    assert {request["where"]["year"] for request in requests} == {2020}


def test_cautions(tmp_path):
    assert cautions(result(project(tmp_path))) == []
    beyond = "year,read_age_years,fish_count\n2020,2,2\n2020,3,98\n"
    said = " ".join(cautions(result(project(tmp_path, {"minimum_scales": 101}, scale_reads=beyond))))
    for words in (
        "only 100 scales",
        "on the boundary, at zero, for age 2",
        "implies 20 scales",
        "short of the 101",
    ):
        assert words in said


MATRIX = FILES["validation_matrices"]


@pytest.mark.parametrize(
    ("settings", "files", "words"),
    [
        (
            {},
            {"validation_matrices": MATRIX.replace("3,2,20", "3,2,0").replace("3,3,80", "3,3,0")},
            "validation_matrices.csv, row 4, column 'fish_count': The validation column for known age 3 is empty",
        ),
        (
            {},
            {"scale_reads": FILES["scale_reads"] + "2020,4,1\n"},
            "known age 4 is empty in A fall run, 2020",
        ),
        ({}, {"validation_matrices": None}, "has no validation scales"),
        ({}, {"validation_matrices": MATRIX.replace("80", "0.8")}, "row 2, column 'fish_count'"),
        ({}, {"scale_reads": None}, "There is no scale of a fish of unknown age"),
        ({}, {"scales": SCALES}, "would count twice"),
        (
            {},
            PER_FISH | {"scales": "year,read age,count\n2020,2,35\n"},
            "row 2, column 'fish_count': This row is not of one",
        ),
        ({"known_age_fish": "random-sample"}, {"cwt_recoveries": TAGS}, "Tagged fish would count twice"),
        ({}, {"cwt_recoveries": TAGS + "2020,2,30\n"}, "cwt_recoveries.csv, row 4: Repeats age 2 of 2020"),
        (
            {},
            {"cwt_recoveries": TAGS, "expansion_factors": FACTOR.replace(",4", ",40")},
            "expand to 2,000 fish",
        ),
        ({}, {"cwt_recoveries": TAGS, "expansion_factors": FACTOR.replace(",4", ",0.25")}, "is below 1"),
        ({}, {"cwt_recoveries": TAGS, "expansion_factors": STRATA}, "name no stratum"),
        (
            {},
            {"cwt_recoveries": "year,stratum,age,count\n2020,mid,2,1\n", "expansion_factors": STRATA},
            "'mid' has no expansion factor",
        ),
        (
            {},
            {"cwt_recoveries": "river,year,age,count\nAa,2020,2,1\n"},
            "'Aa fall run' has no scales or escapement",
        ),
        ({}, {"escapement": "year,size_class,escapement\n2020,jacks,9\n"}, "not the whole of one escapement"),
        (
            {},
            {"populations": "river,scale_source\nA,Z\n"},
            "row 2, column 'scale_source': 'Z' is not in this table",
        ),
        ({"escapement_from": "weir"}, {}, "'weir' is not a chapter that estimates escapement"),
        ({"cutoffs_cm": {"male": 710}}, {}, "are in centimeters"),
    ],
)
def test_bad_input_is_named(tmp_path, settings, files, words):
    assert words in "\n".join(map(str, chapter_problems(project(tmp_path, settings, **files))))


def lengths_file():
    """Two rivers for three years, with age 2 at 55 cm and older fish at 85; river B mirrors river A."""
    young = {"A": [20, 40, 60], "B": [60, 40, 20]}
    return "river,year,sex,FL (mm),count\n" + "".join(
        f"{river},{2020 + at},{sex},{length},{count}\n"
        for river, counts in young.items()
        for at, jacks in enumerate(counts)
        for sex in "MF"
        for length, count in ((550, jacks), (850, 100 - jacks))
    )


LENGTHS_ONLY = dict.fromkeys(FILES) | {"lengths": lengths_file()}


def test_age_2_from_lengths(tmp_path):
    chapter = project(tmp_path, {"cutoffs_cm": {"combined": 55}}, **LENGTHS_ONLY)
    lengths = ages.load_lengths(chapter, "fall")
    assert set(lengths.nadirs["length"]) == {70}
    assert lengths.shares("nadir")["A"].tolist() == lengths.shares("cutoff")["A"].tolist() == [0.2, 0.4, 0.6]
    assert length_tables.river_correlations(lengths).frame.loc["a-and-b", "combined"] == pytest.approx(-1)
    share = ages.age_2_share(chapter, "B", "fall", 2020)
    assert (share.value, share.draws.var()) == (0.6, pytest.approx(0.6 * 0.4 / 200, rel=0.15))
    assert ages.age_2_share(chapter, "B", "fall", 1999) is None


def test_a_sex_with_no_nadir_leaves_the_share_unknown(tmp_path):
    file = "year,sex,fork_length_cm,count\n2020,M,55,40\n2020,M,85,60\n2020,F,80,100\n"
    chapter = project(tmp_path, **LENGTHS_ONLY | {"lengths": file})
    assert ages.age_2_share(chapter, "A", "fall", 2020) is None
    chapter = project(tmp_path, {"cutoffs_cm": {"female": 66}}, **LENGTHS_ONLY | {"lengths": file})
    assert ages.age_2_share(chapter, "A", "fall", 2020).value == 0.2


def test_a_book_from_the_least_data(tmp_path):
    files = dict.fromkeys(FILES) | {"scales": "year,read_age,fork_length_cm\n2020,3,80\n"}
    project(tmp_path, {"validation": "none"}, **files)
    reddbook("build", "test.yml", "--format", "html", "--jobs", 1, cwd=tmp_path)
    book = tmp_path / "_build" / "test"
    text = html_text(book)
    assert "The sample has only 1 scale." in text
    assert not {"nan", "None"} & set(text.replace(".", " ").split())
    assert [(row["quantity"], float(row["estimate"])) for row in rows(book / "results.csv")] == [
        ("age-3-share", 1)
    ]
