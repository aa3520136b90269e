"""What the kinds share, on each kind's small released project: several species, and the level of limits."""

from typing import NamedTuple

import pytest
import yaml

from released import promises
from released.record import KINDS
from support import html_text, pages, rows

SPECIES = ["Chinook", "coho"]
NAMES = ("river", "run", "year", "quantity", "method")


class Books(NamedTuple):
    released: list
    found: list
    text: str
    summary: str


def of_each_species(sources):
    """The same files, once for each species."""
    listed = sources if isinstance(sources, list) else [sources]
    listed = [{"file": each} if isinstance(each, str) else each for each in listed]
    return [
        each | {"values": each.get("values", {}) | {"species": name}} for name in SPECIES for each in listed
    ]


# A forecast's reference points belong to one species, so that kind has tests of its own.
@pytest.fixture(scope="module", params=[kind for kind in KINDS if kind != "forecast"])
def books(request, tmp_path_factory):
    project = promises.unpack(request.param, tmp_path_factory.mktemp("species"))
    (params,) = (project / "params").iterdir()
    content = yaml.safe_load(params.read_text(encoding="utf-8")) | {"format": 2}
    for chapter in (chapter for chapter in content["chapters"] if "kind" in chapter):
        chapter["data"] = {name: of_each_species(sources) for name, sources in chapter["data"].items()}
        chapter["settings"] = chapter.get("settings", {}) | {"level": "80%"}
        if chapter["kind"] == "weir":  # the records were made with format 1's model
            chapter["settings"]["gap_filling"] = "local-level"
    params.write_text(yaml.safe_dump(content, sort_keys=False), encoding="utf-8")
    book = promises.build(project)
    charts = [chart.get("aria-label") for page in pages(book).values() for chart in page.find_class("chart")]
    return Books(
        released=rows(project / "released" / "results.csv"),
        found=rows(book / "results.csv"),
        text=" ".join([html_text(book), *charts]),
        summary=pages(book)["summary.html"].text_content(),
    )


def numbers(results, column):
    return {tuple(row[name] for name in NAMES): float(row[column]) for row in results if row[column]}


@pytest.mark.parametrize("species", SPECIES)
def test_each_species_has_the_estimates_that_it_has_alone(books, species):
    own = [row for row in books.found if row["species"] == species]
    assert len(own) == len(books.released)
    assert numbers(own, "estimate") == pytest.approx(numbers(books.released, "estimate"), rel=1e-4)
    assert species in books.summary


def test_every_limit_follows_the_level(books):
    def widths(results):
        lower, upper = numbers(results, "lower"), numbers(results, "upper")
        return {name: upper[name] - lower[name] for name in upper.keys() & lower}

    wide, narrow = widths(books.released), widths(books.found)
    assert wide
    assert [name for name in wide if wide[name] > 1e-6 and not narrow[name] < 0.999 * wide[name]] == []


def test_every_label_follows_the_level(books):
    assert "80%" in books.text
    assert [word for word in ("limits", "confidence", "interval") if f"95% {word}" in books.text] == []
