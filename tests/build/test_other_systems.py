"""What Windows, macOS and shared drives do to a build, simulated so that it runs anywhere."""

import asyncio
import errno
import os
import runpy
import shutil
import stat
import sys
import venv
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import jupyter_core.utils
import pytest

from reddbook.build import disk, long_paths, pipeline
from reddbook.build.batch import build_reports
from reddbook.build.output.publish import is_intact, publish, recover
from reddbook.build.printing.repack import repack
from reddbook.build.request import Request
from reddbook.build.run.kernel import Kernel
from reddbook.errors import BuildError, InputError
from support import ROOT, small_project


def in_use(path):
    error = PermissionError(errno.EACCES, "Access is denied", str(path))
    error.winerror = 5
    return error


def hold(patch, is_held):
    """As a scanner does. `is_held` is given the path, and how often the same has been tried on it."""
    tries = Counter()

    def guard(owner, name):
        real = getattr(owner, name)

        def guarded(path, *arguments, **options):
            tries[name, Path(path)] += 1
            if is_held(Path(path), tries[name, Path(path)]):
                raise in_use(path)
            return real(path, *arguments, **options)

        patch.setattr(owner, name, guarded)

    for name in ("rename", "replace", "unlink"):
        guard(Path, name)
    guard(shutil, "rmtree")
    patch.setattr(disk, "_PAUSES", (0, 0, 0))
    return tries


@pytest.fixture(scope="module")
def scanned(tmp_path_factory):
    """A book built twice while every rename and removal fails at its first two tries."""
    folder = tmp_path_factory.mktemp("scanned")
    params, paths, stage_book = small_project(folder), [], pipeline._stage_book
    out = folder / "_build"

    def measure(scratch):
        paths.extend(map(str, scratch.rglob("*")))

    def measured_stage(plan, workers, scratch, *rest):
        ran = stage_book(plan, workers, scratch, *rest)
        measure(scratch)
        modes.append(stat.S_IMODE(scratch.stat().st_mode))
        return ran

    def is_held(path, tries):
        if path.name == "html" and path.parent.name == "_build":
            measure(path.parents[2])
        return path.is_relative_to(out) and path.name != "lock" and tries % 3 != 0

    modes = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pipeline, "_stage_book", measured_stage)
        tries = hold(patch, is_held)
        for fresh in (False, True):
            build_reports([str(params)], Request(out, ("html",), jobs=1, fresh=fresh))
    return SimpleNamespace(out=out, tries=tries, longest=max(paths, key=len), modes=modes)


def test_a_build_outlasts_a_scanner_and_leaves_nothing_behind(scanned):
    book, work = scanned.out / "creek", scanned.out / ".reddbook" / "creek"
    assert is_intact(book) and (scanned.out / "index.html").is_file()
    assert not (book / "html" / "_sources").exists()
    assert [path.name for path in work.iterdir() if path.is_dir()] == ["jobs"]
    assert {name for (name, _), count in scanned.tries.items() if count >= 3} == {
        "rename",
        "replace",
        "unlink",
        "rmtree",
    }


def test_a_book_is_staged_in_a_folder_that_others_may_read(scanned):
    """Python gives a folder an owner-only access list on Windows when it is made with the mode 700."""
    assert set(scanned.modes) == {stat.S_IMODE(scanned.out.stat().st_mode)}


def test_the_longest_path_of_a_build_is_the_one_foreseen(scanned):
    foreseen = long_paths.longest_path(scanned.out / ".reddbook" / "creek", ["creek"])
    assert len(scanned.longest) == foreseen, scanned.longest


def test_a_repacked_file_outlasts_a_scanner(tmp_path, monkeypatch):
    archive = Path(shutil.make_archive(tmp_path / "book", "zip", ROOT / "book" / "styles"))
    before = archive.read_bytes()
    hold(monkeypatch, lambda path, tries: tries < 3)
    repack(archive)
    assert list(tmp_path.iterdir()) == [archive] and archive.read_bytes() != before


def release(work, text):
    (work / "stage").mkdir(exist_ok=True)
    (work / "stage" / "report").write_text(text, encoding="utf-8")
    publish(work / "stage", work / "book", work)


def published(work):
    return (work / "book" / "report").read_text(encoding="utf-8")


@pytest.mark.parametrize("held", ["book", "stage"])
def test_word_is_blamed_only_for_a_book_that_someone_could_have_open(tmp_path, monkeypatch, held):
    release(tmp_path, "one")
    with monkeypatch.context() as patch:
        hold(patch, lambda path, tries: path.name == held)
        with pytest.raises((BuildError, disk.HeldError), match="virus scanner") as raised:
            release(tmp_path, "two")
    assert ("Word" in str(raised.value)) == (held == "book")
    assert published(tmp_path) == "one"
    release(tmp_path, "two")
    assert published(tmp_path) == "two"


