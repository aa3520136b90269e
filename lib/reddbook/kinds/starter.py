"""A new project: the files in book/starter/, round the simulated data of one kind."""

import atexit
import shutil
import tempfile
import textwrap
from functools import cache
from pathlib import Path

from reddbook.errors import InputError, Problem, nearest
from reddbook.kinds.registry import find_kind, kind_names
from reddbook.paths import BUNDLED, slug

_STARTER = BUNDLED / "book" / "starter"
# Stored under plain names, so that they do not act on this repository.
_PLACES = {"gitignore": ".gitignore", "pages.yml": ".github/workflows/pages.yml"}


def require_new(folder: Path, kind: str) -> None:
    if kind not in kind_names() or find_kind(kind).template is None:
        remedy = f"{nearest(kind, kind_names())}The kinds are: {', '.join(kind_names())}."
        raise InputError(Problem("--kind", f"There is no template for '{kind}'.", remedy))
    if any(path.name not in (".git", ".venv", ".DS_Store") for path in folder.glob("*")):
        raise InputError(Problem(str(folder), "Is not empty.", "Choose a new folder; nothing was changed."))


def lay_out(folder: Path) -> Path:
    """Writes all but the data. Returns the project's params file, which is named for the folder."""
    (folder / "data").mkdir(parents=True)
    params = folder / "params" / f"{slug(folder.resolve().name)}.yml"
    places = _PLACES | {"params.yml": params.relative_to(folder).as_posix()}
    for file in sorted(_STARTER.iterdir()):
        target = folder / places.get(file.name, f"pages/{file.name}")
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(file.read_text(encoding="utf-8"), encoding="utf-8")
    return params


def new_project(folder: Path, kind: str) -> Path:
    """Returns the project's params file."""
    require_new(folder, kind)
    params, template = lay_out(folder), find_kind(kind).template
    assert template
    chapters = textwrap.indent(textwrap.dedent(template(folder / "data")).strip("\n"), "  ")
    params.write_text(params.read_text(encoding="utf-8").replace("  # ANALYSES", chapters), encoding="utf-8")
    return params


@cache
def example_project(kind: str) -> Path:
    """A throwaway project, so that a notebook runs with its defaults where no data set is bundled."""
    folder = Path(tempfile.mkdtemp(prefix="reddbook-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return new_project(folder / f"simulated-{kind}", kind)
