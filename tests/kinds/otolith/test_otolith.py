"""The otolith kind on the simulated project that `init` makes, whole and with faults put in."""

import re
import shutil
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from reddbook.exhibits.prose import to_myst
from reddbook.kinds import open_chapter, open_report, otolith
from reddbook.kinds.otolith import summaries
from reddbook.kinds.otolith.exhibits import growth_sentences, profile_figures, sentences
from reddbook.kinds.starter import new_project
from reddbook.methods.estimate import NoEstimateError
from reddbook.project import Stock
from reddbook.project.checks import chapter_problems
from support import edit, html_text, reddbook, rows, values

FIRST, SECOND, THIRD = (f"SIMULATED-2022-00{number}" for number in (1, 2, 3))


class Project:
    def __init__(self, folder):
        self.folder, self.params = folder, folder / "params" / "creek.yml"

    def read(self, name):
        return pd.read_csv(self.folder / "data" / f"simulated-{name}.csv")

    def change(self, name, how):
        how(self.read(name)).to_csv(self.folder / "data" / f"simulated-{name}.csv", index=False)

    def problems(self):
        return "\n".join(map(str, chapter_problems(open_report(self.params).chapters["otolith"])))

    def build(self):
        reddbook("build", "--format", "html", "--jobs", 1, cwd=self.folder)
        return self.folder / "_build" / "creek"

    def load(self, species=None, **where):
        chapter = open_chapter(self.params, species=species)
        assert chapter_problems(chapter) == []
        return otolith.load_collection(chapter, **where)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return Project(new_project(tmp_path_factory.mktemp("otolith") / "creek", "otolith").parents[1])


@pytest.fixture(scope="module")
def collection(original):
    return original.load()


@pytest.fixture
def project(original, tmp_path):
    return Project(shutil.copytree(original.folder, tmp_path / "creek"))


def put(row, column, value):
    return lambda frame: frame.assign(
        **{column: frame[column].astype(object).mask(frame.index == row, value)}
    )


def test_the_true_habitats_are_recovered(original, collection):
    truth = original.read("truth").set_index("fish")
    assert truth["life_history"].nunique() == 4
    assert (collection.fish["life_history"] == truth["life_history"]).mean() >= 0.98
    # One spot is 40 µm, or about two weeks: the method's resolution.
    assert ((collection.fish["entry_radius"] - truth["entry_radius"]).abs() < 40).mean() >= 0.95
    assert ((collection.aged["entry_age"] - truth["entry_age"]).abs() < 14).mean() >= 0.95
    growth = otolith.fit_growth(collection)
    effects = growth.selected.coefficients["coefficient"]
    assert len(growth.models) == 5
    assert effects["habitat-basalt"] < 0 < effects["habitat-delta"] < effects["habitat-ocean"]


def test_row_order_and_spelling_change_nothing(project, collection):
    for name in ("spots", "increments"):
        project.change(name, lambda frame: frame.sample(frac=1, random_state=0))
    project.change("increments", lambda frame: frame.assign(fish=frame["fish"].str.lower()))
    project.change("spots", lambda frame: frame.replace({"natural": "Wild", "hatchery": "H"}))
    shuffled = project.load()
    pd.testing.assert_frame_equal(shuffled.fish, collection.fish)
    pd.testing.assert_frame_equal(shuffled.increments, collection.increments)


def test_an_unmapped_column_of_the_spots_is_noticed(project):
    project.change("spots", lambda frame: frame.assign(voltage_notes="remove"))
    chapter = open_chapter(project.params)
    assert chapter_problems(chapter) == []
    assert "voltage_notes" in str(chapter.report.notices[0])


def test_a_year_alone_matches_that_year_of_the_whole(original, collection):
    for part in (original.load(year=2022), original.load(through=2022)):
        pd.testing.assert_frame_equal(part.aged, collection.aged[collection.aged["year"] == 2022])
        assert otolith.screen(part)["no-chemistry"].fish == {}


def test_another_rivers_increments_are_not_orphans(project):
    project.change(
        "spots", lambda frame: frame.assign(river=np.where(frame["fish"] == FIRST, "North", "South"))
    )
    north = project.load(river="North")
    assert north.aged.index.tolist() == [FIRST]
    assert otolith.screen(north)["no-chemistry"].fish == {}


