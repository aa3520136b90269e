"""Hide days that were really counted, fill them, and compare with what was counted.

Usage: python benchmarks/gap_filling.py DATA_DIR [choosing]
DATA_DIR holds field/complete-seasons, kogrukluk-counts, yuba-vaki and scott-video.
With `choosing`, only the stations on which choices may be made are run.
"""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from measure import cpu_seconds

from reddbook.kinds import open_chapter, weir
from reddbook.methods.arrays import Floats, ratio
from reddbook.methods.gap_filling import fill_days, open_ends
from reddbook.methods.gaps import fit_local_level

# Fixed before the first run. Make every choice on the first set and Yuba; the rest are only reported.
CHOOSING = ("anchor-chinook", "buskin-sockeye", "deshka-chinook", "little-susitna-coho", "nushagak-sockeye")
REPORTED = (
    "ayakulik-chinook",
    "crooked-chinook",
    "fish-creek-sockeye",
    "gulkana-chinook",
    "karluk-chinook",
    "redoubt-sockeye",
)
PARAMS = Path(__file__).resolve().parents[1] / "tests" / "params"
DAYS, DRAWS, PLACEMENTS = np.arange(366), 1000, 5

Rng = np.random.Generator


def on_axis(counts: pd.Series, first_day: pd.Timestamp) -> Floats:
    return counts.reindex(pd.date_range(first_day, periods=len(DAYS))).to_numpy(dtype=float)


def complete_seasons(data: Path, station: str) -> Floats:
    path = data / "field" / "complete-seasons" / f"{station}.csv"
    counts = pd.read_csv(path, index_col="date", parse_dates=True)["count"]
    return np.array([on_axis(counts, pd.Timestamp(year, 1, 1)) for year in counts.index.year.unique()])


def kogrukluk(data: Path) -> Floats:
    counts = pd.read_csv(data / "field" / "kogrukluk-counts" / "Chinook_master_KOG.csv").iloc[:, 2:]
    return counts.reindex(DAYS - 176).to_numpy(dtype=float).T  # its first row is 26 June


def ladders(data: Path, params: str, years: tuple[int, ...], month: int) -> Iterator[Floats]:
    """Each ladder's fully counted days."""
    chapter = open_chapter(PARAMS / f"{params}.yml", data_dir=data)
    for seasons in zip(*(weir.load_season(chapter, None, None, year).ladders for year in years), strict=True):
        whole = [ladder.days["count"].where(ladder.days["working"] == 1) for ladder in seasons]
        yield np.array(
            [on_axis(days, pd.Timestamp(year, month, 1)) for days, year in zip(whole, years, strict=True)]
        )


@dataclass(frozen=True)
class Hidden:
    """The share of each day that is hidden, and the fish in it. Unless `is_listed`, the record just lacks it."""

    time: Floats
    fish: Floats
    is_listed: bool = True


def day_of(season: Floats, share: float) -> int:
    return int(np.argmax(np.nancumsum(season) >= share * np.nansum(season)))


def whole_days(season: Floats, days: np.ndarray, is_listed: bool = True) -> Hidden:
    time = (np.isin(DAYS, days) & np.isfinite(season)).astype(float)
    return Hidden(time, time * np.nan_to_num(season), is_listed)


def starts(season: Floats, length: int) -> list[int]:
    """Where a block of counted days fits between the 5% and 95% dates."""
    days = range(day_of(season, 0.05), day_of(season, 0.95) - length + 2)
    return [day for day in days if day > 0 and np.isfinite(season[day - 1 : day + length + 1]).all()]


def blocks(season: Floats, rng: Rng, lengths: tuple[int, ...], gaps: int = 1) -> Iterator[Hidden]:
    for length in lengths:
        places = starts(season, length)
        for _ in range(PLACEMENTS if len(places) >= 2 * gaps else 0):
            yield whole_days(season, rng.choice(places, gaps, replace=False)[:, None] + np.arange(length))


