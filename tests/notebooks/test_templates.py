"""The notebooks as a user opens them: with their defaults, outside any build."""

import subprocess
import sys

import nbformat
import pytest

from support import ROOT

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*/*.ipynb"))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_is_stored_without_outputs_and_takes_the_seven_parameters(path):
    cells = nbformat.read(path, 4).cells
    assert not any(cell.get("outputs") for cell in cells)
    (parameters,) = (cell.source for cell in cells if "parameters" in cell.metadata.get("tags", []))
    defaults = {}
    exec(parameters, {}, defaults)
    assert set(defaults) == {"report", "chapter", "river", "run", "species", "year", "data_dir"}


def test_plain_papermill_output_repeats_under_nbval(tmp_path):
    executed = tmp_path / "season.ipynb"
    papermill = ["papermill", ROOT / "notebooks" / "carcass" / "season.ipynb", executed, "-p", "year", "2003"]
    subprocess.run([sys.executable, "-m", *papermill], check=True, capture_output=True)
    assert "Escapement was 12,958 fish" in executed.read_text(encoding="utf-8")
    nbval = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", executed]
    done = subprocess.run(nbval, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
