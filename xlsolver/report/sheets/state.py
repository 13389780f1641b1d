"""The hidden sheet behind the dashboard and the out-of-date warnings.

Visible sheets show these cells through formulas, so a planner may rearrange or protect the
dashboard. Saved workbooks point at these very cells: add at the end, and never move one.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Self

from xlsolver.case.case import INPUT_SHEETS
from xlsolver.reading.grid import BACK_LINK, MAX_COLUMNS, STATE_SHEET, column_letters
from xlsolver.report.render.page import Area, Block, Formula, Page, Plain, Value, quoted, reference

SNAPSHOT_SHEET = "xlsolver inputs"
ANY = "#any"  # in a snapshot: a cell that no plan depends on, such as today's date in a title
EXACT = 1e-9
# Every format starts so. Its Dashboard adds keys of its own.
FIRST_KEYS = ("format", "status", "failed", "analysis is old", "title", "stamp")
Facts = Mapping[str, Plain]

CHANGED = "OUT OF DATE: inputs have changed since these results were solved. Click Optimize."
FAILED = "OUT OF DATE: the last run failed, so these are earlier results. See Problems."
OLD_ANALYSIS = "OUT OF DATE: this analysis is not for the current inputs. Click Analyze."
_SHEETS = Area(1, 3, len(INPUT_SHEETS), 5)  # D to H; the comparisons are in I
_WARNINGS = Area(1, 10)
_DAY_ZERO = date(1899, 12, 30)  # Excel holds a date as the days since then
# Older Excel lets a conditional format see another sheet only through a name.
FACTS_NAME, WARNING_NAME = "xlsolver_facts", "xlsolver_out_of_date"


@dataclass(frozen=True)
class Snapshot:
    """An input sheet, from A1, as it was when it was read."""

    name: str
    rows: Sequence[Sequence[Plain]]  # a rectangle; none if the sheet does not exist
    tolerance: float = EXACT

    @classmethod
    def of(cls, name: str, rows: Sequence[Sequence[Plain | date]]) -> Self:
        """From rows of any length, as they were written to a new file."""
        width = max(map(len, rows))
        padded = ([*row, *[None] * (width - len(row))] for row in rows)
        return cls(
            name,
            [[(v - _DAY_ZERO).days if isinstance(v, date) else v for v in row] for row in padded],
        )

    @property
    def compared(self) -> Sequence[Sequence[Plain]]:
        """The rows, without the total above the table: each run changes that."""
        rows = list(self.rows) or [[None]]
        for r, row in enumerate(rows[1:]):
            if BACK_LINK in row:
                rows[r] = [ANY] * len(row)
                break
        return rows


def source(keys: Sequence[str], key: str) -> str:
    """The reference by which a formula reads a fact."""
    return reference(STATE_SHEET, cell(key, keys))


def is_set(keys: Sequence[str], key: str) -> str:
    """The condition, for a highlight, that a fact is 1."""
    return f"INDEX({FACTS_NAME},{1 + keys.index(key)})=1"


def defined_names(keys: Sequence[str]) -> dict[str, str]:
    """The names that a new file needs, with what they refer to."""
    return {
        FACTS_NAME: reference(STATE_SHEET, Area(1, 1, len(keys))),
        WARNING_NAME: reference(STATE_SHEET, _WARNINGS),
    }


def cell(key: str, keys: Sequence[str] = FIRST_KEYS) -> Area:
    return Area(1 + keys.index(key), 1)


def warning(text: str = "", of_analysis: bool = False) -> Formula:
    at = Area(_WARNINGS.top + of_analysis, _WARNINGS.left)
    return Formula(f"={reference(STATE_SHEET, at)}", text)


def state_pages(keys: Sequence[str], facts: Facts, snapshots: Sequence[Snapshot]) -> list[Page]:
    """The copy of the inputs, then the state. `snapshots` follows the order of INPUT_SHEETS."""
    copies: list[Sequence[Value]] = []
    sheets: list[list[Value]] = []
    for snapshot in snapshots:
        rows = snapshot.compared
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
    state = Page(STATE_SHEET, hidden=True, fixed=_formulas(facts))
    state.blocks = [
        Block(_SHEETS.top, _SHEETS.left, sheets),
        Block(1, 0, [[key, facts.get(key)] for key in keys]),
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
