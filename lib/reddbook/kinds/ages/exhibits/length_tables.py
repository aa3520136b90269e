"""Tables of fork lengths and of the age-2 shares that they give, and their rows of results.csv."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
import pandas as pd

from reddbook.exhibits import COUNT, LABEL, PERCENT, TEXT, Column, Table, fixed
from reddbook.kinds.ages.lengths import AGED, CUTOFF, OTHER_YEARS, SEXES, TROUGH, Lengths, of_sex
from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.regression import fit_line
from reddbook.paths import slug

SEX_NAMES = {"male": "Males", "female": "Females", "combined": "Both sexes"}
_YEAR = Column("year", "Year", LABEL)


def correlation(first: pd.Series, second: pd.Series) -> tuple[float, int]:
    """Pearson's r over the years that both have, and their number. It is NaN for fewer than three."""
    both = pd.concat([first, second], axis=1).dropna().to_numpy(dtype=float)
    try:
        line = fit_line(both[:, 0], both[:, 1])
    except NoEstimateError:
        return np.nan, len(both)
    return float(np.copysign(np.sqrt(line.r_squared), line.slope)), len(both)


def _by_river(lengths: Lengths, name: str, caption: str, rows: pd.DataFrame, columns: list[Column]) -> Table:
    """A row for each river and year. `rows` has them as its index."""
    frame = rows.reindex(lengths.rivers, level="river").reset_index()
    ids, labels = frame["year"].astype(str), [_YEAR]
    if len(lengths.rivers) > 1:
        ids, labels = frame["river"].map(slug) + "/" + ids, [Column("river", "River", TEXT), _YEAR]
    places = zip(ids, frame["river"], frame["year"], strict=True)
    seasons = {
        id: [(river, lengths.stock.run, year)] for id, river, year in places if len(lengths.rivers) > 1
    }
    return Table(name, caption, frame.set_axis(ids), [*labels, *columns], row_seasons=seasons)


def samples(lengths: Lengths) -> Table | None:
    if lengths.measured.empty:
        return None
    parts: dict[str, pd.Series] = {}
    for sex in SEXES:
        fish = of_sex(lengths.measured, sex).groupby(["river", "year"])["fork_length"]
        parts |= {f"{sex}_fish": fish.size(), f"{sex}_mean": fish.mean()}
    rows = pd.DataFrame(parts).sort_index()
    columns = [
        Column(f"{sex}_fish", name, COUNT, "Fish measured", missing="0") for sex, name in SEX_NAMES.items()
    ]
    columns += [
        Column(f"{sex}_mean", name, fixed(1), "Mean fork length (cm)") for sex, name in SEX_NAMES.items()
    ]
    caption = "Spawners measured, and their mean fork length. The columns for both sexes include fish of unknown sex."
    return _by_river(lengths, "length-samples", caption, rows, columns)


def cutoffs(lengths: Lengths) -> Table | None:
    records = {}
    for sex, length in lengths.cutoffs.items():
        aged = of_sex(lengths.aged, sex)
        young, old = aged.loc[aged["age"] <= 2, "fork_length"], aged.loc[aged["age"] > 2, "fork_length"]
        if np.isfinite(length):
            records[sex] = {
                "sex": SEX_NAMES[sex],
                "cutoff": length,
                "basis": "Stated" if sex in lengths.settings.cutoffs_cm else "Aged fish",
                "young": len(young),
                "young_misplaced": (young > length).mean(),
                "old": len(old),
                "old_misplaced": (old <= length).mean(),
            }
    whole_centimeters = all(record["cutoff"] % 1 == 0 for record in records.values())
    columns = [
        Column("sex", "Sex", TEXT),
        Column("cutoff", "Cut-off (cm)", fixed(0 if whole_centimeters else 1)),
        Column("basis", "Basis", TEXT),
        Column("young", "Aged", COUNT, "Fish of age 2"),
        Column("young_misplaced", "Above cut-off", PERCENT, "Fish of age 2"),
        Column("old", "Aged", COUNT, "Older fish"),
        Column("old_misplaced", "At or below", PERCENT, "Older fish"),
    ]
    caption = "Cut-offs between age 2 and age 3, over all years, and the aged fish that they misplace."
    return Table("cutoffs", caption, pd.DataFrame(records).T, columns) if records else None


