"""How a params file describes a data file: where it is and how its words map to ours."""

from typing import Annotated, Any, Literal, TypeVar

from pydantic import BeforeValidator, Field, model_validator

from reddbook.inputs.text import fold
from reddbook.inputs.yaml_file import Settings

Item = TypeVar("Item")
OneOrMore = Annotated[
    list[Item], BeforeValidator(lambda value: value if isinstance(value, list) else [value])
]


class Join(Settings):
    """A header table whose columns are added to each detail row that shares its `on` column."""

    file: str
    on: str
    sheet: str | None = None


class Source(Settings):
    """One data file, or with `*` in its name several alike. A bare name means `file:`."""

    file: str
    dataset: str | None = None
    optional: bool = False
    sheet: OneOrMore[str] = Field(default=[])
    header_row: int | None = Field(default=None, ge=1)
    encoding: str | None = None
    delimiter: str | None = Field(default=None, min_length=1, max_length=1)
    decimal: Literal[".", ","] | None = None
    date_order: Literal["month-first", "day-first", "year-first"] | None = None
    length_unit: Literal["mm", "cm", "in"] | None = None
    columns: dict[str, OneOrMore[str]] = Field(default={})
    combine: dict[str, Annotated[list[str], Field(min_length=2)]] = Field(default={})
    codes: dict[str, dict[str, str | None]] = Field(default={})
    values: dict[str, str] = Field(default={})
    missing: OneOrMore[str | dict[str, OneOrMore[str]]] = Field(default=[])
    only: dict[str, OneOrMore[str]] = Field(default={})
    skip: dict[str, OneOrMore[str]] = Field(default={})
    keep_totals: bool = False
    join: Join | None = None

    @model_validator(mode="before")
    @classmethod
    def _bare_name(cls, value: Any) -> Any:
        return {"file": value} if isinstance(value, str) else value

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
