"""Formulas whose values a workbook does not hold, as when a script wrote it and Excel never saved it."""

import io
import re
import zipfile

# Stands in a row for such a cell. It cannot come from a file, whose control characters are removed.
UNSAVED = "\x00formula"

_FORMULA_CELL = re.compile(rb"<c ([^>]*)>\s*(?:<f\b[^>]*/>|<f\b[^>]*>[^<]*</f>)\s*(?:<v>([^<]*)</v>)?")
_ADDRESS = re.compile(rb'\br="([A-Z]+)(\d+)"')


def _column_index(letters: bytes) -> int:
    index = 0
    for letter in letters:
        index = 26 * index + letter - ord("A") + 1
    return index - 1


def unsaved_cells(workbook: bytes, sheet_path: str) -> dict[int, list[int]]:
    """The column indexes of such cells, by row number."""
    archive = zipfile.ZipFile(io.BytesIO(workbook))
    xml = archive.read(sheet_path)
    formulas = _FORMULA_CELL.findall(xml) if b"<f" in xml else []
    # Some programs write 0 for every formula, and ask Excel to work them out on opening.
    are_stand_ins = (
        bool(formulas)
        and all(value == b"0" for _, value in formulas)
        and b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
    )
    found: dict[int, list[int]] = {}
    for attributes, value in formulas:
        is_saved_text = b't="str"' in attributes  # a formula may well give empty text
        if (are_stand_ins or not (value or is_saved_text)) and (address := _ADDRESS.search(attributes)):
            found.setdefault(int(address[2]), []).append(_column_index(address[1]))
    return found