def test_a_manual_break_replaces_the_computed_one(project, collection):
    fish = collection.fish.index[collection.fish["life_history"] == "granite"][0]
    (project.folder / "data" / "breakpoints.csv").write_text(
        f"fish,radius\n{fish},250\nNOBODY,500\n", "utf-8"
    )
    edit(project.params, "# breakpoints:", "breakpoints:")
    changed = project.load()
    assert changed.fish.at[fish, "life_history"] == "natal"
    pd.testing.assert_frame_equal(changed.fish.drop(fish), collection.fish.drop(fish))
    findings = otolith.screen(changed)
    assert (findings["manual-break"].fish, findings["break-without-fish"].fish) == (
        {fish: "250 µm"},
        {"NOBODY": ""},
    )


@pytest.mark.parametrize(("rule", "filed_over_true"), [("apply-cosine", 2), ("undo-second-cosine", 0.5)])
def test_the_angle_correction(collection, rule, filed_over_true):
    filed = collection.filed_increments
    tilted = replace(
        collection,
        settings=collection.settings.model_copy(update={"increment_radii": rule}),
        filed_increments=filed.assign(angle=60.0, radius=filed["radius"] * filed_over_true),
    )
    pd.testing.assert_frame_equal(tilted.measured_increments, collection.measured_increments)


def test_shares_add_up_and_sparse_years_stay_out_of_the_mean(collection):
    spots = collection.filed_spots
    lone = collection.fish.index[collection.fish["life_history"] == "delta"][0]
    moved = replace(
        collection, filed_spots=spots.assign(year=spots["year"].mask(spots["fish"] == lone, 2030))
    )
    shares = summaries.life_history_shares(moved, "natural")
    assert shares.drop("sd")[list(moved.life_histories)].sum(axis=1).tolist() == pytest.approx([1] * 5)
    assert shares.at[2030, "delta"] == 1
    assert shares.at["mean", "delta"] == pytest.approx(shares.loc[[2022, 2023], "delta"].mean())


def test_growth_with_confounded_factors_one_level_or_few_fish(collection):
    spots = collection.filed_spots
    by_origin = spots.assign(year=np.where(spots["origin"] == "natural", 2022, 2023))
    assert otolith.fit_growth(replace(collection, filed_spots=by_origin)).confounded == ["year-2023"]
    alike = spots[(spots["year"] == 2022) & (spots["origin"] == "natural")]
    models = otolith.fit_growth(replace(collection, filed_spots=alike)).models
    assert set(models) == {(), ("habitat",), ("history", "habitat")}
    with pytest.raises(NoEstimateError, match="fewer than 10 fish"):
        otolith.fit_growth(replace(collection, filed_spots=spots[spots["fish"] == FIRST]))


def test_a_crowded_panel_draws_a_stated_sample(collection, monkeypatch):
    monkeypatch.setattr(profile_figures, "MOST_DRAWN", 5)
    svg = profile_figures.profiles_by_origin(collection, np.random.default_rng(0)).svg()
    assert len(set(re.findall(r"Fish SIMULATED[-\d]+", svg))) == 10
    assert f"Natural origin (5 of {(collection.fish['origin'] == 'natural').sum()})" in svg


@pytest.mark.parametrize(
    ("name", "fault", "message"),
    [
        ("spots", put(3, "origin", "stray"), "spots.csv, row 5, column 'origin': 'stray' is not one of"),
        ("spots", put(3, "year", 2023), f"row 5, column 'year': Fish {FIRST} has year 2023 here and 2022"),
        ("spots", lambda f: pd.concat([f.head(1), f]), f"row 3: Repeats the spot of fish {FIRST} at 20 µm"),
        ("spots", lambda f: f.round({"sr8786": 3}), "No ratio has more than three decimals"),
        ("spots", lambda f: f.assign(radius=f["radius"] / 1000), "in microns"),
        (
            "spots",
            lambda f: f.assign(sr8786=1 / f["sr8786"]),
            "No fish of the Simulated Creek fall run has 8 spots",
        ),
        ("spots", lambda f: f.drop(columns="voltage"), "Only strontium voltage can tell 'Granite River'"),
        ("spots", lambda f: f.head(0), "There are no spots"),
        ("increments", lambda f: f.assign(radius=2.5), "The largest radius is only 2.5"),
        ("increments", lambda f: f.assign(year=2022), "is of 2022 here and of 2023 in the spots"),
        (
            "increments",
            lambda f: pd.concat([f, f.head(200).eval("radius = radius + 1")]),
            "day 0 more than once",
        ),
        (
            "isoscape",
            put(0, "sr8786_upper", 0.705),
            "row 3: The ranges of 'Basalt Creek' and 'Simulated Creek'",
        ),
        ("isoscape", put(1, "sr8786_upper", 0.704), "row 3, column 'sr8786_upper': The upper limit"),
        ("isoscape", put(0, "region", "Basalt Crick"), "Did you mean 'Basalt Crick'?"),
        ("isoscape", put(0, "region", "Mud Creek"), "'Mud Creek' has no place in the downstream order"),
    ],
)
def test_faulty_data_is_named(project, name, fault, message):
    project.change(name, fault)
    assert message in project.problems()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("role: natal", "role: tributary", "exactly one habitat must have the role 'natal'"),
        ("role: ocean", "role: tributary", "the last habitat"),
        (", rearing_span: 120", "", "give it a 'rearing_span'"),
        (
            "role: corridor, rearing_span: 120",
            "role: tributary",
            "Every profile crosses the range of 'Tidal delta'",
        ),
        ("id: granite", "id: basalt", "the same region or id"),
        ("id: granite", "id: hatchery", "is reserved"),
        ("# increment_radii: as-filed", "increment_radii: apply-cosine", "Has no transect angle"),
    ],
)
def test_faulty_settings_are_named(project, old, new, message):
    edit(project.params, old, new)
    assert message in project.problems()


