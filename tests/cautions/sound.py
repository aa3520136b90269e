"""Sound simulated projects of every kind, as sheets of text that a test can spoil, and what reddbook makes of them."""

import copy
import tempfile
import textwrap
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import yaml

from reddbook.errors import InputError
from reddbook.kinds import ages, carcass, cohort, forecast, open_report, otolith, recruitment, weir
from reddbook.methods.simulators.carcass import SurveyDesign, simulate_survey
from reddbook.methods.simulators.weir import simulate_hours
from reddbook.project import checks
from reddbook.project.review.travel import review
from reddbook.project.stock import each_season

KINDS = {
    module.__name__.split(".")[-1]: module
    for module in (ages, carcass, cohort, forecast, otolith, recruitment, weir)
}


@dataclass
class Project:
    """`sheets` are by input. `options` go under an input's file, and `files` are written as they stand."""

    chapter: dict
    sheets: dict[str, pd.DataFrame]
    options: dict[str, dict] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)
    params: dict = field(default_factory=dict)

    def __getitem__(self, name):
        return self.sheets[name]

    def __setitem__(self, name, sheet):
        self.sheets[name] = sheet.reset_index(drop=True).fillna("").astype(str)

    def text(self, name):
        return self[name].to_csv(index=False, lineterminator="\n")

    def as_chapter(self, folder):
        for name in self.sheets:
            (folder / f"{name}-a.csv").write_text(self.text(name), encoding="utf-8")
        for name, text in self.files.items():
            (folder / name).write_text(text, encoding="utf-8")
        data = {name: {"file": f"{name}-*.csv"} | self.options.get(name, {}) for name in self.sheets}
        return self.chapter | {"data": data}

    def write(self, folder, *later_chapters, **more):
        folder.mkdir(parents=True, exist_ok=True)
        content = {"format": 2, "title": "Simulated", "river": "Simulated Creek", "run": "fall"} | self.params
        content["chapters"] = [self.as_chapter(folder) | more, *later_chapters]
        (folder / "report.yml").write_text(yaml.safe_dump(content, sort_keys=False), encoding="utf-8")
        return folder / "report.yml"


def _project(kind, settings=None, **sheets):
    project = Project({"kind": kind, "settings": {"draws": 100} | (settings or {})}, {})
    for name, sheet in sheets.items():
        project[name] = sheet
    return project


