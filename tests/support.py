"""What the tests share: the command line, small projects, and reading a built book."""

import csv
import os
import re
import shutil
import subprocess
import sys
import unicodedata
from fnmatch import fnmatchcase
from pathlib import Path

import docx
import pypdf
import pytest
import yaml
from lxml import html

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"


def unavailable(reason):
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def shared(*parts):
    """A path under ../shared. Skips the test where that is absent, except in CI."""
    path = SHARED.joinpath(*parts)
    if not path.exists():
        reason = f"needs ../shared/{'/'.join(parts)}"
        pytest.skip(reason) if os.environ.get("REDDBOOK_WITHOUT_SHARED") else unavailable(reason)
    return path


def reddbook(*arguments, cwd=None, expect=0, env=None):
    command = [sys.executable, "-m", "reddbook", *map(str, arguments)]
    environment = os.environ | {"PYTHONUTF8": "1"} | (env or {})
    done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", env=environment)
    assert done.returncode == expect, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def values(book):
    return {(row["table"], row["row"], row["column"]): row["value"] for row in rows(book / "values.csv")}


def key_misses(book, report, wanted=lambda row: True):
    """(checked, misses) against a report's key.csv. A `text` row counts only where the book has it."""
    found, checked, misses = values(book), 0, []
    for row in rows(shared("published", report, "key.csv")):
        id = (row["table"], row["row"], row["column"])
        if row["status"] == "needs-raw-data" or not wanted(row) or (id[0] == "text" and id not in found):
            continue
        checked += 1
        target = float(row["printed"] if row["status"] == "reproduces" else row["recomputed"])
        if id not in found or abs(float(found[id]) - target) > float(row["tolerance"]) + 1e-9:
            misses.append((id, target, found.get(id)))
    return checked, misses


def pages(book):
    """Each HTML page's article, in reading order."""
    name, articles = "index.html", {}
    while name:
        tree = html.document_fromstring((book / "html" / name).read_text(encoding="utf-8"))
        articles[name] = tree.find_class("bd-article")[0]
        name = next(iter(tree.xpath("//link[@rel='next']/@href")), "")
    return articles


def html_text(book):
    return " ".join(" ".join(article.text_content().split()) for article in pages(book).values())


def captions(book):
    """(number, caption) of each table and figure in the HTML."""
    return [
        (number.text_content().strip(), number.getnext().text_content())
        for article in pages(book).values()
        for number in article.find_class("caption-number")
    ]


def originals_in_order(book, kind):
    """The numbers of the original's tables or figures, in the order that the book regenerates them."""
    found = (re.search(rf"Regenerates {kind} (\S+) of", caption) for _, caption in captions(book))
    return [match[1] for match in found if match]


def squeezed(text):
    """Text without the spacing and ligatures that differ between formats."""
    return re.sub(r"[\s\u00ad]+", "", unicodedata.normalize("NFKC", text))


def pdf_text(book):
    return "\n".join(page.extract_text() for page in pypdf.PdfReader(book / f"{book.name}.pdf").pages)


def word_text(book):
    body = docx.Document(book / f"{book.name}.docx").element.body
    return "\n".join("".join(paragraph.xpath(".//w:t/text()")) for paragraph in body.xpath(".//w:p"))


def browser_path():
    names = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
    return next(filter(None, map(shutil.which, names)), None) or unavailable(
        "needs Chromium or Chrome on PATH"
    )


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def snapshot(folder, skip="*/.reddbook/*"):
    files = (path for path in folder.rglob("*") if path.is_file() and not fnmatchcase(path.as_posix(), skip))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


WEEKLY_COUNTS = """year,survey_week,captured_count,tagged_count
2020,1,40,30
2020,2,120,60
2020,3,80,0
2021,1,20,10
2021,2,50,25
2021,3,30,0
"""
RECOVERIES = """year,tag_week,recovery_week,recovered_count
2020,1,2,12
2020,1,3,3
2020,2,3,25
2021,1,2,4
2021,2,3,9
"""


def small_project(folder, settings=None, **params):
    """Two simulated carcass seasons. Returns the params file."""
    for subfolder in ("params", "data"):
        (folder / subfolder).mkdir(parents=True)
    (folder / "data" / "weekly.csv").write_text(WEEKLY_COUNTS, encoding="utf-8")
    (folder / "data" / "recoveries.csv").write_text(RECOVERIES, encoding="utf-8")
    data = {"weekly_counts": "data/weekly.csv", "recoveries": "data/recoveries.csv"}
    chapter = {"kind": "carcass", "data": data, "settings": settings or {}}
    content = {"format": 1, "title": "Test report", "simulated": True, "river": "Test Creek", "run": "fall"}
    content |= params | {"chapters": [chapter, *params.get("chapters", [])]}
    path = folder / "params" / "creek.yml"
    path.write_text(yaml.safe_dump(content, sort_keys=False), encoding="utf-8")
    return path