def part_days(season: Floats, rng: Rng) -> Iterator[Hidden]:
    """Five days lose 10 to 90% of their time. The split of their fish is simulated: they come in about six bursts."""
    for hidden in blocks(season, rng, (1,), gaps=5):
        time = rng.uniform(0.1, 0.9, len(DAYS))
        fish = rng.binomial(np.maximum(hidden.fish, 0).astype(int), rng.beta(6 * time, 6 * (1 - time)))
        yield Hidden(time * hidden.time, fish.astype(float))


def tails(
    season: Floats, _: Rng, shares: tuple[float, ...] = (0.1, 0.25, 0.4), is_listed: bool = True
) -> Iterator[Hidden]:
    for share in shares:
        yield whole_days(season, DAYS[day_of(season, 1 - share) < DAYS], is_listed)


def late_starts(season: Floats, _: Rng, is_listed: bool = True) -> Iterator[Hidden]:
    for share in (0.1, 0.25):
        yield whole_days(season, DAYS[day_of(season, share) > DAYS], is_listed)


def knocked_out(others: Floats, rng: Rng) -> Floats:
    """Each season loses up to 10% of its fish at each end, and three blocks of 1 to 7 days."""
    damaged = others.copy()
    for season in damaged:
        first, last = day_of(season, rng.uniform(0, 0.1)), day_of(season, rng.uniform(0.9, 1))
        season[:first] = season[last + 1 :] = np.nan
        for start in rng.integers(first, last + 1, 3):
            season[start : start + rng.integers(1, 8)] = np.nan
    return damaged


OTHERS: dict[str, Callable[[Floats, Rng], Floats]] = {
    "all": lambda others, _: others,
    "two": lambda others, rng: rng.permutation(others)[:2],
    "incomplete": knocked_out,
    "none": lambda others, _: others[:0],
}
INSIDE, TAIL = "1 to 14 days", "Tail"
# What is hidden, and the other seasons that it is tried with.
DESIGNS: dict[str, tuple[Callable[[Floats, Rng], Iterator[Hidden]], tuple[str, ...]]] = {
    INSIDE: (partial(blocks, lengths=(1, 3, 7, 14)), ("all", "two", "incomplete", "none")),
    "21 or 28 days": (partial(blocks, lengths=(21, 28)), ("all", "none")),
    "Five gaps of 2 days": (partial(blocks, lengths=(2,), gaps=5), ("all",)),
    "Five part days": (part_days, ("all",)),
    TAIL: (tails, ("all", "two", "incomplete")),
    "Tail, last day not given": (partial(tails, is_listed=False), ("all",)),
    "Late start": (late_starts, ("all",)),
    "Late start, first day not given": (partial(late_starts, is_listed=False), ("all",)),
    **{
        f"All after {share:.0%} of the run": (partial(tails, shares=(1 - share,), is_listed=False), ("all",))
        for share in (0.02, 0.1, 0.25, 0.5, 0.75)
    },
}


def record(season: Floats, hidden: Hidden) -> tuple[Floats, Floats, Floats]:
    """Counts, and the shares working and missed. A season's real gaps are missed too, but are not scored."""
    working = np.isfinite(season) - hidden.time
    first, last = np.flatnonzero(np.isfinite(season) if hidden.is_listed else working)[[0, -1]]
    return np.nan_to_num(season) - hidden.fish, working, (1 - working) * ((first <= DAYS) & (last >= DAYS))


def same_side(hidden: Hidden, working: Floats) -> Floats:
    """All days toward the end that was cut, since fish added past the true end are errors too."""
    middle = np.argmax(working)
    return (np.sign(DAYS - middle) == np.sign(np.argmax(hidden.time) - middle)).astype(float)


def summed(time: Floats, expected: Floats, draws: Floats) -> list[float]:
    """The estimate and its limits. Fish are whole, so the limits are compared as a report prints them."""
    return [time @ expected, *np.quantile(time @ draws, [0.025, 0.975]).round()]


