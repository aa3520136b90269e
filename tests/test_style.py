"""What ruff and import-linter cannot hold."""

import ast
import json

import pytest

from reddbook.kinds.registry import kind_names
from support import ROOT

LIBRARY = ROOT / "lib" / "reddbook"
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*/*.ipynb"))


def code_cells(notebook):
    cells = json.loads(notebook.read_bytes())["cells"]
    return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]


def sources():
    for path in sorted(LIBRARY.rglob("*.py")):
        yield path, path.read_text(encoding="utf-8")
    for path in NOTEBOOKS:
        yield path, "\n".join(code_cells(path))


def is_literal(node):
    text = isinstance(node, ast.Constant) and isinstance(node.value, str)
    return text or isinstance(node, ast.JoinedStr | ast.List | ast.Tuple)


def is_boolean(node):
    if isinstance(node, ast.Call):
        return getattr(node.func, "id", None) in ("bool", "any", "all", "isinstance")
    negation = isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not)
    return negation or isinstance(node, ast.Compare | ast.BoolOp)


def multiplied_by_booleans(source):
    return [
        node.lineno
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult)
        if is_literal(node.left) and is_boolean(node.right)
    ]


def test_no_text_or_list_is_multiplied_by_a_boolean():
    assert multiplied_by_booleans('"s" * (count > 1)\n"-" * count\n[a] * bool(a)') == [1, 3]
    found = {path.relative_to(ROOT).as_posix(): multiplied_by_booleans(source) for path, source in sources()}
    assert {path: lines for path, lines in found.items() if lines} == {}


@pytest.mark.parametrize("kind", kind_names())
def test_every_kind_has_the_same_files(kind):
    files = [
        "settings",
        "schemas",
        "checks",
        "review",
        "template",
        "exhibits/sentences",
        "exhibits/tables",
        "exhibits/figures",
    ]
    assert [name for name in files if not (LIBRARY / "kinds" / kind / f"{name}.py").is_file()] == []


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_code_cell_is_a_few_lines(notebook):
    assert [cell for cell in code_cells(notebook) if len(cell.splitlines()) > 15] == []
