"""Past a limit the refusal is quick and clear, and arbitrary bytes never give a traceback."""

import contextlib
import subprocess
import sys
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inputs.books import writers
from inputs.books.writers import ods, ods_cell, ods_row
from reddbook import limits
from reddbook.build.plan import make_plan
from reddbook.build.request import Request
from reddbook.errors import InputError
from reddbook.inputs.reader import read_table
from reddbook.inputs.schema import Field, Schema
from support import WEEKLY_COUNTS, edit, small_project

# The operating system enforces the cap, so a reader that ignored a limit would be killed.
CAPPED = """
import os, resource
os.environ["OPENBLAS_NUM_THREADS"] = "1"
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
resource.setrlimit(resource.RLIMIT_DATA, (450 * 2**20,) * 2)
from reddbook.cli import main
main()
"""


def assert_refused_under_the_cap(folder, message):
    done = subprocess.run([sys.executable, "-c", CAPPED, "check"], cwd=folder, capture_output=True, text=True)
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr[-500:]


def huge_file(path):
    with path.open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)


def swollen_workbook(path):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("xl/sheet.xml", "w") as sheet,
    ):
        for _ in range(limits.UNPACKED_WORKBOOK_BYTES // 10**6 + 1):
            sheet.write(bytes(10**6))


def many_seasons(path):
    rows = (f"R{n},2020,1,1,1\n" for n in range(limits.JOBS + 1))
    path.write_text("river,year,survey_week,captured_count,tagged_count\n" + "".join(rows), encoding="utf-8")


LAUGHS = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [{f'*a{n - 1}, ' * 9}]\n" for n in range(1, 12)
)
OVERSIZED = {
    "500,000,000 bytes": ("data/weekly.csv", huge_file),
    "bytes when unpacked": ("data/weekly.csv", swollen_workbook),
    "2,000,000 rows": ("data/weekly.csv", lambda path: path.write_bytes(b"1,2,3,4\n" * (limits.ROWS + 1))),
    "2,000 columns": ("data/weekly.csv", lambda path: path.write_bytes(b"1," * 10**6)),
    "5,000 jobs": ("data/weekly.csv", many_seasons),
    "1,000,000 bytes": ("params/creek.yml", lambda path: path.write_bytes(b"#" * (limits.YAML_BYTES + 1))),
    "30 levels": ("params/creek.yml", lambda path: path.write_bytes(b"a: " + b"[" * 10**5)),
    "levels of nesting": ("params/creek.yml", lambda path: path.write_bytes(b"a: &a [*a]")),
    "aliases expanded": ("params/creek.yml", lambda path: path.write_bytes(LAUGHS.encode())),
}


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux resource limits")
@pytest.mark.parametrize("message", OVERSIZED)
def test_refused_under_a_cap_on_memory_and_time(tmp_path, message):
    small_project(tmp_path)
    file, write = OVERSIZED[message]
    write(tmp_path / file)
    assert_refused_under_the_cap(tmp_path, message)


def shown_one(times):
    return ods_cell(times=times, content="<text:p>1</text:p>")


ONE = "<c><v>1</v></c>"
OVERSIZED_BOOKS = {
    "xlsx corner": ("2,000 columns", lambda: writers.xlsx_with_ones_at("A1", "XFD1048576")),
    "xlsx rows": ("2,000,000 rows", lambda: writers.xlsx_with_ones_at("A1", "A2000001")),
    "xlsx cells": ("100,000,000 cells", lambda: writers.xlsx_with_ones_at("ZZ1", "A1000000")),
    "xlsx without addresses": (
        "100,000,000 cells",
        lambda: writers.xlsx(f"<row>{ONE * 2000}</row>" + f"<row>{ONE}</row>" * 50_000),
    ),
    "ods columns": ("2,000 columns", lambda: ods(ods_row(ods_cell(times=10**9)))),
    "ods repeated rows": ("2,000,000 rows", lambda: ods(ods_row(ods_cell(), 10**9))),
    "ods rows": ("2,000,000 rows", lambda: ods("<table:table-row></table:table-row>" * (limits.ROWS + 1))),
    "ods sparse rows": (
        "100,000,000 cells",
        lambda: ods((ods_row(shown_one(20) * 100) + ods_row(shown_one(1)) * 199) * 251),
    ),
    "ods cells": ("100,000,000 cells", lambda: ods(ods_row(ods_cell(times=2000), 10**6))),
    # The format has 256 columns and 65,536 rows, well within the limits.
    "xls corner": ("damaged", lambda: writers.xls_with_ones_at((0, 0), (65_535, 65_535))),
    "xls of Excel 97, corner": ("damaged", lambda: writers.xls(*map(writers.xls_number, *[(0, 65_535)] * 2))),
    "Access rows": ("2,000,000 rows", lambda: writers.database_that_claims(limits.ROWS + 1, "Edited")),
    "Access cells": ("100,000,000 cells", lambda: writers.database_that_claims(10**6, "Wide")),
}


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux resource limits")
@pytest.mark.parametrize("case", OVERSIZED_BOOKS)
def test_a_workbook_or_database_is_refused_under_the_same_cap(tmp_path, case):
    params = small_project(tmp_path)
    message, content = OVERSIZED_BOOKS[case]
    (tmp_path / "data" / "weekly.csv").write_bytes(content())
    if case == "Access cells":
        edit(params, "data/weekly.csv", "{file: data/weekly.csv, sheet: Wide}")
    assert_refused_under_the_cap(tmp_path, message)


