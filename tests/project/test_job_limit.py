"""Too many jobs are refused before any check goes through the seasons one by one."""

import shutil
from dataclasses import replace

import pytest

from reddbook.kinds import open_chapter
from reddbook.kinds.weir import records
from reddbook.project import checks, ownership
from support import shared, small_project

SIZES = {"seasons": (100, 60), "seasons and summaries": (2_600, 1), "rivers": (20_000, 1)}


def refusal(params, monkeypatch):
    def too_slow(*arguments):
        pytest.fail("the seasons were gone through")

    listings, list_stocks = [], ownership.stocks_and_years
    monkeypatch.setattr(ownership, "stocks_and_years", lambda rows: listings.append(1) or list_stocks(rows))
    monkeypatch.setattr(records, "of_species", too_slow)
    chapter = open_chapter(params)
    chapter.kind = replace(chapter.kind, check=too_slow)
    (problem,) = checks.chapter_problems(chapter)
    assert len(listings) <= 2
    return problem.message


def test_weir_job_limit(tmp_path, monkeypatch):
    params = shutil.copytree(shared("cases", "files", "weir-job-limit"), tmp_path / "case") / "report.yml"
    assert "limit of 5,000 jobs" in refusal(params, monkeypatch)


@pytest.mark.parametrize("kind", ["weir", "carcass"])
@pytest.mark.parametrize("size", SIZES)
def test_too_many_of_anything(tmp_path, monkeypatch, kind, size):
    rivers, years = SIZES[size]
    seasons = [(f"R{river}", 1960 + year) for river in range(rivers) for year in range(years)]
    params = small_project(tmp_path)
    if kind == "weir":
        params.write_text(
            "format: 2\ntitle: T\nchapters: [{kind: weir, data: {counts: data/weekly.csv}}]", "utf-8"
        )
        lines = ["river,date,count", *(f"{river},{year}-10-11,1" for river, year in seasons)]
    else:
        lines = ["river,year,survey_week,captured_count,tagged_count"]
        lines += [f"{river},{year},1,1,1" for river, year in seasons]
        (tmp_path / "data" / "recoveries.csv").write_text(
            "river,year,tag_week,recovery_week,recovered_count\n", "utf-8"
        )
    (tmp_path / "data" / "weekly.csv").write_text("\n".join(lines), encoding="utf-8")
    assert "limit of 5,000 jobs" in refusal(params, monkeypatch)
