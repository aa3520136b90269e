"""The analyses, a folder each, and the way to open a report of them."""

from reddbook.kinds.opening import open_chapter, open_report
from reddbook.project import Chapter, Job, Kind, Report, Stock

__all__ = ["Chapter", "Job", "Kind", "Report", "Stock", "open_chapter", "open_report"]
