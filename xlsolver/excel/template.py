"""Build the macro workbook from Python and VBA text, with its plan already in it."""

import tempfile
import zipfile
from collections.abc import Sequence
from dataclasses import replace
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
from xlsolver.reading.book_file import read_book
from xlsolver.reading.reader import Reading, read
from xlsolver.report.book import Contents, new_book, write_planner_sheets
from xlsolver.report.render.files import require_writable, whole_file
from xlsolver.report.run import Run
from xlsolver.report.sheets.inputs import InputWriter

HERE = Path(__file__).parent
EXAMPLES = {"paper": about.PAPER, "year": about.YEAR}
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


def example(name: str) -> Reading:
    """An example's inputs, with the cells that they have in its workbook."""
    return _laid_out(read(read_book(HERE / "examples" / name)))


def analysed_example(name: str, progress: Progress | None = None) -> Run:
    reading = example(name)
    return Run.of(analyze(reading.case, progress), reading.problems, "Analyze")


def example_contents(name: str, run: Run | None = None) -> Contents:
    """An example, already analysed."""
    contents = Contents.of(run or analysed_example(name), {}, linked=True)
    return replace(contents, example=name)


def own_contents(source: Reading, progress: Progress, notes: Sequence[Problem] = ()) -> Contents:
    """A planner's inputs with their plan; or, if they have none, with the reasons.

    `notes` are about the source, so their cells are given in words and not as links.
    """
    reading = _laid_out(source)
    remarks = [*reading.problems, *map(_about_the_source, notes)]
    try:
        run = Run.of(solve(reading.case, progress=progress), remarks, "Optimize")
    except XlsolverError as error:
        return Contents.without_plan(reading.case, source.own_columns, [*error.problems, *remarks])
    return Contents.of(run, source.own_columns, linked=True)


def _laid_out(source: Reading) -> Reading:
    """The inputs as read back from the sheets that we write, so that problems name those cells."""
    with tempfile.TemporaryDirectory() as folder:
        with new_book(path := Path(folder, "inputs.xlsx"), datetime.now()) as writer:
            InputWriter(writer, source.case, source.own_columns, {"status": ""}).write()
        return read(read_book(path))


def _about_the_source(note: Problem) -> Problem:
    what = f"In the source workbook, at {note.where}: {note.what}" if note.where else note.what
    return Problem(what, note.fix, level=note.level)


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
    with new_book(path, contents.when) as writer:
        write_planner_sheets(writer, contents, about.NAME)
        about.write_about(writer, EXAMPLES.get(contents.example))
        settings = writer.book.add_worksheet("xlwings.conf")
        for row, setting in enumerate(XLWINGS_SETTINGS.items()):
            settings.write_row(row, 0, setting)
        settings.hide()

        writer.book.set_vba_name("ThisWorkbook")
        for number, sheet in enumerate(writer.book.worksheets(), 1):
            sheet.set_vba_name(f"Sheet{number}")
        if macros:
            writer.book.add_vba_project(BytesIO(macros), is_stream=True)
