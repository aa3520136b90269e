import pytest
import yaml

from reddbook.errors import InputError
from reddbook.kinds import open_chapter
from reddbook.project.checks import chapter_problems


@pytest.fixture
def station(tmp_path):
    """A checked chapter. `options` go under the first file, and a file with no text is a workbook."""

    def station(settings=None, format=1, options=None, species=None, **files):
        for name, text in files.items():
            if text:
                (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
        data = {name: {"file": f"{name}.csv" if text else f"{name}.xlsx"} for name, text in files.items()}
        data[next(iter(data))] |= options or {}
        chapter = {"kind": "weir", "data": data, "settings": settings or {}}
        content = {"format": format, "title": "Test", "simulated": True, "river": "Test Creek", "run": "fall"}
        (tmp_path / "creek.yml").write_text(
            yaml.safe_dump(content | {"chapters": [chapter]}, sort_keys=False), "utf-8"
        )
        chapter = open_chapter(tmp_path / "creek.yml", species=species)
        if problems := chapter_problems(chapter):
            raise InputError(*problems)
        return chapter

    return station