def test_a_sparse_and_faulty_collection_builds_and_lists_its_faults(project):
    def spoil(spots):
        spots = spots[spots["fish"].isin([FIRST, SECOND])].assign(origin="natural")
        return put(3, "sr8786", 7.0512)(spots[(spots["fish"] == FIRST) | (spots["radius"] < 200)])

    project.change("spots", spoil)
    project.change("increments", lambda frame: frame[frame["fish"].isin([FIRST, THIRD])])
    edit(project.params, "Basalt Creek", '"<b>*Basalt*"')
    edit(project.folder / "data" / "simulated-isoscape.csv", "Basalt Creek", "<b>*Basalt*")
    book = project.build()
    listed = {
        row: fish
        for (table, row, column), fish in values(book).items()
        if (table, column) == ("otolith-flagged-fish", "fish")
    }
    assert listed["impossible-ratio"] == f"{FIRST} (7.0512 at 140 µm)"
    assert listed["too-few-spots"] == f"{SECOND} (5)"
    assert listed["no-chemistry"] == THIRD
    text = html_text(book)
    assert "The growth model cannot be fitted: fewer than 10 fish" in text
    assert "<b>*Basalt*" in text
    assert not re.search(r"\b(nan|None)\b", text)
    assert {row["year"] for row in rows(book / "results.csv")} == {"2022"}


def test_every_faulty_row_is_a_problem(project):
    project.change("increments", lambda frame: frame.assign(year=2022))
    assert project.problems().count("is of 2022 here and of 2023 in the spots") == 50


def test_the_seasons_are_the_years_of_the_spots(original):
    assert otolith.KIND.seasons(open_chapter(original.params), None, None) == {
        Stock("Simulated Creek", "fall"): [2022, 2023]
    }


def printed(sentence):
    return to_myst(sentence)[0].replace("\\", "")


def test_the_sentences_follow_the_direction_and_the_test_of_each_effect(collection):
    growth = otolith.fit_growth(collection)
    text = printed(growth_sentences.effects(growth))
    assert "narrower for the Basalt Creek habitat (p <0.001)" in text
    assert "wider for the Ocean habitat" in text
    assert "hatchery origin" not in text  # the simulator gives origin no effect
    assert "No other effect differs" in text

    anova = pd.DataFrame({"f": [9, 1, None], "p": [0.01, 0.3, None]}, ["year", "origin", "residual"])
    estimates = otolith.Estimates({"radius": anova}, {"age": "there is only one group"}, growth)
    assert printed(sentences.anovas(estimates)).endswith(
        "Radius differed among years (F = 9.00, p = 0.010) and did not differ detectably between origins "
        "(F = 1.00, p = 0.300). No analysis of variance of age is possible: there is only one group."
    )


def test_wilson_limits_at_any_level():
    # At a count of zero, the upper limit is z² / (n + z²).
    for level, z in ((0.8, 1.281552), (0.95, 1.959964)):
        assert summaries.share_estimate(0, 20, level).upper == pytest.approx(z**2 / (20 + z**2))


