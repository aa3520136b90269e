"""The kind through its library calls, on a simulated series small enough to work by hand."""

import numpy as np
import pytest
import yaml

from reddbook.kinds import open_report, recruitment
from reddbook.kinds.recruitment import comparisons
from reddbook.kinds.recruitment.cohorts import limits
from reddbook.kinds.recruitment.exhibits import figures, sentences, tables
from reddbook.project.checks import chapter_problems
from support import shared

YEARS = range(2001, 2006)
FILES = {
    "escapement": "river,year,escapement\n"
    + "".join(f"Test Creek,{y},{n}\n" for y, n in zip(YEARS, [1000, 2000, 1500, 1000, 500], strict=True))
    + "".join(f"Next Creek,{y},{n}\n" for y, n in zip(YEARS, [500, 1000, 800, 500, 250], strict=True)),
    "age_composition": "year,age,share\n2001,2,0.2\n2001,3,0.6\n2001,4,0.2\n2002,2,0.1\n2002,3,0.6\n2002,4,0.3\n"
    "2003,2,0.2\n2004,2,0.3\n2004,3,0.5\n2004,4,0.2\n2005,2,0.2\n2005,3,0.6\n2005,4,0.2\n",
    "harvest_rates": "year,age,fishery,rate\n"
    + "".join(f"{y},2,sport,0.2\n{y},3+,sport,0.5\n" for y in YEARS),
}
EFFORT = "year,surveys,recovery_rate\n2002,6,10%\n2003,5,40%\n"
FILL = {"neighbor": "Next Creek"}


def chapter(folder, settings=None, river="Test Creek", **files):
    files = {name: text for name, text in (FILES | files).items() if text}
    for name, text in files.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    content = {"kind": "recruitment", "data": {name: f"{name}.csv" for name in files}, "settings": settings}
    params = {"format": 1, "title": "Test", "simulated": True, "river": river, "chapters": [content]}
    (folder / "test.yml").write_text(yaml.safe_dump(params), encoding="utf-8")
    return open_report(folder / "test.yml").chapters["recruitment"]


def estimate(*arguments, **files):
    opened = chapter(*arguments, **files)
    assert chapter_problems(opened) == []
    return recruitment.estimate(recruitment.load_series(opened))


def changed(name, old, new):
    assert old in FILES[name]
    return {name: FILES[name].replace(old, new)}


def test_a_cohort_worked_by_hand(tmp_path):
    result = estimate(tmp_path, {"age_ratios": {3: 3, 4: 0.5}})
    # In 2003, 1,200 adults are divided as 3 × 200 to 0.5 × 1,200.
    assert result.returns.loc[1999].tolist() == pytest.approx([200, 1200, 600])
    assert result.recruits[1999].value == pytest.approx((200 + (1200 + 600 / 0.4) / 0.4) / 0.4)
    assert result.expansions["return-year"][1999].value == pytest.approx(200 * 1.5 / 0.8 + 1800 * 1.2 / 0.5)
    assert (result.complete, result.incomplete) == ([1999, 2000, 2001], [2002, 2003])
    assert result.per_spawner[2001].value == pytest.approx(result.recruits[2001].value / 800)
    assert np.isnan(limits(result.recruits[1999]).lower)


def test_rates_of_catch_plus_escapement_add_back_the_catch_and_its_non_landed_deaths(tmp_path):
    settings = {"harvest_basis": "catch-plus-escapement", "deaths_per_landing": {"Sport": 1.1}}
    result = estimate(tmp_path, settings | {"age_ratios": {3: 3, 4: 0.5}})
    killed = 1.1 * np.array([50, 1200, 600])
    expected = (200 + killed[0] + (1200 + killed[1] + (600 + killed[2]) / 0.8) / 0.8) / 0.5
    assert result.recruits[1999].value == pytest.approx(expected)


def test_own_ratios_come_from_aged_years_only(tmp_path):
    ratios = estimate(tmp_path).series.ratios.values
    assert ratios.tolist() == pytest.approx(
        [(1200 + 500 + 300) / (200 + 300 + 300), (600 + 100) / (600 + 500)]
    )


