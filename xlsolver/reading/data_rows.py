"""Tell a table's data from its titles, totals and notes.

A row wrongly kept gets a message; a row wrongly skipped changes the plan. So we skip only what
cannot be data, and list every row we skip.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable
from functools import cache

from xlsolver.case.case import PORTS, PRICE_STEPS, SERVICES, SETTINGS, SPEEDS
from xlsolver.case.columns import Kind
from xlsolver.case.settings import Settings
from xlsolver.problems import Level, Problem
from xlsolver.reading import numerals
from xlsolver.reading.cell_values import DASHES, name_key, name_text
from xlsolver.reading.grid import Cell
from xlsolver.reading.groups import fill_names_down
from xlsolver.reading.input_table import InputTable, SheetRow
from xlsolver.reading.labels import recognise
from xlsolver.words import listed

_SUM = (
    r"(?:sub ?-?|grand )?total|t o t a l|jumlah|j u m l a h|jml|sum|average|rata-rata|rata2|rerata"
)
_TOTAL = re.compile(rf"(?:{_SUM})\.? ?:?")
_TOTAL_OF = re.compile(rf"(?:{_SUM})\b.*|.*\b(?:{_SUM}) ?:?")
_NOTE = re.compile(r"(?:notes?|catatan|keterangan|ket|source|sumber|nb|n\.b)(?: ?[:.].*)?")
MOST_ROWS_LISTED_APART = 10
WORDS_IN_A_SENTENCE = 4

Mentions = Counter[tuple[str | None, str]]


def mentions_in(tables: Iterable[InputTable]) -> Mentions:
    """How often each ship, port and route is named in a row that has more than a name."""
    return Counter(
        mention
        for table in tables
        for row in table.filled_rows
        if row.number > table.header and len(row.cells) > 1
        for mention in _names(table, row)
    )


def require_few_enough(table: InputTable) -> None:
    """Count the rows that are plainly data, to refuse before any slower work."""
    grid, most = table.grid, table.sheet.max_rows
    fields = table.sheet.fields
    columns = [c for name, c in table.columns.items() if fields[name].required]
    if len(grid.rows) <= most + 1 or len(columns) < 2:
        return

    @cache
    def could_be_data(cell: Cell | None, column: int) -> bool:
        text = name_key(cell)
        is_heading = text == name_key(table.heading(column))
        is_label = _TOTAL_OF.fullmatch(text) or _NOTE.fullmatch(text) or text.endswith(":")
        return bool(text) and not (is_heading or is_label)

    first = max([table.header, *table.subheaders]) + 1
    rows = [
        r
        for r, cells in grid.rows.items()
        if r >= first and all(could_be_data(cells.get(c), c) for c in columns)
    ]
    grid.require_at_most(most, rows)


def data_rows(table: InputTable, mentions: Mentions, problems: list[Problem]) -> list[SheetRow]:
    rows = _Sorter(table, mentions, problems).data()
    fill_names_down(table, rows)
    return rows


def _names(table: InputTable, row: SheetRow) -> list[tuple[str | None, str]]:
    cells = row.cells
    return [(thing, name_key(cells[name])) for name, thing in table.named.items() if name in cells]


def _is_sentence(text: str) -> bool:
    return len(text.split()) >= WORDS_IN_A_SENTENCE


class _Sorter:
    def __init__(self, table: InputTable, mentions: Mentions, problems: list[Problem]) -> None:
        self._table, self._mentions, self._problems = table, mentions, problems
        self._kept: list[SheetRow] = []
        self._skipped: dict[str, list[SheetRow]] = {}  # by kind
        self._under_notes = False

    def data(self) -> list[SheetRow]:
        table, rows = self._table, self._table.filled_rows
        last_data = next((row.number for row in reversed(rows) if self._has_substance(row)), 0)
        previous, set_apart = table.header, False
        for row in rows:
            set_apart |= row.number > max(previous + 1, last_data)
            previous = max(previous, row.number)
            if row.number < table.header:
                self._above_header(row)
            elif row.number in table.subheaders:
                self._skip(row, "second header row")
            elif table.is_group_heading(row):
                continue
            elif self._is_header(row):
                self._skip(row, "repeated header")
            elif self._is_total(row):
                self._skip(row, "total")
            elif self._is_displaced(row):
                what = "This row looks like data, but it is outside the table and was not read."
                self._say(row, what, "If it belongs, move it under the headers.", "warning")
            elif self._is_note(row, set_apart):
                self._skip(row, "note")
            else:
                self._kept.append(row)
        self._list_skipped()
        return self._kept

    def _above_header(self, row: SheetRow) -> None:
        if len(row.cells) > 1 and self._is_known(row) and not self._is_header(row):
            what = "This row looks like data, but it is above the header row."
            self._say(row, what, "Move it below.", "error")
        else:
            self._skip(row, "title")

    def _skip(self, row: SheetRow, kind: str) -> None:
        self._skipped.setdefault(kind, []).append(row)

    def _list_skipped(self) -> None:
        for kind, rows in self._skipped.items():
            if len(rows) > MOST_ROWS_LISTED_APART:
                numbers = listed(str(row.number + 1) for row in rows)
                self._say(rows[0], f"Rows {numbers} were each skipped as a {kind}.", "", "note")
                continue
            for row in rows:
                shown = (name_text(next(iter(row.across.values()))) or "")[:60]
                what = f"Row {row.number + 1} was skipped as a {kind}: '{shown}'."
                self._say(row, what, "", "note")

    def _say(self, row: SheetRow, what: str, fix: str, level: Level) -> None:
        self._problems.append(
            self._table.grid.problem(row.number, min(row.across), what, fix, level)
        )

    def _is_known(self, row: SheetRow) -> bool:
        """Whether the row names something that another row names too."""
        if self._table.sheet is SETTINGS:
            return recognise(row.cells.get("setting"), Settings) is not None
        if self._table.layout.is_data(row):
            return True
        itself = int(row.number > self._table.header and len(row.cells) > 1)
        return any(self._mentions[mention] > itself for mention in _names(self._table, row))

    def _has_substance(self, row: SheetRow) -> bool:
        cells = row.inputs.values()
        return self._is_known(row) or any(
            not isinstance(c, str) or numerals.parse(c) for c in cells
        )

    def _repeats_header(self, column: int, cell: Cell) -> bool:
        return name_key(cell) == name_key(self._table.grid.get(self._table.header, column))

    def _is_header(self, row: SheetRow) -> bool:
        """Only an exact repeat: a second header with other units must not be passed over."""
        columns = self._table.columns
        return bool(row.cells) and all(
            self._repeats_header(columns[n], c) for n, c in row.cells.items()
        )

    def _is_total(self, row: SheetRow) -> bool:
        labels = [name_key(cell) for cell in row.inputs.values() if isinstance(cell, str)]
        if any(map(_TOTAL.fullmatch, labels)):
            return True
        if any(map(_TOTAL_OF.fullmatch, labels)):
            return not self._is_known(row) or any(self._adds_up(row))
        if _names(self._table, row) or self._table.sheet is PRICE_STEPS:
            return False
        if any(_TOTAL_OF.fullmatch(name_key(cell)) for cell in self._table.margin(row)):
            return True
        # On Speeds, a row with no name is usual, and 6 + 8 kn could be followed by 14.
        adds_up = self._adds_up(row) if self._table.sheet is not SPEEDS else []
        return bool(adds_up) and all(adds_up)

    def _adds_up(self, row: SheetRow) -> list[bool]:
        """For each of its numbers: is it the sum of two or more rows just above?"""

        def is_sum(name: str, number: float) -> bool:
            total = 0.0
            for count, above in enumerate(reversed(self._kept), 1):
                total += cell if isinstance(cell := above.cells.get(name), float) else 0
                if count > 1 and number and math.isclose(number, total):
                    return True
                if total > number:
                    break
            return False

        return [is_sum(name, cell) for name, cell in row.inputs.items() if isinstance(cell, float)]

    def _is_displaced(self, row: SheetRow) -> bool:
        if row.inputs or not any(isinstance(cell, float) for cell in row.across.values()):
            return False
        texts = [name_key(cell) for cell in row.across.values() if isinstance(cell, str)]
        return any(self._mentions[thing, text] for thing in ("ship", "port") for text in texts)

    def _is_note(self, row: SheetRow, set_apart: bool) -> bool:
        if self._is_known(row):
            return False
        sheet, texts = self._table.sheet, [name_key(cell) for cell in row.inputs.values()]
        opening = name_key(next(iter(row.across.values())))
        if _NOTE.fullmatch(opening) or (opening.endswith(":") and sheet is not SETTINGS):
            self._under_notes = True
            return True
        if not "".join(texts).strip("".join(DASHES)) or (
            self._under_notes and len(texts) == 2 and _is_sentence(texts[1])
        ):
            return True
        if self._has_substance(row):
            return False
        if sheet is SETTINGS:
            return "value" not in row.cells
        if any(sheet.fields[name].column.kind is Kind.CHOICE for name in row.cells):
            return False
        if texts[0].startswith(("*", "#")) or (len(texts) == 1 and _is_sentence(texts[0])):
            return True
        # Such as a signature. On these two sheets, two words could be a whole row.
        return set_apart and len(texts) <= (1 if sheet in (PORTS, SERVICES) else 2)
