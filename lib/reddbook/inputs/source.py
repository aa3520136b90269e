"""How a params file describes a data file: where it is and how its words map to ours."""

from typing import Annotated, Any, Literal, TypeVar

from pydantic import BeforeValidator, Field, model_validator

from reddbook.inputs.text import fold
from reddbook.inputs.yaml_file import Settings


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _none_as_empty(value: Any) -> Any:
    return [] if value is None else value


Item = TypeVar("Item")
OneOrMore = Annotated[list[Item], BeforeValidator(_as_list)]
AnyNumber = Annotated[OneOrMore[Item], BeforeValidator(_none_as_empty)]


def _as_pairs(value: Any) -> Any:
    names = value if isinstance(value, list) else [value]
    return {name: name for name in names} if all(isinstance(name, str | int) for name in names) else value


class Join(Settings):
    """A header table whose columns are added to each detail row that shares its `on` columns.

    With no `file` it is another sheet of the detail's file. `on` pairs the detail's headings with the header's.
    """

    file: str | None = None
    on: Annotated[dict[str, str], BeforeValidator(_as_pairs), Field(min_length=1)]
    sheet: str | None = None

    @model_validator(mode="after")
    def _somewhere(self) -> "Join":
        if not (self.file or self.sheet):
            raise ValueError("name the header table with 'file', 'sheet' or both")
        return self


class Stack(Settings):
    """Several `columns` made into two: one named `headings`, of their headings, and one named `cells`."""

    headings: str
    cells: str
    columns: OneOrMore[str] = Field(default=[])
    blank: Literal["missing", "zero"] = "missing"


class Source(Settings):
    """One data file, or with `*` in its name several alike. A bare name means `file:`."""

    file: str
    dataset: str | None = None
    optional: bool = False
    use: bool = True
    sheet: OneOrMore[str] = Field(default=[])
    header_row: AnyNumber[Annotated[int, Field(ge=1)]] = Field(default=[])
    encoding: str | None = None
    delimiter: str | None = Field(default=None, min_length=1, max_length=1)
    decimal: Literal[".", ","] | None = None
    date_order: Literal["month-first", "day-first", "year-first"] | None = None
    length_unit: Literal["mm", "cm", "in"] | None = None
    columns: dict[str, AnyNumber[str]] = Field(default={})
    combine: dict[str, Annotated[OneOrMore[str], Field(min_length=1)]] = Field(default={})
    codes: dict[str, dict[str, str | None]] = Field(default={})
    values: dict[str, str] = Field(default={})
    missing: OneOrMore[str | dict[str, OneOrMore[str]]] = Field(default=[])
    only: dict[str, OneOrMore[str]] = Field(default={})
    skip: dict[str, OneOrMore[str]] = Field(default={})
    keep_totals: bool = False
    join: AnyNumber[Join] = Field(default=[])
    stack: Stack | None = None
    fill_down: OneOrMore[str] = Field(default=[])
    sheet_name_as: str | None = None
    repeats: Literal["add", "once"] | None = None
    running_total: bool = False
    winter_year: Literal["first", "second"] = "first"
    hour_ending: bool | None = None
    share_unit: Literal["percent", "fraction"] | None = None
    age_notation: Literal["total", "european", "gilbert-rich"] | None = None

    @model_validator(mode="before")
    @classmethod
    def _bare_name(cls, value: Any) -> Any:
        return {"file": value} if isinstance(value, str) else value

    @property
    def named_headings(self) -> list[str]:
        """Those that have a use though no field reads them."""
        ids = [heading for join in self.join for heading in join.on]
        return [*self.only, *self.skip, *ids]

    @property
    def missing_everywhere(self) -> list[str]:
        return [item for item in self.missing if isinstance(item, str)]

    @property
    def missing_by_column(self) -> list[tuple[str, list[str]]]:
        """A column may go by our name or by the file's heading."""
        return [pair for item in self.missing if isinstance(item, dict) for pair in item.items()]

    def missing_in(self, *names: str) -> list[str]:
        """The values that are listed for the column with these names, and for it alone."""
        ours = set(map(fold, names))
        return [
            value for column, values in self.missing_by_column if fold(column) in ours for value in values
        ]
