"""The full Klamath build, from a wheel in an empty folder, in all three formats."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

import openpyxl
import pypdf
import pytest
from playwright.sync_api import sync_playwright

from reddbook.build.book.captions import short_title
from reddbook.build.printing import pieces
from reddbook.build.printing.pages import PrintOptions
from reddbook.build.printing.pdf import write_pdf
from support import (
    ROOT,
    browser_path,
    captions,
    key_misses,
    originals_in_order,
    pages,
    pdf_text,
    rows,
    squeezed,
    values,
    word_text,
)


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    installed, empty = tmp_path_factory.mktemp("installed"), tmp_path_factory.mktemp("empty")
    wheel = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", installed, ROOT]
    subprocess.run(wheel, check=True, capture_output=True)
    zipfile.ZipFile(next(installed.glob("*.whl"))).extractall(installed)
    script = "import reddbook.cli as cli; print(cli.__file__); cli.main()"
    environment = os.environ | {"PYTHONPATH": str(installed)}
    command = [sys.executable, "-c", script, "build", "klamath"]
    done = subprocess.run(command, cwd=empty, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith(str(installed))
    return empty / "_build" / "klamath"


def test_every_number_of_the_key(book):
    checked, misses = key_misses(book, "klamath")
    assert checked > 1300
    assert misses == []


def test_the_appendix_counts_what_it_lists_and_explains_each_difference(book):
    differences = rows(book / "tables" / "reproduction-differences.csv")
    assert len(differences) == int(values(book)["reproduction-tally", "all", "differ"]) == 45
    assert "Not explained." not in [
        item.text_content().strip() for item in pages(book)["appendix-j.html"].iter("li")
    ]


def test_the_contract(book):
    assert (
        len(list((book / "notebooks").glob("*.ipynb"))) == 10 + 4
    )  # the seasons, and the chapters that span them
    results = rows(book / "results.csv")
    assert ",".join(results[0]) == "river,run,year,quantity,method,estimate,lower,upper,species,caution"
    escapement = {
        row["year"]: round(float(row["estimate"])) for row in results if row["quantity"] == "escapement"
    }
    assert (len(escapement), escapement["2003"]) == (10, 12958)
    assert "data/klamath/recoveries.csv" in json.loads((book / "provenance.json").read_bytes())["inputs"]
    sheet = openpyxl.load_workbook(book / "tables.xlsx")["Table 5"]
    assert [cell.value for cell in sheet[4]][:4] == [2001, 2850, 1070, 389]


def test_the_originals_keep_their_order(book):
    assert originals_in_order(book, "Table") == list("12345678")
    assert originals_in_order(book, "Figure") == ["4", "8", "10"]


def test_all_formats_have_the_same_captions_and_numbers(book):
    articles = pages(book)
    del articles["contents.html"]
    table_rows = [row.text_content() for article in articles.values() for row in article.xpath(".//tbody/tr")]
    assert len(table_rows) > 400
    for text in (squeezed(pdf_text(book)), squeezed(word_text(book))):
        assert [
            label for label, caption in captions(book) if squeezed(f"{label}.{caption}") not in text
        ] == []
        assert [row for row in table_rows if squeezed(row) not in text] == []


def test_the_pdf_is_tagged_with_vector_figures_and_a_landscape_page(book):
    pdf = pypdf.PdfReader(book / "klamath.pdf")
    assert "/StructTreeRoot" in pdf.root_object
    assert b"pdfuaid:part>1<" in pdf.root_object["/Metadata"].get_data()
    assert not any(page.images for page in pdf.pages)
    assert any(page.mediabox.width > page.mediabox.height for page in pdf.pages)


def test_the_html_works_from_disk_with_no_network(book):
    faults = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=browser_path()).new_page()
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", faults.append)
        page.on(
            "request",
            lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url),
        )
        for name, article in pages(book).items():
            page.goto((book / "html" / name).as_uri())
            assert all((book / "html" / link).is_file() for link in article.xpath(".//a[@download]/@href"))
            assert len(article.xpath(".//a[contains(@href, '.csv')]")) == len(article.xpath(".//table"))
        page.goto((book / "html" / "results.html").as_uri())
        assert page.locator("a[href='notebooks/carcass-results.ipynb']").count() == 1
        page.locator("#carcass-escapement-by-year path[data-tip*='2003']").hover()
        assert "12,958" in page.locator(".chart-tip").inner_text()
    assert faults == []


def test_set_in_pieces_the_pdf_keeps_its_text_page_numbers_links_and_tags(book, tmp_path, monkeypatch):
    shutil.copytree(book / "html", tmp_path / "html")
    shutil.copytree(book / "figures", tmp_path / "stage" / "figures")
    monkeypatch.setattr(pieces, "PIECE_SIZE", 1500)
    write_pdf(
        tmp_path / "html",
        tmp_path / "stage" / "stage.pdf",
        PrintOptions("Klamath", [], "letter", simulated=False, word_reference=None),
    )
    assert len(list(tmp_path.glob("piece-*.pdf"))) >= 3
    pdf = pypdf.PdfReader(tmp_path / "stage" / "stage.pdf", strict=True)
    texts = [squeezed(page.extract_text()) for page in pdf.pages]
    assert all(text.endswith(str(number)) for number, text in enumerate(texts[1:], 2))
    assert b"pdfuaid:part>1<" in pdf.root_object["/Metadata"].get_data()

    # The lists at the front give the page that each exhibit is on.
    front = "".join(texts[:6])
    for label, caption in captions(book):
        page = next(n for n, text in enumerate(texts[5:], 6) if squeezed(f"{label}.{caption}") in text)
        assert squeezed(f"{label}.{short_title(caption)}{page}") in front
    chapters = [item for item in pdf.outline if not isinstance(item, list)]
    assert chapters[-1].title.startswith("Appendix J")
    assert all(squeezed(item.title) in texts[pdf.get_destination_page_number(item)] for item in chapters)

    tags = pdf.root_object["/StructTreeRoot"]
    numbers, names = tags["/ParentTree"]["/Nums"], tags["/IDTree"]["/Names"]
    assert numbers[::2] == sorted(set(numbers[::2]))
    assert names[::2] == sorted(set(names[::2])) == [element["/ID"] for element in names[1::2]]
    parents = dict(zip(numbers[::2], numbers[1::2], strict=True))
    for page in pdf.pages:
        elements = [element.get_object() for element in parents[page["/StructParents"]].get_object()]
        assert page.indirect_reference in [element.raw_get("/Pg") for element in elements if "/Pg" in element]
        for link in page.get("/Annots", []):
            assert "/Dest" in link
            assert link in [
                kid.get("/Obj") for kid in parents[link["/StructParent"]]["/K"] if isinstance(kid, dict)
            ]
