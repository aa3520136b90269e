"""What to say of a file that looks like a workbook or database and cannot be read as one."""

from collections.abc import Iterator
from contextlib import contextmanager

from reddbook.errors import InputError, Problem

DAMAGED_WORKBOOK = (
    "Is not a readable workbook: it is damaged or incomplete.",
    "Copy it again from its source, or open it in Excel or LibreOffice and save it as .xlsx.",
)
DAMAGED_DATABASE = (
    "Is a damaged or incomplete Access database.",
    "Copy it again from its source with Access closed, or run Database Tools > Compact and Repair in Access.",
)
LOCKED_WORKBOOK = (
    "Is a password-protected workbook.",
    "Open it, remove the password (in Excel, File > Info > Protect Workbook), and save a copy.",
)
LOCKED_DATABASE = (
    "Is an encrypted Access database.",
    "In Access, export the tables to Excel, or decrypt a copy (File > Info > Decrypt Database).",
)
BINARY_WORKBOOK = (
    "Is an Excel binary workbook (.xlsb), which cannot be read.",
    "Open it in Excel and save it as .xlsx.",
)
MARKUP = (
    "Is a web page or XML, not a workbook or a table of text.",
    "If it shows a table when opened in Excel, save it from there as .xlsx or CSV. If not, download it again.",
)
DOCUMENT = (
    "Is a Word or other office document, not a workbook.",
    "Copy its table into Excel, and save that as .xlsx or CSV.",
)
ARCHIVE = (
    "Is a zip archive, not a workbook.",
    "Unpack it and name the file inside, or export the table as .xlsx or CSV from the program that made it.",
)


class Unreadable(Problem):
    """A file, sheet or table that cannot be read at all, unlike one that is only too large."""


def refusal(label: str, reason: tuple[str, str]) -> InputError:
    return InputError(Unreadable(label, *reason))


def is_parser_failure(error: BaseException) -> bool:
    """Parsers raise errors of every type for a damaged file."""
    if isinstance(error, InputError | ImportError | MemoryError):
        return False
    # A panic in calamine is not an Exception, and its class cannot be imported.
    return isinstance(error, Exception) or type(error).__name__ == "PanicException"


@contextmanager
def refusing(label: str, reason: tuple[str, str]) -> Iterator[None]:
    """Refuse the file if the block cannot parse it."""
    try:
        yield
    except BaseException as error:
        if is_parser_failure(error):
            raise refusal(label, reason) from error
        raise
