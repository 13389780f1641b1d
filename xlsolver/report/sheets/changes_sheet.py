"""Changes: what the last edit did to the plan."""

from xlsolver.report.history import History
from xlsolver.report.render.content import Content, Heading, Row, Table
from xlsolver.report.render.sheet import Sheet


def _describe(history: History) -> Content:
    rows = [Row(change) for change in (("Cost", history.headline), *history.changes)]
    table = Table([Heading("Kind"), Heading("Change", spills=True)], rows, row_step=25)
    return Content([table], "What was edited, and what that did to the plan.")


CHANGES = Sheet("Changes", "Since the last run", _describe, stacked=True, since_format=1)
