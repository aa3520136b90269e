"""The layout of a params file. docs/params.md describes each setting."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from reddbook.caution_codes import TITLES
from reddbook.errors import nearest
from reddbook.inputs.source import OneOrMore, Source
from reddbook.inputs.species import species_key
from reddbook.inputs.yaml_file import Settings

FORMAT = 2


def _species_names(value: Any) -> Any:
    names = [value] if isinstance(value, str | int) else value or []
    for name in map(str, names if isinstance(names, list) else []):
        if "," in name:
            raise ValueError("put square brackets round several species, as in [Chinook, coho]")
        if not species_key(name):
            raise ValueError(f"'{name}' is not the name of a species")
    return names


SpeciesNames = Annotated[list[str], BeforeValidator(_species_names)]


class Acceptance(Settings):
    """A caution that the author has looked into. It is still shown, with the reason."""

    code: str
    reason: str
    years: OneOrMore[int] = Field(default=[])
    river: str | None = None
    run: str | None = None
    species: str | None = None

    @field_validator("code")
    @classmethod
    def _known_code(cls, code: str) -> str:
        if code not in TITLES:
            raise ValueError(
                f"there is no such caution. {nearest(code, TITLES)}Its code ends the caution's line"
            )
        return code

    @field_validator("reason", mode="before")
    @classmethod
    def _in_words(cls, reason: Any) -> Any:
        if not isinstance(reason, str) or not reason.strip():
            raise ValueError("give the reason in a few words, since the book prints it")
        return reason


def _acceptances(value: Any) -> Any:
    """`CODE: reason` is short for one that holds in every season."""
    listed = []
    for item in value if isinstance(value, list) else [value or {}]:
        if isinstance(item, dict) and not {"code", "reason"} & set(item):
            listed += [{"code": code, "reason": reason} for code, reason in item.items()]
        else:
            listed.append({"code": item} if isinstance(item, str) else item)
    return listed


Acceptances = Annotated[list[Acceptance], BeforeValidator(_acceptances)]


class ChapterParams(Settings):
    """An author's Markdown `page`, or an analysis of some `kind` with its data and settings."""

    page: str | None = None
    appendix: bool = False
    in_summary: bool = True
    kind: str | None = None
    id: str | None = Field(default=None, pattern=r"^[a-z][a-z0-9]*(-[a-z0-9]+)*$")
    river: str | None = None
    run: str | None = None
    species: SpeciesNames = Field(default=[])
    dataset: str | None = None
    optional: bool = False
    folder: str = ""
    data: dict[str, OneOrMore[Source]] = Field(default={})
    extra_data: dict[str, OneOrMore[Source]] = Field(default={})
    constants: Source | None = None
    settings: dict[str, Any] = Field(default={})
    notebooks: OneOrMore[str] = Field(default=[])
    accept_cautions: Acceptances = Field(default=[])

    @model_validator(mode="before")
    @classmethod
    def _empty_sections(cls, value: Any) -> Any:
        # A section whose lines are all commented out.
        return {k: v for k, v in value.items() if v is not None} if isinstance(value, dict) else value

    @field_validator("data", "extra_data")
    @classmethod
    def _in_use(cls, inputs: dict[str, list[Source]]) -> dict[str, list[Source]]:
        used = {name: [source for source in sources if source.use] for name, sources in inputs.items()}
        return {name: sources for name, sources in used.items() if sources or not inputs[name]}

    @model_validator(mode="after")
    def _page_or_kind(self) -> "ChapterParams":
        if (self.page is None) == (self.kind is None):
            raise ValueError("a chapter has either 'page' or 'kind'")
        return self


class OutlinePage(Settings):
    """One page made of parts: `chapter.part` names and Markdown files. A bare name means `parts:`."""

    title: str | None = None
    parts: OneOrMore[str]

    @model_validator(mode="before")
    @classmethod
    def _bare_name(cls, value: Any) -> Any:
        return {"parts": value} if isinstance(value, str) else value


class Outline(Settings):
    body: list[OutlinePage]
    appendices: list[OutlinePage] = Field(default=[])


class Original(Settings):
    """The published report that a book regenerates."""

    authors: str
    citation: str
    reproduction: str


class RemoteFile(Settings):
    url: str = Field(pattern=r"^https?://")
    sha256: str | None = Field(default=None, pattern=r"^[0-9a-f]{64}$")


def _inside(name: str) -> str:
    if any(part.strip(". ") == "" for part in name.split("/")) or set(name) & set("\\:"):
        raise ValueError("give a plain name, or a path with '/' that stays inside its folder")
    return name


# Downloads are written under these names.
PlainPath = Annotated[str, AfterValidator(_inside)]


class Dataset(Settings):
    """Outside data that is not ours to ship: where each file is published, and its SHA-256."""

    credit: str
    licence: str
    files: dict[PlainPath, RemoteFile] = Field(default={})


class Params(Settings):
    format: int
    title: str
    subtitle: str | None = None
    authors: OneOrMore[str] = Field(default=[])
    agency: str | None = None
    report_number: str | None = None
    date: str | None = None
    logo: str | None = None
    word_reference: str | None = None
    paper: Literal["letter", "a4"] = "letter"
    simulated: bool = False
    original: Original | None = None
    river: str | None = None
    run: str | None = None
    species: SpeciesNames = Field(default=[])
    several_species: Literal["separate", "stop"] = "separate"
    blank_species: Literal["stop", "pool"] = "stop"
    seed: int = Field(default=1, ge=0)
    summary: str | None = None
    bibliography: OneOrMore[str] = Field(default=[])
    datasets: dict[PlainPath, Dataset] = Field(default={})
    chapters: list[ChapterParams] = Field(min_length=1)
    outline: Outline | None = None
    accept_cautions: Acceptances = Field(default=[])

    @field_validator("format")
    @classmethod
    def _known_format(cls, value: int) -> int:
        if not 1 <= value <= FORMAT:
            raise ValueError(
                f"this reddbook reads formats 1 to {FORMAT}; a later format needs a later reddbook"
            )
        return value
