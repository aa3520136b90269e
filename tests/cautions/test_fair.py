"""Sheets that are sound, however they look, give the same number and draw no caution."""

import pytest

from cautions.sound import outcome, sound


def fish(sheet):
    return sheet["count"].astype(int)


HARMLESS = {
    "adults and jacks that make up the count": lambda sheet: sheet.assign(
        Jacks=fish(sheet) // 5, Adults=fish(sheet) - fish(sheet) // 5
    ),
    "a running total beside the count": lambda sheet: sheet.assign(Cumulative=fish(sheet).cumsum()),
    "another species beside the count": lambda sheet: sheet.assign(Coho=fish(sheet)[::-1].to_numpy()),
    "the clipped fish among the count": lambda sheet: sheet.assign(Clipped=fish(sheet) // 9),
    "weather": lambda sheet: sheet.assign(Day=sheet.index + 1, Flow=300 + sheet.index, Crew="AB"),
    "comments that deny an outage": lambda sheet: sheet.assign(Notes=["no outages", "camera not down"] * 35),
    "downstream fish with a minus sign": lambda sheet: sheet[["date"]].assign(
        up=fish(sheet) + sheet.index % 3, down=-(sheet.index % 3)
    ),
    "the latest day first": lambda sheet: sheet[::-1],
}


@pytest.mark.parametrize("name", HARMLESS)
def test_a_harmless_layout_draws_no_caution(name, tmp_path):
    project = sound("daily")
    project["counts"] = HARMLESS[name](project["counts"])
    found = outcome(project.write(tmp_path))
    assert (found.problems, found.cautions, list(found.numbers.values())) == ([], [], [3000])


def test_a_brood_that_fails_at_every_age_is_no_slip(tmp_path):
    project = sound("forecast")
    returns = project["returns"]
    is_weak = returns["year"].astype(int) - returns["age"].astype(int) == 2010
    returns.loc[is_weak, "fish"] = (returns["fish"].astype(int) // 100).astype(str)
    assert "implausible-value" not in outcome(project.write(tmp_path)).codes
    returns.loc[is_weak & (returns["age"] != "3"), "fish"] = sound("forecast")["returns"]["fish"]
    assert "implausible-value" in outcome(project.write(tmp_path)).codes
