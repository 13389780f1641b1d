"""The input sheets that we write: the planner's own figures, and nothing more to learn."""

from datetime import date, datetime

import pytest

from tests.support.books import example, paper, run
from tests.support.reports import triangle
from tests.support.tools import ROOT, SHIPPED
from tests.workbook.sheets_of import lines, new_from, tabs
from xlsolver import read_case
from xlsolver.case.case import INPUT_SHEETS
from xlsolver.case.settings import SETTING_GROUPS
from xlsolver.excel import template
from xlsolver.reading.book_file import read_book
from xlsolver.reading.reader import read

pytestmark = pytest.mark.slow

HEADER_ROW = 3


def headers_in_view(sheet):
    folded = {
        c for d in sheet.column_dimensions.values() if d.hidden for c in range(d.min, d.max + 1)
    }
    return [cell.value for cell in sheet[HEADER_ROW] if cell.column not in folded]


def test_every_input_column_has_help_and_every_range_a_check(shipped):
    for spec in INPUT_SHEETS:
        sheet = shipped[spec.name]
        assert len(sheet.tables) == 1
        columns = zip(sheet[HEADER_ROW], sheet[HEADER_ROW + 1], spec.fields.values(), strict=False)
        for header, first, field in columns:
            assert header.value == field.column.header and field.column.help in header.comment.text
            rules = sheet.data_validations.dataValidation
            assert any(first.coordinate in rule for rule in rules) or not field.column.allowed


def test_the_papers_case_shows_only_the_columns_it_uses_and_says_where_the_rest_are(shipped):
    assert headers_in_view(shipped["Ports"]) == ["Port", "Bunker price (USD/MT)", "Note"]
    assert "Bunkering fee" in shipped["Ports"]["B2"].value
    assert "Voyages per year" in headers_in_view(shipped["Services"])


def test_the_total_stands_above_each_input(shipped):
    for spec in INPUT_SHEETS:
        assert shipped[spec.name]["B1"].value == "Total cost USD 1,066,152 per cycle."


def test_settings_are_grouped_and_a_default_is_not_taken_for_an_entry(shipped):
    assert [row[0] for row in lines(shipped["Settings"]) if len(row) == 1][1:] == [*SETTING_GROUPS]
    given = example("paper").case().settings.model_fields_set
    assert read_case(SHIPPED).settings.model_fields_set == given


@pytest.mark.parametrize("name", template.EXAMPLES)
def test_an_example_reads_back_the_same_with_nothing_new_to_say(name):
    typed, written = read(read_book(template.HERE / "examples" / name)), template.example(name)
    assert written.case == typed.case and not written.losses
    assert [p.level for p in written.problems] == [p.level for p in typed.problems]


def test_the_planners_units_dates_and_used_columns_are_kept():
    source = triangle().setting("Exchange rate (IDR/USD)", 16_000)
    source.set("Ports", "Bunker price (USD/MT)", lambda usd: usd and usd * 20)
    source["Ports"][0][1] = "Harga (Rp/L)"
    source.set("Services", "First departure", "5 Januari 2027")
    source.sheet("Price steps", ["Price change"], [0.25])
    book = new_from(source.save())
    assert read_case("new.xlsm") == source.case()
    assert headers_in_view(book["Ports"]) == [
        *("Port", "Bunker price (Rp/L)", "Bunkering fee (USD)", "Port dues (USD)", "Note")
    ]
    assert book["Ports"]["B4"].value == 12_000
    [departure] = [cell for cell in book["Services"][4] if isinstance(cell.value, date)]
    assert (departure.value, departure.number_format) == (datetime(2027, 1, 5), "d mmm yyyy")
    assert "Price steps" in tabs(book)


def test_a_new_workbooks_problems_name_its_own_cells():
    book = new_from(paper().save())
    [cell] = [row[2] for row in lines(book["Problems"]) if "map disagrees" in str(row)]
    sheet, address = cell.split("!")
    assert book[sheet][address].value == pytest.approx(21.7, abs=0.1)


def test_an_upgrade_keeps_the_inputs_and_has_no_sheet_to_leave_behind(capsys):
    old = ROOT / "tests/data/format-1.xlsm"
    _, _, said = run(capsys, "new", "new.xlsm", "--from", old)
    assert read_case("new.xlsm") == read_case(old)
    assert "run log starts afresh" in said and "own sheets" not in said


def test_an_upgrade_says_in_the_workbook_what_it_left_behind():
    source = paper().sheet("Budget", ["Mine"]).sheet("Costs", ["Mine too"])
    source["Ships"].append(["Total", 1_000])
    said = str(lines(new_from(source.save())["Problems"]))
    assert "Your own sheets are not carried over: Budget, Costs." in said
    assert "In the source workbook, at Ships!A7: Titles, totals and notes are not kept" in said
