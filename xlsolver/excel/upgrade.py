"""What `new --from` leaves behind, so that nothing is lost in silence."""

import re
from collections.abc import Sequence

from xlsolver.excel import about
from xlsolver.problems import Problem
from xlsolver.reading.grid import FORMAT_CELL, STATE_SHEET, Grid, is_read
from xlsolver.reading.reader import Reading
from xlsolver.report.render.page import DASHBOARD, MARKER
from xlsolver.report.sheets.registry import RESULT_SHEETS

# Where a planner's sheet had a result's name, the results went to one such as 'Costs (xlsolver)'.
_STAND_IN = re.compile(rf"(.*) \({MARKER}(?: \d+)?\)")


def left_behind(grids: Sequence[Grid], reading: Reading, source: str) -> list[Problem]:
    """Notes on all that a workbook made from these grids will not have."""
    notes, fix = list(reading.losses), f"Copy them from {source} if you need them."
    version = next((g.get(*FORMAT_CELL) for g in grids if g.name == STATE_SHEET), None)
    if own := _own_sheets([grid.name for grid in grids], version):
        what = f"Your own sheets are not carried over: {', '.join(own)}."
        notes.append(Problem(what, fix, level="note"))
    what = "Your own colours, cell comments, charts and macros are not carried over."
    if version:
        what += " Results are worked out again, and the run log starts afresh."
    return [*notes, Problem(what, f"{source} is unchanged, and still has them.", level="note")]


def _own_sheets(names: Sequence[str], version: object) -> list[str]:
    """A name is ours only in a format that had such a sheet: a planner may have a Budget too."""
    ours: set[str] = set()
    if isinstance(version, float):
        ours = {DASHBOARD, about.NAME, "xlwings.conf"}
        ours |= {name for name in names if name.startswith(f"{MARKER} ")}
        ours |= {
            sheet.name
            for sheet in RESULT_SHEETS
            if sheet.since_format <= version and (version == 1 or not sheet.part_of)
        }
        for stand_in in filter(None, map(_STAND_IN.fullmatch, names)):
            ours = ours - {stand_in[1]} | {stand_in[0]}
    return [name for name in names if not (is_read(name) or name in ours)]
