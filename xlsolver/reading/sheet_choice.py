"""Which sheet of a workbook holds which input."""

import re
from collections.abc import Iterator, Sequence

from xlsolver.case.case import INPUT_SHEETS, InputSheet
from xlsolver.problems import Problem
from xlsolver.reading.grid import Grid, input_sheet_named, is_read
from xlsolver.words import fold, nearest

_BEFORE_A_NAME = r"(?:copy of|salinan(?: dari)?|data|daftar|more|extra|new|tambahan) "


def input_grids(grids: Sequence[Grid]) -> dict[InputSheet, list[Grid]]:
    """The sheets that go by each input's names, the English name first."""
    named: dict[InputSheet, list[Grid]] = {sheet: [] for sheet in INPUT_SHEETS}
    for grid in grids:
        if sheet := input_sheet_named(grid.name):
            at = 0 if fold(grid.name) == fold(sheet.name) else len(grids)
            named[sheet].insert(at, grid)
    return named


def sheet_problems(grids: Sequence[Grid]) -> Iterator[Problem]:
    """Sheets that are missing, and sheets that look like an input but are not read."""
    unread = [grid for grid in grids if not is_read(grid.name)]
    for sheet, named in input_grids(grids).items():
        alike = [grid for grid in unread if _looks_like_more(grid.name, sheet)]
        if named:
            for extra in (*named[1:], *alike):
                what = f"This sheet is ignored: {sheet.name} is read from '{named[0].name}' only."
                fix = "If its rows should count, move them there; if not, rename it."
                yield extra.problem(0, 0, what, fix, "warning")
            continue
        near = nearest(sheet.name, (grid.name for grid in unread), cutoff=0.75)
        near = near or next((grid.name for grid in alike), None)
        hint = f"If '{near}' is meant to be it, rename it." if near else ""
        if sheet.required:
            fix = hint or f"Add it, with a row for {sheet.one_row_is}."
            yield Problem(f"There is no sheet named {sheet.name}.", fix)
        elif near:
            what = f"The sheet '{near}' is ignored; there is none named {sheet.name}."
            yield Problem(what, hint, level="warning")


def _looks_like_more(name: str, sheet: InputSheet) -> bool:
    """Trayek (2), Routes 2026, Route 6, Kapal sewa, Copy of Ships."""
    titles = "|".join(re.escape(fold(title)) for title in (sheet.name, *sheet.aliases))
    singular = rf"{fold(sheet.name).removesuffix('s')} ?(?:\(?\d|list)"
    return bool(re.match(rf"(?:{_BEFORE_A_NAME})?(?:{titles})(?![a-z])|{singular}", fold(name)))
