"""A report's review, and how a caution reaches the chapters that build on its number."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace

from reddbook.cautions import Caution, caution_line, gathered
from reddbook.errors import Note
from reddbook.inputs.params import Acceptance
from reddbook.inputs.yaml_file import Location
from reddbook.project import links
from reddbook.project.chapter import Chapter
from reddbook.project.report import Report
from reddbook.project.review import files, repeats, stocks, values
from reddbook.project.review.ledger import Sheet, sheets
from reddbook.project.review.rules import in_seasons
from reddbook.project.stock import Seasons, Stock
from reddbook.project.subjects import Bearing, Ruling


def stock_of(caution: Caution) -> Stock:
    return Stock(caution.river, caution.run, caution.species)


@dataclass(frozen=True)
class Review:
    """`bearings` has, by chapter, those of its own cautions and then those of the cautions that it inherits."""

    ledger: list[Sheet]
    cautions: list[Caution]
    bearings: dict[str, list[Bearing]]
    notes: list[Note]

    def of(self, stocks: Collection[Stock]) -> "Review":
        """With only the cautions that bear on one of these stocks."""
        bearings = {
            id: [each for each in found if any(map(each.stock.fits, stocks))]
            for id, found in self.bearings.items()
        }
        kept = {each.caution for found in bearings.values() for each in found}
        return replace(self, cautions=[each for each in self.cautions if each in kept], bearings=bearings)

    def lines(self) -> list[tuple[str, bool]]:
        """What a command prints of each, and whether the author has accepted it."""
        reached = {id: {each.caution for each in found} for id, found in self.bearings.items()}
        told = []
        for group in gathered(self.cautions):
            others = [id for id in reached if id != group.first.chapter and reached[id] & set(group.members)]
            told.append((caution_line(group, others), bool(group.first.reason)))
        return told


def _subject_of(chapter: Chapter, *names: str) -> str:
    """That of the first of these inputs to be listed under one."""
    subjects = chapter.kind.subjects.items()
    return next((subject for name in names for subject, its in subjects if name in its.inputs), "")


def _screened(view: Chapter) -> Iterator[Caution]:
    for name in view.params.data:
        rows, subject = in_seasons(view, name), _subject_of(view, name)
        for screen in (files, repeats, values, stocks):
            for caution in screen.check(view, name, rows):
                # A doubt about one column of a survey may be about less than its estimate.
                is_narrower = not subject and caution.subject in view.kind.subjects
                yield replace(caution, subject=caution.subject if is_narrower else subject)


def _covers(acceptance: Acceptance, caution: Caution) -> bool:
    named = Stock(acceptance.river, acceptance.run, acceptance.species)
    is_its_year = not acceptance.years or caution.year in acceptance.years
    return acceptance.code == caution.code and is_its_year and named.fits(stock_of(caution))


def _acceptances(chapter: Chapter) -> list[Acceptance]:
    """The narrower first, so that a season's own reason is the one printed."""
    listed = [*chapter.params.accept_cautions, *chapter.report.params.accept_cautions]
    return sorted(listed, key=lambda each: (not each.years, not each.river))


def _is_explained(caution: Caution, others: list[Caution]) -> bool:
    """A count that is known for a code or a total is out of scale too, but one slip needs one caution."""
    causes = (
        each for each in others if each.code in ("no-data-code", "subtotal") and each.file == caution.file
    )
    return caution.code == "implausible-value" and any(set(each.rows) & set(caution.rows) for each in causes)


def review_chapter(chapter: Chapter, through: int | None = None) -> tuple[list[Sheet], list[Caution]]:
    """The ledger and the chapter's own cautions. `through` is the last season that is to be reported."""
    reviews: list[tuple[Chapter, list[Ruling]]] = []
    cautions: list[Caution] = []
    for view in chapter.by_species():
        found = [*_screened(view), *(view.kind.review(view, through) if view.kind.review else ())]
        reviews.append((view, [each for each in found if isinstance(each, Ruling)]))
        for caution in (each for each in found if isinstance(each, Caution)):
            if through and (caution.year or 0) > through:
                continue
            caution = replace(caution, species=view.species, chapter=chapter.id)
            reason = next((each.reason for each in _acceptances(chapter) if _covers(each, caution)), "")
            cautions.append(replace(caution, reason=reason))
    distinct = [each for each in dict.fromkeys(cautions) if not _is_explained(each, cautions)]
    return list(sheets(chapter, reviews)), distinct


def _is_of_a_season(bearing: Bearing, seasons: Seasons) -> bool:
    # A chapter with no seasons of its own, such as a simulation, rests on all of its source's.
    return not seasons or any(
        stock.fits(bearing.stock) and (bearing.year is None or min(years) <= bearing.year <= max(years))
        for stock, years in seasons.items()
        if years
    )


def _spread(view: Chapter, bearings: list[Bearing]) -> Iterable[Bearing]:
    return view.kind.spreads(view, bearings) if view.kind.spreads and bearings else bearings


def _bearings(
    chapter: Chapter, own: dict[str, list[Caution]], path: tuple[str, ...] = ()
) -> Iterator[Bearing]:
    """`path` has the chapters that are waiting for this one's."""
    for view in chapter.by_species():
        ours = (each for each in own[chapter.id] if each.species == view.species)
        yield from _spread(view, [Bearing(each, each.subject, stock_of(each), each.year) for each in ours])
    for setting, id in chapter.sources():
        source = chapter.chapters[id]
        theirs = () if id in path else _bearings(source, own, (*path, chapter.id))
        passed = [each for each in theirs if source.kind.subject(each.subject).passes_on]
        for view in chapter.by_species() if passed else ():
            is_shared = chapter.shares_its_species_with(source)
            taken = [
                each._replace(
                    subject=_subject_of(chapter, f"{setting}/{each.subject}", setting),
                    stock=replace(each.stock, species=view.species),
                )
                for each in passed
                if is_shared or each.stock.fits(Stock(species=view.species))
            ]
            seasons = links.seasons(view) if view.kind.seasons else {}
            # What a kind adds by spreading it has already found to be its own.
            yield from (
                each for each in _spread(view, taken) if each not in taken or _is_of_a_season(each, seasons)
            )


def _idle_acceptances(report: Report, own: dict[str, list[Caution]]) -> Iterator[Note]:
    scopes: list[tuple[Location, list[Acceptance], list[Caution]]] = [
        ((), report.params.accept_cautions, [each for found in own.values() for each in found])
    ]
    scopes += [
        (report.chapters[id].location, report.chapters[id].params.accept_cautions, own[id]) for id in own
    ]
    for at, acceptances, cautions in scopes:
        for acceptance in acceptances:
            if not any(_covers(acceptance, caution) for caution in cautions):
                message = f"No caution '{acceptance.code}' is there to accept in the seasons that this entry covers."
                remedy = "Check its years and river, move it to the chapter where the caution arises, or remove it."
                yield Note(**vars(report.file.problem((*at, "accept_cautions"), message, remedy)))


def review(report: Report, through: int | None = None) -> Review:
    """Of a report whose chapters have no problems."""
    chapters = {id: chapter for id, chapter in report.chapters.items() if not chapter.lacks}
    found = {id: review_chapter(chapter, through) for id, chapter in chapters.items()}
    own = {id: cautions for id, (_, cautions) in found.items()}
    return Review(
        ledger=[sheet for ledger, _ in found.values() for sheet in ledger],
        cautions=[caution for cautions in own.values() for caution in cautions],
        bearings={id: list(dict.fromkeys(_bearings(chapter, own))) for id, chapter in chapters.items()},
        notes=[] if through else list(_idle_acceptances(report, own)),
    )
