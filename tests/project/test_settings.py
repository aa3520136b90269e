"""Formats, the level of limits, links between chapters, and how problems are listed."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from reddbook.errors import InputError, Problem
from reddbook.inputs.params import FORMAT
from reddbook.kinds import open_chapter, open_report
from reddbook.kinds.carcass.settings import CarcassSettings
from reddbook.kinds.registry import find_kind, kind_names
from reddbook.kinds.starter import new_project
from reddbook.paths import params_files
from reddbook.project import KindSettings
from reddbook.project.checks import chapter_problems
from reddbook.project.links import take_draws
from support import ROOT, small_project


@pytest.mark.parametrize("level", [0.9, 90, "90%", "90 %", {"standard_errors": 1.6448536269514722}])
def test_a_level_is_read_however_it_is_written(level):
    settings = KindSettings(level=level)
    assert (settings.level, settings.confidence) == (pytest.approx(0.9), "90%")
    assert settings.normal_quantile == pytest.approx(1.644854)


@pytest.mark.parametrize("level", [0.05, 1, 1.96, 100, "0.9%", "high", None, {"standard_errors": 0}])
def test_what_is_no_level_is_refused(level):
    with pytest.raises(ValidationError):
        KindSettings(level=level)


@pytest.mark.parametrize(
    "name", [name for name in kind_names() if "draws" in find_kind(name).settings.model_fields]
)
def test_every_kind_has_the_same_bounds_on_draws(name):
    bounds = find_kind(name).settings.model_fields["draws"].metadata
    assert [repr(bound) for bound in bounds] == ["Ge(ge=2)", "Le(le=100000)"]


def test_format_1_has_its_defaults_written_out_and_its_file_left_alone(tmp_path):
    params = small_project(tmp_path, {"period_days": 3, "normal_quantile": 1.645})
    before = params.read_bytes()
    report = open_report(params)
    assert (report.params.format, report.params.several_species) == (FORMAT, "stop")
    expected = {"period_days": 3, "weekly_estimator": "chapman", "level": {"standard_errors": 1.645}}
    assert report.params.chapters[0].settings == expected
    assert report.chapter().settings(CarcassSettings).normal_quantile == 1.645
    assert params.read_bytes() == before


def test_two_spellings_of_the_level_are_refused(tmp_path):
    with pytest.raises(InputError, match="both set the level"):
        open_report(small_project(tmp_path, {"level": 0.9, "normal_quantile": 1.645}))


def test_init_and_the_bundled_reports_use_the_present_format(tmp_path):
    for params in [new_project(tmp_path / "new", "carcass"), *params_files(ROOT)]:
        assert open_report(params).file.content["format"] == FORMAT


@pytest.mark.parametrize(
    ("chapter", "message"),
    [
        ({"settings": {"escapement_from": "carcas"}}, "Did you mean 'carcass'?"),
        ({"settings": {"escapement_from": "ages"}}, "'ages' is not a chapter that estimates escapement"),
        (
            {"settings": {"escapement_from": "carcass"}, "species": "coho"},
            "is of coho, but 'carcass' is of Chinook",
        ),
    ],
)
def test_a_link_that_cannot_work_is_a_problem(tmp_path, chapter, message):
    ages = {"kind": "ages", "data": {"scale_reads": "data/reads.csv"}, **chapter}
    params = small_project(tmp_path, species="Chinook", chapters=[ages])
    (tmp_path / "data" / "reads.csv").write_text(
        "year,read_age_years,fish_count\n2020,3,50\n", encoding="utf-8"
    )
    assert message in "".join(map(str, chapter_problems(open_chapter(params, "ages"))))


@given(st.lists(st.floats(0, 100) | st.just(np.nan), max_size=8), st.integers(1, 20))
def test_draws_are_taken_in_order_without_those_that_failed(draws, count):
    good = [draw for draw in draws if not np.isnan(draw)] or [7.0]
    assert take_draws(7.0, np.array(draws), count).tolist() == (good * count)[:count]


def test_a_long_list_of_rows_does_not_bury_another_problem():
    rows = [Problem("a.csv", "Is wrong.", row=row, column="tag") for row in range(2, 32)]
    lines = InputError(*rows, Problem("b.csv", "Is empty.")).lines()
    assert lines[19:] == [
        str(rows[19]),
        "b.csv: Is empty.",
        "a.csv, column 'tag': 10 more entries are wrong.",
    ]
