"""Older params files, brought up to the present format as they are loaded. Nothing else asks for a format.

A format differs from the next in its defaults. To migrate a file is to write the old defaults out.
"""

from typing import Any

from reddbook.errors import InputError
from reddbook.inputs.params import ChapterParams, Params
from reddbook.inputs.questions import without_questions
from reddbook.inputs.yaml_file import YamlFile


def _format_1_settings(chapter: ChapterParams) -> dict[str, Any]:
    settings = chapter.settings
    if chapter.kind == "carcass":
        return {"period_days": 7, "weekly_estimator": "chapman"} | settings
    if chapter.kind == "weir":
        return {"gap_filling": "local-level"} | settings
    has_rates = (
        "vital_rates" in chapter.data or settings.get("vital_rates") or settings.get("vital_rates_from")
    )
    simulation = settings.get("simulation", {})
    if chapter.kind == "forecast" and has_rates and "level" in settings and isinstance(simulation, dict):
        return settings | {"simulation": {"range_share": 0.95} | simulation}
    return settings


def _from_format_1(params: Params) -> Params:
    chapters = [
        chapter.model_copy(update={"settings": _format_1_settings(chapter)}) for chapter in params.chapters
    ]
    defaults = {"several_species": "stop", "blank_species": "pool"}
    unset = {name: value for name, value in defaults.items() if name not in params.model_fields_set}
    return params.model_copy(update={"format": 2, "chapters": chapters} | unset)


def _with_level(chapter: ChapterParams, position: int, file: YamlFile) -> ChapterParams:
    """`normal_quantile` is an older spelling of `level`, and means the same in every format."""
    settings = dict(chapter.settings)
    if chapter.kind != "carcass" or "normal_quantile" not in settings:
        return chapter
    at = ("chapters", position, "settings")
    if "level" in settings:
        message = "'level' and 'normal_quantile' both set the level of the limits."
        raise InputError(file.problem((*at, "level"), message, "Remove 'normal_quantile'."))
    settings["level"] = {"standard_errors": settings.pop("normal_quantile")}
    file.lines[(*at, "level")] = file.lines.get((*at, "normal_quantile"), file.lines[at])
    return chapter.model_copy(update={"settings": settings})


def load_params(file: YamlFile) -> Params:
    """The file's settings in the present format. The file itself is never rewritten."""
    params = file.validate(Params, without_questions(file))
    if params.format == 1:
        params = _from_format_1(params)
    chapters = [_with_level(chapter, position, file) for position, chapter in enumerate(params.chapters)]
    return params.model_copy(update={"chapters": chapters})
