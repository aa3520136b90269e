"""Candidate models of daily increment width, ranked by AIC."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reddbook.kinds.otolith.collection import Collection
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.gamm import Gamm, fit_gamm
from reddbook.methods.habitats import rearing_habitats
from reddbook.methods.thin_plate import spline_columns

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
    """

    models: dict[tuple[str, ...], Gamm]
    levels: dict[str, dict[str, str]]
    confounded: list[str]

    @property
    def factors(self) -> tuple[str, ...]:
        return next(iter(self.models))

    @property
    def selected(self) -> Gamm:
        return self.models[self.factors]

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
        reared = rearing_habitats(radius, codes, collection.basin, origin == "hatchery")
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
    present = {factor: set(rows[factor].unique()) for factor in names}
    return {f: {id: name for id, name in names[f].items() if id in present[f]} for f in names}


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
    for factors in dict.fromkeys(tuple(f for f in each if len(levels[f]) > 1) for each in CANDIDATES):
        terms = {f"{f}-{id}": rows[f] == id for f in levels if f in factors for id in list(levels[f])[1:]}
        design = pd.DataFrame({"intercept": 1, **terms}, rows.index, dtype=float)
        kept = _independent(design)
        confounded += [term for term in design if term not in kept + confounded]
        models[factors] = fit_gamm(rows["width"], design[kept], rows["radius"], rows["fish"], spline)
    return Growth(dict(sorted(models.items(), key=lambda model: model[1].aic)), levels, confounded)
