"""The otolith report from the three published files, against the key, the author's results and mgcv."""

import hashlib
import shutil
from dataclasses import replace

import pandas as pd
import pytest

from reddbook.kinds import open_chapter, open_report, otolith
from reddbook.kinds.otolith import summaries
from reddbook.kinds.otolith.growth import model_id
from support import html_text, key_misses, originals_in_order, reddbook, rows, shared, values

# These need the author's stored breaks, which are results and so are not an input of the book.
NEED_STORED_BREAKS = {
    ("text", "natural-share-american", "sd"),
    ("text", "american-radius-natural", "mean"),
    ("text", "anova-radius-year", "p"),
}


@pytest.fixture(scope="module")
def downloads(tmp_path_factory):
    """What a fetch would leave: the listed files, and nothing else."""
    folder = tmp_path_factory.mktemp("downloads") / "otoliths"
    folder.mkdir()
    for name, file in open_report("otoliths").params.datasets["otoliths"].files.items():
        shutil.copyfile(shared("data", "otoliths", name), folder / name)
        assert hashlib.sha256((folder / name).read_bytes()).hexdigest() == file.sha256
    return folder.parent


@pytest.fixture(scope="module")
def book(downloads, tmp_path_factory):
    out = tmp_path_factory.mktemp("out")
    reddbook("build", "otoliths", "--data-dir", downloads, "--out", out, "--format", "html,pdf", "--jobs", 1)
    return out / "otoliths"


@pytest.fixture(scope="module")
def collection(downloads):
    return otolith.load_collection(open_chapter("otoliths", data_dir=downloads))


def authors(name):
    return pd.read_csv(shared("data", "otoliths", "author-results", name), index_col="Sample_ID")


@pytest.fixture(scope="module")
def with_stored_breaks(collection):
    stored = authors("breakpoints.csv")["SrVbreak"].rename("radius").rename_axis("fish")
    return replace(collection, filed_breakpoints=stored.reset_index())


def test_every_number_of_the_key(book):
    checked, misses = key_misses(book, "otoliths")
    assert checked == len(rows(shared("published", "otoliths", "key.csv")))
    assert {id for id, _, _ in misses} == NEED_STORED_BREAKS


def test_the_book(book):
    assert originals_in_order(book, "Table") == ["I-1", "I-2", "A-1", "A-2"]
    assert originals_in_order(book, "Figure") == [f"I-{number}" for number in range(1, 7)]
    assert len(list((book / "figures").glob("otolith-profiles-*.svg"))) == 8
    assert len(list((book / "notebooks").glob("*.ipynb"))) == 14
    assert (book / "otoliths.pdf").stat().st_size < 15e6
    text = html_text(book)
    assert "multiplied twice by the cosine" in text
    assert "Not explained." not in text
    assert values(book)["otolith-flagged-fish", "no-chemistry", "fish"] == "EE18_18154, WR18_7423, WR18_7452"


def test_the_breaks_are_the_authors(collection):
    stored = authors("breakpoints.csv")["SrVbreak"]
    breaks = collection.breakpoints.loc[stored.index]
    # The author stores the first usable spot where there is no break.
    first = collection.spots.dropna(subset="voltage").groupby("fish")["radius"].first()
    same = (breaks["used"].fillna(first) - stored).abs() < 1e-6
    assert same.groupby(breaks["manual"].notna()).agg(["sum", "size"]).to_numpy().tolist() == [
        [1177, 1188],
        [16, 16],
    ]


def test_ocean_entry_is_the_authors(collection, with_stored_breaks):
    stored = authors("Ocean_entry_size.csv")["Enter_Size"].to_dict()
    assert with_stored_breaks.fish["entry_radius"].dropna().to_dict() == stored
    ours = collection.fish["entry_radius"].dropna()
    assert [fish for fish, radius in ours.items() if radius != stored[fish]] == ["WR08-52", "WR15-80272"]


def test_the_causes_that_the_appendix_gives(with_stored_breaks):
    fish = with_stored_breaks
    assert round(summaries.life_history_shares(fish, "natural").at["sd", "american"], 3) == 0.080
    assert round(summaries.entry_radii(fish).at[("natural", "american"), "mean"]) == 406
    assert round(summaries.entry_anovas(fish)[0]["radius"].at["year", "p"], 3) == 0.009

    entry = summaries.ocean_entry(replace(fish, isoscape=fish.isoscape.replace(0.7082, 0.70785)))
    by_origin = entry.loc["all"].loc[["natural", "hatchery"]]
    assert by_origin["radius_mean"].round().tolist() == [625, 617]
    assert by_origin["radius_sd"].round(1).tolist() == [68.9, 65.2]
    groups = [("all", "natural"), (2018, "natural"), (2019, "natural"), (2018, "hatchery")]
    assert [round(entry.at[group, "age_mean"]) for group in groups] == [163, 156, 170, 165]

    swapped = replace(fish, filed_spots=fish.filed_spots.replace({"year": {2018: 2020}}))
    intercept = otolith.fit_growth(swapped).selected.coefficients.loc["intercept"]
    assert (round(intercept["coefficient"], 2), round(intercept["se"], 4)) == (2.72, 0.0314)


@pytest.mark.parametrize(
    ("radii", "setting", "models"), [("as-filed", "as-filed", 5), ("angle-once", "undo-second-cosine", 1)]
)
def test_the_growth_models_are_those_of_mgcv(collection, radii, setting, models):
    settings = collection.settings.model_copy(update={"increment_radii": setting})
    fits = {
        model_id(factors): fit
        for factors, fit in otolith.fit_growth(replace(collection, settings=settings)).models.items()
    }
    targets = pd.read_csv(shared("data", "otoliths", "mgcv-results.csv")).query("radii == @radii")
    assert targets["model"].nunique() == models
    for model, target in targets.groupby("model"):
        fit, table = fits[model], target.pivot(index="term", columns="quantity", values="value")
        whole, terms = table.loc["model"], table.drop("model")
        assert (fit.rows, fit.parameters) == (whole["n"], whole["df"])
        assert fit.aic == pytest.approx(whole["aic"], abs=0.01)
        assert [fit.phi, fit.residual_sd, fit.group_sd] == pytest.approx(
            whole[["phi", "sigma", "fish-sd"]].tolist(), abs=1e-4
        )
        for quantity in ("coefficient", "se"):
            assert fit.coefficients[quantity].to_dict() == pytest.approx(terms[quantity].to_dict(), abs=1e-4)
