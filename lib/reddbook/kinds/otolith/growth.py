"""Candidate models of daily increment width, ranked by AIC."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from reddbook.kinds.otolith.collection import Collection
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.gamm import Gamm, fit_gamm
from reddbook.methods.habitats import rearing_habitats
from reddbook.methods.thin_plate import spline_columns
from reddbook.project import KindSettings

FACTORS = {"origin": "Origin", "history": "Life history", "habitat": "Habitat", "year": "Escapement year"}
_PHRASES = {
    "origin": "{id} origin",
    "history": "the {name} life history",
    "habitat": "the {name} habitat",
    "year": "adults of {name}",
}
CANDIDATES = [
    (),
    ("origin",),
    ("origin", "year"),
    ("origin", "habitat", "year"),
    ("origin", "history", "habitat", "year"),
]
# The variance between fish, and every effect that is constant within a fish, rest on this many.
FEWEST_FISH = 10


@dataclass(frozen=True)
class Growth:
    """`models` are keyed by their factors, best first. `levels` has each factor's names by id, baseline first.

    `confounded` are the terms left out of a model because its other terms already determine them.
    `settings` give the level of its limits.
    """

    models: dict[tuple[str, ...], Gamm]
    levels: dict[str, dict[str, str]]
    confounded: list[str]
    settings: KindSettings = field(default_factory=KindSettings)

    @property
    def factors(self) -> tuple[str, ...]:
        return next(iter(self.models))

    @property
    def selected(self) -> Gamm:
        return self.models[self.factors]

    @property
    def effects(self) -> pd.DataFrame:
        """The selected model's differences from the baseline, by term: `coefficient`, `se` and `p`."""
        return self.selected.coefficients.drop("intercept")

    @property
    def curve(self) -> pd.DataFrame:
        """The selected model's width at the baseline, by radius: `estimate`, `lower` and `upper`."""
        smooth = self.selected.smooth
        width, margin = smooth["estimate"], self.settings.normal_quantile * smooth["se"]
        return pd.DataFrame({"estimate": width, "lower": width - margin, "upper": width + margin})

    @property
    def term_names(self) -> dict[str, str]:
        return {"intercept": "Intercept"} | {
            f"{factor}-{level}": f"{FACTORS[factor]}: {name}"
            for factor, levels in self.levels.items()
            for level, name in levels.items()
        }

    @property
    def factor_names(self) -> list[str]:
        return [FACTORS[factor].lower() for factor in self.factors]

    @property
    def baseline(self) -> list[str]:
        """The selected model's reference levels, as phrases."""
        return [self.phrase(f"{factor}-{next(iter(self.levels[factor]))}") for factor in self.factors]

    def phrase(self, term: str) -> str:
        """A term as a sentence names it, such as "hatchery origin"."""
        factor, level = term.split("-", 1)
        return _PHRASES[factor].format(id=level, name=self.levels[factor][level])


def model_id(factors: Sequence[str]) -> str:
    return "-".join(factors) or "smooth-only"


def usable_widths(collection: Collection) -> pd.DataFrame:
    """The increments that inform growth: their habitat is known and their width is plausible."""
    rules, rows = collection.settings.growth, collection.increments
    known = ~rows["fish"].isin(collection.aged.index[collection.aged["release_unseen"]])
    plausible = (rows["width"] < rules.maximum_width) & (rows["radius"] < rules.maximum_radius)
    return rows[known & plausible & (rows["day"] >= rules.first_day)]


def _life_histories(collection: Collection) -> dict[str, str]:
    if collection.settings.growth.life_history == "profile":
        return collection.fish["life_history"].to_dict()
    types = {}
    for (fish, origin), rows in collection.increments.groupby(["fish", "origin"]):
        radius, codes = rows["radius"].to_numpy(), rows["code"].to_numpy()
        reared = rearing_habitats(radius, codes, collection.basin, hatchery=origin == "hatchery")
        types[fish] = collection.basin.habitats[reared[0]].id if reared else collection.natal.id
    return types


def growth_rows(collection: Collection) -> pd.DataFrame:
    """`fish`, whole-micron `radius`, `width` and each factor. Widths within one micron are averaged."""
    rows = usable_widths(collection)
    firsts = dict.fromkeys(["habitat", "origin", "year"], "first")
    rows = rows.assign(radius=rows["radius"].astype(int))
    rows = rows.groupby(["fish", "radius"], as_index=False).agg({"width": "mean", **firsts})
    return rows.assign(history=rows["fish"].map(_life_histories(collection)), year=rows["year"].astype(str))


def _levels(collection: Collection, rows: pd.DataFrame) -> dict[str, dict[str, str]]:
    names = {
        "habitat": {collection.natal.id: collection.natal.name} | collection.habitat_names,
        "history": collection.life_histories,
        "origin": {origin: origin.title() for origin in collection.origins},
        "year": {str(year): str(year) for year in collection.years},
    }
    levels = {}
    for factor, possible in names.items():
        present = set(rows[factor].unique())
        levels[factor] = {id: name for id, name in possible.items() if id in present}
    return levels


def _design(rows: pd.DataFrame, factors: Sequence[str], levels: dict[str, dict[str, str]]) -> pd.DataFrame:
    """The intercept, and an indicator for each level of each factor but its baseline."""
    indicators = {
        f"{factor}-{id}": rows[factor] == id
        for factor in levels
        if factor in factors
        for id in list(levels[factor])[1:]
    }
    return pd.DataFrame({"intercept": 1, **indicators}, rows.index, dtype=float)


def _independent(design: pd.DataFrame) -> list[str]:
    """The columns that those before them do not determine."""
    gram = design.T @ design
    kept: list[str] = []
    for term in design:
        if np.linalg.matrix_rank(gram.loc[[*kept, term], [*kept, term]]) > len(kept):
            kept.append(term)
    return kept


def fit_growth(collection: Collection) -> Growth:
    """Fit the candidates. A factor with one level drops out, and candidates that then coincide are fitted once.

    Raises NoEstimateError when the increments cannot support them.
    """
    rows = growth_rows(collection)
    if rows["fish"].nunique() < FEWEST_FISH:
        raise NoEstimateError(f"fewer than {FEWEST_FISH} fish have usable increments")
    levels = _levels(collection, rows)
    spline = spline_columns(rows["radius"])
    models = {}
    confounded: list[str] = []
    varying = [tuple(factor for factor in factors if len(levels[factor]) > 1) for factors in CANDIDATES]
    for factors in dict.fromkeys(varying):
        design = _design(rows, factors, levels)
        kept = _independent(design)
        confounded += [term for term in design if term not in kept + confounded]
        models[factors] = fit_gamm(rows["width"], design[kept], rows["radius"], rows["fish"], spline)
    ranked = dict(sorted(models.items(), key=lambda model: model[1].aic))
    return Growth(ranked, levels, confounded, collection.settings)
