"""Word and Excel files that are the same, byte for byte, whenever they are built."""

import re
import zipfile
from pathlib import Path


def drop_timestamps(path: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    dates = rb"<dcterms:(created|modified)\b.*?</dcterms:\1>"
    members["docProps/core.xml"] = re.sub(dates, b"", members["docProps/core.xml"])
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
