"""Set up a private Python environment in .venv, then build the books or run the tests.

python run.py build [ARGUMENTS OF reddbook build]
python run.py test [ARGUMENTS OF pytest]
python run.py lint
"""

import hashlib
import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(SCRIPTS / "python")
# Windows's limit, and the longest path that the pinned packages install, counted from this folder.
LONGEST_ALLOWED, LONGEST_INSTALLED = 259, 141
COMMANDS = {
    "build": [[PYTHON, "-m", "reddbook", "build"]],
    "test": [[PYTHON, "-m", "pytest", "-n", "auto", "--maxprocesses=4", "--dist=loadfile"]],
    "lint": [
        [PYTHON, "-m", "ruff", "check", "."],
        [PYTHON, "-m", "ruff", "format", "--check", "."],
        [PYTHON, "-m", "mypy"],
        [str(SCRIPTS / "lint-imports")],
    ],
}


def run(command: list[str], folder: Path = ROOT) -> None:
    if code := subprocess.run(command, cwd=folder).returncode:
        sys.exit(code)


def long_paths_are_on() -> bool:
    import winreg

    try:
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, r"SYSTEM\CurrentControlSet\Control\FileSystem") as key:
            return bool(winreg.QueryValueEx(key, "LongPathsEnabled")[0])
    except OSError:
        return False


def obstacle(platform: str, folder: Path) -> str:
    """Why the installation would fail part of the way through, if it would."""
    if platform == "win-arm64":
        return (
            "pandoc, which writes the Word and PDF files, is not packaged for Python on ARM Windows. "
            "Install the 64-bit (x64) Python, which Windows 11 on ARM can run, and start this again with that."
        )
    deepest = LONGEST_ALLOWED - LONGEST_INSTALLED
    if platform.startswith("win") and len(str(folder)) > deepest and not long_paths_are_on():
        return (
            f"The path of this folder is too long for Windows to install in: it may have {deepest} characters. "
            "Move it to one such as C:\\reddbook, or ask for 'Enable Win32 long paths' to be switched on."
        )
    return ""


def set_up() -> None:
    """Installs once, and again when the pins change or the checkout moves."""
    pins = (ROOT / "requirements.txt").read_bytes() + (ROOT / "pyproject.toml").read_bytes()
    wanted = hashlib.sha256(pins + bytes(ROOT)).hexdigest()
    marker = ENVIRONMENT / "reddbook-installed"
    if marker.is_file() and marker.read_text(encoding="utf-8") == wanted:
        return
    if reason := obstacle(sysconfig.get_platform(), ROOT):
        sys.exit(reason)
    print("Setting up .venv (once; about 1 GB and a few minutes)...", flush=True)
    # A copy of some builds of Python, such as uv's on macOS, cannot find its own library.
    venv.create(ENVIRONMENT, with_pip=True, clear=True, symlinks=os.name != "nt")
    install = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-deps"]
    run([*install, "--requirement", "requirements.txt"])
    run([*install, "--editable", "."])
    marker.write_text(wanted, encoding="utf-8")


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is what tells an old Python so)
        sys.exit("reddbook needs Python 3.11 or later.")
    if len(sys.argv) < 2 or sys.argv[1] not in COMMANDS:
        sys.exit(__doc__)
    set_up()
    for command in COMMANDS[sys.argv[1]]:
        run([*command, *sys.argv[2:]], Path.cwd() if sys.argv[1] == "build" else ROOT)


if __name__ == "__main__":
    main()
