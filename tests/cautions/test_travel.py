"""A caution reaches every number that is built on its own, wherever that is shown, and no other."""

import re

import openpyxl
import pandas as pd
import pytest

from cautions.sound import KINDS, outcome, sound
from reddbook.kinds import open_report, recruitment
from reddbook.kinds.starter import new_project
from reddbook.project.review.travel import review
from support import edit, pages, reddbook, rows, snapshot

YEARS, DOUBTED, CODE = range(2008, 2020), 2015, "no-data-code"
REASON = "the *crew* confirmed <b>999</b> [[fish]]"


def chain(folder):
    """A weir's twelve seasons feed ages, recruitment and a forecast. One count is in doubt."""
    ages, series = sound("ages"), sound("recruitment")
    scales = ages["scales"][
        (ages["scales"]["river"] == "Simulated Creek") & (ages["scales"]["year"] == "2020")
    ]
    draws = [scales.sample(150, replace=True, random_state=year).assign(year=year) for year in YEARS]
    ages.sheets = {}
    ages["scales"] = pd.concat(draws).drop(columns=["sex", "fork_length_cm"])
    ages.chapter["settings"] |= {"escapement_from": "weir"}
    series.sheets = {"harvest_rates": series["harvest_rates"]}
    series.chapter["settings"] = {"ages_from": "ages", "draws": 100}
    weir = sound("daily")
    days = [sound("daily", year)["counts"].replace("2023", str(year), regex=True) for year in YEARS]
    weir["counts"] = pd.concat(
        day.assign(count=day["count"].astype(int) * (10 + at % 4) // 10) for at, day in enumerate(days)
    )
    weir["counts"].loc[weir["counts"]["date"] == f"{DOUBTED}-10-20", "count"] = "999"
    folder.mkdir()
    forecast = {"kind": "forecast", "settings": {"returns_from": "ages", "draws": 100}}
    return weir.write(folder, ages.as_chapter(folder), series.as_chapter(folder), forecast)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    params = chain(tmp_path_factory.mktemp("chain") / "project")
    done = reddbook("build", params, "--format", "html", cwd=params.parent)
    return params, params.parent / "_build" / "report", done.stdout


def cautioned(book, quantity):
    found = [row for row in rows(book / "results.csv") if row["quantity"] == quantity]
    assert found
    return sorted({int(row["year"]) for row in found if CODE in row["caution"].split(";")})


def test_results_have_the_code_on_all_that_rests_on_the_season(built):
    _, book, _ = built
    for quantity in ("passage", "age-3-escapement", "series-escapement"):
        assert cautioned(book, quantity) == [DOUBTED]
    assert cautioned(book, "age-3-share") == []
    assert cautioned(book, "recruitment") == [DOUBTED - 4, DOUBTED - 3, DOUBTED - 2]
    assert cautioned(book, "adult-return") == [2020]


def test_the_summary_flags_the_sentences_that_rest_on_it_and_states_it_once(built):
    summary = " ".join(pages(built[1])["summary.html"].text_content().split())
    flagged = [
        sentence
        for sentence in summary.split(". ")
        if re.search("caution: .*a possible no-data code", sentence)
    ]
    for words in ("Over the seasons", "Escapement of", "recruitment ranged", "is forecast at"):
        assert any(words in sentence for sentence in flagged), words
    for words in ("Passage in 2019", "aged escapement of 2019", "The latest complete brood, 2015"):
        assert words in summary
        assert not any(words in sentence for sentence in flagged), words
    assert summary.count("A count looks like a code") == 1


def test_the_cell_has_a_footnote_in_the_book_and_the_workbook(built):
    _, book, _ = built
    (table,) = (found for page in pages(book).values() for found in page.xpath(".//*[@id='weir-passage']"))
    assert [row[0].text_content() for row in table.xpath(".//tbody/tr[.//sup]")] == [str(DOUBTED)]
    assert "Caution: a possible no-data code" in table.text_content()
    workbook = openpyxl.load_workbook(book / "tables.xlsx")
    (name,) = (row[0] for row in workbook["Contents"].values if row[1] == "weir-passage")
    assert any(
        str(row[0]).startswith(f"{DOUBTED}: Caution: a possible no-data code")
        for row in workbook[name].values
    )
    shaded = [row[0].value for row in workbook[name].rows if any(cell.fill.fill_type for cell in row)]
    assert shaded == [DOUBTED]


def test_only_its_own_season_has_a_box(built):
    boxed = [
        box.xpath("string(ancestor::section[1]/*[self::h1 or self::h2])")
        for name, page in pages(built[1]).items()
        for box in page.find_class("warning")
        if name != "summary.html" and "looks like a code" in box.text_content()
    ]
    assert len(boxed) == 2
    assert all(str(DOUBTED) in heading for heading in boxed)


def test_build_and_check_end_with_it_even_when_the_book_is_up_to_date(built):
    params, _, printed = built
    again = reddbook("build", params, "--format", "html", cwd=params.parent).stdout
    assert "up to date" in again
    for output in (printed, again, reddbook("check", params).stdout):
        assert output.splitlines()[-1].startswith("Caution:")
        (line,) = (line for line in output.splitlines() if f"[{CODE}]" in line)
        assert "It carries over to ages, recruitment and forecast." in line
        assert "counts-a.csv, row 527" in line


def test_strict_stops_and_leaves_the_last_book(built):
    params, book, _ = built
    before = snapshot(book)
    for command in (["build", "--format", "html"], ["build", "--fresh"]):
        done = reddbook(*command, params, "--strict", cwd=params.parent, expect=2)
        assert f"[{CODE}]" in done.stdout
        assert "accept_cautions" in done.stderr
    assert snapshot(book) == before


def test_an_earlier_year_has_no_caution_from_a_later_one(built):
    report = open_report(built[0])
    assert CODE in {each.code for each in review(report, through=DOUBTED).cautions}
    assert CODE not in {each.code for each in review(report, through=DOUBTED - 1).cautions}


def with_a_code():
    project = sound("daily")
    project["counts"].loc[2, "count"] = "-9"
    return project


def test_an_accepted_caution_is_still_shown_with_its_reason(tmp_path):
    project = with_a_code()
    reddbook("check", project.write(tmp_path), "--strict", expect=2)
    project.chapter["accept_cautions"] = {CODE: REASON}
    project.params["summary"] = "summary.md"
    project.files["summary.md"] = "We counted {{ weir-passage, 2023, estimate }} fish."
    params = project.write(tmp_path)
    done = reddbook("build", params, "--format", "html", "--strict", cwd=tmp_path)
    assert f"Accepted by the authors: {REASON}." in done.stdout
    book = tmp_path / "_build" / "report"
    summary = pages(book)["summary.html"].text_content()
    assert f"Accepted by the authors: {REASON}." in summary
    assert "(caution: a possible no-data code) fish" in summary
    assert cautioned(book, "passage") == [2023]


@pytest.mark.parametrize(
    ("scope", "is_accepted"),
    [
        ({"years": 2023}, True),
        ({"years": [2022]}, False),
        ({"river": "simulated creek"}, True),
        ({"river": "Elk"}, False),
    ],
)
def test_an_acceptance_reaches_only_the_seasons_that_it_names(tmp_path, scope, is_accepted):
    project = with_a_code()
    project.params["accept_cautions"] = [{"code": CODE, "reason": "it was checked"} | scope]
    found = review(open_report(project.write(tmp_path)))
    assert [accepted for _, accepted in found.lines()] == [is_accepted]
    assert bool(found.notes) != is_accepted


@pytest.mark.parametrize(
    "entry", [{"code": CODE}, {"code": CODE, "reason": " "}, {"code": "no-data", "reason": "x"}]
)
def test_an_acceptance_needs_a_known_code_and_a_reason(tmp_path, entry):
    project = with_a_code()
    project.chapter["accept_cautions"] = [entry]
    assert outcome(project.write(tmp_path)).problems


def bearings(params, chapter):
    return {
        (each.caution.code, each.subject, each.stock.river, each.year)
        for each in review(open_report(params)).bearings[chapter]
    }


def test_a_doubt_about_a_neighbor_reaches_only_the_year_that_it_helps_to_fill(tmp_path):
    project = sound("recruitment")
    chapter = open_report(project.write(tmp_path)).chapter()
    (filled,) = recruitment.load_series(chapter, "Simulated Creek", "fall").escapements.filled
    counts = project["escapement"]
    is_doubted = (counts["river"] == "Simulated Fork") & (counts["year"] == str(filled + 3))
    counts.loc[is_doubted, "escapement_fish"] = "99999"
    found = bearings(project.write(tmp_path), "recruitment")
    assert [each[3] for each in found if each[:3] == (CODE, "", "Simulated Creek")] == [filled]


@pytest.mark.parametrize(
    ("column", "reach"), [("known_age", (None, None)), ("read_age", ("Simulated Creek", 2020))]
)
def test_a_doubt_about_pooled_scales_of_known_age_reaches_every_season(tmp_path, column, reach):
    project = sound("ages")
    scales = project["scales"]
    scales.loc[scales.index[(scales["known_age"] != "") == (column == "known_age")][:3], column] = "9"
    found = {each[2:] for each in bearings(project.write(tmp_path), "ages") if each[0] == CODE}
    assert found == {("Simulated Creek", 2020), reach}


def test_estimate_cjs_prints_the_cautions_and_puts_their_codes_in_the_row(tmp_path):
    project = sound("histories")
    project["chops"].loc[0, "Week6"] = "9999"
    project.write(tmp_path)
    command = ["estimate", "cjs", "capture_histories-a.csv", "--chops", "chops-a.csv", "--draws", "50"]
    assert f"[{CODE}]" in reddbook(*command, cwd=tmp_path).stdout
    done = reddbook(*command, "--csv", cwd=tmp_path)
    _, row = done.stdout.splitlines()
    assert CODE in row.split(",")[-1].split(";")
    assert "Caution:" in done.stderr


@pytest.mark.parametrize("kind", KINDS)
def test_no_starter_draws_a_caution(kind, tmp_path):
    found = outcome(new_project(tmp_path / "project", kind), with_numbers=False)
    assert found.ledger
    assert not found.cautions


def test_weekly_summaries_default_to_cjs_and_format_1_keeps_chapman_with_the_cjs_figure(tmp_path):
    params = sound("weekly").write(tmp_path)
    by_cjs = outcome(params)
    edit(params, "format: 2", "format: 1")
    by_chapman = outcome(params)
    (cjs,), (chapman,), (caution,) = by_cjs.numbers.values(), by_chapman.numbers.values(), by_chapman.cautions
    assert not by_cjs.cautions
    assert cjs == pytest.approx(5000, rel=0.1)
    assert chapman > 6000
    assert caution.code == "closed-population"
    assert f"CJS estimate is {cjs:,.0f} against {chapman:,.0f}" in caution.detail


def test_only_the_season_that_lacks_its_bulk_chops_is_doubted(tmp_path):
    params = new_project(tmp_path / "project", "carcass")
    (tmp_path / "project" / "data" / "simulated-chops-2022.csv").unlink()
    cautions = outcome(params, with_numbers=False).cautions
    assert [each.year for each in cautions if "no bulk chops, though" in each.message] == [2022]