def _starter(kind, seed, only=None):
    """The starter's data from another seed, with each input's files as one sheet."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "data").mkdir()
        (chapter,) = yaml.safe_load(textwrap.dedent(KINDS[kind].KIND.template(folder / "data", seed)))
        project = Project({"kind": kind, "settings": chapter["settings"]}, {})
        for input, source in chapter["data"].items():
            if only is None or input in only:
                options = {"file": source} if isinstance(source, str) else source
                files = sorted(folder.glob(options.pop("file")))
                project[input] = pd.concat(
                    pd.read_csv(file, dtype=str, keep_default_na=False) for file in files
                )
                project.options[input] = options
    if kind != "otolith":
        project.chapter["settings"]["draws"] = 100
    project.chapter["settings"].pop("simulation", None)
    return project


def _encounters(seed):
    project = _starter("carcass", seed, only=["encounters", "bulk_chops"])
    for name, sheet in project.sheets.items():
        project[name] = sheet[sheet["date"] > "2023"]
    return project


def _weekly(seed):
    counts = simulate_survey(SurveyDesign(chop_recovered=1), np.random.default_rng(seed)).tallies()
    weeks = np.arange(len(counts.new)) + 1
    tagged_in, found_in = np.nonzero(counts.first_recoveries)
    weekly = {"survey_week": weeks, "captured_count": counts.new, "tagged_count": counts.tagged}
    recoveries = {
        "tag_week": weeks[tagged_in],
        "recovery_week": weeks[found_in],
        "recovered_count": counts.first_recoveries[tagged_in, found_in],
    }
    sheets = {"weekly_counts": weekly, "recoveries": recoveries}
    return _project(
        "carcass", **{name: pd.DataFrame({"year": 2023} | own).astype(int) for name, own in sheets.items()}
    )


def _histories(seed):
    survey = simulate_survey(SurveyDesign(3000), np.random.default_rng(seed))
    columns = [f"Week{period + 1}" for period in range(survey.periods)]
    histories = pd.DataFrame(survey.codes[survey.tagged], columns=columns)
    histories.insert(0, "Tag", 1000 + np.arange(len(histories)))
    chops = pd.DataFrame([(survey.codes[~survey.tagged] > 0).sum(axis=0)], columns=columns)
    project = _project("carcass", capture_histories=histories, chops=chops)
    project.options = {name: {"values": {"year": 2023}} for name in project.sheets}
    return project


def _hours(seed):
    fish = simulate_hours(3000, 70, np.random.default_rng(seed))
    return pd.Series(fish, pd.date_range("2023-09-15", periods=len(fish), freq="h"))


def _counts(series, form):
    return _project(
        "weir", counts=pd.DataFrame({"date": series.index.strftime(form), "count": series.to_numpy()})
    )


def _video(seed):
    hours, rng = _hours(seed), np.random.default_rng([seed, 1])
    times = (
        hours.index.repeat(hours) + pd.to_timedelta(rng.integers(3600, size=hours.sum()), "s")
    ).sort_values()
    sheet = {"date": times.strftime("%Y-%m-%d"), "time": times.strftime("%H:%M")}
    return _project(
        "weir", fish=pd.DataFrame(sheet | {"direction": rng.choice(["U", "D"], len(times), p=[0.9, 0.1])})
    )


LAYOUTS = {
    "encounters": _encounters,
    "weekly": _weekly,
    "histories": _histories,
    "daily": lambda seed: _counts(_hours(seed).resample("D").sum(), "%Y-%m-%d"),
    "hourly": lambda seed: _counts(_hours(seed), "%Y-%m-%d %H:%M"),
    "video": _video,
    "station": lambda seed: _starter("weir", seed, only=["counts", "outages", "trap_checks"]),
    "ages": lambda seed: _starter("ages", seed),
    "recruitment": lambda seed: _starter("recruitment", seed),
    "forecast": lambda seed: _starter("forecast", seed, only=["returns", "exploitation_rates"]),
    "cohort": lambda seed: _starter("cohort", seed),
    "otolith": lambda seed: _starter("otolith", seed),
}
_made = cache(lambda layout, seed: LAYOUTS[layout](seed))


def sound(layout, seed=0):
    return copy.deepcopy(_made(layout, seed))


def _numbers(chapter):
    """The kind's main numbers, by what they are of."""
    kind, seasons = chapter.params.kind, chapter.kind.seasons(chapter, None, None)
    for stock, year in each_season(seasons) if kind in ("carcass", "weir") else ():
        found = chapter.kind.escapement(chapter, *stock.place, year)
        yield (stock.river, year), found.value if found else np.nan
    for result in ages.load_overview(chapter).results if kind == "ages" else ():
        yield from (((result.collection.season, age), fish.value) for age, fish in result.fish.items())
    for stock in seasons:
        if kind == "recruitment":
            recruits = recruitment.estimate(recruitment.load_series(chapter, *stock.place)).recruits
            yield from (((stock.river, brood), fish.value) for brood, fish in recruits.items())
        elif kind == "forecast":
            outlook = forecast.load_outlook(chapter, *stock.place)
            yield outlook.year, outlook.reported.estimate.value
        elif kind == "cohort":
            yield from cohort.returns_at_age(chapter).set_index(["year", "age"])["fish"].items()
        elif kind == "otolith":
            for name, _, found in otolith.year_quantities(otolith.load_collection(chapter, *stock.place)):
                yield name, getattr(found, "value", found)


class Outcome(NamedTuple):
    problems: list
    cautions: list
    ledger: list
    numbers: dict

    @property
    def codes(self):
        return {caution.code for caution in self.cautions}


def outcome(params, *, with_numbers=True):
    try:
        report = open_report(params)
        if problems := [
            each for chapter in report.chapters.values() for each in checks.chapter_problems(chapter)
        ]:
            return Outcome(problems, [], [], {})
        found = review(report)
    except InputError as error:
        return Outcome(list(error.problems), [], [], {})
    chapters = next(iter(report.chapters.values())).by_species() if with_numbers else []
    return Outcome(
        [], found.cautions, found.ledger, dict(pair for view in chapters for pair in _numbers(view))
    )
