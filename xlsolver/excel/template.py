"""Build the macro workbook from Python and VBA text, with its plan already in it."""

import tempfile
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from io import BytesIO
from pathlib import Path

from pyopenvba import ExcelFile

from xlsolver.analysis.study import analyze
from xlsolver.excel import about
from xlsolver.excel.install import MAC_INTERPRETER, PYTHON_VARIABLE
from xlsolver.optimize.planner import solve
from xlsolver.optimize.solvers.clock import Progress
from xlsolver.problems import InputError, Problem, XlsolverError
from xlsolver.reading.csv_folder import read_folder
from xlsolver.reading.reader import Reading, read
from xlsolver.report.book import new_book, write_sheets
from xlsolver.report.history import History
from xlsolver.report.render.files import require_writable, whole_file
from xlsolver.report.render.page import Page
from xlsolver.report.run import (
    LOG_SHEETS,
    PLAN_SHEETS,
    STUDY_SHEETS,
    Run,
    failure_status,
    problems_page,
)
from xlsolver.report.sheets import state
from xlsolver.report.sheets.charts import chart_data
from xlsolver.report.sheets.fuel_chart import fuel_data
from xlsolver.report.sheets.headlines import DEFAULT_TITLE

HERE = Path(__file__).parent
EXAMPLES = {"paper": about.PAPER, "operations": about.ILLUSTRATIVE}
# A blank value overrides the user's own xlwings setting, for this workbook alone.
XLWINGS_SETTINGS = {
    "INTERPRETER_WIN": f"%{PYTHON_VARIABLE}%",  # the macro expects it in B1
    "INTERPRETER_MAC": f"$HOME/{MAC_INTERPRETER}",
    "ADD_WORKBOOK_TO_PYTHONPATH": "false",  # looking for its folder fails on OneDrive
    "PYTHONPATH": "",
    "CONDA PATH": "",
    "CONDA ENV": "",
    "USE UDF SERVER": "False",
    "DEBUG UDFS": "False",
    "SHOW CONSOLE": "False",
}


@dataclass(frozen=True)
class Contents:
    reading: Reading
    when: datetime
    facts: state.Facts
    pages: Sequence[Page]
    origin: about.Section | None = None


def example(name: str) -> Reading:
    return read(read_folder(HERE / "examples" / name))


def analysed_example(name: str) -> Run:
    reading = example(name)
    return Run.of(analyze(reading.case), reading.problems, "Analyze")


def example_contents(name: str, run: Run | None = None) -> Contents:
    run = run or analysed_example(name)
    return Contents(example(name), run.when, run.facts(), run.pages(linked=False), EXAMPLES[name])


def own_contents(reading: Reading, progress: Progress) -> Contents:
    """A planner's inputs with their plan; or, if they have none, with the reasons."""
    try:
        run = Run.of(solve(reading.case, progress=progress), reading.problems, "Optimize")
    except XlsolverError as error:
        when, problems = datetime.now(), [*error.problems, *reading.problems]
        title = reading.case.settings.title or DEFAULT_TITLE
        facts: state.Facts = {
            "title": title,
            "status": failure_status(problems, when),
            "analysis is old": 1,
        }
        pages = [problems_page(problems, when, linked=False), chart_data(None, None)]
        return Contents(reading, when, facts, [*pages, fuel_data(None), History().page()])
    return Contents(reading, run.when, run.facts(), run.pages(linked=False))


def require_new(path: Path) -> None:
    if path.suffix.lower() != ".xlsm":
        raise InputError(Problem(f"{path.name} would hold macros.", "End its name with .xlsm."))
    if path.exists():
        raise InputError(Problem(f"{path} exists, and is never overwritten.", "Choose a new name."))
    require_writable(path)


def write_workbook(path: Path, contents: Contents) -> None:
    """pyOpenVBA compiles the macros against a first draft; XlsxWriter then embeds them.

    Keeping pyOpenVBA's own file would leave it with the content type of an .xlsx.
    """
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder, "draft.xlsm")
        _write(draft, contents, None)
        with ExcelFile(draft) as book:
            project = book.add_vba_project()
            for source in sorted((HERE / "vba").glob("*.bas")):
                project.add_module(source.stem, source.read_text("ascii").replace("\n", "\r\n"))
            book.save()
        with zipfile.ZipFile(draft) as archive:
            macros = archive.read("xl/vbaProject.bin")
    require_new(path)
    with whole_file(path) as draft:
        _write(draft, contents, macros)


def _write(path: Path, contents: Contents, macros: bytes | None) -> None:
    empty = [
        sheet.page("", state.warning(state.OLD_ANALYSIS, of_analysis=True), "")
        if sheet in STUDY_SHEETS
        else sheet.page("", None, "No plan yet.")
        for sheet in (*PLAN_SHEETS, *STUDY_SHEETS, *LOG_SHEETS)
    ]
    reading = contents.reading
    with new_book(path, contents.when) as writer:
        pages = [*empty, *contents.pages]
        write_sheets(writer, reading.case, reading.own_columns, contents.facts, pages, buttons=True)
        about.write_about(writer, contents.origin)
        settings = writer.book.add_worksheet("xlwings.conf")
        for row, setting in enumerate(XLWINGS_SETTINGS.items()):
            settings.write_row(row, 0, setting)
        settings.hide()

        writer.book.set_vba_name("ThisWorkbook")
        for number, sheet in enumerate(writer.book.worksheets(), 1):
            sheet.set_vba_name(f"Sheet{number}")
        if macros:
            writer.book.add_vba_project(BytesIO(macros), is_stream=True)
