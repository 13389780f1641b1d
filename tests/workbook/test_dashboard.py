"""The Dashboard and the export's summary, as they are saved."""

import re
import subprocess
import zipfile

import openpyxl
import pytest

from tests.support.books import PAPER_USD, Book, paper, usd
from tests.support.reports import report, triangle
from tests.support.tools import ROOT, SHIPPED
from tests.workbook.sheets_of import cards, in_rupiah, lines, new_from, tabs
from xlsolver.plan import costs
from xlsolver.report.render.chart import Chart, Curve, Plot, Series
from xlsolver.report.sheets.charts import cost_plot
from xlsolver.report.sheets.fuel_chart import NAMED_CALLS, fuel_data

pytestmark = pytest.mark.slow

# What Excel leaves for cells on a screen of 1366 by 768, with its ribbon open.
FIRST_SCREEN_PX = 1310, 410
TRIANGLE_WEEK_USD = 35_873.6


def plan_table(book):
    rows = lines(book["Dashboard"])
    top = next(r for r, row in enumerate(rows) if row[:2] == ["Route", "Ship"])
    bottom = next(r for r, row in enumerate(rows) if row[0] == "All routes")
    return [row[:5] for row in rows[top : bottom + 1]]


def test_there_are_at_most_20_tabs(shipped):
    assert len(tabs(shipped)) <= 20
    assert {"Budget", "Schedule"} <= set(shipped.sheetnames) - set(tabs(shipped))


def test_the_window_is_sized_in_twips(shipped):
    assert (shipped.views[0].windowWidth, shipped.views[0].windowHeight) == (1366 * 15, 728 * 15)


def test_the_figures_the_change_and_a_full_plan_table_fit_the_first_screen(shipped):
    sheet = shipped["Dashboard"]
    where = {cell.value: cell for row in sheet.iter_rows(max_row=40) for cell in row}
    map_row = where["Routes, and where fuel is bought"].row
    height_px = sum(sheet.row_dimensions[r].height or 15 for r in range(1, map_row)) * 4 / 3
    width_px = sum((c.max - c.min + 1) * c.width * 7 for c in sheet.column_dimensions.values())
    assert width_px <= FIRST_SCREEN_PX[0] and height_px <= FIRST_SCREEN_PX[1]
    for text in ("USD 1,066,152", "Since the last run", "All routes"):
        assert where[text].row < map_row
    said = str(lines(sheet))
    assert "Proven cheapest" in said and not re.search("gap|CBC|CPLEX|HiGHS", said)


def test_the_plan_says_which_ship_sails_how_fast_and_buys_where(shipped):
    header, _, second, *_, total = plan_table(shipped)
    assert header[2:] == ["Speed (kn)", "Buys fuel at (MT/cycle)", "Cost (USD/cycle)"]
    assert second[:3] == ["Route 2", "Ship 2", "6.4 to 7.35"]
    assert second[3] == "Tanjung Uban (79.9), Tanjung Priok (29.7)"
    assert total[-1] == usd(PAPER_USD)


def test_the_risk_stands_beside_the_saving_and_says_what_it_rests_on(shipped):
    *_, saving, risk = cards(shipped).items()
    assert "cash" in saving[0].lower() and saving[1].startswith("USD ") and risk[1] == "1 in 8"
    assert any("assumed variation" in str(cell.value) for cell in shipped["Dashboard"][9])


def test_links_lead_to_every_tab_and_to_no_other_and_back(shipped):
    formulas = openpyxl.load_workbook(SHIPPED)

    def targets(name):
        for cell in (cell for row in formulas[name].iter_rows(max_row=6) for cell in row):
            link = cell.hyperlink.location if cell.hyperlink else str(cell.value)
            if (to := re.search(r"(?:^'|#'?)([\w -]+)'?!A1", link)) and shown(name, cell):
                yield to[1]

    def shown(name, cell):
        return shipped[name][cell.coordinate].value

    assert sorted(targets("Dashboard")) == sorted(tabs(shipped)[1:])
    assert all(list(targets(name)) == ["Dashboard"] for name in tabs(shipped)[1:])


def test_a_scheduled_plan_leads_with_its_budget_in_the_planners_units(tmp_path):
    book = report(in_rupiah(triangle()), tmp_path)
    # 35 voyages: 240 h at USD 50, 57 MT at 600, a fee, dues and carbon. Beta idles for 350 days.
    cash_usd = 35 * (12_000 + 34_200 + 100 + 300 + 1_710) + 350 * 24 * 10
    revenue_usd = 35 * (20 * 300 + 60 * 400)
    sums_usd = (1.1 * cash_usd - revenue_usd, cash_usd, revenue_usd)
    figures = [f"Rp {usd * 16_000 / 1e9:.2f} billion" for usd in sums_usd]
    assert list(cards(book).values())[:4] == [*figures, "49.9 kL"]
    assert next(iter(cards(book))) == "Subsidy per year"

    _, loop, idle, total = plan_table(book)
    assert loop[3] == "A (49.9)" and idle == ["Idle ships", 7 * 24 * 10 * 16_000]
    assert loop[-1] + idle[-1] == pytest.approx(total[-1])
    assert total[-1] == pytest.approx(TRIANGLE_WEEK_USD * 16_000)
    titles = [book[f"xlsolver {key}"]["B2"].value for key in ("costs", "fuel chart", "bought")]
    assert titles == ["Rp million per week", "Fuel aboard (kL)", "Fuel bought (kL per week)"]
    assert not re.search(r"\b(USD|MT)\b", str(lines(book["Dashboard"])))


