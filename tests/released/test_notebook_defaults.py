"""Every released notebook, run as a user who opens it would: with its defaults, outside any build."""

import json

import pytest

from released.promises import SURFACE, released_notebook


@pytest.mark.parametrize("name", SURFACE["notebooks"])
def test_released_notebook_runs_and_shows_something(name, tmp_path, monkeypatch, capsys):
    cells = json.loads(released_notebook(name))["cells"]
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    for number, cell in enumerate(cells, 1):
        if cell["cell_type"] == "code":
            exec(compile("".join(cell["source"]), f"{name}.ipynb, cell {number}", "exec"), namespace)
    # With no kernel, IPython prints each bundle that it is asked to display.
    shown = capsys.readouterr().out
    assert "text/markdown" in shown or "text/html" in shown
