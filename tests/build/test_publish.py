from pathlib import Path

import pytest

from reddbook.build.output.publish import is_intact, publish, recover
from reddbook.errors import BuildError


def release(tmp_path, **files):
    stage = tmp_path / "stage"
    stage.mkdir()
    for name, text in files.items():
        (stage / name).write_text(text, encoding="utf-8")
    return publish(stage, tmp_path / "book", tmp_path)


def contents(tmp_path):
    return {path.name: path.read_text(encoding="utf-8") for path in (tmp_path / "book").glob("[!.]*")}


def test_a_marked_up_copy_is_kept_and_our_own_old_files_are_not(tmp_path):
    release(tmp_path, report="one", old="one")
    (tmp_path / "book" / "report").write_text("with comments", encoding="utf-8")
    assert release(tmp_path, report="two") == ["report-kept-1"]
    assert contents(tmp_path) == {"report": "two", "report-kept-1": "with comments"}


def test_a_build_killed_between_the_two_renames_is_undone(tmp_path):
    release(tmp_path, report="one")
    (tmp_path / "book").rename(tmp_path / "previous")
    recover(tmp_path / "book", tmp_path)
    assert is_intact(tmp_path / "book")


@pytest.mark.parametrize("locked", ["book", "stage"])
def test_a_failed_swap_leaves_the_previous_book(tmp_path, monkeypatch, locked):
    release(tmp_path, report="one")
    rename = Path.rename

    def refuse(path, target):
        if path.name == locked:
            raise PermissionError(13, "in use")
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", refuse)
    with pytest.raises(BuildError, match="Close its files"):
        release(tmp_path, report="two")
    assert contents(tmp_path) == {"report": "one"}
