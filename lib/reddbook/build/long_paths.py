"""Windows refuses a path of 260 characters or more unless long paths are switched on."""

import errno
from collections.abc import Iterable
from pathlib import Path

from reddbook.build.disk import remove_file, scratch_name
from reddbook.errors import InputError, Problem

_LONGEST_ALLOWED = 259
# Below the scratch folder: the longest file of the web theme, and the most that is put round a page's name.
_THEME_FILE = len("source/_build/html/_static/mystnb..css") + 64  # with a SHA-256 in its name
_ROUND_A_NAME = len("source/_build/.doctrees/.doctree")


def longest_path(work: Path, names: Iterable[str]) -> int:
    """The characters needed to build a book whose pages, notebooks and exhibits have these names."""
    below = max([_THEME_FILE, *(_ROUND_A_NAME + len(name) for name in names)])
    return len(str(scratch_name(work))) + 1 + below


def _allows_long_paths(work: Path) -> bool:
    """Found by trying one, since both the system and the program must allow them."""
    probe = scratch_name(work)
    probe = probe.with_name(probe.name + "x" * (_LONGEST_ALLOWED + 1 - len(str(probe))))
    try:
        work.mkdir(parents=True, exist_ok=True)
        probe.touch()
    except OSError as error:
        if error.errno in (errno.ENOENT, errno.EINVAL, errno.ENAMETOOLONG):
            return False
        raise
    remove_file(probe)
    return True


def require_room(work: Path, names: Iterable[str]) -> None:
    """`work` is the report's work folder."""
    excess = longest_path(work, names) - _LONGEST_ALLOWED
    if excess > 0 and not _allows_long_paths(work):
        message = f"The book's files would have paths {excess} characters longer than this computer allows."
        remedy = (
            "Give --out a shorter folder, such as C:\\books, move the project nearer the top of the drive, "
            "or ask for Windows's 'Enable Win32 long paths' to be switched on."
        )
        raise InputError(Problem(work.name, message, remedy))
