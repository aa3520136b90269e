"""Next season's forecast from sibling regressions, and a simulation that tests such forecasts."""

from reddbook.kinds.forecast.checks import check
from reddbook.kinds.forecast.outlook import Outlook, load_outlook
from reddbook.kinds.forecast.rates import has_rates
from reddbook.kinds.forecast.returns import seasons
from reddbook.kinds.forecast.review import SUBJECTS, review
from reddbook.kinds.forecast.schemas import SCHEMAS
from reddbook.kinds.forecast.settings import ForecastSettings
from reddbook.kinds.forecast.study import Study, load_study
from reddbook.kinds.forecast.template import template
from reddbook.project import Chapter, Job, Kind
from reddbook.project.subjects import over_all_years

__all__ = ["KIND", "Outlook", "Study", "load_outlook", "load_study"]


def _jobs(chapter: Chapter) -> list[Job]:
    stocks = list(seasons(chapter))
    jobs = [Job("forecast/outlook", *stock.place) for stock in stocks]
    if has_rates(chapter):
        # A simulation needs a control rule, and a chapter with one has a single stock.
        stock = stocks[0] if stocks else chapter.stock
        jobs.append(Job("forecast/simulation", *stock.place))
    return jobs


KIND = Kind(
    settings=ForecastSettings,
    schemas=SCHEMAS,
    jobs=_jobs,
    check=check,
    template=template,
    seasons=seasons,
    sources={"returns_from": "returns_at_age", "vital_rates_from": "vital_rates"},
    review=review,
    subjects=SUBJECTS,
    spreads=over_all_years,
)
