"""Where a season's data are too thin for its estimate, or do not fit it."""

import numpy as np

from reddbook.kinds.ages.collection import Collection
from reddbook.kinds.ages.composition import Composition

_LOPSIDED = 0.1  # the share of the rarer sex


def thin_ages(result: Composition) -> list[int]:
    """Ages with fewer validation scales than `minimum_scales`."""
    settings, matrix = result.collection.settings, result.collection.validation
    if settings.validation == "none":
        return []
    return [age for age in result.ages if matrix[age].sum() < settings.minimum_scales]


def boundary_ages(result: Composition) -> list[int]:
    """Ages whose corrected share is zero, though the matrix allows them."""
    validated = result.collection.validation.sum()
    return [age for age, share in result.corrected.items() if share.value == 0 and validated[age]]


def unread_ages(result: Composition) -> list[int]:
    """Ages that the correction gives fish to, though no scale was read as them."""
    reads = result.collection.reads
    return [age for age, share in result.corrected.items() if share.value and not reads[age]]


def uncorrected_ages(collection: Collection) -> list[int]:
    """Ages that scales of the sample were read as, and no validation scale was."""
    matrix = collection.validation
    return [age for age in collection.ages if collection.reads[age] and not matrix.loc[age].any()]


def poorly_fitted_ages(result: Composition) -> list[int]:
    """Ages whose count of readings is more than two Poisson standard deviations from the best fit."""
    reads, expected = result.collection.reads, result.expected_reads
    return [age for age in result.ages if abs(reads[age] - expected[age]) > 2 * np.sqrt(expected[age]) + 0.5]


def is_singular(collection: Collection) -> bool:
    """Whether different shares of the validated ages would give the same readings."""
    validated = collection.validation.loc[:, collection.validation.sum() > 0]
    return bool(np.linalg.matrix_rank(validated) < validated.shape[1])


def is_lopsided(collection: Collection) -> bool:
    """Whether nine in ten of the sample are of one sex. Males return younger, so it would bias the ages."""
    sexed = sum(collection.sexes)
    return sexed >= collection.settings.minimum_scales and min(collection.sexes) <= _LOPSIDED * sexed