def nadirs(lengths: Lengths) -> Table | None:
    found = lengths.nadirs.dropna()
    if found.empty:
        return None
    notes = {
        AGED: "From that year's aged fish.",
        TROUGH: "The trough of that year's length frequencies.",
        OTHER_YEARS: "No clear trough and too few aged fish: the mean of the other years.",
        CUTOFF: "No year has a nadir: the cut-off over all years.",
    }
    return Table(
        "nadirs",
        "The nadir between age 2 and older fish in each year, with all samples pooled.",
        lengths.nadirs["length"].unstack().assign(year=lengths.years),
        [_YEAR, *(Column(sex, name, COUNT, "Fork length (cm)") for sex, name in SEX_NAMES.items())],
        cell_notes={at: notes[basis] for at, basis in found["basis"].items()},
    )


def age_2_shares(lengths: Lengths) -> Table:
    young = lengths.age_2("nadir").groupby(["river", "year"])["age_2"]
    parts = {"fish": young.size(), "nadir": young.mean(skipna=False)}
    for sex in SEXES:
        parts[sex] = lengths.age_2("cutoff", sex).groupby(["river", "year"])["age_2"].mean()
    columns = [Column("fish", "Fish measured"), Column("nadir", "By nadirs", PERCENT)]
    columns += [Column(sex, name, PERCENT, "By cut-offs") for sex, name in SEX_NAMES.items()]
    caption = "Share of the measured spawners that their length places at age 2."
    return _by_river(lengths, "age-2-by-length", caption, pd.DataFrame(parts).sort_index(), columns)


def judged_shares(lengths: Lengths) -> Table | None:
    """`age_2_shares`, where there is a nadir or a cut-off to judge by."""
    return age_2_shares(lengths) if lengths.can_judge else None


def recorded_shares(lengths: Lengths, river: str | None) -> Iterator[tuple[str, str | None, int, float]]:
    """The method, river, year and share of each row of results.csv. `river` stands for a run's only river."""
    for rule in ("nadir", "cutoff"):
        for (year, name), share in lengths.shares(rule).stack().dropna().items():
            yield f"length-{rule}", name if len(lengths.rivers) > 1 else river, year, share


def _correlations(
    name: str, caption: str, heading: str, pairs: dict[str, dict[str, tuple[pd.Series, pd.Series]]]
) -> Table | None:
    records = {}
    for label, by_sex in pairs.items():
        record: dict[str, object] = {"label": label}
        for sex, series in by_sex.items():
            record[sex], record[f"{sex}_years"] = correlation(*series)
        records[slug(label)] = record
    frame = pd.DataFrame.from_dict(records, "index").reindex(
        columns=["label", *SEXES, *(f"{s}_years" for s in SEXES)]
    )
    frame = frame.dropna(subset=list(SEXES), how="all")
    columns = [Column("label", heading, TEXT)]
    columns += [Column(sex, title, fixed(2), "Correlation") for sex, title in SEX_NAMES.items()]
    columns += [Column(f"{sex}_years", title, COUNT, "Years") for sex, title in SEX_NAMES.items()]
    return Table(name, caption, frame, columns) if len(frame) else None


def _river_pairs(
    by_sex: dict[str, pd.DataFrame], rivers: list[str]
) -> dict[str, dict[str, tuple[pd.Series, pd.Series]]]:
    return {
        f"{first} and {second}": {sex: (years[first], years[second]) for sex, years in by_sex.items()}
        for first, second in combinations(rivers, 2)
    }


def mean_length_correlations(lengths: Lengths) -> Table | None:
    means = {
        sex: of_sex(lengths.measured, sex).groupby(["year", "river"])["fork_length"].mean().unstack()
        for sex in SEXES
    }
    means = {sex: frame.reindex(columns=lengths.rivers) for sex, frame in means.items()}
    caption = "Correlations between rivers in the yearly mean fork length."
    return _correlations("length-correlations", caption, "Rivers", _river_pairs(means, lengths.rivers))


def river_correlations(lengths: Lengths) -> Table | None:
    shares = {sex: lengths.shares("cutoff", sex) for sex in SEXES}
    caption = "Correlations between rivers in the yearly share of age 2 by cut-offs."
    return _correlations("river-correlations", caption, "Rivers", _river_pairs(shares, lengths.rivers))


def scale_correlations(lengths: Lengths) -> Table | None:
    shares = {sex: lengths.shares("cutoff", sex) for sex in SEXES}
    pairs = {
        river: {sex: (shares[sex][river], lengths.scale_share) for sex in SEXES} for river in lengths.rivers
    }
    caption = (
        "Correlations of each river's yearly share of age 2 by cut-offs with the share in all scales read."
    )
    return _correlations("scale-correlations", caption, "River", pairs)
