"""The analyses. Each folder here that defines KIND is a kind; nothing else registers it."""

from reddbook.kinds.chapter import Chapter
from reddbook.kinds.kind import Job, Kind
from reddbook.kinds.report import Report, open_chapter, open_report

__all__ = ["Chapter", "Job", "Kind", "Report", "open_chapter", "open_report"]
