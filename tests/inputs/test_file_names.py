"""Names of files in a params file: wildcards on shared drives, and backslashes in quotes."""

import errno
import os
import shutil
from pathlib import Path

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from cautions.sound import outcome
from reddbook.errors import InputError
from reddbook.inputs.yaml_file import read_yaml
from reddbook.paths import matching_files
from support import edit, shared


def touch(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()


def found(folder, pattern):
    return [path.relative_to(folder).as_posix() for path in matching_files(folder, pattern)]


def allow_listing(monkeypatch, is_allowed):
    for name in ("scandir", "listdir"):

        def listing(path, real=getattr(os, name)):  # noqa: B008
            if not is_allowed(Path(path)):
                raise PermissionError(errno.EACCES, "Permission denied", str(path))
            return real(path)

        monkeypatch.setattr(os, name, listing)


def test_wildcard_under_unlistable_folder(tmp_path, monkeypatch):
    project = tmp_path / "share" / "project"
    touch(project, "data/2020/weir/counts.csv", "data/counts-2020.csv")
    allow_listing(monkeypatch, lambda folder: folder == project / "data")
    assert found(project, "data/counts-*.csv") == ["data/counts-2020.csv"]
    assert found(project, "data/*/weir/counts.csv") == ["data/2020/weir/counts.csv"]


def test_a_wildcard_in_a_folder_that_cannot_be_listed_is_no_silent_miss(tmp_path, monkeypatch):
    touch(tmp_path, "2020/counts.csv", "2021/counts.csv")
    allow_listing(monkeypatch, lambda folder: folder.name != "2021")
    with pytest.raises(InputError, match=r"2021: Cannot be searched.*name each file in full"):
        found(tmp_path, "*/c*.csv")
    assert found(tmp_path, "2021/counts.csv") == ["2021/counts.csv"]


def test_a_wildcard_finds_the_same_files_in_the_same_order_on_every_system(tmp_path):
    touch(tmp_path / "[a]", "Y1/a.CSV", "Y1/B.csv", "Y1/~$B.csv", "Y1/._B.csv", "Ri\u0301o [1].csv")
    assert found(tmp_path / "[a]", "y*\\*.csv") == ["Y1/B.csv", "Y1/a.CSV"]
    assert len(found(tmp_path / "[a]", "r\u00edo [*].csv")) == 1
    assert found(tmp_path, (tmp_path / "[a]" / "Y1" / "b*").as_posix()) == ["[a]/Y1/B.csv"]


def read(folder, text):
    (folder / "r.yml").write_text(text, encoding="utf-8")
    return read_yaml(folder / "r.yml", "r.yml").content


@pytest.mark.parametrize("name", ["survey", "new", "tags", "2024", "0ld", "_a", "x2024", "Upper", "l*"])
def test_quoted_windows_path(tmp_path, name):
    params = (
        shutil.copytree(shared("cases", "files", "quoted-windows-path"), tmp_path / "case") / "report.yml"
    )
    (params.parent / "data" / "survey.csv").rename(params.parent / "data" / f"{name.strip('*')}.csv")
    edit(params, "survey", name)
    assert [round(number) for number in outcome(params).numbers.values()] == [550]


@pytest.mark.parametrize(
    "line",
    [
        "logo: %s",
        "bibliography: [%s]",
        "chapters: [{page: %s}]",
        "chapters: [{folder: %s}]",
        "chapters: [{data: {counts: [%s]}}]",
        "chapters: [{extra_data: {crew: {file: a.csv, join: {file: %s}}}}]",
        "outline: {body: [%s]}",
    ],
)
@pytest.mark.parametrize("path", [r"data\new\tags.csv", r"C:\Users\b\r.csv", r"\\nas\river\fish.csv"])
def test_every_path_may_have_backslashes_in_double_quotes(tmp_path, line, path):
    assert read(tmp_path, line % f'"{path}"') == read(tmp_path, line % f"'{path}'")


def test_real_escapes_still_work(tmp_path):
    text = r"""
title: "Caf\u00e9 \"Creek\"\nnotes.txt"
logo: "data\\new.png"
summary: "r\xEDo/caf\u00e9.md"
data: {counts: {columns: {file: "Fish\ncount"}, codes: {"a\tb": c}}}
"""
    assert read(tmp_path, text) == yaml.safe_load(text)


@given(st.text(st.characters(categories=["L"]) | st.sampled_from('\\"/ .'), min_size=1, max_size=12))
def test_a_path_that_a_program_quoted_is_read_as_yaml_reads_it(tmp_path_factory, name):
    folder = tmp_path_factory.getbasetemp()
    quoted = yaml.safe_dump(name, default_style='"', width=1000)
    assert read(folder, f"logo: {quoted}")["logo"] == read(folder, f"logo: '{name}'")["logo"]


@pytest.mark.parametrize("line", [r'title: "Adults\jacks"', 'folder: "data\\"', r'title: "\UFFFFFFFF"'])
def test_other_backslashes_get_advice_that_works(tmp_path, line):
    text = f"format: 2\n{line}\nriver: Mill\n"
    with pytest.raises(InputError, match=r"r.yml, line 2: .*Use single quotes"):
        read(tmp_path, text)
    assert line.split('"')[1] in read(tmp_path, text.replace('"', "'")).values()
