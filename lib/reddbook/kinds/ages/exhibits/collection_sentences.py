"""Sentences about one season: its sample, its ages, and where its data are too thin."""

from collections.abc import Iterator

import numpy as np

from reddbook.exhibits import COUNT, PERCENT, quote, ref
from reddbook.kinds.ages import diagnostics
from reddbook.kinds.ages.collection import Collection
from reddbook.kinds.ages.composition import Composition
from reddbook.words import listed, plural


def sample(collection: Collection) -> str:
    if collection.borrowed:
        return f"With no scales of its own, this population takes the shares of {collection.source_name}."
    scales = f"{quote('collection', 'scales', collection.scales)} {plural(collection.scales, 'scale')}"
    return f"The sample has {scales} from fish of unknown age."


def matrix_from(collection: Collection) -> str:
    """Whose known-age scales validate the readings. Empty where they are the season's own."""
    settings = collection.settings
    when = "in all years" if settings.pools_years else f"in {collection.source.year}"
    if settings.pools_rivers:
        return f"every river and run {when}"
    if lender := collection.validation_lender:
        whose = f"this population and {lender.label}" if collection.has_own_validation else lender.label
        return f"{whose} {when}"
    return f"this population {when}" if settings.pools_years else ""


def reader_accuracy(collection: Collection) -> str:
    matrix = collection.validation.to_numpy()
    if collection.borrowed or not matrix.any():
        return ""
    accuracy = quote("validation", "accuracy", np.trace(matrix) / matrix.sum(), PERCENT)
    scales = f"{quote('validation', 'scales', matrix.sum())} {plural(matrix.sum(), 'scale')}"
    said = f"The reader gave the right age to {accuracy} of {scales} of known age ({ref('validation')})."
    if whose := matrix_from(collection):
        said += f" They come from {whose}."
    return said


def commonest_age(result: Composition) -> str:
    settings, age = result.collection.settings, result.commonest_age
    share = result.shares[age].estimate(settings.level)
    lower, upper = (
        quote("commonest", "lower", share.lower, PERCENT),
        quote("commonest", "upper", share.upper, PERCENT),
    )
    said = (
        f"The most common age was {settings.age_label(age)}, with {quote('commonest', 'share', share.value, PERCENT)} "
        f"of the fish ({settings.confidence} limits {lower} to {upper}; {ref('steps')})."
    )
    if not result.fish:
        said += " There is no escapement to divide among the ages."
    return said


def cautions(result: Composition) -> list[str]:
    said = [
        _small_sample(result.collection),
        lopsided(result),
        *_validation(result),
        *_boundary(result),
        *_tags(result),
        _failed_draws(result.collection),
    ]
    return [sentence for sentence in said if sentence]


def _small_sample(collection: Collection) -> str:
    if collection.scales >= collection.settings.minimum_scales:
        return ""
    return f"The sample has only {collection.scales} {plural(collection.scales, 'scale')}."


def lopsided(result: Composition) -> str:
    if not diagnostics.is_lopsided(result.collection):
        return ""
    males, females = result.collection.sexes
    return (
        f"The scales of {result.collection.source_name} are from {males:,} {plural(males, 'male')} and {females:,} "
        f"{plural(females, 'female')}. Unless the run was as lopsided, the sample is not random and the ages are biased."
    )


def _thin_age(result: Composition, age: int) -> Iterator[str]:
    settings, column = result.collection.settings, result.collection.validation[age]
    count, label = int(column.sum()), settings.age_label(age)
    if not count:
        yield f"No validation scale is of age {label}, so no untagged fish is given that age."
        return
    amount = f"estimate of {COUNT(result.fish[age].value)} fish" if result.fish else "share"
    yield (
        f"The {amount} of age {label} rests on {count} validation {plural(count, 'scale')}, "
        f"short of the {settings.minimum_scales} wanted."
    )
    if np.count_nonzero(column) == 1:
        yield "Resampling cannot vary that column of the matrix, so the limits are too narrow."


def _validation(result: Composition) -> Iterator[str]:
    collection, label = result.collection, result.collection.settings.age_label
    if collection.settings.validation == "none":
        yield "The readings are taken as correct, so neither the estimates nor the limits allow for misreading."
        return
    for age in diagnostics.thin_ages(result):
        yield from _thin_age(result, age)
    for age in diagnostics.unread_ages(result):
        yield f"No scale was read as age {label(age)}: its untagged fish come from the correction alone."
    for age in diagnostics.uncorrected_ages(collection):
        yield f"No validation scale was read as age {label(age)}, so such readings stand uncorrected."
    if diagnostics.is_singular(collection):
        yield "The matrix cannot tell some of the ages apart, so other shares may fit the readings as well."


def _boundary(result: Composition) -> Iterator[str]:
    ages, label = diagnostics.boundary_ages(result), result.collection.settings.age_label
    if not ages:
        return
    yield (
        f"The corrected share is on the boundary, at zero, for {plural(len(ages), 'age')} "
        f"{listed(map(label, ages))}, so the limits there are one-sided at best."
    )
    if any(not np.nanmax(result.corrected[age].draws) for age in ages):
        yield "Where every draw is zero too, the age may still be present in numbers too small to sample."
    if poor := diagnostics.poorly_fitted_ages(result):
        age = poor[0]
        yield (
            f"The best fit implies {COUNT(result.expected_reads[age])} scales read as age {label(age)}, "
            f"against {result.collection.reads[age]:,} in fact: the matrix may not suit this collection."
        )


def _tags(result: Composition) -> Iterator[str]:
    collection, tags = result.collection, result.collection.tags
    known = int(collection.sampled_known.sum())
    added = collection.settings.known_age_fish == "random-sample" or (len(tags) and result.fish)
    if known and not added and not collection.borrowed:
        yield (
            f"The sample's {known:,} fish of known age served only for validation, "
            "so tagged fish are assumed to have the ages of untagged ones."
        )
    if tags.empty:
        return
    if not result.escapement:
        yield "With no escapement, the tagged fish cannot be added to the shares."
        return
    expanded = collection.tags_at_age(tags["factor"]).sum()
    if collection.factors["expansion_factor"].isna().all():
        yield "No expansion factor is given, so the tags recovered are taken to be all that returned."
    if collection.factor_assumed:
        yield (
            f"Tags that name no stratum were given the smallest expansion factor, which makes {COUNT(expanded)} tagged "
            f"fish; the largest would make {COUNT(collection.tags_at_age(tags['largest']).sum())}."
        )
    if expanded > result.escapement.value:
        yield f"The tags expand to {COUNT(expanded)} fish, more than the escapement, and alone set its ages."


def _failed_draws(collection: Collection) -> str:
    failed = collection.failed_draws
    if not failed:
        return ""
    return f"The limits leave out {failed:,} {plural(failed, 'draw')} in which the escapement failed."