def test_a_book_that_cannot_be_put_back_is_pointed_to_and_comes_back_later(tmp_path, monkeypatch):
    release(tmp_path, "one")
    with monkeypatch.context() as patch:
        hold(patch, lambda path, tries: path.name != "book")
        with pytest.raises(BuildError, match=r"The previous book is in .*previous"):
            release(tmp_path, "two")
    recover(tmp_path / "book", tmp_path)
    assert published(tmp_path) == "one"


def test_an_old_book_that_cannot_be_deleted_is_not_in_the_way_of_the_next(tmp_path, monkeypatch):
    def refuse(folder):
        raise in_use(folder)

    monkeypatch.setattr(disk, "_PAUSES", ())
    monkeypatch.setattr(shutil, "rmtree", refuse)
    for text in ("one", "two", "three"):
        release(tmp_path, text)
    assert published(tmp_path) == "three"


def test_a_read_only_file_does_not_keep_its_folder(tmp_path, monkeypatch):
    file, unlink = tmp_path / "old" / "signed.pdf", os.unlink
    file.parent.mkdir()
    file.touch(mode=stat.S_IREAD)

    def as_windows(path, **options):
        if not os.stat(path, **options).st_mode & stat.S_IWRITE:  # noqa: PTH116 (it may be given a dir_fd)
            raise in_use(path)
        unlink(path, **options)

    monkeypatch.setattr(os, "unlink", as_windows)
    disk.remove_folder(file.parent)
    assert not file.parent.exists()


def test_a_fault_that_will_not_pass_is_not_waited_for(tmp_path, monkeypatch):
    tries = hold(monkeypatch, lambda path, tries: False)
    with pytest.raises(FileNotFoundError):
        disk.move_folder(tmp_path / "absent", tmp_path / "there")
    assert list(tries.values()) == [1]


def test_a_folder_too_deep_is_refused_before_any_notebook_unless_long_paths_are_on(tmp_path, monkeypatch):
    params, touch = small_project(tmp_path), Path.touch
    deep = Request(tmp_path / ("d" * max(150 - len(str(tmp_path)), 1)))
    long_paths.require_room(deep.work_folder("creek"), ["creek"])

    def as_windows(path):
        if len(str(path)) >= 260:
            raise FileNotFoundError(errno.ENOENT, "No such file or directory", str(path))
        touch(path)

    monkeypatch.setattr(Path, "touch", as_windows)
    with pytest.raises(InputError, match=r"characters longer than this computer allows.*--out a shorter"):
        build_reports([str(params)], deep)
    assert list(deep.work_folder("creek").iterdir()) == []
    long_paths.require_room(Request(Path(tmp_path.anchor, "books")).work_folder("creek"), ["creek"])


def test_a_kernel_is_spoken_to_through_a_selector_loop_on_windows(monkeypatch):
    class Selector(asyncio.SelectorEventLoop):
        pass

    policy = SimpleNamespace(new_event_loop=Selector)
    monkeypatch.setattr(jupyter_core.utils, "sys", SimpleNamespace(platform="win32", version_info=(3, 12)))
    monkeypatch.setattr(asyncio, "WindowsSelectorEventLoopPolicy", lambda: policy, raising=False)

    def loop_after_connecting():
        kernel = Kernel()
        try:
            kernel.connect()
            return jupyter_core.utils.ensure_event_loop()
        finally:
            kernel.close()

    with ThreadPoolExecutor(1) as pool:
        assert isinstance(pool.submit(loop_after_connecting).result(), Selector)


@pytest.fixture
def script(tmp_path):
    """run.py, in a folder that has no environment yet."""
    for name in ("run.py", "requirements.txt", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    return SimpleNamespace(**runpy.run_path(str(tmp_path / "run.py")))


def test_the_environment_links_to_its_python_except_on_windows(script, monkeypatch):
    create = venv.create
    monkeypatch.setattr(
        venv, "create", lambda folder, **options: create(folder, **options | {"with_pip": False})
    )
    monkeypatch.setitem(script.set_up.__globals__, "run", lambda command: None)
    script.set_up()
    assert Path(script.PYTHON).is_symlink() == (os.name != "nt")


def test_python_for_arm_windows_is_turned_away_before_anything_is_installed(script, monkeypatch):
    monkeypatch.setitem(
        script.set_up.__globals__, "sysconfig", SimpleNamespace(get_platform=lambda: "win-arm64")
    )
    with pytest.raises(SystemExit, match=r"64-bit \(x64\) Python"):
        script.set_up()
    assert not script.ENVIRONMENT.exists()
    assert script.obstacle("win-amd64", PureWindowsPath("C:/reddbook")) == ""


@pytest.mark.parametrize("switch", [0, 1])
def test_a_deep_clone_is_turned_away_on_windows_without_long_paths(script, monkeypatch, switch):
    registry = SimpleNamespace(
        HKEY_LOCAL_MACHINE=0, OpenKey=lambda *_: nullcontext(), QueryValueEx=lambda *_: (switch, 4)
    )
    monkeypatch.setitem(sys.modules, "winreg", registry)
    deep = PureWindowsPath("C:/", "d" * 120)
    assert ("too long" in script.obstacle("win-amd64", deep)) == (not switch)
    assert script.obstacle("macosx-14.0-arm64", deep) == ""
