"""What really happens to a build: kills, Ctrl-C, full disks, damaged caches and company in its folder."""

import errno
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace

import nbformat
import psutil
import pytest
from filelock import FileLock

from reddbook.build.batch import build_reports
from reddbook.build.request import Request
from reddbook.build.run.workers import Workers
from reddbook.errors import BuildError
from support import edit, reddbook, small_project, snapshot

WORK = Path("_build") / ".reddbook" / "creek"
posix = pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    """Built with one kernel for all jobs, by a user whose own python3 kernel and start-up file are broken."""
    folder, home = tmp_path_factory.mktemp("clean"), tmp_path_factory.mktemp("jupyter")
    (home / "kernels" / "python3").mkdir(parents=True)
    kernel = {"argv": ["no-such-python", "{connection_file}"], "language": "python", "display_name": "Other"}
    (home / "kernels" / "python3" / "kernel.json").write_text(json.dumps(kernel), encoding="utf-8")
    (home / "profile_default" / "startup").mkdir(parents=True)
    (home / "profile_default" / "startup" / "mine.py").write_text("import os; os._exit(1)", encoding="utf-8")
    small_project(folder)
    reddbook("build", "--jobs", "1", cwd=folder, env={"JUPYTER_PATH": str(home), "IPYTHONDIR": str(home)})
    return folder


@pytest.fixture
def project(clean, tmp_path):
    return shutil.copytree(clean, tmp_path / "copy")


def start(folder, *options):
    command = [sys.executable, "-m", "reddbook", "build", *options]
    return psutil.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)


def wait_for(folder, pattern, process):
    while not any(folder.glob(pattern)):
        assert process.poll() is None, process.stdout.read()
        time.sleep(0.01)


def running_kernels(processes):
    found = []
    for process in processes:
        with suppress(psutil.Error):  # it has ended
            found += [process] * ("ipykernel_launcher" in process.cmdline())
    return found


def own_notebook(folder, name, *code):
    cells = [nbformat.v4.new_markdown_cell(f"# {name}", metadata={"tags": [f"part:{name}"]})]
    (folder / "notebooks").mkdir(exist_ok=True)
    notebook = nbformat.v4.new_notebook(cells=cells + [nbformat.v4.new_code_cell(cell) for cell in code])
    nbformat.write(notebook, folder / "notebooks" / f"{name}.ipynb")


def run_own(folder, *names):
    edit(folder / "params" / "creek.yml", "  settings:", f"  notebooks: [{', '.join(names)}]\n  settings:")


def test_killed_at_every_stage_then_finished_it_equals_a_clean_build(clean, tmp_path):
    """Each start is a new kernel, so this also shows that a shared kernel changes no byte."""
    small_project(tmp_path)
    stages = [
        "jobs/*years*.json",
        "jobs/*2020.json",
        "tmp-*/source/_build",
        "tmp-*/html",
        "tmp-*/stage/creek.*",
    ]
    for stage in stages:
        for scratch in (tmp_path / WORK).glob("tmp-*"):
            scratch.rename(scratch.with_name(f"tmp-old-{time.time_ns()}"))
        build = start(tmp_path, "--jobs", "1")
        wait_for(tmp_path / WORK, stage.replace("tmp-*", "tmp-????????"), build)
        kernels = running_kernels(build.children())
        build.kill()
        assert running_kernels(psutil.wait_procs(kernels, timeout=10)[1]) == []
        assert not (tmp_path / "_build" / "creek").exists()
    assert "ran 0 of 3" in reddbook("build", "--jobs", "2", cwd=tmp_path).stdout
    ours, theirs = snapshot(tmp_path / "_build"), snapshot(clean / "_build")
    assert [name for name in ours | theirs if ours.get(name) != theirs.get(name)] == []
    assert reddbook("diff", clean / "_build", tmp_path / "_build").stdout == "Nothing changed.\n"


@posix
def test_ctrl_c_leaves_no_kernel_and_the_previous_book(project):
    own_notebook(project, "slow", "import time; open('started', 'w').close(); time.sleep(600)")
    run_own(project, "slow")
    before = snapshot(project / "_build")
    build = start(project)
    wait_for(project, "started", build)
    children = build.children(recursive=True)
    build.send_signal(signal.SIGINT)
    assert "Interrupted" in build.communicate(timeout=60)[0]
    assert children and not any(child.is_running() for child in children)
    assert snapshot(project / "_build") == before


def test_hung_and_dead_kernels_are_named(project):
    own_notebook(project, "dead", "import os; os._exit(9)")
    run_own(project, "dead")
    assert (
        "notebooks/dead.ipynb (Test Creek fall run) lost its kernel"
        in reddbook("build", cwd=project, expect=1).stderr
    )
    own_notebook(project, "dead", "import time; time.sleep(600)")
    errors = reddbook("build", "--timeout", "3", cwd=project, expect=1).stderr
    assert "notebooks/dead.ipynb (Test Creek fall run) was stopped after 3 seconds" in errors


