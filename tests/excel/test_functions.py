"""Worksheet functions, through xlwings' own decorators, converters and wrapper generator."""

import datetime
import importlib
import importlib.util
import io
import re
import sys
from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pytest
import xlwings as xw
from xlwings import conversion

from tests.support.books import PAPER_USD, example, paper, usd
from xlsolver.excel import functions

WRAPPERS = Path(functions.__file__).parent / "vba" / "Functions.bas"
TABLES = ("Ships", "Speeds", "Ports", "Routes", "Settings")
NOT_AVAILABLE = -2146826246


@pytest.fixture(scope="module")
def udfs():
    """xlwings' Windows-only module, with pywin32 stubbed where there is none."""
    windows = ("pythoncom", "pywintypes", "win32com", "win32com.client")
    stubs = {} if sys.platform == "win32" else {name: mock.MagicMock() for name in windows}
    with mock.patch.dict(sys.modules, stubs):
        return importlib.import_module("xlwings.udfs")


@pytest.fixture
def module(udfs, monkeypatch):
    """Our functions as Windows imports them."""
    for name in ("func", "arg", "ret"):
        monkeypatch.setattr(xw, name, getattr(udfs, f"xl{name}"))
    spec = importlib.util.find_spec(functions.__name__)
    fresh = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(fresh)
    return fresh


def call(function, *arguments):
    """As xlwings' CallUDF does with arrays. Ranges need COM, so test_on_windows.py has those."""
    described = function.__xlfunc__
    with mock.patch.object(xw, "engines", {"excel": None}):
        values = [
            conversion.read(None, value, argument["options"])
            for value, argument in zip(arguments, described["args"], strict=False)
        ]
        rows = conversion.write(function(*values), None, described["ret"]["options"])
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows


def ranges(book, *names):
    """Tuples of tuples with every number a float, as COM delivers a range."""

    def cell(value):
        return float(value) if type(value) is int and value > NOT_AVAILABLE else value

    return [tuple(tuple(map(cell, row)) for row in book[name]) for name in names or TABLES]


def test_the_total_follows_a_price_even_as_currency(module):
    assert call(module.XlsolverCost, *ranges(paper())) == usd(PAPER_USD)
    cheaper = paper().put("Ports", "B4", Decimal("1200.0000"))
    assert call(module.XlsolverCost, *ranges(cheaper)) == usd(1_035_968)


@pytest.mark.parametrize(
    "overrides",
    [
        "Opening fuel=repeating; safety stock policy = segment",
        (("Opening fuel", "repeating"), (None, None), ("Safety stock policy", "segment")),
        (("Opening fuel=repeating",), ("Safety stock policy=segment",)),
    ],
)
def test_setting_overrides(module, overrides):
    assert call(module.XlsolverCost, *ranges(paper()), overrides) == usd(1_019_489)


def test_the_optional_tables(module):
    book = example("operations")
    total = call(module.XlsolverCost, *ranges(book), None, *ranges(book, "Demand", "Services"))
    assert total == book.plan().costs.total


def test_the_years_inputs_and_a_voyage_without_quotas_or_idle_cost(module):
    def answers(book):
        tables = (*ranges(book), None, None, *ranges(book, "Services"))
        voyage = call(module.XlsolverVoyageCost, "Ship 2", "Route 2", *tables)
        return call(module.XlsolverCost, *tables), voyage

    routes = [[f"Route {number}", 10] for number in range(1, 6)]
    book = paper().sheet("Services", ["Route", "Voyages per year"], *routes)
    book.setting("Opening fuel", "repeating")
    total, voyage = answers(book)
    book.set("Ships", "Idle cost (USD/h)", 10).set(
        "Ports", "Quota (MT/year)", 9_000, "Tanjung Uban"
    )
    book.set("Ports", "Quota price (USD/MT)", 900, "Tanjung Uban")
    assert answers(book) == (book.plan().costs.total, pytest.approx(voyage))
    assert book.plan().costs.total != pytest.approx(total)


def test_a_fault_is_logged_and_shown_in_the_cell(module, monkeypatch, log_file):
    monkeypatch.setattr(module, "solve", lambda case: 1 / 0)
    assert "ZeroDivisionError" in call(module.XlsolverCost, *ranges(paper()))
    assert "Traceback" in log_file.read_text("utf-8")


def test_the_plan_spills_as_a_rectangle_of_plain_values(module):
    header, *rows = call(module.XlsolverPlan, *ranges(paper()))
    assert len(rows) == 27 and {len(row) for row in rows} == {len(header)}
    assert rows[0][:5] == ["Route 1", "Ship 1", "Tanjung Perak", "Makassar", 7.3]
    assert {type(cell) for row in rows for cell in row} == {str, float}


def test_one_ship_on_one_route(module):
    def cost(ship, route):
        return call(module.XlsolverVoyageCost, ship, route, *ranges(paper().rename("Ship 2", "2")))

    assert cost(2.0, "route 2") == usd(167_289)
    assert cost("Ship 5", "Route 4") + cost("Ship 4", "Route 5") == usd(314_653 + 269_344 + 3_848)
    assert "carries 254 TEU" in cost("Ship 1", "Route 4")
    assert "Did you mean 'Route 1'?" in cost("Ship 1", "Rout 1")


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (NOT_AVAILABLE, "is an error (#N/A)"),
        (datetime.datetime(2026, 3, 7), "date"),
        ("cheap", "'cheap'"),
    ],
)
def test_bad_input_gives_a_short_message(module, value, message):
    answer = call(module.XlsolverCost, *ranges(paper().put("Ports", "B4", value)))
    assert answer.startswith("#xlsolver: Ports!B4: ") and message in answer and len(answer) <= 255


@pytest.mark.parametrize("junk", [None, 5.0, "Ships", NOT_AVAILABLE])
def test_a_cell_in_place_of_a_table(module, junk):
    assert call(module.XlsolverPlan, junk, *ranges(paper())[1:]).startswith("#xlsolver: Ships")


def test_unchanged_inputs_are_solved_once(module, monkeypatch):
    monkeypatch.setattr(module, "solve", solve := mock.Mock(wraps=module.solve))
    for function in (module.XlsolverCost, module.XlsolverPlan, module.XlsolverCost):
        call(function, *ranges(paper()))
    assert solve.call_count == 1


def test_the_wrappers_are_what_xlwings_generates_for_excel(module, udfs):
    def statements(text):
        lines = (line.strip() for line in text.splitlines())
        return [line for line in lines if line and not line.startswith(("'", "#", "Attribute"))]

    generated = io.StringIO()
    udfs.generate_vba_wrapper(functions.__name__, module, generated, SimpleNamespace(Name="a.xlsm"))
    for_excel = re.sub(r"#Else.*?#End If", "", generated.getvalue(), flags=re.DOTALL)
    ours = WRAPPERS.read_text("ascii")
    assert statements(ours[ours.index("Function XlsolverCost") :]) == statements(for_excel)
    assert "CommandBars" not in ours  # that guard can leave a cell at 0 on opening
    for name in ("XlsolverCost", "XlsolverPlan", "XlsolverVoyageCost"):
        assert f'Attribute {name}.VB_Description = "{getattr(module, name).__doc__}"' in ours