def test_incomplete_cohorts_are_marked_and_left_out_of_means_and_the_scatter(tmp_path):
    result = estimate(tmp_path)
    runs = tables.runs(result)
    assert [row for (row, _), note in runs.cell_notes.items() if "Incomplete" in note] == [2002, 2003]
    assert runs.frame.loc["mean", "recruits"] == result.recruits[2001].value
    assert list(figures.recruits_against_spawners(result).values.index) == [2001]


def test_a_rejected_year_is_filled_without_its_own_count_or_else_accepted(tmp_path):
    result = estimate(tmp_path, {"fill": FILL}, survey_effort=EFFORT)
    assert result.series.escapement[2003] == pytest.approx(1600)
    assert result.series.escapements.filled[2003].years == [2001, 2002, 2004, 2005]
    kept = estimate(tmp_path, {"accept": {"years": 2003, "why": "early run"}}, survey_effort=EFFORT)
    assert kept.series.escapement[2003] == 1500
    assert "The survey of 2003 is kept: early run." in sentences.screening(kept.series)


def test_too_few_scales_give_way_to_the_ratios(tmp_path):
    samples = "year,measured,adult_scales\n2001,90,15\n2002,90,15\n2004,90,14\n2005,90,15\n"
    result = estimate(tmp_path, age_samples=samples)
    assert result.series.years_of("ratios") == [2003, 2004]


def test_the_limits_have_the_variance_of_their_inputs(tmp_path):
    escapement = "year,escapement,se\n" + "".join(f"{y},1000,{100 * (y == 2005)}\n" for y in YEARS)
    samples = "year,measured,adult_scales\n2004,200,50\n"
    result = estimate(tmp_path, {"draws": 20_000}, escapement=escapement, age_samples=samples)
    assert limits(result.spawners[2005]).standard_error == pytest.approx(80, rel=0.03)
    assert limits(result.spawners[2004]).standard_error == pytest.approx(1000 * np.sqrt(0.21 / 200), rel=0.03)


def test_ratio_variation_reaches_only_the_cohorts_of_a_predicted_year(tmp_path):
    rows = "".join(f"Hatchery,{b},3:2,{b % 3 + 2}\nHatchery,{b},4:3,0.5\n" for b in range(1990, 1997))
    reference = "population,brood_year,age_pair,ratio\n" + rows
    result = estimate(tmp_path, {"ratio_population": "hatchery"}, cohort_age_ratios=reference)
    assert [cohort for cohort, its in result.recruits.items() if limits(its).variance > 0] == [1999, 2000]


def test_case_does_not_split_a_fishery_or_a_harvest_series(tmp_path):
    indices = "series,year,rate\nIndex,2001,0.4\nindex,2002,0.5\n"
    result = estimate(
        tmp_path, harvest_indices=indices, **changed("harvest_rates", "2003,2,sport", "2003,2,SPORT")
    )
    assert result.series.harvest.landed[2].tolist() == [0.2] * 5
    assert comparisons.harvest_indices(result.series.chapter).to_dict("list") == {"Index": [0.4, 0.5]}


def test_grandtab_extends_a_series_and_never_overrides_it(tmp_path):
    download = shared("data", "field", "grandtab", "grandtab_1752793045_337.csv")
    later = {name: FILES[name].replace("200", "202").replace("2025", "2020") for name in list(FILES)[1:]}
    own = "year,escapement\n2020,22000\n"
    result = estimate(
        tmp_path,
        None,
        "American River",
        **later,
        escapement=own,
        grandtab=download.read_text(encoding="utf-8"),
    )
    assert result.series.escapement[[2020, 2021]].tolist() == [22000, 11232]
    assert "GrandTab marks the escapement behind 2021–2024 as preliminary." in sentences.weak_inputs(
        result.series
    )
    assert any("For 2020, GrandTab has 22,456" in line for line in sentences.rules_applied(result.series))


