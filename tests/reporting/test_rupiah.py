"""Currency and Fuel unit change all that people read, and nothing that programs do."""

import re
import zipfile

import openpyxl
import pytest

from tests.support.books import example, paper, run
from tests.support.reports import report, tables_on, triangle
from xlsolver.case.case import INPUT_SHEETS

RATE, DENSITY = 16_000, 0.8
# The two rates are named by their units.
STRAY = re.compile(r"(?<!IDR/)\bUSD\b|\bMT\b(?!/kL)|\bdollars?\b|\btons\b")


def in_rupiah(book):
    book.setting("Currency", "IDR").setting("Exchange rate (IDR/USD)", RATE)
    return book.setting("Fuel unit", "kL").setting("Fuel density (MT/kL)", DENSITY)


def strays(path):
    """On the result sheets, the data behind their charts, and the charts themselves."""
    skipped = {sheet.name for sheet in INPUT_SHEETS} | {"xlsolver inputs", "xlsolver memory"}
    texts = {
        f"{sheet.title}: {value}"
        for sheet in openpyxl.load_workbook(path, data_only=True)
        if sheet.title not in skipped
        for row in sheet.iter_rows(values_only=True)
        for value in row
        if isinstance(value, str)
    }
    with zipfile.ZipFile(path) as archive:
        for name in archive.namelist():
            if name.startswith(("xl/charts/", "xl/drawings/drawing")):
                texts.update(re.split("[<>]", archive.read(name).decode()))
    return sorted(filter(STRAY.search, texts))


@pytest.mark.slow
@pytest.mark.parametrize(
    "book", [example("year"), in_rupiah(example("paper"))], ids=["year", "paper"]
)
def test_no_dollar_or_ton_is_left_in_anything_that_is_read(capsys, book):
    del book["Scenarios"][2:]  # to be quick, as is the wide gap
    status, out, err = run(capsys, "analyze", book.setting("Optimality gap", 0.005).save())
    assert status == 0 and "Rp " in out and " kL" in out
    assert list(filter(STRAY.search, (out + err).splitlines())) == []
    assert strays("book-plan.xlsx") == []


@pytest.mark.slow
@pytest.mark.parametrize(
    "book",
    [
        paper().set("Ships", "Tank (MT)", 60),
        paper().set("Ports", "Maximum lift (MT)", 20),
        paper().set("Ports", "Bunkering", "no", "Tanjung Priok"),
        triangle().set("Ports", "Quota (MT/year)", 100, lambda port: port[1]),
    ],
    ids=["tank", "lift", "no fuel", "quota"],
)
def test_reasons_for_no_plan_are_in_the_planners_units(capsys, book):
    """Only a figure to type is in the unit of its cell."""
    status, result, _ = run(capsys, "solve", in_rupiah(book).save(), "--json")
    reasons = [problem["what"] for problem in result["problems"] if problem["level"] == "error"]
    assert status == 3 and " kL" in str(result["problems"])
    assert list(filter(STRAY.search, reasons)) == []


@pytest.mark.slow
def test_cells_hold_whole_rupiah_and_kilolitres(tmp_path):
    sheets = report(in_rupiah(triangle()), tmp_path, "solve")
    total = sheets["Costs"]["J6"]
    assert total.value == pytest.approx(35_873.6 * RATE) and '" mn"' in total.number_format
    assert "mn = million (juta)" in sheets["Costs"]["B4"].value
    calls = tables_on(sheets["Bunkering"])[""]
    assert calls["Bought (kL)"][0] == pytest.approx(57 / DENSITY)
    assert calls["Price (Rp/L)"][0] == pytest.approx(600 * RATE * DENSITY / 1000)
    assert calls["Cost (Rp)"][0] == pytest.approx(34_300 * RATE)
    subsidy = tables_on(sheets["Budget"])["Subsidy by route"]["Subsidy (Rp/year)"]
    assert subsidy[0] == pytest.approx(902_335 * RATE)


@pytest.mark.slow
def test_json_stays_in_dollars_and_tons(capsys):
    _, result, _ = run(capsys, "solve", in_rupiah(triangle()).save(), "--json")
    assert result["costs"]["total"] == pytest.approx(35_873.6)
    assert result["routes"][0]["legs"][0]["bunkered_mt"] == pytest.approx(57)


@pytest.mark.slow
def test_a_scenario_is_shown_at_its_own_exchange_rate_and_density(tmp_path, capsys):
    book = in_rupiah(triangle()).sheet(
        "Scenarios",
        ["Scenario", "Change", "Applies to", "Value"],
        ["Weak rupiah", "Setting", "Exchange rate", 20_000],
        ["Light fuel", "Setting", "Fuel density", 0.7],
        ["Light fuel", "Setting", "Delay penalty", 100],
        ["Light fuel", "Port price", "C", 1_000],
    )
    sheet = report(book, tmp_path)["What-ifs"]
    assert (
        "Light fuel: Fuel density (MT/kL) is 0.7. Delay penalty is Rp 1.6 million/h. "
        "Fuel at C costs Rp 12,800/L."
    ) in [cell.value for cell in sheet["B"]]
    tables = tables_on(sheet)
    scenarios, by_cost = tables["Your scenarios"], tables["Your scenarios, by cost"]
    rates = (RATE, 20_000, RATE)
    assert scenarios["Total (Rp/week)"] == pytest.approx([35_873.6 * rate for rate in rates])
    assert scenarios["Change"] == pytest.approx([0, 0.25, 0])
    assert scenarios["Fuel used (kL/week)"] == pytest.approx([49.875, 49.875, 57])
    assert by_cost["Subsidy (Rp/year)"] == pytest.approx([902_335 * rate for rate in rates])
    assert re.search(r"Weak rupiah +717\.5 million", capsys.readouterr().out)
