"""A branded report whose every name is awkward: it must print as typed, and be accessible."""

import csv
import functools
import http.server
import threading

import docx
import openpyxl
import pypdf
import pytest
import vl_convert
from axe_playwright_python.sync_playwright import Axe
from docx.shared import Pt
from playwright.sync_api import sync_playwright

from support import (
    browser_path,
    html_text,
    pages,
    pdf_text,
    reddbook,
    rows,
    small_project,
    squeezed,
    word_text,
)

NAME = """=<script>alert(1)</script> #include "x" {include}`a` $x$ | 'q' ../*é* [[b]] {{ year }} @c \\"""


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("publishing") / "Río Añejo {1}"
    names = dict.fromkeys(("title", "subtitle", "agency", "report_number", "authors"), NAME)
    params = small_project(folder, **names, paper="a4", logo="logo.png", word_reference="house.docx")
    params.rename(params.with_name("río 1.yml"))
    for file in (folder / "data").iterdir():
        header, *lines = csv.reader(file.read_text(encoding="utf-8").splitlines())
        table = [["river", *header], *([river, *line] for river in (NAME, "Other") for line in lines[:3])]
        with file.open("w", encoding="utf-8", newline="") as target:
            csv.writer(target).writerows(table)
    logo = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="40"><rect width="90" height="40" fill="teal"/></svg>'
    (folder / "logo.png").write_bytes(vl_convert.svg_to_png(logo))
    house = docx.Document()
    house.styles["Heading 1"].font.size = Pt(23)
    house.save(folder / "house.docx")
    reddbook("build", cwd=folder)
    return folder / "_build"


@pytest.fixture(scope="module")
def book(out):
    return out / "río 1"


def test_a_name_prints_as_typed_in_every_format(book):
    for text in (html_text(book), pdf_text(book), word_text(book)):
        assert squeezed(f"{NAME} fall run, 2020") in squeezed(text)
        assert squeezed(f"spawners in {NAME} in 2020") in squeezed(text)
        assert squeezed(NAME * 4) in squeezed(text)
    assert not any(article.xpath(".//script") for article in pages(book).values())
    assert {row["river"] for row in rows(book / "results.csv")} == {f"'{NAME}", "Other"}
    cells = (cell for sheet in openpyxl.load_workbook(book / "tables.xlsx") for row in sheet for cell in row)
    assert all(cell.data_type != "f" for cell in cells)
    assert {path.name for path in book.parent.iterdir()} == {".reddbook", ".nojekyll", "index.html", "río 1"}


def test_several_rivers_share_methods_and_each_names_its_results(book):
    articles = {article.xpath("string(.//h1/text())"): article for article in pages(book).values()}
    assert articles["Methods"].text_content().count("Chapman's correction") == 1
    assert "Results: Other fall run" in articles
    results = articles["Results: Other fall run"]
    assert all("Other" in caption.text_content() for caption in results.find_class("caption-text"))


def test_paper_logo_and_word_styles_are_the_agencys(book):
    cover = pypdf.PdfReader(book / "río 1.pdf").pages[0]
    assert (round(cover.mediabox.width), len(cover.images)) == (595, 1)
    word = docx.Document(book / "río 1.docx")
    assert round(word.sections[0].page_width.pt) == 595
    styles = {style.style_id: style for style in word.styles}
    assert styles["Heading1"].font.size == Pt(23)
    assert styles["TableCaption"].base_style.style_id == "Caption"
    assert {"Heading1", "TableCaption", "ImageCaption", "TOC1"} <= set(
        word.element.xpath("//w:pStyle/@w:val")
    )
    assert word.tables
    assert word.element.xpath("//m:oMath//m:f")
    assert any("TOC" in code for code in word.element.xpath("//w:instrText/text()"))


def test_pdf_equations_have_words_for_alt_text(book):
    def alts(node):
        node = node.get_object()
        if isinstance(node, list):
            return [alt for child in node for alt in alts(child)]
        return (
            [node.get("/Alt", ""), *alts(node.get("/K", pypdf.generic.ArrayObject()))]
            if isinstance(node, dict)
            else []
        )

    found = alts(pypdf.PdfReader(book / "río 1.pdf").root_object["/StructTreeRoot"])
    assert any(alt.startswith("N hat equals the fraction") for alt in found)


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 320)])
def test_the_served_folder_is_accessible(out, book, scheme, width):
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=out)
    faults = []
    with (
        http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server,
        sync_playwright() as playwright,
    ):
        threading.Thread(target=server.serve_forever, daemon=True).start()
        browser = playwright.chromium.launch(executable_path=browser_path())
        page = browser.new_page(color_scheme=scheme, viewport={"width": width, "height": 800})
        page.on("dialog", lambda dialog: (faults.append("a script ran"), dialog.dismiss()))
        page.on("pageerror", faults.append)
        # The browser and axe guess at some addresses outside the book; only the book's own must exist.
        page.on(
            "response",
            lambda got: got.ok or got.status == 304 or "/html/" not in got.url or faults.append(got.url),
        )

        def audit():
            found = Axe().run(page).response["violations"]
            faults.extend(
                (page.url, v["id"], v["nodes"][0]["html"])
                for v in found
                if v["impact"] in ("serious", "critical")
            )
            if page.evaluate("document.documentElement.scrollWidth") > width:
                faults.append(f"{page.url} scrolls sideways")

        page.goto(f"http://127.0.0.1:{server.server_port}/")
        assert NAME in page.inner_text("h2")
        audit()
        page.click("text=Read online")
        for name in ("index", "contents", "methods", "results-other-fall-run", "references", "appendix-a"):
            page.goto(f"{page.url.rsplit('/', 1)[0]}/{name}.html")
            audit()
        page.goto(f"{page.url.rsplit('/', 1)[0]}/search.html?q=fall run")
        page.wait_for_selector("ul.search a")
        assert page.locator("ul.search script").count() == 0
        server.shutdown()
    assert not faults, "\n".join(map(str, faults))
