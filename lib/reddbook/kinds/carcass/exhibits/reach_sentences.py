"""Sentences about the distribution along the river."""

from reddbook.exhibits import P_VALUE, PERCENT, Figure, fixed, math, plural, quote, ranged, ref
from reddbook.kinds.carcass.reaches import Reaches


def carcasses(reaches: Reaches) -> str:
    counts = reaches.carcasses
    if counts.empty:
        return ""
    where = f"{len(counts)} {plural(len(counts), 'reach', 'reaches')}"
    said = f"Carcasses were recorded by reach in {where} ({ref('carcasses-by-reach')})."
    shares = counts.sum(axis=1) / counts.sum(axis=None)
    if shares.count():
        share = quote("top-reach", "share", shares.max(), PERCENT)
        said += f" The most came from reach {shares.idxmax()}, with {share} of the total."
    return said


def spawners(shares: Figure | None, density: Figure | None) -> str:
    if not shares:
        return ""
    by_length = f", and {ref(density.name)} allows for the length of each" if density else ""
    return (
        f"{ref(shares.name)} divides the counts of spawners among the reaches where they were made{by_length}."
        " The counts are sums over surveys, so a fish or a redd seen twice counts twice."
    )


def ratios(reaches: Reaches, figure: Figure | None) -> str:
    means = reaches.mean_ratios["ratio"].add_prefix("reach ")
    if means.empty:
        return ""
    plotted = f", and {ref(figure.name)} places them along the river" if figure else ""
    return (
        "With the females shared among the reaches as the carcasses were,"
        f" the ratio {ranged('females-per-redd-by-reach', means, fixed(1))}."
        f" {ref('females-per-redd-by-reach')} has every reach{plotted}."
    )


def decay(reaches: Reaches) -> str:
    if not (curve := reaches.decay):
        return ""
    return (
        f"The fit of {math('a e^{bd}')} to each season's ratios, at {math('d')} km downstream, has"
        f" {math('a')} = {quote('redd-decay', 'scale', curve.scale, fixed(2))} and"
        f" {math('b')} = {quote('redd-decay', 'rate', curve.rate, fixed(4))}"
        f" (p-value for {math('b')}, {quote('redd-decay', 'p-value', curve.p_value, P_VALUE)})."
    )
