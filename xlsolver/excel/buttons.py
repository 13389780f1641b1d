"""What the workbook's three buttons run. Nothing raised here ever reaches the planner."""

import hashlib
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from functools import cached_property
from pathlib import Path

import xlwings as xw
from filelock import FileLock, Timeout

from xlsolver.analysis import study
from xlsolver.excel.capture import Capture, capture, used_extent
from xlsolver.excel.writer import LiveWriter
from xlsolver.optimize.planner import solve
from xlsolver.problems import Problem, XlsolverError, unexpected
from xlsolver.reading.grid import FORMAT_CELL, STATE_SHEET
from xlsolver.reading.reader import Reading, read, require_known_format
from xlsolver.report.history import MEMORY_SHEET, History
from xlsolver.report.render.files import unused_name
from xlsolver.report.render.page import Area
from xlsolver.report.run import PROBLEMS, Run, failure_status, problems_page
from xlsolver.report.sheets import fuel_chart
from xlsolver.report.sheets.state import failure_page, state_pages

ALERTED_PROBLEMS = 3


def optimize() -> None:
    _click(_Click.optimize)


def analyze() -> None:
    _click(_Click.analyze)


def export() -> None:
    _click(_Click.export)


def _click(action: Callable[["_Click"], None]) -> None:
    book = xw.Book.caller()
    try:
        with _only_run(book):
            _Click(book).run(action)
    except Exception as error:
        # The workbook cannot say it, so a message box does.
        problems = error.problems if isinstance(error, XlsolverError) else [unexpected(error)]
        text = "\n\n".join(map(str, problems[:ALERTED_PROBLEMS]))
        with suppress(Exception):
            book.app.alert(text, "xlsolver", mode="critical")


@contextmanager
def _only_run(book: xw.Book) -> Iterator[None]:
    """The system frees this lock when its process ends, so a crash never leaves it held."""
    key = hashlib.sha256(f"{book.app.pid} {book.name}".encode()).hexdigest()[:16]
    lock = FileLock(Path(tempfile.gettempdir(), f"xlsolver-{key}.lock"))
    try:
        lock.acquire(timeout=0)
    except Timeout:
        what = "xlsolver is already running on this workbook."
        raise XlsolverError(Problem(what, "Wait for it to finish, then click again.")) from None
    try:
        yield
    finally:
        lock.release()
        with suppress(Exception):
            book.app.status_bar = False


class _Click:
    def __init__(self, book: xw.Book) -> None:
        self._book, self._writer = book, LiveWriter(book)
        self._reading: Reading | None = None

    def run(self, action: Callable[["_Click"], None]) -> None:
        self._require_our_workbook()
        try:
            action(self)
        except XlsolverError as error:
            self._report(error.problems)
        except Exception as error:
            self._report([unexpected(error)])

    def optimize(self) -> None:
        inputs, reading = self._read()
        plan = solve(reading.case, progress=self._show)
        self._write(Run.of(plan, reading.problems, "Optimize", self._history), inputs)

    def analyze(self) -> None:
        inputs, reading = self._read()
        found = study.analyze(reading.case, self._show)
        self._write(Run.of(found, reading.problems, "Analyze", self._history), inputs)

    def export(self) -> None:
        """Solves afresh and shows the same results here, so that the two cannot disagree."""
        from xlsolver.report.book import write_report

        inputs, reading = self._read()
        found = study.analyze(reading.case, self._show)
        run = Run.of(found, reading.problems, "Export", self._history)
        name = f"{Path(self._book.name).stem}-plan {run.when:%Y-%m-%d %H.%M}.xlsx"
        path = unused_name(self._folder() / name)
        write_report(path, run, reading.own_columns)
        # Not the whole path: this workbook is sent on, and a path names its owner.
        self._write(run, inputs, f" Exported '{path.name}' to the folder '{path.parent.name}'.")

    def _require_our_workbook(self) -> None:
        if STATE_SHEET not in self._writer.sheets:
            what = f"This workbook lacks its hidden sheet '{STATE_SHEET}'."
            fix = "Make a fresh one with your inputs: xlsolver new NEW.xlsm --from THIS.xlsm"
            raise XlsolverError(Problem(what, fix))
        version = self._writer.sheets[STATE_SHEET].range(Area(*FORMAT_CELL).address).raw_value
        require_known_format(version)

    def _read(self) -> tuple[Capture, Reading]:
        self._show("Reading the workbook")
        self._writer.catch_up()
        sheets = {name: s for name, s in self._writer.sheets.items() if name != STATE_SHEET}
        inputs = capture(sheets)
        self._reading = read(inputs.grids)
        return inputs, self._reading

    @cached_property
    def _history(self) -> History:
        if (sheet := self._writer.sheets.get(MEMORY_SHEET)) is None:
            return History()
        rows = sheet.range(Area(0, 0, used_extent(sheet).height, 2).address).raw_value
        return History.from_cells(row[0] for row in rows[1:])

    def _write(self, run: Run, inputs: Capture, more_status: str = "") -> None:
        self._show("Writing the results")
        facts = run.facts() | {"status": run.status + more_status}
        # The results count as failed until the last page is in, in case we are cut off.
        interrupted = failure_page("The last run was interrupted. Run again.")
        pages = [interrupted, *run.pages(linked=True), *state_pages(facts, inputs.snapshots)]
        self._writer.write(pages)
        if run.history.outline.keys() != self._history.outline.keys():
            self._pick_one_of(list(run.history.outline))

    def _pick_one_of(self, routes: list[str]) -> None:
        with suppress(Exception):  # the dashboard may be protected, or gone
            pick = self._book.names[fuel_chart.PICK].refers_to_range
            if pick.raw_value not in routes:
                pick.raw_value = f"'{routes[0]}"
                self._writer.catch_up()

    def _report(self, problems: Sequence[Problem]) -> None:
        when = datetime.now()
        problems = [*problems, *(self._reading.problems if self._reading else ())]
        try:
            self._writer.write([failure_page(failure_status(problems, when))])
            sheets = self._writer.write([problems_page(problems, when, linked=True)])
        except Exception as error:
            also = error.problems if isinstance(error, XlsolverError) else ()
            raise XlsolverError(dict.fromkeys([*also, *problems])) from error
        with suppress(Exception):  # the planner may have hidden it
            sheets[PROBLEMS.name].activate()

    def _folder(self) -> Path:
        """Beside the workbook, unless that is on OneDrive or SharePoint and has no folder here."""
        with suppress(Exception):
            if (path := Path(self._book.fullname)).is_absolute() and path.parent.is_dir():
                return path.parent
        documents = Path.home() / "Documents"
        return documents if documents.is_dir() else Path.home()

    def _show(self, line: str) -> None:
        with suppress(Exception):  # Excel rejects calls while a cell is being edited
            self._book.app.status_bar = f"xlsolver: {line}"
