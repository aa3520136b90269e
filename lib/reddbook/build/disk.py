"""Making, moving and removing what a build has just written, in ways that hold on Windows and on shared drives."""

import errno
import secrets
import shutil
import stat
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

Result = TypeVar("Result")

SCRATCH = "tmp-"
HOLDERS = "a virus scanner, a search indexer or a program that syncs the folder"
# Windows's codes for a file that another program has open: denied, shared, locked, and a folder not yet empty.
_HELD = (5, 32, 33, 145)
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8, 1.5, 2, 2, 3)  # ten seconds in all


class HeldError(OSError):
    """Another program kept a file open for as long as the build would wait."""


def _is_held(error: OSError) -> bool:
    return getattr(error, "winerror", None) in _HELD or error.errno == errno.EBUSY


def patiently(action: Callable[[], Result]) -> Result:
    """Scanners open each new file for a moment, and until they close it Windows cannot rename or delete it."""
    pauses = list(_PAUSES)
    while True:
        try:
            return action()
        except OSError as error:
            if not _is_held(error):
                raise
            if not pauses:
                raise HeldError(
                    f"{error.filename} is in use ({error.strerror}), perhaps by {HOLDERS}. "
                    "Try again, or work in a folder on this computer's own disk that is not synced"
                ) from None
        time.sleep(pauses.pop(0))


def scratch_name(parent: Path) -> Path:
    return parent / f"{SCRATCH}{secrets.token_hex(4)}"


def new_scratch(parent: Path) -> Path:
    """Not `mkdtemp`: on Windows what is written in its folder stays private to one user, even once moved out."""
    folder = scratch_name(parent)
    folder.mkdir()
    return folder


def move_folder(folder: Path, target: Path) -> None:
    patiently(lambda: folder.rename(target))


def replace_file(file: Path, target: Path) -> None:
    patiently(lambda: file.replace(target))


def remove_file(file: Path) -> None:
    patiently(lambda: file.unlink(missing_ok=True))


def _remove_tree(folder: Path) -> None:
    try:
        shutil.rmtree(folder)
    except PermissionError:
        # Windows deletes nothing that is marked read-only.
        for path in [folder, *folder.rglob("*")]:
            if not path.is_symlink():
                with suppress(OSError):
                    path.chmod(stat.S_IRWXU)
        shutil.rmtree(folder)


def remove_folder(folder: Path) -> None:
    patiently(lambda: _remove_tree(folder) if folder.exists() else None)


def discard(folder: Path) -> None:
    """Removes a folder that does no harm if it stays."""
    with suppress(OSError):
        remove_folder(folder)
