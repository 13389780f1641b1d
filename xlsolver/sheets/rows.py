"""Tell a table's data from its titles, totals and notes.

A row wrongly kept gets a message; a row wrongly skipped changes the plan. So we skip only what
cannot be data, and list every row we skip.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable

from xlsolver.case.case import DEMAND, PORTS, PRICE_STEPS, ROUTES, SETTINGS, SHIPS, SPEEDS
from xlsolver.case.columns import Kind
from xlsolver.case.settings import Settings
from xlsolver.problems import Problem
from xlsolver.sheets import numerals
from xlsolver.sheets.grid import Cell
from xlsolver.sheets.labels import recognise
from xlsolver.sheets.tables import Row, Table, is_blank
from xlsolver.sheets.values import name_text
from xlsolver.words import fold

_SUM = r"(?:sub ?-?|grand )?total|jumlah|sum|average|rata-rata"
_TOTAL = re.compile(rf"(?:{_SUM}) ?:?")
_TOTAL_OF = re.compile(rf"(?:{_SUM})\b.*|.*\b(?:{_SUM}) ?:?")
_NOTE = re.compile(r"(?:notes?|catatan|keterangan|ket|source|sumber|nb|n\.b)(?: ?[:.].*)?|[*#].*")
_NAME_ONCE = {ROUTES.name: "route", DEMAND.name: "route", SPEEDS.name: "ship"}
WORDS_IN_A_SENTENCE = 4

Mentions = Counter[tuple[str | None, str]]


def mentions_in(tables: Iterable[Table]) -> Mentions:
    """How often each ship, port and route is named in a row that has more than a name."""
    return Counter(
        mention
        for table in tables
        for number in table.grid.rows
        if number > table.header and len((row := table.row(number)).cells) > 1
        for mention in _names(table, row)
    )


def data_rows(table: Table, mentions: Mentions, problems: list[Problem]) -> list[Row]:
    grid = table.grid
    filled = [r for r in sorted(grid.rows) if not all(map(is_blank, grid.rows[r].values()))]
    rows = [table.row(number) for number in filled if number != table.header]
    last_data = max((row.number for row in rows if _has_substance(table, row, mentions)), default=0)

    kept: list[Row] = []
    sums: Counter[str] = Counter()
    after_skip, previous, past_the_end = set(), table.header, False
    for row in rows:
        column = min(c for c, cell in grid.rows[row.number].items() if not is_blank(cell))
        after_gap = row.number > previous + 1
        past_the_end |= after_gap and row.number > last_data
        if row.number < table.header:
            kind = "title"
            if len(row.cells) > 1 and _is_known(table, row, mentions, others_than_itself=False):
                what = "This row looks like data, but it is above the header row."
                problems.append(grid.problem(row.number, column, what, "Move it below."))
                continue
        elif _is_header(table, row):
            kind = "repeated header"
        elif _is_total(table, row, mentions, sums if len(kept) > 1 else Counter()):
            kind = "total"
        elif _is_note(table, row, mentions, row.number > last_data, past_the_end):
            kind = "note"
        else:
            kind = ""
            kept.append(row)
            sums.update({name: v for name, v in row.cells.items() if isinstance(v, float)})
        if kind:
            shown = (name_text(grid.rows[row.number][column]) or "")[:60]
            what = f"Row {row.number + 1} was skipped as a {kind}: '{shown}'."
            problems.append(grid.problem(row.number, column, what, "", "note"))
            after_skip.add(len(kept))
        previous = max(previous, row.number)
    if table.sheet.name in _NAME_ONCE:
        _fill_names_down(table, kept, after_skip)
    return kept


def _key(cell: Cell | None) -> str:
    return fold(name_text(cell) or "")


def _names(table: Table, row: Row) -> list[tuple[str | None, str]]:
    return [
        (column.names, _key(cell))
        for name, cell in row.cells.items()
        if (column := table.sheet.fields[name].column).kind is Kind.NAME and column.names
    ]


def _is_known(table: Table, row: Row, mentions: Mentions, others_than_itself: bool = True) -> bool:
    """Whether the row names something that another row names too."""
    if table.sheet is SETTINGS:
        return recognise(row.cells.get("setting"), Settings) is not None
    itself = int(others_than_itself and len(row.cells) > 1)
    return any(mentions[mention] > itself for mention in _names(table, row))


def _has_substance(table: Table, row: Row, mentions: Mentions) -> bool:
    return _is_known(table, row, mentions) or any(
        not isinstance(cell, str) or numerals.parse(cell)
        for name, cell in row.cells.items()
        if name != "note"
    )


def _is_header(table: Table, row: Row) -> bool:
    """Only an exact repeat: a second header with other units must not be passed over."""
    header = table.row(table.header).cells
    return bool(row.cells) and all(_key(cell) == _key(header[n]) for n, cell in row.cells.items())


def _is_total(table: Table, row: Row, mentions: Mentions, sums: Counter[str]) -> bool:
    labels = [_key(cell) for name, cell in row.cells.items() if name != "note"]
    numbers = {name: cell for name, cell in row.cells.items() if isinstance(cell, float)}
    adds_up = [n in sums and math.isclose(cell, sums[n]) for n, cell in numbers.items()]
    if any(map(_TOTAL.fullmatch, labels)):
        return True
    if any(map(_TOTAL_OF.fullmatch, labels)):
        return any(adds_up) or not _is_known(table, row, mentions)
    if _names(table, row) or table.sheet is PRICE_STEPS:
        return False
    beside = (_key(cell) for cell in table.grid.rows[row.number].values())
    if any(map(_TOTAL_OF.fullmatch, beside)):
        return True
    # On Speeds, a row with no name is usual, and 6 + 8 kn could be followed by 14.
    return bool(adds_up) and all(adds_up) and table.sheet in (SHIPS, PORTS, ROUTES)


def _is_note(table: Table, row: Row, mentions: Mentions, trailing: bool, set_apart: bool) -> bool:
    texts = [_key(cell) for name, cell in row.cells.items() if name != "note"]
    if not texts:
        return True
    if _has_substance(table, row, mentions):
        return False
    if _NOTE.fullmatch(texts[0]):
        return True
    if table.sheet is SETTINGS:
        return "value" not in row.cells or "setting" not in row.cells
    if any(table.sheet.fields[name].column.kind is Kind.CHOICE for name in row.cells):
        return False
    sentence = len(texts) == 1 and len(texts[0].split()) >= WORDS_IN_A_SENTENCE
    return sentence or (trailing and set_apart and (len(texts) == 1 or table.sheet is not PORTS))


def _fill_names_down(table: Table, rows: list[Row], after_skip: set[int]) -> None:
    """Give a row the name above it, where the name is plainly written once for a group."""
    field = _NAME_ONCE[table.sheet.name]
    written = [_key(row.cells[field]) for row in rows if field in row.cells]
    written_once = len(written) == len(set(written))
    first: Row | None = None
    for i, row in enumerate(rows):
        if field in row.cells:
            if first is None or _key(first.cells[field]) != _key(row.cells[field]):
                first = row
        elif first is not None:
            follows_on = written_once and i not in after_skip
            if table.sheet is ROUTES:
                # After a closed loop and a gap comes another route, whose name is missing.
                before = rows[i - 1]
                closed = _key(before.cells.get("destination")) == _key(first.cells.get("origin"))
                follows_on = not closed or (follows_on and row.number == before.number + 1)
            if follows_on:
                row.cells[field] = first.cells[field]
            else:
                first = None
