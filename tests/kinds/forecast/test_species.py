"""A chapter of two species, made from the simulated project that `init` makes."""

import pandas as pd
import pytest
import yaml

from reddbook.kinds import forecast, open_chapter
from reddbook.kinds.starter import new_project
from reddbook.project.checks import chapter_problems
from support import html_text, reddbook, rows

SPECIES = ["Chinook", "coho"]


def project(folder, in_data, keep=(), **keys):
    """The coho have the later years only, a third of the fish and half the fishing.

    The simulation and the control rule are dropped, but for the inputs and settings in `keep`.
    """
    params = new_project(folder, "forecast")
    for name, column, divisor in [("returns", "fish", 3), ("exploitation_rates", "exploitation_rate", 2)]:
        path = folder / "data" / f"{name}.csv"
        chinook = pd.read_csv(path).assign(species="Chinook")
        coho = chinook.query("year > 2008").assign(species="coho", **{column: chinook[column] / divisor})
        both = pd.concat([chinook, coho])
        both[both["species"].isin(in_data)].to_csv(path, index=False)
    rates = pd.read_csv(folder / "data" / "vital_rates.csv")
    pd.concat(rates.assign(species=name) for name in in_data).to_csv(
        folder / "data" / "rates-by-species.csv", index=False
    )
    content = yaml.safe_load(params.read_text(encoding="utf-8"))
    chapter = content["chapters"][1]
    wanted = ["returns", "exploitation_rates", *keep]
    chapter["data"] = {name: file for name, file in chapter["data"].items() if name in wanted}
    chapter["settings"] = {name: value for name, value in chapter["settings"].items() if name in wanted}
    chapter |= keys
    params.write_text(yaml.safe_dump(content), encoding="utf-8")
    return params


def test_each_species_has_the_numbers_that_it_has_alone(tmp_path):
    reddbook(
        "build",
        project(tmp_path / "both", SPECIES),
        "--format",
        "html",
        "--jobs",
        "1",
        "--out",
        tmp_path / "out",
    )
    book = tmp_path / "out" / "both"
    found = [
        (row["species"], *(float(row[name]) for name in ("estimate", "lower", "upper")))
        for row in rows(book / "results.csv")
    ]
    expected = []
    for species in SPECIES:
        alone = open_chapter(project(tmp_path / species, [species]))
        outlook = forecast.load_outlook(alone, "Simulated Creek", "fall")
        expected += [(species, fish.value, fish.lower, fish.upper) for _, _, fish in outlook.results()]
    assert found == expected
    assert len({row[1:] for row in found}) == 4
    for species in SPECIES:
        assert f"of Simulated Creek fall-run {species} in 2026 is forecast at" in html_text(book)


@pytest.mark.parametrize(
    "keys",
    [{}, {"species": SPECIES, "data": {"vital_rates": "data/rates-by-species.csv"}}],
    ids=["forecast", "simulation"],
)
def test_reference_points_belong_to_one_species(tmp_path, keys):
    params = project(tmp_path / "both", SPECIES, keep=["control_rule"], **keys)
    (problem,) = chapter_problems(open_chapter(params))
    assert problem.message.endswith(
        "several: Simulated Creek fall run Chinook; Simulated Creek fall run coho."
    )
    assert problem.remedy == "Give each its own chapter, with 'species:'."


def test_a_chapter_that_chooses_one_species_may_have_reference_points(tmp_path):
    params = project(tmp_path / "both", SPECIES, keep=["control_rule", "vital_rates"], species="coho")
    chapter = open_chapter(params)
    assert chapter_problems(chapter) == []
    assert forecast.load_outlook(chapter).returns.jacks.index[0] == 2009
