import numpy as np
import pandas as pd
import pytest
from scipy.stats import f_oneway

from reddbook.methods.anova import additive_anova
from reddbook.methods.estimate import NoEstimateError


def unbalanced(seed):
    rng = np.random.default_rng(seed)
    year = rng.integers(3, size=60)
    hatchery = rng.random(60) < 0.2 + 0.25 * year
    return pd.DataFrame({"year": year, "fish origin": hatchery, "size": rng.normal(year + hatchery)})


def residual(frame, *factors):
    design = pd.get_dummies(frame[list(factors)].astype(str)).to_numpy(float)
    return ((frame["size"] - design @ np.linalg.lstsq(design, frame["size"])[0]) ** 2).sum()


@pytest.mark.parametrize("seed", range(3))
def test_sums_of_squares_are_differences_between_nested_fits(seed):
    frame, factors = unbalanced(seed), ["year", "fish origin"]
    both, year, origin = residual(frame, *factors), residual(frame, "year"), residual(frame, "fish origin")
    adjusted, sequential = (
        additive_anova(frame, "size", factors, sums) for sums in ("adjusted", "sequential")
    )
    assert adjusted["sum_of_squares"].tolist() == pytest.approx([origin - both, year - both, both])
    assert sequential["sum_of_squares"].tolist() == pytest.approx(
        [frame["size"].var() * 59 - year, year - both, both]
    )
    assert adjusted["df"].tolist() == [2, 1, 56]


def test_a_factor_with_one_level_drops_out():
    frame = unbalanced(0).assign(origin="natural")
    table = additive_anova(frame, "size", ["year", "origin"])
    assert table.index.tolist() == ["year", "residual"]
    expected = f_oneway(*(sizes for _, sizes in frame.groupby("year")["size"]))
    assert table.loc["year", ["f", "p"]].tolist() == pytest.approx(list(expected))


@pytest.mark.parametrize(
    ("year", "origin", "size", "why"),
    [
        ([1, 1, 1], "aaa", [1, 2, 3], "only one group"),
        ([1, 1, 2, 2], "aabb", [1, 2, 3, 5], "cannot be told apart"),
        ([1, 2], "aa", [1, 2], "no variation"),
    ],
)
def test_no_test_is_possible(year, origin, size, why):
    with pytest.raises(NoEstimateError, match=why):
        additive_anova(
            pd.DataFrame({"year": year, "origin": list(origin), "size": size}), "size", ["year", "origin"]
        )
