"""Values as Excel hands them over, and as it takes them."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

from xlsolver.reading.grid import Cell, DateValue, ErrorValue
from xlsolver.report.render.page import Area

EPOCH = datetime(1899, 12, 30)
WINDOWS_ERRORS = {
    -2146826288: "#NULL!",
    -2146826281: "#DIV/0!",
    -2146826273: "#VALUE!",
    -2146826265: "#REF!",
    -2146826259: "#NAME?",
    -2146826252: "#NUM!",
    -2146826246: "#N/A",
    -2146826243: "#SPILL!",
}
_FIRST_WINDOWS_ERROR = -2146826000


def as_cell(raw: object) -> Cell | None:
    if raw is None or isinstance(raw, str | bool | float):
        return raw
    if isinstance(raw, datetime):
        return DateValue.of(raw.replace(tzinfo=None))  # Windows calls every time UTC
    if isinstance(raw, int) and raw < _FIRST_WINDOWS_ERROR:
        return ErrorValue(WINDOWS_ERRORS.get(raw, "#"))
    if isinstance(raw, int | Decimal):
        return float(raw)
    return ErrorValue("#")  # a Mac gives "missing value" for every error


def as_rows(raw: Any, area: Area) -> Sequence[Sequence[Any]] | None:
    """What Excel gave for an area, as rows. None if the shape is wrong.

    Excel for Mac may leave an error cell out of its row, which shifts the cells after it.
    """
    if not isinstance(raw, list | tuple):
        raw = [[raw]]
    elif raw and not isinstance(raw[0], list | tuple):
        raw = [raw] if area.height == 1 else [[value] for value in raw]
    is_whole = all(isinstance(row, list | tuple) and len(row) == area.width for row in raw)
    return raw if is_whole and len(raw) == area.height else None


def day_number(when: date) -> float:
    """A date as Excel stores it."""
    return (datetime(*when.timetuple()[:6]) - EPOCH) / timedelta(days=1)