def baselines(counts: Floats, working: Floats, hidden: Hidden, rng: Rng) -> dict[str, list[float]]:
    """The local-level model holds its last level past an end, and the line falls to zero on the true last day."""
    days = np.flatnonzero(working + hidden.time)
    span, known = slice(days[0], days[-1] + 1), np.flatnonzero(working)
    known = np.r_[days[0] - 1, known, days[-1] + 1]
    line = np.interp(DAYS, known, np.pad(ratio(counts, working)[known[1:-1]], 1))
    model = fit_local_level(counts[span], working[span])
    level = summed(hidden.time[span], model.expected, model.simulate(DRAWS, rng))
    return {"local level": level, "line": [hidden.time @ line, np.nan, np.nan]}


def trials(seasons: Floats, designs: dict, only_all: bool = False) -> Iterator[list]:
    for row, season in enumerate(seasons):
        others, total = np.delete(seasons, row, axis=0), np.nansum(season)
        for number, (design, (hide, variants)) in enumerate(designs.items()):
            # Streams of their own, so that a change to a method moves no gap.
            placing, rng = np.random.default_rng([row, number, int(total)]).spawn(2)
            for hidden in hide(season, placing):
                counts, working, missed = record(season, hidden)
                if np.count_nonzero(working) < 7:
                    continue
                found = baselines(counts, working, hidden, rng) if hidden.is_listed else {}
                unfilled = set()
                for variant in variants[:1] if only_all else variants:
                    given = OTHERS[variant](others, placing)
                    filled = fill_days(
                        counts, working, missed, given, DRAWS, rng, extend_ends=not hidden.is_listed
                    )
                    time = hidden.time if hidden.is_listed else filled.is_end * same_side(hidden, working)
                    found[variant] = summed(time, filled.expected, filled.draws)
                    if filled.is_end[time > 0].all() and not filled.ends_filled:
                        unfilled.add(variant)
                for method, numbers in found.items():
                    yield [design, method, method in unfilled, *np.r_[hidden.fish.sum(), numbers] / total]


def scores(trial: pd.DataFrame) -> str:
    """Bias, absolute error, coverage and interval score. Each trial is in shares of its season's total."""
    true, error = trial["true"], trial["estimate"] - trial["true"]
    numbers = [f"{100 * error.sum() / true.sum():+,.0f}", f"{100 * error.abs().sum() / true.sum():,.0f}"]
    if trial["lower"].notna().all():
        miss = (trial["lower"] - true).clip(lower=0) + (true - trial["upper"]).clip(lower=0)
        score = 100 * (trial["upper"] - trial["lower"] + 40 * miss).sum() / true.sum()
        numbers += [f"{100 * (miss == 0).mean():.0f}", f"{score:,.0f}" if score < 1e4 else "over 9,999"]
    return " / ".join(numbers)


def print_scores(title: str, frame: pd.DataFrame, by: str) -> None:
    print(f"\n| {title} | Other seasons | Trials | Ours | Local level | Line |\n|---|---|--:|--:|--:|--:|")
    for name, own in frame.groupby(by, sort=False):
        cells = {method: scores(rows) for method, rows in own.groupby("method")}
        for variant in (variant for variant in OTHERS if variant in cells):
            beside = [cells.get(method, "") if variant == "all" else "" for method in ("local level", "line")]
            unfilled = own.loc[own["method"] == variant, "unfilled"]
            count = f"{len(unfilled):,}" + (f" ({unfilled.sum()} not filled)" if unfilled.any() else "")
            print(f"| {name} | {variant} | {count} | {' | '.join([cells[variant], *beside])} |")


def study(stations: dict[str, Floats], designs: dict, only_all: bool = False) -> pd.DataFrame:
    rows = [[name, *row] for name, seasons in stations.items() for row in trials(seasons, designs, only_all)]
    return pd.DataFrame(
        rows, columns=["station", "design", "method", "unfilled", "true", "estimate", "lower", "upper"]
    )


