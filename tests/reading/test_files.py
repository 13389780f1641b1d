"""Real files, as spreadsheet programs and libraries save them."""

import datetime
import re
import zipfile
from pathlib import Path

import pytest
import xlsxwriter
from openpyxl.chart import BarChart, Reference

from tests.support.books import paper
from xlsolver import InputError, read_case
from xlsolver.case.resolve import network_of
from xlsolver.excel.libreoffice import bridge, office
from xlsolver.reading import xlsx_file as xlsx
from xlsolver.reading.number_formats import number_format

CLEAN = network_of(paper().case())
ROUTES_PART = "xl/worksheets/sheet2.xml"


def assert_same(path):
    assert network_of(read_case(path)) == CLEAN


def refusal(path):
    with pytest.raises(InputError) as error:
        read_case(path)
    return str(error.value)


def saved(workbook):
    workbook.save("book.xlsx")
    return Path("book.xlsx")


def rewritten(change, extra_parts=()):
    with zipfile.ZipFile(paper().save()) as old, zipfile.ZipFile("new.xlsx", "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name).decode()))
        for name, content in extra_parts:
            new.writestr(name, content)
    return "new.xlsx"


def test_a_folder_with_spaces_and_accents():
    (folder := Path("Data Trayek é 港")).mkdir()
    assert_same(paper().save(folder / "Tol Laut (baru).xlsx"))


def test_hidden_and_filtered_rows_are_read():
    workbook = paper().workbook()
    workbook["Routes"].auto_filter.ref = "A1:E28"
    for row in range(6, 15):
        workbook["Routes"].row_dimensions[row].hidden = True
    workbook["Ports"].column_dimensions["B"].hidden = True
    assert_same(saved(workbook))


def test_cells_merged_down_give_their_value_to_every_row():
    workbook = paper().workbook()
    workbook["Routes"].merge_cells("A2:A5")
    workbook["Speeds"].merge_cells("A2:A4")
    workbook["Ports"].merge_cells("B2:B3")
    assert_same(saved(workbook))


def test_other_sheets_are_never_opened():
    workbook = paper().workbook()
    chart = BarChart()
    chart.add_data(Reference(workbook["Ships"], 2, 1, 2, 6))
    workbook.create_chartsheet("Chart").add_chart(chart)
    workbook.create_sheet("Mine").append(["#N/A", "=1/0"])
    assert_same(saved(workbook))
    assert_same(
        rewritten(
            lambda _, text: text,
            [("xl/pivotTables/pivotTable1.xml", "<broken"), ("xl/media/a.png", "x")],
        )
    )


@pytest.mark.slow
def test_a_sheet_formatted_down_to_its_last_row():
    rows = "".join(f'<row r="{r}"><c r="A{r}" s="0"/></row>' for r in range(29, 1_048_577))
    end = "</sheetData>"
    assert_same(
        rewritten(lambda name, text: text.replace(end, rows + end) if name == ROUTES_PART else text)
    )


def test_strict_open_xml():
    def strict(_, text):
        text = text.replace(
            "schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml"
        )
        return text.replace(
            "schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument"
        )

    assert_same(rewritten(strict))


def test_cells_without_addresses_and_text_in_runs():
    def terse(name, text):
        text = re.sub(r' r="\w+"', "", text) if name == ROUTES_PART else text
        return text.replace(
            "<t>Tual</t>", "<r><t>Tu</t></r><r><t>al_x000D_</t></r><rPh><t>no</t></rPh>"
        )

    assert_same(rewritten(terse))


@pytest.mark.parametrize(
    ("value", "code", "message"),
    [
        ("#N/A", "General", "is an error (#N/A)"),
        ("=1000+400", "General", "formula with no saved value"),
        (datetime.date(2026, 3, 7), "d.m", "is a date or time"),
        (1400, "[h]:mm", "is a date or time"),
    ],
)
def test_a_broken_price_never_reads_as_selling_none(value, code, message):
    workbook = paper().workbook()
    workbook["Ports"]["B4"] = value
    workbook["Ports"]["B4"].number_format = code
    assert (
        f"Ports!B4: Bunker price (USD/MT) {'is a ' * message.startswith('formula')}{message}"
        in refusal(saved(workbook))
    )


@pytest.mark.parametrize(
    "code", ['"USD" #,##0.00', "[$Rp-421]#,##0;[Red]-0", "0.00E+00", r"0\ \h", "General"]
)
def test_letters_in_a_number_format_do_not_make_it_a_date(code):
    assert not number_format(code).is_date


@pytest.mark.parametrize("result", [112, 0])
def test_a_formula_needs_a_result_that_something_calculated(result):
    with xlsxwriter.Workbook("book.xlsx") as workbook:
        for name, rows in paper().items():
            sheet = workbook.add_worksheet(name)
            for r, row in enumerate(rows):
                sheet.write_row(r, 0, row)
        workbook.get_worksheet_by_name("Routes").write_formula("E2", "=100+12", None, result)
    if result:
        assert_same("book.xlsx")
    else:
        assert "Routes!E2: Load (TEU) is a formula with no saved value" in refusal("book.xlsx")


@pytest.mark.parametrize("content", [b"", b"Ship,Capacity\n", b"PK\x03\x04 cut off"])
def test_a_file_that_is_no_workbook(content):
    Path("book.xlsx").write_bytes(content)
    assert "not an Excel workbook" in refusal("book.xlsx")


def test_a_missing_file_and_an_xlsb():
    assert "There is no file" in refusal("nothing.xlsx")
    assert "is an .xlsb file. Open it" in refusal(
        rewritten(lambda _, t: t, [("xl/workbook.bin", "")])
    )


def test_a_part_that_unpacks_past_the_limit_or_expands_entities(monkeypatch):
    entity = '<!DOCTYPE x [<!ENTITY a "b">]>'
    assert "damaged" in refusal(rewritten(lambda name, text: entity * (name == ROUTES_PART) + text))
    monkeypatch.setattr(xlsx, "MAX_SHEET_MB", 1)
    padded = rewritten(lambda name, text: text + " " * 2**20 * (name == ROUTES_PART))
    assert "past the limit of 1 MB" in refusal(padded)


@pytest.mark.needs("libreoffice")
def test_files_as_libreoffice_saves_them():
    def save(name, file_filter, **more):
        document.storeToURL(
            Path(name).resolve().as_uri(), bridge.properties(FilterName=file_filter, **more)
        )
        return name

    with office.temporary_desktop("--headless") as desktop:
        document = office.load(desktop, paper().save(), macros=False)
        ports = document.Sheets.getByName("Ports")
        ports.getCellRangeByName("B4").Formula = "=B2+72"
        ports.getCellRangeByName("B6").Formula = '=IF(1=1;"";5)'
        document.Sheets.insertNewByName("Pivot", 0)
        pivots = (sheet := document.Sheets.getByName("Pivot")).getDataPilotTables()
        pivot = pivots.createDataPilotDescriptor()
        pivot.setSourceRange(ports.getCellRangeByName("A1:B23").RangeAddress)
        pivot.getDataPilotFields().getByIndex(0).Orientation = "ROW"
        pivots.insertNewByName("Prices", sheet.getCellByPosition(0, 0).CellAddress, pivot)

        assert_same(save("a.xlsx", "Calc MS Excel 2007 XML"))
        assert any("pivotTable" in name for name in zipfile.ZipFile("a.xlsx").namelist())
        assert_same(save("a.xlsm", "Calc MS Excel 2007 VBA XML"))
        assert "save it as .xlsx" in refusal(save("a.xls", "MS Excel 97"))
        assert "OpenDocument file. Open it" in refusal(save("a.ods", "calc8"))
        named = bridge.uno().getClass("com.sun.star.beans.NamedValue")
        keys = (named("OOXPassword", "secret"), named("CryptoType", "Standard"))
        secret = bridge.uno().Any("[]com.sun.star.beans.NamedValue", keys)
        assert "password" in refusal(
            save("b.xlsx", "Calc MS Excel 2007 XML", EncryptionData=secret)
        )
