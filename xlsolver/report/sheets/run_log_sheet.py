"""Run log: the latest runs that gave a plan."""

from itertools import zip_longest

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
    idr_per_usd, rows = history.log[0].idr_per_usd, []
    for run, earlier in zip_longest(history.log, history.log[1:]):
        total_usd, change_usd = run.total_usd_at(idr_per_usd), run.change_usd
        if earlier and change_usd is not None:  # it may have been shown in the other currency
            change_usd = round(total_usd - earlier.total_usd_at(idr_per_usd), 2)
        when = time_text(run.when)
        rows.append(
            Row([when, run.action, total_usd, run.period, change_usd, run.search, run.edit])
        )
    return Content([Table(headings, rows, row_step=LOGGED_RUNS)])


RUN_LOG = Sheet(
    "Run log", "The latest runs that gave a plan", _describe, since_format=1, part_of="Changes"
)
