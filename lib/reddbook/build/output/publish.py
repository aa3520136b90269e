"""Replacing a book with its successor, all at once or not at all."""

import json
import shutil
from contextlib import suppress
from pathlib import Path

from reddbook.build.disk import HOLDERS, HeldError, move_folder, remove_folder, scratch_name
from reddbook.errors import BuildError
from reddbook.paths import file_digest

# Lists what reddbook wrote in a book's folder. Anything else there is the user's, and is kept.
MANIFEST = ".reddbook-files.json"


def _files(folder: Path) -> dict[str, Path]:
    found = (path for path in sorted(folder.rglob("*")) if path.is_file() or path.is_symlink())
    return {path.relative_to(folder).as_posix(): path for path in found if path != folder / MANIFEST}


def _manifest(book: Path) -> dict[str, str]:
    try:
        return dict(json.loads((book / MANIFEST).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}


def is_intact(book: Path) -> bool:
    """Whether every file that was published is still there, unchanged."""
    written = _manifest(book)
    return bool(written) and all(
        (book / name).is_file() and file_digest(book / name) == digest for name, digest in written.items()
    )


def recover(book: Path, work: Path) -> None:
    """Put back a book that a killed build had moved aside."""
    previous = work / "previous"
    if not previous.is_dir():
        return
    if book.exists():
        # Renamed first, so that a half-deleted book is never put back, and is never in the way of the next.
        with suppress(OSError):
            move_folder(previous, spent := scratch_name(work))
            remove_folder(spent)
        return
    try:
        move_folder(previous, book)
    except OSError as error:
        raise BuildError(
            f"{error}. The previous book is in {previous}; the next build puts it back."
        ) from None


def _free_name(path: Path) -> Path:
    candidates = (path.with_stem(f"{path.stem}-kept-{number}") for number in range(1, 10_000))
    return next(candidate for candidate in candidates if not candidate.exists())


def publish(stage: Path, book: Path, work: Path) -> list[str]:
    """Move `stage` into place. Returns the new names of users' files that stood in its way."""
    written = {name: file_digest(path) for name, path in _files(stage).items()}
    (stage / MANIFEST).write_text(json.dumps(written, indent=1), encoding="utf-8")
    ours, renamed = _manifest(book), []
    for name, path in _files(book).items():
        # A file edited since it was written, such as a Word copy with review comments, is the user's too.
        if path.is_symlink() or file_digest(path) not in (ours.get(name), written.get(name)):
            target = stage / name
            if name in written:
                target = _free_name(target)
                renamed.append(target.relative_to(stage).as_posix())
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(path, target, follow_symlinks=False)
    try:
        if book.exists():
            move_folder(book, work / "previous")
        move_folder(stage, book)
    except OSError as error:
        if isinstance(error, HeldError) and not book.exists():
            raise  # the new book is held, and nobody can have opened that yet
        raise BuildError(
            f"{book} cannot be replaced ({error.strerror or 'it is in use'}). Close its files in Word, Excel "
            f"or your PDF viewer and build again. If none is open, {HOLDERS} may have had one. "
            "The previous book is unchanged."
        ) from None
    finally:
        recover(book, work)
    return renamed
