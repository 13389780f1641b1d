"""The hidden sheet behind the dashboard and the out-of-date warnings.

Visible sheets show these cells through formulas, so a planner may rearrange or protect the
dashboard. Saved workbooks point at these very cells: add at the end, and never move one.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from xlsolver.case.case import INPUT_SHEETS
from xlsolver.reading.grid import MAX_COLUMNS, STATE_SHEET, column_letters
from xlsolver.report.render.page import Area, Block, Formula, Page, Plain, Value, quoted, reference

SNAPSHOT_SHEET = "xlsolver inputs"
ANY = "#any"  # in a snapshot: a cell that no plan depends on, such as today's date in a title
EXACT = 1e-9
CARDS, PANEL_LINES = 6, 6
KEYS = (
    "format",
    "status",
    "failed",
    "analysis is old",
    "title",
    "stamp",
    "cost chart",
    *(f"card {i} {part}" for i in range(CARDS) for part in ("label", "value", "note")),
    *(f"{panel} {i}" for panel in ("since", "saving") for i in range(PANEL_LINES)),
)
Facts = Mapping[str, Plain]

CHANGED = "OUT OF DATE: inputs have changed since these results were solved. Solve again."
FAILED = "OUT OF DATE: the last run failed, so these are earlier results. See Problems."
OLD_ANALYSIS = "OUT OF DATE: this analysis is not for the current inputs. Click Analyze."
_SHEETS = Area(1, 3, len(INPUT_SHEETS), 5)  # D to H; the comparisons are in I
_WARNINGS = Area(1, 10)


@dataclass(frozen=True)
class Snapshot:
    """An input sheet, from A1, as it was when it was read."""

    name: str
    rows: Sequence[Sequence[Plain]]  # a rectangle; none if the sheet does not exist
    tolerance: float = EXACT


def cell(key: str) -> Area:
    return Area(1 + KEYS.index(key), 1)


def warning(text: str = "", of_analysis: bool = False) -> Formula:
    source = Area(_WARNINGS.top + of_analysis, _WARNINGS.left)
    return Formula(f"={reference(STATE_SHEET, source)}", text)


def state_pages(facts: Facts, snapshots: Sequence[Snapshot]) -> list[Page]:
    """The copy of the inputs, then the state. `snapshots` follows the order of INPUT_SHEETS."""
    copies: list[Sequence[Value]] = []
    sheets: list[list[Value]] = []
    for snapshot in snapshots:
        rows = snapshot.rows or [[None]]
        size = len(rows), len(rows[0])
        sheets.append(
            [
                f"{quoted(snapshot.name)}!A:{column_letters(MAX_COLUMNS - 1)}",
                f"{quoted(snapshot.name)}!{Area(0, 0, *size).address}",
                f"{quoted(SNAPSHOT_SHEET)}!{Area(1 + len(copies), 0, *size).address}",
                snapshot.tolerance,
                int(bool(snapshot.rows)),
            ]
        )
        copies += rows
    values = {"format": 1, **facts}
    state = Page(STATE_SHEET, hidden=True, fixed=_formulas(facts))
    state.blocks = [
        Block(_SHEETS.top, _SHEETS.left, sheets),
        Block(1, 0, [[key, values.get(key)] for key in KEYS]),
    ]
    return [Page(SNAPSHOT_SHEET, [Block(1, 0, copies, clears_below=True)], hidden=True), state]


def failure_page(status: str) -> Page:
    """Sets the status line and marks the last results out of date, leaving them as they are."""
    at = cell("status")
    return Page(STATE_SHEET, [Block(at.top, at.left, [[status], [1]])], hidden=True)


def _formulas(facts: Facts) -> list[Block]:
    comparisons = []
    for row in range(_SHEETS.top + 1, _SHEETS.top + _SHEETS.height + 1):
        # INDIRECT, because a plain reference would follow an inserted row and miss the change.
        whole, now, then = (f"INDIRECT(${column}${row})" for column in "DEF")
        differs = (
            f"IF(ISNUMBER({now})*ISNUMBER({then}),ABS({now}-{then})>$G${row},"
            f"NOT(EXACT({now},{then})))"
        )
        inside = f'SUM(IF({then}="{ANY}",0,IF(ISERROR({now}),1,1*{differs})))'
        outside = f"COUNTA({whole})-COUNTA({now})"
        text = f"=IF(ISREF({whole}),IFERROR({inside}+{outside},1),$H${row})"
        comparisons.append([Formula(text, 0, array=True)])

    changes = Area(_SHEETS.top, _SHEETS.left + _SHEETS.width, _SHEETS.height)
    failed, old = cell("failed").address, cell("analysis is old").address
    results = f'=IF({failed}=1,"{FAILED}",IF(SUM({changes.address})>0,"{CHANGED}",""))'
    analysis = f'=IF(OR({old}=1,{_WARNINGS.address}<>""),"{OLD_ANALYSIS}","")'
    warnings = [
        [Formula(results, "")],
        [Formula(analysis, OLD_ANALYSIS if facts.get("analysis is old") else "")],
    ]
    return [Block(changes.top, changes.left, comparisons), Block(*_WARNINGS.corners[:2], warnings)]
