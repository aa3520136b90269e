"""The shell steps of the workflow that `init` writes. pip and reddbook are replaced by a record of their calls."""

import os
import subprocess

import pytest
import yaml

from support import ROOT

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the workflow runs under bash on Linux")
STEPS = yaml.safe_load((ROOT / "book" / "starter" / "pages.yml").read_bytes())["jobs"]["publish"]["steps"]
RECORDERS = 'pip() { echo "pip $*"; }; reddbook() { echo "reddbook $*"; }\n'


def run_steps(folder):
    script = RECORDERS + "\n".join(step["run"] for step in STEPS if "run" in step)
    environment = os.environ | {"REDDBOOK_SOURCE": "SOURCE"}
    return subprocess.run(
        ["bash", "-ec", script], cwd=folder, env=environment, capture_output=True, text=True
    )


def test_it_installs_the_authors_versions_and_fetches_for_every_report_before_it_builds(tmp_path):
    for name in ("params/a creek.yml", "params/b.yml", "_build/.reddbook/lock"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    unpinned = run_steps(tmp_path)
    assert unpinned.returncode == 1 and "constraints.txt is missing" in unpinned.stdout
    (tmp_path / "constraints.txt").touch()
    assert run_steps(tmp_path).stdout.splitlines() == [
        "pip install --constraint constraints.txt SOURCE",
        "reddbook fetch params/a creek.yml",
        "reddbook fetch params/b.yml",
        "reddbook build",
    ]
