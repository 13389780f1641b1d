"""Every result sheet, in the order of the tabs. A new sheet is a module and one line here."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from xlsolver.analysis.study import Study
from xlsolver.case.quantities import Display
from xlsolver.plan.plan import Plan
from xlsolver.reading.grid import FORMAT_VERSION
from xlsolver.report.history import History
from xlsolver.report.render.chart import Plot
from xlsolver.report.render.content import Content
from xlsolver.report.render.layout import chart_rows, lay_out
from xlsolver.report.render.page import GREY, NAVY, TEAL, Page
from xlsolver.report.render.sheet import Sheet, Subject
from xlsolver.report.sheets import state
from xlsolver.report.sheets.baseline_sheet import COMPARISON
from xlsolver.report.sheets.budget_sheet import BUDGET
from xlsolver.report.sheets.bunkering_sheet import BUNKERING
from xlsolver.report.sheets.changes_sheet import CHANGES
from xlsolver.report.sheets.costs_sheet import COSTS
from xlsolver.report.sheets.deployment_sheet import DEPLOYMENT
from xlsolver.report.sheets.fuel_orders_sheet import FUEL_ORDERS
from xlsolver.report.sheets.map_sheet import POSITIONS
from xlsolver.report.sheets.problems_sheet import PROBLEMS
from xlsolver.report.sheets.risk_sheet import RISK
from xlsolver.report.sheets.run_log_sheet import RUN_LOG
from xlsolver.report.sheets.schedule_sheet import SCHEDULE
from xlsolver.report.sheets.sensitivity_sheet import SENSITIVITY
from xlsolver.report.sheets.speed_sheet import SPEED
from xlsolver.report.sheets.what_ifs_sheet import WHAT_IFS
from xlsolver.report.sheets.why_sheet import WHY

PLAN_SHEETS: tuple[Sheet[Plan], ...] = (
    BUDGET,
    DEPLOYMENT,
    POSITIONS,
    SPEED,
    BUNKERING,
    COSTS,
    SCHEDULE,
    FUEL_ORDERS,
)
STUDY_SHEETS: tuple[Sheet[Study], ...] = (
    COMPARISON,
    SENSITIVITY,
    WHAT_IFS,
    RISK,
    WHY,
)
HISTORY_SHEETS: tuple[Sheet[History], ...] = (
    CHANGES,
    RUN_LOG,
)
RESULT_SHEETS: tuple[Sheet[Any], ...] = (*PLAN_SHEETS, *STUDY_SHEETS, *HISTORY_SHEETS, PROBLEMS)
TAB_ORDER = tuple(sheet.name for sheet in RESULT_SHEETS)

# Each tab's colour, and the formula that says when it is out of date.
_LOOKS = {
    **{sheet.name: (TEAL, state.warning()) for sheet in PLAN_SHEETS},
    **{sheet.name: (NAVY, state.warning(of_analysis=True)) for sheet in STUDY_SHEETS},
    **{sheet.name: (GREY, state.warning()) for sheet in HISTORY_SHEETS},
    PROBLEMS.name: (GREY, None),
}
NOTHING_TO_SHOW = Content((), "There is nothing to show here for these inputs.")


def pages_of(
    sheets: Sequence[Sheet[Subject]],
    subject: Subject | None,
    show: Display,
    stamp: str,
    book_format: int = FORMAT_VERSION,
) -> Iterator[Page]:
    """A page for each tab, and its charts' data. A tab with nothing to say gets an empty page."""
    for tab, parts in _tabs(sheets, book_format):
        contents = [None if subject is None else part.describe(subject) for part in parts]
        color, warning = _LOOKS[tab.name]
        page = lay_out(tab, _joined(parts, contents), show, stamp, warning)
        page.tab_color = color
        yield page
        # The charts of format 1 draw from sheets of their own.
        for part, content in zip(parts, contents, strict=True) if book_format > 1 else ():
            for placed, plot in zip_longest(part.charts, content.plots if content else ()):
                yield placed.chart.page(plot or Plot())


def blank_pages() -> list[Page]:
    """Every tab of a new workbook, as it is before any run."""
    return list(pages_of(RESULT_SHEETS, None, Display(), ""))


def _tabs(
    sheets: Sequence[Sheet[Subject]], book_format: int
) -> Iterator[tuple[Sheet[Subject], list[Sheet[Subject]]]]:
    """Each tab of a workbook of that format, with the sheets that it shows."""

    def tab_name(sheet: Sheet[Subject]) -> str:
        had_its_own = book_format == sheet.since_format == 1
        return sheet.name if had_its_own else sheet.part_of or sheet.name

    for host in sheets:
        if parts := [sheet for sheet in sheets if tab_name(sheet) == host.name]:
            parts.sort(key=lambda part: part is not host)
            tab = replace(host, charts=())
            for part in parts:
                if part.since_format <= book_format:
                    below = (replace(c, top=c.top + chart_rows(tab)) for c in part.charts)
                    tab = replace(tab, charts=(*tab.charts, *below))
            yield tab, parts


def _joined(parts: Sequence[Sheet[Any]], contents: Sequence[Content | None]) -> Content:
    """A table under another sheet's heading needs a title, and takes its own sheet's."""
    tables = [
        table if table.title or part is parts[0] else replace(table, title=part.title)
        for part, content in zip(parts, contents, strict=True)
        for table in (content.tables if content else ())
    ]
    leads = (content.lead for content in contents if content and content.lead)
    return Content(tables, " ".join(leads)) if tables else NOTHING_TO_SHOW
