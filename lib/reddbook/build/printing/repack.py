"""Word and Excel files that are the same, byte for byte, whenever they are built."""

import re
import zipfile
from collections.abc import Callable, Mapping
from pathlib import Path

from reddbook.build.disk import replace_file


def _undated(properties: str) -> str:
    return re.sub(r"<dcterms:(created|modified)\b.*?</dcterms:\1>", "", properties)


def repack(path: Path, edits: Mapping[str, Callable[[str], str]] | None = None) -> None:
    """Writes the file again without timestamps, with `edits` made to the members they name."""
    edits = {"docProps/core.xml": _undated, **(edits or {})}
    packed = path.with_suffix(".packing")
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(packed, "w") as new:
        for name in old.namelist():
            content = edits[name](old.read(name).decode()).encode() if name in edits else old.read(name)
            new.writestr(
                zipfile.ZipInfo(name),
                content,
                zipfile.ZIP_STORED if name.endswith(".png") else zipfile.ZIP_DEFLATED,
            )
    replace_file(packed, path)
