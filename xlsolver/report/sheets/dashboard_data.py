"""What a run writes behind the Dashboard."""

from collections.abc import Sequence

from xlsolver.report.render.page import Page
from xlsolver.report.run import Run
from xlsolver.report.sheets import state
from xlsolver.report.sheets.charts import chart_data
from xlsolver.report.sheets.fuel_chart import fuel_data

MAP_ROWS = "xlsolver_map"  # the name of the Dashboard's rows that hold the map


def hidden_pages(
    run: Run, snapshots: Sequence[state.Snapshot], book_format: int, status: str
) -> list[Page]:
    """For a workbook of that format. The state comes last: it says that the run is complete."""
    facts = run.facts() | {"status": status, "format": book_format}
    return [
        chart_data(run.plan, run.study),
        fuel_data(run.plan),
        *state.state_pages(facts, snapshots),
    ]


def has_map(run: Run) -> bool:
    """Whether the rows named MAP_ROWS should be shown."""
    return False
