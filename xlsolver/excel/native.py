"""The few things that xlwings has no good call for, in each engine's own words."""

from typing import Any

import xlwings as xw


def stored_values(cells: xw.Range) -> Any:
    """As `raw_value`, but dates and currency stay the plain numbers that they are stored as."""
    return _property(cells, windows="Value2", mac="value2", libreoffice="stored_values")


def enter_formulas(cells: xw.Range, rows: object) -> None:
    """In English, whatever Excel's language. `Range.formula` would take a hundred round trips."""
    cells.impl.formula = rows


def shown_text(cell: xw.Range) -> str:
    """What the planner sees in one cell, in the computer's regional settings."""
    return str(_property(cell, windows="Text", mac="string_value", libreoffice="shown_text"))


def is_struck(cells: xw.Range) -> bool | None:
    """Whether the text is struck through; None if only some of it is."""
    struck = _property(
        cells.font, windows="Strikethrough", mac="strikethrough", libreoffice="strikethrough"
    )
    return struck if isinstance(struck, bool) else None


def _property(owner: Any, windows: str, mac: str, libreoffice: str) -> Any:
    engine = type(owner.impl).__module__
    if engine == "xlwings._xlwindows":
        return getattr(owner.api, windows)
    if engine == "xlwings._xlmac":
        return getattr(owner.api, mac).get()
    return getattr(owner.impl, libreoffice)
