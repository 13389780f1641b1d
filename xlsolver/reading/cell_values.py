"""A cell as text, whatever it holds."""

from xlsolver.reading.grid import Cell
from xlsolver.words import fold, tidy

DASHES = ("-", "\u2013", "\u2014")


def name_text(cell: Cell | None) -> str | None:
    """A cell as a name: ship 1 is the same ship as a number and as text."""
    if isinstance(cell, str):
        return tidy(cell)
    if isinstance(cell, bool):
        return str(cell).upper()
    return f"{cell:.15g}" if isinstance(cell, float) else None


def name_key(cell: Cell | None) -> str:
    return fold(name_text(cell) or "")


def is_blank(cell: Cell | None) -> bool:
    return cell is None or (isinstance(cell, str) and not tidy(cell))


def is_blank_or_dash(cell: Cell | None) -> bool:
    return is_blank(cell) or name_text(cell) in DASHES