def print_open_ends(title: str, stations: dict[str, Floats]) -> None:
    """How often an end is called open, when about this share of the fish is cut from it."""
    rng, rows = np.random.default_rng(1), []
    for seasons in stations.values():
        for row, season in enumerate(seasons):
            for variant, choose in OTHERS.items():
                others = choose(np.delete(seasons, row, axis=0), rng)
                for cut in (0, 0.01, 0.1, 0.25, 0.5):
                    kept = (day_of(season, cut) <= DAYS, day_of(season, 1 - cut) >= DAYS)
                    for side in (0, 1):
                        working = np.isfinite(season) & (kept[side] | (cut == 0))
                        rows.append([variant, cut, open_ends(np.nan_to_num(season), working, others)[side]])
    frame = pd.DataFrame(rows, columns=["others", "cut", "open"])
    print(
        f"\n| {title}: other seasons | Ends | Complete | 1% cut | 10% | 25% | 50% |\n|---|--:|--:|--:|--:|--:|--:|"
    )
    for variant, own in frame.groupby("others", sort=False):
        found = own.groupby("cut")["open"].sum()
        print(f"| {variant} | {(own['cut'] == 0).sum()} | {' | '.join(map(str, found))} |")


def print_speed() -> None:
    """A simulated season with ten others, five gaps and a lost tail."""
    print("\n| Days in the record | CPU seconds | Ratio to the local-level model |\n|--:|--:|--:|")
    rng = np.random.default_rng(1)
    for length in (100, 365):
        mean = 200 * np.exp(-0.5 * ((DAYS - length / 2) / (length / 7)) ** 2)
        seasons = np.where(length > DAYS, rng.negative_binomial(2, 2 / (2 + mean), (11, len(DAYS))), np.nan)
        lost = np.r_[np.arange(1, 6) * length // 8, int(0.8 * length) : length]
        counts, working, missed = record(seasons[0], whole_days(seasons[0], lost))
        ours = cpu_seconds(partial(fill_days, counts, working, missed, seasons[1:], DRAWS, rng), 3)
        level = cpu_seconds(partial(baselines, counts, working, Hidden(missed, counts), rng), 3)
        print(f"| {length} | {ours:.3f} | {ours / level:.1f} |")


def main(data: Path, only_choosing: bool) -> None:
    print("Each cell is bias / absolute error / coverage / interval score, in percent.")
    for title, names in [("Choosing", CHOOSING), ("Reported", REPORTED)][: 1 if only_choosing else 2]:
        stations = {name: complete_seasons(data, name) for name in names}
        frame = study(stations, DESIGNS)
        print_scores(title, frame, "design")
        for design in (INSIDE, TAIL):
            chosen = (frame["design"] == design) & frame["method"].isin(["all", "local level", "line"])
            print_scores(design, frame[chosen], "station")
        print_open_ends(title, stations)

    north, south = ladders(data, "yuba-vaki", (2004, 2005, 2006, 2007, 2008, 2016), month=3)
    stations = {"Yuba North": north, "Yuba South": south}
    if not only_choosing:
        (scott,) = ladders(data, "scott-video", (2014, 2018), month=7)
        stations |= {"Scott": scott, "Kogrukluk": kogrukluk(data)}
    for design in (INSIDE, "Five gaps of 2 days"):
        print_scores(design, study(stations, {design: DESIGNS[design]}, only_all=True), "station")
    if not only_choosing:
        print_scores(
            TAIL, study({"Kogrukluk": stations["Kogrukluk"]}, {TAIL: DESIGNS[TAIL]}, only_all=True), "station"
        )
    print_speed()


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[2:] not in ([], ["choosing"]):
        sys.exit(__doc__)
    main(Path(sys.argv[1]), only_choosing=len(sys.argv) == 3)
