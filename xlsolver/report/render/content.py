"""What a result sheet says, before it is laid out. Figures are in USD and MT until then."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from xlsolver.case.quantities import Display, Quantity
from xlsolver.report.render.chart import Plot
from xlsolver.report.render.page import Value

Tone = Literal["good", "note", "bad", "link"]


@dataclass(frozen=True)
class Marked:
    """A value to highlight: green, amber, red, or as a link."""

    value: Value
    tone: Tone


Entry = Value | Marked


def marked(value: Value, tone: Tone, when: object) -> Entry:
    return Marked(value, tone) if when else value


def bare(entry: Entry) -> Value:
    return entry.value if isinstance(entry, Marked) else entry


@dataclass(frozen=True)
class Heading:
    """A column. Its quantity gives the unit, the conversion and the number format."""

    label: str
    quantity: Quantity | None = None  # None for text and dates
    per: str = ""  # the period that the figures are for
    _: KW_ONLY
    key: str = ""  # what programs know the column by; labels may change
    signed: bool = False
    decimals: int | None = None  # in place of the quantity's own
    with_unit: bool = True  # False where the table's title gives the unit
    # A column that does not apply is hidden, not removed: planners' formulas point past it.
    shown: bool = True
    least_width: int = 0
    spills: bool = False  # long text in a last column runs on to the right, on one line

    def text(self, show: Display) -> str:
        unit = show.unit(self.quantity, self.per) if self.quantity and self.with_unit else ""
        return f"{self.label} ({unit})" if unit else self.label


@dataclass(frozen=True)
class Row:
    """Entries in the order of the headings; the last may be left off. `first` opens a group."""

    entries: Sequence[Entry]
    kind: Literal["row", "first", "total", "faint"] = "row"


@dataclass(frozen=True)
class Table:
    headings: Sequence[Heading]
    rows: Sequence[Row]
    title: str = ""
    notes: Sequence[str] = ()
    # Formatted to a multiple of this many rows, so that a row more or less needs no formatting.
    row_step: int = 1


@dataclass(frozen=True)
class Content:
    """One sheet's tables, under a line that leads into them."""

    tables: Sequence[Table]
    lead: str = ""
    plots: Sequence[Plot] = ()  # what the sheet's charts show, in their order
