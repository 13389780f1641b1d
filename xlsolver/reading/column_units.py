"""A column's unit where it stands apart from the header: above it, below it, or in a title."""

import re
from collections.abc import Iterable, Iterator
from string import ascii_lowercase

from xlsolver.case.source import Place
from xlsolver.problems import Problem
from xlsolver.reading.cell_values import name_key
from xlsolver.reading.conversions import could_describe, our_unit
from xlsolver.reading.headers import cell_over
from xlsolver.reading.input_table import InputTable, SheetRow
from xlsolver.reading.labels import Label, titles_of
from xlsolver.reading.unit_names import WrittenUnit, as_spelled, plain, unit_in

MAX_HEADER_ROWS = 3  # on either side of the one with the titles
MAX_WORDS_IN_A_UNIT = 6
MAX_TITLE_LENGTH = 500
UNIT_HEADINGS = ("satuan", "sat", "sat.", "unit", "units", "uom", "mata uang", "currency")
_LEAD_INS = ("dalam", "dlm", "in", "satuan", "unit", "units", "(", "[", ":", "=")
_TOKEN = re.compile(r"[()\[\]:;=/]|[^\s()\[\]:;=/]+")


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


def disagreement(label: Label, words: str, place: Place) -> Problem:
    what = (
        f"The unit '{words}' disagrees with '{label.words}', which {label.place} gives for "
        f"{label.field.column.title}."
    )
    return place.problem(what, "Correct one of the two.")


def units_in_titles(
    table: InputTable, data: list[SheetRow], labels: Iterable[Label]
) -> Iterator[Problem]:
    """A title, footnote or remark may be about any column, so its unit is never just taken."""
    numbers = {row.number for row in data}
    remarks = {*table.other_columns, table.columns.get("note")}
    texts: dict[str, Place] = {}
    for row in table.filled_rows:
        if row.number not in table.subheaders:
            for c, cell in row.across.items():
                is_remark = c in remarks and "dalam" in name_key(cell).split()
                is_unit = c in remarks and (unit := unit_in(cell)) and unit.per
                if isinstance(cell, str) and (row.number not in numbers or is_remark or is_unit):
                    texts.setdefault(cell, table.grid.place(row.number, c))
    for label in labels:
        for text, place in texts.items():
            if problem := _unit_in_title(label, text, place):
                yield problem
                break


def _unit_in_title(label: Label, text: str, place: Place) -> Problem | None:
    column = label.field.column
    for unit, words in _units_named(text, titles_of(label.field)):
        changed = label.with_cell_unit(unit, words, place)
        if could_describe(column, unit) and label.unit and changed and changed.unit != label.unit:
            is_stated = bool(label.written and label.written.top)
            ours = label.unit.name or our_unit(column).name or "plain numbers"
            what = f"{column.title} would be read in {ours}, but {place} says '{words}'."
            fix = "Put the column's whole unit in its heading, in brackets."
            return label.place.problem(what, fix, "warning" if is_stated else "error")
    return None


def _units_named(text: str, titles: Iterable[str] = ()) -> Iterator[tuple[WrittenUnit, str]]:
    """The units in a sentence. Neither Rp 6.800/liter nor KM Sabuk Nusantara names one."""
    tokens = _TOKEN.findall(plain(text[:MAX_TITLE_LENGTH]))
    lead_ins = {*_LEAD_INS, *(title.split()[-1] for title in titles)}
    start = 0
    while start < len(tokens):
        for end in range(min(len(tokens), start + MAX_WORDS_IN_A_UNIT), start, -1):
            words = " ".join(tokens[start:end])
            if tokens[start] in _LEAD_INS or re.search(r"[()\[\]]", words):
                continue
            if unit := unit_in(words):
                before, after = tokens[start - 1] if start else "(", "".join(tokens[end : end + 1])
                is_amount = before[-1].isdigit() or (after[:1].isdigit() and not unit.per)
                is_ship = words == "km" and after.isalpha() and after not in ("dan", "and")
                is_count = unit.top and unit.top.dimension in ("ship", "voyage", "call")
                ends = not after.isalnum() or start > 0
                is_marked = unit.per or unit.scale != 1 or (before in lead_ins and ends)
                if is_marked and not (is_amount or is_ship or is_count):
                    yield unit, as_spelled(words.replace(" / ", "/").strip(".,"), text)
                start = end - 1
                break
        start += 1


def _units_around(table: InputTable, column: int) -> Iterator[tuple[WrittenUnit, str, Place, bool]]:
    """Each unit, its words and its cell, and whether that may be meant for other columns."""
    grid = table.grid
    above = range(table.header - 1, table.header - 1 - MAX_HEADER_ROWS, -1)
    first_gap = next((r for r in above if r not in grid.rows), above.stop)
    names = [c for c, label in table.labels.items() if label.field.column.names]
    for r in (table.header, *table.subheaders, *range(above.start, first_gap, -1)):
        left, cell = cell_over(grid, r, column)
        if not isinstance(cell, str) or _counts_columns(table.row(r)):
            continue
        right, place = grid.spans.get((r, left), left), grid.place(r, left)
        if (unit := unit_in(cell)) and not (r == table.header and _is_title(table, column)):
            yield unit, cell.strip(" ()[]"), place, right > left or r < table.header - 1
        elif r < table.header and not any(left <= c <= right for c in names):
            yield from ((unit, words, place, True) for unit, words in _units_named(cell))


def _is_title(table: InputTable, column: int) -> bool:
    """TEU per year is a column's title, though it reads as a unit."""
    heading = plain(table.heading(column))
    return heading.startswith(tuple(titles_of(table.labels[column].field)))


def _counts_columns(row: SheetRow) -> bool:
    """(1) (2) (3), or a b c."""
    marks = [name_key(cell).strip("()-.") for cell in row.across.values()]
    numbers = [str(n) for n in range(1, len(marks) + 1)]
    return len(marks) > 1 and marks in (numbers, list(ascii_lowercase[: len(marks)]))


def _is_subheader(table: InputTable, row: SheetRow) -> bool:
    """The columns' numbers, or their units."""
    if _counts_columns(row):
        return True
    cells = {c: cell for c, cell in row.across.items() if c in table.labels}
    new = {
        c: cell
        for c, cell in cells.items()
        if name_key(cell) not in (name_key(table.heading(c)), "-")
        and c != table.columns.get("note")
    }
    is_unit_row = all(
        unit_in(cell) if table.labels[c].field.column.is_figure else name_key(cell) in UNIT_HEADINGS
        for c, cell in new.items()
    )
    is_merged = any((row.number, c) in table.grid.copied_down for c in cells)
    return is_unit_row and (bool(new) or is_merged)
