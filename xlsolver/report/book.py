"""Put a whole new workbook together: an export, or the sheets of the macro workbook."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Self

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from xlsolver.case.case import Case
from xlsolver.garbage import seldom_collected
from xlsolver.problems import Problem
from xlsolver.reading.carried_over import OwnColumns
from xlsolver.report.history import History
from xlsolver.report.render.files import whole_file
from xlsolver.report.render.page import Page
from xlsolver.report.render.xlsx import Writer
from xlsolver.report.run import Run, failure_status, problems_page
from xlsolver.report.sheets import fuel_chart, registry, state
from xlsolver.report.sheets.dashboard import Dashboard
from xlsolver.report.sheets.dashboard_data import KEYS, chart_pages, facts_without_plan, run_facts
from xlsolver.report.sheets.inputs import InputWriter, shown_inputs
from xlsolver.report.sheets.links import Link

WINDOW_PX = 1366, 728  # a small laptop's screen, less its task bar


@dataclass(frozen=True)
class Contents:
    """What a new workbook holds."""

    case: Case
    own_columns: OwnColumns
    when: datetime
    facts: state.Facts
    pages: Sequence[Page]
    example: str = ""  # the name of the example that it is, for About

    @classmethod
    def of(cls, run: Run, own_columns: OwnColumns, linked: bool) -> Self:
        """`linked`: the cells that problems name are those of the new workbook."""
        pages = [*run.pages(linked), *chart_pages(run.plan)]
        return cls(run.plan.case, own_columns, run.when, run_facts(run), pages)

    @classmethod
    def without_plan(cls, case: Case, own_columns: OwnColumns, problems: Sequence[Problem]) -> Self:
        when = datetime.now()
        facts = facts_without_plan(case.settings, failure_status(problems, when))
        pages = [problems_page(problems, when, linked=True), *chart_pages(None), History().page()]
        return cls(case, own_columns, when, facts, pages)


def write_report(path: Path, run: Run, own_columns: OwnColumns) -> None:
    """An export: a summary, the details, then the inputs, so that it can be solved again."""
    with whole_file(path) as draft, new_book(draft, run.when) as writer:
        contents = Contents.of(run, own_columns, linked=False)
        pages = {page.name: page for page in contents.pages}
        results = [pages[name] for name in registry.TAB_ORDER if name in pages]
        results = [page for page in results if not page.empty]
        inputs = shown_inputs(contents.case, with_empty=False)
        to_inputs, to_results = [Link(s.name) for s in inputs], [Link(p.name) for p in results]
        Dashboard(writer, contents.facts, buttons=False).write(
            to_inputs, to_results, _picked(pages)
        )
        for page in results:
            writer.page(page)
        snapshots = InputWriter(writer, contents.case, own_columns, facts=None).write()
        _write_hidden(writer, contents.facts, pages, snapshots)


def write_planner_sheets(writer: Writer, contents: Contents, last_tab: str) -> None:
    """The Dashboard, the inputs, then every result sheet: a click can add no chart to one."""
    pages = {page.name: page for page in (*registry.blank_pages(), *contents.pages)}
    results = [pages[name] for name in registry.TAB_ORDER if name in pages]
    to_inputs = [Link(sheet.name) for sheet in shown_inputs(contents.case, with_empty=True)]
    to_results = [
        Link(page.name, shown=not page.empty, comes_and_goes=True)
        for page in sorted(results, key=lambda page: page.empty)
    ]
    dashboard = Dashboard(writer, contents.facts, buttons=True)
    dashboard.write([*to_inputs, Link(last_tab)], to_results, _picked(pages))
    snapshots = InputWriter(writer, contents.case, contents.own_columns, contents.facts).write()
    for page in results:
        writer.page(page)
    _write_hidden(writer, contents.facts, pages, snapshots)


@contextmanager
def new_book(path: Path, when: datetime) -> Iterator[Writer]:
    """A workbook that is saved on leaving."""
    book = Workbook(path, {"in_memory": True})
    book.set_properties({"title": "xlsolver plan", "created": when})
    book.set_size(*WINDOW_PX)
    book.set_tab_ratio(88)
    try:
        with seldom_collected():
            yield Writer(book)
            book.close()
    except FileCreateError as error:
        raise error.args[0] from None


def _picked(pages: dict[str, Page]) -> fuel_chart.PickedRoute:
    return fuel_chart.PickedRoute(pages[fuel_chart.SHEET])


def _write_hidden(
    writer: Writer, facts: state.Facts, pages: dict[str, Page], snapshots: Sequence[state.Snapshot]
) -> None:
    for name, cells in state.defined_names(KEYS).items():
        writer.book.define_name(name, f"={cells}")
    hidden = [page for page in pages.values() if page.hidden]
    for page in (*hidden, _picked(pages).page(), *state.state_pages(KEYS, facts, snapshots)):
        writer.page(page)
