"""A caution goes with a number that can be given but may be wrong. Those that say the same are told as one."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from reddbook.caution_codes import TITLES
from reddbook.words import listed, period, plural, row_list

_MOST_STOCKS_NAMED = 3


@dataclass(frozen=True)
class Caution:
    """`message` would be true of any season with this fault, and `detail` is a clause with this one's figures.

    A river, run, species or year of None stands for all. `subject` names those of the chapter's numbers that it
    is about, and is empty for the main estimate. `method` is set where it is about one estimator alone.
    `chapter` is where it arose, and `reason` is the author's for accepting it.
    """

    code: str
    message: str
    remedy: str = ""
    detail: str = ""
    file: str = ""
    rows: tuple[int, ...] = ()
    column: str = ""
    subject: str = ""
    method: str = ""
    river: str | None = None
    run: str | None = None
    species: str | None = None
    year: int | None = None
    chapter: str = ""
    reason: str = ""

    @property
    def title(self) -> str:
        return TITLES.get(self.code, self.code)

    @property
    def stock_label(self) -> str:
        return " ".join(filter(None, [self.river, self.run and f"{self.run} run", self.species]))

    @property
    def particulars(self) -> str:
        """The detail, with the file and rows."""
        rows = f"{plural(len(self.rows), 'row')} {row_list(self.rows)}" if self.rows else ""
        place = ", ".join(filter(None, [self.file, rows]))
        if self.detail and place:
            return f"{self.detail} ({place})"
        return self.detail or (f"see {place}" if place else "")

    def __str__(self) -> str:
        return Alike((self,)).statement()


@dataclass(frozen=True)
class Alike:
    """Cautions that differ only in their stock, year and particulars."""

    members: tuple[Caution, ...]

    @property
    def first(self) -> Caution:
        return self.members[0]

    def where(self, *, stocks: bool = True) -> str:
        """ "Mill Creek fall run, 2019–2021". Empty where it is about every season, and no stock is named."""
        years: dict[str, list[int]] = defaultdict(list)
        for each in self.members:
            years[each.stock_label if stocks else ""] += [each.year] if each.year else []
        if len(years) > _MOST_STOCKS_NAMED:
            years = {f"{len(years)} stocks": [year for own in years.values() for year in own]}
        return "; ".join(
            ", ".join(filter(None, [stock, period(own) if own else ""])) for stock, own in years.items()
        )

    def statement(self, most: int = 3, *, files: bool = True) -> str:
        """The message, then the particulars of at most `most` seasons, the latest first."""
        seasons: dict[str, list[Caution]] = defaultdict(list)
        for each in sorted(self.members, key=lambda each: -(each.year or 0)):
            seasons[each.particulars if files else each.detail].append(each)
        several_stocks = len({each.stock_label for each in self.members}) > 1
        told = []
        for particulars, own in seasons.items():
            where = Alike(tuple(own)).where(stocks=several_stocks)
            if particulars:
                is_placed = where and where != self.where(stocks=several_stocks)
                told.append(f"in {where}, {particulars}" if is_placed else particulars)
        if not told or not most:
            return self.first.message
        more = [f"and so on for {len(told) - most:,} more"] if len(told) > most else []
        text = "; ".join(told[:most] + more)
        return f"{self.first.message} {text[:1].upper()}{text[1:]}."

    @property
    def acceptance(self) -> str:
        reason = self.first.reason.strip()
        if not reason:
            return ""
        return f"Accepted by the authors: {reason}{'' if reason.endswith(('.', '!', '?')) else '.'}"


def gathered(cautions: Iterable[Caution]) -> list[Alike]:
    groups: dict[tuple[str, ...], list[Caution]] = defaultdict(list)
    for each in dict.fromkeys(cautions):
        groups[each.chapter, each.code, each.message, each.remedy, each.reason].append(each)
    return [Alike(tuple(members)) for members in groups.values()]


def caution_line(group: Alike, carried_to: Iterable[str] = ()) -> str:
    """As a command prints it. `carried_to` are the other chapters whose numbers it reaches."""
    place = ", ".join(filter(None, [group.first.chapter, group.where()]))
    chapters = list(carried_to)
    said = [
        f"Caution: {place}:" if place else "Caution:",
        group.statement(most=12),
        f"It carries over to {listed(chapters)}." if chapters else "",
        group.acceptance or group.first.remedy,
        f"[{group.first.code}]",
    ]
    # A cell or a reason can hold a line break, and scripts look for one line each.
    return " ".join(" ".join(said).split())


def codes(cautions: Iterable[Caution], other: str | None = None) -> str:
    return ";".join(dict.fromkeys(filter(None, [*(caution.code for caution in cautions), other])))


def titles(cautions: Iterable[Caution]) -> str:
    return listed(dict.fromkeys(caution.title for caution in cautions))
