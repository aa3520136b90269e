"""Next season's forecast, on the simulated project that `init` makes."""

import numpy as np
import pandas as pd
import pytest
import yaml

from reddbook.errors import InputError
from reddbook.kinds import forecast, open_chapter
from reddbook.kinds.starter import new_project
from reddbook.project import Stock, links
from reddbook.project.checks import chapter_problems
from support import edit, html_text, reddbook, rows


class Project:
    def __init__(self, folder):
        self.params, self.data = new_project(folder, "forecast"), folder / "data"
        self.content = yaml.safe_load(self.params.read_text(encoding="utf-8"))
        self.chapter = self.content["chapters"][1]
        del self.chapter["data"]["vital_rates"], self.chapter["settings"]["simulation"]
        self.returns = pd.read_csv(self.data / "returns.csv").pivot(
            index="year", columns="age", values="fish"
        )

    def open(self, **settings):
        self.chapter["settings"] |= settings
        self.params.write_text(yaml.safe_dump(self.content), encoding="utf-8")
        return open_chapter(self.params, "forecast")

    def write(self, name, frame):
        frame.to_csv(self.data / f"{name}.csv", index=False)
        self.chapter["data"][name] = f"data/{name}.csv"

    def save(self, returns):
        self.write("returns", returns.stack().rename("fish").reset_index())

    def put(self, year, age, fish):
        self.returns = self.returns.astype(float)
        self.returns.loc[year, age] = fish
        self.save(self.returns)

    def outlook(self, through=None, **settings):
        chapter = self.open(**settings)
        assert chapter_problems(chapter) == []
        return forecast.load_outlook(chapter, through=through)

    def problems(self, **settings):
        try:
            return "\n".join(map(str, chapter_problems(self.open(**settings))))
        except InputError as error:
            return str(error)


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path / "creek")


def by_hand(younger, older):
    line = np.polyfit(np.log(younger.iloc[:-1]), np.log(older.iloc[1:]), 1)
    return np.exp(np.polyval(line, np.log(younger.iloc[-1])))


def test_both_models_forecast_the_return_before_fishing(project):
    kept = 1 - pd.read_csv(project.data / "exploitation_rates.csv", index_col="year")["exploitation_rate"]
    fish, outlook = project.returns, project.outlook(autocorrelation=False)
    assert outlook.year == 2026
    assert outlook.reported.estimate.value == pytest.approx(by_hand(fish[2], (fish[3] + fish[4]) / kept))
    expected = by_hand(fish[2], fish[3] / kept) + by_hand(fish[3], fish[4] / kept)
    assert outlook.forecasts["age-specific"].estimate.value == pytest.approx(expected)


def test_an_index_in_thousands_is_the_same_as_exploitation_rates(project):
    expected = project.outlook()
    del project.chapter["data"]["exploitation_rates"]
    project.write("abundance", (expected.returns.adults / 1000).rename("abundance").reset_index())
    assert "set 'abundance_unit: 1000'" in project.problems()
    for model, made in project.outlook(abundance_unit=1000).forecasts.items():
        assert made.estimate.value == pytest.approx(expected.forecasts[model].estimate.value)


def test_a_hindcast_is_the_forecast_that_could_have_been_made_at_the_time(project):
    then = project.outlook(through=2017).forecasts
    project.returns.loc[2018:] *= 3
    project.save(project.returns)
    hindcasts = project.outlook().hindcasts.set_index(["model", "year"])
    assert len(then) == 2
    for model, made in then.items():
        assert list(hindcasts.loc[(model, 2018), ["forecast", "upper"]]) == [
            made.estimate.value,
            made.estimate.upper,
        ]


