"""Run log: the latest runs that gave a plan."""

from xlsolver.case import quantities as q
from xlsolver.report.history import LOGGED_RUNS, History, time_text
from xlsolver.report.render.content import Content, Heading, Row, Table
from xlsolver.report.render.layout import NARROW_TEXT
from xlsolver.report.render.sheet import Sheet


def _describe(history: History) -> Content:
    headings = [
        Heading("When"),
        Heading("Run", least_width=10),
        Heading("Total", q.MONEY),
        Heading("Per"),
        Heading("Change", q.MONEY, signed=True, least_width=14),
        Heading("Search", least_width=60),
        Heading("Inputs edited", least_width=NARROW_TEXT),
    ]
    rows = [
        Row([time_text(e.when), e.action, e.total_usd, e.period, e.change_usd, e.search, e.edit])
        for e in history.log
    ]
    return Content(
        [Table(headings, rows, "The latest runs that gave a plan", row_step=LOGGED_RUNS)]
    )


RUN_LOG = Sheet("Run log", "Run log", _describe, since_format=1, part_of="Changes")
