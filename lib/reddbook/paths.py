"""Where reddbook's own files and a project's files are, and safe names for what it writes."""

import glob
import hashlib
import re
import unicodedata
from fnmatch import fnmatchcase
from pathlib import Path

from reddbook.errors import InputError, Problem, nearest

PACKAGE = Path(__file__).resolve().parent
# A wheel carries params/, notebooks/, book/ and data/ inside the package; a checkout has them at its top.
BUNDLED = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]


def params_files(project: Path) -> list[Path]:
    folder = project / "params"
    return sorted([*folder.glob("*.yml"), *folder.glob("*.yaml")])


def default_reports() -> list[Path]:
    """Every report of the project in this folder, or else the bundled ones."""
    return params_files(Path.cwd()) or params_files(BUNDLED)


def find_report(report: str | Path) -> Path:
    """The params file meant by a path, a name in this folder's project, or a bundled name."""
    if Path(report).is_file():
        return Path(report).resolve()
    named = {path.stem: path for path in [*params_files(BUNDLED), *params_files(Path.cwd())]}
    if str(report) in named:
        return named[str(report)].resolve()
    remedy = f"{nearest(str(report), named)}Give the path of a params file, or one of: {', '.join(named)}."
    raise InputError(Problem(str(report), "No such report.", remedy))


def project_folder(params: Path) -> Path:
    """The folder that a params file's paths start from: the one that holds `params/`, or else its own."""
    return params.parent.parent if params.parent.name == "params" else params.parent


def _comparable(name: str) -> str:
    # Windows ignores case and macOS may store an accent apart, yet a project must read the same files on each.
    return unicodedata.normalize("NFC", name).lower()


def _entries(folder: Path, name: str) -> list[Path]:
    """Lists a folder only for a wildcard: shared drives have folders that may be passed through but not listed."""
    if "*" not in name:
        return [folder / name]
    wild = "*".join(map(glob.escape, _comparable(name).split("*")))
    entries = folder.iterdir() if folder.is_dir() else ()
    return [entry for entry in entries if fnmatchcase(_comparable(entry.name), wild)]


def matching_files(folder: Path, pattern: str) -> list[Path]:
    """The files that a name stands for, in the same order on every system; `*` is the only wildcard."""
    found = [folder]
    try:
        for name in Path(pattern.replace("\\", "/")).parts:
            found = [entry for parent in found for entry in _entries(parent, name)]
        # Excel leaves a "~$" lock file beside each open workbook, and macOS a "._" file on shared drives.
        files = [file for file in found if not file.name.startswith(("~$", "._")) and file.is_file()]
    except PermissionError as error:
        # Finding nothing would silently drop an optional input, or one folder's share of the files.
        message = f"Cannot be searched for '{pattern}' ({error.strerror})."
        remedy = "Ask for permission to read it, or name each file in full, without '*'."
        raise InputError(Problem(str(error.filename), message, remedy)) from None
    except (OSError, ValueError):  # a name that this system cannot have
        return []
    return sorted(files, key=lambda file: file.parts)


def shown(path: Path, project: Path) -> str:
    """A path as messages and provenance give it, free of this computer's folders."""
    if path.is_relative_to(project):
        return path.relative_to(project).as_posix()
    return f"{path.parent.name}/{path.name}"


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def slug(text: object) -> str:
    """Lower-case ASCII words joined by hyphens: safe as a file name, a label and a row id."""
    plain = unicodedata.normalize("NFKD", str(text)).encode("ascii", "ignore").decode().lower()
    words = "-".join(re.findall(r"[a-z0-9]+", plain))[:60].strip("-")
    return words or hashlib.sha256(str(text).encode()).hexdigest()[:8]
