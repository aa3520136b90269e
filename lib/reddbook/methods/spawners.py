"""What an escapement is made of, and what it leaves in the gravel."""


def hatchery_carcasses(clipped: float, clip_proportion: float) -> float:
    """Hatchery-origin fish in a sample, from its adipose clips and the share of hatchery fish that are clipped.

    Checked against Gough and Williamson (2012), Table 7: within the rounding of its inputs.
    """
    return clipped / clip_proportion


def eggs_deposited(full: float, partial: float, eggs_per_female: float, partial_fraction: float) -> float:
    """Eggs laid by fully and partially spawned females.

    Checked against Gough and Williamson (2012), Table 8: to the printed 100,000.
    """
    return eggs_per_female * (full + partial_fraction * partial)