def test_a_lower_level_narrows_every_limit_and_changes_every_label(project, collection):
    edit(project.params, "# level: 0.95", "level: 0.8")
    book = project.build()
    assert "95%" not in html_text(book)
    # Three captions, each on its page and in the list of tables and figures.
    assert html_text(book).count("with 80% confidence limits") == 6

    growth = otolith.fit_growth(collection)
    usual = {("", name): estimate for name, _, estimate in otolith.growth_quantities(growth)}
    for year in collection.years:
        one_year = replace(collection, filed_spots=collection.filed_spots.query(f"year == {year}"))
        usual |= {(str(year), name): estimate for name, _, estimate in otolith.year_quantities(one_year)}
    limited = [row for row in rows(book / "results.csv") if row["lower"]]
    assert {row["method"] for row in limited} == {"gamm", "isoscape"}
    for row in limited:
        wider = usual[row["year"], row["quantity"]]
        assert float(row["estimate"]) == pytest.approx(wider.value)
        assert float(row["upper"]) - float(row["lower"]) < 0.75 * (wider.upper - wider.lower)

    cells = values(book)
    share = next(row for row in limited if row["quantity"] == "share-basalt-natural-origin")
    assert cells["otolith-life-histories-2022", "basalt", "natural-upper"] == share["upper"]
    radius, band = next(growth.curve.iterrows())
    margin = float(cells["otolith-growth-smooth", str(radius), "upper"]) - band["estimate"]
    assert margin == pytest.approx((band["upper"] - band["estimate"]) * 1.281552 / 1.96, rel=1e-4)


def species_by_id(frame):
    return np.where(frame["fish"].str[-1].astype(int) % 2, "Chinook", "coho")


@pytest.fixture
def mixed(project):
    """Odd ids are Chinook and even ids coho. Only the spots say so."""
    project.change("spots", lambda frame: frame.assign(species=species_by_id))
    breaks = f"fish,radius\n{FIRST},250\n{SECOND},260\nNOBODY,500\n"
    (project.folder / "data" / "simulated-breakpoints.csv").write_text(breaks, "utf-8")
    edit(project.params, "# breakpoints: data/", "breakpoints: data/simulated-")
    edit(project.params, "- kind: otolith", "- kind: otolith\n    species: [Chinook, coho]")
    return project


def test_each_of_two_species_has_the_numbers_that_it_has_alone(mixed, tmp_path):
    alone = Project(shutil.copytree(mixed.folder, tmp_path / "alone" / "creek"))
    for name in ("spots", "increments"):
        alone.change(name, lambda frame: frame[species_by_id(frame) == "coho"])
    alone.change("breakpoints", lambda frame: frame[frame["fish"] != FIRST])
    edit(alone.params, "[Chinook, coho]", "coho")
    together, apart = mixed.build(), alone.build()

    results = rows(together / "results.csv")
    assert {row["species"] for row in results} == {"Chinook", "coho"}
    assert [row for row in results if row["species"] == "coho"] == rows(apart / "results.csv")
    of_coho = {
        (table.replace("-coho", ""), *cell): value
        for (table, *cell), value in values(together).items()
        if "-coho" in table
    }
    assert of_coho == {id: value for id, value in values(apart).items() if id[0].startswith("otolith-")}
    text = html_text(together)
    assert "hatchery-origin coho adults that returned" in text
    assert "spots of 50 Simulated Creek fall-run Chinook" in text


@pytest.mark.parametrize("covered", ["[Chinook, coho]", "coho"])
def test_only_the_rows_of_no_fish_at_all_are_unmatched(mixed, covered):
    edit(mixed.params, "[Chinook, coho]", covered)
    mixed.change("increments", lambda frame: frame.replace({THIRD: "NOBODY"}))
    findings = otolith.screen(mixed.load("coho"))
    assert findings["no-chemistry"].fish == findings["break-without-fish"].fish == {"NOBODY": ""}
    assert findings["manual-break"].fish == {SECOND: "260 µm"}


def test_two_species_may_share_an_id_only_if_the_joined_rows_name_their_species(mixed):
    ages = mixed.load("coho").aged["entry_age"].tolist()
    for name in ("increments", "breakpoints"):
        mixed.change(name, lambda frame: frame[frame["fish"] != "NOBODY"].assign(species=species_by_id))
    for name in ("spots", "increments", "breakpoints"):
        mixed.change(name, lambda frame: frame.replace({SECOND: FIRST}))
    assert mixed.load("coho").aged["entry_age"].tolist() == ages

    for name in ("increments", "breakpoints"):
        mixed.change(name, lambda frame: frame.drop(columns="species"))
    mixed.change("breakpoints", lambda frame: frame.head(1))
    message = f"row 2, column 'fish': Names no species, and the spots have a fish {FIRST} of each of Chinook and coho."
    assert [line.partition(" Name it")[0] for line in mixed.problems().splitlines()] == [
        f"data/simulated-increments.csv, {message}",
        f"data/simulated-breakpoints.csv, {message}",
    ]


def test_increments_of_another_species_than_their_fish_are_refused(mixed):
    mixed.change("increments", lambda frame: frame.assign(species="coho"))
    assert f"row 2, column 'species': Fish {FIRST} is coho here and Chinook in the spots." in mixed.problems()