def test_a_yaml_tag_runs_nothing(tmp_path):
    params = small_project(tmp_path)
    edit(params, "Test report", f"!!python/object/apply:os.mkdir ['{tmp_path.as_posix()}/ran']")
    with pytest.raises(InputError, match="valid string"):
        make_plan(params, Request())
    assert not (tmp_path / "ran").exists()


TYPES = ["text", "tag", "boolean", "integer", "count", "number", "proportion", "length", "date", "datetime"]
SCHEMA = Schema([Field(name, name, optional=True, blank=True) for name in TYPES])
AWKWARD = ['"', ",", ";", "\t", "\n", "\r", "\x00", "\ufeff", "-", "/", ":", ".", "%", "e", "²", "٣", "9" * 30, "1e999", "0", "13", "2021", "Oct", "Total", " ", "+25:00", "sep=", "#"]  # fmt: skip  # noqa: E501
CELL = st.lists(st.sampled_from(AWKWARD), max_size=6).map("".join) | st.text(max_size=8)
YAML = ["", "[]", "{}", "[[]]", "{a: b}", "{file: }", "null", "-1", "1e400", "'*'", "'**'", "..", "/", "a\\0", "&x", "*x", "? []", "{constant: }", "{<<: 1}", "x" * 300]  # fmt: skip  # noqa: E501


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz")


def read_or_refuse(path, most_rows):
    with contextlib.suppress(InputError):
        assert len(read_table(path, SCHEMA)) <= most_rows


@settings(max_examples=300)
@given(st.sampled_from(TYPES), st.lists(CELL, max_size=3))
def test_any_cells_are_read_or_refused(folder, heading, cells):
    text = f"id,{heading}\n" + "".join(f"1,{cell}\n" for cell in cells)
    (folder / "cells.csv").write_bytes(text.encode())
    read_or_refuse(folder / "cells.csv", len(text.splitlines()))


@given(st.binary(max_size=60), st.integers(0, 4000), st.booleans())
def test_any_damage_to_a_file_is_read_or_refused(folder, noise, at, workbook):
    if not (folder / "whole.xlsx").exists():
        book = openpyxl.Workbook()
        book.active.append(TYPES)
        book.save(folder / "whole.xlsx")
    whole = (folder / "whole.xlsx").read_bytes() if workbook else WEEKLY_COUNTS.encode()
    at %= len(whole)
    (folder / "damaged").write_bytes(whole[:at] + noise + whole[at + len(noise) :])
    read_or_refuse(folder / "damaged", 70)


@settings(max_examples=150)
@given(st.integers(0, 100), st.sampled_from(YAML))
def test_any_value_in_params_is_planned_or_refused(folder, line, value):
    params = folder / "project" / "params" / "creek.yml"
    if not params.exists():
        small_project(folder / "project", {"eggs_per_female": 1}, summary=None, logo=None, outline=None)
    lines = params.read_text(encoding="utf-8").splitlines()
    line %= len(lines)
    lines[line] = f"{lines[line].split(':')[0]}: {value}"
    changed = params.with_name("changed.yml")
    changed.write_text("\n".join(lines), encoding="utf-8")
    with contextlib.suppress(InputError):
        assert len(make_plan(changed, Request()).tasks) == 6
