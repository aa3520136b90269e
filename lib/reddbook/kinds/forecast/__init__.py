"""Next season's forecast from sibling regressions, and a simulation that tests such forecasts."""

from reddbook.kinds.forecast.checks import check
from reddbook.kinds.forecast.outlook import Outlook, load_outlook
from reddbook.kinds.forecast.rates import has_rates
from reddbook.kinds.forecast.returns import stocks
from reddbook.kinds.forecast.schemas import SCHEMAS
from reddbook.kinds.forecast.settings import ForecastSettings
from reddbook.kinds.forecast.study import Study, load_study
from reddbook.kinds.forecast.template import template
from reddbook.project import Chapter, Job, Kind

__all__ = ["KIND", "Outlook", "Study", "load_outlook", "load_study"]


def _jobs(chapter: Chapter) -> list[Job]:
    places = stocks(chapter)
    jobs = [Job("forecast/outlook", river, run) for river, run in places]
    if has_rates(chapter):
        jobs.append(Job("forecast/simulation", *(places[0] if places else (chapter.river, chapter.run))))
    return jobs


KIND = Kind(
    ForecastSettings,
    SCHEMAS,
    _jobs,
    check,
    template,
    sources={"returns_from": "returns_at_age", "vital_rates_from": "vital_rates"},
)
