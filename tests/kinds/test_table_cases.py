"""The shared cases of other people's tables of ages, broods and escapements, each under its own name."""

import shutil

from cautions.sound import outcome
from reddbook.kinds import forecast, open_chapter
from support import reddbook, shared


def copied(folder, *parts):
    return shutil.copytree(shared("cases", *parts), folder / "case") / "report.yml"


def test_forecast_first_broods(tmp_path):
    params = copied(tmp_path, "files", "forecast-first-broods")
    printed = " ".join(reddbook("check", params).stdout.split())
    assert "broods of 2000–2014, so the fish of other broods that returned in 2003 are" in printed
    fits = forecast.load_outlook(open_chapter(params)).forecasts["age-specific"].fits
    assert {age: fit.pairs.index[0] for age, fit in fits.items()} == {2: 2003, 3: 2004}
    assert list(outcome(params).numbers) == [2017]
