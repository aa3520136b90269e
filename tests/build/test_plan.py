import pytest

from reddbook.build.plan import make_plan
from reddbook.build.request import Request, Selection
from reddbook.errors import InputError
from support import edit, reddbook, small_project


def test_every_problem_is_listed_before_any_notebook_runs(tmp_path):
    params = small_project(tmp_path, {"eggs_per_femal": 4000}, chapters=[{"page": "absent.md"}])
    edit(
        params,
        "recoveries: data/recoveries.csv",
        "recoveries: data/recoveries.csv\n    redds: data/redds.csv",
    )
    edit(tmp_path / "data" / "weekly.csv", "2020,2,120", "2020,2,-120")
    edit(tmp_path / "data" / "recoveries.csv", "tag_week", "tagged_in")
    errors = reddbook("build", cwd=tmp_path, expect=2).stderr
    for expected in (
        "5 problems",
        "Did you mean 'eggs_per_female'",
        "no file 'data/redds.csv'",
        "no file 'absent.md'",
        "data/weekly.csv, row 3, column 'captured_count': '-120' is negative",
        "data/recoveries.csv: Has no column 'tag_week'",
    ):
        assert expected in errors
    assert not (tmp_path / "_build").exists()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("title:", "titel:", "line 2: 'titel' is not a setting. Did you mean 'title'"),
        ("format: 1", "format: 3", "a later format needs a later reddbook"),
        ("kind: carcass", "kind: carcas", "Did you mean 'carcass'"),
        ("run: fall", "run: fall\nrun: spring", "line 6: 'run' is given twice"),
        ("run: fall", "run: [fall", "not valid YAML"),
        ("run: fall", "outline: {body: [carcass.result]}", "Did you mean 'carcass.results'"),
    ],
)
def test_params_errors_name_the_line_and_the_remedy(tmp_path, old, new, message):
    params = small_project(tmp_path)
    edit(params, old, new)
    with pytest.raises(InputError, match=message):
        make_plan(params, Request())


def test_river_run_and_year_select_jobs(tmp_path):
    params = small_project(tmp_path)
    for name in ("weekly.csv", "recoveries.csv"):
        header, *lines = (tmp_path / "data" / name).read_text(encoding="utf-8").splitlines()
        rows = [f"{river},{line}" for river in ("Mill Creek", "Deer Creek") for line in lines]
        (tmp_path / "data" / name).write_text("\n".join([f"river,{header}", *rows]), encoding="utf-8")

    def names(**selection):
        return [task.name for task in make_plan(params, Request(selection=Selection(**selection))).tasks]

    assert len(names()) == len(names(run="Fall")) == 6
    assert names(river="deer", year=2020) == ["carcass-years-deer-creek", "carcass-season-deer-creek-2020"]
    with pytest.raises(InputError, match="Choose from: 2020, 2021"):
        names(year=1999)
