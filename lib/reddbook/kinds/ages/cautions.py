"""Where a season's data are too thin for its estimate, as sentences."""

import numpy as np

from reddbook.exhibits import COUNT, listed, plural
from reddbook.kinds.ages.composition import Composition, total_fish


def thin_ages(result: Composition) -> list[int]:
    """Ages with fewer validation scales than `minimum_scales`."""
    collection = result.collection
    if collection.settings.validation == "none":
        return []
    return [
        age for age in result.ages if collection.validation[age].sum() < collection.settings.minimum_scales
    ]


def boundary_ages(result: Composition) -> list[int]:
    """Ages whose corrected share is zero, though the matrix allows them."""
    validated = result.collection.validation.sum()
    return [age for age, share in result.corrected.items() if share.value == 0 and validated[age]]


def unread_ages(result: Composition) -> list[int]:
    """Ages that the correction gives fish to, though no scale was read as them."""
    return [
        age for age, share in result.corrected.items() if share.value and not result.collection.reads[age]
    ]


def lopsided(result: Composition) -> str:
    """A sentence when nine in ten of the sample are of one sex. Males return younger, so it would bias the ages."""
    males, females = result.collection.sexes
    if males + females < result.collection.settings.minimum_scales or min(males, females) > 0.1 * (
        males + females
    ):
        return ""
    return (
        f"The scales of {result.collection.source} are from {males:,} {plural(males, 'male')} and {females:,} "
        f"{plural(females, 'female')}. Unless the run was as lopsided, the sample is not random and the ages are biased."
    )


def _amount(result: Composition, age: int) -> str:
    label = result.collection.settings.age_label(age)
    if result.fish:
        return f"estimate of {COUNT(result.fish[age].value)} fish of age {label}"
    return f"share of age {label}"


def _validation(result: Composition) -> list[str]:
    collection = result.collection
    settings, matrix = collection.settings, collection.validation
    if settings.validation == "none":
        return [
            "The readings are taken as correct, so neither the estimates nor the limits allow for misreading."
        ]
    said = []
    for age in thin_ages(result):
        count, label = int(matrix[age].sum()), settings.age_label(age)
        said.append(
            f"The {_amount(result, age)} rests on {count} validation {plural(count, 'scale')}, "
            f"short of the {settings.minimum_scales} wanted."
            if count
            else f"No validation scale is of age {label}, so no untagged fish is given that age."
        )
        if count and np.count_nonzero(matrix[age]) == 1:
            said.append("Resampling cannot vary that column of the matrix, so the limits are too narrow.")
    said += [
        f"No scale was read as age {settings.age_label(age)}: its untagged fish come from the correction alone."
        for age in unread_ages(result)
    ]
    said += [
        f"No validation scale was read as age {settings.age_label(age)}, so such readings stand uncorrected."
        for age in result.ages
        if collection.reads[age] and not matrix.loc[age].any()
    ]
    validated = matrix.loc[:, matrix.sum() > 0]
    if np.linalg.matrix_rank(validated) < validated.shape[1]:
        said.append(
            "The matrix cannot tell some of the ages apart, so other shares may fit the readings as well."
        )
    return said


def _boundary(result: Composition) -> list[str]:
    ages, label = boundary_ages(result), result.collection.settings.age_label
    if not ages:
        return []
    reads, expected = result.collection.reads, result.expected_reads
    said = [
        f"The corrected share is on the boundary, at zero, for {plural(len(ages), 'age')} "
        f"{listed(map(label, ages))}, so the limits there are one-sided at best."
    ]
    if any(not np.nanmax(result.corrected[age].draws) for age in ages):
        said.append(
            "Where every draw is zero too, the age may still be present in numbers too small to sample."
        )
    # More than two Poisson standard deviations between a reading's count and the best fit.
    poor = [age for age in result.ages if abs(reads[age] - expected[age]) > 2 * np.sqrt(expected[age]) + 0.5]
    said += [
        f"The best fit implies {COUNT(expected[age])} scales read as age {label(age)}, against {reads[age]:,} in fact: "
        "the matrix may not suit this collection."
        for age in poor[:1]
    ]
    return said


def _tags(result: Composition) -> list[str]:
    collection, tags = result.collection, result.collection.tags
    said = []
    known = int(collection.sampled_known.sum())
    added = collection.settings.known_age_fish == "random-sample" or (len(tags) and result.fish)
    if known and not added and not collection.borrowed:
        said.append(
            f"The sample's {known:,} fish of known age served only for validation, "
            "so tagged fish are assumed to have the ages of untagged ones."
        )
    if not result.escapement:
        return said + ["With no escapement, the tagged fish cannot be added to the shares."] * bool(len(tags))
    expanded = collection.tags_at_age(tags["factor"]).sum()
    if len(tags) and collection.factors["expansion_factor"].isna().all():
        said.append("No expansion factor is given, so the tags recovered are taken to be all that returned.")
    if collection.factor_assumed:
        said.append(
            f"Tags that name no stratum were given the smallest expansion factor, which makes {COUNT(expanded)} tagged "
            f"fish; the largest would make {COUNT(collection.tags_at_age(tags['largest']).sum())}."
        )
    if expanded > result.escapement.value:
        said.append(
            f"The tags expand to {COUNT(expanded)} fish, more than the escapement, and alone set its ages."
        )
    if failed := total_fish([result], result.ages).failed:
        said.append(
            f"The limits leave out {failed:,} {plural(failed, 'draw')} in which the escapement failed."
        )
    return said


def cautions(result: Composition) -> list[str]:
    scales, wanted = result.collection.scales, result.collection.settings.minimum_scales
    few = [f"The sample has only {scales} {plural(scales, 'scale')}."] if scales < wanted else []
    return [*few, *filter(None, [lopsided(result)]), *_validation(result), *_boundary(result), *_tags(result)]
