"""One click: read the open workbook, solve, and write the results or the problems back."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime
from functools import cached_property
from pathlib import Path

import xlwings as xw

from xlsolver import log
from xlsolver.analysis import study
from xlsolver.analysis.current_plan import unless_current
from xlsolver.excel.areas import used_extent
from xlsolver.excel.capture import capture
from xlsolver.excel.desktop import documents_folder
from xlsolver.excel.stopping import HOW_TO_STOP
from xlsolver.excel.writer import LiveWriter
from xlsolver.optimize.planner import Planner
from xlsolver.problems import Problem, XlsolverError, unexpected
from xlsolver.reading.grid import FORMAT_CELL, FORMAT_VERSION, STATE_SHEET
from xlsolver.reading.reader import Reading, read, require_known_format
from xlsolver.report.history import MEMORY_SHEET, History
from xlsolver.report.render.files import unused_name
from xlsolver.report.render.page import Area
from xlsolver.report.run import Run, failure_status, problems_page
from xlsolver.report.sheets import fuel_chart
from xlsolver.report.sheets.dashboard_data import HAS_MAP, MAP_ROWS, has_map, hidden_pages
from xlsolver.report.sheets.problems_sheet import PROBLEMS
from xlsolver.report.sheets.state import Snapshot, failure_page

OLD_LAYOUT = Problem(
    "This workbook has the layout of an earlier xlsolver. It still works, but it lacks the map "
    "and the newer charts and columns.",
    "To get them, save it and run: xlsolver new NEW.xlsm --from THIS.xlsm",
    level="note",
)


class Actions:
    def __init__(self, book: xw.Book, should_stop: Callable[[], bool]) -> None:
        self._book, self._writer, self._should_stop = book, LiveWriter(book), should_stop
        self._format = self._format_version()
        self._snapshots: list[Snapshot] = []
        self._input_problems = [OLD_LAYOUT] if self._format < FORMAT_VERSION else []

    def run(self, action: Callable[["Actions"], None]) -> None:
        try:
            action(self)
        except XlsolverError as error:
            self._report(error.problems)
        except Exception as error:
            self._report([unexpected(error)])

    def optimize(self) -> None:
        case = self._read().case
        with log.timed("Solving"):
            planner = Planner(case, self._show_search, self._should_stop)
            plan = planner.solve(case, keep=unless_current(case, self._last_ships))
        self._write(Run.of(plan, self._input_problems, "Optimize", self._history))

    def analyze(self) -> None:
        self._write(self._analysis(self._read(), "Analyze"))

    def export(self) -> None:
        """Solves afresh and shows the same results here, so that the two cannot disagree."""
        from xlsolver.report.book import write_report

        reading = self._read()
        run = self._analysis(reading, "Export")
        name = f"{Path(self._book.name).stem}-plan {run.when:%Y-%m-%d %H.%M}.xlsx"
        path = unused_name(self._folder() / name)
        write_report(path, run, reading.own_columns)
        # Not the whole path: this workbook is sent on, and a path names its owner.
        self._write(run, f" Exported '{path.name}' to the folder '{path.parent.name}'.")

    def _format_version(self) -> int:
        if STATE_SHEET not in self._writer.sheets:
            what = f"This workbook lacks its hidden sheet '{STATE_SHEET}'."
            fix = "Make a fresh one with your inputs: xlsolver new NEW.xlsm --from THIS.xlsm"
            raise XlsolverError(Problem(what, fix))
        version = self._writer.sheets[STATE_SHEET].range(Area(*FORMAT_CELL).address).raw_value
        require_known_format(version)
        return int(version) if isinstance(version, float) else 1

    def _read(self) -> Reading:
        self._show("Reading the workbook")
        with log.timed("Reading"):
            self._writer.catch_up()
            sheets = {name: s for name, s in self._writer.sheets.items() if name != STATE_SHEET}
            inputs = capture(sheets)
            self._snapshots = inputs.snapshots
            self._input_problems[:0] = inputs.warnings
            reading = read(inputs.grids)
        self._input_problems[:0] = reading.problems
        return reading

    @cached_property
    def _history(self) -> History:
        return stored_history(self._writer)

    @property
    def _last_ships(self) -> dict[str, str]:
        return {route: sailed.ship for route, sailed in self._history.outline.items()}

    def _analysis(self, reading: Reading, action: str) -> Run:
        keep = self._last_ships
        with log.timed("Analysing"):
            analysis = study.analyze(reading.case, self._show_search, self._should_stop, keep)
        return Run.of(analysis, self._input_problems, action, self._history)

    def _write(self, run: Run, more_status: str = "") -> None:
        self._show("Writing the results")
        with log.timed("Writing"):
            # The results count as failed until the last page is in, in case we are cut off.
            interrupted = failure_page("The last run was interrupted. Run again.")
            results = run.pages(linked=True, book_format=self._format)
            hidden = hidden_pages(run, self._snapshots, self._format, run.status + more_status)
            had_map = self._writer.sheets[STATE_SHEET].range(HAS_MAP.address).raw_value == 1
            self._writer.write([interrupted, *results, *hidden])
            if not (had_map and has_map(run)):
                with suppress(Exception):  # the dashboard may be protected, gone, or of format 1
                    self._book.names[MAP_ROWS].refers_to_range.rows.hidden = not has_map(run)
            if run.history.outline.keys() != self._history.outline.keys():
                self._pick_one_of(list(run.history.outline))

    def _pick_one_of(self, routes: list[str]) -> None:
        with suppress(Exception):  # the dashboard may be protected, or gone
            pick = self._book.names[fuel_chart.PICK].refers_to_range
            if pick.raw_value not in routes:
                pick.raw_value = f"'{routes[0]}"
                self._writer.catch_up()

    def _report(self, problems: Sequence[Problem]) -> None:
        log.logger.info("No plan: %s", problems[0])
        when, problems = datetime.now(), [*problems, *self._input_problems]
        try:
            self._writer.write([failure_page(failure_status(problems, when))])
            self._writer.write([problems_page(problems, when, linked=True)])
        except Exception as error:
            also = error.problems if isinstance(error, XlsolverError) else [unexpected(error)]
            raise XlsolverError(dict.fromkeys([*also, *problems])) from error
        with suppress(Exception):  # the workbook's structure may be protected
            if own := self._writer.own_sheet(PROBLEMS.name):
                if not own.sheet.visible:
                    own.sheet.visible = True
                own.sheet.activate()

    def _folder(self) -> Path:
        """Beside the workbook, unless that is on OneDrive or SharePoint and has no folder here."""
        with suppress(Exception):
            if (path := Path(self._book.fullname)).is_absolute() and path.parent.is_dir():
                return path.parent
        return documents_folder()

    def _show_search(self, line: str) -> None:
        ending = "Stopping." if self._should_stop() else HOW_TO_STOP
        self._show(f"{line.removesuffix('.')}. {ending}")

    def _show(self, line: str) -> None:
        with suppress(Exception):  # Excel rejects calls while a cell is being edited
            self._book.app.status_bar = f"xlsolver: {line}"[:255]


def stored_history(writer: LiveWriter) -> History:
    """What the workbook remembers of its earlier runs."""
    if (own := writer.own_sheet(MEMORY_SHEET)) is None:
        return History()
    rows = own.sheet.range(Area(0, 0, used_extent(own.sheet).height, 2).address).raw_value
    return History.from_cells(cell for row in rows[1:] for cell in row[:1])