def test_routes_that_do_not_fit_are_counted_and_still_add_up():
    book = new_from(Book.from_folder(ROOT / "tests/data/net-40").save())
    _, *rows, total = plan_table(book)
    assert rows[-1][:2] == ["31 more", "See Deployment"]
    assert sum(row[-1] for row in rows) == pytest.approx(total[-1])
    assert total[-1] == pytest.approx(book["Costs"]["J6"].value)
    # Its ports are made up, so the map's rows are folded away.
    [(_, rows_of_map)] = book.defined_names["xlsolver_map"].destinations
    heights = book["Dashboard"].row_dimensions
    assert all(heights[row[0].row].hidden for row in book["Dashboard"][rows_of_map])


def test_every_cost_line_reaches_the_cost_chart_by_itself():
    line = costs.CostLine("pilotage", "Pilots", True, lambda *_: 0.0, lambda case: True)
    costs.COST_LINES.append(line)
    try:
        curves = cost_plot(triangle().plan()).curves
    finally:
        costs.COST_LINES.remove(line)
    assert curves[-1].name == "Pilots"
    assert sum(y for curve in curves for _, y in curve.points) == pytest.approx(TRIANGLE_WEEK_USD)


def test_the_fuel_chart_names_its_ports(shipped):
    names = [cell.value for cell in shipped["xlsolver fuel chart"][3][9::2]]
    ports = ["Tanjung Perak", "Makassar", "Tahuna", "Nunukan", "Tanjung Perak"]
    assert names == ports + [" "] * (NAMED_CALLS - len(ports))


def test_a_route_with_more_calls_than_names_still_names_where_it_buys():
    ports = [f"P{number}" for number in range(70)]
    legs = [["Long", a, b, 10, 5] for a, b in zip(ports, [*ports[1:], ports[0]], strict=True)]
    book = triangle().sheet("Routes", ["Route", "From", "To", "Distance (NM)", "Load (TEU)"], *legs)
    book.sheet("Ports", ["Port", "Bunker price (USD/MT)"], *([port, None] for port in ports))
    book.set("Ports", "Bunker price (USD/MT)", 600, "P41").set("Ships", "Idle cost (USD/h)", None)
    del book["Demand"], book["Services"]
    named = {row[-1]: row[-2] for row in fuel_data(book.plan()).blocks[1].rows[:NAMED_CALLS]}
    assert named["P41"] == 42 and named["P0"] == 1 and named["P69"] == 70


def test_a_plot_too_long_for_its_chart_is_refused_and_not_cut():
    chart = Chart("trial", "scatter", (Series("#000000", "line", points=2),))
    with pytest.raises(ValueError, match="cannot hold"):
        chart.page(Plot(curves=[Curve("Three", [(1, 1), (2, 2), (3, 3)])]))


def test_every_axis_title_and_series_name_is_tied_to_a_cell():
    with zipfile.ZipFile(SHIPPED) as archive:
        charts = [archive.read(n) for n in archive.namelist() if n.startswith("xl/charts/chart")]
    texts = re.findall(rb"<c:tx><c:(\w+)", b"".join(charts))
    assert len(charts) >= 6 and set(texts) == {b"strRef"}


def test_an_export_has_the_summary_then_details_then_inputs_and_nothing_empty(tmp_path):
    book = report(paper(), tmp_path, "solve")
    assert tabs(book)[:5] == ["Dashboard", "Deployment", "Speed", "Bunkering", "Costs"]
    assert tabs(book)[-5:] == ["Ships", "Speeds", "Ports", "Routes", "Settings"]
    assert not {"Budget", "Comparison", "Demand", "Scenarios"} & set(book.sheetnames)
    assert book["Ports"]["A1"].value == "Port"


@pytest.mark.needs("libreoffice")
@pytest.mark.needs("pdf")
def test_the_summary_prints_on_two_pages(tmp_path, open_book):
    report(paper(), tmp_path)
    pdf = open_book(tmp_path / "report.xlsx").save_as("report.pdf", "calc_pdf_Export")
    text = subprocess.run(["pdftotext", pdf, "-"], capture_output=True, encoding="utf-8").stdout
    first, second, third, *_ = text.split("\f")
    for words in ("USD 1,066,152", "What it saves", "What it risks", "What to change"):
        assert words in first
    assert "Nunukan" in second and "Cost by route" in second
    assert "Which ship sails which route" in third