def test_hindcast_errors(project):
    outlook = project.outlook(autocorrelation=False)
    jacks, adults = project.returns[2], outlook.returns.adults
    made = np.array([by_hand(jacks.loc[: year - 1], adults.loc[: year - 1]) for year in range(2012, 2026)])
    errors = np.log(adults.loc[2012:] / made)
    expected = [14, np.sqrt(np.mean(errors**2)), errors.mean(), np.mean(abs(made / adults.loc[2012:] - 1))]
    assert list(outlook.skill.loc["aggregate"].iloc[:4]) == pytest.approx(expected)
    assert outlook.skill.loc["previous-year", "log_error"] == pytest.approx(
        np.log(adults[2025] / adults[2011]) / 14
    )


def test_a_column_for_each_age_reads_the_same(project):
    expected = project.outlook().reported.estimate.value
    project.returns.add_prefix("Age ").to_csv(project.data / "wide.csv")
    project.chapter["data"]["returns"] = [
        {"file": "data/wide.csv", "columns": {"fish": f"Age {age}"}, "values": {"age": age}}
        for age in (2, 3, 4)
    ]
    assert project.outlook().reported.estimate.value == expected


def test_too_few_years(project):
    project.save(project.returns.loc[2018:])
    assert "at least 10 years" in project.problems()
    assert "there are 7. It needs more years" in project.problems()
    assert project.outlook(minimum_years=7).skill.empty


def test_a_zero_count_stops_the_build_unless_a_rule_is_chosen(project):
    project.put(2003, 2, 0)
    assert project.problems().startswith(
        "data/returns.csv, row 8, column 'fish': The age-2 return of 2003 is zero"
    )
    assert 2004 not in project.outlook(zero_counts="leave-out").reported.fits[2].pairs.index
    assert project.outlook(zero_counts="count-as-one").reported.fits[2].pairs.loc[2004, "younger"] == 1


def test_an_older_count_never_stands_in_for_a_latest_count_of_zero(project):
    project.put(2025, 2, 0)
    assert "the age-2 return of 2025 is not known" in project.problems(zero_counts="leave-out")


def test_a_rare_age_with_zeros_costs_only_the_age_specific_model_and_can_be_pooled(project):
    project.returns[5] = [0, 3, 1, 2, 4] * 5
    project.save(project.returns)
    assert "zero, which has no logarithm, occurs in 2006, 2011" in str(
        project.outlook().why_not["age-specific"]
    )
    assert "a rare age pooled with 'oldest_age'" in project.problems(model="age-specific")
    pooled = project.outlook(oldest_age=4)
    assert list(pooled.returns.at_age[4]) == list(project.returns[4] + project.returns[5])
    assert list(pooled.reported.fits) == [2, 3]


def test_an_absent_age_is_never_taken_for_zero(project):
    edit(project.data / "returns.csv", f"2010,4,{project.returns.loc[2010, 4]}\n", "")
    assert "2010 has no row for age 4" in project.problems()
    project.put(2010, 4, np.nan)
    assert 2010 not in project.outlook().reported.fits[2].pairs.index


def test_reference_points_belong_to_one_stock(project):
    long = project.returns.stack().rename("fish").reset_index()
    project.write("returns", pd.concat([long.assign(river="North"), long.assign(river="South")]))
    assert "the chapter has several: North fall run; South fall run" in project.problems()
    project.chapter["river"] = "south"
    chapter = project.open()
    assert chapter_problems(chapter) == []
    assert [job.river for job in chapter.kind.jobs(chapter)] == ["South"]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (
            {"control_rule": {"msy_spawners": 10, "minimum_stock_size": 20, "maximum_rate": 0.5}},
            "below msy_spawners",
        ),
        ({"returns_from": "ages"}, "'ages' is not a chapter that estimates returns at age"),
        ({"vital_rates_from": "forecast"}, "'forecast' is not a chapter that estimates vital rates"),
        ({"simulation": {"years": 50}}, "The simulation needs vital rates"),
        ({"jack_age": 5}, "There is no aggregate forecast"),
    ],
)
def test_settings_that_cannot_work(project, settings, message):
    assert message in project.problems(**settings)