@pytest.mark.parametrize(
    ("settings", "files"),
    [
        ({"first_year": 2005}, {}),
        ({"first_year": 2003}, {}),
        ({}, changed("escapement", "Test Creek,2002,2000", "Test Creek,2002,0")),
        ({}, changed("age_composition", "2003,2,0.2", "2003,2,1")),
    ],
)
def test_thin_series_still_conserve_fish_and_print(tmp_path, settings, files):
    result = estimate(tmp_path, settings, **files)
    assert result.fish.sum(axis=1).tolist() == pytest.approx(result.series.escapement.tolist())
    text = [
        sentences.latest_cohort(result),
        sentences.methods_compared(result),
        sentences.basis(result.series),
    ]
    text += [table(result)._repr_html_() for table in (tables.runs, tables.returns, tables.recruits)]
    text += [figure(result).alt for figure in (figures.age_composition, figures.recruits_by_cohort)]
    assert not any(word in " ".join(text) for word in ("nan", "None"))


@pytest.mark.parametrize(
    ("settings", "files", "message"),
    [
        (
            {},
            changed("age_composition", "2002,4,0.3", "2002,4,0.2"),
            "age_composition.csv, row 5, column 'share_fraction': The age shares of 2002 add to 0.900",
        ),
        (
            {},
            changed("escapement", "Test Creek,2003,1500\n", ""),
            "escapement.csv, row 3, column 'year': There is a gap in the years",
        ),
        ({}, changed("escapement", "2003,1500", "2003,"), "no in-river escapement for 2003"),
        ({}, changed("age_composition", "2003,2,0.2\n", ""), "has no age-2 share for 2003"),
        (
            {},
            changed("harvest_rates", "2003,2,sport,0.2\n2003,3+,sport,0.5\n", ""),
            "no harvest rates for 2003",
        ),
        (
            {},
            changed("harvest_rates", "2003,2,sport,0.2\n", ""),
            "sport fishery has no rate for age 2 in 2003",
        ),
        (
            {},
            changed("harvest_rates", "2003,3+,sport,0.5", "2003,3+,sport,1"),
            "row 7, column 'harvest_fraction': The harvest rates for age 3 in 2003 leave no survivors",
        ),
        ({"deaths_per_landing": {"sport": 2}}, {}, "leave no survivors"),
        ({"deaths_per_landing": {"sprot": 1.1}}, {}, "Did you mean 'sport'?"),
        (
            {},
            {"survey_effort": EFFORT},
            "survey_effort.csv, row 3, column 'year': The survey of the Test Creek run fails the screen in 2003",
        ),
        ({"fill": {"neighbor": "Nxt Creek"}}, {"survey_effort": EFFORT}, "cannot be filled from 'Nxt Creek'"),
        ({"fill": FILL | {"first_year": 2004}}, {"survey_effort": EFFORT}, "three or more points"),
        ({"fill": {"neighbor": "test creek"}}, {}, "filled from itself"),
        (
            {},
            {"survey_effort": "river,year,surveys,recovery_rate\nTest Ck,2003,1,0\n"},
            "'Test Ck' has neither",
        ),
        ({"age_ratios": {3: 2}}, {}, "need a ratio of age 4 to age 3"),
        ({"ratio_population": "Hatchery"}, {}, "'Hatchery' is not in the input"),
        ({"natural_mortality": {3: 0.2}}, {}, "no value for age 2"),
        ({"escapement_from": "recruitment"}, {}, "not a chapter that estimates escapement"),
        ({}, {"age_composition": None}, "has no ages"),
        ({}, {"escapement": None}, "has no escapement"),
    ],
)
def test_messages(tmp_path, settings, files, message):
    assert message in "\n".join(map(str, chapter_problems(chapter(tmp_path, settings, **files))))


def test_ages_that_name_no_river_are_not_given_to_two(tmp_path):
    (problem,) = chapter_problems(chapter(tmp_path, river=None))
    assert "More than one river or run in 'escapement'" in str(problem)
