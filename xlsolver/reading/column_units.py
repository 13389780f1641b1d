"""A column's unit where it stands apart from the header: above it, below it, or in a title."""

import re
from collections.abc import Iterator
from string import ascii_lowercase

from xlsolver.case.source import Place
from xlsolver.problems import Problem
from xlsolver.reading import numerals
from xlsolver.reading.cell_values import is_blank_or_dash, name_key
from xlsolver.reading.conversions import could_describe
from xlsolver.reading.grid import Cell
from xlsolver.reading.headers import cell_over
from xlsolver.reading.input_table import InputTable, SheetRow
from xlsolver.reading.labels import Label, titles_of
from xlsolver.reading.title_units import units_named
from xlsolver.reading.unit_names import WrittenUnit, plain, unit_in

MAX_HEADER_ROWS = 3  # on either side of the one with the titles
_UNIT_HEADING = re.compile(r"satuan(?: .*)?|sat\.?|(?:.* )?units?|uom|mata uang|currency")
_BRACKETED_WORD = re.compile(r"[(\[] *[^\W\d_]{2,}\.? *[)\]]")
_SAYS_UNIT = re.compile(r" *(?:\(?(?:dalam|in|satuan)\b|\(.*/)", re.IGNORECASE)


def add_units_around_header(table: InputTable) -> Iterator[Problem]:
    """Give each label what the other rows of the header say of its unit."""
    for r in range(table.header + 1, table.header + 1 + MAX_HEADER_ROWS):
        if _is_subheader(table, row := table.row(r)):
            table.subheaders.append(r)
        elif row.across:
            break
    for c, label in table.labels.items():
        around = _units_around(table, c) if label.field.column.is_figure else ()
        for unit, words, place, is_shared in around:
            if unit is None:
                label = label if label.words else label.in_unknown_unit(words, place)
                continue
            if is_shared and not could_describe(label.field.column, unit):
                continue
            if joined := label.with_unit(unit, words, place):
                label = joined
            elif not is_shared:
                yield disagreement(label, words, place)
                label = label.refused()
        table.labels[c] = label
        if label.unit is None and not (label.stops_short or label.is_refused):
            yield label.unit_problem()
        elif label.field.column.is_figure and not label.words:
            yield from _word_in_brackets_above(table, c, label)


def _word_in_brackets_above(table: InputTable, column: int, label: Label) -> Iterator[Problem]:
    """It may be a unit that we do not know, or only '(optional)'."""
    cell = table.grid.get(table.header - 1, column)
    if isinstance(cell, str) and _BRACKETED_WORD.fullmatch(cell.strip()):
        figure = label.field.column
        what = f"'{cell.strip()}' is no unit that we know. This column is read as {figure.header}."
        fix = "If it is a unit, convert the figures or use one that is accepted."
        yield table.grid.place(table.header - 1, column).problem(what, fix, "warning")


def is_unit_heading(cell: Cell | None) -> bool:
    return bool(_UNIT_HEADING.fullmatch(name_key(cell)))


def disagreement(label: Label, words: str, place: Place) -> Problem:
    what = (
        f"The unit '{words}' disagrees with '{label.words}', which {label.place} gives for "
        f"{label.field.column.title}."
    )
    return place.problem(what, "Correct one of the two.")


def _units_around(
    table: InputTable, column: int
) -> Iterator[tuple[WrittenUnit | None, str, Place, bool]]:
    """Each unit (None if unknown), its words and cell, and whether other columns share it."""
    grid = table.grid
    above = range(table.header - 1, table.header - 1 - MAX_HEADER_ROWS, -1)
    first_gap = next((r for r in above if r not in grid.rows), above.stop)
    names = [c for c, label in table.labels.items() if label.field.column.names]
    for r in (table.header, *table.subheaders, *range(above.start, first_gap, -1)):
        left, cell = cell_over(grid, r, column)
        is_title = name_key(cell) == name_key(table.heading(column)) and _is_title(table, column)
        if not isinstance(cell, str) or is_title or _counts_columns(table.row(r)):
            continue
        right, place = grid.spans.get((r, left), left), grid.place(r, left)
        words = cell.strip(" ()[]")
        if unit := unit_in(cell):
            yield unit, words, place, right > left or r < table.header - 1
        elif r > table.header and not is_blank_or_dash(cell):
            yield None, words, place, False
        elif r < table.header and not any(left <= c <= right for c in names):
            marked = [named for named in units_named(cell) if named.is_marked]
            yield from ((named.unit, named.words, place, True) for named in marked)
            if not marked and right == left and _SAYS_UNIT.match(cell):
                yield None, words, place, False


def _is_title(table: InputTable, column: int) -> bool:
    """TEU per year is a column's title, though it reads as a unit."""
    heading = plain(table.heading(column))
    return not unit_in(heading) or heading.startswith(tuple(titles_of(table.labels[column].field)))


def _counts_columns(row: SheetRow) -> bool:
    """(1) (2) (3), or a b c."""
    marks = [name_key(cell).strip("()-.") for cell in row.across.values()]
    first = 2 if len(marks) > 3 and marks[0] == "2" else 1  # a column of row numbers was cut off
    numbers = [str(first + n) for n in range(len(marks))]
    return len(marks) > 1 and marks in (numbers, list(ascii_lowercase[: len(marks)]))


def _is_subheader(table: InputTable, row: SheetRow) -> bool:
    """The columns' numbers, or their units."""
    if _counts_columns(row):
        return True
    cells = {
        c: cell
        for c, cell in row.across.items()
        if c in table.labels and c != table.columns.get("note") and not is_blank_or_dash(cell)
    }
    new = {c: cell for c, cell in cells.items() if name_key(cell) != name_key(table.heading(c))}
    if not new:
        return any((row.number, c) in table.grid.copied_down for c in cells)
    figures = [cell for c, cell in new.items() if table.labels[c].field.column.is_figure]
    others = [cell for c, cell in new.items() if not table.labels[c].field.column.is_figure]
    return (
        all(map(is_unit_heading, others))
        and all(
            unit_in(cell) or (isinstance(cell, str) and not numerals.parse(cell))
            for cell in figures
        )
        and any(unit_in(cell) or name_key(cell).startswith("(") for cell in figures)
    )