def test_returns_from_an_ages_chapter(project):
    # Scales that are read without error, so that the ages chapter must give back the returns.
    expected, fish = project.outlook().forecasts, project.returns
    fish.stack().rename("fish_count").rename_axis(["year", "read_age_years"]).to_csv(
        project.data / "reads.csv"
    )
    fish.sum(axis=1).rename("escapement_fish").to_csv(project.data / "escapement.csv")
    data = {"scale_reads": "data/reads.csv", "escapement": "data/escapement.csv"}
    project.content["chapters"].append(
        {"kind": "ages", "data": data, "settings": {"validation": "none", "draws": 100}}
    )
    del project.chapter["data"]["returns"]
    found = project.outlook(returns_from="ages").forecasts
    assert [each.estimate.value for each in found.values()] == pytest.approx(
        [each.estimate.value for each in expected.values()]
    )
    chapter = project.open()
    assert [(job.river, job.run) for job in chapter.kind.jobs(chapter)] == [("Simulated Creek", "fall")]


def test_each_river_of_an_ages_chapter_is_forecast_if_it_has_escapement(project):
    reads = project.returns.stack().rename("fish_count").rename_axis(["year", "read_age_years"]).reset_index()
    totals = project.returns.sum(axis=1).rename("escapement_fish").reset_index()
    scales = pd.concat([reads.assign(river=river) for river in ("North", "East", "South")])
    scales.to_csv(project.data / "reads.csv", index=False)
    counted = pd.concat([totals.assign(river="North"), totals.iloc[5:].assign(river="South")])
    counted.to_csv(project.data / "escapement.csv", index=False)
    data = {"scale_reads": "data/reads.csv", "escapement": "data/escapement.csv"}
    project.content["chapters"].append(
        {"kind": "ages", "data": data, "settings": {"validation": "none", "draws": 20}}
    )
    del project.chapter["data"]["returns"], project.chapter["settings"]["control_rule"]
    chapter = project.open(returns_from="ages")
    assert chapter_problems(chapter) == []
    assert links.seasons(chapter) == {
        Stock("North", "fall"): list(range(2001, 2026)),
        Stock("South", "fall"): list(range(2006, 2026)),
    }
    assert list(links.seasons(chapter, "south")) == [Stock("South", "fall")]
    assert [job.river for job in chapter.kind.jobs(chapter)] == ["North", "South"]


def test_draws_move_only_the_age_specific_limits(project):
    many, few = project.outlook().forecasts, project.outlook(draws=2).forecasts
    assert few["aggregate"].estimate == many["aggregate"].estimate
    assert few["age-specific"].estimate.value == many["age-specific"].estimate.value
    assert few["age-specific"].estimate.upper != many["age-specific"].estimate.upper


def test_the_book_warns_when_the_rule_is_applied_to_fish_that_were_already_fished(project, tmp_path):
    del project.chapter["data"]["exploitation_rates"]
    project.put(2025, 2, 50)
    outlook = project.outlook()
    reddbook("build", project.params, "--format", "html", "--out", tmp_path / "out")
    book = tmp_path / "out" / "creek"
    text, first = html_text(book), rows(book / "results.csv")[0]
    assert "the rate given here is too low" in text
    assert "the forecast is an extrapolation" in text
    assert "a de minimis fishery" in text
    assert (first["year"], float(first["estimate"])) == (
        "2026",
        pytest.approx(outlook.reported.estimate.value),
    )


def test_an_unknown_age_costs_only_its_own_regression(project):
    project.put(2010, 4, np.nan)
    fits = project.outlook().forecasts["age-specific"].fits
    assert (2010 in fits[2].pairs.index, 2010 in fits[3].pairs.index) == (True, False)
    rate = pd.read_csv(project.data / "exploitation_rates.csv", index_col="year")["exploitation_rate"]
    assert fits[2].pairs.loc[2010, "older"] == pytest.approx(project.returns.loc[2010, 3] / (1 - rate[2010]))
    assert "whose age-4 fish" in project.problems(model="age-specific", minimum_years=24)
