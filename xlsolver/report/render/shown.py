"""Put a table into the planner's units: its headers, number formats and cell values."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from xlsolver.case.quantities import SCALES, Display
from xlsolver.report.render.content import Heading, Table, bare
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
    values = [_values(table, i, show) for i in range(len(headings))]
    # Columns of one kind share a scale, so that they can be added up by eye.
    largest: dict[object, float] = defaultdict(float)
    for heading, column in zip(headings, values, strict=True):
        largest[_kind(heading)] = max(largest[_kind(heading)], largest_number(column))
    return [
        ShownColumn(
            heading,
            heading.text(show).replace(" (", "\n(") if heading.shown else None,
            _number_format(heading, column, largest[_kind(heading)], show),
            column,
        )
        for heading, column in zip(headings, values, strict=True)
    ]


def largest_number(values: Iterable[Value]) -> float:
    """In size, whatever its sign."""
    return max((abs(value) for value in values if isinstance(value, (float, int))), default=0)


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


def _values(table: Table, i: int, show: Display) -> list[Value]:
    heading = table.headings[i]
    values = [
        bare(r.entries[i]) if heading.shown and i < len(r.entries) else None for r in table.rows
    ]
    if not heading.quantity or (factor := show.value(heading.quantity, 1)) == 1:
        return values
    return [value * factor if isinstance(value, (float, int)) else value for value in values]


def _number_format(
    heading: Heading, values: Sequence[Value], largest: float, show: Display
) -> str | None:
    if (quantity := heading.quantity) is None:
        return DATE_FORMAT if any(isinstance(value, date) for value in values) else None
    if heading.decimals is not None:
        quantity = replace(quantity, decimals=heading.decimals)
    return show.number_format(quantity, largest, signed=heading.signed)
