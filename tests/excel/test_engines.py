"""We use only what xlwings' Windows and Mac engines both implement, by their source."""

import ast
import re
from functools import cache
from pathlib import Path

import pytest
import xlwings
from pyopenvba import ExcelFile
from xlwings import base_classes

from xlsolver.excel import native, raw_values, template
from xlsolver.excel.libreoffice import cells, engine

PACKAGE = Path(xlwings.__file__).parent
ENGINES = ["_xlwindows.py", "_xlmac.py"]
# Only `doctor --excel` uses these, on a computer with Excel.
BEYOND_THE_BUTTONS = [
    "Apps.add",
    "App.quit",
    "App.version",
    "App.visible=",
    "Books.open",
]


@cache
def implemented(source):
    """Members as 'Class.name', and setters as 'Class.name='. One that only raises is not there."""
    members = set()
    for kind in ast.parse((PACKAGE / source).read_text("utf-8")).body:
        for node in ast.walk(kind) if isinstance(kind, ast.ClassDef) else ():
            if isinstance(node, ast.FunctionDef):
                body = node.body[1:] if ast.get_docstring(node) else node.body
                setter = any(ast.unparse(d).endswith(".setter") for d in node.decorator_list)
                if body and not isinstance(body[0], ast.Raise | ast.Pass):
                    members.add(f"{kind.name}.{node.name}{'=' * setter}")
    return members


def used():
    """The buttons pass their tests on our engine, so what it offers covers what they use."""
    for kind in (*vars(engine).values(), *vars(cells).values()):
        base = getattr(base_classes, getattr(kind, "__name__", ""), None)
        if isinstance(kind, type) and base in kind.__bases__:
            for name, member in vars(kind).items():
                is_metadata = name.startswith("__") and not callable(member)
                if name in vars(base) and name != "api" and not is_metadata:
                    if not isinstance(member, property) or member.fget:
                        yield f"{kind.__name__}.{name}"
                    if isinstance(member, property) and member.fset:
                        yield f"{kind.__name__}.{name}="


@pytest.mark.parametrize("source", ENGINES)
def test_every_member_we_use_is_implemented(source):
    members = {*used(), *BEYOND_THE_BUTTONS}
    assert {"Range.raw_value=", "Range.row_hidden=", "Font.bold=", "App.alert"} <= members
    assert members - implemented(source) == set()


def test_the_check_sees_a_member_that_an_engine_lacks():
    assert "App.interactive=" in implemented("_xlwindows.py") - implemented("_xlmac.py")


def test_nothing_above_the_engine_reaches_past_the_public_api():
    for path in set(Path(raw_values.__file__).parent.glob("*.py")) - {Path(native.__file__)}:
        assert not re.search(r"\.(api|impl)\b|xlwings\.pro", path.read_text("utf-8")), path


def test_our_error_codes_are_those_of_the_windows_engine():
    source = (PACKAGE / "_xlwindows.py").read_text("utf-8")
    theirs = ast.literal_eval(re.search(r"cell_errors = (\{.*?\})", source, re.DOTALL)[1])
    assert theirs.items() <= raw_values.WINDOWS_ERRORS.items()


def test_the_add_in_has_the_macros_and_settings_we_rely_on():
    with ExcelFile(PACKAGE / "addin" / "xlwings.xlam") as addin:
        vba = "".join(addin.vba_modules().values())
    assert "Public Function RunPython(PythonCommand As String)" in vba
    assert "\nFunction XLPy()" in vba and "Option Private Module" not in vba
    assert [key for key in template.XLWINGS_SETTINGS if f'GetConfig("{key}"' not in vba] == []
