"""The Klamath report: a cold build, a rebuild with nothing changed, and one with a season edited."""

import shutil
import tempfile
from pathlib import Path

from measure import run_python

from reddbook.paths import BUNDLED


def main() -> None:
    with tempfile.TemporaryDirectory() as temporary:
        project = Path(temporary)
        for folder in ("params", "data/klamath", "book/klamath"):
            shutil.copytree(BUNDLED / folder, project / folder)
        build = ("-m", "reddbook", "build", "klamath")
        runs = {"cold": run_python(*build, folder=project), "unchanged": run_python(*build, folder=project)}
        counts = project / "data" / "klamath" / "weekly_counts.csv"
        counts.write_bytes(counts.read_bytes().replace(b"2005,4,44,440", b"2005,4,44,441"))
        runs["one season edited"] = run_python(*build, folder=project)
    for name, run in runs.items():
        ratio = run.seconds / runs["cold"].seconds
        print(
            f"{name}: {run.seconds:.1f} s, {ratio:.3f} of cold, peak {run.peak_megabytes:.0f} MB; {run.output.splitlines()[0]}"
        )


if __name__ == "__main__":
    main()
