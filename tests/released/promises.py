"""The records of the released commit, and how a book is held to them."""

import csv
import json
import subprocess
import zipfile
from collections import defaultdict

import numpy
import pytest

from released.record import HERE
from support import ROOT, reddbook, values

COMMIT = "2dc3a5f"
SURFACE = json.loads((HERE / "surface.json").read_bytes())
RESULT_COLUMNS = ["river", "run", "year", "quantity", "method", "estimate", "lower", "upper"]


def unpack(kind, folder):
    """A kind's released project. Its `released` folder holds the records of its book."""
    project = folder / kind
    with zipfile.ZipFile(HERE / "projects" / f"{kind}.zip") as archive:
        archive.extractall(project)
    return project


def facts(project):
    return json.loads((project / "released" / "book.json").read_bytes())


def same_draws():
    """Another minor version of NumPy may draw other random numbers from the same seed."""
    with zipfile.ZipFile(HERE / "projects" / "carcass.zip") as archive:
        recorded = json.loads(archive.read("released/book.json"))["numpy"]
    return numpy.__version__.split(".")[:2] == recorded.split(".")[:2]


def exactly(released):
    """As near as the released commit comes to its own records on another processor, where optimizers stop elsewhere."""
    return pytest.approx(released, rel=1e-6, abs=1e-7)


def drawn(released):
    """For a number that may rest on random draws."""
    return exactly(released) if same_draws() else pytest.approx(released, rel=0.1, abs=0.05)


def build(project):
    # One kernel, since the test files already run side by side.
    reddbook("build", "--format", "html", "--jobs", "1", cwd=project)
    return project / "_build" / project.name


def released_notebook(name):
    """A notebook, such as "weir/season", as it was released. Skips the test in a clone without that commit."""
    try:
        subprocess.run(["git", "cat-file", "-e", COMMIT], cwd=ROOT, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"needs git, and history that reaches {COMMIT}")
    show = ["git", "show", f"{COMMIT}:notebooks/{name}.ipynb"]
    return subprocess.run(show, cwd=ROOT, capture_output=True, check=True).stdout


def copy_notebook(project, name, content):
    path = project / "notebooks" / f"{name}.ipynb"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def number_or_text(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def same_cell(was, now):
    """Text and blanks must be equal, and numbers close."""
    was, now = number_or_text(was), number_or_text(now)
    return now == (drawn(was) if isinstance(was, float) else was)


def results(book):
    """Estimate, lower and upper by the first five cells. Rows that share those follow one another."""
    with (book / "results.csv").open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    assert header[:8] == RESULT_COLUMNS
    found = defaultdict(list)
    for row in rows:
        found[tuple(row[:5])] += map(number_or_text, row[5:8])
    return dict(found)


def assert_keeps_results(book, project):
    old, new = results(project / "released"), results(book)
    assert old
    assert [id for id in old if id not in new] == []
    compared = slice(None) if same_draws() else slice(None, None, 3)  # else the point estimates alone
    changed = {
        id: (was, new[id])
        for id, was in old.items()
        if len(was) != len(new[id]) or not all(map(same_cell, was[compared], new[id][compared]))
    }
    assert changed == {}


def assert_keeps_values(book, project):
    old, new = values(project / "released"), values(book)
    assert old
    assert [id for id in old if id not in new] == []
    if same_draws():
        assert {
            id: (was, new[id]) for id, was in old.items() if was != new[id] and not same_cell(was, new[id])
        } == {}


def assert_keeps_exhibits(book, project):
    exported = {path.stem for folder in ("tables", "figures") for path in (book / folder).iterdir()}
    assert set(facts(project)["exhibits"]) - exported == set()


def assert_copies_give_the_released_book(project, copies):
    """Builds with `copies`, a notebook's content by its name, in the project's own `notebooks` folder."""
    # A mark on each copy shows that it ran, and not the bundled notebook of its name.
    for name, content in copies.items():
        notebook = json.loads(content)
        notebook["metadata"]["copy_of"] = name
        copy_notebook(project, name, json.dumps(notebook).encode())
    book = build(project)
    executed = [json.loads(path.read_bytes()) for path in (book / "notebooks").glob("*.ipynb")]
    ran = {notebook["metadata"].get("copy_of") for notebook in executed}
    assert {name for name in copies if name.startswith(f"{project.name}/")} - ran == set()
    assert_keeps_results(book, project)
    assert_keeps_values(book, project)
    assert_keeps_exhibits(book, project)
