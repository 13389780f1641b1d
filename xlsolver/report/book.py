"""Put a whole new workbook together: a report, or the sheets of the macro workbook."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from xlsolver.case.case import Case
from xlsolver.reading.reader import OwnColumns
from xlsolver.report.render.files import whole_file
from xlsolver.report.render.page import Page
from xlsolver.report.render.xlsx import Writer
from xlsolver.report.run import LOG_SHEETS, PLAN_SHEETS, STUDY_SHEETS, Run
from xlsolver.report.sheets import fuel_chart, state
from xlsolver.report.sheets.dashboard import Dashboard
from xlsolver.report.sheets.inputs import write_inputs

WINDOW_PX = 1366, 728  # a small laptop's screen, less its task bar


def write_report(path: Path, run: Run, own_columns: OwnColumns) -> None:
    """A workbook without macros that holds the plan and its inputs, and can be solved again."""
    with whole_file(path) as draft, new_book(draft, run.when) as writer:
        pages = run.pages(linked=False)
        write_sheets(writer, run.plan.case, own_columns, run.facts(), pages, buttons=False)


@contextmanager
def new_book(path: Path, when: datetime) -> Iterator[Writer]:
    book = Workbook(path, {"in_memory": True})
    book.set_properties({"title": "xlsolver plan", "created": when})
    book.set_size(*WINDOW_PX)
    book.set_tab_ratio(88)
    yield Writer(book)
    try:
        book.close()
    except FileCreateError as error:
        raise error.args[0] from None


def write_sheets(
    writer: Writer,
    case: Case,
    own_columns: OwnColumns,
    facts: state.Facts,
    pages: list[Page],
    buttons: bool,
) -> None:
    """The planner's workbook has its inputs first; a report has them last."""
    by_name = {page.name: page for page in pages}
    fuel = fuel_chart.with_formulas(by_name[fuel_chart.SHEET])
    Dashboard(writer, facts).write(fuel, buttons)
    snapshots = write_inputs(writer, case, own_columns) if buttons else []
    for sheet in (*PLAN_SHEETS, *STUDY_SHEETS, *LOG_SHEETS):
        if sheet.name in by_name:
            writer.page(by_name.pop(sheet.name))
    snapshots = snapshots or write_inputs(writer, case, own_columns)
    for page in (*by_name.values(), *state.state_pages(facts, snapshots)):
        writer.page(page)
