"""`[[name]]` references and `{{ table, row, column }}` values in a page's text."""

import re
from contextlib import suppress

from reddbook.build.book.contents import Contents
from reddbook.build.book.outline import METHODS, SUMMARY
from reddbook.build.book.parts import Part
from reddbook.build.plan.tasks import Task
from reddbook.cautions import titles
from reddbook.errors import Problem, nearest
from reddbook.exhibits.formats import Format
from reddbook.exhibits.prose import escape
from reddbook.paths import slug

_EQUATION = re.compile(r"\$\$ *\(([a-z0-9-]+)\)")
_OWN_LABEL = re.compile(r"^:name: *([\w-]+)", re.M)
# Code spans and comments are matched first so that an example inside one is left alone.
_MARKUP = re.compile(
    r"(?s:<!--.*?-->)|(?<![`\\])`[^`\n]+`|\[\[ *([\w./ -]+?) *\]\]|(?<!\\)\{\{([^{}\n]+)\}\}"
)
_ABSENT = "\\[not in this build\\]"


def scoped_names(name: str, task: Task | None) -> list[str]:
    """What a name can mean, nearest first: this job's, this stock's, this species', this chapter's, the book's."""
    if task is None:
        return [name]
    of_species = f"-{slug(task.job.species)}" if task.job.species else ""
    ids = [f"{task.chapter}-{name}{suffix}" for suffix in (task.suffix, task.place, of_species, "")]
    return [*ids, f"{task.chapter}.{name}", name]


def _equation_label(name: str, part: Part) -> str:
    """An equation of the methods is printed once, for all of a chapter's jobs."""
    shared = part.task and part.name.startswith(METHODS)
    return f"{part.ref.split('.')[0]}-{name}" if shared else scoped_names(name, part.task)[0]


def _address(written: str) -> tuple[str, str, str]:
    table, _, rest = written.partition("|")[0].partition(",")
    row, _, column = rest.rpartition(",")
    return table.strip(), row.strip(), column.strip()


class Links:
    """In a `partial` book, cut down by a selection or by missing data, a lost target is not an error."""

    def __init__(self, contents: Contents, *, partial: bool) -> None:
        self.partial = partial
        self.problems: list[Problem] = []
        self.cautions = contents.cautions
        self.in_summary = [part.ref for part in contents.pages[0].parts if contents.pages[0].name == SUMMARY]
        self.cells = {cell[:3]: cell for cell in contents.cells}
        self.targets = {exhibit["id"]: f"{{exhibit}}`{exhibit['id']}`" for exhibit in contents.exhibits}
        for page in contents.pages:
            for part in page.parts:
                link = f"[{f'Appendix {page.letter}' if page.letter else page.title}]({page.name}.md)"
                self.targets.setdefault(part.ref, link)
                text = "\n".join(block for block in part.blocks if isinstance(block, str))
                for label in (_equation_label(name, part) for name in _EQUATION.findall(text)):
                    self.targets[label] = f"Equation {{eq}}`{label}`"
                self.targets |= {label: f"{{numref}}`{label}`" for label in _OWN_LABEL.findall(text)}

    def resolve(self, text: str, part: Part) -> str:
        def replace(match: re.Match[str]) -> str:
            try:
                if match[1]:
                    return self._reference(match[1], part)
                return self._value(match[2]) + self._flag(match[2], part) if match[2] else match[0]
            except LookupError as error:
                if not self.partial:
                    where = part.task.path.name if part.task else part.ref
                    line = None if part.task else text.count("\n", 0, match.start()) + 1
                    self.problems.append(Problem(where, error.args[0], error.args[1], line))
                return _ABSENT

        return _EQUATION.sub(
            lambda found: f"$$ ({_equation_label(found[1], part)})", _MARKUP.sub(replace, text)
        )

    def with_values(self, text: str) -> str:
        """Like `resolve`, but only for the values, and silent about one that the book lacks."""

        def replace(match: re.Match[str]) -> str:
            try:
                return self._value(match[2]) if match[2] else match[0]
            except LookupError:
                return _ABSENT

        return _MARKUP.sub(replace, text)

    def _reference(self, name: str, part: Part) -> str:
        for candidate in scoped_names(name, part.task):
            if candidate in self.targets:
                return self.targets[candidate]
        remedy = f"{nearest(name, self.targets)}An exhibit's id is its file's name in tables/ or figures/."
        raise LookupError(f"There is no table, figure, equation or part '{name}' in the book.", remedy)

    def _flag(self, written: str, part: Part) -> str:
        """An author's own summary cannot quote a doubtful number bare either."""
        cautions = self.cautions.get(_address(written)) if part.ref in self.in_summary else None
        return f" (**caution: {escape(titles(cautions))}**)" if cautions else ""

    def _value(self, written: str) -> str:
        address, _, digits = written.partition("|")
        table, row, column = _address(written)
        cell = self.cells.get((table, row, column))
        if cell is None:
            hint = nearest(address.strip(), [", ".join(id) for id in self.cells if id[0] == table])
            remedy = f"{hint}Write {{{{ table, row, column }}}} as in a row of values.csv."
            raise LookupError(f"There is no value '{address.strip()}'.", remedy)
        if not digits.strip():
            return escape(cell.text)
        with suppress(ValueError):
            if abs(places := int(digits.strip().removesuffix("%"))) <= 15:
                return escape(Format(places, percent="%" in digits)(cell.value))
        raise LookupError(
            f"'{digits.strip()}' is not a format.", "Give decimal places, as in '| 1' or '| 1%'."
        )
