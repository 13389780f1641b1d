"""Put a table into the planner's units: its headers, number formats and cell values."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from xlsolver.case.quantities import SCALES, Display
from xlsolver.report.render.content import Entry, Heading, Table, bare
from xlsolver.report.render.page import Value

DATE_FORMAT = "dd mmm yyyy hh:mm"


@dataclass(frozen=True)
class ShownColumn:
    heading: Heading
    header: str | None  # with the unit on a line of its own; None when the column is hidden
    number_format: str | None  # None for text
    values: Sequence[Value]


def shown_columns(table: Table, show: Display) -> list[ShownColumn]:
    """Hidden columns at the end are left off: a planner's own cells may be there."""
    headings = list(table.headings)
    while not headings[-1].shown:
        headings.pop()
    entries = [
        [row.entries[i] if heading.shown and i < len(row.entries) else None for row in table.rows]
        for i, heading in enumerate(headings)
    ]
    values = [
        [_value(entry, heading, show) for entry in column]
        for heading, column in zip(headings, entries, strict=True)
    ]
    # Columns of one kind share a scale, so that they can be added up by eye.
    largest: dict[object, float] = defaultdict(float)
    for heading, column in zip(headings, values, strict=True):
        sizes = [abs(value) for value in column if isinstance(value, int | float)]
        largest[_kind(heading)] = max([largest[_kind(heading)], *sizes])
    return [
        ShownColumn(
            heading,
            heading.text(show).replace(" (", "\n(") if heading.shown else None,
            _number_format(heading, column, largest[_kind(heading)], show),
            converted,
        )
        for heading, column, converted in zip(headings, entries, values, strict=True)
    ]


def scale_note(columns: Sequence[ShownColumn]) -> str:
    """Explains the short words for large sums, if any column uses one."""
    formats = " ".join(column.number_format or "" for column in columns if column.header)
    return " ".join(
        f"{scale.short} = {scale.word} ({scale.indonesian})."
        for scale in SCALES
        if f'" {scale.short}"' in formats
    )


def _kind(heading: Heading) -> object:
    return heading.quantity, heading.per, heading.signed


def _value(entry: Entry, heading: Heading, show: Display) -> Value:
    value = bare(entry)
    if heading.quantity and isinstance(value, int | float):
        return show.value(heading.quantity, value)
    return value


def _number_format(
    heading: Heading, entries: Sequence[Entry], largest: float, show: Display
) -> str | None:
    if (quantity := heading.quantity) is None:
        return DATE_FORMAT if any(isinstance(bare(e), date) for e in entries) else None
    if heading.decimals is not None:
        quantity = replace(quantity, decimals=heading.decimals)
    return show.number_format(quantity, largest, signed=heading.signed)