def test_a_projects_own_notebook_leaves_nothing_for_the_next_job(clean, project):
    own_notebook(
        project,
        "meddler",
        "import os, pandas, reddbook.exhibits.theme as theme, reddbook.exhibits.formats as formats",
        "secret = 1; os.environ['LEAK'] = '1'; pandas.options.display.precision = 1",
        "theme.CONFIG['background'] = 'red'; formats.MISSING = '?'",
    )
    own_notebook(
        project,
        "witness",
        "import os, pandas, reddbook.exhibits.theme as theme",
        "assert 'secret' not in globals() and 'season' not in globals() and 'LEAK' not in os.environ",
        "assert pandas.options.display.precision == 6 and theme.CONFIG['background'] == 'white'",
    )
    edit(project / "params" / "creek.yml", "chapters:\n", "chapters:\n- kind: carcass\n  id: first\n  notebooks: [meddler, witness]\n  data: {weekly_counts: data/weekly.csv, recoveries: data/recoveries.csv}\n")  # fmt: skip  # noqa: E501
    reddbook("build", "--fresh", "--jobs", "1", "--format", "html", cwd=project)
    ours, theirs = (snapshot(folder / "_build" / "creek" / "notebooks") for folder in (project, clean))
    assert {name: ours[name] for name in theirs} == theirs


def test_an_extra_table_is_watched_and_its_faults_are_bad_input(project):
    own_notebook(
        project,
        "crew",
        "from reddbook.kinds import open_chapter; from reddbook.inputs.schema import Field, Schema",
        "open_chapter('creek').extra_table('crew', Schema([Field('days', 'count')]))",
    )
    edit(project / "params" / "creek.yml", "  settings:", "  extra_data: {crew: crew.csv}\n  settings:")
    run_own(project, "crew")
    (project / "crew.csv").write_text("days\n3\n", encoding="utf-8")
    reddbook("build", "--format", "html", cwd=project)
    edit(project / "crew.csv", "3", "-3")
    assert "crew.csv, row 2, column 'days'" in reddbook("build", cwd=project, expect=2).stderr


def test_damaged_cache_entries_are_rerun(clean, project):
    truncated, altered = sorted((project / WORK / "jobs").glob("*season*"))
    truncated.write_bytes(truncated.read_bytes()[:500])
    edit(altered, "Escapement was", "Escapement wasn't")
    (project / WORK / "last-build.json").write_bytes(b"\0\0")
    assert "ran 2 of 3" in reddbook("build", "--format", "html", cwd=project).stdout
    assert snapshot(project / "_build" / "creek" / "html") == snapshot(clean / "_build" / "creek" / "html")


def test_a_second_build_in_the_folder_is_refused(project):
    with FileLock(project / WORK / "lock"):
        assert "another build is writing" in reddbook("build", cwd=project, expect=1).stderr


def test_a_full_disk_is_reported_and_loses_nothing(project, monkeypatch):
    before = snapshot(project)

    def full(*arguments, **options):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", full)
        with pytest.raises(BuildError, match=r"No space left on device.*previous book is unchanged"):
            build_reports([str(project / "params" / "creek.yml")], Request(project / "_build"))
    assert snapshot(project) == before
    assert list((project / WORK).glob("tmp-*")) == []


def test_a_full_disk_is_named_when_another_program_meets_it(project, monkeypatch):
    monkeypatch.setattr(Workers, "python", lambda *arguments: (1, "Traceback: something obscure"))
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=0))
    with pytest.raises(BuildError, match="No space left on device"):
        build_reports([str(project / "params" / "creek.yml")], Request(project / "_build"))


def test_diff_lists_changed_numbers_with_their_causes(clean, project):
    edit(project / "data" / "weekly.csv", "2020,2,120", "2020,2,920")
    edit(project / "params" / "creek.yml", "settings: {}", "settings: {weekly_limits: add-limits}")
    reddbook("build", "--format", "html", cwd=project)
    listing = reddbook("diff", clean / "_build" / "creek", project / "_build" / "creek", expect=1).stdout
    for line in (
        "Test Creek, fall, 2020, escapement, chapman, estimate: 622.6829 -> 2398.293",
        "carcass-escapement, 2020, captured: 240 -> 1040",
        "data/weekly.csv: changed",
        "chapters.1.settings.weekly_limits: (absent) -> add-limits",
    ):
        assert line in listing
    assert "recoveries.csv" not in listing
    assert "carcass-escapement, 2021" not in listing


def test_help_imports_no_scientific_library():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "reddbook", "--help"], capture_output=True, text=True
    )
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"numpy", "pandas", "scipy", "altair", "pydantic", "sphinx"}
