"""What every kind stands on: a report, its chapters, their stocks, and the links between them."""

from reddbook.project.chapter import Chapter
from reddbook.project.kind import Job, Kind
from reddbook.project.report import Report
from reddbook.project.settings import Draws, KindSettings
from reddbook.project.stock import Seasons, Stock

__all__ = ["Chapter", "Draws", "Job", "Kind", "KindSettings", "Report", "Seasons", "Stock"]
